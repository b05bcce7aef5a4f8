"""The requests that the search is expected to settle. Beyond them, it says so at once."""

from fractions import Fraction

from checker.condensate.format import limits
from checker.condensate.format.problems import TrapProblem

from ..errors import ProofError
from .case import CondensateCase

MODES = 520  # of one component, in one use of Theorem A
STATE_ALONE = "--eigenvalues 0 proves the state alone"
_SMALLEST, _LARGEST = Fraction(1, 10**12), 10**12


def require_supported(case: CondensateCase) -> None:
    problem = case.problem
    ranges: list[tuple[str, Fraction | int | None, Fraction | int, Fraction | int]] = [
        ("--digits", case.digits, 1, 50),
        ("--eigenvalues", case.eigenvalues, 0, 100),
        ("--nodes", problem.nodes, 0, 40),
        ("|g|", abs(problem.g), _SMALLEST, _LARGEST),
        ("the mass", problem.mass, _SMALLEST, _LARGEST),
        ("μ", problem.mu, -_LARGEST, _LARGEST),
    ]
    if isinstance(problem, TrapProblem):
        ranges.append(("|charge|", abs(problem.charge), 0, 5))
        ranges.append(("the number of barriers", len(problem.barriers), 0, limits.BARRIERS))
        for height, width in problem.barriers:
            ranges.append(("a barrier's height", height, -1000, 1000))
            ranges.append(("a barrier's width", width, Fraction(1, 50), 50))
    else:
        low, high = problem.box
        ranges.append(("the length of the box", high - low, Fraction(1, 10**4), 10**4))
        ranges.append(("the box's distance from 0, in lengths,", abs(low) / (high - low), 0, 100))
    for name, value, least, most in ranges:
        if value is not None and not least <= value <= most:
            raise beyond(f"{name} must be from {float(least):g} to {float(most):g}")


def beyond(reason: str) -> ProofError:
    return ProofError(f"this is beyond the supported region: {reason}")
