"""The operators at a state between the modes of H₀, as Theorem A needs them."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from checker.condensate.theorems.operators import Coupling, Operators

from ..functions.curve import Array
from ..theorems.bounds import Matrices, Modes, Truncation
from .axis import Axis
from .grid import Function, Grid, Index
from .linear import contraction
from .state import Equation, State

MOST = 660  # of one component
_POINTS = 20  # of Gauss's rule on a panel
_PHASE = 11  # of a mode, on a panel


def kept(equation: Equation, indices: Sequence[Index], size: int) -> list[list[int]]:
    """The modes below one line, which gives the lowest component this many or a few more."""
    lowest = min(map(equation.level, indices))
    top = lowest + _excitations(_slope(equation), size)[-1] + 1e-9
    return [_below(equation, max(top - equation.level(index), 0)) for index in indices]


def count_below(equation: Equation, index: Index, level: float) -> int:
    """The size that keeps every mode below this level."""
    room = max(1, _slope(equation) / equation.oscillators[1].frequency)
    return sum(_below(equation, room * max(level - equation.level(index), 0)))


def combination(equation: Equation, index: Index, modes: Sequence[int], x: Array) -> Function:
    """The y of the profile that has these coefficients."""
    table = np.zeros((modes[0], len(modes)), x.dtype)
    table[_numbers(modes)] = x

    def y(*points: Array) -> Array:
        parts = zip(equation.oscillators, index, table.shape, points, strict=True)
        across, along = (each.reduced_modes(n, count, s) for each, n, count, s in parts)
        return across @ table @ along.T

    return y


def moment_precision(grid: Grid, modes: Sequence[Sequence[int]], degree: int) -> int:
    """The bits that the checker's moments and matrices lose, up to these modes and this degree."""
    lost = 0.0
    for axis, count in zip(grid, (max(map(max, modes)), max(map(len, modes))), strict=True):
        narrowest = axis.oscillator.frequency * np.diff(axis.ends).min()
        lost += 8 * count + 2 * degree * math.log2(4 + 4 * (count + degree) / narrowest)
    return int(lost)


class Projection:
    """Of one state."""

    def __init__(self, state: State) -> None:
        self.state, self.equation = state, state.equation
        self._samples = lru_cache(4)(self._sample)

    def matrices(self, coupling: Coupling, indices: Sequence[Index], size: int) -> Matrices:
        modes = kept(self.equation, indices, size)
        tables, weights, psi = self._tables(indices, modes)
        density, numbers = self.equation.g * psi**2, [_numbers(each) for each in modes]

        def matrix(factors: Array, values: Array) -> Array:
            blocks: dict[tuple[Index, Index], Array] = {}

            def block(i: int, j: int) -> Array:
                one, other = indices[i], indices[j]
                if (other, one) in blocks:
                    return blocks[other, one].T
                left = [table.T for table in tables[i]]
                found = contraction(left, values * weights, tables[j], numbers[i], numbers[j])
                return blocks.setdefault((one, other), found)

            parts = range(len(indices))
            return np.block([[factors[i, j] * block(i, j) for j in parts] for i in parts])

        aspect, levels, left_out = self.equation.oscillators[1].frequency, [], []
        for index, counts, (n, k) in zip(indices, modes, numbers, strict=True):
            lowest = self.equation.level(index)
            levels.append(lowest + 2 * n + 2 * aspect * k)
            left_out += [lowest + 2 * n + 2 * aspect * k for k, n in enumerate([*counts, 0])]
        factors = np.array(coupling)
        w, squared = matrix(factors, density), matrix(factors @ factors, density**2)
        return Matrices(modes, np.concatenate(levels), min(left_out), w, squared)

    def state_coefficients(self, modes: Sequence[int]) -> Array:
        ((across, along),), weights, psi = self._tables([self.equation.index], [modes])
        return (across.T @ (weights * psi) @ along)[_numbers(modes)]

    def _tables(
        self, indices: Sequence[Index], modes: Sequence[Sequence[int]]
    ) -> tuple[list[list[Array]], Array, Array]:
        """For each component and axis its modes, on points with these weights and this ψ."""
        counts = [(each[0], len(each)) for each in modes]
        most = np.max(np.add(counts, indices), axis=0) // 8 * 8 + 8
        points, weights, psi = self._samples(tuple(most.tolist()))
        tables = [
            [
                oscillator.reduced_modes(n, count, s) * s[:, None] ** (n / 2)
                for oscillator, n, count, s in zip(
                    self.equation.oscillators, index, each, points, strict=True
                )
            ]
            for index, each in zip(indices, counts, strict=True)
        ]
        return tables, weights, psi

    def _sample(self, counts: tuple[int, int]) -> tuple[Sequence[Array], Array, Array]:
        profile = self.state.profile
        points, weights = zip(*map(_rule, profile.grid, counts), strict=True)
        factors = [s ** (n / 2) for s, n in zip(points, profile.index, strict=True)]
        return points, np.outer(*weights), profile(*points) * np.outer(*factors)


