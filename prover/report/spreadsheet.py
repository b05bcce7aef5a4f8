"""Records as CSV that a spreadsheet opens without running any of it."""

import csv
import io

from checker.running.terminal import printable

from .document import Record

_FROM_OUTSIDE = ("file", "expression")
_FORMULA_STARTS = ("=", "+", "-", "@")


def render(records: list[Record]) -> str:
    """Records of several kinds share one header, and leave each other's columns empty."""
    output = io.StringIO()
    bare = csv.writer(output, lineterminator="\n")
    quoted = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    columns = list({column: None for record in records for column in record})
    bare.writerow(columns)
    for record in records:
        row = [_cell(column, record.get(column, "")) for column in columns]
        # Where the semicolon is the separator, an unquoted one would start a new cell.
        (quoted if any(";" in value for value in row) else bare).writerow(row)
    return output.getvalue()


def _cell(column: str, value: str) -> str:
    value = printable(value)
    is_formula = column in _FROM_OUTSIDE and value.lstrip().startswith(_FORMULA_STARTS)
    return "'" + value if is_formula else value
