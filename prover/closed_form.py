"""The bound state in closed form, from the nome q of its Jacobi elliptic function."""

import math
from fractions import Fraction

from flint import acb, arb, fmpq

from checker.precision import working_precision

from .errors import SearchError
from .request import Case

# μ(q) minus the threshold cancels by this much at the closest supported distance.
_GUARD_BITS = 256


class ClosedForm:
    def __init__(self, case: Case) -> None:
        self.sigma = case.sigma
        self.arches = case.nodes + 1
        self._distance = case.above_threshold
        with working_precision(64 + _GUARD_BITS):
            self._log_nome = self._refined(self._bracketed(), 64)
            theta_2 = _thetas(self._log_nome)[0]
            self.peak_squared = float(2 * (self.arches * arb.pi()) ** 2 * theta_2**4)
        # b_k falls like exp(−rate·k), and so do the coefficients of φ² and of eigenfunctions.
        self.rate = -float(self._log_nome) / (2 * self.arches)

    def reach(self, tolerance: float) -> int:
        """How many modes it takes for those coefficients to fall by the factor `tolerance`."""
        exponent = math.log(10 / tolerance)
        return math.ceil((exponent + 2 * math.log(1 + exponent)) / self.rate) + 2 * self.arches

    def coefficients(self, count: int, bits: int) -> list[int]:
        """b_k on the first `count` odd multiples of j + 1, in units of 2^−bits."""
        with working_precision(bits + _GUARD_BITS):
            root = (self._refined(self._log_nome, bits + 32) / 2).exp()
            nome, power = root * root, root
            scale = 2 * arb.pi() * self.arches * arb((1, bits))
            values = []
            for i in range(count):
                value = scale * power / (1 + self.sigma * power * power)
                values.append((-self.sigma) ** i * int(value.mid().floor().unique_fmpz() or 0))
                power *= nome
        return values

    def _mismatch(self, log_nome: arb) -> arb:
        """The logarithm of (μ(q) − threshold) over its wanted value: increasing, nearly linear."""
        theta_2, theta_3 = (theta**4 for theta in _thetas(log_nome))
        shape = 2 * theta_2 - theta_3 + 1 if self.sigma == 1 else theta_2 + theta_3 - 1
        return ((self.arches * arb.pi()) ** 2 * shape / _ball(self._distance)).log().mid()

    def _bracketed(self) -> arb:
        low, high = -150.0, -1e-3
        for _ in range(10):
            middle = -math.sqrt(low * high)
            low, high = (middle, high) if self._mismatch(arb(middle)) < 0 else (low, middle)
        return arb(low)

    def _refined(self, start: arb, bits: int) -> arb:
        previous, current = start * (1 + arb((1, -30))), start
        previous_value = self._mismatch(previous)
        for _ in range(40):
            value = self._mismatch(current)
            if abs(value) < arb((1, -bits)):
                return current
            step = value * (current - previous) / (value - previous_value)
            previous, previous_value, current = current, value, (current - step).mid()
        raise SearchError("the nome of the elliptic function was not found")


def _thetas(log_nome: arb) -> tuple[arb, arb]:
    _, theta_2, theta_3, _ = acb.modular_theta(acb(0), acb(0, -log_nome / arb.pi()))
    return theta_2.real, theta_3.real


def _ball(value: Fraction) -> arb:
    return arb(fmpq(value.numerator, value.denominator))
