"""The discs and the matrix X of one step, from the matrices at its two ends."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..functions.curve import Array
from ..theorems.bounds import Bounds, Inside, Step, Truncation, bounds, scaled
from .clusters import Cluster, Members, Spectrum, balancing

Ends = tuple[Truncation, Truncation]
_SPARE = 5  # eigenvalues above the last irregular one that may lie inside the reach too
_FILL = 0.98  # of the room that a disc has


class Arrangement(NamedTuple):
    step: Step
    bounds: Bounds


class Role(NamedTuple):
    """Of a sector."""

    has_zero: bool
    symmetric: bool
    definite: bool  # H > 0 on the whole segment

    def needs_pair(self, disc: Inside) -> bool:
        """Only Theorem G tells whether its eigenvalues are real."""
        return self._is_open(disc) and len(disc.signs) == 2

    def is_undecided(self, disc: Inside) -> bool:
        return self._is_open(disc) and len(disc.signs) > 2

    def is_mirrored(self, disc: Inside) -> bool:
        return self.symmetric and disc.centres[0].real < 0

    def _is_open(self, disc: Inside) -> bool:
        is_zero = self.has_zero and len(disc.signs) == 2 and not any(disc.centres)
        mixed = not disc.centres[0].imag and len(set(disc.signs)) > 1
        return mixed and not is_zero and not self.is_mirrored(disc)


def self_adjoint(ends: Ends, error: float) -> Arrangement | None:
    """With no inside disc. None if an eigenvalue changes its sign."""
    x = np.linalg.eigh(ends[0].a + ends[1].a)[1]
    centres = np.array([(x * (each.a @ x)).sum(axis=0) for each in ends])
    if centres.prod(axis=0).min() <= 0:
        return None
    step = scaled(ends[0].modes, 0, [], centres, x)
    return Arrangement(step, bounds(ends, step, error))


def bogoliubov(
    ends: Ends, error: float, role: Role, penalty: Callable[[Step], float]
) -> Arrangement | None:
    """The one for which θ times the penalty is least, of several reaches and clusterings."""
    try:
        spectrum = Spectrum([each.a for each in ends], ends[0].signs, *role[:2])
    except np.linalg.LinAlgError:
        return None
    count = min(int(spectrum.irregular().max(initial=-1)) + 1 + _SPARE, len(spectrum.values))
    count = max(count, int(np.flatnonzero(spectrum.values.imag).max(initial=-1)) + 1)

    def score(found: Arrangement | None) -> float:
        # Without enough modes θ is infinite, which is still better than no arrangement at all.
        return math.inf if found is None else min(found.bounds.theta, 1e100) * penalty(found.step)

    def best(mergers: Iterable[frozenset[Members]]) -> Arrangement | None:
        clusters = spectrum.partition(chain(*mergers), count)
        steps = (_step(ends, error, spectrum, *each) for each in _reaches(spectrum, clusters))
        allowed = (each for each in steps if each is not None and penalty(each) < math.inf)
        found = (Arrangement(each, bounds(ends, each, error)) for each in allowed)
        return min(found, key=score, default=None)

    chosen, champion = spectrum.mergers(count - 1), best([])
    if not chosen:
        return champion
    merged = best(chosen)
    for merger in sorted(chosen, key=lambda twins: -max(map(len, twins))):
        fewer = [each for each in chosen if each != merger]
        if fewer and score(rival := best(fewer)) <= score(merged):
            chosen, merged = fewer, rival
    return min(champion, merged, key=score)


def standing(ends: Ends, step: Step) -> Bounds:
    """The bounds in the middle of the step, without ε: what a shorter step would not cure."""
    one, other = ends
    middle = one._replace(a=(one.a + other.a) / 2, leak=(one.leak + other.leak) / 2)
    inside = [disc._replace(centres=(sum(disc.centres) / 2,)) for disc in step.inside]
    outside = step.outside.mean(axis=0, keepdims=True)
    # An outside column's ρ follows its centre, so its length must too.
    still = step._replace(inside=inside, outside=outside)
    return bounds([middle], still._replace(x=step.x * np.sqrt(step.radii() / still.radii())))


def _reaches(spectrum: Spectrum, clusters: list[Cluster]) -> Iterator[tuple[float, list[Cluster]]]:
    """A few values of R, in wide gaps, each with the clusters inside it."""
    clusters = sorted(clusters, key=lambda each: abs(each.centres).max())
    irregular = set(spectrum.irregular().tolist())
    needed = max((i + 1 for i, each in enumerate(clusters) if each.members & irregular), default=0)
    if not needed:
        yield 0, []
    outside, gaps = spectrum.values.imag == 0, []
    moduli = abs(spectrum.centres).min(axis=0)
    for count, cluster in enumerate(clusters, start=1):
        outside[list(cluster.members)] = False
        low = abs(cluster.centres).max()
        if count >= needed and outside.any() and (gap := moduli[outside].min() - low) > 0:
            gaps.append((gap, low, count))
    wide = [each for each in gaps if each[0] > max(gaps)[0] / 4]
    for gap, low, count in wide[: 2 if needed else 1]:
        yield low + gap / 2, clusters[:count]


def _step(
    ends: Ends, error: float, spectrum: Spectrum, reach: float, clusters: list[Cluster]
) -> Step | None:
    radii = _radii(np.array([each.centres for each in clusters]).reshape(-1, 2), reach)
    if not (radii > 0).all():
        return None
    outside = spectrum.values.imag == 0
    outside[[i for each in clusters for i in each.members]] = False
    inside = [
        Inside(tuple(map(complex, each.centres)), float(radius), each.signs)
        for each, radius in zip(clusters, radii, strict=True)
    ]
    columns = np.hstack([*(each.columns for each in clusters), spectrum.basis[:, outside]])
    if columns.shape[1] != len(columns):
        return None
    step = scaled(ends[0].modes, float(reach), inside, spectrum.centres[:, outside], columns)
    start = 0
    for cluster, disc in zip(clusters, inside, strict=True):
        own = slice(start, start := start + len(cluster.signs))
        if cluster.is_mixed or (cluster.is_off_axis and len(cluster.signs) > 2):
            step.x[:, own] = step.x[:, own] @ balancing(
                cluster, *_costs(ends, error, step, disc, own)
            )
    return step


def _costs(
    ends: Ends, error: float, step: Step, disc: Inside, own: slice
) -> tuple[list[Array], list[Array], Array]:
    """What a disc's columns add to θ: in their block, in the rest of their rows, and by leaking."""
    y, signs = step.x[:, own], np.diag(disc.signs)
    swap = np.kron(np.eye(len(signs) // 2), [[0, 1], [1, 0]]) if disc.centres[0].imag else 0
    blocks, leaks = [], []
    for truncation, z in zip(ends, disc.centres, strict=True):
        rows = step.x.T @ (truncation.a @ y)
        blocks.append(rows[own] - (z.real * signs + z.imag * swap) / disc.radius)
        rows[own] = 0
        leaks.append(rows.T @ rows)
    tau = max(min(each.tail_floor for each in ends) - step.reach, 1)
    # The last term keeps the columns short when nothing else does.
    weight = y.T @ ends[1].leak @ y / tau + (error + 1e-3 * disc.radius) * y.T @ y
    return blocks, leaks, weight


def _radii(centres: Array, reach: float) -> Array:
    """As large as the reach, the axis and the neighbours allow, all along the step."""
    differences = centres[:, None] - centres
    direction = differences.sum(axis=2, keepdims=True)
    apart = (differences * direction.conj()).real.min(axis=2, initial=math.inf)
    apart = apart / np.maximum(abs(direction[..., 0]), 1e-300)
    np.fill_diagonal(apart, math.inf)
    heights = np.where(centres[:, 0].imag != 0, centres.imag.min(axis=1), math.inf)
    most = np.minimum(reach - abs(centres).max(axis=1), heights)
    radii = np.zeros(len(centres))
    for _ in range(4):
        slack = (apart - radii - radii[:, None]).min(axis=1, initial=math.inf)
        radii = np.minimum(radii + slack / 2, most)
    return _FILL * radii
