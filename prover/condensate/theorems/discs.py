"""From the eigenvectors of a truncated operator to discs, as wide as their neighbours allow."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..functions.curve import Array

_CLUSTER = 0.01  # eigenvalues share a disc if their spread is this share of the room around them
_SHARE = 0.49  # of the distance to a neighbour


class Disc(NamedTuple):
    centre: complex
    signs: list[int]
    columns: Array  # real, and orthonormal for Σ
    radius: float = 0
    inside: bool = False
    is_zero: bool = False

    def vectors(self) -> Array:
        """A basis of the eigenvectors, one in each column."""
        if self.centre.imag:
            return self.columns[:, ::2] + 1j * self.columns[:, 1::2]
        return self.columns


def self_adjoint(a: Array, isolate_zero: bool) -> tuple[float, list[Disc]]:
    """With R = 0, or with a reach that holds just the eigenvalue nearest to zero."""
    values, vectors = np.linalg.eigh(a)
    found = [Disc(complex(z), [1], vectors[:, [i]]) for i, z in enumerate(values)]
    order = np.argsort(abs(values))
    reach = abs(values[order[1]]) / 2 if isolate_zero else 0.0
    found = [disc._replace(radius=max(abs(disc.centre) - reach, 1e-300)) for disc in found]
    if isolate_zero:
        found[order[0]] = found[order[0]]._replace(centre=0j, radius=0.99 * reach, inside=True)
    return float(reach), found


def bogoliubov(
    a: Array, sigma: Array, state: Array | None, symmetric: bool, least_reach: float, cutoff: float
) -> tuple[float, list[Disc]]:
    """`state` is given in its own sector. A disc centred above the cutoff stays above it."""
    values, vectors = np.linalg.eig(sigma[:, None] * a)
    values, order = values.astype(complex), np.argsort(abs(values))
    others = order if state is None else order[2:]
    neighbours = values[others] if state is None else np.append(values[others], 0)
    found = _clustered(values[others], vectors[:, others], neighbours, sigma)
    found = _orthonormalized(found, sigma)
    if symmetric:
        found = [_on_imaginary_axis(disc) for disc in found]
    if state is not None:
        found.append(Disc(0j, [1, -1], np.zeros(0), is_zero=True))
    reach = _reach([abs(disc.centre) for disc in found], least_reach)
    centres = np.array([disc.centre for disc in found])
    found = [_widened(disc, np.delete(centres, i), reach, cutoff) for i, disc in enumerate(found)]
    if state is not None:
        found[-1] = _jordan_pair(found[-1], found[:-1], a, sigma, state)
    return reach, found


def model(found: list[Disc]) -> tuple[Array, Array]:
    """A₀ and Σ₀ of Theorem A."""
    columns = [(disc, sign) for disc in found for sign in disc.signs]
    centres = np.diag([sign * disc.centre.real / disc.radius for disc, sign in columns])
    for i, (disc, sign) in enumerate(columns):
        if disc.centre.imag:
            centres[i, i + sign] = disc.centre.imag / disc.radius
    return centres, np.diag([sign / disc.radius for disc, sign in columns])


def closest_pair(found: list[Disc]) -> str:
    narrowest = min(found, key=lambda disc: disc.radius)
    return (
        f"two eigenvalues near {abs(narrowest.centre):.6g} collide, or are too close to tell apart,"
        " which a slightly different μ or mass may avoid"
    )


def _clustered(values: Array, vectors: Array, everything: Array, sigma: Array) -> list[Disc]:
    """Halve a set of eigenvalues at its widest gap, until each part can share a disc."""
    krein = np.einsum("i,ij->j", sigma, abs(vectors) ** 2)
    # Rounding can turn two equal real eigenvalues into a conjugate pair, but not a neutral one.
    real = (values.imag == 0) | (abs(krein) > 1e-3) & (abs(values.imag) < 1e-9 * abs(values))

    def split(members: Array, is_real: bool) -> list[Disc]:
        centre = complex(values[members].mean().real if is_real else values[members].mean())
        if len(members) > 1:
            distances = np.sort(abs(everything - centre))
            room = distances[len(members)] if len(members) < len(distances) else 0
            mixed = is_real and krein[members].min() * krein[members].max() <= 0
            if mixed or abs(values[members] - centre).max() > _CLUSTER * room or len(members) > 32:
                cut = int(np.argmax(abs(np.diff(values[members])))) + 1
                return split(members[:cut], is_real) + split(members[cut:], is_real)
        basis = _real_basis if is_real else _complex_basis
        return [Disc(centre, *basis(vectors[:, members], sigma))]

    found = []
    for chosen, is_real in ((real, True), (~real & (values.imag > 0), False)):
        members = np.flatnonzero(chosen)
        if len(members):
            found += split(members[np.argsort((values.real + values.imag)[members])], is_real)
    return found


def _real_basis(vectors: Array, sigma: Array) -> tuple[list[int], Array]:
    count, basis = vectors.shape[1], vectors.real
    if count > 1:
        basis = np.linalg.svd(np.hstack([vectors.real, vectors.imag]), full_matrices=False)[0]
        basis = basis[:, :count]
    norms, rotation = np.linalg.eigh((basis.T * sigma) @ basis)
    return [1 if each > 0 else -1 for each in norms], basis @ rotation / np.sqrt(abs(norms))


def _complex_basis(vectors: Array, sigma: Array) -> tuple[list[int], Array]:
    """Gram and Schmidt for the bilinear form xᵀΣy, then √2 Re x and √2 Im x."""
    done: list[Array] = []
    for x in vectors.T:
        for y in done:
            x = x - (y @ (sigma * x)) * y
        done.append(x / np.sqrt(x @ (sigma * x)))
    columns = np.array([part for x in done for part in (x.real, x.imag)]).T
    return [1, -1] * len(done), math.sqrt(2) * columns


def _orthonormalized(found: list[Disc], sigma: Array) -> list[Disc]:
    """Löwdin's correction. Close eigenvalues have vectors orthogonal to only a few digits."""
    x = np.hstack([disc.columns for disc in found])
    signs = np.array([sign for disc in found for sign in disc.signs])
    for _ in range(2):
        x = 1.5 * x - 0.5 * (x * signs) @ ((x.T * sigma) @ x)
    columns = np.hsplit(x, np.cumsum([len(disc.signs) for disc in found[:-1]]))
    return [disc._replace(columns=each) for disc, each in zip(found, columns, strict=True)]


