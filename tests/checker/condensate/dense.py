"""The true quantities in doubles, by quadrature in r or x. It shares no code with the checker."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.polynomial import chebyshev, legendre

POTENTIALS = {"3*sin(2*x) + x": lambda x: 3 * np.sin(2 * x) + x, "x^2": lambda x: x * x}
_NODES, _WEIGHTS = legendre.leggauss(64)
_FAR = (1, 3, 7, 12)  # the edges of further panels, from a trap's last breakpoint


def coefficients(piece):
    return np.array([a / piece.denominator for a in piece.numerators] or [0.0])


def sum_of_coefficients(f):
    """What Lemma C makes of sup|f| on each piece."""
    return np.array([abs(coefficients(piece)).sum() for piece in f])


class Space:
    """A function is its values at the nodes `x`, which cover the whole domain."""

    def __init__(self, problem, breakpoints):
        self.problem, self.is_trap = problem, hasattr(problem, "dim")
        if self.is_trap:
            edges = np.array(breakpoints) / 2**16
            panels = [*edges, *(edges[-1] + np.array(_FAR))]
        else:
            self.low, self.high = map(float, problem.box)
            panels = edges = np.interp(breakpoints, (0, breakpoints[-1]), (self.low, self.high))
        self.x = np.concatenate([(a + b + (b - a) * _NODES) / 2 for a, b in pairwise(panels)])
        self.weights = np.concatenate([(b - a) * _WEIGHTS / 2 for a, b in pairwise(panels)])
        self.ends, self.s = self.variable(edges), self.variable(self.x)
        self.piece = np.searchsorted(edges, self.x) - 1
        self.on_mesh = self.x < edges[-1]
        if self.is_trap:
            self.weights *= (2, 2 * np.pi, 4 * np.pi)[problem.dim - 1] * self.x ** (problem.dim - 1)
            bumps = (float(h) * np.exp(-self.s / float(w) ** 2) for h, w in problem.barriers)
            self.u, self.confinement = sum(bumps, 0 * self.x), self.s / 2
        else:
            self.u, self.confinement = POTENTIALS[problem.potential](self.x), 0 * self.x

    def variable(self, x):
        return x * x if self.is_trap else x

    def values(self, y, angular=0, order=0):
        """r^ℓ times a derivative of the piecewise polynomial y(s), which is zero off the mesh."""
        values = np.zeros_like(self.x)
        for j, (piece, (a, b)) in enumerate(zip(y, pairwise(self.ends), strict=True)):
            series = chebyshev.chebder(coefficients(piece), order, 2 / (b - a))
            here = self.piece == j
            values[here] = chebyshev.chebval((2 * self.s[here] - a - b) / (b - a), series)
        return values * self.x**angular

    def h0(self, y, angular):
        """By the radial Laplacian in r, with its centrifugal term."""
        u, first, second = (self.values(y, angular, order) for order in range(3))
        if not self.is_trap:
            return -second / 2
        r, ell, d = self.x, angular, self.problem.dim
        slope = ell * u / r + 2 * r * first
        curvature = ell * (ell - 1) * u / r**2 + (4 * ell + 2) * first + 4 * r**2 * second
        laplacian = curvature + (d - 1) * slope / r - ell * (ell + d - 2) * u / r**2
        return -laplacian / 2 + self.confinement * u

    def integral(self, f):
        return self.weights @ f

    def norm(self, *components):
        return math.sqrt(sum(self.integral(abs(f) ** 2) for f in components))

    def levels(self, angular, count):
        n = np.arange(count)
        if self.is_trap:
            return 2 * n + angular + self.problem.dim / 2
        return (np.pi * (n + 1) / (self.high - self.low)) ** 2 / 2

    def modes(self, angular, count):
        """One in each column, normalised by quadrature. Laguerre's have positive leading terms."""
        if self.is_trap:
            alpha, rows = angular + self.problem.dim / 2 - 1, [0 * self.s, 1 + 0 * self.s]
            for n in range(count - 1):
                rows.append((self.s - 2 * n - 1 - alpha) * rows[-1] - (n + alpha) * rows[-2])
                rows[-1] /= n + 1
            table = np.array(rows[1:]) * self.x**angular * np.exp(-self.s / 2)
        else:
            phase = np.pi * (self.x - self.low) / (self.high - self.low)
            table = np.sin(np.outer(np.arange(1, count + 1), phase))
        return table.T / np.sqrt(table**2 @ self.weights)

    def matrix(self, f, rows, columns):
        """Of multiplication by f. Rows and columns are each (ℓ, count)."""
        return (self.modes(*rows).T * self.weights * f) @ self.modes(*columns)

    def blocks(self, table, components):
        """Of multiplication by a matrix of functions."""
        pairs = list(enumerate(components))
        return np.block([[self.matrix(table[i][j], p, q) for j, q in pairs] for i, p in pairs])

    def w(self, coupling, psi, mu):
        """U − μ + gψ²·coupling, as a matrix of functions."""
        density = float(self.problem.g) * psi**2
        outer = np.multiply.outer
        return outer(np.eye(len(coupling)), self.u - float(mu)) + outer(coupling, density)

    def operator(self, coupling, psi, mu, components):
        levels = np.concatenate([self.levels(*each) for each in components])
        return np.diag(levels) + self.blocks(self.w(coupling, psi, mu), components)

    def bogoliubov(self, psi, mu, sector, count):
        """H, the diagonal of Σ, and the (ℓ, count) of u and of v."""
        charge = getattr(self.problem, "charge", 0)
        components = [(abs(charge + sector), count), (abs(charge - sector), count)]
        h = self.operator([[2, 1], [1, 2]], psi, mu, components)
        return h, np.repeat([1, -1], count), components

    def step(self, rng, angular, count=4):
        """Some e with ‖e‖_* = 1, and H₀e."""
        levels, modes = self.levels(angular, count), self.modes(angular, count)
        c = rng.normal(size=count) / (1 + levels)
        c /= np.linalg.norm((1 + levels) * c)
        return modes @ c, modes @ (levels * c)

    def solve(self, psi, mu, angular, count=40):
        """The state near ψ, by Newton's method in the modes."""
        modes, levels = self.modes(angular, count), self.levels(angular, count)
        project, g = modes.T * self.weights, float(self.problem.g)
        c = project @ psi
        for _ in range(12):
            psi = modes @ c
            w = self.u - float(mu) + g * psi**2
            jacobian = np.diag(levels) + (project * (w + 2 * g * psi**2)) @ modes
            c -= np.linalg.solve(jacobian, levels * c + project @ (w * psi))
        return modes @ c

    def some_nodes(self):
        """Pairs of an index and its node, as an exact number."""
        return [(i, Fraction(self.x[i])) for i in range(5, len(self.x), 37)]
