"""However a certificate is changed, the checker refuses cleanly or says only what is true."""

import math
from contextlib import suppress
from fractions import Fraction
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import checker
from checker.condensate.format import limits as condensate_limits
from checker.reading import limits
from tests.checker.paper.editing import get, paths, put
from tests.checker.paper.mutations import mutated_bytes, mutated_tree
from tests.support import packed, tree_of

from .forgeries import editing
from .forgeries.editing import state
from .samples import FILES
from .truth import untruths

SEEDS = st.integers(0, 2**32)


def plain(name):
    return tree_of(FILES[name].read_bytes())


def is_verified_and_true(data):
    """False if refused. Any other exception, or an untruth, fails the test."""
    try:
        verdict = checker.check(data, details=True)
    except checker.CheckError as error:
        assert str(error).isprintable()  # noqa: PT017
        return False
    assert str(verdict).splitlines()[-1].startswith("VERIFIED")
    assert len(str(verdict.to_json())) < 100_000
    assert untruths(verdict) == []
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


@pytest.mark.parametrize("name", ["mass", "nodes", "vortex", "potential", "potential 2"])
@given(seed=SEEDS)
def test_a_changed_certificate_is_refused_or_true(name, seed):
    outcomes(plain(name), seed, count=1)


@pytest.mark.parametrize("name", ["collision", "breaking", "window", "axes"])
@settings(max_examples=settings().max_examples // 3)
@given(seed=SEEDS)
def test_a_changed_range_or_state_with_two_axes_is_refused_or_true(name, seed):
    outcomes(plain(name), seed, count=1)


def test_the_random_changes_reach_both_outcomes():
    assert outcomes(plain("potential"), seed=0, count=60) == [{True, False}] * 2


def extremes(path, value):
    tiny = f"1/{2**condensate_limits.DENOMINATOR_BITS - 1}"
    by_name = {
        "exponent": [-limits.EXPONENT, limits.EXPONENT],
        "precision": [64, limits.PRECISION],
        "degree": [1, condensate_limits.COARSE_DEGREE],
        "bits": [0, condensate_limits.COARSE_BITS],
        "ellipse": [2, condensate_limits.ELLIPSE],
        "angular": [0, condensate_limits.SECTORS],
        "breakpoints": [condensate_limits.BREAKPOINT],
        "potential": [f"50*x + {each}" for each in ("exp(-1e99)", "exp(exp(9))", "1e-99^1000")],
    }
    if type(value) is bytes:
        return [b"", bytes(len(value)), b"\x80" * len(value)]
    if type(value) is str and path[-1] != "potential":
        return ["0", tiny, str(condensate_limits.NUMBER), f"-{condensate_limits.NUMBER}"]
    return by_name.get(path[-1], by_name.get(path[0], []))


@pytest.mark.parametrize(
    "name", ["mass", "potential", pytest.param("breaking", marks=pytest.mark.slow)]
)
def test_values_at_the_limits_end_in_a_clean_refusal_or_a_true_verdict(name):
    original, found = plain(name), set()
    # The last of each field is enough.
    fields = {tuple(key for key in path if type(key) is str)[-2:]: path for path in paths(original)}
    for path in fields.values():
        for value in extremes(path, get(original, path)):
            found.add(is_verified_and_true(packed(put(plain(name), path, value))))
    assert found == {True, False}


@pytest.mark.parametrize("height", ["0", "1e-200", "1e30", "-1e30"])
@pytest.mark.parametrize("width", ["1e-200", "1e-9", "1e-4", "1e30"])
def test_a_barrier_of_any_size_is_a_short_job(height, width):
    """Its values have exponents of up to 1,300 bits, which no integer may be shifted by."""
    tree = editing.tree_of("trap alone")
    tree["problem"]["barriers"] = [{"height": height, "width": width}]
    # The first piece is so short that the barrier is bounded around it, but for the narrowest.
    tree["breakpoints"] = [[0, *(2**n for n in range(20))]]
    tree["interpolation"] = 20 * [{"degree": 1, "ellipse": 2}]
    state(tree)["profile"].update(widths=20 * [1], rows=20 * [1], pieces=20 * [b""])
    with pytest.raises(checker.RejectedError, match=r"analytic|θ|τ"):
        checker.check(editing.packed(tree))


def shrink_radius(tree, largest):
    """Leave the state with the least radius that passes, to 25%."""
    low, high = math.log(largest) - 7, math.log(largest)
    while high - low > 0.25:
        middle = (low + high) / 2
        state(tree)["radius"] = editing.text(math.exp(middle))
        low, before = middle, low
        with suppress(checker.RejectedError):
            checker.check(editing.packed(tree))
            low, high = before, middle
    state(tree)["radius"] = editing.text(math.exp(high))


@pytest.mark.parametrize("change", [1e-6, -1e-6])
def test_a_displaced_state_with_the_least_radius_is_still_enclosed(change):
    """The truth is now far from the approximation, where a bound that is too small would show."""
    tree = editing.tree_of("trap")
    editing.scale_profile(state(tree)["profile"], 1 + change)
    tree["problem"]["mu"] = editing.text(1 - change)
    shrink_radius(tree, largest=1e-3)
    assert is_verified_and_true(editing.packed(tree))


@pytest.mark.parametrize("change", [1, -1])
def test_every_enclosure_holds_for_a_mass_at_the_end_of_a_wide_interval(change):
    tree = editing.tree_of("mass")
    state(tree)["mass"]["half_width"] = "2e-6"
    tree["problem"]["mass"] = editing.text(1 + Fraction(5 * change, 10**6))
    shrink_radius(tree, largest=1e-3)
    assert is_verified_and_true(editing.packed(tree))
