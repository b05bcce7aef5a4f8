"""The options and the output of the `check` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from .api import check
from .arithmetic.decimals import exact_text
from .errors import CheckError, RejectedError, UnreadableError
from .running import parallel, sources, terminal
from .verdict.document import converted
from .verdict.presentation import PLACES, BaseVerdict, Json
from .version import Versions, __version__

REQUIREMENTS = ("complete", "simple", "controllable", "stable", "unstable", "minimizer")
PATHS_HELP = "a folder means its *.msgpack files, and - standard input"
_NO_PROOF = {
    "malformed": "not a certificate that this checker reads",
    "unreadable": "nothing to read",
}
_EXAMPLES = """examples:
  %(prog)s cert.msgpack
  %(prog)s cert.msgpack --require stable
  %(prog)s certificates/ --summary --jobs 2

exit: 0 every claim of every file is proved; 1 a bound or a claim fails;
      2 bad usage, or a file is unreadable, malformed, over a limit or of a newer format"""


class _Outcome(NamedTuple):
    output: str
    failure: type[CheckError] | None = None
    complaint: str = ""  # for standard error
    is_partial: bool = False
    headline: str = ""


def run(arguments: Sequence[str] | None, prog: str) -> int:
    parser, words = _parser(prog), sys.argv[1:] if arguments is None else arguments
    # Else `check *`, in a folder with a file named --version, would check nothing and exit with 0.
    for word in takewhile(lambda each: each != "--", words):
        if word.startswith("-") and word != "-" and os.path.lexists(word):
            parser.error(f"{word!r} may be an option or a file: put ./ before a file's name")
    return _check_all(parser.parse_args(words))


def _parser(prog: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=prog,
        description="Verify nlsproof certificates in exact and ball arithmetic.",
        epilog=_EXAMPLES,
        # To find the width itself, argparse would import shutil on every run.
        formatter_class=partial(argparse.RawDescriptionHelpFormatter, width=88),
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="FILE_OR_FOLDER", help=PATHS_HELP)
    add_one_of = parser.add_mutually_exclusive_group().add_argument
    add_one_of("--json", action="store_true", help="one JSON object on one line for each file")
    add_one_of("--summary", action="store_true", help="one line for each file")
    add(
        "--require",
        choices=REQUIREMENTS,
        action="append",
        default=[],
        help="fail unless proved; may be repeated",
    )
    add(
        "--digits",
        type=terminal.natural_number,
        metavar="D",
        help=f"places shown, up to what was proved (default: {PLACES}, and all in JSON)",
    )
    add("--verbose", action="store_true", help="show how near each proof came to failing")
    add("--jobs", type=terminal.positive_integer, default=1, metavar="N", help="local processes")
    add("--version", action="version", version=f"nlsproof {__version__}")
    return parser


def _check_all(options: argparse.Namespace) -> int:
    files = sources.find(options.paths)
    # Processes take whole files when there are several, and segments when there is one.
    task = partial(_check_one, options, options.jobs if len(files) == 1 else 1)
    has_last_line = options.summary or (len(files) > 1 and not options.json)
    outcomes: list[_Outcome] = []
    try:
        results = parallel.ordered_map(task, files, options.jobs)
        for file, outcome in zip(files, results, strict=True):
            outcomes.append(outcome)
            _print(options, file.name, outcome, with_heading=len(files) > 1 and not options.json)
    except BaseException:
        if has_last_line:  # or the last line would be the VERIFIED of one file
            print(f"NOT CHECKED: stopped after {len(outcomes)} of {len(files)} files", flush=True)
        raise
    if has_last_line:
        print(_last_line(outcomes))
    return max(each.failure.exit_code if each.failure else 0 for each in outcomes)


def _print(options: argparse.Namespace, name: str, outcome: _Outcome, with_heading: bool) -> None:
    if outcome.complaint:
        terminal.complain("check", f"{name}: {outcome.complaint}")
    if options.summary:
        print(f"{terminal.printable(name)}: {outcome.output}", flush=True)
    elif with_heading:
        print(f"== {terminal.printable(name)}\n{outcome.output}\n", flush=True)
    else:
        print(outcome.output, flush=True)


def _last_line(outcomes: list[_Outcome]) -> str:
    failures = [each.failure.cause for each in outcomes if each.failure]
    unread = failures.count(UnreadableError.cause)
    if len(failures) > unread:
        caveat = f", and {unread} NOT CHECKED" if unread else ""
        return f"REJECTED: {len(failures) - unread} of {len(outcomes)} files{caveat}"
    if unread:
        return f"NOT CHECKED: {unread} of {len(outcomes)} files"
    partial_proofs = sum(each.is_partial for each in outcomes)
    if len(outcomes) == 1:
        return f"VERIFIED: {outcomes[0].headline}"
    caveat = f", {partial_proofs} of them PARTIAL" if partial_proofs else ""
    return f"VERIFIED: all {len(outcomes)} files{caveat}"


def _check_one(options: argparse.Namespace, jobs: int, file: sources.Source) -> _Outcome:
    try:
        data = file.read()
        verdict = check(data, jobs=jobs, details=options.verbose, progress=terminal.show_progress)
        for name in options.require:
            if not verdict.meets(name):
                raise RejectedError(f"--require {name} is not met: {_instead(verdict, name)}")
    except CheckError as error:
        return _failed(options, file.name, error)
    output = _shown(options, file.name, verdict)
    return _Outcome(output, is_partial=verdict.is_partial, headline=verdict.headline)


def _instead(verdict: BaseVerdict, requirement: str) -> str:
    opposite = {"stable": "unstable", "unstable": "stable"}.get(requirement, "")
    proof = f"the certificate proves the opposite, that the state is spectrally {opposite}"
    if verdict.meets(opposite):
        return proof
    for part in getattr(verdict, "parts", ()):
        if part.status == opposite:
            return "{}, on the part μ in [{}, {}]".format(proof, *map(exact_text, part.mu))
    return "the certificate does not prove that"


def _shown(options: argparse.Namespace, name: str, verdict: BaseVerdict) -> str:
    if options.json:
        return _json_line({"file": name} | verdict.to_json(options.digits))
    if options.summary:
        return f"VERIFIED: {verdict.headline} ({converted(verdict.subject)})"
    return verdict.to_text(options.digits)


def _failed(options: argparse.Namespace, name: str, error: CheckError) -> _Outcome:
    """Why a proof fails is a result. Why there was no proof to try is an error."""
    reason = str(error)
    if options.json:
        result = {"file": name, "verified": False, "error": reason, "cause": error.cause}
        line = _json_line(result | {"checker": Versions()._asdict()})
    else:
        line = f"{error.label}: {_NO_PROOF.get(error.cause, terminal.printable(reason))}"
    return _Outcome(line, type(error), reason if error.cause in _NO_PROOF else "")


def _json_line(result: Json) -> str:
    import json  # here, since most checks do without it

    return json.dumps(result)
