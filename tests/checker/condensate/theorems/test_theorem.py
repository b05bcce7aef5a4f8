"""The verdict on one state says what the theorems gave, and no more."""

from fractions import Fraction
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb

from checker import RejectedError
from checker.condensate.format.problems import TrapProblem
from checker.condensate.format.witnesses import Sector
from checker.condensate.theorems import theorem
from checker.condensate.theorems.segment import Sectors, Setting
from checker.reader import read
from prover.condensate.attempt import prove_case
from prover.condensate.case import CondensateCase
from tests.checker.balls import holds
from tests.checker.condensate.coarse import BOXES, disc_of, location_of, made_up, space_of
from tests.checker.condensate.samples import certificate

pytestmark = pytest.mark.usefixtures("precise")
ONE, PAIR, LISTED = Fraction(1), (1, -1), ("an eigenpair",)
SAMPLES = {
    "box": BOXES["shelf"]._replace(mu=None, mass=ONE),
    "odd": TrapProblem(ONE, Fraction(7, 4), None, 1, 1, 0, ()),
    "space": TrapProblem(-ONE, Fraction(5, 4), None, 0, 3, 0, ()),
    "antivortex": TrapProblem(-ONE, Fraction(15, 4), None, 0, 2, -3, ()),
}


@cache
def sample(name):
    return read(prove_case(CondensateCase(SAMPLES[name], eigenvalues=2, digits=4))[0])


def prove(witnesses, details=False, progress=None):
    return theorem.prove(witnesses, "a digest", details, progress)


@pytest.mark.parametrize("name", SAMPLES)
def test_the_verdict_lists_the_low_and_the_complex_eigenvalues_of_dense_matrices(name):
    verdict, candidate = (
        prove(sample(name)),
        Setting.of(sample(name)).candidate(*sample(name).segments),
    )
    space, index, mu = space_of(candidate.geometry), candidate.index, float(candidate.mu)
    psi = space.solve(space.values(candidate.profile, index), mu, index, 24)
    assert holds(verdict.state.mass, space.integral(psi**2), 1e-5)
    truth, energies = [], []
    for q in range(candidate.geometry.sector_count or 9):
        h, signs, components = space.bogoliubov(psi, mu, (q,), 24)
        truth += [(q, each) for each in np.linalg.eigvals(signs[:, None] * h) if abs(each) > 1e-3]
        if q == candidate.geometry.own_sector.q:  # keep the mass, and pin the phase
            c = space.integral(space.modes(*components[0]) * psi[:, None])
            h += 1e4 * np.kron(np.eye(2), np.outer(c, c))
        energies.append(np.linalg.eigvalsh(h)[0])
    for q, omega in truth:
        if abs(omega) < verdict.complete_below or omega.imag:
            family = [f.omega for f in verdict.eigenvalues if abs(f.sector) == q]
            assert any(holds(f, complex(abs(omega.real), abs(omega.imag)), 1e-6) for f in family)
    sizes, rate = (
        [abs(complex(f.omega)) for f in verdict.eigenvalues],
        max(w.imag for _, w in truth),
    )
    assert sizes == sorted(sizes)
    assert sizes[1] < verdict.complete_below
    assert holds(verdict.growth_rate, rate, 1e-6)
    assert (verdict.stable, verdict.unstable) == (rate == 0, name == "antivortex")
    assert verdict.minimizer == (min(energies) > 0) == (name in ("box", "space"))
    assert (verdict.sha256, verdict.problem.g, verdict.proofs) == ("a digest", SAMPLES[name].g, ())


def with_spectrum(monkeypatch, frequencies=(), bounds=()):
    found = theorem._Spectrum(list(frequencies), list(bounds), False)
    monkeypatch.setattr(theorem, "_spectrum", lambda *_: found)
    return prove(certificate("potential"))


def test_frequencies_go_by_modulus_and_the_growth_rate_is_the_largest(monkeypatch):
    omegas = [acb(1, 9), acb(5), acb(3, 3)]
    found = [SimpleNamespace(omega=each, is_real=each.imag == 0) for each in omegas]
    verdict = with_spectrum(monkeypatch, found)
    assert [each.omega for each in verdict.eigenvalues] == omegas[::-1]
    assert verdict.growth_rate == 9


