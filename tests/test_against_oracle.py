"""Enclosures contain the oracle's values, at random problems and inside intervals of μ."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import prover

from . import oracle
from .confirmation import confirm_verdict, encloses
from .support import proved, proved_range


@st.composite
def problems(draw, most_nodes, most_above_threshold):
    sigma, nodes = draw(st.sampled_from([1, -1])), draw(st.integers(0, most_nodes))
    threshold = math.ceil(-sigma * (nodes + 1) ** 2 * math.pi**2 * 1000)
    above = draw(st.integers(0, most_above_threshold - 1)) * 1000 + draw(st.integers(0, 999))
    return sigma, Fraction(threshold + above, 1000), nodes


@given(problems(most_nodes=9, most_above_threshold=5000))
def test_the_state_alone(problem):
    confirm_verdict(checker.check(prover.prove(*problem, eigenvalues=0, digits=28)))


@given(problems(most_nodes=3, most_above_threshold=150))
def test_the_lowest_eigenvalues_as_printed(problem):
    printed = checker.check(prover.prove(*problem, eigenvalues=2, digits=28)).to_json()
    state = oracle.state(*problem)
    for name in ("peak", "slope", "mass"):
        assert encloses(printed["state"][name], getattr(state, name))
    lowest = state.rough_spectrum(below=2000)[:2]
    for each, (near, modes) in zip(printed["eigenvalues"], lowest, strict=True):
        truth = state.eigenvalue(modes, near)
        assert each["modes"] == modes
        assert encloses(each["real"], truth.beta.real)
        assert encloses(each["imag"], truth.beta.imag)
        assert encloses(each["gamma_abs"], truth.gamma_abs)


@given(problems(most_nodes=2, most_above_threshold=25), st.sampled_from([1, 20]))
def test_the_whole_spectrum(problem, digits):
    verdict = checker.check(prover.prove(*problem, digits=digits))
    assert verdict.complete
    confirm_verdict(verdict)


@pytest.mark.parametrize(
    ("sigma", "low", "high", "nodes"),
    [(1, "-5", "-4.5", 0), (-1, "24", "25", 0), (1, "-20", "-19.9", 1)],
)
def test_samples_of_an_interval(sigma, low, high, nodes):
    verdict = checker.check(proved_range(sigma, low, high, nodes), details=True)
    assert len(verdict.snapshots) == 5 * verdict.segments
    assert verdict.unstable == (nodes == 1)
    confirm_verdict(verdict)


def test_the_comparison_notices_a_change_of_mu_in_the_twentieth_place():
    state = checker.check(proved(1, "5", eigenvalues=0, digits=28)).state
    assert encloses(state.peak, oracle.state(1, "5").peak)
    assert not encloses(state.peak, oracle.state(1, "5.00000000000000000001").peak)
