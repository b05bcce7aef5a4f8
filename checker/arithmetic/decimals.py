"""Balls and rationals as decimal text. Every rounding goes outward, in integers."""

import math
from fractions import Fraction

from flint import arb, fmpz


def endpoints(ball: arb) -> tuple[Fraction, Fraction]:
    middle, radius = _dyadic(ball.mid()), _dyadic(ball.rad())
    return middle - radius, middle + radius


def interval(ball: arb, places: int | None = None) -> tuple[str, str]:
    """[low, high] ⊇ ball. By default the rounding adds at most a fifth to its width.

    An end that has a proved sign is never rounded to zero: it gets more places instead.
    """
    low, high = endpoints(ball)
    if places is None and low == high:
        return exact_text(low), exact_text(high)
    gap = max(low, -high)  # from zero, if it is positive
    if gap > 0 and (places is None or gap * 10**places < 1):
        places = max(1 - _decade(gap), _proved_places(high - low) if places is None else 0)
    elif places is None:
        places = _proved_places(high - low)
    scale = 10**places
    return _fixed(math.floor(low * scale), places), _fixed(math.ceil(high * scale), places)


def shown(ball: arb, most_places: int | None) -> list[str]:
    """The interval with that many places, or with as many as were proved if those are fewer."""
    every = interval(ball)
    if most_places is None or most_places >= len(every[0].partition(".")[2]):
        return list(every)
    return list(interval(ball, most_places))


def upper_bound(ball: arb) -> str:
    """A number with two significant digits that is no less than any point of the ball."""
    high = endpoints(ball)[1]
    if high == 0:
        return "0"
    decade = _decade(abs(high))
    tenths = math.ceil(high / Fraction(10) ** (decade - 1))
    if tenths == 100:
        tenths, decade = 10, decade + 1
    return f"{_fixed(tenths, 1)}e{decade}"


def exact_text(value: Fraction) -> str:
    """A decimal if the value has a finite one, else p/q."""
    for places in range(value.denominator.bit_length()):
        if 10**places % value.denominator == 0:
            return _fixed(value.numerator * 10**places // value.denominator, places)
    return str(value)


def rounded_down(value: Fraction, digits: int) -> Fraction:
    """A decimal with that many significant digits. It is 0 unless the value is positive."""
    if value <= 0:
        return Fraction(0)
    unit = Fraction(10) ** (_decade(value) + 1 - digits)
    return value // unit * unit


def short_middle(low: Fraction, high: Fraction) -> Fraction:
    """A short decimal in the middle half of the interval."""
    unit = Fraction(10) ** _decade((high - low) / 2)
    return round((low + high) / (2 * unit)) * unit


def _proved_places(width: Fraction) -> int:
    return max(0, 1 - _decade(width))


def _dyadic(point: arb) -> Fraction:
    mantissa, exponent = map(int, point.man_exp())
    return Fraction(mantissa << max(0, exponent), 1 << max(0, -exponent))


def _decade(positive: Fraction) -> int:
    """The n with 10^n ≤ positive < 10^(n+1)."""
    bits = positive.numerator.bit_length() - positive.denominator.bit_length()
    decade = bits * 30103 // 100000 + 2
    while Fraction(10) ** decade > positive:
        decade -= 1
    return decade


def _fixed(units: int, places: int) -> str:
    digits = str(fmpz(abs(units))).rjust(places + 1, "0")  # str(int) stops at 4,300 digits
    whole, fraction = digits[: len(digits) - places], digits[len(digits) - places :]
    return ("-" if units < 0 else "") + whole + ("." if places else "") + fraction
