"""The eigenpairs of one disc in doubles, by Newton's method on their invariant subspace."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from ...errors import SearchError
from ..functions.curve import Array
from . import meshes
from .grid import Function, Grid, Index
from .state import SIGMA, Linearization, State

_MOST_STEPS = 12


class Cluster(NamedTuple):
    operator: Linearization
    omegas: Array  # real or complex, and so are the vectors
    vectors: Array  # of norm 1

    def correction(self, i: int, residual: Array, accuracy: float) -> tuple[Array, Array]:
        """Of one vector, and of its column in the matrix of ΣH on the cluster."""
        solver = self.operator.solver(self.omegas[i], [*SIGMA * self.vectors], [*self.vectors])
        return solver.solve(-residual, [0] * len(self.vectors), accuracy)

    def on(self, state: State, grid: Grid) -> "Cluster":
        """The grid has the same meshes, and more terms."""
        operator = Linearization(state, grid, self.operator.indices)
        return Cluster(operator, self.omegas, grid.padded(self.vectors))


def resolved(
    state: State,
    grid: Grid,
    indices: Sequence[Index],
    centre: complex,
    starts: Sequence[Sequence[Function]],
    tolerance: float,
) -> Cluster:
    """From a rough u and v for each eigenvalue, with the terms for residuals this small."""
    operator = Linearization(state, grid, indices)
    vectors = np.array([[grid.sampled(part) for part in each] for each in starts])
    omegas = np.full(len(starts), centre if centre.imag else centre.real)
    cluster = Cluster(operator, omegas, np.array([x / operator.norm(x) for x in vectors]))
    while True:
        cluster = _solved(cluster, tolerance)
        fields = [part for x in cluster.vectors for part in cluster.operator.fields(x)]
        if (finer := meshes.finer(fields, tolerance / 4)) is None:
            return cluster
        cluster = cluster.on(state, finer)


def _solved(cluster: Cluster, tolerance: float) -> Cluster:
    operator = cluster.operator
    for _ in range(_MOST_STEPS):
        residuals = map(operator.image, cluster.vectors, cluster.omegas)
        steps = [cluster.correction(i, each, 1e-5) for i, each in enumerate(residuals)]
        changes, columns = map(np.array, zip(*steps, strict=True))
        matrix = np.diag(cluster.omegas) + columns.T
        cluster = _diagonalized(operator, matrix, cluster.vectors + changes)
        size = max(abs(columns).max(), *map(operator.norm, changes))
        if size < max(1e-9, min(1e-6, 10 * tolerance)):
            return cluster
        if not size < 2:
            break
    raise SearchError(f"Newton's method does not settle on ω near {abs(cluster.omegas[0]):.6g}")


def _diagonalized(operator: Linearization, matrix: Array, vectors: Array) -> Cluster:
    if np.iscomplexobj(matrix):
        omegas, rotation = np.linalg.eig(matrix)
    else:  # Σ is definite on the cluster, and ΣH is symmetric for it
        form = np.tensordot([SIGMA * operator.dual(x) for x in vectors], vectors, ([1, 2, 3],) * 2)
        form *= np.sign(form[0, 0])
        omegas, rotation = eigh((form @ matrix + matrix.T @ form) / 2, form)
    vectors = np.tensordot(rotation.T, vectors, 1)
    return Cluster(operator, omegas, np.array([x / operator.norm(x) for x in vectors]))
