"""The series, matrices and elementary functions of recheck_condensate.py hold the true values."""

from fractions import Fraction
from functools import partial
from itertools import product
from random import Random

import mpmath
import pytest
from mpmath import iv

from certificates import recheck
from certificates.recheck import Bounds

second = recheck.condensates()
mp = mpmath.mp.clone()
mp.dps = 34
CORNERS = list(product((-1, 1), repeat=3))


def real(x):
    return mp.mpf(x.numerator) / x.denominator


def chebyshev(n, t):
    low, high = 1, t
    for _ in range(n):
        low, high = high, 2 * t * high - low
    return low


def value(series, point):
    x, y, t = point
    return series.unit * sum(
        c * chebyshev(i, x) * chebyshev(j, y) * chebyshev(k, t)
        for (j, k), row in series.rows.items()
        for i, c in enumerate(row)
    )


def random_series(random, least=-1):
    """Its coefficients fall off. If none is negative, each bound is attained at (1, 1, 1)."""

    def coefficient(degree):
        size = 2 ** (70 - 6 * degree)
        return random.randint(least * size, size)

    n, rows, layers = random.randint(1, 6), random.randint(1, 4), random.randint(1, 3)
    keys = product(range(rows), range(layers))
    table = {(j, k): [coefficient(i + j + k) for i in range(n)] for j, k in keys}
    return second.Series(table, Fraction(random.choice([-3, 1]), 7 * 2**70))


def random_point(random):
    return [Fraction(random.randint(-9, 9), 9) for _ in range(3)]


@pytest.mark.parametrize("width", [1, 3])
def test_packing_keeps_the_extreme_integers(width):
    most = 2 ** (8 * width - 1) - 1
    for row in product((-most, -1, 0, most), repeat=4):
        packed = second.pack(row, width)
        assert second.unpack(packed, 4, width) == list(row)


@pytest.mark.parametrize("seed", range(12))
def test_sums_products_and_substitutions_are_exact(seed):
    random = Random(seed)
    a, b, point = random_series(random), random_series(random), random_point(random)
    assert value(a - 3 * b, point) == value(a, point) - 3 * value(b, point)
    assert second.times(a, b).error == 0
    assert value(second.times(a, b), point) == value(a, point) * value(b, point)
    for axis in range(3):
        assert value(a.at(axis, point[axis]), [*point[:axis], 7, *point[axis + 1 :]]) == value(
            a, point
        )
        step = Fraction(1, 10**12)
        moved = [x + step * (i == axis) for i, x in enumerate(point)]
        slope = (value(a, moved) - value(a, point)) / step
        assert abs(value(a.derivative(axis, Fraction(2)), point) - slope / 2) < 1e-9
    inner = a.at(0, point[0]).at(1, point[1]).between(Fraction(-1, 3), Fraction(1, 2))
    assert value(inner, point) == value(a, [*point[:2], (1 + 5 * point[2]) / 12])
    assert a.bounds().low <= value(a, point) <= a.bounds().high
    assert all(abs(value(a, corner)) <= a.most() for corner in CORNERS)


@pytest.mark.parametrize("seed", range(30))
def test_a_rounded_product_is_within_its_error_which_is_near_the_tolerance(seed):
    random = Random(seed)
    a, b = (random_series(random, least=-(seed % 2)) for _ in range(2))
    a = Fraction(1, 2 ** random.choice([0, 0, 90])) * a
    tolerance = Fraction(1, 2 ** random.randint(1, 50))
    rounded = second.times(a, b, tolerance)
    difference = second.times(a, b) - second.Series(rounded.rows, rounded.unit)
    assert difference.total * abs(difference.unit) <= rounded.error <= 8 * tolerance


def test_the_errors_of_both_factors_reach_the_product():
    a, b = second.affine(3).within(Fraction(1)), second.affine(5).within(Fraction(2))
    assert 4 * 7 <= second.times(a, b).bounds().high <= 4 * 7 + 2
    assert (a - 2 * b).bounds() == (-12, -2)
    assert b.between(Fraction(0), Fraction(1)).bounds() == (3, 7)


@pytest.mark.parametrize("seed", range(6))
def test_matrix_products_and_norms(seed):
    random = Random(seed)
    a, b = (
        [[random.randint(-(seed % 2) * 2**40, 2**40) for _ in range(5)] for _ in range(5)]
        for _ in range(2)
    )
    assert mp.matrix(second.matmul(a, b)) == mp.matrix(a) * mp.matrix(b)
    rank_one = [[x * y for x in a[0]] for y in a[0]]  # Only the roundings' allowance is to spare.
    for matrix in (a, rank_one):
        true = max(mp.svd_r(mp.matrix(matrix), compute_uv=False)) / 7
        assert true <= real(second.norm_of(matrix, Fraction(1, 7))) <= 5**0.25 * true


def integral_of(axis, coefficients, weight):
    """∫f·weight ds, where f has these coefficients on each piece."""

    def integrand(c, h, row, x):
        return (
            2
            * x
            * weight(x * x)
            * sum(y * chebyshev(k, (x * x - c) / h) for k, y in enumerate(row))
        )

    return sum(
        mp.quad(
            partial(integrand, real(c), real(h), row),
            [mp.sqrt(real(c - h)), mp.sqrt(real(c + h))],
            method="gauss-legendre",
        )
        for (c, h), row in zip(axis.pieces, coefficients, strict=True)
    )


COEFFICIENTS = [[3 << 60, -(1 << 60), 1 << 58], [1 << 59, 5 << 57, -(3 << 58)]]
FLAT = [x for row in COEFFICIENTS for x in row]


