"""The `check` command."""

import argparse
import json
import os
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from . import __version__
from .errors import CheckError, MalformedError, RejectedError, require
from .running import parallel, terminal
from .theorem import check
from .verdict.records import Verdict

_EXAMPLES = """examples:
  check cert.msgpack
  check cert.msgpack --require controllable
  check certificates/ --json --jobs 2

exit: 0 every claim of every file is proved; 1 a bound or a claim fails;
      2 bad usage, or a file is unreadable, malformed, over a limit or of a newer format"""


class _Outcome(NamedTuple):
    code: int
    output: str
    error: str = ""
    complete: bool = False


def main(arguments: Sequence[str] | None = None) -> int:
    return terminal.run("check", lambda: _check_all(_parser().parse_args(arguments)))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="check",
        description="Verify nlsproof certificates in exact and ball arithmetic.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="FILE_OR_FOLDER", help="a folder means its *.msgpack files")
    add("--json", action="store_true", help="one JSON object on one line for each file")
    add("--require", choices=("complete", "simple", "controllable"), help="fail unless proved")
    add("--verbose", action="store_true", help="show Y, Z, r and the worst p_k of each proof")
    add("--jobs", type=terminal.positive_integer, default=1, metavar="N", help="local processes")
    add("--version", action="version", version=f"nlsproof {__version__}")
    return parser


def _check_all(options: argparse.Namespace) -> int:
    files = [file for path in options.paths for file in certificates_in(path)]
    # Processes take whole files when there are several, and segments when there is one.
    task = partial(_check_one, options, options.jobs if len(files) == 1 else 1)
    outcomes = []
    for file, outcome in zip(files, parallel.ordered_map(task, files, options.jobs), strict=True):
        outcomes.append(outcome._replace(output=""))
        if len(files) > 1 and not options.json:
            print(f"== {terminal.printable(file)}\n{outcome.output}\n", flush=True)
        else:
            print(outcome.output, flush=True)
        if outcome.code == 2:
            terminal.complain("check", f"{file}: {outcome.error}")
    if len(files) > 1 and not options.json:
        print(_summary(outcomes))
    return max(outcome.code for outcome in outcomes)


def _summary(outcomes: list[_Outcome]) -> str:
    if failed := sum(outcome.code != 0 for outcome in outcomes):
        return f"REJECTED: {failed} of {len(outcomes)} files"
    partial_proofs = sum(not outcome.complete for outcome in outcomes)
    caveat = f", {partial_proofs} of them PARTIAL" if partial_proofs else ""
    return f"VERIFIED: all {len(outcomes)} files{caveat}"


def certificates_in(path: str) -> list[str]:
    """The *.msgpack files under a folder. Anything else, or an empty folder, stands for itself."""

    def refuse(error: OSError) -> None:
        raise error

    if not os.path.isdir(path):
        return [path]
    walk = os.walk(path, onerror=refuse)
    files = [os.path.join(folder, name) for folder, _, names in walk for name in names]
    return sorted(file for file in files if file.lower().endswith(".msgpack")) or [path]


def check_listed(file: str, *, details: bool, jobs: int = 1) -> Verdict:
    """Check one of the paths that `certificates_in` gives."""
    if os.path.isdir(file):
        raise MalformedError("no certificate (*.msgpack) found in this folder")
    return check(file, jobs=jobs, details=details, progress=terminal.show_progress)


def exit_code(error: CheckError) -> int:
    return 1 if isinstance(error, RejectedError) else 2


def _check_one(options: argparse.Namespace, jobs: int, file: str) -> _Outcome:
    try:
        verdict = check_listed(file, jobs=jobs, details=options.verbose)
        require(
            options.require is None or getattr(verdict, options.require),
            f"--require {options.require} is not met: the certificate does not prove that",
        )
    except CheckError as error:
        failure = json.dumps({"file": file, "verified": False, "error": str(error)})
        output = failure if options.json else f"REJECTED: {terminal.printable(str(error))}"
        return _Outcome(exit_code(error), output, str(error))
    output = json.dumps({"file": file} | verdict.to_json()) if options.json else str(verdict)
    return _Outcome(0, output, complete=verdict.complete)
