"""Lemmas M1 and M2, and the facts of a trap, against quadrature in r."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import acb

from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Modes
from tests.checker.balls import assert_bounded, assert_equal, doubles, ends
from tests.checker.condensate.coarse import (
    TRAPS,
    for_each,
    geometry_of,
    random_piecewise,
    random_profile,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
DIMENSIONS = {name: TRAPS[name] for name in ("even", "plane", "space")}


@pytest.mark.parametrize("problem", DIMENSIONS.values(), ids=DIMENSIONS)
@pytest.mark.parametrize("count", [1, 2, 3, 12])
def test_lemma_m1_integrates_each_chebyshev_polynomial(problem, count):
    geometry = geometry_of(problem)
    space = space_of(geometry)
    for j in range(3):
        t = np.interp(space.s, space.ends[j : j + 2], (-1, 1))
        table = np.cos(np.outer(np.arccos(t), range(count))) * (space.piece == j)[:, None]
        assert_equal(doubles(geometry.chebyshev_integrals(j, count)), space.integral(table))


@for_each(DIMENSIONS)
def test_the_moments_are_the_true_ones(problem, rng):
    geometry = geometry_of(problem)
    space, sphere = space_of(geometry), (2, 2 * np.pi, 4 * np.pi)[problem.dim - 1]
    for lengths in [(4, 0, 6), (0, 0, 0), (17, 1, 1)]:
        f = random_piecewise(rng, lengths)
        weighted = space.values(f) * np.exp(-space.s) * 2 / sphere
        truth = [space.integral(weighted * space.s**k) for k in range(11)]
        assert_equal(doubles(geometry.moments(f, Modes(5, 3))), np.array(truth))


def test_a_moment_encloses_the_true_one_to_forty_digits():
    f = Piecewise([Series([]), Series([1, 0, 3], 7), Series([])])
    low, high = ends(geometry_of(TRAPS["space"]).moments(f, Modes(0, 2))[3])
    with mpmath.workdps(55):
        truth = mpmath.quad(
            lambda s: (6 * (2 * s - 2.125) ** 2 - 2) / 7 * s**3.5 * mpmath.exp(-s),
            [0.5625, 1.5625],
            method="gauss-legendre",
        )
        assert low <= Fraction(str(truth)) <= high < low + Fraction(1, 10**40)


@for_each(DIMENSIONS)
def test_lemma_m2_gives_the_matrix_between_any_two_families_of_modes(problem, rng):
    geometry, f = geometry_of(problem), random_piecewise(rng)
    space, moments = space_of(geometry), geometry.moments(f, Modes(5, 6))
    for rows, columns in [((0, 6), (0, 6)), ((5, 6), (5, 6)), ((5, 2), (1, 5)), ((0, 4), (4, 1))]:
        found = doubles(geometry.matrix(moments, Modes(*rows), Modes(*columns)))
        assert_equal(found, space.matrix(space.values(f), rows, columns))


@for_each(DIMENSIONS)
def test_h0_is_the_radial_operator_and_has_these_levels(problem, rng):
    geometry = geometry_of(problem)
    space, y = space_of(geometry), random_profile(rng, geometry, 0)
    for ell in (0, 1, 3):
        image, modes = space.values(geometry.h0(y, ell), ell), space.modes(ell, 4).T
        assert_equal(image, space.h0(y, ell), floor=1e-8)
        levels = doubles([geometry.level(ell, n) for n in range(4)])
        weighted = modes * space.weights
        assert_equal(weighted @ image, levels * (weighted @ space.values(y, ell)))


@pytest.mark.parametrize("problem", TRAPS.values(), ids=TRAPS)
def test_the_potential_and_its_bound_beyond_the_mesh(problem):
    geometry = geometry_of(problem)
    space, beyond = space_of(geometry), doubles(geometry.potential_beyond())
    assert_equal(doubles([geometry.potential(acb(s)) for s in space.s[::20]]), space.u[::20])
    assert_bounded(abs(space.u[~space.on_mesh]), beyond)
    terms = (abs(h) * np.exp(-((2.25 / w) ** 2)) for h, w in problem.barriers)
    assert_equal(beyond, sum(terms))
    assert_equal(space.values(geometry.confinement), space.x**2 / 2 * space.on_mesh)
    assert_equal(space.values(geometry.distance_squared), space.x**2 * space.on_mesh)
    assert geometry.second_moment_factor == 2  # as r² ≤ 2H₀


@pytest.mark.parametrize("problem", DIMENSIONS.values(), ids=DIMENSIONS)
def test_lemma_s_bounds_every_value_by_the_star_norm(problem):
    space = space_of(geometry_of(problem))
    for ell in range(4):
        largest = np.linalg.norm(space.modes(ell, 40) / (1 + space.levels(ell, 40)), axis=1)
        assert_bounded(largest, 0.6)


def test_a_profile_must_end_with_zero_value_and_slope():
    y = Piecewise([Series([1]), Series([2]), Series([1, 2, 4])])
    assert geometry_of(TRAPS["even"]).boundary_values(y) == [7, 18]


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("even", (2, 0, 0, 2, -2.25)),
        ("odd", (1, 1, 1, 2, -2.25)),
        ("plane", (1, 0, 0, None, 0)),
        ("vortex", (0, 2, 0, None, 0)),
        ("antivortex", (0, 3, 0, None, 0)),
        ("space", (0, 0, 0, None, 0)),
    ],
)
def test_the_zeros_and_sectors_that_go_with_a_problem(name, facts):
    trap = geometry_of(TRAPS[name])
    assert (trap.zeros, trap.angular, trap.own_sector, trap.sector_count, trap.span[0]) == facts
    assert trap.span[1] == 2.25


def test_only_a_line_has_negative_positions():
    x = Fraction(-2, 3)
    assert geometry_of(TRAPS["odd"]).coordinates(x, 1) == (x * x, x)
    for name in ("vortex", "space"):
        geometry = geometry_of(TRAPS[name])
        assert geometry.coordinates(-x, 3) == (x * x, -(x**3))
        assert geometry.coordinates(Fraction(0), 0) == (0, 1)
        with pytest.raises(ValueError, match="cannot be negative"):
            geometry.coordinates(x, 0)
