from pathlib import Path
from typing import NamedTuple

import pytest

import checker
from prover.cli import main as prove
from prover.commands.report import main
from prover.report import canvas
from tests.support import ROOT, proved, proved_range


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def report(capsys):
    """The command in this process, which spares each test the import of matplotlib."""

    def call(*arguments):
        capsys.readouterr()
        outcome = Outcome(main(list(map(str, arguments))), *capsys.readouterr())
        assert "internal error" not in outcome.err, outcome.err
        return outcome

    return call


@pytest.fixture(scope="session")
def samples(tmp_path_factory):
    """The path of one certificate of each kind."""
    folder = tmp_path_factory.mktemp("samples")
    certificates = {
        "ground": proved(1, "43.273"),
        "excited": proved(1, "12.898", nodes=1),
        "partial": proved(1, "12.898", eigenvalues=2),
        "state": proved(-1, "89.237", eigenvalues=0),
        "range": proved_range(1, "-8", "4"),
    }
    for name, data in certificates.items():
        (folder / f"{name}.msgpack").write_bytes(data)
    return {name: folder / f"{name}.msgpack" for name in certificates}


@pytest.fixture(scope="session")
def paper_states(tmp_path_factory):
    """A folder with the 18 states, under names that say nothing."""
    folder = tmp_path_factory.mktemp("states")
    assert prove(["--cases", str(ROOT / "certificates" / "cases.csv"), "-o", str(folder)]) == 0
    for number, path in enumerate(sorted(folder.glob("*.msgpack"))):
        path.rename(folder / f"{number:02}.msgpack")
    return folder


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Files that the checker takes for the given verdicts."""
    known, check = {}, checker.check
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        checker, "check", lambda data, **options: known.get(data) or check(data, **options)
    )

    def write(*verdicts):
        for each in verdicts:
            known[each.sha256.encode()] = each
            Path(each.sha256).write_text(each.sha256)
        return [each.sha256 for each in verdicts]

    return write


@pytest.fixture
def drawn(report, monkeypatch):
    kept = []
    monkeypatch.setattr(canvas, "encoded", lambda figure, form: kept.append(figure) or b"")

    def draw(*paths):
        assert report(*paths, "--plot", "figure.png").code == 0
        rows = kept.pop().subfigs
        return {row.get_suptitle(): {each.get_title(): each for each in row.axes} for row in rows}

    return draw
