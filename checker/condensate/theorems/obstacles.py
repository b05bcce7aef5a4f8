"""Where, on one segment of a range, some sector is not proved to be that of a minimizer."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from ...arithmetic.decimals import endpoints
from ...errors import concerning, require
from ..format.problems import Interval
from ..format.witnesses import Sector, SectorWitness, SpectrumWitness
from ..functions.curve import Curve, signs
from . import fold, spectrum
from .collision import Collision, Pair
from .location import Disc, Location
from .segment import SegmentProof, between

# What is proved of the eigenvalues of one disc. The worst of them is what a verdict says.
REAL, UNDECIDED, UNSTABLE = range(3)
_BY_SIGN = {1: REAL, 0: UNDECIDED, -1: UNSTABLE}


class Obstacle(NamedTuple):
    status: int
    sector: Sector
    rate_squared: Curve  # on its interval, where positive, the square of the largest Im ω there

    @property
    def mu(self) -> Interval:
        return self.rate_squared.mu


def find(proof: SegmentProof, witness: SpectrumWitness) -> Iterator[Obstacle]:
    sectors = proof.sectors(witness)
    for sector in sectors.uncovered:
        yield from _of_the_slope(proof, sector)
    for each in witness.sectors:
        if each.sector not in sectors.with_floor:
            with concerning(spectrum.named(proof.geometry, each.sector)):
                yield from _of_a_sector(proof, each, sectors.listed[each.sector])


def _of_the_slope(proof: SegmentProof, sector: Sector) -> Iterator[Obstacle]:
    geometry, candidate = proof.geometry, proof.candidate
    require(
        sector == geometry.own_sector and geometry.zeros == 0,
        f"the spectrum: {spectrum.named(geometry, sector)} is not covered",
    )
    fastest = endpoints(candidate.coupling_bound())[1]  # Theorem C(4)
    for mu, sign in fold.stability(candidate, proof.resolvent, proof.l_plus[0].below):
        if sign != 1:
            yield Obstacle(_BY_SIGN[sign], sector, Curve.between(mu, Fraction(0), fastest**2))


def _of_a_sector(
    proof: SegmentProof, witness: SectorWitness, steps: list[Location]
) -> Iterator[Obstacle]:
    geometry, sector = proof.geometry, witness.sector
    pair = cache(lambda k: Pair(proof.candidate, geometry.indices(sector), witness.pairs[k]))
    for location in steps:
        step = location.witness.mu or proof.candidate.segment
        if not location.has_index:  # which format 3 cannot express
            yield Obstacle(REAL, sector, Curve.between(step, Fraction(0), Fraction(0)))
        for disc in spectrum.open_discs(geometry, sector, location):
            if spectrum.is_positive(disc):
                continue
            if disc.is_definite or disc.witness.pair is None:
                yield _of_a_disc(sector, disc, step)
                continue
            with concerning(between(step)):
                collision = Collision(pair(disc.witness.pair), disc, location.resolvent, step)
            # Two real ω and −ω have the same sign of energy.
            are_mirrored = geometry.is_symmetric(sector) and not any(map(any, disc.witness.centres))
            is_positive = are_mirrored and collision.has_positive_energy()
            tiles = [(step, -1)] if disc.is_off_axis else signs(step, collision.discriminant)
            for mu, sign in tiles:
                if not (sign == 1 and is_positive):
                    rate_squared = collision.discriminant(mu).times(Fraction(-1, 4))
                    yield Obstacle(_BY_SIGN[sign], sector, rate_squared)


def _of_a_disc(sector: Sector, disc: Disc, step: Interval) -> Obstacle:
    """What Theorem A alone says."""
    heights, radius = [each.imag for each in disc.witness.centres], endpoints(disc.radius)[1]
    status = REAL if disc.is_definite else UNSTABLE if disc.is_off_axis else UNDECIDED
    low, high = max(Fraction(0), min(heights) - radius), max(heights) + radius
    return Obstacle(status, sector, Curve.between(step, low**2, high**2))
