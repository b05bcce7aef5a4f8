"""Cover a segment by steps that are as long, and have as few modes, as θ allows."""

import math
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from checker.arithmetic.decimals import short_middle
from checker.condensate.format import limits
from checker.condensate.format.problems import Interval
from checker.condensate.format.witnesses import Sector
from checker.condensate.theorems.operators import BOGOLIUBOV

from ...errors import SearchError
from ..functions.refine import decimal
from ..theorems.bounds import Bounds, Inside, Step
from ..theorems.location import TooManyModesError
from . import discs
from .discs import Arrangement, Ends, Role
from .medium import Medium, Operator
from .pairs import Pair

_THETA = 0.91  # the rest is for the coarsening and for rounding
_LEAK = 0.4  # the share of θ at which more modes and more steps cost about the same
_PAIR = 25  # steps that cost as much as a pair
_SHORTEST = 2.0**-26  # as shares of the segment
_SHORTEST_DECIDED = 2.0**-11


class Leg(NamedTuple):
    mu: Interval
    step: Step
    bounds: Bounds
    size: int


class _Shares(NamedTuple):
    """Of the θ that is allowed."""

    leak: float
    still: float  # all that a step of no length would have too, with the leak
    moving: float

    def stretch(self) -> float:
        """The factor by which the length may change."""
        if self.still > 0.9:
            return 0.6
        return float((0.96 * (1 - self.still) / self.moving) ** 0.85)

    def lacks_modes(self) -> bool:
        leaks = self.leak > 1.2 * _LEAK or (self.still > 0.7 and self.leak > 0.12)
        return leaks and self.moving < max(0.8, self.leak)


