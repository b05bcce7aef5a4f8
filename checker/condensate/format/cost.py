"""A coarse bound on the work and memory of a check, from the sizes in a certificate alone.

No theorem depends on this file: a wrong bound can only make a check slow, or refuse it.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import isqrt, prod

from ...reading.limits import Cost
from .witnesses import CondensateCertificate, Profile, SegmentWitness

Job = tuple[int, int, int]  # how many numbers it holds, the work on each if short, and their bits
Size = tuple[int, ...]  # the degree in each variable, then the bits. In a product each adds up.
_S = (1, 0, 0, 60)  # the size of the variable s


def cost(certificate: CondensateCertificate) -> Cost:
    """A job without work stays in memory. The others come one after another."""
    equation, points = certificate.equation, [each.degree + 1 for each in certificate.interpolation]
    length = len(getattr(equation, "potential", "")) + 4 * len(getattr(equation, "barriers", ""))
    jobs = [job for each in certificate.segments for job in _jobs(certificate, each)]
    jobs.append((sum(points), 20 + 3 * length + max(points), certificate.precision))
    work = sum(count * each * (2000 + bits) ** 2 // 2000**2 for count, each, bits in jobs)
    kept = sum(count * (200 + bits // 2) for count, each, bits in jobs if not each)
    return Cost(work, kept + max(count * (700 + bits // 2) for count, _, bits in jobs))


def _jobs(certificate: CondensateCertificate, segment: SegmentWitness) -> Iterator[Job]:
    equation, (coarse, _, precision) = certificate.equation, certificate.coarsening
    cells, steps = prod(len(mesh) - 1 for mesh in certificate.meshes), segment.locations()
    charge, (sectors, floors) = abs(getattr(equation, "charge", 0)), segment.spectrum or ((), ())
    domain = _bits(*getattr(equation, "box", ()), getattr(equation, "aspect", None))
    constants = (0, 0, 0, _bits(equation.g, equation.mu, *segment.mu or ()) + 2 * domain)

    def product(work: int, *factors: Size) -> Job:
        *degrees, bits = map(sum, zip(*factors, strict=True))
        return cells * (15 + prod(each + 1 for each in degrees) // 2), work, bits

    def functions(count: int, x: Size, q: int) -> Iterator[Job]:
        """They are kept, and have a residual each, and an inner product for each two."""
        yield from count * [product(0, x, (0, 0, 0, certificate.precision))]
        yield product(16 * count, x, w, constants, *charge * [_S])
        yield product(10 * count**2 + q // 4, x, x, *(charge + q) * [_S])
        yield cells * (x[0] + w[0]), 4, 10 * (x[0] + w[0])  # the fractions of Lemma M1

    psi = _size(segment.profile, segment.mass.slope if segment.mass else ())
    u = (max(each.degree for each in certificate.interpolation), 0, 0, certificate.precision)
    w = tuple(max(2 * a, b) for a, b in zip(psi, u, strict=True))  # of ψ² + U
    yield from functions(2 if segment.mass else 1, psi, 0)
    for (q, _), own_steps, pairs in sectors:
        for listed in filter(None, (disc.eigenpairs for each in own_steps for disc in each.discs)):
            yield from functions(len(listed), _size(*(y for e in listed for y in e.u + e.v)), q)
        for matrix, (one, other) in pairs:
            z, (degree, _, _, bits) = _size(*one, *other), _size(*zip(matrix))
            yield from functions(2, (*z[:2], max(z[2], degree), max(z[3], bits)), q)
            yield from ((degree**2, 50, degree * _bits(*each.mu or ())) for each in own_steps)

    highest = max([0, *(each.sector.q for each in sectors), *(each.index[0] for each in floors)])
    moments = highest + 2 * max(max(counts) for step in steps for counts in step.modes)
    terms, axes = 2 * coarse + 1, len(certificate.meshes)
    yield cells * (moments + 100), 10, precision // 2
    for step in steps:
        if step.mu or step is segment.nodes:  # the density and its moments, at another μ
            yield product(2, psi, psi, (charge, 0, 0, w[2] * _bits(*step.mu or ()) // 4))
            yield cells * terms * (moments + terms**axes // 4) // 8, 4, precision // 2
            yield cells * terms**2 // 8, 16, terms * domain // 2
        ends, rectangle = 2 if step.mu else 1, sum(max(each) * len(each) for each in step.modes)
        if (along := max(map(len, step.modes))) > 1:  # a vector of moments for each two modes
            yield (moments + 2 * charge) * along * (along + terms), 2 * ends, precision // 2
        entries = 100 + 10 * cells + step.order**2 + rectangle**2 // 16
        yield entries, ends * (15 + step.order // 20), precision // 8


def _size(*profiles: Profile) -> Size:
    """Of any sum of them. By Cauchy–Schwarz, a root mean square over the cells does on an axis."""
    cells, parts = len(profiles[0]), [cell for profile in profiles for cell in profile]
    widths, rows = [each.size // prod(each.outer) for each in parts], [p.outer[0] for p in parts]
    squares = (sum(max(each[i::cells]) ** 2 for i in range(cells)) for each in (widths, rows))
    high = max(each.exponent + 8 * each.width for each in parts)
    bits = max(0, high) - min(0, *(each.exponent for each in parts))  # unlike exponents count
    degrees = (max(0, isqrt(each // cells) - 1) for each in squares)
    return *degrees, max(each.outer[1] for each in parts) - 1, bits


def _bits(*numbers: Fraction | None) -> int:
    return sum(max(abs(each.numerator), each.denominator).bit_length() for each in numbers if each)
