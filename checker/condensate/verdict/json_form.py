"""The verdict on a trap or a potential as JSON."""

from ...arithmetic.decimals import exact_text, shown, upper_bound
from ...verdict.presentation import Json
from ..format.problems import Equation
from .geometry import Geometry
from .records import Contraction, DiscSummary, Findings, Frequency
from .tables import QUANTITIES


def results(verdict: Findings, geometry: Geometry, digits: int | None) -> Json:
    state, reach, rate = verdict.state, verdict.complete_below, verdict.growth_rate
    widths = {"second_moments": [shown(each, digits) for each in state.second_moments]}
    result: Json = {
        "problem": problem(verdict.problem, geometry),
        "state": {
            **{name: shown(getattr(state, name), digits) for name in QUANTITIES},
            **(widths if len(state.second_moments) == 2 else {}),
            "radius": upper_bound(state.radius),
            "uniqueness_radius": exact_text(state.uniqueness_radius),
        },
        "eigenvalues": [_frequency(each, digits) for each in verdict.eigenvalues],
        "complete_below": None if reach is None else exact_text(reach),
        **{flag: verdict.meets(flag) for flag in verdict.flags},
        "growth_rate": None if rate is None else shown(rate, digits),
    }
    if verdict.proofs:
        result["contraction"] = contraction(verdict.contraction)
        result["proofs"] = [discs(each) for each in verdict.proofs]
    return result


def problem(equation: Equation, geometry: Geometry) -> Json:
    given = {"g": equation.g, "mu": equation.mu, "mass": equation.mass}
    return {
        "kind": geometry.kind,
        **{name: exact_text(value) for name, value in given.items() if value is not None},
        "nodes": equation.nodes,
        **geometry.parameters,
    }


def contraction(proof: Contraction) -> Json:
    bounds = {"Y": proof.y, "Z": proof.z, "r": proof.r, "p": proof.p}
    return {name: upper_bound(value) for name, value in bounds.items()}


def _frequency(each: Frequency, digits: int | None) -> Json:
    return {
        "real": shown(each.omega.real, digits),
        "imag": ["0", "0"] if each.is_real else shown(each.omega.imag, digits),
        "sector": each.sector,
        **({} if each.parity is None else {"parity": each.parity}),
        "krein": each.krein,
        "is_real": each.is_real,
        "cluster": each.cluster,
    }


def discs(each: DiscSummary) -> Json:
    reach, theta = exact_text(each.reach), upper_bound(each.theta)
    return {"proof": each.proof, "modes": each.modes, "R": reach, "theta": theta}
