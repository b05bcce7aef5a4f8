"""The modes of `prove`: one case, a range, a table. Each imports only what it needs."""

import os
import sys
from collections.abc import Sequence
from typing import Any, TextIO

from checker.running import terminal
from checker.verdict.presentation import BaseVerdict

from ..errors import ClusterError, InputError, ProofError
from ..jobs import files, progress
from ..kinds import KINDS
from ..paper import request
from . import arguments
from .arguments import Command


def run(words: Sequence[str] | None, program: str) -> int:
    try:
        command = arguments.parse(words, program)
        if command.cases is not None:
            return _prove_table(command, command.cases)
        (_prove_range if "mu_range" in command.given else _prove_point)(command)
    except InputError as error:
        terminal.complain("prove", str(error))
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
        print(f"{notice}{state}.", file=_messages(command))
    with progress.stages() as announce:
        search = kind.load_search()
        data, verdict = search.prove_case(case, announce)
    _write(command, data, verdict)
    for line in search.remarks(case, verdict):
        print(terminal.printable(line), file=_messages(command))


def _prove_range(command: Command) -> None:
    given: dict[str, Any] = dict(command.given)
    first, last = request.range_ends(**given)
    files.require_room_for_certificate(command.output)
    from ..jobs import workers
    from ..jobs.journal import Journal
    from ..paper import intervals

    intervals.require_supported(first, last)
    with workers.runner(command.jobs, command.scheduler) as run:
        journal = Journal(_journal_folder(command, first), first.family)
        kept = f"finished segments are kept in {journal.folder} for reuse"
        try:
            result = intervals.prove_interval(first, last.mu, run, journal, command.jobs, True)
        except ClusterError as error:
            raise ProofError(f"{error}; {kept}") from None
        except (ProofError, KeyboardInterrupt):
            terminal.complain("prove", kept)
            raise
    _write(command, *result)
    journal.discard()


def _journal_folder(command: Command, first: request.Case) -> str:
    if command.output != files.STANDARD_OUTPUT:
        return command.output + ".partial"
    if os.access(os.curdir, os.W_OK):
        return command.kind.file_name(first) + ".partial"
    from tempfile import mkdtemp

    return mkdtemp(".partial")


def _write(command: Command, data: bytes, verdict: BaseVerdict) -> None:
    files.write_certificate(command.output, data)
    piped = command.output == files.STANDARD_OUTPUT
    name = "standard output" if piped else terminal.printable(command.output)
    print(
        f"Wrote {name} ({len(data):,} bytes). The checker accepts it: {verdict.headline}.",
        file=_messages(command),
    )


def _messages(command: Command) -> TextIO:
    return sys.stderr if command.output == files.STANDARD_OUTPUT else sys.stdout
