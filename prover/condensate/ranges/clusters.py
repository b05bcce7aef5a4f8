"""The eigenvalues of ΣA, the sets of them that may share a disc, and real bases for those."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..functions.curve import Array

_SPREAD = 0.32  # of a set that may share a disc, as a share of the room around it
_LARGEST_SET = 8
_RAPIDITIES = np.linspace(-6, 6, 121)

Members = frozenset[int]


class Cluster(NamedTuple):
    members: Members
    signs: list[int]
    columns: Array  # real, and orthonormal for Σ
    centres: Array  # at the two ends of the step

    @property
    def is_off_axis(self) -> bool:
        return bool(self.centres[0].imag)

    @property
    def is_mixed(self) -> bool:
        """It lies on the axis, but its eigenvalues need not."""
        return not self.is_off_axis and len(set(self.signs)) > 1


class Spectrum:
    """Of the mean of A at the two ends of a step."""

    def __init__(self, ends: list[Array], sigma: Array, has_zero: bool, symmetric: bool) -> None:
        self.ends, self.sigma, self.symmetric = ends, sigma, symmetric
        values, vectors = np.linalg.eig(sigma[:, None] * (ends[0] + ends[1]) / 2)
        order = np.argsort(abs(values), kind="stable")
        values, self.vectors = values[order].astype(complex), vectors[:, order]
        self.zero = frozenset((0, 1) if has_zero else ())
        krein = sigma @ abs(self.vectors) ** 2
        self.basis = np.where(values.imag < 0, self.vectors.imag, self.vectors.real)
        # Rounding can turn two equal real eigenvalues into a conjugate pair, but not a neutral one.
        self.values = np.where(abs(krein) > 1e-3, values.real, values)
        self.signs = np.where(self.values.imag == 0, np.sign(krein), 0).astype(int)
        self.values[list(self.zero)] = self.signs[list(self.zero)] = 0
        for sign in (1, -1):
            y = self.basis[:, self.signs == sign]
            factor = np.linalg.cholesky(sign * (y.T * sigma) @ y)
            self.basis[:, self.signs == sign] = np.linalg.solve(factor, y.T).T
        self.centres = np.array([(self.basis * (a @ self.basis)).sum(0) * self.signs for a in ends])
        self.cluster = cache(self._cluster)

    def irregular(self) -> Array:
        """Those that Theorem E wants inside the reach."""
        return np.flatnonzero((self.centres * self.signs).min(axis=0) <= 0)

    def mergers(self, count: int) -> list[frozenset[Members]]:
        """Sets of the lowest that stand well apart from the rest, each with its mirror image."""
        found: set[Members] = set()
        values = self.values
        for value in values[:count][values[:count].imag >= 0]:
            nearest = np.argsort(abs(values - value), kind="stable")[: _LARGEST_SET + 1]
            sizes = np.arange(1, len(nearest))
            distances = abs(values[nearest] - (np.cumsum(values[nearest])[:-1] / sizes)[:, None])
            within = np.arange(len(nearest)) < sizes[:, None]
            spread = np.where(within, distances, 0).max(axis=1)
            room = np.where(within, math.inf, distances).min(axis=1)
            for size in sizes[(spread < _SPREAD * room) & (sizes > 1)]:
                heights = values[nearest[:size]].imag
                if heights.min() > 0 or abs(heights.sum()) <= 1e-9 * abs(heights).max():
                    found.add(frozenset(nearest[:size].tolist()))
        found.discard(self.zero)
        twins = {frozenset({each, self._mirror(each, found)}) for each in found}
        return sorted(twins, key=lambda twin: sorted(map(sorted, twin)))

    def partition(self, merged: Iterable[Members], count: int) -> list[Cluster]:
        """The lowest eigenvalues, and all that are merged. A conjugate needs no cluster."""
        alone = [frozenset({i}) for i in range(count) if self.values[i].imag >= 0]
        chosen: list[Members] = []
        taken: set[int] = set()
        for members in sorted([*merged, self.zero, *alone], key=len, reverse=True):
            if members and taken.isdisjoint(members):
                chosen.append(members)
                taken |= members
        return list(map(self.cluster, chosen))

    def _mirror(self, members: Members, among: set[Members]) -> Members:
        def mean(each: Members) -> complex:
            return complex(self.values[list(each)].mean())

        alike = (each for each in among if len(each) == len(members))
        image = -mean(members).conjugate()
        return min(alike, key=lambda each: abs(mean(each) - image)) if self.symmetric else members

    def _cluster(self, members: Members) -> Cluster:
        places = sorted(members)
        signs, columns, values = self.signs[places], self.basis[:, places], self.values[places]
        if values.imag.min() > 0:
            x = _orthonormal(np.linalg.qr(self.vectors[:, places])[0], self.sigma)
            centres = np.array([np.trace(x.T @ a @ x) for a in self.ends]) / len(places)
            signs = np.tile([1, -1], len(places))
            columns = math.sqrt(2) * np.stack([x.real, x.imag], axis=2).reshape(len(x), -1)
        elif abs(signs.sum()) == len(places):
            centres = self.centres[:, places].mean(axis=1)
        else:
            columns = np.linalg.qr(columns)[0]
            squares, rotation = np.linalg.eigh(-(columns.T * self.sigma) @ columns)
            signs, columns = -np.sign(squares), columns @ rotation / np.sqrt(abs(squares))
            centres = np.array([(columns * (a @ columns)).sum(0) @ signs for a in self.ends])
            centres /= len(places)
        centres = centres.astype(complex)
        on_its_mirror = abs(values.real.mean()) <= 1e-6 * abs(values).max()
        if self.symmetric and on_its_mirror:
            centres = 1j * centres.imag
        return Cluster(members, [int(each) for each in signs], columns, centres)


def balancing(cluster: Cluster, blocks: list[Array], leaks: list[Array], weight: Array) -> Array:
    """The change of basis that keeps the form Σ and adds least to θ.

    Near a Jordan block, a hyperbolic rotation trades the block's distance from the model against
    the length of the columns. θ is taken to be max √(‖block‖² + trace leak) + trace weight.
    """
    size = len(cluster.signs)
    total = np.eye(size)
    cosh, sinh = (f(_RAPIDITIES)[:, None, None] for f in (np.cosh, np.sinh))
    for generator in _generators(cluster) * (1 if size == 2 else 3):
        trials = total @ (np.eye(size) + (cosh - 1) * (generator @ generator) + sinh * generator)
        turned = trials.transpose(0, 2, 1)
        squares = [
            ((turned @ block @ trials) ** 2 + trials * (leak @ trials)).sum(axis=(1, 2))
            for block, leak in zip(blocks, leaks, strict=True)
        ]
        costs = np.sqrt(abs(np.maximum(*squares))) + (trials * (weight @ trials)).sum(axis=(1, 2))
        total = trials[np.argmin(costs)]
    return total


def _generators(cluster: Cluster) -> list[Array]:
    size, found = len(cluster.signs), []
    for i, j in combinations(range(size), 2):
        generator = np.zeros((size, size))
        if cluster.is_mixed and cluster.signs[i] != cluster.signs[j]:
            generator[i, j] = 1
        elif cluster.is_off_axis and i % 2 == j % 2 == 0:
            generator[i, j + 1], generator[i + 1, j] = -1, 1
        else:
            continue
        found.append(generator + generator.T)
    return found


def _orthonormal(x: Array, sigma: Array) -> Array:
    """For the bilinear form xᵀΣy, by the inverse square root of its matrix."""
    squares, rotation = np.linalg.eig((x.T * sigma) @ x)
    return x @ (rotation / np.sqrt(squares)) @ np.linalg.inv(rotation)
