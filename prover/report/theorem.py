"""A verdict as a theorem that can be typeset. Each sentence rests on one field of the verdict."""

from checker import Verdict
from checker.arithmetic.decimals import exact_text
from checker.verdict.presentation import headline, tail_offset

from ..request import sign_name
from . import cells
from .document import Theorem, Verified

_UNIQUENESS = "No other bound state has this number of interior zeros and $φ'(0) > 0$."
_CONTROL = (
    "(A) and (B) give local exact controllability near the ground state: the proof of Beauchard,"
    " Lange and Teismann (arXiv:1303.2713), as read by Castelli and Teismann (Physica D 334, 2016)."
)


def theorem(verified: Verified) -> Theorem:
    file, verdict = verified
    return Theorem(
        file=file,
        sha256=verdict.sha256,
        partial=not verdict.complete,
        setting=_setting(verdict),
        proved=[_existence(verdict), *_spectrum(verdict), *_stability(verdict)],
        left_open=[] if verdict.complete else _left_open(verdict),
        cited=[_UNIQUENESS, _CONTROL] if verdict.controllable else [_UNIQUENESS],
        headline=headline(verdict),
    )


def parameters(verdict: Verdict) -> str:
    sigma, _, low, high = verdict.problem
    mu = f"$μ = {exact_text(low)}$"
    if verdict.is_interval:
        mu = f"$μ ∈ [{exact_text(low)}, {exact_text(high)}]$"
    return f"$σ = {sigma:+}$ ({sign_name(sigma)}) and {mu}"


def _setting(verdict: Verdict) -> str:
    scope = "For every such $μ$:" if verdict.is_interval else "Then:"
    return (
        f"Let {parameters(verdict)}. Consider $−φ'' + σμφ − σφ³ = 0$ with $φ(0) = φ(1) = 0$,"
        f" and the linearization $𝒩$ at $φ$. {scope}"
    )


def _existence(verdict: Verdict) -> str:
    nodes = verdict.problem.nodes
    zeros = f"exactly {nodes} interior zero{'s' * (nodes > 1)}" if nodes else "no interior zero"
    return f"There is a locally unique real solution $φ$ with {zeros} and $φ'(0) > 0$."


def _spectrum(verdict: Verdict) -> list[str]:
    claims = []
    if verdict.complete:
        claims += [
            "(A) holds: $Γ ≠ 0$ for every non-zero eigenvalue of $𝒩$.",
            "(B) holds: every non-zero eigenvalue of $𝒩$ is algebraically simple.",
        ]
    elif any(each.eigenvalues for each in verdict.snapshots):
        claims.append("Each tabulated $β$ is an algebraically simple eigenvalue, with $Γ ≠ 0$.")
    if (offset := tail_offset(verdict)) is not None:
        claims.append(
            "The spectrum consists of zero (double), the tabulated $β$ with their negatives and"
            f" conjugates, and for each $k ≥ {verdict.tail_from}$ one real pair $±β$ with"
            f" ${offset['low']} ≤ β − π²k² ≤ {offset['high']}$."
        )
    return claims


def _stability(verdict: Verdict) -> list[str]:
    if verdict.stable:
        return ["Every eigenvalue is real: $φ$ is spectrally stable."]
    if verdict.unstable:
        rate = verdict.growth_rate
        size = "" if rate is None else f", with growth rate $max Im β$ in {cells.enclosure(rate)}"
        return [f"$φ$ is spectrally unstable{size}."]
    return []


def _left_open(verdict: Verdict) -> list[str]:
    control = "" if verdict.problem.nodes else ", and so controllability"
    return [
        "Which eigenvalues there are besides any that are tabulated.",
        f"Conditions (A), $Γ ≠ 0$, and (B), simplicity, for all $n${control}.",
    ]
