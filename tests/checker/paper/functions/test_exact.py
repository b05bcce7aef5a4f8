"""The numbers of a certificate become balls that contain them."""

from fractions import Fraction

import pytest
from flint import acb
from hypothesis import given
from hypothesis import strategies as st

from checker import RejectedError
from checker.paper.format.certificate import Numbers, Problem, Run
from checker.paper.functions import exact
from checker.paper.functions.series import ModeClass
from tests.checker.balls import assert_encloses_closely, generators, numbers

rationals = st.fractions(-(10**7), 10**7)


@given(st.sampled_from([1, -1]), rationals, rationals.filter(bool))
def test_mu_runs_from_one_end_of_the_range_to_the_other(sigma, middle, half_width):
    half_width = abs(half_width)
    terms = exact.signed_mu(Problem(sigma, 0, middle - half_width, middle + half_width)).terms
    for term, expected in zip(terms, (middle, half_width), strict=True):
        assert term.imag.is_zero()
        assert_encloses_closely(term.real, sigma * expected)
    (point,) = exact.signed_mu(Problem(sigma, 0, middle, middle)).terms
    assert_encloses_closely(point.real, sigma * middle)


@given(generators)
def test_a_matrix_is_read_by_rows_from_signed_little_endian_integers(rng):
    rows, columns, powers = rng.integers(1, 4, 3).tolist()
    exponent, size = int(rng.integers(-300, 300)), rows * columns

    def part():
        widths = rng.integers(1, 20, powers).tolist()
        return tuple(rng.bytes(size * width) for width in widths)

    def value(data, place):
        width = len(data) // size
        digits = data[place * width : (place + 1) * width]
        unsigned = sum(byte * 256**i for i, byte in enumerate(digits))
        return (unsigned - (digits[-1] >= 128) * 256**width) * Fraction(2) ** exponent

    real, imag = part(), part() if rng.random() < 0.5 else ()
    terms = exact.matrix(Numbers(size, exponent, real, imag), rows).terms
    assert [(term.nrows(), term.ncols()) for term in terms] == [(rows, columns)] * powers
    for i, term in enumerate(terms):
        for place in range(size):
            entry = term[divmod(place, columns)]
            assert_encloses_closely(entry.real, value(real[i], place))
            assert_encloses_closely(entry.imag, value(imag[i], place) if imag else 0)


def test_a_scalar_keeps_every_power():
    assert exact.scalar(numbers([1 + 2j, -3, 0.5j])).terms == [acb(1, 2), acb(-3), acb(0, 0.5)]


def test_a_sine_series_is_odd_and_lives_on_its_class():
    run = Run(5, numbers([[1, 2, 3], [4, 5, 6]]))
    constant, linear = exact.sine_series(run, ModeClass(1, 2)).terms
    assert constant.on(range(1, 15, 2)) == [0, 0, 1, 2, 0, 3, 0]
    assert (linear.values, linear.sign) == ({5: 4, 7: 5, 11: 6}, -1)
    with pytest.raises(RejectedError, match="mode 5 is not in class 3"):
        exact.sine_series(run, ModeClass(3, 2))
