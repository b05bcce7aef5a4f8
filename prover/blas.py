"""One BLAS thread: the matrices are small, workers must not compete, and bytes must not vary."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "OMP_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
_limited_from_the_start = False


def limit_this_process() -> None:
    """For a command, before numpy is imported. Its child processes inherit the setting."""
    global _limited_from_the_start
    if "numpy" not in sys.modules:
        os.environ.update(dict.fromkeys(_VARIABLES, "1"))
        _limited_from_the_start = True


@contextmanager
def limit_new_processes() -> Iterator[None]:
    """For a library call's workers: threadpoolctl cannot limit Apple's Accelerate from within."""
    before = {name: os.environ[name] for name in _VARIABLES if name in os.environ}
    os.environ.update(dict.fromkeys(_VARIABLES, "1"))
    try:
        yield
    finally:
        for name in _VARIABLES:
            os.environ.pop(name, None)
        os.environ.update(before)


def one_thread() -> AbstractContextManager[object]:
    """For a library call, which must leave the caller's setting as it was."""
    if _limited_from_the_start:
        return nullcontext()
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1)  # type: ignore[no-any-return]
