"""Limits on a certificate. All are enforced before FLINT is given anything."""

from .certificate import Certificate, Numbers, Run, Segment, Window
from .errors import MalformedError

FILE_BYTES = 64 * 2**20
NESTING = 10
ITEMS = 1_000_000  # array elements and map entries in the whole file
ARRAY_LENGTH = 4096
MAP_LENGTH = 32
TEXT_LENGTH = 500
NODES = 200
MODE = 200_000
WINDOW_MODES = 400
MANTISSA_BYTES = 256
EXPONENT = 4096
DEGREE = 24
DECAY = 16
PRECISION = 2048
MU = 10**7
SCALE = 10**60  # of r and θ

# Work is in units of roughly a microsecond.
WORK_FREE = 3_000_000
WORK_PER_BYTE = 150
WORK = 3_000_000_000


def enforce(value: int, limit: int, name: str) -> None:
    if value > limit:
        raise MalformedError(f"over the limit on {name}: {value} > {limit}")


def enforce_work(certificate: Certificate, file_bytes: int) -> None:
    """Tie the cost of a check to the size of the file, so that a small file is a short job."""
    work = sum(map(_segment_work, certificate.segments))
    enforce(work, WORK, "total work")
    enforce(work, WORK_FREE + WORK_PER_BYTE * file_bytes, "total work for a file of this size")


def _segment_work(segment: Segment) -> int:
    period = 2 * (segment.problem.nodes + 1)
    words = 1 + max(segment.state.precision, segment.spectrum.precision) // 128
    state, eigenpairs = segment.state, segment.spectrum.eigenpairs
    g_terms = 2 * len(state.b.values.real)

    def top(run: Run) -> int:
        return run.first + run.values.size * period

    def convolution(run: Run) -> int:
        length = top(run) + 2 * top(state.b)
        return length * (4 + g_terms * len(run.values.real)) * words

    def radii(window: Window, components: int, beta: Numbers) -> int:
        size = components * window.length
        products = len(window.inverse.real) * max(g_terms, len(beta.real))
        rows = components * (window.first // period + window.length)
        return 200 + 50 * rows + products * words * (20 + size * size + size**3 // 100)

    work = 2 * convolution(state.b) + radii(state.window, 1, state.b.values)
    for pair in eigenpairs:
        longest = max(pair.beta, pair.c.values, pair.d.values, key=lambda each: len(each.real))
        span = max(top(pair.c), top(pair.d))
        work += convolution(pair.c) + convolution(pair.d)
        work += 2 * span * len(pair.beta.real) * len(longest.real) * words
        work += sum(radii(window, 2, longest) for window in (pair.window, *pair.exclusions))
    return work + 10 * len(eigenpairs) ** 2 * max((len(p.beta.real) for p in eigenpairs), default=0)
