"""Find the state that a case with two axes asks for, and prove it."""

from collections.abc import Callable
from typing import cast

import numpy as np

from checker import CondensateVerdict
from checker.arithmetic.precision import working_precision
from checker.condensate.format.problems import TwoAxisProblem

from ... import blas
from ...errors import ProofError, SearchError
from ..attempt import with_growing_effort
from ..case import CondensateCase
from . import region
from .branch import Branch
from .search import search
from .state import Equation, State


def prove_case(
    case: CondensateCase, progress: Callable[[str], object] | None = None
) -> tuple[bytes, CondensateVerdict]:
    case, problem = region.provable(case), cast(TwoAxisProblem, case.problem)
    region.require_supported(case, problem)
    report = progress or (lambda _: None)
    with working_precision(128), blas.one_thread(), np.errstate(all="ignore"):
        report("the branch")
        try:
            rough = _start(problem, with_spectrum=case.eigenvalues > 0)
        except (SearchError, np.linalg.LinAlgError) as error:
            raise ProofError(f"could not find the state: {error}") from None
        return with_growing_effort(
            case, lambda effort: search(case, problem, rough, effort, report), report
        )


def _start(problem: TwoAxisProblem, with_spectrum: bool) -> State:
    branch = Branch(Equation.of(problem))
    if problem.mass is None:
        return branch.at_mu(float(problem.mu or 0))
    state = branch.at_mass(float(problem.mass), region.farthest(problem, with_spectrum=False))
    region.require_within_reach(problem, state.mu, with_spectrum)
    return state
