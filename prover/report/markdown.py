"""A report in GitHub's Markdown."""

import re

from checker.running.terminal import printable

from .document import Block, Table, Theorem, plain


def render(blocks: list[Block]) -> str:
    parts = [_table(each) if isinstance(each, Table) else _theorem(each) for each in blocks]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _theorem(theorem: Theorem) -> list[str]:
    lines = [
        f"## {_code(theorem.file)}",
        "",
        f"**VERIFIED: {theorem.headline}.** SHA-256 `{theorem.sha256}`",
        "",
        f"**Theorem.** {plain(theorem.setting)}",
        "",
        *(f"- {plain(each)}" for each in theorem.proved),
    ]
    for title, items in theorem.caveats():
        lines += ["", f"{title}:", "", *(f"- {plain(each)}" for each in items)]
    return lines


def _table(table: Table) -> list[str]:
    rule = "|---" * len(table.header) + "|"
    return [plain(table.caption), "", _row(table.header), rule, *map(_row, table.rows)]


def _row(cells: list[str]) -> str:
    escaped = (plain(cell).replace("\n", " ").replace("|", r"\|") for cell in cells)
    return "| " + " | ".join(escaped) + " |"


def _code(name: str) -> str:
    """Nothing is markup in a code span, and no shorter run of backticks can close one."""
    name = printable(name)
    fence = "`" * (1 + max(map(len, re.findall("`+", name)), default=0))
    padding = " " if "`" in name else ""
    return fence + padding + name + padding + fence
