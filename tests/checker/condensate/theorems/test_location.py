"""Theorems A and E, at one μ and on a step, on finite matrices whose whole spectrum is known."""

import numpy as np
import pytest
from flint import acb, arb, arb_mat
from hypothesis import given, settings

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.condensate.theorems.location import clearance, locate, norm, sharp_norm
from tests.checker.balls import assert_bounded, assert_equal, doubles, generators
from tests.checker.condensate import matrices
from tests.checker.condensate.matrices import (
    FAULTS,
    REACH,
    SIGNS,
    along,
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
    "collision": (["colliding"], ["right", "left", "wrong right"]),
    "clusters": (["cluster", "negative cluster", "complex cluster"], []),
    "mixed": (["positive", "jordan", "complex", "negative"], ["complex", "negative cluster"]),
    "self-adjoint": (["positive", "cluster"], ["positive", "cluster", "positive"]),
}
each_spectrum = pytest.mark.parametrize("kinds", SPECTRA.values(), ids=SPECTRA)
each_length = pytest.mark.parametrize("ends", [1, 2], ids=["point", "step"])


def some_faults(rng):
    return FAULTS if rng.random() < 0.3 else rng.choice(FAULTS, rng.integers(1, 3), replace=False)


def shares(model):
    """Of the way along its step."""
    return (0, 0.3, 0.5, 1) if len(model.ends) == 2 else (0,)


@each_length
@each_spectrum
@fewer
@given(rng=generators)
def test_theorem_a_counts_the_eigenvalues_and_bounds_the_inverse(ends, kinds, rng):
    model = random_model(rng, *kinds, some_faults(rng), rng.choice([0.3, 0.999]), ends)
    location, circle = model.located(), np.exp(2j * np.pi * np.arange(8) / 8)
    assert len(location.inside) == len(kinds[0])
    for s in shares(model):
        discs = [(along(doubles(d.centres), s), doubles(d.radius), d) for d in location.inside]
        discs += [(z.conjugate(), rho, d) for z, rho, d in discs if d.is_off_axis]
        eigenvalues = model.eigenvalues(s)
        assert (abs(eigenvalues) <= REACH).sum() == sum(d.multiplicity for *_, d in discs)
        for z, rho, disc in discs:
            held = eigenvalues[abs(eigenvalues - z) < rho]
            assert len(held) == disc.multiplicity
            if disc.is_definite:
                assert abs(held.imag).max() < 1e-7
        edges = np.concatenate([REACH * circle, *(z + rho * circle for z, rho, _ in discs)])
        assert_bounded([model.inverse_norm(each, s) for each in edges], doubles(location.resolvent))


@each_length
@each_spectrum
@fewer
@given(rng=generators)
def test_theta_and_m_have_exactly_the_terms_of_the_theorem(ends, kinds, rng):
    model = random_model(rng, *kinds, theta=0.9, ends=ends)
    location = model.located()
    assert doubles(location.theta) == pytest.approx(model.theta, rel=1e-7)
    assert doubles(location.resolvent) == pytest.approx(model.resolvent, rel=1e-6)


@pytest.mark.parametrize("kind", SIGNS)
@fewer
@given(rng=generators)
def test_a_disc_of_equal_signs_holds_eigenvectors_of_that_krein_sign(kind, rng):
    model = random_model(rng, [kind, "negative", "positive"])
    eigenvalues, vectors = np.linalg.eig(model.sigma @ model.t())
    for disc in model.located().inside:
        assert disc.is_definite == (len(set(disc.witness.signs)) == 1)
        if disc.is_definite:
            held = vectors[:, abs(eigenvalues - doubles(*disc.centres)) < doubles(disc.radius)]
            krein = np.linalg.eigvalsh(held.conj().T @ model.sigma @ held)
            assert tuple(np.sign(krein)) == disc.witness.signs


@each_length
@given(rng=generators)
def test_the_inertia_counts_the_eigenvalues_below_the_reach(ends, rng):
    inside, outside = ["positive"] * rng.integers(3), rng.choice(["positive", "cluster"], 2)
    model = random_model(rng, inside, outside, some_faults(rng), 0.999, ends)
    below = {(np.linalg.eigvalsh(model.t(s)) < -REACH).sum() for s in shares(model)}
    assert {model.located().below} == below


