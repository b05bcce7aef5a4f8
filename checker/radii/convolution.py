"""The product of two series that depend on t, by exact products of integers.

A factor is split into parts. Each is a vector of integers with an error in ℓ¹, where
‖x∗y‖ ≤ ‖x‖·‖y‖. The sums run over the modes of both signs and over the powers of t.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from flint import acb, arb, ctx

from ..arithmetic.balls import plus_minus
from ..arithmetic.precision import working_precision
from ..arithmetic.products import convolve
from .polynomials import Polynomial
from .series import Series

_GUARD_BITS = 32  # one error serves all modes, so it must be small beside the least weight


class Part(NamedTuple):
    """unit·(integers + e) on `modes`, for some real e with ‖e‖ ≤ error."""

    unit: acb
    modes: range
    integers: list[list[int]]  # by power of t, then by mode
    error: arb

    @property
    def norm(self) -> int:
        return sum(sum(map(abs, power)) for power in self.integers)


class Factor:
    """A series, ready to be multiplied. Any period is valid, and that of its class is fastest."""

    def __init__(self, series: Polynomial[Series], period: int) -> None:
        self.powers = len(series.terms)
        self.sign = series.terms[0].sign
        self.period = period
        self.parts = list(_parts(series, period))

    def times(self, series: Polynomial[Series]) -> Polynomial[Series]:
        other = Factor(series, self.period)
        sign = self.sign * other.sign
        total = Polynomial([Series({}, sign)] * (self.powers + other.powers - 1))
        with working_precision(ctx.prec + _GUARD_BITS):
            for left, right in product(self.parts, other.parts):
                total = Polynomial(Series(each, sign) for each in _product(left, right)) + total
        return total


def product_error(x: Part, y: Part) -> arb:
    """‖(x + e)∗(y + f) − x∗y‖ ≤ ‖e‖·‖y‖ + ‖x‖·‖f‖ + ‖e‖·‖f‖."""
    return x.error * y.norm + x.norm * y.error + x.error * y.error


def _product(x: Part, y: Part) -> Iterator[dict[int, acb]]:
    """The coefficients at k ≥ 0, for each power of t."""
    modes = range(x.modes[0] + y.modes[0], x.modes[-1] + y.modes[-1] + 1, x.modes.step)
    integers = convolve(_in_one_row(x, len(modes)), _in_one_row(y, len(modes)))
    unit = x.unit * y.unit
    error = unit * plus_minus(product_error(x, y))
    for start in range(0, len(integers), len(modes)):
        power = zip(modes, integers[start : start + len(modes)], strict=True)
        yield {k: unit * n + error for k, n in power if k >= 0}


def _in_one_row(part: Part, length: int) -> list[int]:
    """Put z^length for t. The powers of t in a product of that length then do not overlap."""
    gap = [0] * (length - len(part.modes))
    return [n for power in part.integers for n in gap + power][len(gap) :]


def _parts(series: Polynomial[Series], period: int) -> Iterator[Part]:
    """The real and the imaginary part, on each residue modulo the period that has a mode."""
    sign, top = series.terms[0].sign, max(term.top for term in series.terms)
    real = [{k: a.real for k, a in term.values.items()} for term in series.terms]
    imag = [{k: a.imag for k, a in term.values.items()} for term in series.terms]
    for axis, balls in ((acb(1), real), (acb(0, 1), imag)):
        if all(a.is_zero() for power in balls for a in power.values()):
            continue
        unit, integers, error = fixed_point(balls)
        integers = [{-k: sign * n for k, n in power.items()} | power for power in integers]
        for offset in {(k + top) % period for power in integers for k in power}:
            modes = range(offset - top, top + 1, period)
            dense = [[power.get(k, 0) for k in modes] for power in integers]
            yield Part(axis * unit, modes, dense, 2 * error)  # for k and for −k


def fixed_point(balls: list[dict[int, arb]]) -> tuple[arb, list[dict[int, int]], arb]:
    """A unit, integers n and an error, with Σ|a/unit − n| ≤ error for any points a of the balls."""
    middles = [{k: _dyadic(a.mid()) for k, a in power.items()} for power in balls]
    digits = [(e, e + m.bit_length()) for power in middles for m, e in power.values() if m]
    lowest = min((low for low, _ in digits), default=0)
    highest = max((high for _, high in digits), default=0)
    exponent = max(lowest, highest - ctx.prec - _GUARD_BITS)
    integers = [
        {k: m << e - exponent if e > exponent else m >> exponent - e for k, (m, e) in power.items()}
        for power in middles
    ]
    unit = arb((1, exponent))
    radii = sum((a.rad() for power in balls for a in power.values()), arb(0))
    rounded = sum(low < exponent for low, _ in digits)  # each by less than one unit
    return unit, integers, radii / unit + rounded


def _dyadic(point: arb) -> tuple[int, int]:
    """m and e with point = m·2^e. FLINT raises if the point is not finite."""
    mantissa, exponent = point.man_exp()
    return int(mantissa), int(exponent)
