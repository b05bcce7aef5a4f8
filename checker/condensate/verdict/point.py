"""The verdict on one state in a trap or a potential. Each sentence rests on one of its fields."""

from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from ...arithmetic.decimals import exact_text, shown, upper_bound
from ...verdict.document import OUTWARD, Show, Table, Theorem, bound, complex_cell, exact
from ...verdict.presentation import Json
from ..format.problems import Equation
from . import statement
from .records import CondensateState, Contraction, DiscSummary, Frequency

QUANTITIES = {
    "mu": "chemical potential $μ$",
    "mass": "mass $∫|ψ|²$",
    "energy": "energy, the sum of the next three",
    "kinetic": "kinetic $∫½|∇ψ|²$",
    "potential": "potential $∫V|ψ|²$",
    "interaction": "interaction $∫½g|ψ|⁴$",
    "second_moment": "second moment $∫|x|²|ψ|²$",
}
_OTHER_STATES = "Whether this is the only such state, or the first on its branch, is not checked."
_KREIN = {1: "$+1$", -1: "$−1$", 0: "none"}


@dataclass(frozen=True, eq=False, repr=False)
class CondensateVerdict(statement.Statement):
    """With the state alone there are no eigenvalues, the flags are False, and the rest is None."""

    problem: Equation
    state: CondensateState
    eigenvalues: tuple[Frequency, ...]  # up to mirror images, by their midpoints' moduli
    complete_below: Fraction | None  # a short decimal
    stable: bool
    unstable: bool
    growth_rate: arb | None
    contraction: Contraction
    proofs: tuple[DiscSummary, ...]  # empty without `details`
    minimizer: bool = False

    @property
    def is_partial(self) -> bool:
        return not (self.stable or self.unstable)

    @property
    def headline(self) -> str:
        count = len(self.eigenvalues)
        listed = f" and {count} frequenc{'ies' if count > 1 else 'y'}" if count else ""
        if self.is_partial:
            return f"PARTIAL, only the state{listed}; stability is not decided"
        return f"the state{listed}, spectrally {'stable' if self.stable else 'unstable'}"

    def theorem(self, show: Show) -> Theorem:
        is_state_alone = self.is_partial and not self.eigenvalues
        minimizer = [f"$ψ$ is {statement.MINIMIZER}."] * self.minimizer
        frequencies = [self._frequency_table(show)] if self.eigenvalues else []
        return Theorem(
            setting=self._setting()[: 1 if is_state_alone else 2],
            proved=[*self._existence(), *self._spectrum(), *self._stability(show), *minimizer],
            left_open=self._left_open(),
            cited=[statement.TEXTBOOK, *[statement.ORBITAL_STABILITY] * self.minimizer],
            tables=[self._state_table(show), *frequencies],
        )

    def margins(self) -> list[Table]:
        return self._margins(self.contraction)

    def results(self, digits: int | None) -> Json:
        state, reach, rate = self.state, self.complete_below, self.growth_rate
        widths = {"second_moments": [shown(each, digits) for each in state.second_moments]}
        result: Json = {
            "problem": self._problem_json(),
            "state": {
                **{name: shown(getattr(state, name), digits) for name in QUANTITIES},
                **(widths if len(state.second_moments) == 2 else {}),
                "radius": upper_bound(state.radius),
                "uniqueness_radius": exact_text(state.uniqueness_radius),
            },
            "eigenvalues": [_frequency(each, digits) for each in self.eigenvalues],
            "complete_below": None if reach is None else exact_text(reach),
            **{flag: self.meets(flag) for flag in self.flags},
            "growth_rate": None if rate is None else shown(rate, digits),
        }
        if self.proofs:
            result["contraction"] = statement.contraction_json(self.contraction)
            result["proofs"] = list(map(statement.discs_json, self.proofs))
        return result

    def _existence(self) -> list[str]:
        form, r = self._geometry.form, exact(self.state.uniqueness_radius)
        existence = f"There is {form}. Table 1 encloses its mass, energy and second moment."
        if self.problem.mass is not None:
            existence = (
                f"For some $μ$ in the enclosure of Table 1 there is {form}. It has exactly"
                " that mass, and the table encloses its energy and second moment."
            )
        return [
            existence,
            f"It lies within {bound(self.state.radius)} of the certificate's approximation, in the"
            f" norm $‖(H₀ + 1)ψ‖$ of $L²$, where $H₀ = {self._geometry.free_operator}$. For its"
            f" $μ$, it is the only solution of that form in a ball of radius {r} around itself.",
        ]

    def _spectrum(self) -> list[str]:
        claims = []
        if self.eigenvalues:
            claims.append(
                "Each row of Table 2 encloses a frequency $ω$, and gives its"
                f" {'sector and ' * bool(self._geometry.sectors)}Krein sign. Its mirror images,"
                f" {self._geometry.mirror_images}, are frequencies too. The Krein sign of a listed"
                " real $ω$ is the sign of $∫(|u|² − |v|²)$."
            )
        if self.complete_below:
            other = "other " * bool(self.eigenvalues)
            anywhere = ", in any sector" * bool(self._geometry.sectors)
            reach = exact_text(self.complete_below)
            claims.append(f"There is no {other}frequency with $0 < |ω| < {reach}${anywhere}.")
        return claims

    def _stability(self, show: Show) -> list[str]:
        if self.stable:
            every = "Every frequency" + " of every sector" * bool(self._geometry.sectors)
            return [f"{every}, however large, is real: $ψ$ is spectrally stable."]
        rate = self.growth_rate
        size = "" if rate is None else f", with growth rate $max Im ω$ in {show(rate)}"
        return [f"Some frequency is not real: $ψ$ is spectrally unstable{size}."] * self.unstable

    def _left_open(self) -> list[str]:
        questions = [_OTHER_STATES]
        if self.problem.mass is not None:
            questions.append("That only one $μ$ gives this mass is not claimed.")
        if self.is_partial:
            return [*questions, "Whether $ψ$ is spectrally stable."]
        return questions if self.minimizer else [*questions, statement.NOT_NONLINEAR]

    def _state_table(self, show: Show) -> Table:
        rows = [[label, show(getattr(self.state, name))] for name, label in QUANTITIES.items()]
        if self._geometry.axes:
            rows[-1][0] = "second moment, the sum of the next two"
            moments = zip(self._geometry.axes, self.state.second_moments, strict=True)
            rows += [[f"$∫{axis}²|ψ|²$", show(value)] for axis, value in moments]
        caption = f"The {self.subject}. Nothing is divided by the mass. {OUTWARD}"
        return Table(caption, ["quantity", "value"], rows)

    def _frequency_table(self, show: Show) -> Table:
        listed, subject = self.eigenvalues, self.subject
        caption = f"Frequencies of the {subject}, up to mirror images, by their midpoints' moduli."
        columns = {
            "row": [str(n) for n in range(1, len(listed) + 1)],
            "$ω$": [complex_cell(each.omega, each.is_real, show) for each in listed],
        }
        if self._geometry.sectors:
            columns["sector $q$"] = [f"${each.sector}$" for each in listed]
        if self._geometry.axes:
            columns["parity"] = [str(each.parity) for each in listed]
        columns["Krein sign"] = [_KREIN[each.krein] for each in listed]
        if any(each.cluster > 1 for each in listed):
            columns["cluster"] = [str(each.cluster) for each in listed]
            caption += " A cluster is that many frequencies that were enclosed in one disc."
        rows = [list(row) for row in zip(*columns.values(), strict=True)]
        return Table(f"{caption} {OUTWARD}", list(columns), rows)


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
