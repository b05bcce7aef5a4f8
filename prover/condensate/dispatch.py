"""Which search takes a case. Each is imported only when it is needed."""

from typing import Any

from checker.condensate.format.problems import RangeProblem, TwoAxisProblem
from checker.verdict.presentation import BaseVerdict

from ..inputs.kind import Progress
from . import attempt, experiment
from .axes import region as axes_region
from .case import CondensateCase
from .request import equation_of


def prove_case(
    case: CondensateCase, progress: Progress | None, jobs: int = 1
) -> tuple[bytes, BaseVerdict]:
    if isinstance(case.problem, RangeProblem):
        return _prove_range_without_resuming(case, progress or (lambda _: None), jobs)
    if isinstance(case.problem, TwoAxisProblem):
        from .axes import attempt as axes

        return axes.prove_case(case, progress)
    return attempt.prove_case(case, progress)


def family(case: CondensateCase) -> tuple[object, ...]:
    """What the segments of a range share, and so what tells its journal from any other."""
    return equation_of(case.problem), case.digits


def _prove_range_without_resuming(
    case: CondensateCase, progress: Progress, jobs: int
) -> tuple[bytes, BaseVerdict]:
    from tempfile import TemporaryDirectory

    from ..jobs import workers
    from ..jobs.journal import Journal
    from .ranges import attempt as ranges

    ranges.require_supported(case)
    with TemporaryDirectory() as folder, workers.runner(jobs) as run:
        return ranges.prove_range(case, run, Journal(folder, family(case)), jobs, progress)


def require_promises_kept(case: CondensateCase, verdict: object) -> None:
    if isinstance(case.problem, RangeProblem):
        from .ranges import attempt as ranges

        ranges.require_promises_kept(case, verdict)
    else:
        attempt.require_promises_kept(axes_region.provable(case), verdict)


def remarks(case: CondensateCase, verdict: Any) -> list[str]:
    is_range = isinstance(case.problem, RangeProblem)
    lines = [] if is_range else attempt.remarks(case, verdict) + axes_region.remarks(case)
    if case.experiment is None:
        return lines
    converted = experiment.about_range if is_range else experiment.about_state
    return lines + converted(case.experiment, verdict)
