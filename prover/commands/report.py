"""The `report` command. It shows nothing unless every file is verified."""

import argparse
import os
from collections.abc import Sequence

import checker
from checker.command import PATHS_HELP
from checker.running import sources, terminal
from checker.verdict.document import to_places

from ..errors import InputError
from ..jobs import files
from ..paper.report.paper import comparisons, select_states
from ..report import cells, latex, markdown, outputs, spreadsheet, text
from ..report.document import Block, Section, Verified
from ..report.outputs import STANDARD_OUTPUT
from ..report.plotting import load_matplotlib
from . import profile
from .report_kinds import kind_of

_RENDERERS = {"text": text.render, "markdown": markdown.render, "latex": latex.render}
_SUFFIXES = {"text": "txt", "markdown": "md", "latex": "tex", "csv": "csv"}
_PICTURE_FORMS = ("png", "pdf", "svg")
_EXAMPLES = """examples:
  %(prog)s cert.msgpack
  %(prog)s cert.msgpack -o theorem.tex
  %(prog)s cert.msgpack --plot figure.pdf --profile state.csv
  %(prog)s certificates/ --format csv > enclosures.csv
  %(prog)s certificates/*.msgpack --paper paper/ --format latex

exit: 0 every file is verified and reported; 1 a bound or a claim fails;
      2 bad usage, a file is unreadable or malformed, or an output cannot be made"""


def main(words: Sequence[str] | None = None, prog: str = "report") -> int:
    return terminal.run("report", lambda: _run(_parser(prog).parse_args(words)))


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Verify nlsproof certificates, then show what they prove in tables and plots.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="FILE_OR_FOLDER", help=PATHS_HELP)
    add("--format", choices=_SUFFIXES, help="default: that of the -o file's ending, or text")
    add("-o", "--output", metavar="FILE", help="default: -, which is standard output")
    add(
        "--digits",
        type=terminal.natural_number,
        metavar="D",
        help="places shown, up to what was proved (default: about 10 digits, and all in CSV)",
    )
    add("--profile", metavar="FILE", help="also write bounds on the state on a grid, as CSV")
    add_one_of = parser.add_mutually_exclusive_group().add_argument
    add_one_of("--plot", metavar="FILE", help="also draw a .png, .pdf or .svg (needs matplotlib)")
    add_one_of(
        "--paper",
        metavar="FOLDER",
        help="write Castelli and Teismann's Tables 1-3 and Figures 1-2 there (needs matplotlib)",
    )
    add("--version", action="version", version=f"nlsproof {checker.__version__}")
    return parser


def _run(options: argparse.Namespace) -> int:
    named = {suffix: form for form, suffix in _SUFFIXES.items()}
    form = options.format or named.get(_ending(options.output or ""), "text")
    try:
        _require_outputs_possible(options)
        verified, code = _verify_all(options.paths)
        if code != 0:
            return code
        if options.paper is not None:
            _write_paper(verified, options.paper, form)
        else:
            outputs.write(_contents(verified, form, options))
    except InputError as error:
        terminal.complain("report", str(error))
        return 2
    return 0


def _require_outputs_possible(options: argparse.Namespace) -> None:
    """Fail before a long check rather than after it."""
    plot, paper = options.plot, options.paper
    if plot is not None and _ending(plot) not in _PICTURE_FORMS:
        raise InputError(f"--plot needs a name that ends in .png, .pdf or .svg, not {plot!r}")
    if _ending(options.output or "") in _PICTURE_FORMS:
        raise InputError("-o is for text and tables; --plot draws a picture")
    if options.output == options.profile == STANDARD_OUTPUT:
        raise InputError("-o and --profile cannot both go to standard output")
    if paper is not None:
        if not paper or (os.path.exists(paper) and not os.path.isdir(paper)):
            raise InputError(f"--paper needs a folder to write into, and {paper!r} is not one")
        if (options.output, options.profile, options.digits) != (None, None, None):
            raise InputError("--paper takes none of -o, --profile and --digits")
    paths = (options.output, options.profile, plot)
    outputs.require_replaceable([path for path in paths if path is not None])
    if plot is not None or paper is not None:
        load_matplotlib()


def _ending(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


def _verify_all(paths: list[str]) -> tuple[list[Verified], int]:
    """The files that verify, and the exit code that `check` would give. Names every failure."""
    verified, code = [], 0
    for file in sources.find(paths):
        try:
            verdict = checker.check(file.read(), details=True, progress=terminal.show_progress)
        except checker.CheckError as error:
            terminal.complain("report", f"{file.name}: {error.label}: {error}")
            code = max(code, error.exit_code)
        else:
            verified.append(Verified(file.name, verdict))
    return verified, code


def _contents(verified: list[Verified], form: str, options: argparse.Namespace) -> dict[str, bytes]:
    """Everything is made before anything is written."""
    contents = {
        options.output or STANDARD_OUTPUT: _rendered(verified, form, options.digits).encode()
    }
    if options.profile is not None:  # on standard output, it takes the place of the tables
        rows = list(profile.records(verified, options.digits))
        contents[options.profile] = spreadsheet.render(rows).encode()
    if options.plot is not None:
        from ..report import canvas
        from . import figures

        figure = figures.overview([each.verdict for each in verified])
        contents[options.plot] = canvas.encoded(figure, _ending(options.plot))
    return contents


def _rendered(verified: list[Verified], form: str, digits: int | None) -> str:
    if form == "csv":
        rows = (kind_of(verdict).records(file, verdict, digits) for file, verdict in verified)
        return spreadsheet.render([row for each in rows for row in each])
    show = cells.enclosure if digits is None else to_places(digits)
    sections: list[Block] = []
    for file, verdict in verified:
        theorem = verdict.theorem(show)
        if form == "latex":
            theorem = kind_of(verdict).typeset(theorem, verdict)
        sections.append(Section(file, verdict, theorem))
    return _RENDERERS[form](sections)


def _write_paper(verified: list[Verified], folder: str, form: str) -> None:
    from ..paper.report import pictures

    states = select_states([each for _, each in verified if isinstance(each, checker.Verdict)])
    contents = {}
    for number, (table, rows) in enumerate(comparisons(states), 1):
        content = spreadsheet.render(rows) if form == "csv" else _RENDERERS[form]([table])
        contents[f"table{number}.{_SUFFIXES[form]}"] = content.encode()
    picture = "pdf" if form == "latex" else "png"
    contents[f"figure1.{picture}"] = pictures.paper_states(states, picture)
    contents[f"figure2.{picture}"] = pictures.paper_eigenfunctions(states, picture)
    files.make_folder(folder)
    paths = {os.path.join(folder, name): data for name, data in contents.items()}
    outputs.write(paths)
    for path in paths:
        print(f"Wrote {terminal.printable(path)}")
