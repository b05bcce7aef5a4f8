"""The product of two series that depend on t, by exact products of integers.

A factor is split into parts. Each is a vector of integers with an error in ℓ¹, where
‖x∗y‖ ≤ ‖x‖·‖y‖. The sums run over the modes and over the powers of t.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import reduce
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from flint import acb, arb, ctx

from ...arithmetic.balls import plus_minus
from ...arithmetic.precision import working_precision
from ...arithmetic.products import convolve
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
    """A series x, ready to be multiplied. Any period is valid, and that of its class is fastest."""

    def __init__(self, x: Polynomial[Series], period: int) -> None:
        self.powers, self.sign, self.period = len(x.terms), x.terms[0].sign, period
        both_sides = [
            {-k: a if self.sign == 1 else -a for k, a in term.values.items()} | term.values
            for term in x.terms
        ]
        self.parts = list(split(both_sides, period))

    def times(self, y: Polynomial[Series]) -> Polynomial[Series]:
        """x∗y for a sine series y. With p = x∗(y on k > 0), it is p_k − sign(x)·p_−k."""
        total = Polynomial([Series({}, -self.sign)] * (self.powers + len(y.terms) - 1))
        pairs = product(self.parts, split([term.values for term in y.terms], self.period))
        with working_precision(ctx.prec + _GUARD_BITS):
            for left, right in pairs:
                total = Polynomial(_folded_product(left, right, -self.sign)) + total
        return total


def product_error(x: Part, y: Part) -> arb:
    """‖(x + e)∗(y + f) − x∗y‖ ≤ ‖e‖·‖y‖ + ‖x‖·‖f‖ + ‖e‖·‖f‖."""
    return x.error * y.norm + x.norm * y.error + x.error * y.error


def _folded_product(x: Part, y: Part, sign: int) -> Iterator[Series]:
    """p_k + sign·p_−k for p = x∗y, at each power of t."""
    modes = range(x.modes[0] + y.modes[0], x.modes[-1] + y.modes[-1] + 1, x.modes.step)
    integers = convolve(_in_one_row(x, len(modes)), _in_one_row(y, len(modes)))
    unit = x.unit * y.unit
    error = unit * plus_minus(2 * product_error(x, y))
    for start in range(0, len(integers), len(modes)):
        p = list(zip(modes, integers[start : start + len(modes)], strict=True))
        folded = dict(p[bisect_left(modes, 0) :])
        for k, n in p[: bisect_right(modes, 0)]:
            folded[-k] = folded.get(-k, 0) + sign * n
        yield Series({k: unit * n + error for k, n in folded.items()}, sign)


def _in_one_row(part: Part, length: int) -> list[int]:
    """Put z^length for t. The powers of t in a product of that length then do not overlap."""
    gap = [0] * (length - len(part.modes))
    return reduce(lambda row, power: row + gap + power, part.integers)


def split(powers: list[dict[int, acb]], period: int) -> Iterator[Part]:
    """The real and the imaginary part, on each residue modulo the period that has a mode."""
    present = set[int]().union(*powers)
    for axis, part_of in ((acb(1), attrgetter("real")), (acb(0, 1), attrgetter("imag"))):
        if not all(all(map(arb.is_zero, map(part_of, power.values()))) for power in powers):
            balls = [{k: part_of(a) for k, a in power.items()} for power in powers]
            unit, integers, error = fixed_point(balls)
            low, high = min(present), max(present)
            for offset in {(k - low) % period for k in present}:
                modes = range(low + offset, high + 1, period)
                dense = [[power.get(k, 0) for k in modes] for power in integers]
                yield Part(axis * unit, modes, dense, error)


def fixed_point(balls: list[dict[int, arb]]) -> tuple[arb, list[dict[int, int]], arb]:
    """A unit, integers n and an error, with Σ|a/unit − n| ≤ error for any points a of the balls."""
    every = [a for power in balls for a in power.values()]
    middles = [(int(m), int(e)) for m, e in map(arb.man_exp, map(arb.mid, every))]
    lowest = min([e for m, e in middles if m], default=0)
    highest = max([e + m.bit_length() for m, e in middles if m], default=0)
    exponent = max(lowest, highest - ctx.prec - _GUARD_BITS)
    integers = iter([m << e - exponent if e > exponent else m >> exponent - e for m, e in middles])
    rounded = sum(e < exponent for m, e in middles if m)  # each by less than one unit
    unit = arb((1, exponent))
    error = sum([a.rad() for a in every if not a.is_exact()], arb(0)) / unit + rounded
    return unit, [dict(zip(power, integers, strict=False)) for power in balls], error
