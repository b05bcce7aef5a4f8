"""The product of polynomials against schoolbook arithmetic, where FLINT's own goes wrong too."""

import pytest
from flint import fmpz
from hypothesis import given
from hypothesis import strategies as st

from checker.arithmetic import products


def schoolbook(one, other):
    total = [0] * (len(one) + len(other) - 1) if one and other else []
    for i, left in enumerate(one):
        for j, right in enumerate(other):
            total[i + j] += left * right
    return total


@pytest.mark.parametrize("length", [1, 2, 31, 32, 33, 128])
@pytest.mark.parametrize("bits", [0, 1, 7, 8, 63, 64, 127, 128, 285, 512])
def test_coefficients_and_lengths_around_powers_of_two(bits, length):
    for c in (2**bits - 1, 2**bits, 2**bits + 1):
        for sign in (1, -1):
            one, other = [c] * length, [sign * c] * length
            assert products.convolve(one, other) == schoolbook(one, other)


@given(*2 * [st.lists(st.integers(-(2**600), 2**600), max_size=40)])
def test_any_coefficients(one, other):
    assert products.convolve(one, other) == schoolbook(one, other)


def test_a_zero_factor_leaves_room_for_the_other():
    assert products.convolve([0, 0], [2**70, -(2**70)]) == [0, 0, 0]


def test_flint_is_asked_for_the_product():
    assert products._flint_product(-(3**90), 3**40) == -(3**130)


@pytest.mark.parametrize("fault", [lambda x: -x, lambda x: x + 2**9000, lambda x: 0])
def test_a_wrong_answer_from_flint_is_not_used(monkeypatch, fault):
    asked = []
    monkeypatch.setattr(products, "_flint_product", lambda a, b: asked.append(a) or fault(a * b))
    one, other = [2**285 - 1] * 32, [1 - 2**285] * 32
    assert products.convolve(one, other) == schoolbook(one, other)
    assert asked


def test_a_right_answer_from_flint_is_used_for_long_factors_only(monkeypatch):
    long, short = 3**7571, 3**7571 // 2  # 12,000 bits and one fewer
    answer = (2 * long) * (2 * long + 1)
    monkeypatch.setattr(products, "_flint_product", lambda *_: answer)
    assert products.multiply(2 * long, 2 * long + 1) is answer
    monkeypatch.setattr(products, "_flint_product", None)
    assert products.multiply(long, answer) == long * answer
    assert products.multiply(answer, short) == short * answer


def test_one_witness_among_fifty_long_bases_rules_out_a_composite(monkeypatch):
    composite, prime = 2**128 - 1, 2**128 - 173
    # The base 1 passes for every n, and 0 for none.
    candidates, bases = [composite, prime], [*[1] * 49, 0, *range(2, 99)]

    def scripted(length):
        if length == 16:
            return candidates.pop(0) - 2**127 - 3
        assert length >= 32  # so that it is all but uniform modulo n
        return bases.pop(0)

    monkeypatch.setattr(products, "_random_integer", scripted)
    assert products._secret_prime.__wrapped__() == prime


def test_the_secret_primes_are_primes_of_128_bits_and_differ():
    drawn = {products._secret_prime.__wrapped__() for _ in range(20)}
    assert len(drawn) == 20
    assert all(fmpz(p).is_prime() and p.bit_length() == 128 and p % 4 == 3 for p in drawn)
