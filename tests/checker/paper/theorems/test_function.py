"""Theorem 8: a function's values hold for every series in the ball, and give little away."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb, ctx
from hypothesis import given
from hypothesis import strategies as st

from checker.arithmetic.precision import working_precision
from checker.paper.functions.series import Series
from checker.paper.theorems.function import proved_function
from checker.paper.theorems.weights import Weights
from tests.checker.balls import assert_spans, doubles, ends, generators, holds
from tests.checker.paper import dense

K = np.arange(1, 5000)
points = st.fractions(0, 1, max_denominator=10**4) | st.fractions(0, "1/100")


def random_function(rng, is_real):
    centre = np.zeros(len(K), complex)
    centre[:6] = rng.normal(size=6) + (0 if is_real else 1j * rng.normal(size=6))
    radius, weights = rng.uniform(0.5, 2), Weights(Fraction(3), int(rng.integers(1, 9)))
    series = Series({int(k): acb(y) for k, y in zip(K[:6], centre, strict=False)}, -1)
    function = proved_function(series, arb(radius), weights, acb(-3), is_real)
    return function, centre, radius, weights


@given(generators, points, st.booleans())
def test_values_hold_for_the_worst_series_in_the_ball(rng, x, is_real):
    function, centre, radius, weights = random_function(rng, is_real)
    sines = np.sin(np.pi * K * float(x))
    worst = radius * dense.weight(K, 3, weights.knee) * np.sign(sines)
    for phase in (1, -1) if is_real else (1, -1, 1j, -1j):
        assert holds(function.at(x), -3 * 2**0.5 * (centre + phase * worst) @ sines)


@given(generators, points, st.booleans())
def test_values_have_exactly_the_documented_error(rng, x, is_real):
    function, centre, radius, weights = random_function(rng, is_real)
    value = -3 * 2**0.5 * centre @ np.sin(np.pi * K * float(x))
    near_a_wall = np.pi * float(min(x, 1 - x)) * doubles(weights.sum_times_mode())
    error = 3 * 2**0.5 * radius * min(doubles(weights.sum()), near_a_wall)
    assert_spans(function.at(x).real, value.real - error, value.real + error)
    height = 0 if is_real else error
    assert_spans(function.at(x).imag, value.imag - height, value.imag + height)


def test_it_is_exactly_zero_at_the_walls_and_has_no_value_beyond():
    function = random_function(np.random.default_rng(0), is_real=False)[0]
    for wall, beyond in ((0, -1), (1, 1)):
        assert function.at(Fraction(wall)).is_zero()
        with pytest.raises(ValueError, match="must lie in the box"):
            function.at(wall + Fraction(beyond, 10**50))


def test_it_keeps_the_precision_of_its_proof():
    with working_precision(200):
        weights = Weights(Fraction(3), 1)
        function = proved_function(Series({1: acb(1)}, -1), arb(0), weights, acb(1), True)
    with working_precision(10):
        low, high = ends(function.at(Fraction(1, 4)).real)
        assert ctx.prec == 10
    assert low <= 1 <= high < low + Fraction(1, 2**190)
