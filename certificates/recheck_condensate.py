"""The part of recheck.py that verifies traps and potentials, in formats 2 and 3.

Lemmas and theorems are those of docs/condensate-mathematics.md, range-mathematics.md and
two-axis-mathematics.md, and the numbered rules those of docs/condensate-format.md. A series is
integers in some unit, and carries a bound on its error. A matrix is plain integers, whose
roundings `theorem_a` allows for. All other bounds are fractions.
"""

import re
from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, reduce
from itertools import accumulate, combinations, pairwise, product, zip_longest
from math import ceil, factorial, floor, gcd, isqrt, lcm, prod
from operator import add, mul, sub, truediv
from typing import Any, NamedTuple

from mpmath import iv, libmp
from recheck import Bounds, RejectedError, admit, require, root, watch_the_clock

Number = int | Fraction
Index = tuple[int, int]  # ℓ, and the parity along the second axis
NIL, HALF = Fraction(0), Fraction(1, 2)
T = 2  # the variable along a segment; 0 and 1 are the axes
HALVINGS = 400
GUARD = 24  # bits by which the roundings of Theorem A stay below 1


# ---- Numbers -------------------------------------------------------------------------------------


def up(x: Fraction) -> Fraction:
    """A short number that is at least x ≥ 0."""
    shift = max(0, 64 + x.denominator.bit_length() - x.numerator.bit_length())
    return Fraction(-((-x.numerator << shift) // x.denominator), 1 << shift)


def sqrt(x: Fraction) -> Fraction:
    """At least √x."""
    return up(root(x).high) if x else NIL


def modulus(*parts: Fraction) -> Fraction:
    """At least the Euclidean norm, and exactly that of a real number."""
    return sqrt(sum((x * x for x in parts), NIL)) if any(parts[1:]) else abs(parts[0])


def over_one_unit(numbers: Sequence[Number]) -> tuple[list[int], Fraction]:
    denominator = lcm(*(x.denominator for x in numbers))
    whole = [x.numerator * (denominator // x.denominator) for x in numbers]
    common = gcd(*whole) or 1
    return [x // common for x in whole], Fraction(common, denominator)


def interval(x: Number) -> Any:
    return iv.mpf(x.numerator) / x.denominator


def wide(z: Any) -> Any:
    """Widened, so that nothing rests on how mpmath rounds the last bits of a function."""
    slack = iv.ldexp(iv.mpf([-1, 1]), 8 - iv.prec)
    return z * (1 + (iv.mpc(slack, slack) if isinstance(z, iv.mpc) else slack))


def ends(x: Any, bits: int) -> Bounds:
    """Fractions on either side of an interval. The margin keeps tiny ends from being long."""
    outer = x + iv.ldexp(iv.mpf([-1, 1]), -bits - 4)
    return Bounds(*(Fraction(*map(int, libmp.to_rational(end))) for end in outer._mpi_))


def fixed(x: Any, bits: int) -> int:
    """x·2^bits, within 1."""
    low, high = ends(iv.ldexp(x, bits), 0)
    require(high - low <= HALF, "an elementary function is not known to enough digits")
    return round(low)


def erf_of_root(s: Fraction) -> Any:
    """erf √s = 2√(s/π)·e^−s·Σ (2s)^k/(2k + 1)!!, and 1 − e^−s ≤ erf √s ≤ 1."""
    if s > iv.prec:
        return wide(iv.mpf(1))
    low = high = 1 << iv.prec
    least = most = k = 0
    while high > 1 or k < 2 * s:
        least, most, k = least + low, most + high, k + 1
        above, below = 2 * s.numerator, (2 * k + 1) * s.denominator
        low, high = low * above // below, -(-high * above // below)
    # Each later term is at most half of the one before.
    total = iv.ldexp(iv.mpf([least, most + 2 * high]), -iv.prec)
    return wide(2 * iv.sqrt(interval(s) / iv.pi) * iv.exp(-interval(s)) * total)


# A row of integers below 2^(8·width − 1) in size is packed as Σ row[i]·2^(8·width·i). Sums and
# products of packed rows are then those of polynomials, as long as every entry stays that small.


def bias(count: int, width: int) -> int:
    return int.from_bytes((bytes(width - 1) + b"\x80") * count, "little")


def pack(row: Sequence[int], width: int) -> int:
    half = 1 << 8 * width - 1
    data = b"".join([(x + half).to_bytes(width, "little") for x in row])
    return int.from_bytes(data, "little") - bias(len(row), width)


def unpack(packed: int, count: int, width: int) -> list[int]:
    half, read = 1 << 8 * width - 1, int.from_bytes
    data = (packed + bias(count, width)).to_bytes(count * width, "little")
    return [read(data[i : i + width], "little") - half for i in range(0, len(data), width)]


# ---- Chebyshev series ----------------------------------------------------------------------------

Rows = dict[tuple[int, int], list[int]]


def trimmed(rows: Rows) -> Rows:
    for row in rows.values():
        while row and not row[-1]:
            row.pop()
    return {key: row for key, row in rows.items() if row}


@dataclass(frozen=True)
class Series:
    """A function on [−1, 1]³ that is everywhere within `error` of unit·Σ rows[j, k][i]·TᵢTⱼTₖ."""

    rows: Rows
    unit: Fraction
    error: Fraction = NIL

    def __add__(self, other: "Series") -> "Series":
        (m, n), unit = over_one_unit([self.unit * bool(self.rows), other.unit * bool(other.rows)])
        rows = {}
        for key in self.rows | other.rows:
            pairs = zip_longest(self.rows.get(key, ()), other.rows.get(key, ()), fillvalue=0)
            rows[key] = [m * x + n * y for x, y in pairs]
        return Series(trimmed(rows), unit, self.error + other.error)

    def __sub__(self, other: "Series") -> "Series":
        return self + -1 * other

    def __rmul__(self, factor: Number) -> "Series":
        return Series(self.rows, self.unit * factor, abs(self.error * factor)) if factor else ZERO

    @cached_property
    def total(self) -> int:
        return sum(sum(map(abs, row)) for row in self.rows.values())

    def most(self) -> Fraction:
        """Lemma C: the modulus is at most this."""
        return up(self.total * abs(self.unit) + self.error)

    def bounds(self) -> Bounds:
        """Lemma C: the values lie between these."""
        middle = self.rows.get((0, 0), [0])[0] * self.unit
        spread = self.total * abs(self.unit) - abs(middle) + self.error
        return Bounds(middle - spread, middle + spread)

    def within(self, error: Fraction) -> "Series":
        return Series(self.rows, self.unit, up(self.error + error))

    def rounded(self, tolerance: Fraction) -> "Series":
        """In a coarser unit, a power of two, which adds at most `tolerance` to the error."""
        count = sum(map(len, self.rows.values()))
        a, b = (tolerance / (count + 1)).as_integer_ratio()
        unit = Fraction(2) ** (a.bit_length() - b.bit_length())
        if not tolerance or unit <= abs(self.unit):
            return self
        moved = min(count * unit / 2, self.total * abs(self.unit))  # 0 is no farther
        return Series(self.in_units(unit), unit, up(self.error + moved))

    def in_units(self, unit: Fraction) -> Rows:
        """The nearest whole coefficients."""
        m, n = (2 * self.unit / unit).as_integer_ratio()
        return trimmed({key: [(m * x + n) // (2 * n) for x in y] for key, y in self.rows.items()})

    def along(self, axis: int, change: Callable[[Sequence[int]], list[int]]) -> "Series":
        """Applies a linear map to the coefficients of one variable."""
        watch_the_clock()
        if axis == 0:
            return replace(self, rows=trimmed({key: change(x) for key, x in self.rows.items()}))
        groups: dict[int, dict[int, list[int]]] = defaultdict(dict)
        for key, row in self.rows.items():
            groups[key[2 - axis]][key[axis - 1]] = row
        rows = {}
        for other, group in groups.items():
            lines = zip_longest(*(group.get(n, ()) for n in range(max(group) + 1)), fillvalue=0)
            for n, changed in enumerate(zip(*map(change, lines), strict=True)):
                rows[(n, other) if axis == 1 else (other, n)] = list(changed)
        return replace(self, rows=trimmed(rows))

    def length(self, axis: int) -> int:
        sizes = (key[axis - 1] + 1 if axis else len(row) for key, row in self.rows.items())
        return max(sizes, default=1)

    def derivative(self, axis: int, half: Fraction) -> "Series":
        """With respect to centre + half·(the variable)."""
        require(not self.error, "only an exact series has a derivative")

        def doubled(row: Sequence[int]) -> list[int]:
            slope = [0] * (len(row) + 1)
            for k in range(len(row) - 1, 0, -1):
                slope[k - 1] = slope[k + 1] + 4 * k * row[k]
            return [slope[0] // 2, *slope[1:]]

        return HALF / half * self.along(axis, doubled)

    def summed(self, axis: int, weights: Sequence[Number]) -> "Series":
        """With weights[k] for Tₖ, which must come from a value or a mean, to keep the error."""
        whole, unit = over_one_unit(weights)
        result = self.along(axis, lambda row: [sum(map(mul, row, whole))])
        return Series(result.rows, self.unit * unit, self.error)

    def at(self, axis: int, t: Number) -> "Series":
        values = [1, t]
        while len(values) < self.length(axis):
            values.append(2 * t * values[-1] - values[-2])
        return self.summed(axis, values)

    def between(self, start: Fraction, stop: Fraction) -> "Series":
        """A series in t alone, written anew for start ≤ t ≤ stop."""
        terms = (x * self.unit * shifted(k, start, stop) for (_, k), [x] in self.rows.items())
        return sum(terms, ZERO).within(self.error)


ZERO = Series({}, Fraction(1))
Function = list[Series]  # on each cell


def affine(middle: Number, half: Number = 0, axis: int = T) -> Series:
    (m, n), unit = over_one_unit([middle, half])
    rows = {(0, 0): [m], (2 - axis, axis - 1): [n]} if axis else {(0, 0): [m, n]}
    return Series(trimmed(rows), unit)


def chord(start: Fraction, stop: Fraction) -> Series:
    return affine((start + stop) / 2, (stop - start) / 2)


@lru_cache(maxsize=256)
def shifted(k: int, start: Fraction, stop: Fraction) -> Series:
    """Tₖ between start and stop."""
    if k < 2:
        return chord(start, stop) if k else affine(1)
    return 2 * times(chord(start, stop), shifted(k - 1, start, stop)) - shifted(k - 2, start, stop)


def times(a: Series, b: Series, tolerance: Fraction = NIL) -> Series:
    """a·b, by 2TᵢTⱼ = Tᵢ₊ⱼ + T|ᵢ₋ⱼ|. The factors and the product are rounded to the tolerance."""
    if a.rows and b.rows and tolerance:
        a, b = a.rounded(tolerance / b.most()), b.rounded(tolerance / a.most())
    error = up(a.most() * b.error + a.error * b.most())
    if not (a.rows and b.rows):
        return ZERO.within(error)
    width = (8 * a.total * b.total).bit_length() // 8 + 1
    centre, count = b.length(0) - 1, a.length(0) + 2 * b.length(0) - 2
    size = prod(a.length(axis) + b.length(axis) - 1 for axis in (1, T)) * count
    admit(size * (width + 40) <= 2**28, "a product of series is over the limit on memory")
    left = {key: pack(x, width) for key, x in a.rows.items()}
    sums: dict[tuple[int, int], int] = defaultdict(int)
    for (j, k), x in b.rows.items():
        watch_the_clock()
        # Laid out from −n to n, so that one product has the sums and the differences.
        mirrored = pack([*x[:0:-1], 2 * x[0], *x[1:]], width)
        for (j2, k2), packed in left.items():
            term = packed * mirrored << 8 * width * (centre + 1 - len(x))
            for key in product((j + j2, abs(j - j2)), (k + k2, abs(k - k2))):
                sums[key] += term
    rows = {}
    for key, packed in sums.items():
        both = unpack(packed, count, width)
        sides = zip_longest(both[centre:], [0, *both[:centre][::-1]], fillvalue=0)
        rows[key] = [x + y for x, y in sides]
    return Series(trimmed(rows), a.unit * b.unit / 8, error).rounded(tolerance)


def mix(*terms: tuple[Number | Series, Function]) -> Function:
    """Σ factor·function, where a factor may depend on t."""
    scaled = ([times(y, c) if isinstance(c, Series) else c * y for y in f] for c, f in terms)
    return [reduce(Series.__add__, cell) for cell in zip(*scaled, strict=True)]


def sup(f: Function) -> Fraction:
    return max(y.most() for y in f)


# ---- Matrices ------------------------------------------------------------------------------------

Matrix = list[list[int]]


def transposed(a: Matrix) -> Matrix:
    return list(map(list, zip(*a, strict=True)))


def matmul(a: Matrix, b: Matrix) -> Matrix:
    largest = max(max(map(abs, row)) for row in b) * (max(sum(map(abs, row)) for row in a) + 1)
    width, count = largest.bit_length() // 8 + 1, len(b[0])
    admit(len(a) * count * width <= 2**27, "a matrix is over the limit on memory")
    packed, rows = [pack(row, width) for row in b], []
    for row in a:
        watch_the_clock()
        rows.append(unpack(sum(map(mul, row, packed)), count, width))
    return rows


def frobenius(a: Matrix) -> int:
    return isqrt(sum(sum(map(mul, row, row)) for row in a)) + 1


def norm_of(a: Matrix, unit: Fraction) -> Fraction:
    """At least ‖S‖ for S = a·unit, by ‖S‖ ≤ ‖SSᵀ‖_F^½."""
    shift = (frobenius(a) // len(a) >> 18).bit_length()
    short = [[x >> shift for x in row] for row in a]  # Each entry moves by less than 1.
    return (isqrt(frobenius(matmul(short, transposed(short)))) + 1 + len(a) << shift) * unit


# ---- Axes: a round trap, or a box ----------------------------------------------------------------


class Axis:
    """Its pieces in s, and the modes of H₀ along it."""

    def __init__(self, points: list[Fraction], terms: int) -> None:
        self.points, self.terms = points, terms
        self.pieces = [((a + b) / 2, (b - a) / 2) for a, b in pairwise(points)]
        self.columns: list[tuple[int, ...]] = []
        self.bits = 0

    def table(self, count: int, bits: int) -> list[list[int]]:
        """The first moments of Tₖ, for each piece and each k < terms, within 2 units of 2^−bits."""
        raise NotImplementedError

    def moments(self, f: Sequence[int], start: int, stop: int, growth: int) -> list[int]:
        """Those of f in units of 2^−self.bits, so fine that `growth` times their error is < ⅛."""
        watch_the_clock()
        bits = (growth * sum(map(abs, f))).bit_length() + 4
        if stop > len(self.columns) or bits > self.bits:
            count, self.bits = max(len(self.columns), stop * 5 // 4 + 8), max(self.bits, bits + 48)
            size = len(f) * count * (self.bits + count * count.bit_length() + 400)
            admit(size <= 2**32, "the moments are over the limit on memory")
            self.columns = list(zip(*self.table(count, self.bits), strict=True))
        return [sum(map(mul, f, column)) for column in self.columns[start:stop]]


class Box(Axis):
    def __init__(self, walls: Bounds, marks: list[int], terms: int, pi: Bounds) -> None:
        self.width, self.pi = walls.high - walls.low, pi
        self.places = [Fraction(n, marks[-1]) for n in marks]
        super().__init__([walls.low + self.width * x for x in self.places], terms)

    def level(self, _: int, n: int) -> Bounds:
        return Bounds(*((pi * (n + 1) / self.width) ** 2 / 2 for pi in self.pi))

    def free(self, y: Series, axis: int, piece: int, _: int) -> Series:
        half = self.pieces[piece][1]
        return -HALF * y.derivative(axis, half).derivative(axis, half)

    def integrals(self, piece: int, count: int) -> list[Fraction]:
        """Lemma M1."""
        return [NIL if k % 2 else 2 * self.pieces[piece][1] / (1 - k * k) for k in range(count)]

    def table(self, count: int, bits: int) -> list[list[int]]:
        """Lemma M3. By parts, Tₐ·cos κx has the primitive Σ Tₐ⁽ⁿ⁾·sin(κx + nπ/2)/κⁿ⁺¹."""
        orders = range(self.terms)
        at_one = [
            [prod(a * a - j * j for j in range(n)) // prod(range(1, 2 * n, 2)) for n in orders]
            for a in orders
        ]
        signed = [
            [*row, *(-((-1) ** (a + n)) * x for n, x in enumerate(row))]
            for a, row in enumerate(at_one)
        ]
        halves = [(b - a) / 2 for a, b in pairwise(self.places)]
        # Each term below is within 3 + (its factor) units, and no factor exceeds `largest`.
        largest = ceil(1 / min(halves)) ** self.terms
        guard = (2 * sum(at_one[-1]) * (largest + 3)).bit_length()
        fine = bits + guard
        iv.prec = fine + guard + 64

        @cache
        def sine(turns: Fraction) -> int:
            watch_the_clock()
            return fixed(wide(iv.sin(iv.pi * interval(turns))), fine)

        sines = [
            [[sine((k * x + n * HALF) % 2) for k in range(1, count)] for n in range(4)]
            for x in self.places
        ]
        table = []
        for piece, half in enumerate(halves):
            factors = [
                fixed(interval(half) / wide(iv.pi * interval(half)) ** (n + 1), fine)
                for n in orders
            ]
            terms = [
                [(factors[n] * x >> fine) // k ** (n + 1) for k, x in enumerate(end[n % 4], 1)]
                for end in (sines[piece + 1], sines[piece])
                for n in orders
            ]
            rows = matmul(signed, terms)
            for row, whole in zip(rows, self.integrals(piece, self.terms), strict=True):
                table.append([round(whole / self.width * 2**bits), *(x >> guard for x in row)])
        return table

    def entries(self, f: Sequence[int], _: Index, size: Index) -> list[list[int]]:
        """Multiplication by f between the first modes, each entry within 2 of f's units."""
        m = self.moments(f, 0, sum(size) + 1, 2)
        return [
            [m[abs(i - j)] - m[i + j + 2] >> self.bits for j in range(size[1])]
            for i in range(size[0])
        ]


@lru_cache(maxsize=4096)
def laguerre(twice: int, count: int, bits: int) -> list[tuple[int, int, int]]:
    """Lemma M2 for 2ℓ + d = `twice` and Pₙ = 2ⁿpₙ, so that 2s·Pₙ = Pₙ₊₁ + aₙPₙ + bₙPₙ₋₁ is whole.

    Lists aₙ, bₙ and ⌊2^bits·‖Pₙ‖⌋, where the measure is over √π if the dimension is odd.
    """
    gamma = prod(Fraction(k, 2) for k in range(twice - 2, 0, -2))
    b = [2 * n * (2 * n + twice - 2) for n in range(count)]
    norms = (isqrt(floor(gamma * x * 4**bits)) for x in accumulate([1, *b[1:]], mul))
    return [(4 * n + twice, b[n], norm) for n, norm in enumerate(norms)]


@lru_cache(maxsize=4096)
def growth_of(twice: int, count: int) -> int:
    """At least the sum of the moduli of the coefficients of each Pₙ/‖Pₙ‖."""
    before, now, most = 0, 1, 0  # The zeros are positive, so that sum is |Pₙ| at s = −1.
    for a, b, norm in laguerre(twice, count, 8):
        before, now, most = now, (2 + a) * now - b * before, max(most, (now << 8) // norm + 1)
    return most


class Trap(Axis):
    def __init__(self, dim: int, aspect: Fraction, marks: list[int], terms: int) -> None:
        self.dim, self.aspect = dim, aspect
        self.radii = [Fraction(n, 2**16) for n in marks]
        super().__init__([x * x for x in self.radii], terms)
        self.known: dict[int, list[Fraction]] = {}

    def level(self, index: int, n: int) -> Bounds:
        level = self.aspect * (2 * n + index + Fraction(self.dim, 2))
        return Bounds(level, level)

    def free(self, y: Series, axis: int, piece: int, index: int) -> Series:
        centre, half = self.pieces[piece]
        slope = y.derivative(axis, half)
        inner = self.aspect**2 / 2 * y - 2 * slope.derivative(axis, half)
        return times(inner, affine(centre, half, axis)) - (2 * index + self.dim) * slope

    def integrals(self, piece: int, count: int) -> list[Fraction]:
        """Lemma M1: h·mₖ, which lacks half the area of the sphere."""
        (c, h), e = self.pieces[piece], Fraction(self.dim, 2)
        a, b = (x**self.dim for x in self.radii[piece : piece + 2])
        m = self.known.setdefault(piece, [(b - a) / e, (b + a - c / h * (b - a) / e) / (1 + e)])
        for k in range(len(m) - 1, count - 1):
            alpha, beta = Fraction(1, k + 1), Fraction(1, k - 1) if k > 1 else NIL
            rest = (alpha - beta) * (b + (-1) ** k * a) - 2 * c / h * m[k]
            m.append((rest - (1 - e * beta) * m[k - 1]) / (1 + e * alpha))
        return m[:count]

    def table(self, count: int, bits: int) -> list[list[int]]:
        """∫Tₐ·σ^(k + d/2 − 1)·e^−σ dσ for σ = λs, over √π if the dimension is odd."""
        pieces = [(self.aspect * c, self.aspect * h) for c, h in self.pieces]
        # A step of Chebyshev's recurrence multiplies the error by at most 2(1 + c)/h + 2.
        guard = (2 * max(ceil(2 * (1 + c) / h + 2) for c, h in pieces) ** self.terms).bit_length()
        count += self.terms
        iv.prec = bits + guard + factorial(count + 2).bit_length() + 64
        gammas = []  # the lower incomplete gamma functions at each breakpoint
        for s in (self.aspect * x for x in self.points):
            watch_the_clock()
            x, term = interval(s), wide(iv.exp(-interval(s)))
            if self.dim == 2:
                order, values, term = iv.mpf(1), [1 - term], term * x
            else:
                order, values, term = interval(HALF), [erf_of_root(s)], term * iv.sqrt(x / iv.pi)
            for k in range(count):
                values.append((order + k) * values[-1] - term)
                term *= x
            gammas.append([fixed(value, bits + guard) for value in values[self.dim // 3 :]])
        table = []
        for (c, h), (start, stop) in zip(pieces, pairwise(gammas), strict=True):
            watch_the_clock()
            (one, centre, half), _ = over_one_unit([1, c, h])
            rows = [[y - x for x, y in zip(start, stop, strict=True)]]
            rows.append([(one * y - centre * x) // half for x, y in pairwise(rows[0])])
            while len(rows) < self.terms:
                terms = zip(pairwise(rows[-1]), rows[-2], strict=False)
                rows.append([2 * (one * y - centre * x) // half - z for (x, y), z in terms])
            table += [[x >> guard for x in row[: count - self.terms]] for row in rows[: self.terms]]
        return table

    def entries(self, f: Sequence[int], indices: Index, size: Index) -> list[list[int]]:
        """Lemma M2: multiplication by f between the first modes of two indices.

        The recurrences are exact. The moments' errors move an entry by ⅛ of f's unit at most, those
        of the norms by ¼, and the division by 1.
        """
        (m, n), count, start = size, sum(size) - 1, sum(indices) // 2
        left, right = (2 * index + self.dim for index in indices)
        moments = self.moments(f, start, start + count, growth_of(left, m) * growth_of(right, n))
        a, b, norms = zip(*laguerre(right, count, self.bits), strict=True)
        now, before, row = [x << k for k, x in enumerate(moments)], [0] * count, []
        for a_j, b_j in zip(a, b, strict=True):
            row.append(now[0])
            terms = zip(now, now[1:], before, strict=False)
            now, before = [y - a_j * x - b_j * z for x, y, z in terms], now
        before, rows = [0] * count, []
        for a_i, b_i, norm in laguerre(left, m, self.bits):
            rows.append([(row[j] << self.bits) // (norm * norms[j]) for j in range(n)])
            near = zip([0, *row], row, row[1:], before, a, b, strict=False)
            row, before = [z + (c - a_i) * y + d * x - b_i * w for x, y, z, w, c, d in near], row
        return rows


# ---- The text of V, and Lemma U ------------------------------------------------------------------

Tree = tuple[Any, ...]  # an operation and its operands
NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"


class NotFiniteError(Exception):
    """An enclosure may hold a pole or meet a cut."""


def provided(holds: bool, z: Any) -> Any:
    if not holds:
        raise NotFiniteError
    return z


def tanh_and_sech(z: Any) -> tuple[Any, Any]:
    sign = 1 if z.real.mid > 0 else -1
    small, square = wide(iv.exp(-sign * z)), wide(iv.exp(-2 * sign * z))
    return sign * (1 - square) / (1 + square), 2 * small / (1 + square)


def atan(z: Any) -> Any:
    provided(0 not in z.real or abs(z.imag).b < 1, z)
    return iv.j / 2 * (wide(iv.log(1 - iv.j * z)) - wide(iv.log(1 + iv.j * z)))


def erf(z: Any) -> Any:
    """Its value at a real point, plus the step from there times the slopes on the way."""
    x = ends(z.real, iv.prec)
    start = (x.low + x.high) / 2
    step = z - interval(start)
    slopes = wide(2 / iv.sqrt(iv.pi) * iv.exp(-((interval(start) + step * iv.mpf([0, 1])) ** 2)))
    return (1 if start > 0 else -1) * erf_of_root(start * start) + step * slopes


FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "exp": iv.exp,
    "sin": iv.sin,
    "cos": iv.cos,
    "tan": lambda z: -iv.j * tanh_and_sech(iv.j * z)[0],
    "sinh": lambda z: -iv.j * iv.sin(iv.j * z),
    "cosh": lambda z: iv.cos(iv.j * z),
    "tanh": lambda z: tanh_and_sech(z)[0],
    "sech": lambda z: tanh_and_sech(z)[1],
    "sqrt": lambda z: iv.exp(wide(iv.log(provided(z.real.a > 0, z))) / 2),
    "log": lambda z: iv.log(provided(z.real.a > 0, z)),
    "atan": atan,
    "erf": erf,
}
OPERATIONS = {"+": add, "-": sub, "*": mul, "/": truediv}


def evaluated(tree: Tree, x: Any) -> Any:
    """An enclosure on the complex rectangle x, where every intermediate value must be finite."""
    name, *operands = tree
    if name == "x":
        value = x
    elif name in ("number", "pi"):
        value = iv.mpc(interval(operands[0]) if operands else wide(+iv.pi), 0)
    elif name == "^":
        value = evaluated(operands[0], x) ** abs(operands[1])
        value = 1 / value if operands[1] < 0 else value
    elif name in OPERATIONS:
        value = OPERATIONS[name](*(evaluated(operand, x) for operand in operands))
    else:
        watch_the_clock()
        z = evaluated(operands[0], x)
        value = wide(FUNCTIONS[name](provided(abs(z).b < 2**1000, z)))
    return provided(all(abs(part).b < iv.inf for part in (value.real, value.imag)), value)


class Parser:
    """The grammar of `potential`."""

    def __init__(self, text: str) -> None:
        self.tokens = deque([*re.findall(rf"{NUMBER}|[a-z]+|\*\*|[^ \t\r\n]", text), "the end"])
        self.tree = self.sum(0)
        self.expect("the end")
        admit(self.largest_power(self.tree) <= 1000, "a power in V is over the limit of 1,000")

    def take(self, *options: str) -> str:
        return self.tokens.popleft() if self.tokens[0] in options else ""

    def expect(self, token: str) -> None:
        found = self.tokens[0]
        admit(bool(self.take(token)), f"V has {found!a} where {token!a} belongs")

    def sum(self, depth: int) -> Tree:
        admit(depth <= 20, "V is over the limit of 20 levels of brackets")
        return self.chain("+-", lambda: self.chain("*/", lambda: self.factor(depth)))

    def chain(self, signs: str, operand: Callable[[], Tree]) -> Tree:
        tree = operand()
        while sign := self.take(*signs):
            tree = sign, tree, operand()
        return tree

    def factor(self, depth: int) -> Tree:
        sign, tree = self.take("+", "-"), self.atom(depth)
        if self.take("^", "**"):
            bracket = self.take("(")
            power = (-1 if self.take("+", "-") == "-" else 1) * self.number()
            admit(power.denominator == 1, "a power in V is not whole")
            if bracket:
                self.expect(")")
            tree = "^", tree, int(power)
        return ("-", ("number", 0), tree) if sign == "-" else tree

    def atom(self, depth: int) -> Tree:
        if name := self.take("x", "pi"):
            return (name,)
        if not (name := self.take(*FUNCTIONS)) and self.tokens[0] != "(":
            return "number", self.number()
        self.expect("(")
        tree = self.sum(depth + 1)
        self.expect(")")
        return (name, tree) if name else tree

    def number(self) -> Fraction:
        text = self.tokens.popleft()
        admit(bool(re.fullmatch(NUMBER, text)), f"V has {text!a} where a value belongs")
        exponent = int(text.lower().partition("e")[2] or 0)
        admit(len(text) <= 120 and abs(exponent) <= 99, "a number in V is over its limit")
        return Fraction(text)

    def largest_power(self, tree: Tree) -> int:
        inner = max((self.largest_power(x) for x in tree if type(x) is tuple), default=1)
        return inner * max(1, abs(tree[2])) if tree[0] == "^" else inner


def largest_on(tree: Tree, x: Bounds, y: Bounds, depth: int = 0) -> Any:
    """At least |U| on a rectangle, which is cut into 8 to 1,024 parts with finite enclosures."""
    if depth >= 3:
        sides = (iv.mpf([interval(low).a, interval(high).b]) for low, high in (x, y))
        try:
            return abs(evaluated(tree, iv.mpc(*sides))).b
        except NotFiniteError:
            if depth == 10:
                raise
    is_flat = x.high - x.low >= y.high - y.low
    low, high = x if is_flat else y
    halves = Bounds(low, (low + high) / 2), Bounds((low + high) / 2, high)
    return max(largest_on(tree, *((z, y) if is_flat else (x, z)), depth + 1) for z in halves)


def lemma_u(tree: Tree, c: Fraction, h: Fraction, p: int, ellipse: int, bits: int) -> Series:
    """U on a piece: its interpolant of degree p, with the error."""
    iv.prec, rho = bits + 64, Fraction(ellipse)
    across, upward = h * (rho + 1 / rho) / 2, h * (rho - 1 / rho) / 2
    cosines = [wide(iv.cos(iv.pi * j / p)) for j in range(2 * p)]
    try:
        most = largest_on(tree, Bounds(c - across, c + across), Bounds(-upward, upward))
        points = [iv.mpc(interval(c) + interval(h) * t, 0) for t in cosines[: p + 1]]
        values = [evaluated(tree, point).real for point in points]
    except NotFiniteError:
        raise RejectedError("Lemma U: V is not proved analytic around a piece") from None
    tail = 4 * most / iv.mpf(ellipse) ** p / (ellipse - 1)
    require(all(abs(x).b < 2**200 for x in (tail, *values)), "Lemma U: V or its error is too large")
    known, table = [ends(value, bits) for value in values], [fixed(x, bits) for x in cosines]
    whole = [round(x.low * 2**bits) * (2 if 0 < j < p else 1) for j, x in enumerate(known)]
    row = [
        sum(x * table[j * k % (2 * p)] for j, x in enumerate(whole)) * (2 if 0 < k < p else 1)
        for k in range(p + 1)
    ]
    # A coefficient is twice a mean of values times cosines, each of which is a little off.
    slip = max(x.high - x.low + (abs(x.low) + 2) / 2**bits for x in known)
    exact = Series(trimmed({(0, 0): row}), Fraction(1, 2 * p * 4**bits))
    return exact.within(ends(tail, bits).high + 2 * (p + 1) * slip).rounded(Fraction(1, 2**bits))


# ---- Reading: no inequality of the proof is here -------------------------------------------------


class Problem(NamedTuple):
    g: Fraction
    mu: Fraction | None
    mass: Fraction | None
    mu_range: Bounds | None
    nodes: int
    dim: int
    charge: int
    aspect: Fraction | None
    parity: int
    barriers: list[tuple[Fraction, Fraction]]
    box: Bounds | None
    potential: str

    def is_line(self) -> bool:
        return self.dim == 1 and not self.box

    def state_index(self) -> Index:
        return self.nodes % 2 if self.is_line() else abs(self.charge), self.parity

    def zeros(self) -> int:
        return self.nodes // 2 if self.is_line() else self.nodes

    def own_sector(self) -> Index:
        return self.nodes % 2 if self.is_line() else 0, self.parity

    def has_sector(self, q: int) -> bool:
        return q == 0 if self.box else q <= 1 or self.dim - bool(self.aspect) > 1

    def is_symmetric(self, q: int) -> bool:
        return self.charge == 0 or q == 0

    def indices(self, q: int, parity: int) -> list[Index]:
        return [(abs(self.charge + q), parity), (abs(self.charge - q), parity)]


Vector = list[Function]  # u and v
Point = tuple[Fraction, Fraction]  # a complex number


class Disc(NamedTuple):
    centres: list[Point]  # at each end of the step
    radius: Fraction | None  # None outside the reach
    signs: list[int]
    eigenpairs: list[tuple[Point, Vector, Vector]]  # ω̄, and the real and imaginary parts of x̄
    pair: int | None


class Step(NamedTuple):
    mu: Bounds | None
    modes: list[list[int]]
    reach: Fraction
    discs: list[Disc]
    columns: Matrix  # Xᵀ, in units of `unit`
    unit: Fraction

    def inside(self) -> list[tuple[Disc, Fraction]]:
        return [(disc, disc.radius) for disc in self.discs if disc.radius is not None]

    def outside(self) -> list[Disc]:
        return [disc for disc in self.discs if disc.radius is None]

    def below(self) -> int:
        """Theorem A(4): the number of eigenvalues below −R."""
        return sum(len(disc.signs) for disc in self.outside() if disc.centres[0][0] < 0)

    def meets_theorem_e(self) -> bool:
        columns = ((z, s) for disc in self.outside() for z in disc.centres for s in disc.signs)
        return all(y == 0 and x * sign > 0 for (x, y), sign in columns)


class Pair(NamedTuple):
    matrix: list[Series]
    columns: list[Vector]


class Segment(NamedTuple):
    mu: Bounds  # with equal ends for one state
    eta: Fraction
    slope: Function | None
    profile: Function
    r: Fraction
    inverse: list[Step]
    nodes: Step
    sectors: dict[Index, tuple[list[Step], list[Pair]]] | None  # by q and parity
    floors: list[tuple[Index, Fraction, list[Step]]]


def rational(text: str) -> Fraction:
    x = Fraction(text)
    admit(abs(x) <= 10**30, "a rational is over the limit of 10^30")
    admit(x.denominator.bit_length() <= 800, "a denominator is over the limit of 800 bits")
    return x


def span(item: Any) -> Bounds:
    low, high = rational(item["low"]), rational(item["high"])
    admit(low < high, "an interval is empty or reversed")
    return Bounds(low, high)


def problem_of(item: Any) -> Problem:
    g = rational(item["g"])
    mu, mass, aspect = (item.get(x) and rational(item[x]) for x in ("mu", "mass", "aspect"))
    mu_range, box = (item.get(x) and span(item[x]) for x in ("mu_range", "box"))
    barriers = [(rational(x["height"]), rational(x["width"])) for x in item.get("barriers", ())]
    nodes, dim = item["nodes"], item.get("dim", 1)
    charge, parity = item.get("charge", 0), item.get("parity", 0)
    admit(g != 0, "g is 0")
    admit([mu, mass, mu_range].count(None) == 2, "not exactly one of mu, mass and mu_range")
    sizes = mass, aspect, *(width for _, width in barriers)
    admit(all(x is None or x > 0 for x in sizes), "a mass, an aspect or a width is not positive")
    admit(charge == 0 or dim == (3 if aspect else 2), "there is no vortex in this geometry")
    fits = dim > 1 and not nodes and not barriers if aspect else not parity
    admit(fits, "the dimension, nodes, barriers or parity do not go with the number of axes")
    text = item.get("potential", "")
    return Problem(g, mu, mass, mu_range, nodes, dim, charge, aspect, parity, barriers, box, text)


class Certificate:
    """The records of a file that fits its schema. Any other fault of syntax is refused here."""

    def __init__(self, top: Any) -> None:
        self.problem = problem = problem_of(top["problem"])
        self.tree = Parser(problem.potential).tree if problem.box else None
        self.is_old, self.is_range = top["version"] == 2, problem.mu_range is not None
        self.marks: list[list[int]] = [top["breakpoints"]] if self.is_old else top["breakpoints"]
        self.interpolation = [(x["degree"], x["ellipse"]) for x in top["interpolation"]]
        self.precision: int = top["precision"]
        self.degree: int = top["coarsening"]["degree"]
        self.bits: int = top["coarsening"]["bits"]
        self.memory, self.columns = 0, 0
        admit(len(self.marks) == 1 + bool(problem.aspect), "not one list of breakpoints an axis")
        admit(len(self.interpolation) == len(self.marks[0]) - 1, "not one interpolant a piece")
        items = [self.as_segment(top)] if self.is_old else top["segments"]
        admit(self.is_range or len(items) == 1, "one state has one segment")
        self.segments = [self.segment(item) for item in items]

    def as_segment(self, top: Any) -> Any:
        """Version 2 in the shape of version 3, but for its steps."""
        if spectrum := top["spectrum"]:
            steps, floors = enumerate(spectrum["sectors"]), spectrum["floors"]
            sectors = [{"q": q, "parity": 0, "steps": [x], "pairs": []} for q, x in steps]
            floors = [x | {"angular": [x["angular"]], "steps": [x["location"]]} for x in floors]
            spectrum = {"sectors": sectors, "floors": floors}
        return top["state"] | {"inverse": [top["state"]["inverse"]], "spectrum": spectrum}

    def integers(self, data: bytes, width: int, shift: int = 0) -> list[int]:
        admit(len(data) % width == 0, "a bin does not hold whole integers")
        self.memory += len(data) // width * (40 + width + shift // 7)
        admit(self.memory <= 2**30, "the file is over the limit on bytes of memory")
        chunks = (data[i : i + width] for i in range(0, len(data), width))
        return [int.from_bytes(chunk, "little", signed=True) << shift for chunk in chunks]

    def profile(self, item: Any) -> Function:
        cells, layers = prod(len(marks) - 1 for marks in self.marks), item.get("layers", 1)
        lists = item["pieces"], item["widths"], item.get("rows", [1] * cells)
        admit(all(len(x) == cells for x in lists), "a profile has not one entry for each cell")
        admit(layers == 1 or self.is_range, "a profile of one state has layers")
        function = []
        for data, width, height in zip(*lists, strict=True):
            admit(height == 1 or len(self.marks) == 2, "a profile with one axis has rows")
            values = self.integers(data, width)
            n, rest = divmod(len(values), height * layers)
            admit(rest == 0 and n <= 201, "a bin is not whole rows of a degree up to 200")
            starts = range(len(values) and height * layers)
            rows = {(i % height, i // height): values[i * n : (i + 1) * n] for i in starts}
            function.append(Series(trimmed(rows), Fraction(2) ** item["exponent"]))
        return function

    def disc(self, item: Any, is_sector: bool) -> Disc:
        centres = [(rational(z["real"]), rational(z["imag"])) for z in item.get("centres", [item])]
        radius, eigenpairs = item["radius"] and rational(item["radius"]), []
        for x in item["eigenpairs"]:
            admit(is_sector and not self.is_range and radius is not None, "a stray eigenpair")
            real, imag = ([self.profile(x[f"{y}_{z}"]) for y in "uv"] for z in ("real", "imag"))
            eigenpairs.append(((rational(x["real"]), rational(x["imag"])), real, imag))
        return Disc(centres, radius, item["signs"], eigenpairs, item.get("pair"))

    def step(self, item: Any, has_mu: bool, is_sector: bool = False, pairs: int = 0) -> Step:
        modes = [[n] for n in item["modes"]] if self.is_old else item["modes"]
        admit(len(modes) == 1 + is_sector, "not one list of modes for each component")
        admit(len(self.marks) == 2 or all(len(x) == 1 for x in modes), "modes of a second axis")
        admit(max(map(sum, modes)) <= 700, "a step is over the limit on modes")
        admit((item.get("mu") is not None) == has_mu, "a step's mu is missing or stray")
        n = sum(map(sum, modes))
        discs = [self.disc(x, is_sector) for x in item["discs" if self.is_old else "inside"]]
        admit(all(len(x.centres) == 1 + has_mu for x in discs), "not one centre for each end")
        admit(all(x.pair is None or x.pair < pairs for x in discs), "a disc names no pair")
        if self.is_old:
            fits = all(len(x["columns"]) == len(x["signs"]) for x in item["discs"])
            admit(fits, "a disc has not one sign for each column")
            bins = [column for x in item["discs"] for column in x["columns"]]
        else:
            self.columns += n
            admit(self.columns <= 50_000, "the file is over the limit on columns")
            bins = [item["x"]]
            discs += self.outside(item["outside"], has_mu, is_sector)
        admit(sum(len(disc.signs) for disc in discs) == n, "not one column for each mode")
        least = min(-16, *(x["exponent"] for x in bins))  # The model is rounded to its square.
        parts = [self.integers(x["values"], x["width"], x["exponent"] - least) for x in bins]
        admit(all(len(part) * len(parts) == n * n for part in parts), "X is not square")
        columns = [part[i : i + n] for part in parts for i in range(0, len(part), n)]
        mu = span(item["mu"]) if has_mu else None
        return Step(mu, modes, rational(item["reach"]), discs, columns, Fraction(2) ** least)

    def outside(self, items: list[Any], has_mu: bool, is_sector: bool) -> Iterator[Disc]:
        fits = all(8 * x["width"] + abs(x["exponent"]) <= 400 for x in items)
        admit(fits, "the outside centres are over the limit of 400 bits")
        lists = [self.integers(x["values"], x["width"]) for x in items]
        fits = len(lists) == 1 + has_mu and len(lists[0]) == len(lists[-1]) <= 1400
        admit(fits, "not one outside centre for each column and each end")
        units = [Fraction(2) ** x["exponent"] for x in items]
        for path in zip(*lists, strict=True):
            centres = [(x * unit, NIL) for x, unit in zip(path, units, strict=True)]
            yield Disc(centres, None, [-1 if is_sector and path[0] < 0 else 1], [], None)

    def steps(self, items: list[Any], is_sector: bool = False, pairs: int = 0) -> list[Step]:
        admit(self.is_range or len(items) == 1, "one state has one step in each list")
        return [self.step(item, self.is_range, is_sector, pairs) for item in items]

    def pair(self, item: Any) -> Pair:
        admit(self.is_range, "one state has no pair")
        matrix = []
        for x in item["matrix"]:
            values = self.integers(x["values"], x["width"])
            admit(len(values) <= 65, "Λ is over the limit on its degree")
            rows = {(0, k): [value] for k, value in enumerate(values)}
            matrix.append(Series(trimmed(rows), Fraction(2) ** x["exponent"]))
        return Pair(matrix, [[self.profile(item[y][i]) for y in "uv"] for i in (0, 1)])

    def segment(self, item: Any) -> Segment:
        mass, spectrum = item["mass"], item["spectrum"]
        admit((item.get("mu") is not None) == self.is_range, "a segment's mu is missing or stray")
        admit((mass is None) == (self.problem.mass is None), "a segment's mass is missing or stray")
        admit(spectrum is not None or not self.is_range, "a range lacks a spectrum")
        middle = rational(mass["mu"]) if mass else self.problem.mu or NIL
        sectors, floors = {}, []
        order = [(x["parity"], x["q"]) for x in spectrum["sectors"]] if spectrum else []
        admit(all(a < b for a, b in pairwise(order)), "the sectors do not rise")
        for x in spectrum["sectors"] if spectrum else ():
            admit(x["parity"] < len(self.marks), "a sector with one axis has a parity")
            pairs = [self.pair(pair) for pair in x["pairs"]]
            sectors[x["q"], x["parity"]] = self.steps(x["steps"], True, len(pairs)), pairs
        for x in spectrum["floors"] if spectrum else ():
            index, parity = [*x["angular"], 0][:2]
            admit(len(x["angular"]) == len(self.marks) and parity <= 1, "a floor's indices are bad")
            floors.append(((index, parity), rational(x["level"]), self.steps(x["steps"])))
        return Segment(
            mu=span(item["mu"]) if self.is_range else Bounds(middle, middle),
            eta=rational(mass["half_width"]) if mass else NIL,
            slope=self.profile(mass["slope"]) if mass else None,
            profile=self.profile(item["profile"]),
            r=rational(item["radius"]),
            inverse=self.steps(item["inverse"]),
            nodes=self.step(item["nodes"], has_mu=False),
            sectors=sectors if spectrum else None,
            floors=floors,
        )


# ---- The mesh, and functions on it ---------------------------------------------------------------


class Mesh:
    """The cells, H₀ and U. A function here is the y of a profile, whose index is given with it."""

    def __init__(self, certificate: Certificate) -> None:
        self.problem = problem = certificate.problem
        marks, terms = certificate.marks, 2 * certificate.degree + 1
        rises = all(x[0] == 0 and all(a < b for a, b in pairwise(x)) for x in marks)
        require(rises, "the breakpoints do not rise strictly from 0")
        self.degree, self.bits = certificate.degree, certificate.bits
        bits = certificate.precision + 64
        iv.prec = bits + 32
        pi, dim = ends(wide(+iv.pi), bits), problem.dim - bool(problem.aspect)
        box, one = problem.box, Fraction(1)
        self.axes = [Box(box, marks[0], terms, pi) if box else Trap(dim, one, marks[0], terms)]
        if problem.aspect:
            self.axes.append(Trap(1, problem.aspect, marks[1], terms))
        # Half the area of the unit sphere is 1, π or 2π.
        self.sphere = (dim - 1) * affine(pi.low).within(pi.high - pi.low) if dim > 1 else affine(1)
        self.cells = [x[::-1] for x in product(*(range(len(x) - 1) for x in marks[::-1]))]
        self.volumes = [
            self.sphere.most() * prod(axis.integrals(n, 1)[0] for _, axis, n in self.sides(cell))
            for cell in self.cells
        ]
        self.potential(certificate, bits)

    def potential(self, certificate: Certificate, bits: int) -> None:
        """Rule 2: Ū, ε_U, the bound beyond the mesh, sup|U|, and Ũ with its distance from Ū."""
        tree, axis, beyond = certificate.tree, self.axes[0], iv.mpf(0)
        for height, width in self.problem.barriers:
            term = "*", ("number", height), ("exp", ("*", ("number", -1 / width**2), ("x",)))
            tree = ("+", tree, term) if tree else term
            beyond += interval(abs(height)) * wide(iv.exp(-interval(axis.points[-1] / width**2)))
        self.beyond = ends(beyond, bits).high if self.problem.barriers else NIL
        pieces = zip(axis.pieces, certificate.interpolation, strict=True)
        u = [lemma_u(tree, *x, *y, bits) for x, y in pieces] if tree else [ZERO] * len(self.cells)
        self.u, self.epsilon_u = [replace(y, error=NIL) for y in u], max(y.error for y in u)
        self.sup_u = max(sup(u), self.beyond)
        self.coarse_u, self.u_cut = self.coarse(self.u)

    def sides(self, cell: tuple[int, ...]) -> Iterator[tuple[int, Box | Trap, int]]:
        return ((number, self.axes[number], piece) for number, piece in enumerate(cell))

    def coarse(self, f: Function) -> tuple[Function, Fraction]:
        """An exact series of low degree near f, and how near."""
        n, unit, cut = self.degree + 1, Fraction(1, 2 ** (self.bits + 4)), []
        for y in f:
            rows = {key: row[:n] for key, row in y.rows.items() if key[0] < n}
            cut.append(Series(Series(rows, y.unit).in_units(unit), unit))
        return cut, sup(mix((1, f), (-1, cut)))

    def inf(self, f: Function) -> Fraction:
        least = min(y.bounds().low for y in f)
        return least if self.problem.box else min(least, NIL)

    def level(self, index: Index, mode: Index = (0, 0)) -> Bounds:
        levels = [axis.level(index[i], mode[i]) for i, axis in enumerate(self.axes)]
        return Bounds(*(sum(x, NIL) for x in zip(*levels, strict=True)))

    def require_domain(self, f: Function, name: str) -> None:
        """Rule 3, as identities between the series on the two sides of each edge."""
        for number, axis in enumerate(self.axes):
            slopes = [
                y.derivative(number, axis.pieces[cell[number]][1])
                for cell, y in zip(self.cells, f, strict=True)
            ]
            stride = len(self.axes[0].pieces) if number else 1
            for function, (n, cell) in product((f, slopes), enumerate(self.cells)):
                edge, is_wall = function[n].at(number, 1), self.problem.box is not None
                if cell[number] + 1 < len(axis.pieces):
                    jump = edge - function[n + stride].at(number, -1)
                    require(not jump.rows, f"{name} or its slope jumps between two cells")
                elif function is f or not is_wall:
                    require(not edge.rows, f"{name} does not vanish at the end of the mesh")
        if self.problem.box:
            require(not f[0].at(0, -1).rows, f"{name} does not vanish at the first wall")

    def free(self, f: Function, index: Index) -> Function:
        """H₀f."""
        return [
            sum((axis.free(y, i, n, index[i]) for i, axis, n in self.sides(cell)), ZERO)
            for cell, y in zip(self.cells, f, strict=True)
        ]

    def raised(self, f: Function, powers: Index) -> Function:
        """f times these powers of each axis's s."""
        result = []
        for cell, y in zip(self.cells, f, strict=True):
            for i, axis, n in self.sides(cell):
                y = reduce(times, [affine(*axis.pieces[n], i)] * powers[i], y)
            result.append(y)
        return result

    def top(self, cell: tuple[int, ...], powers: Index) -> Number:
        """The largest value of those powers on a cell."""
        return prod(axis.points[n + 1] ** powers[i] for i, axis, n in self.sides(cell))

    def size(self, f: Function, index: Index) -> Fraction:
        """Lemma C: the profile's norm is at most this, for every t."""
        cells = zip(f, self.cells, self.volumes, strict=True)
        return sqrt(sum((up(y.most() ** 2 * self.top(x, index) * v) for y, x, v in cells), NIL))

    def product(self, f: Function, h: Function, index: Index, tolerance: Fraction) -> Function:
        """f·h, whose error adds about `tolerance` to a value, a norm or an integral."""
        cells = zip(f, h, self.cells, strict=True)
        tolerance /= 1 + ceil(sum(self.volumes))
        return [times(a, b, tolerance / ceil(self.top(x, index))) for a, b, x in cells]

    def integral(self, f: Function, powers: Index) -> Series:
        """∫f·s^powers over all space, as a series in t."""
        total = ZERO
        for cell, y in zip(self.cells, self.raised(f, powers), strict=True):
            for i, axis, n in self.sides(cell):
                weights = axis.integrals(n, y.length(i))
                y = weights[0] * y.summed(i, [x / weights[0] for x in weights])
            total += y.rounded(y.error / 1024)
        return times(total, self.sphere)

    def inner(self, x: Vector, y: Vector, indices: list[Index], bits: int = 32) -> Series:
        """⟨x, y⟩, to about that many bits."""
        total = ZERO
        for f, h, index in zip(x, y, indices, strict=True):
            tolerance = self.size(f, index) * self.size(h, index) / 2**bits
            total += self.integral(self.product(f, h, index, tolerance), index)
        return total

    def norm(self, x: Vector, indices: list[Index]) -> Fraction:
        return sqrt(self.inner(x, x, indices).most())

    def star(self, f: Function, index: Index) -> Fraction:
        """At least ‖f‖_*."""
        return self.norm([mix((1, self.free(f, index)), (1, f))], [index])

    def block(self, f: Function, indices: list[Index], modes: list[list[int]], bits: int) -> Matrix:
        """Multiplication by an exact f, from the modes of the second index to those of the first.

        In units of 2^−bits, with n = `terms`, an entry is within n²/2 + 2n + 2. These come from
        rounding f, the second axis, which leaves each of n coefficients off by 2, and the first.
        """
        cells, first = [y.in_units(Fraction(1, 2**bits)) for y in f], self.axes[0]
        n, terms = len(first.pieces), range(first.terms)
        (ell, p), (ell2, p2), (left, right) = *indices, modes
        across = []  # For each coefficient of the first axis, the entries along the second.
        for piece, i in product(range(n), terms):
            rows = (y.get((j, 0), ()) for y in cells[piece::n] for j in terms)
            line = [row[i] if i < len(row) else 0 for row in rows]
            sizes = len(left), len(right)
            across.append(self.axes[1].entries(line, (p, p2), sizes) if self.axes[1:] else [line])
        matrix = []
        for k, height in enumerate(left):
            blocks = [
                first.entries([x[k][k2] for x in across], (ell, ell2), (height, width))
                for k2, width in enumerate(right)
            ]
            matrix += [[x for block in blocks for x in block[i]] for i in range(height)]
        return matrix

    def matrix(self, w: Vector, indices: list[Index], modes: list[list[int]], bits: int) -> Matrix:
        """PWP, where W is w[0] on one component, or [[w[0], w[1]], [w[1], w[0]]] on two."""
        u = self.block(w[0], [indices[0]] * 2, [modes[0]] * 2, bits)
        if len(indices) == 1:
            return u
        is_same = indices[0] == indices[1] and modes[0] == modes[1]
        v = u if is_same else self.block(w[0], [indices[1]] * 2, [modes[1]] * 2, bits)
        uv = self.block(w[1], indices, modes, bits)
        return [a + b for a, b in zip(u + transposed(uv), uv + v, strict=True)]


# ---- Theorem A -----------------------------------------------------------------------------------


def clearance(path: list[Point]) -> Fraction:
    """No point between the first and the last is nearer to 0 than this, if it is positive."""
    x, y = path[0][0] + path[-1][0], path[0][1] + path[-1][1]
    return min(a * x + b * y for a, b in path) / modulus(x, y) if x or y else NIL


def radii_of(step: Step) -> list[Fraction]:
    """Rule 4, on the discs. Returns each one's ρ."""
    reach, is_sector = step.reach, len(step.modes) == 2
    require(reach >= 0, "the reach is negative")
    for disc in step.discs:
        require(is_sector or set(disc.signs) == {1}, "a sign outside the sectors is not +1")
        is_paired = disc.signs == [1, -1] * (len(disc.signs) // 2)
        require(is_paired or is_real(disc), "a disc off the axis needs the signs +1, −1 in pairs")
    for disc, rho in step.inside():
        require(rho > 0, "an inside disc's radius is not positive")
        require(all(modulus(*z) + rho < reach for z in disc.centres), "a disc leaves the reach")
        require(is_real(disc) or all(y > rho for _, y in disc.centres), "a disc meets the axis")
    for (one, rho), (other, rho2) in combinations(step.inside(), 2):
        watch_the_clock()
        path = [(z[0] - w[0], z[1] - w[1]) for z, w in zip(one.centres, other.centres, strict=True)]
        require(clearance(path) > rho + rho2, "two inside discs may meet")
    radii = [clearance(x.centres) - reach if x.radius is None else x.radius for x in step.discs]
    require(min(radii) > 0, "an outside disc is within the reach")
    return radii


def is_real(disc: Disc) -> bool:
    return not any(y for _, y in disc.centres)


def model(step: Step, radii: list[Fraction], end: int) -> list[dict[Index, Fraction]]:
    """A₀ and Σ₀ at one end of the step."""
    a, sigma, n = {}, {}, 0
    for disc, rho in zip(step.discs, radii, strict=True):
        x, y = disc.centres[end]
        for sign in disc.signs:
            a[n, n], sigma[n, n] = sign * x / rho, sign / rho
            if y:
                a[n, n + sign] = y / rho
            n += 1
    return [a, sigma]


def distance(step: Step, sx: Matrix, bits: int, entries: dict[Index, Fraction]) -> Fraction:
    """At least ‖XᵀSX − entries‖, from SX in units of X's times 2^−bits."""
    a, unit = matmul(step.columns, sx), step.unit**2 / (1 << bits)
    for (i, j), entry in entries.items():
        a[i][j] -= round(entry / unit)
    rough = frobenius(a) * unit  # It serves for a small mismatch.
    norm = rough if entries and rough < Fraction(1, 64) else norm_of(a, unit)
    return norm + unit  # A row or a column has two such roundings at most.


def theorem_a(
    mesh: Mesh,
    step: Step,
    indices: list[Index],
    w_ends: list[tuple[Vector, Fraction]],
    epsilon: Fraction,
    w_min: Fraction,
) -> Fraction:
    """Returns M. At each end of the step, W is within ε of a multiplication less a constant."""
    radii, x, reach = radii_of(step), transposed(step.columns), step.reach
    levels, left_out, n = [], [], len(x)
    for index, counts in zip(indices, step.modes, strict=True):
        levels += [mesh.level(index, (i, k)) for k, m in enumerate(counts) for i in range(m)]
        first = [*counts, 0] if len(mesh.axes) == 2 else counts
        left_out += [mesh.level(index, (i, k)).low for k, i in enumerate(first)]
    tau = min(left_out) + w_min - reach
    require(tau > 0, "τ is not positive")
    x_squared, bounds = distance(step, x, 0, {}), []
    signed = [row if i < sum(step.modes[0]) else [-y for y in row] for i, row in enumerate(x)]
    sigma_mismatch = distance(step, signed, 0, model(step, radii, 0)[1]) if reach else NIL
    for end, (w, constant) in enumerate(w_ends):
        # By `block`, the matrices of W̄ and W̄² are within `slip` in norm. And ‖W̄‖ ≤ `largest`.
        units, largest = n * (mesh.axes[0].terms + 2) ** 2, sum(map(sup, w), NIL)
        bits = ceil(units * (1 + x_squared) * (1 + largest)).bit_length() + GUARD
        slip, unit = Fraction(units, 2**bits), Fraction(1, 2**bits)
        square = [[sum(map(times, cell, cell), ZERO) for cell in zip(*w, strict=True)]]
        square += [[2 * times(y, z) for y, z in zip(*w, strict=True)]] if w[1:] else []
        a, a2 = (mesh.matrix(f, indices, step.modes, bits) for f in (w, square))
        rows = zip(a2, matmul(a, a), strict=True)
        rest = [[y - (z >> bits) for y, z in zip(*row, strict=True)] for row in rows]
        rest_error = slip + (2 * largest + slip) * slip + n * unit
        leak = distance(step, matmul(rest, x), bits, {}) + rest_error * x_squared
        for i, level in enumerate(levels):
            a[i][i] += round((level.low - constant) / unit)
        diagonal_error = max(level.high - level.low for level in levels) + unit
        mismatch = distance(step, matmul(a, x), bits, model(step, radii, end)[0])
        mismatch += (slip + diagonal_error) * x_squared
        bounds.append(inverse_bound(mismatch, sigma_mismatch, x_squared, leak, reach, epsilon, tau))
    return max(bounds)


def inverse_bound(
    mismatch: Fraction,
    sigma_mismatch: Fraction,
    x_squared: Fraction,
    leak: Fraction,
    reach: Fraction,
    epsilon: Fraction,
    tau: Fraction,
) -> Fraction:
    """b, θ and M, from the norms of the four matrices."""
    b = sqrt(leak) + epsilon * sqrt(x_squared)
    theta = up(mismatch + reach * sigma_mismatch + epsilon * x_squared + b * b / tau)
    require(theta < 1, "θ is not below 1")
    return up(1 / tau + (x_squared + b * b / tau**2) / (1 - theta))


@contextmanager
def naming(place: str) -> Iterator[None]:
    try:
        yield
    except RejectedError as error:
        raise RejectedError(f"{place}: {error}") from None


def require_tiling(spans: Iterable[Bounds], whole: Bounds, name: str) -> None:
    lows, highs = zip(*spans, strict=True)
    require([*lows, whole.high] == [whole.low, *highs], f"the {name} leave a gap or overlap")


# ---- The state -----------------------------------------------------------------------------------


class State:
    """Lemma W and Theorem B on one segment, which may be a single μ."""

    def __init__(self, mesh: Mesh, segment: Segment) -> None:
        self.mesh, self.segment, self.problem = mesh, segment, mesh.problem
        self.g, self.index, self.psi = self.problem.g, self.problem.state_index(), segment.profile
        self.mu, self.half = chord(*segment.mu), (segment.mu.high - segment.mu.low) / 2
        self.r, self.eta = r, eta = segment.r, segment.eta
        require(r > 0 and eta >= 0, "the state needs r > 0 and η ≥ 0")
        mesh.require_domain(self.psi, "the state")
        self.tolerance = min(r, eta or r, Fraction(1)) / 2**22  # of the products in a residual
        self.square = self.squared(self.psi)
        self.density = mix((self.g, mesh.raised(self.square, self.index)))
        self.peak = sqrt(sup(self.density) / abs(self.g))
        self.big_g, self.nu = (self.peak + r) ** 2, 3 * abs(self.g) * (2 * self.peak + r) * r
        self.epsilon_fine = up(mesh.epsilon_u + self.nu + eta)
        self.big_s = mesh.sup_u + 3 * abs(self.g) * self.big_g + (self.mu + affine(1)).most() + eta
        self.mass = mesh.integral(self.square, self.index)
        self.norm = sqrt(self.mass.most())
        self.coarse_at, self.k0 = cache(self.coarse_density), 1 if self.g > 0 else 3

    def squared(self, f: Function) -> Function:
        tolerance = self.tolerance / (1 + abs(self.g)) / (1 + self.mesh.size(f, self.index))
        return self.mesh.product(f, f, self.index, tolerance)

    def coarse_density(self, mu: Fraction) -> tuple[Function, Fraction]:
        t = (mu - self.segment.mu.low) / self.half - 1 if self.half else NIL
        return self.mesh.coarse([y.at(T, t) for y in self.density])

    @cached_property
    def chi(self) -> Function:
        return [y.derivative(T, self.half) for y in self.psi]

    @cached_property
    def curvature(self) -> Fraction:
        """sup|∂²(gψ̄²)/∂μ²|, which is 2g(χ² + ψ̄·∂χ/∂μ)."""
        bend, tolerance = [y.derivative(T, self.half) for y in self.chi], 1 / abs(self.g) / 2**24
        terms = (self.chi, self.chi), (self.psi, bend)
        total = mix(*((2 * self.g, self.mesh.product(*x, self.index, tolerance)) for x in terms))
        return sup(self.mesh.raised(total, self.index))

    def epsilon(self, mus: Sequence[Fraction]) -> Fraction:
        """Lemma W, at one μ or on the step between two."""
        cuts = self.mesh.u_cut + 3 * max(self.coarse_at(mu)[1] for mu in mus)
        sag = 3 * (mus[-1] - mus[0]) ** 2 / 8 * self.curvature if mus[0] != mus[-1] else NIL
        return up(self.epsilon_fine + cuts + sag + self.mesh.beyond)

    def w(self, k: int, mus: Sequence[Fraction]) -> Fraction:
        u, inf = self.mesh.coarse_u, self.mesh.inf
        least = min(inf(mix((1, u), (k, self.coarse_at(mu)[0]))) - mu for mu in mus)
        return (max(least, inf(u) - max(mus)) if self.g > 0 else least) - self.epsilon(mus)

    def locate(self, step: Step, indices: list[Index], k: int, level: Fraction = NIL) -> Fraction:
        """Theorem A for H₀ + U − μ + k·gψ² − level, or with two indices for H. Returns M."""
        mus, w_ends = step.mu or [sum(self.segment.mu, NIL) / 2], []
        for mu in mus:
            density = self.coarse_at(mu)[0]
            w = [mix((1, self.mesh.coarse_u), (k, density)), density]
            w_ends.append((w[: len(indices)], mu + level))
        w_min = self.w(k if len(indices) == 1 else self.k0, mus) - level
        with naming(f"μ = {exactly(mus[0])}"):
            return theorem_a(self.mesh, step, indices, w_ends, self.epsilon(mus), w_min)

    def locate_all(self, name: str, steps: list[Step], *operator: Any) -> list[Fraction]:
        with naming(name):
            require_tiling((x.mu or self.segment.mu for x in steps), self.segment.mu, "steps")
            return [self.locate(step, *operator) for step in steps]

    def linear(self, f: Function, index: Index, mu: Series, tolerance: Fraction) -> Function:
        """(H₀ + Ū − μ)f."""
        potential = self.mesh.product(self.mesh.u, f, index, tolerance)
        return mix((1, self.mesh.free(f, index)), (1, potential), (-1 * mu, f))

    def applied(self, f: Function, square: Function, k: int, mu: Series) -> Function:
        """(H₀ + Ū − μ + k·gψ²)f at the state's index, where ψ's y has this square."""
        source = mix((k * self.g, self.mesh.raised(f, self.index)))
        cubic = self.mesh.product(square, source, self.index, self.tolerance)
        return mix((1, self.linear(f, self.index, mu, self.tolerance)), (1, cubic))

    def bogoliubov(self, x: Vector, indices: list[Index], tolerance: Fraction) -> Vector:
        """H̄x. A profile passes to the other component's index with a whole power of s."""
        mesh, result = self.mesh, []
        for i, index in enumerate(indices):
            powers = self.index[0] + (indices[1 - i][0] - index[0]) // 2, self.index[1]
            own, other = mesh.raised(x[i], self.index), mesh.raised(x[1 - i], powers)
            source = mix((2 * self.g, own), (self.g, other))
            coupling = mesh.product(self.square, source, index, tolerance)
            result.append(mix((1, self.linear(x[i], index, self.mu, tolerance)), (1, coupling)))
        return result

    def prove(self) -> None:
        """Rules 5 to 7."""
        segment, r, index = self.segment, self.r, self.index
        require(not any(step.inside() for step in segment.inverse), "L₊ has an inside disc")
        self.big_m = max(self.locate_all("L₊", segment.inverse, [index], 3))
        self.big_k = up(1 + self.big_m * self.big_s)
        if self.big_k > 2**13:  # K magnifies what the products leave out.
            self.tolerance *= 2**13 / self.big_k
            self.square = self.squared(self.psi)
        self.theorem_b(self.mesh.size(self.applied(self.psi, self.square, 1, self.mu), index))
        require(self.mass.at(T, 0).bounds().low > r * r, "the state may be 0")
        if self.problem.mass and segment.slope:
            self.given_mass(self.problem.mass, segment.slope)
        self.locate_all("L₋", [segment.nodes], [index], 1)
        columns = sum(len(disc.signs) for disc, _ in segment.nodes.inside())
        require(columns == 1, "L₋ has not exactly one eigenvalue within the reach")
        require(segment.nodes.below() == self.problem.zeros(), "the state has other nodes")
        self.delta = r * (2 * self.mesh.star(self.psi, index) + r)  # of Lemma Q

    def theorem_b(self, residual: Fraction) -> None:
        k = self.big_k
        y = k * (residual + (self.mesh.epsilon_u + self.eta) * self.norm)
        require(y + k * self.nu * self.r < self.r, "the state's p(r) is not negative")
        c = 1 / (3 * abs(self.g) * k)
        self.r2 = c / (self.peak + sqrt(self.peak**2 + c))

    def given_mass(self, mass: Fraction, slope: Function) -> None:
        mesh, index, m = self.mesh, self.index, min(self.big_m, self.big_k)
        mesh.require_domain(slope, "the slope")
        require(self.eta * mesh.star(slope, index) < self.r, "η‖χ‖ is not below r")
        sides = set()
        for shift in (-self.eta, self.eta):
            psi = mix((1, self.psi), (shift, slope))
            square = self.squared(psi)
            low, high = mesh.integral(square, index).bounds()
            residual = mesh.size(self.applied(psi, square, 1, self.mu + affine(shift)), index)
            d = m * (residual + mesh.epsilon_u * sqrt(high)) / (1 - m * self.nu)
            # ‖ψ±‖ + d < √N and √N + d < ‖ψ±‖, squared.
            is_less = high + d * (2 * sqrt(high) + d) < mass
            sides.add((is_less, mass + d * (2 * sqrt(mass) + d) < low))
        require(sides == {(True, False), (False, True)}, "the mass is not proved to be crossed")

    def quantities(self) -> dict[str, Bounds]:
        """Lemma Q."""
        mesh, (ell, p), delta, box = self.mesh, self.index, self.delta, self.problem.box
        bits, aspect = 8 + ceil(self.norm / self.r).bit_length(), self.problem.aspect or Fraction(1)

        def mean(f: Function) -> Series:
            return mesh.integral(mesh.product(f, self.square, self.index, delta / 64), self.index)

        powers = [(2, 0)] if box else [(ell + 1, p), (ell, p + 1)][: len(mesh.axes)]
        across, along, *_ = *(mesh.integral(self.square, x) for x in powers), ZERO
        trap = ZERO if box else HALF * (across + aspect**2 * along)
        kinetic = mesh.inner([mesh.free(self.psi, self.index)], [self.psi], [self.index], bits)
        potential = (trap + mean(mesh.u)).within(mesh.epsilon_u * self.norm**2)
        found = {
            "mu": self.mu.within(self.eta),
            "mass": affine(self.problem.mass) if self.problem.mass else self.mass.within(delta),
            "kinetic": (kinetic - trap).within(delta),
            "potential": potential.within((1 + mesh.sup_u) * delta),
            "interaction": HALF * mean(self.density).within(2 * abs(self.g) * self.big_g * delta),
        }
        found["energy"] = found["kinetic"] + found["potential"] + found["interaction"]
        found["second moment"] = across.within(delta * (max(x * x for x in box) if box else 2))
        if self.problem.aspect:
            found["  across"] = found["second moment"]
            found["  along"] = along.within(2 * delta / aspect**2)
            found["second moment"] += found["  along"]
        return {name: value.bounds() for name, value in found.items()}


def require_joint(left: State, right: State) -> None:
    gap = [a.at(T, 1) - b.at(T, -1) for a, b in zip(left.psi, right.psi, strict=True)]
    distance = left.mesh.star(gap, left.index)
    holds = distance + left.r < right.r2 or distance + right.r < left.r2
    require(holds, "the state is not proved to be that of the segment before")


# ---- The sectors ---------------------------------------------------------------------------------


def name_of(sector: Index) -> str:
    return f"sector {sector[0]}" + " (odd)" * sector[1]


class Spectrum:
    """Theorem A on each listed sector and floor, and the floors that follow."""

    def __init__(self, state: State) -> None:
        self.state, self.sectors, problem = state, state.segment.sectors or {}, state.problem
        self.w_min = state.w(state.k0, state.segment.mu)
        self.floors: list[tuple[list[Index], Fraction]] = []
        self.bounds: dict[Index, list[Fraction]] = {}  # M on each step
        if problem.g > 0 and problem.zeros() == 0:
            self.floors.append(([state.index] * 2, NIL))
        for index, level, steps in state.segment.floors:
            is_above = not any(step.inside() or step.below() for step in steps)
            require(is_above, "a floor has an eigenvalue below its level or within its reach")
            state.locate_all("a floor", steps, [index], state.k0, level)
            self.floors += [([index] * 2, level)] * (level >= 0)
        for key, (steps, _) in self.sectors.items():
            require(problem.has_sector(key[0]), f"there is no {name_of(key)}")
            self.bounds[key] = state.locate_all(name_of(key), steps, problem.indices(*key), 2)
            if all(step.meets_theorem_e() and not step.inside() for step in steps):
                self.floors.append((problem.indices(*key), min(step.reach for step in steps)))

    def floor(self, indices: list[Index]) -> Fraction | None:
        free = self.state.mesh.level(min(indices)).low + self.w_min
        found = [
            level
            for lower, level in self.floors
            if all(a[i] <= b[i] for a, b in zip(lower, indices, strict=True) for i in (0, 1))
        ]
        return max(found + [free] * (free > 0), default=None)

    def unlisted(self) -> Iterator[tuple[Index, Fraction | None]]:
        """Rule 9: each sector before q₁ that is not listed, and q₁ for the rest, with its floor."""
        problem, m = self.state.problem, self.state.problem.charge
        for p in range(len(self.state.mesh.axes)):
            q1 = max([0] + [q + 1 for q, x in [*self.sectors, problem.own_sector()] if x == p])
            for q in range(q1):
                if (q, p) not in self.sectors:
                    yield (q, p), self.floor(problem.indices(q, p))
            if problem.has_sector(q1):
                level = self.floor([(max(0, q1 + m), p), (max(0, q1 - m), p)])
                is_covered = level is not None and (level > 0 or self.state.half > 0)
                require(is_covered, f"{name_of((q1, p))} and the later ones have no floor")
                yield (q1, p), level

    def adds_nothing(self, key: Index, disc: Disc, rho: Fraction) -> bool:
        """Whether it is zero's, or a mirror image."""
        problem = self.state.problem
        if key == problem.own_sector() and is_at_zero(disc) and len(disc.signs) == 2:
            return True
        return problem.is_symmetric(key[0]) and all(x + rho < 0 for x, _ in disc.centres)


def is_at_zero(disc: Disc) -> bool:
    return not any(x or y for x, y in disc.centres)


def is_definite(disc: Disc) -> bool:
    return is_real(disc) and len(set(disc.signs)) == 1


def is_positive(disc: Disc, rho: Fraction) -> bool:
    return is_definite(disc) and all(x * disc.signs[0] > rho for x, _ in disc.centres)


def defect(state: State, key: Index, pair: Pair) -> tuple[Fraction, list[Series], Vector]:
    """At least ‖HZ − ΣZΛ‖_F; the squared norms of Z's columns; and H̄Z, column by column."""
    mesh, indices, (one, other) = state.mesh, state.problem.indices(*key), pair.columns
    for f in one + other:
        mesh.require_domain(f, f"an eigenfunction or a pair of {name_of(key)}")
    squares = [mesh.inner(z, z, indices) for z in pair.columns]
    slack = state.epsilon_fine * sqrt((squares[0] + squares[1]).most())
    images = [f for z in pair.columns for f in state.bogoliubov(z, indices, slack / 2**10)]
    sizes = []
    for (j, i), image in zip(product((0, 1), repeat=2), images, strict=True):
        moved = mix((pair.matrix[j], one[i]), (pair.matrix[2 + j], other[i]))
        sizes.append(mesh.size(mix((1, image), ((-1, 1)[i], moved)), indices[i]))
    return modulus(*sizes) + slack, squares, images


class Frequency(NamedTuple):
    real: Bounds
    imag: Bounds
    sector: Index
    krein: int


def theorem_d(state: State, key: Index, disc: Disc, rho: Fraction, big_m: Fraction) -> Fraction:
    """Returns how far the disc's eigenvalues are from the listed ones, at most."""
    mesh, indices, (x, y) = state.mesh, state.problem.indices(*key), disc.centres[0]
    k, deltas, gram = len(disc.eigenpairs), [], []
    for (a, b), real, imag in disc.eigenpairs:
        # A complex eigenpair is a real pair, whose Λ turns and stretches.
        delta, squares, _ = defect(state, key, Pair(list(map(affine, (a, b, -b, a))), [real, imag]))
        deltas.append(delta)
        gram.append((squares[0] + squares[1]).bounds().low)
    for i, j in combinations(range(k), 2):
        (_, *one), (_, real, imag) = disc.eigenpairs[i], disc.eigenpairs[j]
        turns = real + imag, imag + [mix((-1, f)) for f in real]
        overlap = modulus(*(mesh.inner(one[0] + one[1], z, indices * 2).most() for z in turns))
        gram[i], gram[j] = gram[i] - overlap, gram[j] - overlap
    gamma = rho - max(modulus(a - x, b - y) for (a, b), _, _ in disc.eigenpairs)
    require(gamma > 0, f"Theorem D in {name_of(key)}: a listed frequency is outside its disc")
    error, sigma = rho * big_m * modulus(*deltas), root(max(min(gram), NIL)).low
    require(sigma > error / gamma, f"Theorem D in {name_of(key)}: σ is not above D")
    return up((2 * k - 1) * error / (sigma - error / gamma))


def frequencies_in(
    state: State, key: Index, disc: Disc, rho: Fraction, big_m: Fraction
) -> Iterator[Frequency]:
    """Rule 11."""
    name, on_axis = name_of(key), is_real(disc)
    count = len(disc.signs) if on_axis else len(disc.signs) // 2
    require(len(disc.eigenpairs) == count, f"a disc of {name} has not one eigenpair an eigenvalue")
    is_complex = any(y.rows for _, _, imag in disc.eigenpairs for f in imag for y in f)
    require(not (on_axis and is_complex), f"a real disc of {name} has a complex eigenfunction")
    e = theorem_d(state, key, disc, rho, big_m)
    for (a, b), _, _ in disc.eigenpairs:
        require(on_axis or b > e, f"a frequency of {name} is not proved to be off the axis")
        if state.problem.is_symmetric(key[0]):
            require(a > e if on_axis else a + e >= 0, f"a frequency of {name} may be 0 or a mirror")
        imag, flip = Bounds(NIL, NIL) if on_axis else Bounds(b - e, b + e), -1 if a + e < 0 else 1
        real, sector = Bounds(flip * a - e, flip * a + e), (flip * key[0], key[1])
        if state.problem.is_symmetric(key[0]) and count == 1 and disc.centres[0][0] == 0:
            real = real if on_axis else Bounds(NIL, NIL)  # It is its own mirror image.
        yield Frequency(real, imag, sector, flip * disc.signs[0] * on_axis)


def settle_point(spectrum: Spectrum) -> tuple[list[Frequency], Fraction, bool]:
    """Rules 9 to 11: the frequencies, how far they are complete, and whether ψ is a minimizer."""
    state, complete, is_minimizer = spectrum.state, [], True
    frequencies: list[Frequency] = []
    for key, level in spectrum.unlisted():
        require(level is not None, f"{name_of(key)} is not listed and has no floor")
        complete.append(level or NIL)
    for key, ([step], _) in spectrum.sectors.items():
        name, indices = name_of(key), state.problem.indices(*key)
        has_floor, all_positive = spectrum.floor(indices) is not None, step.meets_theorem_e()
        if not has_floor and not step.meets_theorem_e():
            big_lambda = -state.mesh.level(min(indices)).low - state.w(2, state.segment.mu)
            is_far = step.reach > max(NIL, big_lambda) + abs(state.g) * state.big_g
            require(is_far, f"{name} may have an eigenvalue off the axis beyond the reach")
        complete.append(step.reach)
        for disc, rho in step.inside():
            if spectrum.adds_nothing(key, disc, rho):
                require(not disc.eigenpairs, f"zero's disc or a mirror in {name} has an eigenpair")
                continue
            require(is_definite(disc) or not is_real(disc), f"a real disc of {name} has both signs")
            all_positive &= is_positive(disc, rho)
            if is_real(disc) and not disc.eigenpairs:
                complete.append(max(NIL, abs(disc.centres[0][0]) - rho))
            else:
                frequencies += frequencies_in(state, key, disc, rho, spectrum.bounds[key][0])
        is_minimizer &= has_floor or all_positive
    frequencies.sort(key=lambda x: sum(x.real) ** 2 + sum(x.imag) ** 2)
    return frequencies, min(complete), is_minimizer


# ---- A range -------------------------------------------------------------------------------------


class Curve(NamedTuple):
    """A function of μ, as a series in t on an interval. The moduli of `slips` add to its error."""

    mu: Bounds
    series: Series
    slips: Sequence[Series] = ()

    def on(self, part: Bounds) -> "Curve":
        """On what the two intervals share."""
        low, high = self.mu
        part = Bounds(max(low, part.low), min(high, part.high))
        ts, fine = [(2 * mu - low - high) / (high - low) for mu in part], self.error() / 2**24
        series, *slips = (x.between(*ts).rounded(fine) for x in (self.series, *self.slips))
        return Curve(part, series, slips)

    def scaled(self, factor: Number) -> "Curve":
        return Curve(self.mu, factor * self.series, [factor * x for x in self.slips])

    def error(self) -> Fraction:
        return sum((x.most() for x in self.slips), self.series.error)

    def bounds(self) -> Bounds:
        return replace(self.series, error=self.error()).bounds()

    def is_flat(self) -> bool:
        low, high = self.bounds()
        return (high - low) / 2 <= self.error() * 9 / 8

    def halves(self) -> list["Curve"]:
        low, high = self.mu
        middle = round((low + high) / 2, len(str(floor(4 / (high - low)))))
        return [self.on(Bounds(low, middle)), self.on(Bounds(middle, high))]


def signs_of(curve: Curve) -> Iterator[tuple[Curve, int]]:
    """Lemma B: intervals that tile the curve's, each with its proved sign, or 0."""
    waiting, halvings = deque([curve]), 0
    while waiting:
        curve = waiting.popleft()
        low, high = curve.bounds()
        if low > 0 or high < 0 or curve.is_flat() or halvings == HALVINGS:
            yield curve, (low > 0) - (high < 0)
        else:
            waiting += curve.halves()
            halvings += 1


def largest_of(curves: list[Curve]) -> Bounds:
    """Lemma B: the largest value that any of them takes."""
    known = [(curve.bounds(), curve) for curve in curves]
    for _ in range(HALVINGS):
        known.sort(key=lambda item: item[0].high)
        if known[-1][1].is_flat():
            break
        known += [(half.bounds(), half) for half in known.pop()[1].halves()]
    return Bounds(max(x.low for x, _ in known), max(x.high for x, _ in known))


class Finding(NamedTuple):
    """What keeps a state from being proved a minimizer, on the interval of `rate`."""

    status: str  # of these eigenvalues: "stable" if they are real
    sector: Index
    rate: Curve  # the square of their largest Im ω, where that is positive


class Part(NamedTuple):
    mu: Bounds
    status: str
    sectors: list[Index]
    is_minimizer: bool
    mass: Bounds
    growth_rate: Bounds


def up_to(mu: Bounds, most: Fraction) -> Curve:
    return Curve(mu, most**2 / 2 * affine(1).within(Fraction(1)))


def theorem_f(state: State) -> Iterator[Finding]:
    mesh, index, key, r = state.mesh, state.index, state.problem.own_sector(), state.r
    negative, most = state.segment.inverse[0].below(), abs(state.g) * state.big_g
    if negative >= 2:
        yield Finding("unstable", key, up_to(state.segment.mu, most))
    elif negative == 1:
        chi = mesh.norm([state.chi], [index])
        residual = mix((1, state.applied(state.chi, state.square, 3, state.mu)), (-1, state.psi))
        m = state.big_m * (mesh.size(residual, index) + state.epsilon_fine * chi + r)
        slope = 2 * mesh.inner([state.chi], [state.psi], [index], 16 + ceil(1 / r).bit_length())
        slope = slope.within(2 * (m * (state.norm + r) + chi * r))
        for curve, sign in signs_of(Curve(state.segment.mu, slope)):
            if sign >= 0:
                yield Finding("unstable" if sign else "undecided", key, up_to(curve.mu, most))


class PairBounds(NamedTuple):
    """What Theorem G needs of a pair over the whole segment."""

    matrix: list[Curve]
    delta: Fraction
    sigma: Fraction
    image: Fraction  # at least ‖HZ‖_F
    trace: Fraction  # at most that of ⟨HZ, Z⟩


def bound_pair(state: State, key: Index, pair: Pair) -> PairBounds:
    mesh, indices, (one, other) = state.mesh, state.problem.indices(*key), pair.columns
    delta, squares, images = defect(state, key, pair)
    least = min(x.bounds().low for x in squares) - mesh.inner(one, other, indices).most()
    square, trace, image = (squares[0] + squares[1]).most(), NIL, NIL
    if state.problem.is_symmetric(key[0]):  # Nowhere else does the trace count.
        trace = mesh.inner(images, one + other, indices * 2).bounds().low
        trace -= state.epsilon_fine * square
        image = mesh.norm(images, indices * 2) + state.epsilon_fine * sqrt(square)
    matrix = [Curve(state.segment.mu, entry) for entry in pair.matrix]
    return PairBounds(matrix, delta, root(max(least, NIL)).low, image, trace)


def theorem_g(
    pair: PairBounds, mu: Bounds, disc: Disc, rho: Fraction, big_m: Fraction
) -> tuple[Curve, bool]:
    """Δ on a step, and whether H has a positive trace on the disc's eigenvectors."""
    require(len(disc.signs) == 2, "Theorem G: a disc with a pair has not two columns")
    a, b, c, d = (entry.on(mu).series for entry in pair.matrix)
    x, y = (chord(*path) for path in zip(*disc.centres, strict=True))
    discriminant = times(a - d, a - d) + 4 * times(b, c)
    if is_real(disc):
        kappa, spread = rho * big_m, sqrt(discriminant.most()) / 2
    else:
        kappa = 2 * rho * big_m
        spread = (Fraction(1, 4) * discriminant + times(y, y)).most() / y.bounds().low
    gamma = rho - (HALF * (a + d) - x).most() - spread
    require(gamma > 0, "Theorem G: an eigenvalue of Λ may leave its disc")
    zeta = modulus(*(entry.most() for entry in (a - x, b, c, d - x))) + y.most()
    big_d = kappa * pair.delta * (rho + zeta) / gamma**2
    require(pair.sigma > big_d, "Theorem G: σ is not above D")
    e = up(kappa * pair.delta / (pair.sigma - big_d))
    slips = [4 * e * entry for entry in (a - d, b, c)]
    return Curve(mu, discriminant.within(8 * e * e), slips), pair.trace > pair.image * big_d


def settle_sector(spectrum: Spectrum, key: Index) -> Iterator[Finding]:
    """The table of discs."""
    state, (steps, pairs) = spectrum.state, spectrum.sectors[key]
    bounded = cache(lambda number: bound_pair(state, key, pairs[number]))
    for step, big_m in zip(steps, spectrum.bounds[key], strict=True):
        mu = step.mu or state.segment.mu
        for disc, rho in step.inside():
            if spectrum.adds_nothing(key, disc, rho) or is_positive(disc, rho):
                continue
            if is_definite(disc):
                yield Finding("stable", key, Curve(mu, ZERO))
            elif disc.pair is not None:
                delta, has_energy = theorem_g(bounded(disc.pair), mu, disc, rho, big_m)
                has_energy &= state.problem.is_symmetric(key[0]) and is_at_zero(disc)
                for curve, sign in signs_of(delta) if is_real(disc) else [(delta, -1)]:
                    if sign <= 0 or not has_energy:
                        rate = curve.scaled(Fraction(-1, 4))
                        yield Finding(("undecided", "stable", "unstable")[sign], key, rate)
            elif is_real(disc):
                yield Finding("undecided", key, up_to(mu, rho))
            else:
                height = chord(*(y for _, y in disc.centres)).within(rho)
                yield Finding("unstable", key, Curve(mu, times(height, height)))


def settle_segment(spectrum: Spectrum) -> Iterator[Finding]:
    """Rules 9 and 12. Every outside disc of a range meets Theorem E, by the format."""
    problem = spectrum.state.problem
    for key, level in spectrum.unlisted():
        if level is None:
            is_own = key == problem.own_sector() and problem.zeros() == 0
            require(is_own, f"{name_of(key)} is not listed and has no floor")
            yield from theorem_f(spectrum.state)
    for key in spectrum.sectors:
        if spectrum.floor(problem.indices(*key)) is None:
            yield from settle_sector(spectrum, key)


def parts_of(findings: list[Finding], masses: list[Curve]) -> Iterator[Part]:
    cuts = sorted({mu for x in masses + [x.rate for x in findings] for mu in x.mu})
    statuses = ["stable"] * (len(cuts) - 1)
    for status in ("undecided", "unstable"):
        for mu in (x.rate.mu for x in findings if x.status == status):
            start, stop = (bisect_left(cuts, end) for end in mu)
            statuses[start:stop] = [status] * (stop - start)
    starts = [n for n, status in enumerate(statuses) if n == 0 or status != statuses[n - 1]]
    for start, stop in pairwise([*starts, len(statuses)]):
        mu, status = Bounds(cuts[start], cuts[stop]), statuses[start]
        here = [x for x in findings if x.rate.mu.low < mu.high and mu.low < x.rate.mu.high]
        rates = [x.rate.on(mu) for x in here if x.status != "stable"] or [Curve(mu, ZERO)]
        low, high = (max(x, NIL) for x in largest_of(rates))
        curves = [x.on(mu) for x in masses if x.mu.low < mu.high and mu.low < x.mu.high]
        mass = Bounds(-largest_of([x.scaled(-1) for x in curves]).high, largest_of(curves).high)
        sectors = sorted({x.sector for x in here if x.status == status != "stable"})
        yield Part(mu, status, sectors, not here, mass, Bounds(root(low).low, sqrt(high)))


# ---- The verdict ---------------------------------------------------------------------------------


class Verdict(NamedTuple):
    problem: Problem
    radius: Fraction  # for a range, the largest
    uniqueness_radius: Fraction  # and the least
    quantities: dict[str, Bounds]
    frequencies: list[Frequency] | None = None
    complete_below: Fraction = NIL
    is_minimizer: bool = False
    parts: list[Part] | None = None


def verify(top: Any) -> Verdict:
    """What a file that fits its schema proves. Raises if it is malformed, or if a bound fails."""
    certificate = Certificate(top)
    mesh, problem, segments = Mesh(certificate), certificate.problem, certificate.segments
    require_tiling((x.mu for x in segments), problem.mu_range or segments[0].mu, "segments")
    findings: list[Finding] = []
    masses, gaps, before = [], [], None
    for number, segment in enumerate(segments, 1):
        with naming(f"segment {number}"):
            state = State(mesh, segment)
            state.prove()
            if problem.mu_range is None:
                settled = () if segment.sectors is None else settle_point(Spectrum(state))
                return Verdict(problem, state.r, state.r2 - state.r, state.quantities(), *settled)
            if before:
                require_joint(before, state)
            findings += settle_segment(Spectrum(state))
        masses.append(Curve(segment.mu, state.mass.within(state.delta)))
        gaps.append(state.r2 - state.r)
        before = state
    parts, radius = list(parts_of(findings, masses)), max(x.r for x in segments)
    return Verdict(problem, radius, min(gaps), {}, None, NIL, not findings, parts)


def decimal(whole: int, places: int) -> str:
    digits = str(abs(whole)).zfill(places + 1)
    return "-" * (whole < 0) + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def exactly(x: Fraction) -> str:
    places = next((n for n in range(60) if 10**n % x.denominator == 0), None)
    return str(x) if places is None else decimal(int(x * 10**places), places)


def shown(x: Bounds) -> str:
    """Rounded outward, a little beyond the digits that are known."""
    if x.low == x.high:
        return exactly(x.low)
    n = max(6, len(str(floor(1 / (x.high - x.low)))) + 2)
    return f"[{decimal(floor(x.low * 10**n), n)}, {decimal(ceil(x.high * 10**n), n)}]"


def briefly(x: Fraction, rounding: Callable[[Fraction], int]) -> str:
    n = len(str(floor(1 / abs(x)))) + 4 if x else 0
    return exactly(Fraction(rounding(x * 10**n), 10**n))


def heading(problem: Problem) -> list[str]:
    if problem.box:
        space = f"on ({exactly(problem.box.low)}, {exactly(problem.box.high)}) between walls"
        potential = " ".join(problem.potential.split())
    else:
        space = f"in dimension {problem.dim}"
        potential = f"½(ρ² + λ²z²), λ = {exactly(problem.aspect)}" if problem.aspect else "½|x|²"
        for height, width in problem.barriers:
            potential += f" + ({exactly(height)})·exp(−|x|²/({exactly(width)})²)"
    given = f"mass {exactly(problem.mass)}" if problem.mass else f"μ = {exactly(problem.mu or NIL)}"
    if problem.mu_range:
        given = "every μ in [{}, {}]".format(*map(exactly, problem.mu_range))
    form = f"{problem.nodes} node(s)" + f", charge {problem.charge}" * bool(problem.charge)
    if problem.aspect:
        form += f", {('even', 'odd')[problem.parity]} in z"
    return [
        f"Theorem. Consider −½Δψ + Vψ + g|ψ|²ψ = μψ {space},",
        f"for V = {potential}, g = {exactly(problem.g)} and {given}. Proved:",
        f"  - There is a state ψ with {form}{', on one branch' if problem.mu_range else ''}.",
    ]


def statement(verdict: Verdict) -> tuple[list[str], str]:
    """The theorem that a verified certificate proves, and its summary."""
    lines = heading(verdict.problem)
    minimizer = "a strict local minimizer of the energy at its mass"
    r, gap = briefly(verdict.radius, ceil), briefly(verdict.uniqueness_radius, floor)
    lines += [
        f"  - In the norm ‖(H₀ + 1)ψ‖ it is within {r} of the certificate's,",
        f"    and for its μ no other of that form is within {gap} of it.",
        *(f"      {name:14}{shown(value)}" for name, value in verdict.quantities.items()),
    ]
    if verdict.parts is not None:
        for part in verdict.parts:
            low, high = map(exactly, part.mu)
            where = f" in {', '.join(map(name_of, part.sectors))}" * bool(part.sectors)
            also = f", and {minimizer}" * part.is_minimizer
            lines.append(f"  - For μ in [{low}, {high}]: {part.status}{where}{also}.")
            lines.append(f"      mass {shown(part.mass)}, growth rate {shown(part.growth_rate)}")
        return lines, range_summary([part.status for part in verdict.parts])
    if verdict.frequencies is None:
        return lines, "PARTIAL, only the state; stability is not decided"
    below = briefly(verdict.complete_below, floor)
    lines.append(f"  - Up to mirror images, these are all the frequencies with 0 < |ω| < {below},")
    lines.append("    and all that are not real:")
    for x in verdict.frequencies:
        rest = f", Krein sign {x.krein:+}" if x.krein else f" + i{shown(x.imag)}"
        lines.append(f"      {name_of(x.sector)}: {shown(x.real)}{rest}")
    rates = [x.imag for x in verdict.frequencies if not x.krein]
    if rates:
        rate = shown(Bounds(max(x.low for x in rates), max(x.high for x in rates)))
        lines.append(f"  - ψ is spectrally unstable, with the growth rate {rate}.")
    else:
        lines.append("  - Every frequency is real: ψ is spectrally stable.")
    lines += [f"  - ψ is {minimizer}, up to phase."] * verdict.is_minimizer
    n, status = len(verdict.frequencies), "unstable" if rates else "stable"
    listed = f" and {n} frequenc{'y' if n == 1 else 'ies'}" * (n > 0)
    return lines, f"the state{listed}, spectrally {status}"


def range_summary(statuses: list[str]) -> str:
    if statuses == ["undecided"]:
        return "PARTIAL, only the branch; stability is not decided"
    if len(statuses) == 1:
        return f"one branch, spectrally {statuses[0]} on the whole range"
    kinds = [x for x in ("stable", "undecided", "unstable") if x in statuses]
    counts = [f"{statuses.count(x)} {x}" for x in kinds]
    return f"one branch, whose {len(statuses)} parts are {', '.join(counts[:-1])} and {counts[-1]}"
