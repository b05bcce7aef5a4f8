"""What holds for every ψ in the ball and every μ of the interval or the segment."""

from fractions import Fraction

import numpy as np
import pytest

from checker.condensate.theorems.candidate import Candidate
from tests.checker.balls import assert_bounded, assert_equal, doubles, holds
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    TRAPS,
    for_each,
    geometry_of,
    mu_at,
    on_the_edge,
    random_candidate,
    random_profile,
    random_segment,
    some,
    some_sector,
    w_bar,
)

pytestmark = pytest.mark.usefixtures("precise", "rough")
CASES = some("odd", "vortex", "antivortex", "space", "box", "shelf", "cut line")
each_kind = pytest.mark.parametrize("make", [random_candidate, random_segment])


@each_kind
@for_each(CASES)
def test_each_bound_holds_on_the_edge_of_the_ball(make, problem, rng):
    candidate, space = make(rng, problem)
    centre, g = space.values(candidate.profile, candidate.index), float(problem.g)
    w_plus = space.values(candidate.potential.polynomial) + 3 * g * centre**2
    w_plus -= float(mu_at(candidate, space))
    assert_bounded(abs(centre), doubles(candidate.peak))
    assert_bounded(abs(space.u), doubles(candidate.potential_bound()))
    assert holds(candidate.norm, space.norm(centre))
    for psi, _, mu in on_the_edge(rng, candidate, space):
        w = space.u - mu + 3 * g * psi**2
        assert_bounded(abs(g) * psi**2, doubles(candidate.coupling_bound()))
        assert_bounded(3 * abs(g * (psi**2 - centre**2)), doubles(candidate.density_drift()))
        assert_bounded(abs(w - w_plus)[space.on_mesh], doubles(candidate.fine_error()))
        assert_bounded(abs(np.array([w, w - 2 * g * psi**2]) - 1), doubles(candidate.spread()))
        gap = abs(space.w(dense.BOTH, psi, mu) - w_bar(candidate, space)).sum(axis=1)
        assert_bounded(gap[:, space.on_mesh], doubles(candidate.bogoliubov_error()))


@each_kind
@for_each(CASES)
def test_the_shortened_density_is_within_its_cut_which_h_counts_thrice(make, problem, rng):
    candidate, space = make(rng, problem)
    geometry, (short, cut) = candidate.geometry, candidate.short_square
    gap = candidate.profile_squared - short
    assert_bounded(abs(space.values(geometry.weighted(gap, candidate.index))), doubles(cut))
    sizes = map(dense.sum_of_coefficients, (gap, geometry.power(candidate.index)))
    assert_equal(doubles(cut), np.multiply(*sizes).max())
    expected = doubles(candidate.fine_error()) + 3 * abs(float(problem.g)) * doubles(cut)
    assert_equal(doubles(candidate.bogoliubov_error()), expected)


def test_the_cut_is_far_below_what_the_ball_costs_anyway(monkeypatch):
    monkeypatch.undo()
    candidate, _ = random_candidate(np.random.default_rng(0), TRAPS["vortex"], radius=1e-6)
    assert 0 < candidate.short_square[1] < candidate.density_drift() / 10**5
    exact, _ = random_candidate(np.random.default_rng(0), TRAPS["vortex"], radius=0)
    assert exact.short_square == (exact.profile_squared, 0)


@each_kind
@for_each(CASES)
def test_each_bound_is_its_worst_case_over_the_values_that_lemma_s_allows(make, problem, rng):
    candidate, space = make(rng, problem)
    centre, g = space.values(candidate.profile, candidate.index), abs(float(problem.g))
    assert_equal(space.values(candidate.density), centre**2)
    peak, r, eta = doubles(candidate.peak), float(candidate.radius), float(candidate.half_width)
    assert_equal(peak**2, dense.sum_of_coefficients(candidate.density).max())
    if make is random_candidate:
        assert_equal(doubles(candidate.norm), space.norm(centre))
        assert peak <= 2 ** len(candidate.index) * abs(centre).max()

    highest, error = g * (peak + r) ** 2, doubles(candidate.potential.error)
    assert_equal(doubles(candidate.coupling_bound()), highest)
    assert_equal(doubles(candidate.density_drift()), 3 * (highest - g * peak**2))
    assert_equal(doubles(candidate.fine_error()), error + 3 * (highest - g * peak**2) + eta)
    u = dense.sum_of_coefficients(candidate.potential.polynomial).max() + error
    assert_equal(doubles(candidate.potential_bound()), u)
    constant = max(abs(-mu - step - 1) for mu in candidate.segment for step in (-eta, eta))
    assert_equal(doubles(candidate.spread()), u + 3 * highest + constant)


def test_a_candidate_is_one_mu_unless_it_is_given_more():
    point = Candidate(geometry_of(TRAPS["even"]), None, None, Fraction(1), Fraction(3))
    assert (point.segment, point.half_width) == ((3, 3), 0)


def test_the_potential_may_be_largest_beyond_the_mesh():
    barriers = (Fraction(9), Fraction(40)), (Fraction(-9), Fraction(20))
    problem, rng = TRAPS["even"]._replace(barriers=barriers), np.random.default_rng(1)
    candidate, space = random_candidate(rng, problem, interpolation=(6, 30))
    assert abs(space.u).max() > 10 * abs(space.u[space.on_mesh]).max()
    assert_bounded(abs(space.u), doubles(candidate.potential_bound()))


@each_kind
@for_each(CASES)
def test_the_residual_and_h_are_exact(make, problem, rng):
    candidate, space = make(rng, problem)
    geometry, index, mu = candidate.geometry, candidate.index, mu_at(candidate, space)
    psi = space.values(candidate.profile, index)
    interpolation = space.values(candidate.potential.polynomial) - space.u
    truth = space.h0(candidate.profile, index) + (space.w([[1]], psi, mu) + interpolation) * psi
    assert_equal(space.values(candidate.residual, index), truth[0, 0], floor=1e-8)

    indices = geometry.indices(some_sector(rng, geometry))
    ys = [random_profile(rng, geometry, each) for each in indices]
    x, h0_x = (np.array([*map(method, ys, indices)]) for method in (space.values, space.h0))
    truth = h0_x + (w_bar(candidate, space) * x).sum(axis=1)
    found = [*map(space.values, candidate.bogoliubov(indices, ys), indices)]
    assert_equal(np.array(found), truth, floor=1e-7)


@each_kind
@for_each(CASES)
def test_the_star_norm(make, problem, rng):
    candidate, space = make(rng, problem)
    geometry, y, index = candidate.geometry, candidate.profile, candidate.index
    bound = doubles(candidate.star_norm_bound(y))
    assert_bounded(space.norm(space.h0(y, index) + space.values(y, index)), bound)
    assert_equal(bound, doubles(geometry.norm_bound(geometry.h0(y, index) + y, index)))


@for_each(some("odd", "ellipse"))
def test_a_segment_gives_the_candidate_at_each_mu_and_the_slope_there(problem, rng):
    candidate, space = random_segment(rng, problem)
    assert candidate.segment == (problem.mu - Fraction(3, 8), problem.mu + Fraction(3, 8))
    mu, y = mu_at(candidate, space), candidate.profile
    point = candidate.at(mu)
    assert (point.segment, point.radius) == ((mu, mu), candidate.radius)
    assert_equal(space.at(0.123).values(point.profile), space.values(y))
    assert point.fixed(point.profile, mu) == point.profile
    assert_equal(space.values(candidate.per_mu(y)), space.values(y, in_t=1) * 8 / 3)
