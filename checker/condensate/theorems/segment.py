"""What a single state and a segment of a range share: Theorems A, B, C and E, in that order."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import exact_text
from ...errors import RejectedError, concerning, require
from ..format.problems import Interval
from ..format.witnesses import (
    Coarsening,
    CondensateCertificate,
    Index,
    LocationWitness,
    Sector,
    SegmentWitness,
    SpectrumWitness,
    Steps,
)
from ..functions.pieces import Piecewise
from ..geometry.function import geometry_of
from ..geometry.geometry import Geometry, Modes
from ..verdict.records import DiscSummary
from . import spectrum, state
from .candidate import Candidate
from .interpolation import Potential, interpolate
from .location import Location, locate
from .operators import BOGOLIUBOV, L_MINUS, L_PLUS, Coupling, Operators

Operator = tuple[str, Coupling, Sequence[Index], Fraction]  # its name, C, indices and level


class Setting(NamedTuple):
    """What all the segments of a certificate have in common."""

    geometry: Geometry
    potential: Potential
    coarsening: Coarsening
    moment_counts: tuple[int, ...]

    @staticmethod
    def of(certificate: CondensateCertificate) -> "Setting":
        with concerning("the state"):
            geometry = geometry_of(certificate.equation, certificate.meshes)
            potential = interpolate(geometry, certificate.interpolation)
        return Setting(geometry, potential, certificate.coarsening, _moment_counts(certificate))

    def candidate(self, witness: SegmentWitness) -> Candidate:
        """The reader refuses any other mixture too, but a mass must never go unproved."""
        mu, mass = self.geometry.problem.mu, self.geometry.problem.mass
        shared = self.geometry, self.potential, Piecewise.read(witness.profile), witness.radius
        if mu is not None and mass is None and witness.mass is None and witness.mu is None:
            return Candidate(*shared, mu)
        if mu is None and mass is not None and witness.mass is not None and witness.mu is None:
            return Candidate(*shared, witness.mass.mu, half_width=witness.mass.half_width)
        if mu is None and mass is None and witness.mass is None and witness.mu is not None:
            low, high = witness.mu
            return Candidate(*shared, (high + low) / 2, mu_slope=(high - low) / 2)
        raise RejectedError("there must be either μ, or a mass with its witness")


class Sectors(NamedTuple):
    """All the sectors. Beyond the reach of a listed one, each eigenvalue is real."""

    listed: dict[Sector, list[Location]]
    with_floor: set[Sector]  # of the listed
    floors: list[arb]  # together they are floors of all the others, but `uncovered`
    uncovered: list[Sector]


class SegmentProof:
    """Making one proves the state, for every μ of the segment."""

    def __init__(
        self, setting: Setting, witness: SegmentWitness, progress: Callable[[int], object] | None
    ) -> None:
        self.geometry, self.progress = setting.geometry, progress
        self.summaries: list[DiscSummary] = []
        self.candidate = candidate = setting.candidate(witness)
        with concerning("the state"):
            self.geometry.confirm_domain(candidate.profile)
            require(candidate.radius > 0, "the radius r must be positive")
            require(candidate.half_width >= 0, "the interval of μ is reversed")
        self.operators = Operators(candidate, setting.coarsening, setting.moment_counts)
        own, zero = [self.geometry.index], Fraction(0)
        with concerning("the inverse of L₊"):
            self.l_plus = self._steps(("L₊", L_PLUS, own, zero), witness.inverse)
            self.resolvent = state.resolvent_bound(self.l_plus)
        with concerning("the state"):
            k = state.inverse_bound(candidate, self.resolvent)
            self.contraction = state.confirm_contraction(candidate, k)
            self.uniqueness = state.uniqueness_bound(candidate, k)
            if witness.mass is not None and (mass := self.geometry.problem.mass) is not None:
                state.confirm_mass(candidate, k.min(self.resolvent), witness.mass, mass)
        with concerning("the nodes"):
            state.confirm_nodes(candidate, self._locate(("L₋", L_MINUS, own, zero), witness.nodes))

    def sectors(self, witness: SpectrumWitness) -> Sectors:
        operators, geometry = self.operators, self.geometry
        floors, softest = spectrum.floors_of_the_state(operators), ((operators.softest(),),)
        for index, level, steps in witness.floors:
            with concerning(name := f"the floor at ℓ = {', '.join(map(str, index))}"):
                located = self._steps((name, softest, [index], level), steps)
                floors += spectrum.floors_of_a_level(index, ball(level), located)
        listed = {}
        for sector, steps, _ in witness.sectors:
            with concerning(name := spectrum.named(geometry, sector)):
                indices = geometry.indices(sector)
                listed[sector] = self._steps((name, BOGOLIUBOV, indices, Fraction(0)), steps)
                floors += spectrum.floors_of_a_sector(indices, listed[sector])
        with concerning("the spectrum"):
            found = Sectors(listed, set(), spectrum.later_floors(operators, floors, listed), [])
        for sector in [*listed, *spectrum.unlisted_sectors(geometry, listed)]:
            floor = spectrum.floor_at(operators, floors, geometry.indices(sector))
            if sector not in listed and floor is None:
                found.uncovered.append(sector)
            elif sector not in listed and floor is not None:
                found.floors.append(floor)
            elif floor is not None:
                found.with_floor.add(sector)
            else:
                with concerning(spectrum.named(geometry, sector)):
                    for each in listed[sector]:
                        spectrum.confirm_reach(operators, geometry.indices(sector), each)
        return found

    def _steps(self, operator: Operator, steps: Steps) -> list[Location]:
        middle = (self.candidate.mu, self.candidate.mu)
        confirm_tiling("steps", [each.mu or middle for each in steps], self.candidate.segment)
        return [self._locate(operator, each) for each in steps]

    def _locate(self, operator: Operator, witness: LocationWitness) -> Location:
        name, coupling, indices, level = operator
        components = [Modes(*each) for each in zip(indices, witness.modes, strict=True)]
        ends = witness.mu or (self.candidate.mu,)
        truncations = self.operators.truncations(coupling, components, ends, level)
        with concerning(between(witness.mu)) if witness.mu else nullcontext():
            location = locate(truncations, witness)
        name += f", {between(witness.mu)}" if witness.mu else ""
        self.summaries.append(DiscSummary(name, witness.order, witness.reach, location.theta))
        if self.progress is not None:
            self.progress(len(self.summaries))
        return location


def confirm_tiling(name: str, tiles: list[Interval], whole: Interval) -> None:
    """Each starts where the last ended, from one end of the whole to the other."""
    starts, ends = [low for low, _ in tiles], [high for _, high in tiles]
    for reached, next_start in zip([whole[0], *ends], [*starts, whole[1]], strict=True):
        require(
            reached == next_start, f"the {name} leave a gap or overlap at μ = {exact_text(reached)}"
        )
    require(bool(tiles) and all(low <= high for low, high in tiles), f"the {name} must rise")


def between(mu: Interval) -> str:
    return "μ from {} to {}".format(*map(exact_text, mu))


def _moment_counts(certificate: CondensateCertificate) -> tuple[int, ...]:
    """Enough on each axis for every matrix. Too few would end the check with an error."""
    modes, angular = [], [1]
    for segment in certificate.segments:
        sectors, floors = segment.spectrum or ((), ())
        modes += [counts for each in segment.locations() for counts in each.modes]
        angular += [each.sector.q for each in sectors] + [each.index[0] for each in floors]
    highest = abs(getattr(certificate.equation, "charge", 0)) + max(angular)
    counts = 2 * max(map(max, modes)) + highest, 2 * max(map(len, modes)) + 1
    return counts[: len(certificate.meshes)]
