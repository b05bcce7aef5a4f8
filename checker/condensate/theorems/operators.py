"""L₊, L₋ and H at the true state, as H₀ plus a coarse W̄ whose matrices can be computed."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from operator import add
from typing import NamedTuple

from flint import arb, arb_mat

from ...arithmetic.balls import ball
from ...arithmetic.precision import working_precision
from ..format.witnesses import Coarsening
from ..functions.pieces import Piecewise
from ..geometry.geometry import Modes
from .candidate import Candidate

# W = U − μ + gψ²·coupling. No coupling has a norm above 3.
Coupling = tuple[tuple[int, ...], ...]
L_PLUS, L_MINUS, BOGOLIUBOV = ((3,),), ((1,),), ((2, 1), (1, 2))


class Truncation(NamedTuple):
    """What Theorem A needs of T = H₀ + W̄ + shift + (an error), on the modes that P keeps."""

    diagonal: list[arb]  # of H₀ + shift
    signs: list[int]  # the diagonal of Σ
    w: arb_mat  # P W̄ P
    w_squared: arb_mat  # P W̄² P
    error: arb  # ε
    tail_floor: arb  # λ⁺ + w_min
    bits: int  # enough for its matrix products


class Operators:
    def __init__(self, candidate: Candidate, coarsening: Coarsening, most: Modes) -> None:
        self.candidate, self.geometry = candidate, candidate.geometry
        self.coarsening, self.most = coarsening, most
        degree, bits, _ = coarsening
        fine = candidate.potential.polynomial, candidate.density.times(candidate.g)
        self.u, self.d = (f.map(lambda piece: piece.coarsened(degree, bits)) for f in fine)
        self.beyond = self.geometry.potential_beyond()
        dropped = (fine[0] - self.u).upper() + 3 * (fine[1] - self.d).upper()
        self.error = candidate.fine_error() + ball(dropped)
        if self.beyond is not None:
            self.error += self.beyond
        self._moments = cache(self._moments_of)

    def w_min(self, multiple: int) -> arb:
        """U − μ + multiple·gψ² is at least this, everywhere, for a multiple from 1 to 3."""
        lowest = (self.u + self.d.times(multiple)).lower()
        if self.beyond is not None:
            lowest = min(lowest, Fraction(0))
        return ball(lowest - self.candidate.mu) - self.error

    def softest(self) -> int:
        """H ≥ H₀ + U − μ + softest·gψ² on each component."""
        return 1 if self.candidate.g > 0 else 3

    def truncation(
        self, coupling: Coupling, angular: Sequence[int], counts: Sequence[int], level: Fraction
    ) -> Truncation:
        """Of the operator with this coupling, less `level`."""
        components = list(map(Modes, angular, counts))
        shift, lam = -ball(self.candidate.mu + level), self.geometry.level
        first_left_out = reduce(arb.min, (lam(*modes) for modes in components))
        w_min = self.w_min(coupling[0][0] if len(coupling) == 1 else self.softest())
        bits = self.coarsening.bits + 48
        return Truncation(
            diagonal=[lam(ell, n) + shift for ell, count in components for n in range(count)],
            signs=[(-1) ** i for i, modes in enumerate(components) for _ in range(modes.count)],
            w=self._matrix(coupling, False, components, bits),
            w_squared=self._matrix(coupling, True, components, bits),
            error=self.error,
            tail_floor=first_left_out + w_min - ball(level),
            bits=bits,
        )

    def _matrix(
        self, coupling: Coupling, squared: bool, components: list[Modes], bits: int
    ) -> arb_mat:
        # Every coupling is [[a]] or [[a, b], [b, a]], and so are W̄ and its square.
        @cache
        def block(offset: int, rows: Modes, columns: Modes) -> list[list[arb]]:
            with working_precision(self.coarsening.precision):
                moments = self._moments(coupling, squared, offset)
                entries = self.geometry.matrix(moments, rows, columns)
            with working_precision(bits):
                return [[+entry for entry in row] for row in entries]

        if len(components) == 1:
            return arb_mat(block(0, *2 * components))
        u, v = components
        corner = block(1, u, v)
        upper = map(add, block(0, u, u), corner)
        lower = map(add, map(list, zip(*corner, strict=True)), block(0, v, v))
        return arb_mat([*upper, *lower])

    def _moments_of(self, coupling: Coupling, squared: bool, offset: int) -> list[arb]:
        """Of the entry of W̄, or of its square, in row 0 and column `offset`."""
        w = [[self.d.times(each) for each in row] for row in coupling]
        for i, row in enumerate(w):
            row[i] += self.u
        entry: Piecewise = w[0][offset]
        if squared:
            entry = reduce(add, (w[0][k] * w[k][offset] for k in range(len(w))))
        return self.geometry.moments(entry, self.most)
