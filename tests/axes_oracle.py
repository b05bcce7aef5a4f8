"""States and frequencies of a trap with two axes in doubles, sharing no code with the project.

It puts the gas into a cylinder, and expands in Bessel functions, sines and cosines. The prover
collocates piecewise polynomials, and the checker works with the oscillator's modes.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special


class Frequency(NamedTuple):
    omega: complex
    sector: int
    parity: int
    krein: int


class Solution(NamedTuple):
    mu: float
    mass: float
    energy: float
    second_moments: tuple
    frequencies: list  # by modulus, one of each mirror family
    at: object  # ψ(ρ, z)


class Direction:
    """The Laplacian's modes on an interval or a disc, which vanish on its edge."""

    def __init__(self, dim, radius, count):
        self.dim, self.radius, self.count = dim, radius, count
        points, weights = np.polynomial.legendre.leggauss(3 * count + 12)
        self.x = radius * (points + 1) / 2
        self.weights = radius * weights * (math.pi * self.x if dim == 2 else 1)

    def wave_numbers(self, index):
        if self.dim == 2:
            return special.jn_zeros(index, self.count) / self.radius
        return math.pi * (np.arange(self.count) + (1 + index) / 2) / self.radius

    def modes(self, index, x):
        def raw(x):
            phases = np.outer(x, self.wave_numbers(index))
            return special.jv(index, phases) if self.dim == 2 else (np.cos, np.sin)[index](phases)

        return raw(x) / np.sqrt(self.weights @ raw(self.x) ** 2)


class Basis:
    """The products of modes in a quarter of a circle of their numbers."""

    def __init__(self, directions, indices):
        self.directions, self.indices = directions, indices
        (one, other), count = directions, directions[0].count
        n, k = np.indices((count, count))
        self.n, self.k = (each[n * n + k * k < count * count] for each in (n, k))
        squares = one.wave_numbers(indices[0])[self.n] ** 2
        self.kinetic = np.diag(squares + other.wave_numbers(indices[1])[self.k] ** 2) / 2
        self.tables = [each.modes(i, each.x) for each, i in zip(directions, indices, strict=True)]
        self.weights = np.outer(one.weights, other.weights)

    def values(self, c, tables=None):
        across, along = tables or self.tables
        return (across[:, self.n] * c) @ along[:, self.k].T

    def times(self, f, other=None):
        other = other or self
        (a, b), (c, d) = self.tables, other.tables
        whole = np.einsum("xi,xj,xz,zk,zl->ijkl", a, c, f * self.weights, b, d, optimize=True)
        return whole[self.n[:, None], other.n, self.k[:, None], other.k]


def solve(dim, aspect, g, mass=1.0, charge=0, odd=False, count=22, sectors=5):
    """With `count` modes along each axis, and the frequencies of so many sectors q ≥ 0."""
    index = (abs(charge), int(odd))
    level = index[0] + (dim - 1) / 2 + aspect * (index[1] + 0.5)
    # Thomas and Fermi's μ, roughly, tells how large the cloud is.
    cloud = 0.6 * (max(g, 0) * mass * aspect) ** (2 / (dim + 2))
    directions = (
        Direction(dim - 1, math.sqrt(2 * cloud + 2 * index[0] + 10 + count), count),
        Direction(1, math.sqrt(2 * cloud / aspect**2 + (12 + count) / aspect), count),
    )
    rho, z = np.meshgrid(directions[0].x, directions[1].x, indexing="ij")
    trap, basis = (rho**2 + (aspect * z) ** 2) / 2, Basis(directions, index)
    mu, c = _state(basis, basis.kinetic + basis.times(trap), g, mass, level)
    density = basis.values(c) ** 2

    def mean(f):
        return float((basis.weights * density * f).sum())

    def at(*point):
        tables = [each.modes(i, [x]) for each, i, x in zip(directions, index, point, strict=True)]
        return basis.values(c, tables).item()

    found = []
    for q in range(sectors if dim == 3 else min(2, sectors)):
        for parity in (0, 1):
            u, v = (Basis(directions, (abs(charge + each), parity)) for each in (q, -q))
            pairs = _spectrum(u, v, trap - mu, g * density)[2 * ((q, parity) == (0, index[1])) :]
            for omega, krein in pairs:
                sign = -1 if omega.real < -1e-7 else 1
                if omega.imag >= 0 and (sign > 0 or (charge and q)):
                    shown = complex(sign * omega.real, omega.imag)
                    found.append(Frequency(shown, sign * q, parity, sign * krein))
    found.sort(key=lambda each: abs(each.omega))
    energy = mu * mass - g * mean(density) / 2
    return Solution(mu, mass, energy, (mean(rho**2), mean(z**2)), found, at)


def _state(basis, linear, g, mass, mu):
    """Newton's method at rising masses, from the linear mode."""
    c = np.linalg.eigh(linear)[1][:, 0]
    c *= np.sign(basis.values(c).sum())
    one = np.eye(len(c))
    for strength in g * mass * np.array([0.02, 0.1, 0.3, 0.6, 1]):
        for _ in range(12):
            cubic = basis.times(strength * basis.values(c) ** 2)
            jacobian = np.block([[linear + 3 * cubic - mu * one, -c[:, None]], [c, np.zeros(1)]])
            residual = np.append((linear + cubic) @ c - mu * c, (c @ c - 1) / 2)
            step = np.linalg.solve(jacobian, residual)
            c, mu = c - step[:-1], mu - step[-1]
            if abs(step).max() < (1e-8 if strength == g * mass else 1e-2):
                break
        else:
            raise ArithmeticError("the oracle finds no state")
    return mu, c * math.sqrt(mass)


def _spectrum(u, v, bare, coupling):
    """The eigenvalues by modulus, each with its Krein sign."""
    upper, lower = (each.kinetic + each.times(bare + 2 * coupling) for each in (u, v))
    corner = u.times(coupling, v)
    values, vectors = np.linalg.eig(np.block([[upper, corner], [-corner.T, -lower]]))
    squares = abs(vectors) ** 2
    signs = np.sign(squares[: len(upper)].sum(axis=0) - squares[len(upper) :].sum(axis=0))
    order = np.argsort(abs(values))[:60]
    return [(complex(values[i]), 0 if values[i].imag else int(signs[i])) for i in order]
