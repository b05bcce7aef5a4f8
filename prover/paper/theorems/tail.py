"""The least index N at which the tail conditions T1 to T3 hold, estimated in doubles."""

from itertools import count
from math import pi, sqrt

from ..request import Case

_SAFETY = 1 + 1e-9


def tail_index(case: Case, half_width: float, peak_squared: float) -> tuple[int, float]:
    """N, and the radius of the counting circle at t = 0."""
    c = 1.5 * peak_squared * _SAFETY
    nu_zero = case.sigma * (float(case.mu) - c)
    # On a segment the checker compares the circle at its least with β at its largest.
    first = max(3, int((c + 2 * half_width) / pi**2 + 1.5))
    n = next(n for n in count(first) if _holds(n, c, nu_zero - half_width))
    return n, nu_zero + pi**2 * ((n - 1) ** 2 + n**2) / 2


def _holds(n: int, c: float, nu_zero: float) -> bool:
    eta = c / (4 * pi**2 * (n - 1))
    kappa = c / min(4 * pi**2 * (n - 1) - c, pi**2 * n * n / 2)
    a = (pi / sqrt(12) + 1 / sqrt(n)) / (2 * pi**2 * (1 - eta))
    e_squared = 1 / (sqrt(2) * pi**3 * n)
    t2 = pi**2 * n * n / 2 + 2 * nu_zero > c + 1e-6
    return t2 and kappa < 1 and c * c * (a * a + e_squared) < n * n * (1 - kappa**2)
