"""The search for one certificate: a rough state → a mesh → discs → tolerances → digits → bytes."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from checker.arithmetic.precision import working_precision
from checker.condensate.format import limits, witnesses
from checker.condensate.format.witnesses import Coarsening
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.operators import Operators

from ..errors import SearchError
from . import encoding, region
from .case import CondensateCase
from .functions import meshes
from .functions.branch import Rough
from .functions.curve import Array, curve_of, doubles
from .functions.eigenpairs import refine
from .functions.refine import Function, Refiner, decimal
from .geometry.space import Space
from .theorems.budget import Budget, budget_for
from .theorems.location import Location
from .theorems.medium import OneAxisMedium
from .theorems.sectors import Floor, Planner, Sector


def search(
    case: CondensateCase, space: Space, rough: Rough, effort: int, progress: Callable[[str], object]
) -> bytes:
    """Each step of `effort` widens every safety margin."""
    progress("the state")
    refiner, state = _state_in_doubles(space, rough)
    mesh, profile = refiner.geometry.axes[0].breakpoints, curve_of(refiner.geometry, state.profile)
    operators = Operators(state, Coarsening(limits.COARSE_DEGREE, 60, 64), ())
    # A vortex's core or a soliton has little of the mass, but frequencies of its own.
    sizes = abs(rough.coefficients) * space.levels(space.angular, len(rough.coefficients))
    resolution = int(np.flatnonzero(sizes > 1e-4 * sizes.max())[-1])
    resolution = min(region.MODES, max(24, resolution) * (2 + effort) // 2)
    planner = Planner(OneAxisMedium(space, mesh, profile, operators, resolution), effort)
    inverse, nodes = planner.inverse(), planner.nodes()
    sectors, floors = planner.spectrum(case.eigenvalues, progress)
    locations = [inverse, nodes, *(s.location for s in sectors), *(f.location for f in floors)]
    budget = budget_for(case, state, refiner.rough_slope(state), locations, sectors, effort)

    progress("the digits")
    frequencies = [abs(s.location.step.inside[i].centres[0]) for s in sectors for i in s.listed]
    mesh = meshes.fitted(
        space, mesh, profile, float(state.mu), max(frequencies, default=0), budget.decades
    )
    mesh = meshes.resolving_potential(space, space.holding_potential(mesh, budget.coarse / 4))
    for _ in range(effort // 2):
        mesh = meshes.halved(mesh, [True] * (len(mesh) - 1))
    precision = 64 * math.ceil(budget.decades / 19 + 1)
    with working_precision(precision):
        refiner = Refiner(space, mesh, _terms(budget.decades, effort), budget.potential)
        state = refiner.state(profile, state.mu, budget.state)
        coarsening = _coarsening(space, state, locations, budget.coarse, effort)
        finest = min(budget.eigenpairs.values(), default=1) / float(state.spread())
        shorter = refiner.shortened(_terms(2 - math.log10(finest), effort))
        listed = [_sector(shorter, state, budget, each, effort) for each in sectors]
        segment = encoding.segment(
            encoding.profile(state.profile),
            encoding.short(budget.radius),
            [encoding.step(inverse.step)],
            encoding.step(nodes.step),
            encoding.spectrum(listed, map(_floor, floors)) if sectors else None,
            mass=_mass(refiner, state, budget),
        )
    return encoding.certificate(
        case.problem, precision, [mesh], refiner.interpolation, coarsening, [segment]
    )


def _state_in_doubles(space: Space, rough: Rough) -> tuple[Refiner, Candidate]:
    """Halve the pieces until the state has all the digits of a double."""
    angular, (mu, coefficients) = space.angular, rough
    profile = partial(space.sum_of_modes, angular, coefficients)
    mesh = space.covering(space.first_mesh, mu, 0, 3)
    mesh = meshes.fitted(space, mesh, profile, mu, 0, meshes.DECADES + 3)
    mesh = meshes.resolving_potential(space, space.holding_potential(mesh, 1e-15))
    energy, norm = space.levels(angular, 1)[0], float(np.linalg.norm(coefficients))
    while True:
        refiner = Refiner(space, mesh, meshes.TERMS + 4, 1e-16 * energy)
        start, better = refiner.in_doubles(profile, mu)
        exact_mu = space.problem.mu
        if exact_mu is None:
            exact_mu = decimal(better, 1e-16 * abs(better) + 1e-30)
        state = refiner.state(start, exact_mu, 1e-16 * energy * norm, steps=10)
        weights = abs(refiner.pieces.ends[1:, None]) ** (angular / 2)
        sizes = abs(doubles(state.profile, refiner.terms)) * weights
        rough_pieces = (
            sizes[:, meshes.TERMS - 2 :].max(axis=1) > 10.0**-meshes.DECADES * sizes.max()
        )
        if not rough_pieces.any():
            break
        mesh = meshes.halved(mesh, rough_pieces)
    x, weights = (each.ravel() for each in space.panels(space.position(mesh)))
    s = space.variable(x)
    change = (curve_of(refiner.geometry, state.profile)(s) - profile(s)) * x**angular
    if not math.sqrt(weights @ change**2) < 0.05 * norm:
        raise SearchError("the state moved off its branch as it was refined")
    return refiner, state


def _terms(decades: float, effort: int) -> int:
    return min(limits.DEGREE, int((2.4 + effort / 2) * decades) + 4)


def _coarsening(
    space: Space, state: Candidate, locations: list[Location], tolerance: float, effort: int
) -> Coarsening:
    fine = (state.potential.polynomial, state.density.times(3 * state.g))
    sizes = sum(abs(doubles(f, 2 * limits.DEGREE)) for f in fine)
    dropped = np.cumsum(np.asarray(sizes)[:, ::-1], axis=1)[:, ::-1].max(axis=0)
    degree = min(limits.COARSE_DEGREE, max(0, int(np.argmax(dropped < tolerance / 4)) - 1))
    bits = max(0, math.ceil(math.log2(16 * (degree + 1) / tolerance)))
    modes = max(each.size for each in locations) + len(locations)
    lost = space.moment_precision(state.geometry.axes[0].breakpoints, modes, degree)
    return Coarsening(degree, bits, bits + 64 + lost * (2 + effort) // 2)


def _mass(refiner: Refiner, state: Candidate, budget: Budget) -> encoding.Tree | None:
    if refiner.geometry.problem.mass is None:
        return None
    slope = encoding.profile(refiner.slope(state, budget.slope))
    return encoding.mass(state.mu, encoding.short(budget.half_width), slope)


def _sector(
    refiner: Refiner, state: Candidate, budget: Budget, sector: Sector, effort: int
) -> encoding.Tree:
    q, parity, (step, _, _), listed = sector
    indices = [ell for (ell,) in refiner.geometry.indices(witnesses.Sector(q))]

    def functions(x: Array) -> tuple[Function, Function]:
        parts = zip(indices, np.split(x, step.modes[0]), strict=True)
        u, v = (partial(refiner.space.sum_of_modes, *each) for each in parts)
        return u, v

    def eigenpairs(disc: int) -> list[encoding.Tree]:
        starts = list(map(functions, step.vectors(disc).T))
        tolerance = budget.eigenpairs[q, parity, disc]
        pairs = refine(refiner, state, q, step.inside[disc], starts, tolerance, confirm=effort > 0)
        return list(map(encoding.eigenpair, pairs))

    tree = encoding.step(step, eigenpairs={disc: eigenpairs(disc) for disc in listed})
    return encoding.sector(q, parity, [tree])


def _floor(floor: Floor) -> encoding.Tree:
    return encoding.floor(floor.angular, floor.level, [encoding.step(floor.location.step)])
