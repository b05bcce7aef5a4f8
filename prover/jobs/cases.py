"""From a text table to cases of any kind. No row or column that may be meant is passed over."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import InputError
from ..inputs.kind import Kind
from ..inputs.settings import Given, Setting
from . import columns, tables
from .columns import Column
from .tables import CommaStyle, Record

_LINES_TO_SEARCH = 200  # for the header


class Row(NamedTuple):
    line: int
    case: Any  # or a str that says why the line has none


class Table(NamedTuple):
    path: str
    kind: Kind[Any]
    rows: list[Row]
    ignored_columns: list[str]


class _Header(NamedTuple):
    record: Record
    delimiter: str
    columns: list[Column | None]
    commented: bool

    @property
    def known(self) -> list[Column]:
        return [each for each in self.columns if each is not None]

    def missing(self, kind: Kind[Any], flags: Given) -> list[str]:
        return kind.missing({**{each.setting.name: None for each in self.known}, **flags})


def read_cases(
    path: str, kind: Kind[Any], flags: Given | None = None, kinds: Iterable[Kind[Any]] = ()
) -> Table:
    """`flags` fill the columns that the file lacks, and its empty cells.

    A column that is a setting of one of the other `kinds` is refused, and never ignored.
    """
    flags = flags or {}
    lines = tables.read_lines(path)
    kind = _without_stand_ins(kind, _find_header(lines, kind, flags, path), flags)
    header = _find_header(lines, kind, flags, path)
    delimiter, records = _body(lines, header, kind, path)
    if not records:
        raise InputError(f"{path} has a header on line {header.record.line}, but no cases below it")
    try:
        columns.require_distinct(header.known)
        ignored = _ignored_columns(header, records, kind, flags, [kind, *kinds])
    except InputError as error:
        raise InputError(f"{path}, line {header.record.line}: {error}") from None
    reader = _RowReader(kind, flags, header, delimiter, records, os.path.dirname(path))
    rows = [Row(record.line, reader.case_or_reason(record)) for record in records]
    try:
        _require_rows_told_apart(header, records, rows)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if reader.unused_flags and not any(isinstance(row.case, str) for row in rows):
        flag = kind.setting(min(reader.unused_flags)).flag
        raise InputError(f"{flag} would have no effect: every row of {path} gives its own value")
    return Table(path, kind, [*_values_above(lines, header, kind), *rows], ignored)


def _find_header(lines: list[str], kind: Kind[Any], flags: Given, path: str) -> _Header:
    """The line that names the most settings, since a title or a remark may name some too."""
    candidates = [
        _as_header(record, delimiter, kind)
        for delimiter in tables.DELIMITERS
        for record in tables.split(lines[:_LINES_TO_SEARCH], delimiter)
    ]
    best = max(candidates, key=lambda each: _merit(each, kind, flags), default=None)
    missing = kind.missing(flags) if best is None else best.missing(kind, flags)
    if best is None or not best.known or missing:
        wanted = f"a column for {' and for '.join(missing)}" if missing else "a column like a flag"
        raise InputError(
            f"{path} has no header row with {wanted},"
            " separated by commas, semicolons, tabs or spaces"
        )
    return best


def _as_header(record: Record, delimiter: str, kind: Kind[Any]) -> _Header:
    cells = record.cells
    if delimiter == tables.SPACES and cells[:1] in (["#"], ["%"]):
        cells = cells[1:]  # as numpy.savetxt writes a header
    known = [columns.recognize(cell, kind) for cell in cells]
    return _Header(record._replace(cells=cells), delimiter, known, record.is_remark)


def _merit(header: _Header, kind: Kind[Any], flags: Given) -> tuple[int, ...]:
    named = len(set(header.known))
    suffices = named > 0 and not header.missing(kind, flags)
    is_prose = header.delimiter == tables.SPACES and 2 * named < len(header.columns)
    unknown = sum(map(bool, header.record.cells)) - named
    return suffices, not is_prose, not header.commented, named, -unknown, -header.record.line


def _body(
    lines: list[str], header: _Header, kind: Kind[Any], path: str
) -> tuple[str, list[Record]]:
    """numpy.savetxt copies its header as typed, so the rows may have another delimiter."""
    usual = _data(lines, header, header.delimiter, kind, path)
    width = len(header.columns)
    if width > 1 and all(len(each.cells) == 1 for each in usual):
        for delimiter in tables.DELIMITERS:
            others = _data(lines, header, delimiter, kind, path)
            fits = others and all(len(each.cells) == width for each in others)
            numeric = all(tables.is_numeric(cell) for each in others for cell in each.cells)
            spaced = delimiter.isspace() or header.delimiter == tables.SPACES
            if fits and (header.commented or (numeric and spaced)):
                return delimiter, others
    return header.delimiter, usual


def _data(
    lines: list[str], header: _Header, delimiter: str, kind: Kind[Any], path: str
) -> list[Record]:
    start = header.record.line + sum(cell.count("\n") for cell in header.record.cells)
    records = [each for each in tables.split(lines, delimiter, start) if not each.is_blank]
    numbered = any(each.cells[0].isdigit() for each in records if each.cells)
    data: list[Record] = []
    for record in records:
        again = _as_header(record, delimiter, kind)
        if again.columns == header.columns:
            continue
        if data and len(again.known) == len(again.columns) > 1:
            raise InputError(
                f"{path}, line {record.line}: a header with other columns begins here;"
                " give each table a file of its own"
            )
        if not record.is_remark or (not numbered and _may_be_labelled(record, header)):
            data.append(record)
    return data


def _may_be_labelled(record: Record, header: _Header) -> bool:
    """In a column of the user's own, #3 may be a label."""
    return header.columns[0] is None and re.fullmatch("#[0-9]+", record.cells[0]) is not None


