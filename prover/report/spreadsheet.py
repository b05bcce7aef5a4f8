"""Records as CSV that a spreadsheet opens without running any of it."""

import csv
import io

from checker.running.terminal import printable

from .document import Record

_FORMULA_STARTS = ("=", "+", "-", "@")


def render(records: list[Record]) -> str:
    output = io.StringIO()
    bare = csv.writer(output, lineterminator="\n")
    quoted = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_ALL)
    bare.writerow(records[0])
    for record in records:
        row = [_inert(value) if column == "file" else value for column, value in record.items()]
        # Where the semicolon is the separator, an unquoted one would start a new cell.
        (quoted if any(";" in value for value in row) else bare).writerow(row)
    return output.getvalue()


def _inert(name: str) -> str:
    name = printable(name)
    return "'" + name if name.lstrip().startswith(_FORMULA_STARTS) else name
