"""The true quantities in doubles, by quadrature. It shares no code with the checker.

An index has an ℓ for each axis. A family of modes is (index, counts), as in a certificate.
"""

import math
from copy import copy
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise, product

import numpy as np
from numpy.polynomial import chebyshev, legendre

POTENTIALS = {"3*sin(2*x) + x": lambda x: 3 * np.sin(2 * x) + x, "x^2": lambda x: x * x}
BOTH = [[2, 1], [1, 2]]  # the coupling of H
_FAR = (1, 3, 7, 12)  # the edges of further panels, from a trap's last breakpoint


def coefficients(piece):
    return np.array([a / piece.denominator for a in piece.numerators] or [0.0])


def table(piece):
    """By the degree in μ, along the second axis, and along the first."""
    rows, layers = piece.outer if piece.numerators else (1, 1)
    return coefficients(piece).reshape(layers, rows, -1)


def sum_of_coefficients(f):
    """What Lemma C makes of sup|f| on each cell."""
    return np.array([abs(coefficients(piece)).sum() for piece in f])


class Line:
    """One axis, with nodes that cover all of it: between two walls, or harmonic."""

    def __init__(self, breakpoints, nodes, walls=None, dim=1, frequency=1):
        self.walls, self.dim, self.frequency = walls, dim, float(frequency)
        if walls:
            panels = edges = np.interp(breakpoints, (0, breakpoints[-1]), walls)
        else:
            edges = np.array(breakpoints) / 2**16
            panels = [*edges, *(edges[-1] + np.array(_FAR) / self.frequency**0.5)]
        t, weights = legendre.leggauss(nodes)
        self.x = np.concatenate([(a + b + (b - a) * t) / 2 for a, b in pairwise(panels)])
        self.weights = np.concatenate([(b - a) * weights / 2 for a, b in pairwise(panels)])
        self.ends, self.s = (edges, self.x) if walls else (edges**2, self.x**2)
        self.piece, self.pieces = np.searchsorted(edges, self.x) - 1, len(edges) - 1
        self.confinement = 0 * self.x if walls else self.frequency**2 * self.s / 2
        if not walls:
            self.weights *= (2, 2 * np.pi, 4 * np.pi)[dim - 1] * self.x ** (dim - 1)
        self.basis, self.modes = cache(self._basis), cache(self._modes)

    def _basis(self, j, count, ell, order):
        """On piece j, x^ℓ times a derivative in s of each T_k, or H₀ of x^ℓ·T_k."""
        here, (a, b) = self.piece == j, self.ends[j : j + 2]
        r = self.x[here, None]
        if order != "h0":
            series = chebyshev.chebder(np.eye(count), order, 2 / (b - a))
            return chebyshev.chebval((2 * self.s[here] - a - b) / (b - a), series).T * r**ell
        u, first, second = (self.basis(j, count, ell, each) for each in range(3))
        if self.walls:
            return -second / 2
        # By the radial Laplacian in r, with its centrifugal term.
        slope = ell * u / r + 2 * r * first
        curvature = ell * (ell - 1) * u / r**2 + (4 * ell + 2) * first + 4 * r**2 * second
        laplacian = curvature + (self.dim - 1) * slope / r - ell * (ell + self.dim - 2) * u / r**2
        return -laplacian / 2 + self.confinement[here, None] * u

    def level(self, ell, n):
        if self.walls:
            return (np.pi * (n + 1) / (self.walls[1] - self.walls[0])) ** 2 / 2
        return self.frequency * (2 * n + ell + self.dim / 2)

    def _modes(self, ell, count):
        """One in each row, normalised by quadrature. Laguerre's have positive leading terms."""
        if self.walls:
            phase = np.interp(self.x, self.walls, (0, np.pi))
            rows = np.sin(np.outer(np.arange(1, count + 1), phase))
        else:
            s, alpha = self.frequency * self.s, ell + self.dim / 2 - 1
            rows = [0 * s, 1 + 0 * s]
            for n in range(count - 1):
                rows.append(((s - 2 * n - 1 - alpha) * rows[-1] - (n + alpha) * rows[-2]) / (n + 1))
            rows = np.array(rows[1:]) * self.x**ell * np.exp(-s / 2)
        return rows / np.sqrt(rows**2 @ self.weights)[:, None]


