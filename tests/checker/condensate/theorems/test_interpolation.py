"""Lemma U: the interpolant of the potential, and its error."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb
from numpy.polynomial import chebyshev

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.condensate.format.witnesses import Interpolation
from checker.condensate.geometry.box import Box
from checker.condensate.theorems.interpolation import interpolate, interpolation_error
from tests.checker.balls import assert_bounded, assert_equal, assert_spans, doubles, ends
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import BOXES, PROBLEMS, for_each, geometry_of, space_of

pytestmark = pytest.mark.usefixtures("precise")


def on_one_piece(potential, degree, ellipse, box=(-1, 1)):
    problem = BOXES["box"]._replace(potential=potential, box=tuple(map(Fraction, box)))
    return interpolate(Box(problem, ((0, 1),)), (Interpolation(degree, ellipse),))


@for_each(PROBLEMS)
def test_lemma_u_bounds_the_error_on_the_whole_mesh(problem, rng):
    geometry = geometry_of(problem)
    witnesses = [Interpolation(*map(int, rng.integers((1, 2), (7, 9)))) for _ in range(3)]
    space, (polynomial, error) = space_of(geometry), interpolate(geometry, witnesses)
    assert_bounded(abs(space.values(polynomial) - space.u)[space.on_mesh], doubles(error))
    pieces = zip(geometry.axes[0].middles, geometry.axes[0].half_widths, witnesses, strict=True)
    worst = max(doubles(interpolation_error(geometry, c, h, *each)) for c, h, each in pieces)
    assert_equal(doubles(error), worst)


@pytest.mark.parametrize("worst", range(3))
def test_the_error_is_that_of_the_worst_piece_wherever_it_lies(worst):
    geometry = geometry_of(BOXES["box"])
    witnesses = [Interpolation(1 if j == worst else 20, 4) for j in range(3)]
    space, (polynomial, error) = space_of(geometry), interpolate(geometry, witnesses)
    truth = abs(space.values(polynomial) - space.u).max()
    assert 0.01 < truth <= doubles(error)


@pytest.mark.parametrize("degree", [1, 2, 3, 6])
def test_the_polynomial_interpolates_at_chebyshevs_points(degree):
    [piece] = on_one_piece("exp(x)", degree, 2, box=(1, 4)).polynomial
    t = np.cos(np.pi * np.arange(degree + 1) / degree)
    assert_equal(dense.coefficients(piece), chebyshev.chebfit(t, np.exp(2.5 + 1.5 * t), degree))


def test_the_potential_is_bounded_on_a_rectangle_that_just_holds_the_ellipse():
    class Recorder:
        def potential(self, s):
            self.asked = s
            return acb(arb(2, 1), 4)  # at most 5 in size

    geometry = Recorder()
    error = interpolation_error(geometry, Fraction(7), Fraction(3, 2), 3, 5)
    assert float(error) == pytest.approx(4 * 5 / (5**3 * 4), rel=1e-6)
    assert_spans(geometry.asked.real, 7 - 1.5 * 2.6, 7 + 1.5 * 2.6)
    assert_spans(geometry.asked.imag, -1.5 * 2.4, 1.5 * 2.4)


def test_with_the_best_ellipse_the_bound_gives_away_about_one_digit():
    polynomial, error = on_one_piece("exp(x)", 7, 16)
    t = np.linspace(-1, 1, 201)
    truth = abs(chebyshev.chebval(t, dense.coefficients(*polynomial)) - np.exp(t)).max()
    assert truth <= doubles(error) <= 12 * truth


@pytest.mark.parametrize("potential", ["1/3", "-1/3", "1000000/3"])
def test_the_rounding_of_the_coefficients_is_part_of_the_error(potential):
    with working_precision(24):
        [piece], error = on_one_piece(potential, 4, 2**40)
    assert len(piece.numerators) == 1
    truth = abs(piece.at(Fraction(0)) - Fraction(potential))
    assert 0 < truth <= ends(error)[1] <= abs(Fraction(potential)) / 2**17


def test_a_coefficient_below_the_unit_is_all_error():
    with working_precision(24):
        for sign in ("", "-"):
            [piece], error = on_one_piece(f"{sign}(1 + x)/2^30", 1, 2**59)
            truth = abs(piece.at(Fraction(1)) - Fraction(f"{sign}1") / 2**29)
            assert truth <= ends(error)[1] <= Fraction(1, 2**22)


def test_a_coefficient_far_below_the_unit_is_never_written_out():
    geometry = geometry_of(PROBLEMS["plane"])
    geometry.potential = lambda _: acb(arb((1, -(2**70))))
    polynomial, error = interpolate(geometry, (Interpolation(1, 2),) * 3)
    assert polynomial.upper() == 0 < error < 1e-99


def test_a_coefficient_that_may_be_zero_is_dropped_into_the_error():
    axis = SimpleNamespace(middles=[Fraction(0)], half_widths=[Fraction(1)])
    geometry = SimpleNamespace(axes=[axis], cells=[(0,)])
    geometry.potential = lambda _: acb(arb(-0.25, 0.5))
    [piece], error = interpolate(geometry, (Interpolation(1, 2**50),))
    assert piece.numerators == []
    assert ends(error)[1] >= 0.75 + 0.5  # the constant, and the slope


def test_a_polynomial_is_its_own_interpolant():
    [piece], error = on_one_piece("1 - x", 3, 2**30)
    assert_equal(dense.coefficients(piece), np.array([1, -1]))
    assert error < 1e-20


def test_no_potential_leaves_no_polynomial_and_no_error():
    [piece], error = on_one_piece("0", 3, 2)
    assert (piece.numerators, error) == ([], 0)


def test_a_pole_must_lie_outside_the_ellipse():
    assert on_one_piece("1/(x - 3)", 4, 2).error < 1
    for potential in ("1/(x - 1.25)", "1/(x^2 + 0.5)", "1/x"):
        with pytest.raises(RejectedError, match="not provably analytic"):
            on_one_piece(potential, 5, 2)


def test_a_spike_between_the_points_shows_in_the_error():
    polynomial, error = on_one_piece("exp(-30*(x - 0.5)^2)", 2, 2)
    assert polynomial.upper() < 1e-3
    assert error > 1


def test_a_huge_potential_is_refused():
    assert on_one_piece("(2^50)^4/2", 1, 64).polynomial.upper() == 2**199
    for factor in (1, -1, 2):
        with pytest.raises(RejectedError, match="too large"):
            on_one_piece(f"{factor}*(2^50)^4", 1, 64)
        with pytest.raises(RejectedError, match="analytic and bounded"):
            on_one_piece(f"{factor}*(2^50)^4/2", 1, 2)
