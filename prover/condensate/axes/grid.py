"""Functions of two variables in doubles, on the product of two axes."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ..functions.curve import Array
from ..geometry.space import Mesh
from .axis import Axis, Oscillator, axis

Index = tuple[int, ...]  # (ℓ, p), for the profile s^(ℓ/2)·t^(p/2)·y(s, t) with s = ρ² and t = z²
Function = Callable[[Array, Array], Array]  # y, on the product of these s and these t


class Grid(NamedTuple):
    """A function is its matrix of coefficients in the two bases, or of values at the points."""

    across: Axis
    along: Axis

    @staticmethod
    def of(
        oscillators: Sequence[Oscillator], meshes: Sequence[Mesh], terms: Sequence[int]
    ) -> "Grid":
        return Grid(*map(axis, oscillators, meshes, terms))

    def __reduce__(self) -> tuple[Any, ...]:
        """An axis holds caches, so it is made anew."""
        oscillators, terms = [each.oscillator for each in self], [each.terms for each in self]
        return Grid.of, (oscillators, self.meshes, terms)

    @property
    def shape(self) -> tuple[int, int]:
        return self.across.size, self.along.size

    @property
    def meshes(self) -> tuple[Mesh, Mesh]:
        return self.across.mesh, self.along.mesh

    def with_terms(self, terms: Sequence[int]) -> "Grid":
        return Grid.of([each.oscillator for each in self], self.meshes, terms)

    def values(self, c: Array) -> Array:
        return self.across.values @ c @ self.along.values.T

    def coefficients(self, values: Array) -> Array:
        return self.across.interpolation @ values @ self.along.interpolation.T

    def sampled(self, function: Function) -> Array:
        return self.coefficients(function(self.across.s, self.along.s))

    def from_cells(self, cells: Sequence[Array]) -> Array:
        """The values at the points, from Chebyshev coefficients as the format orders them."""
        values = np.zeros(self.shape)
        for (j, i), cell in zip(np.ndindex(self[1].pieces, self[0].pieces), cells, strict=True):
            if cell.size:
                here = np.ix_(self.across.piece_of == i, self.along.piece_of == j)
                along = chebvander(self.along.local[j], len(cell) - 1) @ cell
                values[here] = chebvander(self.across.local[i], cell.shape[1] - 1) @ along.T
        return values

    def padded(self, c: Array) -> Array:
        """From a grid with the same meshes and no more terms."""
        longer = np.zeros((*c.shape[:-2], *self.shape), c.dtype)
        longer[..., : c.shape[-2], : c.shape[-1]] = c
        return longer

    def power(self, index: Index) -> Array:
        """s^ℓ·t^p at the points."""
        return np.outer(self.across.s ** index[0], self.along.s ** index[1])

    def h0(self, c: Array, index: Index) -> Array:
        """H₀y at the points."""
        across, along = self
        return across.h0(index[0]) @ c @ along.values.T + across.values @ c @ along.h0(index[1]).T

    def dual(self, c: Array, index: Index) -> Array:
        """The inner product with this function, as a functional on coefficients."""
        return self.across.gram(index[0]) @ c.conj() @ self.along.gram(index[1])

    def inner(self, one: Array, other: Array, index: Index) -> float:
        return float((self.dual(one, index) * other).sum().real)


class Field(NamedTuple):
    """A profile."""

    grid: Grid
    index: Index  # type: ignore[assignment]
    c: Array

    def __call__(self, s: Array, t: Array) -> Array:
        return self.grid.across.at(s) @ self.c @ self.grid.along.at(t).T

    def norm(self) -> float:
        return self.grid.inner(self.c, self.c, self.index) ** 0.5

    def on(self, grid: Grid) -> "Field":
        if grid.meshes == self.grid.meshes and min(np.subtract(grid.shape, self.c.shape)) >= 0:
            return Field(grid, self.index, grid.padded(self.c))
        return Field(grid, self.index, grid.sampled(self.__call__))
