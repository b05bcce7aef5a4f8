"""The planning of cells and discs, on models whose eigenvalues are known."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

from prover.condensate.ranges import discs, layers
from prover.condensate.ranges.discs import Role
from prover.condensate.ranges.protocol import Foothold
from prover.condensate.ranges.survey import cell_ends, survey
from prover.condensate.theorems.bounds import Truncation

ROLE = Role(has_zero=False, symmetric=False, definite=False)


def model(positive, negative, coupling):
    """Frequencies of each Krein sign. `coupling` joins some of them, by their places."""
    signs = np.repeat([1.0, -1.0], [len(positive), len(negative)])
    a = np.diag(signs * [*positive, *negative])
    for (i, j), strength in coupling.items():
        a[i, j] = a[j, i] = strength
    return Truncation(a, np.zeros_like(a), signs, [[len(positive)], [len(negative)]], 100)


def arranged(*ends):
    """Each eigenvalue within the reach lies in an inside disc, at both ends."""
    step, bounds = discs.bogoliubov(ends, 0, ROLE, lambda step: 1)
    assert bounds.theta < 1
    for end, truncation in enumerate(ends):
        values = np.linalg.eigvals(truncation.signs[:, None] * truncation.a)
        for disc in step.inside:
            held = (abs(values - disc.centres[end]) < disc.radius).sum()
            assert held == len(disc.signs) // (2 if disc.centres[end].imag else 1)
        assert (abs(values) < step.reach).sum() == sum(len(each.signs) for each in step.inside)
    return step.inside


def shared_disc(ends):
    (disc,) = (each for each in arranged(*ends) if len(each.signs) > 1)
    return disc


def test_a_positive_operator_has_no_inside_disc():
    assert arranged(model([1, 3], [-1, -3], {}), model([1.2, 3.1], [-1.1, -3], {})) == []


def test_a_collision_gets_one_disc_of_both_signs():
    """The gap 0.2 is a Jordan block in the middle of the step."""
    ends = (model([1 + gap, 5, 7], [1, -5, -7], {(0, 3): 0.1}) for gap in (0.15, 0.25))
    disc = shared_disc(ends)
    assert ROLE.needs_pair(disc)


def test_two_frequencies_of_one_sign_share_a_disc_as_they_cross():
    ends = (model([5, 7], [1, 1 + gap, -5, -7], {}) for gap in (-0.1, 0.1))
    disc = shared_disc(ends)
    assert disc.signs == [-1, -1]
    assert not ROLE.needs_pair(disc)


def test_two_unstable_frequencies_share_a_disc_off_the_axis_as_they_cross():
    coupling = {(0, 3): 0.8, (1, 4): 0.8}
    ends = (model([1, 1 + gap, 1.7], [1, 1 + gap, -9], coupling) for gap in (-0.02, 0.03))
    assert any(each.centres[0].imag and len(each.signs) == 4 for each in arranged(*ends))


def test_three_that_collide_are_left_undecided():
    coupling = {(0, 3): 0.03, (1, 3): 0.03}
    ends = (model([1 + gap, 1, 7], [1, -5, -7], coupling) for gap in (-0.1, 0.1))
    disc = shared_disc(ends)
    assert ROLE.is_undecided(disc)


@pytest.mark.parametrize("singular", [[3], [13], [3, 12.001]])
def test_cells_shrink_towards_the_ends_of_the_branch(singular):
    span = Fraction("3.001"), Fraction(12)
    ends = cell_ends(span, singular)
    assert (ends[0], ends[-1]) == span
    for low, high in pairwise(ends):
        distance = min(abs(float(end) - x) for end in (low, high) for x in singular)
        assert 0 < high - low < 1.7 * distance


class Parabola:
    """A branch from μ = 0 that turns back at μ = 2."""

    level = 0.0

    def require_within_reach(self, mu):
        pass

    def start(self, mu):
        return Foothold(mu, np.array([math.sqrt(2 - mu)]), None)

    def moved(self, foothold, mu):
        return self.start(mu) if mu < 2 else None


def test_the_survey_finds_where_a_branch_turns_back():
    found = survey(Parabola(), (Fraction(1), Fraction(3)), Fraction(1))
    assert found.obstacles == ["the branch turns back in μ at about μ = 2"]
    assert found.mu == (1, Fraction("1.999"))
    again = survey(Parabola(), found.mu, Fraction(1))
    assert (again.mu, again.obstacles) == (found.mu, [])
    assert again.singular == pytest.approx([0, 2], abs=1e-5)


class Fork(Parabola):
    """It meets another at μ = 2, where Newton's method fails on both sides."""

    def start(self, mu):
        return Foothold(mu, np.array([2 - mu]), None)

    def moved(self, foothold, mu):
        return self.start(mu) if abs(mu - 2) > 1e-5 else None


def test_a_meeting_is_not_taken_for_a_turn_where_newton_fails():
    (obstacle,) = survey(Fork(), (Fraction(1), Fraction(3)), Fraction(1)).obstacles
    assert obstacle.startswith("the branch meets another at about μ = 1.9999")


def test_the_layers_that_a_function_needs_are_foreseen_below_the_noise():
    """1/(a − t) has the coefficients 2(a − √(a² − 1))^k/√(a² − 1)."""
    _, decay = layers.sampled(lambda t: np.array([1 / (2.125 - t)]), np.linalg.norm, 1e-13, "it")
    ratio = 2.125 - math.sqrt(2.125**2 - 1)
    exact = 1 + math.log(1e-25 / (2 / math.sqrt(2.125**2 - 1))) / math.log(ratio)
    assert abs(decay.count(1e-25) - exact) < 1.5
    with pytest.raises(layers.TooLongError, match="it changes too fast"):
        layers.sampled(lambda t: np.array([1 / (1.05 - t)]), np.linalg.norm, 1e-13, "it")
