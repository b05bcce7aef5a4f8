"""Limits on every certificate. All are enforced before FLINT is given anything.

No theorem depends on this file: a wrong estimate can only make a check slow, or refuse it.
`python -m tests.fuzz.costs` compares the estimates with real costs.
"""

from typing import NamedTuple

from ..errors import MalformedError

FILE_BYTES = 64 * 2**20
NESTING = 14
ITEMS = 400_000  # arrays, maps, array elements and map entries in the whole file
ARRAY_LENGTH = 4096
MAP_LENGTH = 32
TEXT_LENGTH = 500
TOTAL_TEXT = 1_000_000  # characters in all values, as long rationals are slow to read
NODES = 200
MANTISSA_BYTES = 256
EXPONENT = 4096
PRECISION = 2048

# Work is in units of about a microsecond.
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


def enforce_cost(cost: Cost, file_bytes: int) -> None:
    """A small file must be a short job, and no file an endless one."""
    enforce(cost.work, WORK, "total work")
    enforce(cost.work, WORK_FREE + WORK_PER_BYTE * file_bytes, "total work for a file of this size")
    enforce(cost.memory, MEMORY_BYTES, "estimated memory in bytes")
