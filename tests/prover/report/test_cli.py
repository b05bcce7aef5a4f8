import sys

import pytest

import checker
from tests.support import packed, run, tree_of


@pytest.fixture
def forged(samples, tmp_path):
    path = tmp_path / "forged.msgpack"
    path.write_bytes(packed(tree_of(samples["excited"].read_bytes()) | {"claim": "controllable"}))
    return path


def test_it_runs_as_a_module(samples):
    result = run("report", samples["ground"])
    assert (result.returncode, result.stderr) == (0, "")
    assert "[13.41304" in result.stdout


def test_help_and_version():
    assert "report certificates/*.msgpack --paper" in run("report", "--help").stdout
    assert run("report", "--version").stdout == f"nlsproof {checker.__version__}\n"


@pytest.mark.parametrize(
    "words", [[], ["a", "--format", "html"], ["a", "--plot", "a.png", "--paper", "b"]]
)
def test_bad_usage(report, words):
    with pytest.raises(SystemExit, match="2"):
        report(*words)


def test_a_folder_means_its_certificates(report, samples):
    code, out, _ = report(samples["ground"].parent)
    assert code == 0
    assert [line[3:] for line in out.splitlines() if line.startswith("== ")] == sorted(
        map(str, samples.values())
    )


@pytest.mark.parametrize("option", ["--plot", "--paper"])
def test_one_false_claim_leaves_no_output(report, samples, forged, tmp_path, option):
    code, out, err = report(samples["ground"], forged, option, tmp_path / "out.png")
    assert (code, out) == (1, "")
    assert "forged.msgpack: REJECTED: controllability is claimed" in err
    assert list(tmp_path.iterdir()) == [forged]


def test_every_failure_is_named_and_the_worst_code_wins(report, samples, forged, tmp_path):
    cut, empty = tmp_path / "cut.msgpack", tmp_path / "empty"
    cut.write_bytes(samples["ground"].read_bytes()[:200])
    empty.mkdir()
    paths = [cut, empty, tmp_path / "absent\x1b[2J", forged]
    code, out, err = report(*paths)
    assert (code, out) == (2, "")
    assert len(err.splitlines()) == len(paths)
    assert "no certificate (*.msgpack) found" in err
    assert "\x1b" not in err


@pytest.mark.parametrize(
    ("option", "name", "message"),
    [
        ("--plot", "figure.jpg", "ends in .png, .pdf or .svg"),
        ("--plot", "nowhere/figure.png", "cannot write"),
        ("--paper", "file", "needs a folder"),
    ],
)
def test_an_impossible_output_is_refused_before_any_check(report, tmp_path, option, name, message):
    (tmp_path / "file").touch()
    code, out, err = report(tmp_path / "absent.msgpack", option, tmp_path / name)
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_only_pictures_need_matplotlib(report, samples, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert report(samples["state"]).code == 0
    for option in ("--plot", "--paper"):
        outcome = report(samples["state"], option, tmp_path / "out.png")
        assert outcome == (2, "", "report: plots need matplotlib: pip install matplotlib\n")
