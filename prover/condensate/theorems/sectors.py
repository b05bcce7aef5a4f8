"""Decide which sectors and floors a proof at one μ needs, and which frequencies it lists."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from checker.condensate.format import limits, witnesses
from checker.condensate.format.witnesses import Index
from checker.condensate.theorems.operators import BOGOLIUBOV, L_MINUS, L_PLUS, Coupling, Operators

from ...errors import SearchError
from ..functions.curve import Array
from ..region import STATE_ALONE
from . import discs
from .bounds import Inside, Modes, Step, Truncation
from .location import Location, TooManyModesError, locate


class Medium(Protocol):
    """The operators at a state in doubles. A size is any number that grows with the order of X."""

    exact: Operators
    resolution: int  # a size that is enough for the state and its lowest frequencies
    most: int

    def truncation(
        self, coupling: Coupling, indices: Sequence[Index], size: int, level: float = 0
    ) -> Truncation:
        """Of the operator with this coupling, less `level`. Equal indices get equal modes."""

    def state_coefficients(self, modes: Modes) -> Array:
        """On the modes of the first component."""

    def least_size(self, index: Index, height: float) -> int:
        """One that puts the floor of the modes left out above this height, with room."""


class Floor(NamedTuple):
    angular: Index
    level: Fraction
    location: Location


class Sector(NamedTuple):
    q: int
    parity: int
    location: Location
    listed: list[int]  # the inside discs whose eigenvalues get their digits


class Planner:
    def __init__(self, medium: Medium, effort: int) -> None:
        self.medium, self.effort, self.geometry = medium, effort, medium.exact.geometry
        self.softest = ((medium.exact.softest(),),)

    def inverse(self) -> Location:
        return self._scalar(L_PLUS, self.geometry.index, 0, isolate_zero=False)

    def nodes(self) -> Location:
        return self._scalar(L_MINUS, self.geometry.index, 0, isolate_zero=True)

    def spectrum(
        self, wanted: int, progress: Callable[[str], object]
    ) -> tuple[list[Sector], list[Floor]]:
        """For the lowest `wanted` frequencies. With none wanted, the state stands alone."""
        try:
            return self._spectrum(wanted, progress) if wanted else ([], [])
        except SearchError as error:
            raise type(error)(f"{error}; {STATE_ALONE}") from None

    def _spectrum(
        self, wanted: int, progress: Callable[[str], object]
    ) -> tuple[list[Sector], list[Floor]]:
        """Each parity ends at its first sector that has nothing below the cutoff (Theorem E)."""
        cutoff = self._cutoff(wanted)
        sectors: list[Sector] = []
        floors: list[Floor] = []
        end = self.geometry.sector_count or limits.SECTORS
        for parity in range(len(self.geometry.axes)):
            for q in range(end):
                sector = witnesses.Sector(q, parity)
                may_end = self._may_end(sector)
                if may_end and (needed := self._floors(sector, cutoff)) is not None:
                    floors += needed
                else:
                    progress(f"sector {q}" + ", odd" * parity)
                    before = sectors[-1].location.size if q > 1 else 0
                    sectors.append(self._sector(sector, cutoff, before))
                    if not may_end or sectors[-1].location.step.inside:
                        continue
                end = q  # a floor for the even functions holds for the odd ones too
                break
        return self._clear_of_zero(sectors, cutoff), floors

    def _clear_of_zero(self, sectors: list[Sector], cutoff: float) -> list[Sector]:
        """A minimizer's discs must exclude 0. That takes more modes, so only it pays for them."""
        narrowed = list(sectors)
        for i, (q, parity, location, _) in enumerate(sectors):
            if not all(map(_seems_positive, narrowed)):
                return sectors
            if any(0 < abs(each.centres[0]) <= each.radius for each in location.step.inside):
                try:
                    narrowed[i] = self._sector(
                        witnesses.Sector(q, parity), cutoff, location.size, True
                    )
                except SearchError:
                    return sectors
        return narrowed if all(map(_seems_positive, narrowed)) else sectors

    def _may_end(self, sector: witnesses.Sector) -> bool:
        """Whether a floor here would hold for all later sectors."""
        own = self.geometry.own_sector
        is_past_own = sector.q > own.q or sector.parity > own.parity
        return is_past_own and sector.q >= abs(self.geometry.charge)

    def _floors(self, sector: witnesses.Sector, cutoff: float) -> list[Floor] | None:
        """Those that settle this sector at half its order, or None if they cannot."""
        medium, exact, index = self.medium, self.medium.exact, min(self.geometry.indices(sector))
        plain = self.geometry.level(index) + exact.w_min(exact.softest(), (exact.candidate.mu,))
        if plain > 1.05 * cutoff:
            return []
        a = medium.truncation(self.softest, [index], medium.resolution, 1.2 * cutoff).a
        if not _is_positive(a):
            return None
        level = Fraction(f"{cutoff * 1.001:.5g}")
        return [Floor(index, level, self._scalar(self.softest, index, float(level), False))]

    def _cutoff(self, wanted: int) -> float:
        """A modulus in a gap above the lowest frequencies."""
        medium, moduli, cutoff = self.medium, list[float](), math.inf
        size = min(medium.most, max(medium.resolution, 2 * wanted + 16))
        end = self.geometry.sector_count or limits.SECTORS
        for parity in range(len(self.geometry.axes)):
            for q in range(end):
                sector = witnesses.Sector(q, parity)
                truncation = medium.truncation(BOGOLIUBOV, self.geometry.indices(sector), size)
                if self._may_end(sector) and _is_clear(truncation, cutoff):
                    end = q
                    break
                if q == limits.SECTORS - 1:
                    raise TooManyModesError(f"the search finds no end after {q + 1} sectors")
                is_own = sector == self.geometry.own_sector
                symmetric = self.geometry.is_symmetric(sector)
                values = discs.eigenpairs(truncation, symmetric, is_own)[0]
                if symmetric:
                    values = values[values.real > -1e-5 * abs(values)]
                moduli = sorted([*moduli, *abs(values[values.imag > -1e-9 * abs(values)])])
                cutoff = _in_the_gap(moduli[wanted - 1 :])
        return cutoff

    def _scalar(
        self, coupling: Coupling, index: Index, level: float, isolate_zero: bool
    ) -> Location:
        return locate(
            lambda size: self.medium.truncation(coupling, [index], size, level),
            lambda truncation: discs.self_adjoint(truncation, isolate_zero),
            max(self.medium.least_size(index, level), self.geometry.zeros + 4),
            self.medium.most,
            self.effort,
        )

    def _sector(
        self, sector: witnesses.Sector, cutoff: float, start: int, clear_of_zero: bool = False
    ) -> Sector:
        medium, indices = self.medium, self.geometry.indices(sector)
        symmetric, is_own = self.geometry.is_symmetric(sector), sector == self.geometry.own_sector

        def arrange(truncation: Truncation) -> Step:
            state = medium.state_coefficients(truncation.modes) if is_own else None
            return discs.bogoliubov(truncation, state, symmetric, cutoff, clear_of_zero)

        least = medium.least_size(min(indices), cutoff)
        location = locate(
            lambda size: medium.truncation(BOGOLIUBOV, indices, size),
            arrange,
            max(start, least),
            medium.most,
            self.effort,
            least,
        )

        def is_listed(disc: Inside) -> bool:
            (centre,) = disc.centres
            if symmetric and (centre == 0 or centre.real < 0):
                return False
            return abs(centre) < cutoff or centre.imag > 0

        listed = [i for i, disc in enumerate(location.step.inside) if is_listed(disc)]
        return Sector(sector.q, sector.parity, location, listed)


def _seems_positive(sector: Sector) -> bool:
    """Whether H is, but for the phase. A symmetry may put a frequency at 0 exactly."""
    return all(
        (z == 0 and len(signs) == 2) or (not z.imag and signs[0] * z.real > min(radius, 1) * 1e-7)
        for (z,), radius, signs in sector.location.step.inside
    )


def _in_the_gap(moduli: list[float]) -> float:
    for low, high in pairwise(moduli):
        if high > 1.006 * low + 1e-9:
            return float(low + min(0.5 * (high - low), 0.1 * low if low > 1e-9 else math.inf))
    raise SearchError("the search finds no gap above the lowest frequencies")


def _is_clear(truncation: Truncation, reach: float) -> bool:
    """Whether H − ωΣ is positive from −R to R."""
    return reach < math.inf and all(
        _is_positive(truncation.a + np.diag(omega * truncation.signs)) for omega in (reach, -reach)
    )


def _is_positive(a: Array) -> bool:
    try:
        np.linalg.cholesky(a)
    except np.linalg.LinAlgError:
        return False
    return True
