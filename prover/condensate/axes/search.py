"""The search for one certificate: a rough state → discs → tolerances → a mesh → digits → bytes."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from checker.arithmetic.precision import working_precision
from checker.condensate.format import limits
from checker.condensate.format.problems import TwoAxisProblem
from checker.condensate.format.witnesses import Coarsening
from checker.condensate.format.witnesses import Sector as SectorName
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.operators import L_PLUS, Operators

from .. import encoding
from ..case import CondensateCase
from ..functions.curve import Array
from ..theorems import discs
from ..theorems.budget import Budget, budget_for
from ..theorems.location import Location, locate
from ..theorems.sectors import Planner, Sector
from . import digits, eigenpairs, meshes, modes, profiles
from .grid import Grid
from .state import State, resolved

_CHEAP_MODES = 120


def search(
    case: CondensateCase,
    problem: TwoAxisProblem,
    rough: State,
    effort: int,
    progress: Callable[[str], object],
) -> bytes:
    """Each step of `effort` widens every safety margin."""
    progress("the state")
    mass, norm = None if problem.mass is None else float(problem.mass), rough.profile.norm()
    rough = resolved(rough, mass, 1e-6 * norm)
    short = profiles.rounded(rough.profile, 1e-3 * norm, rough.depth())
    estimate = digits.candidate(problem, short, Fraction(rough.mu))
    operators = Operators(estimate, Coarsening(limits.COARSE_DEGREE, 40, 64), (0, 0))
    medium = modes.Medium(rough, operators, effort)
    planner = Planner(medium, effort)
    inverse, nodes = _sharper(medium, planner.inverse()), planner.nodes()
    sectors, floors = planner.spectrum(case.eigenvalues, progress)
    locations = [inverse, nodes, *(s.location for s in sectors), *(f.location for f in floors)]
    slope = rough.slope()
    rise = slope.grid.inner(slope.c, rough.profile.c, slope.index) / norm
    budget = budget_for(case, estimate, (slope.norm(), rise), locations, sectors, effort)

    progress("the digits")
    grid = _grid(rough, budget, sectors, effort)
    precision = 64 * math.ceil(budget.decades / 19 + 1)
    with working_precision(precision):
        state = rough._replace(profile=rough.profile.on(grid))
        state = resolved(state, mass, digits.first_aim(state, budget.state))
        profile, mu = digits.exact_state(problem, state, budget.state)
        state = State(state.equation, float(mu), profile.field())
        exact = digits.candidate(problem, profile, mu)
        listed = [_sector(state, exact, grid, each, budget) for each in sectors]
    proved = [encoding.floor(n, level, [encoding.step(each.step)]) for n, level, each in floors]
    segment = encoding.segment(
        profile.tree(),
        encoding.short(budget.radius),
        [encoding.step(inverse.step)],
        encoding.step(nodes.step),
        encoding.spectrum(listed, proved) if case.eigenvalues else None,
        mass=None if mass is None else _mass(state, mu, budget),
    )
    coarsening = _coarsening(state, locations, budget.coarse, effort)
    return encoding.certificate(
        problem, precision, grid.meshes, profiles.no_potential(grid), coarsening, [segment]
    )


def _sharper(medium: modes.Medium, inverse: Location) -> Location:
    """A few more modes for L₊ lower K, and so cost less than the digits of ψ̄ that they save."""
    size = max(inverse.size, min(4 * inverse.size, _CHEAP_MODES))
    return locate(
        lambda size: medium.truncation(L_PLUS, [medium.state.equation.index], size),
        lambda truncation: discs.self_adjoint(truncation, isolate_zero=False),
        size,
        medium.most,
        effort=0,
    )


def _grid(state: State, budget: Budget, sectors: Sequence[Sector], effort: int) -> Grid:
    """Long enough for the state and for each listed eigenfunction."""
    scale, spare = 1 + state.depth(), 2 * effort
    needs = [(0.0, budget.state / state.profile.norm())]
    for q, parity, location, listed in sectors:
        for i in listed:
            centre = location.step.inside[i].centres[0]
            needs.append((abs(centre.real), budget.eigenpairs[q, parity, i]))
    ends = [
        meshes.lengths(state.profile, state.mu + omega, spare + math.log10(scale / tolerance))
        for omega, tolerance in needs
    ]
    return meshes.fitted([state.profile], np.max(ends, axis=0))


def _mass(state: State, mu: Fraction, budget: Budget) -> encoding.Tree:
    slope = profiles.rounded(state.slope(1e-10), budget.slope / 2, state.depth())
    return encoding.mass(mu, encoding.short(budget.half_width), slope.tree())


def _sector(
    state: State, exact: Candidate, grid: Grid, sector: Sector, budget: Budget
) -> encoding.Tree:
    q, parity, location, listed = sector
    step, indices, found = location.step, exact.geometry.indices(SectorName(q, parity)), {}
    for i in listed:
        (centre,) = step.inside[i].centres

        starts = [
            [
                modes.combination(state.equation, *each)
                for each in zip(indices, step.modes, np.split(x, [sum(step.modes[0])]), strict=True)
            ]
            for x in step.vectors(i).T
        ]
        tolerance = budget.eigenpairs[q, parity, i]
        aim = digits.eigenpair_aim(state, indices, tolerance)
        cluster = eigenpairs.resolved(state, grid, indices, centre, starts, aim)
        found[i] = digits.eigenpairs(state, exact, cluster, tolerance)
    return encoding.sector(q, parity, [encoding.step(step, eigenpairs=found)])


def _coarsening(
    state: State, locations: Sequence[Location], tolerance: float, effort: int
) -> Coarsening:
    grid, count = state.profile.grid, limits.COARSE_DEGREE + 8
    angles = np.pi * (np.arange(count) + 0.5) / count
    transform = np.cos(np.outer(np.arange(count), angles)) * 2 / count

    def points(ends: Array) -> Array:
        return (ends[:-1, None] + np.diff(ends)[:, None] * (1 + np.cos(angles)) / 2).ravel()

    s, t = (points(each.ends) for each in grid)
    ell, p = state.equation.index
    density = 3 * state.equation.g * state.profile(s, t) ** 2 * np.outer(s**ell, t**p)
    cells = density.reshape(grid.across.pieces, count, -1, count).swapaxes(1, 2)
    sums = abs(transform @ cells @ transform.T).cumsum(axis=2).cumsum(axis=3)
    dropped = (sums[:, :, -1:, -1] - sums.diagonal(axis1=2, axis2=3)).max(axis=(0, 1))
    degree = min(limits.COARSE_DEGREE, int(np.argmax(dropped < 0.6 * tolerance)))
    bits = max(0, math.ceil(math.log2(6 * (degree + 1) ** 2 / tolerance)))
    kept = [counts for each in locations for counts in each.step.modes]
    lost = modes.moment_precision(grid, kept, degree)
    return Coarsening(degree, bits, bits + 64 + lost * (2 + effort) // 2)
