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

from .tree import FUNCTIONS, Call, Chain, Expression, Name, Negation, Number, Power, Step

# The first two hold for the text as typed and for its canonical form.
MOST_CHARACTERS = 500
DEEPEST_BRACKETS = 20
LONGEST_NUMBER = 120
LARGEST_DECADE = 99  # the n of 1en, in size
LARGEST_POWER = 1000  # in size; the exponents of nested powers are multiplied

_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<decade>[+-]?[0-9]+))?")
_TOKEN = re.compile(rf"{_NUMBER.pattern}|[A-Za-z_][A-Za-z_0-9]*|\*\*|[^ \t\r\n]")
_KNOWN = {"x", "pi", *FUNCTIONS, "**", *"+-*/^()"}
UNKNOWN = "this word or sign is not in the language"
_NOT_WHOLE = "an exponent must be one whole number"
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
    tree = _Parser(text).sum_until(_END)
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
        self.text, self.degree = text, 1  # the largest nested power so far, at this depth
        if len(text) > MOST_CHARACTERS:
            self.fail(f"it is longer than {MOST_CHARACTERS} characters", MOST_CHARACTERS)
        tokens = [_Token(match[0], match.start()) for match in _TOKEN.finditer(text)]
        self.check_words(tokens)
        self.ahead = [_Token(_END, len(text)), *reversed(tokens)]

    def fail(self, cause: str, position: int | None = None) -> NoReturn:
        position = self.ahead[-1].position if position is None else position
        raise ExpressionError(cause, self.text, position)

    def check_words(self, tokens: list[_Token]) -> None:
        depth = 0
        for word, position in tokens:
            depth += (word == "(") - (word == ")")
            if depth > DEEPEST_BRACKETS:
                self.fail(f"its brackets are more than {DEEPEST_BRACKETS} deep", position)
            number = _NUMBER.fullmatch(word)
            if not number and word not in _KNOWN:
                self.fail(UNKNOWN, position)
            if len(word) > LONGEST_NUMBER:
                self.fail(f"a number has at most {LONGEST_NUMBER} characters", position)
            if number and abs(int(number["decade"] or 0)) > LARGEST_DECADE:
                self.fail(f"the exponent after e is at most {LARGEST_DECADE} in size", position)

    @property
    def word(self) -> str:
        return self.ahead[-1].word

    def take(self, *words: str) -> str | None:
        """Pass the next word, and return it, if it is one of these."""
        return self.ahead.pop().word if self.word in words else None

    def sum_until(self, closing: str) -> Expression:
        tree = self.chain(("+", "-"), lambda: self.chain(("*", "/"), self.factor))
        if self.take(closing) is None:
            self.fail("an operation is missing, or a bracket has no partner")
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
        before, self.degree = self.degree, 1
        tree = self.atom()
        if self.take("^", "**"):
            position = self.ahead[-1].position
            tree = Power(tree, self.exponent())
            self.degree *= max(1, abs(tree.exponent))
            if self.degree > LARGEST_POWER:
                limit = f"a power is at most {LARGEST_POWER} in size, with nested ones multiplied"
                self.fail(limit, position)
            if self.word in ("^", "**"):
                self.fail("a^b^c is ambiguous")
        self.degree = max(before, self.degree)
        return Negation(tree) if sign == "-" else tree

    def exponent(self) -> int:
        bracket = self.take("(")
        sign = -1 if self.take("+", "-") == "-" else 1
        if not _NUMBER.fullmatch(self.word) or Fraction(self.word).denominator != 1:
            self.fail(_NOT_WHOLE)
        size = Fraction(self.ahead.pop().word).numerator
        if bracket and not self.take(")"):
            self.fail(_NOT_WHOLE)
        return sign * size

    def atom(self) -> Expression:
        if name := self.take("x", "pi"):
            return Name(name)
        if self.take("("):
            return self.sum_until(")")
        if name := self.take(*FUNCTIONS):
            if not self.take("("):
                self.fail(f"{name} needs a bracket next, as in {name}(x) or {name}(x)^2")
            return Call(self.sum_until(")"), name)
        if not _NUMBER.fullmatch(self.word):
            self.fail("a number, x or a bracket is missing")
        spelling = self.ahead.pop().word
        return Number(spelling, Fraction(spelling))
