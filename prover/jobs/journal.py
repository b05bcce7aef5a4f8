"""Finished segments on disk, so that an interrupted interval resumes and memory stays flat."""

import hashlib
import os
import re
from contextlib import suppress
from fractions import Fraction

import checker

from . import files

_DIGEST_BYTES = 32
_OWN_FILE = re.compile(r"[0-9a-f]{32}\.segment|\.[0-9a-f]{16}\.tmp")


class Journal:
    """An entry is a packed segment, or the reason why that segment failed, behind its SHA-256."""

    def __init__(self, folder: str, family: tuple[object, ...]) -> None:
        """`family` tells this problem's segments from any other's, by its repr."""
        self.folder = folder
        self._problem = (checker.__version__, *family)
        files.make_folder(folder)

    def about(self, subject: object) -> "Journal":
        """The same folder, with entries of its own."""
        return Journal(self.folder, (*self._problem, subject))

    def record(self, low: Fraction, high: Fraction, outcome: bytes | str) -> None:
        entry = b"+" + outcome if isinstance(outcome, bytes) else b"-" + outcome.encode()
        files.write_atomically(self._path(low, high), hashlib.sha256(entry).digest() + entry)

    def recall(self, low: Fraction, high: Fraction) -> bytes | str | None:
        """None if the entry is missing or damaged."""
        try:
            with open(self._path(low, high), "rb") as file:
                digest, entry = file.read(_DIGEST_BYTES), file.read()
        except FileNotFoundError:
            return None
        if digest != hashlib.sha256(entry).digest():
            return None
        return entry[1:] if entry.startswith(b"+") else entry[1:].decode(errors="replace")

    def forget(self, low: Fraction, high: Fraction) -> None:
        with suppress(FileNotFoundError):
            os.remove(self._path(low, high))

    def is_empty(self) -> bool:
        return not self._own_files()

    def discard(self) -> None:
        for name in self._own_files():
            os.remove(os.path.join(self.folder, name))
        with suppress(OSError):  # the folder stays if it holds someone else's files
            os.rmdir(self.folder)

    def _own_files(self) -> list[str]:
        with suppress(FileNotFoundError):
            return list(filter(_OWN_FILE.fullmatch, os.listdir(self.folder)))
        return []

    def _path(self, low: Fraction, high: Fraction) -> str:
        key = hashlib.sha256(repr((self._problem, low, high)).encode()).hexdigest()
        return os.path.join(self.folder, f"{key[:32]}.segment")
