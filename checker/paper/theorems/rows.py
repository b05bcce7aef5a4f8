"""The radii polynomials p = Y + Z(r) − r of Theorem 1, for states and eigenpairs alike.

Every row is in units of its unknown's weight: w_k for a coefficient, θ for β.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, reduce
from typing import NamedTuple

from flint import acb, acb_mat, arb, arb_mat, ctx

from ...errors import RejectedError, require
from ..format.certificate import Window
from ..functions import exact
from ..functions.polynomials import Polynomial, Scalar, lower_real, upper_matrix, variation
from ..functions.series import ModeClass, Series
from . import blocks
from .density import Density, magnitudes, top_mode

COUPLING_SUM = 3  # Σ|coupling| along any row: 3 for the state, |2| + |−1| for an eigenpair


class Component(NamedTuple):
    """One unknown series x, whose equation has the diagonal Λ_k = π²k² + shift."""

    name: str
    shift: Scalar
    centre: Polynomial[Series]  # x̄
    residual: Polynomial[Series]  # f̄(x̄)
    beta_sign: int  # ∂f/∂β = beta_sign·x


class Pin(NamedTuple):
    """The coefficient held fixed. β takes its place, with the weight θ."""

    component: str
    mode: int
    theta: arb


class System(NamedTuple):
    """An equation f(x) = 0 with Df ≈ Λ + coupling ⊗ (ḡ∗), and how far that is from the truth."""

    mode_class: ModeClass
    components: list[Component]
    coupling: list[list[int]]
    density: Density
    residual_error: arb  # E: |f(x̄) − f̄(x̄)| ≤ E·w
    derivative_error: arb  # q: on the ball, |(Df(x) − Df̄(x̄))z| ≤ q·w for ‖z‖ ≤ 1
    pin: Pin | None = None


class Row(NamedTuple):
    unknown: str
    mode: int
    y: arb
    z: arb


class Margin(NamedTuple):
    """The row of one proof that came closest to failing."""

    proof: str
    radius: arb
    row: Row


@lru_cache(maxsize=1)
def free_diagonal(precision: int) -> Callable[[int], acb]:
    """k ↦ π²k², which every eigenpair asks for. The precision is only the cache's key."""
    pi_squared = acb.pi() ** 2
    return lru_cache(maxsize=4096)(lambda k: pi_squared * (k * k))


def diagonal_times(shift: Scalar, x: Polynomial[Series]) -> Polynomial[Series]:
    """The series Λ_k·x_k."""
    free, (steady, *moving) = free_diagonal(ctx.prec), shift.terms

    def at_the_middle(term: Series) -> Series:
        return Series({k: (free(k) + steady) * a for k, a in term.values.items()}, term.sign)

    total = x.map(at_the_middle)
    return total + x * Polynomial([acb(0), *moving]) if moving else total


def confirm(proof: str, system: System, window: Window, radius: arb) -> Margin:
    """Raise unless every radii polynomial is negative at this radius."""
    require(radius > 0, "the radius r must be positive")
    rows = list(all_rows(system, window, radius))
    totals = [row.y + row.z for row in rows]
    for row, total in zip(rows, totals, strict=True):
        if not total < radius:
            y, z, p, r = (x.str(3, radius=False) for x in (row.y, row.z, total - radius, radius))
            raise RejectedError(
                f"p_k(r) = {p} is not negative at k = {row.mode}"
                f" (row of {row.unknown}; Y = {y}, Z = {z}, r = {r})"
            )
    # Only for display: every row has passed.
    middles = list(map(arb.mid, totals))
    return Margin(proof, radius, rows[middles.index(max(middles))])


def all_rows(system: System, window: Window, radius: arb) -> Iterator[Row]:
    """One row for each unknown below M, and one for each component's modes from M on."""
    inside = system.mode_class.run(window.first, window.length)
    last = max(inside[-1], *(top_mode(each.centre) for each in system.components))
    outside = sorted(set(system.mode_class.between(1, last)) - set(inside))
    tail_start = system.mode_class.between(last + 1, last + system.mode_class.period)[0]
    inverse = exact.matrix(window.inverse, len(system.components) * len(inside))
    yield from window_rows(system, inside, inverse, radius)
    for component in system.components:
        residual = magnitudes(component.residual)
        yield from outside_rows(system, component, residual, outside, radius)
        yield tail_row(system, component, residual, tail_start, radius)


