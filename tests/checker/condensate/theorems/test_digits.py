"""Theorem D on finite matrices, and the residual of an eigenpair against quadrature."""

from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given, settings

from checker import RejectedError
from checker.condensate.format.witnesses import EigenpairWitness, Sector
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems import digits
from tests.checker.balls import assert_bounded, assert_equal, doubles, generators
from tests.checker.condensate.coarse import (
    PROBLEMS,
    disc_of,
    for_each,
    on_the_edge,
    packed,
    random_candidate,
    random_profile,
    some,
    some_sector,
    w_bar,
)
from tests.checker.condensate.dense import BOTH
from tests.checker.condensate.matrices import SIGNS, projection, random_model

pytestmark = pytest.mark.usefixtures("precise", "rough")
HAIR = 2.0**-30
CASES = some("odd", "vortex", "antivortex", "space", "box", "cut line")


def errors(disc, m, omegas, deltas, gram):
    balls = [[acb(complex(each)) for each in row] for row in gram]
    omegas, deltas = [acb(complex(each)) for each in omegas], [arb(float(each)) for each in deltas]
    return digits.errors(disc, arb(m), omegas, deltas, balls)


@pytest.mark.parametrize("kind", SIGNS)
@settings(max_examples=settings().max_examples // 6)
@given(rng=generators)
def test_theorem_d_bounds_the_errors_of_the_eigenvalues_and_eigenvectors(kind, rng):
    # Eigenvectors of a cluster are far from orthogonal unless it is narrow.
    is_simple = len(SIGNS[kind]) == 1 or kind == "complex"
    model = random_model(rng, [kind, "complex"], ["negative"], theta=0.95 if is_simple else 1e-3)
    location, a = model.located(), model.sigma @ model.t()
    disc, eigenvalues = location.inside[0], model.eigenvalues()
    centre, radius, count = doubles(*disc.centres), doubles(disc.radius), disc.multiplicity
    held, pi = eigenvalues[abs(eigenvalues - centre) < radius], projection(a, centre, radius)

    def noise(*shape):
        return (rng.normal(size=shape) + 1j * rng.normal(size=shape)) * 1e-5

    x = np.linalg.svd(pi)[0][:, :count] * rng.uniform(0.5, 3) + noise(len(a), count)
    omegas = held + noise(count)
    residuals = a @ x - x * omegas
    deltas = np.linalg.norm(residuals, axis=0)
    found = doubles(errors(disc, location.resolvent, omegas, deltas, x.conj().T @ x))
    assert_bounded(min(abs(omegas - each).max() for each in permutations(held)), found[0])
    assert_bounded(np.linalg.norm(pi @ x - x), found[1])
    assert_bounded(np.linalg.norm(residuals - pi @ residuals), found[2])


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_errors_have_exactly_the_terms_of_the_theorem(count):
    rng, centre, rho, m = np.random.default_rng(count), 2 + 3j, 0.75, 1.75
    x = np.eye(5, count) * rng.uniform(2, 3, count) + rng.normal(size=(5, count, 2)) @ [0.1, 0.1j]
    omegas, deltas = centre + rng.normal(size=(count, 2)) @ [0.1, 0.1j], rng.random(count) / 5
    gram = x.conj().T @ x
    found = errors(disc_of(centre, rho, (1, -1) * count), m, omegas, deltas, gram)
    delta, least = (
        np.linalg.norm(deltas),
        (2 * gram.diagonal().real - abs(gram).sum(1)).min() ** 0.5,
    )
    distance = rho * m * delta / (rho - abs(omegas - centre).max())
    eigenvalue = (2 * count - 1) * rho * m * delta / (least - distance)
    assert_equal(doubles(found), np.array([eigenvalue, distance, (1 + rho * m) * delta]))
    assert 0.8 <= least / np.linalg.svd(x, compute_uv=False)[-1] <= 1 + 1e-12


def test_the_error_of_a_simple_eigenvalue_is_nearly_attained():
    """H = [0] has M = 1/ρ, and ω̄ has the residual |ω̄|."""
    found = errors(disc_of(0, 2), 0.5, [1e-3], [1e-3], [[1]])
    assert 1e-3 <= doubles(found.eigenvalue) <= 1.001e-3


def test_the_distance_is_nearly_attained_beside_the_next_eigenvalue():
    """H = diag(0, 2) has M = 1 on the unit circle, and x̄ = (1, 1e-3) has the residual 2e-3."""
    assert doubles(errors(disc_of(0, 1), 1, [0], [2e-3], [[1]]).distance) == pytest.approx(2e-3)


def test_each_hypothesis_of_theorem_d_at_its_threshold():
    disc, unit = disc_of(1, 5, (1, 1)), np.eye(2)
    assert errors(disc, 1, [1, 4 + (4 - HAIR) * 1j], [0, 0], unit).eigenvalue == 0
    for outside in (4 + 4j, -5):
        with pytest.raises(RejectedError, match="lies outside its disc"):
            errors(disc, 1, [1, outside], [0, 0], unit)
    for count in (1, 3):
        with pytest.raises(RejectedError, match="all its eigenvalues or none"):
            errors(disc, 1, [1] * count, [0] * count, np.eye(count))

    assert errors(disc, 1, [1, 1], [0, 2 - HAIR], 4 * unit).eigenvalue > 1 / HAIR
    assert errors(disc, 1, [1, 1], [0, 0], [[1, 1 - HAIR], [1 - HAIR, 1]]).eigenvalue == 0
    for delta, gram in [
        (2, 4 * unit),
        (3, 4 * unit),
        (0, [[1, 1j], [-1j, 1]]),
        (0, [[9, 2], [2, 1]]),
    ]:
        with pytest.raises(RejectedError, match="independent and non-zero"):
            errors(disc, 1, [1, 1], [0, delta], gram)


def random_pair(rng, candidate, sector):
    """As the checker reads it, and the true u, v, H₀u, H₀v."""
    indices = candidate.geometry.indices(sector)
    parts = [[random_profile(rng, candidate.geometry, ell) for _ in "ri"] for ell in indices]
    u, v = (tuple(map(packed, each)) for each in parts)
    witness = EigenpairWitness(Fraction(5, 4), Fraction(-3, 4), u, v)
    return digits.read_eigenpair(candidate, sector, witness), list(zip(indices, parts, strict=True))


def evaluated(method, components):
    return np.array(
        [method(real, ell) + 1j * method(imag, ell) for ell, (real, imag) in components]
    )


@for_each(CASES)
def test_the_residual_is_exact_and_its_bound_holds_for_the_true_operator(problem, rng):
    candidate, space = random_candidate(rng, problem)
    pair, components = random_pair(rng, candidate, some_sector(rng, candidate.geometry))
    x, h0_x = evaluated(space.values, components), evaluated(space.h0, components)

    def residual(w):
        return h0_x + (w * x).sum(axis=1) - (1.25 - 0.75j) * x * [[1], [-1]]

    residuals = digits.residuals(candidate, pair)
    found = evaluated(space.values, [(ell, both) for ell, *both in residuals])
    assert_equal(found, residual(w_bar(candidate, space)), floor=1e-7)

    length = space.norm(*x)
    bound = doubles(digits.residual_bound(candidate, pair, arb(length)))
    for psi, _, mu in on_the_edge(rng, candidate, space):
        assert_bounded(space.norm(*residual(space.w(BOTH, psi, mu))), bound)
    parts = doubles([candidate.geometry.norm_bound(y, ell) for ell, *ys in residuals for y in ys])
    assert_equal(bound, np.linalg.norm(parts) + doubles(candidate.bogoliubov_error()) * length)


@for_each(CASES)
def test_the_inner_product_conjugates_its_first_factor(problem, rng):
    candidate, space = random_candidate(rng, problem)
    sector = some_sector(rng, candidate.geometry)
    (one, x), (other, y) = (random_pair(rng, candidate, sector) for _ in range(2))
    truth = space.integral((evaluated(space.values, x).conj() * evaluated(space.values, y)).sum(0))
    assert_equal(doubles(digits.inner(candidate, one, other)), truth)
    assert doubles(one.omega) == 1.25 - 0.75j


@pytest.mark.parametrize("place", range(4))
def test_every_part_of_an_eigenfunction_must_lie_in_the_domain(place):
    candidate, _ = random_candidate(np.random.default_rng(0), PROBLEMS["box"])
    parts = [packed(Piecewise([Series([int(i == place)])] * 3)) for i in range(4)]
    witness = EigenpairWitness(Fraction(1), Fraction(0), parts[:2], parts[2:])
    with pytest.raises(RejectedError, match="does not vanish"):
        digits.read_eigenpair(candidate, Sector(0), witness)


@for_each(CASES)
def test_the_pointwise_error_bounds_the_star_norm_of_any_function(problem, rng):
    """It holds for any e, with ‖e‖ and ‖(H − ω̄Σ)e‖ for the two errors."""
    candidate, space = random_candidate(rng, problem)
    _, components = random_pair(rng, candidate, some_sector(rng, candidate.geometry))
    e, h0_e = evaluated(space.values, components), evaluated(space.h0, components)
    for psi, _, mu in on_the_edge(rng, candidate, space):
        w = space.w(BOTH, psi, mu)
        image = h0_e + (w * e).sum(axis=1) - (3 - 4j) * e * [[1], [-1]]
        sizes = digits.Errors(arb(0), arb(space.norm(*e)), arb(space.norm(*image)))
        bound = doubles(digits.pointwise_error(candidate, acb(3, -4), sizes))
        assert_bounded(space.norm(*(h0_e + e)), bound)
    assert_equal(bound, (5 + doubles(candidate.spread())) * space.norm(*e) + space.norm(*image))


def test_the_euclidean_norm_takes_the_far_end_of_each_ball():
    assert 5 <= digits.euclidean([arb(0, 3), arb(-4)]) < 5.001
