"""How small each residual must be, worked backwards from the checker's bounds."""

import math
from typing import NamedTuple

from checker.condensate.theorems.candidate import Candidate

from ..case import CondensateCase
from .location import Location
from .sectors import Sector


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
    error, norm = 10.0**-case.digits / 4 / safety, float(state.norm)
    coarse = min(0.02 / each.bounds.size for each in locations) / safety
    spread = 1.5 * float(state.spread())
    k = 1 + locations[0].resolvent * spread
    drift = 9 * abs(float(state.g)) * float(state.peak)  # of W, for each unit of the radius

    eigenpairs = {}
    for q, parity, location, listed in sectors:
        for i in listed:
            (centre,), rho, signs = location.step.inside[i]
            loss = 8 * len(signs) ** 1.5 * rho * location.resolvent
            # A tiny frequency should be seen not to be zero, unless a symmetry makes it so.
            least = min(rho, abs(centre)) if abs(centre) > 1e-7 else rho
            eigenpairs[q, parity, i] = min(error, 1e-3 * least) / loss
    fine = min([coarse / 10, *eigenpairs.values()])

    forms = 2 + float(state.potential_bound() + state.coupling_bound())
    forms = max(forms, sum(float(axis.second_moment_factor) for axis in state.geometry.axes))
    star_norm = float(state.star_norm_bound(state.profile))
    radius = min(error / (8 * star_norm * forms), min(fine, 1e-2 / k) / drift, norm / 100, error)
    half_width, residual, slope_residual = 0.0, radius / (4 * k), 0.0
    if case.problem.mass is not None:
        slope_norm, rise = slope[0], abs(slope[1])
        slope_residual = rise / (20 * k * safety)
        curvature = (drift * slope_norm + 1) * slope_norm * (1 + spread)
        half_width = min(radius / (10 * k * norm), fine, error, slope_residual / curvature)
        residual = half_width * slope_residual * min(1, norm / slope_norm * k)
    potential = min(residual / (4 * norm), fine, error / (8 * norm**2))
    decades = -math.log10(min(residual / norm, fine) / spread)
    return Budget(
        coarse, radius, half_width, residual, slope_residual, eigenpairs, potential, decades
    )
