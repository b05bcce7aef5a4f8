"""The language of V(x): what it means, how it prints, and what it refuses."""

import pickle
from fractions import Fraction

import mpmath
import pytest
from flint import acb, arb, fmpq
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from checker.condensate.potential.expression import ExpressionError, parse
from checker.condensate.potential.tree import FUNCTIONS, SIZE_BITS

mp = mpmath.mp.clone()
mp.dps = 150

OPERATIONS = {"+": mp.fadd, "-": mp.fsub, "*": mp.fmul, "/": mp.fdiv}


@pytest.fixture(autouse=True)
def _precision():
    with working_precision(128):
        yield


# A formula is a fully bracketed text, and the function that it means in mpmath.
def number(spelling):
    return spelling, lambda x: mp.mpf(Fraction(spelling).numerator) / Fraction(spelling).denominator


def binary(left, symbol, right):
    return f"({left[0]}){symbol}({right[0]})", lambda x: OPERATIONS[symbol](left[1](x), right[1](x))


def call(name, inner):
    return f"{name}({inner[0]})", lambda x: getattr(mp, name)(inner[1](x))


def power(inner, exponent):
    return f"({inner[0]})**{exponent}", lambda x: inner[1](x) ** exponent


def negation(inner):
    return f"-({inner[0]})", lambda x: -inner[1](x)


FORMULAS = st.recursive(
    st.just(("x", lambda x: x))
    | st.just(("pi", lambda x: +mp.pi))
    | st.sampled_from(["0", "1", "3", "0.1", ".5", "2.", "1e-3", "1.5E+1", "007"]).map(number),
    lambda inner: (
        st.builds(binary, inner, st.sampled_from("+-*/"), inner)
        | st.builds(call, st.sampled_from(sorted(FUNCTIONS)), inner)
        | st.builds(power, inner, st.integers(-3, 3))
        | st.builds(negation, inner)
    ),
    max_leaves=8,
)
EIGHTHS = st.integers(-24, 24).map(lambda n: n / 8)


def holds(ball, value):
    slack = mp.mpf("1e-100") * max(1, abs(value))  # mpmath's own rounding
    for part, true in ((ball.real, mp.re(value)), (ball.imag, mp.im(value))):
        low, high = (mp.mpf(end.numerator) / end.denominator for end in endpoints(part))
        if not low - slack <= true <= high + slack:
            return False
    return True


def refusal(text):
    with pytest.raises(ExpressionError) as caught:
        parse(text)
    assert str(caught.value).isprintable()
    assert caught.value.text == text
    return caught.value


@settings(max_examples=300)
@given(FORMULAS, EIGHTHS, EIGHTHS, st.sampled_from([0, 2**-20, 0.125, 1]), EIGHTHS, EIGHTHS)
def test_the_value_holds_mpmaths_all_over_the_ball(formula, real, imag, radius, across, up):
    text, function = formula
    ball = parse(text).value(acb(arb(real, radius), arb(imag, radius)))
    assume(ball.is_finite())
    point = mp.mpc(real, imag) + radius * mp.mpc(across, up) / 3
    assert holds(ball, function(point))


SIZES = st.sampled_from([0, 2**-30, 2**-8, 0.125, 0.5, 1, 3])
FRACTIONS = st.integers(-4, 4).map(lambda n: n / 4)


@pytest.mark.parametrize("name", ["sqrt", "log", "tan", "atan", "erf"])
@settings(max_examples=150)
@given(EIGHTHS, EIGHTHS, SIZES, SIZES, st.sampled_from([2**-10, 1, 8]), FRACTIONS, FRACTIONS)
def test_a_function_holds_its_values_on_a_rectangle(name, real, imag, width, height, scale, s, t):
    ball = parse(f"{name}(x)").value(scale * acb(arb(real, width), arb(imag, height)))
    point = scale * mp.mpc(real + s * width, imag + t * height)
    assert not ball.is_finite() or holds(ball, getattr(mp, name)(point))


@settings(max_examples=300)
@given(FORMULAS, EIGHTHS, SIZES)
def test_a_finite_value_is_real_on_the_axis(formula, x, radius):
    text, function = formula
    assume(parse(text).value(acb(arb(x, radius), arb(0, radius))).is_finite())
    assert mp.im(function(mp.mpf(x))) == 0


