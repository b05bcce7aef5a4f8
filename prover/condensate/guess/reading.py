"""The two columns x and ψ, from a text file, a .npy file or arrays."""

import os
import re
from contextlib import suppress
from itertools import dropwhile, pairwise
from typing import Any

import numpy as np

from ...errors import InputError
from ...jobs import tables
from ...jobs.tables import CommaStyle, Record
from ..functions.curve import Array
from .columns import TWO_COLUMNS, Columns, chosen, named

_LINES_TO_JUDGE = 100  # the delimiter by
_LARGEST_FILE, _MOST_NUMBERS = 2**28, 2**24
_MOST_LINES = 5000  # of plain numbers; far more than the search keeps
_ODD = re.compile(r"[^-+0-9.,;eEdDj()\s]")  # in a row of numbers
_FORTRAN_PAIR = re.compile(r"\(\s*([-+.0-9eEdD]+)\s*,\s*\+?([-+.0-9eEdD]+)\s*\)")


def read(source: object) -> Columns:
    """All the numbers are finite."""
    if not isinstance(source, str | os.PathLike):
        return _from_array(source, "the guess")
    path = os.fsdecode(source)
    if not path or "\0" in path:
        raise InputError(f"the guess {path!r} is not the name of a file")
    if path.lower().endswith((".npz", ".mat", ".h5", ".hdf5", ".pkl")):
        raise InputError(f"{path}: save the guess as text, CSV or .npy; {TWO_COLUMNS}")
    is_readable = os.path.isfile(path) and os.access(path, os.R_OK)  # twice, unlike a pipe
    if not (is_readable and b"\x93NUMPY" in np.fromfile(path, "S6", 1)):
        return _from_text(path)
    try:  # mapped, so that a damaged header cannot claim all the memory
        array = np.lib.format.open_memmap(path, mode="r")  # type: ignore[no-untyped-call,unused-ignore]
    except Exception:  # numpy's parser of headers raises many kinds
        reason = "is damaged, or holds Python objects, which are never unpickled"
        raise InputError(f"{path} {reason}; save it with numpy.save(path, [x, psi])") from None
    return _from_array(array, path)


def _from_array(source: Any, name: str) -> Columns:
    if getattr(source, "size", 0) > _MOST_NUMBERS:
        raise InputError(f"{name} has more than {_MOST_NUMBERS} numbers")
    if fields := getattr(getattr(source, "dtype", None), "names", None):
        source = [source[field] for field in fields]
    try:
        table = np.atleast_2d(np.asarray(source).astype(complex).squeeze())
    except (TypeError, ValueError, OverflowError):
        arrays = "two arrays of numbers (x, ψ) of one length"
        raise InputError(f"{name} must be a file's name, or {arrays}") from None
    if table.ndim != 2 or not table.size:
        raise InputError(f"{name} has the shape {table.shape}; {TWO_COLUMNS}, as on a radial cut")
    if isinstance(source, list | tuple) and any(map(np.ma.is_masked, source)):
        raise InputError(f"{name} has masked values")
    table = table.T if len(table) <= table.shape[1] else table
    if len(bad := np.flatnonzero(~np.isfinite(table).all(axis=1))):
        raise InputError(f"{name} has a NaN or an infinity, at index {bad[0]}")
    return chosen(table, list(fields or ()), name)


