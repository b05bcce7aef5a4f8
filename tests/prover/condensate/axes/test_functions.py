"""The solver in doubles, and the exact profiles that it is rounded to."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

from checker.condensate.format.problems import TwoAxisProblem
from checker.condensate.geometry.oscillator import UNIT
from checker.condensate.geometry.trap import Trap
from prover.condensate.axes import modes, profiles
from prover.condensate.axes.branch import Branch
from prover.condensate.axes.grid import Field, Grid
from prover.condensate.axes.state import Equation, resolved
from prover.errors import InputError
from tests import axes_oracle as oracle

MESHES = (0, 3 * UNIT, 5 * UNIT, 11 * UNIT), (0, 5 * UNIT // 4, 4 * UNIT, 9 * UNIT)


def problem_of(dim=3, aspect="3/2", g=1, charge=0, odd=False):
    return TwoAxisProblem(Fraction(g), None, Fraction(1), dim, charge, Fraction(aspect), odd)


def mode(problem, index, counts, x):
    equation = Equation.of(problem)
    grid = Grid.of(equation.oscillators, MESHES, (44, 44))
    return Field(grid, index, grid.sampled(modes.combination(equation, index, counts, x)))


@pytest.mark.parametrize(("dim", "index"), [(3, (0, 0)), (3, (3, 1)), (2, (1, 1))])
def test_a_mode_is_a_normed_eigenfunction(dim, index):
    problem = problem_of(dim)
    grid, _, c = field = mode(problem, index, [3, 2], np.eye(5)[4])
    level = Equation.of(problem).level(index) + 2 + 3
    assert abs(field.norm() - 1) < 1e-12
    assert abs(grid.h0(c, index) - level * grid.values(c)).max() < 1e-6


@pytest.mark.parametrize("tolerance", [1e-2, 1e-7])
def test_a_rounded_profile_is_in_the_domain_and_within_the_tolerance(tolerance):
    problem, index = problem_of(), (2, 1)
    field = mode(problem, index, [2, 1], np.array([1, -0.5, 0.25]))
    field.c[0] = field.c[:, 0] = 0
    geometry = Trap(problem, MESHES)
    short, long = (profiles.rounded(field, each, 0).piecewise() for each in (tolerance, 1e-13))
    geometry.confirm_domain(short)
    change = geometry.norm_bound(geometry.h0(short - long, index), index)
    assert tolerance / 100 < change < tolerance
    assert abs(geometry.inner(short, short, index) - 1.3125) < tolerance


def test_a_soliton_keeps_more_modes_along_its_axis_and_knows_the_next_level():
    equation = Equation.of(problem_of(aspect=1, odd=True))
    found = modes.Projection(Branch(equation).at_mu(2.6)).matrices(((1,),), [(0, 1)], 40)
    (counts,) = found.modes
    assert len(counts) > 3 * counts[0]
    assert found.next_level == 2.5 + 2 * counts[0]


def test_a_state_survives_pickling():
    state = Branch(Equation.of(problem_of(g=5))).at_mu(2)
    assert pickle.loads(pickle.dumps(state)).mass() == state.mass()


@pytest.mark.parametrize("options", [{"g": 30, "charge": -1, "odd": True}, {"g": -2, "dim": 2}])
def test_the_state_is_the_oracles(options):
    problem = problem_of(**options)
    state = resolved(Branch(Equation.of(problem)).at_mass(1, 10), 1, 1e-8)
    truth = oracle.solve(problem.dim, 1.5, options["g"], 1, problem.charge, problem.odd, 22, 0)
    assert abs(state.mu - truth.mu) < 1e-5


def test_a_mass_just_below_the_fold_is_met_before_it():
    state = Branch(Equation.of(problem_of(aspect="0.392", g=-1))).at_mass(8.0766, 8)
    assert 0.3454127 < state.mu < 0.35
    assert abs(state.mass() - 8.0766) < 1e-6


@pytest.mark.parametrize(("dim", "largest"), [(3, "8.07666"), (2, "5.85")])
def test_a_mass_beyond_collapse_is_refused_with_the_largest(dim, largest):
    with pytest.raises(InputError, match=f"the search finds no such state.* about {largest},"):
        Branch(Equation.of(problem_of(dim, "0.392", -1))).at_mass(8.077, 8)


@pytest.mark.parametrize("aspect", ["1/10", "1", "7/3"])
def test_the_modes_kept_are_all_those_below_a_level(aspect):
    equation, indices = Equation.of(problem_of(aspect=aspect, charge=1)), [(3, 1), (1, 1)]
    state = Branch(equation).at_mu(equation.level((1, 0)) + 0.01)
    found = modes.Projection(state).matrices(((2, 1), (1, 2)), indices, 30)
    assert sum(found.modes[1]) >= 30
    n, k = np.indices((50, 200))
    levels = [equation.level(each) + 2 * n + 2 * float(Fraction(aspect)) * k for each in indices]
    expected = np.sort(levels, axis=None)[: len(found.levels) + 1]
    assert np.allclose([*np.sort(found.levels), found.next_level], expected)
