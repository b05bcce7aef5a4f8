"""Where a report may go. It replaces an earlier report, and no other file."""

import os
import re
import sys

from ..errors import InputError
from ..jobs import files

STANDARD_OUTPUT = "-"
PICTURE_MARK = "nlsproof report"  # in a picture's metadata

_BEGINNINGS = re.compile(
    rb"== [^\n]*\nSHA-256 [0-9a-f]{64}\r?\n"
    rb"|## [^\n]*\s+\*\*VERIFIED: [^\n]* SHA-256 `[0-9a-f]{64}`"
    rb"|\\documentclass\{article\}\s+% To paste the body into a paper, give that paper"
    rb"|file,sha256,(sigma|kind),|sha256,sigma,mu,nodes,printed_"
    rb"|(x|rho,z),low,high(,(x|rho|z|mu|file))*\r?\n"
    rb"|(Bound states|Eigenvalues)[^\n]*, after Table \d of\s+Castelli\s+and\s+Teismann"
)
_MARKED_PICTURE = re.compile(
    rb"\x89PNG.*tEXtSoftware\0%b|%%PDF.*/Creator \(%b\)|<\?xml.*<dc:title>%b</dc:title>"
    % ((PICTURE_MARK.encode(),) * 3),
    re.DOTALL,
)
_LARGEST_PICTURE = 1 << 26


def require_replaceable(paths: list[str]) -> None:
    paths = [path for path in paths if path != STANDARD_OUTPUT]
    if len(set(map(os.path.realpath, paths))) < len(paths):
        raise InputError("two of the outputs name the same file")
    for path in paths:
        files.require_writable(path)
        if os.path.exists(path) and not _is_empty_or_a_report(path):
            raise InputError(
                f"will not overwrite {path}, which is not a report: remove it, or give another name"
            )


def write(outputs: dict[str, bytes]) -> None:
    require_replaceable(list(outputs))  # once more, as the checks may have taken long
    for path, data in outputs.items():
        if path != STANDARD_OUTPUT:
            files.write_atomically(path, data)
    sys.stdout.write(outputs.get(STANDARD_OUTPUT, b"").decode())


def _is_empty_or_a_report(path: str) -> bool:
    with open(path, "rb") as file:
        data = file.read(_LARGEST_PICTURE)
    return not data or bool(_BEGINNINGS.match(data) or _MARKED_PICTURE.match(data))
