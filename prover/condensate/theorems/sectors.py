"""Decide which sectors and floors a proof needs, and which frequencies it lists."""

import math
from collections.abc import Callable
from functools import cache
from itertools import count as naturals
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from checker.condensate.format import limits
from checker.condensate.theorems import spectrum
from checker.condensate.theorems.operators import BOGOLIUBOV, L_MINUS, L_PLUS

from ...errors import SearchError
from . import discs
from .discs import Disc
from .location import MOST_MODES, Location, Medium, TooManyModesError, Truncation, locate

_MARGIN = 0.03  # of a floor below its operator's lowest eigenvalue


class Floor(NamedTuple):
    angular: int
    level: float
    location: Location


class Sector(NamedTuple):
    location: Location
    listed: list[int]  # the discs whose eigenvalues get their digits


class Planner:
    def __init__(self, medium: Medium, resolution: int, effort: int) -> None:
        self.medium, self.effort, self.facts = medium, effort, medium.facts
        self.resolution = resolution  # modes that are enough for the state
        self.softest = ((medium.exact.softest(),),)
        self.lowest = cache(self._lowest)

    def inverse(self) -> Location:
        return self._scalar(L_PLUS, self.facts.index[0], 0, isolate_zero=False)

    def nodes(self) -> Location:
        return self._scalar(L_MINUS, self.facts.index[0], 0, isolate_zero=True)

    def spectrum(
        self, wanted: int, progress: Callable[[str], object]
    ) -> tuple[list[Sector], list[Floor]]:
        cutoff, count = self._survey(wanted)
        floors, all_real = [], math.inf
        if spectrum.floors_of_the_state(self.medium.exact):
            all_real = self.facts.index[0]
        needed = [self._angular(q) for q in range(count)]
        positive = [ell for ell in needed if ell < all_real and self.lowest(ell) > _MARGIN]
        if positive:
            all_real = min(positive)
            floors.append(
                Floor(min(positive), 0, self._scalar(self.softest, min(positive), 0, False))
            )
        if count != self.facts.sector_count:
            ell, level = self._angular(count), float(f"{cutoff * 1.001:.5g}")
            floors.append(Floor(ell, level, self._scalar(self.softest, ell, level, False)))
        sectors: list[Sector] = []
        for q in range(count):
            progress(f"sector {q}")
            # An attractive gas needs far more modes in sector 1, where its centre of mass moves.
            alike = q > (1 if self.medium.space.g > 0 else 2) and needed[q - 1] >= all_real
            before = sectors[-1].location.counts[0] if alike else 0
            sectors.append(self._sector(q, cutoff, needed[q] >= all_real, int(0.9 * before)))
        return sectors, floors

    def _indices(self, q: int) -> tuple[int, int]:
        return abs(self.facts.charge + q), abs(self.facts.charge - q)

    def _angular(self, sector: int) -> int:
        return min(self._indices(sector))

    def _lowest(self, angular: int) -> float:
        truncation = self.medium.truncation(self.softest, [angular], self.resolution)
        return float(np.linalg.eigvalsh(truncation.a)[0])

    def _survey(self, wanted: int) -> tuple[float, int]:
        """A modulus in a gap above the lowest frequencies, and how many sectors reach below it."""
        moduli: list[float] = []
        cutoff, count = math.inf, min(MOST_MODES, max(self.resolution, 2 * wanted + 16))
        for q in naturals():
            if q == self.facts.sector_count:
                break
            beyond_vortex = self.facts.sector_count is None and q > abs(self.facts.charge)
            if beyond_vortex and self.lowest(self._angular(q)) > cutoff * 1.002 + _MARGIN:
                break
            if q == limits.SECTORS:
                raise TooManyModesError(f"the spectrum needs more than {q} sectors")
            a, _, signs, _, _ = self.medium.truncation(BOGOLIUBOV, self._indices(q), count)
            values = sorted(np.linalg.eigvals(signs[:, None] * a), key=abs)
            values = values[2:] if q == self.facts.own_sector.q else values
            if not (q and self.facts.charge):
                values = [z for z in values if z.real > -1e-5 * abs(z)]
            moduli = sorted([*moduli, *(abs(z) for z in values if z.imag > -1e-9 * abs(z))])
            gaps = [pair for pair in pairwise(moduli[wanted - 1 :]) if pair[1] > 1.006 * pair[0]]
            if not gaps:
                raise SearchError("there is no gap above the lowest frequencies")
            cutoff = gaps[0][0] + min(0.5 * (gaps[0][1] - gaps[0][0]), 0.1 * gaps[0][0])
        return cutoff, q

    def _scalar(
        self, coupling: tuple[tuple[int, ...], ...], angular: int, level: float, isolate_zero: bool
    ) -> Location:
        return locate(
            lambda count: self.medium.truncation(coupling, [angular], count, level),
            lambda truncation: discs.self_adjoint(truncation.a, isolate_zero),
            max(self.medium.least_count(angular, level), self.facts.zeros + 4),
            self.effort,
        )

    def _sector(self, q: int, cutoff: float, all_real: bool, start: int) -> Sector:
        medium, indices = self.medium, self._indices(q)
        symmetric, least = not (q and self.facts.charge), cutoff
        if not all_real:
            bound = float(spectrum.instability_bound(medium.exact, ((indices[0],), (indices[1],))))
            least = max(least, bound * (1.01 + 0.1 * self.effort))

        def arrange(truncation: Truncation) -> tuple[float, list[Disc]]:
            a, _, signs, counts, _ = truncation
            state = medium.state_coefficients(counts[0]) if q == self.facts.own_sector.q else None
            return discs.bogoliubov(a, signs, state, symmetric, least, cutoff)

        location = locate(
            lambda count: medium.truncation(BOGOLIUBOV, indices, count),
            arrange,
            max(start, medium.least_count(min(indices), least)),
            self.effort,
        )

        def is_listed(disc: Disc) -> bool:
            if not disc.inside or disc.is_zero or (symmetric and disc.centre.real < 0):
                return False
            return abs(disc.centre) < cutoff or disc.centre.imag > 0

        return Sector(location, [i for i, disc in enumerate(location.discs) if is_listed(disc)])
