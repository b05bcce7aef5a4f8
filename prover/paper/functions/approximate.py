"""States and eigenpairs in doubles, as Taylor polynomials in t about the middle of a segment."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...errors import SearchError
from ..request import Case
from .closed_form import ClosedForm
from .fixed_point import Fixed
from .linear import Array, Jacobian, Medium, Solver, class_modes, padded, two_sided

BETA_SIGNS = np.array([-1, 1])  # ∂f/∂β = (−c, d)
DOUBLE_TOLERANCE = 1e-16
_STATE_BITS = 200
_EIGENPAIR_TERMS = 14
_MOST_NEWTON_STEPS = 80


class State(NamedTuple):
    medium: Medium
    modes: Array
    b: Array  # power, mode
    exact: Fixed  # the same, to more digits than any interval needs

    def jacobian(self) -> Jacobian:
        shifts = _signed_mu_change(self.medium, np.zeros((1, 1)))
        return Jacobian(self.medium, self.modes, np.array([[-3 * self.medium.sigma]]), shifts)


class Eigenpair(NamedTuple):
    residue: int
    modes: Array
    beta: Array  # power
    x: Array  # power, component (c or d), mode
    pin: tuple[int, int]

    def jacobian(self, medium: Medium) -> Jacobian:
        column = self.x * BETA_SIGNS[:, None]
        return replace(shifted(medium, self.modes, self.beta), pin=self.pin, column=column)

    def extended(self, nodes: int, top: int) -> "Eigenpair":
        """The same eigenpair with zeros on further modes up to `top`."""
        modes = class_modes(self.residue, nodes, max(top, self.modes[-1]))
        x = np.zeros((*self.x.shape[:2], len(modes)), self.x.dtype)
        x[:, :, : len(self.modes)] = self.x
        return self._replace(modes=modes, x=x)


def shifted(medium: Medium, modes: Array, beta: Array) -> Jacobian:
    """𝒩 − β on some modes, with the sign of the second equation turned."""
    coupling = -medium.sigma * np.array([[2, -1], [-1, 2]])
    return Jacobian(medium, modes, coupling, _signed_mu_change(medium, beta[:, None] * BETA_SIGNS))


def find_state(case: Case, half_width: Fraction, closed_form: ClosedForm) -> State:
    # Far more modes than doubles resolve: a window may need them where the state has none.
    modes = class_modes(case.nodes + 1, case.nodes, closed_form.reach(DOUBLE_TOLERANCE**2))
    integers = closed_form.coefficients(len(modes), _STATE_BITS, half_width)
    exact = Fixed(np.array([integers], object), _STATE_BITS)
    b = exact.doubles()
    distance, g = float(case.above_threshold), _density(modes, b)
    return State(Medium(case.sigma, case.nodes, distance, float(half_width), g), modes, b, exact)


def polish(medium: Medium, pair: Eigenpair) -> Eigenpair:
    """Newton's method at t = 0. From above a tiny eigenvalue it halves β until it is close."""
    previous = np.inf
    for _ in range(_MOST_NEWTON_STEPS):
        residual = shifted(medium, pair.modes, pair.beta).apply(pair.x[0])
        step = Solver(pair.jacobian(medium)).solve(-residual, DOUBLE_TOLERANCE)
        beta_step, step[pair.pin] = step[pair.pin], 0
        pair = pair._replace(beta=pair.beta + beta_step, x=pair.x + step)
        size = max(abs(beta_step / pair.beta[0]), np.abs(step).max())
        if size < 1e-8 or previous < size < 1e-2:
            return pair
        previous = size
    raise SearchError(f"Newton's method does not converge near β = {pair.beta[0]:.6g}")


def continued(medium: Medium, pair: Eigenpair) -> Eigenpair:
    """Add the powers of t, each from the part of its equation that lower powers fix."""
    jacobian = pair.jacobian(medium)
    solver = Solver(jacobian)
    beta, x = padded(pair.beta, _EIGENPAIR_TERMS), padded(pair.x, _EIGENPAIR_TERMS)
    for power in range(1, _EIGENPAIR_TERMS):
        known = medium.sigma * medium.half_width * x[power - 1]
        known += BETA_SIGNS[:, None] * np.tensordot(beta[power:0:-1], x[:power], 1)
        for i in range(1, min(power + 1, len(medium.g))):
            known += jacobian.coupling @ [medium.times(pair.modes, y, i) for y in x[power - i]]
        x[power] = solver.solve(-known)
        beta[power], x[power][pair.pin] = x[power][pair.pin], 0
        if max(abs(beta[power] / beta[0]), np.abs(x[power]).max()) < 1e-14:
            break
    return pair._replace(beta=beta[: power + 1], x=x[: power + 1])


def _signed_mu_change(medium: Medium, shifts: Array) -> Array:
    if medium.half_width:
        shifts = padded(shifts, max(2, len(shifts)))
        shifts[1] += medium.sigma * medium.half_width
    return shifts


def _density(modes: Array, b: Array) -> Array:
    """g = −2 b∗b, up to b's degree and without the modes that doubles cannot see."""
    odd = [two_sided(modes, term) for term in b]
    g = np.array(
        [-2 * sum(np.convolve(odd[i], odd[n - i]) for i in range(n + 1)) for n in range(len(b))]
    )
    sizes = np.abs(g).max(axis=0)
    cut = int(np.argmax(sizes > DOUBLE_TOLERANCE / 100 * sizes.max()))
    return g[:, cut : g.shape[1] - cut]
