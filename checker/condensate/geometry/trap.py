"""The harmonic trap in the variable s = r², with its Laguerre modes (Lemmas M1 and M2)."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import accumulate, zip_longest
from operator import mul

from flint import acb, arb, arb_mat, fmpq

from ...arithmetic.balls import ball
from ...arithmetic.precision import working_precision
from ..format.problems import TrapProblem
from ..functions.chebyshev import Series
from ..functions.pieces import Piecewise
from .geometry import Geometry, Modes

UNIT = 2**16  # a breakpoint n stands for r = n/UNIT
_NORM_BITS = 256  # normalizing cancels nothing


class Trap(Geometry):
    problem: TrapProblem

    def __init__(self, problem: TrapProblem, breakpoints: tuple[int, ...]) -> None:
        self.problem, self.dim, self.charge = problem, problem.dim, problem.charge
        super().__init__(breakpoints)
        if problem.dim == 1:
            self.zeros, self.angular = divmod(problem.nodes, 2)
            self.own_sector, self.sector_count = self.angular, 2
        else:
            self.zeros, self.angular = problem.nodes, abs(problem.charge)
            self.own_sector, self.sector_count = 0, None
        self.confinement = self.variable.times(Fraction(1, 2))
        self.distance_squared = self.variable
        self.second_moment_factor = Fraction(2)
        self.span = (Fraction(0), Fraction(breakpoints[-1], UNIT))
        if problem.dim == 1:
            self.span = (-self.span[1], self.span[1])
        self._gammas = cache(self._incomplete_gammas)

    def variable_at(self, breakpoint: int) -> Fraction:
        return Fraction(breakpoint, UNIT) ** 2

    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        if x < 0 and self.dim > 1:
            raise ValueError("the distance r from the centre cannot be negative")
        return x * x, x**angular

    def potential(self, s: acb) -> acb:
        terms = (
            ball(height) * (-s / ball(width**2)).exp() for height, width in self.problem.barriers
        )
        return sum(terms, acb(0))

    def potential_beyond(self) -> arb:
        last, barriers = self.ends[-1], self.problem.barriers
        return sum((ball(abs(h)) * ball(-last / width**2).exp() for h, width in barriers), arb(0))

    def h0(self, y: Piecewise, angular: int) -> Piecewise:
        """−2s·y'' − (2ℓ + d)·y' + s·y/2."""
        slope = self.derivative(y)
        bracket = y.times(Fraction(1, 2)) - self.derivative(slope).times(2)
        return self.variable * bracket - slope.times(2 * angular + self.dim)

    def boundary_values(self, y: Piecewise) -> list[Fraction]:
        last = y.pieces[-1]
        return [last.ends()[1], last.derivative().ends()[1]]

    def level(self, angular: int, n: int) -> arb:
        return arb(4 * n + 2 * angular + self.dim) / 2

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

    def moments(self, f: Piecewise, most: Modes) -> list[arb]:
        """∫f·s^(k + d/2 − 1)·e^−s ds, for each k."""
        count = 2 * most.count + most.angular
        powers = list(map(_in_powers, f, self.middles, self.half_widths))
        if not (rows := [list(row) for row in zip_longest(*powers, fillvalue=arb(0))]):
            return [arb(0)] * count
        # Rounding the count up leaves few sizes to cache.
        table = (arb_mat(rows) * self._gammas(count + (len(rows) | 15))).tolist()
        return [sum((row[k + i] for i, row in enumerate(table)), arb(0)) for k in range(count)]

    def matrix(self, moments: list[arb], rows: Modes, columns: Modes) -> list[list[arb]]:
        """Lemma M2: up the columns' polynomials for the first row, then up the rows'."""
        length, start = rows.count + columns.count - 1, (rows.angular + columns.angular) // 2
        of_rows, of_columns = (_Laguerre(self.level(m.angular, 0), length) for m in (rows, columns))
        weighted = moments[start : start + length]
        first = [each[0] for each in of_columns.climb(weighted, lambda v: v[1:], length, 1)]
        table = of_rows.climb(first, of_columns.times_variable, rows.count, columns.count)
        with working_precision(_NORM_BITS):
            return [
                [factor * entry for entry in map(mul, row, of_columns.inverse_norms)]
                for row, factor in zip(table, of_rows.inverse_norms, strict=False)
            ]

    def _incomplete_gammas(self, count: int) -> arb_mat:
        """∫s^(k + d/2 − 1)·e^−s ds, for each piece and each k < count."""
        from_zero = [[arb(0)] * count]
        for end in map(ball, self.ends[1:]):
            exponent = arb(self.dim) / 2
            row, boundary = [end.gamma_lower(exponent)], end**exponent * (-end).exp()
            for k in range(count - 1):
                row.append((exponent + k) * row[k] - boundary)
                boundary *= end
            from_zero.append(row)
        return arb_mat(from_zero[1:]) - arb_mat(from_zero[:-1])


class _Laguerre:
    """The monic p_n, orthogonal for s^α·e^−s: s·p_n = p_(n+1) + a_n·p_n + b_n·p_(n−1)."""

    def __init__(self, alpha_plus_one: arb, count: int) -> None:
        # These are short exact numbers, so a product with them is cheap at any precision.
        self.a = [2 * n + alpha_plus_one for n in range(count)]
        self.b = [n * (n - 1 + alpha_plus_one) for n in range(count)]
        with working_precision(_NORM_BITS):
            squares = accumulate(self.b[1:], mul, initial=alpha_plus_one.gamma())
            self.inverse_norms = [1 / each.sqrt() for each in squares]

    def times_variable(self, v: list[arb]) -> list[arb]:
        """From ∫F·p_n for each n, ∫F·s·p_n for all but the last."""
        terms = zip(self.a, self.b, [arb(0), *v], v, v[1:], strict=False)
        return [after + a * here + b * before for a, b, before, here, after in terms]

    def climb(
        self, v: list[arb], times_variable: Callable[[list[arb]], list[arb]], count: int, kept: int
    ) -> list[list[arb]]:
        """From v = ∫F·q_j, the first `kept` of ∫F·p_n·q_j for n < count. Each step loses one j."""
        before, here, rows = [arb(0)] * len(v), v, []
        for a, b in zip(self.a[:count], self.b, strict=False):
            rows.append(here[:kept])
            terms = zip(times_variable(here), here, before, strict=False)
            before, here = here, [raised - a * x - b * y for raised, x, y in terms]
        return rows


def _in_powers(piece: Series, middle: Fraction, half_width: Fraction) -> list[arb]:
    """The coefficients of the powers of s = middle + half_width·t, by Taylor's formula at 0."""
    coefficients = []
    for i in range(len(piece.numerators)):
        coefficients.append(ball(piece.at(-middle / half_width)))
        piece = piece.derivative().times(1 / (half_width * (i + 1)))
    return coefficients
