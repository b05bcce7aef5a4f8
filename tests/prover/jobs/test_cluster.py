"""A real Dask scheduler and two worker processes, all on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

import checker
from prover import cli
from prover.jobs import cluster as cluster_module
from tests.prover.waiting import wait_until
from tests.support import command_line, environment, proved, run

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    def start(*arguments):
        process = subprocess.Popen(
            [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK],
            cwd=tmp_path,
            env=environment(DASK_TEMPORARY_DIRECTORY=str(tmp_path)),
            stderr=log,
        )
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        log = stack.enter_context((tmp_path / "dask.log").open("wb"))
        contact = tmp_path / "scheduler.json"
        start("scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        members = [start("worker", address, "--nthreads", 1, "--no-nanny") for _ in range(2)]
        wait_until(lambda: (tmp_path / "dask.log").read_text().count("Registered to") == 2)
        yield address, members


def test_a_range_survives_a_killed_worker_and_cases_run_too(cluster, tmp_path):
    address, members = cluster
    line = command_line("prove", "--defocusing", "--mu-range", 10, 150, "--scheduler", address)
    with subprocess.Popen(line, cwd=tmp_path, env=environment()) as process:
        journal = tmp_path / "cert.msgpack.partial"
        finished = wait_until(lambda: list(journal.glob("*.segment"))[2:])
        members[0].kill()
    assert process.returncode == 0
    verdict = checker.check(tmp_path / "cert.msgpack")
    assert verdict.controllable
    assert len(finished) + 2 < verdict.segments, "the worker was killed too late to matter"

    (tmp_path / "cases.csv").write_text("sigma,mu\n1,5\n-1,9000\n")
    result = run("prove", "--cases", "cases.csv", "-o", ".", "--scheduler", address, cwd=tmp_path)
    assert (result.returncode, "line 3" in result.stderr) == (1, True)
    assert (tmp_path / "focusing_mu5_nodes0.msgpack").read_bytes() == proved(1, 5)


def test_an_unreachable_scheduler_is_one_line(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 1)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        assert cli.main(["--focusing", "--mu-range", "1", "2", "--scheduler", address]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "cannot reach a Dask scheduler" in line


def test_without_dask_one_line_says_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert cli.main(["--focusing", "--mu-range", "1", "2", "--scheduler", "unused"]) == 2
    assert "pip install distributed" in capsys.readouterr().err
