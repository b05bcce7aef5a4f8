"""The two columns x and ψ, from a text file, a .npy file or arrays."""

import os
import re
from contextlib import suppress
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...jobs import tables
from ...jobs.tables import CommaStyle, Record
from ..functions.curve import Array

_NPY = b"\x93NUMPY"
_MOST_NUMBERS = 2**24
_LINES_TO_JUDGE = 100  # the delimiter by
_NAMES = {
    "x": "x|r|z|rho|ρ|radius|position|grid",
    "ψ": "(re|real)?(psi|ψ|phi|φ|u|f|y|wavefunction)(re|real)?[xrz]?|re|real",
    "Im ψ": "(im|imag)(psi|ψ|phi|φ|u|f)?[xrz]?|(psi|ψ|phi|φ|u|f)(im|imag)",
}
_TWO_COLUMNS = "it needs two columns, x or r and ψ"


class Columns(NamedTuple):
    x: Array
    values: Array  # complex
    notes: tuple[str, ...] = ()


def read(source: object) -> Columns:
    """All the numbers are finite."""
    if not isinstance(source, str | os.PathLike):
        return _from_array(source, "the guess")
    path = os.fsdecode(source)
    if not path or "\0" in path:
        raise InputError(f"the guess {path!r} is not the name of a file")
    if path.lower().endswith((".npz", ".mat", ".h5", ".hdf5", ".pkl")):
        raise InputError(f"{path}: save the guess as text, CSV or .npy; {_TWO_COLUMNS}")
    return _from_array(_load(path), path) if _is_npy(path) else _from_text(path)


def _is_npy(path: str) -> bool:
    if not os.path.isfile(path):  # a pipe can be read only once
        return False
    with suppress(OSError), open(path, "rb") as file:
        return file.read(len(_NPY)) == _NPY or path.lower().endswith(".npy")
    return False


def _load(path: str) -> Any:
    try:  # mapped, so that a damaged header cannot claim all the memory
        return np.lib.format.open_memmap(path, mode="r")  # type: ignore[no-untyped-call,unused-ignore]
    except Exception:  # numpy's parser of headers raises many kinds
        raise InputError(
            f"{path} is damaged, or holds Python objects, which are never unpickled;"
            " save it with numpy.save(path, [x, psi])"
        ) from None


def _from_array(source: Any, name: str) -> Columns:
    if fields := getattr(getattr(source, "dtype", None), "names", None):
        source = [source[field] for field in fields]
    try:
        table = np.asarray(source)
        if table.size > _MOST_NUMBERS:
            raise InputError(f"{name} has more than {_MOST_NUMBERS} numbers")
        table = table.astype(complex)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} must be a file's name, or two arrays of numbers (x, ψ) of one length"
        ) from None
    if table.ndim > 2:
        table = table.squeeze()
    if table.ndim != 2 or not table.size:
        raise InputError(f"{name} has the shape {table.shape}; {_TWO_COLUMNS}")
    if isinstance(source, list | tuple) and any(map(np.ma.is_masked, source)):
        raise InputError(f"{name} has masked values")
    table = table.T if len(table) <= table.shape[1] else table
    if len(bad := np.flatnonzero(~np.isfinite(table).all(axis=1))):
        raise InputError(f"{name} has a NaN or an infinity, at index {bad[0]}")
    return _chosen(table, list(fields or ()), name)


