"""The enclosures of one certificate, as tables to read and as records with every digit."""

from collections.abc import Iterator

from flint import arb

from checker import EigenvalueEnclosure, Snapshot, StateEnclosure, Verdict
from checker.arithmetic.decimals import exact_text, interval, upper_bound

from . import cells
from .document import Block, Record, Table, Verified
from .theorem import parameters, theorem

_RANGE_DIGITS = 7  # three enclosures share a row
_EIGENVALUE_COLUMNS = (
    "n",
    "modes",
    *(f"{name}_{end}" for name in ("real", "imag", "gamma_abs") for end in ("low", "high")),
    "eigenpair_decay",
    "radius",
)


def describe(verified: Verified) -> list[Block]:
    verdict = verified.verdict
    blocks: list[Block] = [theorem(verified)]
    if verdict.state is None:
        return [*blocks, _range_table(verdict)]
    blocks.append(_state_table(verdict, verdict.state))
    return [*blocks, _eigenvalue_table(verdict)] if verdict.eigenvalues else blocks


def _subject(verdict: Verdict) -> str:
    """A table may be pasted without its theorem, so its caption names the problem."""
    nodes = verdict.problem.nodes
    state = f"{nodes}-node state" if nodes else "ground state"
    return f"{state} for {parameters(verdict)}"


def _state_table(verdict: Verdict, state: StateEnclosure) -> Table:
    return Table(
        f"The {_subject(verdict)}. Enclosures are rounded outward.",
        ["quantity", "value"],
        [
            ["peak $max|φ|$", cells.enclosure(state.peak)],
            ["slope $φ'(0)$", cells.enclosure(state.slope)],
            ["mass $∫φ²$", cells.enclosure(state.mass)],
            ["decay $s$", cells.exact(state.decay)],
            ["radius, at most", cells.bound(state.radius)],
        ],
    )


def _eigenvalue_table(verdict: Verdict) -> Table:
    which = "All non-zero eigenvalues inside the counting circle"
    if not verdict.complete:
        which = "PARTIAL: some eigenvalues, perhaps not the lowest,"
    return Table(
        f"{which} at the {_subject(verdict)}, up to sign and conjugation."
        " $Γ$ belongs to the eigenfunction of unit $ℓ²$ norm. Enclosures are rounded outward.",
        ["$n$" if verdict.complete else "row", "modes", "$β$", "$|Γ|$", "radius"],
        [
            [
                str(n),
                each.modes,
                cells.eigenvalue(each),
                cells.enclosure(each.gamma_abs),
                cells.bound(each.radius),
            ]
            for n, each in enumerate(verdict.eigenvalues, 1)
        ],
    )


def _range_table(verdict: Verdict) -> Table:
    per_segment = len(verdict.snapshots) // verdict.segments
    ends = [*verdict.snapshots[::per_segment], verdict.snapshots[-1]]
    which = "least modulus" if verdict.complete else "least modulus in this PARTIAL certificate"
    return Table(
        f"The {_subject(verdict)}, at the ends of the proof's segments ({verdict.segments} in all)."
        f" $β$ is the non-zero eigenvalue of {which}. Enclosures are rounded outward.",
        ["$μ$", "$max|φ|$", "$β$", "$|Γ|$"],
        [_range_row(each) for each in ends],
    )


def _range_row(snapshot: Snapshot) -> list[str]:
    row = [cells.exact(snapshot.mu), cells.enclosure(snapshot.state.peak, _RANGE_DIGITS)]
    if not snapshot.eigenvalues:
        return [*row, "", ""]
    lowest = snapshot.eigenvalues[0]
    gamma = cells.enclosure(lowest.gamma_abs, _RANGE_DIGITS)
    return [*row, cells.eigenvalue(lowest, _RANGE_DIGITS), gamma]


def records(verified: Verified) -> Iterator[Record]:
    """One for each eigenvalue at each sample of μ, or one for a state that has none listed."""
    file, verdict = verified
    flags = ("complete", "simple", "controllable", "stable", "unstable")
    # Neighbouring segments share an end. One of its two sets of enclosures is enough.
    for snapshot in {each.mu: each for each in verdict.snapshots}.values():
        shared = {
            "file": file,
            "sha256": verdict.sha256,
            "sigma": str(verdict.problem.sigma),
            "mu": exact_text(snapshot.mu),
            "nodes": str(verdict.problem.nodes),
            **{flag: str(getattr(verdict, flag)).lower() for flag in flags},
            **state_fields(snapshot.state),
        }
        for n, each in enumerate(snapshot.eigenvalues, 1):
            yield shared | eigenvalue_fields(n, each)
        if not snapshot.eigenvalues:
            yield shared | dict.fromkeys(_EIGENVALUE_COLUMNS, "")


def state_fields(state: StateEnclosure) -> Record:
    return {
        "decay": exact_text(state.decay),
        "state_radius": upper_bound(state.radius),
        **_ends("peak", state.peak),
        **_ends("slope", state.slope),
        **_ends("mass", state.mass),
    }


def eigenvalue_fields(n: int, each: EigenvalueEnclosure) -> Record:
    ends = (*interval(each.beta.real), *interval(each.beta.imag), *interval(each.gamma_abs))
    values = (str(n), each.modes, *ends, exact_text(each.decay), upper_bound(each.radius))
    return dict(zip(_EIGENVALUE_COLUMNS, values, strict=True))


def _ends(name: str, ball: arb) -> Record:
    low, high = interval(ball)
    return {f"{name}_low": low, f"{name}_high": high}
