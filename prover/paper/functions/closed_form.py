"""The bound state in closed form, from the nome q of its Jacobi elliptic function."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import islice

from flint import acb, arb, arb_mat

from checker.arithmetic.balls import ball
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision

from ...errors import SearchError
from ..request import Case, threshold

# μ(q) minus the threshold cancels by this much at the closest supported distance.
_GUARD_BITS = 256
_TAYLOR_TERMS = 20
_CLUSTER_BITS = 8
_LOG_NOME_BEYOND_REACH = -0.01  # there peak² is about two million

Mismatch = Callable[[arb], arb]  # of that logarithm: increasing, and nearly linear


class ClosedForm:
    def __init__(self, case: Case) -> None:
        self.sigma = case.sigma
        self.arches = case.nodes + 1
        self._distance = case.above_threshold
        with working_precision(64 + _GUARD_BITS):
            mismatch = partial(self._mismatch, self._distance)
            self._log_nome = _refined(mismatch, _bracketed(mismatch, -1e-3), 64)
            theta_2 = _thetas(self._log_nome)[0]
            self.peak_squared = float(2 * (self.arches * arb.pi()) ** 2 * theta_2**4)
        # b_k falls like exp(−rate·k), and so do the coefficients of φ² and of eigenfunctions.
        self.rate = -float(self._log_nome) / (2 * self.arches)

    def reach(self, tolerance: float) -> int:
        """How many modes it takes for those coefficients to fall by the factor `tolerance`."""
        exponent = math.log(10 / tolerance)
        return math.ceil((exponent + 2 * math.log(1 + exponent)) / self.rate) + 2 * self.arches

    def coefficients(
        self, count: int, bits: int, half_width: Fraction, shift: Fraction = Fraction(0)
    ) -> list[list[int]]:
        """b_k on the first `count` odd multiples of j + 1, in units of 2^−bits, by power of t.

        They are at μ + shift + half_width·t, by interpolation on a tight cluster of points.
        """
        terms = _TAYLOR_TERMS if half_width else 1
        points = [Fraction(i - terms // 2, 2**_CLUSTER_BITS) for i in range(terms)]
        accuracy = bits + 32 + _CLUSTER_BITS * (terms - 1)
        with working_precision(accuracy + _GUARD_BITS):
            log_nome, values = self._log_nome, []
            for t in points:
                mismatch = partial(self._mismatch, self._distance + shift + half_width * t)
                log_nome = _refined(mismatch, log_nome, accuracy)
                values.append(list(islice(_from_nome(self.sigma, self.arches, log_nome), count)))
            powers = arb_mat([[ball(t**power) for power in range(terms)] for t in points])
            taylor = powers.solve(arb_mat(values)) * arb((1, bits))
            return [[int(b.mid().floor().fmpz()) for b in row] for row in taylor.tolist()]

    def _mismatch(self, distance: Fraction, log_nome: arb) -> arb:
        """The logarithm of (μ(q) − threshold) over its wanted value."""
        return (_above_threshold(self.sigma, self.arches, log_nome) / ball(distance)).log().mid()


def mu_at_mass(sigma: int, nodes: int, mass: Fraction, bits: int) -> Fraction | None:
    """The μ at which ∫φ² = 4 Σ b_k² is the mass. None if that is far beyond the search's reach."""

    def mismatch(accuracy: int, log_nome: arb) -> arb:
        count = 2 + int((accuracy + 32) / -float(log_nome) * math.log(2) / 2)
        terms = islice(_from_nome(sigma, nodes + 1, log_nome), count)
        return (4 * sum((b * b for b in terms), arb(0)) / ball(mass)).log().mid()

    with working_precision(bits + _GUARD_BITS):
        start = _bracketed(partial(mismatch, 10), _LOG_NOME_BEYOND_REACH)
        if start > 1.1 * _LOG_NOME_BEYOND_REACH:
            return None
        log_nome = _refined(partial(mismatch, bits), start, bits)
        distance = _above_threshold(sigma, nodes + 1, log_nome)
        return threshold(sigma, nodes) + endpoints(distance)[0]


def _from_nome(sigma: int, arches: int, log_nome: arb) -> Iterator[arb]:
    ratio, power = -sigma * log_nome.exp(), (log_nome / 2).exp()
    scale = 2 * arb.pi() * arches
    while True:
        yield scale * power / (1 + sigma * power * power)
        power *= ratio


def _above_threshold(sigma: int, arches: int, log_nome: arb) -> arb:
    theta_2, theta_3 = (theta**4 for theta in _thetas(log_nome))
    shape = 2 * theta_2 - theta_3 + 1 if sigma == 1 else theta_2 + theta_3 - 1
    return (arches * arb.pi()) ** 2 * shape


def _bracketed(mismatch: Mismatch, high: float) -> arb:
    low = -150.0
    for _ in range(10):
        middle = -math.sqrt(low * high)
        low, high = (middle, high) if mismatch(arb(middle)) < 0 else (low, middle)
    return arb(low)


def _refined(mismatch: Mismatch, start: arb, bits: int) -> arb:
    previous, current = start * (1 + arb((1, -30))), start
    previous_value = mismatch(previous)
    for _ in range(40):
        value = mismatch(current)
        if abs(value) < arb((1, -bits)):
            return current
        step = value * (current - previous) / (value - previous_value)
        previous, previous_value, current = current, value, (current - step).mid()
    raise SearchError("the nome of the elliptic function was not found")


def _thetas(log_nome: arb) -> tuple[arb, arb]:
    _, theta_2, theta_3, _ = acb.modular_theta(acb(0), acb(0, -log_nome / arb.pi()))
    return theta_2.real, theta_3.real
