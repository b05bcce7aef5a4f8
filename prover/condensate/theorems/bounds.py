"""Theorem A in doubles, on dense matrices: what the checker will make of a matrix X."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..functions.curve import Array

Modes = list[list[int]]  # for each component and mode of the second axis, those of the first


class Truncation(NamedTuple):
    a: Array
    leak: Array  # C
    signs: Array  # the diagonal of Σ
    modes: Modes
    tail_floor: float  # λ⁺ + w_min


class Matrices(NamedTuple):
    """Between the modes that P keeps, in the order of the rows of X. W̄ = U + gψ²·coupling."""

    modes: Modes
    levels: Array  # the diagonal of H₀
    next_level: float  # λ⁺
    w: Array
    w_squared: Array

    def truncation(self, shift: float, w_min: float) -> Truncation:
        """Of H₀ + W̄ − shift, where W̄ − shift ≥ w_min."""
        signs = np.repeat([1.0, -1.0][: len(self.modes)], list(map(sum, self.modes)))
        a, leak = self.w + np.diag(self.levels - shift), self.w_squared - self.w @ self.w
        return Truncation(a, leak, signs, self.modes, self.next_level + w_min)


class Inside(NamedTuple):
    centres: tuple[complex, ...]  # at a point, or at the two ends of a step
    radius: float
    signs: list[int]


class Step(NamedTuple):
    """The witnesses for one use of Theorem A."""

    modes: Modes
    reach: float
    inside: list[Inside]
    outside: Array  # the other columns' centres, with one row for each end
    x: Array  # the columns of the inside discs come first

    def radii(self) -> Array:
        """ρ for each column."""
        inside = [disc.radius for disc in self.inside for _ in disc.signs]
        return np.append(inside, abs(self.outside).min(axis=0) - self.reach)

    def centres(self, end: int = 0) -> Array:
        """z for each column."""
        inside = [disc.centres[end] for disc in self.inside for _ in disc.signs]
        return np.append(inside, self.outside[end])

    def columns(self, disc: int) -> Array:
        start = sum(len(each.signs) for each in self.inside[:disc])
        return self.x[:, start : start + len(self.inside[disc].signs)]

    def vectors(self, disc: int) -> Array:
        """A basis of an inside disc's eigenvectors, each of length 1."""
        x = self.columns(disc)
        if self.inside[disc].centres[0].imag:
            x = x[:, ::2] + 1j * x[:, 1::2]
        return x / np.linalg.norm(x, axis=0)


class Bounds(NamedTuple):
    theta: float
    mismatch: float  # the part of θ that X's distance from the model makes
    leak: float  # the part b²/τ
    size: float  # x²
    resolvent: float  # M


def scaled(
    modes: Modes, reach: float, inside: list[Inside], outside: Array, columns: Array
) -> Step:
    """From columns that are orthonormal for Σ."""
    step = Step(modes, reach, inside, np.atleast_2d(outside), columns)
    return step._replace(x=columns / np.sqrt(np.maximum(step.radii(), 1e-100)))


def bounds(ends: Sequence[Truncation], step: Step, error: float = 0) -> Bounds:
    """Those of the worse end, where ε is `error`."""
    tau = min(each.tail_floor for each in ends) - step.reach
    if not (tau > 0 and step.radii().min() > 0):
        return Bounds(math.inf, 0, math.inf, math.inf, math.inf)
    x, sigma = step.x, ends[0].signs
    signs = _signs(step, self_adjoint=bool(sigma.min() > 0))
    size = norm(x.T @ x)
    tilt = step.reach * norm((x.T * sigma) @ x - np.diag(signs / step.radii()))
    found = []
    for end, truncation in enumerate(ends):
        mismatch = norm(x.T @ truncation.a @ x - _model(step, signs, end)) + tilt
        leak = (math.sqrt(norm(x.T @ truncation.leak @ x)) + error * math.sqrt(size)) ** 2 / tau
        theta = mismatch + error * size + leak
        resolvent = 1 / tau + (size + leak / tau) / (1 - theta) if theta < 1 else math.inf
        found.append(Bounds(theta, mismatch, leak, size, resolvent))
    return max(found)._replace(resolvent=max(each.resolvent for each in found))


def norm(symmetric: Array) -> float:
    """The checker's bound on the operator norm."""
    frobenius = float(np.linalg.norm(symmetric))
    return frobenius if frobenius < 1 / 64 else math.sqrt(np.linalg.norm(symmetric @ symmetric))


def _signs(step: Step, self_adjoint: bool) -> Array:
    outside = np.ones(step.outside.shape[1]) if self_adjoint else np.sign(step.outside[0])
    return np.append([sign for disc in step.inside for sign in disc.signs], outside)


def _model(step: Step, signs: Array, end: int) -> Array:
    """A₀."""
    centres = step.centres(end) / step.radii()
    model = np.diag(signs * centres.real)
    paired = np.flatnonzero(centres.imag)
    model[paired, paired + signs[paired].astype(int)] = centres.imag[paired]
    return model
