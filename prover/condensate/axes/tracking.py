"""What the search for a range of μ asks of a trap with two axes. A vector is its coefficients."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from checker.condensate.format.problems import TwoAxisProblem
from checker.condensate.format.witnesses import Interpolation
from checker.condensate.theorems.operators import Coupling

from ...errors import ProofError
from ..functions.curve import Array
from ..ranges.protocol import Foothold
from ..theorems.bounds import Matrices, Modes
from . import meshes, modes, profiles, region
from .branch import Branch
from .grid import Field, Grid, Index
from .state import Equation, Linearization, State, resolved, solved

_DOUBLE_DECADES = 9  # of a residual, for which doubles can count the terms
_ROUNDING = 0.15  # of a tolerance: the layers' errors add up, and a second exact residual is dear
_SPARE_DECADES = 8  # only a delicate threshold needs these, so they get a piece of their own
_PAIR_FREQUENCY = 4  # the mesh is long enough for a colliding pair up to here


class AxesTracker:
    def __init__(self, problem: TwoAxisProblem) -> None:
        region.require_supported_trap(problem)
        if region.is_turned_soliton(problem):
            raise ProofError(f"no range can be proved: {region.TURNED_SOLITON}")
        self.problem, self.equation = problem, Equation.of(problem)
        self.level = float(region.level(problem))

    def require_within_reach(self, mu: float) -> None:
        region.require_right_side(self.problem, Fraction(repr(mu)))
        region.require_within_reach(self.problem, mu, with_spectrum=True)

    def start(self, mu: float) -> Foothold:
        return _foothold(Branch(self.equation).at_mu(mu))

    def moved(self, foothold: Foothold, mu: float) -> Foothold | None:
        branch = Branch(self.equation)
        branch.resume(foothold.state)
        try:
            return _foothold(branch.at_mu(mu))
        except ProofError:
            return None

    def settle(self, footholds: Sequence[Foothold], decades: float) -> "AxesBranch":
        states = sorted((each.state for each in footholds), key=lambda each: each.mu)
        some = [states[i] for i in sorted({0, len(states) // 2, len(states) - 1})]
        fields = [resolved(each, None, 1e-6 * each.profile.norm()).profile for each in some]

        def ends(frequency: float, decades: float) -> Array:
            pairs = zip(fields, some, strict=True)
            return np.max([meshes.lengths(f, each.mu + frequency, decades) for f, each in pairs], 0)

        grid = meshes.fitted(fields, ends(0, decades - _SPARE_DECADES))
        longest = np.maximum(ends(0, decades + 1), ends(_PAIR_FREQUENCY, decades - 3))
        return AxesBranch(meshes.extended(grid, longest), states)


class AxesBranch(NamedTuple):
    grid: Grid
    states: list[State]

    @property
    def breakpoints(self) -> list[list[int]]:
        return [list(each) for each in self.grid.meshes]

    @property
    def interpolation(self) -> Sequence[Interpolation]:
        return profiles.no_potential(self.grid)

    def solver(self, low: float, high: float, decades: float) -> "AxesSolver":
        branch, grid = Branch(self.states[0].equation), self.grid
        for mu in (low, high):
            branch.resume(min(self.states, key=lambda each: abs(each.mu - mu)))
        ends = []
        for mu in (low, high):
            state = branch.at_mu(mu)
            tolerance = 10 ** -min(decades, _DOUBLE_DECADES) * state.profile.norm()
            ends.append(resolved(state._replace(profile=state.profile.on(grid)), None, tolerance))
            grid = ends[-1].profile.grid
        growth = max(1, (decades + 2) / (_DOUBLE_DECADES + 2))
        terms = [min(meshes.MOST_TERMS, math.ceil(growth * each.terms)) for each in grid]
        return AxesSolver(branch, grid.with_terms(terms), ends)

    def moment_precision(self, kept: Modes, degree: int) -> int:
        return modes.moment_precision(self.grid, kept, degree)


class AxesSolver:
    most_modes = modes.MOST

    def __init__(self, branch: Branch, grid: Grid, ends: Sequence[State]) -> None:
        self.branch, self.grid, self.equation = branch, grid, branch.equation
        self.depth = max(each.depth() for each in ends)

    def state(self, mu: float) -> Array:
        rough = self.branch.at_mu(mu).profile
        return solved(State(self.equation, mu, rough.on(self.grid)), None, 1e-11).profile.c.ravel()

    def matrices(
        self, state: Array, coupling: Coupling, indices: Sequence[Index], size: int
    ) -> Matrices:
        return modes.Projection(self._state(0, state)).matrices(coupling, indices, size)

    def from_modes(self, index: Index, kept: Sequence[int], coefficients: Array) -> Array:
        function = modes.combination(self.equation, index, kept, coefficients)
        return self.grid.sampled(function).ravel()

    def inner(self, index: Index, one: Array, other: Array) -> float:
        return self.grid.inner(one.reshape(self.grid.shape), other.reshape(self.grid.shape), index)

    def linearization(self, mu: float, state: Array, indices: Sequence[Index]) -> "Flattened":
        return Flattened(self._state(mu, state), indices)

    def exact(self, index: Index, vector: Array, tolerance: float) -> tuple[int, list[Array]]:
        field = Field(self.grid, index, vector.reshape(self.grid.shape))
        found = profiles.rounded(profiles.denoised(field), _ROUNDING * tolerance, self.depth)
        return found.exponent, found.cells()

    def from_cells(self, index: Index, cells: Sequence[Array]) -> Array:
        return self.grid.coefficients(self.grid.from_cells(cells)).ravel()

    def _state(self, mu: float, vector: Array) -> State:
        profile = Field(self.grid, self.equation.index, vector.reshape(self.grid.shape))
        return State(self.equation, mu, profile)


class Flattened:
    """A linearization, on vectors."""

    def __init__(self, state: State, indices: Sequence[Index]) -> None:
        self.grid = state.profile.grid
        self.operator = Linearization(state, self.grid, indices)
        self.shape = (len(indices), *self.grid.shape)

    def apply(self, x: Array) -> Array:
        return self.grid.coefficients(self.operator.image(x.reshape(self.shape))).ravel()

    def solve(
        self, shift: complex, right: Array, columns: Sequence[Array], rows: Sequence[Array]
    ) -> tuple[Array, Array]:
        border = ([each.reshape(self.shape) for each in part] for part in (columns, rows))
        solver = self.operator.solver(shift, *border)
        y, beta = solver.solve(self.grid.values(right.reshape(self.shape)), [0] * len(rows))
        return y.ravel(), beta


def _foothold(state: State) -> Foothold:
    found = modes.Projection(state).matrices(((3,),), [state.equation.index], 150)
    values = np.linalg.eigvalsh(found.w + np.diag(found.levels - state.mu))
    return Foothold(state.mu, values[: np.count_nonzero(values <= 0) + 2], state)
