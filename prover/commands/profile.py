"""Bounds on a state at the points of a grid."""

import math
from collections.abc import Iterator
from fractions import Fraction

from checker.arithmetic.decimals import exact_text, shown

from ..errors import InputError
from ..report.document import Record, Verified
from .report_kinds import KINDS

_LEAST_STEPS = 200


def records(verified: list[Verified], digits: int | None) -> Iterator[Record]:
    for file, verdict in verified:
        state = getattr(verdict, "state", None)
        if state is None:
            raise InputError(f"--profile needs the values of a single state, and {file} has none")
        for x in grid(*KINDS[type(verdict)].span(state)):
            low, high = shown(state.at(x), digits)
            row = {"x": exact_text(x), "low": low, "high": high}
            yield row | {"file": file} if len(verified) > 1 else row


def grid(first: Fraction, last: Fraction) -> list[Fraction]:
    """The multiples of a round step, so that each point is exactly its short decimal."""
    widest, unit = (last - first) / _LEAST_STEPS, Fraction(1)
    while unit <= widest:
        unit *= 10
    while unit > widest:
        unit /= 10
    step = max(unit * factor for factor in (1, 2, 5) if unit * factor <= widest)
    return [n * step for n in range(math.ceil(first / step), math.floor(last / step) + 1)]
