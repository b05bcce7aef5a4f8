"""Theorems 5 and 6: their conclusions against a large Galerkin matrix, and each hypothesis."""

from fractions import Fraction
from itertools import count, permutations
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given

from checker import Problem, RejectedError
from checker.paper.theorems import spectrum
from checker.paper.theorems.spectrum import Disc
from tests.checker.balls import (
    assert_bounded,
    assert_equal,
    assert_spans,
    doubles,
    generators,
    holds,
    scalar,
)
from tests.checker.paper import dense

STEP = 2**-20
PI_SQUARED = np.pi**2


def passes(condition, *arguments):
    try:
        condition(*arguments)
    except RejectedError:
        return False
    return True


def point(sigma, mu, nodes=0):
    return Problem(sigma, nodes, Fraction(mu), Fraction(mu))


def random_state(rng, near_threshold):
    """With peak² up to about 500, or with μ between about 1e-9 and 1 above its threshold."""
    while True:
        nome = 10 ** rng.uniform(-12, -3.5) if near_threshold else rng.uniform(0.001, 0.4)
        state = dense.BoundState(int(rng.choice([-1, 1])), int(rng.integers(5)), nome)
        if state.peak_squared < 500:
            return state


def galerkin(state, top):
    """For each parity: its modes, and the eigenvalues and eigenvectors of 𝒩 on them."""
    for first in (1, 2):
        modes = np.arange(first, top, 2)
        yield (
            modes,
            *np.linalg.eig(dense.linearization(state.sigma, state.mu, state.density(), modes)),
        )


def least_index(state, with_gamma):
    """C, and the smallest N that the checker accepts, which is where it has least to spare."""
    problem, c = point(state.sigma, state.mu), spectrum.perturbation_bound(arb(state.peak_squared))
    return c, next(
        n
        for n in count(1)
        if passes(spectrum.confirm_gaps, problem, c, n)
        and (not with_gamma or passes(spectrum.confirm_tail_gamma, c, n))
    )


def nu(state, k):
    return PI_SQUARED * k * k + state.sigma * (state.mu - 1.5 * state.peak_squared)


@given(generators)
def test_the_perturbation_bound_is_valid_and_nearly_attained(rng):
    state, modes = random_state(rng, False), np.arange(1, 100)
    g, diagonal = state.density(), nu(state, modes)
    v = dense.linearization(state.sigma, state.mu, g, modes) - np.diag([*diagonal, *-diagonal])
    c = doubles(spectrum.perturbation_bound(arb(state.peak_squared)))
    assert 0.97 * c <= np.linalg.norm(v, 2) <= c


@pytest.mark.parametrize("near_threshold", [False, True])
@given(rng=generators)
def test_theorem_5_counts_the_eigenvalues_of_a_galerkin_matrix(near_threshold, rng):
    state = random_state(rng, near_threshold)
    c, n = least_index(state, with_gamma=False)
    circle = doubles(spectrum.counting_radius(point(state.sigma, state.mu), c, n).terms[0]).real
    parities = list(galerkin(state, n + 80))
    betas = np.concatenate([values for _, values, _ in parities])
    assert np.sum(np.abs(betas) < circle) == 2 * (n - 1)
    assert np.sum(np.abs(betas) < 1e-2) >= 2  # a Jordan block splits by √rounding
    for k in range(n, n + 20):
        for centre in (nu(state, k), -nu(state, k)):
            own, other = (
                values[np.abs(values - centre) <= float(c) + 1e-9]
                for _, values, _ in (parities if k % 2 else parities[::-1])
            )
            assert (len(own), len(other)) == (1, 0)
            assert own[0].imag == 0
    assert np.sum(np.abs(betas) < nu(state, n + 19.5)) == 2 * (n + 19)


@pytest.mark.parametrize("near_threshold", [False, True])
@given(rng=generators)
def test_theorem_6_the_pin_dominates_gamma_in_a_galerkin_matrix(near_threshold, rng):
    state = random_state(rng, near_threshold)
    c, start = least_index(state, with_gamma=True)
    promised = t3_left_side(float(c), start) ** 0.5
    assert promised < start
    for modes, values, vectors in galerkin(state, start + 80):
        for place in np.flatnonzero((start <= modes) & (modes < start + 20)):
            n = modes[place]
            x = vectors[:, np.argmin(np.abs(values - nu(state, n)))]
            x = (x / x[place]).reshape(2, -1)
            assert_bounded(np.abs(x).sum(axis=0) @ modes - n, promised + 1e-11)
            assert abs((x[0] - x[1]) @ modes) >= n - promised - 1e-11


