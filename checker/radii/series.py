"""Classes of modes, and finite Fourier series whose product is the convolution."""

from collections.abc import Iterable
from typing import NamedTuple

from flint import acb, acb_poly

from ..errors import require


class ModeClass(NamedTuple):
    """The modes k ≥ 1 with k ≡ ±residue modulo 2(nodes + 1)."""

    residue: int
    nodes: int

    @property
    def period(self) -> int:
        return 2 * (self.nodes + 1)

    def between(self, low: int, high: int) -> list[int]:
        """The modes with low ≤ k ≤ high, for low ≥ 1, in increasing order."""
        plus, minus = (
            range(low + (sign * self.residue - low) % self.period, high + 1, self.period)
            for sign in (1, -1)
        )
        return sorted({*plus, *minus})

    def run(self, first: int, length: int) -> list[int]:
        modes = self.between(first, first + length * self.period)[:length]
        require(modes[0] == first, f"mode {first} is not in class {self.residue}")
        return modes


class Series:
    """Coefficients a_k for k = −top, −top + 2, …, top. All others are zero."""

    def __init__(self, top: int, packed: acb_poly) -> None:
        self.top = top
        self.packed = packed  # a_k is its coefficient number (k + top)/2

    @staticmethod
    def symmetric(modes: list[int], values: Iterable[acb], sign: int) -> "Series":
        """Extend values on increasing modes k ≥ 0 of one parity by a_−k = sign·a_k."""
        top = modes[-1]
        dense = [acb(0)] * (top + 1)
        for k, value in zip(modes, values, strict=True):
            dense[(top - k) // 2] = value if sign == 1 else -value
            dense[(top + k) // 2] = value
        return Series(top, acb_poly(dense))

    def on(self, modes: Iterable[int]) -> list[acb]:
        """The coefficients at modes k ≥ 0 of this series' parity."""
        return [self.packed[(k + self.top) // 2] for k in modes]

    def __add__(self, other: "Series") -> "Series":
        short, long = (self, other) if self.top < other.top else (other, self)
        return Series(long.top, long.packed + short.packed.left_shift((long.top - short.top) // 2))

    def __mul__(self, other: "Series | acb | int") -> "Series":
        if isinstance(other, Series):
            return Series(self.top + other.top, self.packed * other.packed)
        return Series(self.top, self.packed * other)

    def times_mode(self) -> "Series":
        """The series k·a_k. Coefficient i has k = 2i − top, and z·d/dz multiplies it by i."""
        times_index = self.packed.derivative().left_shift(1)
        return Series(self.top, times_index * 2 - self.packed * self.top)
