"""Whole branches, against unproved reference values and against proofs at single points."""

import random
from fractions import Fraction
from functools import cache

import pytest
from flint import arb

import checker
from checker.arithmetic.decimals import endpoints, exact_text
from tests.support import proved_potential, proved_trap, tree_of

VORTEX = {"g": 1, "dim": 2, "charge": 2}
TWO_NODES = {"g": 1, "nodes": 2}
SPLITTING = {"g": -1, "dim": 2, "charge": 1}
COLLAPSE = {"g": -1, "dim": 3}
TWO_WELLS = {"g": -1, "barriers": (("4", "0.5"),)}
# From an independent computation in doubles: μ, the mass and the sector of each threshold.
VORTEX_THRESHOLDS = [
    ("4.6869490060", "36.746456373", 2),
    ("7.6141302281", "143.888541404", 2),
    ("8.7046089520", "198.045894766", 2),
    ("11.2114059968", "351.544378641", 2),
]
TWO_NODES_THRESHOLDS = [("6.8921916443", "23.295178378", 0)]
SPLITTING_THRESHOLDS = [("1.2757759327", "7.790006990", 2)]
COLLAPSE_THRESHOLDS = [("0.3639746337", "7.225235935", 0)]
TWO_WELLS_THRESHOLDS = [("1.4836934008", "0.339911942", 1)]
SHORT = {
    "vortex": (VORTEX, ("4.4", "5"), VORTEX_THRESHOLDS[:1]),
    "collapse": (COLLAPSE, ("0.2", "0.6"), COLLAPSE_THRESHOLDS),
    "two wells": (TWO_WELLS, ("1.4", "1.52"), TWO_WELLS_THRESHOLDS),
}
LONG = {
    "whole vortex": (VORTEX, ("3.1", "12"), VORTEX_THRESHOLDS),
    "two nodes": (TWO_NODES, ("2.6", "10"), TWO_NODES_THRESHOLDS),
    "splitting": (SPLITTING, ("0.5", "1.9"), SPLITTING_THRESHOLDS),
    "single vortex": ({"g": 1, "dim": 2, "charge": 1}, ("2.1", "12"), []),
    "dark soliton": ({"g": 1, "nodes": 1}, ("1.6", "12"), []),
    "whole collapse": (COLLAPSE, ("0", "1.4"), COLLAPSE_THRESHOLDS),
    "whole two wells": (TWO_WELLS, ("1.2", "1.55"), TWO_WELLS_THRESHOLDS),
}
BRANCHES = SHORT | LONG
checked = cache(checker.check)


def every_branch(*quick):
    marks = {name: () if name in quick else pytest.mark.slow for name in BRANCHES}
    return pytest.mark.parametrize("name", [pytest.param(n, marks=m) for n, m in marks.items()])


def diagram(equation, span, **options):
    return checked(proved_trap(**equation, mu_range=span, **options))


def point(equation, mu):
    return checker.check(proved_trap(**equation, mu=exact_text(mu), digits=8, eigenvalues=1))


def width(part):
    return part.mu[1] - part.mu[0]


def assert_agrees(verdict, single, mu):
    (part,) = (each for each in verdict.parts if each.mu[0] < mu < each.mu[1])
    assert part.status == ("stable" if single.stable else "unstable")
    assert part.minimizer == single.minimizer
    assert part.mass.overlaps(single.state.mass)
    state, rate = verdict.at(mu), verdict.growth_rate_at(mu)
    for name in ("mass", "energy", "second_moment"):
        assert getattr(state, name).overlaps(getattr(single.state, name))
        assert getattr(state, name).rel_accuracy_bits() > 17
    if rate is not None:
        assert rate.overlaps(single.growth_rate)
        assert not part.growth_rate < single.growth_rate


@every_branch(*SHORT)
def test_a_branch_has_just_the_thresholds_of_the_reference(name):
    equation, span, thresholds = BRANCHES[name]
    parts = diagram(equation, span).parts
    statuses = ["unstable", "undecided", "stable", "undecided"] * 3 if thresholds else ["stable"]
    assert [each.status for each in parts] == statuses[: 2 * len(thresholds) + 1]
    for part, (mu, mass, sector) in zip(parts[1::2], thresholds, strict=True):
        assert part.mu[0] < Fraction(mu) < part.mu[1]
        assert width(part) <= Fraction(1, 10**6)
        assert part.mass.overlaps(arb(mass, 1e-9))
        assert part.mass.rad() < 1e-4
        assert part.sectors == (sector,)


