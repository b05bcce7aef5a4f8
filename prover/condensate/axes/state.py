"""The state in doubles: Newton's method on a grid, for the state itself or for a correction."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from checker.condensate.format.problems import TwoAxisProblem

from ...errors import SearchError
from ..functions.curve import Array
from . import meshes
from .axis import Oscillator
from .grid import Field, Grid, Index
from .linear import Solver

SIGMA = np.array([1.0, -1.0])[:, None, None]
_MOST_STEPS = 12


class Equation(NamedTuple):
    g: float
    oscillators: tuple[Oscillator, Oscillator]
    index: Index  # type: ignore[assignment]

    @staticmethod
    def of(problem: TwoAxisProblem) -> "Equation":
        oscillators = Oscillator(problem.dim - 1, 1.0), Oscillator(1, float(problem.aspect))
        return Equation(float(problem.g), oscillators, (abs(problem.charge), int(problem.odd)))

    def level(self, index: Index) -> float:
        """The lowest of H₀."""
        return sum(map(Oscillator.level, self.oscillators, index))


class State(NamedTuple):
    equation: Equation
    mu: float
    profile: Field

    def density(self, grid: Grid, power: Index | None = None) -> Array:
        """g·y² at the points, times that power of s and t which makes it gψ², or another."""
        y = self.profile(grid.across.s, grid.along.s)
        return self.equation.g * grid.power(power or self.equation.index) * y * y

    def depth(self) -> float:
        """About sup|W|."""
        return abs(self.mu) + 3 * float(abs(self.density(self.profile.grid)).max())

    def mass(self) -> float:
        return self.profile.norm() ** 2

    def slope(self, accuracy: float = 1e-5) -> Field:
        """∂ψ/∂μ = L₊⁻¹ψ."""
        grid, index, c = self.profile
        solver = Linearization(self, grid, [index]).solver()
        return Field(grid, index, solver.solve(grid.values(c)[None], (), accuracy)[0][0])

    def correction(
        self, residual: Array, missing: float | None, accuracy: float
    ) -> tuple[Array, float]:
        """Newton's step in the profile, and in μ if so much of a given mass is missing."""
        grid, index, c = self.profile
        border, targets = ([], []) if missing is None else ([c[None]], [missing / 2])
        solver = Linearization(self, grid, [index]).solver(0, border, border)
        (change,), shift = solver.solve(-residual[None], targets, accuracy)
        return change, float(shift.sum())


class Linearization:
    """L₊ for one index, and H for two, on a grid. A vector has coefficients for each index."""

    def __init__(self, state: State, grid: Grid, indices: Sequence[Index]) -> None:
        self.grid, self.indices, self.sigma = grid, indices, SIGMA[: len(indices)]
        if len(indices) == 1:
            self.w = np.array([[3 * state.density(grid) - state.mu]])
        else:
            ell, p = state.equation.index
            shift = (indices[1][0] - indices[0][0]) // 2  # of the power of s, from v to u
            own = 2 * state.density(grid) - state.mu
            to_u, to_v = (state.density(grid, (ell + each, p)) for each in (shift, -shift))
            self.w = np.array([[own, to_u], [to_v, own]])

    def image(self, x: Array, omega: complex = 0) -> Array:
        """Under the operator less ωΣ, at the points."""
        values = self.grid.values(x)
        h0 = np.array(list(map(self.grid.h0, x, self.indices)))
        return h0 + (self.w * values).sum(axis=1) - omega * self.sigma * values

    def solver(
        self, omega: complex = 0, columns: Sequence[Array] = (), rows: Sequence[Array] = ()
    ) -> Solver:
        w = self.w - omega * np.eye(len(self.w))[:, :, None, None] * self.sigma
        return Solver(self.grid, self.indices, w, columns, rows)

    def dual(self, x: Array) -> Array:
        return np.array(list(map(self.grid.dual, x, self.indices)))

    def norm(self, x: Array) -> float:
        return float(abs((self.dual(x) * x).sum())) ** 0.5

    def fields(self, x: Array) -> list[Field]:
        return [Field(self.grid, index, c) for index, c in zip(self.indices, x, strict=True)]


def solved(start: State, mass: float | None, accuracy: float) -> State:
    """At the start's μ or at this mass, on its grid, until a step is relatively this small."""
    state, (grid, index, c), before = start, start.profile, math.inf
    for _ in range(_MOST_STEPS):
        residual = grid.h0(c, index) + (state.density(grid) - state.mu) * grid.values(c)
        change, shift = state.correction(residual, mass and mass - state.mass(), 1e-4)
        c = c + change
        state = State(state.equation, state.mu + shift, Field(grid, index, c))
        size = Field(grid, index, change).norm() / state.profile.norm()
        if size < accuracy or (before < 1e-7 and size > before / 4):  # or it is rounding noise
            return state
        if not size < min(before, 0.7):
            break
        before = size
    raise SearchError(f"Newton's method does not settle on the state at μ = {state.mu:.6g}")


def resolved(start: State, mass: float | None, tolerance: float) -> State:
    """On the start's meshes, with the terms for a residual below the tolerance."""
    state = start
    while True:
        state = solved(state, mass, max(1e-9, min(1e-3, 1e3 * tolerance / start.profile.norm())))
        if (grid := meshes.finer([state.profile], tolerance)) is None:
            return state
        state = state._replace(profile=state.profile.on(grid))
