"""Theorem A: where the eigenvalues ω of T − ωΣ with |ω| ≤ R are, and a bound on its inverse.

On a step everything holds at each μ between the two ends, with centres that move affinely.
"""

from functools import reduce
from itertools import combinations
from operator import mul, sub
from typing import NamedTuple

from flint import acb, arb, arb_mat, ctx, fmpz_mat

from ...arithmetic.balls import ball
from ...arithmetic.precision import working_precision
from ...errors import require
from ..format.witnesses import DiscWitness, Integers, LocationWitness
from .operators import Truncation

_NEGLIGIBLE = arb((1, -6))


class Disc(NamedTuple):
    """An open disc. One that is off the axis stands for its conjugate too."""

    witness: DiscWitness
    centres: list[acb]  # at each end
    radius: arb

    @property
    def is_off_axis(self) -> bool:
        return any(each.imag for each in self.witness.centres)

    @property
    def multiplicity(self) -> int:
        return len(self.witness.signs) // (2 if self.is_off_axis else 1)

    @property
    def is_definite(self) -> bool:
        """Whether its eigenvalues are real, with one Krein sign."""
        return not self.is_off_axis and len(set(self.witness.signs)) == 1

    @property
    def has_sign_of_centre(self) -> bool:
        """Whether it is definite, and its Krein sign is that of z."""
        sign = self.witness.signs[0]
        return self.is_definite and all(sign * each.real > 0 for each in self.witness.centres)


class Location(NamedTuple):
    witness: LocationWitness
    inside: list[Disc]  # each holds exactly `multiplicity` eigenvalues, and there are no others
    below: int  # for Σ = 1, how many eigenvalues lie below −R
    has_index: bool  # for a sector, whether the hypothesis of Theorem E holds
    resolvent: arb  # M
    theta: arb


class Bounds(NamedTuple):
    theta: arb
    resolvent: arb


def locate(ends: list[Truncation], witness: LocationWitness) -> Location:
    reach = ball(witness.reach)
    require(witness.reach >= 0, "the reach R must not be negative")
    discs = [_disc(each, reach, self_adjoint=-1 not in ends[0].signs) for each in witness.discs]
    inside = [disc for disc in discs if disc.witness.radius is not None]
    outside = [disc for disc in discs if disc.witness.radius is None]
    for one, other in combinations(inside, 2):
        gap = clearance(list(map(sub, one.centres, other.centres)))
        require(gap > one.radius + other.radius, "two discs overlap")
    with working_precision(ends[0].bits):
        theta, resolvent = bounds(ends, discs, _rows(witness.x, witness.order), reach)
    require(theta < 1, f"θ = {theta.str(3, radius=False)} is not below 1")
    below = sum(len(disc.witness.signs) for disc in outside if disc.witness.centres[0].real < 0)
    has_index = all(disc.has_sign_of_centre for disc in outside)
    return Location(witness, inside, below, has_index, resolvent, theta)


def bounds(ends: list[Truncation], discs: list[Disc], x: arb_mat, reach: arb) -> Bounds:
    """θ and M, at the worse end. The rows of x are X's columns, so each product is transposed."""
    error, tau = ends[0].error, ends[0].tail_floor - reach
    require(tau > 0, "τ is not positive: too few modes for this reach")
    entries, columns = x.entries(), x.transpose()
    size_squared, models = sharp_norm(x * columns), [_model(discs, i) for i in range(len(ends))]
    sign_mismatch = norm(_scaled(entries, ends[0].signs) * columns - models[0][1])
    found, unit = [], arb((1, -ctx.prec // 2)) / (x.nrows() * size_squared + 1 / tau)
    for operator, (centres, _) in zip(ends, models, strict=True):
        wx = x * _shortened(operator.w, unit)
        a = (_scaled(entries, operator.diagonal) + wx) * columns
        leak = x * _shortened(operator.w_squared, unit * tau) * columns - wx * wx.transpose()
        b = sharp_norm(leak).sqrt() + error * size_squared.sqrt()
        mismatch = norm(a - centres) + reach * sign_mismatch
        theta = mismatch + error * size_squared + b * b / tau
        found.append(Bounds(theta, 1 / tau + (size_squared + b * b / (tau * tau)) / (1 - theta)))
    return Bounds(*(reduce(arb.max, each) for each in zip(*found, strict=True)))


def norm(symmetric: arb_mat) -> arb:
    """At least the operator norm. Frobenius's is cheap, and will do if it is small."""
    plain = _frobenius(symmetric)
    return plain if plain < _NEGLIGIBLE else sharp_norm(symmetric)


def sharp_norm(symmetric: arb_mat) -> arb:
    """‖S²‖_F^½, which is at least the operator norm."""
    return _frobenius(symmetric * symmetric).sqrt()


def clearance(path: list[acb]) -> arb:
    """No point between the ends of a straight path is nearer to 0 than this."""
    direction = sum(path, acb(0)).conjugate()
    return reduce(arb.min, [(each * direction).real for each in path]) / abs(direction)


def _disc(witness: DiscWitness, reach: arb, self_adjoint: bool) -> Disc:
    centres = [acb(ball(each.real), ball(each.imag)) for each in witness.centres]
    radius = clearance(centres) - reach if witness.radius is None else ball(witness.radius)
    disc = Disc(witness, centres, radius)
    require(radius > 0, "a disc's radius is not positive")
    if self_adjoint:
        require(-1 not in witness.signs, "the signs of a self-adjoint operator must be +1")
    if disc.is_off_axis:
        paired = witness.signs == (1, -1) * disc.multiplicity
        require(paired, "the signs of a disc off the axis must be +1 and −1 in turn")
    for centre in centres if witness.radius is not None else []:
        require(abs(centre) + radius < reach, "a disc is neither inside nor outside the reach")
        require(not disc.is_off_axis or centre.imag > radius, "a disc overlaps its conjugate")
    return disc


def _model(discs: list[Disc], end: int) -> tuple[arb_mat, arb_mat]:
    """A₀ and Σ₀: what XᵀAX and XᵀΣX would be for exact eigenvectors."""
    columns = [(disc, sign) for disc in discs for sign in disc.witness.signs]
    centres, signs = (arb_mat(len(columns), len(columns)) for _ in range(2))
    for i, (disc, sign) in enumerate(columns):
        centres[i, i] = sign * disc.centres[end].real / disc.radius
        signs[i, i] = sign / disc.radius
        if disc.is_off_axis:
            centres[i, i + sign] = disc.centres[end].imag / disc.radius
    return centres, signs


def _rows(blocks: tuple[Integers, ...], order: int) -> arb_mat:
    entries = []
    for each in blocks:
        entries += (arb_mat(fmpz_mat([each.values()])) * arb((1, each.exponent))).entries()
    return arb_mat(order, order, entries)


def _scaled(entries: list[arb], factors: list[arb] | list[int]) -> arb_mat:
    """The square matrix with these entries, each column times its factor."""
    size = len(factors)
    return arb_mat(size, size, list(map(mul, entries, factors * size)))


def _shortened(matrix: arb_mat, unit: arb) -> arb_mat:
    """Another enclosure of it, to about this unit. Short midpoints make products far faster."""
    size = matrix.nrows()
    large = arb_mat(size, size, [(unit * 2**ctx.prec).mid()] * size**2)
    return matrix + large - large


def _frobenius(matrix: arb_mat) -> arb:
    """An upper bound, with no width, so that its root is finite."""
    entries = matrix.entries()
    return sum(map(mul, entries, entries), arb(0)).abs_upper().sqrt().abs_upper()
