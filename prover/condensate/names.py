"""The parts of a certificate's file name, which spell out its case."""

import hashlib
import re

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import PotentialProblem, RangeProblem, TwoAxisProblem

from .case import DEFAULT_EIGENVALUES, CondensateCase
from .request import default_digits, equation_of


def name_parts(case: CondensateCase) -> list[str]:
    equation = equation_of(case.problem)
    if isinstance(equation, PotentialProblem):
        return [*_of_potential(equation), *_shared(case)]
    parts = ["trap", f"dim{equation.dim}"]
    if isinstance(equation, TwoAxisProblem):
        parts += [f"aspect{exact_text(equation.aspect)}", *["odd"] * equation.odd]
    parts += _shared(case)
    if equation.charge:
        parts.append(f"charge{equation.charge}")
    return parts + ["barrier{}x{}".format(*map(exact_text, each)) for each in equation.barriers]


def _of_potential(problem: PotentialProblem) -> list[str]:
    """The letters of the expression help a reader, and its hash tells expressions apart."""
    letters = "-".join(re.findall("[a-z0-9]+", problem.potential.replace("^", "")))[:24]
    digest = hashlib.sha256(problem.potential.encode()).hexdigest()[:16]
    return ["potential", letters, digest, "box{}to{}".format(*map(exact_text, problem.box))]


def _shared(case: CondensateCase) -> list[str]:
    numbers = {"g": case.problem.g, "mass": case.problem.mass, "mu": case.problem.mu}
    parts = [name + exact_text(value) for name, value in numbers.items() if value is not None]
    if isinstance(case.problem, RangeProblem):
        parts.append("mu{}to{}".format(*map(exact_text, case.problem.mu_range)))
    if case.guess is None:
        parts.append(f"nodes{case.problem.nodes}")
    else:
        content = case.guess.x + case.guess.values + repr(case.guess.allowed).encode()
        parts.append("guess" + hashlib.sha256(content).hexdigest()[:16])
    if case.eigenvalues != DEFAULT_EIGENVALUES:
        parts.append(f"eigenvalues{case.eigenvalues}")
    if case.digits != default_digits(case.problem):
        parts.append(f"digits{case.digits}")
    return parts
