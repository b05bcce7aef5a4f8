"""Compare a verdict on a trap or a potential with the oracle, which shares no code with it."""

import math
from functools import cache

from checker.arithmetic.decimals import endpoints
from tests import condensate_oracle as oracle

_FUNCTIONS = {name: getattr(math, name) for name in ("exp", "sin", "cos", "tanh", "pi")}
_FREQUENCIES = 12  # more than lie below any `complete_below` of these tests


@cache
def solution_of(problem):
    given = {"mu": problem.mu, "mass": problem.mass, "nodes": problem.nodes}
    options = given | {"count": _FREQUENCIES, "tolerance": 1e-8}
    if hasattr(problem, "box"):
        function = eval(f"lambda x: {problem.potential.replace('^', '**')}", dict(_FUNCTIONS))
        return oracle.box(function, problem.box, problem.g, **options)
    shape = {"dim": problem.dim, "charge": problem.charge, "barriers": problem.barriers}
    return oracle.trap(problem.g, **shape, **options)


def untruths(verdict):
    """The names of the verdict's statements that the oracle contradicts."""
    try:
        truth = solution_of(verdict.problem)
    except oracle.NoStateError:
        return ["existence"]

    def holds(ball, value):
        low, high = endpoints(ball)
        slack = 10 * truth.error * max(1, abs(value))
        return low - slack <= value <= high + slack

    def matches(listed, true):
        parts = (listed.omega.real, true.omega.real), (listed.omega.imag, true.omega.imag)
        return (listed.sector, listed.krein) == true[1:] and all(holds(*each) for each in parts)

    state, left = verdict.state, list(truth.frequencies)
    found = [n for n in oracle.QUANTITIES if not holds(getattr(state, n), getattr(truth, n))]
    for listed in verdict.eigenvalues:
        if true := next((each for each in left if matches(listed, each)), None):
            left.remove(true)
        else:
            found.append("frequency")
    if verdict.complete_below is not None:
        if any(abs(each.omega) < verdict.complete_below * (1 - 1e-6) for each in left):
            found.append("complete_below")
        if (verdict.stable, verdict.unstable) != (truth.stable, not truth.stable):
            found.append("stability")
        if not holds(verdict.growth_rate, truth.growth_rate):
            found.append("growth_rate")
    return found
