"""Choose the pieces of each axis, and the terms on them."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from checker.condensate.geometry.oscillator import UNIT

from ...errors import SearchError
from ..functions.curve import Array
from ..geometry.space import Mesh
from .grid import Field, Grid
from .profiles import effects

MOST_TERMS = 96
_TERMS = 14
_MOST_PIECES = 12
_LATTICE = 16  # breakpoints fall on this many to twice as many parts of the mesh, or on finer ones


def lengths(field: Field, energy: float, decades: float) -> Array:
    """On each axis, where cutting off a function of this energy costs a residual this small.

    The function is taken to be at least as wide as the field.
    """
    found = []
    for k, axis in enumerate(field.grid):
        heights = abs(axis.values @ _sections(field, k)).max(axis=1)
        heights *= axis.s ** (field.index[k] / 2)
        core = math.sqrt(axis.s[heights > 1e-2 * heights.max()].max())
        left = energy - field.grid[1 - k].oscillator.level(0)
        spare = 1.5 + 0.4 * field.index[k]  # WKB misses a power of x
        found.append(axis.oscillator.extent(left, core, decades + spare))
    return np.array(found)


def fitted(fields: Sequence[Field], ends: Array, accuracy: float = 1e-7) -> Grid:
    """The longest pieces on which a few terms give each field to this relative accuracy."""
    meshes = []
    for k, end in enumerate(ends):
        tests = [_test(field, k, accuracy) for field in fields]
        meshes.append(_greedy(tests, end * UNIT))
    return Grid.of([each.oscillator for each in fields[0].grid], meshes, (_TERMS + 2,) * 2)


def extended(grid: Grid, ends: Array) -> Grid:
    """With one more piece on each axis, which reaches this far."""
    meshes = []
    for mesh, end in zip(grid.meshes, ends * UNIT, strict=True):
        meshes.append((*mesh, _on_lattice(max(end, mesh[-1] + 1))[1]))
    return Grid.of([each.oscillator for each in grid], meshes, [each.terms for each in grid])


def finer(fields: Sequence[Field], tolerance: float) -> Grid | None:
    """A grid with more terms, unless the last ones add less than this to the residuals."""
    grid = fields[0].grid
    table = sum(effects(field) for field in fields)
    terms = []
    for k, axis in enumerate(grid):
        by_function = np.sum(table, axis=1 - k)
        by_degree = by_function[1:].reshape(-1, axis.pieces).sum(axis=1)
        last, earlier = by_degree[-2:].max(), by_degree[-8:-6].max()
        more = 0
        if not last <= tolerance:
            rate = max(math.log(earlier / last) / 6, 0.25) if math.isfinite(last) else math.nan
            if axis.terms >= MOST_TERMS or math.isnan(rate):
                raise SearchError(f"a function needs more than {MOST_TERMS} terms on a piece")
            more = min(math.ceil(math.log(last / tolerance) / rate) + 1, axis.terms)
        terms.append(min(axis.terms + more + more % 2, MOST_TERMS))
    return None if terms == [each.terms for each in grid] else grid.with_terms(terms)


def _sections(field: Field, k: int) -> Array:
    """Each column is the function along this axis, at one point of the other."""
    other = field.grid[1 - k]
    return np.moveaxis(field.c, k, 0) @ other.values.T * other.s ** (field.index[1 - k] / 2)


def _test(field: Field, k: int, accuracy: float) -> Callable[[int, int], bool]:
    """Whether the last Chebyshev coefficients between two breakpoints are small enough."""
    axis, power, sections = field.grid[k], field.index[k] / 2, _sections(field, k)
    height = abs(axis.values @ sections * axis.s[:, None] ** power).max()
    angles = np.pi * (np.arange(_TERMS + 2) + 0.5) / (_TERMS + 2)
    transform = np.cos(np.outer([_TERMS, _TERMS + 1], angles)) * 2 / len(angles)

    def fits(low: int, high: int) -> bool:
        a, b = (low / UNIT) ** 2, (high / UNIT) ** 2
        last = transform @ axis.at((b + a + (b - a) * np.cos(angles)) / 2) @ sections
        return bool(abs(last).max() * b**power < accuracy * height)

    return fits


def _on_lattice(length: float) -> tuple[int, int]:
    """A unit, and the next multiple of it. Coarse breakpoints keep all numbers short."""
    unit = 2 ** math.floor(math.log2(length / _LATTICE))
    return unit, unit * math.ceil(length / unit)


def _greedy(tests: Sequence[Callable[[int, int], bool]], length: float) -> Mesh:
    def fits(low: int, high: int) -> bool:
        return all(test(low, high) for test in tests)

    (unit, end), mesh = _on_lattice(length), [0]
    while mesh[-1] < end:
        low, step = mesh[-1], unit
        while step > 1 and not fits(low, low + 2 * step):
            step //= 2
        high = min(end, low + step - low % step + step)
        while high < end and fits(low, high + step):
            high += step
        mesh.append(min(high, end))
        if len(mesh) > _MOST_PIECES + 1:
            raise SearchError(f"the state needs more than {_MOST_PIECES} pieces on an axis")
    if len(mesh) > 2 and 3 * (end - mesh[-2]) < mesh[-2] - mesh[-3]:
        del mesh[-2]  # so far out, the function is too small to need a short piece
    return tuple(mesh)
