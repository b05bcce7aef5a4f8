"""Verdicts are ordinary values."""

import copy
import pickle
from dataclasses import asdict, replace

import pytest
from flint import acb, arb
from hypothesis import given, settings
from hypothesis import strategies as st

import checker
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from checker.running.parallel import ordered_map
from tests.support import FROZEN_FILES

from .samples import VERDICTS

each_file = pytest.mark.parametrize("path", FROZEN_FILES, ids=lambda path: path.stem)
exponents = st.integers(-500, 500)
radii = st.integers(0, 2**30) | st.sampled_from([1, 2**29, 2**30 - 1])


@settings(max_examples=200)
@given(st.integers(-(2**600), 2**600), exponents, radii, exponents, st.sampled_from([2, 53, 900]))
def test_a_ball_comes_back_bit_for_bit_at_any_precision(middle, exponent, radius, shift, bits):
    with working_precision(700):
        ball = arb((middle, exponent), (radius, shift))
        both = acb(ball, ball / 3)
    with working_precision(bits):
        again, pair = pickle.loads(pickle.dumps((ball, both)))
    assert endpoints(again) == endpoints(pair.real) == endpoints(ball)
    assert endpoints(pair.imag) == endpoints(both.imag)


def test_a_ball_that_is_not_finite_stays_so():
    assert not any(copy.copy(each).is_finite() for each in (arb.nan(), arb(0, arb.pos_inf())))


@each_file
def test_a_verdict_pickles_copies_and_compares(path):
    verdict = checker.check(path, details=True)
    with working_precision(10):
        others = [pickle.loads(pickle.dumps(verdict)), copy.deepcopy(verdict)]
        others.append(checker.check(path, details=True))
        assert [(each, each.to_json(), str(each)) for each in others] == 3 * [
            (verdict, verdict.to_json(), str(verdict))
        ]
    assert len({verdict, *others}) == 1
    assert asdict(verdict)["sha256"] == verdict.sha256


def test_a_verdict_from_another_process_is_the_same():
    paths = FROZEN_FILES[:2]
    assert list(ordered_map(checker.check, paths, 2)) == list(map(checker.check, paths))


def test_one_bit_of_one_ball_makes_a_difference():
    verdict = VERDICTS["line"]
    mu = verdict.state.mu
    assert verdict == copy.deepcopy(verdict)
    with working_precision(200):
        for other in (mu + arb((1, -150)), mu + arb(0, (1, -150))):
            assert verdict != replace(verdict, state=replace(verdict.state, mu=other))
    assert verdict != verdict.to_json()
    assert len(set(VERDICTS.values())) == len(VERDICTS)