def least_energy(model, s):
    """Of H ± RΣ, on the Σ-orthogonal complement of the root spaces within the reach."""
    t, sigma = model.t(s), model.sigma
    omegas = model.eigenvalues(s)
    inner = np.poly(omegas[abs(omegas) < REACH] / REACH)  # at ΣH/R, its range is that complement
    image = sum(
        c * np.linalg.matrix_power(sigma @ t / REACH, k)
        for k, c in enumerate(np.ravel(inner)[::-1])
    )
    basis = np.linalg.svd(image.real)[0][:, : (abs(omegas) > REACH).sum()]
    return min(
        np.linalg.eigvalsh(basis.T @ (t + each * sigma) @ basis)[0] for each in (-REACH, REACH)
    )


@each_length
@pytest.mark.parametrize("inside", [[], ["jordan", "negative"], ["complex", "colliding"]], ids=str)
@fewer
@given(rng=generators)
def test_theorem_e_leaves_only_real_eigenvalues_of_their_own_sign_beyond_the_reach(
    ends, inside, rng
):
    outside = ["right", "left", "right", "left"]
    model = random_model(rng, inside, outside, some_faults(rng), 0.999, ends)
    assert model.located().has_index
    for s in shares(model):
        omegas, vectors = np.linalg.eig(model.sigma @ model.t(s))
        beyond, krein = abs(omegas) > REACH, model.sigma.diagonal() @ abs(vectors) ** 2
        assert not omegas[beyond].imag.any()
        assert (np.sign(krein) == np.sign(omegas.real))[beyond].all()
        assert least_energy(model, s) > 0


@each_length
@pytest.mark.parametrize("spoiler", ["wrong right", "wrong left", "jordan", "complex"])
@fewer
@given(rng=generators)
def test_theorem_e_is_not_claimed_for_an_outside_disc_of_another_sign(ends, spoiler, rng):
    model = random_model(rng, ["negative"], ["right", spoiler, "left"], ends=ends)
    assert not model.located().has_index
    assert least_energy(model, 0) < 0


@pytest.mark.parametrize("size", [1e-3, 0.9 / 64, 1.1 / 64, 5])
@fewer
@given(rng=generators)
def test_the_operator_norm_is_bounded_by_the_fourth_powers_of_the_eigenvalues(size, rng):
    s = matrices.symmetric(rng, 6)
    s *= size / np.linalg.norm(s)
    found, truth = doubles(norm(arb_mat(s.tolist()))), np.linalg.norm(s, 2)
    assert_bounded(truth, found)
    assert_equal(found, matrices.norm(s))
    assert_equal(doubles(sharp_norm(arb_mat(s.tolist()))), matrices.sharp_norm(s))
    assert found <= (6**0.25 * truth if size > 1 / 64 else size * 1.001)


def test_the_norm_is_attained_at_rank_one_and_takes_the_far_end_of_a_ball():
    assert norm(arb_mat([[-1, 2], [2, -4]])) == 5
    for size in (2**-9, 1):
        assert size <= norm(arb_mat([[arb(0, size)]])) < 1.001 * size


def test_a_norm_is_rounded_up():
    with working_precision(8):
        found = norm(arb_mat([[2**-9, 0], [0, 2**-9]]))
    assert found * found > 2**-17


@given(generators)
def test_no_point_of_a_path_is_nearer_to_zero_than_its_clearance(rng):
    a, b = rng.normal(size=(2, 2)) @ [1, 1j]
    nearest = abs(np.linspace(a, b, 999)).min()
    assert_bounded(doubles(clearance([acb(a), acb(b)])), nearest)
    assert_equal(doubles(clearance([acb(a)])), abs(a))
    assert_equal(doubles(clearance([acb(a), acb(3 * a)])), abs(a))
    assert_equal(doubles(clearance([acb(a * (1 + 2j)), acb(a * (1 - 2j))])), abs(a))
    assert not any(clearance([acb(a), acb(-each * a)]) > 0 for each in (0, 0.5, 1, 2))


def test_a_true_jordan_block_is_a_double_eigenvalue():
    t = [[0.25, 0.25], [0.25, 0.25]]
    location = located(t, [1, -1], [(0, 1, (1, -1))], np.eye(2), reach=2)
    assert [disc.multiplicity for disc in location.inside] == [2]
    assert location.theta == 0.5


