"""The calculus on a mesh against quadrature, and the domain of H₀."""

from fractions import Fraction

import numpy as np
import pytest

from checker import RejectedError
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.trap import Trap
from tests.checker.balls import assert_bounded, assert_equal, doubles
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    PROBLEMS,
    TRAPS,
    for_each,
    geometry_of,
    random_piecewise,
    random_profile,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")


@for_each(PROBLEMS)
def test_integrals_and_derivatives_are_the_true_ones(problem, rng):
    geometry, f, g = geometry_of(problem), random_piecewise(rng), random_piecewise(rng, (3, 0, 2))
    space, ell = space_of(geometry), geometry.angular
    assert_equal(space.values(geometry.derivative(f)), space.values(f, order=1))
    assert_equal(space.values(geometry.power(3)), space.s**3 * space.on_mesh)
    product = space.values(f, ell) * space.values(g, ell)
    assert_equal(doubles(geometry.inner(f, g, ell)), space.integral(product))
    assert_equal(doubles(geometry.norm(f, ell)), space.norm(space.values(f, ell)))


@pytest.mark.parametrize("length", [31, 32, 33, 34, 35])
def test_no_coefficient_of_a_long_series_is_left_out_of_its_integral(length):
    geometry = geometry_of(TRAPS["space"])
    f, space = random_piecewise(np.random.default_rng(length), [length] * 3), space_of(geometry)
    assert_equal(doubles(geometry.integral(f)), space.integral(space.values(f)))


@for_each(PROBLEMS)
def test_lemma_c_bounds_the_norm_by_the_height_of_each_piece(problem, rng):
    geometry, f = geometry_of(problem), random_piecewise(rng)
    space, ell = space_of(geometry), geometry.angular
    bound = doubles(geometry.norm_bound(f, ell))
    assert_bounded(space.norm(space.values(f, ell)), bound)
    heights = dense.sum_of_coefficients(f) * np.sqrt(space.ends[1:] ** ell)
    assert_equal(bound, space.norm(heights[space.piece % 3] * space.on_mesh))


@for_each(PROBLEMS)
def test_the_bound_on_the_norm_is_attained_by_steps(problem, rng):
    geometry, f = geometry_of(problem), random_piecewise(rng, (1, 1, 1))
    assert_equal(doubles(geometry.norm_bound(f, 0)), doubles(geometry.norm(f, 0)))


@for_each(PROBLEMS)
def test_the_least_jump_or_kink_takes_a_profile_out_of_the_domain(problem, rng):
    geometry = geometry_of(problem)
    y, zero = random_profile(rng, geometry, 0), Series([])
    geometry.confirm_domain(y)
    left, right = Series([1, -1]), Series([1, 1])  # each vanishes at the other end
    for size in (Fraction(1, 2**300), Fraction(-1, 2**300)):
        for pieces, fault in [
            ((zero, left * left, zero), "a jump"),
            ((zero, right * right, zero), "a jump"),
            ((zero, left * left * right, zero), "a kink"),
            ((zero, left * right * right, zero), "a kink"),
            ((zero, zero, right * right * Series([2, -1])), "does not vanish"),
        ]:
            with pytest.raises(RejectedError, match=fault):
                geometry.confirm_domain(y + Piecewise(pieces).times(size))


@pytest.mark.parametrize("mesh", [(1, 2, 3), (-1, 0, 3), (0, 2, 2), (0, 3, 2), (0, 0, 1)])
def test_breakpoints_must_rise_strictly_from_zero(mesh):
    with pytest.raises(RejectedError, match="rise strictly from 0"):
        Trap(TRAPS["even"], mesh)


@pytest.mark.parametrize(
    ("name", "sector", "indices"),
    [
        ("odd", 1, (1, 1)),
        ("space", 4, (4, 4)),
        ("box", 0, (0, 0)),
        ("vortex", 1, (3, 1)),
        ("vortex", 5, (7, 3)),
        ("antivortex", 1, (2, 4)),
        ("antivortex", 0, (3, 3)),
    ],
)
def test_the_angular_indices_of_a_sector(name, sector, indices):
    assert geometry_of(PROBLEMS[name]).angular_indices(sector) == indices
