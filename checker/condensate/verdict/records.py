"""What is proved about a trap or a potential. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from flint import acb, arb

from ...verdict.position import exact_position
from ...verdict.presentation import BaseVerdict
from ...verdict.values import Value
from ..format.problems import CondensateProblem


class Function(Protocol):
    """A proved function, held as plain exact numbers, so that it pickles and compares."""

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """The values of x or r outside which it is within its error of zero."""

    def at(self, x: Fraction) -> acb:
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

    def at(self, x: object) -> arb:
        """A ball that holds ψ(x), or in two and three dimensions the real profile at r = x."""
        return self.profile.at(exact_position(x)).real


@dataclass(frozen=True, eq=False)
class Frequency(Value):
    """A non-zero eigenvalue ω of the Bogoliubov problem, with its eigenfunction (u, v).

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

    def at(self, x: object) -> tuple[acb, acb]:
        """Balls that hold u and v at x, or at r = x without their angular factors.

        They hold for one such true function at every x. Its L² norm is within its error of 1.
        """
        position = exact_position(x)
        return self.u.at(position), self.v.at(position)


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

    flags = ("stable", "unstable")

    problem: CondensateProblem
    state: CondensateState
    eigenvalues: tuple[Frequency, ...]  # up to mirror images, by their midpoints' moduli
    complete_below: Fraction | None  # a short decimal
    stable: bool
    unstable: bool
    growth_rate: arb | None
    contraction: Contraction
    proofs: tuple[DiscSummary, ...]  # empty without `details`

    @property
    def is_partial(self) -> bool:
        return not (self.stable or self.unstable)
