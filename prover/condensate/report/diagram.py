"""The stability diagram of a range of μ. Its curves are bands that hold the true values."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb
from matplotlib.axes import Axes

from checker import Part, RangeVerdict
from checker.arithmetic.decimals import endpoints

from ...report.canvas import COLOURS, finish

_SAMPLES, _FEWEST_SAMPLES = 400, 24  # of the range, and of a part
_BANDS: dict[str, dict[str, Any]] = {
    "stable": {"facecolor": "#d5e5f7"},
    "stable, energy minimizer": {"facecolor": "#cde9d3"},
    "unstable": {"facecolor": "#f6cfc7"},
    "unstable, rate not enclosed": {"facecolor": "#f6cfc7", "hatch": "//", "edgecolor": "white"},
    "undecided": {"facecolor": "0.8", "edgecolor": "0.55", "linewidth": 0.6, "zorder": 1.2},
}
_LABELS_FROM = 0.62  # of a panel's height. The curves stay below.
_LABEL_WIDTH = 0.034  # of a panel's width
_MOST_DIGITS = 7


def draw(verdict: RangeVerdict, axes: list[Axes]) -> None:
    growth, mass = axes
    thresholds = verdict.thresholds
    for each in axes:
        _bands(each, verdict)
    samples = list(_samples(verdict))
    points = [mu for mu, _ in samples]
    # Where nothing is decided, the bound on the rate is far above the curve on either side.
    rates = [
        None if part.status == "undecided" else verdict.growth_rate_at(mu) for mu, part in samples
    ]
    _curve(growth, points, rates, "proved growth rate")
    _curve(mass, points, list(map(verdict.mass_at, points)), "proved mass")
    _label(growth, thresholds, [f"μ ≈ {_rounded(*each.mu)}" for each in thresholds])
    _label(mass, thresholds, [f"N ≈ {_rounded(*endpoints(each.mass))}" for each in thresholds])
    finish(growth, "Growth rate", "μ", "max Im ω")
    finish(mass, "Mass", "μ", "N = ∫|ψ|²")
    for each in axes:
        each.grid(False)


def _bands(axes: Axes, verdict: RangeVerdict) -> None:
    for name, look in _BANDS.items():
        parts = [each for each in verdict.parts if _band_of(each) == name]
        for n, part in enumerate(parts):
            low, high = map(float, part.mu)
            axes.axvspan(low, high, label=None if n else name, **{"linewidth": 0, **look})
    axes.set_xlim(*map(float, verdict.problem.mu_range))


def _band_of(part: Part) -> str:
    if part.minimizer:
        return "stable, energy minimizer"
    is_unmeasured = part.status == "unstable" and part.growth_rate is None
    return "unstable, rate not enclosed" if is_unmeasured else part.status


def _curve(axes: Axes, points: list[Fraction], balls: list[arb | None], label: str) -> None:
    low, high = np.array([(np.nan,) * 2 if b is None else endpoints(b) for b in balls], float).T
    mu = np.array(points, float)
    axes.fill_between(mu, low, high, color=COLOURS[2], alpha=0.3, linewidth=0)
    axes.plot(mu, (low + high) / 2, color=COLOURS[2], linewidth=1.4, label=label, zorder=3)
    # A mass far from zero would look constant on an axis that starts there.
    least, most = np.fmin.reduce(low), np.fmax.reduce(high)
    bottom = least if least > most / 2 else 0
    height = most - bottom if most > bottom else 1
    axes.set_ylim(bottom - 0.04 * height, bottom + 1.06 * height)


def _samples(verdict: RangeVerdict) -> Iterator[tuple[Fraction, Part]]:
    """Inside each part, and denser near its ends, where a growth rate goes like a square root."""
    first, last = verdict.problem.mu_range
    for part in verdict.parts:
        low, high = part.mu
        count = max(_FEWEST_SAMPLES, round(_SAMPLES * (high - low) / (last - first)))
        for n in range(count):
            share = math.sin(math.pi / 2 * (n + 0.5) / count) ** 2
            yield low + (high - low) * Fraction(f"{share:.6f}"), part


def _label(axes: Axes, thresholds: tuple[Part, ...], labels: list[str]) -> None:
    """Each has a line to its label, since the ends of a thin window would hide each other's."""
    if not thresholds:
        return
    (first, last), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    axes.set_ylim(bottom, bottom + (top - bottom) / (_LABELS_FROM - 0.05))
    places = [(float(each.mu[0]) - first) / (last - first) for each in thresholds]
    look: dict[str, Any] = {"transform": axes.transAxes, "color": "0.15"}
    ground = {"facecolor": "white", "alpha": 0.85, "linewidth": 0, "pad": 1}
    for place, apart, label in zip(places, _spread(places), labels, strict=True):
        heights = [0, _LABELS_FROM - 0.05, _LABELS_FROM]
        axes.plot([place, place, apart], heights, linewidth=0.7, **look)
        axes.text(
            apart, _LABELS_FROM + 0.01, label, rotation=90, ha="center", size=8, bbox=ground, **look
        )


def _spread(places: list[float]) -> list[float]:
    """Increasing places in (0, 1), moved until each has room for a label."""
    gap, spread = min(_LABEL_WIDTH, 1 / len(places)), list(places)
    for n, place in enumerate(spread):
        spread[n] = max(place, spread[n - 1] + gap if n else gap / 2)
    for n in reversed(range(len(spread))):
        spread[n] = min(spread[n], spread[n + 1] - gap if n + 1 < len(spread) else 1 - gap / 2)
    return spread


def _rounded(low: Fraction, high: Fraction) -> str:
    """The middle, with the digits that the ends settle to within one unit."""
    middle, width = float(low + high) / 2, max(float(high - low), 1e-99)
    digits = math.floor(math.log10(abs(middle) or 1)) + 1 - math.ceil(math.log10(width))
    text = f"{middle:#.{max(1, min(digits, _MOST_DIGITS))}g}"
    return text.removesuffix(".").replace("-", "−")
