"""The trusted half of nlsproof. docs/auditing.md gives an order in which to read it."""

from .api import check
from .errors import CheckError, MalformedError, RejectedError, UnreadableError
from .reading.certificate import Problem
from .reading.problems import Barrier, PotentialProblem, TrapProblem
from .verdict.condensate import CondensateState, CondensateVerdict, Frequency
from .verdict.paper import EigenvalueEnclosure, ProofSummary, Snapshot, StateEnclosure, Verdict
from .version import __version__ as __version__

__all__ = [
    "Barrier",
    "CheckError",
    "CondensateState",
    "CondensateVerdict",
    "EigenvalueEnclosure",
    "Frequency",
    "MalformedError",
    "PotentialProblem",
    "Problem",
    "ProofSummary",
    "RejectedError",
    "Snapshot",
    "StateEnclosure",
    "TrapProblem",
    "UnreadableError",
    "Verdict",
    "check",
]
