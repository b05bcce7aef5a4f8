"""Theorem C: over all sectors, no low frequency and no eigenvalue off the axis is missed."""

from functools import reduce
from typing import NamedTuple

from flint import arb

from ...errors import require
from ..verdict import Frequency
from .frequencies import enclose_disc, is_symmetric
from .location import Disc, Location
from .operators import Operators


class Floor(NamedTuple):
    """H ≥ level, in each sector whose u and v have at least this angular index."""

    angular: int
    level: arb


class Sector(NamedTuple):
    frequencies: list[Frequency]
    complete_below: arb


def proved_floor(angular: int, level: arb, softest_less_level: Location) -> Floor:
    require(
        not softest_less_level.inside and softest_less_level.below == 0,
        "the operator is not provably above its level",
    )
    return Floor(angular, level)


def floors_of_the_state(operators: Operators) -> list[Floor]:
    """For a repulsive gas H ≥ L₋, whose lowest eigenvalue is 0 if ψ has no zero."""
    geometry = operators.geometry
    positive = operators.candidate.g > 0 and geometry.zeros == 0
    return [Floor(geometry.angular, arb(0))] if positive else []


def floor_at(operators: Operators, floors: list[Floor], angular: int) -> arb:
    """H is at least this, in each sector whose u and v have at least this angular index."""
    plain = operators.geometry.level(angular, 0) + operators.w_min(operators.softest())
    levels = [plain, *(floor.level for floor in floors if floor.angular <= angular)]
    return reduce(arb.max, (level.lower() for level in levels))


def instability_bound(operators: Operators, angular: int) -> arb:
    """Λ + |g|G: no eigenvalue off the axis is larger, if u and v have at least this index."""
    lowest = operators.geometry.level(angular, 0) + operators.w_min(2)
    return arb(0).max(-lowest) + operators.candidate.coupling_bound()


def prove_sector(
    operators: Operators, floors: list[Floor], sector: int, reach: arb, location: Location
) -> Sector:
    """Every eigenvalue of the sector is real, or is listed up to its mirror images."""
    candidate, geometry = operators.candidate, operators.geometry
    angular = min(geometry.angular_indices(sector))
    require(
        floor_at(operators, floors, angular) >= 0 or reach > instability_bound(operators, angular),
        "the reach R is too small to find every instability",
    )
    frequencies, complete_below = [], reach
    for disc in location.inside:
        holds_only_zero = sector == geometry.own_sector and _is_double_at_zero(disc)
        is_mirror_image = is_symmetric(candidate, sector) and disc.centre.real + disc.radius < 0
        if holds_only_zero or is_mirror_image:
            require(not disc.witness.eigenpairs, "zero and mirror images are not listed")
            continue
        require(
            disc.is_off_axis or len(set(disc.witness.signs)) == 1,
            "a disc holds eigenvalues of both Krein signs, which may not be real",
        )
        if disc.witness.eigenpairs or disc.is_off_axis:
            frequencies += enclose_disc(candidate, sector, disc, location.resolvent)
        else:
            complete_below = complete_below.min(abs(disc.centre) - disc.radius)
    return Sector(frequencies, complete_below)


def later_sectors(operators: Operators, floors: list[Floor], first: int) -> list[Sector]:
    """From this one on, the sectors have only real eigenvalues, and none below their floor."""
    geometry = operators.geometry
    if geometry.sector_count is not None and first >= geometry.sector_count:
        require(first == geometry.sector_count, "there are more sectors than the problem has")
        return []
    floor = floor_at(operators, floors, max(0, first - abs(geometry.charge)))
    require(floor > 0, f"the sectors from q = {first} on are not covered")
    return [Sector([], floor)]


def _is_double_at_zero(disc: Disc) -> bool:
    return disc.witness.real == 0 and not disc.is_off_axis and disc.multiplicity == 2
