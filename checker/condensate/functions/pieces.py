"""Piecewise polynomials: one Chebyshev series on each cell of a mesh."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from ..format.witnesses import Integers, Profile
from .chebyshev import Series


def read_series(integers: Integers) -> Series:
    return Series(integers.values(), 1, integers.outer).times(Fraction(2) ** integers.exponent)


@dataclass
class Piecewise:
    pieces: tuple[Series, ...]

    def __init__(self, pieces: Iterable[Series]) -> None:
        self.pieces = tuple(pieces)

    @staticmethod
    def read(profile: Profile) -> "Piecewise":
        return Piecewise(map(read_series, profile))

    def __iter__(self) -> Iterator[Series]:
        return iter(self.pieces)

    def __add__(self, other: "Piecewise") -> "Piecewise":
        return Piecewise(a + b for a, b in zip(self, other, strict=True))

    def __sub__(self, other: "Piecewise") -> "Piecewise":
        return self + other.times(-1)

    def __mul__(self, other: "Piecewise") -> "Piecewise":
        return Piecewise(a * b for a, b in zip(self, other, strict=True))

    def times(self, factor: Fraction | int) -> "Piecewise":
        return self.map(lambda piece: piece.times(factor))

    def fixed(self, variable: int, t: Fraction | int) -> "Piecewise":
        return self.map(lambda piece: piece.fixed(variable, t))

    def map(self, function: Callable[[Series], Series]) -> "Piecewise":
        return Piecewise(map(function, self))

    def upper(self) -> Fraction:
        """|f| ≤ upper on the mesh."""
        return max(piece.upper() for piece in self)

    def lower(self) -> Fraction:
        """f ≥ lower on the mesh."""
        return min(piece.lower() for piece in self)
