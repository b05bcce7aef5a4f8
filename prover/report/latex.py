"""A report as an ASCII document for pdflatex, whose body can be pasted into a paper."""

import re

from checker.running.terminal import printable

from .document import Block, Table, Theorem, lines_of, plain

_PREAMBLE = r"""\documentclass{article}
% To paste the body into a paper, give that paper the next two lines.
\usepackage{amsmath,amsthm,array,booktabs,longtable}
\newtheorem{theorem}{Theorem}
\begin{document}"""

_SYMBOLS = str.maketrans(
    {
        "β": r"\beta ",
        "Γ": r"\Gamma ",
        "μ": r"\mu ",
        "π": r"\pi ",
        "σ": r"\sigma ",
        "φ": r"\phi ",
        "ℓ": r"\ell ",
        "𝒩": r"\mathcal{N}",
        "∫": r"\int ",
        "∈": r"\in ",
        "≠": r"\ne ",
        "≤": r"\le ",
        "≥": r"\ge ",
        "±": r"\pm ",
        "∓": r"\mp ",
        "·": r"\cdot ",
        "†": r"\dagger ",
        "−": "-",
        "²": "^2",
        "³": "^3",
    }
)
# Only an exact μ or s can have this many digits. It is broken across lines.
_LONG_NUMBER = re.compile(r"[\d./]{15,}")


def render(blocks: list[Block]) -> str:
    parts = [_table(each) if isinstance(each, Table) else _theorem(each) for each in blocks]
    return "\n\n".join([_PREAMBLE, *map("\n".join, parts), r"\end{document}"]) + "\n"


def _theorem(theorem: Theorem) -> list[str]:
    title = "computer-assisted; PARTIAL" if theorem.partial else "computer-assisted"
    lines = [
        r"\begin{sloppypar}",
        rf"\begin{{theorem}}[{title}]",
        _prose(theorem.setting),
        *_list("enumerate", theorem.proved),
        r"\end{theorem}",
        r"\begin{proof}",
        rf"The checker of nlsproof verifies the certificate {_verbatim(theorem.file)}",
        "in exact and ball arithmetic. Its SHA-256 hash is",
        rf"\[ \text{{\footnotesize\ttfamily {theorem.sha256}}}. \qedhere \]",
        r"\end{proof}",
    ]
    for heading, items in theorem.caveats():
        lines += [rf"\subsubsection*{{{heading}}}", *_list("itemize", items)]
    return [*lines, r"\end{sloppypar}"]


def _list(kind: str, items: list[str]) -> list[str]:
    return [rf"\begin{{{kind}}}", *(rf"\item {_prose(each)}" for each in items), rf"\end{{{kind}}}"]


def _table(table: Table) -> list[str]:
    header = [r"\toprule", _row(table.header), r"\midrule"]
    columns = "".join(map(_column, zip(*table.rows, strict=True)))
    return [
        r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\LTcapwidth}{\linewidth}",
        rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}",
        _widest_line(table) + r" \kill",
        rf"\caption{{\sloppy {_prose(table.caption)}}}\\",
        *header,
        r"\endfirsthead",
        *header,
        r"\endhead",
        r"\bottomrule",
        r"\endfoot",
        *map(_row, table.rows),
        r"\end{longtable}",
        r"\endgroup",
    ]


def _widest_line(table: Table) -> str:
    """Set first and then discarded, it lines the header up with the body in one run of pdflatex."""
    lines = [line for row in (table.header, *table.rows) for line in lines_of(row)]
    widest = (max(cells, key=lambda cell: len(plain(cell))) for cells in zip(*lines, strict=True))
    return " & ".join(map(_prose, widest))


def _column(cells: tuple[str, ...]) -> str:
    wraps = any(_LONG_NUMBER.fullmatch(plain(cell).lstrip("-")) for cell in cells)
    return r">{\raggedright\arraybackslash}p{0.14\linewidth}" if wraps else "l"


def _row(row: list[str]) -> str:
    """The starred break keeps the lines of one row on one page."""
    return " \\\\*\n".join(" & ".join(map(_prose, line)) for line in lines_of(row)) + r" \\"


def _prose(prose: str) -> str:
    pieces = prose.split("$")
    pieces[1::2] = map(_formula, pieces[1::2])
    return "$".join(pieces)


def _formula(formula: str) -> str:
    formula = re.sub(r"(?<=\d)e\+?(-?\d+)", r"{\\cdot}10^{\1}", formula)
    formula = _LONG_NUMBER.sub(lambda match: _breakable(list(match[0])), formula)
    formula = re.sub(r"\b(max|Im)\b", r"\\operatorname{\1}", formula)
    return formula.translate(_SYMBOLS)


def _verbatim(name: str) -> str:
    """Characters go in by their place in the typewriter font, so TeX can obey none of them."""
    ascii_name = printable(name).encode("ascii", "backslashreplace").decode()
    glyphs = [
        each if each.isalnum() or each in "./" else r"\ " if each == " " else _glyph(each)
        for each in ascii_name
    ]
    return rf"\texttt{{{_breakable(glyphs)}}}"


def _glyph(character: str) -> str:
    return rf"{{\char{ord(character)}}}"


def _breakable(glyphs: list[str]) -> str:
    return r"\allowbreak{}".join("".join(glyphs[at : at + 8]) for at in range(0, len(glyphs), 8))
