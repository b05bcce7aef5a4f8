"""A profile with a bound on its error at every point, as a verdict keeps it."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import acb, arb, ctx

from ...arithmetic.balls import ball, disc, plus_minus
from ...arithmetic.decimals import endpoints
from ...arithmetic.precision import working_precision
from ..format.problems import CondensateProblem
from ..functions.pieces import Piecewise
from .geometry import Geometry


@dataclass(frozen=True, repr=False)
class ProvedFunction:
    kind: type[Geometry]
    problem: CondensateProblem
    breakpoints: tuple[int, ...]
    span: tuple[Fraction, Fraction]
    angular: int
    real: Piecewise
    imag: Piecewise | None  # None if the true function is real
    error: Fraction
    precision: int

    def __hash__(self) -> int:
        return hash((self.problem, self.angular, self.error))

    def at(self, x: Fraction) -> acb:
        geometry = _geometry(self.kind, self.problem, self.breakpoints)
        s, factor = geometry.coordinates(x, self.angular)

        def value(y: Piecewise) -> arb:
            if s > geometry.ends[-1]:
                return arb(0)
            j = bisect_left(geometry.ends, s, lo=1) - 1
            t = (s - geometry.middles[j]) / geometry.half_widths[j]
            return ball(factor * y.pieces[j].at(t))

        with working_precision(self.precision):
            if self.imag is None:
                return acb(value(self.real) + plus_minus(ball(self.error)))
            return disc(acb(value(self.real), value(self.imag)), ball(self.error))


def proved_function(
    geometry: Geometry, angular: int, real: Piecewise, imag: Piecewise | None, error: arb
) -> ProvedFunction:
    mesh = type(geometry), geometry.problem, geometry.breakpoints, geometry.span
    return ProvedFunction(*mesh, angular, real, imag, endpoints(error)[1], ctx.prec)


@lru_cache(maxsize=1)
def _geometry(kind: Any, problem: CondensateProblem, breakpoints: tuple[int, ...]) -> Geometry:
    return kind(problem, breakpoints)  # type: ignore[no-any-return]
