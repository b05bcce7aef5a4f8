"""The unproved computation that a user might run in place of `prove trap --dim 2 --g 2000`.

Chebyshev collocation in doubles, on 96 radii of a disc. It finds the ground state of mass 1, the
six lowest frequencies, and the largest imaginary part in the sectors up to q = μ.
"""

import numpy as np

COUPLING, WALL, RADII = 2000, 12, 96

# The points of a whole diameter. A function of known parity needs only the first half.
angles = np.linspace(0, np.pi, 2 * RADII)
diameter = WALL * np.cos(angles)
kept, opposite = slice(1, RADII), slice(-2, RADII - 1, -1)  # ψ is 0 at the wall
radii = diameter[kept]
identity = np.eye(len(radii))


def radial_laplacian():
    barycentric = (-1.0) ** np.arange(2 * RADII)
    barycentric[[0, -1]] /= 2
    gaps = diameter[:, None] - diameter + np.eye(2 * RADII)
    slope = barycentric / barycentric[:, None] / gaps
    slope -= np.diag(slope.sum(axis=1))
    return (slope @ slope + slope / diameter[:, None])[kept]


def area_weights():
    """They integrate each even Chebyshev polynomial over the disc."""
    k = np.arange(RADII)
    integrals = np.zeros(RADII)
    integrals[::2] = np.pi * WALL**2 / (1 - k[::2] ** 2)
    return np.linalg.solve(np.cos(2 * np.outer(k, angles[:RADII])), integrals)[kept]


def oscillator(laplacian, q):
    folded = laplacian[:, kept] + (-1) ** q * laplacian[:, opposite]
    return (np.diag(radii**2 + (q / radii) ** 2) - folded) / 2


def ground_state(h0, weights):
    """Newton's method from the Thomas–Fermi profile, with μ eliminated from each step."""
    mu = (COUPLING / np.pi) ** 0.5
    psi = np.sqrt((mu - radii**2 / 2).clip(0) / COUPLING)
    for _ in range(12):
        residual = h0 @ psi + (COUPLING * psi**2 - mu) * psi
        l_plus = h0 + np.diag(3 * COUPLING * psi**2 - mu)
        at_fixed_mu, slope = np.linalg.solve(l_plus, np.column_stack([-residual, psi])).T
        gradient = 2 * weights * psi
        change = (1 - weights @ psi**2 - gradient @ at_fixed_mu) / (gradient @ slope)
        psi, mu = psi + at_fixed_mu + change * slope, mu + change
    return psi, mu


def solve():
    laplacian = radial_laplacian()
    psi, mu = ground_state(oscillator(laplacian, 0), area_weights())
    interaction = np.kron([[2, 1], [-1, -2]], np.diag(COUPLING * psi**2))
    spectra = [
        np.linalg.eigvals(
            np.kron(np.diag([1, -1]), oscillator(laplacian, q) - mu * identity) + interaction
        )
        for q in range(int(mu) + 1)
    ]
    omega = np.concatenate(spectra)
    omega = omega[abs(omega) > 1e-3]  # rounding splits the double zero
    return mu, np.sort(omega.real[omega.real > 0])[:6], abs(omega.imag).max()


if __name__ == "__main__":
    print(*solve())
