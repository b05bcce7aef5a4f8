"""From a whole certificate to a verdict (Theorem 7)."""

from collections.abc import Callable
from functools import partial, reduce

from flint import arb

from ...arithmetic.decimals import exact_text
from ...arithmetic.precision import working_precision
from ...errors import require
from ...running import parallel
from ..format.certificate import Certificate, MassProblem
from ..verdict import Verdict
from .segment import prove_segment


def prove(
    parsed: Certificate,
    sha256: str,
    jobs: int,
    details: bool,
    progress: Callable[[int, int], object] | None,
) -> Verdict:
    problem, segments, mass = parsed.problem, parsed.segments, parsed.mass
    require(
        parsed.claim != "controllable" or problem.nodes == 0,
        "controllability is claimed for an excited state, and is known only for ground states",
    )
    confirm_cover(parsed)
    counted = parsed.claim != "partial"
    task = partial(prove_segment, counted=counted, details=details, mass=mass)
    results = list(parallel.ordered_map(task, segments, jobs, progress))
    require(len(results) == len(segments), "a segment was not checked")
    with working_precision(segments[0].spectrum.precision):
        growth_rate = reduce(arb.union, (result.growth_rate for result in results))
    one_state = problem.mu_low == problem.mu_high or mass is not None
    return Verdict(
        sha256=sha256,
        problem=problem if mass is None else MassProblem(problem.sigma, problem.nodes, mass),
        segments=len(segments),
        complete=counted,
        simple=counted,
        controllable=parsed.claim == "controllable",
        tail_from=segments[0].spectrum.tail_from if one_state else None,
        stable=counted and all(result.all_real for result in results),
        unstable=all(result.unstable for result in results),
        growth_rate=growth_rate if counted else None,
        snapshots=tuple(each for result in results for each in result.snapshots),
        proofs=tuple(each for result in results for each in result.proofs),
    )


def confirm_cover(certificate: Certificate) -> None:
    """The segments run from one end of the range to the other, each from where the last ended."""
    require(len(certificate.segments) > 0, "there is no segment")
    reached = certificate.problem.mu_low
    for segment in certificate.segments:
        low, high = segment.problem.mu_low, segment.problem.mu_high
        require(
            low == reached,
            f"the segments do not cover the range: one starts at μ = {exact_text(low)},"
            f" and should start at {exact_text(reached)}",
        )
        require(
            low < high or (low == high and len(certificate.segments) == 1),
            f"the segment from μ = {exact_text(low)} is empty or reversed",
        )
        reached = high
    require(
        reached == certificate.problem.mu_high,
        f"the segments do not cover the range: they end at μ = {exact_text(reached)}",
    )
