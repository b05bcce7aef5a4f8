from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from prover import InputError
from prover.request import make_case
from prover.values import parse_number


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
    ],
)
def test_numbers_are_exact(given, exact):
    assert parse_number(given, "mu") == exact


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("43,273", "ambiguous"),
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
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_bad_number_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        parse_number(given, "mu")


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sigma": 0}, "sigma"),
        ({"sigma": True}, "sigma"),
        ({"nodes": -1}, "nodes"),
        ({"nodes": 1.5}, "nodes"),
        ({"eigenvalues": "some"}, "'all' or"),
        ({"digits": 0}, "digits"),
        ({"digits": 201}, "digits"),
        ({"decay": 2}, "must exceed 2"),
        ({"decay": 9}, "to 8"),
    ],
)
def test_a_bad_option_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        make_case(**({"sigma": 1, "mu": 5} | changes))


def test_the_threshold_is_sharp_and_is_named():
    assert make_case(-1, "39.47841760435743447534", 1).above_threshold < 1e-20
    with pytest.raises(InputError, match=r"every μ > 4π² ≈ 39\.478"):
        make_case(-1, "39.47841760435743447533", 1)
