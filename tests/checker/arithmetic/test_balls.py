"""Each ball contains what it is made from, and little more."""

import pytest
from flint import acb, arb
from hypothesis import given
from hypothesis import strategies as st

from checker.arithmetic import balls
from tests.checker.balls import assert_encloses_closely, assert_spans, ends


@given(st.fractions(-(10**7), 10**7))
def test_a_ball_contains_its_rational(value):
    assert_encloses_closely(balls.ball(value), value)


@pytest.mark.parametrize(("error", "size"), [(arb(3), 3), (arb(2, 1), 3), (arb(-2, 1), 3)])
def test_plus_minus_and_disc_cover_the_largest_error_in_the_ball(error, size):
    low, high = ends(balls.plus_minus(error))
    assert low <= -size
    assert high >= size
    assert_spans(balls.plus_minus(error), -size, size)
    box = balls.disc(acb(5, -7), error)
    assert_spans(box.real, 5 - size, 5 + size)
    assert_spans(box.imag, -7 - size, -7 + size)
