from typing import NamedTuple

import pytest

from prover.cli import main as prove
from prover.commands.report import main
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
