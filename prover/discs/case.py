"""What is asked about a trap or a potential."""

from typing import NamedTuple

from checker.reading.problems import CondensateProblem

DEFAULT_EIGENVALUES = 6
DEFAULT_DIGITS = 12


class CondensateCase(NamedTuple):
    problem: CondensateProblem
    eigenvalues: int = DEFAULT_EIGENVALUES
    digits: int = DEFAULT_DIGITS