def window_rows(
    system: System, window: list[int], inverse: Polynomial[acb_mat], radius: arb
) -> Iterator[Row]:
    """Y = |A f̄| + E·|A|w and Z = r(|I − AJ|·weights + |A|(3h + q·w))."""
    unknowns = [(each.name, k) for each in system.components for k in window]
    w = [system.density.weights.at(k) for _, k in unknowns]
    unknown_weights = w.copy()
    shifts = [each.shift for each in system.components]
    jacobian = blocks.linear_part(shifts, system.coupling, system.density, window)
    if system.pin is not None:
        require(system.pin.mode in window, "the pin is outside the window")
        slot = unknowns.index((system.pin.component, system.pin.mode))
        unknowns[slot], unknown_weights[slot] = ("β", system.pin.mode), system.pin.theta
        beta_column = [each.centre.times(each.beta_sign) for each in system.components]
        jacobian = blocks.with_column(jacobian, slot, blocks.stack(beta_column, window))

    residual = blocks.stack([each.residual for each in system.components], window)
    leak = system.density.leak(window) * len(system.components)
    identity = Polynomial([acb_mat(len(w), len(w), 1)])  # a scalar fills the diagonal
    abs_a = upper_matrix(inverse)

    y = upper_matrix(inverse * residual) + abs_a * _column(w) * system.residual_error
    defect = upper_matrix(identity - inverse * jacobian) * _column(unknown_weights)
    z = defect + abs_a * (_column(leak) * COUPLING_SUM + _column(w) * system.derivative_error)
    for i, (name, k) in enumerate(unknowns):
        yield Row(name, k, y[i, 0] / unknown_weights[i], radius * z[i, 0] / unknown_weights[i])


def outside_rows(
    system: System, component: Component, residual: dict[int, arb], modes: list[int], radius: arb
) -> Iterator[Row]:
    """Y = (|f̄_k|/w_k + E)/|Λ_k| and Z = r(3‖ḡ‖ + q + θ|x̄_k|/w_k)/|Λ_k|."""
    centre = magnitudes(component.centre)
    theta = arb(0) if system.pin is None else system.pin.theta
    r_off_diagonal, r_theta = radius * _off_diagonal(system), radius * theta
    free, zero = free_diagonal(ctx.prec), arb(0)
    shift, drift = component.shift.terms[0], variation(component.shift)
    weight, residual_error = system.density.weights.at, system.residual_error
    for k in modes:
        diagonal = abs(free(k) + shift) - drift
        if not diagonal > zero:
            raise RejectedError(
                f"the mode k = {k} of {component.name} resonates outside the window"
            )
        w = weight(k)
        y = (residual.get(k, zero) / w + residual_error) / diagonal
        z = (r_off_diagonal + r_theta * centre.get(k, zero) / w) / diagonal
        yield Row(component.name, k, y, z)


def tail_row(
    system: System, component: Component, residual: dict[int, arb], start: int, radius: arb
) -> Row:
    """For all k ≥ M = start: Y = (max |f̄_k|/w_k + E)/Λ* and Z = r(3‖ḡ‖ + q)/Λ*."""
    diagonal = arb.pi() ** 2 * start**2 + lower_real(component.shift)
    require(diagonal > 0, f"a mode k ≥ {start} of {component.name} resonates outside the window")
    weight = system.density.weights.at
    scaled = [f / weight(k) for k, f in residual.items() if k >= start]
    y = (reduce(arb.max, scaled, arb(0)) + system.residual_error) / diagonal
    z = radius * _off_diagonal(system) / diagonal
    return Row(f"the tail of {component.name}", start, y, z)


def _off_diagonal(system: System) -> arb:
    return COUPLING_SUM * system.density.norm + system.derivative_error


def _column(entries: list[arb]) -> arb_mat:
    return arb_mat(len(entries), 1, entries)
