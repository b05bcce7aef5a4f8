"""A verdict as JSON and as a theorem in words. Nothing is decided here."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import arb

from ..arithmetic.decimals import exact_text, interval, upper_bound

if TYPE_CHECKING:
    from .records import EigenvalueEnclosure, ProofSummary, Verdict

_TABLE_PLACES = 12
_CITED_UNIQUENESS = "that no other bound state has these nodes and φ'(0) > 0"
_CITED_CONTROL = (
    "that (A) and (B) give local exact controllability: the proof of Beauchard, Lange and\n"
    "    Teismann (arXiv:1303.2713), as read by Castelli and Teismann (Physica D 334, 2016)"
)


def as_json(verdict: Verdict) -> dict[str, Any]:
    problem = verdict.problem
    low, high = exact_text(problem.mu_low), exact_text(problem.mu_high)
    mu = {"mu_range": [low, high]} if verdict.is_interval else {"mu": low}
    result: dict[str, Any] = {
        "sha256": verdict.sha256,
        "verified": True,
        "problem": {"sigma": problem.sigma, **mu, "nodes": problem.nodes},
    }
    if (state := verdict.state) is None:
        result["segments"] = verdict.segments
    else:
        result["state"] = {
            "decay": exact_text(state.decay),
            "radius": upper_bound(state.radius),
            "peak": list(interval(state.peak)),
            "slope": list(interval(state.slope)),
            "mass": list(interval(state.mass)),
        }
        result["eigenvalues"] = [_eigenvalue_json(each) for each in verdict.eigenvalues]
        result["tail_from"] = verdict.tail_from
        result["tail_offset"] = tail_offset(verdict)
    for flag in ("complete", "simple", "controllable", "stable", "unstable"):
        result[flag] = getattr(verdict, flag)
    rate = verdict.growth_rate
    result["growth_rate"] = None if rate is None else list(interval(rate))
    if verdict.proofs:
        result["proofs"] = [_proof_json(each) for each in verdict.proofs]
    return result


def tail_offset(verdict: Verdict) -> dict[str, str] | None:
    """Bounds on β_k − π²k² in the tail, for a single μ."""
    if verdict.is_interval or (offset := verdict.snapshots[0].tail_offset) is None:
        return None
    return dict(zip(("low", "high"), interval(offset, 3), strict=True))


def _eigenvalue_json(each: EigenvalueEnclosure) -> dict[str, Any]:
    return {
        "real": list(interval(each.beta.real)),
        "imag": list(interval(each.beta.imag)),
        "modes": each.modes,
        "pin": {"component": each.pin[0], "mode": each.pin[1]},
        "decay": exact_text(each.decay),
        "radius": upper_bound(each.radius),
        "simple": True,  # the checker rejects any listed eigenvalue that it cannot prove simple
        "gamma_abs": list(interval(each.gamma_abs)),
        "gamma": {"real": list(interval(each.gamma.real)), "imag": list(interval(each.gamma.imag))},
    }


def _proof_json(each: ProofSummary) -> dict[str, Any]:
    bounds = {"Y": each.y, "Z": each.z, "r": each.r, "p": each.p}
    row = {"proof": each.proof, "unknown": each.unknown, "k": each.mode}
    return row | {name: upper_bound(value) for name, value in bounds.items()}


def as_text(verdict: Verdict) -> str:
    lines = [_problem(verdict), "", "Proved:", *(f"  - {each}" for each in _proved(verdict))]
    if not verdict.complete:
        lines += ["", "Left open:", *(f"  - {each}" for each in _left_open(verdict))]
    if not verdict.is_interval:
        lines += ["", *_enclosures(verdict)]
    if verdict.proofs:
        table = [list(map(str, _proof_json(each).values())) for each in verdict.proofs]
        header = ["proof", "worst row", "k", "Y ≤", "Z ≤", "r ≤", "p_k(r) ≤"]
        lines += ["", *aligned([header, *table])]
    lines += ["", "Cited, not checked:", f"  - {_CITED_UNIQUENESS}"]
    if verdict.controllable:
        lines.append(f"  - {_CITED_CONTROL}")
    return "\n".join([*lines, "", f"SHA-256 {verdict.sha256}", f"VERIFIED: {headline(verdict)}"])


def headline(verdict: Verdict) -> str:
    scope = ", for every μ in the range" if verdict.is_interval else ""
    if not verdict.complete:
        listed = " and the listed eigenvalues" if verdict.eigenvalues else ""
        return f"PARTIAL, only the state{listed}{scope}; nothing for all n"
    return "complete, simple" + (", controllable" if verdict.controllable else "") + scope


def _problem(verdict: Verdict) -> str:
    sigma, _, low, high = verdict.problem
    mu = f"μ = {exact_text(low)}"
    if verdict.is_interval:
        segments = f"{verdict.segments} segment{'s' * (verdict.segments > 1)}"
        mu = f"every μ in [{exact_text(low)}, {exact_text(high)}] ({segments})"
    sign = "σ = +1 (focusing)" if sigma == 1 else "σ = −1 (defocusing)"
    return (
        "Theorem. Consider −φ'' + σμφ − σφ³ = 0 with φ(0) = φ(1) = 0,\n"
        f"for {sign} and {mu}, and its linearization 𝒩.\n"
        "For 𝒩(w, z) = β(w, z) with ‖w‖² + ‖z‖² = 1, put Γ = (w − z)'(1)/(√2 π)."
    )


def _proved(verdict: Verdict) -> list[str]:
    nodes = verdict.problem.nodes
    zeros = f"exactly {nodes} interior zero{'s' * (nodes > 1)}" if nodes else "no interior zero"
    claims = [f"There is a locally unique real solution φ with {zeros} and φ'(0) > 0."]
    if verdict.complete:
        claims += [
            "(A) Γ ≠ 0 for every non-zero eigenvalue of 𝒩.",
            "(B) Every non-zero eigenvalue of 𝒩 is algebraically simple.",
        ]
    elif verdict.eigenvalues:
        claims.append("Each β below is an algebraically simple eigenvalue of 𝒩, with Γ ≠ 0.")
    if (offset := tail_offset(verdict)) is not None:
        claims.append(
            "The spectrum is: zero (double), each β below with its negative and conjugates,\n"
            f"    and for each k ≥ {verdict.tail_from} one real pair ±β_k with"
            f" {offset['low']} ≤ β_k − π²k² ≤ {offset['high']}."
        )
    if verdict.stable:
        claims.append("Every eigenvalue is real: φ is spectrally stable.")
    if verdict.unstable:
        rate = verdict.growth_rate
        size = "" if rate is None else f", with growth rate max Im β in {_short(rate)}"
        claims.append(f"φ is spectrally unstable{size}.")
    return claims


def _left_open(verdict: Verdict) -> list[str]:
    return [
        "which eigenvalues there are besides any that are listed",
        "(A) and (B) for all n" + ("" if verdict.problem.nodes else ", and so controllability"),
    ]


def _enclosures(verdict: Verdict) -> list[str]:
    state = verdict.snapshots[0].state
    values = {"peak max|φ|": state.peak, "slope φ'(0)": state.slope, "mass ∫φ²": state.mass}
    lines = [f"Enclosures, rounded outward to {_TABLE_PLACES} places (--json has every digit):"]
    lines += aligned([[name, _short(value)] for name, value in values.items()])
    lines.append(f"  radius {upper_bound(state.radius)} at decay s = {exact_text(state.decay)}")
    if not verdict.eigenvalues:
        return lines
    decay = exact_text(verdict.eigenvalues[0].decay)
    table = [["n", "modes", "β", "|Γ|", f"radius at s = {decay}"]]
    for n, each in enumerate(verdict.eigenvalues, 1):
        sizes = [_short(each.gamma_abs), upper_bound(each.radius)]
        table.append([str(n), each.modes, _short(each.beta.real), *sizes])
        if not each.is_real:
            table.append(["", "", f"+ i{_short(each.beta.imag)}", "", ""])
    return [*lines, "", *aligned(table)]


def _short(ball: arb) -> str:
    return "[{}, {}]".format(*interval(ball, _TABLE_PLACES))


def aligned(table: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
