import numpy as np
import pytest

from prover import InputError
from prover.paper.request import make_case


@pytest.mark.parametrize(
    ("given", "sigma"),
    [("focusing", 1), ("Focussing", 1), ("defocussing", -1), ("-1.0e0", -1), (np.int8(-1), -1)],
)
def test_the_sign_as_a_word_or_a_number(given, sigma):
    assert make_case(given, 50).sigma == sigma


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
