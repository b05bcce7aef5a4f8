"""Theorem 7: the segments cover the range, and a verdict holds on every one of them."""

import hashlib
from fractions import Fraction
from itertools import pairwise

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

from checker import MassProblem, Problem, RejectedError, check, reader
from checker.paper.format.certificate import Certificate, Segment
from checker.paper.theorems import theorem
from checker.paper.theorems.segment import SegmentResult
from tests.checker.balls import assert_spans
from tests.checker.paper import samples
from tests.support import DATA, packed, tree_of

TINY = Fraction(1, 10**50)
cuts = st.lists(st.fractions(-99, 99, max_denominator=99), min_size=2, max_size=6, unique=True)


def test_a_lost_result_is_not_passed_over(monkeypatch):
    monkeypatch.setattr(theorem.parallel, "ordered_map", lambda task, each, *_: map(task, each[1:]))
    with pytest.raises(RejectedError, match="a segment was not checked"):
        check(DATA / "format-1/range.msgpack")


def confirm_cover(low, high, pieces):
    def problem(*ends):
        return Problem(1, 0, *map(Fraction, ends))

    segments = tuple(Segment(problem(*piece), None, None) for piece in pieces)
    theorem.confirm_cover(Certificate(problem(low, high), "complete", segments))


@given(cuts.map(sorted))
def test_segments_must_meet_exactly(points):
    pieces = list(pairwise(points))
    confirm_cover(points[0], points[-1], pieces)
    for i, (low, high) in enumerate(pieces):
        moved = [[(low + e, high)] for e in (TINY, -TINY)] + [
            [(low, high + e)] for e in (TINY, -TINY)
        ]
        for replacement in ([], *moved):
            with pytest.raises(RejectedError, match=r"do not cover|no segment"):
                confirm_cover(points[0], points[-1], pieces[:i] + replacement + pieces[i + 1 :])


@pytest.mark.parametrize(
    ("low", "high", "pieces", "reason"),
    [
        (1, 1, [], "no segment"),
        (2, 1, [(2, 1)], "empty or reversed"),
        (1, 1, [(1, 2), (2, 1)], "empty or reversed"),
        (1, 1, [(1, 1), (1, 1)], "empty or reversed"),
        (1, 2, [(1, 2), (2, 2)], "empty or reversed"),
    ],
)
def test_only_a_single_value_of_mu_may_be_an_empty_segment(low, high, pieces, reason):
    confirm_cover(1, 1, [(1, 1)])
    with pytest.raises(RejectedError, match=reason):
        confirm_cover(low, high, pieces)


def test_check_applies_the_cover():
    tree = tree_of(samples.ground_interval())
    del tree["segments"][-1]
    with pytest.raises(RejectedError, match="do not cover"):
        check(packed(tree))


@pytest.mark.parametrize("change", [-1, 1])
def test_there_must_be_one_result_for_each_segment(change, monkeypatch):
    data, result = samples.ground_interval(), SegmentResult(True, False, arb(0), [], [])
    results = [result] * (len(reader.read(data).segments) + change)
    monkeypatch.setattr(theorem.parallel, "ordered_map", lambda *_: results)
    with pytest.raises(RejectedError, match="a segment was not checked"):
        check(data)


def test_every_segment_is_proved():
    for i in range(len(tree_of(samples.ground_interval())["segments"])):
        tree = tree_of(samples.ground_interval())
        tree["segments"][i]["state"]["radius"] = "1e-40"
        with pytest.raises(RejectedError, match="the state: p_k"):
            check(packed(tree))


@pytest.mark.parametrize(
    ("sample", "claim", "flags"),
    [
        (samples.ground, "controllable", {"complete", "simple", "controllable", "stable"}),
        (samples.ground, "complete", {"complete", "simple", "stable"}),
        (samples.ground_interval, "controllable", {"complete", "simple", "controllable", "stable"}),
        (samples.stable, "complete", {"complete", "simple", "stable"}),
        (samples.unstable, "complete", {"complete", "simple", "unstable"}),
        (samples.partial, "partial", set()),
    ],
)
def test_a_verdict_says_what_was_proved_and_no_more(sample, claim, flags):
    data = packed(tree_of(sample()) | {"claim": claim})
    verdict, parsed = check(data), reader.read(data)
    names = ("complete", "simple", "controllable", "stable", "unstable")
    assert {name for name in names if getattr(verdict, name)} == flags
    assert (verdict.growth_rate is None) == (claim == "partial")
    tail_from = None if verdict.is_interval else parsed.segments[0].spectrum.tail_from
    assert (verdict.problem, verdict.tail_from) == (parsed.problem, tail_from)
    assert (verdict.segments, verdict.proofs) == (len(parsed.segments), ())
    assert verdict.sha256 == hashlib.sha256(data).hexdigest()


def test_a_verdict_at_a_given_mass_is_of_one_state_and_not_of_a_range():
    verdict = check(samples.at_mass())
    assert verdict.problem == MassProblem(1, 0, Fraction(5, 2))
    assert (verdict.is_interval, verdict.controllable) == (False, True)
    assert verdict.tail_from == len(verdict.eigenvalues) + 2
    with pytest.raises(RejectedError, match="either side of the mass"):
        check(packed(tree_of(samples.at_mass()) | {"mass": "2.6"}))


@pytest.mark.parametrize("sample", [samples.stable, samples.partial])
def test_controllability_is_for_ground_states_only(sample):
    with pytest.raises(RejectedError, match="claimed for an excited state"):
        check(packed(tree_of(sample()) | {"claim": "controllable"}))


def test_a_path_is_checked_like_its_bytes(tmp_path):
    path = tmp_path / "certificate.msgpack"
    path.write_bytes(samples.ground())
    assert check(path).sha256 == check(str(path)).sha256 == check(samples.ground()).sha256


def test_stability_and_instability_must_hold_on_every_segment(monkeypatch):
    data = samples.ground_interval()
    count = len(reader.read(data).segments)
    assert count > 1
    for odd_one in range(count):
        results = (
            SegmentResult(i != odd_one, i == odd_one, arb(3 if i == odd_one else 0), [i], [-i])
            for i in range(count)
        )
        monkeypatch.setattr(theorem, "prove_segment", lambda *_, each=results, **__: next(each))
        verdict = check(data)
        assert not verdict.stable
        assert not verdict.unstable
        assert_spans(verdict.growth_rate, 0, 3)
        assert verdict.snapshots == tuple(range(count))
        assert verdict.proofs == tuple(range(0, -count, -1))
