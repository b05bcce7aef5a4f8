"""What a successful check returns for a trap or a potential. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from flint import acb, arb

from ..reading.problems import CondensateProblem


class Function(Protocol):
    """A proved function, held as plain exact numbers, so that it pickles and compares."""

    @property
    def span(self) -> tuple[Fraction, Fraction]:
        """The values of x or r outside which it is within its error of zero."""

    def at(self, x: Fraction) -> acb:
        """A ball that holds its value. Raises ValueError outside the box, or for r < 0."""


@dataclass(frozen=True)
class CondensateState:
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


@dataclass(frozen=True)
class Frequency:
    """A non-zero eigenvalue ω of the Bogoliubov problem, with its eigenfunction (u, v).

    If `cluster` exceeds 1, that many nearly equal frequencies were enclosed together, and (u, v) is
    only known to be a combination of their eigenfunctions.
    """

    omega: acb
    is_real: bool
    sector: int
    krein: int  # 0 if ω is not real
    cluster: int
    u: Function = field(repr=False)
    v: Function = field(repr=False)


@dataclass(frozen=True)
class Contraction:
    """The state's radii polynomial p = y + z − r."""

    y: arb
    z: arb
    r: arb
    p: arb


@dataclass(frozen=True)
class DiscSummary:
    """One use of Theorem A, which needs theta < 1."""

    proof: str
    modes: int
    reach: Fraction  # R
    theta: arb


@dataclass(frozen=True, repr=False)
class CondensateVerdict:
    """With the state alone there are no eigenvalues, both flags are False, and the rest is None."""

    sha256: str
    problem: CondensateProblem
    state: CondensateState
    eigenvalues: tuple[Frequency, ...]  # one of each mirror family, by increasing modulus
    complete_below: Fraction | None  # a short decimal
    stable: bool
    unstable: bool
    growth_rate: arb | None
    contraction: Contraction
    proofs: tuple[DiscSummary, ...]  # empty without `details`
