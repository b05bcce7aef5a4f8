"""The operators at a state with one axis, in doubles. A size is a number of modes."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from checker.condensate.format.witnesses import Index
from checker.condensate.theorems.operators import Coupling, Operators

from .. import region
from ..functions.curve import Array, Curve
from ..geometry.space import Mesh, Space
from .bounds import Modes, Truncation


class OneAxisMedium:
    most = region.MODES

    def __init__(
        self, space: Space, mesh: Mesh, profile: Curve, exact: Operators, resolution: int
    ) -> None:
        self.space, self.mesh, self.profile, self.exact = space, mesh, profile, exact
        self.mu, self.resolution, self.angular = (
            float(exact.candidate.mu),
            resolution,
            space.angular,
        )
        self.w_min = {k: float(exact.w_min(k, (exact.candidate.mu,))) for k in (1, 3)}
        self._samples, self._tables = lru_cache(4)(self._sample), lru_cache(6)(self._table)

    def truncation(
        self, coupling: Coupling, indices: Sequence[Index], size: int, level: float = 0
    ) -> Truncation:
        """The component of lowest angular index has `size` modes, and another as high a top."""
        angular = [ell for (ell,) in indices]
        counts = [max(2, size - (ell - min(angular)) // 2) for ell in angular]
        room = _rounded_up(size + max(angular))
        _, weights, u, d = self._samples(room)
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
        w = matrix(diagonal, corner)
        leak = matrix(diagonal**2 + corner**2, 2 * diagonal * corner) - w @ w
        levels = [self.space.levels(ell, n + 1) for ell, n in zip(angular, counts, strict=True)]
        shifted = np.concatenate([each[:-1] for each in levels]) - self.mu - level
        w_min = self.w_min[coupling[0][0] if len(coupling) == 1 else self.exact.softest()]
        floor = min(each[-1] for each in levels) + w_min - level
        signs = np.repeat([1.0, -1.0][: len(counts)], counts)
        return Truncation(w + np.diag(shifted), leak, signs, [[n] for n in counts], floor)

    def state_coefficients(self, modes: Modes) -> Array:
        (count,) = modes[0]
        x, weights, _, _ = self._samples(room := _rounded_up(count + self.angular))
        values = self.profile(self.space.variable(x)) * x**self.angular
        return (weights * values) @ self._tables(self.angular, room)[:, :count]

    def least_size(self, index: Index, height: float) -> int:
        levels = self.space.levels(index[0], self.most) + self.w_min[self.exact.softest()]
        return max(6, int(1.1 * np.searchsorted(levels, height)) + 2)

    def _sample(self, count: int) -> tuple[Array, Array, Array, Array]:
        x, weights = self.space.grid(self.mesh, 0, count)
        s = self.space.variable(x)
        density = self.space.g * (self.profile(s) * x**self.angular) ** 2
        return x, weights, self.space.potential(s), density

    def _table(self, angular: int, count: int) -> Array:
        return self.space.modes(angular, count, self._samples(count)[0])


def _rounded_up(count: int) -> int:
    """So that few grids serve."""
    return 32 * math.ceil(count / 32)
