"""The work and memory that a certificate for the paper's equation needs, from its sizes alone.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ...reading import limits
from ...reading.limits import Cost, enforce, work_allowed
from .certificate import Certificate, Numbers, Run, Segment, Window


def enforce_cost(certificate: Certificate, file_bytes: int) -> None:
    work, memory = cost(certificate)
    enforce(work, limits.WORK, "total work")
    enforce(work, work_allowed(file_bytes), "total work for a file of this size")
    enforce(memory, limits.MEMORY_BYTES, "estimated memory in bytes")


def cost(certificate: Certificate) -> Cost:
    """Segments are checked one after another, and only samples of their states are kept."""
    costs = [_Estimate(segment).total() for segment in certificate.segments]
    samples = 2000 * sum(segment.state.b.values.size for segment in certificate.segments)
    peak = max((each.memory for each in costs), default=0)
    return Cost(sum(each.work for each in costs), peak + samples)


class _Shape(NamedTuple):
    """Of a series. In products and rows, a single high mode costs as much as all below it."""

    top: int
    terms: int  # powers of t
    parts: int  # 2 if complex
    span: int  # bits between its largest and its smallest possible digit


class _Estimate:
    """The cost of one segment, from its sizes alone."""

    def __init__(self, segment: Segment) -> None:
        self.segment = segment
        self.spacing = segment.problem.nodes + 1  # of a class's modes: this, or twice this
        self.least_bits, most_bits = sorted((segment.state.precision, segment.spectrum.precision))
        self.words = (most_bits + 63) // 64
        self.number_bytes = 100 + 20 * self.words
        self.b = self._shape(self.spacing, segment.state.b)
        self.g = self.b._replace(top=2 * self.b.top, terms=2 * self.b.terms - 1)

    def total(self) -> Cost:
        state, problem = self.segment.state, self.segment.problem
        steps = [self._product(self.b, self.b), self._diagonal(self.b, _Shape(0, 1, 1, 0))]
        steps += self._proof(self.b, state.window, 1)
        kept = discs = beta_terms = 0
        for pair in self.segment.spectrum.eigenpairs:
            x = self._shape(pair.residue, pair.c, pair.d)
            beta = _Shape(0, len(pair.beta.real), _parts(pair.beta), 0)
            steps += 2 * [self._diagonal(x, beta)]
            x = x._replace(terms=max(x.terms, beta.terms), parts=max(x.parts, beta.parts))
            steps += self._proof(x, pair.window, 2)
            steps += [self._rows(beta, window, 2) for window in pair.exclusions]
            kept += 2 * x.top * x.terms * (100 + self.number_bytes // self.spacing)
            discs, beta_terms = discs + 2 * beta.parts, max(beta_terms, beta.terms)
        comparisons = discs**2 * (3 + beta_terms)
        decimals = sum(mu.denominator.bit_length() ** 2 for mu in problem[2:]) // 50
        work = sum(step.work for step in steps) + comparisons + decimals
        return Cost(work, kept + max(step.memory for step in steps))

    def _proof(self, x: _Shape, window: Window, components: int) -> Iterator[Cost]:
        yield from components * [self._product(self.g, x)]
        residual = x._replace(top=x.top + self.g.top, terms=x.terms + self.g.terms - 1)
        yield self._rows(residual, window, components)

    def _diagonal(self, x: _Shape, beta: _Shape) -> Cost:
        """Build a series, and multiply it by Λ_k."""
        count = x.terms * beta.terms
        each = 10 + x.top // 8 + x.top // self.spacing * x.parts * beta.parts * self.words // 16
        return Cost(2 * x.top * x.terms + count * each, (8 + count) * x.top * self.number_bytes)

    def _product(self, one: _Shape, other: _Shape) -> Cost:
        """Long integers are charged quadratically, which is far more than they take."""
        length, span = one.top + other.top, max(one.span, other.span)
        each = 10 + length * (16 + span) // 80 + length // self.spacing * (2 + self.words) // 8
        if span > 256:
            slowness = 5 * (2 + self.words) if span > 256 + self.least_bits else 1
            each += one.top * other.top // self.spacing * slowness // 40
        count = one.terms * other.terms
        return Cost(
            count * one.parts * other.parts * each, (8 + count) * length * self.number_bytes
        )

    def _rows(self, residual: _Shape, window: Window, components: int) -> Cost:
        """The radii polynomials: matrices on the window, then one row for each other mode."""
        size, inverse = components * window.length, window.inverse
        last = window.first + 2 * self.spacing * window.length
        terms = max(residual.terms, self.g.terms)
        products = terms * len(inverse.real)
        entries = size**2 * (products + 2 * terms + 2 * len(inverse.real))
        multiplications = size**3 * products * residual.parts * _parts(inverse)
        rows = components * max(last, residual.top) // self.spacing
        work = 400 + 80 * terms + 10 * products + last * self.g.terms // 2
        work += entries * (8 + self.words) // 8 + multiplications * self.words // 40
        work += rows * (4 + terms + self.words**2 // 16)
        return Cost(work, (2 * entries + 8 * rows + last) * self.number_bytes)

    def _shape(self, residue: int, *runs: Run) -> _Shape:
        step = self.spacing * (1 if residue % self.spacing else 2)
        values = [run.values for run in runs]
        return _Shape(
            top=max(run.first + self.spacing + (run.values.size - 1) * step for run in runs),
            terms=max(len(each.real) for each in values),
            parts=max(map(_parts, values)),
            span=max(map(_highest_bit, values)) - min(each.exponent for each in values),
        )


def _parts(numbers: Numbers) -> int:
    return 2 if numbers.imag else 1


def _highest_bit(numbers: Numbers) -> int:
    return numbers.exponent + 8 * max(map(len, numbers.real + numbers.imag)) // numbers.size
