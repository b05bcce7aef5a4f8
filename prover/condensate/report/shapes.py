"""A state in doubles, as far as there is something to see. Nothing here is a bound."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from checker import CondensateState

Array = NDArray[np.float64]

_STEPS_OF_A_LINE, _STEPS_OF_A_SURVEY, _STEPS_OF_A_PLANE = 500, 24, 36
_VISIBLE = 1e-3  # of a profile's peak
_VISIBLE_DENSITY = 2e-3


class Plane(NamedTuple):
    """The quarter ρ ≥ 0, z ≥ 0, whose mirror images have the same density."""

    rho: Array
    z: Array
    density: Array  # a row for each z


def line(state: CondensateState, has_walls: bool) -> tuple[Array, Array]:
    first, last = state.profile.span
    grid = [
        first + (last - first) * Fraction(n, _STEPS_OF_A_LINE) for n in range(_STEPS_OF_A_LINE + 1)
    ]
    x, values = np.array(grid, float), np.array([float(state.at(each)) for each in grid])
    return (x, values) if has_walls else _visible(x, values)


def near_peak(state: CondensateState) -> tuple[float, float]:
    rho, z, density = _survey(state)
    row, column = np.unravel_index(density.argmax(), density.shape)
    return float(f"{rho[column]:.2g}"), float(f"{z[row]:.2g}")


def cut(state: CondensateState, axis: int) -> tuple[Array, Array]:
    """With two axes, along one of them and through `near_peak`."""
    point = near_peak(state)
    first, last = map(float, state.profile.spans[axis])
    x = np.linspace(first, last, _STEPS_OF_A_LINE // 2 + 1)
    values = [float(state.at(*point[:axis], each, *point[axis + 1 :])) for each in x]
    return _visible(x, np.array(values))


def plane(state: CondensateState) -> Plane:
    rho, z, density = _survey(state)
    rows, columns = np.nonzero(density >= _VISIBLE_DENSITY * density.max())
    return _plane(state, rho[columns.max()] + rho[1], z[rows.max()] + z[1], _STEPS_OF_A_PLANE)


@lru_cache(maxsize=4)
def _survey(state: CondensateState) -> Plane:
    (_, rho), (_, z) = state.profile.spans
    return _plane(state, float(rho), float(z), _STEPS_OF_A_SURVEY)


def _plane(state: CondensateState, last_rho: float, last_z: float, steps: int) -> Plane:
    # Short decimals keep the exact arithmetic cheap.
    rho, z = (
        np.arange(steps + 1, dtype=float) * float(f"{end / steps:.2g}")
        for end in (last_rho, last_z)
    )
    values = [[float(state.at(f"{a:.6g}", f"{b:.6g}")) for a in rho] for b in z]
    return Plane(rho, z, np.array(values) ** 2)


def _visible(x: Array, values: Array) -> tuple[Array, Array]:
    near = abs(x) <= abs(x[abs(values) >= _VISIBLE * abs(values).max()]).max()
    return x[near], values[near]
