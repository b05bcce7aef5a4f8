"""Theorem B and Lemma Q: the contraction, the nodes, a given mass and the enclosures."""

import re
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import arb

from checker import RejectedError
from checker.condensate.format.witnesses import MassWitness
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems import state
from checker.condensate.theorems.location import Location
from tests.checker.balls import assert_bounded, assert_equal, assert_spans, doubles, ends, holds
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    candidate_of,
    disc_of,
    fitted_profile,
    for_each,
    geometry_of,
    on_the_edge,
    packed,
    random_candidate,
    random_profile,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
CASES = {name: PROBLEMS[name] for name in ("odd", "vortex", "space", "box")}
# The value of μ, a little off the lowest linear level, and the size of the state there.
NEAR_LINEAR = {"plane": (1.5, 1.5), "antivortex": (3.75, 2), "shelf": (2.25, 0.8)}


def location(inside=(), below=0, resolvent=1):
    return Location(list(inside), below, arb(resolvent), arb(0))


def f(space, psi, h0_psi, mu):
    return h0_psi + space.w([[1]], psi, mu)[0, 0] * psi


def inverse_norms(space, psi, mu, angular):
    """Of L₊ on L², and from L² to the norm ‖·‖_*."""
    inverse = np.linalg.inv(space.operator([[3]], psi, mu, [(angular, 24)]))
    weights = 1 + space.levels(angular, 24)
    return np.linalg.norm(inverse, 2), np.linalg.norm(weights[:, None] * inverse, 2)


@for_each(CASES)
def test_k_bounds_the_inverse_into_the_star_norm(problem, rng):
    candidate, space = random_candidate(rng, problem)
    psi, _, mu = next(on_the_edge(rng, candidate))
    m, truth = inverse_norms(space, psi, mu, candidate.angular)
    k = doubles(state.inverse_bound(candidate, location(resolvent=m)))
    assert_bounded(truth, k)
    assert_equal(k, 1 + m * doubles(candidate.spread()))
    with pytest.raises(RejectedError, match="no disc may lie inside"):
        state.inverse_bound(candidate, location([disc_of(3, 1)]))


@for_each(CASES)
def test_the_residual_is_exact_and_its_bound_holds_for_the_true_potential(problem, rng):
    candidate, space = random_candidate(rng, problem)
    geometry, ell, mu = candidate.geometry, candidate.angular, Fraction(-9, 4)
    y = random_profile(rng, geometry, ell)
    psi, found = space.values(y, ell), state.residual(candidate, y, mu)
    truth = f(space, psi, space.h0(y, ell), mu)
    interpolation = space.values(candidate.potential.polynomial) - space.u
    assert_equal(space.values(found, ell), truth + interpolation * psi, floor=1e-8)
    bound = doubles(state.residual_bound(candidate, y, mu))
    assert_bounded(space.norm(truth), bound)
    sizes = doubles([geometry.norm_bound(each, ell) for each in (found, y)])
    assert_equal(bound, sizes @ [1, doubles(candidate.potential.error)])


@for_each(CASES)
def test_y_and_z_bound_the_residual_and_the_change_of_the_derivative(problem, rng):
    candidate, space = random_candidate(rng, problem)
    y, ell, k, r = candidate.profile, candidate.angular, 2.0**-20, doubles(candidate.radius)
    found, centre = state.confirm_contraction(candidate, arb(k)), space.values(y, ell)
    for psi, _, mu in on_the_edge(rng, candidate):
        assert_bounded(k * space.norm(f(space, centre, space.h0(y, ell), mu)), doubles(found.y))
        change = space.w([[3]], psi, mu) - space.w([[3]], centre, mu)
        assert_bounded(k * abs(change) * r, doubles(found.z))
    residual = doubles(state.residual_bound(candidate, y, problem.mu))
    expected_y = residual + doubles(candidate.half_width) * space.norm(centre)
    expected_z = doubles(candidate.density_drift()) * r
    assert_equal(doubles([found.y, found.z]) / k, np.array([expected_y, expected_z]))
    assert_equal(doubles([found.r, found.p]), np.array([r, k * (expected_y + expected_z) - r]))

    critical = r / (expected_y + expected_z)
    assert state.confirm_contraction(candidate, arb(critical * (1 - 1e-7))).p < 0
    with pytest.raises(RejectedError, match="is not negative") as refusal:
        state.confirm_contraction(candidate, arb(critical * (1 + 1e-7)))
    shown = re.search(r"Y = (\S+), Z = (\S+), r = (\S+)\)", str(refusal.value)).groups()
    expected = [critical * expected_y, critical * expected_z, r]
    assert list(map(float, shown)) == pytest.approx(expected, rel=0.01)


