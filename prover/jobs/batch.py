"""Prove every case of a table into a folder. A certificate that is already there is kept."""

import os
from functools import partial
from typing import Any, NamedTuple

import checker
from checker.running import terminal
from checker.verdict.presentation import BaseVerdict

from ..errors import ClusterError, InputError, ProofError, SearchError
from ..inputs.kind import Kind
from . import files, workers
from .cases import Table
from .progress import progress_bar

_NOT_PROVED, _BAD_INPUT = 1, 2
_MOST_LISTED = 20


class _Outcome(NamedTuple):
    code: int  # as the command's exit code
    message: str
    certificate: bytes = b""


def prove_table(table: Table, folder: str, jobs: int, scheduler: str | None) -> int:
    """The exit code: 2 if a row is bad input, else 1 if one could not be proved, else 0."""
    for column in table.ignored_columns:
        terminal.complain("prove", f"ignoring the column {column[:40]!r}")
    batch = _Batch(table, folder)
    files.make_folder(folder)
    try:
        batch.run(jobs, scheduler)
    except ClusterError as error:
        raise ProofError(f"{error}; {batch.kept()}") from None
    except (InputError, ChildProcessError, KeyboardInterrupt) as error:
        if isinstance(error, KeyboardInterrupt) or 0 in batch.codes.values():
            terminal.complain("prove", batch.kept())
        raise
    failed = sorted(line for line, code in batch.codes.items() if code)
    print(f"Proved {len(table.rows) - len(failed)} of {len(table.rows)} cases.")
    if failed:
        more = f" and {len(failed) - _MOST_LISTED} more" if failed[_MOST_LISTED:] else ""
        print(f"Not proved: line(s) {', '.join(map(str, failed[:_MOST_LISTED]))}{more}.")
    return max(batch.codes.values())


class _Batch:
    """Each row's outcome is printed as soon as it is known, so the bad rows come first."""

    def __init__(self, table: Table, folder: str) -> None:
        self.table, self.kind, self.folder = table, table.kind, folder
        self.codes: dict[int, int] = {}  # by line
        self.pending: dict[Any, list[int]] = {}  # the lines of each case
        for line, case in table.rows:
            if isinstance(case, str):
                self._tell(line, _Outcome(_BAD_INPUT, case))
            else:
                self.pending.setdefault(case, []).append(line)

    def run(self, jobs: int, scheduler: str | None) -> None:
        with progress_bar(len(self.pending), "proving") as self.bar:
            self._keep_what_is_there(jobs)
            self._prove_the_rest(jobs, scheduler)

    def kept(self) -> str:
        count = sum(not code for code in self.codes.values())
        return (
            f"{count} of {len(self.table.rows)} cases are done and kept in {self.folder};"
            " the same command resumes"
        )

    def _keep_what_is_there(self, jobs: int) -> None:
        claims = ((case, self._path(case)) for case in self.pending)
        present = [(case, path) for case, path in claims if os.path.exists(path)]
        with workers.runner(jobs if present else 1) as run:
            for (case, path), found in run.map(partial(_examine, self.kind), present):
                if not found.code:
                    self._settle(case, _Outcome(0, f"{path} (already there): {found.message}"))

    def _prove_the_rest(self, jobs: int, scheduler: str | None) -> None:
        """A write that fails ends the batch: the next would fail too, and its work be lost."""
        if remaining := list(self.pending):
            files.require_writable(self._path(remaining[0]))
        with workers.runner(jobs, scheduler) as run:
            for case, outcome in run.map(partial(_prove, self.kind), remaining):
                if run.remote and not outcome.code:
                    outcome = _confirmed(self.kind, case, outcome.certificate)
                if not outcome.code:
                    files.write_certificate(path := self._path(case), outcome.certificate)
                    outcome = _Outcome(0, f"{path}: {outcome.message}")
                self._settle(case, outcome)

    def _settle(self, case: Any, outcome: _Outcome) -> None:
        self.bar.update()
        with self.bar.external_write_mode():
            for line in self.pending.pop(case):
                self._tell(line, outcome)

    def _path(self, case: Any) -> str:
        return os.path.join(self.folder, self.kind.file_name(case))

    def _tell(self, line: int, outcome: _Outcome) -> None:
        self.codes[line] = outcome.code
        if outcome.code:
            message = " ".join(map(str.strip, outcome.message.split("\n")))
            terminal.complain("prove", f"{self.table.path}, line {line}: {message}")
        else:
            print(terminal.printable(f"line {line}: {outcome.message}"), flush=True)


def _prove(kind: Kind[Any], case: Any) -> _Outcome:
    try:
        data, verdict = kind.load_search().prove_case(case, None)
        summary = _summary(kind, case, verdict)
    except InputError as error:
        return _Outcome(_BAD_INPUT, str(error))
    except ProofError as error:
        return _Outcome(_NOT_PROVED, str(error))
    except Exception as error:  # one row must not stop the others
        return _Outcome(_NOT_PROVED, f"internal error, please report it: {error!r}")
    return _Outcome(0, summary, data)


def _examine(kind: Kind[Any], claim: tuple[Any, bytes | str]) -> _Outcome:
    """Whether a certificate, as bytes or a path, proves all that a case asks for."""
    case, certificate = claim
    try:
        verdict = checker.check(certificate)
        kind.load_search().require_promises_kept(case, verdict)
    except (checker.CheckError, SearchError) as error:
        return _Outcome(_NOT_PROVED, str(error))
    return _Outcome(0, _summary(kind, case, verdict))


def _summary(kind: Kind[Any], case: Any, verdict: BaseVerdict) -> str:
    remarks = " ".join(map(str.strip, kind.load_search().remarks(case, verdict)))
    return f"{verdict.headline}. {remarks}" if remarks else verdict.headline


def _confirmed(kind: Kind[Any], case: Any, certificate: bytes) -> _Outcome:
    found = _examine(kind, (case, certificate))
    if found.code:
        return found._replace(
            message=f"a worker's certificate fails the check here ({found.message});"
            " install the same nlsproof on every worker"
        )
    return found._replace(certificate=certificate)
