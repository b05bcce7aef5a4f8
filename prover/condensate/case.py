"""What is asked about a trap or a potential."""

from typing import NamedTuple

from checker.condensate.format.problems import CondensateProblem, Equation, RangeProblem

from .experiment import Experiment

DEFAULT_EIGENVALUES = 6
DEFAULT_DIGITS = 12


class Guess(NamedTuple):
    """The user's own solution. It travels with its case, so a worker needs no file."""

    x: bytes  # increasing little-endian doubles; in a trap, along a whole line through the centre
    values: bytes  # real, and about 1 at their largest
    scale: float  # by which they were divided
    counted: int  # the nodes that it plainly has
    allowed: tuple[int, ...]  # the nodes that its state may have, the likeliest first
    notes: tuple[str, ...]  # for the user, on how it was read


class CondensateCase(NamedTuple):
    problem: Equation | RangeProblem
    eigenvalues: int = DEFAULT_EIGENVALUES
    digits: int = DEFAULT_DIGITS
    guess: Guess | None = None
    experiment: Experiment | None = None  # only for the words about it

    def admits(self, problem: Equation) -> bool:
        """Only the search can tell whether a faint change of sign in a guess is a node."""
        if self.guess is None or not isinstance(self.problem, CondensateProblem):
            return problem == self.problem
        return any(problem == self.problem._replace(nodes=each) for each in self.guess.allowed)
