"""Balls as table cells. All rounding is the checker's, and goes outward."""

from decimal import Decimal

from flint import arb

from checker import EigenvalueEnclosure
from checker.arithmetic.decimals import interval
from checker.verdict.document import complex_cell

DIGITS = 10
_EXPONENT_WIDTH = 4  # in digits, which give way to it so that a table keeps its width


def enclosure(ball: arb, digits: int = DIGITS) -> str:
    """About `digits` digits. A tiny β or Γ gets an exponent, and is still seen not to be zero."""
    ends = [Decimal(end) for end in interval(ball)]
    decade = max(end.copy_abs() for end in ends).adjusted()
    with_exponent = decade < -3
    wanted = digits - 1 - (decade + _EXPONENT_WIDTH if with_exponent else max(decade, -1))
    known = len(f"{ends[0]:f}".partition(".")[2])
    low, high = interval(ball, max(0, min(wanted, known)))
    if with_exponent:
        low, high = (f"{Decimal(end):e}" if Decimal(end) else "0" for end in (low, high))
    return f"$[{low}, {high}]$"


def eigenvalue(each: EigenvalueEnclosure, digits: int = DIGITS) -> str:
    return complex_cell(each.beta, each.is_real, lambda ball: enclosure(ball, digits))
