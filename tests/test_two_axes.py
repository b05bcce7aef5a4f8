"""Whole proofs with two axes, against references, the round trap, exact values and an oracle."""

import json
import random
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import checker
import prover
from checker.arithmetic.balls import ball
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from prover.condensate.dispatch import prove_case
from prover.condensate.kind import TRAP
from tests import axes_oracle as oracle
from tests.support import ROOT

REFERENCES = json.loads((ROOT / "tests/data/two-axes.json").read_text())
slow = pytest.mark.slow


@pytest.fixture(autouse=True)
def _precise():
    with working_precision(200):
        yield


@cache
def verdict_of(kind=None, **options):
    """The search ends with a run of the checker, and this is that run's verdict."""
    return prove_case(TRAP.make_case(**options), None)[1]


def holds(enclosure, value, slack=0):
    low, high = endpoints(enclosure)
    return low - Fraction(slack) <= Fraction(value) <= high + Fraction(slack)


def has_frequency(verdict, real, imag, sector, parity, krein, slack=0):
    return any(
        (each.sector, each.parity, each.krein) == (sector, parity, krein)
        and holds(each.omega.real, real, slack)
        and holds(each.omega.imag, imag, slack)
        for each in verdict.eigenvalues
    )


def assert_agrees(verdict, reference):
    state, slack = verdict.state, 2 * reference["error"]
    assert holds(state.mu, reference["mu"], slack)
    assert holds(state.energy, reference["energy"], slack)
    for enclosure, value in zip(state.second_moments, reference["second_moments"], strict=True):
        assert holds(enclosure, value, slack)
    for each in reference["eigenvalues"]:
        assert has_frequency(verdict, **each, slack=slack), each
    assert (verdict.stable, verdict.unstable) == (reference["stable"], not reference["stable"])
    assert verdict.minimizer == reference["minimizer"]
    assert abs(verdict.eigenvalues[5].omega) < ball(verdict.complete_below)


@pytest.mark.parametrize(
    "reference",
    [pytest.param(each, marks=[slow] * (i > 0)) for i, each in enumerate(REFERENCES)],
    ids=lambda each: " ".join(map(str, each["problem"].values())),
)
def test_the_references(reference):
    assert_agrees(verdict_of(**reference["problem"]), reference)


@slow
@pytest.mark.parametrize("reference", [REFERENCES[0], REFERENCES[5]], ids=["ground", "vortex"])
def test_ten_digits(reference):
    verdict = verdict_of(**reference["problem"], digits=10)
    assert_agrees(verdict, reference)
    assert all(2 * each.omega.rad() < 1e-10 for each in verdict.eigenvalues)


@slow
def test_the_fold_of_a_cigar():
    verdict = verdict_of(dim=3, aspect="0.392", g=-1, mu_range=("0.25", "0.5"))
    unstable, threshold, stable = verdict.parts
    assert (unstable.status, threshold.status, stable.status) == ("unstable", "undecided", "stable")
    low, high = threshold.mu
    assert low < Fraction("0.3454126247") < high <= low + Fraction("1e-6")
    assert holds(threshold.mass, "8.076656581", "1e-9")
    assert stable.minimizer


@pytest.mark.parametrize("dim", [2, 3])
def test_an_aspect_of_one_is_the_round_trap(dim):
    """A frequency of the round trap's sector ℓ comes once for each (q, parity) of its harmonics."""
    two = verdict_of(dim=dim, aspect=1, g=8, eigenvalues=5, digits=4)
    one = verdict_of(dim=dim, g=8, eigenvalues=5)
    for name in ("mu", "energy", "kinetic", "potential", "interaction", "second_moment"):
        assert getattr(two.state, name).overlaps(getattr(one.state, name)), name
    assert two.state.at("0.6", "0.8").overlaps(one.state.at(1))
    assert two.complete_below < one.complete_below
    expected = []
    for each in one.eigenvalues:
        ell = each.sector
        if dim == 3:
            labels = [(q, (ell - q) % 2) for q in range(ell + 1)]
        else:  # the cosine and the sine
            labels = [(ell % 2, 0), (1 - ell % 2, 1)][: 1 + (ell > 0)]
        if each.omega.real < ball(two.complete_below):
            expected += [(label, each.omega) for label in labels]
    listed = [each for each in two.eigenvalues if each.omega.real < ball(two.complete_below)]
    listed.sort(key=lambda each: (each.sector, each.parity))
    expected.sort(key=lambda each: each[0])
    assert len(listed) >= 5
    for found, (label, omega) in zip(listed, expected, strict=True):
        assert (found.sector, found.parity) == label
        assert found.omega.overlaps(omega)


