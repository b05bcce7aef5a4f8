"""Search, check, and try again with more effort."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

import checker
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from checker.reading.problems import PotentialProblem, TrapProblem
from checker.verdict.condensate import CondensateVerdict

from .. import blas
from ..errors import ProofError, SearchError
from . import branch
from .box import Box
from .case import CondensateCase
from .guess import comparison, nearest
from .location import TooManyModesError
from .search import search
from .space import Space
from .trap import Trap

SPACES: dict[type, Callable[[Any], Space]] = {TrapProblem: Trap, PotentialProblem: Box}
_EFFORTS = range(3)


def prove_case(
    case: CondensateCase, progress: Callable[[str], object] | None = None
) -> tuple[bytes, CondensateVerdict]:
    report = progress or (lambda _: None)
    # FLINT's precision and the BLAS thread count are global, so threads take turns.
    with working_precision(128), blas.one_thread(), np.errstate(all="ignore"):
        report("the branch")
        space = SPACES[type(case.problem)](case.problem)
        if case.guess is None:
            rough = branch.follow(space)
        else:
            space, rough = nearest.find(space, case.guess)
            case = case._replace(problem=space.problem)
        failures = []
        for effort in _EFFORTS:
            try:
                data = search(case, space, rough, effort, report)
                report("the check")
                verdict = checker.check(data)
                require_promises_kept(case, verdict)
            except TooManyModesError as error:
                failures.append(f"{error}. {space.advice()}")
                break
            except (SearchError, checker.CheckError, np.linalg.LinAlgError) as error:
                failures.append(str(error))
                report(f"again, since {error}")
            else:
                return data, verdict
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
