"""Theorem 8: the values of a proved sine series, with the tail."""

from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

from ...arithmetic import balls
from ...arithmetic.precision import working_precision
from ..functions.series import Series
from .weights import Weights


class ProvedFunction(NamedTuple):
    """scale·√2 Σ y_k sin(πkx), where |y_k − centres[k]| ≤ r·w_k and a missing centre is zero."""

    centres: dict[int, acb]
    scale: acb
    is_real: bool
    error: arb  # r Σ w_k
    slope_error: arb  # r Σ πk·w_k
    precision: int

    def at(self, x: Fraction) -> acb:
        if not 0 <= x <= 1:
            raise ValueError("x must lie in the box [0, 1]")
        with working_precision(self.precision):
            exact = fmpq(x.numerator, x.denominator)
            total = sum((y * arb.sin_pi_fmpq(k * exact) for k, y in self.centres.items()), acb(0))
            error = self.error.min(self.slope_error * balls.ball(min(x, 1 - x)))
            value = total + balls.plus_minus(error) if self.is_real else balls.disc(total, error)
            return self.scale * arb(2).sqrt() * value


def proved_function(
    centre: Series, radius: arb, weights: Weights, scale: acb, is_real: bool
) -> ProvedFunction:
    error, slope_error = radius * weights.sum(), radius * arb.pi() * weights.sum_times_mode()
    return ProvedFunction(centre.values, scale, is_real, error, slope_error, ctx.prec)
