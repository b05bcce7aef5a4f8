"""The user's potential between two walls, with its sine modes (Lemma M3)."""

from fractions import Fraction
from functools import cache

from flint import acb, acb_mat, arb, arb_mat

from ...arithmetic.balls import ball
from ...errors import MalformedError
from ..format.problems import Interval, PotentialProblem
from ..format.witnesses import Meshes, Sector
from ..functions.pieces import Piecewise
from ..potential.expression import ExpressionError, parse
from .axis import Axis
from .geometry import Geometry, Modes


class Walls(Axis):
    frequency, has_walls = Fraction(0), True

    def __init__(self, walls: Interval, breakpoints: tuple[int, ...]) -> None:
        self.span, self.length = walls, walls[1] - walls[0]
        super().__init__(breakpoints)
        self.second_moment_factor = max(wall * wall for wall in walls)

    def variable_at(self, breakpoint: int) -> Fraction:
        return self.span[0] + self.length * breakpoint / self.breakpoints[-1]

    def coordinates(self, x: Fraction, angular: int) -> tuple[Fraction, Fraction]:
        if not self.span[0] <= x <= self.span[1]:
            raise ValueError("x lies outside the box")
        return x, Fraction(1)

    def h0(self, s: Piecewise, y: Piecewise, dy: Piecewise, ddy: Piecewise, ell: int) -> Piecewise:
        return ddy.times(Fraction(-1, 2))

    def level(self, angular: int, n: int) -> arb:
        return arb.pi() ** 2 * ball((n + 1) ** 2 / self.length**2) / 2

    def chebyshev_integrals(self, piece: int, count: int) -> list[arb]:
        width = 2 * ball(self.half_widths[piece])
        return [arb(0) if k % 2 else width / (1 - k * k) for k in range(count)]


class Box(Geometry):
    problem: PotentialProblem
    axes: list[Walls]
    index, charge, own_sector, sector_count = (0,), 0, Sector(0), 1

    def __init__(self, problem: PotentialProblem, meshes: Meshes) -> None:
        try:
            self.expression = parse(problem.potential)
        except ExpressionError as error:
            raise MalformedError(f"the potential cannot be read: {error}") from None
        self.problem, self.zeros = problem._replace(potential=self.expression.text()), problem.nodes
        super().__init__([Walls(problem.box, *meshes)])
        self._phases = cache(self._phases_at_breakpoints)

    def potential(self, s: acb) -> acb:
        return self.expression.value(s)

    def potential_beyond(self) -> None:
        return None

    def moments(self, f: Piecewise, terms: int, counts: tuple[int, ...]) -> arb_mat:
        """The mean of f·cos(κ(x − a)) with κ = πk/length, for each k, by parts."""
        length, jumps, derivative = ball(self.axes[0].length), [], f
        for _ in range(max(1, *(len(piece.numerators) for piece in f))):
            starts, ends = ([piece.at(t) for piece in derivative] for t in (-1, 1))
            sides = zip((Fraction(0), *ends), (*starts, Fraction(0)), strict=True)
            jumps.append([ball(before - after) for before, after in sides])
            derivative = self.derivative(derivative, 0)
        moments = [self.integral(f) / length]
        sums = self._phases(*counts) * acb_mat(jumps).transpose()
        for k, row in enumerate(sums.tolist(), 1):
            step, total = acb(0, length / (arb.pi() * k)), acb(0)  # −1/(iκ)
            for term in reversed(row):
                total = (total + term) * step
            moments.append(-total.real / length)
        return arb_mat([moments])

    def matrix(self, moments: arb_mat, rows: Modes, columns: Modes) -> arb_mat:
        f, (height,), (width,) = moments.entries(), rows.counts, columns.counts
        return arb_mat(
            [[f[abs(i - j)] - f[i + j + 2] for j in range(width)] for i in range(height)]
        )

    def _phases_at_breakpoints(self, count: int) -> acb_mat:
        """e^(iκ(x − a)), for k from 1 to count."""
        (breakpoints,) = self.meshes
        whole = breakpoints[-1]
        phase = cache(lambda n: (acb(n) / whole).exp_pi_i())
        return acb_mat(
            [[phase(k * n % (2 * whole)) for n in breakpoints] for k in range(1, count + 1)]
        )
