"""A potential between two walls, in doubles."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from flint import acb

from checker.condensate.format.problems import PotentialProblem
from checker.condensate.theorems.interpolation import interpolate

from .. import region
from ..functions import meshes
from ..functions.curve import Array, curve_of
from . import walls
from .space import Mesh, Space

_WHOLE = 2**24


class Box(Space):
    problem: PotentialProblem
    first_mesh: Mesh = (0, _WHOLE // 2, _WHOLE)

    def __init__(self, problem: PotentialProblem) -> None:
        super().__init__(problem)
        self.low, self.length = float(problem.box[0]), float(problem.box[1] - problem.box[0])
        self.first_mesh = meshes.resolving_potential(self, self.first_mesh)
        geometry = self.exact(self.first_mesh)
        witnesses = meshes.interpolation(geometry, 1e-16 * self.levels(0, 1)[0])
        self._potential = curve_of(geometry, interpolate(geometry, witnesses).polynomial)
        needed = walls.least_modes(self.potential, self.low, self.low + self.length)
        if needed > 1.1 * region.MODES:
            raise region.beyond(
                f"this box would need an estimated {needed:,.0f} modes, and a proof may have"
                f" {region.MODES}. {self.advice()}"
            )
        x = self.panels(self.position(self.first_mesh)).x
        values, reflected = self.potential(x), self.potential(2 * self.low + self.length - x)
        self.is_even = bool(abs(values - reflected).max() <= 1e-13 * abs(values).max())

    def position(self, mesh: Sequence[int]) -> Array:
        return self.low + self.length * np.array(mesh) / _WHOLE

    def variable(self, x: Array) -> Array:
        return x

    def measure(self, x: Array) -> Array:
        return np.ones_like(x)

    def potential(self, s: Array) -> Array:
        return self._potential(np.minimum(s, self._potential.ends[-1]))

    def confinement(self, s: Array) -> Array:
        return np.zeros_like(s)

    def derivative_terms(self, angular: int) -> tuple[Callable[[Array], Array], float]:
        return lambda s: np.full_like(s, -0.5), 0

    def levels(self, angular: int, count: int) -> Array:
        return (np.pi * np.arange(1, count + 1) / self.length) ** 2 / 2

    def reduced_modes(self, angular: int, count: int, s: Array) -> Array:
        phases = np.outer((s - self.low) * np.pi / self.length, np.arange(1, count + 1))
        return math.sqrt(2 / self.length) * np.sin(phases)

    def covering(self, mesh: Mesh, energy: float, core: float, decades: float) -> Mesh:
        return mesh

    def holding_potential(self, mesh: Mesh, tolerance: float) -> Mesh:
        return mesh

    def moment_precision(self, mesh: Mesh, modes: int, degree: int) -> int:
        return int(2 * degree * math.log2(2 + 2 * degree * _WHOLE / np.diff(mesh).min()))

    def advice(self) -> str:
        advice = (
            "The modes needed grow with the box's length times √(max V − min V): try a smaller box"
        )
        if (box := walls.narrower(self.problem, self._sampled)) is None:
            return advice
        return f"{advice}, such as --box {box[0]:.15g} {box[1]:.15g}, which should hold the state"

    def _sampled(self, x: Array) -> Array:
        """V itself, which needs no mesh."""
        return np.array([float(self.facts.potential(acb(each)).real) for each in x.tolist()])
