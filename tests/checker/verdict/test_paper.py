"""The words of the paper's theorem are true to its numbers."""

import re

import pytest

import checker
from checker.arithmetic.decimals import interval
from tests.support import DATA


def frozen(name, **options):
    return checker.check(DATA / "format-1" / f"{name}.msgpack", **options)


@pytest.mark.parametrize("name", ["controllable", "unstable"])
def test_the_rows_and_the_tail_are_seen_to_meet(name):
    verdict = frozen(name)
    text = " ".join(str(verdict).split())
    first, lower, pairs = re.search(r"k ≥ (\d+).* the (\d+) lower.*'s (\d+) pair", text).groups()
    assert int(pairs) == sum(1 if each.is_real else 2 for each in verdict.eigenvalues)
    assert int(first) == int(lower) + 1 == int(pairs) + 2
    assert ("counts twice" in text) == verdict.unstable


def test_even_modes_make_an_antisymmetric_eigenfunction():
    verdict = frozen("controllable", details=True)
    assert "with even k it is antisymmetric about x = ½" in " ".join(str(verdict).split())
    for each in verdict.eigenvalues:
        assert {k % 2 for k in [*each.c, *each.d]} == {each.modes == "odd"}


def test_the_tail_offset_is_a_field():
    verdict = frozen("controllable")
    assert interval(verdict.tail_offset, 3) == tuple(verdict.to_json()["tail_offset"].values())
    assert frozen("partial").tail_offset is frozen("range", details=True).tail_offset is None


@pytest.mark.parametrize("details", [False, True])
@pytest.mark.parametrize("name", ["controllable", "partial", "state", "range"])
def test_a_sentence_names_only_tables_that_are_there(name, details):
    text = str(frozen(name, details=details))
    named = set(re.findall(r"(?<=[^\n])Table\s(\d)", text))
    assert named <= set(re.findall(r"^Table (\d)\. (?!The row of)", text, re.MULTILINE))
