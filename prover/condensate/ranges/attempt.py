"""Cut a range of μ into segments, prove each, halve those that fail, and check the whole."""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from itertools import groupby, pairwise
from typing import NamedTuple, cast

import numpy as np

import checker
from checker import Part, RangeVerdict
from checker.arithmetic.decimals import exact_text, short_middle
from checker.arithmetic.precision import working_precision
from checker.condensate.format.problems import Equation, Interval, RangeProblem, TwoAxisProblem

from ... import blas
from ...errors import ClusterError, ProofError, SearchError
from ...inputs.kind import Progress
from ...jobs.journal import Journal
from ...jobs.workers import Runner
from .. import region
from ..case import CondensateCase
from ..theorems.location import TooManyModesError
from . import segment
from .layers import Span, TooLongError
from .one_axis import OneAxisTracker
from .protocol import Tracker
from .segment import Job
from .survey import cell_ends, survey

_MOST_DIGITS = 20
_NARROWEST = 1e-10  # the search places μ in doubles
_MOST_SEGMENTS = 150
_EFFORTS = 3
_HALVINGS_FOR_RATES = 4  # after these, a growth rate does without a pair
_MOST_HALVINGS, _HALVINGS_IN_DOUBT = 10, 2
_BREAKDOWNS = (SearchError, np.linalg.LinAlgError, ArithmeticError)
_FLAWS = (checker.CheckError, SearchError)


class Piece(NamedTuple):
    span: Span
    halvings: int = 0
    doubts: int = 0  # the halvings for a failure that was not plainly one of length
    effort: int = 0

    def after(self, failure: str) -> list["Piece"]:
        """What to try next. The failure begins with the name of its class."""
        doubts = self.doubts + (not failure.startswith(TooLongError.__name__))
        hopeless = failure.startswith(TooManyModesError.__name__) or doubts > _HALVINGS_IN_DOUBT
        if hopeless or self.halvings == _MOST_HALVINGS:
            return []
        ends = self.span.low, short_middle(*self.span), self.span.high
        return [
            Piece(Span(*each), self.halvings + 1, doubts, self.effort) for each in pairwise(ends)
        ]


def require_supported(case: CondensateCase) -> None:
    equation, span = _problem(case)
    if not 1 <= case.digits <= _MOST_DIGITS:
        raise region.beyond(f"--digits must be from 1 to {_MOST_DIGITS} for a range")
    if span[1] - span[0] < _NARROWEST * max(1.0, -float(span[0]), float(span[1])):
        raise region.beyond(
            f"a range must be at least {_NARROWEST:g} wide, and that share of |μ|; give --mu"
        )
    if not isinstance(equation, TwoAxisProblem):
        for mu in span:
            region.require_supported(case._replace(problem=equation._replace(mu=mu)))


def prove_range(
    case: CondensateCase, run: Runner, journal: Journal, jobs: int, progress: Progress
) -> tuple[bytes, RangeVerdict]:
    equation, span = _problem(case)
    progress("the branch")
    with working_precision(128), blas.one_thread(), np.errstate(all="ignore"):
        try:
            tracker = _tracker(equation)
            found = first = survey(tracker, span, equation.g)
            if first.obstacles and first.mu is not None:
                # The range that the message names is proved just as the user would prove it.
                found = survey(tracker, first.mu, equation.g)
            if found.mu is None:
                raise ProofError(f"could not prove the range: {_estimated(first.obstacles)}")
            branch = tracker.settle(found.footholds, segment.decades_for(case.digits))
        except _BREAKDOWNS as error:
            raise ProofError(f"could not follow the branch: {error}") from None
    stamp = found.footholds[0].mu, branch.breakpoints, branch.interpolation
    proof = _Proof(Job(equation, branch, case.digits), run, journal.about(stamp), jobs, progress)
    try:
        result = proof.of(cell_ends(found.mu, found.singular))
    except ClusterError:
        raise
    except ProofError as error:
        raise ProofError("\n".join([str(error), *map(_estimated_line, first.obstacles)])) from None
    if first.obstacles:
        raise ProofError(
            f"could not prove the whole range: {_estimated(first.obstacles)}\n"
            f"  proved: {_bracketed(found.mu)}\nGive {_flag(found.mu)} for its certificate."
        )
    return result


def require_promises_kept(case: CondensateCase, verdict: object) -> None:
    """The verdict is of this case, and its thresholds are as narrow as that asks."""
    if not isinstance(verdict, RangeVerdict) or verdict.problem != _problem(case):
        raise SearchError("the certificate is of another problem")
    if _wide(verdict, case.digits):
        raise SearchError(f"a threshold is wider than 1e-{case.digits}")


def prove_piece(job: Job, piece: Piece) -> bytes | str:
    """The packed segment, or why there is none."""
    try:
        with_rates = piece.halvings < _HALVINGS_FOR_RATES
        return segment.search(job._replace(effort=piece.effort), piece.span, with_rates)
    except _BREAKDOWNS as error:
        return f"{type(error).__name__}: {error}"


