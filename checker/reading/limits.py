"""Limits on a certificate. All are enforced before FLINT is given anything.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
`python -m tests.fuzz.costs` compares the estimates with real costs.
"""

from typing import NamedTuple

from ..errors import MalformedError

FILE_BYTES = 64 * 2**20
NESTING = 10
ITEMS = 400_000  # arrays, maps, array elements and map entries in the whole file
ARRAY_LENGTH = 4096
MAP_LENGTH = 32
TEXT_LENGTH = 500
TOTAL_TEXT = 1_000_000  # characters in all values, as long rationals are slow to read
NODES = 200
MODE = 200_000
WINDOW_MODES = 400
MANTISSA_BYTES = 256
EXPONENT = 4096
DEGREE = 24
DECAY = 16
PRECISION = 2048
MU = 10**7
MASS = 10**7
SCALE = 10**60  # of r and θ

# Work is in units of at most about a microsecond.
WORK_FREE = 4_000_000
WORK_PER_BYTE = 150
WORK = 3_000_000_000
MEMORY_BYTES = 2 * 2**30


class Cost(NamedTuple):
    work: int
    memory: int


def enforce(value: int, limit: int, name: str) -> None:
    if value > limit:
        raise MalformedError(f"over the limit on {name}: {value} > {limit}")


def work_allowed(file_bytes: int) -> int:
    """A small file must be a short job."""
    return WORK_FREE + WORK_PER_BYTE * file_bytes
