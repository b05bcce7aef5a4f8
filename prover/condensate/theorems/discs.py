"""From the eigenvectors of a truncated operator to discs, as wide as their neighbours allow."""

import math
from typing import NamedTuple

import numpy as np

from checker.condensate.format import limits

from ..functions.curve import Array
from .bounds import Inside, Step, Truncation, scaled

_CLUSTER = 0.01  # eigenvalues share a disc if their spread is this share of the room around them
_SHARE = 0.49  # of the distance to a neighbour
_SQUARABLE = 1e-5  # of the largest |ω|: the squares of smaller ones drown in rounding


class Group(NamedTuple):
    """Eigenvalues that may share a disc."""

    centre: complex
    signs: list[int]
    columns: Array  # real, and orthonormal for Σ

    @property
    def has_its_sign(self) -> bool:
        """Whether Theorem E lets it lie outside."""
        return not self.centre.imag and all(sign * self.centre.real > 0 for sign in self.signs)


def self_adjoint(truncation: Truncation, isolate_zero: bool) -> Step:
    """With R = 0, or with a reach that holds just the eigenvalue nearest to zero."""
    values, vectors = np.linalg.eigh(truncation.a)
    if not isolate_zero:
        return scaled(truncation.modes, 0, [], values, vectors)
    order = np.argsort(abs(values))
    reach = float(abs(values[order[1]])) / 2
    inside = [Inside((0j,), 0.99 * reach, [1])]
    return scaled(truncation.modes, reach, inside, values[order[1:]], vectors[:, order])


def bogoliubov(
    truncation: Truncation,
    state: Array | None,
    symmetric: bool,
    cutoff: float,
    clear_of_zero: bool = False,
) -> Step:
    """With the least reach that Theorem E allows, from the cutoff on.

    `state` is given in its own sector. A disc that is centred above the cutoff stays above it.
    """
    a, sigma = truncation.a, truncation.signs
    values, vectors = eigenpairs(truncation, symmetric, state is not None)
    neighbours = values if state is None else np.append(values, 0)
    groups = _orthonormalized(_clustered(values, vectors, neighbours, sigma), sigma)
    if symmetric:
        groups = [_on_imaginary_axis(each) for each in groups]
    zero = [] if state is None else [Group(0j, [1, -1], np.zeros(0))]
    reach = _reach(groups + zero, cutoff)
    inner = zero + [each for each in groups if abs(each.centre) < reach]
    outer = [each for each in groups if abs(each.centre) >= reach]
    centres = np.array([each.centre for each in inner])
    inside = [
        _widened(each, np.delete(centres, i), reach, cutoff, clear_of_zero)
        for i, each in enumerate(inner)
    ]
    if state is not None:
        inner[0] = zero[0]._replace(columns=_jordan_pair(inside[0].radius, groups, a, sigma, state))
    outside = np.array([each.centre.real for each in outer for _ in each.signs])
    columns = np.hstack([each.columns for each in inner + outer])
    return scaled(truncation.modes, reach, inside, outside, columns)


