"""Each plot of a trap or a potential, on given axes. Midpoints are drawn: nothing is a bound.

The list of frequencies changes from one certificate to the next, so no line joins them.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from checker import CondensateState, Frequency, PotentialProblem, TwoAxisProblem

from ...report.canvas import COLOURS, finish, line, number
from . import shapes
from .shapes import Array
from .sweeps import Sweep

_MOST_STRETCH = 3
_PARITY_SHIFT = 0.14
_KREIN: dict[int, dict[str, Any]] = {
    1: {"label": "Krein sign +1", "marker": "o", "color": COLOURS[0]},
    -1: {"label": "Krein sign −1", "marker": "v", "color": COLOURS[1], "fillstyle": "none"},
    0: {"label": "not real", "marker": "x", "color": COLOURS[2], "zorder": 3},
}
_GROUP_COLOURS = (COLOURS[0], COLOURS[1], *COLOURS[3:], "#d08000", "#00a0a8", "#805030", "0.5")


def profiles(axes: Axes, sweep: Sweep) -> None:
    problem = sweep.verdicts[0].problem
    for state, look in _three_of(sweep):
        axes.plot(*shapes.line(state, isinstance(problem, PotentialProblem)), **look)
    axes.margins(x=0)
    if getattr(problem, "dim", 1) > 1:
        finish(axes, "Radial profile", "r", "ψ at ϑ = 0" if _has_vortex(sweep) else "ψ(r)")
    else:
        finish(axes, "Profile", "x", "ψ(x)")


def cuts_along(axis: int, axes: Axes, sweep: Sweep) -> None:
    name = _axis_names(sweep)[axis]
    for state, look in _three_of(sweep):
        axes.plot(*shapes.cut(state, axis), **look)
    axes.margins(x=0)
    finish(axes, f"Profile along {name}, near its peak", name, "ψ")


def both_cuts(axes: Axes, sweep: Sweep) -> None:
    (verdict,), names = sweep.verdicts, _axis_names(sweep)
    for axis, other in (0, 1), (1, 0):
        label = (
            f"along {names[axis]}, at {names[other]} = {shapes.near_peak(verdict.state)[other]:g}"
        )
        axes.plot(*shapes.cut(verdict.state, axis), label=label, **line(axis))
    axes.margins(x=0)
    finish(axes, "Profile", " or ".join(names), "ψ")


def round_density(axes: Axes, sweep: Sweep) -> None:
    r, profile = shapes.line(sweep.verdicts[0].state, has_walls=False)
    x = np.linspace(-r[-1], r[-1], 301)
    values = np.interp(np.hypot(*np.meshgrid(x, x)), r, profile, right=0) ** 2
    _show_density(axes, values, r[-1], r[-1], "xy")


def two_axis_density(axes: Axes, sweep: Sweep) -> None:
    """In space it is a plane through the axis, which holds the half-plane (ρ, z) twice."""
    rho, z, quarter = shapes.plane(sweep.verdicts[0].state)
    whole = np.pad(quarter, [(len(z) - 1, 0), (len(rho) - 1, 0)], "reflect")
    names = [name.replace("ρ", "±ρ") for name in _axis_names(sweep)]
    _show_density(axes, whole, rho[-1] + rho[1] / 2, z[-1] + z[1] / 2, names)


def spectrum(axes: Axes, sweep: Sweep) -> None:
    """With two axes, each parity has its colour and its side of the sector."""
    (verdict,) = sweep.verdicts
    has_sectors = not isinstance(verdict.problem, PotentialProblem)
    places = [
        (each.sector if has_sectors else row, each)
        for row, each in enumerate(verdict.eigenvalues, 1)
    ]
    if isinstance(verdict.problem, TwoAxisProblem):
        shifted = [(x + _PARITY_SHIFT * (1 if each.parity else -1), each) for x, each in places]
        groups = {
            _parity_name(sweep, parity): [point for point in shifted if point[1].parity == parity]
            for parity in (0, 1)
        }
        _mark_groups(axes, groups, 5)
    else:
        for krein, look in _KREIN.items():
            points = [(x, float(each.omega.real)) for x, each in places if each.krein == krein]
            _mark(axes, points, look)
    if verdict.complete_below is not None:
        reach = float(verdict.complete_below)
        axes.axhline(reach, label="none missing below", color="0.5", linestyle=":")
    axes.set_xlim(min(x for x, _ in places) - 0.5, max(x for x, _ in places) + 0.5)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    _from_zero(axes)
    finish(axes, "Frequencies", "sector q" if has_sectors else "row", "Re ω")


def complex_plane(axes: Axes, sweep: Sweep) -> None:
    (verdict,) = sweep.verdicts
    for krein, look in _KREIN.items():
        listed = [complex(each.omega) for each in verdict.eigenvalues if each.krein == krein]
        images = {image for omega in listed for image in (omega, omega.conjugate())}
        _mark(axes, sorted((each.real, each.imag) for each in images), look)
    axes.margins(0.1)
    finish(axes, "Frequencies with Re ω ≥ 0", "Re ω", "Im ω")


def branch(axes: Axes, sweep: Sweep) -> None:
    """Of μ and the mass, the one that was not given."""
    is_mass = sweep.verdicts[0].problem.mass is None
    points = [
        (float(value), float(each.state.mass if is_mass else each.state.mu))
        for value, each in zip(sweep.values, sweep.verdicts, strict=True)
    ]
    _mark(axes, points, {"label": "proved states", "marker": "o", "color": COLOURS[2]})
    title, label = ("Mass", "∫|ψ|²") if is_mass else ("Chemical potential", "μ")
    _finish_along(axes, sweep, title, label)


def frequencies_along(axes: Axes, sweep: Sweep) -> None:
    listed = [
        (float(value), each)
        for value, verdict in zip(sweep.values, sweep.verdicts, strict=True)
        for each in verdict.eigenvalues
    ]
    listed.sort(key=lambda point: (abs(point[1].sector), point[1].sector, point[1].parity or 0))
    groups: dict[str, list[tuple[float, Frequency]]] = {}
    for value, each in listed:
        parity = "" if each.parity is None else f", {('even', 'odd')[each.parity]}"
        groups.setdefault(f"q = {each.sector}{parity}", []).append((value, each))
    _mark_groups(axes, groups, 3.5)
    _from_zero(axes)
    _finish_along(axes, sweep, "Lowest frequencies", "Re ω")


def growth_along(axes: Axes, sweep: Sweep) -> None:
    for flag, krein in ("stable", 1), ("unstable", 0):
        points = [
            (float(value), float(each.growth_rate))
            for value, each in zip(sweep.values, sweep.verdicts, strict=True)
            if each.meets(flag) and each.growth_rate is not None
        ]
        _mark(axes, points, _KREIN[krein] | {"label": f"proved {flag}"})
    _finish_along(axes, sweep, "Growth rate", "max Im ω")


def _three_of(sweep: Sweep) -> Iterator[tuple[CondensateState, dict[str, Any]]]:
    """The first, the middle and the last state, each with the look of its line."""
    count = len(sweep.verdicts)
    for index, at in enumerate(sorted({0, count // 2, count - 1})):
        label = f"{sweep.parameter} = {number(sweep.values[at])}" if sweep.parameter else "state"
        yield sweep.verdicts[at].state, {"label": label, **line(index)}


def _axis_names(sweep: Sweep) -> str:
    return "xy" if getattr(sweep.verdicts[0].problem, "dim", 1) == 2 else "ρz"


def _parity_name(sweep: Sweep, parity: int) -> str:
    return f"{('even', 'odd')[parity]} in {_axis_names(sweep)[1]}"


def _show_density(axes: Axes, values: Array, across: float, along: float, names: Any) -> None:
    """To scale, unless that would leave a sliver."""
    image = axes.imshow(
        values,
        extent=(-across, across, -along, along),
        origin="lower",
        vmin=0,
        interpolation="bicubic",
        aspect="auto",
    )
    axes.set_box_aspect(min(max(along / across, 1 / _MOST_STRETCH), _MOST_STRETCH))
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.05, 1)))
    axes.set(title="Density |ψ|²", xlabel=names[0], ylabel=names[1])


def _has_vortex(sweep: Sweep) -> bool:
    return any(getattr(each.problem, "charge", 0) for each in sweep.verdicts)


def _mark_groups(axes: Axes, groups: dict[str, list[tuple[float, Frequency]]], size: float) -> None:
    """A colour for each group, and a marker for each Krein sign."""
    last = len(_GROUP_COLOURS) - 1
    for index, (name, members) in enumerate(groups.items()):
        colour = _GROUP_COLOURS[min(index, last)]
        for krein, look in _KREIN.items():
            points = [(x, float(each.omega.real)) for x, each in members if each.krein == krein]
            own = {"color": colour, "label": None, "markersize": size if krein else 6}
            _mark(axes, points, look | own)
        if len(groups) > 1 and members and index <= last:
            label = "other q" if index == last < len(groups) - 1 else name
            axes.plot([], [], "s", color=colour, label=label)
    for krein, look in _KREIN.items():
        if any(each.krein == krein for members in groups.values() for _, each in members):
            axes.plot([], [], linestyle="none", **{**look, "color": "black"})


def _mark(axes: Axes, points: list[tuple[Any, float]], look: dict[str, Any]) -> None:
    if points:
        look = {"linestyle": "none", "markersize": 5, **look}
        axes.plot(*zip(*points, strict=True), **look)


def _from_zero(axes: Axes) -> None:
    """With room for a marker at zero, which is where an imaginary frequency lies."""
    top = 1.06 * axes.dataLim.ymax or 1
    axes.set_ylim(-0.04 * top, top)


def _finish_along(axes: Axes, sweep: Sweep, title: str, label: str) -> None:
    first, last = float(sweep.values[0]), float(sweep.values[-1])
    margin = 0.05 * (last - first) or 0.5
    axes.set_xlim(first - margin, last + margin)
    is_whole = sweep.parameter in ("nodes", "charge")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=is_whole))
    finish(axes, title, sweep.parameter, label)
