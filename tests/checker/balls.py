"""Arrays of doubles → the checker's exact records, and its balls → assertions."""

from fractions import Fraction

import numpy as np
from flint import acb, arb
from hypothesis import strategies

from checker.paper.format.certificate import Numbers
from checker.paper.functions.polynomials import Polynomial
from checker.paper.functions.series import Series

BITS = 30
ROUNDING = 1e-9  # of the references in doubles; the terms under test are of order one

generators = strategies.integers(0, 2**32).map(np.random.default_rng)


def dyadic(values):
    """The nearest numbers that a certificate and a double both hold exactly."""
    return np.round(np.asarray(values) * 2**BITS) / 2**BITS


def numbers(powers):
    """Dyadic values, indexed first by the power of t."""
    flat = np.asarray(powers).reshape(len(powers), -1) * 2**BITS

    def packed(part):
        return tuple(power.astype("<i8").tobytes() for power in part)

    imag = packed(flat.imag) if np.iscomplexobj(flat) else ()
    return Numbers(flat.shape[1], -BITS, packed(flat.real), imag)


def scalar(*powers):
    return Polynomial(acb(complex(term)) for term in powers)


def even_series(powers, period):
    """Values on the modes 0, period, 2·period, …, indexed first by the power of t."""
    return Polynomial(
        Series({i * period: acb(float(x)) for i, x in enumerate(term)}, 1) for term in powers
    )


def ends(ball):
    def fraction(point):
        mantissa, exponent = point.man_exp()
        return int(mantissa) * Fraction(2) ** int(exponent)

    middle, radius = fraction(ball.mid()), fraction(ball.rad())
    return middle - radius, middle + radius


def doubles(balls):
    """Midpoints, of balls so narrow that the midpoint says everything."""
    if isinstance(balls, arb | acb):
        assert float(balls.rad()) <= ROUNDING * (1 + abs(complex(balls)))
        return float(balls) if isinstance(balls, arb) else complex(balls)
    return np.array([doubles(each) for each in balls])


def assert_bounded(truth, bound):
    """The harness for every inequality: truth ≤ bound < ∞, entry by entry."""
    truth, bound = np.broadcast_arrays(truth, bound)
    assert truth.size > 0
    assert np.all(np.isfinite(bound))
    assert np.all(truth <= bound + ROUNDING * np.abs(bound)), (truth, bound)


def assert_equal(found, expected, floor=1e-11):
    assert np.shape(found) == np.shape(expected)
    assert np.all(np.abs(found - expected) <= ROUNDING * np.abs(expected) + floor), (
        found,
        expected,
    )


def assert_spans(ball, low, high, slack=1e-11):
    """The ball is [low, high], but for the 30 bits in which Arb keeps a radius."""
    found, slack = [float(end) for end in ends(ball)], 1e-6 * (high - low) + slack
    assert abs(found[0] - low) <= slack, (found, low, high)
    assert abs(found[1] - high) <= slack, (found, low, high)


def holds(ball, value, tolerance=ROUNDING):
    """Whether a real or complex ball holds a value that is known to this tolerance."""
    box, value = acb(ball), complex(value)
    slack = tolerance * (1 + abs(value))
    parts = ((ends(box.real), value.real), (ends(box.imag), value.imag))
    return all(low - slack <= part <= high + slack for (low, high), part in parts)


def assert_encloses_closely(ball, value):
    low, high = ends(ball)
    assert low <= value <= high
    assert high - low <= abs(value) / 10**14
