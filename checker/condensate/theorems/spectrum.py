"""Theorems C and E: over all sectors, every eigenvalue that is not real lies in an inside disc."""

from collections.abc import Collection
from functools import reduce
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import ball
from ...errors import RejectedError, require
from ..format.witnesses import Index, Sector
from ..geometry.geometry import Geometry
from .location import Disc, Location, clearance
from .operators import Operators

Indices = tuple[Index, Index]  # of u and of v


class Floor(NamedTuple):
    """H − ωΣ ≥ 0 for |ω| ≤ level, in each sector whose u and v have at least these indices.

    The level is not negative, and the only null vector of H there is that of the phase.
    """

    indices: Indices
    level: arb


def floors_of_the_state(operators: Operators) -> list[Floor]:
    """For a repulsive gas H ≥ L₋, whose lowest eigenvalue is 0 if ψ has no zero."""
    geometry = operators.geometry
    positive = operators.candidate.g > 0 and geometry.zeros == 0
    return [Floor((geometry.index, geometry.index), arb(0))] if positive else []


def floors_of_a_level(index: Index, level: arb, softest_less_level: list[Location]) -> list[Floor]:
    require(
        not any(each.inside or each.below for each in softest_less_level),
        "the operator is not provably above its level",
    )
    return [Floor((index, index), level)] if level >= 0 else []


def floors_of_a_sector(indices: Indices, steps: list[Location]) -> list[Floor]:
    """Theorem E(2)."""
    is_empty = all(each.has_index and not each.inside for each in steps)
    return [Floor(indices, ball(min(each.witness.reach for each in steps)))] if is_empty else []


def floor_at(operators: Operators, floors: list[Floor], indices: Indices) -> arb | None:
    """The highest floor of each sector whose u and v have at least these indices, if any."""
    levels = [
        floor.level
        for floor in floors
        if all(a <= b for a, b in zip(sum(floor.indices, ()), sum(indices, ()), strict=True))
    ]
    w_min = operators.w_min(operators.softest(), operators.candidate.segment)
    if (plain := operators.geometry.level(min(indices), (0, 0)) + w_min) > 0:
        levels.append(plain)
    return reduce(arb.max, (level.lower() for level in levels)) if levels else None


def instability_bound(operators: Operators, indices: Indices) -> arb:
    """Λ + |g|G: no eigenvalue off the axis is larger, in the sector with these indices."""
    w_min = operators.w_min(2, operators.candidate.segment)
    lowest = operators.geometry.level(min(indices), (0, 0)) + w_min
    return arb(0).max(-lowest) + operators.candidate.coupling_bound()


def confirm_reach(operators: Operators, indices: Indices, location: Location) -> None:
    """Beyond the reach all eigenvalues are real: by Theorem E(1), or in format 2 by C(2)."""
    require(
        location.has_index or ball(location.witness.reach) > instability_bound(operators, indices),
        "the reach R is too small to find every instability",
    )


def open_discs(geometry: Geometry, sector: Sector, location: Location) -> list[Disc]:
    """The inside discs, but for zero's (Theorem C(3)) and those that mirror others."""
    discs = []
    for disc in location.inside:
        is_at_zero = not any(map(any, disc.witness.centres))
        holds_only_zero = sector == geometry.own_sector and is_at_zero and disc.multiplicity == 2
        is_on_the_left = all(each.real + disc.radius < 0 for each in disc.centres)
        if holds_only_zero or (is_on_the_left and geometry.is_symmetric(sector)):
            require(not disc.witness.eigenpairs, "zero and mirror images are not listed")
        else:
            discs.append(disc)
    return discs


def is_positive(disc: Disc) -> bool:
    """Whether H is positive on the disc's root spaces, as a minimizer needs."""
    return disc.has_sign_of_centre and clearance(disc.centres) > disc.radius


def unlisted_sectors(geometry: Geometry, listed: Collection[Sector]) -> list[Sector]:
    """Those that come before a listed one or the state's own, and that one itself."""
    return [
        sector
        for first in _first_later_sectors(geometry, listed)
        for q in range(first.q)
        if (sector := Sector(q, first.parity)) not in listed
    ]


def later_floors(
    operators: Operators, floors: list[Floor], listed: Collection[Sector]
) -> list[arb]:
    """For each parity whose sectors go on, a floor of all those that are left."""
    geometry, levels = operators.geometry, []
    for first in _first_later_sectors(geometry, listed):
        if geometry.sector_count is not None and first.q >= geometry.sector_count:
            require(first.q == geometry.sector_count, "there are more sectors than the problem has")
            continue
        m, rest = geometry.charge, geometry.indices(first)[0][1:]
        least = (max(0, first.q + m), *rest), (max(0, first.q - m), *rest)
        level = floor_at(operators, floors, least)
        # A single state lists its frequencies, so its floor must leave room for a list.
        if level is None or not (operators.candidate.mu_slope or level > 0):
            raise RejectedError(
                f"the sectors from {named(geometry, first, 'q =')} on are not covered"
            )
        levels.append(level)
    return levels


def named(geometry: Geometry, sector: Sector, prefix: str = "sector") -> str:
    return f"{prefix} {sector.q}" + f" of parity {sector.parity}" * (len(geometry.axes) - 1)


def _first_later_sectors(geometry: Geometry, listed: Collection[Sector]) -> list[Sector]:
    known = [*listed, geometry.own_sector]
    return [
        Sector(max((each.q + 1 for each in known if each.parity == parity), default=0), parity)
        for parity in range(len(geometry.axes))
    ]
