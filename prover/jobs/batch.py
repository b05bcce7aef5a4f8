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


class _Outcome(NamedTuple):
    code: int  # as the command's exit code
    message: str
    certificate: bytes = b""


def prove_table(table: Table, folder: str, jobs: int, scheduler: str | None) -> int:
    """The exit code: 2 if a row is bad input, else 1 if one could not be proved, else 0."""
    for column in table.ignored_columns:
        terminal.complain("prove", f"ignoring the column {column[:40]!r}")
    files.make_folder(folder)
    files.require_writable(os.path.join(folder, "cert.msgpack"))
    cases = (row.case for row in table.rows if not isinstance(row.case, str))
    paths = {case: os.path.join(folder, table.kind.file_name(case)) for case in cases}
    try:
        outcomes = _prove_all(table.kind, paths, jobs, scheduler)
    except ClusterError as error:
        raise ProofError(f"{error}; finished cases are kept in {folder} for reuse") from None

    failures, code = [], 0
    for line, case in table.rows:
        outcome = _Outcome(_BAD_INPUT, case) if isinstance(case, str) else outcomes[case]
        code = max(code, outcome.code)
        if outcome.code:
            failures.append(f"{table.path}, line {line}: {outcome.message}")
        else:
            print(terminal.printable(f"line {line}: {outcome.message}"))
    print(f"Proved {len(table.rows) - len(failures)} of {len(table.rows)} cases.", flush=True)
    for failure in failures:
        terminal.complain("prove", failure)
    return code


def _prove_all(
    kind: Kind[Any], paths: dict[Any, str], jobs: int, scheduler: str | None
) -> dict[Any, _Outcome]:
    outcomes = {}
    with progress_bar(len(paths), "proving") as bar:
        present = [(case, path) for case, path in paths.items() if os.path.exists(path)]
        with workers.runner(jobs if present else 1) as run:
            for (case, path), found in run.map(partial(_examine, kind), present):
                if not found.code:
                    outcomes[case] = _Outcome(0, f"{path} (already there): {found.message}")
                    bar.update()
        remaining = [case for case in paths if case not in outcomes]
        with workers.runner(jobs, scheduler) as run:
            for case, outcome in run.map(partial(_prove, kind), remaining):
                if run.remote and not outcome.code:
                    outcome = _confirmed(kind, case, outcome.certificate)
                outcomes[case] = outcome if outcome.code else _written(paths[case], outcome)
                bar.update()
    return outcomes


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
    remarks = " ".join(kind.load_search().remarks(case, verdict))
    return f"{verdict.headline}. {remarks}" if remarks else verdict.headline


def _confirmed(kind: Kind[Any], case: Any, certificate: bytes) -> _Outcome:
    found = _examine(kind, (case, certificate))
    if found.code:
        return found._replace(
            message=f"a worker's certificate fails the check here ({found.message});"
            " install the same nlsproof on every worker"
        )
    return found._replace(certificate=certificate)


def _written(path: str, outcome: _Outcome) -> _Outcome:
    try:
        files.write_certificate(path, outcome.certificate)
    except InputError as error:
        return _Outcome(_NOT_PROVED, str(error))
    return _Outcome(0, f"{path}: {outcome.message}")
