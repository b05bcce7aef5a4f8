"""From a certificate for a range of μ to a verdict: one branch, and the parts of its diagram."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import exact_text
from ...arithmetic.precision import working_precision
from ...errors import RejectedError, concerning, require
from ...running import parallel
from ..format.problems import Interval, RangeProblem
from ..format.witnesses import CondensateCertificate, SegmentWitness
from ..functions.curve import Curve, joined, largest
from ..verdict.diagram import Part, RangeVerdict
from ..verdict.records import CondensateState, Contraction, DiscSummary
from . import obstacles, state
from .candidate import Candidate
from .obstacles import REAL, UNDECIDED, UNSTABLE, Obstacle
from .segment import SegmentProof, Setting, between, confirm_tiling

_STATUS = {REAL: "stable", UNDECIDED: "undecided", UNSTABLE: "unstable"}


class Segment(NamedTuple):
    """What is proved on one segment."""

    uniqueness: Fraction  # r₂
    mass: Curve
    obstacles: tuple[Obstacle, ...]
    contraction: Contraction
    summaries: tuple[DiscSummary, ...]


def prove(
    certificate: CondensateCertificate,
    mu_range: Interval,
    sha256: str,
    jobs: int,
    details: bool,
    progress: Callable[[int, int], object] | None,
) -> RangeVerdict:
    witnesses = certificate.segments
    with working_precision(certificate.precision):
        setting = Setting.of(certificate)
        candidates = list(map(setting.candidate, witnesses))
        confirm_tiling("segments", [each.segment for each in candidates], mu_range)
    # The precision is not held here: a pool's own thread needs it to unpickle the results.
    task = partial(prove_segment, setting, certificate.precision)
    segments = list(parallel.ordered_map(task, witnesses, jobs, progress))
    with working_precision(certificate.precision):
        radii = [each.uniqueness for each in segments]
        for left, right in pairwise(zip(candidates, radii, strict=True)):
            confirm_joint(*left, *right)
        branch = Branch(certificate, tuple(segments))
        parts = tuple(
            branch.part(*each) for each in _statuses(mu_range, branch.obstacles(mu_range))
        )
    return RangeVerdict(
        sha256=sha256,
        problem=RangeProblem(setting.geometry.problem, mu_range),
        parts=parts,
        stable=all(each.status == "stable" for each in parts),
        unstable=all(each.status == "unstable" for each in parts),
        minimizer=all(each.minimizer for each in parts),
        segments=len(segments),
        contractions=tuple(each.contraction for each in segments),
        proofs=tuple(proof for each in segments for proof in each.summaries) if details else (),
        branch=branch,
    )


def prove_segment(setting: Setting, precision: int, witness: SegmentWitness) -> Segment:
    if witness.mu is None or witness.spectrum is None:
        raise RejectedError("a segment needs an interval of μ, and a spectrum")
    with working_precision(precision), concerning(f"the segment with {between(witness.mu)}"):
        proof = SegmentProof(setting, witness, None)
        candidate, found = proof.candidate, tuple(obstacles.find(proof, witness.spectrum))
        masses = setting.geometry.integrals(candidate.density)
        mass = Curve.enclosing(witness.mu, masses, state.drift(candidate))
        return Segment(proof.uniqueness, mass, found, proof.contraction, tuple(proof.summaries))


def confirm_joint(left: Candidate, left_r2: Fraction, right: Candidate, right_r2: Fraction) -> None:
    """One side's small ball lies in the other's large one, so both hold the same state."""
    mu = left.segment[1]
    distance = left.star_norm_bound(left.at(mu).profile - right.at(mu).profile)
    require(
        distance < ball(max(left_r2 - right.radius, right_r2 - left.radius)),
        f"the states on the two sides of μ = {exact_text(mu)} are not provably the same",
    )


def _statuses(mu_range: Interval, found: list[Obstacle]) -> list[tuple[Interval, int]]:
    """Between each two ends of obstacles, the worst of those that lie across."""
    cuts = sorted({*mu_range, *(end for each in found for end in each.mu)})
    places, worst = {mu: i for i, mu in enumerate(cuts)}, [REAL] * (len(cuts) - 1)
    for each in found:
        for i in range(places[each.mu[0]], places[each.mu[1]]):
            worst[i] = max(worst[i], each.status)
    return joined(zip(pairwise(cuts), worst, strict=True))


@dataclass(frozen=True, repr=False)
class Branch:
    """The proved segments, which answer for any μ of the range."""

    certificate: CondensateCertificate
    segments: tuple[Segment, ...] = field(hash=False)

    def at(self, mu: Fraction) -> CondensateState:
        k = next(k for k, each in enumerate(self.segments) if mu <= each.mass.mu[1])
        with working_precision(self.certificate.precision):
            candidate = Setting.of(self.certificate).candidate(self.certificate.segments[k])
            return state.enclose_state(candidate.at(mu), self.segments[k].uniqueness)

    def obstacles(self, mu: Interval) -> list[Obstacle]:
        return [
            each for segment in self.segments for each in segment.obstacles if _meet(each.mu, mu)
        ]

    def mass(self, mu: Interval) -> arb:
        """It holds the mass at every μ of the interval."""
        curves = _cut([each.mass for each in self.segments if _meet(each.mass.mu, mu)], mu)
        with working_precision(self.certificate.precision):
            return ball(-largest([each.times(-1) for each in curves])[1]).union(
                ball(largest(curves)[1])
            )

    def growth_rate(self, mu: Interval) -> arb | None:
        """The largest on the interval, or None if it is positive and that is all that is known."""
        found = [each for each in self.obstacles(mu) if each.status != REAL]
        if not found:
            return arb(0)
        low, high = largest(_cut([each.rate_squared for each in found], mu))
        if low <= 0 and any(each.status == UNSTABLE for each in found):
            return None
        with working_precision(self.certificate.precision):
            rates = (ball(max(Fraction(0), each)).sqrt() for each in (low, high))
            return arb.union(*rates).nonnegative_part()

    def part(self, mu: Interval, status: int) -> Part:
        found = self.obstacles(mu)
        sectors = sorted({each.sector for each in found if each.status == status != REAL})
        parities = tuple(each.parity for each in sectors)
        return Part(
            mu=mu,
            status=_STATUS[status],
            sectors=tuple(each.q for each in sectors),
            growth_rate=self.growth_rate(mu),
            mass=self.mass(mu),
            minimizer=not found,
            parities=parities if len(self.certificate.meshes) == 2 else None,
        )


def _meet(tile: Interval, mu: Interval) -> bool:
    """Whether they share a stretch, or the one point that `mu` is."""
    low, high = max(tile[0], mu[0]), min(tile[1], mu[1])
    return low < high or (low == high and mu[0] == mu[1])


def _cut(curves: list[Curve], mu: Interval) -> list[Curve]:
    return [each.on((max(each.mu[0], mu[0]), min(each.mu[1], mu[1]))) for each in curves]
