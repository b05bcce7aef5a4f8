"""Theorem G's witnesses: a plane that ΣH keeps, and its 2 × 2 matrix, on a whole segment.

Z is fixed within its plane by Z₀ᵀZ = 1, where Z₀ is orthonormal, and is Z in the middle. So it is
analytic in μ for as long as no third eigenvalue meets the two.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.format.problems import Interval
from checker.condensate.format.witnesses import Sector
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems.operators import BOGOLIUBOV

from .. import encoding
from ..functions.curve import Array
from ..theorems.bounds import Inside
from . import layers
from .layers import Decay, TooLongError
from .medium import Medium, Operator
from .protocol import Linearization, Solver
from .state import vector_at

_TRACKED = 17  # nodes
_LEAST_SINGULAR = 0.5
_LOOSENESS = 40  # of Lemma C's bound on the residual of a layer, over that layer's norm


class Pair:
    """On the modes at first, which is enough to choose its accuracy."""

    def __init__(self, medium: Medium, sector: Sector, size: int, mu: float, near: complex) -> None:
        """Of the two eigenvalues at this μ that are nearest to `near` and its conjugate."""
        self.medium, self.state, self.span = medium, medium.state, medium.span
        self.indices = medium.geometry.indices(sector)
        self.operator, self.size = Operator(BOGOLIUBOV, self.indices), size
        self.subject = f"the pair of frequencies near {abs(near):.4g} in sector {sector.q}"
        self.modes = medium.truncation(self.operator, mu, size).modes
        planes, operators = self._tracked(self.span.t(mu), near)
        middle = planes[len(planes) // 2]
        columns = [z @ np.linalg.inv(middle.T @ z) for z in planes]
        self.columns = layers.fitted(columns)
        self.matrix = layers.fitted(
            [middle.T @ n @ z for n, z in zip(operators, columns, strict=True)]
        )
        gram = layers.fitted([z.T @ z for z in columns])
        least = min(layers.lower(gram[:, i, i]) for i in (0, 1)) - abs(gram[:, 0, 1]).sum()
        if not least > _LEAST_SINGULAR**2:
            raise TooLongError(f"{self.subject} turns too far")
        self.singular, self.norm = math.sqrt(least), math.sqrt(abs(gram[:, [0, 1], [0, 1]]).sum())
        self.decay = Decay.of(np.linalg.norm(self.columns, axis=(1, 2)))
        self.decay.require_short(1e-8, self.subject)
        if medium.geometry.is_symmetric(sector) and not near:
            self._require_positive_energy()
        self.profiles: list[list[Piecewise]] = []  # by column and component
        self.entries: list[Series] = []

    def eigenvalues(self, t: float) -> Array:
        return np.linalg.eigvals(layers.at(self.matrix, t)).astype(complex)

    def lies_in(self, disc: Inside, mu: Interval) -> bool:
        """In the middle of the step."""
        values = self.eigenvalues(self.span.t(sum(mu, Fraction(0)) / 2))
        misses = abs(values.real + 1j * abs(values.imag) - sum(disc.centres) / 2)
        return bool(misses.max() < disc.radius)

    def discriminant(self) -> Array:
        (a, b), (c, d) = self.matrix.transpose(1, 2, 0)
        return chebyshev.chebadd(chebyshev.chebmul(a - d, a - d), 4 * chebyshev.chebmul(b, c))

    def count(self, tolerance: float) -> int:
        """The layers for this residual."""
        return self.decay.require_short(tolerance / _LOOSENESS, self.subject, layers.SPARE)

    def solve(self, tolerance: float) -> None:
        """From the modes to the solver's vectors, with as many layers as this residual needs."""
        solver, rows = self.state.solver, np.cumsum(list(map(sum, self.modes)))[:1]

        def vector(x: Array) -> Array:
            parts = map(solver.from_modes, self.indices, self.modes, np.split(x, rows))
            return np.concatenate(list(parts))

        start = np.array([list(map(vector, each.T)) for each in self.columns[: self.count(1e-2)]])
        gauge, count = layers.at(start, 0), self.count(tolerance)
        columns, matrices = [], []
        for t in layers.nodes(count):
            operator = solver.linearization(self.span.mu(t), self.state.at(t), self.indices)
            z, matrix = layers.at(start, t), layers.at(self.matrix, t)
            for _ in range(8):
                residual = np.array(list(map(operator.apply, z))) - matrix.T @ self._signed(z)
                change, shift = self._newton(operator, z, matrix, residual, gauge)
                z, matrix = z + change, matrix + shift
                if abs(change).max() < max(1e-8, 1e-2 * tolerance**0.5) * abs(z).max():
                    break
            else:
                raise TooLongError(f"{self.subject} is too near a third")
            columns.append(z)
            matrices.append(matrix)
        self.vectors, self.matrix = layers.fitted(columns), layers.fitted(matrices)

    def refine(self, solver: Solver, tolerance: float) -> None:
        """Make `profiles` and `entries`, for the state's exact profile."""
        self.profiles, self.entries = self._exact(
            self.state.solver, self.vectors, self.matrix, tolerance
        )
        state, own = self.state, self.state.index
        found: list[list[Piecewise]] = []

        def residual() -> tuple[float, float]:
            found[:] = map(self._residual, (0, 1))
            parts = [each for column in found for each in zip(column, self.indices, strict=True)]
            tails = [(layers.beyond(f, self._depth()), index) for f, index in parts]
            whole, tail = (math.hypot(*(state.size(*f) for f in each)) for each in (parts, tails))
            return whole, tail

        def correct(count: int) -> None:
            profile = layers.in_doubles(state.candidate.profile)
            columns, residuals = (
                [list(map(layers.in_doubles, column)) for column in each]
                for each in (self.profiles, found)
            )
            gauge, steps = self._vectors(solver, columns, 0), []
            for t in layers.nodes(count):
                y = vector_at(solver, own, profile, t)
                operator = solver.linearization(self.span.mu(t), y, self.indices)
                z, f = (self._vectors(solver, each, t) for each in (columns, residuals))
                steps.append(self._newton(operator, z, layers.at(self.matrix, t), f, gauge))
            changes, shifts = map(layers.fitted, zip(*steps, strict=True))
            profiles, entries = self._exact(solver, changes, shifts, tolerance)
            self.profiles = [
                list(map(Piecewise.__add__, *each))
                for each in zip(self.profiles, profiles, strict=True)
            ]
            self.entries = list(map(Series.__add__, self.entries, entries))

        layers.converge(residual, correct, self._depth, self.decay, tolerance)

    def encoded(self) -> encoding.Tree:
        matrix = [
            encoding.integers(1 - each.denominator.bit_length(), np.array(each.numerators, object))
            for each in self.entries
        ]
        u, v = (list(map(layers.encoded, each)) for each in zip(*self.profiles, strict=True))
        return encoding.pair(matrix, u, v)

    def _require_positive_energy(self) -> None:
        """Where ω and −ω are real and H is positive on them, a minimizer's proof must see it."""
        signs = np.repeat([1, -1], list(map(sum, self.modes)))
        both = ((layers.at(self.columns, t), layers.at(self.matrix, t)) for t in layers.nodes(17))
        energy = layers.fitted([np.trace((z.T * signs) @ z @ matrix) for z, matrix in both])
        curves = energy, self.discriminant()
        is_minimal = any(all(layers.at(each, t) > 0 for each in curves) for t in (-1, 1))
        if is_minimal and layers.lower(energy) < 0.1 * energy[0]:
            raise TooLongError(f"the energy of {self.subject} changes too much")

    def _tracked(self, start: float, near: complex) -> tuple[list[Array], list[Array]]:
        """At each node an orthonormal basis of the plane, and ΣA."""

        def plane(t: float, before: Array | None) -> tuple[Array, Array]:
            truncation = self.medium.truncation(self.operator, self.span.mu(t), self.size)
            values, vectors = np.linalg.eig(operator := truncation.signs[:, None] * truncation.a)
            if before is None:
                misses = np.minimum(abs(values - near), abs(values - near.conjugate()))
            else:
                misses = -np.linalg.norm(before.T @ vectors, axis=0)
            two = np.argsort(misses)[:2]
            if abs(values[two].imag.sum()) > 1e-9 * abs(values[two]).max():
                raise TooLongError(f"{self.subject} meets a third")
            both = np.hstack([vectors[:, two].real, vectors[:, two].imag])
            return np.linalg.svd(both, full_matrices=False)[0][:, :2], operator

        nodes, first, found = layers.nodes(_TRACKED), plane(start, None)[0], {}
        for side in (nodes[nodes >= start], nodes[nodes < start][::-1]):
            before = first
            for t in side:
                found[t] = plane(t, before)
                before = found[t][0]
        return [found[t][0] for t in nodes], [found[t][1] for t in nodes]

    def _newton(
        self, operator: Linearization, z: Array, matrix: Array, residual: Array, gauge: Array
    ) -> tuple[Array, Array]:
        """The changes of Z, whose columns are rows here, and of Λ. Schur's form parts the two."""
        a, b = np.linalg.eig(matrix)[1][:, 0]
        turn = np.array([[a, -b.conjugate()], [b, a.conjugate()]])
        schur, rights = turn.conj().T @ matrix @ turn, -turn.T @ residual
        columns, rows = list(self._signed(z)), list(gauge)
        first, beta = operator.solve(schur[0, 0], rights[0], columns, rows)
        right = rights[1] + schur[0, 1] * self._signed(first)
        second, gamma = operator.solve(schur[1, 1], right, columns, rows)
        change = turn.conj() @ np.array([first, second])
        return change.real, (np.array([beta, gamma]).T @ turn.conj().T).real

    def _signed(self, x: Array) -> Array:
        """Σx."""
        return x * np.repeat([1, -1], x.shape[-1] // 2)

    def _vectors(self, solver: Solver, cells: list[list[list[Array]]], t: float) -> Array:
        return np.array(
            [
                np.concatenate(
                    [vector_at(solver, *each, t) for each in zip(self.indices, column, strict=True)]
                )
                for column in cells
            ]
        )

    def _exact(
        self, solver: Solver, columns: Array, matrix: Array, tolerance: float
    ) -> tuple[list[list[Piecewise]], list[Series]]:
        profiles = [
            [
                layers.exact(solver, index, part, tolerance / 2)
                for index, part in zip(
                    self.indices, np.split(columns[:, j], 2, axis=1), strict=True
                )
            ]
            for j in (0, 1)
        ]
        unit = 2 ** max(0, math.ceil(math.log2(1000 * len(matrix) / tolerance)))
        entries = [
            Series([round(Fraction(x) * unit) for x in each], unit, (1, len(each)))
            for each in matrix.reshape(-1, 4).T.tolist()
        ]
        return profiles, entries

    def _residual(self, column: int) -> list[Piecewise]:
        """Of HZ − ΣZΛ."""
        u, v = self.state.candidate.bogoliubov(self.indices, self.profiles[column])
        for (other_u, other_v), entry in zip(self.profiles, self.entries[column::2], strict=True):
            u, v = u - other_u.map(entry.__mul__), v + other_v.map(entry.__mul__)
        return [u, v]

    def _depth(self) -> int:
        return max(each.shape[MU] for each in self.entries)
