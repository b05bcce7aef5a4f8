"""Piecewise Chebyshev series in doubles."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Geometry

Array = NDArray[Any]


@dataclass(frozen=True)
class Curve:
    """A function of the mesh's variable s. It is zero beyond the mesh."""

    ends: Array
    coefficients: Array  # by piece, then by degree

    def __call__(self, s: Array) -> Array:
        piece = np.clip(np.searchsorted(self.ends, s) - 1, 0, len(self.coefficients) - 1)
        low, high = self.ends[piece], self.ends[piece + 1]
        t = np.clip((2 * s - low - high) / (high - low), -1, 1)
        values = chebyshev.chebval(t, np.moveaxis(self.coefficients[piece], -1, 0), tensor=False)
        return np.where(s <= self.ends[-1], values, 0)


def ends_of(geometry: Geometry) -> Array:
    return np.array([float(each) for each in geometry.axes[0].ends])


def doubles(f: Piecewise, terms: int) -> Array:
    """The first coefficients on each piece."""
    table = np.zeros((len(f.pieces), terms))
    for row, piece in zip(table, f, strict=True):
        kept = piece.numerators[:terms]
        row[: len(kept)] = [each / piece.denominator for each in kept]
    return table


def curve_of(geometry: Geometry, f: Piecewise) -> Curve:
    return Curve(ends_of(geometry), doubles(f, max(1, *(len(piece.numerators) for piece in f))))


def sampled(ends: Array, function: Callable[[Array], Array], terms: int) -> Array:
    """The coefficients of the function's interpolant on each piece."""
    angles = np.pi * (np.arange(terms) + 0.5) / terms
    s = (ends[1:] + ends[:-1])[:, None] / 2 + np.diff(ends)[:, None] / 2 * np.cos(angles)
    transform = np.cos(np.outer(angles, np.arange(terms))) * 2 / terms
    transform[:, 0] /= 2
    return function(s.ravel()).reshape(s.shape) @ transform


def multiplication(coefficients: Array, terms: int) -> Array:
    """On each piece, the matrix that multiplies a series of this many terms by the function."""
    padded = np.zeros((len(coefficients), 2 * terms), coefficients.dtype)
    kept = min(coefficients.shape[1], 2 * terms)
    padded[:, :kept] = coefficients[:, :kept]
    k = np.arange(terms)
    matrix = (padded[:, abs(k[:, None] - k)] + padded[:, k[:, None] + k]) / 2
    matrix[:, 0] /= 2
    matrix[:, k, k] += padded[:, :1] / 2
    return matrix


def differentiation(terms: int) -> Array:
    return np.vstack([chebyshev.chebder(np.eye(terms)), np.zeros(terms)])
