"""The words of the paper's theorem are true to its numbers."""

import pickle
import re
from dataclasses import fields

import pytest

import checker
from checker.arithmetic.decimals import interval
from tests.support import DATA, run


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


def test_values_need_no_details_and_survive_pickling():
    verdict = frozen("unstable")
    again = pickle.loads(pickle.dumps(verdict))
    assert verdict.state.at("1/4").overlaps(verdict.state.peak)
    assert verdict.state.at(0.999999) < 0 == verdict.state.at(1)
    assert repr(again.eigenvalues[0].at(0.3)) == repr(verdict.eigenvalues[0].at(0.3))
    with pytest.raises(ValueError, match="range are not kept"):
        frozen("range", details=True).snapshots[0].eigenvalues[0].at(0.3)


def test_the_released_constructors_still_make_a_verdict_that_prints():
    def rebuilt(record, count, **changes):
        values = {each.name: getattr(record, each.name) for each in fields(record)} | changes
        values.pop("checker", None)
        return type(record)(*list(values.values())[:count])

    verdict = frozen("controllable")
    state, lowest = rebuilt(verdict.state, 6), rebuilt(verdict.eigenvalues[0], 10)
    snapshot = rebuilt(verdict.snapshots[0], 5, state=state, eigenvalues=(lowest,))
    again = rebuilt(verdict, 12, snapshots=(snapshot,))
    assert again == pickle.loads(pickle.dumps(again)) != verdict
    assert "energy" in str(verdict)
    assert "energy" not in str(again)
    assert verdict.to_json()["state"].keys() - again.to_json()["state"].keys() == {"energy"}
    with pytest.raises(ValueError, match="holds no values"):
        state.at(0.5)


def test_the_profile_of_an_old_certificate():
    rows = run("report", DATA / "format-1/controllable.msgpack", "--profile", "-").stdout.split()
    assert (rows[0], rows[1], rows[-1], len(rows)) == ("x,low,high", "0,0,0", "1,0,0", 202)
    x, low, high = rows[101].split(",")
    peak = frozen("controllable").to_json()["state"]["peak"]
    assert x == "0.5"
    assert [float(low), float(high)] == pytest.approx(list(map(float, peak)), rel=1e-15)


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
