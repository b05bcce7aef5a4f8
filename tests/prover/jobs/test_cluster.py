"""Real Dask processes, all on loopback."""

import json
import os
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
RANGE = ["--defocusing", "--mu-range", "10", "150"]
CASES = ["--cases", "cases.csv", "-o", "."]
# Each runs in a Dask process before it starts.
NO_NLSPROOF = "import sys; sys.modules.update(prover=None, checker=None)"
OLD_NLSPROOF = "import checker; checker.__version__ = '0.9'"
OLD_DASK = "import distributed.versions as v; v._version_cached = lambda _: '2020.1'"
OTHER_PROTOCOL = """
from distributed import Scheduler
identity = Scheduler.identity
Scheduler.identity = lambda self: identity(self)
"""
WRONG_RESULTS = """
from prover.paper import attempt, intervals
honest = attempt.prove_case
attempt.prove_case = lambda case: honest(case._replace(mu=7))
intervals.prove_piece = lambda case, piece: b"\\x80"
"""


class Dask:
    def __init__(self, folder, stack):
        self.folder, self.stack = folder, stack
        self.log = stack.enter_context((folder / "dask.log").open("wb"))

    def start(self, prelude, *arguments):
        code = f"{prelude}\nfrom dask.__main__ import main; main()"
        process = subprocess.Popen(
            [sys.executable, "-c", code, *map(str, arguments), *LOOPBACK],
            cwd=self.folder,
            env=environment(DASK_TEMPORARY_DIRECTORY=str(self.folder)),
            stderr=self.log,
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def scheduler(self, prelude=NO_NLSPROOF):
        contact = self.folder / "scheduler.json"
        process = self.start(prelude, "scheduler", "--port", 0, "--scheduler-file", contact)
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        return process

    def worker(self, prelude=""):
        before = self.registered()
        process = self.start(prelude, "worker", self.address, "--nthreads", 1, "--no-nanny")
        wait_until(lambda: self.registered() > before)
        return process

    def registered(self):
        return (self.folder / "dask.log").read_text().count("Registered to")

    def complaint(self, words, code):
        result = run("prove", *words, "--scheduler", self.address, cwd=self.folder)
        (line,) = result.stderr.splitlines()
        assert result.returncode == code, line
        return line

    def segments(self):
        return list(self.folder.glob("cert.msgpack.partial/*.segment"))


@pytest.fixture
def dask(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,5\n")
    with ExitStack() as stack:
        yield Dask(tmp_path, stack)


def test_a_range_survives_a_killed_worker_and_cases_run_too(dask, tmp_path):
    dask.scheduler()
    members = [dask.worker(), dask.worker()]
    line = command_line("prove", *RANGE, "--scheduler", dask.address)
    with subprocess.Popen(line, cwd=tmp_path, env=environment()) as process:
        finished = wait_until(lambda: dask.segments()[2:])
        members[0].kill()
    assert process.returncode == 0
    verdict = checker.check(tmp_path / "cert.msgpack")
    assert verdict.controllable
    assert len(finished) + 2 < verdict.segments, "the worker was killed too late to matter"

    (tmp_path / "cases.csv").write_text("sigma,mu\n1,5\n-1,9000\n")
    assert "line 3" in dask.complaint(CASES, 1)
    assert (tmp_path / "focusing_mu5_nodes0.msgpack").read_bytes() == proved(1, 5)

    (tmp_path / "cases.csv").write_text("g,mu\n1,2\n1,0\n")
    assert "line 3: there is no" in dask.complaint(["trap", *CASES], 2)
    assert checker.check(tmp_path / "trap_dim1_g1_mu2_nodes0.msgpack").stable


@pytest.mark.parametrize(
    ("victim", "cause"), [("scheduler", "lost the Dask scheduler"), ("worker", "the last worker")]
)
def test_a_lost_cluster_is_one_line_and_keeps_finished_work(dask, tmp_path, victim, cause):
    members = {"scheduler": dask.scheduler(), "worker": dask.worker()}
    code = "from prover import cli; from prover.jobs import cluster; cluster._RESTART_SECONDS = 0"
    line = [sys.executable, "-c", f"{code}; exit(cli.main())", *RANGE, "--scheduler", dask.address]
    with subprocess.Popen(line, cwd=tmp_path, env=environment(), stderr=subprocess.PIPE) as process:
        finished = wait_until(dask.segments)
        members[victim].kill()
        (complaint,) = process.communicate()[1].decode().splitlines()
    assert process.returncode == 1
    assert cause in complaint
    assert "kept in cert.msgpack.partial" in complaint
    assert set(finished) <= set(dask.segments())


def test_a_traps_range_is_killed_on_the_cluster_and_resumes(dask, tmp_path):
    dask.scheduler()
    dask.worker()
    words = ["trap", "--g", 1, "--mu-range", 0.6, 2, "--scheduler", dask.address]
    with subprocess.Popen(command_line("prove", *words), cwd=tmp_path, env=environment()) as first:
        kept = wait_until(dask.segments)[0]
        first.kill()
    assert not (tmp_path / "cert.msgpack").exists(), "it was killed too late to matter"
    os.link(kept, tmp_path / "kept")  # a second name, which a new write would not reach
    code = "from prover import cli; from prover.jobs.journal import Journal"
    code += "; Journal.discard = lambda _: None; exit(cli.main())"
    line = [sys.executable, "-c", code, *map(str, words)]
    subprocess.run(line, cwd=tmp_path, env=environment(), check=True)
    assert kept.samefile(tmp_path / "kept")
    assert checker.check(tmp_path / "cert.msgpack").stable


def test_a_worker_that_is_unfit_is_named_at_the_start(dask):
    dask.scheduler()
    for prelude, cause in [
        (NO_NLSPROOF, "cannot load nlsproof"),
        (OLD_NLSPROOF, "has nlsproof 0.9"),
    ]:
        worker = dask.worker(prelude)
        assert cause in dask.complaint(CASES, 2)
        assert worker.poll() is None
        worker.kill()


@pytest.mark.parametrize("prelude", [OLD_DASK, OTHER_PROTOCOL], ids=["number", "protocol"])
def test_a_scheduler_of_another_version_is_one_line(dask, prelude):
    dask.scheduler(prelude)
    assert "distributed" in dask.complaint(RANGE, 2)


def test_results_are_checked_before_they_are_written(dask, tmp_path):
    dask.scheduler()
    dask.worker(WRONG_RESULTS)
    assert "fails the check here (the certificate is of another" in dask.complaint(CASES, 1)
    assert "fails the check here" in dask.complaint(RANGE, 1)
    assert [*tmp_path.glob("*.msgpack"), *dask.segments()] == []


def test_the_error_of_a_task_is_not_taken_for_the_clusters(dask, monkeypatch):
    monkeypatch.setattr(cluster_module, "_silence_dask", lambda: None)
    dask.scheduler()
    dask.worker()
    with cluster_module.connect(dask.address) as cluster:
        for kind in (OSError, TimeoutError, ConnectionError):
            with pytest.raises(kind, match="its own"):
                list(cluster.map(exec, [f"raise {kind.__name__}('its own')"]))
        with pytest.raises(RuntimeError, match="ValueError"):  # it cannot be pickled
            list(cluster.map(exec, ["raise ValueError(lambda: 0)"]))
        assert list(cluster.map(abs, [-1])) == [(-1, 1)]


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
