"""The tables of the paper's verdict. Each may be pasted alone, so its caption names the problem."""

from ...arithmetic.decimals import exact_text
from ...verdict.document import OUTWARD, Show, Table, bound, complex_cell, exact, verbatim
from ..format.certificate import MassProblem
from .records import Findings, Snapshot, StateEnclosure


def enclosures(verdict: Findings, show: Show, subject: str) -> list[Table]:
    if verdict.state is None:
        return [_range(verdict, show, subject)] if verdict.snapshots else []
    state = _state(verdict.state, show, subject, isinstance(verdict.problem, MassProblem))
    return [state, _eigenvalues(verdict, show, subject)] if verdict.eigenvalues else [state]


def margins(verdict: Findings) -> list[Table]:
    caption = "The row of each proof that is nearest to failing, in units of its weight."
    header = ["proof", "worst row", "$k$", "$Y ≤$", "$Z ≤$", "$r ≤$", "$p_k(r) ≤$"]
    rows = [
        [
            verbatim(each.proof),
            verbatim(each.unknown),
            str(each.mode),
            *map(bound, (each.y, each.z, each.r, each.p)),
        ]
        for each in verdict.proofs
    ]
    return [Table(caption, header, rows)] if rows else []


def _centre(mass_given: bool) -> str:
    """At a given mass the approximations are polynomials in μ."""
    return "the certificate's" + " at that $μ$" * mass_given


def _state(state: StateEnclosure, show: Show, subject: str, mass_given: bool) -> Table:
    unknown = ["$μ$", show(state.mu)] if mass_given else ["mass $∫φ²$", show(state.mass)]
    energy = [["energy $∫(φ'² − σφ⁴/2)$", show(state.energy)]] if state.energy.is_finite() else []
    return Table(
        f"The {subject}. In $φ = 2√2 Σ b_k sin(πkx)$, each $b_k$ differs from {_centre(mass_given)}"
        f" by at most the radius times $k^{{−s}}$. {OUTWARD}",
        ["quantity", "value"],
        [
            ["peak $max|φ|$", show(state.peak)],
            ["slope $φ'(0)$", show(state.slope)],
            unknown,
            *energy,
            ["decay $s$", exact(state.decay)],
            ["radius, at most", bound(state.radius)],
        ],
    )


def _eigenvalues(verdict: Findings, show: Show, subject: str) -> Table:
    which = "The lowest non-zero eigenvalues"
    if not verdict.complete:
        which = "PARTIAL: some eigenvalues, perhaps not the lowest,"
    decay = exact_text(verdict.eigenvalues[0].decay)
    centre = _centre(isinstance(verdict.problem, MassProblem))
    return Table(
        f"{which} at the {subject}, up to sign and conjugation. The eigenfunction is a sum of modes"
        " $√2 sin(πkx)$: with even $k$ it is antisymmetric about $x = ½$, with odd $k$ symmetric."
        f" Its coefficients differ from {centre}, scaled alike, by at most the radius"
        f" times $k^{{−s}}$, for $s = {decay}$. {OUTWARD}",
        ["$n$" if verdict.complete else "row", "modes", "$β$", "$|Γ|$", "radius"],
        [
            [
                str(n),
                f"{each.modes} $k$",
                complex_cell(each.beta, each.is_real, show),
                show(each.gamma_abs),
                bound(each.radius),
            ]
            for n, each in enumerate(verdict.eigenvalues, 1)
        ],
    )


def _range(verdict: Findings, show: Show, subject: str) -> Table:
    per_segment = len(verdict.snapshots) // verdict.segments
    ends = [*verdict.snapshots[::per_segment], verdict.snapshots[-1]]
    which = "" if verdict.complete else " in this PARTIAL certificate"
    return Table(
        f"The {subject}, at the ends of the proof's segments ({verdict.segments} in all)."
        f" $β$ is the non-zero eigenvalue{which} whose midpoint has the least modulus. {OUTWARD}",
        ["$μ$", "$max|φ|$", "$β$", "$|Γ|$"],
        [_range_row(each, show) for each in ends],
    )


def _range_row(snapshot: Snapshot, show: Show) -> list[str]:
    row = [exact(snapshot.mu), show(snapshot.state.peak)]
    if not snapshot.eigenvalues:
        return [*row, "", ""]
    lowest = snapshot.eigenvalues[0]
    return [*row, complex_cell(lowest.beta, lowest.is_real, show), show(lowest.gamma_abs)]
