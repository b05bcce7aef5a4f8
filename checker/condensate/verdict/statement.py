"""What the verdicts on one state and on a range both say: the problem, and the margins."""

from ...arithmetic.decimals import exact_text, upper_bound
from ...verdict.document import Table, bound, exact, exact_interval, series, verbatim
from ...verdict.presentation import BaseVerdict, Json
from ..format.problems import Equation, RangeProblem
from .geometry import Geometry, geometry_of
from .records import Contraction, DiscSummary

TEXTBOOK = (
    "Textbook facts, chiefly the theorems of Sturm and of Perron and Frobenius on zeros, the"
    " eigenfunctions of the oscillator and the box, and the error of Chebyshev interpolation."
)
MINIMIZER = "a strict local minimizer of the energy at its mass, up to phase, in the energy space"
ORBITAL_STABILITY = (
    "Such a minimizer is orbitally stable, wherever the time-dependent equation is locally well"
    " posed in the energy space (Weinstein 1986; Grillakis, Shatah and Strauss 1987)."
)
NOT_NONLINEAR = "Spectral stability is not nonlinear stability: only the linearization is examined."


class Statement(BaseVerdict):
    flags = ("stable", "unstable", "minimizer")
    problem: Equation | RangeProblem
    proofs: tuple[DiscSummary, ...]

    @property
    def subject(self) -> str:
        geometry, nodes = self._geometry, self.problem.nodes
        charge = geometry.parameters.get("charge")
        name = f"vortex of charge ${charge}$" if charge else "state"
        kind = f"{nodes}-node" if nodes else "odd" if geometry.parameters.get("odd") else "nodeless"
        return f"{kind} {name} {self._where()}"

    @property
    def _geometry(self) -> Geometry:
        problem = self.problem
        return geometry_of(problem.equation if isinstance(problem, RangeProblem) else problem)

    def _where(self) -> str:
        problem = self.problem
        given = {"$g": problem.g, "$μ": problem.mu, "mass $∫|ψ|²": problem.mass}
        values = [f"{name} = {exact_text(x)}$" for name, x in given.items() if x is not None]
        if isinstance(problem, RangeProblem):
            values.append(f"every $μ$ in {exact_interval(problem.mu_range)}")
        return f"{self._geometry.domain}, for {series([self._geometry.potential, *values])}"

    def _setting(self) -> list[str]:
        return [
            f"Consider $−½Δψ + Vψ + g|ψ|²ψ = μψ$ {self._where()}.",
            "A frequency of $ψ$ is an eigenvalue $ω$ of the Bogoliubov problem $Lu + gψ²v = ωu$,"
            f" $Lv + g(ψ^*)²u = −ωv$, where $u$ and $v$ {self._geometry.admissible},"
            " $L = −½Δ + V − μ + 2g|ψ|²$, and a star is the complex conjugate."
            f" The perturbation $(u, v)$ goes like $e^{{−iωt}}$. {self._geometry.sectors}".rstrip(),
        ]

    def _problem_json(self) -> Json:
        problem, geometry = self.problem, self._geometry
        given = {"g": problem.g, "mu": problem.mu, "mass": problem.mass}
        values: Json = {name: exact_text(x) for name, x in given.items() if x is not None}
        if isinstance(problem, RangeProblem):
            values["mu_range"] = list(map(exact_text, problem.mu_range))
        return {"kind": geometry.kind, **values, "nodes": problem.nodes, **geometry.parameters}

    def _margins(self, *contractions: Contraction) -> list[Table]:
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
                for each in self.proofs
            ],
        )
        return [contraction, discs] if self.proofs else []


def contraction_json(proof: Contraction) -> Json:
    bounds = {"Y": proof.y, "Z": proof.z, "r": proof.r, "p": proof.p}
    return {name: upper_bound(value) for name, value in bounds.items()}


def discs_json(each: DiscSummary) -> Json:
    reach, theta = exact_text(each.reach), upper_bound(each.theta)
    return {"proof": each.proof, "modes": each.modes, "R": reach, "theta": theta}
