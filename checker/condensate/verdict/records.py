"""What is proved about a trap or a potential. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction

from flint import acb, arb

from ...verdict.position import exact_position
from ...verdict.values import Value
from ..geometry.function import ProvedFunction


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
    profile: ProvedFunction = field(repr=False)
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
    u: ProvedFunction = field(repr=False)
    v: ProvedFunction = field(repr=False)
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
