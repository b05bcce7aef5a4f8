"""Printed numbers are rounded outward, and by no more than they say."""

import re
from fractions import Fraction

import pytest
from flint import arb
from hypothesis import assume, given
from hypothesis import strategies as st

from checker.arithmetic import decimals
from checker.arithmetic.precision import working_precision

exponents = st.integers(-400, 400)
middles = st.tuples(st.integers(-(2**50), 2**50), exponents)
radii = st.tuples(st.integers(1, 2**20), exponents)


def dyadic(pair):
    return pair[0] * Fraction(2) ** pair[1]


@given(middles, radii)
def test_endpoints_are_those_of_the_ball(middle, radius):
    low, high = decimals.endpoints(arb(middle, radius))
    assert (low + high) / 2 == dyadic(middle)
    assert dyadic(radius) <= (high - low) / 2 <= dyadic(radius) * (1 + Fraction(1, 2**28))


@given(middles, radii)
def test_an_interval_contains_the_ball_and_is_at_most_a_fifth_wider(middle, radius):
    ball = arb(middle, radius)
    low, high = decimals.endpoints(ball)
    below, above = map(Fraction, decimals.interval(ball))
    assert below <= low
    assert high <= above
    assert above - below <= (high - low) * Fraction(6, 5)


@given(middles, radii, st.integers(0, 40))
def test_an_interval_with_given_places_is_the_narrowest_one(middle, radius, places):
    ball, unit = arb(middle, radius), Fraction(1, 10**places)
    low, high = decimals.endpoints(ball)
    assume(not 0 < max(low, -high) < unit)
    texts = decimals.interval(ball, places)
    assert low - unit < Fraction(texts[0]) <= low
    assert high <= Fraction(texts[1]) < high + unit
    assert [len(text.partition(".")[2]) for text in texts] == [places, places]


@pytest.mark.parametrize(
    ("ball", "expected"),
    [
        (arb(0), ("0", "0")),
        (arb(-0.375), ("-0.375", "-0.375")),
        (arb(0.5, 0.015625), ("0.484", "0.516")),
        (arb(0, 0.75), ("-0.8", "0.8")),
        (arb(1000.5, 200), ("800", "1201")),
    ],
)
def test_examples_of_intervals(ball, expected):
    assert decimals.interval(ball) == expected


@given(middles, radii)
def test_an_upper_bound_is_the_least_one_with_two_digits(middle, radius):
    ball = arb(middle, radius)
    high, text = decimals.endpoints(ball)[1], decimals.upper_bound(ball)
    assert re.fullmatch(r"-?[1-9]\.[0-9]e-?[0-9]+", text)
    last_digit = Fraction(10) ** (int(text.partition("e")[2]) - 1)
    assert Fraction(text) - last_digit < high <= Fraction(text)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0, "0"),
        (1, "1.0e0"),
        (-1, "-1.0e0"),
        (100, "1.0e2"),
        (-100, "-1.0e2"),
        (99, "9.9e1"),
        (99.25, "1.0e2"),
        (-99.25, "-9.9e1"),
        (1001, "1.1e3"),
        (0.125, "1.3e-1"),
    ],
)
def test_examples_of_upper_bounds(value, expected):
    assert decimals.upper_bound(arb(value)) == expected


@pytest.mark.parametrize("decade", [-1200, -301, 3, 28, 301, 1200])
def test_upper_bounds_on_both_sides_of_a_power_of_ten(decade):
    with working_precision(64):
        power = arb(10) ** decade
        assert decimals.upper_bound(power * 1.001) == f"1.1e{decade}"
        assert decimals.upper_bound(power * 0.985) == f"9.9e{decade - 1}"


@given(st.integers(-(10**9), 10**9), st.integers(0, 30), st.integers(0, 30), st.integers(1, 12))
def test_exact_text_is_exact_and_a_shortest_decimal_where_there_is_one(top, twos, fives, other):
    value = Fraction(top, 2**twos * 5**fives * other)
    text = decimals.exact_text(value)
    assert Fraction(text) == value
    assert ("/" in text) == ((value * 10**40).denominator != 1)
    assert not ("." in text and text.endswith("0"))


def test_a_number_may_have_more_digits_than_python_converts():
    assert decimals.exact_text(Fraction(10**5000)) == "1" + "0" * 5000


@given(st.integers(1, 2**20), st.integers(-30, 30), st.none() | st.integers(0, 12), st.booleans())
def test_rounding_keeps_a_proved_sign(gap, exponent, places, negative):
    with working_precision(200):
        middle = arb(0, (1, exponent)).rad() + arb((gap, exponent - 50))
        ball = arb(-middle if negative else middle, (1, exponent))
    low, high = decimals.endpoints(ball)
    assert low * high > 0
    for ends in (decimals.interval(ball, places), decimals.shown(ball, places)):
        below, above = map(Fraction, ends)
        assert (below <= low, high <= above, below * above > 0) == (True, True, True)


def test_a_wide_ball_keeps_two_digits_of_its_near_end():
    ball = arb(7.5, 6.828125)
    assert decimals.interval(ball) == ("0.67", "14.33")
    assert decimals.interval(-ball, 0) == ("-14.33", "-0.67")


def test_the_places_asked_for_are_kept_while_they_show_the_sign():
    assert decimals.interval(arb(0.109375), 1) == ("0.1", "0.2")
    assert decimals.interval(arb(1), 0) == ("1", "1")


def test_no_more_places_are_shown_than_were_proved():
    ball = arb(0.5, 0.015625)
    assert [decimals.shown(ball, places) for places in (1, 9)] == [
        ["0.4", "0.6"],
        ["0.484", "0.516"],
    ]
