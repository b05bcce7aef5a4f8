"""Beyond doubles: the exact residual of a rounded function, and a correction in doubles."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from checker.arithmetic.balls import ball
from checker.condensate.format.problems import TwoAxisProblem
from checker.condensate.geometry.trap import Trap
from checker.condensate.theorems import digits
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import interpolate

from ...errors import SearchError
from .. import encoding
from ..functions.curve import Array
from ..functions.refine import decimal
from . import meshes, profiles
from .eigenpairs import Cluster
from .grid import Field, Index
from .profiles import Exact
from .state import State

_DOUBLES = 3e-12  # a residual that doubles give, for a norm and a W of 1 and no power of s
_ROUGH = 1e-7  # one from which a correction starts
_GAIN = 1e-9  # of one correction
_MOST_CORRECTIONS = 4


def candidate(problem: TwoAxisProblem, profile: Exact, mu: Fraction) -> Candidate:
    geometry = Trap(problem, profile.grid.meshes)
    potential = interpolate(geometry, tuple(profiles.no_potential(profile.grid)))
    return Candidate(geometry, potential, profile.piecewise(), Fraction(0), mu)


def exact_state(problem: TwoAxisProblem, state: State, tolerance: float) -> tuple[Exact, Fraction]:
    """ψ̄ and μ̄, from a state that is accurate to about `tolerance` over the gain of a correction."""
    depth, norm = state.depth(), state.profile.norm()
    aim = first_aim(state, tolerance)
    profile = profiles.rounded(state.profile, aim, depth)
    mu = decimal(state.mu, aim / norm) if problem.mu is None else problem.mu
    for _ in range(_MOST_CORRECTIONS):
        exact = candidate(problem, profile, mu)
        residual = profiles.doubles(exact.residual)
        missing = None if problem.mass is None else float(ball(problem.mass) - exact.norm**2)
        size = float(exact.geometry.norm_bound(exact.residual, exact.index))
        aim = max(tolerance, size * _GAIN)
        base = State(state.equation, float(mu), profile.field())
        change, shift = _state_change(base, residual, missing, aim)
        profile = profiles.rounded(change, aim * 0.7, depth, profile)
        mu += decimal(shift, aim / norm / 100)
        if aim == tolerance:
            return profile, mu
    raise SearchError(f"the residual of the state stays at {size:.1e}")


def first_aim(state: State, tolerance: float) -> float:
    """The residual from which one correction reaches the tolerance, if doubles allow it."""
    norm = state.profile.norm()
    least = _least(state, [state.equation.index]) * norm
    return max(min(tolerance / _GAIN / 10, _ROUGH * norm), least)


def eigenpair_aim(state: State, indices: Sequence[Index], tolerance: float) -> float:
    """The tolerance, if doubles reach it, and otherwise the residual that a correction needs."""
    return tolerance if tolerance >= _least(state, indices) else max(tolerance, _ROUGH)


def eigenpairs(
    state: State, exact: Candidate, cluster: Cluster, tolerance: float
) -> list[encoding.Tree]:
    """The cluster's grid has the terms for the aim that goes with this tolerance."""
    trees, aim = [], eigenpair_aim(state, cluster.operator.indices, tolerance)
    for i, (omega, x) in enumerate(zip(cluster.omegas.tolist(), cluster.vectors, strict=True)):
        depth = state.depth() + abs(omega)
        parts = _rounded(cluster, x, aim, depth, [None] * 4)
        real, imag = (decimal(each, aim / 20) for each in (omega.real, omega.imag))
        if aim > tolerance:
            u, v = (
                digits.Component(a.index, a.piecewise(), b.piecewise())
                for a, b in (parts[:2], parts[2:])
            )
            residuals = digits.residuals(exact, digits.Eigenpair(real, imag, (u, v)))
            cells = [[profiles.doubles(f) for f in each[1:]] for each in residuals]
            finer, change, shift = _eigenpair_change(state, cluster, i, cells, tolerance)
            parts = _rounded(finer, change, tolerance, depth, parts)
            real += decimal(shift.real, tolerance / 20)
            imag += decimal(shift.imag, tolerance / 20)
        trees.append(encoding.eigenpair_of(real, imag, *(each.tree() for each in parts)))
    return trees


def _least(state: State, indices: Sequence[Index]) -> float:
    """Lemma C weighs the noise near the axis by the largest power of s on its piece."""
    return _DOUBLES * (1 + state.depth()) * 1.7 ** max(ell for ell, _ in indices)


def _state_change(
    state: State, residual: list[Array], missing: float | None, tolerance: float
) -> tuple[Field, float]:
    """Newton's method for the change alone, whose rounding errors are as small as it is."""
    grid, index, _ = state.profile
    change, shift = Field(grid, index, np.zeros(grid.shape)), 0.0
    while True:
        state = state._replace(profile=state.profile.on(grid))
        change, y = change.on(grid), grid.values(state.profile.c)
        start, cubic = grid.from_cells(residual), state.equation.g * grid.power(index)
        for _ in range(3):
            c = change.c
            d = grid.values(c)
            left = start + grid.h0(c, index) - (state.mu + shift) * d - shift * y
            left += cubic * (3 * y * (y + d) + d * d) * d
            gained = grid.inner(2 * state.profile.c + c, c, index)
            step, more = state.correction(left, None if missing is None else missing - gained, 1e-5)
            change, shift = change._replace(c=c + step), shift + more
        whole = change._replace(c=state.profile.c + change.c)
        if (finer := meshes.finer([whole], tolerance / 4)) is None:
            return change, shift
        grid = finer


def _eigenpair_change(
    state: State, cluster: Cluster, i: int, residual: list[list[list[Array]]], tolerance: float
) -> tuple[Cluster, Array, complex]:
    """One step of Newton's method, on a grid with enough terms for it."""
    while True:
        grid = cluster.operator.grid
        values = np.array([grid.from_cells(a) + 1j * grid.from_cells(b) for a, b in residual])
        if not np.iscomplexobj(cluster.omegas):
            values = values.real
        change, column = cluster.correction(i, values, 1e-9)
        # The coefficients that the rounding kept are far from the last ones.
        if (finer := meshes.finer(cluster.operator.fields(change), tolerance / 4)) is None:
            return cluster, change, complex(column[i])
        cluster = cluster.on(state, finer)


def _rounded(
    cluster: Cluster, x: Array, tolerance: float, depth: float, bases: Sequence[Exact | None]
) -> list[Exact]:
    """The real and the imaginary part of u, then of v."""
    share = 0.6 * tolerance / math.sqrt(4 if np.iscomplexobj(x) else 2)
    fields = [
        field._replace(c=part)
        for field in cluster.operator.fields(x)
        for part in (field.c.real, field.c.imag)
    ]
    return [
        profiles.rounded(field, share, depth, base)
        for field, base in zip(fields, bases, strict=True)
    ]
