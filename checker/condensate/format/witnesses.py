"""A certificate for a trap or a potential, as records of exact numbers. Nothing is trusted yet."""

from fractions import Fraction
from typing import NamedTuple

from .problems import CondensateProblem


class Integers(NamedTuple):
    """Integers of `width` bytes each, in units of 2^exponent."""

    exponent: int
    width: int
    data: bytes

    @property
    def size(self) -> int:
        return len(self.data) // self.width

    def values(self) -> list[int]:
        _, width, data = self
        starts = range(0, len(data), width)
        return [int.from_bytes(data[i : i + width], "little", signed=True) for i in starts]


Profile = tuple[Integers, ...]  # the Chebyshev coefficients on each piece


class Interpolation(NamedTuple):
    """How U is replaced by a polynomial on one piece."""

    degree: int
    ellipse: int


class Coarsening(NamedTuple):
    """What the matrices keep of U and of the density, and the bits that their entries need."""

    degree: int
    bits: int
    precision: int


class EigenpairWitness(NamedTuple):
    real: Fraction
    imag: Fraction
    u: tuple[Profile, Profile]  # real and imaginary part
    v: tuple[Profile, Profile]


class DiscWitness(NamedTuple):
    real: Fraction
    imag: Fraction
    radius: Fraction | None  # None for a disc outside the reach
    signs: tuple[int, ...]
    columns: tuple[Integers, ...]
    eigenpairs: tuple[EigenpairWitness, ...]


class LocationWitness(NamedTuple):
    """For one use of Theorem A."""

    modes: tuple[int, ...]  # how many, for each component
    reach: Fraction
    discs: tuple[DiscWitness, ...]


class MassWitness(NamedTuple):
    mu: Fraction
    half_width: Fraction
    slope: Profile  # about ∂ψ/∂μ


class StateWitness(NamedTuple):
    profile: Profile
    radius: Fraction
    mass: MassWitness | None  # None exactly if the problem gives μ
    inverse: LocationWitness
    nodes: LocationWitness


class FloorWitness(NamedTuple):
    angular: int
    level: Fraction
    location: LocationWitness


class SpectrumWitness(NamedTuple):
    sectors: tuple[LocationWitness, ...]  # q = 0, 1, …
    floors: tuple[FloorWitness, ...]


class CondensateCertificate(NamedTuple):
    problem: CondensateProblem
    precision: int
    breakpoints: tuple[int, ...]
    interpolation: tuple[Interpolation, ...]
    coarsening: Coarsening
    state: StateWitness
    spectrum: SpectrumWitness | None

    def locations(self) -> list[LocationWitness]:
        sectors, floors = self.spectrum or ((), ())
        return [self.state.inverse, self.state.nodes, *sectors, *(f.location for f in floors)]
