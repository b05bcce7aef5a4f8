"""What a report consists of, before it is given a format.

Every string here but a file name is our own prose, in Unicode, with mathematics between dollar
signs. A newline in a cell marks where a narrow format may go on in the row below.
"""

from itertools import zip_longest
from typing import NamedTuple

from checker import Verdict

Record = dict[str, str]  # one row of a CSV file


class Verified(NamedTuple):
    file: str
    verdict: Verdict


class Theorem(NamedTuple):
    file: str  # from outside: each format must escape it
    sha256: str
    partial: bool
    setting: str
    proved: list[str]
    left_open: list[str]
    cited: list[str]
    headline: str

    def caveats(self) -> list[tuple[str, list[str]]]:
        lists = [("Left open", self.left_open), ("Cited, not checked", self.cited)]
        return [(title, items) for title, items in lists if items]


class Table(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[str]]


Block = Theorem | Table


def lines_of(row: list[str]) -> list[tuple[str, ...]]:
    """A row as one or more rows whose cells have one line each."""
    return list(zip_longest(*(cell.split("\n") for cell in row), fillvalue=""))


def plain(prose: str) -> str:
    return prose.replace("$", "")
