"""A report for a terminal."""

from checker.running.terminal import printable
from checker.verdict import text
from checker.verdict.document import Table

from .document import Block, Section


def render(blocks: list[Block]) -> str:
    parts = [text.table(each) if isinstance(each, Table) else _section(each) for each in blocks]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _section(section: Section) -> list[str]:
    file, verdict, theorem = section
    lines = [
        f"== {printable(file)}",
        f"SHA-256 {verdict.sha256}",
        f"Checked by {verdict.checker}",
        f"VERIFIED: {verdict.headline}",
        "",
        *text.statement(theorem),
    ]
    for title, items in theorem.caveats():
        lines += text.listing(title, items)
    return lines + text.tables(theorem.tables)
