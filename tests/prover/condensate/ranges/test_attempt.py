"""A range is cut into segments that resume, and says where its branch ends."""

import re
from fractions import Fraction

import msgpack
import pytest

import checker
import prover
from prover import InputError, ProofError
from prover.condensate.kind import TRAP
from prover.condensate.ranges import attempt, segment
from prover.condensate.ranges.layers import TooLongError
from prover.errors import ClusterError, SearchError
from prover.jobs.journal import Journal
from prover.jobs.workers import Runner

CASE = TRAP.make_case(g=1, mu_range=("0.6", "1"), digits=2)  # two segments, and the cheapest


def prove(folder, outcome=lambda function, task: function(task), remote=False):
    """The verdict, the pieces that were searched, and the lines of progress."""
    searched, lines = [], []

    def each_in_turn(function, tasks):
        for task in tasks:
            searched.append(task)
            yield task, outcome(function, task)

    run, journal = Runner(each_in_turn, remote), Journal(str(folder), ("test",))
    return attempt.prove_range(CASE, run, journal, 1, lines.append)[1], searched, lines


def with_radius(packed, radius):
    tree, *needs = msgpack.unpackb(packed)
    return msgpack.packb([tree | {"radius": radius}, *needs])


def named_range(refusal):
    return re.search(r"Give --mu-range (\S+) (\S+) for", str(refusal.value)).groups()


def test_an_interrupted_range_resumes(tmp_path):
    def interrupted(function, task):
        if task.span.low == Fraction("0.6"):
            raise KeyboardInterrupt
        return function(task)

    with pytest.raises(KeyboardInterrupt):
        prove(tmp_path, interrupted)
    verdict, searched, lines = prove(tmp_path)
    assert verdict.minimizer
    assert verdict.segments == 2
    assert [each.span.low for each in searched] == [Fraction("0.6")]
    assert {"segment 2 of 2", "the check of segment 2 of 2"} <= set(lines)


def test_a_segment_that_is_too_long_is_halved(tmp_path, monkeypatch):
    def search(job, span, with_rates, original=segment.search):
        if span.length > Fraction(1, 5):
            raise TooLongError("too long")
        return original(job, span, with_rates)

    monkeypatch.setattr(segment, "search", search)
    verdict, searched, _ = prove(tmp_path)
    assert verdict.stable
    assert verdict.segments == sum(each.span.length <= Fraction(1, 5) for each in searched) > 2


def test_what_fails_is_named_beside_what_is_proved(tmp_path, monkeypatch):
    def search(job, span, with_rates, original=segment.search):
        if span.high == 1:
            raise SearchError("no luck")
        return original(job, span, with_rates)

    monkeypatch.setattr(segment, "search", search)
    with pytest.raises(
        ProofError, match=r"  proved: \[0.6, (\S+)\]\n  not proved: \[\1, 1\]: no luck"
    ):
        prove(tmp_path)


def test_only_a_segment_that_the_checker_refuses_is_searched_again(tmp_path):
    def careless(function, task):
        is_spoiled = task.span.high == 1 and not task.effort
        return with_radius(function(task), "1e-30") if is_spoiled else function(task)

    verdict, searched, lines = prove(tmp_path, careless)
    assert verdict.stable
    assert [each.span.high for each in searched if each.effort] == [1]
    assert any(each.startswith("again, since") and "p(r)" in each for each in lines)


@pytest.mark.parametrize("spoil", [lambda packed: with_radius(packed, "1e-30"), lambda _: b"\xc1"])
def test_a_worker_is_blamed_for_a_segment_that_succeeds_here(tmp_path, spoil):
    with pytest.raises(ClusterError, match=r"a worker's segment .* install the same nlsproof"):
        prove(tmp_path, lambda function, task: spoil(function(task)), remote=True)
    assert prove(tmp_path, remote=True)[0].stable


@pytest.mark.slow
def test_two_processes_give_the_same_certificate():
    options = {"mu_range": ("0.6", "1"), "digits": 2}
    assert prover.prove_trap(1, **options, jobs=2) == prover.prove_trap(1, **options)


def test_a_range_stops_where_its_branch_meets_another():
    """The walls are far, so this is where the same wells in a trap break their symmetry."""
    wells = "x^2/2 + 4*exp(-4*x^2)", (-6, 6), -1
    with pytest.raises(
        ProofError, match=r"estimate, the branch meets another at about μ = 1.48369"
    ) as refusal:
        prover.prove_potential(*wells, mu_range=("1.4", "1.5"), digits=2)
    low, high = named_range(refusal)
    assert Fraction("1.4836935") < Fraction(low) < Fraction("1.484")
    assert high == "1.5"
    assert checker.check(prover.prove_potential(*wells, mu_range=(low, high), digits=2)).minimizer


@pytest.mark.slow
def test_a_range_comes_near_a_meeting_that_a_faint_asymmetry_blurs():
    wells = "0.285*(x^2 - 1.37)^2", (-4, "3.97"), "6.65"
    with pytest.raises(ProofError, match=r"meets another at about μ = 1\.9854") as refusal:
        prover.prove_potential(*wells, nodes=1, mu_range=("1.96", "2.5"), digits=2)
    assert Fraction(named_range(refusal)[1]) > Fraction("1.984")


@pytest.mark.parametrize(("g", "span", "kept"), [(1, ("0.5", "0.6"), 1), (-1, ("0.4", "3"), 0)])
def test_a_range_stops_short_of_the_linear_level(g, span, kept):
    with pytest.raises(
        ProofError, match=r"begins at the linear level, which is about μ = 0.5"
    ) as refusal:
        prover.prove_trap(g, mu_range=span, digits=2)
    named = named_range(refusal)
    assert named[kept] == span[kept]
    assert 0 < (Fraction(named[1 - kept]) - Fraction(1, 2)) * g < 0.001


def test_a_range_on_the_wrong_side_has_no_state():
    with pytest.raises(InputError, match=r"no such state in the range.*above the linear level"):
        prover.prove_trap(1, mu_range=("0.1", "0.5"))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"mu_range": (1, "1.00000000001")}, "at least 1e-10 wide"),
        ({"digits": 21}, "--digits must be from 1 to 20"),
        ({"mu_range": (1, 5000)}, "must stay within"),
    ],
)
def test_a_range_beyond_the_region_is_refused(options, reason):
    with pytest.raises(ProofError, match=f"beyond the supported region.*{reason}"):
        prover.prove_trap(1, **{"mu_range": (1, 2)} | options)


def test_a_certificate_keeps_only_the_promises_of_its_own_case():
    options = {"g": -1, "dim": 3, "mu_range": ("0.35", "0.38"), "digits": 2}
    verdict = checker.check(prover.prove_trap(**options))
    attempt.require_promises_kept(TRAP.make_case(**options), verdict)
    with pytest.raises(SearchError, match="wider than 1e-12"):
        attempt.require_promises_kept(TRAP.make_case(**options | {"digits": 12}), verdict)
    with pytest.raises(SearchError, match="another problem"):
        attempt.require_promises_kept(CASE, verdict)
