"""The bound state in closed form, from the nome q of its Jacobi elliptic function."""

import math
from fractions import Fraction

from flint import acb, arb, arb_mat

from checker.arithmetic.balls import ball
from checker.arithmetic.precision import working_precision

from ..errors import SearchError
from ..request import Case

# μ(q) minus the threshold cancels by this much at the closest supported distance.
_GUARD_BITS = 256
_TAYLOR_TERMS = 20
_CLUSTER_BITS = 8


class ClosedForm:
    def __init__(self, case: Case) -> None:
        self.sigma = case.sigma
        self.arches = case.nodes + 1
        self._distance = case.above_threshold
        with working_precision(64 + _GUARD_BITS):
            self._log_nome = self._refined(self._bracketed(), self._distance, 64)
            theta_2 = _thetas(self._log_nome)[0]
            self.peak_squared = float(2 * (self.arches * arb.pi()) ** 2 * theta_2**4)
        # b_k falls like exp(−rate·k), and so do the coefficients of φ² and of eigenfunctions.
        self.rate = -float(self._log_nome) / (2 * self.arches)

    def reach(self, tolerance: float) -> int:
        """How many modes it takes for those coefficients to fall by the factor `tolerance`."""
        exponent = math.log(10 / tolerance)
        return math.ceil((exponent + 2 * math.log(1 + exponent)) / self.rate) + 2 * self.arches

    def coefficients(self, count: int, bits: int, half_width: Fraction) -> list[list[int]]:
        """b_k on the first `count` odd multiples of j + 1, in units of 2^−bits, by power of t.

        The Taylor coefficients in t come from interpolation on a tight cluster of points.
        """
        terms = _TAYLOR_TERMS if half_width else 1
        points = [Fraction(i - terms // 2, 2**_CLUSTER_BITS) for i in range(terms)]
        accuracy = bits + 32 + _CLUSTER_BITS * (terms - 1)
        with working_precision(accuracy + _GUARD_BITS):
            log_nome, values = self._log_nome, []
            for t in points:
                log_nome = self._refined(log_nome, self._distance + half_width * t, accuracy)
                values.append(self._from_nome(log_nome, count))
            powers = arb_mat([[ball(t**power) for power in range(terms)] for t in points])
            taylor = powers.solve(arb_mat(values)) * arb((1, bits))
            return [[int(b.mid().floor().fmpz()) for b in row] for row in taylor.tolist()]

    def _from_nome(self, log_nome: arb, count: int) -> list[arb]:
        nome, power = log_nome.exp(), (log_nome / 2).exp()
        scale, values = 2 * arb.pi() * self.arches, []
        for _ in range(count):
            values.append(scale * power / (1 + self.sigma * power * power))
            power *= -self.sigma * nome
        return values

    def _mismatch(self, log_nome: arb, distance: Fraction) -> arb:
        """The logarithm of (μ(q) − threshold) over its wanted value: increasing, nearly linear."""
        theta_2, theta_3 = (theta**4 for theta in _thetas(log_nome))
        shape = 2 * theta_2 - theta_3 + 1 if self.sigma == 1 else theta_2 + theta_3 - 1
        return ((self.arches * arb.pi()) ** 2 * shape / ball(distance)).log().mid()

    def _bracketed(self) -> arb:
        low, high = -150.0, -1e-3
        for _ in range(10):
            middle = -math.sqrt(low * high)
            low, high = (
                (middle, high) if self._mismatch(arb(middle), self._distance) < 0 else (low, middle)
            )
        return arb(low)

    def _refined(self, start: arb, distance: Fraction, bits: int) -> arb:
        previous, current = start * (1 + arb((1, -30))), start
        previous_value = self._mismatch(previous, distance)
        for _ in range(40):
            value = self._mismatch(current, distance)
            if abs(value) < arb((1, -bits)):
                return current
            step = value * (current - previous) / (value - previous_value)
            previous, previous_value, current = current, value, (current - step).mid()
        raise SearchError("the nome of the elliptic function was not found")


def _thetas(log_nome: arb) -> tuple[arb, arb]:
    _, theta_2, theta_3, _ = acb.modular_theta(acb(0), acb(0, -log_nome / arb.pi()))
    return theta_2.real, theta_3.real
