"""Theorems 2 and 9: nodes, enclosures and a given mass. The state's Y and Z are in test_rows.py."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.paper.format.certificate import Run
from checker.paper.theorems import state
from tests.checker.balls import (
    assert_bounded,
    assert_equal,
    assert_spans,
    doubles,
    ends,
    generators,
    holds,
    numbers,
)
from tests.checker.paper import dense, samples
from tests.checker.paper.coarse import MODES, random_equation


def measurements(equation, b):
    """φ(1/(2j + 2)), φ'(0) and ∫φ²."""
    k = equation.modes
    sines = np.sin(np.pi * k / equation.period)
    return 8**0.5 * b @ sines, 8**0.5 * np.pi * b @ k, 4 * b @ b


def on_grid(equation, b, x):
    return 8**0.5 * np.sin(np.pi * np.multiply.outer(x, equation.modes)) @ b


def fourth_power(equation, b):
    """∫φ⁴, by a quadrature that is exact for these sines."""
    points = 2 * equation.modes[-1] + 1
    return np.mean(on_grid(equation, b, np.arange(points) / points) ** 4)


@given(generators)
def test_enclosures_hold_at_every_corner_of_the_ball(rng):
    equation = random_equation(rng, "state")
    candidate, steps = equation.state(), equation.radius * equation.w(equation.modes)
    for t in dense.some_times(rng):
        enclosure, centre = state.enclose_state(candidate, acb(t)), dense.at(equation.x, t)[0]
        assert list(enclosure.b) == list(equation.modes[: equation.supports[0].stop])
        for signs in [*dense.sign_patterns(rng, (MODES,)), np.sign(centre)]:
            b = centre + signs * steps
            peak, slope, mass = measurements(equation, b)
            assert holds(enclosure.peak, peak)
            assert holds(enclosure.slope, slope)
            assert holds(enclosure.mass, mass)
            assert all(map(holds, enclosure.b.values(), b))
            assert holds(enclosure.at("0.3"), on_grid(equation, b, 0.3))
            fourth, mu = fourth_power(equation, b), dense.at(equation.mu, t)
            assert holds(enclosure.energy, equation.sigma * (fourth / 2 - mu * mass))
            assert_bounded(peak**2, doubles(state.peak_squared_bound(candidate)))


@given(generators)
def test_enclosures_have_exactly_the_documented_errors(rng):
    equation, t = random_equation(rng, "state"), rng.uniform(-1, 1)
    candidate, r = equation.state(), equation.radius
    enclosure, centre = state.enclose_state(candidate, acb(t)), dense.at(equation.x, t)[0]
    errors = (
        8**0.5 * r * doubles(candidate.weights.sum()),
        8**0.5 * np.pi * r * doubles(candidate.weights.sum_times_mode()),
        doubles(candidate.density.error),
    )
    balls = (enclosure.peak, enclosure.slope, enclosure.mass)
    for ball, value, error in zip(balls, measurements(equation, centre), errors, strict=True):
        assert_spans(ball, value - error, value + error)
    for ball, value in zip(enclosure.b.values(), centre, strict=False):
        assert_spans(ball, value - r, value + r)

    assert enclosure.decay == equation.decay
    in_papers_norm = r * equation.w(equation.modes) * equation.modes ** float(equation.decay)
    assert_equal(doubles(enclosure.radius), in_papers_norm.max())
    highest = sum(abs(measurements(equation, term[0])[0]) for term in equation.x) + errors[0]
    assert_equal(doubles(state.peak_squared_bound(candidate)), highest**2)


@given(generators)
def test_the_energy_and_the_values_have_exactly_the_documented_errors(rng):
    equation, t = random_equation(rng, "state"), rng.uniform(-1, 1)
    candidate, centre = equation.state(), dense.at(equation.x, t)[0]
    enclosure, mu = state.enclose_state(candidate, acb(t)), dense.at(equation.mu, t)
    epsilon, norm = doubles([candidate.density.error, candidate.density.norm])
    error = 2 * epsilon * norm + epsilon**2 * (1 + 2 * doubles(candidate.weights.sum_of_squares()))
    fourth = fourth_power(equation, centre)
    assert_equal(doubles(state.quartic(candidate, acb(t))), np.array([fourth, error]))
    energy = equation.sigma * (fourth / 2 - mu * 4 * centre @ centre)
    error = error / 2 + abs(mu) * epsilon
    assert_spans(enclosure.energy, energy - error, energy + error)
    assert_equal(doubles(enclosure.mu), mu)
    value, error = on_grid(equation, centre, 0.5), doubles(state.peak(candidate)[1])
    assert_spans(enclosure.at(0.5), value - error, value + error)
    assert enclosure.profile.is_real


def plain_state(nodes, powers, radius, knee=1):
    segment = samples.first_segment(samples.ground)
    witness = segment.state._replace(
        decay=Fraction(3), knee=knee, radius=Fraction(radius), b=Run(nodes + 1, numbers(powers))
    )
    return state.candidate_state(segment.problem._replace(nodes=nodes), witness)


