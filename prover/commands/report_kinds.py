"""All that `report` needs for a kind of problem, beyond the sentences of its verdict."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from checker import CondensateVerdict, RangeVerdict, Verdict
from checker.verdict.document import Theorem
from checker.verdict.presentation import BaseVerdict

from ..condensate.report import potential
from ..condensate.report import records as condensate
from ..paper.report import records as paper
from ..report.document import Record


class Kind(NamedTuple):
    records: Callable[[str, Any, int | None], Iterator[Record]]  # of a file, its verdict, digits
    pictures: str  # the module whose `rows` plots its verdicts. It needs matplotlib.
    typeset: Callable[[Theorem, Any], Theorem] = lambda theorem, verdict: theorem  # for TeX


_CONDENSATE_PICTURES = "..condensate.report.pictures"
KINDS: dict[type[BaseVerdict], Kind] = {
    Verdict: Kind(paper.records, "..paper.report.pictures"),
    CondensateVerdict: Kind(condensate.records, _CONDENSATE_PICTURES, potential.typeset),
    RangeVerdict: Kind(condensate.part_records, _CONDENSATE_PICTURES, potential.typeset),
}


def kind_of(verdict: object) -> Kind:
    for verdict_type, kind in KINDS.items():
        if isinstance(verdict, verdict_type):
            return kind
    raise TypeError(f"this needs a verdict, which check() gives, not {type(verdict).__name__}")