def located(t, signs, discs, x, reach, error=0, tail_floor=2**20):
    operator = truncated(t, signs, error, tail_floor, [0.5] * len(signs))
    return locate([operator], witness_of(discs, x, reach))


def exact(discs, reach, signs=None, tail_floor=2**20):
    """For an operator that is the model of these discs at each end, with θ next to nothing."""
    columns = [(np.ravel(z) + 0j, rho, s) for z, rho, each in discs for s in each]
    x = np.diag([max(rho or abs(z).min() - reach, 1e-3) ** -0.5 for z, rho, _ in columns])
    signs, operators = signs or [s for *_, s in columns], []
    for end in range(len(columns[0][0])):
        t = np.diag([s * z[end].real for z, _, s in columns])
        for i, (z, _, s) in enumerate(columns):
            if z[end].imag and 0 <= i + s < len(t):
                t[i, i + s] = z[end].imag
        operators.append(truncated(t, signs, 0, tail_floor, [0.5] * len(signs)))
    return locate(operators, witness_of(discs, x, reach))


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
    assert locate([operator], witness_of([(0, 1, (1,))], [[1]], 2)).theta.upper() >= 0.75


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
    witness = witness_of([(0, radius, ONE)], [[1]], 2)
    with pytest.raises(RejectedError, match="radius is not positive"):
        locate([truncated([[0]], [1], 0, 9, [0])], witness)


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


# What holds at both ends of a step need not hold between them.


@pytest.mark.parametrize(
    ("failure", "disc", "good", "bad"),
    [
        ("two discs overlap", (1, ONE), 7, 8),
        ("neither inside nor outside", (0.5, ONE), -1, -10.5),
        ("neither inside nor outside", (1, PAIR), 3j, -6 + 8j),
        ("overlaps its conjugate", (0.5, PAIR), 3j, 0.5j),
        ("radius is not positive", (None, ONE), -20, -11),
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_each_hypothesis_on_the_discs_is_asked_at_both_ends(failure, disc, good, bad, order):
    def with_an_end_at(z):
        return exact([((good, z)[::order], *disc), ((9.5, 9.5), 0.5, ONE)], 11)

    assert with_an_end_at(bad + (good - bad) / 512).theta < 1e-6
    with pytest.raises(RejectedError, match=failure):
        with_an_end_at(bad)


@pytest.mark.parametrize("other", [(1, -1), (3, -1), (1 + 9j, -1 + 9j)], ids=str)
def test_two_discs_may_not_pass_through_each_other(other):
    signs, height = (PAIR, 9j) if np.iscomplexobj(other) else (ONE, 0)
    assert (
        exact([((height, height), 0.25, signs), (np.add(other, 5), 0.25, signs)], 20).theta < 1e-6
    )
    with pytest.raises(RejectedError, match="two discs overlap"):
        exact([((height, height), 0.25, signs), (other, 0.25, signs)], 20)


def test_a_disc_may_pass_over_another():
    assert exact([((-2 + 1j, 2 + 1j), 0.5 - HAIR, PAIR), ((0, 0), 0.5, ONE)], 9).theta < 1e-6
    with pytest.raises(RejectedError, match="two discs overlap"):
        exact([((-2 + 1j, 2 + 1j), 0.5 + HAIR, PAIR), ((0, 0), 0.5, ONE)], 9)


@pytest.mark.parametrize("centres", [(3, -3), (-3, 9), (9, -3)], ids=str)
def test_an_outside_disc_may_not_cross_the_reach(centres):
    with pytest.raises(RejectedError, match="radius is not positive"):
        exact([(centres, None, ONE)], 1)


@pytest.mark.parametrize("centres", [(3j, 1), (1, 3j), (3j, -3j)], ids=str)
def test_a_pair_may_not_reach_the_axis(centres):
    with pytest.raises(RejectedError, match="overlaps its conjugate"):
        exact([(centres, 0.5, PAIR)], 9)


def test_a_disc_has_the_sign_of_its_centre_only_if_so_at_both_ends():
    for centres, signs, expected in [
        ((2, HAIR), ONE, True),
        ((-2, -3), (-1, -1), True),
        ((2, 0), ONE, False),
        ((-2, 2), ONE, False),
        ((2, 3), (-1,), False),
        ((2, 3), PAIR, False),
    ]:
        [disc] = exact([(centres, 1, signs)], 9).inside
        assert disc.has_sign_of_centre == expected
