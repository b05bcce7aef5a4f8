"""The 18 states of the paper, against its radii and against unproved 32-digit reference values."""

import json
from fractions import Fraction

import pytest

import checker
import prover
from tests.support import DATA

REFERENCE = json.loads((DATA / "reference-values.json").read_text())

# Table 1: the decay s and the radius, for 0, 1 and 2 nodes.
PRINTED = {
    "12.898": [("4", "4.0089e-13"), ("4", "7.6398e-13"), ("3.1", "5.5127e-12")],
    "43.273": [("4", "4.7045e-10"), ("3.5", "1.3889e-11"), ("3.1", "1.0442e-11")],
    "80.518": [("3.5", "2.9894e-9"), ("3.2", "2.5216e-8"), ("3", "3.7820e-14")],
    "89.237": [("4", "9.0256e-8"), ("4", "4.9679e-8"), ("4", "2.2678e-12")],
    "161.521": [("3.5", "3.1080e-9"), ("3.1", "8.4114e-10"), ("3.5", "1.2129e-11")],
    "254.916": [("3.1", "6.7484e-9"), ("3.1", "4.0952e-8"), ("3", "1.0558e-14")],
}
each_state = pytest.mark.parametrize(
    "state", REFERENCE, ids=lambda state: f"{state['mu']}-{state['nodes']}"
)


def result_for(state, **options):
    certificate = prover.prove(state["sigma"], state["mu"], state["nodes"], **options)
    return checker.check(certificate).to_json()


def encloses(interval, reference):
    low, high, value = map(Fraction, (*interval, reference))
    accuracy = abs(value) / 10**31
    return low - accuracy <= value <= high + accuracy and high - low <= Fraction(1, 10**28)


def test_the_reference_has_every_state():
    assert {(state["mu"], state["nodes"]) for state in REFERENCE} == {
        (mu, nodes) for mu in PRINTED for nodes in range(3)
    }


@each_state
def test_all_n_with_a_radius_a_million_times_smaller(state):
    decay, radius = PRINTED[state["mu"]][state["nodes"]]
    result = result_for(state, decay=decay)
    assert result["state"]["decay"] == decay
    assert Fraction(result["state"]["radius"]) * 10**6 <= Fraction(radius)
    assert result["complete"]
    assert result["simple"]
    assert result["controllable"] == (state["nodes"] == 0)


@each_state
def test_28_digits_contain_the_reference(state):
    result = result_for(state, digits=28)
    for name in ("peak", "slope", "mass"):
        assert encloses(result["state"][name], state[name])
    listed = result["eigenvalues"][: len(state["eigenvalues"])]
    for ours, reference in zip(listed, state["eigenvalues"], strict=True):
        assert ours["modes"] == reference["modes"]
        assert (ours["imag"] == ["0", "0"]) == (reference["imag"] == "0")
        for name in ("real", "imag", "gamma_abs"):
            assert encloses(ours[name], reference[name])
