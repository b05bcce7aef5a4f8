"""A segment applies every theorem, and what it reports agrees with a Galerkin matrix."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.paper.format.certificate import SpectrumWitness
from checker.paper.theorems import segment, spectrum
from checker.paper.theorems.segment import operator_at, prove_segment
from checker.paper.theorems.state import prove_state
from tests.checker.balls import (
    assert_bounded,
    assert_equal,
    assert_spans,
    doubles,
    ends,
    generators,
    holds,
    scalar,
)
from tests.checker.paper import dense, samples
from tests.checker.paper.coarse import random_equation

COUNTED = [
    samples.ground,
    samples.stable,
    samples.unstable,
    samples.ground_interval,
    samples.unstable_interval,
]


def changed(sample, **changes):
    whole = samples.first_segment(sample)
    return whole._replace(spectrum=whole.spectrum._replace(**changes))


def eigenpairs(sample):
    return samples.first_segment(sample).spectrum.eigenpairs


def true_spectrum(problem, mu):
    """The non-zero eigenvalues of the first quadrant, by modulus, each with its |Γ|."""
    state = dense.BoundState.with_mu(problem.sigma, problem.nodes, float(mu))
    found = []
    for modes in (np.arange(1, 70, 2), np.arange(2, 70, 2)):
        matrix = dense.linearization(problem.sigma, state.mu, state.density(), modes)
        betas, vectors = np.linalg.eig(matrix)
        found += zip(betas, np.abs(np.concatenate([modes, -modes]) @ vectors), strict=True)
    quadrant = [each for each in found if each[0].real > 0.01 and each[0].imag >= 0]
    return state, sorted(quadrant, key=lambda each: abs(each[0]))


@pytest.mark.parametrize("sample", COUNTED)
def test_a_counted_segment_reports_the_whole_true_spectrum(sample):
    whole = changed(sample, eigenpairs=eigenpairs(sample)[::-1])
    result, n = prove_segment(whole, counted=True, details=True), whole.spectrum.tail_from
    for snapshot in result.snapshots:
        state, truth = true_spectrum(whole.problem, snapshot.mu)
        assert holds(snapshot.state.peak, state.peak_squared**0.5)
        nu_zero = state.sigma * (state.mu - 1.5 * state.peak_squared)
        circle = nu_zero + np.pi**2 * (n * n - n + 0.5)
        # On a segment G is the largest peak² of all its μ.
        slack = 1e-6 + 4 * float(whole.problem.mu_high - whole.problem.mu_low)
        assert abs(doubles(snapshot.counting_radius) - circle) < slack
        inside = [each for each in truth if abs(each[0]) < circle]
        for enclosure, (beta, gamma) in zip(snapshot.eigenvalues, inside, strict=True):
            assert holds(enclosure.beta, beta)
            assert holds(enclosure.gamma_abs, gamma)
        for k, (beta, _) in enumerate(truth[len(inside) :][:10], n):
            assert holds(snapshot.tail_offset, beta - np.pi**2 * k * k)
        assert abs(float(snapshot.tail_offset.rad()) - 1.5 * state.peak_squared) < slack
        rate = max(beta.imag for beta, _ in inside)
        assert holds(result.growth_rate, rate)
        assert (result.all_real, result.unstable) == (rate == 0, rate > 0)
        assert result.growth_rate.rad() < slack


def test_the_growth_rate_is_the_largest_imaginary_part():
    def rate(*members):
        pairs = [SimpleNamespace(is_real=is_real) for is_real, _ in members]
        discs = [spectrum.Disc("it", scalar(beta), arb(0.5)) for _, beta in members]
        return segment._growth_rate(pairs, discs)

    assert rate().is_zero()
    assert rate((True, 9)).is_zero()
    assert_spans(rate((False, 9 + 2j), (True, 9), (False, 1 + 5j), (False, 3j)), 4.5, 5.5)
    assert holds(rate((False, 9 + 0.25j)), 0.75)


def test_eigenvalues_are_reported_by_increasing_modulus(monkeypatch):
    whole = samples.first_segment(samples.partial)  # proved before the checker is patched
    betas = iter([acb(1, 9), acb(5), acb(3, 3)])
    monkeypatch.setattr(segment, "enclose_eigenpair", lambda *_: SimpleNamespace(beta=next(betas)))
    (snapshot,) = prove_segment(whole, False, False).snapshots
    assert [each.beta for each in snapshot.eigenvalues] == [acb(3, 3), acb(5), acb(1, 9)]


def test_a_partial_segment_excludes_every_other_class_for_every_eigenvalue():
    whole = samples.first_segment(samples.partial)
    result = prove_segment(whole, counted=False, details=True)
    expected = ["state"]
    for number, each in enumerate(whole.spectrum.eigenpairs, 1):
        others = [f", not in class {m}" for m in range(4) if m != each.residue]
        expected += [f"eigenpair {number}{suffix}" for suffix in ("", *others)]
    assert [each.proof for each in result.proofs] == expected
    assert result.snapshots[0].counting_radius is None
    for each in result.proofs:
        y, z, r, p = (float(value / each.r) for value in (each.y, each.z, each.r, each.p))
        assert_equal(p, y + z - r)
        assert p < 0


@pytest.mark.parametrize("details", [False, True])
@pytest.mark.parametrize("sample", [samples.ground, samples.ground_interval])
def test_snapshots_and_details_are_given_as_asked(sample, details):
    whole = samples.first_segment(sample)
    low, high = whole.problem.mu_low, whole.problem.mu_high
    result = prove_segment(whole, counted=True, details=details)
    quarters = [0] if low == high else range(5) if details else []
    assert [each.mu for each in result.snapshots] == [low + (high - low) * i / 4 for i in quarters]
    assert all(bool(s.eigenvalues[0].c) == (details and low == high) for s in result.snapshots)
    assert all(bool(s.eigenvalues[0].functions) == (low == high) for s in result.snapshots)
    assert len(result.proofs) == details * (1 + len(whole.spectrum.eigenpairs))
    assert all(each.proof.startswith("μ in [-7, ") == (low < high) for each in result.proofs)


def test_a_given_mass_is_confirmed_and_its_enclosures_hold_on_the_whole_segment():
    whole = samples.first_segment(samples.ground_interval)
    samples_of_range = prove_segment(whole, counted=True, details=True).snapshots
    middle = samples_of_range[2]
    result = prove_segment(whole, True, True, mass=ends(middle.state.mass)[0])
    (snapshot,) = result.snapshots
    assert (snapshot.mu, result.proofs[0].proof) == (middle.mu, "state")
    assert_spans(snapshot.state.mu, float(whole.problem.mu_low), float(whole.problem.mu_high))

    def balls(each):
        state, lowest = each.state, each.eigenvalues[0]
        of_state = [state.peak, state.slope, state.mass, state.energy, state.at(0.3)]
        return [*of_state, lowest.beta, lowest.gamma, lowest.gamma_abs, each.counting_radius]

    for sample in samples_of_range:
        assert all(map(holds, balls(snapshot), map(complex, balls(sample))))
    with pytest.raises(RejectedError, match="the state: the masses at the two ends"):
        prove_segment(whole, True, False, mass=2 * ends(middle.state.mass)[0])


def test_the_error_of_the_density_carries_over_only_to_larger_weights():
    problem, witness, spectral = samples.first_segment(samples.ground)
    with working_precision(witness.precision):
        state, _ = prove_state(problem, witness)

    def density(decay_change, knee_change):
        decay, knee = witness.decay + decay_change, witness.knee + knee_change
        return operator_at(state, spectral._replace(decay=decay, knee=knee)).density

    for change in [(0, 0), (Fraction(-1, 2), 0), (0, 3)]:
        weights = density(*change).weights
        assert (weights.decay - witness.decay, weights.knee - witness.knee) == change
        assert ends(density(*change).error)[1] >= 2 * ends(state.density.error)[0]
    for change in [(Fraction(1, 100), 0), (0, -1), (Fraction(-1, 2), -1), (1, 3)]:
        with pytest.raises(RejectedError, match="must not exceed the state's"):
            density(*change)


@given(generators)
def test_the_operators_density_is_within_its_error_in_weights_other_than_the_states(rng):
    equation = random_equation(rng, "state")
    decay = rng.choice([each for each in dense.DECAYS if each <= equation.decay])
    knee = equation.knee + int(rng.choice([0, 1, 20]))
    witness = SpectrumWitness(64, decay, knee, None, ())
    density = operator_at(equation.state(), witness).density
    p = np.arange(0, equation.modes[-1], 2)
    bound = doubles(density.error) * dense.weight(p, decay, knee)
    for t in dense.some_times(rng):
        kept, b = doubles(density.g.at(acb(t)).on(p.tolist())), dense.at(equation.x, t)[0]
        for signs in dense.sign_patterns(rng, b.shape):
            moved = b + equation.radius * equation.w(equation.modes) * signs
            assert_bounded(np.abs(dense.density_of(equation.modes, moved)[p] - kept), bound)


@pytest.mark.parametrize("sample", COUNTED)
def test_a_missing_or_repeated_eigenpair_is_rejected(sample):
    listed = eigenpairs(sample)
    for i, each in enumerate(listed):
        with pytest.raises(RejectedError, match="the spectrum: the count fails"):
            prove_segment(changed(sample, eigenpairs=listed[:i] + listed[i + 1 :]), True, False)
        with pytest.raises(RejectedError, match=f"eigenpair {i + 1} and eigenpair .* overlap"):
            prove_segment(changed(sample, eigenpairs=(*listed, each)), True, False)


def test_a_partial_list_may_not_repeat_an_eigenpair_either():
    repeated = changed(samples.partial, eigenpairs=eigenpairs(samples.partial)[:1] * 2)
    with pytest.raises(RejectedError, match="overlap"):
        prove_segment(repeated, False, False)


@pytest.mark.parametrize("sample", [samples.ground, samples.unstable_interval])
def test_every_eigenpair_is_proved(sample):
    listed, place = eigenpairs(sample), "" if sample is samples.ground else "μ in .*, "
    for i, each in enumerate(listed):
        shrunk = (*listed[:i], each._replace(radius=each.radius / 10**6), *listed[i + 1 :])
        with pytest.raises(RejectedError, match=f"^{place}eigenpair {i + 1}: p_k"):
            prove_segment(changed(sample, eigenpairs=shrunk), True, False)


def test_the_tail_conditions_are_applied_with_the_states_own_peak(monkeypatch):
    whole, asked = samples.first_segment(samples.ground), []
    monkeypatch.setattr(spectrum, "confirm_gaps", lambda _, c, n: asked.append((c, n)))
    monkeypatch.setattr(spectrum, "confirm_tail_gamma", lambda c, n: asked.append((c, n)))
    prove_segment(whole, True, False)
    truth = 1.5 * dense.BoundState.with_mu(-1, 0, 60).peak_squared
    assert len(asked) == 2
    for c, n in asked:
        assert n == whole.spectrum.tail_from
        assert truth - 1e-12 <= doubles(c) <= truth + 1e-6


def test_a_lowered_tail_index_is_rejected():
    n = samples.first_segment(samples.ground).spectrum.tail_from
    with pytest.raises(RejectedError, match="the tail condition"):
        prove_segment(changed(samples.ground, tail_from=n - 1), True, False)


def test_simplicity_comes_from_the_count_or_from_exclusions():
    bare = tuple(each._replace(exclusions=()) for each in eigenpairs(samples.partial))
    for whole, counted, reason in [
        (changed(samples.ground), False, "one exclusion for each other class"),
        (changed(samples.partial), True, "no use for exclusions"),
        (changed(samples.partial, eigenpairs=bare), True, "a tail index N goes with"),
        (changed(samples.partial, tail_from=9), False, "a tail index N goes with"),
    ]:
        with pytest.raises(RejectedError, match=reason):
            prove_segment(whole, counted, False)
