"""Which operators a segment needs Theorem A for, and the steps of each."""

from functools import partial
from itertools import count as naturals
from typing import NamedTuple

import numpy as np

from checker.condensate.format import limits
from checker.condensate.format.witnesses import Index, Sector
from checker.condensate.theorems.operators import BOGOLIUBOV, L_MINUS, L_PLUS

from ..theorems import discs
from ..theorems.location import Location, TooManyModesError, locate
from .discs import Role
from .medium import Medium, Operator
from .steps import Course, Leg, Stepper

_SAMPLES = (-1, 1, 0, -0.5, 0.5)
_MARGIN = 0.04  # of a positive operator's lowest eigenvalue, as a share of its largest value


class Plan(NamedTuple):
    inverse: list[Leg]
    nodes: Location
    courses: list[Course]
    floors: dict[Index, list[Leg]]  # each at the level 0

    def locations(self) -> list[Location]:
        groups = [self.inverse, *(each.legs for each in self.courses), *self.floors.values()]
        return [self.nodes, *(Location(*leg[1:]) for each in groups for leg in each)]


def plan(medium: Medium, effort: int) -> Plan:
    geometry, span, most = medium.geometry, medium.span, medium.solver.most_modes
    stepper = Stepper(medium, Operator(L_PLUS, (geometry.index,)), geometry.zeros + 4, effort)
    inverse, size = stepper.cover(*span), stepper.size
    nodes = locate(
        partial(medium.truncation, Operator(L_MINUS, (geometry.index,)), span.mu(0)),
        partial(discs.self_adjoint, isolate_zero=True),
        geometry.zeros + 4,
        most,
        effort,
    )
    roles, indices = _needs(medium, min(most, 2 * max(size, nodes.size) + 12))
    size = max(size, 2 * geometry.zeros + abs(geometry.charge) + 4)
    courses = [Course(medium, sector, role, size, effort) for sector, role in roles.items()]
    floors = {
        index: Stepper(medium, _softest(medium, index), 4, effort).cover(*span) for index in indices
    }
    return Plan(inverse, nodes, courses, floors)


def _needs(medium: Medium, size: int) -> tuple[dict[Sector, Role], list[Index]]:
    """The sectors to list, and the indices of the floors that settle all others."""
    geometry, own = medium.geometry, medium.geometry.own_sector
    roles: dict[Sector, Role] = {}
    floors: list[Index] = []
    settled = [(geometry.index,) * 2] if medium.state.g > 0 and not geometry.zeros else []
    for parity in range(len(geometry.axes)):
        for q in range(geometry.sector_count) if geometry.sector_count else naturals():
            if q == limits.SECTORS:
                raise TooManyModesError(f"the search finds no end after {q} sectors")
            sector = Sector(q, parity)
            indices, role = geometry.indices(sector), Role(True, True, False)
            if sector == own:
                roles |= {sector: role} if geometry.zeros else {}
                continue
            if not any(_is_above(sum(indices, ()), sum(each, ())) for each in settled):
                lowest = min(indices)
                if _is_positive(medium, _softest(medium, lowest), size):
                    floors = [*(each for each in floors if not _is_above(each, lowest)), lowest]
                    settled.append((lowest, lowest))
                else:
                    # With equal indices, H is positive only if that floor's operator is.
                    definite = indices[0] != indices[1] and _is_positive(
                        medium, Operator(BOGOLIUBOV, indices), size
                    )
                    roles[sector] = Role(False, geometry.is_symmetric(sector), definite)
                    if not definite:
                        continue
                    settled.append(indices)
            if q >= abs(geometry.charge) and (q > own.q or parity != own.parity):
                break
    return roles, floors


def _softest(medium: Medium, index: Index) -> Operator:
    return Operator(((medium.softest,),), (index,))


def _is_above(indices: Index, others: Index) -> bool:
    return all(a >= b for a, b in zip(indices, others, strict=True))


def _is_positive(medium: Medium, operator: Operator, size: int) -> bool:
    lowest: list[float] = []
    for t in _SAMPLES:
        lowest.append(np.linalg.eigvalsh(medium.truncation(operator, medium.span.mu(t), size).a)[0])
        if not min(lowest) > _MARGIN * max(map(abs, lowest)):
            return False
    return True
