"""A round trap or a box, as the search for a range sees it.

A vector holds the Chebyshev coefficients of y, piece by piece.
"""

import copy
import math
from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from checker.condensate.format import limits
from checker.condensate.format.problems import CondensateProblem
from checker.condensate.format.witnesses import Index, Interpolation
from checker.condensate.theorems.operators import Coupling

from ...errors import SearchError
from .. import region
from ..attempt import SPACES
from ..functions import branch, meshes
from ..functions.curve import Array, Curve, multiplication, sampled
from ..functions.linear import Pieces
from ..functions.profiles import Rounding
from ..geometry.space import Mesh, Space
from ..theorems.bounds import Matrices, Modes
from ..theorems.projection import Projection
from .protocol import Foothold

_FITTED = 6  # footholds at which the mesh is tried
_SLACK = 25  # `Rounding` allows for every coefficient to err by its most, and all one way
_FREQUENCY = 4  # up to which the mesh serves the eigenfunctions too


@lru_cache(1)
def _space(equation: CondensateProblem) -> Space:
    return SPACES[type(equation)](equation)


class OneAxisTracker:
    """The state of a foothold is its coefficients on the modes of H₀."""

    def __init__(self, equation: CondensateProblem) -> None:
        self.space = _space(equation)
        self.level = branch.linear_limit(self.space)[1]
        self._galerkin = lru_cache(4)(partial(branch.Galerkin, self.space))

    def require_within_reach(self, mu: float) -> None:
        branch.require_within_reach(self.space, mu, self.level, with_spectrum=True)

    def start(self, mu: float) -> Foothold:
        space = copy.copy(self.space)
        space.problem = space.problem._replace(mu=Fraction(repr(mu)))
        rough = branch.upright(space, branch.follow(space, with_spectrum=True))
        return self._foothold(mu, rough.coefficients)

    def moved(self, foothold: Foothold, mu: float) -> Foothold | None:
        galerkin = self._galerkin(len(foothold.state), self.space.is_even)
        here = self._point(galerkin, foothold.mu, foothold.state)
        along = np.eye(len(here))[-2]
        slope = np.linalg.solve(galerkin.system(here, along)[1], np.eye(len(here))[-1])
        # Near the linear level, the logarithm of the mass is linear in that of the distance.
        distance = foothold.mu - self.level
        predicted = here + slope * distance * math.log((mu - self.level) / distance)
        predicted[-2], stride = mu, branch.length(predicted - here)
        point = galerkin.corrected(predicted, along) if stride < 0.3 else None
        if point is None or branch.length(point - predicted) > 0.25 * stride + 1e-6:
            return None
        while branch.tail(point) > branch.TAIL and galerkin.count < branch.MOST_MODES:
            galerkin = self._galerkin(galerkin.larger().count, self.space.is_even)
            point = galerkin.padded(point)
            if (point := galerkin.corrected(point, np.eye(len(point))[-2])) is None:
                return None
        if not galerkin.has_its_nodes(point):
            return None
        return self._foothold(mu, galerkin.rough(point).coefficients)

    def settle(self, footholds: Sequence[Foothold], decades: float) -> "OneAxisBranch":
        space, ordered = self.space, sorted(footholds, key=lambda each: each.mu)
        places = np.linspace(len(ordered) - 1, 0, _FITTED).round().astype(int)
        tried = [ordered[i] for i in dict.fromkeys(places.tolist())]
        mesh = space.covering(space.first_mesh, tried[0].mu + _FREQUENCY, 0, decades)
        for each in tried:
            profile = partial(space.sum_of_modes, space.angular, each.state)
            mesh = meshes.fitted(space, mesh, profile, each.mu, _FREQUENCY, decades)
        mesh = meshes.resolving_potential(space, space.holding_potential(mesh, 1e-15))
        solver = OneAxisSolver(space, mesh, ordered, meshes.TERMS + 4)
        for each in tried:
            while (rough := solver.rough_pieces(each.mu)).any():
                mesh = meshes.halved(mesh, rough)
                solver = OneAxisSolver(space, mesh, ordered, meshes.TERMS + 4)
        tolerance = 10.0**-decades * min(1, space.levels(space.angular, 1)[0])
        interpolation = meshes.interpolation(space.exact(mesh), tolerance)
        return OneAxisBranch(space.problem, mesh, interpolation, ordered)

    def _point(self, galerkin: branch.Galerkin, mu: float, coefficients: Array) -> Array:
        norm = float(np.linalg.norm(coefficients))
        shape = coefficients[galerkin.kept] / norm
        return np.append(shape, [mu, math.log(abs(self.space.g) * norm**2)])

    def _foothold(self, mu: float, coefficients: Array) -> Foothold:
        """L₊ acts on both parities, even where the state has one."""
        galerkin = self._galerkin(len(coefficients), False)
        nonlinear = galerkin.nonlinear(self._point(galerkin, mu, coefficients))
        l_plus = np.linalg.eigvalsh(galerkin.linear + 3 * nonlinear) - mu
        return Foothold(mu, l_plus[: (l_plus < 0).sum() + 1], coefficients)


