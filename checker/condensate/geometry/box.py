"""The user's potential between two walls, with its sine modes (Lemma M3)."""

from fractions import Fraction
from functools import cache

from flint import acb, acb_mat, arb

from ...arithmetic.balls import ball
from ...errors import MalformedError
from ..format.problems import PotentialProblem
from ..functions.pieces import Piecewise
from ..potential.expression import ExpressionError, parse
from .geometry import Geometry, Modes


class Box(Geometry):
    problem: PotentialProblem
    angular = charge = own_sector = 0
    sector_count = 1

    def __init__(self, problem: PotentialProblem, breakpoints: tuple[int, ...]) -> None:
        try:
            self.expression = parse(problem.potential)
        except ExpressionError as error:
            raise MalformedError(f"the potential cannot be read: {error}") from None
        self.problem = problem._replace(potential=self.expression.text())
        self.span, self.zeros = problem.box, problem.nodes
        self.length = problem.box[1] - problem.box[0]
        super().__init__(breakpoints)
        self.confinement = self.variable.times(0)
        self.distance_squared = self.variable * self.variable
        self.second_moment_factor = max(wall * wall for wall in problem.box)
        self._phases = cache(self._phases_at_breakpoints)

    def variable_at(self, breakpoint: int) -> Fraction:
        return self.span[0] + self.length * breakpoint / self.breakpoints[-1]

    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        if not self.span[0] <= x <= self.span[1]:
            raise ValueError("x lies outside the box")
        return x, Fraction(1)

    def potential(self, s: acb) -> acb:
        return self.expression.value(s)

    def potential_beyond(self) -> None:
        return None

    def h0(self, y: Piecewise, angular: int) -> Piecewise:
        return self.derivative(self.derivative(y)).times(Fraction(-1, 2))

    def boundary_values(self, y: Piecewise) -> list[Fraction]:
        return [y.pieces[0].ends()[0], y.pieces[-1].ends()[1]]

    def level(self, angular: int, n: int) -> arb:
        return arb.pi() ** 2 * ball((n + 1) ** 2 / self.length**2) / 2

    def chebyshev_integrals(self, piece: int, count: int) -> list[arb]:
        width = 2 * ball(self.half_widths[piece])
        return [arb(0) if k % 2 else width / (1 - k * k) for k in range(count)]

    def moments(self, f: Piecewise, most: Modes) -> list[arb]:
        """The mean of f·cos(κ(x − a)) with κ = πk/length, for each k, by parts."""
        length, jumps, derivative = ball(self.length), [], f
        for _ in range(max(1, *(len(piece.numerators) for piece in f))):
            starts, ends = zip(*(piece.ends() for piece in derivative), strict=True)
            sides = zip((Fraction(0), *ends), (*starts, Fraction(0)), strict=True)
            jumps.append([ball(before - after) for before, after in sides])
            derivative = self.derivative(derivative)
        moments = [self.integral(f) / length]
        sums = self._phases(2 * most.count) * acb_mat(jumps).transpose()
        for k, row in enumerate(sums.tolist(), 1):
            step, total = acb(0, length / (arb.pi() * k)), acb(0)  # −1/(iκ)
            for term in reversed(row):
                total = (total + term) * step
            moments.append(-total.real / length)
        return moments

    def matrix(self, moments: list[arb], rows: Modes, columns: Modes) -> list[list[arb]]:
        return [
            [moments[abs(i - j)] - moments[i + j + 2] for j in range(columns.count)]
            for i in range(rows.count)
        ]

    def _phases_at_breakpoints(self, count: int) -> acb_mat:
        """e^(iκ(x − a)), for k from 1 to count."""
        whole = self.breakpoints[-1]
        phase = cache(lambda n: (acb(n) / whole).exp_pi_i())
        return acb_mat(
            [[phase(k * n % (2 * whole)) for n in self.breakpoints] for k in range(1, count + 1)]
        )
