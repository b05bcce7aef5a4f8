"""How small each residual must be, worked backwards from the checker's bounds."""

import math
from typing import NamedTuple

from checker.condensate.theorems.candidate import Candidate

from ..case import CondensateCase
from .location import Location
from .sectors import Sector

_CRUDER = 1.3  # Lemma C's bounds may be this much larger on the final mesh


class Budget(NamedTuple):
    coarse: float  # ε of Theorem A
    radius: float
    half_width: float  # of the interval of μ, at a given mass
    state: float  # the residuals
    slope: float
    eigenpairs: dict[tuple[int, int, int], float]  # by q, parity and inside disc
    potential: float  # the error of its interpolant
    decades: float  # between the functions and the least of these


def budget_for(
    case: CondensateCase,
    state: Candidate,
    slope: tuple[float, float],
    locations: list[Location],
    sectors: list[Sector],
    effort: int,
) -> Budget:
    """`locations` begins with that of L₊, and `slope` is ‖∂ψ/∂μ‖ and ∂‖ψ‖/∂μ."""
    safety = 10.0**effort
    error, norm = 0.36 * 10.0**-case.digits / safety, float(state.norm)  # of an enclosure's radius
    coarse = min(0.02 / each.bounds.size for each in locations) / safety
    spread = _CRUDER * float(state.spread())
    k = 1 + locations[0].resolvent * spread
    drift = 6 * _CRUDER * abs(float(state.g)) * float(state.peak)  # of W, for each unit of r

    # Theorem D's δ is shared between an eigenpair's residual and ε_fine.
    eigenpairs = {}
    for q, parity, location, listed in sectors:
        for i in listed:
            (centre,), rho, signs = location.step.inside[i]
            count = len(signs) // (2 if centre.imag else 1)
            loss = 2 * (1 if count == 1 else 4 * count**1.5) * rho * location.resolvent
            # A tiny frequency should be seen not to be zero, unless a symmetry makes it so.
            least = min(rho, abs(centre)) if abs(centre) > 1e-7 else rho
            eigenpairs[q, parity, i] = min(error, 1e-2 * least) / loss
    fine = min([coarse / 10, *eigenpairs.values()])

    forms = 2 + float(state.potential_bound() + state.coupling_bound())
    forms = max(forms, sum(float(axis.second_moment_factor) for axis in state.geometry.axes))
    star_norm = _CRUDER * float(state.star_norm_bound(state.profile))
    radius = min(error / (4 * star_norm * forms), min(0.7 * fine, 0.05 / k) / drift, norm / 100)
    half_width, residual, slope_residual = 0.0, radius / (3 * k), 0.0
    if case.problem.mass is not None:
        # At each end of the interval, M times the residual must stay below η·∂‖ψ‖/∂μ.
        slope_norm, rise = slope[0], abs(slope[1])
        slope_residual = rise / (4 * locations[0].resolvent * safety)
        curvature = (drift * slope_norm + 1) * slope_norm * (1 + spread)
        half_width = radius / (2 * k * max(norm, slope_norm * star_norm / norm / k))
        half_width = min(half_width, 0.2 * fine, slope_residual / curvature)
        residual = min(residual, half_width * slope_residual)
    potential = min(residual / (4 * norm), fine, error / (8 * norm**2))
    decades = -math.log10(min(residual / norm, fine) / spread)
    return Budget(
        coarse, radius, half_width, residual, slope_residual, eigenpairs, potential, decades
    )
