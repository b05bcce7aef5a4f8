"""The trusted half of nlsproof. docs/auditing.md gives an order in which to read it."""

from .errors import CheckError, MalformedError, RejectedError
from .reading.certificate import Problem
from .theorem import check
from .verdict.records import EigenvalueEnclosure, ProofSummary, Snapshot, StateEnclosure, Verdict

__version__ = "1.0.0"
__all__ = [
    "CheckError",
    "EigenvalueEnclosure",
    "MalformedError",
    "Problem",
    "ProofSummary",
    "RejectedError",
    "Snapshot",
    "StateEnclosure",
    "Verdict",
    "check",
]
