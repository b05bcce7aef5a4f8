"""Search, check, and try again with more effort."""

from fractions import Fraction

import checker
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision

from .. import blas
from ..errors import ProofError, SearchError
from . import encoding, region
from .request import Case, MassCase
from .search import search_segment

_EFFORTS = range(3)


def prove_case(asked: Case | MassCase) -> tuple[bytes, checker.Verdict]:
    case = region.located(asked) if isinstance(asked, MassCase) else asked
    region.require_supported(case)
    failures = []
    for effort in _EFFORTS:
        try:
            _, data, verdict = attempt(case, Fraction(0), effort)
            require_promises_kept(asked, verdict)
        except SearchError as error:
            failures.append(str(error))
        else:
            return data, verdict
    nearby = f"a nearby {'μ' if case.mass is None else 'mass'}, or --eigenvalues COUNT"
    advice = "fewer --digits" if case.eigenvalues == 0 else nearby
    raise ProofError(
        f"could not prove {region.subject(case)}: {failures[0]}. Try {advice}"
        + ("" if case.eigenvalues == 0 else " with a smaller COUNT")
    )


def attempt(case: Case, half_width: Fraction, effort: int) -> tuple[bytes, bytes, checker.Verdict]:
    """One checked segment: by itself, as a whole certificate, and its verdict."""
    # FLINT's precision and the BLAS thread count are global, so threads take turns.
    with working_precision(53), blas.one_thread():
        segment = search_segment(case, half_width, effort)
    if case.mass is None:
        data = encoding.certificate(case, case.mu - half_width, case.mu + half_width, 1, [segment])
    else:
        data = encoding.mass_certificate(case, case.mass, segment)
    try:
        return segment, data, checker.check(data)
    except checker.CheckError as error:
        raise SearchError(str(error)) from None


def require_promises_kept(case: Case | MassCase, verdict: checker.Verdict) -> None:
    """The verdict is of this case, with as many eigenvalues and digits as it asks for."""
    state = verdict.state
    given = (case.mass,) if isinstance(case, MassCase) else (case.mu, case.mu)
    if state is None or verdict.problem != (case.sigma, case.nodes, *given):
        raise SearchError("the certificate is of another problem")
    counts_match = verdict.complete or len(verdict.eigenvalues) == case.eigenvalues
    if verdict.complete != (case.eigenvalues is None) or not counts_match:
        raise SearchError("the certificate has another number of eigenvalues")
    if state.decay != case.decay:
        raise SearchError("the certificate has another decay")
    balls = [state.peak, state.slope, state.mass, state.mu, state.energy]
    for each in verdict.eigenvalues:
        balls += [each.beta.real, each.beta.imag, each.gamma.real, each.gamma.imag, each.gamma_abs]
    # A width is twice the radius, and printing adds up to a fifth.
    widest = endpoints(max(ball.rad() for ball in balls))[1] * Fraction(12, 5)
    if widest > Fraction(1, 10**case.digits):
        raise SearchError(f"an enclosure is wider than 1e-{case.digits}")