def _values_above(lines: list[str], header: _Header, kind: Kind[Any]) -> Iterator[Row]:
    """A title is passed over, but not a row of numbers, nor a line like `nodes = 2`."""
    for record in tables.split(lines[: header.record.line - 1], header.delimiter):
        cells = list(filter(None, record.cells))
        words = re.split(r"[\s=:]+", " ".join(cells))
        is_setting = len(words) == 2 and columns.recognize(words[0], kind) is not None
        is_row = len(cells) >= len(header.known) > 1 and tables.is_numeric(cells[-1])
        is_row = is_row and sum(map(tables.is_numeric, cells)) >= max(2, len(cells) - 1)
        if not record.is_remark and (is_row or (is_setting and tables.is_numeric(words[1]))):
            yield Row(record.line, "these values are above the header; move them, or begin with #")


def _without_stand_ins(kind: Kind[Any], header: _Header, flags: Given) -> Kind[Any]:
    """Beside a setting itself, the numbers that it was computed from are the user's record."""
    present = {*flags, *(column.setting.name for column in header.known)}
    kept = (each for each in kind.settings if each.stands_for not in present or each.name in flags)
    return replace(kind, settings=tuple(kept))


def _require_rows_told_apart(header: _Header, records: list[Record], rows: list[Row]) -> None:
    alike: dict[Any, list[Record]] = {}
    for record, row in zip(records, rows, strict=True):
        if not isinstance(row.case, str):
            alike.setdefault(row.case, []).append(record)
    for i, (name, column) in enumerate(zip(header.record.cells, header.columns, strict=True)):
        if column is None:
            cells = ([(each.line, each.cell(i)) for each in group] for group in alike.values())
            columns.require_no_effect(name, cells)


def _ignored_columns(
    header: _Header, records: list[Record], kind: Kind[Any], flags: Given, kinds: list[Kind[Any]]
) -> list[str]:
    present = {*flags, *(column.setting.name for column in header.known)}
    absent = [
        setting
        for setting in kind.settings
        if setting.in_tables and present.isdisjoint(kind.alternatives(setting.name))
    ]
    ignored = []
    for i, (name, column) in enumerate(zip(header.record.cells, header.columns, strict=True)):
        if column is None and name:
            cells = [cell for record in records for cell in record.cells[i : i + 1]]
            if name != "#":
                columns.require_ignorable(name, cells, kind, absent, kinds)
            ignored.append(name)
    return ignored


