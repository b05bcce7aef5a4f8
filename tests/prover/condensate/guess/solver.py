"""A user's solver: finite differences, sharing nothing with the prover."""

from functools import cache

import numpy as np

from checker.arithmetic.precision import working_precision
from prover.condensate.attempt import SPACES
from prover.condensate.guess import nearest

LINE = np.linspace(-6, 6, 241)
RADII = (np.arange(160) + 0.5) / 25


def harmonic(x):
    return x * x / 2


def double_well(x):
    return (x * x - 4) ** 2 / 4


@cache
def solution(potential, g, *, dim=1, nodes=0, charge=0, mass=1, kinetic=0.5, strength=1):
    """x, ψ and μ, for −kinetic·Δψ + strength·Vψ + gψ³ = μψ, with g raised in steps."""
    x = LINE[1:-1] if dim == 1 else RADII
    h, one = x[1] - x[0], np.eye(len(x))
    up, down = ((1 + side * h / (2 * x)) ** (dim - 1) if dim > 1 else x**0 for side in (1, -1))
    laplacian = (np.diag(up[:-1], 1) + np.diag(down[1:], -1) - np.diag(up + down)) / h**2
    spin = charge**2 / x**2 if charge else 0
    linear = -kinetic * laplacian + np.diag(strength * potential(x) + kinetic * spin)
    volume = h * (1, 2 * np.pi, 4 * np.pi)[dim - 1] * x ** (dim - 1)
    root = np.sqrt(volume)
    levels, vectors = np.linalg.eigh(root[:, None] * linear / root)
    psi, mu = vectors[:, nodes] / root * mass**0.5, levels[nodes]
    for coupling in g * np.minimum(np.arange(1, 25) / 20, 1) ** 3:
        residual = linear @ psi + (coupling * psi**2 - mu) * psi
        jacobian = np.block(
            [[linear + (3 * coupling * psi**2 - mu) * one, -psi[:, None]], [2 * volume * psi, 0]]
        )
        step = np.linalg.solve(jacobian, np.append(residual, volume @ psi**2 - mass))
        psi, mu = psi - step[:-1], mu - step[-1]
    return x, psi, mu


def found(case):
    """The nodes and μ of the state from which the proof would start."""
    with working_precision(128), np.errstate(all="ignore"):
        space, rough = nearest.find(SPACES[type(case.problem)](case.problem), case.guess)
    return space.problem.nodes, rough.mu
