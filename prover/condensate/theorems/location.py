"""Witnesses for Theorem A at one μ, with as few modes as serve."""

import math
from collections.abc import Callable
from typing import NamedTuple

from ...errors import SearchError
from . import discs
from .bounds import Bounds, Step, Truncation, bounds

_THETA, _HIGHEST_THETA = 0.88, 0.92  # the rest is for ε and for rounding
_SMALL = 20  # modes: too few for saving some to pay


class TooManyModesError(SearchError):
    """More effort would not help."""


class Location(NamedTuple):
    step: Step
    bounds: Bounds
    size: int

    @property
    def resolvent(self) -> float:
        """M, with room for θ to grow."""
        room = 1 - self.bounds.theta
        return 1.05 * self.bounds.resolvent * room / max(room - 0.07, room / 3)


def locate(
    truncate: Callable[[int], Truncation],
    arrange: Callable[[Truncation], Step],
    size: int,
    most: int,
    effort: int,
    least: int | None = None,
) -> Location:
    """The search starts at `size`, and stays between `least`, by default that size, and `most`."""

    def attempt(size: int) -> Location:
        truncation = truncate(size)
        step = arrange(truncation)
        return Location(step, bounds([truncation], step), size)

    wanted, stalls = _THETA * 0.7**effort, 0
    least = size if least is None else least
    before, found = None, attempt(min(size, most))
    while not found.bounds.theta < wanted:
        theta, mismatch, leak, _, _ = found.bounds
        if found.size >= most and theta < _HIGHEST_THETA:
            return found
        stalls += leak < wanted / 8
        if stalls > 3 or (found.size >= most and theta < 2 * mismatch):
            raise SearchError(discs.closest_pair(found.step))
        if found.size >= most:
            raise TooManyModesError(f"the search finds no proof with up to {most} modes")
        aim = min(max(_aim(before, found, wanted), 1.04 * found.size), 1.6 * found.size, most)
        least, before, found = found.size + 1, found, attempt(math.ceil(aim))
    for _ in range(3):
        size = math.ceil(max(_aim(before, found, wanted), least, 0.6 * found.size))
        if found.size <= _SMALL or size > 0.96 * found.size:
            break
        if (fewer := attempt(size)).bounds.theta < wanted:
            before, found = before if before and before.size < size else found, fewer
        else:
            least, before = size + 1, fewer
    return found


def _aim(before: Location | None, last: Location, wanted: float) -> float:
    """The size at which θ is just below what is wanted, if the leak is a power of the size."""
    if not 0 < last.bounds.leak < math.inf:
        return 1.3 * last.size
    power = 3.0
    if before is not None and 0 < before.bounds.leak < math.inf:
        ratio = math.log(before.bounds.leak / last.bounds.leak) / math.log(last.size / before.size)
        power = max(1, ratio)
    room = max(0.96 * wanted - last.bounds.mismatch, wanted / 10)
    if last.bounds.theta >= wanted and last.bounds.leak < room:
        return 1.3 * last.size
    return float(last.size * (last.bounds.leak / room) ** (1 / power))
