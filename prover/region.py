"""The region in which the prover is known to succeed. Beyond it, it says so at once."""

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
# The lowest eigenvalue is about μ·exp(−exponent), and doubles must resolve it.
_TUNNELLING_EXPONENT = 18.1


def require_supported(case: Case, interval: bool = False) -> None:
    def beyond(reason: str, suggestion: str = "") -> ProofError:
        advice = f"; {suggestion}" if suggestion else ""
        return ProofError(
            f"μ = {exact_text(case.mu)} is beyond the supported region: {reason}{advice}"
        )

    if case.nodes > MOST_NODES:
        raise beyond(f"at most {MOST_NODES} nodes are supported")
    if (case.eigenvalues or 0) > MOST_EIGENVALUES:
        raise beyond(f"--eigenvalues COUNT may be at most {MOST_EIGENVALUES}")
    if case.above_threshold < CLOSEST_TO_THRESHOLD:
        raise beyond(f"it is within {float(CLOSEST_TO_THRESHOLD)} of the threshold")
    # peak² ≥ μ/2 long before this, and the closed form need not be asked about absurd values.
    peak_squared = ClosedForm(case).peak_squared if case.mu < 2 * PEAK_SQUARED else math.inf
    if peak_squared > PEAK_SQUARED:
        raise beyond(f"even the state alone needs peak² ≤ {PEAK_SQUARED}")
    resolvable = _tunnelling_exponent(case) <= _TUNNELLING_EXPONENT
    state_alone = "--eigenvalues 0 proves the state alone"
    if interval and peak_squared > PEAK_SQUARED_FOR_INTERVAL:
        raise beyond(
            f"an interval needs peak² ≤ {PEAK_SQUARED_FOR_INTERVAL}, and it is {peak_squared:.0f}",
            "try a shorter range, or single values with --mu and --eigenvalues COUNT",
        )
    if case.eigenvalues is None and peak_squared > PEAK_SQUARED_FOR_ALL:
        raise beyond(
            f"all n needs peak² ≤ {PEAK_SQUARED_FOR_ALL}, and it is {peak_squared:.0f}",
            "--eigenvalues COUNT proves the lowest few"
            if resolvable
            else f"of --eigenvalues COUNT, only {state_alone}",
        )
    if case.eigenvalues and not resolvable:
        raise beyond("the lowest eigenvalue is too small for a search in doubles", state_alone)


def _tunnelling_exponent(case: Case) -> float:
    if case.mu <= 0 or (case.sigma == -1 and case.nodes == 0):
        return 0
    return math.sqrt(case.mu * (1 if case.sigma == 1 else 2)) / (2 * (case.nodes + 1))
