"""A proved function gives its profile's value, with the whole error, at every position."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb

from checker.arithmetic.precision import working_precision
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.function import proved_function
from tests.checker.balls import assert_spans, ends
from tests.checker.condensate.coarse import (
    PROBLEMS,
    for_each,
    geometry_of,
    random_piecewise,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
STEPS = Piecewise([Series([1], 3), Series([5, 1]), Series([7, 2])])


@for_each(PROBLEMS)
def test_a_value_is_the_profile_within_the_upper_end_of_the_error(problem, rng):
    geometry = geometry_of(problem)
    real, imag = random_piecewise(rng, geometry), random_piecewise(rng, geometry)
    space, ell = space_of(geometry), geometry.index
    of_real, of_complex = (
        proved_function(geometry, ell, real, each, arb(0.375, 0.125)) for each in (None, imag)
    )
    values = np.array([space.values(real, ell), space.values(imag, ell)])
    assert of_real.spans == tuple(axis.span for axis in geometry.axes)
    assert of_real.span == geometry.axes[0].span
    for i, x in space.some_nodes():
        (a, b), plain, both = values[:, i], of_real.at(*x), of_complex.at(*x)
        assert plain.imag == 0
        for ball, value in ((plain.real, a), (both.real, a), (both.imag, b)):
            assert_spans(ball, value - 0.5, value + 0.5)


def test_the_ends_of_the_mesh_belong_to_it():
    box = proved_function(geometry_of(PROBLEMS["shelf"]), (0,), STEPS.times(3), None, arb(0))
    assert [box.at(x) for x in box.span] == [1, 27]


def test_an_odd_function_changes_its_sign():
    odd = proved_function(geometry_of(PROBLEMS["odd"]), (1,), STEPS, None, arb(0))
    assert [odd.at(Fraction(n, 4)) for n in (-10, -9, 0, 9, 10)] == [0, -20.25, 0, 20.25, 0]


def test_with_two_axes_a_function_is_odd_in_z_and_zero_beyond_either_end():
    geometry = geometry_of(PROBLEMS["cut line"])
    y = Piecewise(Series([n]) for n in range(1, 7))
    odd, hair = proved_function(geometry, (2, 1), y, None, arb(0)), Fraction(1, 2**40)
    rho, z = (high for _, high in odd.spans)
    assert [odd.at(Fraction(1), each) for each in (-z, Fraction(1, 4), z)] == [-7.5, 0.5, 7.5]
    assert [odd.at(rho, z), odd.at(rho + hair, z), odd.at(rho, z + hair)] == [9 * 2.25**2, 0, 0]


@pytest.mark.parametrize(("name", "count"), [("space", 2), ("ellipse", 1), ("ellipse", 3)])
def test_a_point_has_one_coordinate_for_each_axis(name, count):
    geometry = geometry_of(PROBLEMS[name])
    y = Piecewise(Series([1]) for _ in geometry.cells)
    with pytest.raises(TypeError, match="one coordinate for each axis"):
        proved_function(geometry, geometry.index, y, None, arb(0)).at(*[Fraction(1)] * count)


def test_a_value_has_the_precision_of_its_proof():
    third = proved_function(geometry_of(PROBLEMS["space"]), (0,), STEPS, None, arb(0))
    with working_precision(20):
        low, high = ends(third.at(Fraction(0)).real)
    assert low < Fraction(1, 3) < high < low + Fraction(1, 2**150)


def test_a_function_is_a_value():
    one, same = (
        proved_function(geometry_of(PROBLEMS["odd"]), (1,), STEPS, None, arb(1)) for _ in "ab"
    )
    assert len({one, same}) == 1
