"""Numbers beyond doubles, as arrays of Python integers in units of 2^−bits."""

import math
from typing import NamedTuple

import numpy as np

from .linear import Array


class Fixed(NamedTuple):
    """The first axis of `parts` holds the real part and, if there is one, the imaginary part."""

    parts: Array
    bits: int

    @staticmethod
    def from_doubles(values: Array, bits: int) -> "Fixed":
        """Exact to 60 bits of the largest value."""
        parts = np.array([values.real, values.imag] if np.iscomplexobj(values) else [values])
        scale = min(bits, 60 - math.frexp(np.abs(parts).max())[1])
        integers = np.rint(np.ldexp(parts, scale)).astype(np.int64).astype(object)
        return Fixed(integers << (bits - scale), bits)

    def doubles(self) -> Array:
        parts = (self.parts / (1 << self.bits)).astype(float)
        return parts[0] if len(parts) == 1 else parts[0] + 1j * parts[1]

    def rounded(self, unit: float) -> "Fixed":
        shift = self.bits - bits_for(unit)
        if shift <= 0:
            return self
        return Fixed((self.parts + (1 << (shift - 1))) >> shift, self.bits - shift)


def bits_for(unit: float) -> int:
    """The fewest bits with 2^−bits ≤ unit."""
    return 1 - math.frexp(unit)[1]
