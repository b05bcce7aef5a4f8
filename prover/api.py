"""The prover's public functions. numpy is imported only once a request has proved sound."""

from checker.arithmetic.decimals import exact_text

from .errors import InputError
from .request import DEFAULT_DECAY, DEFAULT_DIGITS, Case, Number, make_case


def prove(
    sigma: int,
    mu: Number,
    nodes: int = 0,
    eigenvalues: int | str = "all",
    digits: int = DEFAULT_DIGITS,
    decay: Number = DEFAULT_DECAY,
) -> bytes:
    """A certificate that the checker has accepted. Raises `InputError` or `ProofError`."""
    case = make_case(sigma, mu, nodes, eigenvalues, digits, decay)
    from .radii.attempt import prove_case

    return prove_case(case)[0]


def prove_range(sigma: int, low: Number, high: Number, nodes: int = 0, *, jobs: int = 1) -> bytes:
    """A certificate for all n and every μ from `low` to `high`, made by `jobs` processes."""
    first, last = range_ends(sigma, low, high, nodes, DEFAULT_DECAY)
    from tempfile import TemporaryDirectory

    from .jobs import workers
    from .jobs.journal import Journal
    from .radii import intervals

    intervals.require_supported(first, last)
    with TemporaryDirectory() as folder, workers.runner(jobs) as run:
        return intervals.prove_interval(first, last.mu, run, Journal(folder, first), jobs, False)[0]


def range_ends(
    sigma: int, low: Number, high: Number, nodes: int | str, decay: Number
) -> tuple[Case, Case]:
    first, last = (make_case(sigma, mu, nodes, decay=decay) for mu in (low, high))
    if not first.mu < last.mu:
        raise InputError(
            f"a range of μ needs LOW < HIGH, not {exact_text(first.mu)} and {exact_text(last.mu)}"
        )
    return first, last
