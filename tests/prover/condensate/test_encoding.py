import numpy as np
import pytest

from checker.condensate.format.witnesses import Integers
from prover.condensate import encoding


def values(tree):
    return Integers(tree["exponent"], tree["width"], tree["values"]).values()


@pytest.mark.parametrize("bits", [0, 6, 7, 8, 31, 62, 63, 64, 200])
def test_integers_of_every_width_come_back(bits):
    numbers = [2**bits, -(2**bits), 2**bits - 1, 0, -1]
    assert values(encoding.integers(0, np.array(numbers, dtype=object))) == numbers


def test_a_profile_runs_by_degree_then_row_then_layer():
    cell = np.arange(24).reshape(2, 3, 4)
    tree = encoding.profile_of(-5, [cell, cell[:, :1]])
    assert (tree["rows"], tree["layers"], tree["widths"]) == ([3, 1], 2, [1, 1])
    assert tree["pieces"] == [bytes(range(24)), bytes([0, 1, 2, 3, 12, 13, 14, 15])]
