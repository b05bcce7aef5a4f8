from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import arb, fmpq, fmpz

from checker.verdict.position import exact_position


@pytest.mark.parametrize(
    "x",
    [
        -0.1,
        "-0.1",
        " -1/10 ",
        "−1e-1",
        Decimal("-0.1"),
        fmpq(-1, 10),
        np.float64(-0.1),
        np.float32(-0.1),
        np.array(-0.1),
    ],
)
def test_a_tenth_is_exact(x):
    with np.printoptions(legacy="1.13", precision=2):
        assert exact_position(x) == Fraction(-1, 10)


@pytest.mark.parametrize(
    "kind", [int, Fraction, fmpz, arb, mpmath.mpf, np.int8, np.float32, np.longdouble]
)
def test_every_type_of_number(kind):
    assert [exact_position(kind(n)) for n in (-12, 0, 3)] == [-12, 0, 3]


def test_a_long_number_is_not_rounded_to_a_global_precision():
    with mpmath.workprec(200):
        x = 1 + mpmath.ldexp(1, -150)
    assert exact_position(x) == 1 + Fraction(1, 2**150)


@pytest.mark.parametrize(
    "x",
    [
        np.nan,
        np.inf,
        np.float32("inf"),
        mpmath.inf,
        mpmath.nan,
        "nan",
        "x",
        "1/0",
        "1e999999999",
        arb(1, 1),
    ],
)
def test_what_is_no_point_is_refused(x):
    with pytest.raises(ValueError, match="one finite real number"):
        exact_position(x)


@pytest.mark.parametrize("x", [None, True, 1j, [0.5], np.zeros(2)])
def test_what_is_no_real_number_is_refused(x):
    with pytest.raises(TypeError, match="one real number"):
        exact_position(x)
