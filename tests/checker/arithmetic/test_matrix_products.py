"""Products of matrices are trusted, so try the inputs that break those of polynomials."""

import pytest
from flint import acb, acb_mat, arb_mat, fmpz_mat

from checker.arithmetic.precision import working_precision

# FLINT changes its algorithm with the size of the matrix and of its entries.
SIZES = [1, 2, 16, 31, 32, 33, 64, 65, 128]
BITS = [1, 31, 62, 63, 64, 127, 128, 285, 512, 2048]
CASES = [(size, bits) for size in SIZES for bits in BITS if size * bits <= 128 * 285]


def factors(size, bits):
    """The entries of two matrices, and of their product. Each repeats with period two."""
    under, over = 2**bits - 1, 2**bits + 1
    for left, right in [
        ([[under, under]] * 2, [[-under, -under]] * 2),
        ([[under, over], [-(2**bits), 1]], [[under, -over], [over, 2**bits]]),
    ]:
        total = [
            [sum(left[i][m % 2] * right[m % 2][j] for m in range(size)) for j in (0, 1)]
            for i in (0, 1)
        ]
        yield [tiled(tile, size) for tile in (left, right, total)]


def tiled(tile, size):
    small = fmpz_mat(tile).tolist()
    return fmpz_mat([(small[i % 2] * size)[:size] for i in range(size)])


@pytest.mark.parametrize(("size", "bits"), CASES)
def test_products_of_integers_and_of_balls(size, bits):
    for left, right, expected in factors(size, bits):
        assert left * right == expected
        for precision in (64, 2 * bits + 64):
            with working_precision(precision):
                real = arb_mat(left) * arb_mat(right)
            assert real.contains(arb_mat(expected))
        assert real == arb_mat(expected)


@pytest.mark.parametrize(("size", "bits"), [case for case in CASES if case[0] <= 65])
def test_products_of_complex_balls(size, bits):
    for left, right, expected in factors(size, bits):
        with working_precision(2 * bits + 64):
            one, other = acb_mat(left) * acb(1, 1), acb_mat(right) * acb(2, -1)
            exact = acb_mat(expected) * acb(3, 1)
            assert one * other == exact
        with working_precision(64):
            assert (one * other).contains(exact)
