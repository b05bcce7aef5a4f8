"""Read a cases file as spreadsheets and people save it."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..request import Case, make_case

_COLUMNS = ("sigma", "mu", "nodes", "eigenvalues", "digits", "decay")
_ALIASES = {"σ": "sigma", "μ": "mu"}
_SIGNS = {"1": 1, "+1": 1, "-1": -1, "focusing": 1, "defocusing": -1}
_DELIMITERS = (",", ";", "\t", "|")
_LARGEST_FILE = 16 * 2**20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# 1,000 or 12,898: a decimal comma in one country, a thousands separator in another.
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


class Row(NamedTuple):
    """A line of the file: its case, or why it has none."""

    line: int
    case: Case | str


class Table(NamedTuple):
    rows: list[Row]
    ignored_columns: list[str]


def read_cases(path: str) -> Table:
    text = _decode(path)
    delimiter, header_line, header = _find_header(text, path)
    names = [_column_name(cell) for cell in header]
    _require_clear_header(names, f"{path}, line {header_line}")
    records = [
        (line, cells)
        for line, cells in _records(text, delimiter)
        if line > header_line
        and (isinstance(cells, str) or (any(cells) and not cells[0].startswith("#")))
        and [_column_name(cell) for cell in cells] != names
    ]
    if not records:
        raise InputError(f"{path} has a header on line {header_line}, but no cases below it")
    numbers = [
        cell
        for _, cells in records
        for name, cell in zip(names, cells, strict=False)
        if name in ("mu", "decay")
    ]
    style = _CommaStyle.of(delimiter, numbers)
    rows = [Row(line, _case_or_reason(names, cells, style)) for line, cells in records]
    ignored = [
        cell for cell, name in zip(header, names, strict=True) if cell and name not in _COLUMNS
    ]
    return Table(rows, ignored)


class _CommaStyle(NamedTuple):
    """What the file as a whole says about a comma inside a number."""

    marks_decimals: bool
    mixed: bool

    @staticmethod
    def of(delimiter: str, numbers: list[str]) -> "_CommaStyle":
        with_comma = [each for each in numbers if "," in each]
        evident = any(not _COULD_BE_THOUSANDS.fullmatch(each) for each in with_comma)
        mixed = bool(with_comma) and any("." in each for each in numbers)
        return _CommaStyle(delimiter == ";" or evident, mixed)

    def plain(self, name: str, cell: str) -> str:
        grouped = _COULD_BE_THOUSANDS.fullmatch(cell.replace(".", ","))
        if grouped and self.mixed:
            raise InputError(
                f"{name} = {cell!r} is ambiguous: the file has both commas and points in its"
                " numbers, so either may mark thousands"
            )
        if cell.count(",") == 1 and "." not in cell and self.marks_decimals:
            return cell.replace(",", ".")
        return cell


def _case_or_reason(names: list[str], cells: list[str] | str, style: _CommaStyle) -> Case | str:
    if isinstance(cells, str):
        return cells
    if any(cell for i, cell in enumerate(cells) if i >= len(names) or (i and not names[i])):
        return (
            "the row has a value under no header; if a decimal comma split a number,"
            " write it with a point"
        )
    given = {
        name: cell for name, cell in zip(names, cells, strict=False) if name in _COLUMNS and cell
    }
    try:
        for name in _COLUMNS[:2]:
            if name not in given:
                raise InputError(f"{name} is empty")
        for name, cell in given.items():
            # A spreadsheet may write whole numbers as 1.0 or 1,00.
            whole = re.sub(r"[.,]0{1,2}$", "", cell)
            given[name] = style.plain(name, cell) if name in ("mu", "decay") else whole
        sign = given.pop("sigma")
        if sign.lower() not in _SIGNS:
            raise InputError(f"sigma must be 1, -1, focusing or defocusing, not {sign[:40]!r}")
        return make_case(_SIGNS[sign.lower()], **given)
    except InputError as error:
        return str(error)


def _decode(path: str) -> str:
    try:
        with open(path, "rb") as file:
            data = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > _LARGEST_FILE:
        raise InputError(f"{path} is larger than {_LARGEST_FILE} bytes")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a spreadsheet or an archive; save it as CSV")
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8-sig").rstrip("\0\x1a")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{path} looks like {encoding.upper()}, but is damaged") from None
        return data.decode("cp1252", errors="replace")


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[str] | str]]:
    """Each record with its first line: its cells, or why it cannot be read."""
    lines = list(io.StringIO(text, newline=""))
    start = 0
    while start < len(lines):
        # Spaces beside a closing quote are common, and harmless.
        rest = (re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', lines[i]) for i in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        first = start
        try:
            for cells in reader:
                yield start + 1, [_clean(cell) for cell in cells]
                start = first + reader.line_num
        except csv.Error as error:
            # Go on at the next line, so that an open quote does not swallow the later cases.
            yield start + 1, f"the row is not valid CSV ({error})"
            start += 1


def _find_header(text: str, path: str) -> tuple[str, int, list[str]]:
    head = "".join(list(io.StringIO(text, newline=""))[:200])
    for delimiter in _DELIMITERS:
        for line, cells in _records(head, delimiter):
            if isinstance(cells, list) and {"sigma", "mu"} <= set(map(_column_name, cells)):
                return delimiter, line, cells
    raise InputError(
        f"{path} has no header row with the columns sigma and mu,"
        " separated by commas, semicolons or tabs"
    )


def _require_clear_header(names: list[str], place: str) -> None:
    import difflib

    for name in names:
        if name in _COLUMNS and names.count(name) > 1:
            raise InputError(f"{place}: the column {name} appears twice, which is ambiguous")
        absent = [column for column in _COLUMNS if column not in names]
        if name not in _COLUMNS and (close := difflib.get_close_matches(name, absent, 1, 0.82)):
            raise InputError(f"{place}: unknown column {name[:40]!r}; is it meant as {close[0]}?")


def _clean(cell: str) -> str:
    return re.sub("[\ufeff\u200b]", "", cell).replace("\N{MINUS SIGN}", "-").strip()


def _column_name(cell: str) -> str:
    name = "".join(cell.split()).casefold().lstrip("#")
    return _ALIASES.get(name, name)
