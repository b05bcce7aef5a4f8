"""Each plot of a trap or a potential, on given axes. Midpoints are drawn: nothing is a bound.

The list of frequencies changes from one certificate to the next, so no line joins them.
"""

from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from checker import CondensateVerdict, Frequency, TrapProblem
from checker.condensate.verdict.geometry import geometry_of

from ...report.canvas import COLOURS, finish, line, number
from .sweeps import Sweep

_STEPS = 500
_VISIBLE = 1e-3  # of a profile's peak
_KREIN: dict[int, dict[str, Any]] = {
    1: {"label": "Krein sign +1", "marker": "o", "color": COLOURS[0]},
    -1: {"label": "Krein sign −1", "marker": "v", "color": COLOURS[1], "fillstyle": "none"},
    0: {"label": "not real", "marker": "x", "color": COLOURS[2], "zorder": 3},
}
_SECTOR_COLOURS = (COLOURS[0], COLOURS[1], *COLOURS[3:], "#d08000", "#00a0a8", "#805030", "0.5")


def profiles(axes: Axes, sweep: Sweep) -> None:
    """Of a sweep, the first, the middle and the last."""
    count = len(sweep.verdicts)
    for index, at in enumerate(sorted({0, count // 2, count - 1})):
        label = f"{sweep.parameter} = {number(sweep.values[at])}" if sweep.parameter else "state"
        axes.plot(*_sampled(sweep.verdicts[at]), label=label, **line(index))
    axes.margins(x=0)
    if geometry_of(sweep.verdicts[0].problem).is_radial:
        finish(axes, "Radial profile", "r", "ψ at ϑ = 0" if _has_vortex(sweep) else "ψ(r)")
    else:
        finish(axes, "Profile", "x", "ψ(x)")


def density(axes: Axes, sweep: Sweep) -> None:
    r, profile = _sampled(sweep.verdicts[0])
    x = np.linspace(-r[-1], r[-1], 301)
    values = np.interp(np.hypot(*np.meshgrid(x, x)), r, profile, right=0) ** 2
    image = axes.imshow(values, extent=(x[0], x[-1], x[0], x[-1]), origin="lower", vmin=0)
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.05, 1)))
    axes.set(title="Density |ψ|²", xlabel="x", ylabel="y")


def spectrum(axes: Axes, sweep: Sweep) -> None:
    (verdict,) = sweep.verdicts
    has_sectors = bool(geometry_of(verdict.problem).sectors)
    places = [
        (each.sector if has_sectors else row, each)
        for row, each in enumerate(verdict.eigenvalues, 1)
    ]
    for krein, look in _KREIN.items():
        _mark(
            axes, [(x, float(each.omega.real)) for x, each in places if each.krein == krein], look
        )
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
    """A colour for each sector, and a marker for each Krein sign."""
    listed: list[tuple[Fraction, Frequency]] = [
        (value, each)
        for value, verdict in zip(sweep.values, sweep.verdicts, strict=True)
        for each in verdict.eigenvalues
    ]
    sectors = sorted({each.sector for _, each in listed}, key=lambda q: (abs(q), q))
    for index, sector in enumerate(sectors):
        colour = _SECTOR_COLOURS[min(index, len(_SECTOR_COLOURS) - 1)]
        for krein, look in _KREIN.items():
            points = [
                (float(value), float(each.omega.real))
                for value, each in listed
                if (each.sector, each.krein) == (sector, krein)
            ]
            _mark(
                axes,
                points,
                look | {"color": colour, "label": None, "markersize": 3.5 if krein else 6},
            )
        if len(sectors) > 1 and index < len(_SECTOR_COLOURS):
            is_shared = index == len(_SECTOR_COLOURS) - 1 < len(sectors) - 1
            axes.plot([], [], "s", color=colour, label="other q" if is_shared else f"q = {sector}")
    for krein in sorted({each.krein for _, each in listed}, key=list(_KREIN).index):
        axes.plot([], [], linestyle="none", **{**_KREIN[krein], "color": "black"})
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


def _sampled(verdict: CondensateVerdict) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """A box from wall to wall, and a trap as far as there is something to see."""
    first, last = verdict.state.profile.span
    grid = [first + (last - first) * Fraction(n, _STEPS) for n in range(_STEPS + 1)]
    x, values = np.array(grid, float), np.array([float(verdict.state.at(each)) for each in grid])
    if not isinstance(verdict.problem, TrapProblem):
        return x, values
    near = abs(x) <= abs(x[abs(values) >= _VISIBLE * abs(values).max()]).max()
    return x[near], values[near]


def _has_vortex(sweep: Sweep) -> bool:
    return any(getattr(each.problem, "charge", 0) for each in sweep.verdicts)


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
