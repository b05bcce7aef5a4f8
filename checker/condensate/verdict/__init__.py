"""The verdict on a trap or a potential, −½Δψ + Vψ + g|ψ|²ψ = μψ."""

from ...verdict.document import Show, Table, Theorem
from ...verdict.presentation import Json
from . import json_form, sentences, tables
from .diagram import Part, RangeVerdict
from .geometry import geometry_of
from .records import CondensateState, Contraction, DiscSummary, Findings, Frequency, Function

__all__ = [
    "CondensateState",
    "CondensateVerdict",
    "Contraction",
    "DiscSummary",
    "Frequency",
    "Function",
    "Part",
    "RangeVerdict",
]


class CondensateVerdict(Findings):
    """With the state alone there are no eigenvalues, both flags are False, and the rest is None."""

    @property
    def subject(self) -> str:
        return sentences.subject(self.problem, geometry_of(self.problem))

    @property
    def headline(self) -> str:
        return sentences.headline(self)

    def theorem(self, show: Show) -> Theorem:
        geometry = geometry_of(self.problem)
        listed = tables.enclosures(self, geometry, show, self.subject)
        return sentences.theorem(self, geometry, show, listed)

    def margins(self) -> list[Table]:
        return tables.margins([self.contraction], self.proofs)

    def results(self, digits: int | None) -> Json:
        return json_form.results(self, geometry_of(self.problem), digits)
