"""The `report` command. It shows nothing unless every file is verified."""

import argparse
import os
from collections.abc import Sequence

import checker
from checker.cli import certificates_in, check_listed, exit_code
from checker.running import terminal

from ..errors import InputError
from ..jobs import files
from . import latex, markdown, spreadsheet, text
from .document import Verified
from .enclosures import describe, records
from .paper import comparisons, select_states

_RENDERERS = {"text": text.render, "markdown": markdown.render, "latex": latex.render}
_SUFFIXES = {"text": "txt", "markdown": "md", "latex": "tex", "csv": "csv"}
_PICTURE_KINDS = ("png", "pdf", "svg")
_EXAMPLES = """examples:
  report cert.msgpack
  report cert.msgpack --format latex > theorem.tex
  report cert.msgpack --plot figure.pdf
  report certificates/ --format csv > enclosures.csv
  report certificates/ --paper paper/ --format latex

exit: 0 every file is verified and reported; 1 a bound or a claim fails;
      2 bad usage, a file is unreadable or malformed, or an output cannot be made"""


def main(words: Sequence[str] | None = None) -> int:
    return terminal.run("report", lambda: _run(_parser().parse_args(words)))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="report",
        description="Verify nlsproof certificates, then show what they prove in tables and plots.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="FILE_OR_FOLDER", help="a folder means its *.msgpack files")
    add("--format", choices=_SUFFIXES, default="text", help="of the tables (default: text)")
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
    try:
        _require_outputs_possible(options.plot, options.paper)
        verified, code = _verify_all(options.paths)
        if code != 0:
            return code
        if options.paper is not None:
            _write_paper(verified, options.paper, options.format)
            return 0
        if options.plot is not None:
            _write_plot(verified, options.plot)
    except InputError as error:
        terminal.complain("report", str(error))
        return 2
    if options.format == "csv":
        print(spreadsheet.render([row for each in verified for row in records(each)]), end="")
    else:
        blocks = [block for each in verified for block in describe(each)]
        print(_RENDERERS[options.format](blocks), end="")
    return 0


def _require_outputs_possible(plot: str | None, paper: str | None) -> None:
    """Fail before a long check rather than after it."""
    if plot is not None:
        if _picture_kind(plot) not in _PICTURE_KINDS:
            raise InputError(f"--plot needs a name that ends in .png, .pdf or .svg, not {plot!r}")
        files.require_writable(plot)
    if paper is not None and (not paper or (os.path.exists(paper) and not os.path.isdir(paper))):
        raise InputError(f"--paper needs a folder to write into, and {paper!r} is not one")
    if plot is not None or paper is not None:
        try:
            import matplotlib  # noqa: F401
        except ImportError:
            raise InputError("plots need matplotlib: pip install matplotlib") from None


def _picture_kind(path: str) -> str:
    return os.path.splitext(path)[1][1:].lower()


def _verify_all(paths: list[str]) -> tuple[list[Verified], int]:
    """The files that verify, and the exit code that `check` would give. Names every failure."""
    verified, code = [], 0
    for file in [file for path in paths for file in certificates_in(path)]:
        try:
            verdict = check_listed(file, details=True)
        except checker.CheckError as error:
            terminal.complain("report", f"{file}: REJECTED: {error}")
            code = max(code, exit_code(error))
        else:
            verified.append(Verified(file, verdict))
    return verified, code


def _write_plot(verified: list[Verified], path: str) -> None:
    from . import figures

    verdicts = [each.verdict for each in verified]
    files.write_atomically(path, figures.overview(verdicts, _picture_kind(path)))


def _write_paper(verified: list[Verified], folder: str, form: str) -> None:
    from . import figures

    states = select_states([each.verdict for each in verified])
    outputs = {}
    for number, (table, rows) in enumerate(comparisons(states), 1):
        content = spreadsheet.render(rows) if form == "csv" else _RENDERERS[form]([table])
        outputs[f"table{number}.{_SUFFIXES[form]}"] = content.encode()
    kind = "pdf" if form == "latex" else "png"
    outputs[f"figure1.{kind}"] = figures.paper_states(states, kind)
    outputs[f"figure2.{kind}"] = figures.paper_eigenfunctions(states, kind)
    files.make_folder(folder)
    paths = {os.path.join(folder, name): data for name, data in outputs.items()}
    for path in paths:
        files.require_writable(path)
    for path, data in paths.items():
        files.write_atomically(path, data)
        print(f"Wrote {terminal.printable(path)}")