class _RowReader:
    def __init__(
        self,
        kind: Kind[Any],
        flags: Given,
        header: _Header,
        delimiter: str,
        records: list[Record],
        folder: str,
    ) -> None:
        self.folder = folder  # where a file that a cell names is sought
        self.kind, self.flags, self.header, self.delimiter = kind, flags, header, delimiter
        self.unused_flags = set(flags)
        reals = [
            number
            for record in records
            for column, cell in self._filled(record)
            if column.setting.form == "real"
            for number in _numbers(column, cell)
        ]
        self.style = CommaStyle.of(delimiter, reals)
        self.all_marked = all(record.is_remark for record in records)

    def case_or_reason(self, record: Record) -> Any:
        try:
            self._require_aligned(record)
            given = self._given(record)
            for name, value in self.flags.items():
                if given.keys().isdisjoint(self.kind.alternatives(name)):
                    given[name] = value
                    self.unused_flags.discard(name)
            if missing := self.kind.missing(given) or self._without_default(given):
                raise InputError(f"{missing[0]} is empty")
            return self.kind.make_case(**given)
        except InputError as error:
            return str(error)

    def _without_default(self, given: Given) -> list[str]:
        """An empty cell under mu must not stand for the default mass."""
        rivals = [each.setting.name for each in self.header.known]
        rivals = [name for name in rivals if name in self.kind.rivals]
        answered = self.kind.rivals[0] in rivals or not given.keys().isdisjoint(self.kind.rivals)
        return [] if answered else rivals

    def _require_aligned(self, record: Record) -> None:
        names, cells = self.header.record.cells, record.cells
        if record.flaw is not None:
            raise InputError(record.flaw)
        if record.is_remark and not self.all_marked:
            raise InputError(
                f"{cells[0][:40]!r} may be a label or begin a remark; drop its first character,"
                " or put a space after it"
            )
        if any(cell for i, cell in enumerate(cells) if i >= len(names) or (i and not names[i])):
            raise InputError(
                "the row has a value under no header; if a decimal comma split a number,"
                " write it with a point"
            )
        if self.delimiter == tables.SPACES and len(cells) < len(names):
            raise InputError("the row lacks a value, and spaces do not show which")

    def _filled(self, record: Record) -> Iterator[tuple[Column, str]]:
        pairs = zip(self.header.columns, record.cells, strict=False)
        return ((column, cell) for column, cell in pairs if column is not None and cell)

    def _given(self, record: Record) -> dict[str, object]:
        given: dict[str, object] = {}
        for setting in dict.fromkeys(column.setting for column, _ in self._filled(record)):
            if setting.parts:
                given[setting.name] = self._grouped(setting, record)
            else:
                (cell,) = self._cells(Column(setting), record)
                given[setting.name] = self._plain(setting, cell) + self._unit(setting, cell)
        return given

    def _unit(self, setting: Setting, cell: str) -> str:
        name = self.header.record.cells[self.header.columns.index(Column(setting))]
        return columns.unit_in(name, setting) if setting.units and tables.is_numeric(cell) else ""

    def _grouped(self, setting: Setting, record: Record) -> object:
        """The numbers of a box or of barriers, from single cells or from a column for each."""
        size = len(setting.parts)
        groups = []
        for cell in filter(None, self._cells(Column(setting), record)):
            numbers = _numbers(Column(setting), cell)
            groups += [numbers[i : i + size] for i in range(0, len(numbers), size)]
        apart = (self._cells(Column(setting, part), record) for part in range(size))
        groups += [list(group) for group in zip(*apart, strict=True) if any(group)]
        sizes = (1, size) if setting.may_be_single else (size,)
        whole = all(len(group) in sizes and all(group) for group in groups)
        if not whole or not (setting.repeats or len(groups) == 1):
            raise InputError(f"{setting.name} needs {size} numbers, {setting.metavar}")
        plain = [[self._plain(setting, number) for number in group] for group in groups]
        return plain if setting.repeats else plain[0]

    def _cells(self, column: Column, record: Record) -> list[str]:
        places = (i for i, each in enumerate(self.header.columns) if each == column)
        return list(map(record.cell, places))

    def _plain(self, setting: Setting, cell: str) -> str:
        if setting.form == "path":
            return os.path.join(self.folder, cell)
        if setting.form == "whole":
            return CommaStyle.of(self.delimiter, [cell]).plain(setting.name, cell)
        return self.style.plain(setting.name, cell) if setting.form == "real" else cell


def _numbers(column: Column, cell: str) -> list[str]:
    """The numbers in one cell, as in `-8 8`, `[-8, 8]` or `5 1; 2 0.5`."""
    if not column.setting.parts or column.part is not None:
        return [cell]
    pieces = [each for piece in re.split(r"[\s;:()\[\]]+", cell) if (each := piece.strip(","))]
    if len(pieces) != 1 or column.setting.may_be_single:  # then a lone comma is within a number
        return pieces
    return pieces[0].split(",")
