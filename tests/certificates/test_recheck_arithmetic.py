"""The arithmetic of recheck.py is exact, or rounds outward and stays tight."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates import recheck
from tests.oracle import mp, number

TIGHT = Fraction(1, 2**90)
INTEGERS = st.integers(-(2**80), 2**80)
POSITIVE = st.builds(Fraction, st.integers(1, 10**6), st.integers(1, 10**6))
TIMES = st.fractions(-1, 1, max_denominator=9)


@st.composite
def polys(draw):
    real = draw(st.lists(INTEGERS, min_size=1, max_size=4))
    imag = [draw(INTEGERS) for _ in real] if draw(st.booleans()) else []
    return recheck.Poly(real, imag, draw(st.integers(1, 100)))


def value(poly, t):
    parts = poly.real, poly.imag
    return [Fraction(sum(x * t**p for p, x in enumerate(part)), poly.denominator) for part in parts]


@given(st.lists(st.tuples(polys(), polys()), max_size=4), TIMES)
def test_a_sum_of_products_is_exact(pairs, t):
    values = [(*value(x, t), *value(y, t)) for x, y in pairs]
    real = sum(a * c - b * d for a, b, c, d in values)
    imag = sum(a * d + b * c for a, b, c, d in values)
    assert value(recheck.dot(pairs), t) == [real, imag]


@given(polys(), TIMES)
def test_lemma_5_holds(poly, t):
    real, imag = value(poly, t)
    assert max(poly.least(), 0) ** 2 <= real**2 + imag**2 <= poly.most() ** 2
    assert poly.least_real() <= real


def test_lemma_5_is_attained():
    poly = recheck.Poly([30, -3], [40, -4], 5)
    assert 0 <= poly.most() - 11 < TIGHT
    assert 0 <= 9 - poly.least() < TIGHT


@given(POSITIVE)
def test_a_root_is_enclosed(x):
    low, high = recheck.root(x)
    assert low**2 <= x <= high**2
    assert high - low < TIGHT * low


@given(POSITIVE, st.fractions(2, 17, max_denominator=10))
def test_a_power_is_enclosed(x, s):
    low, high = recheck.power(x, s)
    assert low**s.denominator <= x**s.numerator <= high**s.denominator
    assert high - low < TIGHT * low


@pytest.mark.parametrize("precision", [64, 2048])
def test_pi_is_enclosed(precision):
    def arctan_of_one_over(n):  # to 2^-2400
        return sum((-1) ** i * (2**2500 // ((2 * i + 1) * n ** (2 * i + 1))) for i in range(550))

    machin = Fraction(16 * arctan_of_one_over(5) - 4 * arctan_of_one_over(239), 2**2500)
    low, high = recheck.pi_squared(precision)
    assert low < machin**2 < high < low + Fraction(1, 2**precision)


@pytest.mark.parametrize(("s", "knee"), [("2.1", 1), ("3", 40), ("16", 5)])
def test_lemma_6_holds(s, knee):
    weights, s = recheck.Weights(Fraction(s), knee), number(s)
    total = knee + knee**s * mp.zeta(s, knee + 1)
    moment = knee * (knee + 1) / 2 + knee**s * mp.zeta(s - 1, knee + 1)
    assert total <= number(weights.total()) <= total + 1
    assert moment <= number(weights.moment()) <= moment + knee
