"""Search, check, and try again with more effort."""

from fractions import Fraction

import checker
from checker.arithmetic.decimals import endpoints, exact_text
from checker.arithmetic.precision import working_precision

from .. import blas
from ..errors import ProofError, SearchError
from ..request import Case
from . import encoding, region
from .search import search_segment

_EFFORTS = range(3)


def prove_case(case: Case) -> tuple[bytes, checker.Verdict]:
    region.require_supported(case)
    failures = []
    for effort in _EFFORTS:
        try:
            _, data, verdict = attempt(case, Fraction(0), effort)
            require_promises_kept(case, verdict)
        except SearchError as error:
            failures.append(str(error))
        else:
            return data, verdict
    advice = "fewer --digits" if case.eigenvalues == 0 else "a nearby μ, or --eigenvalues COUNT"
    raise ProofError(
        f"could not prove μ = {exact_text(case.mu)}: {failures[0]}. Try {advice}"
        + ("" if case.eigenvalues == 0 else " with a smaller COUNT")
    )


def attempt(case: Case, half_width: Fraction, effort: int) -> tuple[bytes, bytes, checker.Verdict]:
    """One checked segment: by itself, as a whole certificate, and its verdict."""
    # FLINT's precision and the BLAS thread count are global, so threads take turns.
    with working_precision(53), blas.one_thread():
        segment = search_segment(case, half_width, effort)
    data = encoding.certificate(case, case.mu - half_width, case.mu + half_width, 1, [segment])
    try:
        return segment, data, checker.check(data)
    except checker.CheckError as error:
        raise SearchError(str(error)) from None


def require_promises_kept(case: Case, verdict: checker.Verdict) -> None:
    """The verdict is of this case, with as many eigenvalues and digits as it asks for."""
    state = verdict.state
    if state is None or verdict.problem != (case.sigma, case.nodes, case.mu, case.mu):
        raise SearchError("the certificate is of another problem")
    counts_match = verdict.complete or len(verdict.eigenvalues) == case.eigenvalues
    if verdict.complete != (case.eigenvalues is None) or not counts_match:
        raise SearchError("the certificate has another number of eigenvalues")
    if state.decay != case.decay:
        raise SearchError("the certificate has another decay")
    balls = [state.peak, state.slope, state.mass]
    for each in verdict.eigenvalues:
        balls += [each.beta.real, each.beta.imag, each.gamma.real, each.gamma.imag, each.gamma_abs]
    # A width is twice the radius, and printing adds up to a fifth.
    widest = max(endpoints(ball.rad())[1] for ball in balls) * Fraction(12, 5)
    if widest > Fraction(1, 10**case.digits):
        raise SearchError(f"an enclosure is wider than 1e-{case.digits}")
