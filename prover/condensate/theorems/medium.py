"""The operators at a state with one axis, in doubles. A size is a number of modes."""

from collections.abc import Sequence

import numpy as np

from checker.condensate.format.witnesses import Index
from checker.condensate.theorems.operators import Coupling, Operators

from .. import region
from ..functions.curve import Array, Curve
from ..geometry.space import Mesh, Space
from .bounds import Modes, Truncation
from .projection import Projection


class OneAxisMedium:
    most = region.MODES

    def __init__(
        self, space: Space, mesh: Mesh, profile: Curve, exact: Operators, resolution: int
    ) -> None:
        self.space, self.profile, self.exact, self.resolution = space, profile, exact, resolution
        self.projection, self.mu = Projection(space, mesh), float(exact.candidate.mu)
        self.w_min = {k: float(exact.w_min(k, (exact.candidate.mu,))) for k in (1, 3)}

    def truncation(
        self, coupling: Coupling, indices: Sequence[Index], size: int, level: float = 0
    ) -> Truncation:
        w_min = self.w_min[coupling[0][0] if len(coupling) == 1 else self.exact.softest()]
        matrices = self.projection.matrices(self.profile, coupling, indices, size)
        return matrices.truncation(self.mu + level, w_min - level)

    def state_coefficients(self, modes: Modes) -> Array:
        return self.projection.coefficients(self.profile, modes[0][0])

    def least_size(self, index: Index, height: float) -> int:
        levels = self.space.levels(index[0], self.most) + self.w_min[self.exact.softest()]
        return max(6, int(1.1 * np.searchsorted(levels, height)) + 2)