def test_the_errors_of_peak_and_slope_give_away_about_the_other_parity():
    candidate, k = plain_state(0, [[0.0]], 1, knee=50), np.arange(1, 10**5, 2)
    w = dense.weight(k, 3, 50)
    assert 1 <= doubles(state.peak(candidate)[1]) / (8**0.5 * w.sum()) <= 2.05
    assert 1 <= doubles(state.slope(candidate)[1]) / (8**0.5 * np.pi * w @ k) <= 2.05


def test_the_bound_on_the_peak_squared_is_the_upper_end_of_its_ball():
    candidate = plain_state(0, [[1.0]], 1)._replace(radius=arb(1, 0.5))
    low, high = ends(state.peak_squared_bound(candidate))
    assert low == high
    assert low >= 8 * (1 + 1.5 * 1.5) ** 2


@pytest.mark.parametrize(("nodes", "weight"), [(0, 1), (1, 1 / 8), (3, 1 / 64)])
def test_the_leading_coefficient_must_exceed_its_error_for_every_t(nodes, weight):
    error, step = weight / 2, 2**-20
    for good in ([[error + step, -5]], [[error + 1, 0], [0.5, 9], [0.5 - step, 9]]):
        state.confirm_nodes(plain_state(nodes, good, 0.5))
    for bad in (
        [[0, 0]],
        [[error, 5]],
        [[error - step, 5]],
        [[-5, 5]],
        [[error + 1, 5], [0.5, 0], [-0.5 - step, 0]],
    ):
        with pytest.raises(RejectedError, match=f"b_{nodes + 1} is not provably positive"):
            state.confirm_nodes(plain_state(nodes, bad, 0.5))


@pytest.mark.parametrize("rise", [0.25, -0.25])
def test_the_mass_must_lie_between_those_at_the_ends_by_more_than_their_error(rise):
    candidate, step = plain_state(0, [[1.0], [rise]], 2**-10), Fraction(1, 10**9)
    epsilon = Fraction(doubles(candidate.density.error))
    low, high = Fraction(4 * 0.75**2) + epsilon, Fraction(4 * 1.25**2) - epsilon
    for good in (low + step, 4, high - step):
        state.confirm_mass(candidate, good)
    for bad in (-4, 0, low - 3 * epsilon, low - step, high + step, high + 3 * epsilon):
        with pytest.raises(RejectedError, match="not provably on either side"):
            state.confirm_mass(candidate, bad)


def test_a_mass_that_only_the_middle_of_the_segment_has_is_not_proved():
    with pytest.raises(RejectedError, match="not provably on either side"):
        state.confirm_mass(plain_state(0, [[1.0], [0.0], [0.5]], 2**-10), Fraction(5))


def prove(problem, witness):
    with working_precision(witness.precision):
        return state.prove_state(problem, witness)


@pytest.mark.parametrize("sample", [samples.ground, samples.partial, samples.unstable_interval])
def test_a_proved_ball_holds_the_closed_form(sample):
    problem, witness, _ = samples.first_segment(sample)
    proved, margin = prove(problem, witness)
    assert margin.row.y + margin.row.z < margin.radius
    for t in (-1, 0.3, 1):
        mu = float(problem.mu_low + (problem.mu_high - problem.mu_low) * Fraction(t + 1) / 2)
        truth = dense.BoundState.with_mu(problem.sigma, problem.nodes, mu)
        enclosure = state.enclose_state(proved, acb(t))
        assert holds(enclosure.peak, truth.peak_squared**0.5, 1e-13)
        for ball, b in zip(enclosure.b.values(), truth.coefficients()[1], strict=False):
            assert holds(ball, b, 1e-13)


def test_a_ball_that_misses_the_state_is_rejected():
    problem, witness, _ = samples.first_segment(samples.ground)
    mu = problem.mu_low + Fraction(1, 10**6)
    with pytest.raises(RejectedError, match="is not negative"):
        prove(problem._replace(mu_low=mu, mu_high=mu), witness)


def test_the_zero_solution_passes_theorem_1_and_is_rejected():
    problem, witness, _ = samples.first_segment(samples.ground)
    window = witness.window._replace(first=1, length=2, inverse=numbers([np.diag([-0.02, 0.035])]))
    with pytest.raises(RejectedError, match="not provably positive"):
        prove(problem, witness._replace(b=Run(1, numbers([[0]])), window=window))


def test_the_state_and_its_matrix_must_be_real():
    problem, witness, _ = samples.first_segment(samples.ground)

    def as_complex(values):
        return values._replace(imag=(bytes(values.size),))

    b = witness.b._replace(values=as_complex(witness.b.values))
    window = witness.window._replace(inverse=as_complex(witness.window.inverse))
    for changed in (witness._replace(b=b), witness._replace(window=window)):
        with pytest.raises(RejectedError, match="must be real"):
            prove(problem, changed)
