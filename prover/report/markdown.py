"""A report in GitHub's Markdown, and a theorem in Jupyter's, which has TeX for its mathematics."""

import re
from collections.abc import Callable

from checker.running.terminal import printable
from checker.verdict.document import Table, Theorem, converted
from checker.verdict.presentation import BaseVerdict

from .document import Block, Section
from .formulas import BREAK, tex

Prose = Callable[[str], str]


def render(blocks: list[Block]) -> str:
    parts = [_table(each, _plain) if isinstance(each, Table) else _section(each) for each in blocks]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def with_mathematics(verdict: BaseVerdict, theorem: Theorem) -> str:
    return "\n".join([*_theorem(theorem, _typeset), "", *_credentials(verdict)]) + "\n"


def _section(section: Section) -> list[str]:
    file, verdict, theorem = section
    return [f"## {_code(file)}", "", *_credentials(verdict), "", *_theorem(theorem, _plain)]


def _credentials(verdict: BaseVerdict) -> list[str]:
    verified = f"**VERIFIED: {verdict.headline}.** SHA-256 `{verdict.sha256}`"
    return [verified, "", f"Checked by {verdict.checker}."]


def _theorem(theorem: Theorem, prose: Prose) -> list[str]:
    lines = ["**Theorem.** " + "\n\n".join(map(prose, theorem.setting))]
    for title, items in [("Proved", theorem.proved), *theorem.caveats()]:
        lines += ["", f"{title}:", "", *(f"- {prose(each)}" for each in items)]
    for number, table in enumerate(theorem.tables, 1):
        lines += ["", *_table(table, prose, f"Table {number}. ")]
    return lines


def _table(table: Table, prose: Prose, title: str = "") -> list[str]:
    header, *rows = (_row(cells, prose) for cells in (table.header, *table.rows))
    return [title + prose(table.caption), "", header, "|---" * len(table.header) + "|", *rows]


def _row(cells: list[str], prose: Prose) -> str:
    escaped = (prose(cell).replace("\n", " ").replace("|", r"\|") for cell in cells)
    return "| " + " | ".join(escaped) + " |"


def _plain(prose: str) -> str:
    return converted(prose, formula=lambda formula: formula.replace("*", r"\*"), outside=_code)


def _typeset(prose: str) -> str:
    def mathematics(formula: str) -> str:
        """Without the bars, stars and angles that Markdown and HTML would take for their own."""
        formula = tex(formula).replace(BREAK, "").replace(r"\|", r"\Vert ")
        for sign, name in {"|": "vert", "*": "ast", "<": "lt", ">": "gt"}.items():
            formula = formula.replace(sign, f"\\{name} ")
        return f"${formula.strip()}$"

    return converted(prose, formula=mathematics, outside=_code)


def _code(name: str) -> str:
    """Nothing is markup in a code span, and no shorter run of backticks can close one."""
    name = printable(name)
    fence = "`" * (1 + max(map(len, re.findall("`+", name)), default=0))
    padding = " " if "`" in name else ""
    return fence + padding + name + padding + fence
