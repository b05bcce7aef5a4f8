"""The linear algebra of the search, in doubles.

The first axis of an array of coefficients is the power of t. For a single μ it has length 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Modes whose diagonal is below this multiple of Σ|g| are solved directly, the rest by sweeps.
_CORE_RATIO = 25
_MOST_SWEEPS = 60


def class_modes(residue: int, nodes: int, top: int) -> Array:
    """The modes up to `top` with k ≡ ±residue modulo 2(nodes + 1)."""
    period, k = 2 * (nodes + 1), np.arange(1, top + 1)
    return k[((k - residue) % period == 0) | ((k + residue) % period == 0)]


def two_sided(modes: Array, values: Array) -> Array:
    """The odd extension, on the modes −top, −top + 2, …, top."""
    top = modes[-1]
    dense = np.zeros(top + 1, values.dtype)
    dense[(top + modes) // 2], dense[(top - modes) // 2] = values, -values
    return dense


def multiply(
    g: Any, g_length: int, modes: Array, values: Array, convolve: Callable[[Any, Array], Array]
) -> Array:
    """g∗y on `modes`, for a two-sided g of odd length on even modes.

    Only y's positive modes are convolved. The negative ones give the mirror image of that.
    """
    places = modes // 2
    dense = np.zeros(places[-1] + 1, values.dtype)
    dense[places] = values
    product, middle = convolve(g, dense), g_length // 2
    mirrored = product[: middle + 1 - modes[0] % 2][::-1][: len(dense)].copy()
    result = product[middle : middle + len(dense)]
    result[: len(mirrored)] -= mirrored
    return result[places]


def upper(coefficients: Array) -> Any:
    return np.abs(coefficients).sum(axis=0)


def lower(coefficients: Array) -> Any:
    return np.abs(coefficients[0]) - np.abs(coefficients[1:]).sum(axis=0)


def padded(coefficients: Array, terms: int) -> Array:
    result = np.zeros((terms, *coefficients.shape[1:]), coefficients.dtype)
    result[: len(coefficients)] = coefficients
    return result


@dataclass(eq=False, repr=False)
class Medium:
    """The density g and the diagonal λ_k along one segment."""

    sigma: int
    nodes: int
    above_threshold: float
    half_width: float
    g: Array  # two-sided, on the even modes

    def diagonal(self, modes: Array) -> Array:
        # Measured from the threshold, where λ_(j+1) would otherwise cancel.
        squares = modes**2 - (self.nodes + 1) ** 2
        return math.pi**2 * squares + self.sigma * self.above_threshold

    def times(self, modes: Array, values: Array, power: int = 0) -> Array:
        return multiply(self.g[power], self.g.shape[1], modes, values, np.convolve)

    def matrix(self, modes: Array) -> Array:
        """F_kl = g_(k−l) − g_(k+l), for each power of t."""
        difference, total = self.entries(self.g, modes)
        return difference - total

    def entries(self, g: Array, modes: Array) -> tuple[Array, Array]:
        """g_(k−l) and g_(k+l) for k and l in `modes`."""
        middle = g.shape[-1] // 2
        one_sided: Array = np.concatenate([g[..., middle:], np.zeros((*g.shape[:-1], 1))], axis=-1)
        difference: Array = abs(modes[:, None] - modes) // 2
        total: Array = (modes[:, None] + modes) // 2
        return one_sided.take(difference, -1, mode="clip"), one_sided.take(total, -1, mode="clip")

    @cached_property
    def magnitudes(self) -> Array:
        return upper(self.g)

    @cached_property
    def strength(self) -> float:
        return float(self.magnitudes.sum())


@dataclass(eq=False, repr=False)
class Jacobian:
    """Λ + coupling ⊗ F on some modes. With a pin, the column ∂f/∂β replaces the pin's."""

    medium: Medium
    modes: Array
    coupling: Array
    shifts: Array  # power, component: Λ_k − λ_k(0)
    pin: tuple[int, int] | None = None  # component, index in `modes`
    column: Array | None = None  # power, component, mode

    @cached_property
    def diagonal(self) -> Array:
        """Λ_k at t = 0, by component and mode."""
        return self.medium.diagonal(self.modes) + self.shifts[0][:, None]

    @cached_property
    def least_diagonal(self) -> Array:
        return np.abs(self.diagonal) - upper(self.shifts[1:])[:, None]

    def resonant(self, below: float) -> slice:
        """The shortest run with the pin and every |Λ_k| < below, after which Re Λ_k ≥ below."""
        least_real = self.diagonal.real - upper(self.shifts[1:])[:, None]
        chosen = np.flatnonzero(self.least_diagonal.min(axis=0) < below).tolist()
        chosen += np.flatnonzero(least_real.min(axis=0) < below)[-1:].tolist()
        chosen += [] if self.pin is None else [self.pin[1]]
        return slice(min(chosen, default=0), max(chosen, default=0) + 1)

    def widened(self, run: slice, fraction: float) -> slice:
        step = math.ceil(fraction * (run.stop - run.start))
        return slice(max(0, run.start - step), min(len(self.modes), run.stop + step))

    def slot(self, run: slice) -> int | None:
        """Where β stands among the unknowns of a run."""
        if self.pin is None:
            return None
        return self.pin[0] * (run.stop - run.start) + self.pin[1] - run.start

    def matrix(self, run: slice) -> Array:
        f = self.medium.matrix(self.modes[run])
        count, size = f.shape[1], f.shape[1] * len(self.coupling)
        terms = max(len(f), len(self.shifts), 0 if self.column is None else len(self.column))
        result = np.zeros((terms, size, size), self.shifts.dtype)
        blocks = self.coupling[None, :, None, :, None] * f[:, None, :, None, :]
        result[: len(f)] = blocks.reshape(len(f), size, size)
        each = np.arange(size)
        result[0, each, each] += self.diagonal[:, run].ravel()
        result[1 : len(self.shifts), each, each] += self.shifts[1:].repeat(count, axis=1)
        if self.column is not None:
            result[:, :, self.slot(run)] = padded(self.column[:, :, run].reshape(-1, size), terms)
        return result

    def apply(self, step: Array) -> Array:
        """The Jacobian at t = 0, times unknowns that hold δβ in the pin's place."""
        result: Any = 0
        if self.pin is not None and self.column is not None:
            result, step = step[self.pin] * self.column[0], step.copy()
            step[self.pin] = 0
        products = np.array([self.medium.times(self.modes, each) for each in step])
        return result + self.diagonal * step + self.coupling @ products


