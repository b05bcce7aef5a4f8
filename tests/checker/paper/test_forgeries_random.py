"""However a certificate is changed, the checker refuses cleanly or says only what is true."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import partial
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
from tests.confirmation import confirm_verdict
from tests.support import packed

from . import editing
from .mutations import mutated_bytes, mutated_tree

BASES = {
    "state": partial(editing.point, -1, "100", 2, 0),
    "partial": partial(editing.point, 1, "-30", 1, 1),
    "complete": partial(editing.point, -1, "20"),
    "interval": partial(editing.interval, 1, "-5", "-4.5"),
}
SEEDS = st.integers(0, 2**32)
each_base = pytest.mark.parametrize("base", BASES.values(), ids=BASES)


def is_verified_and_true(data):
    """False if refused. Any other exception, or an untruth, fails the test."""
    try:
        verdict = checker.check(data, details=True)
    except checker.CheckError:
        return False
    assert str(verdict).splitlines()[-1].startswith("VERIFIED")
    assert verdict.to_json()["verified"]
    confirm_verdict(verdict)
    return True


def outcomes(tree, seed, count):
    """Of changes in structure, and of changes in bytes."""
    random = Random(seed)
    trees = [packed(mutated_tree(tree, random)) for _ in range(count)]
    files = [mutated_bytes(packed(tree), random) for _ in range(count)]
    return [
        {is_verified_and_true(each) for each in changed if each != packed(tree)}
        for changed in (trees, files)
    ]


@each_base
@given(SEEDS)
def test_a_changed_certificate_is_refused_or_true(base, seed):
    outcomes(base(), seed, count=6)


def test_the_random_changes_reach_both_outcomes():
    assert outcomes(BASES["complete"](), seed=0, count=150) == [{True, False}] * 2


def shrink_radius(tree, witness, largest):
    """Leave the witness with the least radius that passes, to 1%."""
    low, high = math.log(largest) - 14, math.log(largest)
    while high - low > 0.01:
        middle = (low + high) / 2
        witness["radius"] = f"{Fraction(math.exp(middle))}"
        low, before = middle, low
        with suppress(checker.RejectedError):
            checker.check(packed(tree))
            low, high = before, middle
    witness["radius"] = f"{Fraction(math.exp(high))}"


def noise(seed, size):
    random = Random(seed)
    return lambda values: values + [size * random.uniform(-1, 1) for _ in values[0]]


@given(SEEDS, st.sampled_from(["beta", "c", "d"]), st.floats(-7, -5))
def test_a_displaced_eigenpair_with_the_least_radius_is_still_enclosed(seed, part, decade):
    """The truth is now near the edge of the ball, where a bound that is too small would show."""
    tree = BASES["partial"]()
    pair = editing.eigenpairs_of(tree)[0]
    if part == "beta":
        editing.change_beta(pair, noise(seed, 10**decade * float(pair["theta"])))
    else:
        editing.change_run(pair[part], noise(seed, 10**decade))
    shrink_radius(tree, pair, largest=2e-4)
    assert is_verified_and_true(packed(tree))


@given(SEEDS, st.floats(-8, -6))
def test_a_displaced_state_with_the_least_radius_is_still_enclosed(seed, decade):
    tree = BASES["state"]()
    editing.change_run(editing.state_of(tree)["b"], noise(seed, 10**decade))
    editing.set_mu(tree, 100 + Fraction(seed % 7, 10**6))
    shrink_radius(tree, editing.state_of(tree), largest=2e-5)
    assert is_verified_and_true(packed(tree))
