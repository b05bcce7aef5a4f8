"""Classes of modes, and finite Fourier series. convolution.py multiplies two of them."""

from collections.abc import Iterable
from typing import NamedTuple

from flint import acb

from ...errors import require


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
        return list(plus) if plus == minus else sorted([*plus, *minus])

    def run(self, first: int, length: int) -> list[int]:
        modes = self.between(first, first + length * self.period)[:length]
        require(modes[0] == first, f"mode {first} is not in class {self.residue}")
        return modes


class Series:
    """Coefficients a_k = values[k] and a_−k = sign·a_k, for k ≥ 0. All others are zero."""

    def __init__(self, values: dict[int, acb], sign: int) -> None:
        self.values = values
        self.sign = sign

    @property
    def top(self) -> int:
        return max(self.values, default=0)

    def on(self, modes: Iterable[int]) -> list[acb]:
        """The coefficients at modes k ≥ 0."""
        zero = acb(0)
        return [self.values.get(k, zero) for k in modes]

    def __add__(self, other: "Series") -> "Series":
        """For series of one sign."""
        total = self.values.copy()
        for k, a in other.values.items():
            total[k] = total[k] + a if k in total else a
        return Series(total, self.sign)

    def __mul__(self, constant: acb | int) -> "Series":
        factor = acb(constant)
        return Series({k: a * factor for k, a in self.values.items()}, self.sign)
