"""A real function of μ, known to within an error: where it has which sign, and its largest value.

Both come from Lemma C on ever shorter intervals, in exact arithmetic (Lemma B).
"""

from collections import deque
from collections.abc import Callable, Iterable
from fractions import Fraction
from heapq import heapify, heappop, heappush
from itertools import count, groupby
from typing import NamedTuple

from flint import arb

from ...arithmetic.decimals import endpoints, short_middle
from ..format.problems import Interval
from .chebyshev import Series

_HALVINGS = 400  # for one question. What is still open then stays so.
_GUARD_BITS = 20


class Curve(NamedTuple):
    """The function is within `error` of the series, whose −1 ≤ t ≤ 1 is the interval `mu`."""

    mu: Interval
    series: Series
    error: Fraction = Fraction(0)

    @staticmethod
    def enclosing(mu: Interval, coefficients: list[arb], error: arb) -> "Curve":
        ends = list(map(endpoints, coefficients))
        series = Series.of(*((low + high) / 2 for low, high in ends))
        return Curve(mu, series, endpoints(error)[1] + sum((high - low) / 2 for low, high in ends))

    @staticmethod
    def between(mu: Interval, low: Fraction, high: Fraction) -> "Curve":
        return Curve(mu, Series.of((low + high) / 2), (high - low) / 2)

    def times(self, factor: Fraction | int) -> "Curve":
        return Curve(self.mu, self.series.times(factor), self.error * abs(Fraction(factor)))

    def bounds(self) -> Interval:
        return self.series.lower() - self.error, self.error - self.series.times(-1).lower()

    def on(self, mu: Interval) -> "Curve":
        """The same function on a part of its interval."""
        (start, end), (low, high) = self.mu, mu
        length = end - start
        series = self.series.substituted((low + high - start - end) / length, (high - low) / length)
        if not self.error:
            return Curve(mu, series)
        # Digits far below the error would only make the integers grow.
        bits = int(1 / self.error).bit_length() + _GUARD_BITS
        short = series.coarsened(len(series.numerators), bits)
        return Curve(mu, short, self.error + (series - short).upper())

    def is_flat(self) -> bool:
        """Whether halving would gain little against the error."""
        low, high = self.bounds()
        return high - low <= self.error * Fraction(17, 8)

    def halves(self) -> list[Interval]:
        middle = short_middle(*self.mu)
        return [(self.mu[0], middle), (middle, self.mu[1])]


def signs(mu: Interval, curve_on: Callable[[Interval], Curve]) -> list[tuple[Interval, int]]:
    """Closed intervals that tile `mu`, each with the function's sign on it, or 0 if unknown."""
    done, waiting, halvings = [], deque([mu]), count(1)
    while waiting:
        curve = curve_on(waiting.popleft())
        low, high = curve.bounds()
        sign = (low > 0) - (high < 0)
        is_lost_in_error = curve.series.upper() <= curve.error
        if sign or is_lost_in_error or curve.is_flat() or next(halvings) > _HALVINGS:
            done.append((curve.mu, sign))
        else:
            waiting += curve.halves()
    return joined(sorted(done))


def largest(curves: list[Curve]) -> Interval:
    """Bounds on the largest value that any of the functions takes."""
    order = count()
    heap = [(-each.bounds()[1], next(order), each) for each in curves]
    heapify(heap)
    for _ in range(_HALVINGS):
        if heap[0][2].is_flat():
            break
        highest = heappop(heap)[2]
        for half in map(highest.on, highest.halves()):
            heappush(heap, (-half.bounds()[1], next(order), half))
    return max(each.bounds()[0] for _, _, each in heap), -heap[0][0]


def joined(tiles: Iterable[tuple[Interval, int]]) -> list[tuple[Interval, int]]:
    """Neighbours with the same label, as one interval."""
    runs = ([*run] for _, run in groupby(tiles, key=lambda tile: tile[1]))
    return [((run[0][0][0], run[-1][0][1]), run[0][1]) for run in runs]
