"""Products of matrices are trusted, so try the inputs that break those of polynomials."""

from itertools import product
from random import Random

import pytest
from flint import acb, acb_mat, arb, arb_mat, fmpz_mat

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


# Above order 60, Arb multiplies the midpoints as blocks of integers, and bounds the radii in C
# doubles. From order 200, integers of more than two words go through Strassen's method modulo
# primes. Each case is (order, bits of a midpoint, the exponents that the entries spread over).
WITH_RADII = [(60, 40, 0), (61, 40, 0), (64, 24, 1200), (97, 100, 70), (200, 140, 0), (201, 140, 0)]
PERIOD = 7  # so the true product has only 49 different entries


def random_tile(random, bits, spread):
    """Positive midpoints and radii, so that the balls' corners attain the product's radius."""
    units = [random.randint(0, spread) for _ in range(PERIOD**2)]
    sizes = [random.choice([2**bits - 1, random.getrandbits(bits) + 2**bits]) for _ in units]
    radii = [random.choice([0, 1, 2**20 - 1]) for _ in units]
    return [
        (size << unit, radius << unit)
        for size, radius, unit in zip(sizes, radii, units, strict=True)
    ]


def periodic(tile, size):
    rows = (tile[i % PERIOD * PERIOD :][:PERIOD] for i in range(size))
    return arb_mat([(row * size)[:size] for row in rows])


@pytest.mark.parametrize(("size", "bits", "spread"), WITH_RADII)
def test_large_products_of_wide_balls_hold_their_corners_and_little_more(size, bits, spread):
    random, signs = Random(size), [1, -1, -1, 1, -1, 1, 1]
    left, right = (random_tile(random, bits, spread) for _ in "lr")

    def corner(i, j, side):
        terms = (
            (left[i * PERIOD + m % PERIOD], right[m % PERIOD * PERIOD + j]) for m in range(size)
        )
        return signs[i] * sum((a + side * r) * (b + side * s) for (a, r), (b, s) in terms)

    with working_precision(2 * (bits + spread) + 64):
        signed = [signs[k // PERIOD] * arb(*each) for k, each in enumerate(left)]
        factors = periodic(signed, size), periodic([arb(*each) for each in right], size)
        places = list(product(range(PERIOD), repeat=2))
        near, far = (periodic([arb(corner(*p, side)) for p in places], size) for side in (-1, 1))
        bound = [
            arb(
                corner(*p, 0), 2 * abs(corner(*p, 1) - corner(*p, 0)) + (abs(corner(*p, 0)) >> bits)
            )
            for p in places
        ]
        bound = periodic(bound, size)
    with working_precision(bits + 24):
        found = factors[0] * factors[1]
    assert (found.contains(near), found.contains(far), bound.contains(found)) == (True,) * 3