@pytest.mark.parametrize(
    "options",
    [
        REFERENCES[0]["problem"],
        pytest.param({"dim": 2, "aspect": "3/4", "g": -1, "mu": "1.5", "odd": True}, marks=slow),
        pytest.param({"dim": 3, "aspect": "2/3", "g": 1, "mu": 3, "odd": True}, marks=slow),
    ],
    ids=["pancake", "attractive soliton", "soliton"],
)
def test_the_exact_values(options):
    """The centre of mass swings at the trap's frequencies, and each axis has a virial identity."""
    verdict = verdict_of(**options)
    aspect, parity, state = Fraction(options["aspect"]), int(options["odd"]), verdict.state
    assert has_frequency(verdict, 1, 0, 1, parity, 1)
    assert has_frequency(verdict, aspect, 0, 0, 1 - parity, 1)
    # The kinetic energy along an axis is its potential energy less half the interaction for each
    # of its dimensions. Only their sum is enclosed; that along z is from the profile's values.
    across, along = state.second_moments[0] / 2, state.second_moments[1] * ball(aspect**2) / 2
    assert state.potential.overlaps(across + along)
    assert state.kinetic.overlaps(across + along - options["dim"] * state.interaction / 2)
    assert holds(along - state.interaction / 2, kinetic_along(state, options["dim"]), "1e-4")


def kinetic_along(state, dim):
    """½∫|∂ψ/∂z|², by Gauss's rule across and Fourier's series along the last axis."""
    (_, radius), (_, length) = state.profile.spans
    points, weights = np.polynomial.legendre.leggauss(16)
    rho = 0.55 * float(radius) * (points + 1) / 2
    weights = 0.55 * float(radius) * weights * (np.pi * rho if dim == 3 else 1)
    z, step = np.linspace(-0.7 * float(length), 0.7 * float(length), 24, False, retstep=True)
    values = [[float(state.at(f"{a:.9f}", f"{b:.9f}")) for b in z] for a in rho]
    slopes = np.fft.fft(values) * 2 * np.pi * np.fft.fftfreq(len(z), step)
    return float(weights @ (abs(slopes) ** 2).mean(axis=1) * step / 2)


def test_a_vortex_line_in_a_round_trap_can_be_turned():
    verdict = verdict_of(dim=3, g=10, charge=1, eigenvalues=2, digits=4)
    (turning,) = (each for each in verdict.eigenvalues if each.omega.contains(0))
    assert (abs(turning.sector), turning.parity, turning.is_real) == (1, 1, True)
    assert verdict.stable
    assert not verdict.minimizer


def test_a_soliton_in_a_round_trap_gets_its_state_alone():
    said = []
    data = prover.prove_trap(dim=2, aspect=1, g=5, odd=True, digits=4, progress=said.append)
    verdict = checker.check(data)
    assert "stability is left open: in a round trap a soliton can be turned" in said[-1]
    assert (verdict.stable, verdict.unstable, verdict.complete_below) == (False, False, None)
    assert holds(verdict.state.mu, oracle.solve(2, 1, 5, odd=True, count=16, sectors=0).mu, "1e-5")


@pytest.mark.parametrize("seed", [0, *(pytest.param(each, marks=slow) for each in range(1, 8))])
def test_random_states_against_the_oracle(seed):
    generator = random.Random(seed)
    dim, odd = generator.choice((2, 3, 3)), generator.random() < 0.4
    charge = generator.choice((0, 1, -1, 2)) if dim == 3 else 0
    aspect = f"{generator.choice((0.5, 1.2)) * generator.uniform(1, 1.7):.3f}"
    g = f"{generator.uniform(-0.6, 5) * dim:.2f}"
    verdict = verdict_of(
        dim=dim, aspect=aspect, g=g, charge=charge, odd=odd, eigenvalues=4, digits=6 if seed else 4
    )
    count, slack = (22, "1e-5") if seed else (16, "2e-4")  # the oracle's own error
    truth = oracle.solve(dim, float(aspect), float(g), 1, charge, odd, count, 4 + abs(charge))
    state = verdict.state
    for enclosure, value in zip(
        (state.mu, state.energy, *state.second_moments, state.at("0.7", "0.4")),
        (truth.mu, truth.energy, *truth.second_moments, truth.at(0.7, 0.4)),
        strict=True,
    ):
        assert holds(enclosure, value, slack)
    below = float(verdict.complete_below)
    expected = [each for each in truth.frequencies if abs(each.omega) < below or each.omega.imag]
    listed = [each for each in verdict.eigenvalues if abs(each.omega) < below or not each.is_real]
    assert len(listed) == len(expected) >= 4
    for omega, *labels in expected:
        assert has_frequency(verdict, omega.real, omega.imag, *labels, slack), (omega, labels)
    assert verdict.unstable == any(each.omega.imag for each in expected) != verdict.stable