class Solver:
    """Solves with a Jacobian at t = 0: directly near resonance, and by sweeps far from it."""

    def __init__(self, jacobian: Jacobian) -> None:
        self.jacobian = jacobian
        self.last_update: Array = np.zeros(0)  # of the latest solution: about its error
        self._invert(jacobian.resonant(_CORE_RATIO * jacobian.medium.strength))

    def solve(self, right: Array, negligible: float = 0) -> Array:
        while True:
            solution = self._precondition(right)
            size = error = float(np.abs(solution).max())
            for _ in range(_MOST_SWEEPS):
                update = self._precondition(right - self.jacobian.apply(solution))
                solution += update
                previous, error = error, float(np.abs(update).max())
                if error <= max(1e-14 * size, negligible) or not error < previous / 2:
                    break
            is_direct = self.core == slice(0, len(self.jacobian.modes))
            if is_direct or error <= max(1e-6 * size, negligible):
                self.last_update = update
                return solution
            self._invert(self.jacobian.widened(self.core, 0.5))

    def _invert(self, core: slice) -> None:
        self.core = core
        self._inverse = np.linalg.inv(self.jacobian.matrix(core)[0])
        self._diagonal = self.jacobian.diagonal.copy()
        self._diagonal[:, core] = 1

    def _precondition(self, right: Array) -> Array:
        result = right / self._diagonal
        result[:, self.core] = (self._inverse @ right[:, self.core].ravel()).reshape(len(right), -1)
        return result
