"""Lemma U: a piecewise polynomial that stands in for the potential U, and how far it is off."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import acb, arb, arb_mat, ctx

from ...arithmetic.balls import ball, plus_minus
from ...arithmetic.decimals import endpoints, exact_text
from ...errors import require
from ..format.witnesses import Interpolation
from ..functions.chebyshev import Series
from ..functions.pieces import Piecewise
from ..geometry.geometry import Geometry

_LARGEST = 2**200  # keeps the integers short


class Potential(NamedTuple):
    """On the mesh, |U − polynomial| ≤ error."""

    polynomial: Piecewise
    error: arb


def interpolate(geometry: Geometry, witnesses: tuple[Interpolation, ...]) -> Potential:
    pieces, error, axis = [], arb(0), geometry.axes[0]
    for j, (degree, ellipse) in enumerate(witnesses):
        middle, half_width = axis.middles[j], axis.half_widths[j]
        truncation = interpolation_error(geometry, middle, half_width, degree, ellipse)
        require(
            truncation < _LARGEST,
            f"V is not provably analytic and bounded around the piece at {exact_text(middle)}",
        )
        series, rounding = _interpolant(geometry, middle, half_width, degree)
        pieces.append(series)
        error = error.max(truncation + rounding)
    return Potential(Piecewise(pieces[cell[0]] for cell in geometry.cells), error)


def interpolation_error(
    geometry: Geometry, middle: Fraction, half_width: Fraction, degree: int, ellipse: int
) -> arb:
    """4U₀·ϱ^−p/(ϱ − 1), where |U| ≤ U₀ on a rectangle that holds the filled ellipse ϱ."""
    rho = arb(ellipse)
    rectangle = acb(plus_minus((rho + 1 / rho) / 2), plus_minus((rho - 1 / rho) / 2))
    m = geometry.potential(ball(middle) + ball(half_width) * rectangle).abs_upper()
    return 4 * m / (rho**degree * (rho - 1))


def _interpolant(
    geometry: Geometry, middle: Fraction, half_width: Fraction, degree: int
) -> tuple[Series, arb]:
    """The interpolant at Chebyshev's points with its coefficients rounded, and that error."""
    points, transform = _cosine_transform(degree, ctx.prec)
    values = [[geometry.potential(acb(ball(middle) + ball(half_width) * t)).real] for t in points]
    scale, numerators, rounding = 2**ctx.prec, [], arb(0)
    for coefficient in (transform * arb_mat(values)).entries():
        require(abs(coefficient) < _LARGEST, "V is too large, or cannot be evaluated")
        negligible = not abs(coefficient) * scale > 1  # its exponent may be too long to shift by
        numerators.append(0 if negligible else int(endpoints(coefficient.mid())[0] * scale))
        rounding += abs(coefficient - arb(numerators[-1]) / scale)
    while numerators and not numerators[-1]:
        numerators.pop()
    return Series(numerators, scale), rounding


@lru_cache(maxsize=8)
def _cosine_transform(p: int, precision: int) -> tuple[list[arb], arb_mat]:
    """The points cos(πj/p), and the matrix from values there to Chebyshev coefficients.

    The precision is only the cache's key.
    """
    cosines = [(arb(j) / p).cos_pi() for j in range(2 * p)]
    halved = [2, *[1] * (p - 1), 2]
    rows = [
        [cosines[j * k % (2 * p)] * 2 / (p * halved[j] * halved[k]) for j in range(p + 1)]
        for k in range(p + 1)
    ]
    return cosines[: p + 1], arb_mat(rows)
