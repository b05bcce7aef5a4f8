"""The search for one segment: closed form → Galerkin → windows and radii → refinement → bytes."""

import math
from fractions import Fraction

import numpy as np

from ..errors import SearchError
from . import encoding
from .functions.approximate import Eigenpair, continued, find_state, polish
from .functions.closed_form import ClosedForm
from .functions.fixed_point import Fixed, bits_for
from .functions.galerkin import lowest_eigenpairs
from .functions.linear import class_modes, upper
from .functions.refine import ExactOperator, refine
from .request import Case
from .theorems.bracket import Bracket, choose_bracket, line_through_ends
from .theorems.budget import Plan, fit_exclusions, is_imaginary, plan_eigenpairs, state_radius
from .theorems.tail import tail_index
from .theorems.weights import Weights, choose_weights
from .theorems.windows import fit_window

# An approximation may be off by this share of its radius.
_ACCURACY = 0.01
_GALERKIN_TOLERANCE = 1e-13
# ‖g‖ over Σ|g|. An interval has few digits to spare for Γ's error, so it takes a lower knee.
_INFLATION_AT_POINT = 1.2
_INFLATION_ON_INTERVAL = 1.5


def search_segment(case: Case, half_width: Fraction, effort: int) -> bytes:
    """A packed segment around case.mu. Each step of `effort` widens every safety margin."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise", under="ignore"):
            return encoding.pack(_Search(case, half_width, effort).segment())
    except (np.linalg.LinAlgError, FloatingPointError) as error:
        raise SearchError(f"the linear algebra broke down ({error})") from None


class _Search:
    def __init__(self, case: Case, half_width: Fraction, effort: int) -> None:
        self.case, self.half_width, self.effort = case, half_width, effort
        self.accuracy = _ACCURACY / 100**effort
        self.closed_form = ClosedForm(case)
        self.state = find_state(case, half_width, self.closed_form)
        self.medium = self.state.medium
        self.tail_from, pairs = self._spectrum()
        self.weights = self._weights(pairs)
        self.width = math.inf if half_width else 10.0 ** -(case.digits + effort)
        self.plans = plan_eigenpairs(
            self.medium, self.weights, pairs, self.tail_from is not None, self.width
        )
        self.window = fit_window(self.state.jacobian(), self.weights)
        self.radius = state_radius(self.state, self.weights, self.window, self.plans, self.width)
        self.bracket = None if case.mass is None else self._bracket(float(case.mass))
        if self.bracket is not None:
            self.radius = self.bracket.radius

    def segment(self) -> encoding.Tree:
        case, weights = self.case, self.weights
        top = self._reach(self.radius, 0)
        least = min([self.radius, *(plan.radius for plan in self.plans)])
        bits = bits_for(least * self.accuracy * weights.at(2 * top)) + 16
        operator, low, high = None, case.mu - self.half_width, case.mu + self.half_width
        if self.half_width:
            modes, b = self.state.modes, self.state.exact
        else:
            modes = class_modes(case.nodes + 1, case.nodes, top)
            if self.bracket is None:
                integers = self.closed_form.coefficients(len(modes), bits, self.half_width)
                b = Fixed(np.array([integers], object), bits)
            else:
                b = line_through_ends(case, self.closed_form, self.bracket, len(modes), bits)
                low, high, _ = self.bracket
            operator = ExactOperator(case, modes, b.parts[0, 0], bits) if self.plans else None
        state = {
            "precision": self._precision(self.radius, self.window.gain),
            "radius": encoding.short_decimal(self.radius),
            "b": encoding.run(modes, b, weights.at(modes), self.radius * self.accuracy),
            "window": encoding.window(self.window),
        }
        needs = [(plan.radius, plan.window.gain) for plan in self.plans]
        if not self.half_width:  # the state's enclosures are evaluated at this precision too
            needs.append((self.width / 1e3, 1.0))
        spectrum = {
            "precision": max(self._precision(*each) for each in needs),
            "tail_from": self.tail_from,
            "eigenpairs": [self._eigenpair(plan, operator, bits) for plan in self.plans],
        }
        return {
            "mu": encoding.mu_range(low, high),
            "state": encoding.weights(weights) | state,
            "spectrum": encoding.weights(weights) | spectrum,
        }

    def _bracket(self, mass: float) -> Bracket:
        # The energy holds the term μ·mass.
        widest = min([self.width / (20 * (1 + mass)), *(each.density_error for each in self.plans)])
        drift = self.radius / 10
        return choose_bracket(self.case, self.closed_form, self.state, self.weights, drift, widest)

    def _spectrum(self) -> tuple[int | None, list[Eigenpair]]:
        count, tail_from, radius = self.case.eigenvalues, None, math.inf
        if count == 0:
            return None, []
        if count is None:
            peak = math.sqrt(8) * upper(self.state.b @ (-1) ** np.arange(len(self.state.modes)))
            slack = 1 + 1e-3 if self.half_width else 1
            tail_from, radius = tail_index(self.case, self.medium.half_width, slack * peak**2)
        # A complex family takes the place of two real ones.
        highest = tail_from or 2 * (count or 0) + self.case.nodes + 2
        top = highest + self.closed_form.reach(_GALERKIN_TOLERANCE / 1e3**self.effort)
        pairs = lowest_eigenpairs(self.medium, top, radius, count)
        if self.half_width or self.effort:
            pairs = [polish(self.medium, pair) for pair in pairs]
        if self.half_width:
            pairs = [continued(self.medium, pair) for pair in pairs]
        return tail_from, pairs

    def _weights(self, pairs: list[Eigenpair]) -> Weights:
        highest_pin = max((int(pair.modes[pair.pin[1]]) for pair in pairs), default=0)
        least_knee = max(highest_pin, self.case.nodes + 1) + math.ceil(self.medium.strength**0.5)
        inflation = _INFLATION_ON_INTERVAL if self.half_width else _INFLATION_AT_POINT
        return choose_weights(self.medium, self.case.decay, least_knee, inflation)

    def _reach(self, radius: float, start: int) -> int:
        """The last mode at which a series centred on `start` matters to a proof of this radius."""
        tolerance = radius * self.accuracy
        rough = start + self.closed_form.reach(tolerance)
        return start + self.closed_form.reach(tolerance * self.weights.at(2 * rough))

    def _precision(self, radius: float, gain: float) -> int:
        """Bits at which the checker's rounding errors are as small as the approximation's."""
        top = self._reach(radius, self.weights.knee)
        largest = (
            max(1, gain) * (10 * top**2 + self.medium.strength) * (1 + self.medium.strength**0.5)
        )
        bits = bits_for(radius * self.accuracy * self.weights.at(top)) + math.log2(largest)
        return 64 * math.ceil(bits / 64 + self.effort)

    def _eigenpair(self, plan: Plan, operator: ExactOperator | None, bits: int) -> encoding.Tree:
        pair, theta, tolerance = plan.pair, plan.window.theta, plan.radius * self.accuracy
        pin_mode = int(pair.modes[pair.pin[1]])
        if operator is None:
            beta, x = Fixed.from_doubles(pair.beta, bits), Fixed.from_doubles(pair.x, bits)
        else:
            pair = pair.extended(self.case.nodes, self._reach(plan.radius, pin_mode))
            tolerances = tolerance * self.weights.at(pair.modes)
            beta, x = refine(operator, self.medium, pair, plan.window, tolerances)
        if is_imaginary(pair.beta):
            beta.parts[0] = 0
        exclusions = plan.exclusions
        if any(each.gain * abs(beta.doubles()[0] - pair.beta[0]) > 1e-3 for each in exclusions):
            # Beside zero's Jordan block, A^(m) needs β to more digits than the first guess had.
            exclusions = fit_exclusions(
                self.medium, self.weights, pair._replace(beta=beta.doubles())
            )
        w = self.weights.at(pair.modes)
        c, d = (
            encoding.run(pair.modes, Fixed(x.parts[:, :, i], bits), w, tolerance) for i in (0, 1)
        )
        return {
            "class": pair.residue,
            "radius": encoding.short_decimal(plan.radius),
            "theta": encoding.short_decimal(theta),
            "beta": encoding.scalar(beta, tolerance * theta),
            "c": c,
            "d": d,
            "pin": {"component": "cd"[pair.pin[0]], "mode": pin_mode},
            "window": encoding.window(plan.window),
            "exclusions": [encoding.window(each) for each in exclusions],
        }
