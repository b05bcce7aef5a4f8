"""What the theorems ask of a geometry, and the calculus on the cells of its mesh.

A profile has an index ℓ for each axis, and is the piecewise polynomial y times each s^(ℓ/2).
If y depends on μ too, each bound and each integral here holds for every μ of the segment.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache, reduce
from itertools import product, zip_longest
from math import prod
from operator import add, mul
from typing import Any, NamedTuple

from flint import acb, arb, arb_mat

from ...arithmetic.balls import ball, plus_minus
from ...errors import require
from ..format.problems import Equation
from ..format.witnesses import Index, Meshes, Sector
from ..functions.chebyshev import Series
from ..functions.pieces import Piecewise
from .axis import Axis


class Modes(NamedTuple):
    """Eigenfunctions of H₀: `counts[k]` along the first axis, times the k-th along the second."""

    index: Index  # type: ignore[assignment]
    counts: tuple[int, ...]

    def listed(self) -> list[tuple[int, int]]:
        return [(n, k) for k, count in enumerate(self.counts) for n in range(count)]

    def first_left_out(self) -> list[tuple[int, int]]:
        """Each mode that is not kept lies above one of these."""
        beyond = [(0, len(self.counts))] * (len(self.index) - 1)
        return [(count, k) for k, count in enumerate(self.counts)] + beyond


class Geometry(ABC):
    problem: Equation
    index: Index  # of the state
    zeros: int  # of the state's profile, in r > 0 or in the box
    charge: int
    own_sector: Sector
    sector_count: int | None  # of the q ≥ 0; None if they never end

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes = axes
        self.meshes: Meshes = tuple(axis.breakpoints for axis in axes)
        pieces = [range(len(axis.middles)) for axis in axes]
        self.cells = [cell[::-1] for cell in product(*pieces[::-1])]  # the first axis is fastest
        self.variables = [
            Piecewise(
                Series.of(axis.middles[cell[i]], axis.half_widths[cell[i]], variable=i)
                for cell in self.cells
            )
            for i, axis in enumerate(axes)
        ]
        self.power = cache(self._power)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problem, self.meshes)

    @abstractmethod
    def potential(self, s: acb) -> acb:
        """U, along the first axis. It is real for real s, and finite only where it is analytic."""

    @abstractmethod
    def potential_beyond(self) -> arb | None:
        """A bound on |U| beyond the mesh, or None if the domain ends there."""

    @abstractmethod
    def moments(self, f: Piecewise, terms: int, counts: tuple[int, ...]) -> arb_mat:
        """What `matrix` needs of f. On each axis f has at most `terms`, and count > 2·modes + ℓ."""

    @abstractmethod
    def matrix(self, moments: arb_mat, rows: Modes, columns: Modes) -> arb_mat:
        """Multiplication by f, between orthonormal modes."""

    def indices(self, sector: Sector) -> tuple[Index, Index]:
        """Of u and of v."""
        q, rest = sector.q, (sector.parity,) * (len(self.axes) - 1)
        return (abs(self.charge + q), *rest), (abs(self.charge - q), *rest)

    def is_symmetric(self, sector: Sector) -> bool:
        """Whether exchanging u and v keeps the sector, so that it holds −ω with ω."""
        return sector.q == 0 or self.charge == 0

    def level(self, index: Index, mode: tuple[int, int] = (0, 0)) -> arb:
        """An eigenvalue of H₀."""
        parts = zip(self.axes, index, mode, strict=False)
        return reduce(add, (axis.level(ell, n) for axis, ell, n in parts))

    def derivative(self, y: Piecewise, i: int) -> Piecewise:
        widths, pairs = self.axes[i].half_widths, zip(y, self.cells, strict=True)
        return Piecewise(piece.derivative(i).times(1 / widths[cell[i]]) for piece, cell in pairs)

    def h0(self, y: Piecewise, index: Index) -> Piecewise:
        parts = []
        for i, axis in enumerate(self.axes):
            slope = self.derivative(y, i)
            parts.append(axis.h0(self.variables[i], y, slope, self.derivative(slope, i), index[i]))
        return reduce(add, parts)

    def confirm_domain(self, y: Piecewise) -> None:
        """The profile lies in the domain of H₀, exactly: each edge is checked as a polynomial."""
        for i, axis in enumerate(self.axes):
            last = len(axis.middles) - 1
            stride = prod(len(earlier.middles) for earlier in self.axes[:i])
            for f, fault in ((y, "a jump"), (self.derivative(y, i), "a kink")):
                starts, ends = f.fixed(i, -1).pieces, f.fixed(i, 1).pieces
                gaps, outer = [], []
                for place, cell in enumerate(self.cells):
                    if cell[i] < last:
                        gaps.append(ends[place] - starts[place + stride])
                    elif f is y or not axis.has_walls:
                        outer.append(ends[place])
                    if cell[i] == 0 and f is y and axis.has_walls:
                        outer.append(starts[place])
                require(not any(map(Series.upper, gaps)), f"a profile has {fault}")
                require(not any(map(Series.upper, outer)), "a profile does not vanish at its end")

    def integrals(self, f: Piecewise) -> list[arb]:
        """∫f over the whole domain, as the coefficients of a Chebyshev series along the segment."""
        totals = [arb(0)]
        for piece, cell in zip(f, self.cells, strict=True):
            values: list[Any] = piece.numerators
            for axis, j, count in zip(self.axes, cell, piece.shape, strict=False):
                weights = axis.integrals(j, (count | 31) + 1)  # few sizes to cache
                lines = (values[i : i + count] for i in range(0, len(values), count or 1))
                values = [sum(map(mul, weights, line), arb(0)) for line in lines]
            pairs = zip_longest(totals, values, fillvalue=arb(0))
            totals = [total + value / piece.denominator for total, value in pairs]
        return totals

    def integral(self, f: Piecewise) -> arb:
        constant, *rest = self.integrals(f)
        return sum(map(plus_minus, rest), constant)

    def inner(self, one: Piecewise, other: Piecewise, index: Index) -> arb:
        return self.integral(self.weighted(one, index) * other)

    def norm_bound(self, y: Piecewise, index: Index) -> arb:
        """Lemma C: the L² norm of the profile is at most this."""
        total = arb(0)
        for piece, cell in zip(y, self.cells, strict=True):
            height = ball(piece.upper())
            square = height * height
            for axis, j, ell in zip(self.axes, cell, index, strict=True):
                square *= ball(axis.ends[j + 1] ** ell) * axis.integrals(j, 1)[0]
            total += square
        return total.nonnegative_part().sqrt()

    def weighted(self, y: Piecewise, exponents: Index) -> Piecewise:
        """y times each axis's s to its exponent."""
        return self.power(exponents) * y if any(exponents) else y

    def _power(self, exponents: Index) -> Piecewise:
        for i, exponent in enumerate(exponents):
            if exponent:
                lower = (*exponents[:i], exponent - 1, *exponents[i + 1 :])
                return self.power(lower) * self.variables[i]
        return Piecewise(Series([1]) for _ in self.cells)
