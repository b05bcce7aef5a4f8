"""Chebyshev series on −1 ≤ t ≤ 1 with rational coefficients. All their arithmetic is exact.

A series has up to three variables: 0 and 1 run along the axes, and MU along a segment of μ.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import chain, zip_longest
from math import lcm, prod
from operator import itemgetter, mul

from ...arithmetic.products import convolve

MU = 2


@dataclass(frozen=True)
class Series:
    """Σ numerators[i, j, k]·T_i·T_j·T_k / denominator, with i fastest. The denominator is > 0."""

    numerators: list[int]
    denominator: int = 1
    outer: tuple[int, ...] = (1, 1)  # how many j and k there are

    @staticmethod
    def of(*coefficients: Fraction, variable: int = 0) -> "Series":
        denominator = lcm(*(each.denominator for each in coefficients))
        outer = tuple(len(coefficients) if each == variable else 1 for each in (1, MU))
        return Series([int(each * denominator) for each in coefficients], denominator, outer)

    @property
    def shape(self) -> tuple[int, ...]:
        rows, layers = self.outer
        return len(self.numerators) // (rows * layers), rows, layers

    def __add__(self, other: "Series") -> "Series":
        if not (self.numerators and other.numerators):
            return other if other.numerators else self
        denominator = lcm(self.denominator, other.denominator)
        mine, theirs = denominator // self.denominator, denominator // other.denominator
        width, rows, layers = map(max, self.shape, other.shape)
        pairs = zip_longest(self.laid_out(width, rows), other.laid_out(width, rows), fillvalue=0)
        total = [a * mine + b * theirs for a, b in pairs]
        total += [0] * (width * rows * layers - len(total))
        return Series(total, denominator, (rows, layers))

    def __sub__(self, other: "Series") -> "Series":
        return self + other.times(-1)

    def __mul__(self, other: "Series") -> "Series":
        """With z = e^(iθ) and t = cos θ, it is the real part of a(t)·Σ b_k z^k in each variable."""
        a, b = sorted((self, other), key=lambda each: len(each.numerators))
        if not a.numerators:
            return Series([])
        shared = {i: n - 1 for i, n in enumerate(a.shape) if n > 1 and b.shape[i] > 1}
        for variable in shared:
            a = a.along(variable, lambda line: [*line[:0:-1], 2 * line[0], *line[1:]], 2)
        # With room for a whole row and layer of the product, one convolution does all variables.
        width, rows, layers = (m + n - 1 for m, n in zip(a.shape, b.shape, strict=True))
        numerators = convolve(a.laid_out(width, rows), b.laid_out(width, rows))
        product = Series(numerators, a.denominator * b.denominator, (rows, layers))
        for variable, middle in shared.items():
            product = product.along(variable, partial(_folded, middle))
        return product

    def times(self, factor: Fraction | int) -> "Series":
        top, bottom = factor.as_integer_ratio()
        return Series([a * top for a in self.numerators], self.denominator * bottom, self.outer)

    def derivative(self, variable: int = 0) -> "Series":
        return self.along(variable, _derivative)

    def fixed(self, variable: int, t: Fraction | int) -> "Series":
        """The series in the other variables, where this one is t."""
        (top, bottom), degree = t.as_integer_ratio(), max(0, self.shape[variable] - 1)
        values = [bottom**degree, top * bottom**degree // bottom]  # bottom^degree·T_k(t)
        for _ in range(1, degree):
            values.append(2 * top * values[-1] // bottom - values[-2])
        return self.along(variable, lambda line: [sum(map(mul, line, values))], values[0])

    def at(self, *point: Fraction | int) -> Fraction:
        """The value, if the point has a t for each variable of the series."""
        for variable, t in enumerate(point):
            self = self.fixed(variable, t)
        (numerator,) = self.numerators or [0]
        return Fraction(numerator, self.denominator)

    def substituted(self, middle: Fraction, half_width: Fraction) -> "Series":
        """f(middle + half_width·t) for a series in one variable, by Clenshaw's recurrence."""
        unit = 2 * lcm(middle.denominator, half_width.denominator)
        a, b = int(middle * unit), int(half_width * unit / 2)
        degree, square = max(0, len(self.numerators) - 1), unit * unit
        here, after = list[int](), list[int]()  # each step brings a factor `unit`
        for k in reversed(range(len(self.numerators))):
            # 2t·T_j = T_(j+1) + T_|j−1|
            raised, lowered = [0, *(2 * x for x in here[:1]), *here[1:]], here[1:]
            terms = zip_longest(here, raised, lowered, after, fillvalue=0)
            twice = 2 if k else 1
            here, after = [twice * (a * x + b * (y + z)) - square * w for x, y, z, w in terms], here
            here[0] += unit ** (degree - k) * self.numerators[k]
        return Series(here, self.denominator * unit**degree)

    def upper(self) -> Fraction:
        """Lemma C: |f| ≤ upper."""
        return Fraction(sum(map(abs, self.numerators)), self.denominator)

    def lower(self) -> Fraction:
        """Lemma C: f ≥ lower."""
        constant, rest = self.numerators[:1], self.numerators[1:]
        return Fraction(sum(constant) - sum(map(abs, rest)), self.denominator)

    def coarsened(self, degree: int, bits: int) -> "Series":
        """Some shorter series nearby. Whoever uses it bounds the difference."""
        half = self.denominator // 2
        rounded = [((a << bits) + half) // self.denominator for a in self.numerators]
        short = Series(rounded, 1 << bits, self.outer)
        for variable in range(3):
            if not any(short.numerators):
                return Series([], 1 << bits)
            count, stride = short.shape[variable], prod(short.shape[:variable])
            last = max(i // stride % count for i, a in enumerate(short.numerators) if a)
            short = short.along(variable, itemgetter(slice(min(degree, last) + 1)))
        return short

    def along(
        self, variable: int, linear: Callable[[list[int]], list[int]], divisor: int = 1
    ) -> "Series":
        """Apply linear/divisor to the coefficients of one variable, for each of the others."""
        if not self.numerators:
            return Series([], self.denominator)
        shape = list(self.shape)
        stride = prod(shape[:variable])
        block, result = stride * shape[variable], list[int]()
        for start in range(0, len(self.numerators), block):
            lines = [
                linear(self.numerators[start + i : start + block : stride]) for i in range(stride)
            ]
            result += lines[0] if stride == 1 else chain.from_iterable(zip(*lines, strict=True))
        shape[variable] = len(lines[0])
        return Series(result, self.denominator * divisor, (shape[1], shape[2]))

    def laid_out(self, width: int, height: int) -> list[int]:
        """The numerators, with [i, j, k] at i + width·(j + height·k), up to the last one."""
        count, rows, layers = self.shape
        if rows * layers == 1 or not count:
            return self.numerators
        flat = [0] * (count + width * (rows - 1 + height * (layers - 1)))
        for line in range(rows * layers):
            start = width * (line % rows + height * (line // rows))
            flat[start : start + count] = self.numerators[line * count : (line + 1) * count]
        return flat


def _folded(middle: int, powers: list[int]) -> list[int]:
    """The real part of Σ powers[k]·z^(k − middle)."""
    folded = powers[middle:]
    for k in range(1, middle + 1):
        folded[k] += powers[middle - k]
    return folded


def _derivative(line: list[int]) -> list[int]:
    slope = [0] * (len(line) + 1)
    for k in reversed(range(1, len(line))):
        slope[k - 1] = slope[k + 1] + 2 * k * line[k]
    slope[0] //= 2
    return slope[: max(1, len(line) - 1)]
