"""What the user asked for, as checked and exact values."""

import numbers
import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from checker.arithmetic.decimals import endpoints, exact_text
from checker.arithmetic.precision import working_precision

from .errors import InputError

Number = str | int | float | Fraction | Decimal

DEFAULT_DIGITS = 20
DEFAULT_DECAY = 3
MOST_DIGITS = 200
_LONGEST_NUMBER = 120
_DECAY_RANGE = (Fraction("2.000001"), Fraction(8))
_NUMBER = re.compile(r"[+-]?([0-9]+/[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?0*[0-9]{1,2})?)")

with working_precision(2000):
    PI_SQUARED = endpoints(arb.pi() ** 2)[0]


class Case(NamedTuple):
    """One value of μ. `eigenvalues` is None for all of them."""

    sigma: int
    mu: Fraction
    nodes: int = 0
    eigenvalues: int | None = None
    digits: int = DEFAULT_DIGITS
    decay: Fraction = Fraction(DEFAULT_DECAY)

    @property
    def above_threshold(self) -> Fraction:
        return self.mu - threshold(self.sigma, self.nodes)


def threshold(sigma: int, nodes: int) -> Fraction:
    """−σ(j + 1)²π², to 600 digits. A state with j nodes exists exactly above it."""
    return -sigma * (nodes + 1) ** 2 * PI_SQUARED


def sign_name(sigma: int) -> str:
    return "focusing" if sigma == 1 else "defocusing"


def make_case(
    sigma: int,
    mu: Number,
    nodes: int | str = 0,
    eigenvalues: int | str = "all",
    digits: int | str = DEFAULT_DIGITS,
    decay: Number = DEFAULT_DECAY,
) -> Case:
    if isinstance(sigma, bool) or sigma not in (1, -1):
        raise InputError(f"sigma must be 1 (focusing) or -1 (defocusing), not {sigma!r}")
    wants_all = isinstance(eigenvalues, str) and eigenvalues.strip().lower() == "all"
    case = Case(
        int(sigma),
        parse_number(mu, "mu"),
        _whole(nodes, "nodes"),
        None if wants_all else _whole(eigenvalues, "eigenvalues", "'all' or "),
        _whole(digits, "digits"),
        parse_number(decay, "decay"),
    )
    if not 1 <= case.digits <= MOST_DIGITS:
        raise InputError(f"digits must be from 1 to {MOST_DIGITS}, not {case.digits}")
    if case.decay <= 2:
        raise InputError(
            f"decay must exceed 2, or the series for Γ may diverge; it is {exact_text(case.decay)}"
        )
    if not _DECAY_RANGE[0] <= case.decay <= _DECAY_RANGE[1]:
        raise InputError("decay must be from {} to {}".format(*map(exact_text, _DECAY_RANGE)))
    if case.above_threshold <= 0:
        multiple = "" if case.nodes == 0 else str((case.nodes + 1) ** 2)
        raise InputError(
            f"there is no {sign_name(case.sigma)} state with {case.nodes} node(s) at"
            f" μ = {exact_text(case.mu)}; there is one for every"
            f" μ > {'-' * (case.sigma == 1)}{multiple}π²"
            f" ≈ {float(threshold(case.sigma, case.nodes)):.12g}"
        )
    return case


def parse_number(value: Number, name: str) -> Fraction:
    """The exact value. A float means its shortest decimal form."""
    if isinstance(value, bool) or not isinstance(value, str | Decimal | numbers.Real):
        raise InputError(f"{name} must be a number or its text, not {type(value).__name__}")
    if isinstance(value, int | Fraction) and max(map(abs, value.as_integer_ratio())) > 10**200:
        raise InputError(f"{name} has more than {_LONGEST_NUMBER} characters")
    text = str(value).strip().replace("\N{MINUS SIGN}", "-")
    if len(text) > _LONGEST_NUMBER:
        raise InputError(f"{name} has more than {_LONGEST_NUMBER} characters")
    if "," in text:
        raise InputError(
            f"{name} = {text!r} is ambiguous: a comma may mark decimals or thousands;"
            f" write {text.replace(',', '.')!r} or {text.replace(',', '')!r}"
        )
    if not _NUMBER.fullmatch(text):
        raise InputError(
            f"{name} = {text!r} is not a number like 43.273, 4.3273e1 (exponent up to 99) or -49/5"
        )
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{name} = {text!r} divides by zero") from None


def _whole(value: int | str, name: str, alternative: str = "") -> int:
    text = str(value).strip()
    if not re.fullmatch(r"\+?[0-9]{1,9}", text):
        raise InputError(f"{name} must be {alternative}a whole number from 0 up, not {text[:40]!r}")
    return int(text)
