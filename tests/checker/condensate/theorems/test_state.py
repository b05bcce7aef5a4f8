"""Theorem B and Lemma Q: the contraction, the nodes, a given mass and the enclosures."""

import re
from dataclasses import replace
from fractions import Fraction
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.condensate.format.witnesses import MassWitness
from checker.condensate.functions.chebyshev import Series
from checker.condensate.theorems import state
from tests.checker.balls import assert_bounded, assert_equal, assert_spans, doubles, ends, holds
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    candidate_of,
    disc_of,
    everywhere,
    fitted_profile,
    for_each,
    geometry_of,
    location_of,
    mu_at,
    on_the_edge,
    packed,
    random_candidate,
    random_segment,
    some,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise", "rough")
CASES = some("odd", "vortex", "space", "box", "cut line")
each_kind = pytest.mark.parametrize("make", [random_candidate, random_segment])
# The value of μ, a little off the lowest linear level, and the size of the state there.
NEAR_LINEAR = {"plane": (1.5, 1.5), "antivortex": (3.75, 2), "shelf": (2.25, 0.8)}


def f(space, psi, h0_psi, mu):
    return h0_psi + space.w([[1]], psi, mu)[0, 0] * psi


def inverse_norms(space, psi, mu, index):
    """Of L₊ on L², and from L² to the norm ‖·‖_*."""
    inverse = np.linalg.inv(space.operator([[3]], psi, mu, [(index, space.counts(24))]))
    weights = 1 + space.levels(index, space.counts(24))
    return np.linalg.norm(inverse, 2), np.linalg.norm(weights[:, None] * inverse, 2)


@each_kind
@for_each(CASES)
def test_k_bounds_the_inverse_into_the_star_norm(make, problem, rng):
    candidate, space = make(rng, problem)
    psi, _, mu = next(on_the_edge(rng, candidate, space))
    m, truth = inverse_norms(space, psi, mu, candidate.index)
    k = doubles(state.inverse_bound(candidate, arb(m)))
    assert_bounded(truth, k)
    assert_equal(k, 1 + m * doubles(candidate.spread()))


def test_m_is_the_largest_over_the_steps_and_none_may_have_an_inside_disc():
    steps = [location_of(resolvent=each) for each in (2, 5, 3)]
    assert state.resolvent_bound(steps) == 5
    with pytest.raises(RejectedError, match="no disc may lie inside"):
        state.resolvent_bound([steps[0], location_of(disc_of(3, 1)), steps[1]])


@each_kind
@for_each(CASES)
def test_the_bound_on_the_residual_holds_for_the_true_potential(make, problem, rng):
    candidate, space = make(rng, problem)
    y, index, bound = candidate.profile, candidate.index, doubles(state.residual_bound(candidate))
    truth = f(space, space.values(y, index), space.h0(y, index), mu_at(candidate, space))
    assert_bounded(space.norm(truth), bound)
    sizes = doubles(
        [candidate.geometry.norm_bound(each, index) for each in (candidate.residual, y)]
    )
    assert_equal(bound, sizes @ [1, doubles(candidate.potential.error)])


@each_kind
@for_each(CASES)
def test_y_and_z_bound_the_residual_and_the_change_of_the_derivative(make, problem, rng):
    candidate, space = make(rng, problem, radius=0.125)
    y, ell, k, r = candidate.profile, candidate.index, 2.0**-20, float(candidate.radius)
    found, centre = state.confirm_contraction(candidate, arb(k)), space.values(y, ell)
    for psi, _, mu in on_the_edge(rng, candidate, space):
        assert_bounded(k * space.norm(f(space, centre, space.h0(y, ell), mu)), doubles(found.y))
        change = space.w([[3]], psi, mu) - space.w([[3]], centre, mu)
        assert_bounded(k * abs(change) * r, doubles(found.z))
    residual = doubles(state.residual_bound(candidate))
    expected_y = residual + float(candidate.half_width) * space.norm(centre)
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
    geometry = geometry_of(PROBLEMS["plane"])
    candidate = candidate_of(geometry, everywhere(geometry, Series([])), 0)
    with pytest.raises(RejectedError, match=r"p\(r\) = 0 is not negative"):
        state.confirm_contraction(candidate, arb(1))


