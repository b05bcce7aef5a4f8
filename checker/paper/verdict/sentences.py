"""The theorem on the paper's equation. Each sentence rests on one field of the verdict."""

from ...arithmetic.decimals import exact_text, interval
from ...verdict.document import Show, Theorem, counted
from ..format.certificate import MassProblem
from .json_form import OFFSET_PLACES
from .records import Findings
from .tables import enclosures

_LINEARIZATION = (
    "Its linearization at $φ$ is $𝒩(w, z) = (Lw + σφ²z, −σφ²w − Lz)$, with $L = −∂² + σμ − 2σφ²$"
    " and the same boundary conditions. For $𝒩(w, z) = β(w, z)$ with $∫(|w|² + |z|²) = 1$, put"
    " $Γ = (w − z)'(1)/(√2 π)$."
)
_UNIQUENESS = "No other bound state has this number of interior zeros and $φ'(0) > 0$."
_UNIQUENESS_AT_MU = _UNIQUENESS.replace("state has", "state at that $μ$ has")
_CONTROL = (
    "(A) and (B) give local exact controllability near the ground state: the proof of Beauchard,"
    " Lange and Teismann (arXiv:1303.2713), as read by Castelli and Teismann (Physica D 334, 2016)."
)


def theorem(verdict: Findings, show: Show) -> Theorem:
    every = " Each claim holds for every such $μ$." if verdict.is_interval else ""
    cited = [_UNIQUENESS_AT_MU if isinstance(verdict.problem, MassProblem) else _UNIQUENESS]
    equation = (
        f"Consider $−φ'' + σμφ − σφ³ = 0$ with $φ(0) = φ(1) = 0$, for {_parameters(verdict)}."
    )
    return Theorem(
        setting=[equation + every, _LINEARIZATION],
        proved=[*_state(verdict, show), *_spectrum(verdict), *_stability(verdict, show)],
        left_open=[] if verdict.complete else _left_open(verdict),
        cited=[*cited, _CONTROL] if verdict.controllable else cited,
        tables=enclosures(verdict, show, subject(verdict)),
    )


def headline(verdict: Findings) -> str:
    scope = ", for every μ in the range" if verdict.is_interval else ""
    if not verdict.complete:
        listed = " and the listed eigenvalues" if verdict.eigenvalues else ""
        return f"PARTIAL, only the state{listed}{scope}; nothing for all n"
    return "complete, simple" + (", controllable" if verdict.controllable else "") + scope


def subject(verdict: Findings) -> str:
    nodes = verdict.problem.nodes
    return f"{f'{nodes}-node' if nodes else 'ground'} state for {_parameters(verdict)}"


def _parameters(verdict: Findings) -> str:
    problem = verdict.problem
    if isinstance(problem, MassProblem):
        given = f"mass $∫φ² = {exact_text(problem.mass)}$"
    elif verdict.is_interval:
        given = f"$μ ∈ [{exact_text(problem.mu_low)}, {exact_text(problem.mu_high)}]$"
    else:
        given = f"$μ = {exact_text(problem.mu_low)}$"
    sign = "$σ = +1$ (focusing)" if problem.sigma == 1 else "$σ = −1$ (defocusing)"
    return f"{sign} and {given}"


def _state(verdict: Findings, show: Show) -> list[str]:
    zeros = counted(verdict.problem.nodes, "interior zero")
    claim = f"There is a locally unique real solution $φ$ with {zeros} and $φ'(0) > 0$."
    if isinstance(verdict.problem, MassProblem) and verdict.state is not None:
        claim = (
            f"For some $μ$ in {show(verdict.state.mu)}, there is a real solution $φ$ with exactly"
            f" this mass, {zeros} and $φ'(0) > 0$. It is locally unique at that $μ$, for which"
            " all that follows holds."
        )
    if verdict.snapshots:
        claim += f" Table 1 describes it{' at some values of $μ$' * verdict.is_interval}."
    return [claim]


def _spectrum(verdict: Findings) -> list[str]:
    claims = []
    if verdict.complete:
        claims += [
            "(A) $Γ ≠ 0$ for every non-zero eigenvalue of $𝒩$.",
            "(B) Every non-zero eigenvalue of $𝒩$ is algebraically simple.",
        ]
    elif any(each.eigenvalues for each in verdict.snapshots):
        table = "Table 1" if verdict.is_interval else "Table 2"
        claims.append(
            f"Each $β$ in {table} is an algebraically simple eigenvalue of $𝒩$, with $Γ ≠ 0$."
        )
    if verdict.tail_offset is not None and (first := verdict.tail_from) is not None:
        low, high = interval(verdict.tail_offset, OFFSET_PLACES)
        twice = "" if verdict.stable else ", where a non-real row counts twice"
        claims.append(
            "The spectrum is: zero (double), each $β$ in Table 2 with its negative and conjugates,"
            f" and for each $k ≥ {first}$ one real pair $±β_k$ with ${low} ≤ β_k − π²k² ≤ {high}$."
            f" None is missing: $k$ counts sine modes, not rows, and the {first - 1} lower modes"
            f" account for zero and the table's {first - 2} pair{'s' * (first > 3)} $±β${twice}."
        )
    return claims


def _stability(verdict: Findings, show: Show) -> list[str]:
    if verdict.stable:
        return ["Every eigenvalue is real: $φ$ is spectrally stable."]
    if verdict.unstable:
        rate = verdict.growth_rate
        size = "" if rate is None else f", with growth rate $max Im β$ in {show(rate)}"
        return [f"$φ$ is spectrally unstable{size}."]
    return []


def _left_open(verdict: Findings) -> list[str]:
    control = "" if verdict.problem.nodes else ", and so controllability"
    return [
        "Which eigenvalues there are besides any that are tabulated.",
        f"Conditions (A), $Γ ≠ 0$, and (B), simplicity, for all non-zero eigenvalues{control}.",
    ]
