"""Piecewise polynomials act piece by piece, and their bounds take the worst piece."""

import operator
from fractions import Fraction

import pytest
from hypothesis import given

from checker.condensate.format.witnesses import Integers
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.pieces import Piecewise
from tests.checker.balls import generators
from tests.checker.condensate.coarse import random_series

T = Fraction(2, 7)


def random_piecewise(rng, lengths=(4, 1, 6)):
    return Piecewise(random_series(rng, length) for length in lengths)


def values(f):
    return [piece.at(T) for piece in f]


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@given(rng=generators)
def test_arithmetic_is_that_of_the_values(operation, rng):
    f, g = random_piecewise(rng), random_piecewise(rng, (0, 3, 2))
    assert values(operation(f, g)) == list(map(operation, values(f), values(g)))
    assert values(f.times(-3)) == [-3 * each for each in values(f)]
    with pytest.raises(ValueError, match="shorter"):
        operation(f, random_piecewise(rng, (2, 2)))


def test_a_profile_is_read_in_its_units():
    profile = (Integers(-3, 1, b"\x05\xff"), Integers(4, 2, b"\x00\x01"), Integers(0, 1, b""))
    assert values(Piecewise.read(profile)) == [(5 - T) / 8, 4096, 0]
    layered = Piecewise.read((Integers(-1, 1, b"\x01\x02\x03\x04", (1, 2)),))
    assert values(layered.fixed(MU, -1)) == [-1 - T]


def test_the_bounds_are_those_of_the_worst_piece():
    f = Piecewise([Series([1, 1]), Series([-2, 3]), Series([7, -2]), Series([3])])
    assert (f.lower(), f.upper()) == (-5, 9)
