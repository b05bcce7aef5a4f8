"""The theorem on a trap or a potential. Each sentence rests on one field of the verdict."""

from ...arithmetic.decimals import exact_text
from ...verdict.document import Show, Table, Theorem, bound, exact, series
from ..format.problems import Equation
from .geometry import Geometry
from .records import Findings

TEXTBOOK = (
    "Textbook facts, chiefly the theorems of Sturm and of Perron and Frobenius on zeros, the"
    " eigenfunctions of the oscillator and the box, and the error of Chebyshev interpolation."
)
MINIMIZER = "a strict local minimizer of the energy at its mass, up to phase"
ORBITAL_STABILITY = (
    "Such a minimizer is orbitally stable, wherever the time-dependent equation is locally well"
    " posed in the energy space (Weinstein 1986; Grillakis, Shatah and Strauss 1987)."
)
NOT_NONLINEAR = "Spectral stability is not nonlinear stability: only the linearization is examined."


def theorem(verdict: Findings, geometry: Geometry, show: Show, tables: list[Table]) -> Theorem:
    equation, frequencies = setting(verdict.problem, geometry)
    is_state_alone = verdict.is_partial and not verdict.eigenvalues
    return Theorem(
        setting=[equation] if is_state_alone else [equation, frequencies],
        proved=[
            *_state(verdict, geometry),
            *_spectrum(verdict, geometry),
            *_stability(verdict, geometry, show),
            *[f"$ψ$ is {MINIMIZER}."] * verdict.minimizer,
        ],
        left_open=_left_open(verdict),
        cited=[TEXTBOOK, *[ORBITAL_STABILITY] * verdict.minimizer],
        tables=tables,
    )


def headline(verdict: Findings) -> str:
    count = len(verdict.eigenvalues)
    listed = f" and {count} frequenc{'ies' if count > 1 else 'y'}" if count else ""
    if verdict.is_partial:
        return f"PARTIAL, only the state{listed}; stability is not decided"
    return f"the state{listed}, spectrally {'stable' if verdict.stable else 'unstable'}"


def setting(problem: Equation, geometry: Geometry, *more: str) -> list[str]:
    given = _parameters(problem, geometry, *more)
    equation = f"Consider $−½Δψ + Vψ + g|ψ|²ψ = μψ$ {geometry.domain}, for {given}."
    return [equation, _what_a_frequency_is(geometry)]


def subject(problem: Equation, geometry: Geometry, *more: str) -> str:
    nodes, charge = problem.nodes, geometry.parameters.get("charge")
    name = f"vortex of charge ${charge}$" if charge else "state"
    kind = f"{nodes}-node" if nodes else "odd" if geometry.parameters.get("odd") else "nodeless"
    return f"{kind} {name} {geometry.domain}, for {_parameters(problem, geometry, *more)}"


def _what_a_frequency_is(geometry: Geometry) -> str:
    return (
        "A frequency of $ψ$ is an eigenvalue $ω$ of the Bogoliubov problem $Lu + gψ²v = ωu$,"
        f" $Lv + g(ψ^*)²u = −ωv$, where $u$ and $v$ {geometry.admissible},"
        " $L = −½Δ + V − μ + 2g|ψ|²$, and a star is the complex conjugate."
        f" The perturbation $(u, v)$ goes like $e^{{−iωt}}$. {geometry.sectors}"
    ).rstrip()


def _parameters(problem: Equation, geometry: Geometry, *more: str) -> str:
    given = {"$g": problem.g, "$μ": problem.mu, "mass $∫|ψ|²": problem.mass}
    values = [f"{name} = {exact_text(x)}$" for name, x in given.items() if x is not None]
    return series([geometry.potential, *values, *more])


def _state(verdict: Findings, geometry: Geometry) -> list[str]:
    unique = exact(verdict.state.uniqueness_radius)
    existence = f"There is {geometry.form}. Table 1 encloses its mass, energy and second moment."
    if verdict.problem.mass is not None:
        existence = (
            f"For some $μ$ in the enclosure of Table 1 there is {geometry.form}. It has exactly"
            " that mass, and the table encloses its energy and second moment."
        )
    return [
        existence,
        f"It lies within {bound(verdict.state.radius)} of the certificate's approximation, in the"
        f" norm $‖(H₀ + 1)ψ‖$ of $L²$, where $H₀ = {geometry.free_operator}$. For its $μ$, it is"
        f" the only solution of that form in a ball of radius {unique} around itself.",
    ]


def _spectrum(verdict: Findings, geometry: Geometry) -> list[str]:
    claims = []
    if verdict.eigenvalues:
        claims.append(
            "Each row of Table 2 encloses a frequency $ω$, and gives its"
            f" {'sector and ' * bool(geometry.sectors)}Krein sign. Its mirror images,"
            f" {geometry.mirror_images}, are frequencies too. The Krein sign of a listed real $ω$"
            " is the sign of $∫(|u|² − |v|²)$."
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
    rate = verdict.growth_rate
    size = "" if rate is None else f", with growth rate $max Im ω$ in {show(rate)}"
    return [f"Some frequency is not real: $ψ$ is spectrally unstable{size}."] * verdict.unstable


def _left_open(verdict: Findings) -> list[str]:
    questions = ["Whether this is the only such state, or the first on its branch, is not checked."]
    if verdict.problem.mass is not None:
        questions.append("That only one $μ$ gives this mass is not claimed.")
    if verdict.is_partial:
        return [*questions, "Whether $ψ$ is spectrally stable."]
    return questions if verdict.minimizer else [*questions, NOT_NONLINEAR]
