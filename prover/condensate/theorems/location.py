"""Witnesses for Theorem A: the modes, the reach, the discs and the matrix X."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from checker.condensate.theorems.operators import Coupling, Operators

from ...errors import SearchError
from ..functions.curve import Array, Curve
from ..geometry.space import Mesh, Space
from . import discs
from .discs import Disc

MOST_MODES = 520
_THETA = 0.8  # the rest is for ε and for rounding
_GROWTH = 1.18


class TooManyModesError(SearchError):
    """More effort would not help."""


class Truncation(NamedTuple):
    a: Array
    leak: Array  # C
    signs: Array
    counts: list[int]
    tail_floor: float


class Location(NamedTuple):
    counts: list[int]
    reach: float
    discs: list[Disc]
    theta: float
    size: float  # ‖X‖²
    scale: float  # of the entries of A
    resolvent: float  # M, with room for θ to grow


class Medium:
    """The operators at a state in doubles."""

    def __init__(self, space: Space, mesh: Mesh, profile: Curve, exact: Operators) -> None:
        self.space, self.mesh, self.profile, self.exact = space, mesh, profile, exact
        self.mu, self.facts = float(exact.candidate.mu), space.facts
        self.w_min = {
            multiple: float(exact.w_min(multiple, (exact.candidate.mu,))) for multiple in (1, 3)
        }
        self._samples = lru_cache(4)(self._sample)

    def truncation(
        self, coupling: Coupling, angular: Sequence[int], count: int, level: float = 0
    ) -> Truncation:
        """The component of lowest angular index has `count` modes, and another as high a top."""
        counts = [max(2, count - (ell - min(angular)) // 2) for ell in angular]
        x, weights, u, d = self._samples(32 * math.ceil((count + max(angular)) / 32))
        tables = {
            each: self.space.modes(*each, x) for each in set(zip(angular, counts, strict=True))
        }
        modes = [tables[each] for each in zip(angular, counts, strict=True)]
        entries = np.multiply.outer(np.array(coupling), d) + np.multiply.outer(
            np.eye(len(modes)), u
        )

        def matrix(table: Array) -> Array:
            pairs = list(enumerate(modes))
            return np.block(
                [[(p.T * (weights * table[i, j])) @ q for j, q in pairs] for i, p in pairs]
            )

        w, squared = matrix(entries), matrix(np.einsum("ikx,kjx->ijx", entries, entries))
        levels = [self.space.levels(ell, n + 1) for ell, n in zip(angular, counts, strict=True)]
        diagonal = np.concatenate([each[:-1] for each in levels]) - self.mu - level
        w_min = self.w_min[coupling[0][0] if len(coupling) == 1 else self.exact.softest()]
        floor = min(each[-1] for each in levels) + w_min - level
        signs = np.repeat([1.0, -1.0][: len(counts)], counts)
        return Truncation(w + np.diag(diagonal), squared - w @ w, signs, counts, floor)

    def state_coefficients(self, count: int) -> Array:
        x, weights, _, _ = self._samples(32 * math.ceil((count + self.facts.index[0]) / 32))
        values = self.profile(self.space.variable(x)) * x ** self.facts.index[0]
        return (weights * values) @ self.space.modes(self.facts.index[0], count, x)

    def least_count(self, angular: int, height: float) -> int:
        """The modes that put the floor of the rest above this height, with room."""
        levels = self.space.levels(angular, MOST_MODES) + self.w_min[self.exact.softest()]
        return max(6, int(1.1 * np.searchsorted(levels, height)) + 2)

    def _sample(self, count: int) -> tuple[Array, Array, Array, Array]:
        x, weights = self.space.grid(self.mesh, 0, count)
        s = self.space.variable(x)
        density = self.space.g * (self.profile(s) * x ** self.facts.index[0]) ** 2
        return x, weights, self.space.potential(s), density


def locate(
    truncate: Callable[[int], Truncation],
    arrange: Callable[[Truncation], tuple[float, list[Disc]]],
    count: int,
    effort: int,
) -> Location:
    """With as few modes as give θ its margin, from `count` on."""
    wanted, stalls = _THETA * 0.7**effort, 0
    while True:
        truncation = truncate(min(count, MOST_MODES))
        reach, found = arrange(truncation)
        location, mismatch = _assessed(truncation, reach, found)
        if location.theta < wanted or (count >= MOST_MODES and location.theta < 0.9):
            return location
        stalls += location.theta - mismatch < wanted / 8
        if stalls > 3 or (count >= MOST_MODES and location.theta < 2 * mismatch):
            raise SearchError(discs.closest_pair(found))
        if count >= MOST_MODES:
            raise TooManyModesError(f"the proof needs more than {MOST_MODES} modes")
        count = math.ceil(count * (_GROWTH if location.theta < 3 * wanted else _GROWTH**2))


def _assessed(truncation: Truncation, reach: float, found: list[Disc]) -> tuple[Location, float]:
    a, leak, sigma, counts, floor = truncation
    x = np.hstack([disc.columns / math.sqrt(disc.radius) for disc in found])
    centres, signs = discs.model(found)
    mismatch = np.linalg.norm(x.T @ a @ x - centres) + reach * np.linalg.norm(
        (x.T * sigma) @ x - signs
    )
    tau, leaked, size = floor - reach, abs((x * (leak @ x)).sum()), float((x * x).sum())
    theta = mismatch + leaked / tau if tau > 0 else math.inf
    resolvent = 1 / tau + (size + leaked / tau**2) / max(0.02, (1 - theta) / 2)
    scale = float(abs(a).sum(axis=1).max()) + reach
    return Location(counts, reach, found, float(theta), size, scale, resolvent), float(mismatch)
