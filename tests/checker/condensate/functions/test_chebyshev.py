"""Chebyshev series against exact values at rational points, and Lemma C."""

from fractions import Fraction
from itertools import product
from math import comb, prod

import numpy as np
import pytest
from hypothesis import example, given, strategies

from checker.condensate.functions.chebyshev import MU, Series
from tests.checker.balls import generators
from tests.checker.condensate.coarse import random_series

_NUMERATORS = strategies.lists(strategies.integers(-(2**70), 2**70), max_size=7)
series = strategies.builds(Series, _NUMERATORS, strategies.integers(1, 1000))
SAMPLE, OTHER = Series([5, -3, 7, 2, -11], 6), Series([-4, 9, 13], 10)
POINTS = [Fraction(k, 6) for k in range(-6, 7)]  # as many as fix a product


def value(f, t):
    """By T_k = Σ C(k, 2j)·(t² − 1)^j·t^(k − 2j)."""
    terms = (
        a * comb(k, 2 * j) * (t * t - 1) ** j * t ** (k - 2 * j)
        for k, a in enumerate(f.numerators)
        for j in range(k // 2 + 1)
    )
    return Fraction(sum(terms), f.denominator)


def coefficients(f):
    return [Fraction(a, f.denominator) for a in f.numerators]


@given(series, strategies.fractions(-9, 9, max_denominator=50))
@example(SAMPLE, Fraction(-7, 3))
def test_values_are_exact_also_outside_the_interval(f, t):
    assert f.at(t) == value(f, t)
    assert (f.at(-1), f.at(1)) == (value(f, -1), value(f, 1))


@given(series, series)
@example(SAMPLE, OTHER)
@example(Series([]), OTHER)
def test_sums_products_and_multiples_are_exact(f, g):
    total, both, multiple = f + g, f * g, f.times(Fraction(-5, 3))
    assert min(total.denominator, both.denominator, multiple.denominator) > 0
    for t in POINTS:
        a, b = f.at(t), g.at(t)
        assert (total.at(t), both.at(t), multiple.at(t)) == (a + b, a * b, a * -5 / 3)


@given(series)
@example(SAMPLE)
def test_the_derivative_is_exact(f):
    """Σ (−1)^(j+1)·C(n, j)·(f(t + j) − f(t))/j is f′(t), for a degree up to n."""
    slope = f.derivative()
    assert len(slope.numerators) == max(bool(f.numerators), len(f.numerators) - 1)
    for t in POINTS[::2]:
        steps = ((-1) ** (j + 1) * comb(6, j) * (f.at(t + j) - f.at(t)) / j for j in range(1, 7))
        assert slope.at(t) == sum(steps)


@given(series)
@example(SAMPLE)
def test_an_affine_change_of_the_variable_is_exact(f):
    for middle, half_width in [(Fraction(-2, 7), Fraction(3, 5)), (Fraction(1, 3), Fraction(0))]:
        part = f.substituted(middle, half_width)
        assert part.denominator > 0
        assert all(part.at(t) == f.at(middle + half_width * t) for t in POINTS[::2])


def test_a_series_keeps_its_rational_coefficients():
    given_ones = [Fraction(1, 6), Fraction(-3, 4), Fraction(5)]
    assert coefficients(Series.of(*given_ones)) == given_ones
    assert coefficients(Series([3, -2])) == [3, -2]
    shapes = [Series.of(*given_ones, variable=each).shape for each in (0, 1, MU)]
    assert shapes == [Series.of(*given_ones).shape, (1, 3, 1), (1, 1, 3)]
    assert shapes[0] == (3, 1, 1)


@given(series)
@example(SAMPLE)
def test_lemma_c_bounds_every_value(f):
    assert all(f.lower() <= f.at(t) and abs(f.at(t)) <= f.upper() for t in POINTS)


@given(series)
@example(SAMPLE)
@example(OTHER)
def test_lemma_c_is_attained_when_the_signs_agree(f):
    falling = [-abs(a) for a in f.numerators]
    assert f.upper() == -value(Series(falling, f.denominator), 1)
    assert f.lower() == value(Series(f.numerators[:1] + falling[1:], f.denominator), 1)


@given(series, strategies.integers(0, 8), strategies.integers(0, 12))
@example(Series([5, -3, 7, 2, -11, 1, 1], 1000), 3, 9)
@example(Series([500, 300, 499, 1, -1], 1000), 4, 3)
@example(Series([501, 499, 1501, -499, -501], 1000), 4, 0)
def test_coarsening_rounds_the_first_coefficients_to_nearest(f, degree, bits):
    short, wanted = f.coarsened(degree, bits), coefficients(f)[: degree + 1]
    assert short.denominator == 2**bits
    assert short.numerators[-1:] != [0]
    kept = coefficients(short) + [0] * (len(wanted) - len(short.numerators))
    assert all(abs(a - b) * 2 ** (bits + 1) <= 1 for a, b in zip(kept, wanted, strict=True))


# Three variables. A series is compared with a table {(i, j, k): coefficient}.

SHAPES = [(0, 1, 1), (1, 1, 1), (3, 1, 1), (1, 3, 1), (2, 2, 2), (2, 1, 4), (1, 2, 3), (4, 3, 2)]
each_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)
POINT = (Fraction(-2, 7), Fraction(5, 3), Fraction(3, 11))


