"""From a disc and rough eigenpairs to frequencies, against the eigenpairs of a dense matrix."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import acb, arb

from checker import RejectedError
from checker.arithmetic.precision import working_precision
from checker.condensate.format.witnesses import EigenpairWitness, Sector
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems import digits, frequencies
from checker.condensate.theorems.frequencies import eigenvalue, enclose_disc
from tests.checker.balls import assert_equal, assert_spans, doubles, ends, holds
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    candidate_of,
    disc_of,
    fitted_profile,
    geometry_of,
    packed,
    random_candidate,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
COUNT = 50
ZERO = Piecewise([Series([])] * 3)
# The problem, μ, the sector, and a point near the eigenvalue. ψ̄ is the lowest mode of H₀.
CASES = {
    "positive": ("plane", 1.5, 2, 2),
    "negative Krein sign": ("plane", 6, 1, 3.8),
    "imaginary": ("shelf", 0.5, 0, 1j),
    "mirrored": ("antivortex", 4, 1, -1.2),
    "vortex, complex": ("antivortex", 3.9, -2, 2 + 0.1j),
    "mirrored, complex": ("antivortex", 3.9, 2, -2 + 0.1j),
}


@cache
def dense_case(name):
    """A candidate, a disc with a witness, M, and the true ω, u and v."""
    problem, mu, sector, near = CASES[name]
    geometry = geometry_of(PROBLEMS[problem], LONG_MESH)
    space, ell = space_of(geometry), geometry.index
    y = fitted_profile(geometry, space.lowest_mode(ell), ell, 26)
    h, signs, components = space.bogoliubov(space.values(y, ell), mu, (sector,), COUNT)
    omegas, vectors = np.linalg.eig(signs[:, None] * h)
    i = abs(omegas - near).argmin()
    omega, x = omegas[i], vectors[:, i] * (0.6 + 0.8j if omegas[i].imag else 1)
    rho = np.sort(abs(omegas - omega))[1] / 3
    edge = omega + rho * np.exp(2j * np.pi * np.arange(12) / 12)
    m = 1.2 * max(np.linalg.norm(np.linalg.inv(h - z * np.diag(signs)), 2) for z in edge)
    u, v = (
        space.modes(*each) @ part for each, part in zip(components, np.split(x, 2), strict=True)
    )
    parts = (
        tuple(packed(fitted_profile(geometry, 3 * part, index, 54)) for part in (f.real, f.imag))
        for f, (index, _) in zip((u, v), components, strict=True)
    )
    rough = complex(np.round(omega, 9))
    pair = EigenpairWitness(Fraction(rough.real), Fraction(rough.imag), *parts)
    krein = (1, -1) if omega.imag else (int(np.sign(abs(x) ** 2 @ signs)),)
    candidate = candidate_of(geometry, y, 0, 0, Fraction(mu), interpolation=(2, 2**30))
    return candidate, disc_of(rough, rho, krein, (pair,)), m, omega, u, v


@pytest.mark.parametrize("name", CASES)
def test_a_frequency_encloses_a_true_eigenpair_of_the_sector_that_it_names(name):
    candidate, disc, m, omega, u, v = dense_case(name)
    sector, krein = CASES[name][2], 0 if omega.imag else disc.witness.signs[0]
    [found] = enclose_disc(candidate, Sector(sector), disc, arb(m))
    assert (omega.imag > 0) == ("complex" in name or "imaginary" in name)
    assert (krein == -1) == (name == "negative Krein sign")
    if "mirrored" in name:
        omega, u, v, sector, krein = -omega.conjugate(), v.conj(), u.conj(), -sector, -krein
    assert (found.sector, found.krein, found.cluster, found.parity) == (sector, krein, 1, None)
    assert found.is_real == (found.omega.imag == 0) == (omega.imag == 0)
    assert (found.omega.real == 0) == (name == "imaginary")
    assert holds(found.omega, omega)
    assert max(float(found.omega.rad()), found.u.error) < 0.2
    for i, (x,) in space_of(candidate.geometry).some_nodes():
        assert holds(found.u.at(x), u[i])
        assert holds(found.v.at(x), v[i])
        assert abs(complex(found.u.at(x)) - u[i]) + abs(complex(found.v.at(x)) - v[i]) < 1e-3
        assert (found.u.at(x).imag == 0) == found.is_real


@pytest.mark.parametrize("name", ["imaginary", "mirrored"])
def test_the_errors_are_those_of_theorem_d_for_an_eigenfunction_of_norm_one(name):
    (candidate, disc, m, *_), sector = dense_case(name), CASES[name][2]
    pair = digits.read_eigenpair(candidate, Sector(sector), *disc.witness.eigenpairs)
    square = digits.inner(candidate, pair, pair)
    length = square.real.sqrt()
    delta = digits.residual_bound(candidate, pair, length)
    errors = digits.errors(disc, arb(m), [pair.omega], [delta], [[square]])
    [found] = enclose_disc(candidate, Sector(sector), disc, arb(m))
    expected = doubles(digits.pointwise_error(candidate, pair.omega, errors) / length)
    assert_equal(np.array([float(found.u.error), float(found.v.error)]), np.array([expected] * 2))
    assert float(found.omega.rad()) == pytest.approx(doubles(errors.eigenvalue))


def test_an_eigenvalue_is_put_on_an_axis_only_where_a_symmetry_holds_it():
    centre, error = acb(0.25, 3), arb(0.5)
    for disc, symmetric, real, imag in [
        (disc_of(0, 4), True, (-0.25, 0.75), (0, 0)),
        (disc_of(3j, 1, (1, -1)), True, (0, 0), (2.5, 3.5)),
        (disc_of(3j, 1, (1, -1)), False, (-0.25, 0.75), (2.5, 3.5)),
        (disc_of(3j, 1, (1, -1, 1, -1)), True, (-0.25, 0.75), (2.5, 3.5)),
        (disc_of(3j + 2**-50, 1, (1, -1)), True, (-0.25, 0.75), (2.5, 3.5)),
        (disc_of(3j - 2**-50, 1, (1, -1)), True, (-0.25, 0.75), (2.5, 3.5)),
    ]:
        found = eigenvalue(disc, centre, error, symmetric)
        assert_spans(found.real, *real)
        assert_spans(found.imag, *imag)


def listed(name, omega, error, signs=(1,), imaginary_parts=(ZERO, ZERO), real_part=ZERO, length=1):
    """The frequency, for a made-up eigenpair in sector 1 whose ω has this error."""
    candidate, _ = random_candidate(np.random.default_rng(0), PROBLEMS[name])
    components = tuple(
        digits.Component(candidate.index, real_part, each) for each in imaginary_parts
    )
    pair = digits.Eigenpair(Fraction(omega.real), Fraction(omega.imag), components)
    errors, disc = digits.Errors(arb(error), arb(0), arb(0)), disc_of(omega, 1, signs)
    return frequencies._frequency(
        candidate, Sector(1, len(candidate.index) - 1), disc, errors, pair, arb(length)
    )


@pytest.mark.parametrize(("name", "omega"), [("plane", 0.25), ("vortex", 3 + 0.25j)])
def test_an_enclosure_must_keep_clear_of_zero_or_of_the_real_axis(name, omega):
    signs = (1, -1) if omega.imag else (1,)
    assert listed(name, omega, 0.2499, signs).omega.real > 0
    for at, error in ((omega, 0.25), (omega.conjugate() if omega.imag else 0, 0)):
        with pytest.raises(RejectedError, match="not provably different from zero, or off"):
            listed(name, at, error, signs)


@pytest.mark.parametrize(("error", "sign"), [(0.2499, -1), (0.25, 1), (3, 1)])
def test_where_a_sector_is_not_symmetric_an_enclosure_may_hold_zero_and_is_then_kept(error, sign):
    found = listed("cut line", -0.25, error)
    assert (found.sector, found.krein, found.parity) == (sign, sign, 1)
    assert_spans(found.omega.real, -0.25 * sign - error, -0.25 * sign + error)


def test_an_enclosure_from_a_disc_off_the_axis_may_not_touch_the_axis(monkeypatch):
    monkeypatch.setattr(frequencies, "eigenvalue", lambda *_: acb(3))
    with pytest.raises(RejectedError, match="or off the real axis"):
        listed("vortex", 3 + 2j, 0, (1, -1))


@pytest.mark.parametrize(("omega", "signs"), [(-0.5, (1,)), (-0.5 + 1j, (1, -1))])
def test_a_symmetric_sector_lists_no_mirror_image(omega, signs):
    assert listed("plane", -omega.conjugate(), 0.25, signs).sector == 1
    with pytest.raises(RejectedError, match="mirror image of another"):
        listed("plane", omega, 0.25, signs)


def test_a_real_eigenvalue_has_no_imaginary_part_in_u_or_v():
    tiny = Piecewise([Series([]), Series([1, 1], 2**300), Series([])])
    for parts in ((tiny, ZERO), (ZERO, tiny)):
        with pytest.raises(RejectedError, match="needs a real eigenfunction"):
            listed("plane", 2, 0, imaginary_parts=parts)


def test_each_frequency_of_a_cluster_says_so():
    found = listed("plane", 2, 0, (-1, -1, -1))
    assert (found.cluster, found.krein) == (3, -1)
    assert isinstance(found.krein, int)


@pytest.mark.parametrize("length", [3, arb(3, 0.25), arb(1, 2)])
def test_the_norm_of_the_eigenfunction_is_within_its_error_of_one(length):
    """Even if the eigenpair is exact, the factor that scales it is not."""
    with working_precision(64):
        found = listed("plane", 2, 0, real_part=Piecewise([Series([1])] * 3), length=length)
    scale = found.u.real.pieces[0].at(Fraction(0))
    assert scale > 0
    worst = max(abs(scale * each - 1) for each in ends(arb(length)))
    assert 0 < worst <= found.u.error <= worst * Fraction(101, 100) + Fraction(1, 2**60)
