"""Classes of modes and series, against their definitions in integers."""

from collections import Counter

import pytest
from flint import acb
from hypothesis import given

from checker import RejectedError
from checker.radii.series import ModeClass, Series
from tests.checker.balls import generators
from tests.checker.radii import dense

CLASSES = [ModeClass(residue, nodes) for nodes in range(4) for residue in range(nodes + 2)]


def random_series(rng, parity, sign):
    """A series with gaps, and its coefficients on both sides of zero."""
    candidates = range(2 if (parity, sign) == (0, -1) else parity, 16, 2)
    modes = sorted(rng.choice(candidates, rng.integers(1, 6), replace=False).tolist())
    values = rng.integers(-9, 10, len(modes)).tolist()
    both = Counter({-k: sign * a for k, a in zip(modes, values, strict=True)})
    dict.update(both, zip(modes, values, strict=True))
    return Series.symmetric(modes, map(acb, values), sign), both


def assert_has(series, expected, parity):
    assert series.packed.length() <= series.top + 1
    modes = range(parity, 40, 2)
    assert series.on(modes) == [acb(expected[k]) for k in modes]
    assert series.on(-k for k in modes if k <= series.top) == [
        acb(expected[-k]) for k in modes if k <= series.top
    ]


def test_a_class_lists_exactly_its_modes():
    for each in CLASSES:
        modes = dense.class_modes(*each, 80).tolist()
        for low in range(1, 12):
            for high in range(22):
                assert each.between(low, high) == [k for k in modes if low <= k <= high]


def test_the_classes_share_out_every_mode_once():
    for nodes in range(4):
        listed = [k for each in CLASSES if each.nodes == nodes for k in each.between(1, 50)]
        assert sorted(listed) == list(range(1, 51))


def test_a_run_is_consecutive_and_must_start_in_its_class():
    for each in CLASSES:
        modes = dense.class_modes(*each, 80).tolist()
        for first in range(1, 12):
            for length in (1, 2, 7):
                if first in modes:
                    assert each.run(first, length) == modes[modes.index(first) :][:length]
                else:
                    with pytest.raises(RejectedError, match=f"mode {first} is not in class"):
                        each.run(first, length)


@given(generators)
def test_the_product_is_the_convolution(rng):
    parities, signs = rng.integers(2, size=2).tolist(), rng.choice([-1, 1], 2).tolist()
    (x, left), (y, right) = (
        random_series(rng, *each) for each in zip(parities, signs, strict=True)
    )
    expected = Counter()
    for p, a in left.items():
        for q, b in right.items():
            expected[p + q] += a * b
    assert_has(x * y, expected, sum(parities) % 2)


@given(generators)
def test_sums_and_multiples_act_on_each_coefficient(rng):
    parity, sign = int(rng.integers(2)), int(rng.choice([-1, 1]))
    (x, left), (y, right) = (random_series(rng, parity, sign) for _ in range(2))
    modes = range(-40, 40)
    assert_has(x, left, parity)
    assert_has(x + y, {k: left[k] + right[k] for k in modes}, parity)
    assert_has(x * acb(2, 3), {k: left[k] * (2 + 3j) for k in modes}, parity)
    assert_has(x.times_mode(), {k: k * left[k] for k in modes}, parity)
