"""Lemmas 1, 2 and 6, and the paper's lem:Z1M in the same harness."""

from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from checker import RejectedError
from checker.paper.theorems.weights import Weights
from tests.checker.balls import assert_bounded, assert_equal, doubles, ends, generators
from tests.checker.paper import dense

decays = st.fractions(Fraction(201, 100), 16, max_denominator=100)
knees = st.integers(1, 60)


def convolution_ratio(sizes, k, decay, knee):
    """(|a|∗w)_k / w_k, where |a_p| = |a_−p| = sizes[p]."""
    p = np.arange(1 - len(sizes), len(sizes))
    shifted = dense.weight(np.asarray(k)[..., None] - p, decay, knee)
    return shifted @ sizes[np.abs(p)] / dense.weight(k, decay, knee)


def norm(sizes, decay, knee):
    return doubles(Weights(decay, knee).norm({p: arb(a) for p, a in enumerate(sizes) if a}))


@given(st.integers(3, 16), knees, st.integers(0, 200))
def test_weights_contain_the_exact_rationals(decay, knee, k):
    low, high = ends(Weights(Fraction(decay), knee).at(k))
    assert low <= Fraction(knee, max(k, knee)) ** decay <= high <= low * (1 + Fraction(1, 10**12))


@given(decays, knees)
def test_weights_with_any_decay_and_their_factor_to_the_papers_norm(decay, knee):
    weights, k = Weights(decay, knee), np.arange(1, 2 * knee + 3)
    w = dense.weight(k, decay, knee)
    assert_equal(doubles([weights.at(int(each)) for each in k]), w, floor=0)
    assert_equal(doubles(weights.paper_factor()), np.max(w * k ** float(decay)))


@pytest.mark.parametrize("decay", ["2", "3/2", "0", "-3"])
def test_the_decay_must_exceed_two(decay):
    with pytest.raises(RejectedError, match="must exceed 2"):
        Weights(Fraction(decay), 1)


def test_a_decay_that_rounds_to_two_still_gives_finite_sums():
    assert 10**40 <= Weights(2 + Fraction(1, 10**40), 1).sum_times_mode().upper() < 2 * 10**40


@given(decays, knees)
def test_lemma_6_sums_exceed_the_zeta_function_by_less_than_one_term(decay, knee):
    weights, s = Weights(decay, knee), mpmath.mpf(decay.numerator) / decay.denominator
    for bound, power, moment in [
        (weights.sum(), s, 0),
        (weights.sum_times_mode(), s, 1),
        (weights.sum_of_squares(), 2 * s, 0),
    ]:
        head = sum(k**moment for k in range(1, knee + 1))
        with mpmath.workdps(80):  # Hurwitz's ζ is computed to an absolute accuracy
            truth = head + float(knee**power * mpmath.zeta(power - moment, knee + 1))
        assert_bounded(truth, doubles(bound))
        assert_bounded(doubles(bound), truth + knee**moment)
        integral = knee ** (moment + 1) / float(power - moment - 1)
        assert_equal(doubles(bound), head + integral)


@given(decays, knees)
def test_lemma_1_bounds_the_weights_convolved_with_themselves(decay, knee):
    w = dense.weight(np.arange(4000), decay, knee)
    k = np.unique(np.geomspace(1, 2000, 40).astype(int)) - 1
    truth, alpha = convolution_ratio(w, k, decay, knee), doubles(Weights(decay, knee).alpha())
    assert_bounded(truth, alpha)
    # As k → ∞ the ratio tends to 2Σw, so α gives away the factor 2^s and little else.
    assert_bounded(alpha, 1.25 * 2 ** float(decay) * truth.max())
    assert_equal(alpha, 2 ** float(decay + 1) * (1 + 2 * knee * float(decay / (decay - 1))))


@given(decays, knees, generators)
def test_lemma_2_bounds_a_convolution_with_the_weights(decay, knee, rng):
    sizes = rng.random(rng.integers(1, 30)) * (rng.random() < 0.8)
    sizes[rng.random(len(sizes)) < 0.3] = 0
    bound, p = norm(sizes, decay, knee), np.arange(1, len(sizes))
    assert_bounded(convolution_ratio(sizes, np.arange(300), decay, knee), bound)
    assert_equal(bound, sizes[0] + 2 * sizes[1:] @ (1 + p / knee) ** float(decay))


@given(decays, knees, st.integers(0, 40))
def test_lemma_2_is_half_attained_by_a_single_mode(decay, knee, p):
    sizes = np.eye(p + 1)[p]
    assert_bounded(norm(sizes, decay, knee), 2 * convolution_ratio(sizes, knee + p, decay, knee))


def test_the_harness_refutes_the_papers_lemma_z1m_as_printed():
    """Equation boundZM1 at σ = 1, μ = 43.273, m_φ = 24, s = 3 and k = M = 169."""
    decay, start = Fraction(3), 169
    sizes = np.abs(dense.density_of(*dense.BoundState.with_mu(1, 0, 43.273).coefficients(24)))
    sizes[0] = 0  # the paper keeps this term on the diagonal
    shrink = (1 - np.arange(len(sizes)) / start) ** 3
    truth = convolution_ratio(sizes, np.arange(start, 1000), decay, 1)
    printed, corrected = sizes @ (1 / (shrink + 1)), sizes @ (1 / shrink + 1)

    assert (round(truth[0], 2), round(printed, 2)) == (62.69, 16.07)
    with pytest.raises(AssertionError):
        assert_bounded(truth, printed)
    assert_bounded(truth, corrected)
    assert_bounded(truth, norm(sizes, decay, 1))
