"""A profile with a bound on its error at every point, as a verdict keeps it."""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import prod

from flint import acb, arb, ctx

from ...arithmetic.balls import ball, disc, plus_minus
from ...arithmetic.decimals import endpoints
from ...arithmetic.precision import working_precision
from ..format.problems import Equation, Interval, PotentialProblem
from ..format.witnesses import Index, Meshes
from ..functions.pieces import Piecewise
from .geometry import Geometry
from .trap import Trap


def geometry_of(problem: Equation, meshes: Meshes) -> Geometry:
    if not isinstance(problem, PotentialProblem):
        return Trap(problem, meshes)
    from .box import Box  # with its parser, which a trap need not wait for

    return Box(problem, meshes)


_last_geometry = lru_cache(maxsize=1)(geometry_of)


@dataclass(frozen=True, repr=False)
class ProvedFunction:
    problem: Equation
    meshes: Meshes
    spans: tuple[Interval, ...]  # for each axis. Outside them it is within its error of zero.
    index: Index
    real: Piecewise
    imag: Piecewise | None  # None if the true function is real
    error: Fraction
    precision: int

    def __hash__(self) -> int:
        return hash((self.problem, self.index, self.error))

    @property
    def span(self) -> Interval:
        return self.spans[0]

    def at(self, x: Fraction, *z: Fraction) -> acb:
        """A ball that holds its value. Raises ValueError outside the box, or for r < 0."""
        geometry = _last_geometry(self.problem, self.meshes)
        if 1 + len(z) != len(geometry.axes):
            raise TypeError("a point has one coordinate for each axis: x or r, or else ρ and z")
        cell, point, factors = [], [], []
        for axis, position, ell in zip(geometry.axes, (x, *z), self.index, strict=True):
            s, factor = axis.coordinates(position, ell)
            cell.append(j := bisect_left(axis.ends, s, 1, len(axis.middles)) - 1)
            point.append((s - axis.middles[j]) / axis.half_widths[j])
            factors.append(factor)

        def value(y: Piecewise) -> arb:
            if max(point) > 1:  # beyond the mesh
                return arb(0)
            return ball(prod(factors) * y.pieces[geometry.cells.index(tuple(cell))].at(*point))

        with working_precision(self.precision):
            if self.imag is None:
                return acb(value(self.real) + plus_minus(ball(self.error)))
            return disc(acb(value(self.real), value(self.imag)), ball(self.error))


def proved_function(
    geometry: Geometry, index: Index, real: Piecewise, imag: Piecewise | None, error: arb
) -> ProvedFunction:
    mesh = geometry.problem, geometry.meshes, tuple(axis.span for axis in geometry.axes)
    return ProvedFunction(*mesh, index, real, imag, endpoints(error)[1], ctx.prec)
