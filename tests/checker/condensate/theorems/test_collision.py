"""Theorem G on finite matrices along a step, and a pair's bounds against quadrature."""

from fractions import Fraction
from itertools import product
from operator import sub
from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb
from hypothesis import given, settings
from numpy.linalg import norm
from numpy.polynomial import chebyshev

from checker import RejectedError
from checker.condensate.format.witnesses import PairWitness
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.curve import Curve
from checker.condensate.theorems import collision
from checker.condensate.theorems.collision import Collision, Pair, margins
from tests.checker.balls import assert_bounded, assert_equal, doubles, dyadic, ends, generators
from tests.checker.condensate.coarse import (
    PROBLEMS,
    disc_of,
    everywhere,
    for_each,
    in_variable,
    integers,
    on_the_edge,
    packed,
    random_profile,
    random_segment,
    some,
    some_sector,
    w_bar,
)
from tests.checker.condensate.dense import BOTH
from tests.checker.condensate.matrices import along, projection, random_model

pytestmark = pytest.mark.usefixtures("precise", "rough")
HAIR = 2.0**-30
STEP, PAIR = (Fraction(-1), Fraction(1)), (1, -1)
T = np.cos(np.pi * np.arange(7) / 6)


def pair_of(matrix, delta=0, sigma=1, energy=(0, 0), segment=STEP):
    """Λ is given by the Chebyshev coefficients of its entries, indexed first by the degree."""
    entries = np.reshape(matrix, (-1, 4)).T.astype(float)
    curves = [Curve(segment, in_variable(0, *each)) for each in entries]
    bounds = {"delta": arb(float(delta)), "sigma": arb(float(sigma))}
    return SimpleNamespace(matrix=curves, energy=tuple(arb(float(x)) for x in energy), **bounds)


def discriminant(matrix):
    return np.trace(matrix) ** 2 - 4 * np.linalg.det(matrix)


def random_collision(rng, kind, theta):
    """A model, its disc, and at each of T its Π, with a Z and a Λ that are nearly right."""
    model = random_model(rng, [kind, "positive"], ["left"], theta=theta, ends=2)
    location = model.located()
    disc, ns = location.inside[0], [model.sigma @ model.t((1 + t) / 2) for t in T]
    centres, rho = doubles(disc.centres), doubles(disc.radius)
    pis = [projection(n, along(centres, (1 + t) / 2), rho).real for n, t in zip(ns, T, strict=True)]
    pis = np.array(pis) * (2 if disc.is_off_axis else 1)
    basis = np.linalg.svd(pis[3])[0][:, :2] @ (np.eye(2) + rng.normal(size=(2, 2)) / 9)
    exact = np.linalg.pinv(pis @ basis) @ ns @ pis @ basis
    matrix = dyadic(chebyshev.chebfit(T, exact.reshape(-1, 4) + rng.normal(size=4) * 1e-6, 6))
    zs = pis @ basis + rng.normal(size=basis.shape) * 1e-6
    lambdas = chebyshev.chebval(T, matrix).T.reshape(-1, 2, 2)
    delta, sigma = norm(ns @ zs - zs @ lambdas, axis=(1, 2)).max(), norm(zs, -2, (1, 2)).min()
    found = Collision(pair_of(matrix, delta, sigma), disc, location.resolvent, STEP)
    return found, zip(T, ns, pis, zs, lambdas, strict=True)


