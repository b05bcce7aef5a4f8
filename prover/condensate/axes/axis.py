"""One axis in doubles: its oscillator, and the C¹ piecewise polynomials in s = x² on its mesh."""

import math
from fractions import Fraction
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.format.problems import TrapProblem
from checker.condensate.geometry.oscillator import UNIT

from ..functions.curve import Array, differentiation
from ..geometry.space import Mesh
from ..geometry.trap import Trap

# Sixteen times Hermite's cubics, for a value and for a slope, at t = −1 and at t = 1.
_VALUES = (8, -9, 0, 1), (8, 9, 0, -1)
_SLOPES = (2, -1, -2, 1), (-2, -1, 2, 1)
_gauss = cache(np.polynomial.legendre.leggauss)


class Oscillator(NamedTuple):
    """−½Δ + ½·frequency²·x², in one or two dimensions."""

    dim: int
    frequency: float

    def levels(self, index: int, count: int) -> Array:
        return self.frequency * (2 * np.arange(count) + index + self.dim / 2)

    def level(self, index: int) -> float:
        return self.frequency * (index + self.dim / 2)

    def reduced_modes(self, index: int, count: int, s: Array) -> Array:
        """The orthonormal modes without their factor s^(index/2), one in each column."""
        modes = _round_trap(self.dim).reduced_modes(index, count, self.frequency * s)
        return modes * self.frequency ** (index / 2 + self.dim / 4)

    def rule(self, ends: Array, count: int) -> tuple[Array, Array]:
        """Gauss's rule in x on each piece, as s and the weights of volume."""
        points, weights = _gauss(count)
        half_widths = np.diff(ends)[:, None] / 2
        x = ends[:-1, None] + half_widths * (1 + points)
        return (x * x).ravel(), (half_widths * weights * _round_trap(self.dim).measure(x)).ravel()

    def extent(self, energy: float, core: float, decades: float) -> float:
        """Where, by WKB, a function of this energy that is large up to `core` has decayed."""
        step = 1 / (64 * math.sqrt(self.frequency + max(0, -energy)))
        start = max(core, math.sqrt(2 * max(0, energy)) / self.frequency)
        x = start + step * np.arange(1, 4000)
        decay = step * np.cumsum(np.sqrt((self.frequency * x) ** 2 - 2 * energy))
        return float(np.interp(decades * math.log(10), decay, x))


class Eigenbasis(NamedTuple):
    """Of H₀ on the values at an axis's points, lowest first."""

    levels: Array
    vectors: Array
    inverse: Array


