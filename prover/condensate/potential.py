"""V(x) as the user typed it: its canonical form, or advice on the mistake."""

import re

from checker.condensate.potential.expression import UNKNOWN, ExpressionError, parse
from checker.condensate.potential.tree import FUNCTIONS

from ..errors import InputError
from ..inputs.values import with_plain_signs

_NAMES = ("x", "pi", *FUNCTIONS)
_WORD = re.compile(r"[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*|[<>=!]=|.", re.ASCII | re.DOTALL)
_FORTRAN_EXPONENT = re.compile(r"(?:(?<=[0-9])|(?<=[0-9]\.))[dD]([+-]?[0-9]+)")

_ANALYTIC = "the proof needs V analytic around the box"
_KINK = f"cannot be proved: it has a kink, and {_ANALYTIC}; sqrt(x^2+0.01) is a smooth |x|"
_JUMP = f"cannot be proved: it makes a jump, and {_ANALYTIC}; (1+tanh(10*x))/2 is a smooth step"
_SPELLINGS = {
    **{f"d{name}": name for name in FUNCTIONS},  # Fortran's
    "ln alog": "log",
    "arctan": "atan",
    "√": "sqrt(...)",
    "π": "pi",
    "— ‐ ‑": "-",
    "× · ⋅ ∗": "*",
    "÷ ⁄": "/",
}
_FORMULAS = {
    "cot": "cos(x)/sin(x)",
    "sec": "1/cos(x)",
    "csc cosec": "1/sin(x)",
    "coth": "1/tanh(x)",
    "csch": "1/sinh(x)",
    "erfc": "1-erf(x)",
    "log2": "log(x)/log(2)",
    "log10": "log(x)/log(10)",
    "cbrt": "exp(log(x)/3)",
    "asin arcsin": "atan(x/sqrt(1-x^2))",
    "acos arccos": "pi/2-atan(x/sqrt(1-x^2))",
    "asinh arcsinh": "log(x+sqrt(x^2+1))",
    "acosh arccosh": "log(x+sqrt(x^2-1))",
    "atanh arctanh": "log((1+x)/(1-x))/2",
}
_ADVICE = {
    "abs fabs | min max minimum maximum": _KINK,
    "sign sgn heaviside step theta floor ceil round mod % where if piecewise < > <= >= == !=": (
        _JUMP
    ),
    **{words: f"is written {spelling}" for words, spelling in _SPELLINGS.items()},
    **{words: f"is not known: write {formula}" for words, formula in _FORMULAS.items()},
    "e": "is not known: write exp(x) for e^x, and a number like 1e-3 without spaces",
    "pow power": "is not known: write a power as x^2",
    "r y z t": "is not known: the variable is x",
    "v =": "is not needed: give only the right side of V(x) = ...",
    "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ ⁻": "is a superscript: write a power as x^2",
    ",": "is not allowed: decimals have a point, as in 0.5, and a function has one argument",
    ".": "is not part of a number: write * / ^ without a dot",
    "[ ] { }": "is not allowed: use round brackets",
    "\\ $": "is not allowed: write plain text such as sin(pi*x)/2, not LaTeX",
}
_ADVICE_FOR = {word: advice for words, advice in _ADVICE.items() for word in words.split()}
# By the first words of the parser's cause.
_REWORDED = {
    "an operation": "an operation is missing: write a product as 2*x",
    "an exponent": "an exponent must be one whole number: write sqrt(a) for a^(1/2),"
    " and exp(b*log(a)) for any other a^b",
    "a^b^c": "a^b^c is ambiguous: write (a^b)^c, or one whole exponent",
}


def canonical(expression: object) -> str:
    """Its numbers may be spelt as in a flag."""
    if not isinstance(expression, str):
        raise InputError(f"the potential must be text, like 'x^2', not {type(expression).__name__}")
    if not expression.strip():
        raise InputError("the potential is empty; write 0 for no potential")
    # Every character keeps its place, so that a mistake is shown where it was typed.
    text = _FORTRAN_EXPONENT.sub(_decimal_exponent, with_plain_signs(expression))
    try:
        return parse(text).text()
    except ExpressionError as found:
        mistake = _explained(found)
    error = InputError(str(mistake))
    error.illustration = _pointer(expression, mistake.position)
    raise error


def _decimal_exponent(match: re.Match[str]) -> str:
    return f"e{match[1]}" if match[1].strip("+-0") else " " * len(match[0])


def _explained(mistake: ExpressionError) -> ExpressionError:
    cause, text, position = mistake.cause, mistake.text, mistake.position
    if cause == UNKNOWN:
        return ExpressionError(_unknown(_WORD.findall(text, position)[0]), text, position)
    reworded = (new for start, new in _REWORDED.items() if cause.startswith(start))
    return _lone_bracket(text) or ExpressionError(next(reworded, cause), text, position)


def _unknown(word: str) -> str:
    """One printable line about a word or a sign that the language lacks."""
    shown = f"'{word[:30]}'" if word.isprintable() else f"the character U+{ord(word[0]):04X}"
    name = word.rpartition(".")[2].lower() or word  # np.sin is sin
    if name in _NAMES:
        return f"{shown} is written {name}"
    if name in _ADVICE_FOR:
        return f"{shown} {_ADVICE_FOR[name]}"
    if word[0].isascii() and word[0].isalpha():
        return f"{shown} is not known: use numbers, {', '.join(_NAMES)}, and * for a product"
    return f"{shown} is not allowed: the operations are + - * / ^"


def _lone_bracket(text: str) -> ExpressionError | None:
    opened = []
    for position, character in enumerate(text):
        if character == "(":
            opened.append(position)
        elif character == ")":
            if not opened:
                return ExpressionError("this bracket was never opened", text, position)
            opened.pop()
    return ExpressionError("this bracket is never closed", text, opened[-1]) if opened else None


def _pointer(text: str, position: int) -> tuple[str, str]:
    """A stretch of the text that fits on a line, and a caret under the position."""
    start = max(0, position - 60)
    shown = "".join(each if each.isprintable() else " " for each in text[start : start + 76])
    return shown, " " * (position - start) + "^"
