"""The joints of a range, and how what its segments prove becomes the parts of its diagram."""

from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings

from checker import RejectedError
from checker.condensate.format.witnesses import Sector
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.curve import Curve
from checker.condensate.theorems import branch, obstacles, state
from checker.condensate.theorems.branch import Branch, Segment, confirm_joint
from checker.condensate.theorems.obstacles import REAL, UNDECIDED, UNSTABLE, Obstacle
from tests.checker.balls import assert_bounded, assert_spans, doubles, generators
from tests.checker.condensate.coarse import (
    PROBLEMS,
    everywhere,
    for_each,
    in_variable,
    random_profile,
    random_segment,
    some,
)

pytestmark = pytest.mark.usefixtures("precise")
STATUS = {REAL: "stable", UNDECIDED: "undecided", UNSTABLE: "unstable"}


def interval(low, high):
    return Fraction(low), Fraction(high)


@for_each(some("odd", "box", "ellipse"))
def test_at_a_joint_one_small_ball_must_lie_in_the_other_large_one(problem, rng):
    left, space = random_segment(rng, problem, radius=0.25)
    geometry, index = left.geometry, left.index
    step = random_profile(rng, geometry, index)
    y = left.at(left.segment[1]).profile + step * everywhere(geometry, in_variable(MU, 4, 3))
    right = replace(
        left, profile=y, mu=left.segment[1] + 2, mu_slope=Fraction(2), radius=Fraction(2)
    )
    distance = Fraction(doubles(left.star_norm_bound(step)))
    assert_bounded(space.norm(space.h0(step, index) + space.values(step, index)), float(distance))
    hair, zero = Fraction(1, 10**6), Fraction(0)
    confirm_joint(left, distance + 2 + hair, right, zero)
    confirm_joint(left, zero, right, distance + left.radius + hair)
    with pytest.raises(RejectedError, match="are not provably the same"):
        confirm_joint(left, distance + 2 - hair, right, distance + left.radius - hair)


def test_the_large_ball_is_open():
    left, _ = random_segment(np.random.default_rng(0), PROBLEMS["box"], radius=0.25)
    right = replace(left.at(left.segment[1]), mu=left.segment[1] + 1, mu_slope=Fraction(1))
    with pytest.raises(RejectedError, match=r"two sides of μ = 3\.875 are not provably the same"):
        confirm_joint(left, left.radius, right, left.radius)


def obstacle(status, low, high, squares=(0, 0), sector=(1,)):
    return Obstacle(
        status, Sector(*sector), Curve.between(interval(low, high), *interval(*squares))
    )


def segment(low, high, *found, r2=1):
    """Its mass is μ, to within 1/8."""
    mu = interval(low, high)
    mass = Curve(mu, Series.of(sum(mu) / 2, (mu[1] - mu[0]) / 2), Fraction(1, 8))
    return Segment(Fraction(r2), mass, found, f"contraction {low}", (f"summary {low}",))


def proved(*segments, mu_range=None, axes=1, details=False, joints=None):
    """The verdict, if each segment stands for its own witness."""
    setting = SimpleNamespace(geometry=SimpleNamespace(problem="the equation"))
    setting.candidate = lambda each: SimpleNamespace(segment=each.mass.mu)
    certificate = SimpleNamespace(segments=segments, precision=100, meshes=[()] * axes)
    whole = interval(*mu_range) if mu_range else (segments[0].mass.mu[0], segments[-1].mass.mu[1])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(branch, "Setting", SimpleNamespace(of=lambda _: setting))
        patch.setattr(branch, "prove_segment", lambda *arguments: arguments[-1])
        patch.setattr(branch, "confirm_joint", lambda *each: joints is None or joints.append(each))
        return branch.prove(certificate, whole, "a digest", 1, details, None)


