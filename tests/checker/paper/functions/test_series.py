"""Classes of modes and series, against their definitions in integers."""

from collections import Counter

import pytest
from flint import acb
from hypothesis import given

from checker import RejectedError
from checker.paper.functions.series import ModeClass, Series
from tests.checker.balls import generators
from tests.checker.paper import dense

CLASSES = [ModeClass(residue, nodes) for nodes in range(4) for residue in range(nodes + 2)]


def random_series(rng, sign):
    """A series with gaps, perhaps empty, and its coefficients."""
    values = {int(k): int(rng.integers(-9, 10)) for k in rng.integers(0, 12, rng.integers(6))}
    return Series({k: acb(a) for k, a in values.items()}, sign), Counter(values)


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
def test_sums_and_multiples_act_on_each_coefficient(rng):
    sign, modes = int(rng.choice([-1, 1])), range(15)
    (x, left), (y, right) = (random_series(rng, sign) for _ in range(2))
    assert (x + y).on(modes) == [left[k] + right[k] for k in modes]
    assert (x * acb(2, 3)).on(modes) == [left[k] * (2 + 3j) for k in modes]
    assert (x + y).sign == (x * 2).sign == sign
    assert x.on(modes) == [left[k] for k in modes]
    assert x.top == max(left, default=0)
