"""The region in which the prover is expected to succeed. Beyond it, it says so at once."""

import math
from fractions import Fraction

from checker.arithmetic.decimals import exact_text

from ..errors import ProofError
from .functions.closed_form import ClosedForm, mu_at_mass
from .request import Case, MassCase

MOST_NODES = 99
MOST_NODES_FOR_INTERVAL = 19
MOST_EIGENVALUES = 400
PEAK_SQUARED_FOR_ALL = 2600
PEAK_SQUARED_FOR_INTERVAL = 1100
PEAK_SQUARED_FOR_COUNT = 100_000
PEAK_SQUARED = 250_000
CLOSEST_TO_THRESHOLD = Fraction(1, 10**30)
# Each eigenvalue needs matrices with a number of entries in proportion to peak².
_COUNT_TIMES_PEAK_SQUARED = 500_000
_MOST_EXCLUSIONS = 20_000  # what the limit on the items of a file leaves room for
# The coefficients take about eigenvalues·peak·(digits + 10)²/7 bytes; this is 40 MB of them.
_BULK = 3e8
# An interval of μ at a given mass is shorter than the digits ask, by up to about 1e-70.
_SPARE_DIGITS = 120
_STATE_ALONE = "--eigenvalues 0 proves the state alone"


def require_supported(case: Case, interval: bool = False) -> None:
    if (reason := _why_not(case, interval)) is not None:
        raise ProofError(f"{subject(case)} is beyond the supported region: {reason}")


def subject(case: Case) -> str:
    if case.mass is None:
        return f"μ = {exact_text(case.mu)}"
    return f"the mass {exact_text(case.mass)} (μ ≈ {float(case.mu):.6g})"


def located(case: MassCase) -> Case:
    """The same request, at very nearly the μ that has its mass."""
    reason = f"even the state alone needs peak² ≤ {PEAK_SQUARED}"
    if case.nodes > MOST_NODES:
        reason = f"at most {MOST_NODES} nodes are supported"
    elif case.mass < CLOSEST_TO_THRESHOLD:
        reason = f"it is below {float(CLOSEST_TO_THRESHOLD)}"
    else:
        bits = math.ceil((case.digits + _SPARE_DIGITS) * math.log2(10))
        if (mu := mu_at_mass(case.sigma, case.nodes, case.mass, bits)) is not None:
            return Case(mu=mu, **case._asdict())
    raise ProofError(f"the mass {exact_text(case.mass)} is beyond the supported region: {reason}")


def _why_not(case: Case, interval: bool) -> str | None:
    if case.nodes > (most_nodes := MOST_NODES_FOR_INTERVAL if interval else MOST_NODES):
        return f"at most {most_nodes} nodes are supported"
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
    return None if case.eigenvalues == 0 else _why_not_eigenvalues(case, peak_squared)


def _why_not_eigenvalues(case: Case, peak_squared: float) -> str | None:
    # With more nodes the classes are sparser, and their windows stay within the limit.
    if case.nodes <= 1 and round(peak_squared) > PEAK_SQUARED_FOR_COUNT:
        return f"even --eigenvalues COUNT needs peak² ≤ {PEAK_SQUARED_FOR_COUNT}; {_STATE_ALONE}"
    most = int(_COUNT_TIMES_PEAK_SQUARED / peak_squared)
    most = min(most, MOST_EIGENVALUES, _MOST_EXCLUSIONS // (case.nodes + 1))
    if case.eigenvalues is None and peak_squared > PEAK_SQUARED_FOR_ALL:
        return (
            f"all n needs peak² ≤ {PEAK_SQUARED_FOR_ALL}, and it is {peak_squared:.0f};"
            f" --eigenvalues COUNT proves the lowest few (up to {most})"
        )
    if (case.eigenvalues or 0) > most:
        return f"--eigenvalues COUNT may be at most {most} here"
    count = case.eigenvalues or 0.15 * peak_squared
    most_digits = int(math.sqrt(_BULK / (count * math.sqrt(peak_squared)))) - 10
    if case.digits > most_digits:
        return (
            f"the file would be too large; ask for --digits {most_digits}, or fewer --eigenvalues"
        )
    return None


def _largest_resolvable_mu(case: Case) -> float:
    """Solitons far from the walls and from each other have exponentially small eigenvalues.

    The limits are where a search in doubles was seen to lose them.
    """
    squared_arches = (case.nodes + 1) ** 2
    if case.sigma == 1:
        return max(1100, 150 * squared_arches)
    return 500 * squared_arches + 200 if case.nodes else math.inf
