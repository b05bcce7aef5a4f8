"""Holds a verdict of recheck.py against what `check --json` says of the same file."""

from fractions import Fraction
from itertools import pairwise

import pytest


def assert_overlap(ours, theirs):
    """Both hold the truth, and ours is not much the wider."""
    low, high = map(Fraction, theirs)
    assert max(ours.low, low) <= min(ours.high, high), (ours, theirs)
    assert ours.high - ours.low <= 4 * (high - low), (ours, theirs)


def assert_agreement(ours, theirs):
    assert ours.is_minimizer == theirs["minimizer"]
    if ours.parts is None:
        assert_same_state(ours, theirs)
    else:
        assert_same_parts(ours.parts, theirs["parts"])


def assert_same_state(ours, theirs):
    state = dict(theirs["state"])
    state.update(zip(("across", "along"), state.get("second_moments") or (), strict=False))
    assert {"kinetic", "potential"} <= ours.quantities.keys()
    assert ("  along" in ours.quantities) == ("along" in state)
    for name, value in ours.quantities.items():
        assert_overlap(value, state[name.strip().replace(" ", "_")])
    assert 0.9 < ours.uniqueness_radius / Fraction(theirs["state"]["uniqueness_radius"]) < 2
    assert (ours.frequencies is None) == (theirs["complete_below"] is None)
    if ours.frequencies is None:
        return
    assert float(ours.complete_below) == pytest.approx(float(theirs["complete_below"]), rel=0.01)
    listed = sorted(theirs["eigenvalues"], key=lambda x: (x["sector"], x.get("parity", 0)))
    for one, other in zip(sorted(ours.frequencies, key=lambda x: x.sector), listed, strict=True):
        assert (*one.sector, one.krein) == (other["sector"], other.get("parity", 0), other["krein"])
        assert_overlap(one.real, other["real"])
        assert_overlap(one.imag, other["imag"])


def assert_same_parts(ours, theirs):
    assert all(a.mu.high == b.mu.low for a, b in pairwise(ours))
    for one, other in zip(ours, theirs, strict=True):
        assert (one.status, one.is_minimizer) == (other["status"], other["minimizer"])
        assert sorted(q for q, _ in one.sectors) == sorted(other["sectors"])
        assert_overlap(one.mu, other["mu"])
        assert_overlap(one.mass, other["mass"])
        if other["growth_rate"] and one.status != "undecided":
            assert_overlap(one.growth_rate, other["growth_rate"])
