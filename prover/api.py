"""The prover's public functions. numpy is imported only once a request has proved sound."""

from collections.abc import Iterable
from os import PathLike

from .condensate import case as condensate
from .condensate.kind import POTENTIAL, TRAP
from .inputs.kind import Progress
from .inputs.values import Number, parse_jobs, parse_whole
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
    case = PAPER.make_case(sigma, mu, nodes, eigenvalues, digits, decay, mass)
    return PAPER.load_search().prove_case(case, None)[0]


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
    g: Number | None = None,
    *,
    dim: Number | None = None,
    aspect: Number | None = None,
    mass: Number | None = None,
    mu: Number | None = None,
    mu_range: Iterable[Number] | None = None,
    nodes: Number | None = None,
    charge: Number = 0,
    odd: bool = False,
    barriers: Iterable[Iterable[Number]] = (),
    atoms: Number | None = None,
    atomic_mass: Number | None = None,
    scattering_length: str | None = None,
    hz: Number | Iterable[Number] | None = None,
    eigenvalues: Number = condensate.DEFAULT_EIGENVALUES,
    digits: Number | None = None,
    guess: Guess | None = None,
    jobs: int = 1,
    progress: Progress | None = None,
) -> bytes:
    """A certificate for −½Δψ + Vψ + g|ψ|²ψ = μψ, where V is ½|x|² plus the barriers.

    A barrier (height, width) is height·exp(−|x|²/width²). With an `aspect` λ, V is ½(ρ² + λ²z²),
    and `odd` asks for the state that is odd in z. Give one of `mass`, `mu` and `mu_range`, a pair
    whose segments `jobs` processes share; without any, the mass is 1. `digits` defaults to 12, and
    to 6 for a range or two axes. `guess`, a file or a pair of arrays (x, ψ), selects the state
    nearest to it. `nodes` defaults to the guess's, or to 0. `progress` hears the name of each
    stage, and at the end the remarks that the command prints. Raises `InputError` or `ProofError`.

    `dim` defaults to 1. An experiment's `atoms`, `atomic_mass` in daltons, `scattering_length`
    (like "5.29nm") and `hz` (one frequency, or a pair) stand in for `g`, `dim` and `aspect`.
    """
    case = TRAP.make_case(
        *(g, dim, charge, barriers, mass, mu, nodes, eigenvalues, digits, guess),
        mu_range=mu_range,
        aspect=aspect,
        odd=odd,
        atoms=atoms,
        atomic_mass=atomic_mass,
        scattering_length=scattering_length,
        hz=hz,
    )
    if progress is not None:
        for line in TRAP.preface(case):
            progress(line)
    return _condensate(case, jobs, progress)


def prove_potential(
    expression: str,
    box: Iterable[Number],
    g: Number,
    *,
    mass: Number | None = None,
    mu: Number | None = None,
    mu_range: Iterable[Number] | None = None,
    nodes: Number | None = None,
    eigenvalues: Number = condensate.DEFAULT_EIGENVALUES,
    digits: Number | None = None,
    guess: Guess | None = None,
    jobs: int = 1,
    progress: Progress | None = None,
) -> bytes:
    """As `prove_trap`, for V(x) = `expression`, with ψ = 0 at the two ends of `box`."""
    case = POTENTIAL.make_case(
        expression, box, g, mass, mu, nodes, eigenvalues, digits, guess, mu_range=mu_range
    )
    return _condensate(case, jobs, progress)


def _condensate(case: condensate.CondensateCase, jobs: int, progress: Progress | None) -> bytes:
    jobs = parse_jobs(jobs, "jobs")
    from .condensate import dispatch

    data, verdict = dispatch.prove_case(case, progress, jobs)
    if progress is not None:
        for line in dispatch.remarks(case, verdict):
            progress(line)
    return data
