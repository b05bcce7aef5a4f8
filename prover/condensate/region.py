"""The requests that the search is expected to settle. Beyond them, it says so at once."""

from fractions import Fraction

from checker.condensate.format import limits
from checker.condensate.format.problems import PotentialProblem, TrapProblem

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
    elif isinstance(problem, PotentialProblem):
        low, high = problem.box
        ranges.append(("the length of the box", high - low, Fraction(1, 10**4), 10**4))
        ranges.append(("the box's distance from 0, in lengths,", abs(low) / (high - low), 0, 100))
    for name, value, least, most in ranges:
        if value is not None and not least <= value <= most:
            raise beyond(f"{name} must be from {float(least):g} to {float(most):g}")


def farthest(problem: TrapProblem, with_spectrum: bool) -> int:
    """How far μ may lie from its linear level."""
    dim, nodes = problem.dim, problem.nodes
    if problem.g < 0:
        return ((100, 32, 10), (30, 11, 6))[with_spectrum][dim - 1]
    if not with_spectrum:
        return 60 if nodes > (dim == 1) else 400
    if nodes:
        return {1: 60, 2: 55}.get(nodes, 40) if dim == 1 else 40
    return 80 if problem.charge else (300, 150, 150)[dim - 1]


def beyond(reason: str) -> ProofError:
    return ProofError(f"this is beyond the supported region: {reason}")
