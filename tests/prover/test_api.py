from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flint
import mpmath
import pytest

import checker
import prover
from prover.errors import SearchError
from prover.paper import attempt
from prover.paper.request import threshold
from tests.benchmarks.sweep import random_cases
from tests.support import proved


def intervals_in(node):
    if isinstance(node, dict):
        return [each for value in node.values() for each in intervals_in(value)]
    if isinstance(node, list) and node and isinstance(node[0], str):
        return [tuple(map(Fraction, node))]
    return [each for value in node for each in intervals_in(value)] if type(node) is list else []


@pytest.mark.parametrize("digits", [1, 8, 20, 57, 200])
def test_every_reported_interval_has_the_promised_digits(digits):
    result = checker.check(proved(1, "-20", 1, digits=digits)).to_json()
    intervals = intervals_in(result)
    assert result["unstable"]
    assert len(intervals) == 5 + 5 * len(result["eigenvalues"])
    assert all(0 <= high - low <= Fraction(1, 10**digits) for low, high in intervals)


@pytest.mark.parametrize("count", [0, 1, 5, 20])
def test_count_gives_the_lowest_eigenvalues(count):
    partial = checker.check(proved(1, "43.273", 1, eigenvalues=count))
    complete = checker.check(proved(1, "43.273", 1))
    assert len(partial.eigenvalues) == count
    assert not any([partial.complete, partial.simple, partial.controllable, partial.stable])
    for one, other in zip(partial.eigenvalues, complete.eigenvalues, strict=False):
        assert one.beta.overlaps(other.beta)


@pytest.mark.parametrize("decay", ["2.000001", "2.8", "7/3", "8"])
def test_any_supported_decay_is_proved(decay):
    assert checker.check(proved(-1, 30, decay=decay)).state.decay == Fraction(decay)


@pytest.mark.parametrize("sigma", [1, -1])
@pytest.mark.parametrize("nodes", [0, 1, 4, 9])
@pytest.mark.parametrize("places", [9, 29])
def test_just_above_the_threshold(sigma, nodes, places):
    mu = round(threshold(sigma, nodes) + Fraction(1, 10**places), places + 2)
    assert checker.check(prover.prove(sigma, mu, nodes)).complete


@pytest.mark.parametrize(("mu", "stable"), [("-23.87759", True), ("-23.87758", False)])
def test_on_each_side_of_the_jordan_collision(mu, stable):
    verdict = checker.check(prover.prove(1, mu, 1))
    assert (verdict.stable, verdict.unstable) == (stable, not stable)
    assert verdict.growth_rate.is_zero() if stable else verdict.growth_rate > 0


@pytest.mark.parametrize("sigma", [1, -1])
def test_the_state_alone_at_large_mu(sigma):
    peak = checker.check(prover.prove(sigma, 100_000, eigenvalues=0)).state.peak
    assert abs(peak * peak - (200_000 if sigma == 1 else 100_000)) < 1e-9


def test_an_exponentially_small_eigenvalue():
    (lowest,) = checker.check(prover.prove(1, 1000, eigenvalues=1)).eigenvalues
    assert lowest.is_real
    assert 1e-4 < lowest.beta.real < 1e-2


@pytest.mark.parametrize("case", random_cases(12, seed=1, peak_squared=300), ids=str)
def test_random_cases(case):
    assert checker.check(prover.prove(*case)).simple


@pytest.mark.parametrize(
    ("request_", "advice"),
    [
        ((-1, 5000), "--eigenvalues COUNT proves the lowest few"),
        ((1, 5000, 0, 3), "--eigenvalues 0"),
        ((1, 10**90, 0, 0), "state alone"),
        ((1, 5, 100), "nodes"),
        ((-1, 200_000, 0, 1), "--eigenvalues 0"),
        ((-1, 2500, 0, "all", 200), "--digits 116"),
        ((1, 5, 0, 10**6), "COUNT may be at most"),
    ],
)
def test_beyond_the_region_there_is_no_search(request_, advice, monkeypatch):
    monkeypatch.delattr(attempt, "search_segment")
    with pytest.raises(prover.ProofError, match=f"beyond the supported region.*{advice}"):
        prover.prove(*request_)


def test_a_rejected_attempt_is_tried_again_with_more_effort(monkeypatch):
    search = attempt.search_segment

    def spoiled_at_first(case, half_width, effort):
        return search(case._replace(mu=case.mu + (effort < 2)), half_width, effort)

    monkeypatch.setattr(attempt, "search_segment", spoiled_at_first)
    assert checker.check(prover.prove(1, 5)).controllable


def test_when_every_attempt_fails_the_reason_is_given(monkeypatch):
    def hopeless(*_):
        raise SearchError("no window")

    monkeypatch.setattr(attempt, "search_segment", hopeless)
    with pytest.raises(prover.ProofError, match=r"no window\. Try"):
        prover.prove(1, 5)


def test_the_callers_precision_is_neither_used_nor_changed():
    with flint.ctx.workprec(17), mpmath.workprec(19):
        certificate = prover.prove(1, "12.898")
        result = checker.check(certificate).to_json()
        assert (flint.ctx.prec, mpmath.mp.prec) == (17, 19)
    assert certificate == proved(1, "12.898")
    assert result == checker.check(certificate).to_json()


def test_threads_get_the_same_bytes():
    requests = [(1, 3, 0, "all", digits) for digits in (5, 60, 20, 90)]
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda request: prover.prove(*request), requests))
    assert together == [prover.prove(*request) for request in requests]
    assert flint.ctx.prec == 53


def test_the_public_names():
    functions = ["prove", "prove_potential", "prove_range", "prove_trap"]
    assert prover.__all__ == ["InputError", "ProofError", *functions]
    assert all(hasattr(checker, name) for name in checker.__all__)
