"""Solve a bordered system of linear equations for profiles, in doubles, piece by piece."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.geometry.geometry import Geometry

from ..geometry.space import Space
from .curve import Array, differentiation, ends_of, multiplication, sampled


class Pieces:
    """Operators on Chebyshev coefficients. Arrays go by piece, then by component and degree."""

    def __init__(self, space: Space, geometry: Geometry, terms: int) -> None:
        self.space, self.terms, self.ends = space, terms, ends_of(geometry)
        self.half_widths = np.diff(self.ends) / 2
        self.derivative = differentiation(terms) / self.half_widths[:, None, None]
        x, self.weights = space.panels(space.position(geometry.axes[0].breakpoints))
        self.s = space.variable(x)
        t = (self.s - self.ends[:-1, None]) / self.half_widths[:, None] - 1
        self.values = chebyshev.chebvander(t, terms - 1)

    def linear(self, angular: int) -> Array:
        """H₀ + U."""
        second, first = self.space.derivative_terms(angular)
        leading = multiplication(sampled(self.ends, second, 2), self.terms)
        potential = sampled(
            self.ends, lambda s: self.space.confinement(s) + self.space.potential(s), self.terms
        )
        slope = (leading @ self.derivative + first * np.eye(self.terms)) @ self.derivative
        return slope + multiplication(potential, self.terms)

    def functional(self, y: Array, angular: int) -> Array:
        """The inner product with y."""
        values = np.einsum("pqk,pk->pq", self.values, y.conj())
        return np.einsum("pq,pqk->pk", values * self.weights * self.s**angular, self.values)

    def solve(
        self,
        operator: Array,
        right: Array,
        columns: Sequence[Array] = (),
        rows: Sequence[Array] = (),
        targets: Sequence[complex] = (),
    ) -> tuple[Array, Array]:
        """y and β with operator·y − Σ β_i·columns[i] = right and rows[i]·y = targets[i].

        The last two equations of each piece give way to its values at the ends, and those are
        then chosen so that the slopes agree.
        """
        count, size = right.shape
        parts, terms = size // self.terms, self.terms
        ends = np.array([(-1.0) ** np.arange(terms), np.ones(terms)])
        operator = operator.copy()
        sources = np.stack([*np.zeros((2 * parts, count, size)), *columns, right], axis=-1)
        for part in range(parts):
            own = slice(part * terms, (part + 1) * terms)
            for side in (0, 1):
                first, row = int(side == 0 and self.space.regular_at_origin), own.stop - 2 + side
                operator[first:, row], sources[first:, row] = 0, 0
                operator[first:, row, own], sources[first:, row, side * parts + part] = (
                    ends[side],
                    1,
                )
        local = np.linalg.solve(operator, sources)

        # The unknowns are the values at all breakpoints, then β, then the factor 1 of `right`.
        values = (count + 1) * parts
        system = np.zeros((values + len(rows), values + len(columns) + 1), local.dtype)
        slopes = np.einsum(
            "ek,pkl,pcln->pecn",
            ends,
            self.derivative,
            local.reshape(count, parts, terms, -1),
            optimize=True,
        )
        borders = np.array([np.einsum("pk,pkn->pn", row, local) for row in rows])
        places = [
            np.r_[j * parts : (j + 2) * parts, values : system.shape[1]] for j in range(count)
        ]
        for j, place in enumerate(places):
            system[j * parts : (j + 1) * parts, place] -= slopes[j, 0]
            system[(j + 1) * parts : (j + 2) * parts, place] += slopes[j, 1]
            if len(rows):
                system[values:, place] += borders[:, j]
        system[values:, -1] -= np.array(targets, local.dtype)
        free = np.r_[parts : values - parts, values : len(system)]
        unknowns = np.zeros(system.shape[1], local.dtype)
        unknowns[free], unknowns[-1] = (
            np.linalg.solve(system[np.ix_(free, free)], -system[free, -1]),
            1,
        )
        return np.einsum("pkn,pn->pk", local, unknowns[np.array(places)]), unknowns[values:-1]
