"""The look that all plots share. Dashes and markers tell lines apart without colour."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, NamedTuple

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from checker.arithmetic.decimals import exact_text

from .outputs import PICTURE_MARK

# The paper's order of colours: blue, red, black.
COLOURS = ("#1f5fbf", "#c8321e", "black", "#2a8a4a", "#8040a0")
DASHES = ("-", "--", "-.", ":", (0, (6, 1.5, 1, 1.5, 1, 1.5)))
_PANEL_WIDTH, _PANEL_HEIGHT = 3.6, 3.7  # inches
_LEGEND_DROP = 0.42  # inches, to clear the axis's label
_STYLE = {
    "font.size": 10,
    "axes.titlesize": 10,
    "legend.fontsize": 8.5,
    "legend.columnspacing": 1.0,
    "legend.handlelength": 2.6,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "nlsproof",
}
# Without a date, the same certificates give the same bytes.
_METADATA: dict[str, dict[str, str | None]] = {
    "png": {"Software": PICTURE_MARK},
    "pdf": {"Creator": PICTURE_MARK, "CreationDate": None},
    "svg": {"Creator": PICTURE_MARK, "Date": None},
}


class Row(NamedTuple):
    title: str
    panels: int
    draw: Callable[[list[Axes]], None]
    stretch: float = 1  # how much wider than usual its panels are


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """Jupyter shows a plain figure only after pyplot has started its backend."""
        return encoded(self, "png")


@contextmanager
def figure(columns: float, rows: float) -> Iterator[Figure]:
    """In our own style, whatever the user's matplotlibrc says. It needs no display."""
    with matplotlib.style.context(["default", _STYLE]):
        yield _Figure((columns * _PANEL_WIDTH, rows * _PANEL_HEIGHT), layout="constrained")


def encoded(drawn: Figure, form: str) -> bytes:
    output = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]):
        drawn.savefig(output, format=form, dpi=130, metadata=_METADATA[form])
    return output.getvalue()


def line(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index], "linestyle": DASHES[index]}


def number(value: Fraction) -> str:
    text = exact_text(value)
    return (text if len(text) <= 12 else f"{float(value):.9g}…").replace("-", "−")


def finish(axes: Axes, title: str, horizontal: str, vertical: str) -> None:
    axes.set(title=title, xlabel=horizontal, ylabel=vertical)
    axes.grid(color="0.9", linewidth=0.6)
    # Below the axes, a legend can hide no data.
    below = axes.transAxes + ScaledTranslation(0, -_LEGEND_DROP, axes.figure.dpi_scale_trans)
    is_long = len(axes.get_legend_handles_labels()[1]) > 6
    axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=3 if is_long else 2,
        handlelength=0.8 if is_long else None,
        frameon=False,
    )
