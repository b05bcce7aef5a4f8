"""The verdict on a trap or a potential as JSON."""

from ...arithmetic.decimals import exact_text, shown, upper_bound
from ...verdict.presentation import Json
from .geometry import Geometry
from .records import DiscSummary, Findings, Frequency
from .tables import QUANTITIES


def results(verdict: Findings, geometry: Geometry, digits: int | None) -> Json:
    problem, state = verdict.problem, verdict.state
    reach, rate = verdict.complete_below, verdict.growth_rate
    given = {"g": problem.g, "mu": problem.mu, "mass": problem.mass}
    result: Json = {
        "problem": {
            "kind": geometry.kind,
            **{name: exact_text(value) for name, value in given.items() if value is not None},
            "nodes": problem.nodes,
            **geometry.parameters,
        },
        "state": {
            **{name: shown(getattr(state, name), digits) for name in QUANTITIES},
            "radius": upper_bound(state.radius),
        },
        "eigenvalues": [_frequency(each, digits) for each in verdict.eigenvalues],
        "complete_below": None if reach is None else exact_text(reach),
        **{flag: verdict.meets(flag) for flag in verdict.flags},
        "growth_rate": None if rate is None else shown(rate, digits),
    }
    if verdict.proofs:
        proof = verdict.contraction
        bounds = {"Y": proof.y, "Z": proof.z, "r": proof.r, "p": proof.p}
        result["contraction"] = {name: upper_bound(value) for name, value in bounds.items()}
        result["proofs"] = [_discs(each) for each in verdict.proofs]
    return result


def _frequency(each: Frequency, digits: int | None) -> Json:
    return {
        "real": shown(each.omega.real, digits),
        "imag": ["0", "0"] if each.is_real else shown(each.omega.imag, digits),
        "sector": each.sector,
        "krein": each.krein,
        "is_real": each.is_real,
        "cluster": each.cluster,
    }


def _discs(each: DiscSummary) -> Json:
    reach, theta = exact_text(each.reach), upper_bound(each.theta)
    return {"proof": each.proof, "modes": each.modes, "R": reach, "theta": theta}
