"""The true quantities, from their definitions, as dense arrays. Nothing here uses the checker."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

DECAYS = [Fraction(21, 10), Fraction(5, 2), Fraction(3), Fraction(10, 3), Fraction(4), Fraction(6)]


def weight(k, decay, knee):
    return (knee / np.maximum(np.abs(k), knee)) ** float(decay)


def class_modes(residue, nodes, top):
    k, period = np.arange(1, top + 1), 2 * (nodes + 1)
    return k[((k - residue) % period == 0) | ((k + residue) % period == 0)]


def at(powers, t):
    return sum(term * t**i for i, term in enumerate(powers))


def some_times(rng):
    return (-1.0, 1.0, rng.uniform(-1, 1))


def sign_patterns(rng, shape):
    """Corners of the unit ball: all alike, alternating, and random."""
    alternating = np.ones(shape) * (-1.0) ** np.arange(shape[-1])
    return [np.ones(shape), -np.ones(shape), alternating, rng.choice([-1.0, 1.0], shape)]


def extended(modes, values, sign):
    """A sequence on −top..top, with a_−k = sign·a_k."""
    top = modes[-1]
    sequence = np.zeros(2 * top + 1, np.asarray(values).dtype)
    sequence[top - modes] = sign * values
    sequence[top + modes] = values
    return sequence


def density_of(modes, b, other=None):
    """g_p for p = 0..2·top, where g = −2 b∗b, or −2 b∗other."""
    other = b if other is None else other
    return -2 * np.convolve(extended(modes, b, -1), extended(modes, other, -1))[2 * modes[-1] :]


def multiplication(g, modes):
    """The matrix of y ↦ g∗y on sine series."""
    g = np.pad(g, (0, max(0, 2 * modes[-1] + 1 - len(g))))
    return g[np.abs(modes[:, None] - modes)] - g[modes[:, None] + modes]


def linearization(sigma, mu, g, modes):
    """𝒩 on (c, d)."""
    f = sigma * multiplication(g, modes)
    diagonal = np.diag(np.pi**2 * modes**2 + sigma * mu) - 2 * f
    return np.block([[diagonal, f], [-f, -diagonal]])


class BoundState(NamedTuple):
    """The closed form, by the nome q of its elliptic function. q → 0 is the threshold of μ."""

    sigma: int
    nodes: int
    nome: float

    @staticmethod
    def with_mu(sigma, nodes, mu):
        low, high = 0.0, 0.9
        for _ in range(70):
            state = BoundState(sigma, nodes, (low + high) / 2)
            low, high = (state.nome, high) if state.mu < mu else (low, state.nome)
        return state

    @property
    def mu(self):
        theta_2, theta_3 = self._scaled_thetas()
        return 2 * theta_2 - theta_3 if self.sigma == 1 else theta_2 + theta_3

    @property
    def peak_squared(self):
        return 2 * self._scaled_thetas()[0]

    def coefficients(self, count=60):
        i = np.arange(count)
        root = self.nome ** (i + 0.5)
        b = 2 * np.pi * (self.nodes + 1) * (-self.sigma) ** i * root / (1 + self.sigma * root**2)
        return (2 * i + 1) * (self.nodes + 1), b

    def density(self):
        return density_of(*self.coefficients())

    def _scaled_thetas(self):
        n, scale = np.arange(-30, 30), (np.pi * (self.nodes + 1)) ** 2
        return [scale * np.sum(self.nome ** ((n + shift) ** 2)) ** 4 for shift in (0.5, 0)]
