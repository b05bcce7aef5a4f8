"""The paper's verdict as JSON."""

from ...arithmetic.decimals import exact_text, interval, shown, upper_bound
from ...verdict.presentation import Json
from ..format.certificate import MassProblem, Problem
from .records import EigenvalueEnclosure, Findings, ProofSummary, StateEnclosure

OFFSET_PLACES = 3


def results(verdict: Findings, digits: int | None) -> Json:
    problem = verdict.problem
    result: Json = {"problem": {"sigma": problem.sigma, **_given(problem), "nodes": problem.nodes}}
    if verdict.state is None:
        result["segments"] = verdict.segments
    else:
        result["state"] = _state(verdict.state, digits)
        if isinstance(problem, MassProblem):
            result["state"]["mu"] = shown(verdict.state.mu, digits)
        result["eigenvalues"] = [_eigenvalue(each, digits) for each in verdict.eigenvalues]
        result["tail_from"] = verdict.tail_from
        result["tail_offset"] = None
        if verdict.tail_offset is not None:
            low, high = interval(verdict.tail_offset, OFFSET_PLACES)
            result["tail_offset"] = {"low": low, "high": high}
    result |= {flag: verdict.meets(flag) for flag in verdict.flags}
    rate = verdict.growth_rate
    result["growth_rate"] = None if rate is None else shown(rate, digits)
    if verdict.proofs:
        result["proofs"] = [_proof(each) for each in verdict.proofs]
    return result


def _given(problem: Problem | MassProblem) -> Json:
    if isinstance(problem, MassProblem):
        return {"mass": exact_text(problem.mass)}
    low, high = exact_text(problem.mu_low), exact_text(problem.mu_high)
    return {"mu": low} if low == high else {"mu_range": [low, high]}


def _state(state: StateEnclosure, digits: int | None) -> Json:
    return {
        "decay": exact_text(state.decay),
        "radius": upper_bound(state.radius),
        "peak": shown(state.peak, digits),
        "slope": shown(state.slope, digits),
        "mass": shown(state.mass, digits),
        **({"energy": shown(state.energy, digits)} if state.energy.is_finite() else {}),
    }


def _eigenvalue(each: EigenvalueEnclosure, digits: int | None) -> Json:
    return {
        "real": shown(each.beta.real, digits),
        "imag": shown(each.beta.imag, digits),
        "modes": each.modes,
        "pin": {"component": each.pin[0], "mode": each.pin[1]},
        "decay": exact_text(each.decay),
        "radius": upper_bound(each.radius),
        "simple": True,  # the checker rejects any listed eigenvalue that it cannot prove simple
        "gamma_abs": shown(each.gamma_abs, digits),
        "gamma": {"real": shown(each.gamma.real, digits), "imag": shown(each.gamma.imag, digits)},
    }


def _proof(each: ProofSummary) -> Json:
    bounds = {"Y": each.y, "Z": each.z, "r": each.r, "p": each.p}
    row = {"proof": each.proof, "unknown": each.unknown, "k": each.mode}
    return row | {name: upper_bound(value) for name, value in bounds.items()}
