"""Limits on a certificate for a trap or a potential, besides those of limits.py."""

from ...reading import limits
from .cost import cost
from .witnesses import CondensateCertificate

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
TWO_AXIS_MODES = 700
SEGMENTS = 1000
STEPS = 2000
PAIRS = 32
MU_DEGREE = 64
COLUMNS = 200_000
CENTRE_BITS = 400


def enforce_cost(certificate: CondensateCertificate, file_bytes: int) -> None:
    limits.enforce_cost(cost(certificate), file_bytes)
