"""Coefficients in doubles → exact profiles in the domain of H₀, as short as a tolerance allows."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from checker.condensate.format.witnesses import Interpolation
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise

from .. import encoding
from ..functions.curve import Array
from .axis import Axis
from .grid import Field, Grid, Index


class Exact(NamedTuple):
    """A profile whose coefficients in the grid's bases are whole numbers times 2^exponent."""

    grid: Grid
    index: Index  # type: ignore[assignment]
    whole: Array
    exponent: int

    def field(self) -> Field:
        return Field(self.grid, self.index, np.ldexp(self.whole.astype(float), self.exponent))

    def cells(self) -> list[Array]:
        """Whole Chebyshev coefficients in the order of the format, without trailing zeros."""
        across, along = self.grid
        rows = [_series(across, j, self.whole) for j in range(across.pieces)]
        found = [_series(along, j, each.T) for j in range(along.pieces) for each in rows]
        return [each[tuple(slice(n.max(initial=-1) + 1) for n in each.nonzero())] for each in found]

    def piecewise(self) -> Piecewise:
        return Piecewise(
            Series(cell.ravel().tolist(), 1 << -self.exponent, (max(1, len(cell)), 1))
            for cell in self.cells()
        )

    def tree(self) -> encoding.Tree:
        return encoding.profile_of(self.exponent, self.cells())


def doubles(f: Piecewise) -> list[Array]:
    """The Chebyshev coefficients on each cell, by row and degree."""
    return [
        np.reshape([n / each.denominator for n in each.numerators], each.shape[1::-1]) for each in f
    ]


def rounded(change: Field, tolerance: float, depth: float, base: Exact | None = None) -> Exact:
    """base + change, so nearly that H₀ + W takes the difference below the tolerance.

    `depth` is a bound on |W|. What the mesh's far ends cut off is not counted.
    """
    grid, index, c = change
    weights = _weights(grid, index, depth)
    total = c if base is None else c + grid.padded(base.field().c)
    kept = _kept(Field(grid, index, total), weights, 0.9 * tolerance, depth)
    noise = 0.3 * math.sqrt((weights[kept] ** 2).sum() * kept.sum() ** 0.5) + 1e-300
    exponent = min(0, math.floor(math.log2(0.1 * tolerance / noise)))
    if base is not None:
        exponent = min(exponent, base.exponent)
    whole = np.zeros(c.shape, object)
    whole[kept] = list(map(int, np.rint(np.ldexp(c[kept], -exponent)).tolist()))
    if base is not None:
        whole[kept] += grid.padded(base.whole)[kept] << (base.exponent - exponent)
    return Exact(grid, index, whole, exponent)


def denoised(field: Field) -> Field:
    """Without the degrees that are only rounding noise, as the grid's last ones must be."""
    sizes, (across, along) = effects(field), field.grid
    noise = max(sizes[-4 * across.pieces :].max(), sizes[:, -4 * along.pieces :].max())
    return field._replace(c=field.c * _filled(field.grid, sizes > 4 * noise))


def no_potential(grid: Grid) -> list[Interpolation]:
    """The interpolants of U = 0."""
    return [Interpolation(1, 2)] * grid.across.pieces


def effects(field: Field, depth: float = 0) -> Array:
    """About what each coefficient adds to a residual."""
    return abs(field.c) * _weights(field.grid, field.index, depth)


def image_bound(field: Field, depth: float) -> float:
    """Lemma C's bound on ‖H₀y‖, and depth times that on ‖y‖."""
    (across, along), (ell, p), c = field
    first, second = (np.pad(each.basis, ((0, 0), (0, 1), (0, 0))) for each in (across, along))

    def heights(*pairs: tuple[Array, Array]) -> Array:
        series = sum(np.tensordot(a @ c, b, (2, 2)) for a, b in pairs)
        return np.sum(np.abs(series), axis=(1, 3))

    image = heights((across.h0_series(ell), second), (first, along.h0_series(p)))
    norms = np.outer(across.piece_norms(ell), along.piece_norms(p))
    return float(np.linalg.norm((image + depth * heights((first, second))) * norms))


def _weights(grid: Grid, index: Index, depth: float) -> Array:
    def sizes(axis: Axis, series: Array, each: int) -> Array:
        return np.linalg.norm(abs(series).sum(axis=1) * axis.piece_norms(each)[:, None], axis=0)

    (a, image_a), (b, image_b) = (
        (sizes(axis, axis.basis, each), sizes(axis, axis.h0_series(each), each))
        for axis, each in zip(grid, index, strict=True)
    )
    return np.outer(image_a + depth * a, b) + np.outer(a, image_b)


def _kept(field: Field, weights: Array, tolerance: float, depth: float) -> Array:
    """The fewest coefficients that leave out no more than the tolerance."""
    inner = np.ones(field.c.shape, bool)
    inner[0] = inner[:, 0] = False
    sizes, threshold = abs(field.c) * weights * inner, tolerance
    while True:
        kept = _filled(field.grid, sizes > threshold) & inner
        left_out = image_bound(field._replace(c=field.c * (inner & ~kept)), depth)
        if not left_out > tolerance:
            return kept
        threshold *= min(0.7, max(0.1, tolerance / left_out))


def _filled(grid: Grid, needed: Array) -> Array:
    """A cell holds a rectangle of degrees, so whatever else fits into it comes for nothing."""
    # By piece and function: the terms that the function has there.
    lengths = [
        ((each.basis != 0) * np.arange(1, each.terms + 1)[:, None]).max(axis=1) for each in grid
    ]
    fits = np.ones(needed.shape, bool)
    for a, b in product(*lengths):
        here = np.ix_(a > 0, b > 0)
        a, b = a[a > 0, None], b[b > 0]
        fits[here] &= (a <= (a * needed[here]).max()) & (b <= (b * needed[here]).max())
    return fits


def _series(axis: Axis, piece: int, whole: Array) -> Array:
    """basis[piece] @ whole, exactly. The basis is sparse."""
    found = np.zeros((axis.terms, whole.shape[1]), object)
    for degree, function in zip(*axis.basis[piece].nonzero(), strict=True):
        found[degree] += int(axis.basis[piece, degree, function]) * whole[function]
    return found
