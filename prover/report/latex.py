"""A report as an ASCII document for pdflatex, whose body can be pasted into a paper."""

import re

from checker.running.terminal import printable
from checker.verdict.document import Table, converted, lines_of

from .document import Block, Section
from .formulas import LONG_NUMBER, breakable, tex

_PREAMBLE = r"""\documentclass{article}
% To paste the body into a paper, give that paper the next two lines.
\usepackage{amsmath,amssymb,amsthm,array,booktabs,longtable}
\newtheorem{theorem}{Theorem}
% References to tables settle in the second run of pdflatex.
\begin{document}"""

_LINE_WIDTH, _GAP, _NARROWEST = 80, 2, 10  # in characters of a table
_INSIDE_AN_ENCLOSURE = re.compile(r"(?<=\d), (?=[-\d][^\s\]]*\])")
_UNBROKEN_ROWS = 8  # a table this short stays on one page


def render(blocks: list[Block]) -> str:
    parts = [_table(each) if isinstance(each, Table) else _section(each) for each in blocks]
    return "\n\n".join([_PREAMBLE, *map("\n".join, parts), r"\end{document}"]) + "\n"


def _section(section: Section) -> list[str]:
    file, verdict, theorem = section
    label = f"nlsproof:{verdict.sha256[:8]}:"
    title = "computer-assisted; PARTIAL" if verdict.is_partial else "computer-assisted"
    lines = [
        r"\begin{sloppypar}",
        rf"\begin{{theorem}}[{title}]",
        *map(_prose, theorem.setting),
        "Then:",
        *_list("enumerate", theorem.proved, label),
        r"\end{theorem}",
        r"\begin{proof}",
        rf"The certificate {_verbatim(file)}",
        f"was verified in exact and ball arithmetic by {verdict.checker}. Its SHA-256 hash is",
        rf"\[ \text{{\footnotesize\ttfamily {verdict.sha256}}}. \qedhere \]",
        r"\end{proof}",
    ]
    for heading, items in theorem.caveats():
        lines += [rf"\subsubsection*{{{heading}}}", *_list("itemize", items, label)]
    lines.append(r"\end{sloppypar}")
    for number, table in enumerate(theorem.tables, 1):
        lines += ["", *_table(_narrowed(table), rf"\label{{{label}{number}}}")]
    return lines


def _list(kind: str, items: list[str], label: str) -> list[str]:
    entries = [rf"\item {_prose(each, label)}" for each in items]
    return [rf"\begin{{{kind}}}", *entries, rf"\end{{{kind}}}"]


def _narrowed(table: Table) -> Table:
    """If it is too wide for a page, each enclosure gets a line for each end."""
    if _width(table) <= _LINE_WIDTH:
        return table
    rows = [[_INSIDE_AN_ENCLOSURE.sub(",$\n$", cell) for cell in row] for row in table.rows]
    return table._replace(rows=rows)


def _table(table: Table, label: str = "") -> list[str]:
    header = [r"\toprule", _row(table.header), r"\midrule"]
    # Space tells apart rows that each take several lines.
    gap = "[4pt]" * all(len(lines_of(row)) > 1 for row in table.rows)
    ending = "*" * (len(table.rows) <= _UNBROKEN_ROWS) + gap
    return [
        r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}",
        r"\renewcommand{\arraystretch}{1.2}",
        rf"\begin{{longtable}}{{@{{}}{_columns(table)}@{{}}}}",
        # Set first and then discarded, it lines the header up with the body in one run.
        " & ".join(map(_prose, _widest_cells(table))) + r" \kill",
        rf"\caption{{\sloppy {_prose(table.caption)}}}{label}\\",
        *header,
        r"\endfirsthead",
        *header,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *(_row(row) + ending for row in table.rows[:-1]),
        _row(table.rows[-1]),
        r"\end{longtable}",
        r"\endgroup",
    ]


def _widest_cells(table: Table) -> list[str]:
    lines = [line for row in (table.header, *table.rows) for line in lines_of(row)]
    columns = zip(*lines, strict=True)
    return [max(cells, key=lambda cell: len(converted(cell))) for cells in columns]


def _columns(table: Table) -> str:
    """In a table that is too wide, the columns of long numbers share what is left, and wrap."""
    cells = list(map(converted, _widest_cells(table)))
    wraps = [_width(table) > _LINE_WIDTH and bool(LONG_NUMBER.search(each)) for each in cells]
    taken = sum(len(each) for each, wrap in zip(cells, wraps, strict=True) if not wrap)
    left = _LINE_WIDTH - taken - _GAP * len(cells)
    share = max(_NARROWEST, left // max(1, sum(wraps))) / _LINE_WIDTH
    wrapping = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    return "".join(wrapping if wrap else "l" for wrap in wraps)


def _width(table: Table) -> int:
    return sum(len(converted(cell)) + _GAP for cell in _widest_cells(table))


def _row(row: list[str]) -> str:
    """The starred break keeps the lines of one row on one page."""
    return " \\\\*\n".join(" & ".join(map(_prose, line)) for line in lines_of(row)) + r" \\"


def _prose(prose: str, label: str = "") -> str:
    def words(text: str) -> str:
        return re.sub(r"Table (\d)", rf"Table~\\ref{{{label}\1}}", text) if label else text

    return converted(prose, words, lambda formula: f"${tex(formula)}$", _verbatim)


def _verbatim(name: str) -> str:
    """Characters go in by their place in the typewriter font, so TeX can obey none of them."""
    ascii_name = printable(name).encode("ascii", "backslashreplace").decode()
    glyphs = [
        each if each.isalnum() or each in "./" else r"\ " if each == " " else _glyph(each)
        for each in ascii_name
    ]
    return rf"\textup{{\texttt{{{breakable(glyphs)}}}}}"


def _glyph(character: str) -> str:
    return rf"{{\char{ord(character)}}}"
