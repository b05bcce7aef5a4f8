"""Theorem B: the state exists, has the claimed nodes and mass, and these enclosures."""

from fractions import Fraction

from flint import arb

from ...arithmetic.balls import ball, plus_minus
from ...errors import require
from ..format.witnesses import MassWitness
from ..functions.pieces import Piecewise
from ..geometry.function import proved_function
from ..verdict import CondensateState, Contraction
from .candidate import Candidate
from .location import Location


def inverse_bound(candidate: Candidate, l_plus: Location) -> arb:
    """K, a bound on L₊⁻¹ from L² to the norm ‖·‖_*."""
    require(not l_plus.inside, "no disc may lie inside the reach")
    return 1 + l_plus.resolvent * candidate.spread()


def residual(candidate: Candidate, y: Piecewise, mu: Fraction) -> Piecewise:
    """f(y) with the interpolant for U, exactly."""
    cube = candidate.geometry.power(candidate.angular) * y * y * y
    return candidate.linear_part(y, candidate.angular, mu) + cube.times(candidate.g)


def residual_bound(candidate: Candidate, y: Piecewise, mu: Fraction) -> arb:
    """‖f(y)‖ at this μ, with the true U, is at most this."""
    norm_bound, angular = candidate.geometry.norm_bound, candidate.angular
    potential_error = candidate.potential.error * norm_bound(y, angular)
    return norm_bound(residual(candidate, y, mu), angular) + potential_error


def confirm_contraction(candidate: Candidate, k: arb) -> Contraction:
    """For each μ of the interval the ball holds exactly one state, which is not zero."""
    r = candidate.radius
    drift = candidate.half_width * candidate.norm
    y = k * (residual_bound(candidate, candidate.profile, candidate.mu) + drift)
    z = k * candidate.density_drift() * r
    p = y + z - r
    shown = [each.str(3, radius=False) for each in (p, y, z, r)]
    require(p < 0, "p(r) = {} is not negative (Y = {}, Z = {}, r = {})".format(*shown))
    require(candidate.norm > r, "the ball holds zero, so the solution may be zero")
    return Contraction(y, z, r, p)


def confirm_nodes(candidate: Candidate, l_minus: Location) -> None:
    """Zero is an eigenvalue of L₋. Its place in the spectrum is the number of zeros of ψ."""
    within_reach = sum(disc.multiplicity for disc in l_minus.inside)
    require(within_reach == 1, "zero is not told apart from the other eigenvalues of L₋")
    zeros = candidate.geometry.zeros
    require(
        l_minus.below == zeros,
        f"the profile has {l_minus.below} zeros, and the claimed nodes need {zeros}",
    )


def confirm_mass(candidate: Candidate, k: arb, witness: MassWitness, mass: Fraction) -> None:
    """The mass lies strictly between those of the states at the two ends of the interval."""
    slope = Piecewise.read(witness.slope)
    candidate.geometry.confirm_domain(slope)
    require(
        candidate.half_width * candidate.star_norm_bound(slope) < candidate.radius,
        "the profiles at the ends of the interval of μ leave the ball",
    )
    steps = (-witness.half_width, witness.half_width)
    low, high = (norm_at(candidate, k, slope, step) - ball(mass).sqrt() for step in steps)
    require(
        low < 0 < high or high < 0 < low,
        "the mass is not provably between those at the ends of the interval of μ",
    )


def norm_at(candidate: Candidate, k: arb, slope: Piecewise, step: Fraction) -> arb:
    """‖ψ‖ at μ̄ + step, if ψ̄ + step·slope lies in the ball."""
    y = candidate.profile + slope.times(step)
    kappa = k * candidate.density_drift()
    error = k * residual_bound(candidate, y, candidate.mu + step) / (1 - kappa)
    return candidate.geometry.norm(y, candidate.angular) + plus_minus(error)


def enclose_state(candidate: Candidate) -> CondensateState:
    """Lemma Q: a quadratic form that is at most c‖u‖_*² moves by at most c·drift in the ball."""
    geometry, y, angular = candidate.geometry, candidate.profile, candidate.angular
    r, density, mass = candidate.radius, candidate.density, geometry.problem.mass
    drift = r * (2 * candidate.star_norm_bound(y) + r)

    def mean(f: Piecewise) -> arb:
        return geometry.integral(f * density)

    kinetic = geometry.inner(y, geometry.h0(y, angular), angular) - mean(geometry.confinement)
    kinetic += plus_minus(drift)
    potential = mean(geometry.confinement + candidate.potential.polynomial)
    potential += plus_minus((1 + candidate.potential_bound()) * drift)
    potential += plus_minus(candidate.potential.error * candidate.norm * candidate.norm)
    interaction = ball(candidate.g) * mean(density) / 2
    interaction += plus_minus(candidate.coupling_bound() * drift)
    second_moment = mean(geometry.distance_squared)
    second_moment += plus_minus(ball(geometry.second_moment_factor) * drift)
    return CondensateState(
        mu=ball(candidate.mu) + plus_minus(candidate.half_width),
        mass=geometry.integral(density) + plus_minus(drift) if mass is None else ball(mass),
        energy=kinetic + potential + interaction,
        kinetic=kinetic,
        potential=potential,
        interaction=interaction,
        second_moment=second_moment,
        radius=r,
        profile=proved_function(geometry, angular, y, None, r),
    )
