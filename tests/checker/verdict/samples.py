"""Verdicts on traps and potentials with made-up numbers, to test how each case is shown."""

import hashlib
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, fmpq

from checker import (
    Barrier,
    CondensateState,
    CondensateVerdict,
    Frequency,
    PotentialProblem,
    TrapProblem,
)
from checker.condensate.verdict.records import Contraction, DiscSummary


class Bump(NamedTuple):
    height: int = 1
    span: tuple[Fraction, Fraction] = (Fraction(0), Fraction(4))
    axes: int = 1

    @property
    def spans(self):
        return (self.span, (-self.span[1], self.span[1]))[: self.axes]

    def at(self, x, z=0):
        square = x * x + 4 * z * z
        decay = arb(fmpq(-square.numerator, 2 * square.denominator)).exp()
        return acb(self.height * decay + arb(0, 1e-14))


def ball(value):
    return arb(value, 1e-14)


def frequency(real, sector=0, krein=1, imag=0, cluster=1):
    omega = acb(ball(real), ball(imag) if imag else 0)
    return Frequency(omega, not imag, sector, 0 if imag else krein, cluster, Bump(2), Bump(-1))


def trap(g=1, mu=None, mass=1, nodes=0, dim=1, charge=0, barriers=()):
    given = (None, Fraction(mass)) if mu is None else (Fraction(mu), None)
    barriers = tuple(Barrier(*map(Fraction, each)) for each in barriers)
    return TrapProblem(Fraction(g), *given, nodes, dim, charge, barriers)


def box(potential="x^2"):
    return PotentialProblem(
        Fraction(2), Fraction(3), None, 1, potential, (Fraction(-8), Fraction(8))
    )


def verdict(problem, *frequencies):
    rate = max((each.omega.imag for each in frequencies), key=float, default=None)
    stable = bool(frequencies) and all(each.is_real for each in frequencies)
    return CondensateVerdict(
        sha256=hashlib.sha256(repr(problem).encode()).hexdigest(),
        problem=problem,
        state=CondensateState(*(ball(n / 7) for n in range(1, 8)), arb(1e-15), Bump()),
        eigenvalues=frequencies,
        complete_below=Fraction("2.71") if frequencies else None,
        stable=stable,
        unstable=bool(frequencies) and not stable,
        growth_rate=rate,
        contraction=Contraction(*map(arb, (1e-16, 1e-25, 1e-15, -9e-16))),
        proofs=(DiscSummary("L₊ at ψ̄", 12, Fraction(0), arb(0.5)),),
    )


VERDICTS = {
    "line": verdict(
        trap(nodes=1, barriers=[("-1/3", "0.5")]), frequency(0.7, 0, -1), frequency(1, 1)
    ),
    "vortex": verdict(
        trap(dim=2, charge=2, mu="3.5"), frequency(0.4, -2, imag=0.1), frequency(1, 1)
    ),
    "plane": verdict(trap(dim=2), frequency(1, 1)),
    "space": verdict(trap(dim=3), frequency(1, 1), frequency(1.9, 2)),
    "box": verdict(box(), frequency(1.4, cluster=2), frequency(1.4, cluster=2)),
    "alone": verdict(trap(g=-1)),
    "undecided": replace(verdict(trap(g=2), frequency(1, 1)), stable=False, growth_rate=None),
}
