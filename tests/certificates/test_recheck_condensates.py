"""On traps and potentials, recheck.py says what `check` says, and rejects what that rejects."""

import json
import re
from itertools import count
from random import Random

import pytest

from certificates import recheck
from tests.certificates.agreement import assert_agreement
from tests.checker.condensate.forgeries import forged_files
from tests.support import DATA, ROOT, packed, run, tree_of

second = recheck.condensates()
FOLDERS = "format-2", "format-3"
SAMPLES = [f"{x}/{path.stem}" for x in FOLDERS for path in sorted((DATA / x).glob("*.msgpack"))]
SAMPLES += ["originals/barrier", "originals/window"]
FORGED = dict(forged_files())


def sample(name):
    return tree_of((DATA / f"{name}.msgpack").read_bytes())


def without(name, **fields):
    """A sample in which every inside disc of the sectors has lost a witness."""
    tree = sample(name)
    for sector in tree["segments"][0]["spectrum"]["sectors"]:
        for step in sector["steps"]:
            step["inside"] = [disc | fields for disc in step["inside"]]
    return tree


TREES = {name: lambda name=name: sample(name) for name in SAMPLES} | {
    "no pair": lambda: without("format-3/collision", pair=None),
    "no eigenpair": lambda: without("format-3/trap", eigenpairs=[]),
}


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    """For each tree, the JSON and the last line of `check`."""
    folder = tmp_path_factory.mktemp("samples")
    files = [folder / f"{n:02}.msgpack" for n in range(len(TREES))]
    for file, build in zip(files, TREES.values(), strict=True):
        file.write_bytes(packed(build()))
    verdicts = map(json.loads, run("check", "--json", *files).stdout.splitlines())
    lines = re.findall(r"^VERIFIED: (.*)", run("check", *files).stdout, re.MULTILINE)[:-1]
    return dict(zip(TREES, zip(verdicts, lines, strict=True), strict=True))


@pytest.mark.parametrize("name", TREES)
def test_the_two_verdicts_agree(name, first):
    ours, (theirs, last_line) = recheck.verify(packed(TREES[name]())), first[name]
    assert second.statement(ours)[1] == last_line
    assert_agreement(ours, theirs)


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    sorted([*DATA.glob("originals/*.msgpack"), *ROOT.glob("certificates/condensates/*.msgpack")]),
    ids=lambda path: path.stem,
)
def test_the_two_verdicts_agree_on_larger_files(path):
    theirs = json.loads(run("check", "--json", path).stdout)
    assert_agreement(recheck.verify(path.read_bytes()), theirs)


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        (
            "format-2/mass",
            [
                "dimension 3",
                "(1)·exp(−|x|²/(2)²)",
                "g = 5 and mass 1",
                "[2.30971",
                "< 1.76182",
                "minimizer",
            ],
            ["unstable"],
        ),
        (
            "format-2/vortex",
            ["charge -2", "sector -2: [2.003638", "growth rate [0.107355"],
            ["minimizer", " stable"],
        ),
        (
            "format-2/potential",
            ["on (0, 1)", "V = 10*x + sin(pi*x)^2", "1 node", "Krein sign -1"],
            ["minimizer"],
        ),
        (
            "format-3/axes-range",
            ["λ = 2", "even in z", "branch", "[1.7, 1.75]: stable, and a strict"],
            ["unstable"],
        ),
        (
            "format-3/collision",
            ["[4.6, 4.686", "unstable in sector 2", "4.8]: stable."],
            ["minimizer"],
        ),
    ],
)
def test_it_states_the_problem_and_what_is_proved(name, said, unsaid, capsys):
    assert recheck.main([str(DATA / f"{name}.msgpack")]) == 0
    output = capsys.readouterr().out
    assert [text for text in said + unsaid if text in output] == said


@pytest.mark.parametrize("name", FORGED)
def test_a_forgery_is_rejected(name):
    with pytest.raises((recheck.RejectedError, recheck.RefusedError)):
        recheck.verify(FORGED[name])


def changed(name, path, change):
    tree = place = sample(name)
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        place = place[key]
    place[last] = change(place[last]) if callable(change) else change
    return packed(tree)


TRAP, RANGE, AXES = "format-3/trap", "format-3/collision", "format-3/axes"


