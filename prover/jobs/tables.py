"""Text tables as people and programs save them: encodings, delimiters, remarks, decimal commas."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..errors import InputError
from ..inputs.values import with_plain_signs

SPACES = " "  # any run of spaces and tabs
DELIMITERS = (",", ";", "\t", "|", SPACES)
_LARGEST_FILE = 16 * 2**20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# 1,000 or 12,898: a decimal comma in one country, a thousands separator in another.
_COULD_BE_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_NUMERIC = re.compile(r"[+-]?[.,]?[0-9][0-9.,/]*([eEdD][+-]?[0-9]+)?")
# In any language: #N/A, #DIV/0!, #NAME?, #¡REF!, #NV, or the #### of a narrow column.
_SPREADSHEET_ERROR = re.compile(r"#[¡¿]?[^\W\da-z][^\sa-z]*[!?]|#[NnН]/[^\W\d]|#NV")
_MAYBE_SPREADSHEET_ERROR = re.compile(r"#{3,}|#\S+[!?]|#(?!(DE)?FOCUS)[^\W\da-z][^\sa-z]+")


class Record(NamedTuple):
    line: int  # the first, as a quoted cell may span several
    cells: list[str]
    flaw: str | None = None  # why it could not be split

    def cell(self, place: int) -> str:
        """A row may stop short of its last empty cells."""
        return self.cells[place] if place < len(self.cells) else ""

    @property
    def is_remark(self) -> bool:
        """It begins with # or %, and not with what a spreadsheet puts in place of a value."""
        if not self.cells or not self.cells[0].startswith(("#", "%")):
            return False
        first, *others = self.cells
        beside_numbers = any(others) and 2 * sum(map(is_numeric, others)) >= sum(map(bool, others))
        return not (
            _SPREADSHEET_ERROR.fullmatch(first)
            or (beside_numbers and _MAYBE_SPREADSHEET_ERROR.fullmatch(first))
        )

    @property
    def is_blank(self) -> bool:
        """Empty cells, the rule under a header, or a Markdown fence."""
        ruled = all(re.fullmatch(r"(:?(-{3,}|={3,}):?|```\w*)?", cell) for cell in self.cells)
        return ruled and self.flaw is None


class CommaStyle(NamedTuple):
    """What the file as a whole says about a comma inside a number."""

    marks_decimals: bool
    mixed: bool

    @staticmethod
    def of(delimiter: str, numbers: Iterable[str]) -> "CommaStyle":
        numbers = list(filter(is_numeric, numbers))
        with_comma = [each for each in numbers if "," in each]
        evident = any(
            each.count(",") == 1 and "." not in each and not _COULD_BE_THOUSANDS.fullmatch(each)
            for each in with_comma
        )
        mixed = bool(with_comma) and any("." in each for each in numbers)
        return CommaStyle(delimiter == ";" or evident, mixed)

    def plain(self, name: str, cell: str) -> str:
        """With a point for its comma, if that certainly marks decimals."""
        if self.mixed and _COULD_BE_THOUSANDS.fullmatch(cell.replace(".", ",")):
            raise InputError(
                f"{name} = {cell!r} is ambiguous: the file has both commas and points in its"
                " numbers, so either may mark thousands"
            )
        if cell.count(",") == 1 and "." not in cell and self.marks_decimals:
            return cell.replace(",", ".")
        return cell


def is_numeric(cell: str) -> bool:
    """It looks like a number, with either decimal mark."""
    return _NUMERIC.fullmatch(cell) is not None


def read_lines(path: str, largest: int = _LARGEST_FILE) -> list[str]:
    try:
        with open(path, "rb") as file:
            data = file.read(largest + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > largest:
        raise InputError(f"{path} is larger than {largest} bytes")
    return list(io.StringIO(_decode(data, path), newline=""))


def split(lines: list[str], delimiter: str, start: int = 0) -> Iterator[Record]:
    """The records from `lines[start]` on, remarks and blank ones too."""
    while start < len(lines):
        rest = (_tidy(lines[i], delimiter) for i in range(start, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        first = start
        try:
            for cells in reader:
                yield Record(start + 1, _without_final_remark(list(map(_clean, cells)), delimiter))
                start = first + reader.line_num
        except csv.Error as error:
            # Go on at the next line, so that an open quote does not swallow the later rows.
            yield Record(start + 1, [], f"the row is not valid CSV ({error})")
            start += 1


def _decode(data: bytes, path: str) -> str:
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b")):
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


def _tidy(line: str, delimiter: str) -> str:
    if line.lstrip().startswith(("#", "%")) and line.count('"') % 2:
        line = line.replace('"', "")  # a quote in a remark must not swallow the next rows
    if delimiter == SPACES:
        return " ".join(line.split()) + "\n"
    # Spaces beside a closing quote are common, and harmless.
    return re.sub(r'" +(?=[,;\t|\r\n]|$)', '"', line)


def _clean(cell: str) -> str:
    return with_plain_signs(re.sub("[\ufeff\u200b]", "", cell)).strip()


def _without_final_remark(cells: list[str], delimiter: str) -> list[str]:
    """A remark after the values begins with a # between spaces."""
    if delimiter == SPACES:
        return cells[: cells.index("#", 1)] if "#" in cells[1:] else cells
    return [*cells[:-1], *(re.split(r"\s+#\s", last)[0] for last in cells[-1:])]
