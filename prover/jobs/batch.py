"""Prove every case of a file into a folder. A certificate that is already there is kept."""

import os
from functools import partial

import checker
from checker.arithmetic.decimals import exact_text
from checker.running import terminal
from checker.verdict.presentation import headline

from ..errors import InputError, ProofError, SearchError
from ..radii.attempt import prove_case, require_promises_kept
from ..request import DEFAULT_DECAY, DEFAULT_DIGITS, Case, sign_name
from . import files, workers
from .cases import read_cases
from .progress import progress_bar


def prove_cases(path: str, folder: str, jobs: int, scheduler: str | None) -> int:
    """The exit code: 2 if a row is bad input, else 1 if one could not be proved, else 0."""
    table = read_cases(path)
    for column in table.ignored_columns:
        terminal.complain("prove", f"ignoring the column {column[:40]!r}")
    cases = list(dict.fromkeys(row.case for row in table.rows if isinstance(row.case, Case)))
    files.make_folder(folder)
    files.require_writable(os.path.join(folder, "cert.msgpack"))
    done, failed = _prove_all(cases, folder, jobs, scheduler)

    failures = []
    for line, case in table.rows:
        if isinstance(case, Case) and case in done:
            print(terminal.printable(f"line {line}: {done[case]}"))
        else:
            failures.append(
                f"{path}, line {line}: {case if isinstance(case, str) else failed[case]}"
            )
    print(f"Proved {len(table.rows) - len(failures)} of {len(table.rows)} cases.", flush=True)
    for failure in failures:
        terminal.complain("prove", failure)
    has_bad_row = any(isinstance(row.case, str) for row in table.rows)
    return 2 if has_bad_row else 1 if failures else 0


def file_name(case: Case) -> str:
    """Different cases have different names, and a case's name does not depend on its row."""
    parts = [sign_name(case.sigma), f"mu{exact_text(case.mu)}", f"nodes{case.nodes}"]
    if case.eigenvalues is not None:
        parts.append(f"eigenvalues{case.eigenvalues}")
    if case.digits != DEFAULT_DIGITS:
        parts.append(f"digits{case.digits}")
    if case.decay != DEFAULT_DECAY:
        parts.append(f"decay{exact_text(case.decay)}")
    return "_".join(parts).replace("/", "over") + ".msgpack"


def _prove_all(
    cases: list[Case], folder: str, jobs: int, scheduler: str | None
) -> tuple[dict[Case, str], dict[Case, str]]:
    paths = {case: os.path.join(folder, file_name(case)) for case in cases}
    done: dict[Case, str] = {}
    failed: dict[Case, str] = {}
    with progress_bar(len(cases), "proving") as bar:
        present = [case for case in cases if os.path.exists(paths[case])]
        with workers.runner(jobs if present else 1) as run:
            for case, summary in run(partial(_already_proved, folder), present):
                if summary is not None:
                    done[case] = f"{paths[case]} (already there): {summary}"
                    bar.update()
        with workers.runner(jobs, scheduler) as run:
            for case, (data, summary) in run(_prove, [each for each in cases if each not in done]):
                try:
                    if data is None:
                        raise ProofError(summary)
                    files.write_atomically(paths[case], data)
                    done[case] = f"{paths[case]}: {summary}"
                except (InputError, ProofError) as error:
                    failed[case] = str(error)
                bar.update()
    return done, failed


def _already_proved(folder: str, case: Case) -> str | None:
    try:
        verdict = checker.check(os.path.join(folder, file_name(case)))
        require_promises_kept(case, verdict)
    except (checker.CheckError, SearchError):
        return None
    return headline(verdict)


def _prove(case: Case) -> tuple[bytes | None, str]:
    try:
        data, verdict = prove_case(case)
    except ProofError as error:
        return None, str(error)
    except Exception as error:  # one row must not stop the others
        return None, f"internal error, please report it: {error!r}"
    return data, headline(verdict)
