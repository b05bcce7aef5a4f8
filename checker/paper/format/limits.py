"""Limits on a certificate for the paper's equation, besides those of reading/limits.py."""

from ...reading.limits import Cost
from .certificate import Certificate, Segment

MODE = 200_000
WINDOW_MODES = 400
DEGREE = 24
DECAY = 16
MU = 10**7
MASS = 10**7
SCALE = 10**60  # of r and θ


def cost(certificate: Certificate) -> Cost:
    """Segments are checked one after another, and only samples of their states are kept."""
    costs = [_cost(each) for each in certificate.segments]
    samples = 2000 * sum(each.state.b.values.size for each in certificate.segments)
    peak = max((each.memory for each in costs), default=0)
    return Cost(sum(each.work for each in costs), samples + peak)


def _cost(segment: Segment) -> Cost:
    """A proof has a ball for each row and for each entry of its window, at each power of t."""
    state, pairs, spacing = segment.state, segment.spectrum.eigenpairs, segment.problem.nodes + 1
    words = 8 + max(state.precision, segment.spectrum.precision) // 64

    def rows(first: int, length: int) -> int:
        return first // spacing + 2 * length  # a single high mode costs as much as all below it

    b_rows, b_powers = rows(state.b.first, state.b.values.size), len(state.b.values.real)
    proofs, kept = [(state.window, 3 * b_rows, b_powers)], 0
    for pair in pairs:
        x_rows = max(rows(each.first, each.values.size) for each in (pair.c, pair.d))
        x_powers = max(len(each.values.real) for each in (pair.c, pair.d))
        proofs.append((pair.window, x_rows + 2 * b_rows, x_powers * len(pair.beta.real)))
        proofs += [(window, 0, len(pair.beta.real)) for window in pair.exclusions]
        kept += x_rows * x_powers
    steps, passing = 2 * len(pairs) ** 2, 0  # each eigenvalue is compared with every other
    for (first, length, inverse), residual_rows, own_powers in proofs:
        powers = own_powers + 2 * (b_powers - 1)
        series = max(residual_rows, rows(first, length)) * powers
        entries = inverse.size * (powers + len(inverse.real))
        products = inverse.size * length * powers * len(inverse.real)
        steps += 100 + series * words // 16 + entries // 8 + products // 128
        passing = max(passing, 2 * (series + entries))
    return Cost(steps * words, (kept + passing) * 24 * words)
