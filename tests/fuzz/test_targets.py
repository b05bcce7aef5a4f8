"""The fuzzer and the measurements of cost are run by hand, so this keeps them working."""

import pytest

from tests.checker.condensate.format.shapes import Shape, certificate_tree
from tests.support import packed

from .condensate_costs import measure
from .targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_no_seed_is_a_finding(name):
    seeds = TARGETS[name].seeds()
    assert [TARGETS[name].run(each) for each in seeds] == [None] * len(seeds) != []


@pytest.mark.parametrize("potential", [None, "x"])
def test_noise_is_measured_to_the_end_of_the_check(potential):
    data = packed(certificate_tree(Shape(potential, mass=True, sectors=1, floors=1, listed=1)))
    work, memory, *_ = measure(data, hostile=True)
    assert min(work, memory) > 0
