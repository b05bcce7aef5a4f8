"""What holds for every ψ in the ball and every μ in the interval."""

from fractions import Fraction

import numpy as np
import pytest

from tests.checker.balls import assert_bounded, assert_equal, doubles
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    PROBLEMS,
    TRAPS,
    for_each,
    on_the_edge,
    random_candidate,
    random_profile,
)

pytestmark = pytest.mark.usefixtures("precise")


@for_each(PROBLEMS)
def test_each_bound_holds_on_the_edge_of_the_ball(problem, rng):
    candidate, space = random_candidate(rng, problem)
    centre, g = space.values(candidate.profile, candidate.angular), float(problem.g)
    w_bar = space.values(candidate.potential.polynomial) - float(problem.mu) + 3 * g * centre**2
    assert_bounded(abs(centre), doubles(candidate.peak))
    assert_bounded(abs(space.u), doubles(candidate.potential_bound()))
    for psi, _, mu in on_the_edge(rng, candidate):
        w = space.u - mu + 3 * g * psi**2
        assert_bounded(abs(g) * psi**2, doubles(candidate.coupling_bound()))
        assert_bounded(3 * abs(g * (psi**2 - centre**2)), doubles(candidate.density_drift()))
        assert_bounded(abs(w - w_bar)[space.on_mesh], doubles(candidate.fine_error()))
        assert_bounded(abs(np.array([w, w - 2 * g * psi**2]) - 1), doubles(candidate.spread()))


@for_each(PROBLEMS)
def test_each_bound_is_its_worst_case_over_the_values_that_lemma_s_allows(problem, rng):
    candidate, space = random_candidate(rng, problem)
    centre, g = space.values(candidate.profile, candidate.angular), abs(float(problem.g))
    assert_equal(space.values(candidate.density), centre**2)
    assert_equal(doubles(candidate.norm), space.norm(centre))
    peak, r, eta = doubles([candidate.peak, candidate.radius, candidate.half_width])
    assert_equal(peak**2, dense.sum_of_coefficients(candidate.density).max())
    assert peak <= 2 * abs(centre).max()

    highest, error = g * (peak + r) ** 2, doubles(candidate.potential.error)
    assert_equal(doubles(candidate.coupling_bound()), highest)
    assert_equal(doubles(candidate.density_drift()), 3 * (highest - g * peak**2))
    assert_equal(doubles(candidate.fine_error()), error + 3 * (highest - g * peak**2) + eta)
    u = dense.sum_of_coefficients(candidate.potential.polynomial).max() + error
    assert_equal(doubles(candidate.potential_bound()), u)
    constant = max(abs(-float(problem.mu) - step - 1) for step in (-eta, eta))
    assert_equal(doubles(candidate.spread()), u + 3 * highest + constant)


def test_the_potential_may_be_largest_beyond_the_mesh():
    barriers = (Fraction(9), Fraction(40)), (Fraction(-9), Fraction(20))
    problem, rng = TRAPS["even"]._replace(barriers=barriers), np.random.default_rng(1)
    candidate, space = random_candidate(rng, problem, interpolation=(6, 30))
    assert abs(space.u).max() > 10 * abs(space.u[space.on_mesh]).max()
    assert_bounded(abs(space.u), doubles(candidate.potential_bound()))


@for_each(PROBLEMS)
def test_the_linear_part_and_the_star_norm(problem, rng):
    candidate, space = random_candidate(rng, problem)
    geometry, ell = candidate.geometry, candidate.angular
    y = random_profile(rng, geometry, ell)
    u, h0_u = space.values(y, ell), space.h0(y, ell)
    expected = h0_u + (space.values(candidate.potential.polynomial) - 0.75) * u
    assert_equal(space.values(candidate.linear_part(y, ell, Fraction(3, 4)), ell), expected, 1e-8)
    bound = candidate.star_norm_bound(y)
    assert_bounded(space.norm(h0_u + u), doubles(bound))
    assert_equal(doubles(bound), doubles(geometry.norm_bound(geometry.h0(y, ell) + y, ell)))