DEPTHS = st.integers(0, 40).map(lambda n: n / 8) | st.sampled_from([2**-40, 2**40])
SINGULAR = st.one_of(
    st.tuples(st.sampled_from(["sqrt", "log"]), DEPTHS.map(lambda depth: acb(-depth))),
    st.tuples(st.just("atan"), DEPTHS.map(lambda depth: acb(0, 1 + depth))),
    st.tuples(st.just("atan"), DEPTHS.map(lambda depth: acb(0, -1 - depth))),
    st.tuples(st.just("tan"), st.integers(-9, 9).map(lambda n: (n + 0.5) * acb.pi())),
)
HIDING = st.sampled_from(["{}", "0*{}", "{}^0", "{}^2", "exp(-{}^2)", "{0} - {0}", "erf({})"])


@settings(max_examples=400)
@given(SINGULAR, HIDING, SIZES, SIZES, FRACTIONS, FRACTIONS)
def test_a_ball_that_meets_a_cut_or_a_pole_is_not_finite(singular, outer, width, height, s, t):
    name, point = singular
    around = point + acb(arb(s * width, width), arb(t * height, height))
    assert not parse(outer.format(f"{name}(x)")).value(around).is_finite()


@pytest.mark.parametrize(
    ("text", "real", "imag"),
    [
        *[(text, (2**-20, 2**-21), (0, 0)) for text in ("sqrt(x)", "log(x)")],
        *[(text, (3, 1), (0, 1)) for text in ("sqrt(x)", "log(x)", "atan(x)", "atan(-x)")],
        ("atan(x)", (0, 0.125), (0, 0.75)),
        ("tan(x)", (0, 0.5), (0, 0.5)),
        ("erf(x)", (0, 3), (0, 3)),
    ],
)
def test_a_ball_that_is_clear_of_them_is_finite(text, real, imag):
    assert parse(text).value(acb(arb(*real), arb(*imag))).is_finite()


@settings(max_examples=300)
@given(FORMULAS)
def test_the_canonical_form_parses_to_the_same_tree(formula):
    tree = parse(formula[0])
    assert parse(tree.text()) == tree


PIECES = [*"x()+-*/^ 2.e,|²\n\x1b\ud800", "pi", "sin(", "exp(", "**", "0.5", "1e99", "x", ")"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text())
@example("1e" + "9" * 400)
def test_any_text_is_parsed_or_refused_in_one_line(text):
    try:
        tree = parse(text)
    except ExpressionError:
        assert 0 <= refusal(text).position <= len(text)
    else:
        assert parse(tree.text()) == tree


@pytest.mark.parametrize(
    "text",
    [
        *("x^2", "50*x", "0", "(x^2-4)^2/4 + x/5", "x^2/2 + 25*sin(pi*x/4)^2", "-x^2", "(-x)^2"),
        *("1 - (x-1)", "1/(2*x)", "1/(2/x)", "(x^2)^3", "-(-x)", "-(x+1)", "0.50*x + 1E-3"),
    ],
)
def test_a_canonical_form_is_itself(text):
    assert parse(text).text() == text


@pytest.mark.parametrize(
    ("text", "canonical", "at_three"),
    [
        ("-x**2", "-x^2", "-9"),
        ("-2^2", "-2^2", "-4"),
        (" + ( ( x ) )\n", "x", "3"),
        ("(1-x)-1", "1 - x - 1", "-3"),
        ("12/x/2", "12/x/2", "2"),
        ("1/2*x", "1/2*x", "3/2"),
        ("1+2*x^2", "1 + 2*x^2", "19"),
        ("x^1/2", "x^1/2", "3/2"),
        ("x^-2*2", "x^(-2)*2", "2/9"),
        ("x^(+2.0)", "x^2", "9"),
        ("2*-x--x*2", "2*(-x) - (-x*2)", "0"),
        ("0.1", "0.1", "1/10"),
        ("(x-3)^0", "(x-3)^0", "1"),
    ],
)
def test_precedence_is_the_usual_one(text, canonical, at_three):
    tree = parse(text)
    assert tree.text() == canonical
    low, high = endpoints(tree.value(acb(3)).real)
    assert low <= Fraction(at_three) <= high < low + Fraction(1, 10**35)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_is_tight_and_real_on_the_axis(name):
    ball = parse(f"{name}(pi*x)").value(acb(fmpq(1, 7)))
    assert holds(ball, getattr(mp, name)(mp.pi / 7))
    assert ball.imag.is_zero()
    assert ball.rad() < 1e-35


@pytest.mark.parametrize(
    "text", ["0*(1/x)", "0/x", "(1/x)^0", "1/(1/x)", "(x^-1)^0", "sin(1/x)", "sech(1/x)", "x/x"]
)
@pytest.mark.parametrize("x", [acb(0), acb(arb(0.25, 0.5)), acb(arb(0, 1), arb(0, 1))])
def test_no_later_step_hides_a_pole(text, x):
    assert not parse(text).value(x).is_finite()
    assert parse(text).value(x + 5).is_finite()


