"""Text to the tree of V(x). The text is never run.

    sum     = product {("+" | "-") product}
    product = factor {("*" | "/") factor}
    factor  = ["+" | "-"] atom [("^" | "**") exponent]        so -x^2 is −(x²)
    atom    = number | "x" | "pi" | [function] "(" sum ")"

An exponent is a whole number, with a sign and one pair of brackets if wanted.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, NoReturn

from . import mistakes
from .tree import FUNCTIONS, Call, Chain, Expression, Negation, Number, Pi, Power, Step, Variable

__all__ = ["Expression", "ExpressionError", "parse"]

# The first two hold for the text as typed and for its canonical form.
MOST_CHARACTERS = 500
DEEPEST_BRACKETS = 20
LONGEST_NUMBER = 120
LARGEST_DECADE = 99  # the n of 1en, in size
LARGEST_POWER = 1000  # in size; the exponents of nested powers are multiplied

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<decade>[+-]?[0-9]+))?")
_WORD = r"[A-Za-z_][A-Za-z_0-9]*(?:\.[A-Za-z_][A-Za-z_0-9]*)*"
_TOKEN = re.compile(rf"{_NUMBER.pattern}|{_WORD}|\*\*|[<>=!]=|[^ \t\r\n]")
_KNOWN = {*mistakes.NAMES, "**", *"+-*/^()"}
_END = ""


class ExpressionError(ValueError):
    """`position` is the index in `text` of the mistake, or the length of `text` for its end."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        super().__init__(cause, text, position)
        self.cause, self.text, self.position = cause, text, position

    def __str__(self) -> str:
        at_end = self.position >= len(self.text)
        place = "the end" if at_end else f"character {self.position + 1}"
        return f"at {place} of the potential: {self.cause}"


def parse(text: str) -> Expression:
    tree = _Parser(text).whole()
    try:
        _Parser(tree.text())
    except ExpressionError as error:
        cause = f"as printed, with its spaces and brackets, {error.cause}"
        raise ExpressionError(cause, text, len(text)) from None
    return tree


class _Token(NamedTuple):
    word: str
    position: int


class _Parser:
    def __init__(self, text: str) -> None:
        """Split the text, and check its words and its size before any recursion."""
        self.text = text
        if len(text) > MOST_CHARACTERS:
            self.fail(f"it is longer than {MOST_CHARACTERS} characters", MOST_CHARACTERS)
        tokens = [_Token(match[0], match.start()) for match in _TOKEN.finditer(text)]
        self.check_words(tokens)
        self.check_brackets(tokens)
        self.ahead = [_Token(_END, len(text)), *reversed(tokens)]

    def fail(self, cause: str, position: int | None = None) -> NoReturn:
        position = self.ahead[-1].position if position is None else position
        raise ExpressionError(cause, self.text, position)

    def check_words(self, tokens: list[_Token]) -> None:
        for word, position in tokens:
            number = _NUMBER.fullmatch(word)
            if not number and word not in _KNOWN:
                self.fail(mistakes.unknown(word), position)
            if len(word) > LONGEST_NUMBER:
                self.fail(f"a number has at most {LONGEST_NUMBER} characters", position)
            if number and abs(int(number["decade"] or 0)) > LARGEST_DECADE:
                self.fail(f"the exponent after e is at most {LARGEST_DECADE} in size", position)

    def check_brackets(self, tokens: list[_Token]) -> None:
        opened = []
        for word, position in tokens:
            if word == "(":
                opened.append(position)
                if len(opened) > DEEPEST_BRACKETS:
                    self.fail(f"its brackets are more than {DEEPEST_BRACKETS} deep", position)
            elif word == ")":
                if not opened:
                    self.fail("this bracket was never opened", position)
                opened.pop()
        if opened:
            self.fail("this bracket is never closed", opened[-1])

    @property
    def word(self) -> str:
        return self.ahead[-1].word

    def take(self, *words: str) -> str | None:
        """Pass the next word, and return it, if it is one of these."""
        return self.ahead.pop().word if self.word in words else None

    def whole(self) -> Expression:
        if self.word == _END:
            self.fail("it is empty; write 0 for no potential")
        return self.sum_until(_END)

    def sum_until(self, closing: str) -> Expression:
        tree = self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.factor))
        if self.take(closing) is None:
            self.fail(f"an operation is missing before '{self.word}': write a product as 2*x")
        return tree

    def chain(self, symbols: tuple[str, str], operand: Callable[[], Expression]) -> Expression:
        first, steps = operand(), []
        while symbol := self.take(*symbols):
            steps.append(Step(symbol, operand()))
        if not steps:
            return first
        if isinstance(first, Chain) and first.steps[0].symbol in symbols:  # (a+b)+c is a+b+c
            return Chain(first.first, (*first.steps, *steps))
        return Chain(first, tuple(steps))

    def factor(self) -> Expression:
        sign = self.take("+", "-")
        tree = self.atom()
        if self.take("^", "**"):
            position = self.ahead[-1].position
            tree = Power(tree, self.exponent())
            if tree.degree > LARGEST_POWER:
                limit = f"a power is at most {LARGEST_POWER} in size, with nested ones multiplied"
                self.fail(limit, position)
            if self.word in ("^", "**"):
                self.fail("a^b^c is ambiguous: write (a^b)^c, or one whole exponent")
        return Negation(tree) if sign == "-" else tree

    def exponent(self) -> int:
        bracket = self.take("(")
        sign = -1 if self.take("+", "-") == "-" else 1
        if not _NUMBER.fullmatch(self.word):
            self.fail("an exponent must be a whole number; for x in an exponent use exp(...)")
        size = Fraction(self.word)
        if size.denominator != 1:
            self.fail(mistakes.FRACTIONAL_POWER)
        self.ahead.pop()
        if bracket and not self.take(")"):
            root = f"; {mistakes.FRACTIONAL_POWER}" if self.word == "/" else ""
            self.fail(f"an exponent must be one whole number{root}")
        return sign * size.numerator

    def atom(self) -> Expression:
        if self.take("x"):
            return Variable()
        if self.take("pi"):
            return Pi()
        if self.take("("):
            return self.sum_until(")")
        if name := self.take(*FUNCTIONS):
            if not self.take("("):
                self.fail(f"{name} needs a bracket next, as in {name}(x) or {name}(x)^2")
            return Call(self.sum_until(")"), name)
        if not _NUMBER.fullmatch(self.word):
            found = f" before '{self.word}'" if self.word else ""
            self.fail(f"a number, x or a bracket is missing{found}")
        spelling = self.ahead.pop().word
        return Number(spelling, Fraction(spelling))
