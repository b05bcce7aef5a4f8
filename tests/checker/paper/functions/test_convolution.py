"""Products of series against schoolbook arithmetic in rationals."""

from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from flint import acb, arb
from hypothesis import given

import checker
from checker import reader
from checker.arithmetic.precision import working_precision
from checker.paper.functions.convolution import Factor, Part, fixed_point, product_error, split
from checker.paper.functions.polynomials import Polynomial
from checker.paper.functions.series import Series
from checker.paper.theorems import state
from tests.checker.balls import assert_spans, ends, generators
from tests.support import packed, proved, tree_of


def series(powers, sign):
    return Polynomial(Series({k: acb(a) for k, a in each.items()}, sign) for each in powers)


def both_sides(powers, sign):
    for i, power in enumerate(powers):
        for k, a in power.items():
            yield i, k, a
            if k:
                yield i, -k, sign * a


def schoolbook(x, x_sign, y, y_sign):
    """The coefficients, by power of t and mode."""
    total = Counter()
    for (i, p, a), (j, q, b) in product(both_sides(x, x_sign), both_sides(y, y_sign)):
        total[i + j, p + q] += a * b
    return total


def assert_is_the_product(x, x_sign, y, period):
    found = Factor(series(x, x_sign), period).times(series(y, -1))
    expected = schoolbook(x, x_sign, y, -1)
    modes = range(max((k for _, k in expected), default=0) + 9)
    assert len(found.terms) == len(x) + len(y) - 1
    for i, term in enumerate(found.terms):
        assert term.sign == -x_sign
        assert all(k in modes for k in term.values)
        assert term.on(modes) == [acb(expected[i, k]) for k in modes]


def random_powers(rng, sign, units):
    """Small numbers on any modes, with gaps, zeros and empty powers."""
    return [
        {
            int(k): int(rng.integers(-9, 10)) * complex(rng.choice(units))
            for k in rng.integers(sign == -1, 14, rng.integers(6))
        }
        for _ in range(rng.integers(1, 4))
    ]


@given(generators)
def test_the_product_is_the_convolution_whatever_the_period(rng):
    x_sign = int(rng.choice([-1, 1]))
    x = random_powers(rng, x_sign, [0.25, 4, 1 + 2j][: rng.integers(1, 4)])
    y = random_powers(rng, -1, [1j, 8, 0.5 - 1j][: rng.integers(1, 4)])
    for period in (1, 2, 6, 40):
        assert_is_the_product(x, x_sign, y, period)


@pytest.mark.parametrize("length", [1, 8, 15, 16, 17, 32])
@pytest.mark.parametrize("bits", [1, 63, 64, 128, 285])
def test_coefficients_and_lengths_around_powers_of_two(bits, length):
    with working_precision(2 * bits + 16):
        for c in (2**bits - 1, 2**bits, 2**bits + 1):
            x, y = ([dict.fromkeys(range(1, 2 * length, 2), each)] for each in (c, -c))
            for sign in (1, -1):
                assert_is_the_product(x, sign, y, 2)


@given(generators)
def test_the_product_holds_that_of_any_points_of_the_factors(rng):
    def balls_and_corner():
        sizes = rng.choice([0, 1, 2.0**-200], 4) * rng.integers(-9, 10, 4)
        radii = rng.choice([0, 0, 3], 4)
        balls = {2 * i + 1: arb(float(sizes[i]), int(radii[i])) for i in range(4)}
        return [balls], [{k: ends(ball)[rng.integers(2)] for k, ball in balls.items()}]

    (x, x_corner), (y, y_corner) = balls_and_corner(), balls_and_corner()
    (found,) = Factor(series(x, 1), 2).times(series(y, -1)).terms
    for (_, k), value in schoolbook(x_corner, 1, y_corner, -1).items():
        (ball,) = found.on([abs(k)])
        low, high = ends(ball.real if k >= 0 else -ball.real)
        assert low <= value <= high
        assert ball.imag.is_zero()


def test_a_part_has_its_error_in_its_own_unit():
    (part,) = split([{-1: acb(0, arb(-12, 1)), 1: acb(0, arb(12, 1))}], 2)
    assert (part.unit, part.modes, part.integers) == (4j, range(-1, 2, 2), [[-3, 3]])
    assert part.norm == 6
    assert 0.5 <= ends(part.error)[1] < 0.5001


def test_the_error_counts_once_for_a_mode_and_once_for_its_mirror_image():
    (found,) = Factor(series([{0: 4}], 1), 2).times(series([{1: arb(2, 3)}], -1)).terms
    assert_spans(found.values[1].real, 8 - 2 * 12, 8 + 2 * 12)


def test_the_error_of_a_product_has_exactly_the_documented_terms():
    x = Part(acb(1), range(2), [[1, -2], [-3, 4]], arb(7))
    y = Part(acb(1), range(1), [[-100]], arb(1000))
    assert product_error(x, y) == 7 * 100 + 10 * 1000 + 7 * 1000


@given(generators)
def test_fixed_point_is_within_its_error_and_no_longer_than_the_precision_needs(rng):
    balls = [
        {
            k: arb((int(rng.integers(-99, 100)), int(rng.integers(-150, 50))), (radius, -60))
            for k, radius in enumerate(rng.choice([0, 0, 0, 1], rng.integers(4)).tolist())
        }
        for _ in range(2)
    ]
    with working_precision(64):
        unit, integers, error = fixed_point(balls)
    size = ends(unit)[0]
    pairs = [
        (a, row[k]) for power, row in zip(balls, integers, strict=True) for k, a in power.items()
    ]
    worst = sum(max(abs(end / size - n) for end in ends(a)) for a, n in pairs)
    assert worst <= ends(error)[1] <= (worst + len(pairs)) * Fraction(1001, 1000)
    assert all(abs(n) <= 2**96 for _, n in pairs)


def test_numbers_are_rounded_only_beyond_the_precision_and_the_guard_bits():
    with working_precision(64):
        assert fixed_point([{1: arb(2**95), 3: arb(3)}]) == (1, [{1: 2**95, 3: 3}], 0)
        assert fixed_point([{1: arb(2**96), 3: arb(3)}]) == (2, [{1: 2**95, 3: 1}], 1)
        assert_is_the_product([{0: 2**48 - 1}], 1, [{1: 2**48 - 1}], 2)


@pytest.mark.parametrize("precision", [64, 128, 512])
def test_the_certificate_on_which_flint_gives_the_mass_the_wrong_sign(precision):
    c, tree = 2**285 - 1, tree_of(proved(1, "12.898"))
    witness = tree["segments"][0]["state"]
    values = {"exponent": -285, "real": [16 * c.to_bytes(36, "little")], "imag": []}
    witness |= {"precision": precision, "b": {"first": 1, "length": 16, "values": values}}
    (segment,) = reader.read(packed(tree)).segments
    with working_precision(precision):
        mass, _ = state.mass(state.candidate_state(segment.problem, segment.state))
    low, high = ends(mass.terms[0].real)
    assert 63 < low <= 64 * Fraction(c, 2**285) ** 2 <= high < 65
    with pytest.raises(checker.RejectedError):
        checker.check(packed(tree))