@pytest.mark.parametrize("text", ["tanh(x)", "sech(x)", "0*tanh(x)", "sech(x)^0", "1/cosh(x)"])
@pytest.mark.parametrize("radius", [0, 1e-9, 0.1, 3, 100])
@pytest.mark.parametrize("odd", [1, -3, 1001])
def test_the_poles_off_the_axis_are_seen(text, radius, odd):
    around = acb(arb(radius / 2, radius), odd * arb.pi() / 2 + arb(0, radius))
    assert not parse(text).value(around).is_finite()


@pytest.mark.parametrize(
    "text",
    ["exp(exp(exp(x)))", "0*exp(x^4)", "sin(1e99^13)", "1/cosh(x^999)", "exp(-x^4)^-1", "x^-1/0"],
)
def test_a_huge_intermediate_value_is_not_finite(text):
    assert not parse(text).value(acb(10)).is_finite()


def test_the_largest_value_is_as_stated():
    assert parse("x").value(acb(2 ** (SIZE_BITS - 1))).is_finite()
    assert not parse("0*x").value(acb(2**SIZE_BITS)).is_finite()


@pytest.mark.parametrize(
    ("text", "near"),
    [("exp(-x^20)", 0), ("sech(x^20)", 0), ("tanh(x^20)", 1), ("1+exp(-x^20)", 1)],
)
@pytest.mark.parametrize("x", [acb(10), acb(10, 2**-70)])
def test_a_tiny_value_keeps_a_small_exponent(text, near, x):
    ball = parse(text).value(x)
    for part in (ball.real, ball.imag):
        for point in (part.mid(), part.rad()):
            assert abs(point.man_exp()[1]) < 2 * SIZE_BITS
    assert abs(ball - near) < 1e-30
    assert not ball.is_exact()


@pytest.mark.parametrize("x", [arb((3, -5000)), arb((-3, -5000)), arb(1, arb((1, -5000)))])
def test_a_tiny_value_is_widened_and_not_lost(x):
    assert parse("x").value(acb(x, x)).contains(acb(x, x))


@pytest.mark.parametrize(
    ("text", "centre", "bound"),
    [("x^2", 0, 0.8), ("x^8", 0, 0.1), ("x^-8", 2, 1), ("tanh(x)", 900, 1.01), ("sech(x)", 0, 1.5)],
)
def test_wide_balls_stay_useful(text, centre, bound):
    assert abs(parse(text).value(acb(arb(centre, 0.5), arb(0, 0.5)))) < bound


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("", 0, "at the end"),
        ("2x", 1, "operation is missing"),
        ("sin((x)", 7, "no partner"),
        ("x)(", 1, "no partner"),
        ("--x", 1, "x or a bracket is missing"),
        ("sin x", 4, "needs a bracket"),
        ("x^0.5", 2, "whole number"),
        ("x^(1/2)", 4, "whole number"),
        ("x^(2", 4, "whole number"),
        ("x^x", 2, "whole number"),
        ("x^2^3", 3, "ambiguous"),
        *[(text, 1, "not in the language") for text in ("x\x1b[2J", "1d0", "1−x", "-abs(x)", "x٣")],
    ],
)
def test_what_is_outside_the_grammar_is_refused_at_its_place(text, position, cause):
    error = refusal(text)
    assert error.position == position
    assert cause in str(error)


@pytest.mark.parametrize(
    ("within", "beyond", "cause"),
    [
        ("x" + " " * 499, "x" + " " * 500, "longer than 500"),
        ("1000" + "+x" * 124, "10000" + "+x" * 124, "as printed"),
        ("(" * 20 + "x" + ")" * 20, "(" * 21 + "x" + ")" * 21, "20 deep"),
        ("sin(" * 20 + "x^2" + ")" * 20, "sin(" * 20 + "x^-2" + ")" * 20, "as printed"),
        ("1" * 120, "1" * 121, "120 characters"),
        ("1e-99", "1e-100", "at most 99"),
        ("x^-1000", "x^-1001", "at most 1000"),
        ("(1-sin(-x^10))^100", "(1-sin(-x^10))^101", "nested"),
        ("(x^10+1)^100*x^1000", "((x^10+1)^0)^101", "nested"),
    ],
)
def test_each_limit_is_sharp(within, beyond, cause):
    assert len(parse(within).text().encode()) <= 500
    assert cause in str(refusal(beyond))


def test_the_largest_trees_and_the_errors_cross_between_processes():
    for text in ("x" + "*x" * 249, "-sin(" * 20 + "x" + ")^1*2+1" * 20):
        assert pickle.loads(pickle.dumps(parse(text))) == parse(text)
    assert str(pickle.loads(pickle.dumps(refusal("2x")))) == str(refusal("2x"))
