"""The operators along a segment in doubles, with the bounds that the checker will find for them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.format.problems import Interval
from checker.condensate.format.witnesses import Index
from checker.condensate.theorems.operators import Coupling

from ..functions.curve import Array
from ..theorems.bounds import Truncation
from . import layers
from .state import State

_ROUGH = 1e-7


class Operator(NamedTuple):
    coupling: Coupling
    indices: tuple[Index, ...]


class Medium:
    def __init__(self, state: State) -> None:
        self.state, self.solver, self.span = state, state.solver, state.span
        self.geometry, self.softest = state.geometry, 1 if state.g > 0 else 3
        self.density = layers.in_doubles(state.rough_density(_ROUGH))  # gψ̄²
        self.potential = [each[0] for each in layers.in_doubles(state.potential.polynomial)]
        bends = (chebyshev.chebder(each, 2) for each in self.density if each.size)
        self.curvature = _upper(list(bends)) * (2 / float(self.span.length)) ** 2
        self.peak = math.sqrt(_upper(self.density) / abs(state.g))
        farthest = max(abs(mu + 1) for mu in map(float, self.span))
        self.spread = _upper(self.potential) + 3 * _upper(self.density) + farthest  # S
        self.drift = 6.1 * abs(float(state.g)) * self.peak  # ν/r
        self._lowest = lru_cache(16)(self._lowest_of)

    def truncation(self, operator: Operator, mu: float, size: int) -> Truncation:
        t, (coupling, indices) = self.span.t(mu), operator
        lowest = self._lowest(t, coupling[0][0] if len(coupling) == 1 else self.softest)
        matrices = self.solver.matrices(self.state.at(t), coupling, indices, size)
        return matrices.truncation(mu, lowest - mu)

    def chord_error(self, mu: Interval) -> float:
        """The part of ε that comes from taking gψ̄² for affine in μ on a step."""
        return 3 * float(mu[1] - mu[0]) ** 2 / 8 * self.curvature

    def coarse_degree(self, tolerance: float) -> int:
        """The least at which the coarsening adds less than the tolerance to ε."""
        candidate = self.state.candidate
        density = layers.in_doubles(candidate.density.times(candidate.g))

        def dropped(degree: int) -> float:
            cut = slice(degree + 1)
            losses = (
                max(
                    abs(each[..., degree + 1 :]).sum() + abs(each[..., degree + 1 :, cut]).sum()
                    for each in cells
                )
                for cells in (self.potential, density)
            )
            return float(next(losses) + 3 * next(losses))

        return next(degree for degree in range(1000) if dropped(degree) < tolerance)

    def _lowest_of(self, t: float, multiple: int) -> float:
        """Of U + multiple·gψ̄², by Lemma C."""
        sums = []
        for u, d in zip(self.potential, self.density, strict=True):
            total = np.zeros(np.max([u.shape, d.shape[1:], (1, 1)], axis=0))
            total[: u.shape[0], : u.shape[1]] = u
            total[: d.shape[1], : d.shape[2]] += multiple * layers.at(d, t)
            sums.append(total)
        lowest = _lower(sums)
        if self.state.g > 0:
            lowest = max(lowest, _lower(self.potential))
        return lowest if self.geometry.potential_beyond() is None else min(lowest, 0)


def _upper(cells: Sequence[Array]) -> float:
    return float(max(abs(each).sum() for each in cells))


def _lower(cells: Sequence[Array]) -> float:
    return min(layers.lower(each.ravel()) if each.size else 0 for each in cells)
