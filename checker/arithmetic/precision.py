"""FLINT's precision is one global. Ball arithmetic is valid at any value of it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """Set the precision, one thread at a time, and give the caller's back afterwards."""
    with _LOCK, ctx.workprec(bits):
        yield
