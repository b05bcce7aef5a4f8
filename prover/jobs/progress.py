"""Progress, shown only on a terminal."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from tqdm import tqdm

_TICK_SECONDS = 1.0


def progress_bar(total: int, description: str, wanted: bool = True) -> "tqdm[Any]":
    from tqdm import tqdm

    return tqdm(
        total=total,
        desc=description,
        disable=None if wanted else True,
        leave=False,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}",
    )


@contextmanager
def stages() -> Iterator[Callable[[str], object]]:
    """A function that hears each stage's name. A long run shows the latest, with a clock."""
    names = ["proving"]
    if not sys.stderr.isatty():
        yield names.append
        return
    finished = threading.Event()

    def show() -> None:
        width = 0
        while not finished.wait(_TICK_SECONDS):
            line = f"{names[-1][:60]} ({time.monotonic() - start:.0f} s)"
            print("\r" + line.ljust(width), end="", file=sys.stderr, flush=True)
            width = max(width, len(line))
        if width:
            print("\r" + " " * width + "\r", end="", file=sys.stderr, flush=True)

    start = time.monotonic()
    clock = threading.Thread(target=show, daemon=True)
    clock.start()
    try:
        yield names.append
    finally:
        finished.set()
        clock.join()
