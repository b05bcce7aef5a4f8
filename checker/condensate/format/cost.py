"""The work and memory that checker/condensate will need, from the sizes in a certificate alone.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
Times are in nanoseconds. `python -m tests.fuzz.condensate_costs` compares them with real ones.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, takewhile
from math import gcd
from typing import NamedTuple

from ...reading.limits import Cost
from .problems import TrapProblem
from .witnesses import CondensateCertificate, DiscWitness, LocationWitness, Profile, SpectrumWitness

_POTENTIAL_BITS = 200  # a larger V is rejected
_BARRIER_CHARACTERS = 4  # a barrier is as slow as this much of an expression


def cost(certificate: CondensateCertificate) -> Cost:
    """In the units of limits.py."""
    estimate = _Estimate(certificate)
    kept = [*estimate.kept()]
    passing = [estimate.state(), *map(estimate.location, certificate.locations())]
    passing += [estimate.eigenpairs(*each) for each in estimate.listed]
    work = sum(step.work for step in kept + passing)
    memory = sum(step.memory for step in kept) + max(step.memory for step in passing)
    return Cost(work // 1000, memory)


class _Size(NamedTuple):
    """Of a piecewise polynomial, on its worst piece."""

    terms: int
    bits: int  # of its numerators, and of its denominator

    def times(self, *others: "_Size") -> "_Size":
        terms = self.terms + sum(each.terms - 1 for each in others)
        return _Size(terms, self.bits + sum(each.bits + 4 for each in others))

    def join(self, other: "_Size") -> "_Size":
        return _Size(max(self.terms, other.terms), max(self.bits, other.bits))

    def longer(self, bits: int) -> "_Size":
        return _Size(self.terms, self.bits + bits)


class _Estimate:
    def __init__(self, certificate: CondensateCertificate) -> None:
        self.certificate, problem, state = certificate, certificate.problem, certificate.state
        self.pieces = len(certificate.interpolation)
        self.sectors, self.floors = certificate.spectrum or SpectrumWitness((), ())
        unit = gcd(*certificate.breakpoints) or 1
        self.steps = max(certificate.breakpoints) // unit + 1  # of the coarsest grid they lie on
        if isinstance(problem, TrapProblem):
            self.is_trap, self.charge = True, abs(problem.charge)
            self.angular = problem.nodes % 2 if problem.dim == 1 else self.charge
            self.mesh_bits = (
                2 * (max(*certificate.breakpoints, 2**16) // (unit & -unit)).bit_length()
            )
            self.characters = 1 + _BARRIER_CHARACTERS * len(problem.barriers)
            self.numbers = [number for barrier in problem.barriers for number in barrier]
        else:
            self.is_trap, self.charge, self.angular = False, 0, 0
            self.mesh_bits = 2 * self.steps.bit_length() + _bits(*problem.box)
            self.characters, self.numbers = len(problem.potential), [*problem.box]
        self.numbers += [problem.g, problem.mu or problem.mass or Fraction(0)]
        mu = state.mass[:2] if state.mass else [problem.mu or Fraction(0)]
        self.constant_bits = _bits(problem.g, *mu) + 3 * self.mesh_bits
        self.profile = _size(state.profile)
        self.density = self.power(self.angular).times(self.profile, self.profile)
        degree = max(each.degree for each in certificate.interpolation)
        self.potential = _Size(degree + 1, certificate.precision + _POTENTIAL_BITS)
        self.listed = [
            (disc, _eigenfunctions(disc), self.charge + sector)
            for sector, location in enumerate(self.sectors)
            for disc in location.discs
            if disc.eigenpairs
        ]

    def kept(self) -> Iterator[Cost]:
        """The steps whose results stay in memory."""
        yield self.interpolation()
        yield self.trap_moments() if self.is_trap else self.box_moments()
        factors = (self.power(0), self.power(2), self.potential, self.density)
        integrands, highest = [self.density.times(each) for each in factors], self.angular
        if mass := self.certificate.state.mass:
            y = _size(self.certificate.state.profile, mass.slope)
            integrands.append(self.power(self.angular).times(y, y))
        for disc, x, angular in self.listed:
            highest, count = max(highest, 2 * self.charge, angular), len(disc.eigenpairs)
            integrands += 8 * count * [self.power(angular).times(x, x)]
            yield Cost(0, 4 * count * self.memory(x.longer(self.certificate.precision)))
        yield self.chebyshev_integrals(integrands)
        for power in map(self.power, range(highest)):
            yield Cost(self.product(power, self.power(1)), self.memory(power))
        yield Cost(5 * sum(map(_printing, self.numbers)), 0)

    # Exact arithmetic, on all the pieces.

    def power(self, exponent: int) -> _Size:
        return _Size(exponent + 1, exponent * (self.mesh_bits + 2))

    def product(self, one: _Size, other: _Size) -> int:
        """Packed into two integers. For long ones the time is about linear."""
        short, long = sorted((one.terms, other.terms))
        bits, slots = one.bits + other.bits + 16, 2 * short + long
        each = 900 + bits * (1000 + min(2 * short * bits, 8000)) // 1800
        return self.pieces * (10_000 + slots * each)

    def sweep(self, f: _Size) -> int:
        """A sum, a multiple, a derivative, a bound or an integral, and a fraction to reduce."""
        each = 200 + f.bits // 4 + f.bits**2 // 8000
        return self.pieces * (5000 + f.terms * each + f.bits**2 // 600)

    def memory(self, f: _Size) -> int:
        return self.pieces * (300 + f.terms * (40 + f.bits // 7))

    def residual(self, y: _Size, factor: _Size, constant_bits: int) -> Cost:
        """Confirm that y is in the domain, apply H₀ + Ū − μ + factor·y, and bound the result."""
        linear = y.times(self.potential).longer(constant_bits)
        whole = y.times(factor.join(self.potential)).longer(constant_bits)
        work = 10 * self.sweep(y.longer(3 * self.mesh_bits)) + 2 * self.sweep(linear)
        work += self.product(y, self.potential) + self.product(y, factor)
        memory = self.memory(whole)  # a product needs many copies, of one piece at a time
        return Cost(work + 3 * self.sweep(whole), 8 * memory + 32 * memory // self.pieces)

    def state(self) -> Cost:
        mass, density = self.certificate.state.mass, self.density
        work, memory = self.residual(self.profile, density, self.constant_bits)
        work = 2 * work + self.product(density, density) + self.product(density, self.potential)
        work += 4 * self.sweep(density.times(density.join(self.potential)))
        work += 8 * self.sweep(density.join(self.potential).longer(self.constant_bits))
        if mass is None:
            return Cost(work, memory)
        y = _size(self.certificate.state.profile, mass.slope).longer(_bits(mass.half_width))
        ends = self.residual(y, self.power(self.angular).times(y, y), self.constant_bits)
        return Cost(work + 3 * ends.work, max(memory, ends.memory))

    def eigenpairs(self, disc: DiscWitness, x: _Size, angular: int) -> Cost:
        """Residuals, the Gram matrix, and the rows of the verdict."""
        pairs, precision = disc.eigenpairs, self.certificate.precision
        is_complex = any(each.data for pair in pairs for each in pair.u[1] + pair.v[1])
        constant_bits = self.constant_bits + max(_bits(pair.real, pair.imag) for pair in pairs)
        coupling = self.density.times(self.power(self.charge))
        work, memory = self.residual(x, coupling, constant_bits)
        work = (5 if is_complex else 3) * work + 4 * self.sweep(x.longer(precision))
        work += 1_000_000 + (x.bits + precision) ** 2 // 4
        weighted = self.power(angular).times(x)
        inner = self.product(self.power(angular), x) + self.product(weighted, x)
        inner += self.sweep(weighted.times(x)) + self.pieces * 2 * x.terms * _step(precision)
        gram = len(pairs) ** 2 * ((8 if is_complex else 2) * inner + self.pieces * 60_000)
        return Cost(len(pairs) * work + gram, memory)

    def chebyshev_integrals(self, integrands: list[_Size]) -> Cost:
        """Once for each length, in steps of 32. A trap's are fractions of growing size."""
        precision, work, balls = self.certificate.precision, 0, 0
        lengths = sorted(((each.terms | 31) + 1 for each in integrands), reverse=True)
        # An integrand may be shorter than its bound, and so have a length of its own.
        distinct = accumulate(lengths, lambda before, length: min(before - 32, length))
        for count in takewhile(lambda length: length > 0, distinct):
            bits = count * (2 * self.steps.bit_length() + 2)
            fractions = 7000 + 2 * bits + bits**2 // 30_000 if self.is_trap else 0
            work, balls = work + count * (fractions + 3 * _step(precision)), balls + count
        return Cost(self.pieces * work, self.pieces * balls * _ball_bytes(precision))

    # Ball arithmetic.

    def interpolation(self) -> Cost:
        precision = self.certificate.precision
        points = [each.degree + 1 for each in self.certificate.interpolation]
        value = 15_000 + self.characters * (3000 + 8 * _step(precision))
        # The last eight cosine transforms are remembered.
        transforms = set(points) if len(set(points)) <= 8 else points
        work = sum((n + 1) * value + n * n * _step(precision) // 2 for n in points)
        work += sum(n * (n * 5 + 100) * _step(precision) for n in transforms)
        work += self.pieces * (100_000 + 10 * self.mesh_bits**2)  # its place, for a message
        return Cost(work, 10 * max(points) ** 2 * _ball_bytes(precision))

    def coarse_entries(self) -> list[_Size]:
        """Of W̄ and its square, for L₊, for L₋ and on and off the diagonal of H."""
        degree, bits, _ = self.certificate.coarsening
        terms = min(degree + 1, self.density.join(self.potential).terms)
        height = 2 * _height(self.certificate.state.profile) + self.power(self.angular).bits
        entry = _Size(terms, bits + max(_POTENTIAL_BITS, height + 100))
        return (4 if self.sectors else 2) * [entry, entry.times(entry)]

    def taylor(self, f: _Size) -> int:
        """Every derivative of f, at a point of each piece."""
        bits = f.bits + f.terms * (self.mesh_bits + 4)
        each = 25_000 + f.terms * (400 + bits // 3 + bits**2 // 20_000) + bits**2 // 600
        return self.pieces * f.terms * each + 2 * self.product(f, f)

    def moment_count(self) -> int:
        modes = max(max(each.modes) for each in self.certificate.locations())
        angular = max([self.angular + len(self.sectors), *(each.angular for each in self.floors)])
        return 2 * modes + angular

    def trap_moments(self) -> Cost:
        entries, precision = self.coarse_entries(), self.certificate.coarsening.precision
        count, step = self.moment_count() + entries[1].terms + 16, _step(precision)
        tables = min(len(entries), entries[1].terms // 16 + 1)
        work = tables * self.pieces * (5 * count * step + (4000 + precision // 8) * step)
        work += sum(
            self.taylor(f) + f.terms * count * (self.pieces // 2 + 3) * step for f in entries
        )
        balls = count * ((tables + 3) * self.pieces + 2 * entries[1].terms)
        return Cost(work, balls * _ball_bytes(precision))

    def box_moments(self) -> Cost:
        entries, precision = self.coarse_entries(), self.certificate.coarsening.precision
        count, step = self.moment_count(), _step(precision)
        phases = count * (self.pieces + 1)
        work = 1500 * phases + min(phases, 2 * self.steps) * (40 + precision // 80) * step
        work += sum(self.taylor(f) + f.terms * (phases + 6 * count) * step for f in entries)
        return Cost(work, (4 * phases + 4 * count * entries[1].terms) * _ball_bytes(precision))

    def location(self, witness: LocationWitness) -> Cost:
        """Two matrices, four products with X, and each pair of discs."""
        _, bits, precision = self.certificate.coarsening
        size, longest, step = sum(witness.modes), max(witness.modes), _step(precision)
        blocks = (
            1 if len(witness.modes) == 1 else 3 if self.charge or len({*witness.modes}) > 1 else 2
        )
        each = 16 * step + 2000 if self.is_trap else step + 500
        work = 2 * blocks * (longest**2 * each + (longest + 10) * 30 * step)
        width = max(column.width for disc in witness.discs for column in disc.columns)
        work += size**2 * (6000 + 10 * width) + size**3 * (60 + bits // 2)
        inside = sum(disc.radius is not None for disc in witness.discs)
        work += (inside**2 * 4 + size * 100) * _step(self.certificate.precision)
        work += 1_000_000 + _printing(witness.reach) + 3 * self.sweep(self.coarse_entries()[0])
        memory = size**2 * (1500 + 3 * width) + 2 * longest**2 * _ball_bytes(precision)
        return Cost(work, memory)


def _step(precision: int) -> int:
    """One multiplication of balls."""
    words = precision // 64
    return 200 + 15 * words + words**2 // 5


def _ball_bytes(precision: int) -> int:
    return 120 + precision // 7


def _printing(number: Fraction) -> int:
    return 20_000 + 10 * number.denominator.bit_length() ** 2


def _bits(*numbers: Fraction) -> int:
    return sum(max(abs(each.numerator), each.denominator).bit_length() for each in numbers)


def _height(profile: Profile) -> int:
    """Bits before the binary point."""
    return max(0, profile[0].exponent + 8 * max(each.width for each in profile))


def _size(*profiles: Profile) -> _Size:
    """It holds for any sum of them, where unlike exponents make long integers."""
    terms = max(1, max(each.size for profile in profiles for each in profile))
    after_point = max(0, *(-profile[0].exponent for profile in profiles))
    return _Size(terms, max(map(_height, profiles)) + after_point)


def _eigenfunctions(disc: DiscWitness) -> _Size:
    return _size(*(part for pair in disc.eigenpairs for part in (*pair.u, *pair.v)))
