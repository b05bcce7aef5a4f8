"""A theorem and its tables, before they are given a format.

Every string is our own prose, in Unicode, with mathematics between dollar signs and text from
outside between backticks. A newline in a cell marks where a narrow format may go on in the row
below. "Table n" in a sentence is the theorem's n-th table.
"""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import zip_longest
from typing import NamedTuple

from flint import acb, arb

from ..arithmetic.decimals import exact_text, shown, upper_bound
from ..running.terminal import printable

OUTWARD = "Enclosures are rounded outward."
Show = Callable[[arb], str]  # a ball as prose, rounded outward


class Table(NamedTuple):
    caption: str
    header: list[str]
    rows: list[list[str]]


class Theorem(NamedTuple):
    setting: list[str]  # paragraphs
    proved: list[str]
    left_open: list[str]
    cited: list[str]
    tables: list[Table]

    def caveats(self) -> list[tuple[str, list[str]]]:
        lists = [("Left open", self.left_open), ("Cited, not checked", self.cited)]
        return [(title, items) for title, items in lists if items]


def verbatim(outside: str) -> str:
    """Text that no format may obey."""
    return "`" + printable(outside).replace("`", r"\x60").replace("$", r"\x24") + "`"


def converted(
    prose: str,
    words: Callable[[str], str] = str,
    formula: Callable[[str], str] = str,
    outside: Callable[[str], str] = str,
) -> str:
    """Each piece of the prose, without its marks, through the function for its kind."""
    pieces = re.split(r"(\$[^$]*\$|`[^`]*`)", prose)
    pieces[::2] = map(words, pieces[::2])
    pieces[1::2] = [(formula if each[0] == "$" else outside)(each[1:-1]) for each in pieces[1::2]]
    return "".join(pieces)


def lines_of(row: list[str]) -> list[tuple[str, ...]]:
    """A row as one or more rows whose cells have one line each."""
    return list(zip_longest(*(cell.split("\n") for cell in row), fillvalue=""))


def to_places(places: int) -> Show:
    return lambda ball: "$[{}, {}]$".format(*shown(ball, places))


def complex_cell(value: acb, is_real: bool, show: Show) -> str:
    real = show(value.real)
    return real if is_real else f"{real}\n$+ i{show(value.imag)[1:]}"


def bound(ball: arb) -> str:
    return f"${upper_bound(ball)}$"


def exact(value: Fraction) -> str:
    return f"${exact_text(value)}$"


def exact_interval(ends: tuple[Fraction, Fraction]) -> str:
    return "$[{}, {}]$".format(*map(exact_text, ends))


def counted(count: int, noun: str) -> str:
    return f"exactly {count} {noun}{'s' * (count > 1)}" if count else f"no {noun}"


def series(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
