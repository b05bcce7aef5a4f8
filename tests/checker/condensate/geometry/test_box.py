"""Lemma M3, and the facts of a box, against quadrature."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb

from checker import MalformedError, RejectedError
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
        f = random_piecewise(rng, geometry, lengths)
        moments = geometry.moments(f, 7, (18,))
        assert len(moments.entries()) == 19
        for counts in [(9, 9), (2, 5)]:
            rows, columns = (Modes((0,), (each,)) for each in counts)
            found = doubles(geometry.matrix(moments, rows, columns).tolist())
            assert_equal(found, space.matrix(space.values(f), rows, columns))


@for_each(BOXES)
def test_h0_is_half_the_second_derivative_and_has_these_levels(problem, rng):
    geometry = geometry_of(problem)
    space, y = space_of(geometry), random_profile(rng, geometry, (0,))
    image, weighted = space.values(geometry.h0(y, (0,))), space.modes((0,), (5,)).T * space.weights
    assert_equal(image, space.h0(y, (0,)))
    levels = doubles([geometry.level((0,), (n, 0)) for n in range(5)])
    assert_equal(weighted @ image, levels * (weighted @ space.values(y)))


@each_box
def test_the_potential_and_the_second_moment(problem):
    geometry = geometry_of(problem)
    space = space_of(geometry)
    assert_equal(doubles([geometry.potential(acb(x)) for x in space.x[::9]]), space.u[::9])
    assert geometry.potential_beyond() is None
    (axis,), (s,) = geometry.axes, geometry.variables
    assert axis.frequency == 0
    assert_equal(space.values(axis.distance_squared(s)), space.x**2)
    assert (space.x**2).max() <= axis.second_moment_factor <= 1.001 * (space.x**2).max()


@each_box
def test_lemma_s_bounds_every_value_by_the_star_norm(problem):
    space, low = space_of(geometry_of(problem)), ((0,), (40,))
    assert_bounded(np.linalg.norm(space.modes(*low) / (1 + space.levels(*low)), axis=1), 0.6)


def test_a_box_is_one_sector_with_the_nodes_for_zeros():
    box = geometry_of(BOXES["box"])
    assert (box.zeros, box.index, box.charge) == (2, (0,), 0)
    assert (box.own_sector, box.sector_count) == ((0, 0), 1)


def test_a_profile_must_vanish_at_both_walls_and_may_have_a_slope_there():
    geometry, zero = geometry_of(BOXES["box"]), Series([])
    left, right = Series([1, -1]), Series([1, 1])  # each vanishes at the other end
    geometry.confirm_domain(Piecewise([left * left * right, zero, left * right * right]))
    for pieces in ([left * left, zero, zero], [zero, zero, right * right]):
        with pytest.raises(RejectedError, match="does not vanish"):
            geometry.confirm_domain(Piecewise(pieces))


@each_box
def test_positions_reach_the_walls_and_no_further(problem):
    (axis,), hair = geometry_of(problem).axes, Fraction(1, 10**30)
    for x in (*problem.box, sum(problem.box) / 2):
        assert axis.coordinates(x, 0) == (x, 1)
    for x in (problem.box[0] - hair, problem.box[1] + hair):
        with pytest.raises(ValueError, match="outside the box"):
            axis.coordinates(x, 0)


def test_a_potential_that_cannot_be_read_is_malformed():
    with pytest.raises(MalformedError, match="the potential cannot be read"):
        geometry_of(BOXES["box"]._replace(potential="x +"))
