"""Multiplication between the modes of one axis, by quadrature. A size is a number of modes."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from checker.condensate.format.witnesses import Index
from checker.condensate.theorems.operators import Coupling

from ..functions.curve import Array, Curve
from ..geometry.space import Mesh, Space
from .bounds import Matrices


class Projection:
    def __init__(self, space: Space, mesh: Mesh) -> None:
        self.space, self.mesh = space, mesh
        self._grids, self._tables = lru_cache(4)(self._grid), lru_cache(6)(self._table)

    def matrices(
        self, profile: Curve, coupling: Coupling, indices: Sequence[Index], size: int
    ) -> Matrices:
        """The component of lowest angular index has `size` modes, and another as high a top."""
        angular = [ell for (ell,) in indices]
        counts = [max(2, size - (ell - min(angular)) // 2) for ell in angular]
        room = _rounded_up(size + max(angular))
        x, weights, u = self._grids(room)
        d = self.space.g * self._values(profile, x) ** 2
        modes = [self._tables(ell, room)[:, :n] for ell, n in zip(angular, counts, strict=True)]

        def matrix(diagonal: Array, corner: Array) -> Array:
            def block(i: int, j: int, values: Array) -> Array:
                return (modes[i].T * (weights * values)) @ modes[j]

            first = block(0, 0, diagonal)
            if len(modes) == 1:
                return first
            last = first if angular[0] == angular[1] else block(1, 1, diagonal)
            return np.block([[first, side := block(0, 1, corner)], [side.T, last]])

        diagonal, corner = u + coupling[0][0] * d, sum(coupling[0][1:]) * d
        levels = [self.space.levels(ell, n + 1) for ell, n in zip(angular, counts, strict=True)]
        return Matrices(
            [[n] for n in counts],
            np.concatenate([each[:-1] for each in levels]),
            min(each[-1] for each in levels),
            matrix(diagonal, corner),
            matrix(diagonal**2 + corner**2, 2 * diagonal * corner),
        )

    def coefficients(self, profile: Curve, count: int) -> Array:
        """Of a profile with the state's angular index, on the first modes."""
        x, weights, _ = self._grids(room := _rounded_up(count + self.space.angular))
        modes = self._tables(self.space.angular, room)[:, :count]
        return (weights * self._values(profile, x)) @ modes

    def _values(self, profile: Curve, x: Array) -> Array:
        return profile(self.space.variable(x)) * x**self.space.angular

    def _grid(self, count: int) -> tuple[Array, Array, Array]:
        x, weights = self.space.grid(self.mesh, 0, count)
        return x, weights, self.space.potential(self.space.variable(x))

    def _table(self, angular: int, count: int) -> Array:
        return self.space.modes(angular, count, self._grids(count)[0])


def _rounded_up(count: int) -> int:
    """So that few grids serve."""
    return 32 * math.ceil(count / 32)
