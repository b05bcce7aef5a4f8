"""From the paths on a command line to the certificates that they mean. None is passed over."""

import os
import re
import sys
from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import UnreadableError
from ..reading import container, limits

STANDARD_INPUT = "-"
_PACKED = r"(?is)(.*\.msgpack)\.(gz|zip|bz2|xz|zst|7z|tar|tgz|tar\.gz)"


class Source(NamedTuple):
    name: str
    data: bytes | None = None  # of standard input, which no other process could read
    obstacle: str = ""

    def read(self) -> bytes:
        if self.obstacle:
            raise UnreadableError(self.obstacle)
        return container.read_file(self.name) if self.data is None else self.data


def find(paths: Sequence[str]) -> list[Source]:
    piped = [_standard_input()] if STANDARD_INPUT in paths else []
    return [each for path in paths for each in (piped if path == STANDARD_INPUT else _at(path))]


def _standard_input() -> Source:
    if sys.stdin is None or sys.stdin.isatty():
        return Source(STANDARD_INPUT, obstacle="nothing is piped to standard input")
    return Source(STANDARD_INPUT, sys.stdin.buffer.read(limits.FILE_BYTES + 1))


def _at(path: str) -> list[Source]:
    if not os.path.isdir(path):
        return [Source(path)]
    nothing = Source(path, obstacle="no certificate (*.msgpack) found in this folder")
    return sorted(_under(path), key=lambda each: each.name) or [nothing]


def _under(top: str) -> list[Source]:
    """Each folder is entered once. Links wait until last, so that a folder keeps its own name."""
    found, entered, waiting = [], set(), deque([top])
    while waiting:
        folder = waiting.popleft()
        if (real := os.path.realpath(folder)) in entered:
            continue
        entered.add(real)
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            found.append(Source(folder, obstacle=f"cannot read the folder: {error.strerror}"))
            continue
        for path in (os.path.join(folder, name) for name in names):
            if os.path.isdir(path):
                (waiting.append if os.path.islink(path) else waiting.appendleft)(path)
            elif _may_hold_certificates(path):
                found.append(Source(path))
    return found


def _may_hold_certificates(path: str) -> bool:
    name = os.path.basename(path)
    if packed := re.fullmatch(_PACKED, path):
        return not (os.path.isfile(packed[1]) or _is_mac_metadata(path))
    if name.lower().endswith(".msgpack"):
        return not _is_mac_metadata(path)
    # A link that leads nowhere may stand for a folder, unless it is hidden or named like a file.
    return not (os.path.exists(path) or re.search(r"^\.|\.[A-Za-z]+$", name))


def _is_mac_metadata(path: str) -> bool:
    """A name alone does not make it so: a real certificate is checked wherever it lies."""
    if not (os.path.basename(path).startswith("._") or "__MACOSX" in path.split(os.sep)):
        return False
    try:
        with open(path, "rb") as file:
            return not container.begins_with_map(file.read(1))
    except OSError:
        return False
