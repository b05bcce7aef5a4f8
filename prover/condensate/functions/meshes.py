"""Choose the pieces, and the degree of the potential on each."""

import math
from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from flint import acb, arb

from checker.arithmetic.balls import ball
from checker.condensate.format import limits
from checker.condensate.format.witnesses import Interpolation
from checker.condensate.geometry.geometry import Geometry
from checker.condensate.theorems.interpolation import interpolation_error

from ...errors import ProofError, SearchError
from ..geometry.space import Mesh, Space
from .curve import Array

TERMS = 26  # on a good mesh, a series with this many terms has DECADES digits
DECADES = 13
_ELLIPSES = (2, 3, 5, 8, 16, 40, 256, 2**16, 2**40)
_PHASE_OF_A_PIECE = 11
_LARGEST_POTENTIAL = 1e15


def halved(mesh: Mesh, which: Iterable[bool]) -> Mesh:
    middles = [(a + b) // 2 for (a, b), split in zip(pairwise(mesh), which, strict=True) if split]
    finer = tuple(sorted({*mesh, *middles}))
    if len(finer) < len(mesh) + len(middles) or len(finer) > limits.PIECES:
        raise SearchError("the functions vary too fast for the pieces that a certificate may have")
    return finer


def resolving_potential(space: Space, mesh: Mesh) -> Mesh:
    """The checker's own bound decides, so no narrow spike is missed."""
    while True:
        geometry, rough = space.exact(mesh), []
        for j, middle in enumerate(geometry.axes[0].middles):
            value = geometry.potential(acb(ball(middle)))
            size = float(abs(value))
            if not size < _LARGEST_POTENTIAL:
                # Only next to a singular point have the pieces become short.
                is_long = mesh[j + 1] - mesh[j] > mesh[-1] / 1000
                raise _singular(space, mesh, j, is_too_large=is_long and value.is_finite())
            rough.append(_cheapest(geometry, j, 10.0**-DECADES * (1 + size)).degree > TERMS)
        if not any(rough):
            return mesh
        try:
            mesh = halved(mesh, rough)
        except SearchError:
            raise _singular(space, mesh, rough.index(True)) from None


def fitted(
    space: Space,
    mesh: Mesh,
    profile: Callable[[Array], Array],
    mu: float,
    frequency: float,
    decades: float,
) -> Mesh:
    """Long and fine enough for the state, and for eigenfunctions up to this frequency."""
    angular = space.angular
    x = space.panels(space.position(mesh)).x.ravel()
    values = abs(profile(space.variable(x)) * x**angular)
    core = float(x[values > 1e-2 * values.max()].max())
    needed = space.covering(space.first_mesh, mu + frequency, core, decades + 2)
    mesh = space.covering(mesh, mu + frequency, core, decades + 2)
    end = space.variable(space.position(needed))[-1]

    def kinetic(s: Array) -> Array:
        density = space.g * profile(s.ravel()).reshape(s.shape) ** 2 * s**angular
        bare = space.confinement(s) + space.potential(s) - mu
        # Where a function decays it is small, and needs fewer of its digits.
        waves = np.maximum(-bare - np.minimum(density, 2 * density) + frequency, 0)
        decay = np.maximum(bare + 2 * density + frequency, 0)
        return np.maximum(waves, decay / 4) * (s <= end)

    return resolving_waves(space, mesh, kinetic)


def resolving_waves(space: Space, mesh: Mesh, kinetic: Callable[[Array], Array]) -> Mesh:
    """No piece holds more than a few wavelengths, where the kinetic energy is at most this."""
    while True:
        ends = space.position(mesh)
        wave_numbers = np.sqrt(2 * kinetic(space.variable(space.panels(ends).x)).max(axis=1))
        if not any(long := wave_numbers * np.diff(ends) > _PHASE_OF_A_PIECE):
            return mesh
        mesh = halved(mesh, long)


def interpolation(geometry: Geometry, tolerance: float) -> tuple[Interpolation, ...]:
    chosen = tuple(_cheapest(geometry, j, tolerance) for j in range(len(geometry.axes[0].middles)))
    if max(each.degree for each in chosen) > limits.DEGREE:
        raise SearchError("V needs a polynomial of too high a degree")
    return chosen


def _cheapest(geometry: Geometry, piece: int, tolerance: float) -> Interpolation:
    best = Interpolation(10**6, 2)
    for ellipse in _ELLIPSES:
        error = interpolation_error(
            geometry,
            geometry.axes[0].middles[piece],
            geometry.axes[0].half_widths[piece],
            0,
            ellipse,
        )
        if error < tolerance:
            return Interpolation(1, ellipse)
        if not error < arb(2) ** 4000:
            break
        degree = math.ceil(float((error / tolerance).log()) / math.log(ellipse))
        best = min(best, Interpolation(degree, ellipse))
    return best


def _singular(space: Space, mesh: Mesh, piece: int, is_too_large: bool = False) -> ProofError:
    x = space.position(mesh)[piece : piece + 2].mean()
    where = f"x = {round(x, 6) + 0.0:g}"
    if is_too_large:
        return ProofError(f"V is too large near {where}. {space.advice()}")
    return ProofError(
        f"V seems to have a branch point or a pole at or very near {where}, or is too steep"
        " there. The proof needs a V that is analytic in a strip around the whole box"
    )
