"""A real function, known at increasing points."""

from typing import NamedTuple

import numpy as np

from ..case import Guess
from ..functions.curve import Array

# A lobe is the stretch between two changes of sign. These are shares of ∫ψ².
PLAIN_LOBE, LARGE_LOBE, _FAINTEST_LOBE = 1e-3, 1e-2, 1e-24
_SHARP = 0.4  # of the sample at a dip to its larger neighbour; at a node it is a third at most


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
        """Zero beyond the ends. Akima's cubics are local, so noise cannot blow them up."""
        from scipy.interpolate import Akima1DInterpolator  # slow to import, and often not needed

        return np.nan_to_num(Akima1DInterpolator(self.x, self.values)(points))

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

    def mirrored(self, parity: int) -> "Samples":
        """With the image of each point that lies beyond the other side's reach."""
        x, values = self.where(self.x > abs(min(self.x[0], 0)) + 1e-9 * self.x[-1])
        return Samples(np.append(-x[::-1], self.x), np.append(parity * values[::-1], self.values))

    def dips(self, power: int = 1) -> list[tuple[float, int]]:
        """Where |ψ|^power may hide a node, the likeliest first: the bluntness, and the place."""
        size = abs(self.values) / abs(self.values).max()
        noise = min(0.15, max(0.01**power, 8 * _noise(size)))
        dips, top, low = [], 0, 0
        for i, here in enumerate(size):
            if is_dip := (height := min(here, size[top])) > 1.5 * size[low] + noise:
                before, after = size[low - 1], size[low + 1]
                blunt = max(_SHARP, size[low] / max(before, after))
                dips.append((blunt, -size[top] - height, low + int(after < before)))
            if is_dip or here > size[top]:
                top = low = i
            elif here < size[low]:
                low = i
        return [(blunt, place) for blunt, _, place in sorted(dips)]

    def signed(self, nodes: int, power: int = 1) -> "Samples":
        """With a change of sign at so many of its dips. Mere noise, whose size is biased, is 0."""
        flips = np.isin(np.arange(len(self.x)), [place for _, place in self.dips(power)[:nodes]])
        size = abs(self.values) * (abs(self.values) > min(0.05, 4 * _noise(self.values)))
        return Samples(self.x, size * (-1.0) ** np.cumsum(flips))

    def signings(self, power: int) -> list["Samples"]:
        """As it is, and with a node at each of its dips, at the sharp ones, or at none."""
        bluntness = [blunt for blunt, _ in self.dips(power)]
        counts = {0, bluntness.count(_SHARP), len(bluntness)} - {self.sign_changes(PLAIN_LOBE)}
        return [self, *(self.signed(count, power) for count in counts)]


def _noise(values: Array) -> float:
    """The standard deviation of white noise on a smooth function."""
    return float(np.quantile(abs(np.diff(values, min(4, len(values) - 1))), 0.25)) / 2.7


def distance(first: Array, second: Array, weights: Array, smooth: bool = False) -> float:
    """In L², relative to the first, after the best factor for the second."""
    if not (size := weights @ second**2) > 0:
        return 1.0
    rest = first - second * (weights @ (first * second)) / size
    square = weights @ rest**2
    if smooth:  # noise drops out of the product of neighbours, but for its standard deviation
        deviation = _noise(rest) ** 2 * np.linalg.norm(weights)
        square = max(weights[1:] @ (rest[1:] * rest[:-1]) - 2.5 * deviation, 4 * square / len(rest))
    return float(np.sqrt(square / (weights @ first**2)))
