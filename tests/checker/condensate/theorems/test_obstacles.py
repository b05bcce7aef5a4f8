"""What each kind of disc, and the slope of the mass, stand in the way of on a segment."""

from fractions import Fraction
from types import SimpleNamespace

import pytest
from flint import arb

from checker import RejectedError
from checker.condensate.format.witnesses import Sector, SectorWitness, SpectrumWitness
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.curve import Curve
from checker.condensate.theorems import fold, obstacles
from checker.condensate.theorems.obstacles import REAL, UNDECIDED, UNSTABLE
from checker.condensate.theorems.segment import Sectors
from tests.checker.condensate.coarse import disc_of, location_of, made_up

pytestmark = pytest.mark.usefixtures("precise")
STEP, PAIR = (3, 5), (1, -1)
RISING = Series([0, 8])  # Δ = 8(μ − 4)


def found(name, listed, with_floor=(), uncovered=(), **changes):
    """`listed` gives each q its steps. The segment is [3, 7], with |g|G = 3 and n₊ = 4."""
    geometry, candidate = (
        (operators := made_up(name, slope=2, **changes)).geometry,
        operators.candidate,
    )
    steps = {Sector(q): each for q, each in listed.items()}
    sectors = Sectors(steps, set(map(Sector, with_floor)), [], list(map(Sector, uncovered)))
    proof = SimpleNamespace(geometry=geometry, candidate=candidate, resolvent=arb(11))
    proof.sectors, proof.l_plus = lambda _: sectors, [location_of(below=4)]
    witnesses = tuple(SectorWitness(each, (), ("first", "second")) for each in steps)
    return list(obstacles.find(proof, SpectrumWitness(witnesses, ())))


def summary(each):
    return each.status, each.sector.q, each.mu, each.rate_squared.bounds()


def of_a_disc(disc, name="vortex"):
    return found(name, {1: [location_of(disc, mu=STEP)]})


@pytest.fixture
def collisions(monkeypatch):
    """Theorem G is replaced by a record of what it is asked, and gives these answers."""
    made = SimpleNamespace(asked=[], discriminant=RISING, is_positive=True)

    def collision(*asked):
        made.asked.append(asked)
        curve = Curve(asked[-1], made.discriminant, Fraction(1, 100))
        return SimpleNamespace(discriminant=curve.on, has_positive_energy=lambda: made.is_positive)

    monkeypatch.setattr(obstacles, "Pair", lambda _, *asked: asked)
    monkeypatch.setattr(obstacles, "Collision", collision)
    return made


def test_positive_discs_zeros_and_mirror_images_stand_in_no_way():
    discs = disc_of((0, 0), 1, PAIR), disc_of((-5 + 2j, -4 + 2j), 1, PAIR), disc_of((3, 4), 1)
    assert found("plane", {0: [location_of(*discs, mu=STEP)]}) == []


@pytest.mark.parametrize(
    ("centres", "signs", "status", "squares"),
    [
        ((3, 4), (-1,), REAL, None),
        ((3, -3), (1, 1), REAL, None),
        ((3, 4), PAIR, UNDECIDED, (0, 0.25)),
        ((3, 4), (1, 1, -1), UNDECIDED, (0, 0.25)),
        ((3 + 2j, 4 + 3j), PAIR, UNSTABLE, (1.5**2, 3.5**2)),
        ((3j, 2j), PAIR * 2, UNSTABLE, (1.5**2, 3.5**2)),
    ],
)
def test_what_theorem_a_alone_says_of_a_disc(centres, signs, status, squares):
    [obstacle] = of_a_disc(disc_of(centres, 0.5, signs))
    assert summary(obstacle)[:3] == (status, 1, STEP)
    assert status == REAL or obstacle.rate_squared.bounds() == squares


def test_the_rate_allows_for_the_largest_radius():
    disc = disc_of((3j, 3j), 1, PAIR)._replace(radius=arb(0.75, 0.25))
    low, high = of_a_disc(disc)[0].rate_squared.bounds()
    assert low <= 4 < 16 <= high


