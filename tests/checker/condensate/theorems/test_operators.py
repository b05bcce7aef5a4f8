"""What Theorem A is told of L₊, L₋ and H, against quadrature and the true operators."""

from fractions import Fraction

import numpy as np
import pytest

from checker.condensate.format.witnesses import Coarsening
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.geometry.geometry import Modes
from checker.condensate.theorems import operators as module
from checker.condensate.theorems.operators import Operators
from tests.checker.balls import assert_bounded, assert_equal, doubles
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    PROBLEMS,
    TRAPS,
    candidate_of,
    everywhere,
    for_each,
    geometry_of,
    in_variable,
    on_the_edge,
    random_candidate,
    random_segment,
    some,
    some_sector,
)
from tests.checker.condensate.matrices import along

pytestmark = pytest.mark.usefixtures("precise")
COUPLINGS = {"L_PLUS": [[3]], "L_MINUS": [[1]], "BOGOLIUBOV": [[2, 1], [1, 2]]}
CASES = some("odd", "vortex", "antivortex", "space", "box", "shelf", "cut line")
each_kind = pytest.mark.parametrize("make", [random_candidate, random_segment])


def operators_of(candidate, degree=2, bits=5):
    return Operators(candidate, Coarsening(degree, bits, 200), (16, 7)[: len(candidate.index)])


def some_ends(rng, candidate):
    """Its one μ̄, or those of a step."""
    places = sorted(rng.choice([-4, -3, 1, 4], 2, replace=False)) if candidate.mu_slope else [0]
    return tuple(candidate.mu + candidate.mu_slope * int(each) / 4 for each in places)


def coarse_w(space, operators, coupling, mu):
    u, d, outer = space.values(operators.u), space.values(operators.at(mu).d), np.multiply.outer
    return outer(np.eye(len(coupling)), u) + outer(coupling, d)


def eigenvalues(table):
    """At each point, of a symmetric matrix of functions whose diagonal is constant."""
    return table[0, 0] + np.multiply.outer([-1, 1], abs(table[0, 1:]).sum(axis=0))


@each_kind
@for_each(CASES)
def test_the_truncation_holds_the_matrices_of_the_coarse_potential(make, problem, rng):
    candidate, space = make(rng, problem)
    geometry, operators, level = (
        candidate.geometry,
        operators_of(candidate, 3, 40),
        Fraction(3, 4),
    )
    ends, indices = some_ends(rng, candidate), geometry.indices(some_sector(rng, geometry))
    for name, entries in COUPLINGS.items():
        counts = [((4,), (2,)), ((4, 1), (2, 3))][len(geometry.axes) - 1][:: rng.choice([1, -1])]
        components = list(map(Modes, indices[: len(entries)], counts))
        truncations = operators.truncations(getattr(module, name), components, ends, level)
        kept = np.concatenate([space.levels(*each) for each in components]) - 0.75
        multiple = entries[0][0] if len(entries) == 1 else 1 if problem.g > 0 else 3
        floor = least_left_out(space, components) - 0.75 + doubles(operators.w_min(multiple, ends))
        for mu, found in zip(ends, truncations, strict=True):
            w = coarse_w(space, operators, entries, mu)
            assert_equal(doubles(found.w.tolist()), space.blocks(w, components), 1e-10)
            squared = space.blocks(np.einsum("ikx,kjx->ijx", w, w), components)
            assert_equal(doubles(found.w_squared.tolist()), squared, 1e-10)
            assert_equal(doubles(found.diagonal), kept - float(mu))
            assert found.signs == [1] * sum(counts[0]) + [-1] * sum(counts[1]) * (len(entries) - 1)
            assert {type(each) for each in found.signs} == {int}
            assert doubles(found.error) == doubles(operators.error(ends))
            assert_equal(doubles(found.tail_floor), floor)


def least_left_out(space, components):
    return min(
        sum(map(dense.Line.level, space.lines, index, (n, k)))
        for index, counts in components
        for k, count in enumerate([*counts, 0, 0][: 1 if len(index) == 1 else None])
        for n in range(count, 9)
    )


@pytest.mark.parametrize("counts", [(1, 3, 3), (4, 1, 3), (4, 3, 1), (4, 3)])
def test_the_least_level_left_out_may_lie_in_any_row_or_beyond_them(counts):
    candidate, space = random_candidate(np.random.default_rng(0), PROBLEMS["ellipse"])
    operators, components, ends = operators_of(candidate), [Modes((0, 1), counts)], (Fraction(0),)
    [found] = operators.truncations(module.L_MINUS, components, ends, Fraction(0))
    level = doubles(found.tail_floor - operators.w_min(1, ends))
    assert_equal(level, least_left_out(space, components))


