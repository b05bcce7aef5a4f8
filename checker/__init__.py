"""The trusted half of nlsproof. docs/auditing.md gives an order in which to read it."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import check
    from .condensate.format.problems import (
        Barrier,
        PotentialProblem,
        RangeProblem,
        TrapProblem,
        TwoAxisProblem,
    )
    from .condensate.verdict import (
        CondensateState,
        CondensateVerdict,
        Frequency,
        Part,
        RangeVerdict,
    )
    from .errors import CheckError, MalformedError, RejectedError, UnreadableError
    from .paper.format.certificate import MassProblem, Problem
    from .paper.verdict import EigenvalueEnclosure, ProofSummary, Snapshot, StateEnclosure, Verdict
    from .version import __version__ as __version__

__all__ = [
    "Barrier",
    "CheckError",
    "CondensateState",
    "CondensateVerdict",
    "EigenvalueEnclosure",
    "Frequency",
    "MalformedError",
    "MassProblem",
    "Part",
    "PotentialProblem",
    "Problem",
    "ProofSummary",
    "RangeProblem",
    "RangeVerdict",
    "RejectedError",
    "Snapshot",
    "StateEnclosure",
    "TrapProblem",
    "TwoAxisProblem",
    "UnreadableError",
    "Verdict",
    "check",
]

# Each name is imported on first use, so that a command loads only what it needs.
_HOMES = {
    ".api": "check",
    ".errors": "CheckError MalformedError RejectedError UnreadableError",
    ".paper.format.certificate": "MassProblem Problem",
    ".condensate.format.problems": (
        "Barrier PotentialProblem RangeProblem TrapProblem TwoAxisProblem"
    ),
    ".condensate.verdict": "CondensateState CondensateVerdict Frequency Part RangeVerdict",
    ".paper.verdict": "EigenvalueEnclosure ProofSummary Snapshot StateEnclosure Verdict",
    ".version": "__version__",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"})
