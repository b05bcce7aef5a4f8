"""The fuzzer and the measurements of cost are run by hand, so this keeps them working."""

import pytest

import checker
from tests.checker.condensate.format.shapes import Shape, certificate_tree
from tests.checker.paper.format import shapes as paper_shapes
from tests.support import packed

from .costs import measure
from .targets import TARGETS


@pytest.mark.parametrize("name", TARGETS)
def test_no_seed_is_a_finding(name):
    seeds = TARGETS[name].seeds()
    assert [TARGETS[name].run(each) for each in seeds] == [None] * len(seeds) != []


_SIZES = {"sectors": 1, "floors": 1, "listed": 1}
NOISE = {
    "paper": paper_shapes.certificate_tree(paper_shapes.Shape(eigenpairs=2, exclusion=(0, 1))),
    "trap": certificate_tree(Shape(mass=True, **_SIZES)),
    "box": certificate_tree(Shape("x", mass=True, **_SIZES)),
    "range with two axes": certificate_tree(Shape(aspect="2", segments=2, **_SIZES)),
}


@pytest.mark.parametrize("name", NOISE)
def test_noise_is_measured_to_the_end_of_the_check(name, tmp_path):
    (file := tmp_path / "noise").write_bytes(packed(NOISE[name]))
    size, *figures = map(float, measure(file, is_hostile=True).split())
    assert (size, len(figures)) == (file.stat().st_size, 5)
    with pytest.raises(checker.RejectedError):
        measure(file, is_hostile=False)
