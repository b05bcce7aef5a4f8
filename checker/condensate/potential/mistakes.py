"""What to say about a word or a sign that is not in the language of V(x). It decides nothing."""

from .tree import FUNCTIONS

_ANALYTIC = "the proof needs V analytic around the box"
_ROOT = f"cannot be proved: a root has a branch point, and {_ANALYTIC}"
_KINK = f"cannot be proved: it has a kink, and {_ANALYTIC}; x*tanh(10*x) is a smooth |x|"
_JUMP = f"cannot be proved: it makes a jump, and {_ANALYTIC}; (1+tanh(10*x))/2 is a smooth step"

FRACTIONAL_POWER = f"a power that is not whole {_ROOT}"

_ADVICE = {
    "abs fabs | min max minimum maximum": _KINK,
    "sign sgn heaviside step theta floor ceil round mod % where if piecewise < > <= >= == !=": (
        _JUMP
    ),
    "sqrt cbrt √": f"{_ROOT}; give a constant as a decimal",
    "log ln log2 log10 asin acos atan arcsin arccos arctan": (
        f"cannot be proved: it has a branch point, and {_ANALYTIC}"
    ),
    "tan": "is not known: write sin(x)/cos(x)",
    "cot": "is not known: write cos(x)/sin(x)",
    "sec": "is not known: write 1/cos(x)",
    "e": "is not known: write exp(x) for e^x, and a number like 1e-3 without spaces",
    "pow power": "is not known: write a power as x^2",
    "r y z t": "is not known: the variable is x",
    "v =": "is not needed: give only the right side of V(x) = ...",
    "π": "is written pi",
    "− – — ‐ ‑": "is not the keyboard's minus sign: write -",
    "× · ⋅ ∗": "is written *",
    "÷ ⁄": "is written /",
    "⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹ ⁻": "is a superscript: write a power as x^2",
    ",": "is not allowed: decimals have a point, as in 0.5, and a function has one argument",
    ".": "is not part of a number: write * / ^ without a dot",
    "[ ] { }": "is not allowed: use round brackets",
    "\\ $": "is not allowed: write plain text such as sin(pi*x)/2, not LaTeX",
}
_ADVICE_FOR = {word: advice for words, advice in _ADVICE.items() for word in words.split()}

NAMES = ("x", "pi", *FUNCTIONS)


def unknown(word: str) -> str:
    """One printable line about a word or a sign that the language lacks."""
    shown = f"'{word[:30]}'" if word.isprintable() else f"the character U+{ord(word[0]):04X}"
    name = word.rpartition(".")[2].lower() or word  # np.sin is sin
    if name in NAMES:
        return f"{shown} is written {name}"
    if name in _ADVICE_FOR:
        return f"{shown} {_ADVICE_FOR[name]}"
    if word[0].isascii() and word[0].isalpha():
        return f"{shown} is not known: use numbers, {', '.join(NAMES)}, and * for a product"
    return f"{shown} is not allowed: the operations are + - * / ^"
