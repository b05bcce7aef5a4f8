"""Follow the branch from the linear level, in μ, to the state that was asked for."""

import math
from typing import NamedTuple

import numpy as np

from checker.condensate.geometry.oscillator import UNIT

from ...errors import InputError, ProofError, SearchError
from .. import region
from . import meshes
from .grid import Field, Grid
from .region import require_apart
from .state import Equation, State, resolved

_ACCURACY, _DECADES = 1e-5, 5  # of the grids along the way
_LONGEST_STEP, _SHORTEST_STEP = 1.0, 1e-3  # in the logarithm of the distance from the level
_TOWNES = 5.85045  # |g|·mass of the soliton to which a gas in the plane contracts


class Point(NamedTuple):
    """A state, with the powers of the distance from the linear level that its measures follow."""

    state: State
    distance: float
    mass: float
    mass_power: float
    width_powers: list[float]


class Branch:
    def __init__(self, equation: Equation) -> None:
        self.equation, self.level = equation, equation.level(equation.index)
        self.sign = math.copysign(1, equation.g)
        self.points: list[Point] = []

    def at_mu(self, mu: float) -> State:
        return self._at(abs(mu - self.level)).state._replace(mu=mu)  # to the last bit

    def resume(self, state: State) -> None:
        """Go on from a state that was found before."""
        self.points.append(self._measured(state, abs(state.mu - self.level)))

    def at_mass(self, mass: float, farthest: float) -> State:
        """The first state of this mass, unless its μ is farther than this from the level."""
        linear = self._linear(1.0)
        low, high = None, None
        require_apart(mass / linear.mass, self.level)
        point = self._at(min(mass / linear.mass / 2, self._start()))
        for _ in range(60):
            if abs(miss := math.log(mass / point.mass)) < 1e-9 or (
                point.mass_power > 0 and abs(miss) < 1e-3 * point.mass_power**2
            ):
                return resolved(point.state, mass, self._tolerance(point))
            if miss > 0 and point.mass_power > 0:
                low = point
            else:
                high = point
            distance = self._next(low, high, point, mass)
            if point is low and low.distance >= farthest:
                raise self._too_far(low, mass)
            point = self._at(min(distance, farthest))
        raise ProofError(f"the mass is too near the largest, about {point.mass:.6g}")

    def _next(self, low: Point | None, high: Point | None, last: Point, mass: float) -> float:
        """The mass rises at `low` and is too small. At `high` it is too large, or it falls."""
        if low and high and high.mass < mass:  # a fold lies between them
            span = math.log(high.distance / low.distance)
            share = low.mass_power / (low.mass_power - high.mass_power)
            excess = low.mass_power * share * span / 2
            if span * min(share, 1 - share) < 1e-4:
                largest = max(low.mass * math.exp(excess) if share < 0.5 else 0, high.mass)
                if largest < mass:
                    raise self._collapse(largest, 6)
            return low.distance * math.exp(share * span)
        step = math.log(mass / last.mass) / max(last.mass_power, 1e-9)
        distance = last.distance * math.exp(min(step, _LONGEST_STEP))
        if low and high and not low.distance < distance < high.distance:
            return math.sqrt(low.distance * high.distance)
        return distance

    def _too_far(self, point: Point, mass: float) -> Exception:
        limit = _TOWNES * (1 + self.equation.index[1]) / -self.equation.g
        if self.equation.oscillators[0].dim == 1 and 0 < limit < mass:
            return self._collapse(limit, 4)
        return region.beyond(
            f"the mass is only {point.mass:.6g} at μ = {point.state.mu:.6g}, and μ must stay"
            f" within {point.distance:g} of the linear level {self.level:.6g}"
        )

    def _collapse(self, largest: float, places: int) -> InputError:
        return InputError(
            "the search finds no such state: the gas collapses. On this branch the mass stays below"
            f" about {largest:.{places}g}, which is g·mass = {largest * self.equation.g:.{places}g}"
        )

    def _start(self) -> float:
        return 0.2 * min(each.frequency for each in self.equation.oscillators)

    def _at(self, goal: float) -> Point:
        if not self.points or goal < self._start() / 2:
            self.points.append(self._solved(self._linear(min(goal, self._start()))))
        point = min(self.points, key=lambda each: abs(math.log(each.distance / goal)))
        step = _LONGEST_STEP
        while point.distance != goal:
            way = math.log(goal / point.distance)
            distance = point.distance * math.exp(way / math.ceil(abs(way) / step))
            try:
                point = self._solved(self._stretched(point, distance if abs(way) > step else goal))
            except SearchError as error:
                if (step := min(step, abs(way)) / 2) < _SHORTEST_STEP:
                    raise ProofError(
                        f"the branch could not be followed beyond μ = {point.state.mu:.6g},"
                        f" mass {point.mass:.6g}: {error}"
                    ) from None
            else:
                self.points.append(point)
                step = min(_LONGEST_STEP, 1.3 * step)
        return point

    def _linear(self, distance: float) -> Point:
        """By first-order perturbation."""
        g, oscillators, index = self.equation
        pairs = list(zip(oscillators, index, strict=True))
        ends = [round(UNIT * each.extent(each.level(n), 0, 2 * _DECADES)) for each, n in pairs]
        grid = Grid.of(oscillators, [(0, end) for end in ends], (40, 40))
        modes, quartic = [], 1.0
        for axis, n in zip(grid, index, strict=True):
            modes.append(axis.oscillator.reduced_modes(n, 1, axis.s))
            squares = axis.oscillator.reduced_modes(n, 1, axis.nodes)[:, 0] ** 2 * axis.nodes**n
            quartic *= axis.weights @ squares**2
        mass = distance / abs(g) / quartic
        profile = Field(grid, index, grid.coefficients(math.sqrt(mass) * np.outer(*modes)))
        state = State(self.equation, self.level + self.sign * distance, profile)
        return Point(state, distance, mass, 1, [0, 0])

    def _stretched(self, point: Point, distance: float) -> Point:
        """A cloud mostly grows or shrinks, which a tangent would predict only for short steps."""
        ratio, (grid, index, c) = distance / point.distance, point.state.profile
        stretched = [
            tuple(round(each * ratio**power) for each in mesh)
            for mesh, power in zip(grid.meshes, point.width_powers, strict=True)
        ]
        wider = Grid.of(self.equation.oscillators, stretched, [each.terms for each in grid])
        profile = Field(wider, index, wider.coefficients(grid.values(c)))
        mass = point.mass * ratio**point.mass_power
        profile = profile._replace(c=profile.c * math.sqrt(mass) / profile.norm())
        state = State(self.equation, self.level + self.sign * distance, profile)
        return point._replace(state=state, distance=distance, mass=mass)

    def _tolerance(self, point: Point) -> float:
        return 100 * _ACCURACY * math.sqrt(point.mass) * min(1, point.distance**0.5)

    def _solved(self, guess: Point) -> Point:
        mu, profile = guess.state.mu, guess.state.profile
        # Near the linear level, an error in that level is one in the whole size of the state.
        extra = max(0, -2 - math.floor(math.log10(guess.distance)))
        grid = meshes.fitted([profile], meshes.lengths(profile, mu, _DECADES + extra), _ACCURACY)
        grid = grid.with_terms([each.terms + 4 * extra for each in grid])
        start = guess.state._replace(profile=profile.on(grid))
        state = resolved(start, None, self._tolerance(guess))
        grid, index, c = state.profile
        values = grid.values(c) * np.sqrt(grid.power(index))
        if not values.min() > -1e-3 * values.max():
            raise SearchError("the profile changes its sign")
        return self._measured(state, guess.distance)

    def _measured(self, state: State, distance: float) -> Point:
        grid, index, c = state.profile
        slope = state.slope().c * self.sign * distance

        def power(weight: tuple[int, int]) -> float:
            heavier = tuple(np.add(index, weight).tolist())
            return 2 * grid.inner(slope, c, heavier) / grid.inner(c, c, heavier)

        widths = [(power(each) - power((0, 0))) / 2 for each in ((1, 0), (0, 1))]
        return Point(state, distance, state.mass(), power((0, 0)), widths)
