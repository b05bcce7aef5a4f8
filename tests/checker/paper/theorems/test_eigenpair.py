"""Theorems 3 and 4: Γ, the norm, and the hypotheses. Their Y and Z are in test_radii.py."""

from fractions import Fraction

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.paper.format.certificate import Run
from checker.paper.functions.series import ModeClass
from checker.paper.theorems import eigenpair, rows
from checker.paper.theorems.segment import operator_at
from checker.paper.theorems.state import prove_state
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

STEP = 2**-20


def normalizable(rng):
    """A coarse eigenpair whose pin is not zero and whose ball is well clear of x = 0."""
    equation = random_equation(rng, "eigenpair")
    component = equation.pin[0]
    equation.pin = (component, int(rng.choice(equation.supports[component])))
    equation.x[0][equation.pin] += rng.choice([-12, 12])
    equation.radius = min(equation.radius, 0.25)
    return equation


def is_real(equation):
    return np.isrealobj(equation.x)


def gamma_of(equation, x):
    return (x[0] - x[1]) @ ((-1.0) ** equation.modes * equation.modes)


def corners(equation, centre, rng):
    """Points of the ball, among them the worst for Γ and for the norm."""
    outward = np.exp(1j * np.angle(centre))
    along_gamma = np.exp(1j * np.angle(gamma_of(equation, centre))) * np.array([[1], [-1]])
    patterns = [outward, -outward, along_gamma, -along_gamma]
    patterns += dense.sign_patterns(rng, (2, MODES))
    if not is_real(equation):
        patterns += [1j * along_gamma, np.exp(2j * np.pi * rng.random((2, MODES)))]
    for signs in patterns:
        step = equation.radius * equation.w(equation.modes) * signs
        step[equation.pin] = 0
        yield centre + step


@given(generators)
def test_gamma_and_the_norm_are_within_their_errors_at_every_corner(rng):
    equation = random_equation(rng, "eigenpair")
    pair = equation.eigenpair()
    value, error = eigenpair.gamma(pair)
    for t in dense.some_times(rng):
        for x in corners(equation, dense.at(equation.x, t), rng):
            assert_bounded(abs(gamma_of(equation, x) - doubles(value.at(acb(t)))), doubles(error))
            assert holds(eigenpair.length(pair, acb(t)), np.linalg.norm(x))


@given(generators)
def test_gamma_and_the_norm_have_exactly_the_documented_errors(rng):
    equation, t = random_equation(rng, "eigenpair"), rng.uniform(-1, 1)
    pair, centre = equation.eigenpair(), dense.at(equation.x, t)
    weights, (value, error) = pair.operator.density.weights, eigenpair.gamma(pair)
    assert_equal(doubles(value.at(acb(t))), gamma_of(equation, centre))
    assert_equal(doubles(error), 2 * equation.radius * doubles(weights.sum_times_mode()))
    norm = np.linalg.norm(centre)
    spread = equation.radius * (2 * doubles(weights.sum_of_squares())) ** 0.5
    assert_spans(eigenpair.length(pair, acb(t)), norm - spread, norm + spread)


@given(generators)
def test_normalized_enclosures_hold_at_every_corner(rng):
    equation, t = normalizable(rng), rng.choice(dense.some_times(rng))
    enclosure = eigenpair.enclose_eigenpair(equation.eigenpair(), acb(t), True)
    centre = dense.at(equation.x, t)
    listed = list(equation.modes[: max(support.stop for support in equation.supports)])
    assert list(enclosure.c) == list(enclosure.d) == listed
    for x in corners(equation, centre, rng):
        scale = abs(x[equation.pin]) / x[equation.pin] / np.linalg.norm(x)
        assert holds(enclosure.gamma, gamma_of(equation, x) * scale)
        assert holds(enclosure.gamma_abs, abs(gamma_of(equation, x) * scale))
        assert all(map(holds, enclosure.c.values(), x[0] * scale))
        assert all(map(holds, enclosure.d.values(), x[1] * scale))
        values = 2**0.5 * x @ np.sin(0.3 * np.pi * equation.modes) * scale
        assert all(map(holds, enclosure.at("0.3"), values))
        in_papers_norm = np.abs((x - centre) * scale) * equation.modes ** float(equation.decay)
        assert_bounded(in_papers_norm, doubles(enclosure.radius) * (1 + 1e-5))


