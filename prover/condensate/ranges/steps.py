"""Cover a segment by steps that are as long, and have as few modes, as θ allows."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache, partial
from typing import NamedTuple

from checker.arithmetic.decimals import short_middle
from checker.condensate.format import limits
from checker.condensate.format.problems import Interval

from ...errors import SearchError
from ..functions.refine import decimal
from ..theorems.bounds import Bounds, Step
from ..theorems.location import TooManyModesError
from . import discs
from .discs import Arrangement, Role
from .medium import Medium, Operator

_THETA = 0.91  # the rest is for the coarsening and for rounding
_LEAK = 0.4  # the share of θ at which more modes and more steps cost about the same
_SHORTEST = 2.0**-26  # as shares of the segment
_SHORTEST_DECIDED = 2.0**-11


class Leg(NamedTuple):
    mu: Interval
    step: Step
    bounds: Bounds
    size: int


class Stepper:
    """For one operator. `role` is given for a sector that may have inside discs."""

    def __init__(
        self, medium: Medium, operator: Operator, role: Role | None, size: int, effort: int
    ) -> None:
        self.medium, self.role, self.size = medium, role, size
        self.truncation = lru_cache(8)(partial(medium.truncation, operator))
        self.theta = _THETA * 0.85**effort
        self.whole = self.length = float(medium.span.length)

    def cover(self, low: Fraction, high: Fraction) -> list[Leg]:
        legs: list[Leg] = []
        while low < high:
            legs.append(self._leg(low, high))
            low = legs[-1].mu[1]
            if len(legs) > limits.STEPS // 4:
                raise SearchError(f"the steps near μ = {float(low):.6g} are too short")
        return legs

    def halved(self, leg: Leg) -> list[Leg]:
        low, high = leg.mu
        middle, self.size, self.length = short_middle(low, high), leg.size + 1, float(high - low)
        return self.cover(low, middle) + self.cover(middle, high)

    def _leg(self, low: Fraction, high: Fraction) -> Leg:
        rest, first_size = float(high - low), self.size
        best: Leg | None = None
        too_long, decided = math.inf, True
        while True:
            length = rest / math.ceil(rest / self.length - 1e-9)
            end = high if length == rest else low + decimal(length, length / 50)
            found = self._arranged(low, end, decided)
            stretch = 0.5 if found is None else self._stretch(found.bounds)
            if found is not None and found.bounds.theta < self.theta:
                best, self.length = Leg((low, end), *found, self.size), length * min(stretch, 4)
                longer = rest / math.ceil(rest / self.length - 1e-9)
                if not 1.3 * length < longer < too_long or not decided:
                    break
            elif best is not None:
                self.length = float(best.mu[1] - low)
                break
            elif found is not None and self._lacks_modes(found.bounds):
                self._add_modes(found.bounds)
            else:
                too_long, self.length = length, length * min(max(stretch, 0.2), 0.92)
            if self.length < _SHORTEST * self.whole:
                raise SearchError(f"eigenvalues near μ = {float(low):.6g} cannot be told apart")
            stuck = self.length < _SHORTEST_DECIDED * self.whole or self.size > 4 * first_size + 40
            if stuck and decided and self.role is not None:
                decided, self.length, self.size = False, self.whole / 32, first_size
        if best.bounds.leak < 0.65 * _LEAK * self.theta:
            self.size = max(2, self.size - 1 - self.size // 16)
        return best

    def _arranged(self, low: Fraction, high: Fraction, decided: bool) -> Arrangement | None:
        ends = self.truncation(float(low), self.size), self.truncation(float(high), self.size)
        error = self.medium.chord_error(float(high - low))
        if self.role is None:
            return discs.self_adjoint(ends, error)
        penalty = self._penalty(self.role, float(high - low), decided)
        return discs.bogoliubov(ends, error, self.role, penalty)

    def _penalty(self, role: Role, length: float, decided: bool) -> Callable[[Step], float]:
        """A pair costs as much as several steps, and an undecided disc is the last resort."""

        def penalty(step: Step) -> float:
            if (role.definite and step.inside) or (
                decided and any(map(role.is_undecided, step.inside))
            ):
                return math.inf
            return (1.3 + 5 * length / self.whole) ** sum(map(role.needs_pair, step.inside))

        return penalty

    def _stretch(self, found: Bounds) -> float:
        """By which the length may change: all of θ but the leak grows with it."""
        room = self.theta - min(found.leak, 1.25 * _LEAK * self.theta)
        return float((0.96 * room / max(found.theta - found.leak, 1e-3)) ** 0.85)

    def _lacks_modes(self, found: Bounds) -> bool:
        wanted = _LEAK * self.theta
        return found.leak > 1.15 * wanted and not found.theta - found.leak > self.theta - wanted / 2

    def _add_modes(self, found: Bounds) -> None:
        most = self.medium.solver.most_modes
        if self.size >= most:
            raise TooManyModesError(f"the proof needs more than {most} modes")
        factor = min(1.3, (found.leak / (_LEAK * self.theta)) ** 0.25)
        self.size = min(most, math.ceil(self.size * factor))
