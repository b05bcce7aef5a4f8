"""Where the value of a tree replaces a ball by another."""

import pytest
from flint import acb, arb

from checker.arithmetic.precision import working_precision
from checker.condensate.potential import tree
from checker.condensate.potential.expression import parse
from checker.condensate.potential.tree import SIZE_BITS

pytestmark = pytest.mark.usefixtures("precise")
TINY = arb((1, -SIZE_BITS))


@pytest.mark.parametrize("radius", [1, TINY, TINY * 5])
@pytest.mark.parametrize("middle", [TINY * 0.75, TINY * -0.75])
def test_a_ball_with_a_tiny_middle_keeps_its_radius(middle, radius):
    x = acb(arb(middle, radius), arb(middle, radius))
    assert parse("x").value(x).contains(x)


def test_only_a_tiny_radius_is_widened():
    assert TINY <= parse("x").value(acb(arb(1, TINY / 2**900))).real.rad() < 2 * TINY
    for x in (arb(1), arb(1, 3 * TINY)):
        assert parse("x").value(acb(x)).real.rad() == x.rad()


def test_a_ball_is_too_large_if_any_of_its_points_is():
    assert not parse("x").value(acb(arb(0, 2**SIZE_BITS))).is_finite()


def test_the_modulus_that_bounds_a_wide_power_is_rounded_up():
    """(3 + 4i)^22 is all but imaginary, so its imaginary part all but attains that modulus."""
    corner, inward = acb(3, 4) * (1 - 2.0**-20), 1 - 2.0**-21
    x = acb(arb(0, 3 * inward), arb(0, 4 * inward))
    with working_precision(8):
        power = parse("x^22").value(x)
    assert power.contains(corner**22)
    assert power.imag.rad() < 1.2 * 5**22


@pytest.mark.parametrize("text", ["2", "pi", "x", "-x", "sin(x)", "x^(-1)", "x + 1"])
def test_each_kind_of_node_is_a_value_that_prints_as_it_was_read(text):
    tree = parse(text)
    assert (tree.text(), len({tree, parse(text)})) == (text, 1)


@pytest.mark.parametrize(
    ("name", "real", "imag", "is_analytic"),
    [
        ("log", (1, 0.5), (0, 9), True),
        ("log", (0, 0), (1, 0), False),
        ("atan", (0.5, 0.25), (0, 9), True),
        ("atan", (-0.5, 0.25), (0, 9), True),
        ("atan", (0, 9), (0, 0.5), True),
        ("atan", (0, 9), (1, 0.5), False),
        ("atan", (0, 9), (-1, 0), False),
    ],
)
def test_a_ball_that_meets_a_branch_cut_is_not_analytic(name, real, imag, is_analytic):
    assert tree._CLEAR_OF_CUTS[name](acb(arb(*real), arb(*imag))) == is_analytic
