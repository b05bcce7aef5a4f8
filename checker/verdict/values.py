"""Records of balls as ordinary values, which pickle, copy and compare bit for bit.

A ball alone does none of these: `==` asks whether two true values are surely equal.
"""

import copyreg
from collections.abc import Hashable
from typing import Any

from flint import acb, arb

from ..arithmetic.precision import working_precision

_NUDGE_BITS = 40  # a radius has 30


class Value:
    """A base for frozen dataclasses with eq=False."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and _plain(vars(self)) == _plain(vars(other))

    def __hash__(self) -> int:
        return hash(_plain(vars(self)))


def _plain(value: Any) -> Hashable:
    if isinstance(value, arb):
        return _integers(value)
    if isinstance(value, acb):
        return _integers(value.real), _integers(value.imag)
    if isinstance(value, dict):
        return frozenset((key, _plain(each)) for key, each in value.items())
    if isinstance(value, tuple | list):
        return tuple(map(_plain, value))
    plain: Hashable = value
    return plain


def _integers(ball: arb) -> tuple[int, ...]:
    """Empty for a ball that is not finite."""
    parts = (*ball.mid().man_exp(), *ball.rad().man_exp()) if ball.is_finite() else ()
    return tuple(map(int, parts))


def _ball(*integers: int) -> arb:
    if not integers:
        return arb.nan()
    mantissa, exponent, rad_mantissa, rad_exponent = integers
    middle, radius = (mantissa, exponent), (rad_mantissa, rad_exponent)
    # FLINT rounds even an exact radius up, so it is offered one just below.
    below = (max(0, (rad_mantissa << _NUDGE_BITS) - 1), rad_exponent - _NUDGE_BITS)
    with working_precision(max(128, mantissa.bit_length())):
        ball = arb(middle, below)
        return ball if _integers(ball) == integers else arb(middle, radius)


copyreg.pickle(arb, lambda ball: (_ball, _integers(ball)))
copyreg.pickle(acb, lambda ball: (acb, (ball.real, ball.imag)))
