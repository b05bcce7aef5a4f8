"""Bounds on a state at the points of a grid."""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import Any

from checker import RangeVerdict
from checker.arithmetic.decimals import exact_text, shown

from ..errors import InputError
from ..report.document import Record, Verified

_LEAST_STEPS, _LEAST_STEPS_OF_TWO_AXES, _LEAST_STEPS_OF_MU = 200, 40, 4
_UNIT_INTERVAL = ((Fraction(0), Fraction(1)),)  # the paper's


def records(verified: list[Verified], digits: int | None) -> Iterator[Record]:
    for file, verdict in verified:
        source = {"file": file} if len(verified) > 1 else {}
        if isinstance(verdict, RangeVerdict):
            ends = verdict.problem.mu_range
            for mu in sorted({*ends, *grid(*ends, _LEAST_STEPS_OF_MU)}):
                rows = _bounds(verdict.at(mu), digits)
                yield from (row | {"mu": exact_text(mu)} | source for row in rows)
        elif (state := getattr(verdict, "state", None)) is not None:
            yield from (row | source for row in _bounds(state, digits))
        else:
            raise InputError(f"--profile needs the values of a single state, and {file} has none")


def spans_of(state: Any) -> tuple[tuple[Fraction, Fraction], ...]:
    """For each axis, the values that the state's profile covers."""
    return getattr(state.profile, "spans", _UNIT_INTERVAL)


def _bounds(state: Any, digits: int | None) -> Iterator[Record]:
    spans = spans_of(state)
    names = ("x",) if len(spans) == 1 else ("rho", "z")
    steps = _LEAST_STEPS if len(spans) == 1 else _LEAST_STEPS_OF_TWO_AXES
    for point in product(*(grid(*span, steps) for span in spans)):
        cells = (*map(exact_text, point), *shown(state.at(*point), digits))
        yield dict(zip((*names, "low", "high"), cells, strict=True))


def grid(first: Fraction, last: Fraction, least_steps: int = _LEAST_STEPS) -> list[Fraction]:
    """The multiples of a round step, so that each point is exactly its short decimal."""
    widest, unit = (last - first) / least_steps, Fraction(1)
    while unit <= widest:
        unit *= 10
    while unit > widest:
        unit /= 10
    step = max(unit * factor for factor in (1, 2, 5) if unit * factor <= widest)
    return [n * step for n in range(math.ceil(first / step), math.floor(last / step) + 1)]
