"""Solve bordered linear equations on a grid, by GMRES with the low modes of H₀ solved densely."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse.linalg import LinearOperator, gmres

from ..functions.curve import Array
from .grid import Grid, Index

_DENSE_MODES = 160  # of each component
_MOST_ITERATIONS = 150


class Solver:
    """Of (H₀ + w)y − Σ β_i·columns[i] = right, with ⟨rows[i], y⟩ = targets[i].

    Arrays go by component first. `w` is a matrix of components, at the points. The columns and
    the rows are coefficients.
    """

    def __init__(
        self,
        grid: Grid,
        indices: Sequence[Index],
        w: Array,
        columns: Sequence[Array] = (),
        rows: Sequence[Array] = (),
    ) -> None:
        across, along = self.grid = grid
        self.w, self.shape = w, (len(indices), *grid.shape)
        self.h0 = (
            np.array([across.h0(ell) @ across.interpolation for ell, _ in indices]),
            np.array([(along.h0(p) @ along.interpolation).T for _, p in indices]),
        )
        bases = [(across.eigenbasis(ell), along.eigenbasis(p)) for ell, p in indices]
        self.to_modes = [np.array([pair[k].inverse for pair in bases]) for k in (0, 1)]
        self.to_values = [np.array([pair[k].vectors for pair in bases]) for k in (0, 1)]
        # GMRES weighs a residual as Lemma C does, but for a factor near √(points of a cell).
        self.scale = np.array([self._scale(index) for index in indices])
        self.columns = np.reshape([grid.values(each) for each in columns], (-1, *self.shape))
        self.rows = np.reshape(
            [list(map(self._functional, each, indices)) for each in rows], (-1, *self.shape)
        )
        lengths = np.sqrt((abs(self.rows / self.scale) ** 2).sum(axis=(1, 2, 3)))
        self.row_factors = 1 / lengths
        self.rows = self.rows * self.row_factors[:, None, None, None]
        levels = np.array([np.add.outer(one.levels, other.levels) for one, other in bases])
        self.low = levels <= np.partition(levels.ravel(), count := self._dense(levels))[count]
        self.diagonal = np.maximum(levels + self._diagonal_of_w(), levels / 4)
        self.dense = lu_factor(self._dense_block(levels), check_finite=False)

    def solve(
        self, right: Array, targets: Sequence[complex] = (), accuracy: float = 1e-6
    ) -> tuple[Array, Array]:
        """The coefficients of y, and β."""
        b = np.append(right * self.scale, np.multiply(targets, self.row_factors))
        b = b.astype(np.result_type(b, self.dense[0]))
        operator = LinearOperator((len(b), len(b)), self._preconditioned, dtype=b.dtype)
        found, _ = gmres(operator, b, rtol=accuracy, restart=_MOST_ITERATIONS, maxiter=1)
        values, beta = self._approximate(found)
        return self.grid.coefficients(values), beta

    def _preconditioned(self, b: Array) -> Array:
        y, beta = self._approximate(b)
        image = self.h0[0] @ y + y @ self.h0[1] + (self.w * y).sum(axis=1)
        image -= np.tensordot(beta, self.columns, 1)
        return np.append(image * self.scale, np.tensordot(self.rows, y, 3))

    def _approximate(self, b: Array) -> tuple[Array, Array]:
        modes = _apply(self.to_modes, b[: self.scale.size].reshape(self.shape) / self.scale)
        right = np.append(modes[self.low], b[self.scale.size :])
        low, beta = np.split(
            lu_solve(self.dense, right, check_finite=False), [len(right) - len(self.rows)]
        )
        modes /= self.diagonal
        modes[self.low] = low
        return _apply(self.to_values, modes), beta

    def _dense(self, levels: Array) -> int:
        return min(_DENSE_MODES * len(levels), levels.size - 1)

    def _diagonal_of_w(self) -> Array:
        pairs = zip(self.to_modes, self.to_values, strict=True)
        shares = [inverse * vectors.swapaxes(1, 2) for inverse, vectors in pairs]
        return _apply(shares, np.einsum("iixz->ixz", self.w).real)

    def _dense_block(self, levels: Array) -> Array:
        kept = [np.nonzero(each) for each in self.low]

        def block(i: int, j: int) -> Array:
            left = [
                table[i, : n.max() + 1] for table, n in zip(self.to_modes, kept[i], strict=True)
            ]
            right = [
                table[j, :, : n.max() + 1] for table, n in zip(self.to_values, kept[j], strict=True)
            ]
            return contraction(left, self.w[i, j], right, kept[i], kept[j])

        parts = range(len(kept))
        matrix = np.block([[block(i, j) for j in parts] for i in parts]) + np.diag(levels[self.low])
        columns = _apply(self.to_modes, self.columns)[:, self.low]
        rows = _apply([each.swapaxes(1, 2) for each in self.to_values], self.rows)[:, self.low]
        return np.block([[matrix, -columns.T], [rows, np.zeros((len(rows), len(rows)))]])

    def _functional(self, c: Array, index: Index) -> Array:
        across, along = self.grid
        return across.interpolation.T @ self.grid.dual(c, index) @ along.interpolation

    def _scale(self, index: Index) -> Array:
        pairs = zip(self.grid, index, strict=True)
        return np.outer(*(axis.piece_norms(each)[axis.piece_of] for axis, each in pairs))


def contraction(
    left: Sequence[Array],
    w: Array,
    right: Sequence[Array],
    rows: Sequence[Array],
    columns: Sequence[Array],
) -> Array:
    """Multiplication by w between products of functions, which these numbers name on each axis.

    For each axis, `left` has a function in each row, and `right` one in each column.
    """
    across, along = (a.T[:, :, None] * b[:, None, :] for a, b in zip(left, right, strict=True))
    if across[0].size < along[0].size:
        whole = np.tensordot(np.tensordot(across, w, (0, 0)), along, 1)
    else:
        whole = np.tensordot(across, np.tensordot(w, along, 1), (0, 0))
    return whole[rows[0][:, None], columns[0], rows[1][:, None], columns[1]]


def _apply(matrices: Sequence[Array], values: Array) -> Array:
    return matrices[0] @ values @ matrices[1].swapaxes(1, 2)
