"""Chebyshev series against exact values at rational points, and Lemma C."""

from fractions import Fraction
from math import comb

from hypothesis import example, given, strategies

from checker.condensate.functions.chebyshev import Series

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
    assert f.ends() == (value(f, -1), value(f, 1))


@given(series, series)
@example(SAMPLE, OTHER)
@example(Series([]), OTHER)
def test_sums_products_and_multiples_are_exact(f, g):
    total, product, multiple = f + g, f * g, f.times(Fraction(-5, 3))
    assert min(total.denominator, product.denominator, multiple.denominator) > 0
    for t in POINTS:
        a, b = f.at(t), g.at(t)
        assert (total.at(t), product.at(t), multiple.at(t)) == (a + b, a * b, a * -5 / 3)


@given(series)
@example(SAMPLE)
def test_the_derivative_is_exact(f):
    """Σ (−1)^(j+1)·C(n, j)·(f(t + j) − f(t))/j is f′(t), for a degree up to n."""
    slope = f.derivative()
    assert len(slope.numerators) == max(0, len(f.numerators) - 1)
    for t in POINTS[::2]:
        steps = ((-1) ** (j + 1) * comb(6, j) * (f.at(t + j) - f.at(t)) / j for j in range(1, 7))
        assert slope.at(t) == sum(steps)


def test_a_series_keeps_its_rational_coefficients():
    given_ones = [Fraction(1, 6), Fraction(-3, 4), Fraction(5)]
    assert coefficients(Series.of(*given_ones)) == given_ones
    assert coefficients(Series([3, -2])) == [3, -2]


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