@each_kind
@for_each(CASES)
def test_epsilon_and_w_min_hold_for_every_state_in_the_ball(make, problem, rng):
    """On a step they hold at each μ, for the chord between the ends."""
    candidate, space = make(rng, problem)
    operators, ends = operators_of(candidate), some_ends(rng, candidate)
    share = Fraction(int(rng.integers(5)), 4)
    mu_bar = along(ends, share)
    space = space.at((mu_bar - candidate.mu) / (candidate.mu_slope or 1))
    error, floors = operators.error(ends), [operators.w_min(k, ends) for k in (1, 2, 3)]
    for psi, _, mu in on_the_edge(rng, candidate, space):
        for entries in COUPLINGS.values():
            chord = along(
                [coarse_w(space, operators, entries, each) for each in ends], float(share)
            )
            gap = eigenvalues(space.w(entries, psi, mu - float(mu_bar)) - chord)
            assert_bounded(abs(gap), doubles(error))
        for multiple, floor in enumerate(floors, 1):
            assert_bounded(doubles(floor), space.w([[multiple]], psi, mu))
        lowest = eigenvalues(space.w([[2, 1], [1, 2]], psi, mu))[0]
        assert_equal(lowest, space.w([[operators.softest()]], psi, mu)[0, 0])


@each_kind
@for_each(CASES)
def test_epsilon_and_w_min_have_exactly_their_terms(make, problem, rng):
    candidate, space = make(rng, problem)
    operators, ends = operators_of(candidate), some_ends(rng, candidate)
    fine = [candidate.potential.polynomial]
    fine += [candidate.at(mu).density.times(problem.g) for mu in ends]
    coarse = [operators.u, *(operators.at(mu).d for mu in ends)]
    for short, f in zip(coarse, fine, strict=True):
        assert (short - f.map(lambda piece: piece.coarsened(2, 5))).upper() == 0
    u_cut, *d_cuts = (float((f - short).upper()) for short, f in zip(coarse, fine, strict=True))
    bends = (np.polynomial.chebyshev.chebder(dense.table(f), 2) for f in candidate.density)
    curvature = abs(float(problem.g)) * max(abs(each).sum() for each in bends) / (3 / 8) ** 2
    sag = float(ends[-1] - ends[0]) ** 2 / 8 * curvature
    error = doubles(candidate.fine_error()) + u_cut + 3 * max(d_cuts) + 3 * sag
    error += doubles(candidate.geometry.potential_beyond()) if space.is_trap else 0
    assert_equal(doubles(operators.error(ends)), error)

    def lowest(k):
        return min(
            least - float(mu)
            for mu, d in zip(ends, coarse[1:], strict=True)
            for c in map(dense.coefficients, operators.u + d.times(k))
            for least in [c[0] - abs(c[1:]).sum()] + [0] * space.is_trap
        )

    for multiple in (1, 2, 3):
        best = max(lowest(multiple), lowest(0)) if problem.g > 0 else lowest(multiple)
        assert_equal(doubles(operators.w_min(multiple, ends)), best - error)


@pytest.mark.parametrize("g", [2, -2])
def test_the_sag_of_a_chord_is_attained_in_the_middle_of_the_step(g):
    """With ψ̄ = t the density is a parabola, and nothing else is in error."""
    geometry = geometry_of(PROBLEMS["box"]._replace(potential="0", g=Fraction(g)))
    y = everywhere(geometry, in_variable(MU, 0, 1))
    operators = operators_of(candidate_of(geometry, y, 0, mu=5, slope=4))
    low, middle, high = (3 * g * ((mu - 5) / 4) ** 2 for mu in (3, 6, 9))
    assert operators.error((Fraction(3), Fraction(9))) == abs((low + high) / 2 - middle)
    assert operators.error((Fraction(3),)) == 0


@pytest.mark.parametrize(("name", "lowest"), [("plane", 0), ("box", 1.5)])
def test_only_in_a_trap_the_potential_falls_to_zero_beyond_the_mesh(name, lowest):
    problem = PROBLEMS[name] if name in TRAPS else PROBLEMS[name]._replace(potential="0")
    geometry = geometry_of(problem)
    candidate = candidate_of(geometry, everywhere(geometry, Series([1])), 0)
    assert operators_of(candidate).w_min(1, (problem.mu,)) == lowest - 3.5


@pytest.mark.parametrize(("g", "lowest"), [(Fraction(1, 4), 0), (Fraction(-1, 4), -1)])
def test_only_a_repulsive_density_may_be_left_out_of_w_min(g, lowest):
    """Lemma C takes (1 + t)² ≥ 0 down to −1."""
    geometry = geometry_of(PROBLEMS["box"]._replace(potential="0", g=g))
    candidate = candidate_of(geometry, everywhere(geometry, Series([1, 1])), 0)
    assert operators_of(candidate).w_min(1, (Fraction(0),)) == lowest


def test_a_density_whose_lower_bound_is_zero_is_not_taken_for_zero():
    geometry = geometry_of(PROBLEMS["box"]._replace(potential="0", g=Fraction(1)))
    candidate = candidate_of(geometry, everywhere(geometry, Series([1])), 0)
    candidate.density = everywhere(geometry, Series([1, 1]))
    lowest, zero = [Modes((0,), (1,))], Fraction(0)
    [found] = operators_of(candidate).truncations(module.L_MINUS, lowest, (zero,), zero)
    assert found.w[0, 0] > 0.5


@pytest.mark.parametrize(("g", "softest"), [(Fraction(1, 999), 1), (Fraction(-1, 999), 3)])
def test_the_softest_operator_goes_by_the_sign_of_g(g, softest):
    candidate, _ = random_candidate(np.random.default_rng(0), TRAPS["plane"]._replace(g=g))
    assert operators_of(candidate).softest() == softest