def test_the_polynomial_must_be_strictly_negative():
    candidate = candidate_of(geometry_of(PROBLEMS["plane"]), Piecewise([Series([])] * 3), 0)
    with pytest.raises(RejectedError, match=r"p\(r\) = 0 is not negative"):
        state.confirm_contraction(candidate, arb(1))


def test_the_ball_must_not_hold_zero():
    candidate, _ = random_candidate(np.random.default_rng(0), PROBLEMS["box"], radius=0.25)
    candidate.norm = arb(0.25 + 2**-40)
    assert state.confirm_contraction(candidate, arb(0)).p == -0.25
    for norm in (0.25, 0.125):
        candidate.norm = arb(norm)
        with pytest.raises(RejectedError, match="the ball holds zero"):
            state.confirm_contraction(candidate, arb(0))


@pytest.mark.parametrize(("name", "zeros"), [("even", 2), ("odd", 1), ("box", 2), ("space", 0)])
def test_the_zeros_are_the_eigenvalues_of_l_minus_below_a_lone_zero(name, zeros):
    candidate, lone = random_candidate(np.random.default_rng(0), PROBLEMS[name])[0], disc_of(0, 1)
    state.confirm_nodes(candidate, location([lone], zeros))
    for below in (zeros - 1, zeros + 1):
        with pytest.raises(RejectedError, match=f"has {below} zeros"):
            state.confirm_nodes(candidate, location([lone], below))
    for inside in ([], [lone, disc_of(3, 1)], [disc_of(0, 1, (1, 1))]):
        with pytest.raises(RejectedError, match="not told apart"):
            state.confirm_nodes(candidate, location(inside, zeros))


@cache
def true_states(name):
    """At μ̄ − 1/64, μ̄ and μ̄ + 1/64."""
    geometry, (mu, size) = geometry_of(PROBLEMS[name], LONG_MESH), NEAR_LINEAR[name]
    space, ell = space_of(geometry), geometry.angular
    guess = size * space.modes(ell, 1)[:, 0]
    return [space.solve(guess, mu + step / 64, ell) for step in (-1, 0, 1)]


def near_a_state(name, radius=Fraction(1, 4)):
    """A candidate, a witness for the mass, and the true norms at the ends of the interval."""
    geometry, (low, psi, high) = geometry_of(PROBLEMS[name], LONG_MESH), true_states(name)
    y, slope = (fitted_profile(geometry, v, geometry.angular, 22) for v in (psi, (high - low) * 32))
    mu, eta, space = Fraction(NEAR_LINEAR[name][0]), Fraction(1, 64), space_of(geometry)
    candidate = candidate_of(geometry, y, radius, eta, mu, interpolation=(2, 2**30))
    return candidate, slope, MassWitness(mu, eta, packed(slope)), space.norm(low), space.norm(high)


@pytest.mark.parametrize("name", NEAR_LINEAR)
def test_the_norm_at_an_end_of_the_interval_holds_that_of_the_true_state(name):
    candidate, slope, witness, *norms = near_a_state(name, Fraction(1, 300))
    space, ell = space_of(candidate.geometry), candidate.angular
    k = 1.05 * inverse_norms(space, true_states(name)[1], witness.mu, ell)[1]
    for step, truth in zip((-witness.half_width, witness.half_width), norms, strict=True):
        found, y = (
            state.norm_at(candidate, arb(k), slope, step),
            candidate.profile + slope.times(step),
        )
        assert truth > 0.5
        assert holds(found, truth)
        residual = doubles(state.residual_bound(candidate, y, witness.mu + step))
        error = k * residual / (1 - k * doubles(candidate.density_drift()))
        centre = space.norm(space.values(y, ell))
        assert_spans(found, centre - error, centre + error)


@pytest.mark.parametrize("name", ["plane", "shelf"])  # the mass rises with μ, or falls
def test_the_mass_must_lie_strictly_between_the_enclosures_at_the_ends(name):
    candidate, slope, witness, *_ = near_a_state(name)
    k, eta = arb(2) ** -4, witness.half_width
    first, second = sorted(ends(state.norm_at(candidate, k, slope, step)) for step in (-eta, eta))
    hair = Fraction(1, 10**9)
    for norm in (first[1] + hair, second[0] - hair):
        state.confirm_mass(candidate, k, witness, norm**2)
    for norm in (first[0] - hair, first[1] - hair, second[0] + hair, second[1] + hair):
        with pytest.raises(RejectedError, match="not provably between"):
            state.confirm_mass(candidate, k, witness, norm**2)


