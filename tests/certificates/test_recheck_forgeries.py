"""recheck.py rejects every designed forgery, and whatever it accepts the oracle confirms."""

import re
from fractions import Fraction
from random import Random

import pytest

from certificates import recheck
from tests import oracle
from tests.checker.paper import editing
from tests.checker.paper.forgeries import FORGERIES
from tests.checker.paper.mutations import mutated_bytes, mutated_tree
from tests.oracle import mp, number
from tests.support import packed, proved, tree_of

# A phrase in the reason that `check` must give, and the reason that recheck.py must then give.
REASONS = {
    "p_k|resonates": r"p_k\(r\) is not negative",
    "b_1": "b_1 is not proved positive",
    "is not in": "is not in class",
    "starts at|end at": "do not cover the range",
    "must be real": "are not real",
    "must be positive|must exceed 2": "needs .*r > 0",
    "the pin": "the pin",
    "β is not": "β may be zero",
    "Γ": "Γ may be zero",
    "exceed the state's": "the spectrum's s",
    "knee": "the spectrum's knee",
    "one exclusion": "needs an exclusion",
    "overlap": "may overlap",
    "the count fails": "the count needs",
    "mirror image": "first quadrant",
    "counting circle": "counting circle",
    "goes with a claim": "does not go with the claim",
    "T1": "T1 fails",
    "T2": "T2 fails",
    "T3": "T3 fails",
    "at least 3": "below 3",
    "excited state": "needs j = 0",
    "no segment": "no segment",
    "empty or reversed": "a segment is empty",
}


@pytest.mark.parametrize("forgery", FORGERIES, ids=lambda forgery: forgery.name)
def test_a_forgery_is_rejected_for_its_own_reason(forgery):
    (reason,) = [ours for theirs, ours in REASONS.items() if re.search(theirs, forgery.reason)]
    with pytest.raises(recheck.RejectedError, match=reason):
        recheck.verify(packed(forgery.tree()))


@pytest.mark.parametrize(
    ("eigenvalues", "reason"), [("all", "may overlap"), (3, "excluded from class")]
)
def test_a_coarse_enclosure_beside_a_crossing_is_not_simple(eigenvalues, reason):
    tree = tree_of(proved(-1, "105.460720625", 2, eigenvalues))
    recheck.verify(packed(tree))
    pair = min(editing.eigenpairs_of(tree), key=lambda x: abs(editing.beta_of(x) - 73.697691))
    pair["radius"] = str(Fraction("1e-6") / Fraction(pair["theta"]))
    with pytest.raises(recheck.RejectedError, match=reason):
        recheck.verify(packed(tree))


def test_a_complete_certificate_has_no_exclusions():
    tree = editing.point(-1, "20")
    pair = editing.eigenpairs_of(tree)[0]
    pair["exclusions"] = [pair["window"]]
    with pytest.raises(recheck.RejectedError, match="only a partial certificate"):
        recheck.verify(packed(tree))


def test_the_decay_of_the_spectrum_must_exceed_two():
    tree = editing.point(-1, "20", eigenvalues=0)
    editing.spectrum_of(tree)["decay"] = "2"
    with pytest.raises(recheck.RejectedError, match="the spectrum's s must exceed 2"):
        recheck.verify(packed(tree))


def test_only_a_lone_segment_may_be_a_point():
    tree = editing.point(-1, "20")
    tree["segments"] *= 2
    with pytest.raises(recheck.RejectedError, match="a segment is empty"):
        recheck.verify(packed(tree))


@pytest.mark.parametrize("part", ["beta", "c.values", "d.values", "window.inverse"])
def test_stability_needs_every_part_of_a_witness_real(part):
    tree = editing.point(-1, "20")
    assert recheck.is_stable(recheck.verify(packed(tree)).segments[0])
    numbers = editing.get(editing.eigenpairs_of(tree)[0], part.split("."))
    numbers["imag"] = [bytes(len(data)) for data in numbers["real"]]
    assert not recheck.is_stable(recheck.verify(packed(tree)).segments[0])


def at(poly, t):
    real, imag = (sum(x * t**p for p, x in enumerate(part)) for part in (poly.real, poly.imag))
    return mp.mpc(real, imag) / poly.denominator


def confirm_state(state, segment, t):
    """The true peak and slope are where the ball around b̄ puts them."""
    b, w, r = [at(x, t) for x in segment.b.values], segment.state_weights, segment.r
    assert segment.b.first == state.nodes + 1
    peak = sum((-1) ** i * x for i, x in enumerate(b))
    slope = sum((2 * i + 1) * segment.b.first * x for i, x in enumerate(b))
    assert abs(state.peak / mp.sqrt(8) - peak) <= number(r * w.total())
    assert abs(state.slope / mp.sqrt(8) / mp.pi - slope) <= number(r * w.moment())


def confirm_spectrum(state, segment, t):
    found = set()
    for pair in segment.eigenpairs:
        beta, parity = at(pair.beta, t), "odd" if pair.mode_class % 2 else "even"
        guesses = [z for z, modes in state.rough_spectrum(2000) if modes == parity]
        truth = state.eigenvalue(parity, min(guesses, key=lambda z: abs(z - beta)))
        assert abs(truth.beta - beta) <= number(pair.r * pair.theta)
        assert truth.gamma_abs > 0.1
        found.add(truth)
    assert len(found) == len(segment.eigenpairs)
    grows = any(truth.beta.imag for truth in found)
    assert not (recheck.is_stable(segment) and grows)
    assert grows or not recheck.is_unstable(segment)
    if segment.tail_from is not None:
        lowest = [z for z, _ in state.rough_spectrum(2000)[: len(found)]]
        assert all(any(abs(z - truth.beta) < 1e-5 for truth in found) for z in lowest)
        assert sum(4 if z.real and z.imag else 2 for z in lowest) == 2 * (segment.tail_from - 2)


def is_verified_and_true(data):
    """False if refused. Any other exception, or an untruth, fails the test."""
    try:
        certificate = recheck.verify(data)
    except (recheck.RejectedError, recheck.RefusedError):
        return False
    sigma, nodes, (low, high), claim, segments, _ = certificate
    assert recheck.statement(certificate)[1].startswith("PARTIAL") == (claim == "partial")
    assert claim != "controllable" or nodes == 0
    assert [low, *(x.mu.high for x in segments)] == [*(x.mu.low for x in segments), high]
    for segment in segments:
        assert claim == "partial" or segment.tail_from is not None
        for t, mu in zip((-1, 1), segment.mu, strict=True):
            confirm_state(oracle.state(sigma, mu, nodes), segment, t)
            confirm_spectrum(oracle.state(sigma, mu, nodes), segment, t)
    return True


BASES = {
    "state": lambda: editing.point(-1, "100", 2, 0),
    "partial": lambda: editing.point(1, "-30", 1, 1),
    "complete": lambda: editing.point(-1, "20"),
    "unstable": lambda: editing.point(1, "-20", 1),
    "interval": lambda: editing.interval(1, "-5", "-4.5"),
}


@pytest.mark.parametrize("base", BASES.values(), ids=BASES)
def test_a_changed_certificate_is_refused_or_true(base):
    tree, random = base(), Random(0)
    trees = [packed(mutated_tree(tree, random)) for _ in range(120)]
    files = [mutated_bytes(packed(tree), random) for _ in range(120)]
    for changed in (trees, files):
        assert {is_verified_and_true(x) for x in changed if x != packed(tree)} == {True, False}
