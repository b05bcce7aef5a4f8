"""Exact matrices and vectors on a window, component after component. No bound is taken here."""

from functools import reduce
from operator import add

from flint import acb, acb_mat

from ..functions.polynomials import Polynomial, Scalar
from ..functions.series import Series
from .density import Density


def linear_part(
    shifts: list[Scalar], coupling: list[list[int]], density: Density, window: list[int]
) -> Polynomial[acb_mat]:
    """Λ + coupling ⊗ F, where component i has Λ_k = π²k² + shifts[i]."""
    count, size = len(window), len(window) * len(shifts)

    def coupled(f: acb_mat) -> acb_mat:
        blocks = [[(f * factor).tolist() for factor in row] for row in coupling]
        return acb_mat([reduce(add, pieces) for row in blocks for pieces in zip(*row, strict=True)])

    def diagonal(start: int, entries: list[acb]) -> acb_mat:
        matrix = acb_mat(size, size)
        for i, entry in enumerate(entries, start):
            matrix[i, i] = entry
        return matrix

    laplacian = [acb.pi() ** 2 * (k * k) for _ in shifts for k in window]
    total = Polynomial([diagonal(0, laplacian)]) + density.on_window(window).map(coupled)
    for i, shift in enumerate(shifts):
        total += Polynomial(diagonal(i * count, [term] * count) for term in shift.terms)
    return total


def with_column(
    matrix: Polynomial[acb_mat], slot: int, column: Polynomial[acb_mat]
) -> Polynomial[acb_mat]:
    """The matrix with its column number `slot` replaced."""

    def cleared(term: acb_mat) -> acb_mat:
        copy = acb_mat(term)
        for i in range(copy.nrows()):
            copy[i, slot] = 0
        return copy

    unit_row = acb_mat([[int(i == slot) for i in range(matrix.terms[0].ncols())]])
    return matrix.map(cleared) + column.times(unit_row)


def stack(components: list[Polynomial[Series]], window: list[int]) -> Polynomial[acb_mat]:
    """The entries on the window as one column."""
    powers = range(max(len(each.terms) for each in components))
    zeros = [acb(0)] * len(window)
    return Polynomial(
        acb_mat(
            [
                [entry]
                for each in components
                for entry in (each.terms[i].on(window) if i < len(each.terms) else zeros)
            ]
        )
        for i in powers
    )
