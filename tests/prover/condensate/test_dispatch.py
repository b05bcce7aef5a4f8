"""Ranges and two axes, by every way in but the cluster."""

import os

import pytest

import checker
import prover
from prover import cli
from prover.condensate.ranges import attempt as ranges
from tests.support import proved_potential, proved_trap

RANGE = ["trap", "--g", "1", "--mu-range", "0.6", "1"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def certificate_of_the_range():
    return proved_trap(1, mu_range=(0.6, 1))


def test_flags_and_python_give_the_same_range_with_any_jobs(tmp_path):
    assert checker.check(certificate_of_the_range()).segments > 1
    assert cli.main([*RANGE, "--jobs", "2"]) == 0
    assert os.listdir() == ["cert.msgpack"]
    assert (tmp_path / "cert.msgpack").read_bytes() == certificate_of_the_range()


def test_python_hands_its_jobs_and_its_listener_to_a_range(monkeypatch):
    def stop(case, run, journal, jobs, progress):
        progress(jobs)
        raise prover.ProofError

    monkeypatch.setattr(ranges, "prove_range", stop)
    heard = []
    with pytest.raises(prover.ProofError):
        prover.prove_trap(1, mu_range=(1, 2), jobs=2, progress=heard.append)
    with pytest.raises(prover.ProofError):
        prover.prove_potential("x", (0, 1), 1, mu_range=(6, 7), jobs=3, progress=heard.append)
    assert heard == [2, 3]


def test_an_interrupted_range_resumes(tmp_path, monkeypatch, capsys):
    expected, search, pieces = certificate_of_the_range(), ranges.prove_piece, []

    def interrupted_once(job, piece):
        pieces.append(piece)
        if len(pieces) == 2:
            raise KeyboardInterrupt
        return search(job, piece)

    monkeypatch.setattr(ranges, "prove_piece", interrupted_once)
    assert cli.main(RANGE) == 130
    assert "segments are kept in cert.msgpack.partial" in capsys.readouterr().err
    assert cli.main(RANGE) == 0
    assert (pieces.count(pieces[0]), pieces.count(pieces[1])) == (1, 2)
    assert (tmp_path / "cert.msgpack").read_bytes() == expected


def test_a_range_in_a_box_goes_to_standard_output(capfdbinary):
    words = "potential x --box 0 1 --g 1 --mu-range 7 7.5 -o -"
    assert cli.main(words.split()) == 0
    assert capfdbinary.readouterr().out == proved_potential("x", (0, 1), 1, mu_range=(7, 7.5))
    assert os.listdir() == []


def test_a_table_of_a_range_and_two_axes_is_proved_once(tmp_path, capsys):
    (tmp_path / "cases.csv").write_text(
        "g,mu_range,dim,aspect,odd,mu,eigenvalues,digits\n1,0.6 1,,,,,,\n1,,2,2,yes,4,0,2\n"
    )
    words = ["trap", "--cases", "cases.csv", "-o", "out"]
    assert cli.main(words) == 0
    soliton = proved_trap(1, dim=2, aspect=2, odd=True, mu=4, eigenvalues=0, digits=2)
    written = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    assert written == {
        "trap_dim1_g1_mu0.6to1_nodes0.msgpack": certificate_of_the_range(),
        "trap_dim2_aspect2_odd_g1_mu4_nodes0_eigenvalues0_digits2.msgpack": soliton,
    }
    assert cli.main(words) == 0
    assert capsys.readouterr().out.count("already there") == 2

    for name, data in zip(written, reversed(written.values()), strict=True):
        (tmp_path / "out" / name).write_bytes(data)  # each is of the other problem
    assert cli.main(words) == 0
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == written