def test_the_state_alone_says_nothing_of_the_spectrum():
    verdict = prove(certificate("nodes"))
    assert (verdict.eigenvalues, verdict.complete_below, verdict.growth_rate) == ((), None, None)
    assert verdict.stable is verdict.unstable is verdict.minimizer is False
    assert verdict.contraction.p < 0 < verdict.state.uniqueness_radius


def test_progress_and_the_details_count_each_use_of_theorem_a():
    steps = []
    verdict = prove(certificate("potential"), True, lambda *step: steps.append(step))
    assert steps == [(1, 3), (2, 3), (3, 3)]
    assert [each.proof for each in verdict.proofs] == ["L₊", "L₋", "sector 0"]


@pytest.mark.parametrize(
    ("bounds", "shown"),
    [
        ([arb(9), arb("2.7182818"), arb(4)], "2.71828"),
        ([arb("5.00000015", 1)], "4"),
        ([arb("0.00123456789")], "0.00123456"),
        ([arb("1234567.8")], "1234560"),
        ([arb("99999.99")], "99999.9"),
        ([arb(3), arb(-1)], "0"),
    ],
)
def test_the_list_is_complete_below_the_least_bound_rounded_down(bounds, shown, monkeypatch):
    assert with_spectrum(monkeypatch, bounds=bounds).complete_below == Fraction(shown)


@pytest.fixture
def spectrum_of(monkeypatch):
    """From what Theorem A found in each q. Theorem D only records what it is asked."""
    monkeypatch.setattr(theorem, "enclose_disc", lambda _, *asked: [asked])

    def spectrum(name, listed, with_floor=(), floors=(), uncovered=()):
        steps = {Sector(q): [each] for q, each in listed.items()}
        found = Sectors(steps, {*map(Sector, with_floor)}, [*floors], [*map(Sector, uncovered)])
        proof = SimpleNamespace(geometry=made_up(name).geometry, candidate=None)
        proof.sectors = lambda _: found
        return theorem._spectrum(proof, None)

    return spectrum


def test_the_list_is_complete_up_to_each_floor_each_reach_and_each_disc_left_out(spectrum_of):
    listed = [disc_of(2, 1, (1,), LISTED), disc_of(3j, 1, PAIR), disc_of(20, 1, (-1, -1), LISTED)]
    left_out = [disc_of(12, 1), disc_of(-9, 2, (-1, -1)), disc_of(0, 1)]
    sectors = {1: location_of(listed[0], *left_out, *listed[1:]), 2: location_of(reach=30)}
    found = spectrum_of("vortex", sectors, floors=[arb(8)])
    assert found.frequencies == [((1, 0), disc, 7) for disc in listed]
    assert found.complete_below == [8, 50, 11, 7, -1, 30]
    images = location_of(disc_of(-2, 1), disc_of(0, 1, PAIR), listed[0], left_out[0])
    assert spectrum_of("plane", {0: images})[:2] == ([((0, 0), listed[0], 7)], [50, 11])


@pytest.mark.parametrize("signs", [PAIR, (1, 1, -1)])
def test_a_real_disc_of_both_signs_is_refused_even_under_a_floor(spectrum_of, signs):
    for with_floor in ([], [1]):
        with pytest.raises(RejectedError, match=r"sector 1: a disc holds .* both Krein signs"):
            spectrum_of("plane", {1: location_of(disc_of(0, 1, signs, LISTED))}, with_floor)


def test_at_a_single_mu_no_sector_may_be_uncovered(spectrum_of):
    with pytest.raises(RejectedError, match="sector 0 is not covered"):
        spectrum_of("plane", {}, uncovered=[0])


def test_a_minimizer_needs_a_floor_or_theorem_e_with_positive_discs_in_every_sector(spectrum_of):
    good = location_of(disc_of(2, 1), disc_of(-2, 1, (-1,)))
    assert spectrum_of("vortex", {0: location_of(disc_of(0, 1, PAIR)), 1: good}).minimizer
    for other in (
        location_of(disc_of(2, 1), has_index=False),
        location_of(disc_of(2, 1), disc_of(5, 1, (-1,))),
        location_of(disc_of(0.5, 1)),
        location_of(disc_of(3j, 1, PAIR)),
    ):
        assert not spectrum_of("vortex", {1: good, 2: other, 3: good}, [1, 3]).minimizer
        assert spectrum_of("vortex", {1: good, 2: other, 3: good}, [2]).minimizer