class Axis:
    """A basis of whole Chebyshev coefficients, and as many points as it has functions.

    The basis has the slope at the far end, then two functions for each other breakpoint, then
    those that live on one piece, by rising degree. So a basis with more terms only adds to it.
    All but the first function lie in the domain of H₀.
    """

    def __init__(self, oscillator: Oscillator, mesh: Mesh, terms: int) -> None:
        self.oscillator, self.mesh, self.terms = oscillator, mesh, terms
        self.pieces, self.positions = len(mesh) - 1, np.array(mesh) / UNIT
        self.ends = self.positions**2
        self.basis = _basis(mesh, terms)  # by piece, degree and function
        self.size = self.basis.shape[2]
        self.volumes = oscillator.rule(self.positions, 1)[1]
        # The equation at one more point stands in for a condition at the origin.
        self.local = [_gauss(terms - 2 + (j == 0))[0] for j in range(self.pieces)]
        self.piece_of = np.repeat(np.arange(self.pieces), [len(t) for t in self.local])
        self.s = self.ends[self.piece_of] + np.diff(self.ends)[self.piece_of] / 2 * (
            1 + np.concatenate(self.local)
        )
        self.values = self._at_points(self.basis)
        self.interpolation = np.linalg.inv(self.values)
        self.nodes, self.weights = oscillator.rule(self.positions, 2 * terms + 8)
        self.at_nodes = self.at(self.nodes)
        self.h0_series, self.h0 = cache(self._h0_series), cache(self._h0)
        self.gram, self.eigenbasis = cache(self._gram), cache(self._eigenbasis)

    def at(self, s: Array) -> Array:
        """The basis at these points, with a row for each. It is zero beyond the mesh."""
        table = np.zeros((len(s), self.size))
        piece = np.maximum(np.searchsorted(self.ends, s) - 1, 0)
        for j, (low, high) in enumerate(pairwise(self.ends)):
            t = (2 * s[piece == j] - low - high) / (high - low)
            table[piece == j] = chebyshev.chebvander(t, self.terms - 1) @ self.basis[j]
        return table

    def piece_norms(self, index: int) -> Array:
        """Lemma C: the norm of a profile on each piece, if its y is at most 1."""
        return np.sqrt(self.volumes * self.ends[1:] ** index)

    def _at_points(self, series: Array) -> Array:
        pairs = zip(self.local, series, strict=True)
        return np.vstack([chebyshev.chebvander(t, len(each) - 1) @ each for t, each in pairs])

    def _h0_series(self, index: int) -> Array:
        """−2s·y'' − (2·index + dim)·y' + frequency²·s·y/2, for each function of the basis."""
        dim, frequency = self.oscillator
        half_widths = np.diff(self.ends)[:, None, None] / 2
        middles = self.ends[:-1, None, None] + half_widths
        y = np.pad(self.basis.astype(float), ((0, 0), (0, 1), (0, 0)))
        derivative = differentiation(self.terms + 1)
        times_t = (np.eye(self.terms + 1, k=1) + np.eye(self.terms + 1, k=-1)) / 2
        times_t[1, 0] = 1
        slope = derivative @ y
        bracket = frequency**2 / 2 * y - 2 * (derivative @ slope) / half_widths**2
        first = (2 * index + dim) * slope / half_widths
        return middles * bracket + half_widths * (times_t @ bracket) - first

    def _h0(self, index: int) -> Array:
        return self._at_points(self.h0_series(index))

    def _gram(self, index: int) -> Array:
        return self.at_nodes.T @ (self.at_nodes * (self.weights * self.nodes**index)[:, None])

    def _eigenbasis(self, index: int) -> Eigenbasis:
        """It only preconditions, so a pair of spurious complex levels may count as real."""
        spacing = np.gradient(self.s)
        scale = np.sqrt(spacing * self.s ** (index + self.oscillator.dim / 2 - 1))
        levels, vectors = np.linalg.eig(
            scale[:, None] * (self.h0(index) @ self.interpolation) / scale
        )
        order = np.argsort(abs(levels))
        vectors = np.where(levels.imag < 0, vectors.imag, vectors.real)[:, order]
        return Eigenbasis(
            abs(levels[order]), vectors / scale[:, None], np.linalg.inv(vectors) * scale
        )


axis = lru_cache(16)(Axis)


@cache
def _round_trap(dim: int) -> Trap:
    return Trap(TrapProblem(Fraction(1), None, Fraction(1), 0, dim, 0, ()))


def _basis(mesh: Mesh, terms: int) -> Array:
    widths = [high * high - low * low for low, high in pairwise(mesh)]
    pieces = len(widths)
    basis = np.zeros((pieces, terms, 1 + pieces * (terms - 2)), np.int64)
    basis[-1, :4, 0] = _SLOPES[1]
    for k in range(terms - 2):
        # Nothing is asked at the origin. These vanish with their slopes at the piece's other end.
        place = 1 + (k if k < 2 else pieces * k)
        basis[0, k : k + 3, place] = 2 * k + 3, -4 * (k + 1), 2 * k + 1
    for j, (left, right) in enumerate(pairwise(widths)):
        # Slopes in t of neighbouring pieces are in the ratio of their widths.
        for side, factor in enumerate(Fraction(left, right).as_integer_ratio()):
            basis[j + side, :4, 2 * j + 3] = factor * np.array(_SLOPES[1 - side])
            basis[j + side, :4, 2 * j + 4] = _VALUES[1 - side]
    for k in range(terms - 4):
        for j in range(1, pieces):
            # Shen's polynomial, which vanishes with its slope at both ends.
            basis[j, k : k + 5 : 2, 1 + pieces * (k + 2) + j] = k + 3, -2 * (k + 2), k + 1
    return basis
