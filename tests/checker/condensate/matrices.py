"""Finite matrices T − ωΣ with a designed spectrum, and witnesses for Theorem A with any θ."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat

from checker.condensate.format.witnesses import DiscWitness, LocationWitness
from checker.condensate.theorems.operators import Truncation
from tests.checker.condensate.coarse import integers

REACH, TAIL = 8, 4
FAULTS = ("mismatch", "skew", "leak", "error")
SIGNS = {
    "positive": (1,),
    "negative": (-1,),
    "cluster": (1, 1, 1),
    "negative cluster": (-1, -1),
    "jordan": (1, -1),
    "complex": (1, -1),
    "complex cluster": (1, -1, 1, -1),
}


class Group(NamedTuple):
    kind: str
    centre: complex
    radius: float | None

    @property
    def rho(self):
        return self.radius or abs(self.centre) - REACH

    def block(self):
        """Its part of XᵀAX, before the division by ρ."""
        signs = SIGNS[self.kind]
        block = self.centre.real * np.diag(signs)
        if self.centre.imag:
            block = block + self.centre.imag * np.kron(np.eye(len(signs) // 2), [[0, 1], [1, 0]])
        return block

    def deviation(self, rng):
        if self.kind == "jordan":  # Σ times it is nilpotent
            return self.rho * np.ones((2, 2))
        return self.rho * symmetric(rng, len(SIGNS[self.kind]))


class Model(NamedTuple):
    t: np.ndarray  # the true operator, on the kept modes and the tail
    sigma: np.ndarray
    truncation: Truncation
    witness: LocationWitness
    theta: float  # θ and M by the theorem's formulas
    resolvent: float

    def eigenvalues(self):
        return np.linalg.eigvals(self.sigma @ self.t)

    def inverse_norm(self, omega):
        return 1 / np.linalg.svd(self.t - omega * self.sigma, compute_uv=False)[-1]


def symmetric(rng, size):
    m = rng.normal(size=(size, size))
    return (m + m.T) / np.linalg.norm(m + m.T, 2)


def block_diagonal(blocks):
    edges = np.cumsum([0, *map(len, blocks)])
    whole = np.zeros((edges[-1], edges[-1]))
    for start, block in zip(edges, blocks, strict=False):
        whole[start : start + len(block), start : start + len(block)] = block
    return whole


def random_groups(rng, inside, outside):
    groups = []
    for kind, place in zip(inside, rng.permutation([-6.0, -3, 0, 3, 6]), strict=False):
        height = rng.uniform(1.3, 2) * ("complex" in kind)
        groups.append(Group(kind, complex(place, height), rng.uniform(0.3, 1.2)))
    for kind in outside:
        place = rng.choice([-1, 1]) * rng.uniform(8.3, 11)
        groups.append(Group(kind, complex(place, rng.uniform(-3, 3) * ("complex" in kind)), None))
    return groups


def random_model(rng, inside, outside=(), faults=FAULTS, theta=0.98):
    """The named faults of the witness are scaled together, until θ has this value."""
    groups = random_groups(rng, inside, outside)
    signs = np.concatenate([SIGNS[each.kind] for each in groups])
    rho = np.concatenate([[each.rho] * len(SIGNS[each.kind]) for each in groups])
    n, norm = len(signs), np.linalg.norm
    z, deviation = map(
        block_diagonal, zip(*((g.block(), g.deviation(rng)) for g in groups), strict=True)
    )
    # Cayley's transform gives QᵀΣQ = Σ.
    k = rng.normal(size=(n, n))
    k = signs[:, None] * (k - k.T) * 0.5 / max(1, norm(k - k.T, 2))
    q = np.linalg.solve(np.eye(n) - k, np.eye(n) + k)
    q_inverse, size = np.linalg.inv(q), {f: rng.uniform(0.3, 1) * (f in faults) for f in FAULTS}
    skew, leak = rng.normal(size=(n, n)) / 40, rng.normal(size=(TAIL, n)) / 3
    error, tail = symmetric(rng, n + TAIL), REACH + rng.uniform(1, 2) + np.arange(TAIL) / 9

    def at(scale):
        a = q_inverse.T @ (z + scale * size["mismatch"] * deviation) @ q_inverse
        b, epsilon = np.sqrt(scale) * size["leak"] * leak, scale * size["error"] / 2
        t_bar = np.block([[(a + a.T) / 2, b.T], [b, np.diag(tail)]])
        x, tau = (q + scale * size["skew"] * skew) / np.sqrt(rho), tail[0] - epsilon - REACH
        e = norm(x.T @ a @ x - z / rho) + REACH * norm((x.T * signs) @ x - np.diag(signs / rho))
        leaked = (norm(b @ x) + epsilon * norm(x)) ** 2
        found = e + epsilon * norm(x) ** 2 + leaked / tau if tau > 0 else np.inf
        return found, t_bar, x, epsilon, tau, leaked

    low, high = 0, 64
    for _ in range(22):
        middle = (low + high) / 2
        low, high = (middle, high) if at(middle)[0] < theta else (low, middle)
    found, t_bar, x, epsilon, tau, leaked = at(low)
    resolvent = 1 / tau + (norm(x) ** 2 + leaked / tau**2) / (1 - found)
    tail_signs = rng.choice([1, signs.min()], TAIL)
    return Model(
        t_bar + epsilon * error,
        np.diag([*signs, *tail_signs]),
        truncated(t_bar, signs, epsilon, tau + REACH, rng.normal(size=n)),
        witness_of([(g.centre, g.radius, SIGNS[g.kind]) for g in groups], x, REACH),
        found,
        resolvent,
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
    """Each disc is (centre, radius, signs), and takes the next columns of x."""
    columns = map(integers, np.asarray(x, float).T.tolist())
    listed = tuple(
        DiscWitness(
            Fraction(centre.real),
            Fraction(centre.imag),
            None if radius is None else Fraction(radius),
            signs,
            tuple(next(columns) for _ in signs),
            (),
        )
        for centre, radius, signs in discs
    )
    return LocationWitness((len(x),), Fraction(reach), listed)
