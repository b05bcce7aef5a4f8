"""Writing a file so that it is either whole or as it was."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from checker.errors import MalformedError
from checker.reading import container

from ..errors import InputError

STANDARD_OUTPUT = "-"
_MAP_MARKERS = {*range(0x80, 0x90), 0xDE, 0xDF}
_FORMAT_FIELD = b"\xa6format\xa8nlsproof"


def require_room_for_certificate(path: str) -> None:
    """A certificate may replace only another, a *.msgpack or an empty file."""
    if path == STANDARD_OUTPUT:
        if sys.stdout.isatty():
            raise InputError("a certificate is binary: send `-o -` to a pipe or a file")
        return
    require_writable(path)
    if os.path.exists(path) and not _is_replaceable(os.path.realpath(path)):
        raise InputError(
            f"will not overwrite {path}: it is not a certificate; choose another name, or delete it"
        )


def write_certificate(path: str, data: bytes) -> None:
    require_room_for_certificate(path)  # a file may have appeared during the search
    if path == STANDARD_OUTPUT:
        # Unlike sys.stdout.buffer under `python -u`, this never stops at a partial write.
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            stream.write(data)
    else:
        write_atomically(path, data)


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


def _is_replaceable(path: str) -> bool:
    if path.lower().endswith(".msgpack"):
        return True
    try:
        data = container.read_file(path)
    except MalformedError:
        return False
    return not data or (data[0] in _MAP_MARKERS and _FORMAT_FIELD in data)


def _temporary_name(path: str) -> str:
    return os.path.join(os.path.dirname(os.path.realpath(path)), f".{os.urandom(8).hex()}.tmp")


@contextmanager
def _explained(path: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
