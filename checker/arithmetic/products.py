"""The checker's only product of polynomials. It is exact, whatever FLINT's routines return.

Each polynomial is packed into one integer, so a convolution is one multiplication. Python does the
short ones. FLINT does the long ones, and its answer is confirmed modulo a secret prime.
"""

import os
from collections.abc import Sequence
from functools import cache

from flint import fmpz

_SHORT_BITS = 12_000  # below this, Python is as fast as the detour through FLINT
_PRIME_BYTES = 16
_PRIMALITY_ROUNDS = 50


def convolve(one: Sequence[int], other: Sequence[int]) -> list[int]:
    """The coefficients of (Σ one[i]·zⁱ)(Σ other[j]·zʲ)."""
    if not one or not other:
        return []
    # Every coefficient, of the factors too, lies strictly between ±2^(8·width − 1).
    largest = _height(one) * _height(other) * min(len(one), len(other))
    width = largest.bit_length() // 8 + 1
    product = multiply(_packed(one, width), _packed(other, width))
    return _unpacked(product, width, len(one) + len(other) - 1)


def multiply(left: int, right: int) -> int:
    if min(left.bit_length(), right.bit_length()) > _SHORT_BITS:
        product, prime = _flint_product(left, right), _secret_prime()
        if product % prime == (left % prime) * (right % prime) % prime:
            return product
    return left * right


def _flint_product(left: int, right: int) -> int:
    return int(fmpz(left) * fmpz(right))


def _height(coefficients: Sequence[int]) -> int:
    return max(1, max(coefficients), -min(coefficients))


def _bias(width: int, count: int) -> int:
    """2^(8·width − 1) in each of `count` slots. Adding it leaves no slot negative."""
    return int.from_bytes((bytes(width - 1) + b"\x80") * count, "little")


def _packed(coefficients: Sequence[int], width: int) -> int:
    """The polynomial's value at z = 256^width."""
    half = 1 << (8 * width - 1)
    slots = b"".join([(each + half).to_bytes(width, "little") for each in coefficients])
    return int.from_bytes(slots, "little") - _bias(width, len(coefficients))


def _unpacked(value: int, width: int, count: int) -> list[int]:
    half, from_bytes = 1 << (8 * width - 1), int.from_bytes
    slots = (value + _bias(width, count)).to_bytes(width * count, "little")
    return [from_bytes(slots[i : i + width], "little") - half for i in range(0, len(slots), width)]


@cache
def _secret_prime() -> int:
    """Drawn once in each process, from the more than 2^119 primes ≡ 3 mod 4 that have 128 bits."""
    while True:
        n = _random_integer(_PRIME_BYTES) | 1 << (8 * _PRIME_BYTES - 1) | 3
        # Miller and Rabin's test, which for n ≡ 3 mod 4 is a single power.
        bases = (_random_integer(2 * _PRIME_BYTES) for _ in range(_PRIMALITY_ROUNDS))
        if all(pow(base, n // 2, n) in (1, n - 1) for base in bases):
            return n


def _random_integer(length: int) -> int:
    return int.from_bytes(os.urandom(length), "little")