def terms(f):
    assert f.denominator > 0
    assert prod(f.shape) == len(f.numerators)
    places = (each[::-1] for each in product(*map(range, f.shape[::-1])))
    return {place: a for place, a in zip(places, coefficients(f), strict=True) if a}


def collected(pairs):
    total = {}
    for place, a in pairs:
        total[place] = total.get(place, 0) + a
    return {place: a for place, a in total.items() if a}


def pure(k):
    return Series([0] * k + [1])


def replaced(place, variable, k):
    return (*place[:variable], k, *place[variable + 1 :])


@each_shape
def test_sums_and_products_in_three_variables_are_exact(shape):
    rng = np.random.default_rng(shape)
    f = random_series(rng, *shape)
    for g in (random_series(rng, *each) for each in SHAPES):
        assert terms(f + g) == collected([*terms(f).items(), *terms(g).items()])
        assert terms((f - g) + g) == terms(f)
        # 2·T_m·T_n = T_(m+n) + T_|m−n|, in each variable.
        assert terms(f * g) == collected(
            (place, a * b / 8)
            for (one, a), (other, b) in product(terms(f).items(), terms(g).items())
            for place in product(*((m + n, abs(m - n)) for m, n in zip(one, other, strict=True)))
        )


@each_shape
@pytest.mark.parametrize("variable", [0, 1, MU])
def test_each_variable_is_fixed_and_differentiated_by_itself(shape, variable):
    f = random_series(np.random.default_rng(shape), *shape)
    for t in (-1, 1, POINT[variable]):
        assert terms(f.fixed(variable, t)) == collected(
            (replaced(place, variable, 0), a * value(pure(place[variable]), t))
            for place, a in terms(f).items()
        )
    assert terms(f.derivative(variable)) == collected(
        (replaced(place, variable, k), a * b)
        for place, a in terms(f).items()
        for k, b in enumerate(coefficients(pure(place[variable]).derivative()))
    )
    values = (a * prod(map(value, map(pure, place), POINT)) for place, a in terms(f).items())
    assert f.at(*POINT) == sum(values)


def test_a_value_needs_every_variable():
    with pytest.raises(ValueError, match="too many values"):
        Series([1, 2], 1, (1, 2)).at(0)


@given(generators)
def test_lemma_c_holds_in_three_variables(rng):
    f = random_series(rng, 2, 3, 2)
    values = [f.at(*each) for each in product((-1, Fraction(1, 3), 1), repeat=3)]
    assert f.lower() <= min(values)
    assert max(map(abs, values)) <= f.upper()
    falling = Series([-abs(a) for a in f.numerators], f.denominator, f.outer)
    assert falling.at(1, 1, 1) == falling.lower() == -f.upper()


@pytest.mark.parametrize("degree", [0, 1, 2, 3])
@pytest.mark.parametrize("shape", [(4, 3, 1), (2, 4, 3), (1, 2, 4)], ids=str)
def test_coarsening_cuts_each_variable_and_drops_only_zeros_besides(shape, degree):
    f = random_series(np.random.default_rng(degree), *shape)
    f = Series([8 * a for a in f.numerators], 16, f.outer)
    padded = f + Series([0] * 125, 1, (5, 5))
    kept = {place: a for place, a in terms(f).items() if max(place) <= degree}
    assert terms(padded.coarsened(degree, 1)) == kept
    assert padded.coarsened(9, 1).shape == shape
