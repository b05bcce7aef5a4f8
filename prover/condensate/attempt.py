"""Search, check, and try again with more effort."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

import checker
from checker import CondensateVerdict
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from checker.condensate.format.problems import PotentialProblem, TrapProblem

from .. import blas
from ..errors import ProofError, SearchError
from . import region
from .case import CondensateCase
from .functions import branch
from .geometry.box import Box
from .geometry.space import Space
from .geometry.trap import Trap
from .guess import comparison, nearest
from .search import search
from .theorems.location import TooManyModesError

SPACES: dict[type, Callable[[Any], Space]] = {TrapProblem: Trap, PotentialProblem: Box}
_EFFORTS = range(3)
_BREAKDOWNS = (SearchError, np.linalg.LinAlgError, ArithmeticError)


def prove_case(
    case: CondensateCase, progress: Callable[[str], object] | None = None
) -> tuple[bytes, CondensateVerdict]:
    region.require_supported(case)
    report = progress or (lambda _: None)
    # FLINT's precision and the BLAS thread count are global, so threads take turns.
    with working_precision(128), blas.one_thread(), np.errstate(all="ignore"):
        report("the branch")
        try:
            space, rough = _start(case)
        except _BREAKDOWNS as error:
            raise ProofError(f"could not find the state: {error}") from None
        case, rough = case._replace(problem=space.problem), branch.upright(space, rough)
        return with_growing_effort(
            case, lambda effort: search(case, space, rough, effort, report), report, space.advice
        )


def _start(case: CondensateCase) -> tuple[Space, branch.Rough]:
    space = SPACES[type(case.problem)](case.problem)
    if case.guess is not None:
        return nearest.find(space, case.guess)
    return space, branch.follow(space, with_spectrum=case.eigenvalues > 0)


def with_growing_effort(
    case: CondensateCase,
    certificate: Callable[[int], bytes],
    report: Callable[[str], object],
    advice: Callable[[], str] = str,
) -> tuple[bytes, CondensateVerdict]:
    """`advice` says what to try if the modes do not suffice."""
    failures: list[Exception] = []
    for effort in _EFFORTS:
        try:
            data = certificate(effort)
            report("the check")
            verdict = checker.check(data)
            require_promises_kept(case, verdict)
        except (*_BREAKDOWNS, checker.CheckError) as error:
            failures.append(error)
            if isinstance(error, TooManyModesError):
                break
            report(f"again, since {error}")
        else:
            return data, verdict
    if isinstance(failures[0], TooManyModesError):
        raise region.beyond(". ".join(filter(None, [str(failures[0]), advice()])))
    raise ProofError(f"could not prove it: {failures[0]}")


def remarks(case: CondensateCase, verdict: CondensateVerdict) -> list[str]:
    """How the proved state compares with the guess, if there is one."""
    if case.guess is None:
        return []
    with working_precision(128), blas.one_thread(), np.errstate(all="ignore"):
        return comparison.remarks(SPACES[type(case.problem)](case.problem), case.guess, verdict)


def require_promises_kept(case: CondensateCase, verdict: object) -> None:
    """The verdict is of this case, with as many eigenvalues and digits as it asks for."""
    if not isinstance(verdict, CondensateVerdict) or not case.admits(verdict.problem):
        raise SearchError("the certificate is of another problem")
    if case.guess is not None:
        comparison.require_near(SPACES[type(case.problem)](case.problem), case.guess, verdict)
    below, state = verdict.complete_below, verdict.state
    if (below is None) != (case.eigenvalues == 0):
        raise SearchError("the certificate has another number of eigenvalues")
    lowest = [each for each in verdict.eigenvalues if endpoints(abs(each.omega))[1] < (below or 0)]
    if len(lowest) < case.eigenvalues:
        raise SearchError("the list of frequencies is not provably complete")
    balls = [state.mu, state.mass, state.energy, state.kinetic, state.potential]
    balls += [state.interaction, state.second_moment]
    balls += [part for each in verdict.eigenvalues for part in (each.omega.real, each.omega.imag)]
    # A width is twice the radius, and printing adds up to a fifth.
    widest = max(endpoints(ball.rad())[1] for ball in balls) * Fraction(12, 5)
    if widest > Fraction(1, 10**case.digits):
        raise SearchError(f"an enclosure is wider than 1e-{case.digits}")
