"""A report for a terminal."""

import textwrap

from checker.running.terminal import printable
from checker.verdict.presentation import aligned

from .document import Block, Table, Theorem, lines_of, plain

_WIDTH = 96


def render(blocks: list[Block]) -> str:
    parts = [_table(each) if isinstance(each, Table) else _theorem(each) for each in blocks]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _theorem(theorem: Theorem) -> list[str]:
    lines = [
        f"== {printable(theorem.file)}",
        f"SHA-256 {theorem.sha256}",
        f"VERIFIED: {theorem.headline}",
        "",
        _filled(f"Theorem. {theorem.setting}"),
        *map(_item, theorem.proved),
    ]
    for title, items in theorem.caveats():
        lines += ["", f"{title}:", *map(_item, items)]
    return lines


def _table(table: Table) -> list[str]:
    rows = [list(map(plain, line)) for row in [table.header, *table.rows] for line in lines_of(row)]
    return [_filled(table.caption), *aligned(rows)]


def _item(prose: str) -> str:
    return _filled(prose, "  - ")


def _filled(prose: str, bullet: str = "") -> str:
    # A formula stays on one line: its spaces are no-break spaces while the text is filled.
    pieces = prose.split("$")
    pieces[1::2] = [formula.replace(" ", "\xa0") for formula in pieces[1::2]]
    filled = textwrap.fill(
        "".join(pieces),
        _WIDTH,
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return filled.replace("\xa0", " ")