class OneAxisBranch(NamedTuple):
    equation: CondensateProblem
    mesh: Mesh
    interpolation: tuple[Interpolation, ...]
    footholds: list[Foothold]  # in the order of μ

    @property
    def breakpoints(self) -> list[list[int]]:
        return [list(self.mesh)]

    def solver(self, low: float, high: float, decades: float) -> "OneAxisSolver":
        terms = min(limits.DEGREE, int(2 * decades) + 3)
        return OneAxisSolver(_space(self.equation), self.mesh, self.footholds, terms)

    def moment_precision(self, modes: Modes, degree: int) -> int:
        return _space(self.equation).moment_precision(self.mesh, max(map(max, modes)), degree)


class OneAxisSolver:
    most_modes = region.MODES

    def __init__(self, space: Space, mesh: Mesh, footholds: list[Foothold], terms: int) -> None:
        self.space, self.mesh, self.footholds, self.terms = space, mesh, footholds, terms
        self.geometry, self.angular = space.exact(mesh), space.angular
        self.pieces = Pieces(space, self.geometry, terms)
        self.linear, self._start = cache(self.pieces.linear), cache(self._sampled_foothold)
        self.projection = Projection(space, mesh)
        self._rounding = lru_cache(8)(partial(Rounding, space, self.geometry))

    def state(self, mu: float) -> Array:
        mus = [each.mu for each in self.footholds]
        right = min(max(bisect(mus, mu), 1), len(mus) - 1)
        share = (mu - mus[right - 1]) / (mus[right] - mus[right - 1])
        start = y = (1 - share) * self._start(right - 1) + share * self._start(right)
        bare = self.linear(self.angular) - mu * np.eye(self.terms)
        for _ in range(12):
            coupling = self.coupling(y, self.angular)
            # Solving for the new state, and not for the change, also mends the joins.
            new = self.pieces.solve(bare + 3 * coupling, 2 * _applied(coupling, y))[0]
            change, y = self._norm(new - y), new
            if change < 1e-7 * self._norm(y):
                if self._norm(y - start) < 0.1 * self._norm(y):
                    return y.ravel()
                break
        raise SearchError(f"the state moved off its branch at μ = {mu:.6g}")

    def rough_pieces(self, mu: float) -> Array:
        """Those on which the state needs more terms than a good mesh allows."""
        weights = abs(self.pieces.ends[1:, None]) ** (self.angular / 2)
        sizes = abs(self._table(self.state(mu))) * weights
        return sizes[:, meshes.TERMS - 2 :].max(axis=1) > 10.0**-meshes.DECADES * sizes.max()

    def matrices(
        self, state: Array, coupling: Coupling, indices: Sequence[Index], size: int
    ) -> Matrices:
        profile = Curve(self.pieces.ends, self._table(state))
        return self.projection.matrices(profile, coupling, indices, size)

    def from_modes(self, index: Index, modes: Sequence[int], coefficients: Array) -> Array:
        function = partial(self.space.sum_of_modes, index[0], coefficients)
        y, linear = sampled(self.pieces.ends, function, self.terms), self.linear(index[0])
        # Any invertible operator, applied and then solved for, mends the joins.
        operator = linear + 1j * np.eye(self.terms)
        return self.pieces.solve(operator, _applied(operator, y))[0].real.ravel()

    def inner(self, index: Index, one: Array, other: Array) -> float:
        return float(self.pieces.functional(self._table(one), index[0]).ravel() @ other)

    def linearization(self, mu: float, state: Array, indices: Sequence[Index]) -> "_Linearization":
        angular, y, own = [ell for (ell,) in indices], self._table(state), self.angular
        shared = (4 - len(angular)) * self.coupling(y, own) - mu * np.eye(self.terms)
        if len(angular) == 1:
            return _Linearization(self.pieces, angular, self.linear(own) + shared)
        a, b = angular
        blocks = [
            [self.linear(a) + shared, self.coupling(y, own + (b - a) // 2)],
            [self.coupling(y, own + (a - b) // 2), self.linear(b) + shared],
        ]
        return _Linearization(self.pieces, angular, np.block(blocks))

    def exact(self, index: Index, vector: Array, tolerance: float) -> tuple[int, list[Array]]:
        rounding = self._rounding(index[0], self.terms, _SLACK * tolerance)
        table = self._table(vector)
        matters = (abs(table) > rounding.negligible).any(axis=1, keepdims=True)
        y = rounding.plus(rounding.zero(), table * matters)
        return -rounding.bits, [np.array([piece.numerators], object) for piece in y]

    def from_cells(self, index: Index, cells: Sequence[Array]) -> Array:
        table = np.zeros((len(cells), self.terms))
        for row, (coefficients,) in zip(table, cells, strict=True):
            row[: len(coefficients)] = coefficients[: self.terms]
        return table.ravel()

    def coupling(self, y: Array, power: int) -> Array:
        """Multiplication by g·s^power·y²."""
        padded = np.pad(y, ((0, 0), (0, self.terms)))
        square = _applied(multiplication(y, 2 * self.terms), padded)
        factor = sampled(self.pieces.ends, lambda s: self.space.g * s**power, power + 1)
        return multiplication(_applied(multiplication(factor, 2 * self.terms), square), self.terms)

    def _table(self, vector: Array) -> Array:
        return vector.reshape(-1, self.terms)

    def _norm(self, y: Array) -> float:
        return math.sqrt(abs(self.inner((self.angular,), y.ravel(), y.ravel())))

    def _sampled_foothold(self, place: int) -> Array:
        profile = partial(self.space.sum_of_modes, self.angular, self.footholds[place].state)
        return sampled(self.pieces.ends, profile, self.terms)


class _Linearization:
    def __init__(self, pieces: Pieces, angular: list[int], operator: Array) -> None:
        self.pieces, self.angular, self.operator = pieces, angular, operator

    def apply(self, x: Array) -> Array:
        return self._vector(_applied(self.operator, self._table(x)))

    def solve(
        self, shift: complex, right: Array, columns: Sequence[Array], rows: Sequence[Array]
    ) -> tuple[Array, Array]:
        signs = np.repeat([1.0, -1.0][: len(self.angular)], self.pieces.terms)
        parts = (np.hsplit(self._table(row), len(self.angular)) for row in rows)
        y, beta = self.pieces.solve(
            self.operator - shift * np.diag(signs),
            self._table(right),
            list(map(self._table, columns)),
            [np.hstack(list(map(self.pieces.functional, each, self.angular))) for each in parts],
            [0] * len(rows),
        )
        return self._vector(y), beta

    def _table(self, vector: Array) -> Array:
        return np.hstack(list(vector.reshape(len(self.angular), -1, self.pieces.terms)))

    def _vector(self, table: Array) -> Array:
        return np.ravel(np.hsplit(table, len(self.angular)))


def _applied(operator: Array, y: Array) -> Array:
    return (operator @ y[..., None])[..., 0]
