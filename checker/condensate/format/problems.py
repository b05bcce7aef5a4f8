"""The problems −½Δψ + Vψ + g|ψ|²ψ = μψ. One of `mu` and `mass` is given, but in a range."""

from fractions import Fraction
from typing import Any, NamedTuple


class Barrier(NamedTuple):
    """The term height·exp(−|x|²/width²) of V."""

    height: Fraction
    width: Fraction


class TrapProblem(NamedTuple):
    """V = ½|x|² plus the barriers, on the whole space."""

    g: Fraction
    mu: Fraction | None
    mass: Fraction | None
    nodes: int  # on the whole line if dim is 1, and otherwise in r > 0
    dim: int
    charge: int  # of either sign, and 0 unless dim is 2
    barriers: tuple[Barrier, ...]


class TwoAxisProblem(NamedTuple):
    """V = ½(ρ² + aspect²·z²), where ρ has dim − 1 dimensions."""

    g: Fraction
    mu: Fraction | None
    mass: Fraction | None
    dim: int
    charge: int  # of a vortex along the axis, and 0 unless dim is 3
    aspect: Fraction
    odd: bool  # in z
    nodes: int = 0  # it has none, but the axis of a vortex and the mid-plane of an odd state
    barriers: tuple[Barrier, ...] = ()  # nor any of these


class PotentialProblem(NamedTuple):
    """Any V(x), with ψ = 0 at the two walls of the box."""

    g: Fraction
    mu: Fraction | None
    mass: Fraction | None
    nodes: int
    potential: str  # in a verdict, it is printed from the tree that was evaluated
    box: tuple[Fraction, Fraction]


CondensateProblem = TrapProblem | PotentialProblem  # with one axis
Equation = TrapProblem | TwoAxisProblem | PotentialProblem
Interval = tuple[Fraction, Fraction]


class RangeProblem(NamedTuple):
    """An equation with neither μ nor mass, at every μ of a range. It lends its attributes."""

    equation: Equation
    mu_range: Interval

    def __getattr__(self, name: str) -> Any:
        return getattr(self.equation, name)
