"""Run independent checks in order, here or in local processes."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Result = TypeVar("Result")


def ordered_map(
    function: Callable[[Task], Result],
    tasks: Sequence[Task],
    jobs: int,
    progress: Callable[[int, int], object] | None = None,
) -> Iterator[Result]:
    workers = min(jobs, len(tasks))
    with process_pool(workers) if workers > 1 else nullcontext() as pool:
        for done, result in enumerate((pool.map if pool else map)(function, tasks), 1):
            if progress is not None:
                progress(done, len(tasks))
            yield result


@contextmanager
def process_pool(workers: int) -> Iterator["Executor"]:
    # Imported here: most checks use one process, and these imports cost a tenth of one.
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    pool = ProcessPoolExecutor(workers, get_context("spawn"), initializer=_start_worker)
    try:
        yield pool
    except BrokenExecutor:
        raise ChildProcessError("a worker process died; run the command again") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # on Ctrl-C, end at once and in silence
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    if (parent := parent_process()) is not None:
        parent.join()
        os._exit(1)
