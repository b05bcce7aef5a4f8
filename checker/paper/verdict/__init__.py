"""The verdict on the paper's equation, −φ'' + σμφ − σφ³ = 0 on (0, 1)."""

from . import json_form, sentences, tables
from .records import EigenvalueEnclosure, Findings, ProofSummary, Snapshot, StateEnclosure

__all__ = ["EigenvalueEnclosure", "ProofSummary", "Snapshot", "StateEnclosure", "Verdict"]


class Verdict(Findings):
    """Each flag holds for every μ of the problem. False means "not proved by this certificate"."""

    subject = property(sentences.subject)
    headline = property(sentences.headline)
    theorem = sentences.theorem
    margins = tables.margins
    results = json_form.results
