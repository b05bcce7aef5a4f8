"""The archive is whole, and certificates of every released format still say what they said."""

import hashlib
import json
from fractions import Fraction

import pytest

import checker
from prover.jobs.cases import read_cases
from prover.kinds import PAPER
from tests.support import DATA, ROOT

ARCHIVE = ROOT / "certificates"
# Never regenerate these: they stand for the files that users hold.
FROZEN = [
    (folder / result["file"], result)
    for folder in sorted(DATA.glob("format-*"))
    for result in map(json.loads, (folder / "results.jsonl").read_text().splitlines())
]
EXACT_LISTS = ("mu_range", "box", "barriers", "sectors", "parities")


def test_the_checksums_list_exactly_the_archive():
    listed = dict(line.split()[::-1] for line in (ARCHIVE / "SHA256SUMS").read_text().splitlines())
    paths = ARCHIVE.rglob("*.msgpack")
    files = {path.relative_to(ARCHIVE).as_posix(): path.read_bytes() for path in paths}
    assert listed == {name: hashlib.sha256(data).hexdigest() for name, data in files.items()}
    cases = {
        PAPER.file_name(row.case) for row in read_cases(str(ARCHIVE / "cases.csv"), PAPER).rows
    }
    assert len(cases) == 18
    assert {name for name in files if "/" not in name} == cases | {
        "focusing_range.msgpack",
        "defocusing_range.msgpack",
    }


@pytest.mark.parametrize(
    ("name", "problem"),
    [("focusing", (1, 0, Fraction("-9.8"), 100)), ("defocusing", (-1, 0, Fraction("9.9"), 300))],
)
def test_the_ranges_prove_what_the_index_says(name, problem):
    verdict = checker.check(ARCHIVE / f"{name}_range.msgpack")
    assert (verdict.problem, verdict.controllable, verdict.stable) == (problem, True, True)


def assert_still_says(now, then, key=""):
    """No less. A later release may add keys, and a bound may change in its last digits."""
    if isinstance(then, dict):
        is_decided = then.get("status") in ("stable", "unstable")  # the gaps then give its ends
        for name in then.keys() - {"file", "checker", "mu" * is_decided}:
            assert_still_says(now[name], then[name], name)
    elif key in ("eigenvalues", "parts", "second_moments"):
        for pair in zip(now, then, strict=True):
            assert_still_says(*pair)
    elif isinstance(then, list) and key not in EXACT_LISTS:
        (low, high), (old_low, old_high) = map(Fraction, now), map(Fraction, then)
        slack = (old_high - old_low) / 20
        assert old_low - slack <= low <= high <= old_high + slack
    elif key == "radius":
        assert 0 < Fraction(now) <= Fraction(then)
    elif key in ("complete_below", "uniqueness_radius") and then is not None:
        assert Fraction(now) >= Fraction(then)
    else:
        assert now == then


@pytest.mark.parametrize(("path", "then"), FROZEN, ids=[path.stem for path, _ in FROZEN])
def test_a_frozen_sample_still_verifies(path, then):
    assert_still_says(checker.check(path).to_json(), then)


@pytest.mark.parametrize(
    ("folder", "kinds"),
    [
        ("format-1", {"controllable", "unstable", "partial", "state", "range"}),
        ("format-2", {"mass", "potential", "state", "vortex"}),
        (
            "format-3",
            {"trap", "mass", "potential", "collision", "fold", "breaking", "axes", "axes-range"},
        ),
    ],
)
def test_there_is_a_frozen_sample_of_each_kind(folder, kinds):
    assert {path.stem for path, _ in FROZEN if path.parent.name == folder} == kinds
