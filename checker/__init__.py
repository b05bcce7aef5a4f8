"""The trusted half of nlsproof. docs/auditing.md gives an order in which to read it."""

from importlib import import_module
from typing import TYPE_CHECKING

# Each name is imported on first use, so that a command loads only what it needs.
_HOMES = {
    ".api": "check",
    ".errors": "CheckError MalformedError RejectedError UnreadableError",
    ".paper.format.certificate": "MassProblem Problem",
    ".paper.verdict": "EigenvalueEnclosure ProofSummary Snapshot StateEnclosure Verdict",
    ".condensate.format.problems": (
        "Barrier PotentialProblem RangeProblem TrapProblem TwoAxisProblem"
    ),
    ".condensate.verdict.records": "CondensateState Frequency",
    ".condensate.verdict.point": "CondensateVerdict",
    ".condensate.verdict.diagram": "Part RangeVerdict",
    ".version": "__version__",
}

if TYPE_CHECKING:
    from .api import check as check
    from .condensate.format.problems import Barrier as Barrier
    from .condensate.format.problems import PotentialProblem as PotentialProblem
    from .condensate.format.problems import RangeProblem as RangeProblem
    from .condensate.format.problems import TrapProblem as TrapProblem
    from .condensate.format.problems import TwoAxisProblem as TwoAxisProblem
    from .condensate.verdict.diagram import Part as Part
    from .condensate.verdict.diagram import RangeVerdict as RangeVerdict
    from .condensate.verdict.point import CondensateVerdict as CondensateVerdict
    from .condensate.verdict.records import CondensateState as CondensateState
    from .condensate.verdict.records import Frequency as Frequency
    from .errors import CheckError as CheckError
    from .errors import MalformedError as MalformedError
    from .errors import RejectedError as RejectedError
    from .errors import UnreadableError as UnreadableError
    from .paper.format.certificate import MassProblem as MassProblem
    from .paper.format.certificate import Problem as Problem
    from .paper.verdict import EigenvalueEnclosure as EigenvalueEnclosure
    from .paper.verdict import ProofSummary as ProofSummary
    from .paper.verdict import Snapshot as Snapshot
    from .paper.verdict import StateEnclosure as StateEnclosure
    from .paper.verdict import Verdict as Verdict
    from .version import __version__ as __version__
else:
    __all__ = sorted(set(" ".join(_HOMES.values()).split()) - {"__version__"})

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(home, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, "__version__"})