def eigenpairs(truncation: Truncation, symmetric: bool, is_own: bool) -> tuple[Array, Array]:
    """Of ΣA, without the double zero of the state's own sector."""
    a, first = truncation.a, 2 if is_own else 0
    if symmetric:
        # With p = u + v and m = u − v, the problem L₊p = ωm, L₋m = ωp has half the order.
        half = len(a) // 2
        plus, minus = (a[:half, :half] + sign * a[:half, half:] for sign in (1, -1))
        squares, p = np.linalg.eig(minus @ plus)
        kept = np.argsort(abs(squares))[first // 2 :]
        values, p = np.emath.sqrt(squares[kept]), p[:, kept]
        if abs(values[0]) > _SQUARABLE * abs(values[-1]):
            m = plus @ p / values
            vectors = np.block([[p + m, p - m], [p - m, p + m]])
            vectors /= np.linalg.norm(vectors, axis=0)
            return np.append(values, -values).astype(complex), vectors
    values, vectors = np.linalg.eig(truncation.signs[:, None] * a)
    kept = np.argsort(abs(values))[first:]
    return values[kept].astype(complex), vectors[:, kept]


def closest_pair(step: Step) -> str:
    narrowest = abs(step.centres()[np.argmin(step.radii())])
    return (
        f"two eigenvalues near {narrowest:.6g} seem to collide, or are too close to tell apart,"
        " which a slightly different μ or mass may avoid"
    )


def _clustered(values: Array, vectors: Array, everything: Array, sigma: Array) -> list[Group]:
    """Halve a set of eigenvalues at its widest gap, until each part can share a disc."""
    krein = np.einsum("i,ij->j", sigma, abs(vectors) ** 2)
    # Rounding can turn two equal real eigenvalues into a conjugate pair, but not a neutral one.
    real = (values.imag == 0) | (abs(krein) > 1e-3) & (abs(values.imag) < 1e-9 * abs(values))

    def is_tight(members: Array, centre: complex) -> bool:
        if len(members) > limits.CLUSTER or len(members) >= len(everything):
            return False
        room = np.partition(abs(everything - centre), len(members))[len(members)]
        return bool(abs(values[members] - centre).max() <= _CLUSTER * room)

    found = []
    for chosen, is_real in ((real, True), (~real & (values.imag > 0), False)):
        members = np.flatnonzero(chosen)
        waiting = [members[np.argsort((values.real + values.imag)[members])]] * bool(len(members))
        while waiting:
            members = waiting.pop()
            centre = complex(values[members].mean().real if is_real else values[members].mean())
            if len(members) == 1 or is_tight(members, centre):
                basis = _real_basis if is_real else _complex_basis
                group = Group(centre, *basis(vectors[:, members], sigma))
                if not is_real or len(set(group.signs)) == 1:
                    found.append(group)
                    continue
            cut = int(np.argmax(abs(np.diff(values[members])))) + 1
            waiting += [members[cut:], members[:cut]]
    return found


def _real_basis(vectors: Array, sigma: Array) -> tuple[list[int], Array]:
    count, basis = vectors.shape[1], vectors.real
    if count == 1:  # nearly all are alone, and need no eigensolver
        norm = float(sigma @ basis[:, 0] ** 2)
        return [1 if norm > 0 else -1], basis / np.sqrt(abs(norm))
    basis = np.linalg.svd(np.hstack([basis, vectors.imag]), full_matrices=False)[0][:, :count]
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


def _orthonormalized(found: list[Group], sigma: Array) -> list[Group]:
    """Löwdin's correction. Close eigenvalues have vectors orthogonal to only a few digits."""
    x = np.hstack([group.columns for group in found])
    signs = np.array([sign for group in found for sign in group.signs])
    for _ in range(2):
        x = 1.5 * x - 0.5 * (x * signs) @ ((x.T * sigma) @ x)
    columns = np.hsplit(x, np.cumsum([len(group.signs) for group in found[:-1]]))
    return [group._replace(columns=each) for group, each in zip(found, columns, strict=True)]


def _on_imaginary_axis(group: Group) -> Group:
    z = group.centre
    return group._replace(centre=1j * z.imag) if abs(z.real) < 1e-5 * z.imag else group


def _reach(groups: list[Group], cutoff: float) -> float:
    """In the first wide gap above the cutoff and above all that cannot lie outside."""
    moduli = np.sort([abs(each.centre) for each in groups])
    held = max([0, *(abs(each.centre) for each in groups if not each.has_its_sign)])
    held = max(held, moduli[moduli < cutoff].max(initial=0))
    highs = np.append(moduli[moduli > held], 2 * max(moduli[-1], cutoff))[:5]
    lows = np.append(held, highs[:-1])
    if moduli[0] > held:  # nothing need be inside, and then Theorem E settles the later sectors
        return cutoff
    reaches = np.maximum(cutoff, (lows + highs) / 2)
    rooms = highs - reaches
    if highs[0] > cutoff > held:
        rooms[1:] = np.minimum(rooms[1:], highs[0] - cutoff)
    return float(reaches[np.argmax(rooms > rooms.max() / 3)])


def _widened(
    group: Group, others: Array, reach: float, cutoff: float, clear_of_zero: bool
) -> Inside:
    z = group.centre
    nearest = abs(others - z).min(initial=math.inf)
    radius = min(_SHARE * nearest, 0.98 * (reach - abs(z)), 0.98 * z.imag or math.inf)
    if abs(z) > cutoff and not z.imag:
        radius = min(radius, 0.98 * (abs(z) - cutoff))
    if clear_of_zero and group.has_its_sign:
        radius = min(radius, 0.98 * abs(z))
    return Inside((z,), max(radius, 1e-100), group.signs)


def _jordan_pair(radius: float, others: list[Group], a: Array, sigma: Array, state: Array) -> Array:
    """(x₀/δ ± δx₁)/√(2|x₁ᵀΣx₀|), for the kernel vector x₀ and its partner x₁."""
    count = len(state)
    partner = np.linalg.solve(a[:count, :count] + a[:count, count:], state)
    pair = np.array([np.append(state, -state), np.append(partner, partner)]).T
    x = np.hstack([group.columns for group in others])
    signs = np.array([sign for group in others for sign in group.signs])
    for _ in range(2):
        pair -= (x * signs) @ ((x.T * sigma) @ pair)
    x0, x1 = pair.T
    overlap = x1 @ (sigma * x0)
    # δ² and `defect`/δ² are what the pair adds to the mismatch, in units of the radius.
    stiffness, defect = (abs(each @ a @ each / overlap) for each in (x1, x0))
    square = max(0.08 * radius / stiffness, math.sqrt(defect / stiffness))
    delta = math.sqrt(min(square, np.linalg.norm(x0) / np.linalg.norm(x1)))
    x1 = x1 * np.sign(overlap)
    columns = np.array([x0 / delta + delta * x1, x0 / delta - delta * x1]).T
    return columns / math.sqrt(2 * abs(overlap))
