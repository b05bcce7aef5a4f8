"""Theorem A: where the eigenvalues ω of T − ωΣ with |ω| ≤ R are, and a bound on its inverse."""

from itertools import combinations
from operator import mul
from typing import NamedTuple

from flint import acb, arb, arb_mat, fmpz_mat

from ...arithmetic.balls import ball
from ...arithmetic.precision import working_precision
from ...errors import require
from ..format.witnesses import DiscWitness, Integers, LocationWitness
from .operators import Truncation


class Disc(NamedTuple):
    """An open disc. One that is off the axis stands for its conjugate too."""

    witness: DiscWitness
    centre: acb
    radius: arb

    @property
    def is_off_axis(self) -> bool:
        return self.witness.imag != 0

    @property
    def multiplicity(self) -> int:
        return len(self.witness.signs) // (2 if self.is_off_axis else 1)


class Location(NamedTuple):
    inside: list[Disc]  # each holds exactly `multiplicity` eigenvalues, and there are no others
    below: int  # for Σ = 1, how many eigenvalues lie below −R
    resolvent: arb  # M
    theta: arb


class Bounds(NamedTuple):
    theta: arb
    resolvent: arb


def locate(operator: Truncation, witness: LocationWitness) -> Location:
    reach = ball(witness.reach)
    require(witness.reach >= 0, "the reach R must not be negative")
    discs = [_disc(each, reach, self_adjoint=-1 not in operator.signs) for each in witness.discs]
    inside = [disc for disc in discs if disc.witness.radius is not None]
    for one, other in combinations(inside, 2):
        require(abs(one.centre - other.centre) > one.radius + other.radius, "two discs overlap")
    with working_precision(operator.bits):
        theta, resolvent = bounds(operator, discs, reach)
    require(theta < 1, f"θ = {theta.str(3, radius=False)} is not below 1")
    below = sum(len(d.signs) for d in witness.discs if d.radius is None and d.real < 0)
    return Location(inside, below, resolvent, theta)


def bounds(operator: Truncation, discs: list[Disc], reach: arb) -> Bounds:
    """θ and M. Every norm of a matrix is Frobenius's."""
    tau = operator.tail_floor - reach
    require(tau > 0, "τ is not positive: too few modes for this reach")
    # Here the columns of X are rows, so each product is the transpose of that in the theorem.
    x = _rows([column for disc in discs for column in disc.witness.columns])
    entries, columns = x.entries(), x.transpose()
    wx = x * operator.w
    centres, signs = _model(discs)

    a = (_scaled(entries, operator.diagonal) + wx) * columns
    sigma = _scaled(entries, operator.signs) * columns
    size = _root(_dot(entries, entries))
    leaked = _dot(entries, (x * operator.w_squared).entries()) - _sum_of_squares(wx)
    b = _root(leaked) + operator.error * size
    mismatch = _root(_sum_of_squares(a - centres)) + reach * _root(_sum_of_squares(sigma - signs))
    theta = mismatch + operator.error * size * size + b * b / tau
    return Bounds(theta, 1 / tau + (size * size + b * b / (tau * tau)) / (1 - theta))


def _disc(witness: DiscWitness, reach: arb, self_adjoint: bool) -> Disc:
    centre = acb(ball(witness.real), ball(witness.imag))
    radius = abs(centre) - reach if witness.radius is None else ball(witness.radius)
    disc = Disc(witness, centre, radius)
    require(radius > 0, "a disc's radius is not positive")
    if self_adjoint:
        require(-1 not in witness.signs, "the signs of a self-adjoint operator must be +1")
    if disc.is_off_axis:
        paired = witness.signs == (1, -1) * disc.multiplicity
        require(paired, "the signs of a disc off the axis must be +1 and −1 in turn")
    if witness.radius is not None:
        require(abs(centre) + radius < reach, "a disc is neither inside nor outside the reach")
        require(not disc.is_off_axis or centre.imag > radius, "a disc overlaps its conjugate")
    return disc


def _model(discs: list[Disc]) -> tuple[arb_mat, arb_mat]:
    """A₀ and Σ₀: what XᵀAX and XᵀΣX would be for exact eigenvectors."""
    columns = [(disc, sign) for disc in discs for sign in disc.witness.signs]
    centres, signs = (arb_mat(len(columns), len(columns)) for _ in range(2))
    for i, (disc, sign) in enumerate(columns):
        centres[i, i] = sign * disc.centre.real / disc.radius
        signs[i, i] = sign / disc.radius
        if disc.is_off_axis:
            centres[i, i + sign] = disc.centre.imag / disc.radius
    return centres, signs


def _rows(vectors: list[Integers]) -> arb_mat:
    integers = arb_mat(fmpz_mat([each.values() for each in vectors]))
    units = [arb((1, each.exponent)) for each in vectors]
    return _scaled(integers.transpose().entries(), units).transpose()


def _scaled(entries: list[arb], factors: list[arb] | list[int]) -> arb_mat:
    """The square matrix with these entries, each column times its factor."""
    size = len(factors)
    return arb_mat(size, size, list(map(mul, entries, factors * size)))


def _dot(one: list[arb], other: list[arb]) -> arb:
    return sum(map(mul, one, other), arb(0))


def _sum_of_squares(matrix: arb_mat) -> arb:
    entries = matrix.entries()
    return _dot(entries, entries)


def _root(square: arb) -> arb:
    """An upper bound on the root of a number that is known not to be negative."""
    return square.abs_upper().sqrt()