def test_the_ball_must_not_hold_zero_in_the_middle_of_the_segment():
    """ψ̄ = (1 + 2t)/4 on an interval of length 4. The residual is not asked, as K = 0."""
    geometry = geometry_of(PROBLEMS["box"]._replace(box=(Fraction(0), Fraction(4))))
    y = everywhere(geometry, Series([1, 2], 4, (1, 2)))
    assert state.confirm_contraction(candidate_of(geometry, y, 0.5 - 2**-40, slope=1), arb(0)).p < 0
    for radius in (0.5, 0.75):
        with pytest.raises(RejectedError, match="the ball holds zero"):
            state.confirm_contraction(candidate_of(geometry, y, radius, slope=1), arb(0))


@each_kind
@for_each(CASES)
def test_r2_is_the_radius_at_which_the_map_stops_contracting(make, problem, rng):
    candidate, space = make(rng, problem)
    k = rng.uniform(0.1, 3)
    large = replace(candidate, radius=state.uniqueness_bound(candidate, arb(k, k / 2) / 1.5))
    assert 1 - 1e-7 < k * doubles(large.density_drift()) <= 1
    centre = space.values(candidate.profile, candidate.index)
    for psi, _, mu in on_the_edge(rng, large, space):
        assert_bounded(k * abs(space.w([[3]], psi, mu) - space.w([[3]], centre, mu)), 1)


def test_r2_takes_the_worst_end_of_every_ball():
    """With c = 1 and p = 2 it is √5 − 2."""
    candidate = SimpleNamespace(g=Fraction(1, 3), peak=arb(1.5, 0.5))
    with working_precision(12):
        assert 0.23 < state.uniqueness_bound(candidate, arb(0.75, 0.25)) < 5**0.5 - 2


@pytest.mark.parametrize("name", NEAR_LINEAR)
def test_r2_does_not_reach_the_next_solution_which_is_zero(name):
    candidate, _, witness, *_ = near_a_state(name)
    space, y, index = space_of(candidate.geometry), candidate.profile, candidate.index
    k = inverse_norms(space, true_states(name)[1], witness.mu, index)[1]
    distance = space.norm(space.h0(y, index) + space.values(y, index))
    assert distance / 500 < state.uniqueness_bound(candidate, arb(k)) < distance


@pytest.mark.parametrize(("name", "zeros"), [("even", 2), ("odd", 1), ("box", 2), ("space", 0)])
def test_the_zeros_are_the_eigenvalues_of_l_minus_below_a_lone_zero(name, zeros):
    candidate, lone = random_candidate(np.random.default_rng(0), PROBLEMS[name])[0], disc_of(0, 1)
    state.confirm_nodes(candidate, location_of(lone, below=zeros))
    for below in (zeros - 1, zeros + 1):
        with pytest.raises(RejectedError, match=f"has {below} zeros"):
            state.confirm_nodes(candidate, location_of(lone, below=below))
    for inside in ([], [lone, disc_of(3, 1)], [disc_of(0, 1, (1, 1))]):
        with pytest.raises(RejectedError, match="not told apart"):
            state.confirm_nodes(candidate, location_of(*inside, below=zeros))


@cache
def true_states(name):
    """At μ̄ − 1/64, μ̄ and μ̄ + 1/64."""
    geometry, (mu, size) = geometry_of(PROBLEMS[name], LONG_MESH), NEAR_LINEAR[name]
    space, ell = space_of(geometry), geometry.index
    guess = size * space.lowest_mode(ell)
    return [space.solve(guess, mu + step / 64, ell) for step in (-1, 0, 1)]


def near_a_state(name, radius=Fraction(1, 4)):
    """A candidate, a witness for the mass, and the true norms at the ends of the interval."""
    geometry, (low, psi, high) = geometry_of(PROBLEMS[name], LONG_MESH), true_states(name)
    y, slope = (fitted_profile(geometry, v, geometry.index, 22) for v in (psi, (high - low) * 32))
    mu, eta, space = Fraction(NEAR_LINEAR[name][0]), Fraction(1, 64), space_of(geometry)
    candidate = candidate_of(geometry, y, radius, eta, mu, interpolation=(2, 2**30))
    return candidate, slope, MassWitness(mu, eta, packed(slope)), space.norm(low), space.norm(high)


