"""All that `report` needs for a kind of problem, beyond the sentences of its verdict."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from checker import CondensateVerdict, Verdict
from checker.verdict.presentation import BaseVerdict

from .discs import records as discs
from .document import Record
from .radii import records as radii


class Kind(NamedTuple):
    records: Callable[[str, Any, int | None], Iterator[Record]]  # of a file, its verdict, digits
    span: Callable[[Any], tuple[Fraction, Fraction]]  # the x that a state's profile covers
    pictures: str  # the module whose `rows` plots its verdicts. It needs matplotlib.


KINDS: dict[type[BaseVerdict], Kind] = {
    Verdict: Kind(radii.records, lambda _: (Fraction(0), Fraction(1)), ".radii.pictures"),
    CondensateVerdict: Kind(discs.records, lambda state: state.profile.span, ".discs.pictures"),
}
