"""`trap --dim 3 --aspect 2.8284 --g 1088` to about 8 digits, unproved, with numpy in doubles.

Galerkin's method on the modes of a stiffer oscillator: Newton's method for the state, and a
symmetric eigenproblem for the squares of each sector's frequencies.
"""

import math

import numpy as np

ASPECT, G = 2.8284, 1088
SECTORS = [(q, 0) for q in range(6)] + [(0, 1)]


def line(dim, frequency, stiffer, count, index):
    """Gauss's points and weights along one axis, the modes there, and H₀ between the modes."""
    stiff, alpha = stiffer * frequency, index + dim / 2 - 1
    sphere, end = (2, 2 * math.pi)[dim - 1], (2 + math.sqrt(20 + 4 * count)) / math.sqrt(stiff)
    x = end * (1 + RULES[count][0]) / 2
    weights, s = RULES[count][1] * end / 2 * sphere * x ** (dim - 1), stiff * x * x
    table = np.zeros((count + 1, len(x)))
    table[0] = np.sqrt(
        2 * stiff ** (dim / 2) * s**index * np.exp(-s) / sphere / math.gamma(alpha + 1)
    )
    for n in range(count - 1):
        table[n + 1] = (s - 2 * n - 1 - alpha) * table[n] - abs(n * (n + alpha)) ** 0.5 * table[
            n - 1
        ]
        table[n + 1] /= ((n + 1) * (n + 1 + alpha)) ** 0.5
    modes = table[:count].T
    softening = (modes.T * (weights * (frequency**2 - stiff**2) * x * x / 2)) @ modes
    return x, weights, modes, softening + np.diag(stiff * (1 + alpha + 2 * np.arange(count)))


class Basis:
    def __init__(self, q, parity):
        self.rho, w_rho, self.across, h_rho = line(2, 1, 1.5, 26, q)
        self.z, w_z, self.along, h_z = line(1, ASPECT, 1.7, 16, parity)
        self.h0 = np.kron(h_rho, np.eye(16)) + np.kron(np.eye(26), h_z)
        self.weights = np.outer(w_rho, w_z)
        self.products = [
            (each[:, :, None] * each[:, None]).reshape(len(each), -1)
            for each in (self.across, self.along)
        ]

    def times(self, f):
        whole = self.products[0].T @ (self.weights * f) @ self.products[1]
        return whole.reshape(26, 26, 16, 16).swapaxes(1, 2).reshape(self.h0.shape)

    def density(self, c):
        return G * (self.across @ c.reshape(26, 16) @ self.along.T) ** 2


def ground_state(basis):
    """From Thomas and Fermi's."""
    mu = (15 * ASPECT * G / 4 / math.pi) ** 0.4 / 2
    trap = (basis.rho[:, None] ** 2 + (ASPECT * basis.z) ** 2) / 2
    c = basis.across.T @ (basis.weights * np.sqrt((mu - trap).clip(0) / G)) @ basis.along
    c, step = c.ravel(), np.ones(1)
    while abs(step).max() > 1e-7:
        cubic = basis.times(basis.density(c))
        l_minus = basis.h0 + cubic - mu * np.eye(len(c))
        bordered = np.block([[l_minus + 2 * cubic, -c[:, None]], [c, np.zeros(1)]])
        step = np.linalg.solve(bordered, np.append(l_minus @ c, (c @ c - 1) / 2))
        c, mu = c - step[:-1], mu - step[-1]
    return mu, basis.density(c)


def frequencies(mu, density, q, parity):
    basis = Basis(q, parity)
    cubic = basis.times(density)
    l_minus = basis.h0 + cubic - mu * np.eye(len(cubic))
    factor = np.linalg.cholesky(l_minus + 2 * cubic)
    squares = np.linalg.eigvalsh(factor.T @ l_minus @ factor)
    return [(each**0.5, q, parity) for each in squares[q == parity == 0 :][:6]]


RULES = {count: np.polynomial.legendre.leggauss(3 * count + 10) for count in (26, 16)}

if __name__ == "__main__":
    state = ground_state(Basis(0, 0))
    print(f"μ = {state[0]:.8f}")
    for found in sorted(each for sector in SECTORS for each in frequencies(*state, *sector))[:6]:
        print("ω = {:.8f} in sector {}, parity {}".format(*found))
