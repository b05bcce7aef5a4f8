"""The harmonic trap in doubles."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from checker.condensate.format.problems import TrapProblem
from checker.condensate.geometry.oscillator import UNIT

from .. import region
from ..functions.curve import Array
from .space import Mesh, Progress, Space

_COLLAPSING = 10  # this far below the bottom of the trap, μ is on its way to −∞


class Trap(Space):
    problem: TrapProblem
    first_mesh = (0, 2 * UNIT)
    regular_at_origin = True

    def __init__(self, problem: TrapProblem) -> None:
        super().__init__(problem)
        self.dim = problem.dim
        self.barriers = [(float(height), float(width)) for height, width in problem.barriers]

    def position(self, mesh: Sequence[int]) -> Array:
        return np.array(mesh) / UNIT

    def variable(self, x: Array) -> Array:
        return x * x

    def measure(self, x: Array) -> Array:
        return (2, 2 * np.pi, 4 * np.pi)[self.dim - 1] * x ** (self.dim - 1)

    def potential(self, s: Array) -> Array:
        return sum((h * np.exp(-s / width**2) for h, width in self.barriers), np.zeros_like(s))

    def confinement(self, s: Array) -> Array:
        return s / 2

    def derivative_terms(self, angular: int) -> tuple[Callable[[Array], Array], float]:
        return lambda s: -2 * s, -(2 * angular + self.dim)

    def levels(self, angular: int, count: int) -> Array:
        return 2 * np.arange(count) + angular + self.dim / 2

    def reduced_modes(self, angular: int, count: int, s: Array) -> Array:
        alpha, sphere = angular + self.dim / 2 - 1, self.measure(np.ones(1))
        table = np.zeros((count + 1, len(s)))  # the last row stands for the mode before the first
        # Half of the Gaussian comes last: the whole would underflow where high modes still live.
        half = np.exp(-s / 4)
        table[0] = np.sqrt(2 / sphere) * math.exp(-math.lgamma(alpha + 1) / 2) * half
        for n in range(count - 1):
            down, up = math.sqrt(n * abs(n + alpha)), math.sqrt((n + 1) * (n + 1 + alpha))
            table[n + 1] = ((s - (2 * n + 1 + alpha)) * table[n] - down * table[n - 1]) / up
        return (table[:count] * half).T

    def covering(self, mesh: Mesh, energy: float, core: float, decades: float) -> Mesh:
        """By the WKB estimate of the decay."""
        step = 1 / 8
        r = np.arange(step / 2, 200, step)
        gap = r * r / 2 + np.minimum(self.potential(r * r), 0) - energy
        start = max(core, r[gap < 0].max(initial=0))
        decay = np.cumsum(np.sqrt(2 * np.maximum(gap, 0)) * (r > start)) * step
        end = r[min(int(np.searchsorted(decay, decades * math.log(10))), len(r) - 1)]
        while mesh[-1] < end * UNIT:
            mesh += (mesh[-1] + (2 if mesh[-1] < (end - 1) * UNIT else 1) * UNIT,)
        return mesh

    def holding_potential(self, mesh: Mesh, tolerance: float) -> Mesh:
        def beyond(r: float) -> float:
            return sum(abs(h) * math.exp(-((r / width) ** 2)) for h, width in self.barriers)

        while beyond(mesh[-1] / UNIT) > tolerance:
            mesh += (mesh[-1] + 2 ** (mesh[-1].bit_length() - 2),)
        return mesh

    def moment_precision(self, mesh: Mesh, modes: int, degree: int) -> int:
        narrowest = float(np.diff(self.position(mesh) ** 2).min())
        return int(8 * modes + 1.5 * degree * math.log2(4 + 4 * (modes + degree) / narrowest))

    def exact_level(self) -> Fraction | None:
        level = 2 * self.facts.zeros + self.angular + Fraction(self.dim, 2)
        return None if any(height for height, _ in self.barriers) else level

    def farthest(self, with_spectrum: bool) -> float:
        return region.farthest(self.problem, with_spectrum)

    def collapse(self, progress: Progress) -> float | None:
        """As μ → −∞, κ falls to 0 in three dimensions, and nears a limit like 1/μ² in two."""
        mu, kappa, slope, largest = progress
        depth = mu - float(self.potential(np.zeros(1))[0])
        if self.dim == 3 and kappa < 0.97 * largest and (depth < 0 or not self.barriers):
            return largest
        if self.dim == 2 and max(mu, depth) < -_COLLAPSING:
            return max(largest, kappa + slope * depth / 2)
        return None
