"""What every command does at the terminal's edge."""

import gc
import io
import os
import sys
from collections.abc import Callable

INTERRUPTED = 130


def printable(text: str) -> str:
    """File names may hold control characters, which a terminal would obey."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def complain(command: str, message: str) -> None:
    print(f"{command}: {printable(message)}", file=sys.stderr)


def run(command: str, body: Callable[[], int]) -> int:
    """The exit code of `body`. No traceback reaches the user, and no accident exits with 0."""
    gc.set_threshold(100_000)  # a run makes many objects and few cycles
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        code = body()
        sys.stdout.flush()
    except KeyboardInterrupt:
        complain(command, "interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except OSError as error:
        complain(command, str(error))
        return 2
    except Exception as error:
        complain(command, f"internal error, please report it: {error!r}")
        return 2
    gc.freeze()  # spares the interpreter one more search as it exits
    return code


def show_progress(done: int, total: int) -> None:
    """A bar on standard error, if that is a terminal. It wipes itself at the end."""
    if sys.stderr.isatty() and total > 1:
        bar = f"[{'#' * (30 * done // total):30}] {done}/{total}"
        print("\r" + (bar if done < total else " " * len(bar) + "\r"), end="", file=sys.stderr)
        sys.stderr.flush()


def natural_number(text: str) -> int:
    if int(text) < 0:
        raise ValueError(text)
    return int(text)


def positive_integer(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)