@given(generators)
def test_normalized_enclosures_are_no_wider_than_their_errors_make_them(rng):
    equation, t = normalizable(rng), rng.uniform(-1, 1)
    equation.radius = 2**-14  # far above the 30 bits of Arb's radii, and far below 1
    pair = equation.eigenpair()
    enclosure = eigenpair.enclose_eigenpair(pair, acb(t), True)
    least, most = map(float, ends(eigenpair.length(pair, acb(t))))
    pin = equation.x[(slice(None), *equation.pin)]
    least = max(least, abs(pin[0]) - np.abs(pin[1:]).sum())
    x, error = dense.at(equation.x, t), doubles(eigenpair.gamma(pair)[1])

    def spread(value, error):
        return ((abs(value) + error) / least - (abs(value) - error) / most) / 2

    ratio = float(enclosure.gamma_abs.rad()) / spread(gamma_of(equation, x), error)
    assert 0.999 <= ratio <= 1.001
    assert float(enclosure.gamma.real.rad()) <= 3 * spread(gamma_of(equation, x), error)
    for ball, value in zip(enclosure.c.values(), x[0], strict=False):
        assert float(ball.real.rad()) <= 3 * spread(value, equation.radius)
    error = equation.radius * doubles(pair.operator.density.weights.sum())
    for function in enclosure.functions:
        assert_equal(doubles(function.error), error)
        assert function.is_real == is_real(equation)
    paper_factor = equation.knee ** float(equation.decay)
    radius = equation.radius * max(equation.theta, paper_factor / least)
    assert_equal(doubles(enclosure.radius), radius)


@given(generators)
def test_beta_is_enclosed_in_an_interval_if_real_and_in_a_box_if_not(rng):
    equation, t = normalizable(rng), rng.uniform(-1, 1)
    enclosure = eigenpair.enclose_eigenpair(equation.eigenpair(), acb(t), False)
    beta, error = dense.at(equation.beta, t), equation.radius * equation.theta
    height = 0 if is_real(equation) else error
    assert_spans(enclosure.beta.real, beta.real - error, beta.real + error)
    assert_spans(enclosure.beta.imag, beta.imag - height, beta.imag + height)
    assert enclosure.is_real == is_real(equation)
    assert enclosure.modes == ("odd" if equation.modes[0] % 2 else "even")
    assert enclosure.c == enclosure.d == {}


def plain(c=((8, 0),), d=((0, 0),), beta=(8,), **changes):
    """On the modes 1 and 3, with K = 1 and s = 3. β's error is 1/2, and so is Γ's."""
    fixed = {"nodes": 0, "residue": 1, "decay": Fraction(3), "knee": 1, "window": range(1)}
    equation = random_equation(np.random.default_rng(0), "eigenpair")
    vars(equation).update(fixed, g=np.ones((1, 1)), pin=(0, 0), inverse=np.zeros((1, 2, 2)))
    witness = equation.eigenpair_witness()._replace(
        c=Run(1, numbers(c)),
        d=Run(1, numbers(d)),
        beta=numbers(beta),
        radius=Fraction(1, 8),
        theta=Fraction(4),
    )
    return equation.operator(), witness._replace(**changes)


@pytest.fixture
def theorem_1_granted(monkeypatch):
    """Records what Theorem 1 is asked, so that the other hypotheses can be tried one by one."""
    calls = []

    def confirm(*arguments):
        calls.append(arguments)
        return arguments[0]

    monkeypatch.setattr(rows, "confirm", confirm)
    return calls


@pytest.mark.parametrize(
    ("good", "bad", "reason"),
    [
        ({"theta": Fraction(STEP)}, {"theta": Fraction(0)}, "θ must be positive"),
        ({}, {"theta": Fraction(-4)}, "θ must be positive"),
        ({"c": [[STEP, 8]]}, {"c": [[0, 8]], "d": [[8, 0]]}, "the pin is not"),
        ({"c": [[-1, 8], [1 - STEP, 0]]}, {"c": [[1, 8], [1 + STEP, 0]]}, "the pin is not"),
        ({"pin_component": "d", "d": [[1j, 0]]}, {"pin_component": "d"}, "the pin is not"),
        ({"pin_mode": 3, "c": [[0, 8]]}, {"pin_mode": 3}, "the pin is not"),
        ({"beta": [0.5 + STEP]}, {"beta": [0.5]}, "β is not"),
        ({"beta": [1j, 0.5 - STEP]}, {"beta": [1j, 0.25, 0.25 + STEP]}, "β is not"),
        ({"c": [[0.5 + STEP, 0]]}, {"c": [[0.5, 0]]}, "Γ is not"),
        ({"d": [[0, -3]]}, {"d": [[0, 2.75]]}, "Γ is not"),
        ({"c": [[8j, 0], [0, 2.5 - STEP]]}, {"c": [[8j, 0], [0, 2.5 + STEP]]}, "Γ is not"),
    ],
)
def test_each_hypothesis_of_theorem_3_at_its_threshold(theorem_1_granted, good, bad, reason):
    operator, witness = plain(**good)
    eigenpair.prove_eigenpair("it", operator, witness)
    ((_, _, window, radius),) = theorem_1_granted
    assert (window, radius) == (witness.window, 0.125)
    with pytest.raises(RejectedError, match=reason):
        eigenpair.prove_eigenpair("it", *plain(**bad))