@pytest.mark.parametrize(
    ("name", "path", "change", "reason"),
    [
        (TRAP, "kind", "other", "does not fit the schema"),
        (TRAP, "problem.g", "0", "g is 0"),
        (TRAP, "problem.g", "1e31", "limit of 10"),
        (TRAP, "problem.g", "1e-300", "limit of 800 bits"),
        (TRAP, "problem.mass", "1", "exactly one"),
        (TRAP, "problem.charge", 1, "no vortex"),
        (TRAP, "problem.parity", 1, "number of axes"),
        (AXES, "problem.aspect", "0", "not positive"),
        (RANGE, "problem.mu_range.high", "4.6", "empty or reversed"),
        (TRAP, "breakpoints", lambda x: x * 2, "list of breakpoints"),
        (TRAP, "interpolation", lambda x: x[1:], "interpolant"),
        (TRAP, "segments", lambda x: x * 2, "one segment"),
        (TRAP, "segments.0.mu", {"low": "0", "high": "2"}, "segment's mu"),
        ("format-3/mass", "segments.0.mass", None, "segment's mass"),
        (RANGE, "segments.0.spectrum", None, "lacks a spectrum"),
        (TRAP, "segments.0.profile.pieces", lambda x: x[1:], "for each cell"),
        (TRAP, "segments.0.profile.pieces.0", lambda x: x * 201, "degree up to 200"),
        (TRAP, "segments.0.profile.layers", 2, "has layers"),
        (TRAP, "segments.0.profile.rows.0", 2, "has rows"),
        (TRAP, "segments.0.inverse", lambda x: x * 2, "one step"),
        (RANGE, "segments.0.inverse.0.mu", None, "step's mu"),
        (TRAP, "segments.0.nodes.modes", lambda x: x * 2, "each component"),
        (TRAP, "segments.0.nodes.modes.0", [1, 1], "second axis"),
        (AXES, "segments.0.nodes.modes.0", [600, 101], "limit on modes"),
        (TRAP, "segments.0.nodes.x.values", b"", "not square"),
        (TRAP, "segments.0.nodes.outside", lambda x: x * 2, "outside centre"),
        (TRAP, "segments.0.nodes.outside.0.exponent", 400, "400 bits"),
        (TRAP, "segments.0.nodes.inside.0.centres", lambda x: x * 2, "centre for each end"),
        (TRAP, "segments.0.nodes.inside.0.pair", 0, "names no pair"),
        (TRAP, "segments.0.spectrum.sectors", lambda x: x[::-1], "do not rise"),
        (TRAP, "segments.0.spectrum.sectors.1.parity", 1, "has a parity"),
        ("format-2/state", "state.nodes.discs.0.signs", lambda x: x * 2, "sign for each column"),
    ],
    ids=lambda value: value if type(value) is str else "",
)
def test_a_malformed_file_is_refused(name, path, change, reason):
    with pytest.raises(recheck.RefusedError, match=reason):
        recheck.verify(changed(name, path, change))


def test_a_small_file_cannot_fill_the_memory_or_the_day(monkeypatch):
    tree = sample("format-2/state")
    tree["coarsening"]["degree"] = 64
    disc = {"real": "9", "imag": "0", "radius": None, "signs": [1] * 600, "eigenpairs": []}
    disc["columns"] = [{"exponent": 0, "width": 1, "values": b"\1" * 600}] * 600
    tree["state"]["inverse"].update(modes=[600], discs=[disc])
    with pytest.raises(recheck.RefusedError, match="limit on memory"):
        recheck.verify(packed(tree))
    monkeypatch.setattr(recheck.time, "process_time", count().__next__)
    with pytest.raises(recheck.RefusedError, match="too slow"):
        recheck.verify(packed(sample(TRAP)))


def leaves(tree):
    for key, value in tree.items() if type(tree) is dict else enumerate(tree):
        yield tree, key
        if type(value) in (dict, list):
            yield from leaves(value)


@pytest.mark.slow
@pytest.mark.parametrize("name", [TRAP, RANGE, AXES, "format-2/mass", "format-3/potential"])
def test_a_changed_file_gets_a_verdict_and_not_a_crash(name):
    random, outcomes = Random(0), set()
    others = {str: ["0", "-1", "1e30", "1e-200"], int: [0, 1, -1, 2, 64], bytes: [b"", b"\1"]}
    for _ in range(60):
        tree = sample(name)
        place, key = random.choice(list(leaves(tree)))
        place[key] = random.choice(others.get(type(place[key]), [None, []]))
        try:
            outcomes.add(len(second.statement(recheck.verify(packed(tree)))))
        except (recheck.RejectedError, recheck.RefusedError) as error:
            outcomes.add(type(error))
    assert len(outcomes) == 3
