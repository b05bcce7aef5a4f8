"""The plots of the paper's equation, arranged in rows, and the paper's own two figures."""

from fractions import Fraction
from functools import partial
from itertools import groupby

from matplotlib.axes import Axes

from checker import Problem, Verdict

from ...report import canvas
from ..request import sign_name
from . import panels
from .paper import States, nearest
from .printed import FIGURE_2
from .records import require_snapshots


def rows(verdicts: list[Verdict]) -> list[canvas.Row]:
    """One for each interval, and for each few single μ that share σ and the number of nodes."""
    for each in verdicts:
        require_snapshots(each)
    return [
        canvas.Row(_title(row), _panel_count(row), partial(_draw_row, row))
        for row in _rows(verdicts)
    ]


def paper_states(states: States, kind: str) -> bytes:
    """Figure 1: focusing above, defocusing below."""
    with canvas.figure(3, 1.8) as figure:
        grid = figure.subplots(2, 3)
        for axes, row in zip(grid.flat, _rows(list(states.values())), strict=True):
            panels.states(axes, [each.snapshots[0] for each in row])
            axes.set_title(_family(row[0]))
        return canvas.encoded(figure, kind)


def paper_eigenfunctions(states: States, kind: str) -> bytes:
    """Figure 2."""
    with canvas.figure(2.4, 1) as figure:
        for axes, (problem, beta) in zip(figure.subplots(1, 2), FIGURE_2, strict=True):
            verdict = states[problem]
            panels.eigenfunction(axes, nearest(verdict, beta)[1])
            mu = canvas.number(problem.mu_low)
            axes.set_title(f"{_family(verdict)}, μ = {mu}\n{axes.get_title()}")
        return canvas.encoded(figure, kind)


def _rows(verdicts: list[Verdict]) -> list[list[Verdict]]:
    def family(verdict: Verdict) -> tuple[int, int]:
        return -verdict.problem.sigma, verdict.problem.nodes

    def ends(verdict: Verdict) -> tuple[Fraction, Fraction]:
        return verdict.snapshots[0].mu, verdict.snapshots[-1].mu

    ordered = sorted(verdicts, key=lambda each: (family(each), ends(each)))
    rows, size = [], panels.STATES_IN_A_PANEL
    for _, group in groupby((each for each in ordered if not each.is_interval), family):
        members = list(group)
        rows += [members[at : at + size] for at in range(0, len(members), size)]
    return rows + [[each] for each in ordered if each.is_interval]


def _draw_row(row: list[Verdict], axes: list[Axes]) -> None:
    first = row[0]
    if first.is_interval:
        samples = first.snapshots
        centre = (samples[0].mu + samples[-1].mu) / 2
        middle = min(samples, key=lambda each: abs(each.mu - centre))
        panels.states(axes[0], [samples[0], middle, samples[-1]])
        if _has_eigenvalues(row):
            panels.eigenvalues_along_mu(axes[1], axes[2], first)
    else:
        panels.states(axes[0], [each.snapshots[0] for each in row])
        if _has_eigenvalues(row):
            panels.lowest_eigenfunctions(axes[1], row)
            panels.spectra(axes[2], row)
        if panels.needs_magnifying(row):
            panels.spectra_near_zero(axes[3], row)


def _title(row: list[Verdict]) -> str:
    title, problem = _family(row[0]), row[0].problem
    if row[0].is_interval and isinstance(problem, Problem):
        title += f", μ from {canvas.number(problem.mu_low)} to {canvas.number(problem.mu_high)}"
    if count := sum(each.is_partial for each in row):
        title += " (PARTIAL)" if count == len(row) else f" ({count} of {len(row)} PARTIAL)"
    return title


def _panel_count(row: list[Verdict]) -> int:
    return 4 if panels.needs_magnifying(row) else 3 if _has_eigenvalues(row) else 1


def _has_eigenvalues(row: list[Verdict]) -> bool:
    return any(snapshot.eigenvalues for each in row for snapshot in each.snapshots)


def _family(verdict: Verdict) -> str:
    sigma, nodes = verdict.problem[:2]
    state = f"{nodes}-node state" if nodes else "ground state"
    return f"{sign_name(sigma).capitalize()} {state}"