def test_gamma_of_a_single_mode():
    value, error = eigenpair.gamma(eigenpair.candidate_eigenpair(*plain(c=[[8]], d=[[3]])))
    assert (value.terms, error) == ([-5], 0.5)


def test_an_eigenpair_is_called_real_only_if_all_its_data_are():
    operator, witness = plain()
    assert eigenpair.candidate_eigenpair(operator, witness).is_real
    window = witness.window._replace(inverse=numbers(np.zeros((1, 2, 2), complex)))
    for change in ({"beta": [8j]}, {"c": [[8j, 0]]}, {"d": [[8j, 0]]}, {"window": window}):
        assert not eigenpair.candidate_eigenpair(*plain(**change)).is_real


@pytest.mark.parametrize(("t", "pin"), [(-1, 0.0625), (1, 0.1875)])
def test_the_pin_bounds_the_norm_when_the_ball_is_wider_than_the_vector(t, pin):
    pair = eigenpair.candidate_eigenpair(*plain(c=[[0.125, 0], [0.0625, 0]]))
    norm = eigenpair.length(pair, acb(t))
    assert norm.contains(0)
    enclosure = eigenpair.enclose_eigenpair(pair, acb(t), True)
    assert (enclosure.pin, enclosure.decay) == (("c", 1), pair.operator.density.weights.decay)
    # x = (pin, 0, 0, …) is in the ball: it has Γ = −1, and the least norm of all.
    assert holds(enclosure.gamma, -1)
    assert holds(enclosure.c[1], 1)
    assert_equal(doubles(enclosure.radius), 0.125 / 0.0625)
    largest = (pin + doubles(eigenpair.gamma(pair)[1])) / 0.0625
    assert largest <= ends(enclosure.gamma_abs)[1] <= 1.001 * largest


def test_an_uncertain_pin_counts_at_its_least():
    pair = eigenpair.candidate_eigenpair(*plain(c=[[0.125, 0]]))
    blurred = pair._replace(c=pair.c.times(acb(arb(1, 0.5))))
    radius = eigenpair.enclose_eigenpair(blurred, acb(0), False).radius
    assert 2 <= radius < 2.001


def test_the_reported_gamma_does_not_depend_on_the_certificates_scale():
    operator, witness = plain(c=[[-8, 1]], d=[[2, 1]])
    c, d = (
        run._replace(values=run.values._replace(exponent=run.values.exponent - 100))
        for run in (witness.c, witness.d)
    )
    for each in (witness, witness._replace(c=c, d=d, radius=witness.radius / 2**100)):
        pair = eigenpair.candidate_eigenpair(operator, each)
        gamma = eigenpair.enclose_eigenpair(pair, acb(0), False).gamma
        assert holds(gamma, -10 / 70**0.5)
        assert 0.05 < gamma.real.rad() < 0.1


@given(generators)
def test_theorem_4_visits_every_other_class_with_its_own_window(rng):
    equation = random_equation(rng, "eigenpair")
    others = [ModeClass(m, equation.nodes) for m in range(equation.nodes + 2)]
    del others[equation.residue]
    windows, pair = tuple(f"window {each.residue}" for each in others), equation.eigenpair()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rows, "confirm", lambda _, system, *rest: (system.mode_class, *rest))
        asked = eigenpair.exclude_other_classes("it", pair, windows)
        assert asked == list(zip(others, windows, [1] * len(others), strict=True))
        for wrong in (windows[1:], windows + windows[:1]):
            with pytest.raises(RejectedError, match="one exclusion for each other class"):
                eigenpair.exclude_other_classes("it", pair, wrong)


def test_theorem_4_fails_once_the_enclosure_reaches_an_eigenvalue_of_another_class():
    problem, state_witness, spectrum = samples.first_segment(samples.partial)
    with working_precision(128):
        operator = operator_at(prove_state(problem, state_witness)[0], spectrum)
        pairs = [eigenpair.prove_eigenpair("it", operator, each)[0] for each in spectrum.eigenpairs]
        first, windows = pairs[0], spectrum.eigenpairs[0].exclusions
        assert len(eigenpair.exclude_other_classes("it", first, windows)) == 3
        other = next(pair for pair in pairs if pair.mode_class != first.mode_class)
        distance = abs(other.beta.terms[0] - first.beta.terms[0])
        for changed in (
            first._replace(radius=distance / first.pin.theta),
            first._replace(beta=other.beta),
        ):
            with pytest.raises(RejectedError, match="not proved simple"):
                eigenpair.exclude_other_classes("it", changed, windows)
