"""Theorem F on finite matrices, and the slope of the mass against dense solutions."""

from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from hypothesis import given
from numpy.polynomial import chebyshev

from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.curve import Curve
from checker.condensate.theorems import fold
from tests.checker.balls import assert_bounded, assert_equal, doubles, ends, generators
from tests.checker.condensate import dense
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    candidate_of,
    everywhere,
    fitted_profile,
    for_each,
    geometry_of,
    in_variable,
    on_the_edge,
    random_segment,
    some,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
SEGMENT = (Fraction(3), Fraction(7))


def true_slope(space, psi, mu, index):
    """2⟨L₊⁻¹ψ, ψ⟩, and ‖L₊⁻¹‖."""
    modes = index, space.counts(30)
    inverse = np.linalg.inv(space.operator([[3]], psi, mu, [modes]))
    c = space.integral(space.modes(*modes) * psi[:, None])
    return 2 * c @ inverse @ c, np.linalg.norm(inverse, 2)


@for_each(some("odd", "vortex", "box", "ellipse"))
def test_the_slope_of_the_mass_is_enclosed_on_the_edge_of_the_ball(problem, rng):
    candidate, space = random_segment(rng, problem)
    psi, _, mu = next(on_the_edge(rng, candidate, space))
    truth, m = true_slope(space, psi, mu, candidate.index)
    curve = fold.mass_slope(candidate, arb(m))
    centre = float(curve.series.at(Fraction(space.t)))
    assert curve.mu == candidate.segment
    assert_bounded(abs(truth - centre), float(curve.error))
    psi_bar, chi = (space.values(candidate.profile, candidate.index, in_t=n) for n in (0, 1))
    assert_equal(centre, 2 * space.integral(psi_bar * chi) / float(candidate.mu_slope))


@for_each(some("vortex", "box"))
def test_the_error_of_the_slope_has_exactly_its_terms(problem, rng):
    candidate, space = random_segment(rng, problem)
    geometry, index, r = candidate.geometry, candidate.index, float(candidate.radius)
    chi, defect = map(candidate.per_mu, (candidate.profile, candidate.residual))
    psi, mu = space.values(candidate.profile, index), candidate.mu + candidate.mu_slope * space.t
    w = space.w([[3]], psi, mu)[0, 0] + space.values(candidate.potential.polynomial) - space.u
    truth = space.h0(chi, index) + w * space.values(chi, index) - psi
    assert_equal(space.values(defect, index), truth, floor=1e-7)

    size, residual = (doubles(geometry.norm_bound(each, index)) for each in (chi, defect))
    miss = 0.01 * (residual + doubles(candidate.fine_error()) * size + r)
    error = 2 * (miss * (float(ends(candidate.norm)[1]) + r) + size * r)
    assert float(fold.mass_slope(candidate, arb(0.01)).error) == pytest.approx(error, rel=1e-7)


def test_near_a_true_branch_the_slope_is_enclosed_closely():
    geometry = geometry_of(PROBLEMS["shelf"], LONG_MESH)
    space, t = space_of(geometry), np.cos(np.pi * np.arange(5) / 4)
    states = [space.solve(0.8 * space.lowest_mode((0,)), 2 + each / 16, (0,)) for each in t]
    y = everywhere(geometry, Series([]))
    for k, layer in enumerate(chebyshev.chebfit(t, states, 4)):
        factor = everywhere(geometry, in_variable(MU, *[0] * k, 1))
        y += fitted_profile(geometry, layer, (0,), 20) * factor
    candidate = candidate_of(geometry, y, 1e-6, 0, 2, (2, 2**30), slope=Fraction(1, 16))
    truth, m = true_slope(space, states[0], 2 + 1 / 16, (0,))
    curve = fold.mass_slope(candidate, arb(m))
    found = chebyshev.chebval(1, dense.coefficients(curve.series))
    assert abs(found - truth) <= curve.error < abs(truth) / 100


def stability(monkeypatch, slope, index):
    monkeypatch.setattr(fold, "mass_slope", lambda *_: slope)
    return fold.stability(SimpleNamespace(segment=SEGMENT), arb(1), index)


@pytest.mark.parametrize("index", [0, 1, 2, 3])
@given(rng=generators)
def test_theorem_f_decides_stability_as_the_eigenvalues_do(index, rng):
    """L₋ ≥ 0 has the kernel ψ, the first unit vector. Each ω² is an eigenvalue of L₋L₊."""
    root, turn = rng.normal(size=(4, 4)) * [0, 1, 1, 1], np.linalg.qr(rng.normal(size=(4, 4)))[0]
    l_plus = turn * rng.uniform(0.2, 2, 4) * np.where(np.arange(4) < index, -1, 1) @ turn.T
    slope = Fraction(2 * np.linalg.inv(l_plus)[0, 0])
    with pytest.MonkeyPatch.context() as monkeypatch:
        [(mu, sign)] = stability(monkeypatch, Curve.between(SEGMENT, slope, slope), index)
    squares = np.linalg.eigvals((root.T @ root @ l_plus)[1:, 1:])
    assert mu == SEGMENT
    assert sign == np.sign(squares.real.min()) == np.sign(np.linalg.eigvalsh(l_plus[1:, 1:])[0])


def test_the_fold_is_undecided_just_where_the_slope_may_vanish(monkeypatch):
    tiles = stability(monkeypatch, Curve(SEGMENT, Series([0, -2]), Fraction(1, 10)), 1)
    assert [sign for _, sign in tiles] == [-1, 0, 1]
    assert 4.88 < tiles[1][0][0] <= Fraction("4.9") < Fraction("5.1") <= tiles[1][0][1] < 5.12
