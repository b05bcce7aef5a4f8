"""Follow the branch across the range, see where it ends, and cut what it covers into cells."""

import math
from fractions import Fraction
from typing import NamedTuple

from checker.condensate.format.problems import Interval

from ...errors import InputError
from ..functions.refine import decimal
from .protocol import Foothold, Tracker

_STRIDE = 0.3  # the longest step, as a share of the distance from the linear level
_SHORTEST = 1e-7
_LOOKOUT = 1.1  # how far beyond the range a turn of the branch is looked for
_TURNS, _MEETS = "turns back in μ", "meets another"
_MARGIN = 1e-3  # kept from an end of the branch, as a share of the way to it
_CELL_RATIO = 2.3  # of the distances of a cell's two ends from the nearest end of the branch


class Survey(NamedTuple):
    footholds: list[Foothold]
    mu: Interval | None  # the part of the range that the branch covers, with room to spare
    singular: list[float]  # where it begins, and where it ends if that is in sight
    obstacles: list[str]  # why that part is not all of the range


def survey(tracker: Tracker, span: Interval, g: Fraction) -> Survey:
    side = 1 if g > 0 else -1  # of the linear level, on which the branch lies
    near, far = span[::side]
    level, obstacles = tracker.level, []
    if (float(far) - level) * side <= 0:
        raise InputError(
            f"the search finds no such state in the range: with g {'<>'[g > 0]} 0, μ must lie"
            f" {'above' if g > 0 else 'below'} the linear level, which is about {level:.9g}"
        )
    tracker.require_within_reach(float(far))
    if (float(near) - level) * side <= 0:
        margin = _MARGIN * min(abs(float(far) - level), 1)
        near = decimal(level + side * margin, margin / 2)
        obstacles.append(f"the branch begins at the linear level, which is about μ = {level:.7g}")
    footholds, fate = _march(tracker, tracker.start(float(near)), float(far))
    singular = [level]
    if fate is None:
        singular += _turns_ahead(tracker, footholds, level + _LOOKOUT * (float(far) - level))
    else:
        end = footholds[-1].mu
        margin = _MARGIN * min(abs(end - level), 1)
        far = decimal(end - side * margin, margin / 2)
        sequel = "; it goes on, and may be proved on a range beyond that" * (fate == _MEETS)
        obstacles.append(f"the branch {fate} at about μ = {end:.6g}{sequel}")
    covered = (min(near, far), max(near, far)) if (far - near) * side > 0 else None
    return Survey(footholds, covered, singular, obstacles)


def cell_ends(span: Interval, singular: list[float]) -> list[Fraction]:
    """Short decimals. The state is like a square root at an end, so cells shrink towards it."""
    low, high = map(float, span)

    def depth(mu: float) -> float:
        """It rises with μ, by 1 across a cell."""
        return sum(math.copysign(1, mu - x) * math.log(abs(mu - x), _CELL_RATIO) for x in singular)

    count, ends = math.ceil(depth(high) - depth(low) - 0.1), [span[0]]
    for k in range(1, count):
        wanted, a, b = depth(low) + (depth(high) - depth(low)) * k / count, float(ends[-1]), high
        for _ in range(80):
            a, b = ((a + b) / 2, b) if depth((a + b) / 2) < wanted else (a, (a + b) / 2)
        ends.append(decimal(a, min(a - float(ends[-1]), high - a) / 10))
    return [*ends, span[1]]


def _march(tracker: Tracker, start: Foothold, goal: float) -> tuple[list[Foothold], str | None]:
    """L₊ must stay invertible, so its number of negative eigenvalues may not change."""
    footholds, stride = [start], _STRIDE
    crossings: list[float] = []  # where a state was found, but with another number
    while (here := footholds[-1]).mu != goal:
        if stride < _SHORTEST:
            ahead = ((mu - here.mu) / (here.mu - tracker.level) for mu in crossings)
            return footholds, _fate(footholds, any(each > 100 * _SHORTEST for each in ahead))
        step = stride * (here.mu - tracker.level)
        there = tracker.moved(here, goal if abs(goal - here.mu) <= abs(step) else here.mu + step)
        crossed = there is not None and (there.l_plus < 0).sum() != (here.l_plus < 0).sum()
        if there is None or crossed:
            crossings += [] if there is None else [there.mu]
            stride = min(stride, abs((goal - here.mu) / (here.mu - tracker.level))) / 2
        else:
            footholds.append(there)
            stride = min(_STRIDE, 1.5 * stride)
    return footholds, None


def _turns_ahead(tracker: Tracker, footholds: list[Foothold], goal: float) -> list[float]:
    """Towards a turn, the square of the least eigenvalue of L₊ falls linearly to 0."""
    (before, earlier), (here, square) = ((f.mu, abs(f.l_plus).min() ** 2) for f in footholds[-2:])
    if square + (square - earlier) * 2 * (goal - here) / (here - before) > 0:
        return []
    beyond, fate = _march(tracker, footholds[-1], goal)
    return [beyond[-1].mu] * (fate == _TURNS)


def _fate(footholds: list[Foothold], goes_on: bool) -> str:
    gaps = [abs(each.l_plus).min() for each in footholds]
    if goes_on:
        return _MEETS
    return _TURNS if gaps[-1] < max(gaps) / 10 else "is lost to the search"
