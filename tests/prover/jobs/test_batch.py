import os
import signal
import subprocess

import pytest

import prover
from prover import cli
from prover.kinds import POTENTIAL
from tests.support import command_line, environment, proved, run


@pytest.mark.parametrize("jobs", [1, 2])
def test_failing_rows_are_named_and_stop_no_other(tmp_path, jobs):
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,1/3\n1,x\n\n-1,9000\n-1,20\n-1,20.0\n")
    result = run("prove", "--cases", "cases.csv", "-o", "a/b", "--jobs", jobs, cwd=tmp_path)
    assert result.returncode == 2
    assert "Proved 3 of 5 cases.\nNot proved: line(s) 3, 5." in result.stdout
    first, second = result.stderr.splitlines()
    assert "line 3: mu = 'x' is not a number" in first
    assert "line 5: μ = 9000 is beyond" in second
    assert {path.name: path.read_bytes() for path in (tmp_path / "a/b").iterdir()} == {
        "focusing_mu1over3_nodes0.msgpack": proved(1, "1/3"),
        "defocusing_mu20_nodes0.msgpack": proved(-1, 20),
    }


def test_an_unprovable_row_alone_is_code_1(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu\n-1,9000\n")
    assert run("prove", "--cases", "cases.csv", "-o", "out", cwd=tmp_path).returncode == 1


def test_a_second_run_keeps_good_certificates_and_replaces_the_others(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,1\n1,2\n1,3\n1,4\n")
    earlier = {
        1: proved(1, 1, digits=25),
        2: b"damaged",
        3: proved(1, 1),
        4: proved(1, 4, digits=5),
    }
    paths = {mu: tmp_path / f"focusing_mu{mu}_nodes0.msgpack" for mu in earlier}
    for mu, path in paths.items():
        path.write_bytes(earlier[mu])
    result = run("prove", "--cases", "cases.csv", "-o", ".", cwd=tmp_path)
    assert (result.returncode, result.stdout.count("already there")) == (0, 1)
    for mu, path in paths.items():
        assert path.read_bytes() == (earlier[1] if mu == 1 else proved(1, mu))


def test_traps_in_parallel_with_a_row_that_has_no_state(tmp_path):
    (tmp_path / "cases.csv").write_text("mu\n2\n0\n")
    words = ["trap", "--g", 1, "--eigenvalues", 0, "--cases", "cases.csv", "-o", "out"]
    result = run("prove", *words, "--jobs", 2, cwd=tmp_path)
    assert (result.returncode, "line 3: there is no" in result.stderr) == (2, True)
    (path,) = (tmp_path / "out").iterdir()
    assert path.name == "trap_dim1_g1_mu2_nodes0_eigenvalues0.msgpack"
    assert path.read_bytes() == prover.prove_trap(1, mu=2, eigenvalues=0)
    assert "already there" in run("prove", *words, cwd=tmp_path).stdout


def test_a_certificate_of_another_kind_is_replaced(tmp_path):
    (tmp_path / "cases.csv").write_text("V,g\n-x,1\n")
    path = tmp_path / POTENTIAL.file_name(POTENTIAL.make_case("-x", (0, 1), 1, eigenvalues=0))
    path.write_bytes(proved(1, 1))
    words = ["potential", "--box", 0, 1, "--eigenvalues", 0, "--cases", "cases.csv", "-o", "."]
    assert run("prove", *words, cwd=tmp_path).returncode == 0
    assert path.read_bytes() == prover.prove_potential("-x", (0, 1), 1, eigenvalues=0)


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_long_batch_speaks_as_it_goes_and_says_what_an_interruption_keeps(tmp_path, jobs):
    rows = ["1,1", "1,abc", *(f"1,{2 + each / 100}" for each in range(1998))]
    (tmp_path / "cases.csv").write_text("\n".join(["sigma,mu", *rows]))
    with subprocess.Popen(
        command_line("prove", "--cases", "cases.csv", "-o", "out", "--jobs", jobs),
        cwd=tmp_path,
        env=environment(PYTHONUNBUFFERED=""),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        bad, good = process.stdout.readline(), process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        *others, kept, last = process.stdout.read().splitlines()
    assert "line 3: mu = 'abc' is not a number" in bad
    assert all(": out/focusing_mu" in each for each in [good, *others])
    count = int(kept.split()[1])
    assert kept.endswith("of 2000 cases are done and kept in out; the same command resumes")
    assert 1 <= count <= len(list(tmp_path.glob("out/*.msgpack"))) <= count + 1 < 100
    assert (last, process.returncode) == ("prove: interrupted", 130)


@pytest.fixture
def three_cases(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,1\n1,2\n1,3\n")
    return ["--cases", "cases.csv", "-o", "out"]


def test_a_full_disk_stops_a_batch_at_the_first_write(three_cases, monkeypatch, capsys):
    writes = []

    def fill_up(descriptor):
        writes.append(descriptor)
        if writes[1:]:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", fill_up)
    assert cli.main(three_cases) == 2
    kept, cause = capsys.readouterr().err.splitlines()
    assert "1 of 3 cases are done and kept in out" in kept
    assert cause == "prove: cannot write out/focusing_mu2_nodes0.msgpack: No space left on device"
    assert (len(writes), os.listdir("out")) == (2, ["focusing_mu1_nodes0.msgpack"])


def test_a_read_only_folder_matters_only_if_there_is_work(three_cases, monkeypatch, capsys):
    def refuse(*_):  # a folder's mode would not stop root
        raise OSError(30, "Read-only file system")

    assert cli.main(three_cases) == 0
    monkeypatch.setattr("prover.jobs.files.open", refuse, raising=False)
    assert cli.main(three_cases) == 0
    os.remove("out/focusing_mu3_nodes0.msgpack")
    monkeypatch.delattr("prover.paper.attempt.search_segment")
    assert cli.main(three_cases) == 2
    assert "cannot write out/focusing_mu3_nodes0.msgpack: Read-only" in capsys.readouterr().err
