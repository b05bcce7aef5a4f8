"""Theorem D: the eigenvalues in one disc and their eigenfunctions, to many digits."""

from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic.balls import ball
from ...errors import require
from ..format.witnesses import EigenpairWitness, Index, Sector
from ..functions.pieces import Piecewise
from .candidate import Candidate
from .location import Disc


class Component(NamedTuple):
    index: Index  # type: ignore[assignment]
    real: Piecewise
    imag: Piecewise


class Eigenpair(NamedTuple):
    """ω̄ and x̄ = (u, v)."""

    real: Fraction
    imag: Fraction
    components: tuple[Component, Component]

    @property
    def omega(self) -> acb:
        return acb(ball(self.real), ball(self.imag))


class Errors(NamedTuple):
    eigenvalue: arb  # |ω − ω̄|, once the disc's eigenvalues are put in a suitable order
    distance: arb  # ‖Πx̄ − x̄‖
    residual_part: arb  # ‖(1 − Π)(H − ω̄Σ)x̄‖


def read_eigenpair(candidate: Candidate, sector: Sector, witness: EigenpairWitness) -> Eigenpair:
    geometry, profiles = candidate.geometry, (witness.u, witness.v)
    u, v = (
        Component(index, *map(Piecewise.read, parts))
        for index, parts in zip(geometry.indices(sector), profiles, strict=True)
    )
    for y in (u.real, u.imag, v.real, v.imag):
        geometry.confirm_domain(y)
    return Eigenpair(witness.real, witness.imag, (u, v))


def residuals(candidate: Candidate, pair: Eigenpair) -> list[Component]:
    """(H̄ − ω̄Σ)x̄, exactly."""
    u, v = pair.components
    real = candidate.bogoliubov((u.index, v.index), [u.real, v.real])
    imag = candidate.bogoliubov((u.index, v.index), [u.imag, v.imag])
    return [
        Component(
            x.index,
            real[i] + x.real.times(-sign * pair.real) + x.imag.times(sign * pair.imag),
            imag[i] + x.imag.times(-sign * pair.real) + x.real.times(-sign * pair.imag),
        )
        for i, (x, sign) in enumerate(((u, 1), (v, -1)))
    ]


def residual_bound(candidate: Candidate, pair: Eigenpair, length: arb) -> arb:
    """‖(H − ω̄Σ)x̄‖ is at most this, for the true H and ‖x̄‖ ≤ length."""
    norm_bound = candidate.geometry.norm_bound
    parts = [norm_bound(y, ell) for ell, *both in residuals(candidate, pair) for y in both]
    return euclidean(parts) + candidate.bogoliubov_error() * length


def inner(candidate: Candidate, one: Eigenpair, other: Eigenpair) -> acb:
    total, product = acb(0), candidate.geometry.inner
    for (ell, a, b), (_, c, d) in zip(one.components, other.components, strict=True):
        total += acb(
            product(a, c, ell) + product(b, d, ell), product(a, d, ell) - product(b, c, ell)
        )
    return total


def errors(
    disc: Disc, m: arb, omegas: list[acb], deltas: list[arb], gram: list[list[acb]]
) -> Errors:
    """From the ω̄_i, bounds δ_i on their residuals, and the inner products of the x̄_i."""
    count = disc.multiplicity
    require(len(omegas) == count, "a disc must list all its eigenvalues or none")
    gamma = reduce(arb.min, (disc.radius - abs(omega - disc.centres[0]) for omega in omegas))
    require(gamma > 0, "an eigenpair's ω lies outside its disc")
    projection, delta = disc.radius * m, euclidean(deltas)
    distance = projection * delta / gamma
    shortest = least_singular_value(gram) - distance
    require(shortest > 0, "the eigenfunctions are not provably independent and non-zero")
    eigenvalue = (2 * count - 1) * projection * delta / shortest
    return Errors(eigenvalue, distance, (1 + projection) * delta)


def least_singular_value(gram: list[list[acb]]) -> arb:
    """A lower bound, by Gershgorin's theorem. It is not finite if there is no positive one."""
    margins = (
        row[i].real - sum(map(abs, row[:i] + row[i + 1 :]), arb(0)) for i, row in enumerate(gram)
    )
    return reduce(arb.min, margins).sqrt()


def pointwise_error(candidate: Candidate, omega: acb, bounds: Errors) -> arb:
    """‖Πx̄ − x̄‖_*, and so the error of u and of v at each point, is at most this."""
    return (abs(omega) + candidate.spread()) * bounds.distance + bounds.residual_part


def euclidean(entries: list[arb]) -> arb:
    return sum((each * each for each in entries), arb(0)).abs_upper().sqrt()
