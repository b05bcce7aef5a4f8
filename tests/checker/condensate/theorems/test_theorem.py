"""Each theorem is applied to the right operator, and the verdict says what they gave."""

from fractions import Fraction
from functools import cache
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb

from checker import RejectedError
from checker.condensate.format.problems import TrapProblem
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems import spectrum, state, theorem
from checker.condensate.theorems.operators import BOGOLIUBOV, L_MINUS, L_PLUS, Operators
from checker.reader import read
from prover.condensate.attempt import prove_case
from prover.condensate.case import CondensateCase
from tests.checker.balls import holds
from tests.checker.condensate.coarse import BOXES, packed, space_of

pytestmark = pytest.mark.usefixtures("precise")
ONE = Fraction(1)
SAMPLES = {
    "box": BOXES["shelf"]._replace(mu=None, mass=ONE),
    "odd": TrapProblem(ONE, Fraction(7, 4), None, 1, 1, 0, ()),
    "space": TrapProblem(-ONE, Fraction(5, 4), None, 0, 3, 0, ()),
    "antivortex": TrapProblem(-ONE, Fraction(15, 4), None, 0, 2, -3, ()),
}


@cache
def sample(name):
    return read(prove_case(CondensateCase(SAMPLES[name], eigenvalues=2, digits=4))[0])


def prove(certificate, details=False, progress=None):
    return theorem.prove(certificate, "a digest", details, progress)


def with_state(name, **changes):
    return sample(name)._replace(state=sample(name).state._replace(**changes))


@pytest.mark.parametrize("name", SAMPLES)
def test_the_verdict_lists_the_low_and_the_complex_eigenvalues_of_dense_matrices(name):
    verdict, candidate = prove(sample(name)), theorem.candidate_state(sample(name))
    space, ell, mu = space_of(candidate.geometry), candidate.angular, float(candidate.mu)
    psi = space.solve(space.values(candidate.profile, ell), mu, ell, 24)
    assert holds(verdict.state.mass, space.integral(psi**2), 1e-5)
    truth = []
    for q in range(candidate.geometry.sector_count or 9):
        h, signs, _ = space.bogoliubov(psi, mu, q, 24)
        truth += [(q, each) for each in np.linalg.eigvals(signs[:, None] * h) if abs(each) > 1e-3]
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
    assert (verdict.sha256, verdict.problem.g, verdict.proofs) == ("a digest", SAMPLES[name].g, ())


def test_frequencies_go_by_modulus_and_the_growth_rate_is_the_largest(monkeypatch):
    certificate, omegas = sample("box"), [acb(1, 9), acb(5), acb(3, 3)]
    found = [SimpleNamespace(omega=each, is_real=each.imag == 0) for each in omegas]
    monkeypatch.setattr(spectrum, "prove_sector", lambda *_: spectrum.Sector(found, arb(1)))
    verdict = prove(certificate)
    assert [each.omega for each in verdict.eigenvalues] == omegas[::-1]
    assert verdict.growth_rate == 9


def test_the_state_alone_says_nothing_of_the_spectrum():
    verdict = prove(sample("odd")._replace(spectrum=None))
    assert (verdict.eigenvalues, verdict.complete_below, verdict.growth_rate) == ((), None, None)
    assert verdict.stable is verdict.unstable is False
    assert verdict.contraction.p < 0


@pytest.mark.parametrize(("name", "ell", "charge"), [("space", 0, 0), ("antivortex", 3, -3)])
def test_theorem_a_is_applied_to_each_operator_in_turn(name, ell, charge, monkeypatch):
    asked, steps, truncation = [], [], Operators.truncation

    def recorded(self, coupling, angular, counts, level):
        asked.append((coupling, tuple(angular), level))
        return truncation(self, coupling, angular, counts, level)

    monkeypatch.setattr(Operators, "truncation", recorded)
    verdict = prove(sample(name), True, lambda *step: steps.append(step))
    sectors, floors = sample(name).spectrum
    assert asked == [
        (L_PLUS, (ell,), 0),
        (L_MINUS, (ell,), 0),
        *((L_PLUS, (each.angular,), each.level) for each in floors),
        *((BOGOLIUBOV, (abs(charge + q), abs(charge - q)), 0) for q in range(len(sectors))),
    ]
    assert steps == [(i + 1, len(asked)) for i in range(len(asked))]
    assert [each.modes for each in verdict.proofs[-len(sectors) :]] == [
        sum(s.modes) for s in sectors
    ]


