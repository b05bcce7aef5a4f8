"""Arithmetic of polynomials in t against exact rationals, and Lemma 5."""

from fractions import Fraction

import numpy as np
from flint import acb, acb_mat, arb
from hypothesis import given
from hypothesis import strategies as st

from checker.paper.functions import polynomials
from checker.paper.functions.polynomials import Polynomial
from tests.checker.balls import assert_bounded, assert_equal, doubles, generators, scalar
from tests.checker.paper import dense

rationals = st.fractions(-9, 9, max_denominator=9)
coefficients = st.lists(rationals, min_size=1, max_size=6)
TIMES = np.linspace(-1, 1, 201)


def random_powers(rng, *shape):
    size = (rng.integers(1, 7), *shape)
    return rng.normal(size=size) + 1j * rng.normal(size=size)


@given(coefficients, coefficients, rationals)
def test_arithmetic_is_exact_and_never_truncated(left, right, factor):
    p, q = Polynomial(left), Polynomial(right)
    assert len((p * q).terms) == len(left) + len(right) - 1
    for t in (Fraction(n, 5) for n in range(-5, 6)):  # enough to determine a product
        x, y = dense.at(left, t), dense.at(right, t)
        results = [p, p + q, p - q, -p, p * q, p.times(factor), p.map(lambda term: 3 * term)]
        assert [each.at(t) for each in results] == [x, x + y, x - y, -x, x * y, x * factor, 3 * x]


def test_a_product_of_matrices_keeps_its_order():
    a, b = acb_mat([[0, 1], [0, 0]]), acb_mat([[0, 0], [1, 0]])
    assert (Polynomial([a, b]) * Polynomial([b])).terms == [a * b, b * b]


def test_a_constant_has_degree_zero():
    assert polynomials.constant(arb(7)).terms == [acb(7)]


@given(generators)
def test_lemma_5_holds_for_every_t(rng):
    powers = random_powers(rng)
    p, values = scalar(*powers), dense.at(powers, TIMES)
    assert_bounded(np.abs(values - powers[0]), doubles(polynomials.variation(p)))
    assert_bounded(np.abs(values), doubles(polynomials.upper(p)))
    assert_bounded(doubles(polynomials.lower(p)), np.abs(values))
    assert_bounded(doubles(polynomials.lower_real(p)), values.real)


@given(generators)
def test_lemma_5_is_attained_when_the_terms_line_up(rng):
    rest = np.abs(random_powers(rng))[1:]
    first, phase = rest.sum() + rng.random(), np.exp(2j * np.pi * rng.random())
    growing, shrinking = phase * np.array([first, *rest]), phase * np.array([first, *-rest])
    assert_equal(doubles(polynomials.upper(scalar(*growing))), abs(growing.sum()))
    assert_equal(doubles(polynomials.lower(scalar(*shrinking))), abs(shrinking.sum()))
    falling = np.array([first * phase, *-rest])
    assert_equal(doubles(polynomials.lower_real(scalar(*falling))), falling.sum().real)


def test_lemma_5_sees_what_happens_between_the_ends_and_the_middle():
    bump = scalar(1, -4, 0, 4)  # 1 at t = −1, 0 and 1, and negative at t = 1/2
    assert polynomials.lower(bump) < 0
    assert polynomials.lower_real(bump) < 0
    assert polynomials.upper(bump) > 2.5


@given(generators)
def test_lemma_5_for_each_entry_of_a_matrix(rng):
    powers = random_powers(rng, *rng.integers(1, 4, 2))
    bound = doubles(polynomials.upper_matrix(Polynomial(map(acb_mat, powers.tolist()))).tolist())
    assert_bounded(np.abs(dense.at(powers, TIMES[:, None, None])), bound)
    assert_equal(bound, np.abs(powers).sum(axis=0))