def test_every_disc_of_every_step_of_every_sector_without_a_floor_is_looked_at():
    discs = disc_of((3, 3), 1), disc_of((6, 6), 1, (-1,)), disc_of((9, 9), 1, PAIR)
    steps = [location_of(*discs, mu=STEP), location_of(discs[2], mu=(5, 7))]
    listed = found("vortex", {1: steps, 2: steps, 3: steps[1:]}, with_floor=[2])
    expected = [(REAL, 1, STEP), (UNDECIDED, 1, STEP), (UNDECIDED, 1, (5, 7))]
    assert [summary(each)[:3] for each in listed] == [*expected, (UNDECIDED, 3, (5, 7))]


def test_a_step_without_theorem_e_is_no_minimizer():
    [obstacle] = found("vortex", {1: [location_of(has_index=False, mu=STEP)]})
    assert summary(obstacle) == (REAL, 1, STEP, (0, 0))


def test_the_sign_of_the_discriminant_cuts_a_step_in_three(collisions):
    disc = disc_of((3, 4), 1, PAIR, pair=1)
    unstable, gap, real = of_a_disc(disc)
    assert collisions.asked == [((((3,), (1,)), "second"), disc, 7, STEP)]
    assert [each.status for each in (unstable, gap, real)] == [UNSTABLE, UNDECIDED, REAL]
    assert (unstable.mu, real.mu) == ((3, gap.mu[0]), (gap.mu[1], 5))
    assert 3.998 < gap.mu[0] <= 4 - 1 / 800 < 4 + 1 / 800 <= gap.mu[1] < 4.002
    assert float(unstable.rate_squared.bounds()[1]) == pytest.approx(8.01 / 4)


def test_a_disc_off_the_axis_is_unstable_whatever_its_pair_leaves_open(collisions):
    collisions.discriminant = Series([])
    [obstacle] = of_a_disc(disc_of((3j, 4j), 1, PAIR, pair=0))
    assert summary(obstacle)[:3] == (UNSTABLE, 1, STEP)
    assert float(obstacle.rate_squared.bounds()[1]) == pytest.approx(0.01 / 4)


def test_a_disc_of_one_sign_needs_no_pair(collisions):
    assert [each.status for each in of_a_disc(disc_of((3, 4), 1, (-1, -1), pair=0))] == [REAL]
    assert collisions.asked == []


def test_a_real_pair_is_positive_only_around_zero_in_a_symmetric_sector(collisions):
    def statuses(name, centres):
        return [each.status for each in of_a_disc(disc_of(centres, 1, PAIR, pair=0), name)]

    assert statuses("plane", (0, 0)) == [UNSTABLE, UNDECIDED]
    for name, centres in [("vortex", (0, 0)), ("plane", (0, 0.25)), ("plane", (0.25, 0))]:
        assert statuses(name, centres) == [UNSTABLE, UNDECIDED, REAL]
    collisions.is_positive = False
    assert statuses("plane", (0, 0)) == [UNSTABLE, UNDECIDED, REAL]


def test_theorem_f_answers_for_the_own_sector(monkeypatch):
    asked, tiles = [], [((3, 4), -1), ((4, 5), 0), ((5, 7), 1)]
    monkeypatch.setattr(fold, "stability", lambda _, *rest: asked.append(rest) or tiles)
    listed = found("odd", {}, uncovered=[1], nodes=1)
    assert [*map(summary, listed)] == [
        (UNSTABLE, 1, (3, 4), (0, 9)),
        (UNDECIDED, 1, (4, 5), (0, 9)),
    ]
    assert asked == [(11, 4)]


def test_the_rate_of_theorem_f_allows_for_the_largest_coupling():
    proof = SimpleNamespace(**vars(made_up("space", slope=2)), resolvent=None)
    proof.l_plus, proof.candidate.coupling_bound = [location_of(below=2)], lambda: arb(2, 1)
    [obstacle] = obstacles._of_the_slope(proof, Sector(0))
    assert obstacle.rate_squared.bounds()[1] >= 9


@pytest.mark.parametrize(("nodes", "q"), [(1, 0), (0, 1), (2, 0), (3, 1)])
def test_theorem_f_covers_no_other_sector_and_no_profile_with_a_zero(nodes, q):
    with pytest.raises(RejectedError, match=f"sector {q} is not covered"):
        found("odd", {}, uncovered=[q], nodes=nodes)
