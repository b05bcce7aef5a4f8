"""A verdict as rows for pandas, as arrays, as a figure, and as a theorem in Jupyter."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from checker.arithmetic.decimals import endpoints
from checker.verdict.presentation import BaseVerdict

from .commands.profile import spans_of
from .commands.report_kinds import KINDS, kind_of
from .errors import InputError
from .report import cells, markdown, plain
from .report.plotting import load_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from numpy import float64
    from numpy.typing import ArrayLike, NDArray


def records(verdict: BaseVerdict) -> list[plain.Row]:
    """The rows of `report --format csv`: one for each frequency, or for each part of a range.

    An enclosure is `name_low` and `name_high`, rounded outward. At a single μ its midpoint is
    there too, as `name`.
    """
    return plain.rows(list(kind_of(verdict).records("", verdict, None)))


def sample(verdict: Any, *points: "ArrayLike") -> tuple["NDArray[float64]", "NDArray[float64]"]:
    """Lower and upper bounds on the state at arrays of x, of r, or of ρ and z, which broadcast.

    It takes a state too, such as `verdict.at(mu)` of a range.
    """
    import numpy as np

    state = verdict
    if not hasattr(state, "profile"):
        kind_of(verdict)
        state = getattr(verdict, "state", None)
    if state is None:
        raise InputError(
            "a range holds a state for each μ: sample verdict.at(mu),"
            " or for the paper's equation the state of one of its snapshots"
        )
    axes = len(spans_of(state))
    if len(points) != axes:
        wanted = "two arrays, of ρ and z" if axes == 2 else "one array, of x or r"
        raise InputError(f"this state takes {wanted}, not {len(points)}")
    arrays = np.broadcast_arrays(*map(np.asarray, points))
    low, high = np.empty(arrays[0].shape), np.empty(arrays[0].shape)
    for index in np.ndindex(low.shape):
        low[index], high[index] = plain.outward(*endpoints(state.at(*(x[index] for x in arrays))))
    return low, high


def plot(verdict: BaseVerdict | Iterable[BaseVerdict], *others: BaseVerdict) -> "Figure":
    """The figure that `report --plot` would save, of one verdict or of several."""
    is_one = isinstance(verdict, str | bytes) or not isinstance(verdict, Iterable)
    verdicts: list[Any] = [verdict, *others] if is_one else [*verdict, *others]  # type: ignore[misc]
    if not verdicts:
        raise InputError("there is no verdict to plot")
    for each in verdicts:
        kind_of(each)
    load_matplotlib()
    from .commands import figures

    return figures.overview(verdicts)


def show_verdicts_as_theorems() -> None:
    """Jupyter asks an object for `_repr_markdown_`. The checker need not know how to typeset."""
    for verdict_type in KINDS:
        verdict_type._repr_markdown_ = _theorem  # type: ignore[attr-defined]


def _theorem(verdict: BaseVerdict) -> str:
    theorem = kind_of(verdict).typeset(verdict.theorem(cells.enclosure), verdict)
    return markdown.with_mathematics(verdict, theorem)
