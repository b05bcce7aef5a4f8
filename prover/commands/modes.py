"""The modes of `prove`: one case, a range, a table. Each imports only what it needs."""

import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from checker.running import terminal
from checker.verdict.presentation import BaseVerdict

from ..errors import ClusterError, InputError, ProofError
from ..jobs import files, progress
from ..kinds import KINDS
from ..paper import request
from ..paper.kind import PAPER
from . import arguments
from .arguments import Command

if TYPE_CHECKING:
    from ..jobs.journal import Journal
    from ..jobs.workers import Runner


def run(words: Sequence[str] | None, program: str) -> int:
    try:
        command = arguments.parse(words, program)
        if command.cases is not None:
            return _prove_table(command, command.cases)
        if "mu_range" not in command.given:
            _prove_point(command)
        elif command.kind is PAPER:
            _prove_paper_range(command)
        else:
            _prove_range(command)
    except InputError as error:
        command_line = error.correction and arguments.corrected(words, program, error.correction)
        terminal.complain("prove", f"{error}: {command_line}" if command_line else str(error))
        for line in error.illustration:
            print(f"  {line}", file=sys.stderr)
        return 2
    except ProofError as error:
        print("prove:", "\n".join(map(terminal.printable, str(error).split("\n"))), file=sys.stderr)
        return 1
    return 0


def _prove_table(command: Command, path: str) -> int:
    from ..jobs.batch import prove_table
    from ..jobs.cases import read_cases

    table = read_cases(path, command.kind, command.given, KINDS.values())
    return prove_table(table, command.output, command.jobs, command.scheduler)


def _prove_point(command: Command) -> None:
    kind = command.kind
    showcase = dict(kind.showcase) if kind.missing(command.given) else {}
    case = kind.make_case(**showcase, **command.given)
    files.require_room_for_certificate(command.output)
    if showcase:
        state = f"the state with {case.nodes} node(s)" if case.nodes else "ground state"
        notice = "Proving the paper's case: {sigma}, μ = {mu}, ".format_map(showcase)
        _say(command, [f"{notice}{state}."])
    _say(command, kind.preface(case))
    with progress.stages() as announce:
        search = kind.load_search()
        data, verdict = search.prove_case(case, announce)
    _write(command, data, verdict)
    _say(command, search.remarks(case, verdict))


def _prove_paper_range(command: Command) -> None:
    given: dict[str, Any] = dict(command.given)
    first, last = request.range_ends(**given)
    files.require_room_for_certificate(command.output)
    from ..paper import intervals

    intervals.require_supported(first, last)
    with _resumable(command, first, first.family) as (run, journal):
        result = intervals.prove_interval(first, last.mu, run, journal, command.jobs, True)
    _write(command, *result)
    journal.discard()


def _prove_range(command: Command) -> None:
    case = command.kind.make_case(**command.given)
    files.require_room_for_certificate(command.output)
    _say(command, command.kind.preface(case))
    from ..condensate import dispatch
    from ..condensate.ranges import attempt as ranges

    ranges.require_supported(case)
    family = dispatch.family(case)
    with _resumable(command, case, family) as (run, journal), progress.stages() as announce:
        data, verdict = ranges.prove_range(case, run, journal, command.jobs, announce)
    _write(command, data, verdict)
    journal.discard()
    _say(command, dispatch.remarks(case, verdict))


@contextmanager
def _resumable(
    command: Command, case: object, family: tuple[object, ...]
) -> "Iterator[tuple[Runner, Journal]]":
    """The workers and the journal of a range. If it stops early, the user hears what is kept."""
    from ..jobs import workers
    from ..jobs.journal import Journal

    with workers.runner(command.jobs, command.scheduler) as run:
        journal = Journal(_journal_folder(command, case), family)
        kept = f"finished segments are kept in {journal.folder} for reuse"
        try:
            yield run, journal
        except BaseException as error:
            if journal.is_empty():
                journal.discard()
            elif isinstance(error, ClusterError):
                raise ProofError(f"{error}; {kept}") from None
            else:
                terminal.complain("prove", kept)
            raise


def _journal_folder(command: Command, case: object) -> str:
    if command.output != files.STANDARD_OUTPUT:
        return command.output + ".partial"
    if os.access(os.curdir, os.W_OK):
        return command.kind.file_name(case) + ".partial"
    from tempfile import mkdtemp

    return mkdtemp(".partial")


def _write(command: Command, data: bytes, verdict: BaseVerdict) -> None:
    files.write_certificate(command.output, data)
    piped = command.output == files.STANDARD_OUTPUT
    name = "standard output" if piped else command.output
    accepted = f"The checker accepts it: {verdict.headline}."
    _say(command, [f"Wrote {name} ({len(data):,} bytes). {accepted}"])


def _say(command: Command, lines: Iterable[str]) -> None:
    stream = sys.stderr if command.output == files.STANDARD_OUTPUT else sys.stdout
    for line in lines:
        print(terminal.printable(line), file=stream, flush=True)
