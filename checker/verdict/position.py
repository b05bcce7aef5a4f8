"""The point at which a proved function is asked for, as an exact number."""

import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import arb

_LARGEST_EXPONENT = 100_000  # beyond it, writing the number out would hang


def exact_position(x: Any) -> Fraction:
    """A float means its shortest decimal, as it does to `prove`. No global setting matters."""
    try:
        return _exact(x)
    except (ArithmeticError, ValueError):
        raise ValueError(f"x must be one finite real number, not {x!r:.60}") from None


def _exact(x: Any) -> Fraction:
    if isinstance(x, arb):
        if not (x.is_exact() and x.is_finite()):
            raise ValueError
        return _scaled(*map(int, x.man_exp()))
    if isinstance(x, str):
        text = x.replace("−", "-")
        return Fraction(text) if "/" in text else _exact(Decimal(text))
    if isinstance(x, Decimal):
        if abs(x.adjusted()) > _LARGEST_EXPONENT:
            raise ValueError
        return Fraction(x)
    if hasattr(x, "denominator") and not isinstance(x, bool):  # of Python, numpy or FLINT
        return Fraction(int(x.numerator), int(x.denominator))
    if hasattr(x, "_mpf_"):
        sign, mantissa, exponent, _ = x._mpf_
        if exponent and not mantissa:  # mpmath's infinities and NaN
            raise ValueError
        return _scaled((-1) ** sign * int(mantissa), int(exponent))
    if (numpy := sys.modules.get("numpy")) and isinstance(x, numpy.floating):
        return _exact(numpy.format_float_scientific(x, unique=True))
    if isinstance(x, numbers.Real) and not isinstance(x, bool):
        return _exact(repr(x.__float__()))
    if getattr(x, "shape", None) == () and type(x[()]) is not type(x):
        return _exact(x[()])
    raise TypeError(f"x must be one real number, not a {type(x).__name__}")


def _scaled(mantissa: int, exponent: int) -> Fraction:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise ValueError
    return mantissa * Fraction(2) ** exponent
