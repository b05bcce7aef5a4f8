"""Which verdicts on traps and potentials differ in just one parameter."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable
from fractions import Fraction
from typing import NamedTuple

from checker import CondensateVerdict, PotentialProblem, TwoAxisProblem
from checker.condensate.format.problems import Equation

_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e[-+]?\d+)?)")


class Sweep(NamedTuple):
    """Verdicts by increasing value of the parameter. One that is alone has no parameter."""

    parameter: str
    values: list[Fraction]
    verdicts: list[CondensateVerdict]


def sweeps(verdicts: list[CondensateVerdict]) -> list[Sweep]:
    """The longest is taken first, and each verdict is in one."""
    found: list[Sweep] = []
    while verdicts:
        longest = max(_candidates(verdicts), key=lambda each: len(set(each.values)))
        if len(set(longest.values)) == 1:
            return found + [Sweep("", [], [each]) for each in verdicts]
        found.append(longest)
        taken = {each.sha256 for each in longest.verdicts}
        verdicts = [each for each in verdicts if each.sha256 not in taken]
    return found


def described(problem: Equation, varying: str, number: Callable[[Fraction], str]) -> str:
    """The problem in one line, with the parameter that varies left as a name."""
    parameters = _parameters(problem)
    text = {name: name if name == varying else number(each) for name, each in parameters.items()}
    if not isinstance(problem, PotentialProblem):
        parts = [f"Trap in {problem.dim}-D", *["odd state"] * getattr(problem, "odd", False)]
    else:
        pieces = _NUMBER.split(problem.potential)
        if varying.startswith("constant"):
            pieces[2 * int(varying.split()[1]) - 1] = f"[{varying}]"
        parts = [f"V = {''.join(pieces)} on ({text['left wall']}, {text['right wall']})"]
    unsaid = ("constant", "left", "right")
    parts += [
        f"{name} = {text[name]}"
        for name, value in parameters.items()
        if name != varying and not name.startswith(unsaid) and (value or name != "charge")
    ]
    return ", ".join(parts)


def _candidates(verdicts: list[CondensateVerdict]) -> list[Sweep]:
    groups = defaultdict(list)
    for verdict in verdicts:
        parameters = _parameters(verdict.problem)
        for name, value in parameters.items():
            others = tuple(item for item in parameters.items() if item[0] != name)
            groups[name, others, _shape(verdict.problem)].append((value, verdict))
    ordered = {key: sorted(group, key=lambda each: each[0]) for key, group in groups.items()}
    return [
        Sweep(name, [value for value, _ in group], [verdict for _, verdict in group])
        for (name, _, _), group in ordered.items()
    ]


def _parameters(problem: Equation) -> dict[str, Fraction]:
    given = {"g": problem.g, "μ": problem.mu, "mass": problem.mass, "nodes": problem.nodes}
    if isinstance(problem, TwoAxisProblem):
        given |= {"λ": problem.aspect, "charge": problem.charge, "nodes": None}
    elif not isinstance(problem, PotentialProblem):
        given["charge"] = problem.charge
        for n, barrier in enumerate(problem.barriers, 1):
            name = f"barrier {n}" if len(problem.barriers) > 1 else "barrier"
            given |= {f"{name} height": barrier.height, f"{name} width": barrier.width}
    else:
        given |= {"left wall": problem.box[0], "right wall": problem.box[1]}
        for n, number in enumerate(_NUMBER.findall(problem.potential), 1):
            given[f"constant {n}"] = Fraction(number)
    return {name: Fraction(value) for name, value in given.items() if value is not None}


def _shape(problem: Equation) -> Hashable:
    """What is left of the problem without its parameters."""
    if isinstance(problem, PotentialProblem):
        return _NUMBER.sub("#", problem.potential)
    return problem.dim, getattr(problem, "odd", None)
