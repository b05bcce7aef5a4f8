"""The moments and matrices of a trap with one axis or two, and its facts, against quadrature."""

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
    PROBLEMS,
    TRAPS,
    TWO_AXES,
    for_each,
    geometry_of,
    random_piecewise,
    random_profile,
    some,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
DIMENSIONS = some("even", "plane", "space")


@for_each(DIMENSIONS | TWO_AXES)
def test_the_moments_are_the_true_ones(problem, rng):
    geometry = geometry_of(problem)
    space, counts = space_of(geometry), (7, 3)[: len(geometry.axes)]
    weights, powers = space.weights, [np.ones((1, len(space.x)))] * 2
    for i, (line, s) in enumerate(zip(space.lines, space.ss, strict=True)):
        half_sphere, sigma = (1, np.pi, 2 * np.pi)[line.dim - 1], line.frequency * s
        weights = weights * np.exp(-sigma) * line.frequency ** (line.dim / 2) / half_sphere
        powers[i] = sigma ** np.arange(counts[i])[:, None]
    for lengths in [(4, 0, 6), (0, 0, 0), (9, 1, 1)]:
        f = random_piecewise(rng, geometry, lengths)
        truth = (powers[1] * weights * space.values(f)) @ powers[0].T
        assert_equal(
            doubles(geometry.moments(f, max(5, *lengths), counts).tolist()), truth, floor=1e-9
        )


def test_a_moment_encloses_the_true_one_to_forty_digits():
    f = Piecewise([Series([]), Series([1, 0, 3], 7), Series([])])
    low, high = ends(geometry_of(TRAPS["space"]).moments(f, 3, (4,))[0, 3])
    with mpmath.workdps(55):
        truth = mpmath.quad(
            lambda s: (6 * (2 * s - 2.125) ** 2 - 2) / 7 * s**3.5 * mpmath.exp(-s),
            [0.5625, 1.5625],
            method="gauss-legendre",
        )
        assert low <= Fraction(str(truth)) <= high < low + Fraction(1, 10**40)


def assert_matrices(geometry, f, counts, families):
    space, moments = space_of(geometry), geometry.moments(f, 6, counts)
    for rows, columns in families:
        found = doubles(geometry.matrix(moments, Modes(*rows), Modes(*columns)).tolist())
        assert_equal(found, space.matrix(space.values(f), rows, columns), floor=1e-10)


@for_each(DIMENSIONS)
def test_lemma_m2_gives_the_matrix_between_any_two_families_of_modes(problem, rng):
    geometry = geometry_of(problem)
    sizes = [((0, 6), (0, 6)), ((5, 6), (5, 6)), ((5, 2), (1, 5)), ((0, 4), (4, 1))]
    families = [[((ell,), (count,)) for ell, count in each] for each in sizes]
    assert_matrices(geometry, random_piecewise(rng, geometry), (17,), families)


@for_each(TWO_AXES)
def test_lemma_m2_along_each_of_two_axes_gives_the_matrix(problem, rng):
    geometry = geometry_of(problem)
    families = [
        [((0, 0), (4, 2, 1)), ((0, 0), (4, 2, 1))],
        [((3, 1), (2, 3)), ((1, 1), (3, 1, 2))],
        [((0, 1), (1, 1, 2)), ((2, 1), (3,))],
        [((2, 0), (4,)), ((0, 0), (1, 1))],
    ]
    assert_matrices(geometry, random_piecewise(rng, geometry), (11, 7), families)


@for_each(DIMENSIONS)
def test_h0_is_the_radial_operator_and_has_these_levels(problem, rng):
    geometry = geometry_of(problem)
    space, y = space_of(geometry), random_profile(rng, geometry, (0,))
    for index in ((0,), (1,), (3,)):
        image, modes = space.values(geometry.h0(y, index), index), space.modes(index, (4,)).T
        assert_equal(image, space.h0(y, index), floor=1e-8)
        levels = doubles([geometry.level(index, (n, 0)) for n in range(4)])
        weighted = modes * space.weights
        assert_equal(weighted @ image, levels * (weighted @ space.values(y, index)))


@pytest.mark.parametrize("name", TRAPS | TWO_AXES)
def test_the_potential_and_its_bound_beyond_the_mesh(name):
    geometry = geometry_of(problem := PROBLEMS[name])
    space, beyond = space_of(geometry), doubles(geometry.potential_beyond())
    values = [geometry.potential(acb(s)) for s in space.s[:400:20]]
    assert_equal(doubles(values), space.u[:400:20])
    assert_bounded(abs(space.u[~space.on_mesh]), beyond)
    assert_equal(beyond, sum(abs(h) * np.exp(-((2.25 / w) ** 2)) for h, w in problem.barriers))
    assert [float(axis.frequency) for axis in geometry.axes] == [e.frequency for e in space.lines]


@pytest.mark.parametrize("name", DIMENSIONS | TWO_AXES)
def test_lemma_s_bounds_every_value_by_the_star_norm(name):
    space = space_of(geometry_of(PROBLEMS[name]))
    for ell in range(4):
        low = (ell, ell // 2)[: len(space.lines)], space.counts(40)
        assert_bounded(np.linalg.norm(space.modes(*low) / (1 + space.levels(*low)), axis=1), 0.6)


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("even", (2, (0,), 0, (0, 0), 2)),
        ("odd", (1, (1,), 0, (1, 0), 2)),
        ("plane", (1, (0,), 0, (0, 0), None)),
        ("vortex", (0, (2,), 2, (0, 0), None)),
        ("antivortex", (0, (3,), -3, (0, 0), None)),
        ("space", (0, (0,), 0, (0, 0), None)),
        ("ellipse", (0, (0, 0), 0, (0, 0), 2)),
        ("cut line", (0, (2, 1), -2, (0, 1), None)),
    ],
)
def test_the_zeros_and_sectors_that_go_with_a_problem(name, facts):
    trap = geometry_of(PROBLEMS[name])
    assert (trap.zeros, trap.index, trap.charge, trap.own_sector, trap.sector_count) == facts


def test_a_soliton_in_the_plane_has_the_odd_sector_for_its_own():
    trap = geometry_of(PROBLEMS["ellipse"]._replace(odd=True))
    assert (trap.index, trap.own_sector) == ((0, 1), (0, 1))