@pytest.mark.parametrize(
    ("module", "step", "subject"),
    [
        (state, "inverse_bound", "the inverse of L₊"),
        (state, "confirm_contraction", "the state"),
        (state, "confirm_mass", "the state"),
        (state, "confirm_nodes", "the nodes"),
        (spectrum, "later_sectors", "the spectrum"),
        (spectrum, "prove_sector", "sector 0"),
    ],
)
def test_a_step_that_fails_ends_the_proof_and_is_named(module, step, subject, monkeypatch):
    def fails(*_):
        raise RejectedError("it fails")

    certificate = sample("box")
    monkeypatch.setattr(module, step, fails)
    with pytest.raises(RejectedError, match=f"^{subject}: it fails"):
        prove(certificate)


def test_a_floor_at_a_high_index_gets_enough_moments():
    floors = sample("space").spectrum.floors
    high = sample("space").spectrum._replace(floors=(*floors, floors[0]._replace(angular=30)))
    assert (
        theorem._Proof(sample("space")._replace(spectrum=high), None).operators.most.angular == 30
    )
    most = theorem._Proof(sample("antivortex"), None).operators.most
    sectors, _ = sample("antivortex").spectrum
    assert most.angular == 3 + len(sectors)


def test_the_most_modes_are_those_of_the_largest_component():
    certificate = sample("space")
    first, *others = certificate.spectrum.sectors
    uneven = certificate.spectrum._replace(sectors=(first._replace(modes=(2, 77)), *others))
    assert theorem._Proof(certificate._replace(spectrum=uneven), None).operators.most.count == 77


def test_the_hypotheses_on_the_candidate_at_their_thresholds():
    hair, mass = Fraction(1, 10**40), sample("box").state.mass
    assert theorem.candidate_state(with_state("box", radius=hair)).radius > 0
    for radius in (0, -hair):
        with pytest.raises(RejectedError, match="r must be positive"):
            theorem.candidate_state(with_state("box", radius=Fraction(radius)))
    point = mass._replace(mu=Fraction(0), half_width=Fraction(0))
    candidate = theorem.candidate_state(with_state("box", mass=point))
    assert (candidate.mu, candidate.half_width) == (0, 0)
    with pytest.raises(RejectedError, match="is reversed"):
        theorem.candidate_state(with_state("box", mass=mass._replace(half_width=-hair)))
    constant = packed(Piecewise(Series([1]) for _ in sample("box").state.profile))
    with pytest.raises(RejectedError, match="does not vanish"):
        theorem.candidate_state(with_state("box", profile=constant))
    given_mu = theorem.candidate_state(sample("odd"))
    assert (given_mu.mu, given_mu.half_width) == (Fraction(7, 4), 0)


def test_there_is_either_mu_or_a_mass_with_its_witness():
    witness = sample("box").state.mass
    allowed = {(ONE, None, None): (1, 0), (None, ONE, witness): (witness.mu, witness.half_width)}
    for mu, mass, given in product((ONE, None), (ONE, None), (witness, None)):
        problem = SAMPLES["box"]._replace(mu=mu, mass=mass)
        if expected := allowed.get((mu, mass, given)):
            assert theorem._interval_of_mu(problem, given) == expected
        else:
            with pytest.raises(RejectedError, match="either μ, or a mass with its witness"):
                theorem._interval_of_mu(problem, given)


@pytest.mark.parametrize(
    ("bounds", "shown"),
    [
        ([arb(9), arb("2.7182818"), arb(4)], "2.71828"),
        ([arb("5.00000015", 1)], "4"),
        ([arb("0.00123456789")], "0.00123456"),
        ([arb("1234567.8")], "1234567"),
        ([arb("99999.99")], "99999.9"),
        ([arb(3), arb(-1)], "0"),
    ],
)
def test_the_list_is_complete_below_the_least_bound_rounded_down(bounds, shown):
    assert theorem._complete_below([spectrum.Sector([], each) for each in bounds]) == Fraction(
        shown
    )
