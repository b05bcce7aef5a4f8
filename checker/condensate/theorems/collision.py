"""Theorem G: two eigenvalues that may collide, as those of a real 2 × 2 matrix near Λ(t)."""

from fractions import Fraction
from functools import cached_property
from operator import sub

from flint import acb, arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import endpoints
from ...errors import require
from ..format.problems import Interval
from ..format.witnesses import PairWitness
from ..functions.chebyshev import Series
from ..functions.curve import Curve
from ..functions.pieces import Piecewise, read_series
from .candidate import Candidate
from .digits import euclidean, least_singular_value
from .location import Disc
from .spectrum import Indices

_SHORT_BITS = 16


class Pair:
    """Z and Λ, with bounds that hold on the whole segment."""

    def __init__(self, candidate: Candidate, indices: Indices, witness: PairWitness) -> None:
        self.candidate, self.indices = candidate, indices
        self.z = [list(map(Piecewise.read, column)) for column in witness.columns]
        for y in (*self.z[0], *self.z[1]):
            candidate.geometry.confirm_domain(y)
        self.matrix = [Curve(candidate.segment, read_series(each)) for each in witness.matrix]
        self.hz = [candidate.bogoliubov(indices, column) for column in self.z]  # H̄Z
        self.sigma, self.size = self._lengths()
        self.delta = self._true_norm(self.residuals())

    def residuals(self) -> list[list[Piecewise]]:
        """H̄Z − ΣZΛ, exactly: two columns of two components."""
        entries = [_along_mu(each.series) for each in self.matrix]
        (one, other), columns = self.z, []
        for j, column in enumerate(self.hz):
            upper, lower = entries[j].__mul__, entries[2 + j].__mul__
            u, v = (a.map(upper) + b.map(lower) for a, b in zip(one, other, strict=True))
            columns.append([column[0] - u, column[1] + v])
        return columns

    @cached_property
    def energy(self) -> tuple[arb, arb]:
        """A lower bound on the trace of ⟨HZ, Z⟩, and an upper one on ‖HZ‖_F, for the true H."""
        trace = sum(map(self._inner, self.hz, self.z), arb(0))
        return trace - self.candidate.bogoliubov_error() * self.size * self.size, self._true_norm(
            self.hz
        )

    def _lengths(self) -> tuple[arb, arb]:
        """σ and ‖Z‖_F. Few digits will do, so they come from a rounded Z and its distance."""
        short = [[y.map(_rounded) for y in column] for column in self.z]
        distance = self._norm([list(map(sub, *each)) for each in zip(self.z, short, strict=True)])
        corner = acb(self._inner(*short))
        first, second = (acb(self._inner(column, column)) for column in short)
        sigma = least_singular_value([[first, corner], [corner, second]])
        return sigma - distance, (first + second).abs_upper().sqrt() + distance

    def _true_norm(self, columns: list[list[Piecewise]]) -> arb:
        """A bound on the norm of columns that hold H̄Z, once the true H is put in its place."""
        return self._norm(columns) + self.candidate.bogoliubov_error() * self.size

    def _norm(self, columns: list[list[Piecewise]]) -> arb:
        bound = self.candidate.geometry.norm_bound
        return euclidean([each for column in columns for each in map(bound, column, self.indices)])

    def _inner(self, one: list[Piecewise], other: list[Piecewise]) -> arb:
        return sum(map(self.candidate.geometry.inner, one, other, self.indices), arb(0))


class Collision:
    """One disc on one step. Its two eigenvalues are those of a real matrix within `error` of Λ."""

    def __init__(self, pair: Pair, disc: Disc, resolvent: arb, step: Interval) -> None:
        require(len(disc.witness.signs) == 2, "a pair needs a disc of two columns")
        self.pair = pair
        gamma, zeta = margins([each.on(step).series for each in pair.matrix], disc)
        require(gamma > 0, "the eigenvalues of a pair's matrix are not provably in its disc")
        projection = disc.radius * resolvent * (2 if disc.is_off_axis else 1)
        self.distance = projection * pair.delta * (disc.radius + zeta) / (gamma * gamma)  # D
        shortest = pair.sigma - self.distance
        require(shortest > 0, "a pair's functions are not provably independent")
        self.error = endpoints(projection * pair.delta / shortest)[1]  # e

    def discriminant(self, mu: Interval) -> Curve:
        """(ω₁ − ω₂)², on a part of the step."""
        a, b, c, d = entries = [each.on(mu).series for each in self.pair.matrix]
        size, e = (a - d).upper() + b.upper() + c.upper(), self.error
        return Curve(mu, _discriminant(entries), 4 * e * size + 8 * e * e)

    def has_positive_energy(self) -> bool:
        """Whether the trace of ⟨HΠZ, ΠZ⟩ is positive."""
        trace, length = self.pair.energy
        return trace - length * self.distance > 0


def margins(matrix: list[Series], disc: Disc) -> tuple[arb, arb]:
    """γ, and a bound on ‖Λ − z‖, at every μ of the step."""
    (a, b, c, d), (start, end) = matrix, disc.witness.centres
    real = Series.of(end.real + start.real, end.real - start.real).times(Fraction(1, 2))
    imag = Series.of(end.imag + start.imag, end.imag - start.imag).times(Fraction(1, 2))
    quarter = _discriminant(matrix).times(Fraction(1, 4))
    if disc.is_off_axis:
        apart = ball((quarter + imag * imag).upper() / imag.lower())
    else:
        apart = ball(quarter.upper()).sqrt()
    gamma = disc.radius - ball(((a + d).times(Fraction(1, 2)) - real).upper()) - apart
    zeta = euclidean([ball(each.upper()) for each in (a - real, b, c, d - real)])
    return gamma, zeta + ball(imag.upper())


def _rounded(piece: Series) -> Series:
    bits = int(1 / (piece.upper() or 1)).bit_length() + _SHORT_BITS
    return piece.coarsened(len(piece.numerators), bits)


def _along_mu(entry: Series) -> Series:
    return Series(entry.numerators, entry.denominator, (1, max(1, len(entry.numerators))))


def _discriminant(matrix: list[Series]) -> Series:
    a, b, c, d = matrix
    return (a - d) * (a - d) + (b * c).times(4)
