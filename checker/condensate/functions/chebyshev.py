"""Chebyshev series on −1 ≤ t ≤ 1 with rational coefficients. All their arithmetic is exact."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from math import lcm

from ...arithmetic.products import convolve


@dataclass(frozen=True)
class Series:
    """Σ numerators[k]·T_k(t) / denominator, with a positive denominator."""

    numerators: list[int]
    denominator: int = 1

    @staticmethod
    def of(*coefficients: Fraction) -> "Series":
        denominator = lcm(*(each.denominator for each in coefficients))
        return Series([int(each * denominator) for each in coefficients], denominator)

    def __add__(self, other: "Series") -> "Series":
        denominator = lcm(self.denominator, other.denominator)
        mine, theirs = denominator // self.denominator, denominator // other.denominator
        pairs = zip_longest(self.numerators, other.numerators, fillvalue=0)
        return Series([a * mine + b * theirs for a, b in pairs], denominator)

    def __mul__(self, other: "Series") -> "Series":
        """With z = e^(iθ) and t = cos θ, it is the real part of a(t)·Σ b_k z^k."""
        a, b = sorted((self.numerators, other.numerators), key=len)
        if not a:
            return Series([])
        twice = convolve([*a[:0:-1], 2 * a[0], *a[1:]], b)
        middle = len(a) - 1
        folded = twice[middle:]
        for k in range(1, len(a)):
            folded[k] += twice[middle - k]
        return Series(folded, 2 * self.denominator * other.denominator)

    def times(self, factor: Fraction) -> "Series":
        top, bottom = factor.as_integer_ratio()
        return Series([a * top for a in self.numerators], self.denominator * bottom)

    def derivative(self) -> "Series":
        slope = [0] * (len(self.numerators) + 1)
        for k in reversed(range(1, len(self.numerators))):
            slope[k - 1] = slope[k + 1] + 2 * k * self.numerators[k]
        slope[0] //= 2
        return Series(slope[:-2], self.denominator)

    def ends(self) -> tuple[Fraction, Fraction]:
        """The values at t = −1 and t = 1."""
        even, odd = sum(self.numerators[::2]), sum(self.numerators[1::2])
        return Fraction(even - odd, self.denominator), Fraction(even + odd, self.denominator)

    def at(self, t: Fraction) -> Fraction:
        top, bottom = t.as_integer_ratio()
        total, previous, current = 0, 1, top  # bottom^k·T_k(t), for two consecutive k
        for a in self.numerators:
            total = (total + a * previous) * bottom
            previous, current = current, 2 * top * current - bottom * bottom * previous
        return Fraction(total, self.denominator * bottom ** len(self.numerators))

    def upper(self) -> Fraction:
        """Lemma C: |f(t)| ≤ upper."""
        return Fraction(sum(map(abs, self.numerators)), self.denominator)

    def lower(self) -> Fraction:
        """Lemma C: f(t) ≥ lower."""
        constant, rest = self.numerators[:1], self.numerators[1:]
        return Fraction(sum(constant) - sum(map(abs, rest)), self.denominator)

    def coarsened(self, degree: int, bits: int) -> "Series":
        """Some shorter series nearby. Whoever uses it bounds the difference."""
        half = self.denominator // 2
        kept = [((a << bits) + half) // self.denominator for a in self.numerators[: degree + 1]]
        while kept and not kept[-1]:
            kept.pop()
        return Series(kept, 1 << bits)
