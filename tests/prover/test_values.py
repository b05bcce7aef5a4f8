import decimal
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest

import checker
import prover
from prover import InputError
from prover.inputs.values import parse_number, parse_whole


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        ("43.273", Fraction(43273, 1000)),
        ("4.3273e1", Fraction(43273, 1000)),
        ("43273/1000", Fraction(43273, 1000)),
        (43.273, Fraction(43273, 1000)),
        (np.float64(43.273), Fraction(43273, 1000)),
        (Decimal("43.273"), Fraction(43273, 1000)),
        (Fraction(1, 3), Fraction(1, 3)),
        ("-49/5", Fraction(-49, 5)),
        ("\N{MINUS SIGN}9.8", Fraction(-49, 5)),
        ("-1e-3", Fraction(-1, 1000)),
        (1e-7, Fraction(1, 10**7)),
        ("+5", 5),
        (" .5 ", Fraction(1, 2)),
        (7, 7),
        ("1.5D+01", 15),
        ("－１２．５", Fraction(-25, 2)),
        (np.int8(-128), -128),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array(0.1), Fraction(1, 10)),
        (flint.fmpq(-49, 5), Fraction(-49, 5)),
        (flint.fmpz(10**30), 10**30),
        (flint.arb(-0.375), Fraction(-3, 8)),
        (flint.arf(2.5), Fraction(5, 2)),
        (mpmath.mpf(-0.375), Fraction(-3, 8)),
        (mpmath.mpf(0), 0),
    ],
)
def test_numbers_are_exact(given, exact):
    assert parse_number(given, "mu") == exact


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("43,273", "ambiguous"),
        ("1,089.25", "no marks for thousands"),
        ("1.089,25", "no marks for thousands"),
        ("", "not a number"),
        ("1 2", "not a number"),
        ("1_0", "not a number"),
        ("٤٣", "not a number"),
        ("1e999999999", "exponent up to 99"),
        (float("nan"), "not a number"),
        (Decimal("Infinity"), "not a number"),
        ("1/0", "divides by zero"),
        ("9" * 500, "characters"),
        (Fraction(1, 10**5000), "characters"),
        (True, "must be a number"),
        (None, "must be a number"),
        (1j, "must be a number"),
        (np.True_, "must be a number"),
        (np.complex128(1), "must be a number"),
        (np.array([1.0]), "must be a number"),
        (np.ma.masked, "must be a number"),
        (np.float32("inf"), "not a number"),
        (mpmath.nan, "not a number"),
        (mpmath.pi, "no digits of its own"),
        (mpmath.mpf("1e1000000000"), "characters"),
        (flint.arb(1, 0.5), "a ball"),
        (flint.arb("inf"), "infinite"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_bad_number_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(given, "mu")


@pytest.mark.parametrize("legacy", [False, "1.13"])
@pytest.mark.parametrize(
    ("kind", "text"),
    [
        (np.float16, "0.1"),
        (np.float32, "43.273014"),
        (np.float64, "43.27301234567891"),
        (np.longdouble, "43.27301234567891"),
        (Decimal, "43.273012345678901234567890123456789"),
    ],
)
def test_no_global_setting_changes_a_number(kind, text, legacy):
    value = kind(text)
    with np.printoptions(precision=2, legacy=legacy), decimal.localcontext() as context:
        context.prec = 3
        assert parse_number(value, "mu") == Fraction(text)


def test_an_mpf_is_proved_with_all_of_its_digits():
    with mpmath.workdps(30):
        mu = mpmath.mpf(1) / 3
    with mpmath.workdps(5):
        proved = checker.check(prover.prove(1, mu, eigenvalues=0)).problem.mu_low
    assert proved == Fraction(int(mu.man), 2**-mu.exp)
    assert abs(proved - Fraction(1, 3)) < 1e-30


@pytest.mark.parametrize(
    "two",
    ["2.0", "+2", "2.000000000000000000e+00", "4/2", "20e-1", 2.0, np.float32(2), flint.fmpz(2)],
)
def test_a_whole_number_in_any_spelling(two):
    whole = parse_whole(two, "nodes")
    assert (whole, type(whole)) == (2, int)


@pytest.mark.parametrize(
    "bad",
    ["2.0000000000000000001", -1, True, "two", None, 10**5000],
    ids=lambda value: type(value).__name__,
)
def test_what_is_not_a_whole_number(bad):
    with pytest.raises(InputError, match="nodes must be a whole number from 0 up"):
        parse_whole(bad, "nodes")
