"""What the search for a range gets from a trap with two axes."""

from fractions import Fraction

import numpy as np
import pytest

from checker.condensate.format.problems import TwoAxisProblem
from prover.condensate.axes.tracking import AxesTracker


@pytest.fixture(scope="module")
def tracker():
    return AxesTracker(TwoAxisProblem(Fraction(-1), None, None, 3, 0, Fraction(57, 145), False))


@pytest.fixture(scope="module")
def footholds(tracker):
    start = tracker.start(0.3)
    return [start, tracker.moved(start, 0.15)]


def test_a_step_ends_exactly_where_it_was_asked_to(tracker, footholds):
    """A march to a μ would otherwise never end."""
    assert tracker.level - (tracker.level - 0.15) != 0.15
    assert [each.mu for each in footholds] == [0.3, 0.15]
    assert [(each.l_plus < 0).sum() for each in footholds] == [1, 1]


def test_the_linearization_gives_the_slope_of_the_branch(tracker, footholds):
    solver, index = tracker.settle(footholds, 16).solver(0.15, 0.3, 8), (0, 0)
    below, state, above = (solver.state(0.2 + each) for each in (-1e-3, 0, 1e-3))
    operator = solver.linearization(0.2, state, [index])
    slope, _ = operator.solve(0, state, [], [])
    for error in (slope - (above - below) / 2e-3, operator.apply(slope) - state):
        assert solver.inner(index, error, error) < 1e-9
    exponent, cells = solver.exact(index, state, 1e-6)
    error = solver.from_cells(index, [np.ldexp(each.astype(float), exponent) for each in cells])
    assert 0 < solver.inner(index, error - state, error - state) < 1e-14