class _Proof:
    def __init__(
        self, job: Job, run: Runner, journal: Journal, jobs: int, progress: Progress
    ) -> None:
        self.job, self.run, self.jobs, self.progress = job, run, jobs, progress
        self.journals = [journal.about(effort) for effort in range(_EFFORTS)]
        self.proved: dict[Piece, bytes] = {}
        self.failed: dict[Piece, str] = {}

    def of(self, ends: list[Fraction]) -> tuple[bytes, RangeVerdict]:
        """Segments are checked one by one only if the whole fails."""
        pending = [Piece(Span(*each)) for each in pairwise(ends)]
        while True:
            self._search(pending)
            if self.failed:
                raise ProofError(self._account())
            try:
                data, verdict = self._checked(self.proved)
            except _FLAWS as error:
                if not (flaws := self._refusals()):
                    raise ProofError(f"the joined segments fail: {error}") from None
            else:
                if not (flaws := self._wide_thresholds(verdict)):
                    return data, verdict
            pending = self._with_more_effort(flaws)

    def _search(self, pending: list[Piece]) -> None:
        """Rounds of halving. The outcome does not depend on the order in which tasks finish."""
        while pending:
            if len(self.proved) + len(pending) > _MOST_SEGMENTS:
                self.failed |= dict.fromkeys(pending, f"it needs over {_MOST_SEGMENTS} segments")
                return
            kept = {each: self.journals[each.effort].recall(*each.span) for each in pending}
            fresh, pending = [each for each in pending if kept[each] is None], []
            for piece, outcome in kept.items():
                pending += [] if outcome is None else self._noted(piece, outcome)
            self._announce(len(fresh) + len(pending))
            # The slowest first, so that no worker is left alone with one at the end.
            fresh.sort(key=lambda each: each.span.length, reverse=True)
            results = self.run.map(partial(prove_piece, self.job), fresh)
            for done, (piece, outcome) in enumerate(results, start=1):
                self.journals[piece.effort].record(*piece.span, outcome)
                pending += self._noted(piece, outcome)
                self._announce(len(fresh) - done + len(pending))

    def _noted(self, piece: Piece, outcome: bytes | str) -> list[Piece]:
        if isinstance(outcome, bytes):
            self.proved[piece] = outcome
            return []
        if not (halves := piece.after(outcome)):
            self.failed[piece] = outcome.partition(": ")[2]
        return halves

    def _announce(self, left: int) -> None:
        if left:
            self.progress(f"segment {len(self.proved) + 1} of {len(self.proved) + left}")

    def _refusals(self) -> dict[Piece, str]:
        """A worker is to blame for one if the same search succeeds here."""
        flaws = {}
        for piece, packed in self.proved.items():
            if (flaw := self._flaw({piece: packed})) is None:
                continue
            flaws[piece] = flaw
            own = prove_piece(self.job, piece) if self.run.remote else None
            if isinstance(own, bytes) and self._flaw({piece: own}) is None:
                for each in self.proved:
                    self.journals[each.effort].forget(*each.span)
                raise ClusterError(
                    f"a worker's segment for μ in {_bracketed(piece.span)} fails the check here"
                    f" ({flaw}); install the same nlsproof on every worker"
                )
        return flaws

    def _wide_thresholds(self, verdict: RangeVerdict) -> dict[Piece, str]:
        return {
            piece: f"the threshold in {_bracketed(part.mu)} is wider than 1e-{self.job.digits}"
            for part in _wide(verdict, self.job.digits)
            for piece in self.proved
            if piece.span.low < part.mu[1] and part.mu[0] < piece.span.high
        }

    def _with_more_effort(self, flaws: dict[Piece, str]) -> list[Piece]:
        again = []
        for piece, flaw in flaws.items():
            del self.proved[piece]
            if piece.effort + 1 < _EFFORTS:
                self.progress(f"again, since {flaw}")
                again.append(piece._replace(effort=piece.effort + 1))
            else:
                self.failed[piece] = flaw
        return again

    def _checked(self, packed: dict[Piece, bytes]) -> tuple[bytes, RangeVerdict]:
        def announce(done: int, total: int) -> None:
            self.progress(f"the check of segment {min(done + 1, total)} of {total}")

        pieces = sorted(packed)
        job = self.job._replace(effort=max(each.effort for each in pieces))
        span = pieces[0].span.low, pieces[-1].span.high
        data = segment.certificate(job, span, [packed[each] for each in pieces])
        announce(0, len(pieces))
        jobs = min(self.jobs, len(pieces))
        return data, cast(RangeVerdict, checker.check(data, jobs=jobs, progress=announce))

    def _flaw(self, packed: dict[Piece, bytes]) -> str | None:
        try:
            self._checked(packed)
        except _FLAWS as error:
            return str(error)
        return None

    def _account(self) -> str:
        lines, advice = ["could not prove the whole range"], []
        for is_proved, group in groupby(
            sorted(self.proved | self.failed), self.proved.__contains__
        ):
            run = list(group)
            span = _bracketed((run[0].span.low, run[-1].span.high))
            if is_proved:
                flaw = self._flaw({each: self.proved[each] for each in run})
            else:
                flaw = self.failed[run[len(run) // 2]]
            lines.append(f"  not proved: {span}: {flaw}" if flaw else f"  proved: {span}")
            advice += [] if flaw else ["Give each proved part to --mu-range for its certificate."]
        return "\n".join(lines + advice[:1])


def _problem(case: CondensateCase) -> RangeProblem:
    return cast(RangeProblem, case.problem)


def _tracker(equation: Equation) -> Tracker:
    if isinstance(equation, TwoAxisProblem):
        from ..axes.tracking import AxesTracker

        return AxesTracker(equation)
    return OneAxisTracker(equation)


def _wide(verdict: RangeVerdict, digits: int) -> list[Part]:
    return [
        each for each in verdict.thresholds if each.mu[1] - each.mu[0] > Fraction(1, 10**digits)
    ]


def _estimated(obstacles: Iterable[str]) -> str:
    return "by the search's estimate, " + ", and ".join(obstacles)


def _estimated_line(obstacle: str) -> str:
    return f"Besides, {_estimated([obstacle])}."


def _bracketed(span: Interval) -> str:
    return "[{}, {}]".format(*map(exact_text, span))


def _flag(span: Interval) -> str:
    return "--mu-range {} {}".format(*map(exact_text, span))
