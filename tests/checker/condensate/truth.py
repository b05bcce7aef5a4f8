"""Compare a verdict on a trap or a potential with the oracles, which share no code with it."""

import math
from functools import cache

from checker import RangeVerdict
from checker.arithmetic.decimals import endpoints
from tests import axes_oracle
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
        if isinstance(verdict, RangeVerdict):
            return _of_a_range(verdict)
        if hasattr(verdict.problem, "aspect"):
            return _of_two_axes(verdict.problem, verdict.state.mass, verdict)
        return _of_one_axis(verdict)
    except oracle.NoStateError:
        return ["existence"]


def _holds(ball, value, error):
    low, high = endpoints(ball)
    slack = 10 * error * max(1, abs(value))
    return low - slack <= value <= high + slack


def _has_positive_energy(frequencies):
    return all(each.krein == 1 for each in frequencies)


def _of_a_range(verdict):
    """Near both ends of each decided part, and in its middle."""
    found, covered = [], verdict.branch.segments
    for part in (each for each in verdict.parts if each.status != "undecided"):
        low, high = part.mu
        for mu in (low + (high - low) * k / 41 for k in (1, 20, 40)):
            problem = verdict.problem.equation._replace(mu=mu)
            if hasattr(problem, "aspect"):
                found += _of_two_axes(problem, verdict.mass_at(mu), part)
                continue
            truth, rate = solution_of(problem), verdict.growth_rate_at(mu)
            is_covered = any(each.mass.mu[0] <= mu <= each.mass.mu[1] for each in covered)
            holds = {
                "stability": truth.stable == (part.status == "stable"),
                "minimizer": _has_positive_energy(truth.frequencies) or not part.minimizer,
                "mass": is_covered and _holds(verdict.mass_at(mu), truth.mass, truth.error),
                "growth_rate": rate is None or _holds(rate, truth.growth_rate, truth.error),
            }
            found += [name for name, is_true in holds.items() if not is_true]
    return found


@cache
def _two_axis_solution(problem, mass):
    numbers = problem.dim, float(problem.aspect), float(problem.g), mass
    return axes_oracle.solve(*numbers, problem.charge, problem.odd, count=10, sectors=2)


def _of_two_axes(problem, mass, claims):
    """The oracle takes a mass, so that is wrong if it gives another μ. Here dμ/dN is below 1."""
    truth = _two_axis_solution(problem, float(mass))
    rate, claimed = max(each.omega.imag for each in truth.frequencies), claims.growth_rate
    holds = {
        "mass": abs(truth.mu - problem.mu) <= float(mass.rad()) + 1e-5,
        "stability": claimed is None or (claimed == 0) == (rate == 0),
        "growth_rate": claimed is None or _holds(claimed, rate, 1e-4),
        "minimizer": _has_positive_energy(truth.frequencies) or not claims.minimizer,
    }
    return [name for name, is_true in holds.items() if not is_true]


def _of_one_axis(verdict):
    truth = solution_of(verdict.problem)

    def holds(ball, value):
        return _holds(ball, value, truth.error)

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
    if verdict.minimizer and not _has_positive_energy(truth.frequencies):
        found.append("minimizer")
    return found
