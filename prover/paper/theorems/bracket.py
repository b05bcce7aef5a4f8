"""At a given mass: an interval of μ so short that only the state need follow it.

The state moves by less than the radius that a single μ would be given, so eigenpairs that are
constant in t still pass. The state's own radius is far smaller, and tells the two ends apart.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..functions.approximate import State
from ..functions.closed_form import ClosedForm
from ..functions.fixed_point import Fixed
from ..request import Case
from .weights import Weights

_SLOPE_BITS = 200
_RELATIVE_STEP = Fraction(1, 10**12)


class Bracket(NamedTuple):
    low: Fraction
    high: Fraction
    radius: float  # of the state


def choose_bracket(
    case: Case, form: ClosedForm, state: State, weights: Weights, drift: float, widest: float
) -> Bracket:
    """b_k may move by drift·w_k, and μ by `widest`, on either side of case.mu."""
    b, step = state.b[0], case.above_threshold * _RELATIVE_STEP
    moved = np.array([form.coefficients(len(b), _SLOPE_BITS, Fraction(0), step)], object)
    slope = Fixed(moved - state.exact.parts, _SLOPE_BITS).doubles()[0] / float(step)
    limit = min(widest, drift / np.abs(slope / weights.at(state.modes)).max())
    places = -math.floor(math.log10(limit))
    middle, half_width = round(case.mu, places + 2), Fraction(10) ** -places
    mass_change = abs(8 * b @ slope) * float(half_width)
    radius = mass_change / (20 * 2 * weights.norm(state.modes, np.abs(b)))
    return Bracket(middle - half_width, middle + half_width, min(drift, float(radius)))


def line_through_ends(
    case: Case, form: ClosedForm, bracket: Bracket, count: int, bits: int
) -> Fixed:
    """b̄(t), and a third power that is zero, since the encoding looks for a negligible one."""
    first, last = (
        np.array(form.coefficients(count, bits, Fraction(0), mu - case.mu)[0], object)
        for mu in (bracket.low, bracket.high)
    )
    return Fixed(np.array([[(last + first) // 2, (last - first) // 2, 0 * first]], object), bits)