def _from_text(path: str) -> Columns:
    places, lines = _thinned(tables.read_lines(path, _LARGEST_FILE))
    some = lines[:: 1 + len(lines) // _LINES_TO_JUDGE]
    delimiter = max(tables.DELIMITERS, key=lambda each: _merit(some, each))
    records = [each._replace(line=places[each.line - 1]) for each in tables.split(lines, delimiter)]
    records = _without_other_columns([each for each in records if not each.is_blank], path)
    start = next((i for i, each in enumerate(records) if _is_row(each)), None)
    if start is None:
        raise InputError(
            f"{path} has no row of just two numbers, so x or ψ is missing; {TWO_COLUMNS}, separated"
            " by commas, semicolons, tabs or spaces, or a header that names them x and psi"
        )
    if _is_numbering(records[start : start + 3]):
        records, start = records[start + 1 :], 0
    width = len(_filled(records[start]))
    while start and _is_faulty_row(records[start - 1], width):  # it is no title
        start -= 1
    rows = [each for each in records[start:] if not each.is_remark]
    table = _numbers(rows, width, delimiter, path)
    if len(rows) <= 3 and width > 2 * len(rows):  # x in one row, and ψ in the next
        return chosen(table.T, [], path)
    return chosen(table, _header(records[:start], width), path)


def _thinned(lines: list[str]) -> tuple[list[int], list[str]]:
    """With their numbers. Both ends stay, and whatever is not plainly a row of numbers."""
    stride, inner = 1 + len(lines) // _MOST_LINES, range(_LINES_TO_JUDGE, len(lines) - 2)
    kept = [i for i, s in enumerate(lines) if not (i % stride and i in inner) or _ODD.search(s)]
    return [i + 1 for i in kept], [_FORTRAN_PAIR.sub(r"(\1+\2j)", lines[i]) for i in kept]


def _merit(lines: list[str], delimiter: str) -> tuple[int, int]:
    """The rows that it makes, and failing those the numbers that it parts."""
    records = list(tables.split(lines, delimiter))
    return sum(map(_is_row, records)), sum(tables.is_numeric(c) for r in records for c in r.cells)


def _without_other_columns(records: list[Record], path: str) -> list[Record]:
    """Beside a header's x and ψ there may be anything, text and gaps too. It becomes zeros."""
    for i, (header, first) in enumerate(pairwise(records[:_LINES_TO_JUDGE])):
        width, kept = len(header.cells), named(header.cells)
        if kept and len(kept) < width == len(first.cells) and not header.is_remark:
            below = dropwhile(lambda r: not any(map(_is_value, r.cells)), records[i + 1 :])
            body = [each for each in below if not each.is_remark]  # and without a row of units
            if longer := [each.line for each in body if any(each.cells[width:])]:
                raise InputError(f"{path}, line {longer[0]}: there is a value under no header")
            for row in body:
                cells = zip(header.cells, row.cells + [""] * width, strict=False)
                row.cells[:] = [c if j in kept or not n else "0" for j, (n, c) in enumerate(cells)]
            return [header, *body]
    return records


def _filled(record: Record) -> list[str]:
    """Without the empty cells of a margin."""
    places = [i for i, cell in enumerate(record.cells) if cell]
    return record.cells[places[0] : places[-1] + 1] if places else []


def _is_row(record: Record) -> bool:
    return len(cells := _filled(record)) > 1 and all(map(_is_value, cells))


def _is_value(cell: str) -> bool:
    return _number(re.sub(r"(?<=[0-9]),(?=[0-9])|^,", ".", cell)) is not None


def _is_faulty_row(record: Record, width: int) -> bool:
    cells = [cell.strip("()") for cell in record.cells]
    if record.is_remark or len(cells) < width:
        return False
    is_title = cells[0].endswith((":", "=")) or cells[-1] == "0"  # pandas heads a series with 0
    is_title = is_title or len(_filled(record)) > width
    return tables.is_numeric(cells[0]) or (any(map(tables.is_numeric, cells)) and not is_title)


def _is_numbering(records: list[Record]) -> bool:
    """pandas heads unnamed columns with 0 and 1, which is no point if x then starts afresh."""
    if len(records) < 3 or _filled(records[0]) != ["0", "1"]:
        return False
    second, third = (_number("".join(each.cells[:1])) for each in records[1:])
    if len(records[0].cells) > 2 or second is None or third is None:
        return not records[0].cells[0]
    return second.real * (third.real - second.real) <= 0 or "." in records[1].cells[0]


def _number(cell: str) -> complex | None:
    with suppress(ValueError):
        return None if "_" in cell else complex(float(cell))
    text = re.sub(r"(?<=[0-9.])(d|\*\^)", "e", cell.lower())
    text = re.sub(r"^([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3})$", r"\1e\2", text)  # Fortran's 1.5-100
    text = re.sub(r"\*?(im|i)(?=\)?$)", "j", re.sub(r" ?([+-]) ", r"\1", text)).replace("+-", "-")
    if text.startswith("(") and "j" not in text:  # a spreadsheet's negative number, or not
        return None
    with suppress(ValueError):
        return complex(text) if re.search("[0-9]|nan", text) else None
    return None


def _numbers(rows: list[Record], width: int, delimiter: str, path: str) -> Array:
    style = CommaStyle.of(delimiter, (cell for row in rows for cell in row.cells))
    table = np.zeros((len(rows), width), complex)
    for i, row in enumerate(rows):
        try:
            if len(cells := _filled(row)) != width:
                raise InputError(row.flaw or f"{width} values are expected, not {len(cells)}")
            table[i] = [_finite(style.plain("the value", cell)) for cell in cells]
        except InputError as error:
            advice = "" if any(map(tables.is_numeric, row.cells)) else "; begin a remark with #"
            raise InputError(f"{path}, line {row.line}: {error}{advice}") from None
    return table


def _finite(cell: str) -> complex:
    if (number := _number(cell)) is not None and np.isfinite(number):
        return number
    hint = "; a comma may mark decimals or thousands, so write a point" if "," in cell else ""
    wanted = "a number like -1.5 or 1.5e-3" if number is None else "a finite number"
    raise InputError(f"{cell[:40]!r} is not {wanted}{hint}")


def _header(above: list[Record], width: int) -> list[str]:
    """The names in the last line above the numbers, whichever delimiter it has."""
    names = [name for line in above[-1:] for cell in line.cells if (name := cell.lstrip("#% "))]
    if len(names) < width - 1 or len(names) == 1:
        names = re.split(r"[\s,;]+", " ".join(names))
    return [""] * (width - len(names)) + names if len(names) in (width, width - 1) else []
