"""L₊, L₋ and H at the true state, as H₀ plus a coarse W̄ whose matrices can be computed.

On a step, W̄ is the chord between its values at the two ends (Lemma W).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache, reduce
from operator import add
from typing import NamedTuple

from flint import arb, arb_mat

from ...arithmetic.balls import ball
from ...arithmetic.decimals import endpoints
from ...arithmetic.precision import working_precision
from ..format.witnesses import Coarsening
from ..functions.pieces import Piecewise
from ..geometry.geometry import Modes
from .candidate import Candidate

# W = U − μ + gψ²·coupling. No coupling has a norm above 3.
Coupling = tuple[tuple[int, ...], ...]
L_PLUS, L_MINUS, BOGOLIUBOV = ((3,),), ((1,),), ((2, 1), (1, 2))
Ends = tuple[Fraction, ...]  # one μ̄, or the two ends of a step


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
    def __init__(
        self, candidate: Candidate, coarsening: Coarsening, moment_counts: tuple[int, ...]
    ) -> None:
        self.candidate, self.geometry = candidate, candidate.geometry
        self.coarsening, self.moment_counts = coarsening, moment_counts
        self.beyond = self.geometry.potential_beyond()
        self.u, self.u_cut = self.coarsened(candidate.potential.polynomial)
        self.at = lru_cache(maxsize=4)(lambda mu: _Coarse(self, mu))

    def coarsened(self, f: Piecewise) -> tuple[Piecewise, Fraction]:
        """A shorter function, and a bound on its distance."""
        coarse = f.map(lambda piece: piece.coarsened(self.coarsening.degree, self.coarsening.bits))
        return coarse, (f - coarse).upper()

    @cached_property
    def curvature(self) -> Fraction:
        """|∂²(gψ̄²)/∂μ²| is at most this, on the whole segment."""
        candidate = self.candidate
        return abs(candidate.g) * candidate.per_mu(candidate.per_mu(candidate.density)).upper()

    def error(self, ends: Ends) -> arb:
        """ε: at every μ between the ends, W is this near to the chord."""
        d_cut = max(self.at(mu).d_cut for mu in ends)
        sag = (ends[-1] - ends[0]) ** 2 / 8 * self.curvature if ends[0] != ends[-1] else 0
        error = self.candidate.fine_error() + ball(self.u_cut + 3 * (d_cut + sag))
        return error if self.beyond is None else error + self.beyond

    def w_min(self, multiple: int, ends: Ends) -> arb:
        """U − μ + multiple·gψ² is at least this, everywhere, for a multiple from 1 to 3."""
        rest = [] if self.beyond is None else [Fraction(0)]  # W̄ beyond the mesh

        def lowest(k: int) -> Fraction:
            return min(min([(self.u + self.at(mu).d.times(k)).lower(), *rest]) - mu for mu in ends)

        best = max(lowest(multiple), lowest(0)) if self.candidate.g > 0 else lowest(multiple)
        return ball(best) - self.error(ends)

    def softest(self) -> int:
        """H ≥ H₀ + U − μ + softest·gψ² on each component."""
        return 1 if self.candidate.g > 0 else 3

    def truncations(
        self, coupling: Coupling, components: Sequence[Modes], ends: Ends, level: Fraction
    ) -> list[Truncation]:
        """Of the operator with this coupling, less `level`, at each end. They share ε and τ."""
        lam, size = self.geometry.level, endpoints(self.candidate.spread())[1]
        bits = self.coarsening.bits + 18 + int(size).bit_length()
        kept = [lam(modes.index, each) for modes in components for each in modes.listed()]
        left_out = [lam(m.index, each) for m in components for each in m.first_left_out()]
        signs = [(-1) ** i for i, modes in enumerate(components) for _ in modes.listed()]
        w_min = self.w_min(coupling[0][0] if len(coupling) == 1 else self.softest(), ends)
        shared = self.error(ends), reduce(arb.min, left_out) + w_min - ball(level), bits
        truncations = []
        for mu in ends:
            shift = ball(mu + level)
            with working_precision(bits):
                w, w_squared = self.at(mu).matrices(coupling, components)
            diagonal = [each - shift for each in kept]
            truncations.append(Truncation(diagonal, signs, w, w_squared, *shared))
        return truncations


class _Coarse:
    """W̄ = Ũ + D̃·coupling at one μ̄."""

    def __init__(self, operators: Operators, mu: Fraction) -> None:
        self.geometry, self.moment_counts = operators.geometry, operators.moment_counts
        (self.degree, _, self.precision), candidate = operators.coarsening, operators.candidate
        density = candidate.fixed(candidate.density, mu)
        self.u, (self.d, self.d_cut) = operators.u, operators.coarsened(density.times(candidate.g))
        self._moments: dict[str, arb_mat | None] = {}

    def matrices(self, coupling: Coupling, components: Sequence[Modes]) -> list[arb_mat]:
        """P W̄ P and P W̄² P, where W̄² = Ũ² + 2ŨD̃·coupling + D̃²·coupling²."""
        matrix, places = cache(self._matrix), range(len(components))

        def block(i: int, j: int, squared: bool) -> list[list[arb]]:
            identity, c = int(i == j), coupling[i][j]
            c_squared = sum(coupling[i][k] * coupling[k][j] for k in places)
            terms = (
                {"uu": identity, "ud": 2 * c, "dd": c_squared}
                if squared
                else {"u": identity, "d": c}
            )
            pair = components[min(i, j)], components[max(i, j)]
            total = reduce(add, (matrix(name, *pair) * n for name, n in terms.items() if n))
            return (total if i <= j else total.transpose()).tolist()

        def whole(squared: bool) -> arb_mat:
            bands = (zip(*(block(i, j, squared) for j in places), strict=True) for i in places)
            return arb_mat([reduce(add, parts) for band in bands for parts in band])

        return [whole(False), whole(True)]

    def _matrix(self, factors: str, rows: Modes, columns: Modes) -> arb_mat:
        """Of the product of these factors, each u or d."""
        with working_precision(self.precision):
            if factors not in self._moments:
                f = reduce(Piecewise.__mul__, ({"u": self.u, "d": self.d}[n] for n in factors))
                sizes = 2 * self.degree + 1, self.moment_counts
                moments = self.geometry.moments(f, *sizes) if f.upper() else None
                self._moments[factors] = moments
            if (moments := self._moments[factors]) is None:
                return arb_mat(sum(rows.counts), sum(columns.counts))
            return self.geometry.matrix(moments, rows, columns)
