"""Lemmas 3 and 4, and the matrix of the density."""

from fractions import Fraction

import numpy as np
from flint import acb, arb
from hypothesis import given

from checker.paper.functions.polynomials import Polynomial
from checker.paper.functions.series import Series
from checker.paper.theorems.density import Density, density_error, magnitudes, top_mode
from checker.paper.theorems.weights import Weights
from tests.checker.balls import assert_bounded, assert_equal, doubles, even_series, generators
from tests.checker.paper import dense
from tests.checker.paper.coarse import MODES, random_equation


def density_and_window(rng):
    equation = random_equation(rng, "exclusion")
    return equation, equation.operator().density, equation.modes[equation.window]


def coefficients(density, powers, count):
    """ḡ on its first `count` modes, with zeros for the powers that it lacks."""
    modes = range(0, count * density.period, density.period)
    found = doubles([term.on(modes) for term in density.g.terms]).real
    return np.pad(found, ((0, powers - len(found)), (0, 0)))


def test_a_magnitude_counts_each_power_of_t_that_has_the_mode():
    powers = [{1: acb(-1), 3: acb(0, 2)}, {3: acb(-4), 5: acb(-3, 4)}]
    assert magnitudes(Polynomial(Series(each, -1) for each in powers)) == {1: 1, 3: 6, 5: 5}


@given(generators)
def test_the_matrix_is_multiplication_by_phi_squared(rng):
    equation = random_equation(rng, "state")
    residue, t = rng.integers(equation.nodes + 2), rng.uniform(-1, 1)
    window = dense.class_modes(residue, equation.nodes, 40)[rng.integers(3) :][: rng.integers(1, 6)]
    x = (np.arange(200) + 0.5) / 200  # the midpoint rule is exact for these frequencies
    phi = 8**0.5 * dense.at(equation.x, t)[0] @ np.sin(np.pi * np.outer(equation.modes, x))
    sines = 2**0.5 * np.sin(np.pi * np.outer(window, x))
    truth = (sines * phi**2) @ sines.T / len(x)
    matrix = equation.state().density.on_window(window.tolist())
    assert_equal(dense.at([doubles(term.tolist()) for term in matrix.terms], t), truth)
    g = dense.density_of(equation.modes, dense.at(equation.x, t)[0])
    assert_equal(dense.multiplication(g, window), truth)


@given(generators)
def test_lemma_3_bounds_what_leaks_into_the_window(rng):
    equation, density, window = density_and_window(rng)
    leak = doubles(density.leak(window.tolist()))
    outside = np.delete(np.arange(MODES), equation.window)
    for t in dense.some_times(rng):
        matrix = dense.multiplication(dense.at(equation.g, t), equation.modes)
        block = np.abs(matrix[np.ix_(equation.window, outside)])
        assert_bounded(block @ equation.w(equation.modes[outside]), leak + 1e-12)


@given(generators)
def test_lemma_3_is_the_whole_sum_without_the_weights(rng):
    equation, density, window = density_and_window(rng)
    sizes = np.pad(np.abs(equation.g).sum(axis=0), (0, 400))
    others = np.array([m for m in range(-200, 200) if m != 0 and abs(m) not in window])
    truth = sizes[np.abs(window[:, None] - others)].sum(axis=1)
    assert_equal(doubles(density.leak(window.tolist())), truth)


@given(generators)
def test_lemma_2_for_the_density_holds_for_every_t(rng):
    equation, density, _ = density_and_window(rng)
    w = equation.w(equation.modes)
    for t in dense.some_times(rng):
        matrix = dense.multiplication(dense.at(equation.g, t), equation.modes)
        assert_bounded(np.abs(matrix) @ w / w, doubles(density.norm))
    sizes, p = np.abs(equation.g).sum(axis=0), np.arange(equation.g.shape[1])
    growth = (1 + p / equation.knee) ** float(equation.decay)
    assert_equal(doubles(density.norm), 2 * sizes @ growth - sizes[0])


@given(generators)
def test_lemma_4_bounds_the_density_over_the_whole_ball(rng):
    equation = random_equation(rng, "state")
    modes, error = equation.modes, doubles(equation.state().density.error)
    for t in dense.some_times(rng):
        b = dense.at(equation.x, t)[0]
        for signs in [*dense.sign_patterns(rng, b.shape), np.where(b < 0, -1, 1)]:
            moved = b + equation.radius * equation.w(modes) * signs
            change = np.abs(dense.density_of(modes, moved) - dense.density_of(modes, b))
            assert_bounded(change, error * equation.w(np.arange(len(change))))


def test_lemma_4_is_nearly_attained_in_its_linear_term():
    weights, radius, modes = Weights(Fraction(3), 1000), 1e-12, np.array([1, 3])
    b = np.array([2.0, 1.0])
    change = dense.density_of(modes, b + radius)[0] - dense.density_of(modes, b)[0]
    error = density_error(weights.norm({1: arb(2), 3: arb(1)}), arb(radius), weights)
    assert change <= doubles(error) <= 1.01 * change


def test_lemma_4_has_exactly_the_documented_terms():
    weights = Weights(Fraction(3), 2)  # α = 16·(1 + 2·3)
    assert density_error(arb(5), arb(3), weights) == 2 * (2 * 3 * 5 + 112 * 3 * 3)


@given(generators)
def test_lemma_4_shortening_drops_no_more_than_it_adds_to_the_error(rng):
    period, powers, count = 2 * int(rng.integers(1, 4)), rng.integers(1, 5), rng.integers(1, 6)
    decay, knee, error = rng.choice(dense.DECAYS[2:]), int(rng.integers(1, 9)), rng.uniform(0.1, 9)
    w = dense.weight(period * np.arange(count), decay, knee)
    # Each coefficient is just above or just below its share of the error.
    small = rng.random((powers, count)) < rng.choice([0.5, 0.8, 1])
    g = error * w / powers * np.where(small, 0.999, 1.001) * rng.choice([-1, 1], small.shape)
    wider = Weights(decay - Fraction(1, 2), knee + 3)
    before = Density(even_series(g, period), period, arb(error), Weights(decay, knee))
    after = before.shortened(wider)
    kept = coefficients(after, powers, count)

    assert after.weights is wider
    for term in after.g.terms:
        assert term.sign == 1
    assert_bounded(error * w + np.abs(g - kept).sum(axis=0), doubles(after.error) * w)
    assert_equal(doubles(after.error), 2 * error)
    trailing = np.logical_and.accumulate(small[:, ::-1], axis=1)[:, ::-1]
    assert np.array_equal(kept, np.where(trailing, 0, g))
    used_powers, used_modes = np.nonzero(kept)
    assert len(after.g.terms) == 1 + max(used_powers, default=0)
    assert top_mode(after.g) == period * max(used_modes, default=0)


def test_nothing_leaks_through_a_density_that_is_dropped_whole():
    weights = Weights(Fraction(3), 2)
    dropped = Density(even_series([[0.5, 0.25]], 2), 2, arb(1), weights).shortened(weights)
    assert dropped.leak([1, 3]) == [0, 0]
    assert dropped.norm == 0
