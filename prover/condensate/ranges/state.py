"""ψ̄ on a segment: first in doubles, then by Newton's method on its exact residual."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.format.witnesses import Index
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Geometry
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import Potential

from ..functions.curve import Array
from . import layers
from .layers import Span
from .protocol import Solver

_LOOSENESS = 6  # of Lemma C's bound on a residual, over its norm


class State:
    def __init__(
        self, geometry: Geometry, potential: Potential, span: Span, solver: Solver, goal: float
    ) -> None:
        """`goal` is the relative error that is wanted of it in the end, roughly."""
        self.geometry, self.potential, self.span, self.solver = geometry, potential, span, solver
        self.index, self.g = geometry.index, geometry.problem.g
        self.layers, self.decay = layers.sampled(
            lambda t: solver.state(span.mu(t)), self.norm, goal, "the state"
        )

    def at(self, t: float) -> Array:
        return layers.at(self.layers, t)

    def norm(self, vector: Array) -> float:
        return math.sqrt(abs(self.solver.inner(self.index, vector, vector)))

    def slope(self, t: float) -> Array:
        """∂ψ̄/∂μ."""
        return layers.at(chebyshev.chebder(self.layers), t) * 2 / float(self.span.length)

    def mass(self) -> Array:
        return layers.fitted(
            [self.norm(self.at(t)) ** 2 for t in layers.nodes(2 * len(self.layers))]
        )

    def rough_density(self, share: float) -> Piecewise:
        """gψ̄², to about this share of its size."""
        tolerance = share * self.decay.sizes[0]
        y = layers.exact(
            self.solver, self.index, self.layers[: self.decay.count(tolerance)], 1e3 * tolerance
        )
        return self.geometry.weighted(y * y, self.index).times(self.g)

    def count(self, tolerance: float, spread: float) -> int:
        """The layers for this residual. `spread` is about the norm of L₊ on one of them."""
        return self.decay.require_short(
            tolerance / (_LOOSENESS * spread), "the state", layers.SPARE
        )

    def refine(self, solver: Solver, tolerance: float, count: int) -> float:
        """Make `candidate`. Gives the bound on the residual."""
        start = np.zeros((count, self.layers.shape[1]))
        start[: len(self.layers)] = self.layers[:count]
        profile, half = (
            layers.exact(self.solver, self.index, start, tolerance),
            self.span.length / 2,
        )
        self.candidate = Candidate(
            self.geometry, self.potential, profile, Fraction(0), self.span.low + half, mu_slope=half
        )
        cells: list[Array] = []

        def residual() -> tuple[float, float]:
            y, f = self.candidate.profile, self.candidate.residual
            cells[:] = layers.in_doubles(f)
            return self.size(f, self.index), self.size(
                layers.beyond(f, layers.depth(y)), self.index
            )

        def correct(count: int) -> None:
            profile, changes = layers.in_doubles(self.candidate.profile), []
            for t in layers.nodes(count):
                y, f = (vector_at(solver, self.index, each, t) for each in (profile, cells))
                operator = solver.linearization(self.span.mu(t), y, [self.index])
                changes.append(operator.solve(0, -f, [], [])[0])
            change = layers.exact(solver, self.index, layers.fitted(changes), tolerance)
            self.candidate = replace(self.candidate, profile=self.candidate.profile + change)

        def depth() -> int:
            return layers.depth(self.candidate.profile)

        size = layers.converge(residual, correct, depth, self.decay, tolerance)
        return size + float(self.potential.error) * self.size(self.candidate.profile, self.index)

    def size(self, y: Piecewise, index: Index) -> float:
        return float(self.geometry.norm_bound(y, index))


def vector_at(solver: Solver, index: Index, cells: list[Array], t: float) -> Array:
    return solver.from_cells(index, [layers.at(each, t) for each in cells])
