"""Each theorem is applied to the right operator on every step, and no sector is forgotten."""

from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import pytest
from flint import arb

from checker import RejectedError
from checker.condensate.format.witnesses import (
    FloorWitness,
    Sector,
    SectorWitness,
    SpectrumWitness,
)
from checker.condensate.functions.chebyshev import Series
from checker.condensate.theorems import segment, spectrum, state
from checker.condensate.theorems.operators import BOGOLIUBOV, L_MINUS, L_PLUS, Operators
from checker.condensate.theorems.segment import SegmentProof, Setting, confirm_tiling
from tests.checker.condensate.coarse import disc_of, everywhere, location_of, made_up, packed
from tests.checker.condensate.samples import certificate

pytestmark = pytest.mark.usefixtures("precise")
ONE, HAIR = Fraction(1), Fraction(1, 10**40)


def proof_of(name, progress=None, **changes):
    read = certificate(name)
    witness = read.segments[0]._replace(**changes)
    proof = SegmentProof(Setting.of(read), witness, progress)
    return proof, witness.spectrum and proof.sectors(witness.spectrum)


@pytest.mark.parametrize("name", ["vortex", "barrier", "soliton", "fold"])
def test_theorem_a_is_applied_to_each_operator_on_each_step(name, monkeypatch):
    asked, done, read = [], [], certificate(name)
    witness, problem = read.segments[0], read.equation
    index = (abs(problem.charge), int(getattr(problem, "odd", 0)))[: len(read.meshes)]
    high = (4, 0)[: len(index)]
    floor = FloorWitness(high, ONE, witness.inverse)
    sectors, floors = witness.spectrum.sectors, (*witness.spectrum.floors, floor)

    def located(arguments, step):
        asked.append(arguments)
        return location_of(*[disc_of(0, 1)] * (step is witness.nodes), resolvent=1)

    monkeypatch.setattr(Operators, "truncations", lambda _, *arguments: arguments)
    monkeypatch.setattr(segment, "locate", located)
    monkeypatch.setattr(state, "confirm_contraction", lambda *_: None)
    monkeypatch.setattr(state, "confirm_mass", lambda *_: None)
    proof, _ = proof_of(name, done.append, spectrum=SpectrumWitness(sectors, floors))
    uses = [(L_PLUS, [index], witness.inverse, 0), (L_MINUS, [index], [witness.nodes], 0)]
    uses += [(L_MINUS if problem.g > 0 else L_PLUS, [f.index], f.steps, f.level) for f in floors]
    for (q, p), steps, _ in sectors:
        indices = [(abs(problem.charge + each), p)[: len(index)] for each in (q, -q)]
        uses.append((BOGOLIUBOV, indices, steps, 0))
    middle = sum(witness.mu) / 2 if witness.mu else witness.mass.mu if witness.mass else problem.mu
    assert asked == [
        (coupling, list(zip(indices, step.modes, strict=True)), step.mu or (middle,), level)
        for coupling, indices, steps, level in uses
        for step in steps
    ]
    assert done == list(range(1, len(asked) + 1))
    steps = [step for _, _, each, _ in uses for step in each]
    assert [(s.modes, s.reach) for s in proof.summaries] == [(s.order, s.reach) for s in steps]
    assert ["μ from" in each.proof for each in proof.summaries] == [bool(s.mu) for s in steps]


def test_the_theorems_of_the_state_are_given_what_the_earlier_ones_found(monkeypatch):
    asked = []
    monkeypatch.setattr(state, "confirm_mass", lambda _, m, __, mass: asked.extend([m, mass]))
    proof, _ = proof_of("mass", spectrum=None)
    k = state.inverse_bound(proof.candidate, proof.l_plus[0].resolvent)
    assert proof.contraction == state.confirm_contraction(proof.candidate, k)
    assert [float(each) for each in asked] == [float(proof.l_plus[0].resolvent), 1]
    assert proof.uniqueness == state.uniqueness_bound(proof.candidate, k)
    monkeypatch.setattr(state, "inverse_bound", lambda *_: arb(0.5))  # only Kν < 1 is known
    proof_of("mass", spectrum=None)
    assert asked[2] == 0.5


@pytest.mark.parametrize(
    ("module", "step", "subject"),
    [
        (state, "resolvent_bound", "the inverse of L₊"),
        (state, "confirm_contraction", "the state"),
        (state, "confirm_mass", "the state"),
        (state, "confirm_nodes", "the nodes"),
        (spectrum, "later_floors", "the spectrum"),
        (spectrum, "confirm_reach", "sector 0"),
    ],
)
def test_a_step_that_fails_ends_the_proof_and_is_named(module, step, subject, monkeypatch):
    def fails(*_):
        raise RejectedError("it fails")

    monkeypatch.setattr(module, step, fails)
    with pytest.raises(RejectedError, match=f"^{subject}: it fails"):
        proof_of("barrier")


def test_the_hypotheses_on_the_candidate_at_their_thresholds():
    mass, geometry = certificate("mass").segments[0].mass, Setting.of(certificate("mass")).geometry
    for changes, reason in [
        ({"radius": HAIR}, r"p\(r\)"),
        ({"radius": Fraction(0)}, "r must be positive"),
        ({"radius": -HAIR}, "r must be positive"),
        ({"mass": mass._replace(half_width=Fraction(0))}, "not provably between"),
        ({"mass": mass._replace(half_width=-HAIR)}, "is reversed"),
        ({"profile": packed(everywhere(geometry, Series([1])))}, "does not vanish"),
    ]:
        with pytest.raises(RejectedError, match=reason):
            proof_of("mass", **changes)


