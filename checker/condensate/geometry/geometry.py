"""What the theorems ask of a geometry, and the calculus on its mesh.

A profile of angular index ℓ is s^(ℓ/2)·y(s), and is held as the piecewise polynomial y. The
variable s is r² in a trap. In a box it is x, and ℓ is always 0.
"""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cache
from itertools import pairwise
from operator import mul
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic.balls import ball
from ...errors import require
from ..format.problems import CondensateProblem
from ..functions.chebyshev import Series
from ..functions.pieces import Piecewise


class Modes(NamedTuple):
    """The first `count` eigenfunctions of H₀ that have this angular index."""

    angular: int
    count: int  # type: ignore[assignment]


class Geometry(ABC):
    problem: CondensateProblem
    angular: int  # ℓ of the state
    zeros: int  # of the state's profile, in r > 0 or in the box
    charge: int
    own_sector: int
    sector_count: int | None  # of the sectors q ≥ 0; None if they never end
    confinement: Piecewise  # the potential of H₀
    distance_squared: Piecewise  # |x|²
    second_moment_factor: Fraction  # ∫|x|²u² ≤ this·‖u‖_*²
    span: tuple[Fraction, Fraction]  # of the mesh, in x or r

    def __init__(self, breakpoints: tuple[int, ...]) -> None:
        require(
            breakpoints[0] == 0 and all(a < b for a, b in pairwise(breakpoints)),
            "the breakpoints must rise strictly from 0",
        )
        self.breakpoints = breakpoints
        self.ends = [self.variable_at(each) for each in breakpoints]
        self.middles = [(b + a) / 2 for a, b in pairwise(self.ends)]
        self.half_widths = [(b - a) / 2 for a, b in pairwise(self.ends)]
        self.variable = Piecewise(map(Series.of, self.middles, self.half_widths))
        self.power = cache(self._power)
        self._integrals = cache(self.chebyshev_integrals)

    @abstractmethod
    def variable_at(self, breakpoint: int) -> Fraction:
        """The value of s at a breakpoint of the certificate."""

    @abstractmethod
    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        """s and s^(ℓ/2) at a point x or r. Raises ValueError if there is no such point."""

    @abstractmethod
    def potential(self, s: acb) -> acb:
        """U, which is real on the axis. The result is finite only if U is analytic on the ball."""

    @abstractmethod
    def potential_beyond(self) -> arb | None:
        """A bound on |U| beyond the last breakpoint, or None if the domain ends there."""

    @abstractmethod
    def h0(self, y: Piecewise, angular: int) -> Piecewise:
        """H₀, on a profile."""

    @abstractmethod
    def boundary_values(self, y: Piecewise) -> list[Fraction]:
        """What must vanish for a smooth enough profile to lie in the domain of H₀."""

    @abstractmethod
    def level(self, angular: int, n: int) -> arb:
        """The eigenvalue λ_n of H₀."""

    @abstractmethod
    def chebyshev_integrals(self, piece: int, count: int) -> list[arb]:
        """∫T_k over the part of the domain that is this piece, for k < count."""

    @abstractmethod
    def moments(self, f: Piecewise, most: Modes) -> list[arb]:
        """What `matrix` needs to know of f, for angular indices and counts up to `most`."""

    @abstractmethod
    def matrix(self, moments: list[arb], rows: Modes, columns: Modes) -> list[list[arb]]:
        """Multiplication by f, between orthonormal modes."""

    def angular_indices(self, sector: int) -> tuple[int, int]:
        """ℓ of u and of v."""
        return abs(self.charge + sector), abs(self.charge - sector)

    def derivative(self, y: Piecewise) -> Piecewise:
        pairs = zip(y, self.half_widths, strict=True)
        return Piecewise(piece.derivative().times(1 / h) for piece, h in pairs)

    def confirm_domain(self, y: Piecewise) -> None:
        """The profile lies in the domain of H₀, exactly."""
        for f, fault in ((y, "a jump"), (self.derivative(y), "a kink")):
            joins = pairwise(piece.ends() for piece in f)
            require(all(left[1] == right[0] for left, right in joins), f"a profile has {fault}")
        require(not any(self.boundary_values(y)), "a profile does not vanish at its end")

    def integral(self, f: Piecewise) -> arb:
        """Over the whole domain."""
        total = arb(0)
        for j, piece in enumerate(f):
            integrals = self._integrals(j, (len(piece.numerators) | 31) + 1)  # few sizes to cache
            total += sum(map(mul, integrals, piece.numerators), arb(0)) / piece.denominator
        return total

    def inner(self, one: Piecewise, other: Piecewise, angular: int) -> arb:
        return self.integral(self.power(angular) * one * other)

    def norm(self, y: Piecewise, angular: int) -> arb:
        return self.inner(y, y, angular).nonnegative_part().sqrt()

    def norm_bound(self, y: Piecewise, angular: int) -> arb:
        """Lemma C: the L² norm of the profile is at most this."""
        total = arb(0)
        for j, piece in enumerate(y):
            height, volume = ball(piece.upper()), self._integrals(j, 1)[0]
            total += height * height * ball(self.ends[j + 1] ** angular) * volume
        return total.nonnegative_part().sqrt()

    def _power(self, exponent: int) -> Piecewise:
        """s^exponent."""
        if exponent == 0:
            return self.variable.map(lambda _: Series([1]))
        return self.power(exponent - 1) * self.variable