class Space:
    """A function is its values at the nodes of all axes. One that depends on μ is taken at `t`."""

    def __init__(self, problem, meshes):
        self.problem, self.is_trap, self.t = problem, hasattr(problem, "dim"), 0
        if hasattr(problem, "aspect"):
            across = Line(meshes[0], 20, dim=problem.dim - 1)
            self.lines = [across, Line(meshes[1], 20, frequency=problem.aspect)]
        elif self.is_trap:
            self.lines = [Line(*meshes, 64, dim=problem.dim)]
        else:
            self.lines = [Line(*meshes, 64, walls=tuple(map(float, problem.box)))]
        self.origin = (0,) * len(self.lines)
        self.xs, self.ss, self.pieces = map(self._on_each_axis, ("x", "s", "piece"))
        self.x, self.s = self.xs[0], self.ss[0]
        self.weights = self._on_each_axis("weights").prod(axis=0)
        self.confinement = self._on_each_axis("confinement").sum(axis=0)
        self.cells = [c[::-1] for c in product(*(range(e.pieces) for e in self.lines[::-1]))]
        self.masks = [(cell == self.pieces.T).all(axis=1) for cell in self.cells]
        self.on_mesh = np.any(self.masks, axis=0)
        if self.is_trap:
            bumps = (float(h) * np.exp(-self.s / float(w) ** 2) for h, w in problem.barriers)
            self.u = sum(bumps, 0 * self.x)
        else:
            self.u = POTENTIALS[problem.potential](self.x)

    def _on_each_axis(self, name):
        grids = np.meshgrid(*(getattr(line, name) for line in self.lines))
        return np.array([each.ravel() for each in grids])

    def at(self, t):
        moved = copy(self)
        moved.t = float(t)
        return moved

    def values(self, y, index=None, orders=None, in_t=0):
        """The profile of y, or of a derivative of y in each s and in t. It is 0 off the mesh."""
        values = np.zeros_like(self.x)
        for piece, cell, mask in zip(y, self.cells, self.masks, strict=True):
            c = chebyshev.chebval(self.t, chebyshev.chebder(table(piece), in_t))
            arguments = cell, c.shape[::-1], index or self.origin, orders or self.origin
            along = zip(self.lines, *arguments, strict=False)
            first, *second = (line.basis(*rest) for line, *rest in along)
            values[mask] = (second[0] @ c @ first.T if second else c @ first.T).ravel()
        return values

    def unit(self, axis, order=1):
        """The orders of a derivative along one axis."""
        return tuple(order if i == axis else 0 for i in range(len(self.lines)))

    def h0(self, y, index):
        return sum(self.values(y, index, self.unit(i, "h0")) for i in range(len(self.lines)))

    def integral(self, f):
        return self.weights @ f

    def norm(self, *components):
        return math.sqrt(sum(self.integral(abs(f) ** 2) for f in components))

    def counts(self, total):
        """About so many low modes."""
        return (total,) if len(self.lines) == 1 else tuple(range(math.isqrt(2 * total), 0, -1))

    def levels(self, index, counts):
        return np.array([sum(map(Line.level, self.lines, index, n)) for n in _listed(counts)])

    def modes(self, index, counts):
        """One in each column."""
        sizes = zip(self.lines, index, (max(counts), len(counts)), strict=False)
        tables = [line.modes(ell, size) for line, ell, size in sizes]
        factors = ([*map(np.ndarray.__getitem__, tables, mode)] for mode in _listed(counts))
        return np.array([reduce(np.outer, each[::-1]).ravel() for each in factors]).T

    def lowest_mode(self, index):
        return self.modes(index, (1,))[:, 0]

    def matrix(self, f, rows, columns):
        """Of multiplication by f."""
        return (self.modes(*rows).T * (self.weights * f)) @ self.modes(*columns)

    def blocks(self, entries, components):
        """Of multiplication by a matrix of functions."""
        pairs = list(enumerate(components))
        return np.block([[self.matrix(entries[i][j], p, q) for j, q in pairs] for i, p in pairs])

    def w(self, coupling, psi, mu):
        """U − μ + gψ²·coupling, as a matrix of functions."""
        density = float(self.problem.g) * psi**2
        outer = np.multiply.outer
        return outer(np.eye(len(coupling)), self.u - float(mu)) + outer(coupling, density)

    def operator(self, coupling, psi, mu, components):
        levels = np.concatenate([self.levels(*each) for each in components])
        return np.diag(levels) + self.blocks(self.w(coupling, psi, mu), components)

    def indices(self, q, parity=0):
        charge = getattr(self.problem, "charge", 0)
        return [(abs(charge + each), parity)[: len(self.lines)] for each in (q, -q)]

    def bogoliubov(self, psi, mu, sector, total):
        """H, the diagonal of Σ, and the modes of u and of v."""
        counts = self.counts(total)
        components = [(index, counts) for index in self.indices(*sector)]
        h = self.operator(BOTH, psi, mu, components)
        return h, np.repeat([1, -1], sum(counts)), components

    def step(self, rng, index):
        """Some e with ‖e‖_* = 1, and H₀e."""
        levels, modes = self.levels(index, self.counts(4)), self.modes(index, self.counts(4))
        c = rng.normal(size=len(levels)) / (1 + levels)
        c /= np.linalg.norm((1 + levels) * c)
        return modes @ c, modes @ (levels * c)

    def solve(self, psi, mu, index, total=40):
        """The state near ψ, by Newton's method in the modes."""
        modes, levels = (each(index, self.counts(total)) for each in (self.modes, self.levels))
        project, g = modes.T * self.weights, float(self.problem.g)
        c = project @ psi
        for _ in range(12):
            psi = modes @ c
            w = self.u - float(mu) + g * psi**2
            jacobian = np.diag(levels) + (project * (w + 2 * g * psi**2)) @ modes
            c -= np.linalg.solve(jacobian, levels * c + project @ (w * psi))
        return modes @ c

    def some_nodes(self):
        """Pairs of a place and its node, as exact numbers. Most lie on the mesh."""
        on, off = np.flatnonzero(self.on_mesh), np.flatnonzero(~self.on_mesh)
        places = [*on[5 :: len(on) // 7 + 4], *off[5 :: len(off) // 3 + 1]]
        return [(i, tuple(map(Fraction, self.xs[:, i]))) for i in places]


def _listed(counts):
    return [(n, k) for k, count in enumerate(counts) for n in range(count)]
