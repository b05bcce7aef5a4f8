"""Whole pictures, as the bytes of a PNG, PDF or SVG file."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import groupby

import matplotlib.style
from matplotlib.figure import Figure, SubFigure

from checker import Verdict

from ..errors import InputError
from ..request import sign_name
from . import panels
from .paper import States, nearest
from .printed import FIGURE_2

_PANEL_WIDTH, _PANEL_HEIGHT = 3.6, 3.7  # inches
_MOST_ROWS = 20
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
_METADATA = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}


def overview(verdicts: list[Verdict], kind: str) -> bytes:
    """A row for each interval, and for each few single μ that share σ and the number of nodes."""
    rows = _rows(verdicts)
    if len(rows) > _MOST_ROWS:
        raise InputError(
            f"these files need {len(rows)} rows of plots, and one picture holds {_MOST_ROWS}:"
            " plot fewer at a time"
        )
    width = max(1.6, *map(_panel_count, rows))
    with _figure(width, len(rows)) as figure:
        places = figure.subfigures(len(rows), 1, squeeze=False)[:, 0]
        for place, row in zip(places, rows, strict=True):
            _draw_row(place, row)
        return _encoded(figure, kind)


def paper_states(states: States, kind: str) -> bytes:
    """Figure 1: focusing above, defocusing below."""
    with _figure(3, 1.8) as figure:
        grid = figure.subplots(2, 3)
        for axes, row in zip(grid.flat, _rows(list(states.values())), strict=True):
            panels.states(axes, [each.snapshots[0] for each in row])
            axes.set_title(_family(row[0]))
        return _encoded(figure, kind)


def paper_eigenfunctions(states: States, kind: str) -> bytes:
    """Figure 2."""
    with _figure(2.4, 1) as figure:
        for axes, (problem, beta) in zip(figure.subplots(1, 2), FIGURE_2, strict=True):
            verdict = states[problem]
            panels.eigenfunction(axes, nearest(verdict, beta)[1])
            mu = panels.number(problem.mu_low)
            axes.set_title(f"{_family(verdict)}, μ = {mu}\n{axes.get_title()}")
        return _encoded(figure, kind)


def _rows(verdicts: list[Verdict]) -> list[list[Verdict]]:
    def family(verdict: Verdict) -> tuple[int, int]:
        return -verdict.problem.sigma, verdict.problem.nodes

    distinct = {each.sha256: each for each in verdicts}.values()
    ordered = sorted(distinct, key=lambda each: (family(each), each.problem))
    rows, size = [], panels.STATES_IN_A_PANEL
    for _, group in groupby((each for each in ordered if not each.is_interval), family):
        members = list(group)
        rows += [members[at : at + size] for at in range(0, len(members), size)]
    return rows + [[each] for each in ordered if each.is_interval]


def _draw_row(place: SubFigure, row: list[Verdict]) -> None:
    first, title = row[0], _family(row[0])
    axes = place.subplots(1, _panel_count(row), squeeze=False)[0]
    if first.is_interval:
        samples = first.snapshots
        centre = (samples[0].mu + samples[-1].mu) / 2
        middle = min(samples, key=lambda each: abs(each.mu - centre))
        panels.states(axes[0], [samples[0], middle, samples[-1]])
        title += f", μ from {panels.number(samples[0].mu)} to {panels.number(samples[-1].mu)}"
        if _has_eigenvalues(row):
            panels.eigenvalues_along_mu(axes[1], axes[2], first)
    else:
        panels.states(axes[0], [each.snapshots[0] for each in row])
        if _has_eigenvalues(row):
            panels.lowest_eigenfunctions(axes[1], row)
            panels.spectra(axes[2], row)
        if panels.needs_magnifying(row):
            panels.spectra_near_zero(axes[3], row)
    if partial := sum(not each.complete for each in row):
        title += " (PARTIAL)" if partial == len(row) else f" ({partial} of {len(row)} PARTIAL)"
    place.suptitle(title, fontweight="bold")


def _panel_count(row: list[Verdict]) -> int:
    return 4 if panels.needs_magnifying(row) else 3 if _has_eigenvalues(row) else 1


def _has_eigenvalues(row: list[Verdict]) -> bool:
    return any(snapshot.eigenvalues for each in row for snapshot in each.snapshots)


def _family(verdict: Verdict) -> str:
    sigma, nodes, _, _ = verdict.problem
    state = f"{nodes}-node state" if nodes else "ground state"
    return f"{sign_name(sigma).capitalize()} {state}"


@contextmanager
def _figure(columns: float, rows: float) -> Iterator[Figure]:
    """In our own style, whatever the user's matplotlibrc says. It needs no display."""
    with matplotlib.style.context(["default", _STYLE]):
        yield Figure((columns * _PANEL_WIDTH, rows * _PANEL_HEIGHT), layout="constrained")


def _encoded(figure: Figure, kind: str) -> bytes:
    output = io.BytesIO()
    figure.savefig(output, format=kind, dpi=130, metadata=_METADATA[kind])
    return output.getvalue()
