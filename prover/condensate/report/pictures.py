"""The plots of traps and potentials, arranged in rows."""

from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes

from checker import CondensateVerdict, TrapProblem

from ...report import canvas
from . import panels
from .sweeps import Sweep, described, sweeps

Panel = Callable[[Axes, Sweep], None]


def rows(verdicts: list[CondensateVerdict]) -> list[canvas.Row]:
    """One for each set of verdicts that differ in one parameter, and for each other verdict."""
    return [_row(each) for each in sweeps(verdicts)]


def _row(sweep: Sweep) -> canvas.Row:
    verdicts, problem = sweep.verdicts, sweep.verdicts[0].problem
    listed = [each for verdict in verdicts for each in verdict.eigenvalues]
    title = described(problem, sweep.parameter, canvas.number)
    wanted: dict[Panel, bool] = {panels.profiles: True}
    if sweep.parameter:
        wanted[panels.branch] = True
        wanted[panels.frequencies_along] = bool(listed)
        wanted[panels.growth_along] = any(each.growth_rate is not None for each in verdicts)
        if count := sum(each.is_partial for each in verdicts):
            title += f" ({count} of {len(verdicts)} PARTIAL)"
    else:
        wanted[panels.density] = isinstance(problem, TrapProblem) and problem.dim == 2
        wanted[panels.spectrum] = bool(listed)
        wanted[panels.complex_plane] = not all(each.is_real for each in listed)
        (verdict,) = verdicts
        stability = "spectrally stable" if verdict.stable else "spectrally unstable"
        title += " (PARTIAL)" if verdict.is_partial else f": {stability}"
    chosen = [panel for panel, is_wanted in wanted.items() if is_wanted]
    return canvas.Row(title, len(chosen), partial(_draw, chosen, sweep))


def _draw(chosen: list[Panel], sweep: Sweep, axes: list[Axes]) -> None:
    for panel, each in zip(chosen, axes, strict=True):
        panel(each, sweep)