class Medium:
    """What the choice of sectors and discs asks of a state. A size is that of `kept`."""

    most = MOST

    def __init__(self, state: State, exact: Operators, effort: int) -> None:
        self.state, self.exact, self.projection = state, exact, Projection(state)
        self.w_min = {k: float(exact.w_min(k, (exact.candidate.mu,))) for k in (1, 3)}
        self.resolution = self._resolution(3e-3 / 3**effort)

    def truncation(
        self, coupling: Coupling, indices: Sequence[Index], size: int, level: float = 0
    ) -> Truncation:
        modes, levels, next_level, w, squared = self.projection.matrices(coupling, indices, size)
        w_min = self.w_min[coupling[0][0] if len(coupling) == 1 else self.exact.softest()]
        signs = np.repeat([1.0, -1.0][: len(modes)], list(map(sum, modes)))
        a = w + np.diag(levels - self.state.mu - level)
        return Truncation(a, squared - w @ w, signs, modes, next_level + w_min - level)

    def state_coefficients(self, modes: Modes) -> Array:
        return self.projection.state_coefficients(modes[0])

    def least_size(self, index: Index, height: float) -> int:
        level = height - self.w_min[self.exact.softest()]
        return min(MOST, max(6, int(1.1 * count_below(self.state.equation, index, level)) + 2))

    def _resolution(self, share: float) -> int:
        """The modes that leave out no more than this share of the state, and room above them."""
        equation = self.state.equation
        (modes,) = kept(equation, [equation.index], MOST)
        n, k = _numbers(modes)
        order = np.argsort(n + _slope(equation) * k, kind="stable")
        squares = self.projection.state_coefficients(modes)[order] ** 2
        size = np.searchsorted(np.cumsum(squares), (1 - share**2) * self.state.mass())
        return min(MOST, max(60, int(1.5 * size)))


def _rule(axis: Axis, count: int) -> tuple[Array, Array]:
    wave_number, ends = math.sqrt(2 * axis.oscillator.levels(0, count)[-1]), [0.0]
    for low, high in pairwise(axis.positions):
        ends += list(np.linspace(low, high, int((high - low) * wave_number / _PHASE) + 2)[1:])
    return axis.oscillator.rule(np.array(ends), _POINTS)


def _numbers(modes: Sequence[int]) -> tuple[Array, Array]:
    """n and k of each row of X."""
    return np.concatenate(list(map(np.arange, modes))), np.repeat(np.arange(len(modes)), modes)


def _slope(equation: Equation) -> float:
    """P keeps the modes with the lowest n + slope·k. A soliton is narrow along z alone."""
    has_vortex, is_odd = equation.index
    return equation.oscillators[1].frequency / ((2 if has_vortex else 4.5) if is_odd else 1)


def _below(equation: Equation, excitation: float) -> list[int]:
    slope = _slope(equation)
    return [int(excitation / 2 - slope * k) + 1 for k in range(int(excitation / 2 / slope) + 1)]


def _excitations(slope: float, size: int) -> Array:
    """The lowest values of 2n + 2·slope·k."""
    top = math.sqrt(2 * size * slope)  # the triangle below it has this area
    n, k = (np.arange(min(size, int(top / step) + 1)) * step for step in (1, slope))
    return 2 * np.sort(np.add.outer(n, k), axis=None)[:size]
