"""The records of the paper's equation."""

from .paper import EigenvalueEnclosure, ProofSummary, Snapshot, StateEnclosure, Verdict

__all__ = ["EigenvalueEnclosure", "ProofSummary", "Snapshot", "StateEnclosure", "Verdict"]
