"""Newton's method with the checker's exact residuals, and corrections in doubles."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache

import numpy as np

from checker.arithmetic.balls import ball
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import interpolate

from ...errors import SearchError
from ..geometry.space import Mesh, Space
from . import meshes
from .curve import Array, doubles, multiplication, sampled
from .linear import Pieces
from .profiles import Rounding

Function = Callable[[Array], Array]
_MOST_STEPS = 30


def decimal(value: float, tolerance: float) -> Fraction:
    return round(Fraction(value), max(0, -math.floor(math.log10(tolerance))))


class Refiner:
    def __init__(self, space: Space, mesh: Mesh, terms: int, potential_tolerance: float) -> None:
        self.space, self.terms, self.geometry = space, terms, space.exact(mesh)
        self.interpolation = meshes.interpolation(self.geometry, potential_tolerance)
        self.potential = interpolate(self.geometry, self.interpolation)
        self.pieces, self.angular = Pieces(space, self.geometry, terms), space.angular
        self.linear, self.identity = cache(self.pieces.linear), np.eye(terms)

    def candidate(self, y: Piecewise, mu: Fraction) -> Candidate:
        return Candidate(self.geometry, self.potential, y, Fraction(0), mu, Fraction(0))

    def state(self, start: Function, mu: Fraction, tolerance: float, steps: int = 0) -> Candidate:
        """At the problem's μ or mass. With `steps`, it stops after that many whatever remains."""
        mass, rounding = self.geometry.problem.mass, self.rounding(self.angular, tolerance)
        y = rounding.plus(rounding.zero(), sampled(self.pieces.ends, start, self.terms))
        sizes: list[float] = []
        while True:
            candidate = self.candidate(y, mu)
            residual, norm = candidate.residual, float(candidate.norm)
            missing = 0.0 if mass is None else float((ball(mass) - candidate.norm**2).mid())
            sizes.append(self.size(residual, self.angular))
            values, right = doubles(y, self.terms), -doubles(residual, self.terms)
            operator = self._l_plus(candidate)
            if mass is None:
                change, shift = self.pieces.solve(operator, right)[0], 0.0
            else:
                row = 2 * self.pieces.functional(values, self.angular)
                change, (shift,) = self.pieces.solve(operator, right, [values], [row], [missing])
            settled = abs(change).max() < 1e-13 * abs(values).max()
            if steps and (settled or len(sizes) > steps):
                return candidate
            if not steps and sizes[-1] < tolerance and abs(shift) * norm < tolerance:
                return candidate
            if not steps:
                require_progress(sizes, "the state")
            y, mu = rounding.plus(y, change), mu + decimal(shift, tolerance / norm / 100)

    def slope(self, candidate: Candidate, tolerance: float) -> Piecewise:
        """∂ψ/∂μ = L₊⁻¹ψ."""
        rounding, operator = self.rounding(self.angular, tolerance), self._l_plus(candidate)
        y, sizes, coupling = rounding.zero(), [], candidate.density.times(3 * candidate.g)
        while True:
            residual = candidate.linear_part(y, candidate.index) + coupling * y
            residual -= candidate.profile
            sizes.append(self.size(residual, self.angular))
            if sizes[-1] < tolerance and len(sizes) > 1:
                return y
            require_progress(sizes, "the state's derivative in μ")
            y = rounding.plus(y, self.pieces.solve(operator, -doubles(residual, self.terms))[0])

    def rough_slope(self, candidate: Candidate) -> tuple[float, float]:
        """The norm of ∂ψ/∂μ, and the derivative of ‖ψ‖."""
        values = doubles(candidate.profile, self.terms)
        slope = self.pieces.solve(self._l_plus(candidate), values)[0]
        row = self.pieces.functional(slope, self.angular)
        return math.sqrt((row * slope).sum()), (row * values).sum() / float(candidate.norm)

    def coupling(self, candidate: Candidate, power: int) -> Array:
        """Multiplication by g·s^power·y²."""
        f = self.geometry.power((power,)) * candidate.profile_squared
        return self.space.g * multiplication(doubles(f, 2 * self.terms), self.terms)

    def _l_plus(self, candidate: Candidate) -> Array:
        linear = self.linear(self.angular) - float(candidate.mu) * self.identity
        return linear + 3 * self.coupling(candidate, self.angular)

    def rounding(self, angular: int, tolerance: float) -> Rounding:
        return Rounding(self.space, self.geometry, angular, self.terms, tolerance)

    def size(self, residual: Piecewise, angular: int) -> float:
        return float(self.geometry.norm_bound(residual, (angular,)))


def require_progress(sizes: list[float], subject: str) -> None:
    stalled = len(sizes) > 5 and sizes[-1] > sizes[-3] / 4
    if stalled or len(sizes) > _MOST_STEPS or not math.isfinite(sizes[-1]):
        raise SearchError(f"the residual of {subject} stays at {sizes[-1]:.1e}")
