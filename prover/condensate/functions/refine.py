"""Newton's method with the checker's exact residuals, and corrections in doubles."""

import copy
import math
from collections.abc import Callable
from fractions import Fraction
from functools import cache, partial

import numpy as np

from checker.arithmetic.balls import ball
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import interpolate

from ...errors import SearchError
from ..geometry.space import Mesh, Space
from . import meshes
from .curve import Array, Curve, doubles, multiplication, sampled
from .linear import Pieces
from .profiles import Rounding

Function = Callable[[Array], Array]
_MOST_STEPS = 30


def decimal(value: float, tolerance: float) -> Fraction:
    return round(Fraction(value), max(0, -math.floor(math.log10(tolerance))))


class Refiner:
    def __init__(self, space: Space, mesh: Mesh, terms: int, potential_tolerance: float) -> None:
        self.space, self.geometry, self.angular = space, space.exact(mesh), space.angular
        self.interpolation = meshes.interpolation(self.geometry, potential_tolerance)
        self.potential = interpolate(self.geometry, self.interpolation)
        self._take_terms(terms)

    def shortened(self, terms: int) -> "Refiner":
        """For functions that need fewer digits than the state."""
        other = copy.copy(self)
        other._take_terms(min(terms, self.terms))
        return other

    def _take_terms(self, terms: int) -> None:
        self.terms, self.pieces = terms, Pieces(self.space, self.geometry, terms)
        self.linear, self.identity = cache(self.pieces.linear), np.eye(terms)

    def in_doubles(self, start: Function, mu: float) -> tuple[Curve, float]:
        """Newton's method with residuals in doubles, which are far cheaper than exact ones."""
        ends, mass = self.pieces.ends, self.geometry.problem.mass
        y, before = Curve(ends, sampled(ends, start, self.terms)), math.inf
        for _ in range(8):
            values = y.coefficients
            density = sampled(ends, partial(self._density, y), 2 * self.terms)
            coupling = self.space.g * multiplication(density, self.terms)
            l_minus = self.linear(self.angular) - mu * self.identity + coupling
            missing = (
                float(mass or 0) - (self.pieces.functional(values, self.angular) * values).sum()
            )
            right = -np.einsum("pkl,pl->pk", l_minus, values)
            change, shift = self._step(l_minus + 2 * coupling, right, values, missing)
            size = abs(change).max() / abs(values).max()
            if not size < before / 2:  # rounding has taken over
                break
            y, mu, before = Curve(ends, values + change), mu + shift, size
            if size < 1e-8:
                break
        return y, mu

    def _density(self, y: Curve, s: Array) -> Array:
        return s**self.angular * y(s) ** 2

    def _step(
        self, l_plus: Array, right: Array, values: Array, missing_mass: float
    ) -> tuple[Array, float]:
        """Newton's changes in the profile and in μ."""
        if self.geometry.problem.mass is None:
            return self.pieces.solve(l_plus, right)[0], 0.0
        row = 2 * self.pieces.functional(values, self.angular)
        change, (shift,) = self.pieces.solve(l_plus, right, [values], [row], [missing_mass])
        return change, shift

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
            change, shift = self._step(self._l_plus(candidate), right, values, missing)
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
        f = self.geometry.weighted(candidate.profile_squared, (power,))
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
