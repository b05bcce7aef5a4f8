"""What is proved about the paper's equation. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction

from flint import acb, arb

from ...reading.certificate import Problem
from ..presentation import BaseVerdict
from ..values import Value


@dataclass(frozen=True, eq=False)
class StateEnclosure(Value):
    """φ = 2√2 Σ b_k sin(πkx), where each b_k is within radius·k^−decay of the certificate's."""

    decay: Fraction
    radius: arb
    peak: arb
    slope: arb
    mass: arb
    b: dict[int, arb] = field(repr=False)


@dataclass(frozen=True, eq=False)
class EigenvalueEnclosure(Value):
    """A simple eigenvalue, and its eigenfunction of unit ℓ² norm whose `pin` is positive."""

    beta: acb
    is_real: bool
    modes: str
    pin: tuple[str, int]  # "c" or "d", and the mode
    decay: Fraction
    radius: arb
    gamma: acb
    gamma_abs: arb
    c: dict[int, acb] = field(repr=False)
    d: dict[int, acb] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Snapshot(Value):
    """The enclosures at one value of μ."""

    mu: Fraction
    state: StateEnclosure
    eigenvalues: tuple[EigenvalueEnclosure, ...]
    counting_radius: arb | None
    tail_offset: arb | None  # holds β_k − π²k² for every k in the tail


@dataclass(frozen=True, eq=False)
class ProofSummary(Value):
    """The row of a proof whose p = y + z − r is nearest to zero, in units of the row's weight."""

    proof: str
    unknown: str
    mode: int
    y: arb
    z: arb
    r: arb
    p: arb


@dataclass(frozen=True, eq=False, repr=False)
class Findings(BaseVerdict):
    """The fields of a `Verdict`."""

    flags = ("complete", "simple", "controllable", "stable", "unstable")

    problem: Problem
    segments: int
    complete: bool
    simple: bool
    controllable: bool
    tail_from: int | None
    stable: bool
    unstable: bool
    growth_rate: arb | None
    snapshots: tuple[Snapshot, ...]
    proofs: tuple[ProofSummary, ...]

    @property
    def is_interval(self) -> bool:
        return self.problem.mu_low != self.problem.mu_high

    @property
    def state(self) -> StateEnclosure | None:
        """None for an interval."""
        return None if self.is_interval else self.snapshots[0].state

    @property
    def eigenvalues(self) -> tuple[EigenvalueEnclosure, ...]:
        """One of each mirror family, by increasing modulus. Empty for an interval."""
        return () if self.is_interval else self.snapshots[0].eigenvalues

    @property
    def tail_offset(self) -> arb | None:
        """Holds β_k − π²k² for every k ≥ `tail_from`. None for an interval, or unless complete."""
        return None if self.is_interval else self.snapshots[0].tail_offset

    @property
    def is_partial(self) -> bool:
        return not self.complete
