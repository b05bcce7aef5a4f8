"""Theorem B: the state exists, has the claimed nodes and mass, and these enclosures."""

from dataclasses import replace
from fractions import Fraction
from functools import reduce
from operator import add

from flint import arb

from ...arithmetic.balls import ball, plus_minus
from ...arithmetic.decimals import endpoints, rounded_down
from ...errors import require
from ..format.witnesses import MassWitness
from ..functions.pieces import Piecewise
from ..geometry.function import proved_function
from ..verdict.records import CondensateState, Contraction
from .candidate import Candidate
from .location import Location


def resolvent_bound(l_plus: list[Location]) -> arb:
    """A bound on ‖L₊⁻¹‖, over all the steps."""
    require(not any(each.inside for each in l_plus), "no disc may lie inside the reach")
    return reduce(arb.max, (each.resolvent for each in l_plus))


def inverse_bound(candidate: Candidate, resolvent: arb) -> arb:
    """K, a bound on L₊⁻¹ from L² to the norm ‖·‖_*."""
    return 1 + resolvent * candidate.spread()


def residual_bound(candidate: Candidate) -> arb:
    """‖f(ψ̄)‖ at μ̄, with the true U, is at most this."""
    norm_bound, index = candidate.geometry.norm_bound, candidate.index
    potential_error = candidate.potential.error * norm_bound(candidate.profile, index)
    return norm_bound(candidate.residual, index) + potential_error


def confirm_contraction(candidate: Candidate, k: arb) -> Contraction:
    """For each μ the ball holds exactly one state, which is not zero."""
    r = candidate.r
    y = k * (residual_bound(candidate) + ball(candidate.half_width) * candidate.norm)
    z = k * candidate.density_drift() * r
    p = y + z - r
    shown = [each.str(3, radius=False) for each in (p, y, z, r)]
    require(p < 0, "p(r) = {} is not negative (Y = {}, Z = {}, r = {})".format(*shown))
    middle = candidate.at(candidate.mu) if candidate.mu_slope else candidate
    require(middle.norm > r, "the ball holds zero, so the solution may be zero")
    return Contraction(y, z, r, p)


def uniqueness_bound(candidate: Candidate, k: arb) -> Fraction:
    """r₂, which has Kν(r₂) ≤ 1: no other state lies nearer than this to ψ̄."""
    c, peak = 1 / (3 * ball(abs(candidate.g)) * k.upper()), candidate.peak.upper()
    return endpoints(c / (peak + (peak * peak + c).sqrt()))[0]


def confirm_nodes(candidate: Candidate, l_minus: Location) -> None:
    """Zero is an eigenvalue of L₋. Its place in the spectrum is the number of zeros of ψ."""
    within_reach = sum(disc.multiplicity for disc in l_minus.inside)
    require(within_reach == 1, "zero is not told apart from the other eigenvalues of L₋")
    zeros = candidate.geometry.zeros
    require(
        l_minus.below == zeros,
        f"the profile has {l_minus.below} zeros, and the claimed nodes need {zeros}",
    )


def confirm_mass(candidate: Candidate, m: arb, witness: MassWitness, mass: Fraction) -> None:
    """The mass lies strictly between those of the states at the two ends of the interval."""
    slope, eta = Piecewise.read(witness.slope), candidate.half_width
    candidate.geometry.confirm_domain(slope)
    require(
        ball(eta) * candidate.star_norm_bound(slope) < candidate.r,
        "the profiles at the ends of the interval of μ leave the ball",
    )
    low, high = (norm_at(candidate, m, slope, step) - ball(mass).sqrt() for step in (-eta, eta))
    require(
        low < 0 < high or high < 0 < low,
        "the mass is not provably between those at the ends of the interval of μ",
    )


def norm_at(candidate: Candidate, m: arb, slope: Piecewise, step: Fraction) -> arb:
    """‖ψ‖ at μ̄ + step, if ψ̄ + step·slope lies in the ball. m bounds ‖L₊⁻¹‖, and is at most K."""
    end = replace(candidate, profile=candidate.profile + slope.times(step), mu=candidate.mu + step)
    return end.norm + plus_minus(m * residual_bound(end) / (1 - m * candidate.density_drift()))


def drift(candidate: Candidate) -> arb:
    """Lemma Q: a quadratic form that is at most c‖u‖_*² moves by at most c·drift in the ball."""
    return candidate.r * (2 * candidate.star_norm_bound(candidate.profile) + candidate.r)


def enclose_state(candidate: Candidate, uniqueness: Fraction) -> CondensateState:
    """At a single μ̄, from Lemma Q and r₂."""
    geometry, y, index = candidate.geometry, candidate.profile, candidate.index
    density, mass, delta = candidate.density, geometry.problem.mass, drift(candidate)
    axes, norm_squared = zip(geometry.axes, geometry.variables, strict=True), candidate.norm_squared

    def mean(f: Piecewise) -> arb:
        return geometry.integral(f * density)

    squares = [mean(axis.distance_squared(s)) for axis, s in axes]
    confinement = reduce(
        add, (ball(a.frequency**2 / 2) * x for a, x in zip(geometry.axes, squares, strict=True))
    )
    kinetic = geometry.inner(y, geometry.h0(y, index), index) - confinement + plus_minus(delta)
    potential = confinement + mean(candidate.potential.polynomial)
    potential += plus_minus((1 + candidate.potential_bound()) * delta)
    potential += plus_minus(candidate.potential.error * norm_squared)
    short, cut = candidate.short_square
    quartic = mean(geometry.weighted(short, index)) + plus_minus(cut * norm_squared)
    interaction = ball(candidate.g) * quartic / 2 + plus_minus(candidate.coupling_bound() * delta)
    second_moments = tuple(
        square + plus_minus(ball(axis.second_moment_factor) * delta)
        for axis, square in zip(geometry.axes, squares, strict=True)
    )
    return CondensateState(
        mu=ball(candidate.mu) + plus_minus(ball(candidate.half_width)),
        mass=norm_squared + plus_minus(delta) if mass is None else ball(mass),
        energy=kinetic + potential + interaction,
        kinetic=kinetic,
        potential=potential,
        interaction=interaction,
        second_moment=reduce(add, second_moments),
        radius=candidate.r,
        profile=proved_function(geometry, index, y, None, candidate.r),
        second_moments=second_moments,
        uniqueness_radius=rounded_down(uniqueness - candidate.radius, 2),
    )
