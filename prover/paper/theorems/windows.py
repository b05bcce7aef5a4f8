"""Choose the window S, the matrix A^(m) and the weight θ, by estimating Z in doubles."""

from typing import NamedTuple

import numpy as np

from checker.paper.format.limits import WINDOW_MODES

from ...errors import SearchError
from ..functions.linear import Array, Jacobian, padded, upper
from .weights import Weights

# Shares of r. What Z leaves is for Y, for the rounding of A^(m), and for the terms in ε and r².
CONTRACTION = 0.85
SMALL_SHARE = 0.02
_DEFECT = 0.2
_MOST_INVERSE_TERMS = 6


class Window(NamedTuple):
    first: int
    length: int
    inverse: Array  # power, row, column
    theta: float
    gain: float  # the norm of A, in the weights of the unknowns
    unit: float  # to which A^(m) may be rounded


def fit_window(jacobian: Jacobian, weights: Weights) -> Window:
    off_diagonal = 3 * weights.density_norm(jacobian.medium)
    run = jacobian.resonant(off_diagonal / CONTRACTION)
    while run.stop - run.start <= WINDOW_MODES:
        window = _try_window(jacobian, weights, run, off_diagonal)
        if window is not None:
            return window
        if run == (run := jacobian.widened(run, 0.1)):
            break
    raise SearchError("no window makes Z(r) smaller than r")


def _try_window(
    jacobian: Jacobian, weights: Weights, run: slice, off_diagonal: float
) -> Window | None:
    modes, slot = jacobian.modes[run], jacobian.slot(run)
    components = len(jacobian.coupling)
    matrix = jacobian.matrix(run)
    inverse = [np.linalg.inv(matrix[0])]
    w = np.tile(weights.at(modes), components)
    leak = 3 * np.tile(_leak(jacobian, modes), components)
    outside = np.ones(len(jacobian.modes), bool)
    outside[run] = False
    least_diagonal = jacobian.least_diagonal[:, outside]

    while True:
        size = upper(np.array(inverse))
        leaked, gains, unknown_weights, theta = size @ leak, size @ w, w.copy(), 0.0
        if slot is not None:
            balanced = gains[slot] / np.delete(gains / w, slot).max() / 2
            theta = float(f"{max(leaked[slot] / (CONTRACTION - _DEFECT), balanced):.1e}")
            unknown_weights[slot] = theta
        outside_load: Array | float = off_diagonal
        if jacobian.column is not None:
            column = upper(jacobian.column[:, :, outside]) / weights.at(jacobian.modes[outside])
            outside_load = off_diagonal + theta * column
        if (leaked > CONTRACTION * unknown_weights).any():
            return None
        if (outside_load > CONTRACTION * least_diagonal).any():
            return None
        product = _product(inverse, matrix)
        product[0] -= np.eye(len(w))
        defect = upper(product) @ unknown_weights
        if (leaked + defect <= CONTRACTION * unknown_weights).all():
            break
        if (defect < _DEFECT / 2 * unknown_weights).all():
            return None
        if len(inverse) == _MOST_INVERSE_TERMS or len(matrix) == 1:
            raise SearchError("the Jacobian is too near to singular for A^(m) to invert it")
        inverse.append(-product[len(inverse)] @ inverse[0])

    gain = max((gains / unknown_weights).max(), 1 / least_diagonal.min(initial=np.inf))
    rounding = len(inverse) * ((upper(matrix) @ unknown_weights).sum() + leak.sum())
    unit = SMALL_SHARE * unknown_weights.min() / rounding
    return Window(int(modes[0]), len(modes), np.array(inverse), theta, float(gain), float(unit))


def _leak(jacobian: Jacobian, modes: Array) -> Array:
    medium = jacobian.medium
    difference, total = medium.entries(medium.magnitudes, modes)
    leak: Array = medium.strength - (difference + total).sum(axis=1)
    index = modes // 2 + len(medium.magnitudes) // 2
    own = padded(medium.magnitudes, len(medium.magnitudes) + 1).take(index, mode="clip")
    return np.maximum(leak - own * (modes % 2 == 0), 0)


def _product(inverse: list[Array], matrix: Array) -> Array:
    product = np.zeros((len(inverse) + len(matrix) - 1, *matrix.shape[1:]), matrix.dtype)
    for power, term in enumerate(inverse):
        product[power : power + len(matrix)] += term @ matrix
    return product
