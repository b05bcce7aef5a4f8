"""Functions of μ on a segment, as Chebyshev series in t. A *layer* is one coefficient."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from checker.condensate.format import limits
from checker.condensate.format.witnesses import Index
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise

from ...errors import SearchError
from .. import encoding
from ..functions.curve import Array
from .protocol import Solver

_NOISE, _LOUDEST = 3e-14, 1e-7  # of the largest layer, in doubles
_ROUNDS = 12
SPARE = 8  # layers that are worth having, rather than to plan two halves anew


class TooLongError(SearchError):
    """Shorter segments would do."""


class Span(NamedTuple):
    """μ = middle + t·length/2."""

    low: Fraction
    high: Fraction

    @property
    def length(self) -> Fraction:
        return self.high - self.low

    @property
    def ends(self) -> tuple[float, float]:
        return float(self.low), float(self.high)

    def mu(self, t: float) -> float:
        return float(self.low) + float(self.length) * (1 + t) / 2

    def t(self, mu: float | Fraction) -> float:
        return float(2 * (Fraction(mu) - self.low) / self.length - 1)


def nodes(count: int) -> Array:
    """Those for 2n + 1 include those for n + 1."""
    return np.sin(np.pi * np.linspace(-0.5, 0.5, count)).round(15)


def fitted(values: Sequence[Array | float] | Array) -> Array:
    """The layers, from the values at the nodes."""
    count = len(values)
    inverse = np.linalg.inv(chebyshev.chebvander(nodes(count), count - 1))
    return np.tensordot(inverse, np.array(values), 1)


def at(layers: Array, t: float) -> Array:
    return np.tensordot(chebyshev.chebvander(t, len(layers) - 1)[0], layers, 1)


def lower(layers: Array) -> float:
    """Lemma C."""
    return float(layers[0] - abs(layers[1:]).sum())


class Decay(NamedTuple):
    """The sizes of the layers, continued geometrically below the noise."""

    sizes: Array
    ratio: float

    @staticmethod
    def of(sizes: Sequence[float] | Array) -> "Decay":
        envelope = np.maximum.accumulate(np.array(sizes)[::-1])[::-1]
        clear = envelope[: max(2, _above_the_noise(envelope))]
        half = (len(clear) - 1) // 2
        ratio = (max(clear[-1], 1e-300) / max(clear[half], 1e-300)) ** (1 / (len(clear) - 1 - half))
        return Decay(clear, min(max(float(ratio), 1e-6), 0.9))

    def count(self, tolerance: float) -> int:
        """Of the layers above the tolerance."""
        beyond = math.log(tolerance / max(self.sizes[-1], 1e-300)) / math.log(self.ratio)
        return max(2, int((self.sizes > tolerance).sum()) + max(0, math.floor(beyond)))

    def require_short(self, tolerance: float, subject: str, spare: int = 0) -> int:
        """That count. Beyond a point, two segments cost less than more layers."""
        count, decades = self.count(tolerance), math.log10(self.sizes[0] / tolerance)
        if count > min(limits.MU_DEGREE - 4, 4 + 1.6 * max(decades, 2) + spare):
            raise TooLongError(f"{subject} changes too fast with μ")
        return count


def _above_the_noise(envelope: Array) -> int:
    """Where L₊ is nearly singular the noise is high, and shows as a plateau."""
    floor = max(envelope[-2], 1e-300)
    start = int((envelope > 8 * floor).sum())
    length = len(envelope) - 2 - start
    if start and length > 1 and floor < _LOUDEST * envelope[0]:
        expected = (envelope[start] / envelope[0]) ** (length / start)
        if floor / envelope[start] > expected**0.4:
            return start
    return int((envelope > _NOISE * envelope[0]).sum())


def sampled(
    value: Callable[[float], Array], size: Callable[[Array], float], goal: float, subject: str
) -> tuple[Array, Decay]:
    """The interpolant at ever more nodes, until its error is about `goal` of its size."""
    known: dict[float, Array] = {}
    for count in (5, 9, 17, 33):
        known |= {t: value(t) for t in nodes(count).tolist() if t not in known}
        layers = fitted([known[t] for t in nodes(count).tolist()])
        decay = Decay.of(list(map(size, layers)))
        if count > 9:
            decay.require_short(goal * decay.sizes[0], subject)
        if decay.count(goal * decay.sizes[0]) <= count or len(decay.sizes) < count:
            break
    return layers, decay


def converge(
    residual: Callable[[], tuple[float, float]],
    correct: Callable[[int], object],
    count: Callable[[], int],
    decay: Decay,
    tolerance: float,
) -> float:
    """Newton's method, with more layers if need be. It stops where it stalls.

    `residual` gives the size of the whole, and of its layers beyond those of the unknown.
    """
    sizes: list[float] = []
    while True:
        size, tail = residual()
        sizes.append(size)
        stalled = len(sizes) > 2 and size > sizes[-3] / 8
        if stalled and tail > max(size / 4, tolerance):
            # A faint singularity near the segment, which the noise of doubles had hidden.
            raise TooLongError(f"more terms in μ leave a residual of {size:.1e}")
        if size < tolerance or stalled or len(sizes) > _ROUNDS - math.log10(tolerance) / 4:
            return size
        more = math.log(tolerance / 4 / tail) / math.log(decay.ratio) if tail else 0
        # A tail far below the whole is the error's, and goes with it.
        more = min(more, decay.count(tolerance / 1e3) - count()) if tail < size / 30 else more
        correct(min(limits.MU_DEGREE, count() + max(0, math.ceil(min(more, 2 * count())))))


def exact(solver: Solver, index: Index, layers: Array, tolerance: float) -> Piecewise:
    """One profile, from the vector of each layer."""
    rounded = [solver.exact(index, each, tolerance / len(layers) ** 0.5) for each in layers]
    exponent = min(0, *(own for own, _ in rounded))
    pieces = []
    for cells in zip(*(each for _, each in rounded), strict=True):
        shape = np.max([each.shape for each in cells], axis=0)
        block = np.zeros((len(cells), max(1, shape[0]), shape[1]), object)
        for layer, cell, (own, _) in zip(block, cells, rounded, strict=True):
            layer[: cell.shape[0], : cell.shape[1]] = cell * 2 ** (own - exponent)
        pieces.append(Series(block.ravel().tolist(), 2**-exponent, block.shape[1::-1]))
    return Piecewise(pieces)


def depth(y: Piecewise) -> int:
    return max(piece.shape[2] for piece in y)


def beyond(y: Piecewise, count: int) -> Piecewise:
    """With the first layers set to zero."""

    def cut(piece: Series) -> Series:
        start = min(count * piece.shape[0] * piece.shape[1], len(piece.numerators))
        return Series([0] * start + piece.numerators[start:], piece.denominator, piece.outer)

    return y.map(cut)


def in_doubles(y: Piecewise) -> list[Array]:
    """For each cell, by layer, row and degree."""
    return [
        np.array([each / piece.denominator for each in piece.numerators]).reshape(piece.shape[::-1])
        for piece in y
    ]


def encoded(y: Piecewise) -> encoding.Tree:
    """Its denominators must be powers of two."""
    unit, layers, cells = max(piece.denominator for piece in y), depth(y), []
    for piece in y:
        block = np.zeros((layers, *piece.shape[1::-1]), object)
        numerators = np.array(piece.numerators, object) * (unit // piece.denominator)
        block[: piece.shape[2]] = numerators.reshape(piece.shape[::-1])
        cells.append(
            block[..., : np.flatnonzero((block != 0).any(axis=(0, 1))).max(initial=-1) + 1]
        )
    return encoding.profile_of(1 - unit.bit_length(), cells)
