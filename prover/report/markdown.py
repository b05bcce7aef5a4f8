"""A report in GitHub's Markdown."""

import re

from checker.running.terminal import printable
from checker.verdict.document import Table, converted

from .document import Block, Section


def render(blocks: list[Block]) -> str:
    parts = [_table(each) if isinstance(each, Table) else _section(each) for each in blocks]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _section(section: Section) -> list[str]:
    file, verdict, theorem = section
    lines = [
        f"## {_code(file)}",
        "",
        f"**VERIFIED: {verdict.headline}.** SHA-256 `{verdict.sha256}`",
        "",
        f"Checked by {verdict.checker}.",
        "",
        "**Theorem.** " + "\n\n".join(map(_prose, theorem.setting)),
    ]
    for title, items in [("Proved", theorem.proved), *theorem.caveats()]:
        lines += ["", f"{title}:", "", *(f"- {_prose(each)}" for each in items)]
    for number, table in enumerate(theorem.tables, 1):
        lines += ["", *_table(table, f"Table {number}. ")]
    return lines


def _table(table: Table, title: str = "") -> list[str]:
    rule = "|---" * len(table.header) + "|"
    return [title + _prose(table.caption), "", _row(table.header), rule, *map(_row, table.rows)]


def _row(cells: list[str]) -> str:
    escaped = (_prose(cell).replace("\n", " ").replace("|", r"\|") for cell in cells)
    return "| " + " | ".join(escaped) + " |"


def _prose(prose: str) -> str:
    return converted(prose, formula=lambda formula: formula.replace("*", r"\*"), outside=_code)


def _code(name: str) -> str:
    """Nothing is markup in a code span, and no shorter run of backticks can close one."""
    name = printable(name)
    fence = "`" * (1 + max(map(len, re.findall("`+", name)), default=0))
    padding = " " if "`" in name else ""
    return fence + padding + name + padding + fence
