"""What Theorem A is told of L₊, L₋ and H, against quadrature and the true operators."""

from fractions import Fraction

import numpy as np
import pytest

from checker.condensate.format.witnesses import Coarsening
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.geometry import Modes
from checker.condensate.theorems import operators as module
from checker.condensate.theorems.operators import Operators
from tests.checker.balls import assert_bounded, assert_equal, doubles
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    PROBLEMS,
    TRAPS,
    candidate_of,
    for_each,
    geometry_of,
    on_the_edge,
    random_candidate,
)

pytestmark = pytest.mark.usefixtures("precise")
COUPLINGS = {"L_PLUS": [[3]], "L_MINUS": [[1]], "BOGOLIUBOV": [[2, 1], [1, 2]]}


def operators_of(candidate, degree=2):
    return Operators(candidate, Coarsening(degree, 5, 200), Modes(7, 4))


def coarse_w(space, operators, coupling):
    u, d, outer = space.values(operators.u), space.values(operators.d), np.multiply.outer
    return outer(np.eye(len(coupling)), u) + outer(coupling, d)


def eigenvalues(table):
    """At each point, of a matrix of functions."""
    return np.linalg.eigvalsh(table.transpose(2, 0, 1))


@for_each(PROBLEMS)
def test_the_truncation_holds_the_matrices_of_the_coarse_potential(problem, rng):
    candidate, space = random_candidate(rng, problem)
    operators, level = operators_of(candidate), Fraction(3, 4)
    sector = int(rng.choice([1, 4])) if space.is_trap else 0
    for name, entries in COUPLINGS.items():
        angular = candidate.geometry.angular_indices(sector)[: len(entries)]
        counts = rng.permutation([2, 4]).tolist()[: len(entries)]
        found = operators.truncation(getattr(module, name), angular, counts, level)
        components, w = list(zip(angular, counts, strict=True)), coarse_w(space, operators, entries)
        assert_equal(doubles(found.w.tolist()), space.blocks(w, components))
        squared = space.blocks(np.einsum("ikx,kjx->ijx", w, w), components)
        assert_equal(doubles(found.w_squared.tolist()), squared)

        levels = [space.levels(ell, count + 1) - 0.75 for ell, count in components]
        kept = np.concatenate([each[:-1] for each in levels])
        assert_equal(doubles(found.diagonal), kept - float(problem.mu))
        assert found.signs == [1] * counts[0] + [-1] * sum(counts[1:])
        assert {type(each) for each in found.signs} == {int}
        assert doubles(found.error) == doubles(operators.error)
        multiple = entries[0][0] if len(entries) == 1 else 1 if problem.g > 0 else 3
        floor = min(each[-1] for each in levels) + doubles(operators.w_min(multiple))
        assert_equal(doubles(found.tail_floor), floor)


@for_each(PROBLEMS)
def test_epsilon_and_w_min_hold_for_every_state_in_the_ball(problem, rng):
    candidate, space = random_candidate(rng, problem)
    operators = operators_of(candidate)
    for psi, _, mu in on_the_edge(rng, candidate):
        for entries in COUPLINGS.values():
            true = space.w(entries, psi, mu - float(problem.mu))
            gap = eigenvalues(true - coarse_w(space, operators, entries))
            assert_bounded(abs(gap), doubles(operators.error))
        for multiple in (1, 2, 3):
            assert_bounded(doubles(operators.w_min(multiple)), space.w([[multiple]], psi, mu))
        lowest = eigenvalues(space.w([[2, 1], [1, 2]], psi, mu))[:, 0]
        assert_equal(lowest, space.w([[operators.softest()]], psi, mu)[0, 0])


@for_each(PROBLEMS)
def test_epsilon_and_w_min_have_exactly_their_terms(problem, rng):
    candidate, space = random_candidate(rng, problem)
    operators, geometry = operators_of(candidate), candidate.geometry
    fine_u, fine_d = candidate.potential.polynomial, candidate.density.times(problem.g)
    for coarse, fine in ((operators.u, fine_u), (operators.d, fine_d)):
        assert list(coarse) == [piece.coarsened(2, 5) for piece in fine]
    error = doubles(candidate.fine_error()) + dense.sum_of_coefficients(fine_u - operators.u).max()
    error += 3 * dense.sum_of_coefficients(fine_d - operators.d).max()
    error += doubles(geometry.potential_beyond()) if space.is_trap else 0
    assert_equal(doubles(operators.error), error)
    for multiple in (1, 2, 3):
        pieces = map(dense.coefficients, operators.u + operators.d.times(multiple))
        lowest = min([c[0] - abs(c[1:]).sum() for c in pieces] + [0] * space.is_trap)
        assert_equal(doubles(operators.w_min(multiple)), lowest - float(problem.mu) - error)


@pytest.mark.parametrize(("name", "lowest"), [("plane", 0), ("box", 1.5)])
def test_only_in_a_trap_the_potential_falls_to_zero_beyond_the_mesh(name, lowest):
    problem = PROBLEMS[name] if name in TRAPS else PROBLEMS[name]._replace(potential="0")
    candidate = candidate_of(geometry_of(problem), Piecewise([Series([1])] * 3), 0)
    assert operators_of(candidate).w_min(1) == lowest - 3.5


@pytest.mark.parametrize(("g", "softest"), [(Fraction(1, 999), 1), (Fraction(-1, 999), 3)])
def test_the_softest_operator_goes_by_the_sign_of_g(g, softest):
    candidate, _ = random_candidate(np.random.default_rng(0), TRAPS["plane"]._replace(g=g))
    assert operators_of(candidate).softest() == softest
