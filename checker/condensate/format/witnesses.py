"""A certificate for a trap or a potential, as records of exact numbers. Nothing is trusted yet."""

from fractions import Fraction
from typing import NamedTuple

from .problems import Equation, Interval, RangeProblem

Index = tuple[int, ...]  # ℓ on each axis. On a line it is the parity.
Meshes = tuple[tuple[int, ...], ...]  # the breakpoints of each axis


class Sector(NamedTuple):
    q: int
    parity: int = 0  # along the second axis, if there is one


class Integers(NamedTuple):
    """Integers of `width` bytes each, in units of 2^exponent."""

    exponent: int
    width: int
    data: bytes
    outer: tuple[int, int] = (1, 1)  # as in a `Series`

    @property
    def size(self) -> int:
        return len(self.data) // self.width

    def values(self) -> list[int]:
        _, width, data, _ = self
        starts = range(0, len(data), width)
        return [int.from_bytes(data[i : i + width], "little", signed=True) for i in starts]


Profile = tuple[Integers, ...]  # the Chebyshev coefficients on each cell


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


class PairWitness(NamedTuple):
    """For Theorem G."""

    matrix: tuple[Integers, ...]  # Λ, row by row
    columns: tuple[tuple[Profile, Profile], ...]  # Z, as two (u, v)


class Centre(NamedTuple):
    real: Fraction
    imag: Fraction


class DiscWitness(NamedTuple):
    centres: tuple[Centre, ...]  # at each end of its step
    radius: Fraction | None  # None for a disc outside the reach
    signs: tuple[int, ...]  # one for each column
    eigenpairs: tuple[EigenpairWitness, ...] = ()
    pair: int | None = None  # its place among those of the sector


class LocationWitness(NamedTuple):
    """For one use of Theorem A, at one μ or on a step."""

    mu: Interval | None  # None for the middle of the segment alone
    modes: tuple[tuple[int, ...], ...]  # the counts of each component
    reach: Fraction
    discs: tuple[DiscWitness, ...]
    x: tuple[Integers, ...]  # whole columns, in the order of the discs

    @property
    def order(self) -> int:
        return sum(map(sum, self.modes))


Steps = tuple[LocationWitness, ...]


class MassWitness(NamedTuple):
    mu: Fraction
    half_width: Fraction
    slope: Profile  # about ∂ψ/∂μ


class SectorWitness(NamedTuple):
    sector: Sector
    steps: Steps
    pairs: tuple[PairWitness, ...] = ()


class FloorWitness(NamedTuple):
    index: Index  # type: ignore[assignment]
    level: Fraction
    steps: Steps


class SpectrumWitness(NamedTuple):
    sectors: tuple[SectorWitness, ...]
    floors: tuple[FloorWitness, ...]


class SegmentWitness(NamedTuple):
    mu: Interval | None  # None for a single state
    profile: Profile
    radius: Fraction
    mass: MassWitness | None  # None unless the problem gives the mass
    inverse: Steps
    nodes: LocationWitness
    spectrum: SpectrumWitness | None

    def locations(self) -> list[LocationWitness]:
        sectors, floors = self.spectrum or ((), ())
        steps = [self.inverse, *(each.steps for each in sectors), *(each.steps for each in floors)]
        return [self.nodes, *(location for each in steps for location in each)]


class CondensateCertificate(NamedTuple):
    problem: Equation | RangeProblem
    precision: int
    meshes: Meshes
    interpolation: tuple[Interpolation, ...]
    coarsening: Coarsening
    segments: tuple[SegmentWitness, ...]

    @property
    def equation(self) -> Equation:
        return self.problem.equation if isinstance(self.problem, RangeProblem) else self.problem
