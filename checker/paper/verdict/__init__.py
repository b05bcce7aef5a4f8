"""The verdict on the paper's equation, −φ'' + σμφ − σφ³ = 0 on (0, 1)."""

from ...verdict.document import Show, Table, Theorem
from ...verdict.presentation import Json
from . import json_form, sentences, tables
from .records import EigenvalueEnclosure, Findings, ProofSummary, Snapshot, StateEnclosure

__all__ = ["EigenvalueEnclosure", "ProofSummary", "Snapshot", "StateEnclosure", "Verdict"]


class Verdict(Findings):
    """Each flag holds for every μ of the problem. False means "not proved by this certificate"."""

    @property
    def subject(self) -> str:
        return sentences.subject(self)

    @property
    def headline(self) -> str:
        return sentences.headline(self)

    def theorem(self, show: Show) -> Theorem:
        return sentences.theorem(self, show, tables.enclosures(self, show, self.subject))

    def margins(self) -> list[Table]:
        return tables.margins(self)

    def results(self, digits: int | None) -> Json:
        return json_form.results(self, digits)
