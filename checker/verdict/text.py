"""A theorem and its tables for a terminal."""

from .document import Table, Theorem, converted, lines_of

_WIDTH = 100


def statement(theorem: Theorem) -> list[str]:
    first, *others = theorem.setting
    paragraphs = map(_filled, [f"Theorem. {first}", *others])
    return [*paragraphs, *listing("Proved", theorem.proved)]


def listing(title: str, items: list[str]) -> list[str]:
    return ["", f"{title}:", *(_filled(each, "  - ") for each in items)] if items else []


def tables(listed: list[Table]) -> list[str]:
    numbered = enumerate(listed, 1)
    return [line for n, each in numbered for line in ("", *table(each, f"Table {n}. "))]


def table(shown: Table, title: str = "") -> list[str]:
    lines = [line for row in (shown.header, *shown.rows) for line in lines_of(row)]
    rows = [list(map(converted, line)) for line in lines]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligned = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return [_filled(title + shown.caption), *aligned]


def _filled(prose: str, bullet: str = "") -> str:
    """Lines break between words, and never in a formula."""

    def unbroken(piece: str) -> str:
        return piece.replace(" ", "\xa0")

    first, *words = converted(prose, formula=unbroken, outside=unbroken).split(" ")
    lines = [bullet + first]
    for word in words:
        if len(lines[-1]) + len(word) < _WIDTH:
            lines[-1] += " " + word
        else:
            lines.append(" " * len(bullet) + word)
    return "\n".join(lines).replace("\xa0", " ")
