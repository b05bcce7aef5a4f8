"""A real function, known at increasing points."""

from typing import NamedTuple

import numpy as np

from ..case import Guess
from ..functions.curve import Array

# A lobe is the stretch between two changes of sign. These are shares of ∫ψ².
PLAIN_LOBE, LARGE_LOBE, _FAINTEST_LOBE = 1e-3, 1e-2, 1e-24


class Samples(NamedTuple):
    x: Array
    values: Array

    @staticmethod
    def of(guess: Guess) -> "Samples":
        return Samples(np.frombuffer(guess.x, "<f8"), np.frombuffer(guess.values, "<f8"))

    @property
    def widths(self) -> Array:
        """The weights of the trapezoidal rule."""
        return np.convolve(np.diff(self.x), [0.5, 0.5])

    def where(self, kept: Array) -> "Samples":
        return Samples(self.x[kept], self.values[kept])

    def at(self, points: Array) -> Array:
        """Zero beyond the ends. Cubics, with slopes from secants, which noise cannot blow up."""
        x, y = self
        places = np.arange(len(x))
        before, after = np.maximum(places - 1, 0), np.minimum(places + 1, len(x) - 1)
        slopes = (y[after] - y[before]) / (x[after] - x[before])
        i = np.clip(np.searchsorted(x, points) - 1, 0, len(x) - 2)
        step, rise = x[i + 1] - x[i], y[i + 1] - y[i]
        t = np.clip((points - x[i]) / step, 0, 1)
        bend = (1 - t) * (step * slopes[i] - rise) - t * (step * slopes[i + 1] - rise)
        return np.where((x[0] <= points) & (points <= x[-1]), y[i] + t * (rise + (1 - t) * bend), 0)

    def sign_changes(self, least_share: float) -> int:
        """Between the lobes with at least this share."""
        negative, squares = self.values < 0, self.widths * self.values**2
        starts = np.flatnonzero(np.append(True, negative[1:] != negative[:-1]))
        signs = negative[starts][np.add.reduceat(squares, starts) >= least_share * squares.sum()]
        return int(np.count_nonzero(signs[1:] != signs[:-1]))

    def possible_sign_changes(self) -> list[int]:
        """The likeliest count first. Only the equation can tell a faint lobe from noise."""
        fainter = np.geomspace(PLAIN_LOBE, _FAINTEST_LOBE, 43)
        return list(dict.fromkeys(map(self.sign_changes, [*fainter, LARGE_LOBE])))


def distance(first: Array, second: Array, weights: Array) -> float:
    """In L², relative to the first, after the best factor for the second."""
    if not (size := weights @ second**2) > 0:
        return 1.0
    rest = first - second * (weights @ (first * second)) / size
    return float(np.sqrt(weights @ rest**2 / (weights @ first**2)))
