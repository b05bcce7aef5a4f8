"""A harmonic trap: round, with one axis and any barriers, or with two axes."""

from fractions import Fraction
from math import prod
from operator import mul

from flint import acb, arb, arb_mat

from ...arithmetic.balls import ball
from ...arithmetic.precision import working_precision
from ..format.problems import TrapProblem, TwoAxisProblem
from ..format.witnesses import Meshes, Sector
from ..functions.chebyshev import Series
from ..functions.pieces import Piecewise
from .geometry import Geometry, Modes
from .oscillator import Oscillator

_NORM_BITS = 128  # normalizing cancels nothing


class Trap(Geometry):
    problem: TrapProblem | TwoAxisProblem
    axes: list[Oscillator]

    def __init__(self, problem: TrapProblem | TwoAxisProblem, meshes: Meshes) -> None:
        self.problem, self.charge = problem, problem.charge
        if isinstance(problem, TwoAxisProblem):
            kinds = [(problem.dim - 1, Fraction(1)), (1, problem.aspect)]
            parity = int(problem.odd)
        else:
            kinds, parity = [(problem.dim, Fraction(1))], 0
        super().__init__([Oscillator(*a, b) for a, b in zip(kinds, meshes, strict=True)])
        if self.axes[0].dim == 1:
            self.zeros, angular = divmod(problem.nodes, 2)
            self.own_sector, self.sector_count = Sector(angular, parity), 2
        else:
            self.zeros, angular = problem.nodes, abs(problem.charge)
            self.own_sector, self.sector_count = Sector(0, parity), None
        self.index = (angular, parity)[: len(kinds)]

    def potential(self, s: acb) -> acb:
        terms = (
            ball(height) * (-s / ball(width**2)).exp() for height, width in self.problem.barriers
        )
        return sum(terms, acb(0))

    def potential_beyond(self) -> arb:
        last, barriers = self.axes[0].ends[-1], self.problem.barriers
        return sum((ball(abs(h)) * ball(-last / width**2).exp() for h, width in barriers), arb(0))

    def moments(self, f: Piecewise, terms: int, counts: tuple[int, ...]) -> arb_mat:
        """Lemma M2's: the powers of the first axis run across, and those of the second down."""
        first, *second = self.axes
        pieces, height = len(first.middles), terms if second else 1

        def line(piece: Series, j: int) -> list[arb]:
            numerators = piece.numerators[j * piece.shape[0] : (j + 1) * piece.shape[0]]
            return [
                arb(a) / piece.denominator for a in numerators + [0] * (terms - len(numerators))
            ]

        bands = [f.pieces[start : start + pieces] for start in range(0, len(f.pieces), pieces)]
        across = [
            [first.moments([line(piece, j) for piece in band], counts[0]) for j in range(height)]
            for band in bands
        ]
        if not second:
            return arb_mat(across[0])
        lines = ([[row[i] for row in band] for band in across] for i in range(counts[0]))
        return arb_mat([second[0].moments(each, counts[1]) for each in lines]).transpose()

    def matrix(self, moments: arb_mat, rows: Modes, columns: Modes) -> arb_mat:
        sizes = [(modes.index[0], max(modes.counts)) for modes in (rows, columns)]
        if len(self.axes) == 1:
            table = self.axes[0].products(moments.entries(), *sizes)
        else:
            # Lemma M2 is linear, so along each axis it acts on vectors that run along the other.
            along = [(modes.index[1], len(modes.counts)) for modes in (rows, columns)]
            half = self.axes[1].products(_rows(moments, sum(map(sum, sizes))), *along)
            vectors = arb_mat([each.entries() for row in half for each in row]).transpose()
            full, listed = (
                self.axes[0].products(_rows(vectors, vectors.ncols()), *sizes),
                columns.listed(),
            )
            table = [
                [full[n][m][0, k * len(columns.counts) + j] for m, j in listed]
                for n, k in rows.listed()
            ]
        with working_precision(_NORM_BITS):
            left, right = self._inverse_norms(rows), self._inverse_norms(columns)
            scaled = zip(left, table, strict=True)
            return arb_mat([[a * each for each in map(mul, row, right)] for a, row in scaled])

    def _inverse_norms(self, modes: Modes) -> list[arb]:
        counts = max(modes.counts), len(modes.counts)
        norms = list(map(Oscillator.inverse_norms, self.axes, modes.index, counts))
        return [prod(map(list.__getitem__, norms, mode), start=arb(1)) for mode in modes.listed()]


def _rows(matrix: arb_mat, length: int) -> list[arb_mat]:
    return [arb_mat([row[:length]]) for row in matrix.tolist()]