def t3_left_side(c, n):
    eta = c / (4 * PI_SQUARED * (n - 1))
    kappa = c / min(4 * PI_SQUARED * (n - 1) - c, PI_SQUARED * n * n / 2)
    if eta >= 1 or kappa >= 1:
        return np.inf
    a = (np.pi / 12**0.5 + n**-0.5) / (2 * PI_SQUARED * (1 - eta))
    return c * c * (a * a + 1 / (2**0.5 * np.pi**3 * n)) / (1 - kappa * kappa)


@pytest.mark.parametrize("n", [3, 4, 5, 6, 7, 12, 100, 5000])
def test_t3_holds_up_to_its_threshold_and_never_beyond(n):
    low, high = 0, 100 * n
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if t3_left_side(middle, n) < n * n else (low, middle)
    for factor in (0, 0.5, 1 - 1e-9):
        spectrum.confirm_tail_gamma(arb(low * factor), n)
    # Far beyond it 1 − η and 1 − κ² change sign, and the last inequality alone would hold.
    for factor in np.geomspace(1 + 1e-9, 100, 100):
        with pytest.raises(RejectedError, match="T3 fails"):
            spectrum.confirm_tail_gamma(arb(low * factor), n)


@given(generators)
def test_the_sums_behind_t3_are_bounded_by_a_and_e(rng):
    n = int(rng.choice([3, 4, 5, rng.integers(6, 300)]))
    k = np.arange(2 - n % 2, 10**5, 2.0)
    others = k[k != n]
    assert np.abs(others**2 - n * n).min() == 4 * (n - 1)
    a = (np.pi / 12**0.5 + n**-0.5) / 2
    assert_bounded(np.sum((others / (others**2 - n * n)) ** 2), a * a)
    assert_bounded(np.sum((k / (k * k + n * n / 2)) ** 2), np.pi / (2**0.5 * n))


@given(generators)
def test_t1_says_that_neighbouring_discs_are_apart(rng):
    n, sigma = int(rng.integers(3, 500)), int(rng.choice([-1, 1]))
    problem, half_gap = point(sigma, sigma * 10**6), PI_SQUARED * (n * n - (n - 1) ** 2) / 2
    spectrum.confirm_gaps(problem, arb(half_gap * (1 - 1e-9)), n)
    with pytest.raises(RejectedError, match="T1 fails"):
        spectrum.confirm_gaps(problem, arb(half_gap * (1 + 1e-9)), n)


@given(generators)
def test_t2_holds_up_to_its_threshold_at_the_worse_end_of_a_segment(rng):
    n, sigma = int(rng.integers(3, 50)), int(rng.choice([-1, 1]))
    c, width = rng.uniform(0, 2 * n), rng.choice([0, 1, 10**4])
    critical = c / 2 - PI_SQUARED * n * n / 4 + sigma * c  # the least σμ

    def segment(least):
        return Problem(sigma, 0, *sorted(sigma * Fraction(x) for x in (least, least + width)))

    spectrum.confirm_gaps(segment(critical + 1e-6), arb(c), n)
    with pytest.raises(RejectedError, match="T2 fails"):
        spectrum.confirm_gaps(segment(critical - 1e-6), arb(c), n)


@pytest.mark.parametrize("n", [1, 2])
def test_the_tail_index_is_at_least_three(n):
    spectrum.confirm_gaps(point(1, 5), arb(1), 3)
    with pytest.raises(RejectedError, match="at least 3"):
        spectrum.confirm_gaps(point(1, 5), arb(1), n)


@given(generators)
def test_the_circle_runs_midway_between_two_discs_for_every_t(rng):
    n, sigma, c = int(rng.integers(3, 99)), int(rng.choice([-1, 1])), rng.uniform(0, 99)
    circle = spectrum.counting_radius(Problem(sigma, 0, Fraction(10), Fraction(16)), arb(c), n)
    for t in dense.some_times(rng):
        nus = PI_SQUARED * np.array([n - 1, n]) ** 2 + sigma * (13 + 3 * t - c)
        assert_equal(dense.at(doubles(circle.terms), t), nus.mean())


@given(generators)
def test_the_tail_offset_is_the_disc_around_nu(rng):
    sigma, c, t = int(rng.choice([-1, 1])), rng.uniform(1, 99), rng.uniform(-1, 1)
    offset = spectrum.tail_offset(Problem(sigma, 0, Fraction(10), Fraction(16)), arb(c), acb(t))
    nu_zero = sigma * (13 + 3 * t - c)
    assert_spans(offset, nu_zero - c, nu_zero + c)


def disc(*powers, radius=0.5, name="it"):
    return Disc(name, scalar(*powers), arb(radius))


