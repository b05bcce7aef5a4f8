import re
from importlib import import_module

from threadpoolctl import threadpool_info, threadpool_limits

from prover import blas
from tests.support import ROOT


def test_a_library_call_finds_the_blas_of_numpy_and_limits_it(monkeypatch):
    import_module("numpy")
    monkeypatch.setattr(blas, "_limited_from_the_start", False)
    with threadpool_limits(2), blas.one_thread():
        assert {pool["num_threads"] for pool in threadpool_info()} == {1}


def test_threadpoolctl_must_be_new_enough_to_know_the_blas_of_numpy_2():
    floor = re.search(r"threadpoolctl>=(\d+)\.(\d+)", (ROOT / "pyproject.toml").read_text("utf-8"))
    assert tuple(map(int, floor.groups())) >= (3, 5)
