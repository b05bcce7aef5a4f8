"""Lemmas M1 and M2 on one harmonic axis, against quadrature in r."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb

from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.oscillator import Oscillator
from tests.checker.balls import assert_equal, doubles
from tests.checker.condensate.coarse import SHORT_MESH
from tests.checker.condensate.dense import Line

pytestmark = pytest.mark.usefixtures("precise")
KINDS = [(1, Fraction(5, 2)), (2, Fraction(1)), (3, Fraction(3, 4))]
each_kind = pytest.mark.parametrize(("dim", "frequency"), KINDS, ids=str)


def both(dim, frequency):
    return Oscillator(dim, frequency, SHORT_MESH), Line(SHORT_MESH, 64, None, dim, frequency)


def without_the_sphere(line):
    """The weights of σ^(d/2 − 1)·e^−σ dσ, and σ."""
    sigma, half_sphere = line.frequency * line.s, (1, np.pi, 2 * np.pi)[line.dim - 1]
    return line.weights * line.frequency ** (line.dim / 2) / half_sphere * np.exp(-sigma), sigma


@each_kind
@pytest.mark.parametrize("count", [1, 2, 3, 12])
def test_lemma_m1_integrates_each_chebyshev_polynomial(dim, frequency, count):
    axis, line = both(dim, frequency)
    for j in range(3):
        truth = line.weights[line.piece == j] @ line.basis(j, count, 0, 0)
        assert_equal(doubles(axis.chebyshev_integrals(j, count)), truth)


@each_kind
@pytest.mark.parametrize("terms", [1, 2, 3, 6])
def test_the_moments_of_a_piecewise_series_are_the_true_ones(dim, frequency, terms):
    axis, line = both(dim, frequency)
    weights, sigma = without_the_sphere(line)
    c = np.random.default_rng(terms).normal(size=(3, terms))
    f = np.concatenate([line.basis(j, terms, 0, 0) @ c[j] for j in range(3)])
    truth = (f * weights[: len(f)]) @ sigma[: len(f), None] ** np.arange(5)
    assert_equal(doubles(axis.moments([[*map(arb, row)] for row in c.tolist()], 5)), truth)


@each_kind
def test_lemma_m2_gives_the_matrix_from_the_moments(dim, frequency):
    axis, line = both(dim, frequency)
    weights, sigma = without_the_sphere(line)
    f = np.cos(line.x) * (line.piece < 3)
    moments = [arb(weights @ (f * sigma**k)) for k in range(12)]
    for rows, columns in [((0, 4), (0, 4)), ((5, 2), (1, 4)), ((0, 3), (4, 1))]:
        left, right = (doubles(axis.inverse_norms(*each)) for each in (rows, columns))
        found = left[:, None] * doubles(axis.products(moments, rows, columns)) * right
        truth = (line.modes(*rows) * line.weights * f) @ line.modes(*columns).T
        assert_equal(found, truth, floor=1e-9)


@each_kind
def test_h0_is_the_radial_operator_and_has_these_levels(dim, frequency):
    axis, line = both(dim, frequency)
    s, y = Series.of(axis.middles[1], axis.half_widths[1]), Series([3, -1, 4, 2], 5)
    slope = y.derivative().times(1 / axis.half_widths[1])
    pieces = [
        Piecewise([f]) for f in (s, y, slope, slope.derivative().times(1 / axis.half_widths[1]))
    ]

    def values(f, ell=0, order=0):
        (series,) = f
        return (
            line.basis(1, len(series.numerators), ell, order)
            @ series.numerators
            / series.denominator
        )

    for ell in (0, 1, 3):
        assert_equal(values(axis.h0(*pieces, ell), ell), values(pieces[1], ell, "h0"))
        levels = doubles([axis.level(ell, n) for n in range(4)])
        # Half of each level is potential energy.
        assert_equal(levels / 2, line.modes(ell, 4) ** 2 @ (line.weights * line.confinement))
    here = line.piece == 1
    assert_equal(values(axis.distance_squared(pieces[0])), line.x[here] ** 2)
    assert_equal(float(axis.second_moment_factor) * line.confinement, line.x**2)


@each_kind
def test_only_a_line_has_negative_positions(dim, frequency):
    axis, x = Oscillator(dim, frequency, SHORT_MESH), Fraction(2, 3)
    assert (axis.span, axis.has_walls) == ((-2.25 if dim == 1 else 0, 2.25), False)
    assert axis.coordinates(x, 3) == (x * x, x**3)
    assert axis.coordinates(Fraction(0), 0) == (0, 1)
    if dim == 1:
        assert axis.coordinates(-x, 1) == (x * x, -x)
    else:
        with pytest.raises(ValueError, match="cannot be negative"):
            axis.coordinates(-x, 0)