def test_every_joint_is_confirmed_with_the_radii_of_its_two_sides():
    joints = []
    verdict = proved(*(segment(k, k + 1, r2=10 + k) for k in range(3)), joints=joints)
    found = [(a.segment, r, b.segment, s) for a, r, b, s in joints]
    assert found == [((0, 1), 10, (1, 2), 11), ((1, 2), 11, (2, 3), 12)]
    assert (verdict.segments, verdict.problem, verdict.proofs) == (3, ("the equation", (0, 3)), ())
    assert verdict.contractions == tuple(f"contraction {k}" for k in range(3))
    assert proved(segment(0, 1), segment(1, 2), details=True).proofs == ("summary 0", "summary 1")


@pytest.mark.parametrize("mu_range", [(0, 4), (-1, 3), (1, 3), (0, 2)])
def test_the_segments_must_tile_the_range(mu_range):
    with pytest.raises(RejectedError, match="the segments leave a gap or overlap"):
        proved(segment(0, 1), segment(1, 3), mu_range=mu_range)


@settings(max_examples=settings().max_examples // 2)
@given(generators)
def test_each_part_has_the_worst_status_of_any_sector_at_each_of_its_points(rng):
    def some_obstacles(start):
        for q in range(rng.integers(4)):
            low, high = start + np.sort(rng.choice(5, 2, replace=False))
            yield obstacle(int(rng.integers(3)), int(low), int(high), (1, 4), (q,))

    segments = [segment(k, k + 4, *some_obstacles(k)) for k in (0, 4)]
    verdict, found = proved(*segments), [each for s in segments for each in s.obstacles]
    across = [[each for each in found if each.mu[0] <= k < each.mu[1]] for k in range(8)]
    worst = [STATUS[max([REAL, *(each.status for each in here)])] for here in across]
    cuts = [0, *(k for k in range(1, 8) if worst[k] != worst[k - 1]), 8]
    assert [part.mu for part in verdict.parts] == list(pairwise(cuts))
    for part in verdict.parts:
        low, high = map(int, part.mu)
        here = [each for k in range(low, high) for each in across[k]]
        assert (part.status, part.minimizer, part.parities) == (worst[low], not here, None)
        guilty = {each.sector.q for each in here if STATUS[each.status] == part.status != "stable"}
        assert part.sectors == tuple(sorted(guilty))
        assert_spans(part.mass, low - 1 / 8, high + 1 / 8, slack=1 / 60)
    flags = set(worst) == {"stable"}, set(worst) == {"unstable"}, not found
    assert (verdict.stable, verdict.unstable, verdict.minimizer) == flags


@pytest.mark.parametrize(
    ("found", "flags"),
    [
        ([], (True, False, True)),
        ([(REAL, 1, 2)], (True, False, False)),
        ([(UNDECIDED, 1, 2)], (False, False, False)),
        ([(UNDECIDED, 0, 4)], (False, False, False)),
        ([(UNSTABLE, 0, 3)], (False, False, False)),
        ([(UNSTABLE, 0, 3), (UNDECIDED, 0, 4)], (False, False, False)),
        ([(UNSTABLE, 0, 3), (UNSTABLE, 2, 4), (REAL, 0, 4)], (False, True, False)),
    ],
)
def test_the_flags_hold_for_the_whole_range(found, flags):
    verdict = proved(segment(0, 4, *(obstacle(*each) for each in found)))
    assert (verdict.stable, verdict.unstable, verdict.minimizer) == flags


def test_with_two_axes_each_sector_of_a_part_has_its_parity():
    found = [obstacle(UNSTABLE, 0, 1, sector=each) for each in [(2, 0), (0, 1), (2, 0)]]
    [part] = proved(segment(0, 1, *found), axes=2).parts
    assert (part.sectors, part.parities) == ((0, 2), (1, 0))


def test_the_growth_rate_is_the_largest_of_any_sector_on_just_that_interval():
    rising = Curve(interval(0, 2), Series([10, 6]), Fraction(1, 10**9))  # from 4 to 16
    first = segment(0, 4, Obstacle(UNSTABLE, Sector(1), rising), obstacle(UNSTABLE, 0, 1, (5, 9)))
    second = segment(4, 9, obstacle(UNDECIDED, 4, 5, (-1, 4)), obstacle(REAL, 4, 9, (0, 99)))
    third = segment(9, 11, obstacle(UNSTABLE, 9, 10, (0, 4)), obstacle(UNDECIDED, 9, 11, (-2, -1)))
    rate = Branch(SimpleNamespace(precision=100), (first, second, third)).growth_rate
    for mu, low, high in [
        ((0, 2), 4, 4),
        ((0, 11), 4, 4),
        ((0, 0), 5**0.5, 3),
        ((1.5, 1.5), 13**0.5, 13**0.5),
        ((2, 4), 0, 0),
        ((4, 9), 0, 2),
        ((4, 4), 0, 2),
        ((5, 9), 0, 0),
        ((10, 11), 0, 0),
    ]:
        assert_spans(rate(interval(*mu)), low, high, slack=1e-6)
    assert rate(interval(9, 10)) is None
    quiet = segment(0, 1, obstacle(UNSTABLE, 0, 1, (Fraction(1, 4), 1)))
    assert_spans(Branch(SimpleNamespace(precision=100), (quiet,)).growth_rate((0, 1)), 0.5, 1)


@pytest.mark.parametrize("slope", [6, -6])
def test_a_rate_is_not_carried_beyond_its_own_interval(slope):
    curve = Curve(interval(1, 2), Series([10, slope]), Fraction(1, 10**9))
    [part] = proved(
        segment(0, 3, Obstacle(UNSTABLE, Sector(1), curve), obstacle(UNSTABLE, 0, 3))
    ).parts
    assert_spans(part.growth_rate, 4, 4, slack=1e-6)


def test_the_mass_is_enclosed_on_just_that_interval():
    mass = Branch(SimpleNamespace(precision=100), (segment(0, 4), segment(4, 9))).mass
    for low, high in [(0, 9), (1, 2), (3, 5), (4, 4), (9, 9)]:
        assert_spans(mass(interval(low, high)), low - 1 / 8, high + 1 / 8, slack=1 / 60)


def test_the_state_at_a_mu_is_that_of_its_own_segment(monkeypatch):
    segments = (segment(0, 4, r2=10), segment(4, 9, r2=11))
    candidates = SimpleNamespace(candidate=lambda name: SimpleNamespace(at=lambda mu: (name, mu)))
    monkeypatch.setattr(branch, "Setting", SimpleNamespace(of=lambda _: candidates))
    monkeypatch.setattr(state, "enclose_state", lambda *arguments: arguments)
    at = Branch(SimpleNamespace(precision=100, segments="ab"), segments).at
    expected = [(("a", 0), 10), (("a", 4), 10), (("b", 5), 11), (("b", 9), 11)]
    assert [at(Fraction(mu)) for mu in (0, 4, 5, 9)] == expected


@for_each(some("vortex", "ellipse"))
def test_the_mass_of_a_segment_has_the_error_of_lemma_q(problem, rng):
    candidate, space = random_segment(rng, problem)
    proof = SimpleNamespace(candidate=candidate, uniqueness=3, contraction="p", summaries=["θ"])
    setting, witness = candidate, SimpleNamespace(mu=candidate.segment, spectrum="all sectors")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(branch, "SegmentProof", lambda *_: proof)
        patch.setattr(obstacles, "find", lambda *asked: iter(asked))
        found = branch.prove_segment(setting, 100, witness)
    assert found == (3, found.mass, (proof, "all sectors"), "p", ("θ",))
    mass = space.integral(space.values(candidate.profile, candidate.index) ** 2)
    assert float(found.mass.series.at(Fraction(space.t))) == pytest.approx(mass)
    assert float(found.mass.error) == pytest.approx(doubles(state.drift(candidate)))
    assert found.mass.mu == candidate.segment


@pytest.mark.parametrize(("mu", "spectrum"), [(None, "all sectors"), (interval(0, 1), None)])
def test_a_segment_is_never_taken_without_its_interval_and_spectrum(mu, spectrum):
    with pytest.raises(RejectedError, match="needs an interval of μ, and a spectrum"):
        branch.prove_segment(None, 100, SimpleNamespace(mu=mu, spectrum=spectrum))
