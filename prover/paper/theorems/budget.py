"""Choose each radius as large as the proof and the promised digits allow."""

import math
from typing import NamedTuple

import numpy as np

from ...errors import SearchError
from ..functions.approximate import Eigenpair, State, shifted
from ..functions.linear import Array, Medium, class_modes, lower, padded, upper
from .weights import Weights
from .windows import SMALL_SHARE, Window, fit_window

# Eigenvalues that doubles cannot tell apart get enclosures this fine, and the checker decides.
_UNRESOLVED_CLEARANCE = 1e-45


class Plan(NamedTuple):
    """An eigenpair with its windows, its radius, and the largest ε that its proof can bear."""

    pair: Eigenpair
    window: Window
    exclusions: list[Window]
    radius: float
    density_error: float


def plan_eigenpairs(
    medium: Medium, weights: Weights, pairs: list[Eigenpair], counted: bool, width: float
) -> list[Plan]:
    """`width` is the most that a reported interval may measure."""
    terms = max((len(pair.beta) for pair in pairs), default=1)
    betas = np.array([padded(pair.beta, terms) for pair in pairs]).T
    return [
        _plan(medium, weights, pair, _clearance(betas, i), counted, width)
        for i, pair in enumerate(pairs)
    ]


def fit_exclusions(medium: Medium, weights: Weights, pair: Eigenpair) -> list[Window]:
    """A window for 𝒩 − β on each of the other classes."""
    top = pair.modes[-1] + 2 * (medium.nodes + 1)
    return [
        fit_window(shifted(medium, class_modes(residue, medium.nodes, top), pair.beta), weights)
        for residue in range(medium.nodes + 2)
        if residue != pair.residue
    ]


def state_radius(
    state: State, weights: Weights, window: Window, plans: list[Plan], width: float
) -> float:
    b_norm = 2 * weights.norm(state.modes, upper(state.b))
    errors = [SMALL_SHARE / (3 * weights.alpha * window.gain), width / 4]
    error = min(errors + [plan.density_error / 2 for plan in plans])
    medium, leading = state.medium, lower(state.b[:, 0])
    energy_per_error = weights.density_norm(medium) + abs(medium.diagonal(np.zeros(1))[0])
    if not leading > 0:
        raise SearchError("the state's first coefficient may vanish on this segment")
    return float(
        min(
            error / (5 * b_norm),
            math.sqrt(error / (10 * weights.alpha)),
            leading / 1e12 if width < math.inf else leading / 1e6,  # keeps G, and so N, sharp
            width / (40 * weights.total_times_mode),
            width / (11 * b_norm * energy_per_error),
            width / (100 * weights.knee ** float(weights.decay)),
        )
    )


def _plan(
    medium: Medium, weights: Weights, pair: Eigenpair, clearance: float, counted: bool, width: float
) -> Plan:
    near = f"near β = {pair.beta[0]:.8g}"
    gamma = (pair.x[:, 0] - pair.x[:, 1]) @ pair.modes
    if not medium.half_width and clearance < 1e-13 * (abs(pair.beta[0]) + medium.strength):
        clearance = _UNRESOLVED_CLEARANCE
    if not clearance > 0:
        raise SearchError(f"two eigenvalues {near} cannot be told apart")
    if not lower(gamma) > 0:
        raise SearchError(f"Γ cannot be told from zero {near}")
    window = fit_window(pair.jacobian(medium), weights)
    exclusions = [] if counted else fit_exclusions(medium, weights, pair)
    gain = max(each.gain for each in (window, *exclusions))
    gamma_error = 2 * weights.total_times_mode
    radius = min(
        SMALL_SHARE / (2 * window.theta * gain),
        clearance / (4 * window.theta),
        lower(gamma) / (40 * gamma_error),  # so that a plot of Γ over an interval is sharp
        0.1 / math.sqrt(weights.total),
        width / (3 * window.theta),
        width / (5 * (gamma_error + upper(gamma) * math.sqrt(2 * weights.total))),
    )
    x_norm = 2 * weights.norm(pair.modes, upper(pair.x))
    error = SMALL_SHARE * min(radius / (2 * x_norm * window.gain), 1 / (3 * weights.alpha * gain))
    return Plan(pair, window, exclusions, float(radius), float(error))


def _clearance(betas: Array, index: int) -> float:
    """The distance from one eigenvalue to zero, to the others, and to its own mirror images."""
    beta = betas[:, index]
    distances = [lower(beta), *lower(np.delete(betas, index, axis=1) - beta[:, None])]
    if beta[0].imag and not is_imaginary(beta):
        distances += [lower(beta.real), lower(beta.imag)]
    return float(min(distances))


def is_imaginary(beta: Array) -> bool:
    return bool(abs(beta[0].real) < 1e-9 * abs(beta[0].imag))