@pytest.mark.parametrize("norms", [(2, 3), (3, 2), (1, 2), (2, 1), (2, 2), (2.5, 3), (1, 1.5)])
def test_a_mass_at_an_end_is_not_between(norms, monkeypatch):
    candidate, _, witness, *_ = near_a_state("shelf")
    monkeypatch.setattr(state, "norm_at", lambda *arguments: arb(norms[arguments[-1] > 0]))
    with pytest.raises(RejectedError, match="not provably between"):
        state.confirm_mass(candidate, arb(0), witness, Fraction(4))


def test_the_profiles_at_the_ends_must_lie_in_the_domain_and_in_the_ball():
    candidate, slope, witness, low, high = near_a_state("shelf")
    mass, step = Fraction(low * high), doubles(candidate.star_norm_bound(slope)) / 64
    candidate.radius = arb(step * (1 + 1e-9))
    state.confirm_mass(candidate, arb(0), witness, mass)
    candidate.radius = arb(step * (1 - 1e-9))
    with pytest.raises(RejectedError, match="leave the ball"):
        state.confirm_mass(candidate, arb(0), witness, mass)
    outside = witness._replace(slope=packed(Piecewise([Series([1], 2**40)] * 3)))
    with pytest.raises(RejectedError, match="does not vanish"):
        state.confirm_mass(candidate, arb(0), outside, mass)


def measurements(space, psi, h0_psi):
    kinetic = space.integral(psi * (h0_psi - space.confinement * psi))
    potential = space.integral((space.confinement + space.u) * psi**2)
    interaction = float(space.problem.g) / 2 * space.integral(psi**4)
    return {
        "mass": space.integral(psi**2),
        "kinetic": kinetic,
        "potential": potential,
        "interaction": interaction,
        "energy": kinetic + potential + interaction,
        "second_moment": space.integral(space.x**2 * psi**2),
    }


@for_each(CASES)
def test_lemma_q_encloses_each_quantity_on_the_edge_of_the_ball(problem, rng):
    candidate, space = random_candidate(rng, problem)
    enclosure = state.enclose_state(candidate)
    for psi, h0_psi, mu in on_the_edge(rng, candidate):
        assert holds(enclosure.mu, mu)
        for name, value in measurements(space, psi, h0_psi).items():
            assert holds(getattr(enclosure, name), value), name
        assert all(holds(enclosure.profile.at(x), psi[i]) for i, x in space.some_nodes()[::3])


@for_each(CASES)
def test_the_enclosures_have_exactly_the_errors_of_lemma_q(problem, rng):
    candidate, space = random_candidate(rng, problem)
    y, ell, enclosure = candidate.profile, candidate.angular, state.enclose_state(candidate)
    psi, r, eta = space.values(y, ell), doubles(candidate.radius), doubles(candidate.half_width)
    centres = measurements(space, psi, space.h0(y, ell))
    for name in ("potential", "energy"):
        centres[name] += space.integral(
            (space.values(candidate.potential.polynomial) - space.u) * psi**2
        )
    star = doubles(candidate.star_norm_bound(y))
    drift = (star + r) ** 2 - star**2
    errors = {
        "mass": drift,
        "kinetic": drift,
        "potential": (1 + doubles(candidate.potential_bound())) * drift
        + doubles(candidate.potential.error) * centres["mass"],
        "interaction": doubles(candidate.coupling_bound()) * drift,
        "second_moment": float(candidate.geometry.second_moment_factor) * drift,
    }
    errors["energy"] = errors["kinetic"] + errors["potential"] + errors["interaction"]
    for name, centre in centres.items():
        assert_spans(getattr(enclosure, name), centre - errors[name], centre + errors[name])
    assert_spans(enclosure.mu, problem.mu - eta, problem.mu + eta)
    assert doubles(enclosure.radius) == float(enclosure.profile.error) == r


def test_a_given_mass_is_exact():
    problem = PROBLEMS["plane"]._replace(mu=None, mass=Fraction(9, 4))
    candidate, _ = random_candidate(np.random.default_rng(0), problem, mu=Fraction(2))
    assert state.enclose_state(candidate).mass == 2.25
