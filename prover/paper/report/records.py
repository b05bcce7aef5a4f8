"""A verdict on the paper's equation as rows of CSV."""

from collections.abc import Iterator

from flint import arb

from checker import EigenvalueEnclosure, MassProblem, StateEnclosure, Verdict
from checker.arithmetic.decimals import exact_text, shown, upper_bound

from ...errors import InputError
from ...report.document import Record

_EIGENVALUE_COLUMNS = (
    "n",
    "modes",
    *(f"{name}_{end}" for name in ("real", "imag", "gamma_abs") for end in ("low", "high")),
    "eigenpair_decay",
    "radius",
)


def records(file: str, verdict: Verdict, digits: int | None) -> Iterator[Record]:
    """One for each eigenvalue at each sample of μ, or one for a state that has none listed."""
    require_snapshots(verdict)
    problem = verdict.problem
    # Neighbouring segments share an end. One of its two sets of enclosures is enough.
    for snapshot in {each.mu: each for each in verdict.snapshots}.values():
        shared = {
            "file": file,
            "sha256": verdict.sha256,
            "sigma": str(problem.sigma),
            "mu": exact_text(snapshot.mu),
            "nodes": str(problem.nodes),
            **{flag: str(getattr(verdict, flag)).lower() for flag in verdict.flags},
            **state_fields(snapshot.state, digits),
        }
        # These come last, so that the other columns have the places that programs rely on.
        last = _ends("energy", snapshot.state.energy, digits)
        if isinstance(problem, MassProblem):
            last |= {"mu": "", "mass": exact_text(problem.mass)}
            last |= _ends("mu", snapshot.state.mu, digits)
        for n, each in enumerate(snapshot.eigenvalues, 1):
            yield shared | eigenvalue_fields(n, each, digits) | last
        if not snapshot.eigenvalues:
            yield shared | dict.fromkeys(_EIGENVALUE_COLUMNS, "") | last


def require_snapshots(verdict: Verdict) -> None:
    if not verdict.snapshots:
        raise InputError("this range has no samples of μ: check it with details=True")


def state_fields(state: StateEnclosure, digits: int | None = None) -> Record:
    return {
        "decay": exact_text(state.decay),
        "state_radius": upper_bound(state.radius),
        **_ends("peak", state.peak, digits),
        **_ends("slope", state.slope, digits),
        **_ends("mass", state.mass, digits),
    }


def eigenvalue_fields(n: int, each: EigenvalueEnclosure, digits: int | None = None) -> Record:
    balls = (each.beta.real, each.beta.imag, each.gamma_abs)
    ends = (end for ball in balls for end in shown(ball, digits))
    values = (str(n), each.modes, *ends, exact_text(each.decay), upper_bound(each.radius))
    return dict(zip(_EIGENVALUE_COLUMNS, values, strict=True))


def _ends(name: str, ball: arb, digits: int | None) -> Record:
    low, high = shown(ball, digits)
    return {f"{name}_low": low, f"{name}_high": high}
