"""Run the same tasks here, in local processes, or on a Dask cluster."""

import logging
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import contextmanager
from typing import Any

from checker.running.parallel import process_pool

from ..errors import InputError, ProofError

# Yields (task, function(task)) in the order of finishing, and keeps no result that it has yielded.
Runner = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[tuple[Any, Any]]]

_CONNECT_SECONDS = 10


@contextmanager
def runner(jobs: int = 1, scheduler: str | None = None) -> Iterator[Runner]:
    if scheduler is not None:
        with _on_cluster(scheduler) as run:
            yield run
    elif jobs > 1:
        with process_pool(jobs) as pool:
            yield _through(pool.submit, as_completed)
    else:
        yield lambda function, tasks: ((task, function(task)) for task in tasks)


def _through(submit: Callable[..., Any], completed: Callable[..., Any]) -> Runner:
    def run(function: Callable[[Any], Any], tasks: Sequence[Any]) -> Iterator[tuple[Any, Any]]:
        pending = {submit(function, task): task for task in tasks}
        for future in completed(iter(list(pending))):
            yield pending.pop(future), future.result()

    return run


@contextmanager
def _on_cluster(address: str) -> Iterator[Runner]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: run `pip install distributed`") from None
    dask: Any = distributed
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs tracebacks
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, AssertionError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None

    def submit(function: Callable[[Any], Any], task: Any) -> Any:
        # Dask looks inside tuples for its own keys, so the task travels in a closure.
        return client.submit(lambda: function(task), pure=False)

    with client:
        if not client.scheduler_info()["workers"]:
            print("prove: waiting for a `dask worker` to join the scheduler", file=sys.stderr)
        try:
            yield _through(submit, lambda futures: dask.as_completed(futures, loop=client.loop))
        except (dask.KilledWorker, dask.CancelledError, ImportError) as error:
            raise ProofError(
                f"the cluster lost a task ({error}). Every worker needs this version of nlsproof;"
                " the same command resumes"
            ) from None
