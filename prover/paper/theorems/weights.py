"""The prover's estimates of the checker's weights, and the choice of the knee K."""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..functions.linear import Array, Medium


class Weights(NamedTuple):
    decay: Fraction
    knee: int

    def at(self, modes: Array | int) -> Any:
        return np.minimum(1, self.knee / modes) ** float(self.decay)

    def norm(self, modes: Array, magnitudes: Array) -> float:
        """Σ |a_p|(1 + |p|/K)^s over the given modes."""
        return float((magnitudes * (1 + abs(modes) / self.knee) ** float(self.decay)).sum())

    def density_norm(self, medium: Medium) -> float:
        length = len(medium.magnitudes)
        return self.norm(2 * np.arange(length) - (length - 1), medium.magnitudes)

    @property
    def total(self) -> float:
        return self.knee * float(self.decay / (self.decay - 1))

    @property
    def total_times_mode(self) -> float:
        return self.knee * (self.knee + 1) / 2 + self.knee**2 / float(self.decay - 2)

    @property
    def alpha(self) -> float:
        return float(2 ** float(self.decay + 1) * (1 + 2 * self.total))


def choose_weights(medium: Medium, decay: Fraction, least_knee: int, inflation: float) -> Weights:
    """A high knee keeps ‖g‖ near Σ|g| and windows small, but makes Γ's error grow like K²."""
    weights = Weights(decay, least_knee)
    while weights.density_norm(medium) > inflation * medium.strength:
        weights = Weights(decay, weights.knee + 1 + weights.knee // 8)
    return weights
