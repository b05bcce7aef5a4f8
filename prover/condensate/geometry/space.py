"""What the search asks of a geometry, in doubles. x is r in a trap."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from checker.condensate.format.problems import CondensateProblem
from checker.condensate.geometry.function import geometry_of
from checker.condensate.geometry.geometry import Geometry

from ..functions.curve import Array

Mesh = tuple[int, ...]  # the breakpoints of a certificate
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_PHASE_OF_A_PANEL = 12  # of a mode; 24 points integrate the product of two to rounding error


class Grid(NamedTuple):
    x: Array
    weights: Array


class Progress(NamedTuple):
    """How far the branch has come, with κ = |g|·mass."""

    mu: float
    kappa: float
    slope: float  # dκ/dμ
    largest_kappa: float


class Space(ABC):
    first_mesh: Mesh
    regular_at_origin = False  # whether the equation itself replaces a condition at the first end
    is_even = False  # whether reflection keeps the problem, and mode n has the parity of n

    def __init__(self, problem: CondensateProblem) -> None:
        self.problem, self.g = problem, float(problem.g)
        self.facts = self.exact((0, 1))  # those that do not depend on the mesh
        (self.angular,) = self.facts.index

    def exact(self, mesh: Mesh) -> Geometry:
        return geometry_of(self.problem, (tuple(mesh),))

    @abstractmethod
    def position(self, mesh: Sequence[int]) -> Array:
        """x at the breakpoints."""

    @abstractmethod
    def variable(self, x: Array) -> Array:
        """s."""

    @abstractmethod
    def measure(self, x: Array) -> Array:
        """The density of volume."""

    @abstractmethod
    def potential(self, s: Array) -> Array:
        """U."""

    @abstractmethod
    def confinement(self, s: Array) -> Array:
        """The potential of H₀."""

    @abstractmethod
    def derivative_terms(self, angular: int) -> tuple[Callable[[Array], Array], float]:
        """a(s) and b, in H₀y = a·y'' + b·y' + confinement·y."""

    @abstractmethod
    def levels(self, angular: int, count: int) -> Array:
        """The first eigenvalues of H₀."""

    @abstractmethod
    def reduced_modes(self, angular: int, count: int, s: Array) -> Array:
        """Their eigenfunctions without the factor s^(ℓ/2), one in each column."""

    @abstractmethod
    def covering(self, mesh: Mesh, energy: float, core: float, decades: float) -> Mesh:
        """The mesh, extended until a function of this energy, large up to x = core, has decayed."""

    @abstractmethod
    def holding_potential(self, mesh: Mesh, tolerance: float) -> Mesh:
        """The mesh, extended until U is below the tolerance beyond it."""

    @abstractmethod
    def moment_precision(self, mesh: Mesh, modes: int, degree: int) -> int:
        """The bits that the checker's moments and matrices lose."""

    def exact_level(self) -> Fraction | None:
        """The linear level from which the branch starts, if it has a closed form."""
        return None

    def collapse(self, progress: Progress) -> float | None:
        """The least upper bound of κ on the whole branch, once that is in sight."""
        return None

    def farthest(self, with_spectrum: bool) -> float:
        """How far from its linear level μ is supported, if that is known beforehand."""
        return math.inf

    def advice(self) -> str:
        """What to try when the modes do not suffice."""
        return ""

    def modes(self, angular: int, count: int, x: Array) -> Array:
        return self.reduced_modes(angular, count, self.variable(x)) * x[:, None] ** angular

    def sum_of_modes(self, angular: int, coefficients: Array, s: Array) -> Array:
        """Without the factor s^(ℓ/2)."""
        return self.reduced_modes(angular, len(coefficients), s) @ coefficients

    def grid(self, mesh: Mesh, angular: int, count: int) -> Grid:
        """Gauss's rule on the pieces, cut finely enough for these modes."""
        wave_number = np.sqrt(2 * self.levels(angular, count)[-1])
        ends: list[Any] = []
        for low, high in pairwise(self.position(mesh)):
            panels = int((high - low) * wave_number / _PHASE_OF_A_PANEL) + 1
            ends += list(np.linspace(low, high, panels, endpoint=False))
        x, weights = self.panels(np.array([*ends, high]))
        return Grid(x.ravel(), weights.ravel())

    def panels(self, ends: Array) -> Grid:
        half_widths = np.diff(ends)[:, None] / 2
        x = ends[:-1, None] + half_widths * (1 + _POINTS)
        return Grid(x, half_widths * _WEIGHTS * self.measure(x))