def _on_imaginary_axis(disc: Disc) -> Disc:
    z = disc.centre
    return disc._replace(centre=1j * z.imag) if abs(z.real) < 1e-5 * z.imag else disc


def _reach(moduli: list[float], least: float) -> float:
    """In the first wide gap from `least` on."""
    ends = sorted(moduli)
    if ends[0] > 1.5 * least:
        return least
    gaps = [
        (low, high) for low, high in pairwise([*ends, 2 * max(ends[-1], least)]) if high > least
    ]
    options = [(max(least, (low + high) / 2), high) for low, high in gaps[:5]]
    widest = max(high - reach for reach, high in options)
    return next(reach for reach, high in options if high - reach > widest / 3)


def _widened(disc: Disc, others: Array, reach: float, cutoff: float) -> Disc:
    z = disc.centre
    if abs(z) > reach:
        return disc._replace(radius=abs(z) - reach)
    nearest = abs(others[abs(others) < reach] - z).min(initial=math.inf)
    radius = min(_SHARE * nearest, 0.98 * (reach - abs(z)), 0.98 * z.imag or math.inf)
    if abs(z) > cutoff and not z.imag:
        radius = min(radius, 0.98 * (abs(z) - cutoff))
    return disc._replace(radius=max(radius, 1e-100), inside=True)


def _jordan_pair(zero: Disc, others: list[Disc], a: Array, sigma: Array, state: Array) -> Disc:
    """(x₀/δ ± δx₁)/√(2|x₁ᵀΣx₀|), for the kernel vector x₀ and its partner x₁."""
    count = len(state)
    partner = np.linalg.solve(a[:count, :count] + a[:count, count:], state)
    pair = np.array([np.append(state, -state), np.append(partner, partner)]).T
    x = np.hstack([disc.columns for disc in others])
    signs = np.array([sign for disc in others for sign in disc.signs])
    for _ in range(2):
        pair -= (x * signs) @ ((x.T * sigma) @ pair)
    x0, x1 = pair.T
    overlap = x1 @ (sigma * x0)
    # δ² and `defect`/δ² are what the pair adds to the mismatch, in units of the radius.
    stiffness, defect = (abs(each @ a @ each / overlap) for each in (x1, x0))
    square = max(0.15 * zero.radius / stiffness, math.sqrt(defect / stiffness))
    delta = math.sqrt(min(square, np.linalg.norm(x0) / np.linalg.norm(x1)))
    x1 = x1 * np.sign(overlap)
    columns = np.array([x0 / delta + delta * x1, x0 / delta - delta * x1]).T
    return zero._replace(columns=columns / math.sqrt(2 * abs(overlap)))
