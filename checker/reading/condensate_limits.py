"""Limits on a certificate for a trap or a potential, besides those of limits.py.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
"""

from . import limits
from .limits import Cost
from .witnesses import CondensateCertificate, LocationWitness, Profile

NUMBER = 10**30
DENOMINATOR_BITS = 800
CHARGE = 32
BARRIERS = 16
PIECES = 512
BREAKPOINT = 2**28
DEGREE = 200
ELLIPSE = 2**60
COARSE_DEGREE = 64
COARSE_BITS = 200
MOMENT_PRECISION = 16384
MODES = 600
SECTORS = 200
FLOORS = 4
CLUSTER = 32


def enforce_cost(certificate: CondensateCertificate, file_bytes: int) -> None:
    work, memory = cost(certificate)
    limits.enforce(work, limits.WORK, "total work")
    limits.enforce(work, limits.work_allowed(file_bytes), "total work for a file of this size")
    limits.enforce(memory, limits.MEMORY_BYTES, "estimated memory in bytes")


def cost(certificate: CondensateCertificate) -> Cost:
    """In the units of limits.py, from sizes alone."""
    words = certificate.coarsening.precision // 64 + 1
    steps = [_location(each, words) for each in certificate.locations()]
    steps.append(_residual(certificate.state.profile))
    return Cost(sum(step.work for step in steps), max(step.memory for step in steps))


def _location(witness: LocationWitness, words: int) -> Cost:
    size = sum(witness.modes)
    return Cost(size**2 * (10 + words // 4) + size**3 // 20, size**2 * (1000 + 8 * words))


def _residual(profile: Profile) -> Cost:
    size = sum(len(each.data) for each in profile)
    return Cost(10 * size, 100 * size)
