"""Whole pictures, of verdicts of any kinds."""

import textwrap
from importlib import import_module

from matplotlib.figure import Figure

from checker.running.terminal import printable
from checker.verdict.presentation import BaseVerdict

from ..errors import InputError
from ..report import canvas
from .report_kinds import KINDS

_MOST_ROWS = 20
_LETTERS_IN_A_PANEL = 32


def overview(verdicts: list[BaseVerdict]) -> Figure:
    """The rows of each kind of problem, one under another."""
    distinct = {each.sha256: each for each in verdicts}.values()
    rows: list[canvas.Row] = []
    for verdict_type, kind in KINDS.items():
        if members := [each for each in distinct if isinstance(each, verdict_type)]:
            rows += import_module(kind.pictures, __package__).rows(members)
    if len(rows) > _MOST_ROWS:
        raise InputError(
            f"these files need {len(rows)} rows of plots, and one picture holds {_MOST_ROWS}:"
            " plot fewer at a time"
        )
    width = max(1.6, *(row.panels * row.stretch for row in rows))
    with canvas.figure(width, len(rows)) as figure:
        places = figure.subfigures(len(rows), 1, squeeze=False)[:, 0]
        for place, row in zip(places, rows, strict=True):
            row.draw(list(place.subplots(1, row.panels, squeeze=False)[0]))
            place.suptitle(_fitted(row.title, width), fontweight="bold", parse_math=False)
    return figure


def _fitted(title: str, panels: float) -> str:
    """A title may hold a user's expression, of any length."""
    return textwrap.fill(printable(title), int(_LETTERS_IN_A_PANEL * panels), max_lines=3)
