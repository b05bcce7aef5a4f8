"""The plots of traps and potentials, arranged in rows."""

from collections.abc import Callable
from functools import partial

from matplotlib.axes import Axes

from checker import CondensateVerdict, RangeVerdict, TrapProblem, TwoAxisProblem

from ...report import canvas
from . import diagram, panels
from .sweeps import Sweep, described, sweeps

Panel = Callable[[Axes, Sweep], None]


def rows(verdicts: list[CondensateVerdict] | list[RangeVerdict]) -> list[canvas.Row]:
    """One for each set of states that differ in one parameter, and for each other verdict."""
    points = [each for each in verdicts if isinstance(each, CondensateVerdict)]
    ranges = [each for each in verdicts if isinstance(each, RangeVerdict)]
    return [*map(_row, sweeps(points)), *map(_range_row, ranges)]


def _range_row(verdict: RangeVerdict) -> canvas.Row:
    title = described(verdict.problem.equation, "μ", canvas.number)
    return canvas.Row(title, 2, partial(diagram.draw, verdict), stretch=1.5)


def _row(sweep: Sweep) -> canvas.Row:
    verdicts, problem = sweep.verdicts, sweep.verdicts[0].problem
    listed = [each for verdict in verdicts for each in verdict.eigenvalues]
    title = described(problem, sweep.parameter, canvas.number)
    has_two_axes = isinstance(problem, TwoAxisProblem)
    wanted: dict[Panel, bool] = {panels.profiles: not has_two_axes}
    if sweep.parameter:
        wanted |= {partial(panels.cuts_along, axis): has_two_axes for axis in (0, 1)}
        wanted[panels.branch] = True
        wanted[panels.frequencies_along] = bool(listed)
        wanted[panels.growth_along] = any(each.growth_rate is not None for each in verdicts)
        if count := sum(each.is_partial for each in verdicts):
            title += f" ({count} of {len(verdicts)} PARTIAL)"
    else:
        wanted[panels.both_cuts] = wanted[panels.two_axis_density] = has_two_axes
        wanted[panels.round_density] = isinstance(problem, TrapProblem) and problem.dim == 2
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