class Stepper:
    """For an operator with Σ = 1 and no inside disc."""

    def __init__(self, medium: Medium, operator: Operator, size: int, effort: int) -> None:
        self.medium, self.size, self.theta = medium, size, _THETA * 0.85**effort
        self.truncation = lru_cache(8)(partial(medium.truncation, operator))
        self.whole = self.length = float(medium.span.length)

    def cover(self, low: Fraction, high: Fraction) -> list[Leg]:
        legs: list[Leg] = []
        size = self.size
        while (reached := legs[-1].mu[1] if legs else low) < high:
            legs.append(self._leg(reached, high))
            if len(legs) > limits.STEPS // 4:
                raise SearchError(f"the steps near μ = {float(reached):.6g} are too short")
            if self._eases_the_others(legs[-1]) and len(legs) > 2:
                legs, self.size, self.length = [], size, float(high - low)
        return legs

    def _arranged(self, ends: Ends, mu: Interval, decided: bool) -> Arrangement | None:
        return discs.self_adjoint(ends, self.medium.chord_error(mu))

    def _eases_the_others(self, leg: Leg) -> bool:
        return False

    def _leg(self, low: Fraction, high: Fraction) -> Leg:
        rest, first_size = float(high - low), self.size
        best: tuple[Leg, _Shares] | None = None
        too_long, decided, blanks = math.inf, True, 0
        while True:
            length = rest / math.ceil(rest / self.length - 1e-9)
            end = high if length == rest else low + decimal(length, length / 50)
            found, shares = self._tried((low, end), decided)
            blanks += found is None
            if found is not None and found.bounds.theta < self.theta:
                best = Leg((low, end), *found, self.size), shares
                self.length = length * min(max(shares.stretch(), 0.9), 4)
                longer = rest / math.ceil(rest / self.length - 1e-9)
                if not 1.3 * length < longer < too_long or not decided:
                    break
            elif best is not None:
                self.length = float(best[0].mu[1] - low)
                break
            elif shares.lacks_modes() or (found is None and blanks % 3 == 0):
                self._add_modes(shares)
            else:
                too_long, self.length = length, length * min(max(shares.stretch(), 0.25), 0.9)
            if self.length < _SHORTEST * self.whole:
                raise SearchError(f"eigenvalues near μ = {float(low):.6g} cannot be told apart")
            stuck = self.length < _SHORTEST_DECIDED * self.whole or self.size > 4 * first_size + 40
            if stuck and decided and best is None:
                decided, self.length, self.size = False, self.whole / 32, first_size
        leg, shares = best
        if shares.lacks_modes():
            self.size = min(self.size + 1 + self.size // 16, self.medium.solver.most_modes)
        elif shares.leak < 0.65 * _LEAK and shares.still < 1.3 * _LEAK:
            self.size = max(2, self.size - 1 - self.size // 16)
        return leg

    def _tried(self, mu: Interval, decided: bool) -> tuple[Arrangement | None, _Shares]:
        ends = self.truncation(float(mu[0]), self.size), self.truncation(float(mu[1]), self.size)
        found = self._arranged(ends, mu, decided)
        if found is None:
            return None, _Shares(0, 0, 2)
        if found.bounds.theta == math.inf:
            return found, _Shares(math.inf, math.inf, 0)
        theta, _, leak, _, _ = discs.standing(ends, found.step)
        moving = max(found.bounds.theta - theta, 1e-3)
        return found, _Shares(leak / self.theta, theta / self.theta, moving / self.theta)

    def _add_modes(self, shares: _Shares) -> None:
        most = self.medium.solver.most_modes
        if self.size >= most:
            raise TooManyModesError(f"the search finds no proof with up to {most} modes")
        factor = min(max((shares.leak / _LEAK) ** 0.25, 1.05), 1.3) if shares.leak else 1.3
        self.size = min(most, math.ceil(self.size * factor))


class Course(Stepper):
    """A sector along the segment: its steps, and the pairs that they need."""

    def __init__(self, medium: Medium, sector: Sector, role: Role, size: int, effort: int) -> None:
        operator = Operator(BOGOLIUBOV, medium.geometry.indices(sector))
        super().__init__(medium, operator, size, effort)
        self.sector, self.role, self.pairs = sector, role, list[Pair]()
        self.legs = self.cover(*medium.span)

    def pair_for(self, leg: Leg, disc: Inside) -> Pair:
        for pair in self.pairs:
            if pair.lies_in(disc, leg.mu):
                return pair
        size, mu = min(self.medium.solver.most_modes, leg.size * 3 // 2 + 8), float(sum(leg.mu)) / 2
        self.pairs.append(Pair(self.medium, self.sector, size, mu, sum(disc.centres) / 2))
        return self.pairs[-1]

    def halved(self, leg: Leg) -> list[Leg]:
        low, high = leg.mu
        middle, self.size, self.length = short_middle(low, high), leg.size + 1, float(high - low)
        return self.cover(low, middle) + self.cover(middle, high)

    def _arranged(self, ends: Ends, mu: Interval, decided: bool) -> Arrangement | None:
        def penalty(step: Step) -> float:
            """A new pair costs as much as many steps, and an undecided disc is the last resort."""
            is_undecided = any(map(self.role.is_undecided, step.inside))
            if (self.role.definite and step.inside) or (decided and is_undecided):
                return math.inf
            return (1.5 + _PAIR * float(mu[1] - mu[0]) / self.whole) ** len(
                self._unserved(step, mu)
            )

        return discs.bogoliubov(ends, self.medium.chord_error(mu), self.role, penalty)

    def _eases_the_others(self, leg: Leg) -> bool:
        """A pair that one step needs is free for the others, which may then be longer."""
        unserved = self._unserved(leg.step, leg.mu)
        for disc in unserved:
            if not self.pair_for(leg, disc).lies_in(disc, leg.mu):
                raise SearchError(f"{self.pairs[-1].subject} leaves its disc")
        return bool(unserved)

    def _unserved(self, step: Step, mu: Interval) -> list[Inside]:
        mixed = filter(self.role.needs_pair, step.inside)
        return [disc for disc in mixed if not any(each.lies_in(disc, mu) for each in self.pairs)]