@every_branch(*SHORT)
def test_a_range_agrees_with_single_points_in_it(name):
    equation, span, _ = BRANCHES[name]
    generator, (low, high) = random.Random(name), map(Fraction, span)
    for _ in range(2 if name in SHORT else 5):
        mu = low + (high - low) * Fraction(generator.randrange(1, 1000), 1000)
        assert_agrees(diagram(equation, span), point(equation, mu), mu)


@every_branch("vortex", "two wells")
def test_a_range_agrees_with_single_points_just_outside_each_threshold(name):
    equation, span, _ = BRANCHES[name]
    verdict, step = diagram(equation, span), Fraction(1, 10**5)
    for part in verdict.thresholds:
        below, above = (point(equation, mu) for mu in (part.mu[0] - step, part.mu[1] + step))
        assert below.stable != above.stable
        assert_agrees(verdict, below, part.mu[0] - step)
        assert_agrees(verdict, above, part.mu[1] + step)


def test_the_largest_growth_rate_is_enclosed_tightly():
    unstable = diagram(*SHORT["vortex"][:2]).parts[0]
    assert unstable.growth_rate.overlaps(point(VORTEX, unstable.mu[0]).growth_rate)
    assert unstable.growth_rate.rad() < 1e-5


def test_the_mass_at_the_fold_is_the_largest():
    unstable, fold, stable = diagram(*SHORT["collapse"][:2]).parts
    assert unstable.growth_rate is None
    assert stable.minimizer
    for side in (unstable, stable):
        assert abs(endpoints(side.mass)[1] - endpoints(fold.mass)[1]) < 1e-5


@pytest.mark.parametrize("digits", [2, 14])
def test_the_digits_set_the_width_of_a_threshold_and_the_size(digits):
    span = ("1.48", "1.49")
    (threshold,) = diagram(TWO_WELLS, span, digits=digits).thresholds
    assert width(threshold) <= Fraction(1, 10**digits)
    assert abs(threshold.mu[0] - Fraction(TWO_WELLS_THRESHOLDS[0][0])) < 1e-10 + 10.0**-digits
    sizes = [len(proved_trap(**TWO_WELLS, mu_range=span, digits=each)) for each in (2, 14)]
    assert 2 * sizes[0] < sizes[1]


@pytest.mark.slow
def test_only_the_segment_of_a_threshold_has_its_digits():
    segments = tree_of(proved_trap(**COLLAPSE, mu_range=("0.3", "1.2")))["segments"]
    holder, *others = (Fraction(each["radius"]) for each in segments)
    assert others
    assert holder < min(others)


def test_a_range_in_a_box_agrees_with_a_single_point():
    box, mu = ("x^2 + x", (-2, 2), 3), Fraction("3.1")
    verdict = checker.check(proved_potential(*box, nodes=1, mu_range=("2.6", "3.4")))
    single = checker.check(proved_potential(*box, nodes=1, mu="3.1", digits=8, eigenvalues=1))
    assert_agrees(verdict, single, mu)


def test_a_mere_crossing_leaves_a_narrow_gap_between_two_stable_parts():
    """Without a potential the equation is integrable, so frequencies cross and do not collide."""
    parts = checker.check(proved_potential("0*x", (0, 1), 1, nodes=2, mu_range=(52, 54))).parts
    assert [each.status for each in parts] == ["stable", "undecided", "stable"]
    assert width(parts[1]) < Fraction(1, 10**6)


@pytest.mark.slow
def test_a_very_short_range_still_has_its_threshold():
    (threshold,) = diagram(COLLAPSE, ("0.363974633", "0.363974634"), digits=11).thresholds
    assert abs(threshold.mu[0] - Fraction(COLLAPSE_THRESHOLDS[0][0])) < 1e-10


def test_the_noise_of_doubles_near_the_linear_level_does_not_shorten_segments():
    verdict = diagram({"g": 1, "dim": 2, "charge": 1}, ("2.000001", "2.000002"))
    assert verdict.stable
    assert verdict.segments == 1


@pytest.mark.parametrize("g", ["-1e-8", "-1e8"])
def test_a_threshold_does_not_depend_on_the_size_of_g(g):
    (threshold,) = diagram(COLLAPSE | {"g": g}, ("0.35", "0.38")).thresholds
    mu, mass, _ = COLLAPSE_THRESHOLDS[0]
    assert threshold.mu[0] < Fraction(mu) < threshold.mu[1]
    assert abs(float(threshold.mass) * float(g) + float(mass)) < 1e-5
