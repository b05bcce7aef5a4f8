"""The theorem on a trap or a potential. Each sentence rests on one field of the verdict."""

from ...arithmetic.decimals import exact_text
from ...verdict.document import Show, Table, Theorem, bound, series
from .geometry import Geometry
from .records import Findings

_TEXTBOOK = (
    "Textbook facts, chiefly Sturm's oscillation theorem, the eigenfunctions of $H₀$, and the error"
    " of Chebyshev interpolation."
)


def theorem(verdict: Findings, geometry: Geometry, show: Show, tables: list[Table]) -> Theorem:
    setting = [
        f"Consider $−½Δψ + Vψ + g|ψ|²ψ = μψ$ {geometry.domain},"
        f" for {series([geometry.potential, *_parameters(verdict)])}."
    ]
    if verdict.eigenvalues or not verdict.is_partial:
        setting.append(_what_a_frequency_is(geometry))
    return Theorem(
        setting=setting,
        proved=[
            *_state(verdict, geometry),
            *_spectrum(verdict, geometry),
            *_stability(verdict, geometry, show),
        ],
        left_open=_left_open(verdict),
        cited=[_TEXTBOOK],
        tables=tables,
    )


def headline(verdict: Findings) -> str:
    count = len(verdict.eigenvalues)
    listed = f" and {count} frequenc{'ies' if count > 1 else 'y'}" if count else ""
    if verdict.is_partial:
        return f"PARTIAL, only the state{listed}; stability is not decided"
    return f"the state{listed}, spectrally {'stable' if verdict.stable else 'unstable'}"


def subject(verdict: Findings, geometry: Geometry) -> str:
    nodes, charge = verdict.problem.nodes, geometry.parameters.get("charge")
    name = f"vortex of charge ${charge}$" if charge else "state"
    return (
        f"{f'{nodes}-node' if nodes else 'nodeless'} {name} {geometry.domain},"
        f" for {series([geometry.potential, *_parameters(verdict)])}"
    )


def _what_a_frequency_is(geometry: Geometry) -> str:
    return (
        "A frequency of $ψ$ is an eigenvalue $ω$ of the Bogoliubov problem $Lu + gψ²v = ωu$,"
        f" $Lv + g(ψ^*)²u = −ωv$, where $u$ and $v$ {geometry.admissible},"
        " $L = −½Δ + V − μ + 2g|ψ|²$, and a star is the complex conjugate."
        " The perturbation $(u, v)$ goes like $e^{−iωt}$. The Krein sign of a real $ω > 0$ is the"
        f" sign of $∫(|u|² − |v|²)$. {geometry.sectors}"
    ).rstrip()


def _parameters(verdict: Findings) -> list[str]:
    problem = verdict.problem
    given = {"$g": problem.g, "$μ": problem.mu, "mass $∫|ψ|²": problem.mass}
    return [f"{name} = {exact_text(value)}$" for name, value in given.items() if value is not None]


def _state(verdict: Findings, geometry: Geometry) -> list[str]:
    existence = f"There is {geometry.form}. Table 1 encloses its mass, energy and second moment."
    if verdict.problem.mass is not None:
        existence = (
            f"For some $μ$ in the enclosure of Table 1 there is {geometry.form}, of exactly that"
            " mass. The table also encloses its energy and second moment."
        )
    return [
        existence,
        "For its $μ$, it is the only solution of that form in a ball around the certificate's"
        f" approximation. The radius is at most {bound(verdict.state.radius)} in the norm"
        f" $‖(H₀ + 1)ψ‖$ of $L²$, where $H₀ = {geometry.free_operator}$.",
    ]


def _spectrum(verdict: Findings, geometry: Geometry) -> list[str]:
    claims = []
    if verdict.eigenvalues:
        claims.append(
            "Each row of Table 2 encloses a frequency $ω$, and gives its"
            f" {'sector and ' * bool(geometry.sectors)}Krein sign. Its mirror images,"
            f" {geometry.mirror_images}, are frequencies too."
        )
    if verdict.complete_below is not None:
        other = "other " * bool(verdict.eigenvalues)
        anywhere = ", in any sector" * bool(geometry.sectors)
        reach = exact_text(verdict.complete_below)
        claims.append(f"There is no {other}frequency with $0 < |ω| < {reach}${anywhere}.")
    return claims


def _stability(verdict: Findings, geometry: Geometry, show: Show) -> list[str]:
    if verdict.stable:
        everywhere = " of every sector" * bool(geometry.sectors)
        return [f"Every frequency{everywhere}, however large, is real: $ψ$ is spectrally stable."]
    if verdict.unstable:
        rate = verdict.growth_rate
        size = "" if rate is None else f", with growth rate $max Im ω$ in {show(rate)}"
        return [f"Some frequency is not real: $ψ$ is spectrally unstable{size}."]
    return []


def _left_open(verdict: Findings) -> list[str]:
    questions = ["Whether this is the only such state, or the first on its branch, is not checked."]
    if verdict.problem.mass is not None:
        questions.append("That only one $μ$ gives this mass is not claimed.")
    if verdict.is_partial:
        return [*questions, "Whether $ψ$ is spectrally stable."]
    return [
        *questions,
        "Spectral stability is not nonlinear stability: only the linearization is examined.",
    ]
