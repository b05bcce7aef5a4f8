"""Newton's method for the eigenpairs of one disc."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from checker.condensate.format.witnesses import Sector
from checker.condensate.theorems import digits
from checker.condensate.theorems.candidate import Candidate

from ..theorems.bounds import Inside
from .curve import Array, doubles, sampled
from .refine import Function, Refiner, decimal, require_progress


def refine(
    refiner: Refiner,
    candidate: Candidate,
    sector: int,
    disc: Inside,
    starts: list[tuple[Function, Function]],
    tolerance: float,
    confirm: bool,
) -> list[digits.Eigenpair]:
    """All those of one disc at once, since they may be nearly equal.

    Without `confirm`, a last residual that is sure to be small is left to the checker.
    """
    cluster = _Cluster(refiner, candidate, sector, disc, starts, tolerance)
    sizes: list[float] = []
    while True:
        residuals = [digits.residuals(candidate, pair) for pair in cluster.pairs]
        parts = (each for residual in residuals for each in residual)
        sizes.append(math.hypot(*(refiner.size(y, ell) for (ell,), *both in parts for y in both)))
        if sizes[-1] < tolerance:
            return cluster.pairs
        require_progress(sizes, f"the eigenfunction near ω = {abs(disc.centres[0]):.6g}")
        if cluster.improve(residuals) < tolerance and not confirm:
            return cluster.pairs


class _Cluster:
    def __init__(
        self,
        refiner: Refiner,
        candidate: Candidate,
        sector: int,
        disc: Inside,
        starts: list[tuple[Function, Function]],
        tolerance: float,
    ) -> None:
        self.pieces, self.terms, self.tolerance = refiner.pieces, refiner.terms, tolerance
        (omega,) = disc.centres
        self.is_real = not omega.imag
        self.indices = [ell for (ell,) in refiner.geometry.indices(Sector(sector))]
        self.roundings = [refiner.rounding(ell, tolerance / len(starts)) for ell in self.indices]
        (a, b), own = self.indices, refiner.angular
        shared = 2 * refiner.coupling(candidate, own) - float(candidate.mu) * refiner.identity
        self.h = np.block(
            [
                [refiner.linear(a) + shared, refiner.coupling(candidate, own + (b - a) // 2)],
                [refiner.coupling(candidate, own + (a - b) // 2), refiner.linear(b) + shared],
            ]
        )
        self.signs = np.repeat([1.0, -1.0], self.terms)
        u, v = (
            digits.Component((ell,), r.zero(), r.zero())
            for ell, r in zip(self.indices, self.roundings, strict=True)
        )
        zero = digits.Eigenpair(Fraction(0), Fraction(0), (u, v))
        vectors = [
            np.hstack([sampled(self.pieces.ends, f, self.terms) for f in each]) for each in starts
        ]
        if len(vectors) == 1:
            better, x = self._in_doubles(omega.real if self.is_real else omega, vectors[0])
            if abs(better - omega) < disc.radius:  # next to zero's Jordan block, doubles go astray
                omega, vectors = better, [x]
        self.pairs = [self._moved(zero, omega, vector) for vector in vectors]

    def _in_doubles(self, omega: complex, x: Array) -> tuple[complex, Array]:
        """Newton's method with residuals in doubles, which are far cheaper than exact ones."""
        for _ in range(8):
            operator = self.h - omega * np.diag(self.signs)
            right, column, row = (
                -np.einsum("pkl,pl->pk", operator, x),
                self.signs * x,
                self._functional(x),
            )
            change, (shift,) = self.pieces.solve(operator, right, [column], [row], [0])
            omega, x = omega + shift, x + change
            if abs(change).max() * abs(shift) < 1e-13 * abs(x).max():
                break
        return omega, x

    def improve(self, residuals: list[list[digits.Component]]) -> float:
        """One Newton step for the invariant subspace, then the eigenvectors within it.

        Returns a generous estimate of the new residual, if there is one.
        """
        vectors = [self._doubles(pair.components) for pair in self.pairs]
        columns, rows = [self.signs * x for x in vectors], [self._functional(x) for x in vectors]
        betas = []
        for i, (pair, residual) in enumerate(zip(self.pairs, residuals, strict=True)):
            omega = self._number(pair.real, pair.imag)
            operator, right = self.h - omega * np.diag(self.signs), -self._doubles(residual)
            change, beta = self.pieces.solve(operator, right, columns, rows, [0] * len(rows))
            self.pairs[i] = self._moved(pair, beta[i], change)
            if len(self.pairs) == 1:
                left_over = abs(beta[0]) + 1e-14 * abs(self.h).max()
                tail = np.abs(np.hsplit(vectors[0] + change, 2))[..., -2:].max()
                return float(100 * abs(change).max() * left_over + tail * abs(self.h).max())
            beta[i] = 0
            betas.append(beta)
        self._separate(np.array(betas).T)
        return math.inf

    def _separate(self, mixing: Array) -> None:
        """On the subspace, ΣH is diag(ω) + mixing."""
        pairs = self.pairs
        gaps = np.array(
            [[self._number(b.real - a.real, b.imag - a.imag) for b in pairs] for a in pairs]
        )
        if (abs(mixing) <= 1e-3 * abs(gaps)).all():
            # Perturbation keeps the relative accuracy that an eigensolver would lose.
            rotation = np.eye(len(pairs)) + mixing / np.where(gaps == 0, 1, gaps)
            moved = pairs
        else:
            shifts, rotation = self._diagonalized(np.diag(gaps[0]) + mixing)
            moved = [self._shifted(pairs[0], shift) for shift in shifts]
        self.pairs = list(map(self._combined, moved, rotation.T))

    def _number(self, real: Fraction, imag: Fraction) -> complex:
        return float(real) if self.is_real else complex(real, imag)

    def _diagonalized(self, small: Array) -> tuple[Array, Array]:
        if not self.is_real:
            return np.linalg.eig(small)
        # H is symmetric for the form Σ, which is definite on a real cluster.
        vectors = [self._doubles(pair.components) for pair in self.pairs]
        gram = np.array(
            [[(self._functional(x) * self.signs * y).sum() for y in vectors] for x in vectors]
        )
        factor = np.linalg.cholesky(gram / gram[0, 0]).T
        symmetric = factor @ small @ np.linalg.inv(factor)
        shifts, rotation = np.linalg.eigh((symmetric + symmetric.T) / 2)
        return shifts, np.linalg.solve(factor, rotation)

    def _combined(self, pair: digits.Eigenpair, factors: Array) -> digits.Eigenpair:
        def component(i: int) -> digits.Component:
            own = [pair.components[i] for pair in self.pairs]
            parts, rounding = (
                [each.real for each in own] + [each.imag for each in own],
                self.roundings[i],
            )
            real = rounding.combined(parts, np.append(factors.real, -factors.imag))
            imag = rounding.combined(parts, np.append(factors.imag, factors.real))
            return digits.Component((self.indices[i],), real, imag)

        return pair._replace(components=(component(0), component(1)))

    def _moved(self, pair: digits.Eigenpair, shift: complex, change: Array) -> digits.Eigenpair:
        def components() -> Iterator[digits.Component]:
            for (ell, real, imag), rounding, part in zip(
                pair.components, self.roundings, np.hsplit(change, 2), strict=True
            ):
                imag = imag if self.is_real else rounding.plus(imag, part.imag)
                yield digits.Component(ell, rounding.plus(real, part.real), imag)

        u, v = components()
        return self._shifted(pair._replace(components=(u, v)), shift)

    def _shifted(self, pair: digits.Eigenpair, shift: complex) -> digits.Eigenpair:
        real, imag = (
            decimal(float(each), self.tolerance / 100) for each in (shift.real, shift.imag)
        )
        return pair._replace(real=pair.real + real, imag=pair.imag + imag)

    def _doubles(self, components: Sequence[digits.Component]) -> Array:
        real = np.hstack([doubles(each.real, self.terms) for each in components])
        if self.is_real:
            return real
        return real + 1j * np.hstack([doubles(each.imag, self.terms) for each in components])

    def _functional(self, x: Array) -> Array:
        return np.hstack(list(map(self.pieces.functional, np.hsplit(x, 2), self.indices)))
