"""Run the same tasks here, in local processes, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, as_completed
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from checker.running.parallel import process_pool

from .. import blas

Results = Iterator[tuple[Any, Any]]


class Runner(NamedTuple):
    # Yields (task, function(task)) in the order of finishing, and keeps no result that it yielded.
    map: Callable[[Callable[[Any], Any], Sequence[Any]], Results]
    remote: bool = False  # the results come from other installations, and must be checked here


@contextmanager
def runner(jobs: int = 1, scheduler: str | None = None) -> Iterator[Runner]:
    if scheduler is not None:
        from .cluster import connect

        with connect(scheduler) as cluster:
            yield Runner(cluster.map, remote=True)
    elif jobs > 1:
        with process_pool(jobs) as pool:
            yield Runner(partial(_in_pool, pool))
    else:
        yield Runner(lambda function, tasks: ((task, function(task)) for task in tasks))


def _in_pool(pool: Executor, function: Callable[[Any], Any], tasks: Sequence[Any]) -> Results:
    with blas.limit_new_processes():  # a pool starts its workers as the tasks arrive
        pending = {pool.submit(function, task): task for task in tasks}
    for future in as_completed(iter(list(pending))):
        yield pending.pop(future), future.result()
