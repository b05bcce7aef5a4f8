"""The region in which the prover is expected to succeed. Beyond it, it says so at once."""

import math
from fractions import Fraction

from checker.decimals import exact_text

from .closed_form import ClosedForm
from .errors import ProofError
from .request import Case

MOST_NODES = 99
MOST_EIGENVALUES = 400
PEAK_SQUARED_FOR_ALL = 2600
PEAK_SQUARED_FOR_INTERVAL = 1100
PEAK_SQUARED = 250_000
CLOSEST_TO_THRESHOLD = Fraction(1, 10**30)
# Each eigenvalue needs matrices with a number of entries in proportion to peak².
_COUNT_TIMES_PEAK_SQUARED = 500_000
_STATE_ALONE = "--eigenvalues 0 proves the state alone"


def require_supported(case: Case, interval: bool = False) -> None:
    if (reason := _why_not(case, interval)) is not None:
        raise ProofError(f"μ = {exact_text(case.mu)} is beyond the supported region: {reason}")


def _why_not(case: Case, interval: bool) -> str | None:
    if case.nodes > MOST_NODES:
        return f"at most {MOST_NODES} nodes are supported"
    if case.above_threshold < CLOSEST_TO_THRESHOLD:
        return f"it is within {float(CLOSEST_TO_THRESHOLD)} of the threshold"
    # peak² ≥ μ/2, so the closed form need not be asked about absurd values.
    peak_squared = ClosedForm(case).peak_squared if case.mu < 2 * PEAK_SQUARED else math.inf
    if peak_squared > PEAK_SQUARED:
        return f"even the state alone needs peak² ≤ {PEAK_SQUARED}"
    if interval and peak_squared > PEAK_SQUARED_FOR_INTERVAL:
        return (
            f"an interval needs peak² ≤ {PEAK_SQUARED_FOR_INTERVAL}, and it is {peak_squared:.0f};"
            " try a shorter range, or single values with --mu and --eigenvalues COUNT"
        )
    if case.eigenvalues != 0 and case.mu > (limit := _largest_resolvable_mu(case)):
        return (
            f"above μ = {limit} the lowest eigenvalues are too close to zero or to each other,"
            f" for all n and for --eigenvalues COUNT alike; {_STATE_ALONE}"
        )
    most = int(min(MOST_EIGENVALUES, _COUNT_TIMES_PEAK_SQUARED / peak_squared))
    if case.eigenvalues is None and peak_squared > PEAK_SQUARED_FOR_ALL:
        return (
            f"all n needs peak² ≤ {PEAK_SQUARED_FOR_ALL}, and it is {peak_squared:.0f};"
            f" --eigenvalues COUNT proves the lowest few (up to {most})"
        )
    if (case.eigenvalues or 0) > most:
        return f"--eigenvalues COUNT may be at most {most} here"
    return None


def _largest_resolvable_mu(case: Case) -> float:
    """Solitons far from the walls and from each other have exponentially small eigenvalues.

    The limits are where a search in doubles was seen to lose them.
    """
    squared_arches = (case.nodes + 1) ** 2
    if case.sigma == 1:
        return max(1100, 150 * squared_arches)
    return 500 * squared_arches + 200 if case.nodes else math.inf
