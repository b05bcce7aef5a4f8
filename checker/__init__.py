"""The trusted half of nlsproof. docs/auditing.md gives an order in which to read it."""

from typing import TYPE_CHECKING

from .api import check
from .errors import CheckError, MalformedError, RejectedError, UnreadableError
from .reading.certificate import MassProblem, Problem
from .reading.problems import Barrier, PotentialProblem, TrapProblem
from .verdict.paper import EigenvalueEnclosure, ProofSummary, Snapshot, StateEnclosure, Verdict
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .verdict.condensate import CondensateState, CondensateVerdict, Frequency

__all__ = [
    "Barrier",
    "CheckError",
    "CondensateState",
    "CondensateVerdict",
    "EigenvalueEnclosure",
    "Frequency",
    "MalformedError",
    "MassProblem",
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

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The records of traps are built on first use, so that other checks start quickly."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .verdict import condensate

        return getattr(condensate, name)
