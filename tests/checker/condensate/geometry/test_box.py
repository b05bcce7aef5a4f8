"""Lemma M3, and the facts of a box, against quadrature."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb

from checker import MalformedError
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Modes
from tests.checker.balls import assert_bounded, assert_equal, doubles
from tests.checker.condensate.coarse import (
    BOXES,
    for_each,
    geometry_of,
    random_piecewise,
    random_profile,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
each_box = pytest.mark.parametrize("problem", BOXES.values(), ids=BOXES)


@for_each(BOXES)
def test_lemma_m3_gives_the_matrix_between_sines(problem, rng):
    geometry = geometry_of(problem)
    space = space_of(geometry)
    for lengths in [(4, 0, 7), (2, 6, 3), (1, 1, 1), (0, 0, 0)]:
        f = random_piecewise(rng, lengths)
        moments = geometry.moments(f, Modes(0, 9))
        assert len(moments) == 19
        for rows, columns in [((0, 9), (0, 9)), ((0, 2), (0, 5))]:
            found = doubles(geometry.matrix(moments, Modes(*rows), Modes(*columns)))
            assert_equal(found, space.matrix(space.values(f), rows, columns))


@for_each(BOXES)
def test_h0_is_half_the_second_derivative_and_has_these_levels(problem, rng):
    geometry = geometry_of(problem)
    space, y = space_of(geometry), random_profile(rng, geometry, 0)
    image, weighted = space.values(geometry.h0(y, 0)), space.modes(0, 5).T * space.weights
    assert_equal(image, space.h0(y, 0))
    levels = doubles([geometry.level(0, n) for n in range(5)])
    assert_equal(weighted @ image, levels * (weighted @ space.values(y)))


@each_box
def test_the_potential_and_the_second_moment(problem):
    geometry = geometry_of(problem)
    space = space_of(geometry)
    assert_equal(doubles([geometry.potential(acb(x)) for x in space.x[::9]]), space.u[::9])
    assert geometry.potential_beyond() is None
    assert geometry.confinement.upper() == 0
    assert_equal(space.values(geometry.distance_squared), space.x**2)
    assert (space.x**2).max() <= geometry.second_moment_factor <= 1.001 * (space.x**2).max()


@each_box
def test_lemma_s_bounds_every_value_by_the_star_norm(problem):
    space = space_of(geometry_of(problem))
    assert_bounded(np.linalg.norm(space.modes(0, 40) / (1 + space.levels(0, 40)), axis=1), 0.6)


def test_a_box_is_one_sector_with_the_nodes_for_zeros():
    box = geometry_of(BOXES["box"])
    assert (box.zeros, box.angular, box.charge, box.own_sector, box.sector_count) == (2, 0, 0, 0, 1)


def test_a_profile_must_vanish_at_both_walls():
    y = Piecewise([Series([1, 4]), Series([2]), Series([1, 2, 4])])
    assert geometry_of(BOXES["box"]).boundary_values(y) == [-3, 7]


@each_box
def test_positions_reach_the_walls_and_no_further(problem):
    geometry, hair = geometry_of(problem), Fraction(1, 10**30)
    for x in (*problem.box, sum(problem.box) / 2):
        assert geometry.coordinates(x, 0) == (x, 1)
    for x in (problem.box[0] - hair, problem.box[1] + hair):
        with pytest.raises(ValueError, match="outside the box"):
            geometry.coordinates(x, 0)


def test_a_potential_that_cannot_be_read_is_malformed():
    with pytest.raises(MalformedError, match="the potential cannot be read"):
        geometry_of(BOXES["box"]._replace(potential="x +"))
