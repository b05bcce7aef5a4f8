"""What is proved about the paper's equation. Every ball contains the true value."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from flint import acb, arb

from ...verdict.position import exact_position
from ...verdict.presentation import BaseVerdict
from ...verdict.values import Value
from ..format.certificate import MassProblem, Problem


class Function(Protocol):
    def at(self, x: Fraction) -> acb:
        """A ball that holds its value. Raises ValueError outside [0, 1]."""


@dataclass(frozen=True, eq=False)
class StateEnclosure(Value):
    """In φ = 2√2 Σ b_k sin(πkx), b_k is within radius·k^−decay of the certificate's at its μ."""

    decay: Fraction
    radius: arb
    peak: arb
    slope: arb
    mass: arb
    b: dict[int, arb] = field(repr=False)
    # `check` always gives these. A record that a program builds may lack them.
    mu: arb = field(default_factory=arb.nan)
    energy: arb = field(default_factory=arb.nan)
    profile: Function | None = field(default=None, repr=False)

    def at(self, x: object) -> arb:
        """A ball that holds φ(x)."""
        if self.profile is None:
            raise ValueError("this record holds no values of the state")
        return self.profile.at(exact_position(x)).real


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
    functions: tuple[Function, Function] | None = field(default=None, repr=False)

    def at(self, x: object) -> tuple[acb, acb]:
        """Balls that hold w(x) and z(x)."""
        if self.functions is None:
            raise ValueError("the eigenfunctions of a range are not kept: prove a single μ")
        (w, z), position = self.functions, exact_position(x)
        return w.at(position), z.at(position)


@dataclass(frozen=True, eq=False)
class Snapshot(Value):
    """The enclosures at one value of μ. At a given mass, `mu` is only the middle of `state.mu`."""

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

    problem: Problem | MassProblem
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
        return isinstance(self.problem, Problem) and self.problem.mu_low != self.problem.mu_high

    @property
    def state(self) -> StateEnclosure | None:
        """None for an interval."""
        return None if self.is_interval else self.snapshots[0].state

    @property
    def eigenvalues(self) -> tuple[EigenvalueEnclosure, ...]:
        """One of each mirror family, by their midpoints' moduli. Empty for an interval."""
        return () if self.is_interval else self.snapshots[0].eigenvalues

    @property
    def tail_offset(self) -> arb | None:
        """Holds β_k − π²k² for every k ≥ `tail_from`. None for an interval, or unless complete."""
        return None if self.is_interval else self.snapshots[0].tail_offset

    @property
    def is_partial(self) -> bool:
        return not self.complete
