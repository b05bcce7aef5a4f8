"""The calculus on a mesh against quadrature, and the domain of H₀."""

import pickle
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from numpy.polynomial import chebyshev

from checker import RejectedError
from checker.condensate.format.witnesses import Sector
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Modes
from tests.checker.balls import assert_bounded, assert_equal, assert_spans, doubles
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    PROBLEMS,
    TRAPS,
    TWO_AXES,
    for_each,
    geometry_of,
    in_variable,
    random_piecewise,
    random_profile,
    some,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
CASES = some("odd", "vortex", "space", "box", "ellipse", "cut line")
TINY = Fraction(1, 2**300)


@for_each(CASES)
def test_integrals_and_derivatives_are_the_true_ones(problem, rng):
    geometry = geometry_of(problem)
    f, g = random_piecewise(rng, geometry), random_piecewise(rng, geometry, (3, 0, 2))
    space, index = space_of(geometry), geometry.index
    for i in range(len(geometry.axes)):
        assert_equal(space.values(geometry.derivative(f, i)), space.values(f, orders=space.unit(i)))
    exponents = (3, 2)[: len(index)]
    powers = (space.ss.T**exponents).prod(axis=1) * space.on_mesh
    assert_equal(space.values(geometry.power(exponents)), powers)
    index = (index[0], 0)[: len(index)]
    both = space.values(f, index) * space.values(g, index)
    assert_equal(doubles(geometry.inner(f, g, index)), space.integral(both))


@for_each(CASES)
def test_an_integral_along_a_segment_is_a_series_in_t(problem, rng):
    geometry = geometry_of(problem)
    f = random_piecewise(rng, geometry, (3, 0, 2), 3) + random_piecewise(rng, geometry, (1, 2, 0))
    space, series = space_of(geometry), doubles(geometry.integrals(f))
    for t in (-1, 0.3, 1):
        assert_equal(chebyshev.chebval(t, series), space.integral(space.at(t).values(f)))
    spread = abs(series[1:]).sum()
    assert_spans(geometry.integral(f), series[0] - spread, series[0] + spread)


@pytest.mark.parametrize("length", [31, 32, 33, 34, 35])
def test_no_coefficient_of_a_long_series_is_left_out_of_its_integral(length):
    geometry = geometry_of(TRAPS["space"])
    f = random_piecewise(np.random.default_rng(length), geometry, [length] * 3)
    space = space_of(geometry)
    assert_equal(doubles(geometry.integral(f)), space.integral(space.values(f)))


@for_each(CASES)
def test_lemma_c_bounds_the_norm_by_the_height_of_each_piece(problem, rng):
    geometry = geometry_of(problem)
    f, space, index = random_piecewise(rng, geometry, layers=2), space_of(geometry), geometry.index
    bound = doubles(geometry.norm_bound(f, index))
    assert_bounded([space.norm(space.at(t).values(f, index)) for t in (-1, 0, 1)], bound)
    heights = dense.sum_of_coefficients(f) @ np.array(space.masks)
    for line, piece, ell in zip(space.lines, space.pieces, index, strict=True):
        heights *= np.sqrt(line.ends[1:] ** ell)[piece % line.pieces]
    assert_equal(bound, space.norm(heights))


@for_each(CASES)
def test_the_bound_on_the_norm_is_attained_by_steps(problem, rng):
    geometry = geometry_of(problem)
    f, space = Piecewise(Series([int(rng.integers(9))]) for _ in geometry.cells), space_of(geometry)
    assert_equal(doubles(geometry.norm_bound(f, space.origin)), space.norm(space.values(f)))


@for_each(TWO_AXES)
def test_h0_and_its_levels_are_the_sums_over_the_axes(problem, rng):
    geometry = geometry_of(problem)
    space, y = space_of(geometry), random_profile(rng, geometry, (0, 0))
    for index in ((0, 1), (1, 0)):
        image, modes = space.values(geometry.h0(y, index), index), Modes(index, (3, 2))
        assert_equal(image, space.h0(y, index), floor=1e-8)
        levels = doubles([geometry.level(index, each) for each in modes.listed()])
        weighted = space.modes(*modes).T * space.weights
        assert_equal(weighted @ image, levels * (weighted @ space.values(y, index)), floor=1e-9)
        assert doubles(geometry.level(index)) == levels[0]


