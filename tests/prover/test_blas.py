import os
import re
import subprocess
import sys
from importlib import import_module

from threadpoolctl import threadpool_info, threadpool_limits

from prover import blas
from prover.jobs import workers
from tests.support import ROOT, environment


def test_a_library_call_finds_the_blas_of_numpy_and_limits_it(monkeypatch):
    import_module("numpy")
    monkeypatch.setattr(blas, "_limited_from_the_start", False)
    with threadpool_limits(2), blas.one_thread():
        assert {pool["num_threads"] for pool in threadpool_info()} == {1}


def test_threadpoolctl_must_be_new_enough_to_know_the_blas_of_numpy_2():
    floor = re.search(r"threadpoolctl>=(\d+)\.(\d+)", (ROOT / "pyproject.toml").read_text("utf-8"))
    assert tuple(map(int, floor.groups())) >= (3, 5)


def test_a_command_limits_accelerate_which_threadpoolctl_cannot():
    code = "import os, prover.blas as b; b.limit_this_process(); print(os.getenv('%s'))"
    line = [sys.executable, "-c", code % "VECLIB_MAXIMUM_THREADS"]
    assert subprocess.check_output(line, env=environment(VECLIB_MAXIMUM_THREADS="8")) == b"1\n"


def test_workers_start_limited_and_the_caller_keeps_its_settings(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    monkeypatch.delenv("VECLIB_MAXIMUM_THREADS", raising=False)
    names = ["OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
    with workers.runner(2) as run:
        assert dict(run.map(os.getenv, names)) == dict.fromkeys(names, "1")
    assert list(map(os.getenv, names)) == ["8", None]