@pytest.mark.parametrize(
    ("dim", "aspect", "indices"), [(1, "5/2", (1, 1)), (2, "1", (3, 1)), (3, "1", (0, 0))]
)
def test_the_entries_of_a_trap_are_integrals_between_laguerre_functions(dim, aspect, indices):
    axis, scale = (
        second.Trap(dim, Fraction(aspect), [0, 50_000, 150_000], 3),
        real(Fraction(aspect)),
    )

    def mode(index, n, s):
        alpha, x = index + mp.mpf(dim) / 2 - 1, scale * s
        norm = mp.factorial(n) / mp.gamma(n + alpha + 1)
        return (-1) ** n * mp.laguerre(n, alpha, x) * mp.sqrt(scale * norm * x**alpha * mp.exp(-x))

    entries = axis.entries(FLAT, indices, (4, 7))
    for i, j in ((0, 0), (3, 6), (2, 1)):
        true = integral_of(
            axis, COEFFICIENTS, lambda s, i=i, j=j: mode(indices[0], i, s) * mode(indices[1], j, s)
        )
        assert abs(entries[i][j] - true) < 2
    ours = sum(
        x * y for n in (0, 1) for x, y in zip(COEFFICIENTS[n], axis.integrals(n, 3), strict=True)
    )
    assert (
        abs(real(ours) - integral_of(axis, COEFFICIENTS, lambda s: mp.sqrt(s) ** (dim - 2))) < 1e-9
    )


def test_the_entries_of_a_box_are_integrals_between_sines():
    axis = second.Box(Bounds(Fraction(1), Fraction(4)), [0, 1, 100], 3, None)
    entries = axis.entries(FLAT, (0, 0), (4, 7))
    for i, j in ((0, 0), (3, 6), (2, 1)):

        def modes(x, i=i, j=j):
            return 2 * mp.sinpi((i + 1) * (x - 1) / 3) * mp.sinpi((j + 1) * (x - 1) / 3) / 3

        assert abs(entries[i][j] - integral_of(axis, COEFFICIENTS, modes)) < 2


@pytest.mark.parametrize("s", ["0", "1e-9", "1/3", "20", "99", "101", "1e20"])
def test_the_error_function(s):
    iv.prec = 100
    low, high = second.ends(second.erf_of_root(Fraction(s)), 100)
    assert real(low) <= mp.erf(mp.sqrt(real(Fraction(s)))) <= real(high) < real(low) + 2**-85


@pytest.mark.parametrize("name", second.FUNCTIONS)
def test_each_function_is_enclosed_on_a_rectangle_and_interpolated(name):
    function, sign = getattr(mp, name), 1 if name in ("sqrt", "log") else -1
    tree = second.Parser(f"{name}({sign}*x)").tree
    iv.prec = 80
    box = second.evaluated(tree, iv.mpc([0.5, 0.625], [0.25, 0.375]))
    for z in map(mp.mpc, (0.5, 0.625, 0.5, 0.55), (0.25, 0.25, 0.375, 0.3)):
        for part, true in (
            (box.real, function(sign * z).real),
            (box.imag, function(sign * z).imag),
        ):
            low, high = second.ends(part, 100)
            assert real(low) <= true <= real(high)
    u = second.lemma_u(tree, Fraction(3, 4), Fraction(1, 8), 9, 6, 100)
    ts = [Fraction(k, 7) for k in range(-7, 8)]
    worst = max(abs(real(value(u, (t, 0, 0))) - function(sign * real((6 + t) / 8))) for t in ts)
    assert worst <= real(u.error) < 1e-6


def test_lemma_u_has_the_constant_of_its_theorem():
    u = second.lemma_u(second.Parser("7").tree, Fraction(0), Fraction(1), 3, 5, 100)
    assert float(u.error) == pytest.approx(4 * 7 / 5**3 / 4)
    x = second.lemma_u(second.Parser("x").tree, Fraction(0), Fraction(1), 3, 2, 100)
    assert float(x.error) == pytest.approx(4 * abs(1.25 + 0.75j) / 2**3)


@pytest.mark.parametrize(
    "text",
    [
        "1/(x^2 + 0.5)",
        "sqrt(x + 1.2)",
        "log(x - 9)",
        "atan(2*x)",
        "tanh(3*x)",
        "sech(3*x)",
        "tan(1.3*x)",
        "0*(x - 1.2)^-1",
        "(1/x)^0",
        "exp(exp(exp(exp(9 + x))))",
    ],
)
def test_a_pole_or_a_cut_in_the_rectangle_is_rejected(text):
    with pytest.raises(recheck.RejectedError, match="Lemma U"):
        second.lemma_u(second.Parser(text).tree, Fraction(0), Fraction(1), 4, 2, 64)


@pytest.mark.parametrize(
    ("text", "at_two"),
    [
        ("-x^2", -4),
        ("8/x/2", 2),
        ("1 - x - 1", -2),
        ("x**(-2)", 0.25),
        ("3*-x", -6),
        (".5e1 +\n2.", 7),
        ("x^2.0", 4),
    ],
)
def test_the_grammar(text, at_two):
    iv.prec = 64
    assert float(second.evaluated(second.Parser(text).tree, iv.mpc(2, 0)).real.mid) == at_two


@pytest.mark.parametrize(
    "text",
    [
        "",
        "2x",
        "x^x",
        "x^0.5",
        "x^2^2",
        "--x",
        "sin x",
        "(x",
        "abs(x)",
        "1e100",
        "(x^40)^26",
        "٣",
        "x\x1b",
        "(" * 21 + "x" + ")" * 21,
    ],
)
def test_what_is_not_in_the_grammar_is_refused(text):
    with pytest.raises(recheck.RefusedError):
        second.Parser(text)
