"""Ways from a guess to a solution on the modes of H₀. A point is (u, μ, log κ), as on a branch."""

import math

import numpy as np

from checker.condensate.format.problems import TrapProblem

from ..functions.branch import MOST_MODES, Galerkin, length, metric, tail
from ..functions.curve import Array
from ..geometry.space import Space
from .samples import Samples, distance
from .shape import is_line

MU, LOG_KAPPA = -2, -1
WORST_TAIL = 3e-3
_LONGEST_STEP = 0.2


def weights_of(space: Space, samples: Samples) -> Array:
    """Of an integral over all space. In a trap the samples run through the centre."""
    halved = 2 if isinstance(space.problem, TrapProblem) else 1
    return samples.widths * space.measure(abs(samples.x)) / halved


class Equation:
    """With V multiplied by `strength`. It takes more modes as the solutions need them."""

    def __init__(self, space: Space, samples: Samples, count: int, strength: float = 1) -> None:
        self.space, self.samples, self.strength = space, samples, strength
        self.weights, problem = weights_of(space, samples), space.problem
        self.slot, self.goal = MU, float(problem.mu or 0)
        if problem.mass is not None:
            self.slot, self.goal = LOG_KAPPA, math.log(abs(problem.g) * problem.mass)
        self._take(min(count, MOST_MODES))

    @staticmethod
    def holding(space: Space, samples: Samples, zeros: int) -> "Equation":
        """With modes enough that what is left of the guess is small, or is noise."""
        equation, before = Equation(space, samples, 32 + 4 * zeros), math.inf
        while (left := equation.distance()) > 0.02:
            if (0.8 * before < left < 0.5) or not equation.enlarge():
                break
            before = left
        return equation

    def _take(self, count: int) -> None:
        space = self.space
        self.galerkin = galerkin = Galerkin(space, count, parity=False)
        x, weights = galerkin.grid
        if self.strength != 1:
            s = space.variable(x)
            extra = (self.strength - 1) * (space.confinement(s) + space.potential(s))
            galerkin.linear = galerkin.linear + galerkin.matrix(extra)
        values = self.samples.at(x)
        if isinstance(space.problem, TrapProblem):
            values = (values + (-1) ** space.angular * self.samples.at(-x)) / 2
        projection = galerkin.modes.T @ (weights * values)
        self.target = projection / (np.linalg.norm(projection) or 1)
        self._at_samples = space.modes(space.angular, count, self.samples.x)

    def enlarge(self) -> bool:
        if self.galerkin.count == MOST_MODES:
            return False
        self._take(min(MOST_MODES, int(1.5 * self.galerkin.count)))
        return True

    def enlarged_for(self, point: Array) -> bool:
        """Only if the point is far from resolved, and while that is cheap."""
        return tail(point) > WORST_TAIL and 3 * self.galerkin.count < MOST_MODES and self.enlarge()

    def values(self, point: Array) -> Array:
        """Of u, at the samples."""
        return self._at_samples @ self.galerkin.padded(point)[:-2]

    def distance(self, point: Array | None = None, smooth: bool = False) -> float:
        """At the guess's own points; or on the modes, if much of u lies beyond those points."""
        point = np.append(self.target, [0, 0]) if point is None else point  # its own projection
        values = self.values(point)
        apart = distance(self.samples.values, values, self.weights, smooth)
        if abs(self.weights @ values**2 - 1) < 0.1:
            return apart
        overlap = self.galerkin.padded(point)[:-2] @ self.target
        return max(apart, math.sqrt(max(0, 1 - overlap**2)))

    def start(self, u: Array, free: bool = False) -> Array:
        """With the μ and κ that suit u best, in a norm that forgives kinks and noise."""
        galerkin, levels = self.galerkin, np.diag(self.galerkin.linear)
        place = np.argmax(np.cumsum(u**2) > 0.8)  # most of u lies below this level of H₀
        energy = self.space.levels(self.space.angular, len(u))[place]
        damping = 1 / (levels - levels.min() + energy)
        cubic = galerkin.nonlinear(np.append(u, [0, 0])) @ u
        linear, cubic, plain = (damping * each for each in (galerkin.linear @ u, cubic, u))
        if free:
            kappa = np.linalg.lstsq(np.array([-cubic, plain]).T, linear, rcond=None)[0][0]
        elif self.slot == MU:
            kappa = plain @ (self.goal * plain - linear) / (plain @ cubic)
        else:
            kappa = math.exp(self.goal)
        if not kappa > 0:
            kappa = 0.1 * energy * (plain @ plain) / abs(plain @ cubic)
        mu = plain @ (linear + kappa * cubic) / (plain @ plain)
        return np.append(u, [mu, np.log(kappa)])

    def solved(self, point: Array) -> Array | None:
        """Newton's method with short steps, at the μ or the mass that is asked for."""
        point = self.galerkin.padded(point)
        point[self.slot] = self.goal
        row = np.eye(len(point))[self.slot]
        for _ in range(40):
            residual, jacobian = self.galerkin.system(point, row)
            step = np.linalg.solve(jacobian, residual)
            if not (size := length(step)) < math.inf:
                break
            point = point - step * _LONGEST_STEP / max(size, _LONGEST_STEP)
            if size < 1e-7:
                return point
        return None

    def relaxed(self) -> Array:
        """Some way down the energy, by implicit steps in imaginary time."""
        point = self.start(self.target)
        for _ in range(30):
            u, nonlinear = point[:-2], self.galerkin.nonlinear(point)
            levels, vectors = np.linalg.eigh(self.galerkin.linear + nonlinear)
            u = vectors @ (u @ vectors / (levels - levels[0] + abs(u @ nonlinear @ u)))
            point = self.start(u / np.linalg.norm(u))
        return point

    def fitted(self, farthest: float) -> Array | None:
        """The solution nearest to the guess, of whatever μ and mass, by Gauss and Newton."""
        point = self.start(self.target, free=True)
        row = np.eye(len(point))[LOG_KAPPA]
        for _ in range(25):
            residual, jacobian = self.galerkin.system(point, row)
            sides = np.array([residual, np.eye(len(point))[-1]]).T
            step, tangent = np.linalg.solve(jacobian, sides).T
            row = metric(tangent := tangent / length(tangent))
            # The small term keeps the steps finite where the shape hardly depends on κ.
            miss, turn = self.target - (point - step)[:-2], tangent[:-2]
            move = tangent * np.clip(miss @ turn / (turn @ turn + 1e-10), -0.15, 0.15) - step
            point = point + move * _LONGEST_STEP / max(length(move), _LONGEST_STEP)
            if not np.linalg.norm(point[:-2] - self.target) < farthest:
                return None
            if np.linalg.norm(move[:-2]) < 1e-6:
                return point
        return self.galerkin.corrected(point, row)

    def crossing(self, origin: Array, direction: int, farthest: float) -> Array | None:
        """Where the branch through this solution first meets the goal, if it stays near."""
        point, step = origin, 0.05
        row = direction * np.eye(len(point))[LOG_KAPPA]
        for _ in range(60):
            point, row = self.galerkin.padded(point), self.galerkin.padded(row)
            jacobian = self.galerkin.system(point, row)[1]
            tangent = np.linalg.solve(jacobian, np.eye(len(point))[-1])
            row = metric(tangent := tangent / length(tangent))
            if (after := self.galerkin.corrected(point + step * tangent, row)) is None:
                if (step := step / 4) < 1e-3:
                    break
                continue
            miss, next_miss = point[self.slot] - self.goal, after[self.slot] - self.goal
            if miss * next_miss <= 0:
                return np.asarray(point + (after - point) * miss / (miss - next_miss))
            point, step = after, min(0.1, 2 * step)
            is_far = self.distance(point) > farthest
            if is_far or (not self.enlarged_for(point) and tail(point) > 10 * WORST_TAIL):
                break
        return None

    def node_counts(self, point: Array, likely: tuple[int, ...]) -> list[int]:
        """By Sturm's theorem; several if levels nearly meet, and then the likeliest first."""
        levels = np.linalg.eigvalsh(self.galerkin.linear + self.galerkin.nonlinear(point))
        gaps = abs(levels - point[MU])
        counts = np.flatnonzero(gaps <= gaps.min() + 1e-12 * abs(levels).max())
        if is_line(self.space.problem):
            counts = 2 * counts + self.space.angular
        return sorted(map(int, counts), key=(*likely, *counts).index)
