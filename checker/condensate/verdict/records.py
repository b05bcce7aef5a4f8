"""What is proved about a trap or a potential. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from flint import acb, arb

from ...verdict.position import exact_position
from ...verdict.presentation import BaseVerdict
from ...verdict.values import Value
from ..format.problems import Equation, Interval


class Function(Protocol):
    """A proved function, held as plain exact numbers, so that it pickles and compares."""

    @property
    def spans(self) -> tuple[Interval, ...]:
        """For each axis, the values outside which it is within its error of zero."""

    @property
    def span(self) -> Interval:
        """That of the first axis."""

    def at(self, x: Fraction, *z: Fraction) -> acb:
        """A ball that holds its value. Raises ValueError outside the box, or for r < 0."""


@dataclass(frozen=True, eq=False)
class CondensateState(Value):
    """The profile ψ lies within `radius` of the certificate's, in the norm ‖(H₀ + 1)·‖."""

    mu: arb
    mass: arb
    energy: arb
    kinetic: arb
    potential: arb
    interaction: arb
    second_moment: arb
    radius: arb
    profile: Function = field(repr=False)
    second_moments: tuple[arb, ...] = ()  # one for each axis
    uniqueness_radius: Fraction = Fraction(0)  # no other state of its form is this near to ψ

    def at(self, x: object, *z: object) -> arb:
        """A ball that holds ψ(x), or the real profile at r = x, or with two axes at (ρ, z)."""
        return self.profile.at(*map(exact_position, (x, *z))).real


@dataclass(frozen=True, eq=False)
class Frequency(Value):
    """An eigenvalue ω of the Bogoliubov problem, with its eigenfunction (u, v).

    If `cluster` exceeds 1, that many frequencies were enclosed in one disc, and (u, v) is only
    known to be a combination of their generalized eigenfunctions.
    """

    omega: acb
    is_real: bool
    sector: int
    krein: int  # 0 if ω is not real
    cluster: int
    u: Function = field(repr=False)
    v: Function = field(repr=False)
    parity: int | None = None  # along the second axis, if there is one

    def at(self, x: object, *z: object) -> tuple[acb, acb]:
        """Balls that hold u and v at x, r or (ρ, z), without their angular factors.

        They hold for one such true function at every x. Its L² norm is within its error of 1.
        """
        point = list(map(exact_position, (x, *z)))
        return self.u.at(*point), self.v.at(*point)


@dataclass(frozen=True, eq=False)
class Contraction(Value):
    """The state's radii polynomial p = y + z − r."""

    y: arb
    z: arb
    r: arb
    p: arb


@dataclass(frozen=True, eq=False)
class DiscSummary(Value):
    """One use of Theorem A, which needs theta < 1."""

    proof: str
    modes: int
    reach: Fraction  # R
    theta: arb


@dataclass(frozen=True, eq=False, repr=False)
class Findings(BaseVerdict):
    """The fields of a `CondensateVerdict`."""

    flags = ("stable", "unstable", "minimizer")

    problem: Equation
    state: CondensateState
    eigenvalues: tuple[Frequency, ...]  # up to mirror images, by their midpoints' moduli
    complete_below: Fraction | None  # a short decimal
    stable: bool
    unstable: bool
    growth_rate: arb | None
    contraction: Contraction
    proofs: tuple[DiscSummary, ...]  # empty without `details`
    minimizer: bool = False

    @property
    def is_partial(self) -> bool:
        return not (self.stable or self.unstable)
