"""Take an eigenpair at a single μ from doubles to any number of digits.

Each Newton step has an exact residual in integers, and solves for the correction in doubles.
"""

import numpy as np
from flint import fmpz_poly

from ...errors import SearchError
from ..request import PI_SQUARED, Case
from ..theorems.windows import Window
from .approximate import BETA_SIGNS, Eigenpair
from .fixed_point import Fixed
from .linear import Array, Medium, Solver, multiply, two_sided

_MOST_STEPS = 200
_ROUNDING = 2e-15


class ExactOperator:
    """𝒩 at a state that is given in fixed point."""

    def __init__(self, case: Case, modes: Array, b: Array, bits: int) -> None:
        self.bits = bits
        self._sigma = case.sigma
        self._pi_squared = round(PI_SQUARED * 2**bits)
        self._signed_mu = round(case.sigma * case.mu * 2**bits)
        odd = two_sided(modes, b)
        g = -2 * _to_int(_convolve(fmpz_poly(odd.tolist()), odd)[: 2 * len(odd) - 1]) >> bits
        # Rounding down leaves 0 or −1 where g has died away.
        cut = min(int(np.argmax(abs(g) > 1)), len(g) // 2)
        self._g, self._g_length = fmpz_poly(g[cut : len(g) - cut].tolist()), len(g) - 2 * cut

    def coupling(self, modes: Array, x: Array) -> Array:
        """σ g∗(2c − d) and σ g∗(2d − c). The first axis of x holds real and imaginary parts."""
        # What comes from doubles ends in zeros. Without them it fits FLINT's small integers.
        ones = np.bitwise_or.reduce(x, axis=None) | 1 << self.bits
        zeros = (ones & -ones).bit_length() - 1
        short = x >> zeros
        result: Array = self._sigma * (2 * short - short[:, ::-1])
        for index in np.ndindex(x.shape[:2]):
            product = multiply(self._g, self._g_length, modes, result[index], _convolve)
            result[index] = _to_int(product) << zeros
        return result

    def residual(self, modes: Array, beta: Array, x: Array, coupling: Array) -> Array:
        """f(β, x) in doubles, given the coupling of x."""
        diagonal = (modes**2).astype(object) * self._pi_squared + self._signed_mu
        beta_x = beta[0] * x
        if len(x) == 2:
            beta_x += beta[1] * np.array([-x[1], x[0]])
        result = diagonal * x + beta_x * BETA_SIGNS[:, None] - coupling
        return Fixed(result, 2 * self.bits).doubles()


def refine(
    operator: ExactOperator, medium: Medium, pair: Eigenpair, window: Window, tolerances: Array
) -> tuple[Fixed, Fixed]:
    """β and x, each with one power of t, within each mode's tolerance (times θ for β)."""
    bits, theta, least = operator.bits, window.theta, tolerances[-1]
    allowed = np.array([tolerances, tolerances])
    allowed[pair.pin] *= theta
    rounding = _ROUNDING * max(1, window.gain * (abs(pair.beta[0]) + medium.strength))
    beta, x = Fixed.from_doubles(pair.beta, bits), Fixed.from_doubles(pair.x, bits)
    solver = Solver(pair.jacobian(medium))
    previous, coupling = 0.0, operator.coupling(pair.modes, x.parts[:, 0])
    for _ in range(_MOST_STEPS):
        residual = operator.residual(pair.modes, beta.parts[:, 0], x.parts[:, 0], coupling)
        step = solver.solve(-residual, negligible=least * min(1, theta))
        # A step leaves the error of its solution in doubles, and the product δβ·δx.
        is_enough = (rounding * np.abs(step) + np.abs(solver.last_update) < allowed).all()
        beta_step, step[pair.pin] = step[pair.pin], 0
        beta.parts[:] += Fixed.from_doubles(np.array([beta_step]), bits).parts
        x_step = Fixed.from_doubles(step, bits).parts
        x.parts[:, 0] += x_step
        size = max(abs(beta_step) / theta, np.abs(step).max())
        # The steps shrink by a steady factor, which foretells the error that this one leaves.
        if size < least or (previous and 100 * size * (size / previous) < least):
            return beta, x
        # Only the first step has the Jacobian of its own starting point.
        if not previous and is_enough and size * size * theta * window.gain < tolerances[0]:
            return beta, x
        if previous and not size < previous:
            break
        previous, coupling = size, coupling + operator.coupling(pair.modes, x_step)
    raise SearchError(f"the eigenvalue near β = {pair.beta[0]:.6g} cannot be refined")


def _convolve(g: fmpz_poly, y: Array) -> Array:
    product = (g * fmpz_poly(y.tolist())).coeffs()
    # FLINT drops trailing zeros, so leave room for every index that a caller may read.
    result = np.zeros(2 * (g.length() + len(y)), object)
    result[: len(product)] = np.fromiter(product, object, len(product))
    return result


def _to_int(values: Array) -> Array:
    return np.fromiter(map(int, values), object, len(values))