@pytest.mark.parametrize("name", NEAR_LINEAR)
def test_the_norm_at_an_end_of_the_interval_holds_that_of_the_true_state(name):
    candidate, slope, witness, *norms = near_a_state(name, Fraction(1, 300))
    space, ell = space_of(candidate.geometry), candidate.index
    k = 1.05 * inverse_norms(space, true_states(name)[1], witness.mu, ell)[0]
    for step, truth in zip((-witness.half_width, witness.half_width), norms, strict=True):
        found, y = (
            state.norm_at(candidate, arb(k), slope, step),
            candidate.profile + slope.times(step),
        )
        assert truth > 0.5
        assert holds(found, truth)
        residual = doubles(
            state.residual_bound(replace(candidate, profile=y, mu=witness.mu + step))
        )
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
    candidate.r = arb(step * (1 + 1e-9))
    state.confirm_mass(candidate, arb(0), witness, mass)
    candidate.r = arb(step * (1 - 1e-9))
    with pytest.raises(RejectedError, match="leave the ball"):
        state.confirm_mass(candidate, arb(0), witness, mass)
    outside = witness._replace(slope=packed(everywhere(candidate.geometry, Series([1], 2**40))))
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
        "second_moment": space.integral((space.xs**2).sum(axis=0) * psi**2),
    }


@for_each(CASES)
def test_lemma_q_encloses_each_quantity_on_the_edge_of_the_ball(problem, rng):
    candidate, space = random_candidate(rng, problem)
    enclosure = state.enclose_state(candidate, Fraction(7))
    for psi, h0_psi, mu in on_the_edge(rng, candidate, space):
        assert holds(enclosure.mu, mu)
        for name, value in measurements(space, psi, h0_psi).items():
            assert holds(getattr(enclosure, name), value), name
        assert all(holds(enclosure.profile.at(*x), psi[i]) for i, x in space.some_nodes()[::3])


@for_each(CASES)
def test_the_enclosures_have_exactly_the_errors_of_lemma_q(problem, rng):
    candidate, space = random_candidate(rng, problem)
    y, ell, enclosure = (
        candidate.profile,
        candidate.index,
        state.enclose_state(candidate, Fraction(7)),
    )
    psi, r, eta = space.values(y, ell), float(candidate.radius), float(candidate.half_width)
    centres = measurements(space, psi, space.h0(y, ell))
    for name in ("potential", "energy"):
        centres[name] += space.integral(
            (space.values(candidate.potential.polynomial) - space.u) * psi**2
        )
    short, cut = candidate.short_square
    gap = space.values(candidate.geometry.weighted(short, ell)) - psi**2
    for name in ("interaction", "energy"):
        centres[name] += float(problem.g) / 2 * space.integral(gap * psi**2)
    star = doubles(candidate.star_norm_bound(y))
    drift = (star + r) ** 2 - star**2
    factors = [float(axis.second_moment_factor) for axis in candidate.geometry.axes]
    errors = {
        "mass": drift,
        "kinetic": drift,
        "potential": (1 + doubles(candidate.potential_bound())) * drift
        + doubles(candidate.potential.error) * centres["mass"],
        "interaction": doubles(candidate.coupling_bound()) * drift
        + abs(float(problem.g)) / 2 * doubles(cut) * centres["mass"],
        "second_moment": sum(factors) * drift,
    }
    errors["energy"] = errors["kinetic"] + errors["potential"] + errors["interaction"]
    for name, centre in centres.items():
        assert_spans(getattr(enclosure, name), centre - errors[name], centre + errors[name])
    for x, factor, found in zip(space.xs, factors, enclosure.second_moments, strict=True):
        centre = space.integral(x**2 * psi**2)
        assert_spans(found, centre - factor * drift, centre + factor * drift)
    assert enclosure.uniqueness_radius == Fraction(int(10 * (7 - r)), 10)
    assert_spans(enclosure.mu, problem.mu - eta, problem.mu + eta)
    assert doubles(enclosure.radius) == float(enclosure.profile.error) == r


def test_a_given_mass_is_exact():
    problem = PROBLEMS["plane"]._replace(mu=None, mass=Fraction(9, 4))
    candidate, _ = random_candidate(np.random.default_rng(0), problem, mu=Fraction(2))
    assert state.enclose_state(candidate, Fraction(7)).mass == 2.25
