"""Theorem A, on finite matrices whose whole spectrum is known."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb, arb_mat
from hypothesis import given, settings

from checker import RejectedError
from checker.condensate.theorems.location import locate
from tests.checker.balls import assert_bounded, doubles, generators
from tests.checker.condensate.matrices import (
    FAULTS,
    REACH,
    SIGNS,
    random_model,
    truncated,
    witness_of,
)

pytestmark = pytest.mark.usefixtures("precise")
fewer = settings(max_examples=settings().max_examples // 6)
HAIR = 2.0**-30
SPECTRA = {
    "one real": (["negative"], []),
    "one pair": (["complex"], []),
    "Jordan block": (["jordan"], ["positive"]),
    "clusters": (["cluster", "negative cluster", "complex cluster"], []),
    "mixed": (["positive", "jordan", "complex", "negative"], ["complex", "negative cluster"]),
    "self-adjoint": (["positive", "cluster"], ["positive", "cluster", "positive"]),
}
each_spectrum = pytest.mark.parametrize("kinds", SPECTRA.values(), ids=SPECTRA)


def some_faults(rng):
    return FAULTS if rng.random() < 0.3 else rng.choice(FAULTS, rng.integers(1, 3), replace=False)


@each_spectrum
@fewer
@given(rng=generators)
def test_theorem_a_counts_the_eigenvalues_and_bounds_the_inverse(kinds, rng):
    model = random_model(rng, *kinds, some_faults(rng), theta=rng.choice([0.3, 0.999]))
    location, eigenvalues = locate(model.truncation, model.witness), model.eigenvalues()
    discs = [(doubles(d.centre), doubles(d.radius), d) for d in location.inside]
    discs += [(z.conjugate(), rho, d) for z, rho, d in discs if d.is_off_axis]
    assert len(location.inside) == len(kinds[0])
    assert (abs(eigenvalues) <= REACH).sum() == sum(d.multiplicity for *_, d in discs)
    for z, rho, disc in discs:
        held = eigenvalues[abs(eigenvalues - z) < rho]
        assert len(held) == disc.multiplicity
        if len(set(disc.witness.signs)) == 1:
            assert abs(held.imag).max() < 1e-7

    circle = np.exp(2j * np.pi * np.arange(8) / 8)
    edges = np.concatenate([REACH * circle, *(z + rho * circle for z, rho, _ in discs)])
    assert_bounded([model.inverse_norm(each) for each in edges], doubles(location.resolvent))


@each_spectrum
@fewer
@given(rng=generators)
def test_theta_and_m_have_exactly_the_terms_of_the_theorem(kinds, rng):
    model = random_model(rng, *kinds, theta=0.9)
    location = locate(model.truncation, model.witness)
    assert doubles(location.theta) == pytest.approx(model.theta, rel=1e-7)
    assert doubles(location.resolvent) == pytest.approx(model.resolvent, rel=1e-6)


@pytest.mark.parametrize("kind", SIGNS)
@fewer
@given(rng=generators)
def test_a_disc_of_equal_signs_holds_eigenvectors_of_that_krein_sign(kind, rng):
    model = random_model(rng, [kind, "negative", "positive"])
    eigenvalues, vectors = np.linalg.eig(model.sigma @ model.t)
    for disc in locate(model.truncation, model.witness).inside:
        if len(set(disc.witness.signs)) == 1:
            held = vectors[:, abs(eigenvalues - doubles(disc.centre)) < doubles(disc.radius)]
            krein = np.linalg.eigvalsh(held.conj().T @ model.sigma @ held)
            assert tuple(np.sign(krein)) == disc.witness.signs


@given(generators)
def test_the_inertia_counts_the_eigenvalues_below_the_reach(rng):
    outside = rng.choice(["positive", "cluster"], rng.integers(1, 4))
    model = random_model(rng, ["positive"] * rng.integers(3), outside, some_faults(rng), 0.999)
    below = (np.linalg.eigvalsh(model.t) < -REACH).sum()
    assert locate(model.truncation, model.witness).below == below


def test_a_true_jordan_block_is_a_double_eigenvalue():
    t = [[0.25, 0.25], [0.25, 0.25]]
    location = located(t, [1, -1], [(0, 1, (1, -1))], np.eye(2), reach=2)
    assert [disc.multiplicity for disc in location.inside] == [2]
    assert location.theta == 0.5


def located(t, signs, discs, x, reach, error=0, tail_floor=2**20):
    operator = truncated(t, signs, error, tail_floor, [0.5] * len(signs))
    return locate(operator, witness_of(discs, x, reach))


def exact(discs, reach, signs=None, **changes):
    """For an operator that is the model of these discs, with θ next to nothing."""
    columns = [(complex(z), rho or abs(z) - reach, s) for z, rho, each in discs for s in each]
    t = np.diag([s * z.real for z, _, s in columns])
    for i, (z, _, s) in enumerate(columns):
        if z.imag and 0 <= i + s < len(t):
            t[i, i + s] = z.imag
    x = np.diag([max(rho, 1e-3) ** -0.5 for _, rho, _ in columns])
    return located(t, signs or [s for *_, s in columns], discs, x, reach, **changes)


@pytest.mark.parametrize(
    "arguments",
    [
        # At size 1, each operator has an eigenvalue on the edge of the disc |ω| < 1.
        lambda size: {"t": [[size]]},
        lambda size: {"t": [[0]], "error": size, "tail_floor": 2**60},
    ],
    ids=["mismatch", "error"],
)
def test_theta_reaches_one_just_as_an_eigenvalue_reaches_the_edge(arguments):
    common = {"signs": [1], "discs": [(0, 1, (1,))], "x": [[1]], "reach": 2}
    assert located(**arguments(1 - HAIR), **common).theta > 1 - 2 * HAIR
    for size in (1, 1.5):
        with pytest.raises(RejectedError, match=r"θ = 1\.\d+ is not below 1"):
            located(**arguments(size), **common)


def test_the_leak_is_sharp_for_an_eigenvalue_that_the_tail_pushes_into_the_reach():
    def pushed(b):
        t = [[3, b], [b, 6]]
        return np.linalg.eigvalsh(t)[0], lambda: located(t, [1], [(3, None, (1,))], [[1]], 2, 0, 6)

    lowest, attempt = pushed(2 - HAIR)
    assert 2 < lowest < 2 + 2 * HAIR
    assert attempt().inside == []
    with pytest.raises(RejectedError, match="is not below 1"):
        pushed(2)[1]()


def test_the_bound_on_the_inverse_is_attained_by_the_kept_mode_or_by_the_tail():
    near = located([[0.25]], [1], [(1, None, (1,))], [[1]], 0, tail_floor=2**40)
    assert doubles(near.resolvent) == pytest.approx(1 / 0.25)
    far = located([[2**40]], [1], [(2**40, None, (1,))], [[2**-20]], 1, tail_floor=1.25)
    assert doubles(far.resolvent) == pytest.approx(1 / 0.25)


def test_a_leak_that_is_known_roughly_counts_at_its_largest():
    operator = truncated([[0]], [1], 0, 3, [0])._replace(w_squared=arb_mat([[arb(0.5, 0.25)]]))
    assert locate(operator, witness_of([(0, 1, (1,))], [[1]], 2)).theta.upper() >= 0.75


def test_a_singular_x_is_refused():
    for x in ([[1, 1], [0, 0]], [[1, 0], [0, 0]]):
        with pytest.raises(RejectedError, match="is not below 1"):
            located(np.diag([0, 0]), [1, 1], [(0, 1, (1, 1))], x, 2)


ONE, PAIR = (1,), (1, -1)
THRESHOLDS = {
    "two discs overlap": lambda h: ([(-1, 0.5, ONE), (9, None, ONE), (1 + h, 1.5, (-1,))], 4),
    "discs overlap": lambda h: ([(3 + 4j, 2, PAIR), (0, 3 - h, ONE)], 9),
    "neither inside nor outside": lambda h: ([(-3, 0.5, ONE)], 3.5 + h),
    "inside nor outside": lambda h: ([(3 + 4j, 2, PAIR)], 7 + h),
    "overlaps its conjugate": lambda h: ([(5 + (0.5 + h) * 1j, 0.5, PAIR)], 9),
    "radius is not positive": lambda h: ([(-3, None, ONE)], 3 - h * 2**21),
}


@pytest.mark.parametrize("failure", THRESHOLDS)
def test_each_hypothesis_on_the_discs_at_its_threshold(failure):
    assert exact(*THRESHOLDS[failure](HAIR)).theta < 1e-6
    for beyond in (0, -HAIR):
        with pytest.raises(RejectedError, match=failure):
            exact(*THRESHOLDS[failure](beyond))


def test_the_reach_may_be_zero_but_not_less():
    assert exact([(-0.25, None, ONE), (0.25, None, ONE)], 0).below == 1
    with pytest.raises(RejectedError, match="must not be negative"):
        exact([(3, None, ONE)], -HAIR)


def test_the_tail_must_lie_above_the_reach():
    assert exact([(0, 1, ONE)], 2, tail_floor=2 + HAIR).resolvent > 1 / HAIR
    for floor in (2, 1):
        with pytest.raises(RejectedError, match="τ is not positive"):
            exact([(0, 1, ONE)], 2, tail_floor=floor)


@pytest.mark.parametrize("radius", [0, -1])
def test_an_inside_disc_needs_a_positive_radius(radius):
    witness = witness_of([(0, 1, ONE)], [[1]], 2)
    witness = witness._replace(discs=(witness.discs[0]._replace(radius=Fraction(radius)),))
    with pytest.raises(RejectedError, match="radius is not positive"):
        locate(truncated([[0]], [1], 0, 9, [0]), witness)


def test_an_inside_disc_off_the_axis_is_the_upper_one():
    with pytest.raises(RejectedError, match="overlaps its conjugate"):
        exact([(-3j, 1, PAIR)], 9)


def test_a_self_adjoint_operator_has_no_negative_sign():
    """At R = 0 nothing else ties the signs to Σ, and a sign −1 would hide an eigenvalue below."""
    with pytest.raises(RejectedError, match=r"must be \+1"):
        exact([(1, None, (-1,))], 0, signs=[1])


@pytest.mark.parametrize(
    "signs", [(1,), (1, 1), (-1, 1), (1, -1, 1), (1, 1, -1, -1), (1, -1, -1, 1)]
)
def test_the_columns_of_a_complex_pair_come_in_turn(signs):
    with pytest.raises(RejectedError, match="in turn"):
        exact([(3j, 1, signs), (0, 1, (-1,))], 9)
