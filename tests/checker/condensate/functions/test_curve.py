"""Lemma B: the signs and the largest value of a function that is known to within an error."""

from fractions import Fraction
from functools import reduce
from itertools import pairwise
from operator import mul

import pytest
from flint import arb
from hypothesis import given, settings

from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.curve import Curve, joined, largest, signs
from tests.checker.balls import ends, generators
from tests.checker.condensate.coarse import random_series

pytestmark = pytest.mark.usefixtures("precise")
fewer = settings(max_examples=settings().max_examples // 4)
MU = (Fraction(3), Fraction(7))  # so μ = 5 + 2t
ERRORS = [Fraction(0), Fraction(1, 3000), Fraction(7, 3)]


def value(curve, mu):
    low, high = curve.mu
    return curve.series.at((2 * mu - low - high) / (high - low) if low < high else 0)


def grid(mu, count=6):
    return [mu[0] + (mu[1] - mu[0]) * k / count for k in range(count + 1)]


def with_zeros(*zeros, error=0):
    factors = (Series.of(5 - Fraction(each), Fraction(2)) for each in zeros)
    return Curve(MU, reduce(mul, factors), Fraction(error))


def test_a_curve_of_balls_takes_their_radii_into_its_error():
    coefficients, error = [arb(3, 0.5), arb(-1, 0.25), arb(2)], arb(1, 0.125)
    curve = Curve.enclosing(MU, coefficients, error)
    assert (curve.mu, curve.series) == (MU, Series([3, -1, 2]))
    assert curve.error == ends(error)[1] + sum(ends(c)[1] - ends(c.mid())[0] for c in coefficients)


def test_the_bounds_are_those_of_lemma_c_with_the_error():
    curve = Curve(MU, Series([3, -1, 4]), Fraction(1, 2))
    assert curve.bounds() == (-2.5, 8.5)
    assert curve.times(-2).bounds() == (-17, 5)
    assert Curve(MU, Series([3])).bounds() == (3, 3)
    assert Curve.between(MU, Fraction(-2), Fraction(7)).bounds() == (-2, 7)


@pytest.mark.parametrize("error", ERRORS, ids=str)
@fewer
@given(rng=generators)
def test_a_part_of_a_curve_holds_the_same_function(error, rng):
    curve = Curve(MU, random_series(rng, int(rng.integers(1, 7))), error)
    for mu in (MU, (Fraction(10, 3), Fraction(9, 2)), (Fraction(6), Fraction(6))):
        part = curve.on(mu)
        assert part.mu == mu
        assert all(abs(value(part, x) - value(curve, x)) + error <= part.error for x in grid(mu))
        assert part.error <= error * (1 + Fraction(1, 10**5))


@pytest.mark.parametrize("error", ERRORS[1:], ids=str)
@fewer
@given(rng=generators)
def test_lemma_b_gives_only_signs_that_the_error_cannot_change(error, rng):
    curve = Curve(MU, random_series(rng, 4), error)
    tiles = signs(MU, curve.on)
    assert (tiles[0][0][0], tiles[-1][0][1]) == MU
    assert all(a[1] == b[0] and one != other for (a, one), (b, other) in pairwise(tiles))
    for mu, sign in tiles:
        values = [value(curve, x) for x in grid(mu)]
        assert all(sign * x > error if sign else abs(x) <= 1.13 * error for x in values)


def test_the_gap_at_a_simple_zero_is_hardly_wider_than_the_error_makes_it():
    tiles = signs(MU, with_zeros("10/3", error="1e-9").on)
    assert [sign for _, sign in tiles] == [-1, 0, 1]
    low, high = tiles[1][0]
    assert low <= Fraction(10, 3) - Fraction("1e-9") < Fraction(10, 3) + Fraction("1e-9") <= high
    assert high - low < 2.26e-9


def test_a_thin_window_and_a_double_zero_are_both_found():
    tiles = signs(MU, with_zeros("4.1", "4.1001", "6.3", "6.3", error="1e-12").on)
    assert [sign for _, sign in tiles] == [1, 0, -1, 0, 1, 0, 1]
    assert [float(tiles[i][0][0]) for i in (2, 4, 6)] == pytest.approx([4.1, 4.1001, 6.3])


def test_a_function_that_may_touch_zero_has_no_sign():
    for low, high, sign in [(0, 2, 0), (-2, 0, 0), ("1e-40", 2, 1), (-2, "-1e-40", -1), (0, 0, 0)]:
        curve = Curve.between(MU, Fraction(low), Fraction(high))
        assert signs(MU, lambda _, curve=curve: curve) == [(MU, sign)]


def test_the_halving_ends_and_leaves_a_zero_open():
    asked, curve = [], with_zeros("10/3")
    tiles = signs(MU, lambda mu: asked.append(mu) or curve.on(mu))
    assert [sign for _, sign in tiles] == [-1, 0, 1]
    assert tiles[1][0][0] < Fraction(10, 3) < tiles[1][0][1]
    assert len(asked) == 801


@pytest.mark.parametrize("error", ERRORS[1:], ids=str)
@fewer
@given(rng=generators)
def test_lemma_b_encloses_the_largest_value_closely(error, rng):
    curves = [Curve(MU, random_series(rng, 4), error) for _ in range(3)]
    low, high = largest(curves)
    assert max(value(each, x) for each in curves for x in grid(MU, 16)) + error <= high
    assert 2 * error <= high - low <= 2.13 * error


def test_the_largest_value_is_enclosed_from_both_sides():
    hump = with_zeros(4, "4.2", error="1e-9").times(-1)  # it reaches 0.01
    wide = Curve.between(MU, Fraction(-5), Fraction(1))
    low, high = largest([Curve(MU, Series([-1])), hump])
    assert low <= Fraction("0.01") - hump.error < Fraction("0.01") + hump.error <= high
    assert largest([wide, Curve(MU, Series([-1]))]) == (-1, 1)
    assert largest([wide]) == (-5, 1)


def test_only_neighbours_with_one_label_are_joined():
    tiles = [((0, 1), 1), ((1, 2), 1), ((2, 3), 1), ((3, 4), 0), ((4, 5), 1), ((5, 6), 1)]
    assert joined(tiles) == [((0, 3), 1), ((3, 4), 0), ((4, 6), 1)]
