"""Which discs get a pair, and how small each residual must be, from the checker's bounds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev

from ...errors import SearchError
from ..functions.curve import Array
from ..theorems.bounds import Bounds, Inside
from . import layers
from .layers import Span
from .medium import Medium
from .pairs import Pair
from .sectors import Plan
from .steps import Course, Leg

_LEAST_GAMMA = 0.12  # of ρ
_RATE_ERROR = 5  # e, in widths of a threshold
_LESSER_RATE = 1e-3  # the relative error of a growth rate that is not the largest


class Use(NamedTuple):
    """A pair, serving one disc on one step."""

    pair: Pair
    leg: Leg
    place: int

    @property
    def disc(self) -> Inside:
        return self.leg.step.inside[self.place]

    def margins(self) -> tuple[float, float]:
        """γ and ‖Λ − z‖, by Lemma C on the step."""
        share = (layers.nodes(2 * len(self.pair.matrix)) + 1) / 2
        low, high = map(self.pair.span.t, self.leg.mu)
        values = np.array([layers.at(self.pair.matrix, t) for t in low + share * (high - low)])
        (a, b), (c, d) = values.transpose(1, 2, 0)
        z = self.disc.centres[0] + share * (self.disc.centres[1] - self.disc.centres[0])

        def upper(f: Array) -> float:
            return float(abs(layers.fitted(f)).sum())

        quarter = upper((a - d) ** 2 / 4 + b * c + z.imag**2)
        apart = quarter / z.imag.min() if z.imag.any() else math.sqrt(quarter)
        spread = math.hypot(*map(upper, (a - z.real, b, c, d - z.real))) + z.imag.max()
        return self.disc.radius - upper((a + d) / 2 - z.real) - apart, spread

    def residual_for(self, error: float) -> float:
        """The δ that gives this e."""
        gamma, spread = self.margins()
        gain = (
            self.disc.radius * resolvent(self.leg.bounds) * (2 if self.disc.centres[0].imag else 1)
        )
        error = min(error, 0.1 * gamma**2 / (self.disc.radius + spread))
        return 0.9 * error * self.pair.singular / gain


def resolvent(found: Bounds) -> float:
    """M, once the coarsening and the rounding have had their share of θ."""
    return found.resolvent * (1 - found.theta) / (0.955 - found.theta)


class Diagram:
    """The pairs of a segment, and what they and the discs say of its stability."""

    def __init__(self, medium: Medium, plan: Plan, with_rates: bool) -> None:
        """`with_rates` insists on the pairs that only sharpen a growth rate."""
        self.medium, self.span, self.courses = medium, medium.span, plan.courses
        self.uses: list[list[Use]] = [[] for _ in plan.courses]
        self.slope: Chebyshev | None = None  # dN/dμ, where its sign decides the own sector
        negative = int((plan.inverse[0].step.outside[0] < 0).sum())
        self.has_saddle = not medium.geometry.zeros and negative > 1
        if not medium.geometry.zeros and negative == 1:
            self.slope = self._curve(medium.state.mass()).deriv()
        for course, uses in zip(self.courses, self.uses, strict=True):
            self._serve(course, uses, with_rates)

    def pairs(self) -> list[Pair]:
        return list(dict.fromkeys(use.pair for uses in self.uses for use in uses))

    def residual_of(self, pair: Pair, width: float) -> float:
        """The δ that encloses the growth rate, and leaves undecided no more than this width."""
        delta, discriminant = math.inf, self._curve(pair.discriminant())
        for use in (use for uses in self.uses for use in uses if use.pair is pair):
            low, high = map(float, use.leg.mu)
            rates = [(self._rate(use, mu), self.rate(mu, pair)) for mu in np.linspace(low, high, 3)]
            leads = any(own > 0.9 * other for own, other in rates)
            error = _RATE_ERROR * width
            if not leads:
                error = max(error, _LESSER_RATE * min(other for _, other in rates))
            if not use.disc.centres[0].imag:
                for mu, allowed in _delicate(discriminant, low, high, width):
                    if not self._is_unstable_around(mu, pair):
                        size = max(self._size(pair, mu + side * width) for side in (-1, 1))
                        error = min(error, allowed / (4 * size + math.sqrt(8 * allowed)))
            delta = min(delta, use.residual_for(max(error, 1e-9 * width)))
        return delta

    def slope_error(self, width: float) -> float:
        """That which Theorem F may have in dN/dμ."""
        if self.slope is None:
            return math.inf
        low, high = self.span.ends
        return min(allowed for _, allowed in _delicate(self.slope, low, high, width))

    def rate(self, mu: float, without: Pair | None = None) -> float:
        """The largest growth rate that the discs and pairs show."""
        rates = [0.0]
        for course, uses in zip(self.courses, self.uses, strict=True):
            leg = next((each for each in course.legs if mu <= each.mu[1]), course.legs[-1])
            served = {use.place: use for use in uses if use.leg is leg}
            for place, disc in enumerate(leg.step.inside):
                if place in served:
                    rates.append(
                        0 if served[place].pair is without else self._rate(served[place], mu)
                    )
                elif not course.role.is_mirrored(disc):
                    rates.append(_centre(leg, disc, mu).imag)
        return max(rates)

    def _serve(self, course: Course, uses: list[Use], with_rates: bool) -> None:
        """A step is halved if the eigenvalues of a pair come too near the edge of their disc."""
        i, most = 0, len(course.legs) + 40
        while i < len(course.legs):
            leg, found = course.legs[i], []
            for place, disc in enumerate(leg.step.inside):
                needed = course.role.needs_pair(disc)
                if needed or (with_rates and self._sets_the_rate(course, leg, disc)):
                    found.append(Use(course.pair_for(leg, disc), leg, place))
            if all(use.margins()[0] > _LEAST_GAMMA * use.disc.radius for use in found):
                uses += found
                i += 1
            elif len(course.legs) < most:
                course.legs[i : i + 1] = course.halved(leg)
            else:
                raise SearchError(f"{found[0].pair.subject} leaves its disc")

    def _sets_the_rate(self, course: Course, leg: Leg, disc: Inside) -> bool:
        if not disc.centres[0].imag or len(disc.signs) > 2 or course.role.is_mirrored(disc):
            return False
        ends = zip(leg.mu, disc.centres, strict=True)
        return any(z.imag + disc.radius > self.rate(float(mu)) for mu, z in ends)

    def _is_unstable_around(self, mu: float, without: Pair) -> bool:
        low, high = self.span.ends
        around = np.clip(mu + np.array([-1, 0, 1]) * (high - low) / 20, low, high)
        return self.has_saddle or all(self.rate(each, without) > 0 for each in around.tolist())

    def _rate(self, use: Use, mu: float) -> float:
        return float(use.pair.eigenvalues(self.span.t(mu)).imag.max())

    def _size(self, pair: Pair, mu: float) -> float:
        (a, b), (c, d) = layers.at(pair.matrix, self.span.t(mu))
        return float(abs(a - d) + abs(b) + abs(c))

    def _curve(self, coefficients: Array) -> Chebyshev:
        return Chebyshev(coefficients, domain=self.span.ends)


def _centre(leg: Leg, disc: Inside, mu: float) -> complex:
    return disc.centres[0] + (disc.centres[1] - disc.centres[0]) * (1 + Span(*leg.mu).t(mu)) / 2


def _delicate(f: Chebyshev, low: float, high: float, width: float) -> Iterator[tuple[float, float]]:
    """Where f may come near 0, with the error that hides its sign on less than this width."""

    def zeros(g: Chebyshev) -> list[float]:
        roots: Array = g.trim(1e-14 * np.abs(g.coef).max()).roots()
        return [
            z.real for z in roots if abs(z.imag) < 1e-9 * (high - low) and low <= z.real <= high
        ]

    slope, bend = f.deriv(), f.deriv(2)
    noise = 1e-13 * np.abs(f.coef).sum()
    for mu in [low, high, *zeros(f), *zeros(slope)]:
        height = max(0, abs(f(mu)) - noise)
        yield mu, float(height + abs(slope(mu)) * width + abs(bend(mu)) * width**2 / 4) / 3
