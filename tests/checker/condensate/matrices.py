"""Finite matrices T − ωΣ with a designed spectrum, and witnesses for Theorem A with any θ.

A model has one end, or the two ends of a step, along which T and the centres are affine.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from checker.condensate.format.witnesses import LocationWitness
from checker.condensate.theorems.location import locate
from checker.condensate.theorems.operators import Truncation
from tests.checker.condensate.coarse import disc_witness, integers

REACH, TAIL = 8, 4
FAULTS = ("mismatch", "skew", "leak", "error")
SIGNS = {
    "positive": (1,),
    "negative": (-1,),
    "cluster": (1, 1, 1),
    "negative cluster": (-1, -1),
    "jordan": (1, -1),
    "colliding": (1, -1),
    "complex": (1, -1),
    "complex cluster": (1, -1, 1, -1),
}
# Outside discs on a chosen side. Only the first two have the sign of their centre.
SIDES = {
    "right": ((1,), 1),
    "left": ((-1,), -1),
    "wrong right": ((-1,), 1),
    "wrong left": ((1,), -1),
}


class Group(NamedTuple):
    kind: str
    centres: np.ndarray
    radius: float | None

    @property
    def signs(self):
        return SIGNS[self.kind] if self.kind in SIGNS else SIDES[self.kind][0]

    @property
    def rho(self):
        return self.radius or abs(self.centres).min() - REACH

    def block(self, end):
        """Its part of XᵀAX, before the division by ρ."""
        z, swaps = self.centres[end], np.kron(np.eye(len(self.signs) // 2), [[0, 1], [1, 0]])
        return z.real * np.diag(self.signs) + (z.imag * swaps if z.imag else 0)

    def deviation(self, rng, end):
        if self.kind == "colliding":  # two real eigenvalues at one end, and none at the other
            return self.rho * np.roll(np.eye(2), end, axis=0)
        if self.kind == "jordan":  # Σ times it is nilpotent
            return self.rho * np.ones((2, 2))
        return self.rho * symmetric(rng, len(self.signs))


class Model(NamedTuple):
    ends: np.ndarray  # the operator that the witness describes, on the kept modes and the tail
    error: np.ndarray  # the true one differs from it by this, times a factor from −1 to 1
    sigma: np.ndarray
    truncations: list[Truncation]
    witness: LocationWitness
    theta: float  # θ and M by the theorem's formulas
    resolvent: float

    def located(self):
        return locate(self.truncations, self.witness)

    def t(self, s=0):
        """The true operator, at the share s of the step."""
        return along(self.ends, s) + np.cos(2 * np.pi * s) * self.error

    def eigenvalues(self, s=0):
        return np.linalg.eigvals(self.sigma @ self.t(s))

    def inverse_norm(self, omega, s=0):
        return 1 / np.linalg.svd(self.t(s) - omega * self.sigma, compute_uv=False)[-1]


def along(ends, s):
    return (1 - s) * ends[0] + s * ends[-1]


def symmetric(rng, size):
    m = rng.normal(size=(size, size))
    return (m + m.T) / np.linalg.norm(m + m.T, 2)


def sharp_norm(s):
    """The theorem's bounds on a symmetric matrix, from its eigenvalues."""
    return np.linalg.norm(np.linalg.eigvalsh(s), 4)


def norm(s):
    return np.linalg.norm(s) if np.linalg.norm(s) < 1 / 64 else sharp_norm(s)


def projection(a, centre, radius):
    """Riesz's, by the trapezoidal rule."""
    steps = radius * np.exp(2j * np.pi * np.arange(256) / 256)[:, None, None]
    return (steps * np.linalg.inv((centre + steps) * np.eye(len(a)) - a)).mean(axis=0)


def block_diagonal(blocks):
    edges = np.cumsum([0, *map(len, blocks)])
    whole = np.zeros((edges[-1], edges[-1]))
    for start, block in zip(edges, blocks, strict=False):
        whole[start : start + len(block), start : start + len(block)] = block
    return whole


