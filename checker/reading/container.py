"""A file or bytes → a msgpack tree of bounded size."""

import os
import stat
from typing import Any

import msgpack

from ..errors import MalformedError, UnreadableError
from . import limits

_EXTENSION = "a certificate holds no msgpack extension type"
_KEY = "not valid msgpack for a certificate (a map has a key that is not text)"
# What a file's first bytes show it to be, and the command that unpacks it.
_ARCHIVES = {
    b"\x1f\x8b": ("gzip", "gunzip"),
    b"PK": ("zip", "unzip"),
    b"BZh": ("bzip2", "bunzip2"),
    b"\xfd7zXZ": ("xz", "unxz"),
    b"\x28\xb5\x2f\xfd": ("zstd", "unzstd"),
    b"7z\xbc\xaf": ("7-Zip", "7z x"),
}
_MSGPACK_LIMITS = {
    "max_array_len": ("array length", limits.ARRAY_LENGTH),
    "max_map_len": ("map length", limits.MAP_LENGTH),
    "max_str_len": ("text length", limits.TEXT_LENGTH),
}


def read_file(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            status = os.fstat(file.fileno())
            if stat.S_ISREG(status.st_mode):
                limits.enforce(status.st_size, limits.FILE_BYTES, "file size in bytes")
            return file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise UnreadableError(f"cannot read the file: {error.strerror}") from None


def unpack(data: bytes) -> dict[str, Any]:
    limits.enforce(len(data), limits.FILE_BYTES, "file size in bytes")
    _name_common_mistakes(data)
    items = 0

    def counted(elements: list[Any]) -> list[Any]:
        nonlocal items
        items += 1 + len(elements)
        limits.enforce(items, limits.ITEMS, "the number of items")
        return elements

    def without_duplicates(pairs: Any) -> dict[str, Any]:
        listed = counted(list(pairs))
        # Only some builds of msgpack refuse other keys by themselves.
        if any(type(key) not in (str, bytes) for key, _ in listed):
            raise MalformedError(_KEY)
        if len(mapping := dict(listed)) != len(listed):
            raise MalformedError("a map has a duplicate key")
        return mapping

    try:
        tree = msgpack.unpackb(
            data,
            list_hook=counted,
            object_pairs_hook=without_duplicates,
            max_array_len=limits.ARRAY_LENGTH,
            max_map_len=limits.MAP_LENGTH,
            max_str_len=limits.TEXT_LENGTH,
            ext_hook=_refuse_extension,  # empty ones pass the next line, and timestamps this one
            max_ext_len=0,
        )
    except (ValueError, OverflowError, msgpack.UnpackException) as error:
        raise MalformedError(_explain(error)) from None
    if type(tree) is not dict:
        raise MalformedError("not a certificate: the top level is not a msgpack map")
    _enforce_nesting_and_text(tree)
    return tree


def begins_with_map(data: bytes) -> bool:
    return bool(data) and (0x80 <= data[0] <= 0x8F or data[0] in (0xDE, 0xDF))


def _name_common_mistakes(data: bytes) -> None:
    if not data:
        raise MalformedError("the file is empty")
    if data.startswith(b"version https://git-lfs"):
        raise MalformedError("this is a Git LFS pointer, not a certificate: run `git lfs pull`")
    if data[:256].removeprefix(b"\xef\xbb\xbf").lstrip()[:1] in (b"{", b"["):
        raise MalformedError("this is a JSON file; a certificate is the msgpack file from `prove`")
    if begins_with_map(data):
        return
    archives = [each for mark, each in _ARCHIVES.items() if data.startswith(mark)]
    for name, command in archives + [("tar", "tar xf")] * (data[257:262] == b"ustar"):
        raise MalformedError(f"this is a {name} file: unpack it with `{command}`, and check that")
    if data.startswith(b"\x00\x05\x16\x07"):
        raise MalformedError("this is macOS metadata; the certificate has the name without `._`")
    raise MalformedError("not a certificate: the file does not begin with a msgpack map")


def _refuse_extension(code: int, data: bytes) -> None:
    raise MalformedError(_EXTENSION)


def _explain(error: Exception) -> str:
    if isinstance(error, msgpack.ExtraData):
        return "there are trailing bytes after the certificate"
    if isinstance(error, msgpack.StackError):
        return f"over the limit on nesting: deeper than {limits.NESTING}"
    for keyword, (name, limit) in _MSGPACK_LIMITS.items():
        if keyword in str(error):
            return f"over the limit on {name}: more than {limit}"
    if "max_ext_len" in str(error):
        return _EXTENSION
    if "map key" in str(error):
        return _KEY
    if "incomplete input" in str(error):
        return "the file is truncated"
    return f"not valid msgpack for a certificate ({str(error)[:80]!a})"


def _enforce_nesting_and_text(tree: dict[str, Any]) -> None:
    level: list[Any] = [tree]
    characters = 0
    for _ in range(limits.NESTING):
        values = [
            each for node in level for each in (node.values() if type(node) is dict else node)
        ]
        characters += sum(len(each) for each in values if type(each) is str)
        level = [each for each in values if type(each) is dict or type(each) is list]
    if level:
        raise MalformedError(f"over the limit on nesting: deeper than {limits.NESTING}")
    limits.enforce(characters, limits.TOTAL_TEXT, "total text")
