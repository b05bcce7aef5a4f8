"""Writing a file so that it is either whole or as it was."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..errors import InputError


def require_writable(path: str) -> None:
    """Fail before a long search rather than after it."""
    with _explained(path):
        if not os.path.basename(path) or os.path.isdir(path):
            raise InputError(f"cannot write {path!r}: it names a folder, not a file")
        if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
            raise InputError(f"cannot write {path}: it is read-only, or not a regular file")
        probe = _temporary_name(path)
        with open(probe, "xb"):
            os.remove(probe)


def write_atomically(path: str, data: bytes) -> None:
    temporary = _temporary_name(path)
    with _explained(path):
        try:
            with open(temporary, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
            os.replace(temporary, os.path.realpath(path))
        finally:
            with suppress(FileNotFoundError):
                os.remove(temporary)


def make_folder(path: str) -> None:
    with _explained(path):
        os.makedirs(path, exist_ok=True)


def _temporary_name(path: str) -> str:
    return os.path.join(os.path.dirname(os.path.realpath(path)), f".{os.urandom(8).hex()}.tmp")


@contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