@pytest.mark.parametrize("place", range(4))
def test_every_disc_must_be_inside_the_circle_for_every_t(place):
    def discs(last):
        listed = [disc(1), disc(-1), disc(2)]
        listed.insert(place, last)
        return listed

    circle = scalar(10, -1)
    spectrum.confirm_count(discs(disc(-8j, 0.5 - STEP)), circle, 4)
    for outside in (disc(8.5), disc(-8j, 0.25, 0.25 + STEP), disc(0, radius=9.5)):
        with pytest.raises(RejectedError, match="not provably inside"):
            spectrum.confirm_count(discs(outside), circle, 4)
    with pytest.raises(RejectedError, match="not provably inside"):
        spectrum.confirm_count(discs(disc(3)), scalar(-10), 4)


@pytest.mark.parametrize("n", [3, 4, 9])
def test_the_count_must_be_exact(n):
    accepted = [k for k in range(30) if passes(spectrum.confirm_count, [disc(1)] * k, scalar(9), n)]
    assert accepted == [2 * (n - 1) - 2]


@given(generators)
def test_a_hull_holds_its_disc_for_every_t(rng):
    powers = rng.normal(size=(rng.integers(1, 5), 2)) @ [1, 1j]
    hull, reach = disc(*powers).hull(), np.abs(powers[1:]).sum() + 0.5
    for t in dense.some_times(rng):
        assert all(holds(hull, dense.at(powers, t) + 0.5 * 1j**turn) for turn in range(4))
    assert_spans(hull.real, powers[0].real - reach, powers[0].real + reach)
    assert_spans(hull.imag, powers[0].imag - reach, powers[0].imag + reach)


@given(generators)
def test_discs_are_called_disjoint_only_if_they_are_for_every_t(rng):
    one, other = rng.normal(size=(2, 4, 2)) @ [1, 1j] * [1, 0.3, 0.1, 0.1]
    least = np.abs(dense.at(one - other, np.linspace(-1, 1, 101))).min()
    share = rng.random()
    touching = [disc(*one, radius=least * share), disc(*other, radius=least * (1 - share) + 1e-12)]
    assert not passes(spectrum.confirm_disjoint, touching)


@pytest.mark.parametrize(
    ("apart", "touching"),
    [
        (disc(1 + STEP, 7, radius=0.75), disc(1, 7, radius=0.75)),  # they move together
        (disc(3 + 4j, 7, radius=4.75 - STEP), disc(3 + 4j, 7, radius=4.75 + STEP)),
        (disc(-2j, 7, 1.25 - STEP), disc(-2j, 7, 1.25j + STEP * 1j)),
        (disc(99), disc(0, 7)),
    ],
)
def test_every_pair_of_discs_must_be_apart(apart, touching):
    moving, far = disc(0, 7, radius=0.25), disc(-99, name="far")
    for order in permutations([moving, far, apart]):
        spectrum.confirm_disjoint(list(order))
    for order in permutations([moving, far, touching]):
        with pytest.raises(RejectedError, match="it and it overlap"):
            spectrum.confirm_disjoint(list(order))


def test_a_point_is_not_apart_from_itself():
    assert not passes(spectrum.confirm_disjoint, [disc(3, radius=0)] * 2)


@pytest.mark.parametrize(
    ("powers", "off_real", "off_imaginary"),
    [
        ([3], False, True),
        ([3j], True, False),
        ([3 + 0.5j], False, True),
        ([0.5 + 3j], True, False),
        ([(0.5 + STEP) * (1 + 1j)], True, True),
        ([9 + 1j, 8 + 0.25j], True, True),
        ([1 + 9j, 0.25 + 8j], True, True),
        ([9 + 1j, 0.25j, 0.5j], False, True),
        ([1 + 9j, 0.25, 0.5], True, False),
    ],
)
def test_a_disc_counts_four_times_only_if_it_is_off_both_axes(powers, off_real, off_imaginary):
    each, powers = disc(*powers), np.array(powers, complex)
    assert spectrum.is_off_real_axis(each) == off_real
    assert spectrum.is_off_imaginary_axis(each) == off_imaginary
    expected = [powers, -powers, powers.conj(), -powers.conj()]
    images = spectrum.with_mirror_images(each)
    assert_equal(
        doubles([image.centre.terms for image in images]),
        np.array(expected[: 4 if off_real and off_imaginary else 2]),
    )
    assert all(image.radius == 0.5 for image in images)


def test_an_eigenvalue_is_listed_by_its_image_in_the_first_quadrant():
    def disc_of(middle):
        return spectrum.disc_of("it", SimpleNamespace(beta=scalar(middle, -9), beta_error=arb(2)))

    for middle in (3, 3j, 0.5 + 0.5j):
        assert (disc_of(middle).centre.terms, disc_of(middle).radius) == ([middle, -9], 2)
    for middle in (-STEP, -STEP * 1j, 3 - 0.5j, -0.5 + 3j):
        with pytest.raises(RejectedError, match="mirror image"):
            disc_of(middle)
