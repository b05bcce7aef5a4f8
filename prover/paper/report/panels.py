"""Each plot of the paper's equation, on given axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from checker import EigenvalueEnclosure, Snapshot, Verdict

from ...report.canvas import COLOURS, DASHES, finish, line, number
from . import curves

_MARKERS = ("o", "x", "+", "s")
STATES_IN_A_PANEL = len(_MARKERS)


def states(axes: Axes, snapshots: Sequence[Snapshot]) -> None:
    for index, each in enumerate(snapshots):
        axes.plot(curves.X, curves.state(each.state), label=_mu(each), **line(index))
    _finish_along_x(axes, "State", "φ(x)")


def eigenfunction(axes: Axes, each: EigenvalueEnclosure) -> None:
    for index, (name, curve) in enumerate(zip("wz", curves.eigenfunction(each), strict=True)):
        axes.plot(curves.X, curve.real, label=_real_part(name, each), **line(index))
        if not each.is_real:
            axes.plot(curves.X, curve.imag, label=f"Im {name}", **line(index + 2))
    beta = complex(each.beta)
    value = f"{beta.real:.5g}" if each.is_real else f"{beta.real:.4g} + {beta.imag:.4g}i"
    _finish_along_x(axes, f"Eigenfunction, β ≈ {value}", "w(x), z(x)")


def lowest_eigenfunctions(axes: Axes, verdicts: Sequence[Verdict]) -> None:
    if len(verdicts) == 1:
        eigenfunction(axes, verdicts[0].eigenvalues[0])
        return
    for index, verdict in enumerate(verdicts):
        for lowest in verdict.eigenvalues[:1]:
            w, z = curves.eigenfunction(lowest)
            for name, curve, width in (("w", w, 2.0), ("z", z, 0.8)):
                label = f"{_real_part(name, lowest)}, {_mu(verdict.snapshots[0])}"
                axes.plot(curves.X, curve.real, label=label, linewidth=width, **line(index))
    _finish_along_x(axes, "Eigenfunctions of the lowest listed β", "w(x), z(x)")


def spectra(axes: Axes, verdicts: Sequence[Verdict]) -> None:
    _mark_all(axes, verdicts)
    turn = np.exp(np.linspace(0, 2j * np.pi, 361))
    for index, verdict in enumerate(verdicts):
        if (radius := verdict.snapshots[0].counting_radius) is not None:
            circle = float(radius) * turn
            label = f"{'counting ' * (len(verdicts) == 1)}circle, N = {verdict.tail_from}"
            axes.plot(circle.real, circle.imag, label=label, linewidth=0.9, **line(index))
    axes.set_aspect("equal", adjustable="datalim")
    axes.locator_params(nbins=4)
    counted = all(each.complete for each in verdicts)
    title = "Spectrum inside the circle" if counted else "Listed eigenvalues only (PARTIAL)"
    finish(axes, title, "Re β", "Im β")


def needs_magnifying(verdicts: Sequence[Verdict]) -> bool:
    """At the scale of a circle, complex eigenvalues seem real and several spectra merge."""
    has_complex = not all(each.is_real for verdict in verdicts for each in verdict.eigenvalues)
    return any(each.complete for each in verdicts) and (has_complex or len(verdicts) > 1)


def spectra_near_zero(axes: Axes, verdicts: Sequence[Verdict]) -> None:
    _mark_all(axes, verdicts)
    reach = 1.15 * max(
        abs(complex(each.beta))
        for verdict in verdicts
        for n, each in enumerate(verdict.eigenvalues, 1)
        if n <= 2 or not each.is_real
    )
    axes.set_xlim(-reach, reach)
    if all(each.is_real for verdict in verdicts for each in verdict.eigenvalues):
        axes.set_ylim(-reach, reach)
    finish(axes, "Near zero", "Re β", "Im β")


def _mark_all(axes: Axes, verdicts: Sequence[Verdict]) -> None:
    for index, verdict in enumerate(verdicts):
        name = "eigenvalues" if len(verdicts) == 1 else _mu(verdict.snapshots[0])
        if verdict.eigenvalues:
            _mark(axes, verdict, index, name if verdict.complete else f"{name} (partial)")


def _mark(axes: Axes, verdict: Verdict, index: int, label: str) -> None:
    listed = np.array([complex(each.beta) for each in verdict.eigenvalues])
    mirrored = np.concatenate([listed, -listed, listed.conj(), -listed.conj()])
    points = np.unique(np.append(mirrored, 0) if verdict.complete else mirrored)
    look = line(index)
    look |= {"linestyle": "none", "marker": _MARKERS[index], "fillstyle": "none"}
    axes.plot(points.real, points.imag, label=label, markersize=4, markeredgewidth=0.8, **look)


def eigenvalues_along_mu(beta_axes: Axes, gamma_axes: Axes, verdict: Verdict) -> None:
    mu = [float(each.mu) for each in verdict.snapshots]
    off_axis = curves.complex_branches(verdict.snapshots, 2)
    real = curves.real_branches(verdict.snapshots, len(DASHES) - len(off_axis))
    for index, branch in enumerate([*real, *off_axis]):
        look = line(index)
        if not verdict.complete:  # a partial list may skip eigenvalues, so nothing is joined
            look |= {"linestyle": "none", "marker": (*_MARKERS, "^")[index], "markersize": 3}
        if index < len(real):
            name = f"real, no. {index + 1}" if off_axis else f"n = {index + 1}"
            beta_axes.plot(mu, branch.beta.real, label=name, **look)
        else:
            name = f"complex, no. {index - len(real) + 1}"
            beta_axes.plot(mu, abs(branch.beta), label=f"{name}: |β|", **look)
            beta_axes.plot(mu, branch.beta.imag, label=f"{name}: Im β", linewidth=0.7, **look)
        gamma_axes.plot(mu, branch.gamma_ends.mean(axis=0), label=name, **look)
    # Over a range Γ is enclosed only well enough to exclude zero, and the picture must say so.
    low, high = [*real, *off_axis][0].gamma_ends
    band = "enclosure of the first"
    gamma_axes.fill_between(mu, low, high, color=COLOURS[0], alpha=0.15, linewidth=0, label=band)
    for axes, title, label in (
        (beta_axes, "Lowest eigenvalues", r"$\beta_n(\mu)$"),
        (gamma_axes, "Their |Γ| (midpoints)", r"$|\Gamma_n|(\mu)$"),
    ):
        least, greatest = axes.dataLim.intervaly
        if greatest > 30 * least:  # the lowest β and its Γ can fall exponentially
            axes.set_yscale("log")
            if greatest < 1000 * least:  # powers of ten alone may leave a single label
                axes.yaxis.set_major_locator(LogLocator(subs=(1, 3)))
            axes.yaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_minor_formatter("")
        axes.set_xlim(mu[0], mu[-1])
        axes.locator_params(axis="x", nbins=5)
        finish(axes, title, "μ", label)


def _mu(snapshot: Snapshot) -> str:
    return f"μ = {number(snapshot.mu)}"


def _real_part(name: str, each: EigenvalueEnclosure) -> str:
    return name if each.is_real else f"Re {name}"


def _finish_along_x(axes: Axes, title: str, label: str) -> None:
    axes.set_xlim(0, 1)
    finish(axes, title, "x", label)