def _from_text(path: str) -> Columns:
    lines = tables.read_lines(path)
    some = lines[:: 1 + len(lines) // _LINES_TO_JUDGE]
    delimiter = max(tables.DELIMITERS, key=lambda each: _merit(list(tables.split(some, each))))
    records = [each for each in tables.split(lines, delimiter) if not each.is_blank]
    records, notes = _without_other_columns(records, path)
    start = next((i for i, each in enumerate(records) if _is_row(each)), None)
    if start is None:
        raise InputError(
            f"{path} has no row of just two numbers; {_TWO_COLUMNS}, separated by commas,"
            " semicolons, tabs or spaces, or a header that names them x and psi"
        )
    if _is_numbering(records[start : start + 3]):
        records, start = records[start + 1 :], 0
    width = len(_filled(records[start]))
    while start and _is_faulty_row(records[start - 1], width):  # it is no title
        start -= 1
    rows = [each for each in records[start:] if not each.is_remark]
    table = _numbers(rows, width, delimiter, path)
    if len(rows) <= 3 and width > 2 * len(rows):  # x in one row, and ψ in the next
        return _chosen(table.T, [], path)
    columns = _chosen(table, _header(records[:start], width), path)
    return columns._replace(notes=notes + columns.notes)


def _merit(records: list[Record]) -> tuple[int, int]:
    """Of a delimiter: the rows that it makes, and failing those the numbers that it parts."""
    numbers = sum(tables.is_numeric(cell) for each in records for cell in each.cells)
    return sum(map(_is_row, records)), numbers


def _without_other_columns(
    records: list[Record], path: str
) -> tuple[list[Record], tuple[str, ...]]:
    """Beside a header's x and ψ there may be anything, text and gaps too."""
    for i, (header, first) in enumerate(pairwise(records[:_LINES_TO_JUDGE])):
        width, kept = len(header.cells), _named(header.cells)
        if kept and len(kept) < width == len(first.cells) and not header.is_remark:
            body = [each for each in records[i:] if not each.is_remark]
            if longer := [each.line for each in body if any(each.cells[width:])]:
                raise InputError(f"{path}, line {longer[0]}: there is a value under no header")
            cut = [r._replace(cells=[c for j in kept for c in r.cells[j : j + 1]]) for r in body]
            return cut, _ignored(header.cells, kept)
    return records, ()


def _filled(record: Record) -> list[str]:
    """Without the empty cells of a margin."""
    places = [i for i, cell in enumerate(record.cells) if cell]
    return record.cells[places[0] : places[-1] + 1] if places else []


def _is_row(record: Record) -> bool:
    cells = _filled(record)
    return len(cells) > 1 and all(_number(_with_point(cell)) is not None for cell in cells)


def _with_point(cell: str) -> str:
    return re.sub(r"(?<=[0-9]),(?=[0-9])|^,", ".", cell) if cell[:1] != "(" else cell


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
    text = re.sub(r"\*?(im|i)(?=\)?$)", "j", re.sub(r" ?([+-]) ", r"\1", text))
    text = re.sub(r"^\((.+),\+?(.+)\)$", r"\1+\2j", text).replace("+-", "-")  # Fortran's (1,2)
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
    if (number := _number(cell)) is None:
        hint = "; a comma may mark decimals or thousands, so write a point" if "," in cell else ""
        raise InputError(f"{cell[:40]!r} is not a number like -1.5 or 1.5e-3{hint}")
    if not np.isfinite(number):
        raise InputError(f"{cell[:40]!r} is not a finite number")
    return number


def _header(above: list[Record], width: int) -> list[str]:
    """The names in the last line above the numbers, whichever delimiter it has."""
    if not above:
        return []
    names = [name for cell in above[-1].cells if (name := cell.lstrip("#% "))]
    if len(names) < width - 1 or len(names) == 1:
        names = re.split(r"[\s,;]+", " ".join(names))
    return [""] * (width - len(names)) + names if len(names) in (width, width - 1) else []


def _chosen(table: Array, names: list[str], source: str) -> Columns:
    """By their names if those tell, and otherwise by their order."""
    if len(names) == table.shape[1] and (kept := _named(names)):
        values = table[:, kept[1]] + 1j * table[:, kept[2:]].sum(axis=1)
        return _with_real_x(Columns(table[:, kept[0]], values, _ignored(names, kept)), source)
    columns = list(table.T)
    if len(columns) > 2 and columns[0][0] in (0, 1) and np.all(np.diff(columns[0]) == 1):
        columns = columns[1:] if _is_monotone(columns[1]) else columns  # the rows' numbers
    if len(columns) == 3 and _are_proportional(*columns[1:]):
        columns = [columns[0], columns[1] + 1j * columns[2]]
    if len(columns) != 2:
        raise InputError(
            f"{source} has {table.shape[1]} column(s); {_TWO_COLUMNS}, or a header that names"
            " them x and psi. If a decimal comma split a number, write it with a point"
        )
    x, values = columns
    steps = np.diff(values)
    if not _is_monotone(x) and _is_monotone(values) and np.allclose(steps, steps[0], 0.01, 0):
        x, values = values, x
    return _with_real_x(Columns(x, values), source)


def _named(names: list[str]) -> list[int]:
    """The places of x, ψ and perhaps Im ψ; or none, unless the names tell."""
    keys = [re.sub(r"[\s_()\\$]|\[.*\]", "", name.casefold()) for name in names]
    x, real, imaginary = (
        [i for i, key in enumerate(keys) if re.fullmatch(pattern, key)]
        for pattern in _NAMES.values()
    )
    return x + real + imaginary if len(x) == len(real) == 1 and len(imaginary) <= 1 else []


def _ignored(names: list[str], kept: list[int]) -> tuple[str, ...]:
    others = [name for i, name in enumerate(names) if name and i not in kept]
    return tuple(f"The guess's column {name[:40]!r} was ignored." for name in others)


def _with_real_x(columns: Columns, source: str) -> Columns:
    if columns.x.imag.any():
        raise InputError(f"{source}: x is complex; the first column must be x or r")
    return columns._replace(x=columns.x.real)


def _is_monotone(column: Array) -> bool:
    steps = np.diff(column.real)
    return len(steps) > 0 and bool(np.all(steps > 0) or np.all(steps < 0))


def _are_proportional(first: Array, second: Array) -> bool:
    """As the real and the imaginary part are, under a constant phase."""
    both = np.array([first, second])
    sizes = np.linalg.svd(both / (abs(both).max() or 1), compute_uv=False)
    return not both.imag.any() and bool(sizes[-1] <= 0.02 * sizes[0])
