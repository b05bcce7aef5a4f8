"""The two unproved computations that a user might run in place of a proof.

Both find the spectrum of the defocusing ground state at μ = 254.916 from 100 sine modes:
`doubles` with numpy, `arb` to about 20 digits with Arb's approximate eigensolver.
"""

import sys

MU = "254.916"
TOP_MODE = 100
EIGENVALUES = 38


def nome_by_bisection(pi, mu, zero, steps, terms):
    """Solve π²(θ₂⁴ + θ₃⁴) = μ for q, in whatever number type `zero` has."""
    q, step = zero, (zero + 9) / 20
    for _ in range(steps):
        trial = q + step
        theta_2_fourth = 16 * trial * sum(trial ** (n * (n + 1)) for n in range(terms)) ** 4
        theta_3 = 2 * sum(trial ** (n * n) for n in range(terms)) - 1
        if pi * pi * (theta_2_fourth + theta_3**4) < mu:
            q = trial
        step /= 2
    return q


def state(pi, q):
    """b_k for k = −2·TOP_MODE, …, 2·TOP_MODE."""
    root = q**0.5
    positive = [2 * pi * root**k / (1 - q**k) if k % 2 else 0 for k in range(1, 2 * TOP_MODE + 1)]
    return [-b for b in positive[::-1]] + [0] + positive


def in_doubles():
    import numpy as np

    b = state(np.pi, nome_by_bisection(np.pi, float(MU), 0.0, 60, 30))
    g = -2 * np.convolve(b, b)[len(b) - 1 :]
    spectrum = []
    for parity in (1, 2):
        k = np.arange(parity, TOP_MODE, 2)
        density = g[np.abs(np.subtract.outer(k, k))] - g[np.add.outer(k, k)]
        kinetic = np.diag((np.pi * k) ** 2 - float(MU))
        operator = np.kron([[1, 0], [0, -1]], kinetic) + np.kron([[2, -1], [1, -2]], density)
        spectrum.extend(np.linalg.eig(operator).eigenvalues.real)
    return sorted(float(beta) for beta in spectrum if beta > 1)


def in_arb():
    from flint import acb_mat, arb, arb_poly, ctx

    with ctx.workprec(128):
        pi, mu = arb.pi(), arb(MU)
        b = state(pi, nome_by_bisection(pi, mu, arb(0), 110, 15).mid())
        g = (arb_poly(b) * arb_poly(b) * -2).coeffs()[len(b) - 1 :]
        spectrum = []
        for parity in (1, 2):
            modes = range(parity, TOP_MODE, 2)
            n = len(modes)
            operator = acb_mat(2 * n, 2 * n)
            for i, k in enumerate(modes):
                for j, m in enumerate(modes):
                    density = g[abs(k - m)] - g[k + m]
                    own = 2 * density + ((pi * k) ** 2 - mu if k == m else 0)
                    operator[i, j], operator[i, n + j] = own, -density
                    operator[n + i, j], operator[n + i, n + j] = density, -own
            values, _ = operator.eig(right=True, algorithm="approx")
            spectrum.extend(beta.real.mid() for beta in values)
        return [beta.str(28, radius=False) for beta in sorted(spectrum) if beta > 1]


if __name__ == "__main__":
    for beta in {"doubles": in_doubles, "arb": in_arb}[sys.argv[1]]()[:EIGENVALUES]:
        print(beta)
