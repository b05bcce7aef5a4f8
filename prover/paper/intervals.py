"""Cut a range of μ into segments, prove each, and halve those that fail."""

import math
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import checker
from checker.arithmetic.decimals import exact_text

from ..errors import ClusterError, ProofError, SearchError
from ..jobs.journal import Journal
from ..jobs.progress import progress_bar
from ..jobs.workers import Runner
from . import encoding, region
from .attempt import attempt
from .request import Case, threshold

# The state is like a square root at the threshold, so cells grow with their distance from it.
_CELL_RATIO = 1.2
_BAR_STEPS = 10**9
_MOST_HALVINGS = 12
_MOST_HALVINGS_NEAR_AN_END = 28  # a range may stop just short of a degeneracy
_MOST_FAILURES_IN_A_CELL = 24  # in one round; more than this is no isolated point


class Piece(NamedTuple):
    low: Fraction
    high: Fraction
    cell: int
    halvings: int = 0

    def halves(self) -> list["Piece"]:
        ends = (self.low, (self.low + self.high) / 2, self.high)
        return [Piece(low, high, self.cell, self.halvings + 1) for low, high in pairwise(ends)]


def require_supported(first: Case, last: Case) -> None:
    region.require_supported(first, interval=True)
    region.require_supported(last, interval=True)


def prove_interval(
    case: Case, high: Fraction, run: Runner, journal: Journal, jobs: int, show_progress: bool
) -> tuple[bytes, checker.Verdict]:
    """The range is from case.mu to `high`."""
    proved, failed = _prove_pieces(case, high, run, journal, show_progress)
    if failed:
        raise ProofError(_account(proved, failed))
    segments = (_recalled(journal, piece) for piece in proved)
    data = encoding.certificate(case, case.mu, high, len(proved), segments)
    with progress_bar(len(proved), "checking", show_progress) as bar:
        try:
            return data, checker.check(data, jobs=jobs, progress=lambda *_: bar.update())
        except checker.CheckError as error:
            spoiled = [each for each in proved if _flaw(case, each, _recalled(journal, each))]
            for piece in spoiled:
                journal.forget(piece.low, piece.high)
            advice = "Run this again to prove them anew" if spoiled else "Try a shorter range"
            raise ProofError(f"the joined segments fail: {error}. {advice}") from None


def cell_ends(case: Case, high: Fraction) -> list[Fraction]:
    """A fixed grid of short decimals, so that overlapping ranges share their segments."""
    origin = threshold(case.sigma, case.nodes)
    first, last = (math.floor(math.log(mu - origin, _CELL_RATIO)) for mu in (case.mu, high))
    ends = [case.mu]
    for index in range(first, last + 2):
        distance = _CELL_RATIO**index
        end = round(origin + Fraction(distance), 2 - math.floor(math.log10(distance)))
        if ends[-1] < end < high:
            ends.append(end)
    return [*ends, high]


def prove_piece(case: Case, piece: Piece) -> bytes | str:
    """The packed segment, or why there is none."""
    middle = case._replace(mu=(piece.low + piece.high) / 2)
    try:
        return attempt(middle, (piece.high - piece.low) / 2, effort=0)[0]
    except SearchError as error:
        return str(error)


def _prove_pieces(
    case: Case, high: Fraction, run: Runner, journal: Journal, show_progress: bool
) -> tuple[list[Piece], dict[Piece, str]]:
    """Rounds of halving. The outcome does not depend on the order in which tasks finish."""
    pending = [Piece(*ends, cell) for cell, ends in enumerate(pairwise(cell_ends(case, high)))]
    proved: list[Piece] = []
    given_up: dict[Piece, str] = {}
    with progress_bar(_BAR_STEPS, "proving", show_progress) as bar:

        def note(piece: Piece, outcome: bytes | str | None) -> None:
            if isinstance(outcome, bytes):
                proved.append(piece)
                bar.update(math.floor(_BAR_STEPS * (piece.high - piece.low) / (high - case.mu)))
            elif outcome is not None:
                failures[piece] = outcome
            else:
                fresh.append(piece)

        while pending:
            failures: dict[Piece, str] = {}
            fresh: list[Piece] = []
            for piece in pending:
                note(piece, journal.recall(piece.low, piece.high))
            # The slowest first, so that no worker is left alone with one at the end.
            for piece, outcome in run.map(partial(prove_piece, case), sorted(fresh, reverse=True)):
                if run.remote and isinstance(outcome, bytes):
                    _require_sound(case, piece, outcome)
                journal.record(piece.low, piece.high, outcome)
                note(piece, outcome)
            crowding = Counter(piece.cell for piece in failures)
            pending = []
            for piece, reason in failures.items():
                isolated = crowding[piece.cell] <= _MOST_FAILURES_IN_A_CELL
                if isolated and piece.halvings < _halving_limit(piece, case.mu, high):
                    pending += piece.halves()
                else:
                    given_up[piece] = reason
    return sorted(proved), dict(sorted(given_up.items()))


def _require_sound(case: Case, piece: Piece, segment: bytes) -> None:
    if flaw := _flaw(case, piece, segment):
        raise ClusterError(
            f"a worker's segment for μ in {_span([piece])} fails the check here ({flaw});"
            " install the same nlsproof on every worker"
        )


def _flaw(case: Case, piece: Piece, segment: bytes) -> str | None:
    try:
        checker.check(encoding.certificate(case, piece.low, piece.high, 1, [segment]))
    except checker.CheckError as error:
        return str(error)
    return None


def _halving_limit(piece: Piece, low: Fraction, high: Fraction) -> int:
    near_an_end = min(piece.low - low, high - piece.high) < 8 * (piece.high - piece.low)
    return _MOST_HALVINGS_NEAR_AN_END if near_an_end else _MOST_HALVINGS


def _recalled(journal: Journal, piece: Piece) -> bytes:
    segment = journal.recall(piece.low, piece.high)
    if not isinstance(segment, bytes):
        raise ProofError(f"a finished segment has gone from {journal.folder}; run this again")
    return segment


def _account(proved: list[Piece], failed: dict[Piece, str]) -> str:
    lines = ["could not prove the whole range; an eigenvalue may be multiple, or Γ zero, in it"]
    for run in _joined(list(failed)):
        lines.append(f"  not proved: {_span(run)}: {failed[run[len(run) // 2]]}")
    lines += [f"  proved: {_span(run)}" for run in _joined(proved)]
    advice = "Give each proved part to --mu-range for its certificate."
    return "\n".join([*lines, advice] if proved else lines)


def _joined(pieces: list[Piece]) -> list[list[Piece]]:
    runs: list[list[Piece]] = []
    for piece in pieces:
        if runs and runs[-1][-1].high == piece.low:
            runs[-1].append(piece)
        else:
            runs.append([piece])
    return runs


def _span(run: list[Piece]) -> str:
    return f"[{exact_text(run[0].low)}, {exact_text(run[-1].high)}]"
