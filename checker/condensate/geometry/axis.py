"""One axis of a domain: its mesh, its part of H₀, and the modes of that part."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cache
from itertools import pairwise

from flint import arb

from ...errors import require
from ..functions.pieces import Piecewise


class Axis(ABC):
    """A profile of index ℓ is s^(ℓ/2)·y(s). In a trap s is r². In a box it is x, and ℓ is 0."""

    frequency: Fraction  # H₀ has the potential ½·frequency²·|x|²
    has_walls: bool  # if not, the domain goes on beyond the mesh
    second_moment_factor: Fraction  # ∫|x|²u² along this axis is at most this·‖u‖_*²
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
        self.integrals = cache(self.chebyshev_integrals)

    def distance_squared(self, s: Piecewise) -> Piecewise:
        """|x|², along this axis."""
        return s * s if self.has_walls else s

    @abstractmethod
    def variable_at(self, breakpoint: int) -> Fraction:
        """The value of s at a breakpoint of the certificate."""

    @abstractmethod
    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        """s and s^(ℓ/2) at a point x or r. Raises ValueError if there is no such point."""

    @abstractmethod
    def h0(self, s: Piecewise, y: Piecewise, dy: Piecewise, ddy: Piecewise, ell: int) -> Piecewise:
        """H₀ on a profile, from its first two derivatives in s."""

    @abstractmethod
    def level(self, angular: int, n: int) -> arb:
        """The eigenvalue λ_n of H₀."""

    @abstractmethod
    def chebyshev_integrals(self, piece: int, count: int) -> list[arb]:
        """∫T_k over the part of the domain that is this piece, for k < count."""
