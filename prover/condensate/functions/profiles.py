"""Coefficients in doubles → exact profiles that lie in the domain of H₀."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Geometry

from ..geometry.space import Space
from .curve import Array, doubles, ends_of


class Rounding:
    """Profiles of one angular index, just fine enough for a residual below the tolerance."""

    def __init__(
        self, space: Space, geometry: Geometry, angular: int, terms: int, tolerance: float
    ) -> None:
        self.terms, self.free_start = terms, space.regular_at_origin
        ends, half_widths = ends_of(geometry), np.diff(ends_of(geometry)) / 2
        volume = space.panels(space.position(geometry.axes[0].breakpoints)).weights.sum()
        second, first = space.derivative_terms(angular)
        k = np.arange(terms) + 1.0
        # What a coefficient of size 1 adds to the residual, by piece and degree.
        gain = np.outer(abs(second(ends[1:])) / half_widths**2, k**4)
        gain += np.outer(abs(first) / half_widths, k**2)
        gain += (1 + abs(space.confinement(ends[1:]) + space.potential(ends[1:])))[:, None]
        gain *= (abs(ends[1:]) ** (angular / 2))[:, None] * math.sqrt(volume)
        gain = np.maximum.reduce([gain, np.roll(gain, 1, 0), np.roll(gain, -1, 0)])
        self.negligible = tolerance / 64 / gain
        self.bits = max(0, 2 - math.floor(math.log2(self.negligible.min())))
        # Slopes in t of neighbouring pieces are in the ratio of these whole numbers.
        widths = geometry.axes[0].half_widths
        self.ratios = [(right / left).as_integer_ratio() for left, right in pairwise(widths)]
        self.spare = 4 + max(max(pair) for pair in [(1, 1), *self.ratios]).bit_length()
        self.bits += self.spare

    def zero(self) -> Piecewise:
        return Piecewise(Series([], 1 << self.bits) for _ in self.negligible)

    def plus(self, y: Piecewise, change: Array) -> Piecewise:
        """y must have come from this rounding."""
        steps = np.rint(np.ldexp(change, self.bits - 4)).tolist()
        sizes = abs(doubles(y, self.terms) + change)
        rows = []
        for piece, step, matters in zip(y, steps, sizes > self.negligible, strict=True):
            length = max(4, int(np.flatnonzero(matters).max(initial=0)) + 1)
            old = [*piece.numerators, *[0] * length][:length]
            rows.append([(a >> 4) + int(b) for a, b in zip(old, step, strict=False)])
        return self._joined(rows)

    def combined(self, profiles: list[Piecewise], factors: Array) -> Piecewise:
        total = self.zero()
        for y, factor in zip(profiles, factors.tolist(), strict=True):
            total += y.times(Fraction(factor))
        rounded = total.map(lambda piece: piece.coarsened(self.terms, self.bits))
        return self.plus(rounded, np.zeros_like(self.negligible))

    def _joined(self, rows: list[list[int]]) -> Piecewise:
        """Add a cubic to each piece, so that values and slopes agree. Rows are in units of 16."""
        ends = [_ends(row) for row in rows]
        wanted = [list(each) for each in ends]
        for j, (top, bottom) in enumerate(self.ratios):
            wanted[j + 1][0] = wanted[j][2]
            common = wanted[j][3] // bottom
            wanted[j][3], wanted[j + 1][1] = common * bottom, common * top
        wanted[-1][2] = 0
        if self.free_start:
            wanted[-1][3] = 0
        else:
            wanted[0][0] = 0
        pieces = []
        for row, have, want in zip(rows, ends, wanted, strict=True):
            a, da, b, db = (w - h for w, h in zip(want, have, strict=True))
            row = [16 * each for each in row]
            row[0] += 8 * (a + b) + 2 * (da - db)
            row[1] += 9 * (b - a) - (da + db)
            row[2] += 2 * (db - da)
            row[3] += (a - b) + (da + db)
            pieces.append(Series(row if any(row) else [], 1 << self.bits))
        return Piecewise(pieces)


def _ends(row: list[int]) -> tuple[int, int, int, int]:
    """The value and the slope at t = −1, then at t = 1."""
    weighted = [k * k * each for k, each in enumerate(row)]
    even, odd, even_slope, odd_slope = (sum(v[i::2]) for v in (row, weighted) for i in (0, 1))
    return even - odd, odd_slope - even_slope, even + odd, odd_slope + even_slope
