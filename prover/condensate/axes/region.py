"""The requests with two axes that the search is expected to settle."""

from fractions import Fraction

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import TwoAxisProblem

from ...errors import InputError
from .. import region
from ..case import CondensateCase

_DIGITS, _EIGENVALUES, _CHARGE = 12, 30, 4
_ASPECT, _LARGEST = 20, 10**12
_NEAREST = 1e-7  # of μ to the linear level
TURNED_SOLITON = (
    "in a round trap a soliton can be turned, so 0 is a frequency with a Jordan block, which no"
    " enclosure tells from a slow instability. An aspect other than 1 removes it"
)


def is_turned_soliton(problem: object) -> bool:
    if not isinstance(problem, TwoAxisProblem):
        return False
    return problem.odd and problem.aspect == 1 and not problem.charge


def provable(case: CondensateCase) -> CondensateCase:
    """The case, less the frequencies if a symmetry rules out their proof."""
    return case._replace(eigenvalues=0) if is_turned_soliton(case.problem) else case


def remarks(case: CondensateCase) -> list[str]:
    if provable(case) == case:
        return []
    return [f"Only the state is proved, and its stability is left open: {TURNED_SOLITON}."]


def require_supported(case: CondensateCase, problem: TwoAxisProblem) -> None:
    for name, value, most in (
        ("--digits", case.digits, _DIGITS),
        ("--eigenvalues", case.eigenvalues, _EIGENVALUES),
    ):
        if value > most:
            raise region.beyond(f"with two axes, {name} must be at most {most}")
    require_supported_trap(problem)
    if problem.mu is not None:
        require_right_side(problem, problem.mu)
        require_within_reach(problem, float(problem.mu), case.eigenvalues > 0)


def require_supported_trap(problem: TwoAxisProblem) -> None:
    if not Fraction(1, _ASPECT) <= problem.aspect <= _ASPECT:
        raise region.beyond(f"--aspect must be from 1/{_ASPECT} to {_ASPECT}")
    for name, value in (("|g|", abs(problem.g)), ("the mass", problem.mass or 1)):
        if not Fraction(1, _LARGEST) <= value <= _LARGEST:
            raise region.beyond(f"{name} must be from {1 / _LARGEST:g} to {_LARGEST:g}")
    if abs(problem.charge) > _CHARGE:
        raise region.beyond(f"with two axes, |charge| must be at most {_CHARGE}")


def level(problem: TwoAxisProblem) -> Fraction:
    """Of the linear problem, from which the branch starts."""
    across = abs(problem.charge) + Fraction(problem.dim - 1, 2)
    return across + problem.aspect * (problem.odd + Fraction(1, 2))


def require_right_side(problem: TwoAxisProblem, mu: Fraction) -> None:
    if (mu - level(problem)) * problem.g <= 0:
        sign, side = (">", "above") if problem.g > 0 else ("<", "below")
        raise InputError(
            f"there is no such state at μ = {exact_text(mu)}: with g {sign} 0,"
            f" μ must lie {side} the linear level {exact_text(level(problem))}"
        )


def farthest(problem: TwoAxisProblem, with_spectrum: bool) -> float:
    """How far from the linear level μ is tried. A longer cloud needs more modes."""
    distance = 4 if problem.g < 0 else 10 if problem.odd else 14 if problem.charge else 32
    return distance * float(problem.aspect) ** (1 / 3) * (1 if with_spectrum else 2)


def require_apart(distance: float, start: float) -> None:
    if distance < _NEAREST:
        raise region.beyond(f"μ is within {_NEAREST:g} of the linear level {start:.12g}")


def require_within_reach(problem: TwoAxisProblem, mu: float, with_spectrum: bool) -> None:
    start = float(level(problem))
    distance, most = abs(mu - start), farthest(problem, with_spectrum)
    require_apart(distance, start)
    if distance > most:
        alone = f"; {region.STATE_ALONE}" if distance <= farthest(problem, False) else ""
        raise region.beyond(
            f"μ reaches {mu:.6g}, and in this trap must stay within {most:.3g} of the linear level"
            f" {start:.6g}{alone}"
        )
