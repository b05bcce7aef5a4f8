"""Verdicts on ranges and on two axes with made-up numbers, to test how each case is shown."""

import hashlib
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from flint import arb

from checker import Part, RangeProblem, RangeVerdict, TwoAxisProblem
from tests.checker.verdict.samples import Bump, ball, box, frequency, trap, verdict


def two_axes(dim=3, charge=0, aspect="2.5", odd=False):
    return TwoAxisProblem(Fraction(1), None, Fraction(1), dim, charge, Fraction(aspect), odd)


def two_axis_verdict(problem):
    listed = (frequency(1, 1), 0), (frequency(2.5), 1), (frequency(1.5, 1, -1), 1)
    made = verdict(problem, *(replace(each, parity=parity) for each, parity in listed))
    state = replace(made.state, profile=Bump(axes=2), second_moments=(ball(0.75), ball(0.25)))
    return replace(made, state=state, minimizer=not (problem.odd or problem.charge))


class Branch(NamedTuple):
    """Its mass is 10 − (μ − 5)², and its rate 1/4 where it is unstable."""

    parts: tuple = ()

    def at(self, mu):
        return replace(verdict(trap()).state, profile=Bump(float(mu)))

    def mass(self, mu):
        ends = [10 - (float(each) - 5) ** 2 for each in (*mu, min(max(5, mu[0]), mu[1]))]
        return ball(min(ends)).union(ball(max(ends)))

    def growth_rate(self, mu):
        return next(each.growth_rate for each in self.parts if mu[0] <= each.mu[1])


def range_verdict(equation, ends, statuses):
    """Beside the three statuses, "minimizer" is stable, and "collapsing" has no rate."""
    ends, parts = list(map(Fraction, ends.split())), []
    for mu, name in zip(pairwise(ends), statuses.split(), strict=True):
        status = {"minimizer": "stable", "collapsing": "unstable"}.get(name, name)
        rate = {"unstable": ball(0.25), "undecided": arb(0, 1e-4), "collapsing": None}
        sectors = () if status == "stable" else (2, 3)
        parities = (0, 1)[: len(sectors)] if isinstance(equation, TwoAxisProblem) else None
        found = rate.get(name, arb(0)), Branch().mass(mu), name == "minimizer", parities
        parts.append(Part(mu, status, sectors, *found))
    problem = RangeProblem(equation._replace(mu=None, mass=None), (ends[0], ends[-1]))
    return RangeVerdict(
        sha256=hashlib.sha256(repr((problem, statuses)).encode()).hexdigest(),
        problem=problem,
        parts=tuple(parts),
        **{flag: {each.status for each in parts} == {flag} for flag in ("stable", "unstable")},
        minimizer=all(each.minimizer for each in parts),
        segments=1,
        contractions=(),
        proofs=(),
        branch=Branch(tuple(parts)),
    )


TWO_AXES = {
    "pancake": two_axis_verdict(two_axes()),
    "vortex line": two_axis_verdict(two_axes(charge=1, aspect="1/3")),
    "stripe": two_axis_verdict(two_axes(dim=2, odd=True)),
}
RANGES = {
    "window": range_verdict(
        trap(dim=2, charge=2),
        "3.1 3.5 3.5001 4.0000001 4.0000009 4.0010001 4.0010009 4.5",
        "stable undecided stable undecided unstable undecided stable",
    ),
    "fold": range_verdict(two_axes(), "3 4.9999996 5.0000004 6", "collapsing undecided minimizer"),
    "box": range_verdict(box("x^2/2"), "3 4", "minimizer"),
    "open": range_verdict(trap(), "3 4", "undecided"),
}
