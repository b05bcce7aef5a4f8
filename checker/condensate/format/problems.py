"""The problems −½Δψ + Vψ + g|ψ|²ψ = μψ. Exactly one of `mu` and `mass` is given."""

from fractions import Fraction
from typing import NamedTuple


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


class PotentialProblem(NamedTuple):
    """Any V(x), with ψ = 0 at the two walls of the box."""

    g: Fraction
    mu: Fraction | None
    mass: Fraction | None
    nodes: int
    potential: str  # in a verdict, it is printed from the tree that was evaluated
    box: tuple[Fraction, Fraction]


CondensateProblem = TrapProblem | PotentialProblem
