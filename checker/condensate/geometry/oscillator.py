"""A harmonic axis in the variable s = r², with its Laguerre modes (Lemmas M1 and M2)."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import accumulate
from operator import mul
from typing import Any

from flint import arb, arb_mat, fmpq

from ...arithmetic.balls import ball
from ..functions.pieces import Piecewise
from .axis import Axis

UNIT = 2**16  # a breakpoint n stands for r = n/UNIT


class Oscillator(Axis):
    """−½Δ + ½λ²r² in `dim` dimensions, where λ is the frequency."""

    has_walls = False

    def __init__(self, dim: int, frequency: Fraction, breakpoints: tuple[int, ...]) -> None:
        super().__init__(breakpoints)
        self.dim, self.frequency = dim, frequency
        self.second_moment_factor = 2 / frequency**2
        last = Fraction(breakpoints[-1], UNIT)
        self.span = (-last if dim == 1 else Fraction(0), last)
        self._in_powers, self._gammas = (
            cache(self._chebyshev_in_powers),
            cache(self._incomplete_gammas),
        )

    def variable_at(self, breakpoint: int) -> Fraction:
        return Fraction(breakpoint, UNIT) ** 2

    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        if x < 0 and self.dim > 1:
            raise ValueError("the distance r from the centre cannot be negative")
        return x * x, x**angular

    def h0(self, s: Piecewise, y: Piecewise, dy: Piecewise, ddy: Piecewise, ell: int) -> Piecewise:
        """−2s·y'' − (2ℓ + d)·y' + λ²s·y/2."""
        return s * (y.times(self.frequency**2 / 2) + ddy.times(-2)) + dy.times(-2 * ell - self.dim)

    def level(self, angular: int, n: int) -> arb:
        return ball(self.frequency) * (4 * n + 2 * angular + self.dim) / 2

    def chebyshev_integrals(self, piece: int, count: int) -> list[arb]:
        """Lemma M1, with m_k = ∫T_k(t)·s^(e − 1) dt for s = c + ht and e = d/2."""
        a, b = (fmpq(each, UNIT) for each in self.breakpoints[piece : piece + 2])
        c, h, e = (b * b + a * a) / 2, (b * b - a * a) / 2, fmpq(self.dim, 2)
        left, right = a**self.dim, b**self.dim
        m = [(right - left) / (e * h)]
        m.append((right + left - c * m[0]) / (h * (1 + e)))
        for k in range(1, count - 1):
            up, down = fmpq(1, k + 1), fmpq(1, k - 1) if k > 1 else fmpq(0)
            boundary = (up - down) * (right + (-1) ** k * left)
            m.append((boundary - 2 * c * m[k] - h * (1 - e * down) * m[k - 1]) / (h * (1 + e * up)))
        half_sphere = arb(1) if self.dim == 1 else (self.dim - 1) * arb.pi()
        return [half_sphere * arb(h * each) for each in m[:count]]

    def moments(self, f: list[list[arb]], count: int) -> list[arb]:
        """∫f·σ^(k + d/2 − 1)·e^−σ dσ with σ = λs, from equally many coefficients on each piece."""
        terms = len(f[0])
        powers = [(arb_mat([row]) * self._in_powers(j, terms)).entries() for j, row in enumerate(f)]
        table = (arb_mat(powers).transpose() * self._gammas(count + terms)).tolist()
        return [sum((row[k + i] for i, row in enumerate(table)), arb(0)) for k in range(count)]

    def products(
        self, moments: list[Any], rows: tuple[int, int], columns: tuple[int, int]
    ) -> list[list[Any]]:
        """Lemma M2 without its norms, between (ℓ, count) modes. A moment is a ball, or a vector."""
        length, start = rows[1] + columns[1] - 1, (rows[0] + columns[0]) // 2
        of_rows, of_columns = (_Laguerre(ell, self.dim, length) for ell, _ in (rows, columns))
        weighted = moments[start : start + length]
        first = [each[0] for each in of_columns.climb(weighted, lambda v: v[1:], length, 1)]
        return of_rows.climb(first, of_columns.times_variable, rows[1], columns[1])

    def inverse_norms(self, angular: int, count: int) -> list[arb]:
        """The 1/N_n of Lemma M2."""
        a, b = (laguerre := _Laguerre(angular, self.dim, count)).a, laguerre.b
        return [each.rsqrt() for each in accumulate(b[1:], mul, initial=a[0].gamma())]

    def _chebyshev_in_powers(self, piece: int, terms: int) -> arb_mat:
        """Row j has the coefficients of T_j(t), in powers of σ."""
        slope = ball(2 / (self.frequency * self.half_widths[piece]))  # 2t = slope·σ − offset
        offset = ball(2 * self.middles[piece] / self.half_widths[piece])
        rows = [[arb(1)], [-offset / 2, slope / 2]]
        while len(rows) < terms:
            zero, (before, here) = arb(0), rows[-2:]
            triples = zip([zero, *here], [*here, zero], [*before, zero, zero], strict=True)
            rows.append([slope * raised - offset * x - y for raised, x, y in triples])
        return arb_mat([row + [arb(0)] * (terms - len(row)) for row in rows[:terms]])

    def _incomplete_gammas(self, count: int) -> arb_mat:
        """∫σ^(k + d/2 − 1)·e^−σ dσ, for each piece and each k < count."""
        from_zero = [[arb(0)] * count]
        for end in (ball(self.frequency * each) for each in self.ends[1:]):
            exponent = arb(self.dim) / 2
            row, boundary = [end.gamma_lower(exponent)], end**exponent * (-end).exp()
            for k in range(count - 1):
                row.append((exponent + k) * row[k] - boundary)
                boundary *= end
            from_zero.append(row)
        return arb_mat(from_zero[1:]) - arb_mat(from_zero[:-1])


class _Laguerre:
    """The monic p_n, orthogonal for σ^α·e^−σ: σ·p_n = p_(n+1) + a_n·p_n + b_n·p_(n−1)."""

    def __init__(self, angular: int, dim: int, count: int) -> None:
        # These are short exact numbers, so a product with them is cheap at any precision.
        alpha_plus_one = arb(2 * angular + dim) / 2
        self.a = [2 * n + alpha_plus_one for n in range(count)]
        self.b = [n * (n - 1 + alpha_plus_one) for n in range(count)]

    def times_variable(self, v: list[Any]) -> list[Any]:
        """From ∫F·p_n for each n, ∫F·σ·p_n for all but the last. As b_0 = 0, p_−1 may be any."""
        terms = zip(self.a, self.b, v[:1] + v, v, v[1:], strict=False)
        return [after + here * a + before * b for a, b, before, here, after in terms]

    def climb(
        self, v: list[Any], times_variable: Callable[[list[Any]], list[Any]], count: int, kept: int
    ) -> list[list[Any]]:
        """From v = ∫F·q_j, the first `kept` of ∫F·p_n·q_j for n < count. Each step loses one j."""
        before, here, rows = v, v, []
        for a, b in zip(self.a[:count], self.b, strict=False):
            rows.append(here[:kept])
            terms = zip(times_variable(here), here, before, strict=False)
            before, here = here, [raised - x * a - y * b for raised, x, y in terms]
        return rows
