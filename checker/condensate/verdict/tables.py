"""The tables of a trap or a potential. Each may be pasted alone: its caption names the problem."""

from collections.abc import Sequence

from ...verdict.document import Show, Table, bound, complex_cell, exact, verbatim
from .geometry import Geometry
from .records import CondensateState, Contraction, DiscSummary, Findings

QUANTITIES = {
    "mu": "chemical potential $μ$",
    "mass": "mass $∫|ψ|²$",
    "energy": "energy, the sum of the next three",
    "kinetic": "kinetic $∫½|∇ψ|²$",
    "potential": "potential $∫V|ψ|²$",
    "interaction": "interaction $∫½g|ψ|⁴$",
    "second_moment": "second moment $∫|x|²|ψ|²$",
}
OUTWARD = "Enclosures are rounded outward."
_KREIN = {1: "$+1$", -1: "$−1$", 0: "none"}


def enclosures(verdict: Findings, geometry: Geometry, show: Show, subject: str) -> list[Table]:
    frequencies = [_frequencies(verdict, geometry, show, subject)] if verdict.eigenvalues else []
    return [_state(verdict.state, geometry, show, subject), *frequencies]


def margins(contractions: Sequence[Contraction], proofs: Sequence[DiscSummary]) -> list[Table]:
    if not proofs:
        return []
    contraction = Table(
        "The state's radii polynomial $p(r) = Y + Z − r$, which must be negative.",
        ["$Y ≤$", "$Z ≤$", "$r ≤$", "$p(r) ≤$"],
        [list(map(bound, (each.y, each.z, each.r, each.p))) for each in contractions],
    )
    discs = Table(
        "Each use of Theorem A, which locates the spectrum in $|ω| ≤ R$ if $θ < 1$.",
        ["proof", "modes", "$R$", "$θ ≤$"],
        [
            [verbatim(each.proof), str(each.modes), exact(each.reach), bound(each.theta)]
            for each in proofs
        ],
    )
    return [contraction, discs]


def _state(state: CondensateState, geometry: Geometry, show: Show, subject: str) -> Table:
    rows = [[label, show(getattr(state, name))] for name, label in QUANTITIES.items()]
    if geometry.axes:
        rows[-1][0] = "second moment, the sum of the next two"
        moments = zip(geometry.axes, state.second_moments, strict=True)
        rows += [[f"$∫{axis}²|ψ|²$", show(value)] for axis, value in moments]
    caption = f"The {subject}. Nothing is divided by the mass. {OUTWARD}"
    return Table(caption, ["quantity", "value"], rows)


def _frequencies(verdict: Findings, geometry: Geometry, show: Show, subject: str) -> Table:
    listed = verdict.eigenvalues
    caption = f"Frequencies of the {subject}, up to mirror images, by their midpoints' moduli."
    columns = {
        "row": [str(n) for n in range(1, len(listed) + 1)],
        "$ω$": [complex_cell(each.omega, each.is_real, show) for each in listed],
    }
    if geometry.sectors:
        columns["sector $q$"] = [f"${each.sector}$" for each in listed]
    if geometry.axes:
        columns["parity"] = [str(each.parity) for each in listed]
    columns["Krein sign"] = [_KREIN[each.krein] for each in listed]
    if any(each.cluster > 1 for each in listed):
        columns["cluster"] = [str(each.cluster) for each in listed]
        caption += " A cluster is that many frequencies that were enclosed in one disc."
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Table(f"{caption} {OUTWARD}", list(columns), rows)