def random_groups(rng, inside, outside, ends):
    """On a step the inside discs move, and the outside ones may pass through each other."""
    groups = []
    for kind, place in zip(inside, rng.permutation([-6.0, -3, 0, 3, 6]), strict=False):
        heights = rng.uniform(1.3, 2, ends) * ("complex" in kind)
        centres = place + rng.uniform(-0.15, 0.15, ends) + 1j * heights
        groups.append(Group(kind, centres, rng.uniform(0.3, 1.2)))
    for kind in outside:
        side = SIDES[kind][1] if kind in SIDES else rng.choice([-1, 1])
        height = rng.uniform(-3, 3) * ("complex" in kind and ends == 1)
        groups.append(Group(kind, side * rng.uniform(8.3, 11, ends) + 1j * height, None))
    return groups


def random_model(rng, inside, outside=(), faults=FAULTS, theta=0.98, ends=1):
    """The named faults of the witness are scaled together, until θ has this value."""
    groups = random_groups(rng, inside, outside, ends)
    signs = np.concatenate([each.signs for each in groups])
    rho = np.concatenate([[each.rho] * len(each.signs) for each in groups])
    n, size = len(signs), {f: rng.uniform(0.3, 1) * (f in faults) for f in FAULTS}
    zs = [block_diagonal([g.block(end) for g in groups]) for end in range(ends)]
    deviations = [block_diagonal([g.deviation(rng, end) for g in groups]) for end in range(ends)]
    # Cayley's transform gives QᵀΣQ = Σ.
    k = rng.normal(size=(n, n))
    k = signs[:, None] * (k - k.T) * 0.5 / max(1, np.linalg.norm(k - k.T, 2))
    q = np.linalg.solve(np.eye(n) - k, np.eye(n) + k)
    q_inverse, skew = np.linalg.inv(q), rng.normal(size=(n, n)) / 40
    leaks, error = rng.normal(size=(ends, TAIL, n)) / 3, symmetric(rng, n + TAIL)
    tail = REACH + rng.uniform(1, 2) + np.arange(TAIL) / 9

    def at(scale):
        x, epsilon = (q + scale * size["skew"] * skew) / np.sqrt(rho), scale * size["error"] / 2
        tau, square, found = tail[0] - epsilon - REACH, sharp_norm(x.T @ x), []
        skewed = REACH * norm((x.T * signs) @ x - np.diag(signs / rho))
        for z, deviation, leak in zip(zs, deviations, leaks, strict=True):
            a = q_inverse.T @ (z + scale * size["mismatch"] * deviation) @ q_inverse
            b = np.sqrt(scale) * size["leak"] * leak
            leaked = (sharp_norm(x.T @ b.T @ b @ x) ** 0.5 + epsilon * square**0.5) ** 2
            e = norm(x.T @ a @ x - z / rho) + skewed + epsilon * square
            e += leaked / tau if tau > 0 else np.inf
            found.append((e, 1 / tau + (square + leaked / tau**2) / (1 - e), (a + a.T) / 2, b))
        return max(each[0] for each in found), found, x, epsilon, tau

    low, high = 0, 64
    for _ in range(22):
        middle = (low + high) / 2
        low, high = (middle, high) if at(middle)[0] < theta else (low, middle)
    worst, found, x, epsilon, tau = at(low)
    t_bars = np.array([np.block([[a, b.T], [b, np.diag(tail)]]) for *_, a, b in found])
    return Model(
        t_bars,
        epsilon * error,
        np.diag([*signs, *rng.choice([1, signs.min()], TAIL)]),
        [truncated(each, signs, epsilon, tau + REACH, rng.normal(size=n)) for each in t_bars],
        witness_of([(g.centres, g.radius, g.signs) for g in groups], x, REACH),
        worst,
        max(each[1] for each in found),
    )


def truncated(t_bar, signs, error, tail_floor, diagonal):
    """The kept modes come first. W̄ is what the diagonal leaves of the matrix."""
    n = len(signs)
    kept = arb_mat(np.asarray(t_bar, float)[:n].tolist())
    for i, level in enumerate(diagonal):
        kept[i, i] -= float(level)
    w = arb_mat([row[:n] for row in kept.tolist()])
    levels, signs = [arb(float(each)) for each in diagonal], [int(each) for each in signs]
    return Truncation(levels, signs, w, kept * kept.transpose(), arb(error), arb(tail_floor), 160)


def witness_of(discs, x, reach):
    """Each disc is (centres, radius, signs), and takes the next columns of x."""
    columns = tuple(map(integers, np.asarray(x, float).T.tolist()))
    listed = tuple(disc_witness(*each) for each in discs)
    return LocationWitness(None, ((len(x),),), Fraction(reach), listed, columns)
