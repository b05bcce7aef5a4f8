"""The prover's public functions. numpy is imported only once a request has proved sound."""

from collections.abc import Iterable
from os import PathLike

from .condensate import case as condensate
from .condensate.kind import POTENTIAL, TRAP
from .inputs.kind import CaseT, Kind, Progress
from .inputs.values import Number, parse_whole
from .paper import request
from .paper.kind import PAPER

Guess = str | PathLike[str] | Iterable[Iterable[complex]]


def prove(
    sigma: Number,
    mu: Number | None = None,
    nodes: Number = 0,
    eigenvalues: Number = "all",
    digits: Number = request.DEFAULT_DIGITS,
    decay: Number = request.DEFAULT_DECAY,
    *,
    mass: Number | None = None,
) -> bytes:
    """A certificate that the checker has accepted, at a given `mu` or a given `mass` ∫φ².

    Raises `InputError` or `ProofError`.
    """
    return _certificate(PAPER, PAPER.make_case(sigma, mu, nodes, eigenvalues, digits, decay, mass))


def prove_range(
    sigma: Number, low: Number, high: Number, nodes: Number = 0, *, jobs: int = 1
) -> bytes:
    """A certificate for all n and every μ from `low` to `high`, made by `jobs` processes."""
    first, last = request.range_ends(sigma, (low, high), nodes)
    jobs = parse_whole(jobs, "jobs")
    from tempfile import TemporaryDirectory

    from .jobs import workers
    from .jobs.journal import Journal
    from .paper import intervals

    intervals.require_supported(first, last)
    with TemporaryDirectory() as folder, workers.runner(jobs) as run:
        return intervals.prove_interval(
            first, last.mu, run, Journal(folder, first.family), jobs, False
        )[0]


def prove_trap(
    g: Number,
    *,
    dim: Number = 1,
    mass: Number | None = None,
    mu: Number | None = None,
    nodes: Number | None = None,
    charge: Number = 0,
    barriers: Iterable[Iterable[Number]] = (),
    eigenvalues: Number = condensate.DEFAULT_EIGENVALUES,
    digits: Number = condensate.DEFAULT_DIGITS,
    guess: Guess | None = None,
    progress: Progress | None = None,
) -> bytes:
    """A certificate for −½Δψ + Vψ + g|ψ|²ψ = μψ, where V is ½|x|² plus the barriers.

    A barrier (height, width) is height·exp(−|x|²/width²). Without `mass` or `mu` the mass is 1.
    `guess`, a file or a pair of arrays (x, ψ), selects the state nearest to it. `nodes` defaults
    to the guess's, or to 0. `progress` hears the name of each stage, and at the end how far the
    state lies from the guess. Raises `InputError` or `ProofError`.
    """
    case = TRAP.make_case(g, dim, charge, barriers, mass, mu, nodes, eigenvalues, digits, guess)
    return _certificate(TRAP, case, progress)


def prove_potential(
    expression: str,
    box: Iterable[Number],
    g: Number,
    *,
    mass: Number | None = None,
    mu: Number | None = None,
    nodes: Number | None = None,
    eigenvalues: Number = condensate.DEFAULT_EIGENVALUES,
    digits: Number = condensate.DEFAULT_DIGITS,
    guess: Guess | None = None,
    progress: Progress | None = None,
) -> bytes:
    """As `prove_trap`, for V(x) = `expression`, with ψ = 0 at the two ends of `box`."""
    case = POTENTIAL.make_case(expression, box, g, mass, mu, nodes, eigenvalues, digits, guess)
    return _certificate(POTENTIAL, case, progress)


def _certificate(kind: Kind[CaseT], case: CaseT, progress: Progress | None = None) -> bytes:
    search = kind.load_search()
    data, verdict = search.prove_case(case, progress)
    if progress is not None:
        for line in search.remarks(case, verdict):
            progress(line)
    return data