def test_there_is_either_mu_or_a_mass_with_its_witness_or_a_segment():
    """The theory itself, and not only the reader, refuses a μ or a mass that it has not proved."""
    setting, (witness,) = Setting.of(certificate("mass")), certificate("mass").segments
    given, interval = witness.mass, (Fraction(3), Fraction(4))
    allowed = {
        (ONE, None, None, None): (1, 0, 0),
        (None, ONE, given, None): (given.mu, given.half_width, 0),
        (None, None, None, interval): (3.5, 0, 0.5),
    }
    for case in product((ONE, None), (ONE, None), (given, None), (interval, None)):
        setting.geometry.problem = setting.geometry.problem._replace(mu=case[0], mass=case[1])
        changed = witness._replace(mass=case[2], mu=case[3])
        if case in allowed:
            found = setting.candidate(changed)
            assert (found.mu, found.half_width, found.mu_slope) == allowed[case]
            assert found.radius == witness.radius
        else:
            with pytest.raises(RejectedError, match="either μ, or a mass with its witness"):
                setting.candidate(changed)


def test_tiles_must_meet_exactly_and_rise():
    confirm_tiling("steps", [(1, 2), (2, 5)], (1, 5))
    confirm_tiling("steps", [(1, 1)], (1, 1))
    for tiles, at in [
        ([(1, 2), (2 + HAIR, 5)], 2),
        ([(1, 2), (2 - HAIR, 5)], 2),
        ([(1 + HAIR, 2), (2, 5)], 1),
        ([(0, 2), (2, 5)], 1),
        ([(1, 2), (2, 4)], 4),
        ([(1, 2), (2, 6)], 6),
        ([], 1),
    ]:
        with pytest.raises(RejectedError, match=f"the steps leave a gap or overlap at μ = {at}"):
            confirm_tiling("steps", tiles, (1, 5))
    for tiles in ([(1, 6), (6, 1)], []):
        with pytest.raises(RejectedError, match="the steps must rise"):
            confirm_tiling("steps", tiles, (1, 1))


def test_the_steps_of_an_operator_must_tile_the_segment():
    with pytest.raises(RejectedError, match="the inverse of L₊: the steps leave a gap"):
        proof_of("fold", inverse=certificate("fold").segments[0].inverse[:-1])


def sectors_of(name, listed, floors=(), **changes):
    """With made-up operators, whose steps stand for what Theorem A finds on them."""
    proof = SegmentProof.__new__(SegmentProof)
    proof.operators = made_up(name, **changes)
    proof.geometry, proof._steps = proof.operators.geometry, lambda _, steps: steps
    sectors = tuple(SectorWitness(Sector(q), steps) for q, steps in listed.items())
    levels = tuple(FloorWitness((ell,), Fraction(c), [location_of()]) for ell, c in floors)
    return proof.sectors(SpectrumWitness(sectors, levels))


def test_each_sector_is_listed_or_has_a_floor_or_is_reported():
    """A repulsive vortex of charge 2 has the floor 0 in sector 0 and from sector 4 on."""
    full = [location_of(disc_of(2, 1))]
    found = sectors_of("vortex", {1: full, 5: full, 8: full}, [(4, 7), (7, 9)])
    assert found.listed == {(1, 0): full, (5, 0): full, (8, 0): full}
    assert found.with_floor == {(5, 0), (8, 0)}
    assert (found.floors, found.uncovered) == ([9, 0, 0, 7, 7], [(2, 0), (3, 0)])


def test_a_sector_of_a_vortex_settles_the_later_ones_only_from_its_charge_on():
    empty = [location_of(reach=3)]
    assert sectors_of("antivortex", {3: empty}).floors == [3]
    assert sectors_of("antivortex", {2: empty, 4: empty}).uncovered == [(0, 0), (1, 0), (3, 0)]
    with pytest.raises(RejectedError, match="from q = 3 on are not covered"):
        sectors_of("antivortex", {2: empty})


def test_a_sector_without_a_floor_needs_its_reach_on_every_step():
    good, bad = location_of(disc_of(2, 1)), location_of(has_index=False, reach=1)
    assert sectors_of("plane", {1: [good, bad]}, [(1, 5)]).with_floor == {(1, 0)}
    with pytest.raises(RejectedError, match="sector 1: the reach R is too small"):
        sectors_of("plane", {1: [good, bad, good]}, [(2, 5)])


@pytest.mark.parametrize(
    ("charge", "q", "floor", "counts"),
    [(0, 0, 0, (19, 7)), (-3, 5, 0, (26, 7)), (3, 5, 30, (51, 7))],
)
def test_every_matrix_gets_enough_moments(charge, q, floor, counts):
    """Between n modes of each of ℓ and ℓ′, Lemma M2 takes 2n − 1 + (ℓ + ℓ′)/2 of them."""
    steps = [SimpleNamespace(modes=each) for each in [((2, 3),), ((1, 1, 1), (3, 9))]]
    sectors, floors = [SectorWitness(Sector(q), ())], [FloorWitness((floor, 1), ONE, ())]
    segments = [
        SimpleNamespace(spectrum=None, locations=lambda: steps[:1]),
        SimpleNamespace(spectrum=(sectors, floors), locations=lambda: steps),
    ]
    read = SimpleNamespace(segments=segments, equation=SimpleNamespace(charge=charge), meshes="ρz")
    assert segment._moment_counts(read) == counts


def test_a_failing_step_is_named_by_its_interval():
    first, *rest = certificate("fold").segments[0].inverse
    with pytest.raises(RejectedError, match=r"L₊: μ from \S+ to \S+: the reach R must not be"):
        proof_of("fold", inverse=(first._replace(reach=-ONE), *rest))