@pytest.mark.parametrize("theta", [0.3, 0.99])
@pytest.mark.parametrize("kind", ["colliding", "jordan", "complex"])
@settings(max_examples=settings().max_examples // 12)
@given(rng=generators)
def test_theorem_g_encloses_the_discriminant_all_along_a_step(kind, theta, rng):
    for _ in range(40):  # near θ = 1, an eigenvalue may be too near the edge
        try:
            found, points = random_collision(rng, kind, theta)
            break
        except RejectedError:
            continue
    for t, n, pi, z, matrix in points:
        true = np.linalg.pinv(pi @ z) @ n @ pi @ z
        assert_bounded(norm(pi @ z - z), doubles(found.distance))
        assert_bounded(norm(true - matrix, 2), float(found.error))
        omega, other = np.linalg.eigvals(true)
        assert all(abs(np.linalg.eigvals(n) - each).min() < 1e-6 for each in (omega, other))
        low, high = found.discriminant((Fraction(t), Fraction(t))).bounds()
        assert low <= ((omega - other) ** 2).real <= high


def test_the_error_is_nearly_attained():
    """For H = 0 and Z = 1, M is 1/ρ, the true matrix is 0, and δ is the size of Λ."""
    pair = pair_of([[0, 1e-3], [0, 0]], 1e-3)
    assert 1e-3 <= Collision(pair, disc_of((0, 0), 2, PAIR), arb(0.5), STEP).error <= 1.001e-3


@pytest.mark.parametrize("height", [0, 3])
@settings(max_examples=settings().max_examples // 6)
@given(rng=generators)
def test_the_margins_hold_at_every_mu_and_have_exactly_their_terms(height, rng):
    real, imag = dyadic([2, 0.5] + rng.normal(size=2) / 9), height * np.array([1, -1 / 8])
    matrix = dyadic(rng.normal(size=(3, 2, 2)) / 20)
    matrix[:2] += real[:, None, None] * np.eye(2) + imag[:, None, None] * [[0, 1], [-1, 0]]
    centres = chebyshev.chebval([-1, 1], real + 1j * imag)
    series = [each.series for each in pair_of(matrix).matrix]
    gamma, zeta = doubles(margins(series, disc_of(centres, 1.5, PAIR)))
    for t in T:
        here, z = chebyshev.chebval(t, matrix), chebyshev.chebval(t, real + 1j * imag)
        omegas = np.linalg.eigvals(here)
        assert_bounded(gamma, 1.5 - np.minimum(abs(omegas - z), abs(omegas - z.conjugate())))
        assert_bounded(norm(here - z * np.eye(2), 2), zeta)

    def sup(polynomial):
        return abs(polynomial.coef).sum()

    x, y, a, b, c, d = map(chebyshev.Chebyshev, (real, imag, *matrix.reshape(3, 4).T))
    quarter = (a - d) ** 2 / 4 + b * c
    apart = sup(quarter + y * y) / (height * 7 / 8) if height else sup(quarter) ** 0.5
    assert_equal(gamma, 1.5 - sup((a + d) / 2 - x) - apart)
    assert_equal(zeta, norm([sup(each) for each in (a - x, b, c, d - x)]) + sup(y))


@pytest.mark.parametrize("height", [0, 3])
def test_d_and_e_have_exactly_the_terms_of_the_theorem_on_the_step_alone(height):
    """Only on the step, the last quarter of the segment, is Λ within the disc."""
    matrix = [[[-10, 0.5 + height], [0.25 - height, -10.5]], 16 * np.eye(2)]
    pair = pair_of(matrix, delta=0.01, sigma=0.8, segment=(Fraction(-7), Fraction(1)))
    disc = disc_of(np.array([-2, 6]) + height * 1j, 1.5, PAIR)
    found = Collision(pair, disc, arb(1.75), STEP)
    gamma, zeta = doubles(margins([each.on(STEP).series for each in pair.matrix], disc))
    kappa = 1.5 * 1.75 * (2 if height else 1)
    distance = kappa * 0.01 * (1.5 + zeta) / gamma**2
    assert_equal(doubles(found.distance), distance)
    assert_equal(float(found.error), kappa * 0.01 / (0.8 - distance))


def test_e_is_the_upper_end_of_its_ball():
    pair = pair_of(np.zeros(4), delta=2**-20)
    pair.sigma = arb(0.75, 0.25)
    assert Collision(pair, disc_of((0, 0), 1, PAIR), arb(1), STEP).error >= 2**-19


def test_the_error_of_the_discriminant_is_its_worst_case_over_the_entries():
    matrix = np.array([[[0.25, -0.5], [-0.25, 0.75]], [[0.125, 0], [0, 0]]])
    found = Collision(pair_of(matrix, delta=0.01), disc_of((0.5, 0.5), 3, PAIR), arb(1), STEP)
    curve, e = found.discriminant((Fraction(-1), Fraction(0))), float(found.error)
    here = matrix[0] - matrix[1]
    assert curve.mu == (-1, 0)
    assert_equal(float(curve.series.at(-1)), discriminant(here))
    corners = (here + e * np.reshape(each, (2, 2)) for each in product((-1, 1), repeat=4))
    assert_equal(float(curve.error), max(map(discriminant, corners)) - discriminant(here))


def test_each_hypothesis_of_theorem_g_at_its_threshold():
    def collide(entries, delta=0, sigma=1, centre=0, signs=PAIR):
        disc = disc_of((centre, centre), 1, signs)
        return Collision(pair_of(entries, delta, sigma), disc, arb(1), STEP)

    for size, centre in [
        (lambda x: [x, 0, 0, -x], 0),
        (lambda x: [-x, 0, 0, -x], 0),
        (lambda x: [0, x, -x, 0], 0),
        (lambda x: [x, 3, -3, x], 3j),
    ]:
        assert collide(size(1 - HAIR), centre=centre).error == 0
        for beyond in (1, 2):
            with pytest.raises(RejectedError, match="not provably in its disc"):
                collide(size(beyond), centre=centre)
    assert collide([0] * 4, delta=1 - HAIR).error > 1 / (2 * HAIR)
    for delta, sigma in [(1, 1), (2, 1), (0, 0), (0, np.nan)]:
        with pytest.raises(RejectedError, match="not provably independent"):
            collide([0] * 4, delta, sigma)
    for signs, centre in [((1,), 0), ((1, -1, 1), 0), (PAIR * 2, 3j)]:
        with pytest.raises(RejectedError, match="a disc of two columns"):
            collide([0, abs(centre), -abs(centre), 0], centre=centre, signs=signs)


@pytest.mark.parametrize(("trace", "expected"), [(0.75 + HAIR, True), (0.75, False), (-1, False)])
def test_the_energy_must_exceed_what_the_projection_can_take_from_it(trace, expected):
    pair = pair_of([0] * 4, delta=0.25, energy=(trace, 3))
    found = Collision(pair, disc_of((0, 0), 1, PAIR), arb(1), STEP)
    assert (found.distance, found.has_positive_energy()) == (0.25, expected)


def random_pair(rng, candidate, order=1):
    """Its columns lean towards u and towards v, and so are independent."""
    geometry = candidate.geometry
    indices = geometry.indices(some_sector(rng, geometry))
    factors = [[(1, 1 / 16), (1 / 32, 1 / 64)], [(-1 / 64, 1 / 32), (3 / 4, -1 / 32)]]
    factors = factors[::order]
    shapes = [random_profile(rng, geometry, each) for each in indices]
    sizes = [
        2 ** -round(np.log2(float(geometry.inner(y, y, i))) / 2)
        for y, i in zip(shapes, indices, strict=True)
    ]
    z = [
        [
            y.times(Fraction(size)) * everywhere(geometry, in_variable(MU, *f))
            for y, size, f in zip(shapes, sizes, row, strict=True)
        ]
        for row in factors
    ]
    matrix = [dyadic(rng.normal(size=length)) for length in (2, 3, 1, 0)]
    witness = PairWitness(tuple(map(integers, matrix)), tuple(tuple(map(packed, c)) for c in z))
    return indices, witness, z, matrix


@for_each(some("odd", "vortex", "box", "ellipse"))
def test_a_pair_has_an_exact_residual_and_bounds_that_hold_for_the_true_operator(problem, rng):
    candidate, space = random_segment(rng, problem)
    indices, witness, z, matrix = random_pair(rng, candidate)
    pair = Pair(candidate, indices, witness)

    def evaluated(method, columns):
        return np.array([[*map(method, column, indices)] for column in columns])

    def h(w):
        return evaluated(space.h0, z) + np.einsum("ijx,cjx->cix", w, x)

    def size(columns):
        return space.norm(*columns[0], *columns[1])

    x, entries = evaluated(space.values, z), [chebyshev.chebval(space.t, [*c, 0]) for c in matrix]
    right = np.einsum("cix,cd,i->dix", x, np.reshape(entries, (2, 2)), PAIR)
    centre = h(w_bar(candidate, space))
    assert_equal(evaluated(space.values, pair.residuals()), centre - right, floor=1e-7)
    assert [each.mu for each in pair.matrix] == [candidate.segment] * 4

    gram = np.einsum("cix,dix,x->cd", x, x, space.weights)
    assert 0.5 <= ends(pair.sigma)[0] / np.linalg.eigvalsh(gram)[0] ** 0.5 <= 1
    assert 0.7 <= size(x) / ends(pair.size)[1] <= 1
    trace, length = pair.energy
    for psi, _, mu in on_the_edge(rng, candidate, space):
        hz = h(space.w(BOTH, psi, mu))
        assert_bounded(size(hz - right), float(ends(pair.delta)[1]))
        assert_bounded(size(hz), float(ends(length)[1]))
        assert_bounded(float(ends(trace)[0]), space.integral((hz * x).sum(axis=(0, 1))))


@pytest.mark.parametrize("order", [1, -1])
@for_each(some("vortex", "box"))
def test_the_bounds_of_a_pair_have_exactly_their_terms(order, problem, rng):
    candidate, _ = random_segment(rng, problem)
    indices, witness, z, _ = random_pair(rng, candidate, order)
    geometry, pair = candidate.geometry, Pair(candidate, indices, witness)
    hz = [candidate.bogoliubov(indices, column) for column in z]

    def inner(one, other):
        """The least and the largest value that Lemma C allows."""
        return np.array([*map(float, ends(sum(map(geometry.inner, one, other, indices))))])

    def frobenius(columns):
        return norm([doubles([*map(geometry.norm_bound, each, indices)]) for each in columns])

    short = [[y.map(collision._rounded) for y in column] for column in z]
    distance = frobenius([[*map(sub, *each)] for each in zip(z, short, strict=True)])
    (first, second), corner = map(inner, short, short), abs(inner(*short)).max()
    sigma = (min(first[0], second[0]) - corner) ** 0.5 - distance
    assert 1e-4 < distance < sigma / 4
    size, error = (first[1] + second[1]) ** 0.5 + distance, doubles(candidate.bogoliubov_error())
    trace = inner(hz[0], z[0])[0] + inner(hz[1], z[1])[0] - error * size**2
    found = [ends(pair.sigma)[0], ends(pair.delta)[1], ends(pair.energy[0])[0]]
    expected = [sigma, frobenius(pair.residuals()) + error * size, trace]
    assert [*map(float, found)] == pytest.approx(expected, rel=1e-6)
    assert float(ends(pair.energy[1])[1]) == pytest.approx(frobenius(hz) + error * size, rel=1e-6)


def test_z_is_rounded_to_a_share_of_its_own_size_on_each_piece():
    for size in (Fraction(1, 3), Fraction(-1, 3 * 2**40), 0):
        piece = Series([1, 2]).times(size)
        assert (piece - collision._rounded(piece)).upper() <= piece.upper() / 2**8


@pytest.mark.parametrize("place", range(4))
def test_every_function_of_a_pair_must_lie_in_the_domain(place):
    candidate, _ = random_segment(np.random.default_rng(0), PROBLEMS["box"])
    parts = [packed(everywhere(candidate.geometry, Series([int(i == place)]))) for i in range(4)]
    with pytest.raises(RejectedError, match="does not vanish"):
        Pair(candidate, ((0,), (0,)), PairWitness((integers([]),) * 4, (parts[:2], parts[2:])))
