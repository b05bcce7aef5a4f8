"""How many modes a box needs, and where its walls would serve better. All are estimates."""

import math
from collections.abc import Callable

import numpy as np

from checker.condensate.format.problems import PotentialProblem

from ..case import DEFAULT_EIGENVALUES
from ..functions.curve import Array

_DECAY = 9 * math.log(10)  # of a function at a wall; energies and frequencies feel its square
_LEAST_DECAY = 2 * math.log(10)
_COMFORTABLE_MODES = 250
_SAMPLES = 2001

Potential = Callable[[Array], Array]


def least_modes(potential: Potential, low: float, high: float) -> float:
    return _least_modes(x := np.linspace(low, high, _SAMPLES), potential(x))


def narrower(problem: PotentialProblem, potential: Potential) -> tuple[float, float] | None:
    """Walls where the state and its lowest modes have decayed, if that saves enough modes."""
    low, high = walls = tuple(map(float, problem.box))
    for _ in range(4):  # each round looks closer, in case the state is a speck in its box
        x = np.linspace(low, high, _SAMPLES)
        v = np.fmin(potential(x), 1e100)
        decay = _decay(x, v, _energy(problem, x, v))
        kept = np.flatnonzero(decay <= _DECAY)
        if len(kept) > _SAMPLES / 20:
            break
        low, high = x[max(0, kept[0] - 3)], x[min(_SAMPLES - 1, kept[-1] + 3)]
    for most in np.linspace(_DECAY, _LEAST_DECAY, 8):
        kept = np.flatnonzero(decay <= most)
        low, high = float(x[kept[0]]), float(x[kept[-1]])
        is_narrower = 0 < high - low < 0.9 * (walls[1] - walls[0])
        if is_narrower and _least_modes(x[kept], v[kept]) < _COMFORTABLE_MODES:
            places = 1 - math.floor(math.log10((high - low) / 2))
            return max(round(low, places) + 0, walls[0]), min(round(high, places) + 0, walls[1])
    return None


def _least_modes(x: Array, v: Array) -> float:
    """The last mode leaks half of V's variance, which ρτ must outweigh."""
    mean = float(v.mean() - v.min())
    level = (math.sqrt(mean**2 + 2 * float(v.var())) - mean) / 2
    return float(x[-1] - x[0]) * math.sqrt(2 * level) / math.pi


def _decay(x: Array, v: Array, energy: float) -> Array:
    """By the WKB estimate, outward from the first and the last turning point."""
    first, last = np.flatnonzero(v <= energy)[[0, -1]]
    rates = np.sqrt(2 * np.maximum(v - energy, 0)) * (x[1] - x[0])
    left, right = np.cumsum(rates[:first][::-1])[::-1], np.cumsum(rates[last:])
    return np.concatenate([left, np.zeros(last - first), right])


def _energy(problem: PotentialProblem, x: Array, v: Array) -> float:
    """μ by Thomas and Fermi, plus the height of the last listed level by Bohr and Sommerfeld."""
    step, bottom = float(x[1] - x[0]), float(v.min())
    heights = np.geomspace(1e-3 / (x[-1] - x[0]) ** 2, float(np.ptp(v)) + 1e9 / step**2, 400)
    depths = np.maximum(bottom + heights[:, None] - v, 0)
    phase = math.pi * (problem.nodes + DEFAULT_EIGENVALUES + 1)
    level = np.interp(phase, np.sqrt(2 * depths).sum(axis=1) * step, heights)
    if problem.mass is None:
        return max(bottom, float(problem.mu or 0)) + float(level)
    filled = np.interp(float(problem.g * problem.mass), depths.sum(axis=1) * step, heights)
    return bottom + float(filled + level)