@pytest.mark.parametrize("counts", [(1,), (4,), (3, 1), (1, 3), (4, 1, 2)])
def test_every_mode_that_is_left_out_lies_above_one_of_the_first(counts):
    modes = Modes((0, 0), counts)
    left_out = set(product(range(6), repeat=2)) - set(modes.listed())
    assert len(modes.listed()) == sum(counts)
    assert set(modes.first_left_out()) <= left_out
    assert all(any(a <= n and b <= k for a, b in modes.first_left_out()) for n, k in left_out)
    assert Modes((0,), counts[:1]).first_left_out() == [(counts[0], 0)]


def faults(i, has_walls):
    """What spoils a profile if it is added along axis i, on the first or the last piece."""
    left, right = in_variable(i, 1, -1), in_variable(i, 1, 1)  # each vanishes at the other end
    yield 0, right * right, "a jump"
    yield -1, left * left, "a jump"
    yield 0, left * right * right, "a kink"
    yield -1, left * left * right, "a kink"
    yield -1, right * right * in_variable(i, 2, -1), "does not vanish"
    yield (0, left * left, "does not vanish") if has_walls else (-1, right * right * left, "vanish")


@pytest.mark.parametrize("problem", CASES.values(), ids=CASES)
def test_the_least_jump_or_kink_takes_a_profile_out_of_the_domain(problem):
    """It is 0 at t = 0. With two axes it is on one edge, and 0 at its corners and middle."""
    geometry, rng = geometry_of(problem), np.random.default_rng(0)
    y = random_profile(rng, geometry, geometry.index, layers=2)
    geometry.confirm_domain(y)
    for i, axis in enumerate(geometry.axes):
        hidden = in_variable(MU, 0, TINY)
        if len(geometry.axes) == 2:
            hidden *= in_variable(1 - i, 0, 2, 0, -3, 0, 1)  # 16t(1 − t²)²
        for piece, series, fault in faults(i, axis.has_walls):
            for cell in (each for each in geometry.cells if each[i] == piece % len(axis.middles)):
                spoiled = (series * hidden if c == cell else Series([]) for c in geometry.cells)
                with pytest.raises(RejectedError, match=fault):
                    geometry.confirm_domain(y + Piecewise(spoiled))


@pytest.mark.parametrize("sign", [1, -1])
def test_a_fault_that_is_zero_at_one_end_of_the_segment_is_one_all_the_same(sign):
    geometry, zero = geometry_of(PROBLEMS["plane"]), Series([])
    for piece, series, fault in faults(0, has_walls=False):
        spoiled = [series * in_variable(MU, sign, 1), zero, zero][:: 1 if piece == 0 else -1]
        with pytest.raises(RejectedError, match=fault):
            geometry.confirm_domain(Piecewise(spoiled))


@pytest.mark.parametrize("mesh", [(1, 2, 3), (-1, 0, 3), (0, 2, 2), (0, 3, 2), (0, 0, 1)])
def test_breakpoints_must_rise_strictly_from_zero(mesh):
    with pytest.raises(RejectedError, match="rise strictly from 0"):
        geometry_of(TRAPS["even"], mesh)


@pytest.mark.parametrize(
    ("name", "sector", "indices"),
    [
        ("odd", (1,), ((1,), (1,))),
        ("space", (4,), ((4,), (4,))),
        ("box", (0,), ((0,), (0,))),
        ("vortex", (1,), ((3,), (1,))),
        ("vortex", (5,), ((7,), (3,))),
        ("antivortex", (1,), ((2,), (4,))),
        ("antivortex", (0,), ((3,), (3,))),
        ("ellipse", (0, 1), ((0, 1), (0, 1))),
        ("cut line", (3, 0), ((1, 0), (5, 0))),
    ],
)
def test_the_angular_indices_of_a_sector(name, sector, indices):
    assert geometry_of(PROBLEMS[name]).indices(Sector(*sector)) == indices


@pytest.mark.parametrize("name", ["plane", "vortex", "antivortex", "ellipse", "cut line"])
def test_only_a_vortex_breaks_the_symmetry_and_only_outside_its_own_q(name):
    geometry, is_round = geometry_of(PROBLEMS[name]), name in ("plane", "ellipse")
    found = [geometry.is_symmetric(Sector(q, len(geometry.axes) - 1)) for q in (-1, 0, 1)]
    assert found == [is_round, True, is_round]


@pytest.mark.parametrize("name", ["box", "cut line"])
def test_a_geometry_travels_to_another_process(name):
    geometry = geometry_of(PROBLEMS[name])
    copy = pickle.loads(pickle.dumps(geometry))
    assert (copy.problem, copy.variables) == (geometry.problem, geometry.variables)
