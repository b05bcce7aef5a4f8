"""The `prove` command. Each mode imports only what it needs, to start quickly."""

import argparse
import sys
from collections.abc import Sequence

import checker
from checker.running import terminal
from checker.verdict.presentation import headline

from . import arguments, blas
from .api import range_ends
from .errors import InputError, ProofError
from .jobs import files
from .request import DEFAULT_DECAY, make_case

_DEFAULT_OUTPUT = "cert.msgpack"
_PAPER_SIGMA, _PAPER_MU = 1, "43.273"


def main(words: Sequence[str] | None = None) -> int:
    blas.limit_this_process()
    return terminal.run("prove", lambda: _run(words))


def _run(words: Sequence[str] | None) -> int:
    try:
        options = arguments.parse(words)
        if options.cases is not None:
            from .jobs.batch import prove_cases

            return prove_cases(options.cases, options.output, options.jobs, options.scheduler)
        output = _DEFAULT_OUTPUT if options.output is None else options.output
        (_prove_range if options.mu_range else _prove_point)(options, output)
    except InputError as error:
        terminal.complain("prove", str(error))
        return 2
    except ProofError as error:
        print(f"prove: {error}", file=sys.stderr)
        return 1
    return 0


def _prove_point(options: argparse.Namespace, output: str) -> None:
    names = ("nodes", "eigenvalues", "digits", "decay")
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    if options.mu is None:
        case = make_case(_PAPER_SIGMA, _PAPER_MU, **given)
        state = f"the state with {case.nodes} node(s)" if case.nodes else "ground state"
        print(f"Proving the paper's case: focusing, μ = {_PAPER_MU}, {state}.")
    else:
        case = make_case(options.sigma, options.mu, **given)
    files.require_writable(output)
    from .radii.attempt import prove_case

    _write(output, *prove_case(case))


def _prove_range(options: argparse.Namespace, output: str) -> None:
    low, high = options.mu_range
    nodes = 0 if options.nodes is None else options.nodes
    decay = DEFAULT_DECAY if options.decay is None else options.decay
    first, last = range_ends(options.sigma, low, high, nodes, decay)
    files.require_writable(output)
    from .jobs import workers
    from .jobs.journal import Journal
    from .radii import intervals

    intervals.require_supported(first, last)
    with workers.runner(options.jobs, options.scheduler) as run:
        journal = Journal(output + ".partial", first)
        try:
            result = intervals.prove_interval(first, last.mu, run, journal, options.jobs, True)
        except (ProofError, KeyboardInterrupt):
            terminal.complain("prove", f"finished segments are kept in {journal.folder} for reuse")
            raise
    _write(output, *result)
    journal.discard()


def _write(output: str, data: bytes, verdict: checker.Verdict) -> None:
    files.write_atomically(output, data)
    name = terminal.printable(output)
    print(f"Wrote {name} ({len(data):,} bytes). The checker accepts it: {headline(verdict)}.")
