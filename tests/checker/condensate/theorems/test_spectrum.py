"""Theorem C: its two bounds against dense matrices, and each hypothesis at its threshold."""

from types import SimpleNamespace

import numpy as np
import pytest
from flint import arb

from checker import RejectedError
from checker.condensate.format.witnesses import Coarsening
from checker.condensate.geometry.geometry import Modes
from checker.condensate.theorems import spectrum
from checker.condensate.theorems.location import Location
from checker.condensate.theorems.operators import Operators
from checker.condensate.theorems.spectrum import Floor
from tests.checker.balls import assert_bounded, doubles
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    disc_of,
    for_each,
    geometry_of,
    on_the_edge,
    random_candidate,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
HAIR = 2.0**-30
PAIR, LISTED = (1, -1), ("an eigenpair",)


def made_up(name, lowest=(-20, -10, -30), coupling=3, **changes):
    """Operators with these w_min(1), w_min(2), w_min(3) and |g|G."""
    geometry = geometry_of(PROBLEMS[name]._replace(**changes))
    g = geometry.problem.g
    return SimpleNamespace(
        geometry=geometry,
        candidate=SimpleNamespace(geometry=geometry, g=g, coupling_bound=lambda: arb(coupling)),
        w_min=lambda multiple: arb(lowest[multiple - 1]),
        softest=lambda: 1 if g > 0 else 3,
    )


def location(*inside, below=0):
    return Location(list(inside), below, arb(7), arb(0))


@pytest.fixture
def prove_sector(monkeypatch):
    """With Theorem D replaced by a record of what it is asked."""
    monkeypatch.setattr(spectrum, "enclose_disc", lambda _, *asked: [asked])

    def prove(name, sector, *discs, reach=50, floors=(), **changes):
        operators = made_up(name, **changes)
        return spectrum.prove_sector(operators, list(floors), sector, arb(reach), location(*discs))

    return prove


@for_each(PROBLEMS)
def test_theorem_c_bounds_h_from_below_and_every_eigenvalue_off_the_axis(problem, rng):
    candidate, space = random_candidate(rng, problem, radius=1e-3, half_width=1e-3)
    operators = Operators(candidate, Coarsening(12, 20, 64), Modes(0, 1))
    psi, _, mu = next(on_the_edge(rng, candidate))
    for sector in range(candidate.geometry.sector_count or 4):
        h, signs, components = space.bogoliubov(psi, mu, sector, 12)
        angular, omegas = min(components)[0], np.linalg.eigvals(signs[:, None] * h)
        assert_bounded(doubles(spectrum.floor_at(operators, [], angular)), np.linalg.eigvalsh(h))
        off_axis = abs(omegas) * (abs(omegas.imag) > 1e-7)
        assert_bounded(off_axis, doubles(spectrum.instability_bound(operators, angular)))


@pytest.mark.parametrize("charge", [0, 2, -1])
def test_h_is_not_negative_from_the_index_of_a_repulsive_state_without_zeros(charge):
    operators = made_up("plane", nodes=0, charge=charge)
    [floor], m = spectrum.floors_of_the_state(operators), abs(charge)
    assert floor == (m, 0)
    space = space_of(geometry_of(operators.geometry.problem, LONG_MESH))
    psi = space.solve(3 * space.modes(m, 1)[:, 0], m + 2, m)
    lowest = {q: np.linalg.eigvalsh(space.bogoliubov(psi, m + 2, q, 30)[0])[0] for q in range(6)}
    assert abs(lowest[0]) < 1e-6
    assert all((value > -1e-6) == (abs(m - q) >= m) for q, value in lowest.items())


def test_other_states_give_no_floor():
    assert spectrum.floors_of_the_state(made_up("plane", nodes=0, g=HAIR)) == [(0, 0)]
    assert spectrum.floors_of_the_state(made_up("odd", nodes=1, g=1)) == [(1, 0)]
    for operators in (made_up("plane", nodes=0, g=-HAIR), made_up("plane"), made_up("even")):
        assert spectrum.floors_of_the_state(operators) == []


def test_a_floor_needs_every_eigenvalue_above_the_reach():
    assert spectrum.proved_floor(3, arb(2), location()) == (3, 2)
    for found in (location(disc_of(2, 1)), location(below=1)):
        with pytest.raises(RejectedError, match="not provably above its level"):
            spectrum.proved_floor(3, arb(2), found)


def test_a_floor_holds_from_its_angular_index_on_at_the_low_end_of_its_ball():
    floors = [Floor(2, arb(5, 1)), Floor(4, arb(1)), Floor(5, arb(9))]
    found = [spectrum.floor_at(made_up("plane"), floors, ell) for ell in (1, 2, 4, 5, 40)]
    assert doubles(found) == pytest.approx([2 - 20, 4, 4, 9, 41 - 20])
    assert spectrum.floor_at(made_up("space"), [], 1) == 2.5 - 30


def test_the_bound_on_instabilities_is_lambda_plus_the_coupling():
    found = [spectrum.instability_bound(made_up("plane"), ell) for ell in (0, 4, 9, 20)]
    assert found == [9 + 3, 5 + 3, 3, 3]


@pytest.mark.parametrize(("name", "sector", "bound"), [("plane", 1, 11), ("antivortex", 1, 10)])
def test_the_reach_must_exceed_every_instability_unless_h_is_not_negative(
    prove_sector, name, sector, bound
):
    assert prove_sector(name, sector, reach=bound + HAIR) == ([], bound + HAIR)
    angular = 12 - bound
    for level in (0, 5):
        assert prove_sector(name, sector, reach=1, floors=[Floor(angular, arb(level))]) == ([], 1)
    for floors in ([], [Floor(angular, arb(-HAIR))], [Floor(angular + 1, arb(5))]):
        for reach in (bound, 1):
            with pytest.raises(RejectedError, match="too small to find every instability"):
                prove_sector(name, sector, reach=reach, floors=floors)


@pytest.mark.parametrize(("name", "own"), [("even", 0), ("odd", 1), ("vortex", 0), ("box", 0)])
def test_only_the_double_disc_at_zero_of_the_own_sector_is_passed_over(prove_sector, name, own):
    assert prove_sector(name, own, disc_of(0, 1, PAIR)) == ([], 50)
    doubtful = [(1 - own, disc_of(0, 1, PAIR)), (own, disc_of(0, 1, (1, -1, 1)))]
    doubtful += [(own, disc_of(centre, 1, PAIR)) for centre in (HAIR, -HAIR)]
    for sector, disc in doubtful[name == "box" :]:
        with pytest.raises(RejectedError, match="both Krein signs"):
            prove_sector(name, sector, disc)
    assert prove_sector(name, own, disc_of(0, 1)).complete_below == -1
    assert len(prove_sector(name, own, disc_of(3j, 1, PAIR * 2)).frequencies) == 1
    with pytest.raises(RejectedError, match="are not listed"):
        prove_sector(name, own, disc_of(0, 1, PAIR, LISTED))


def test_a_disc_is_a_mirror_image_only_wholly_to_the_left_in_a_symmetric_sector(prove_sector):
    for imag in (0, 4j):
        assert prove_sector("plane", 1, disc_of(-0.5 - HAIR + imag, 0.5, PAIR)) == ([], 50)
    for name, centre in (("plane", -0.5), ("plane", -0.25), ("vortex", -3)):
        assert len(prove_sector(name, 1, disc_of(centre + 4j, 0.5, PAIR)).frequencies) == 1
        with pytest.raises(RejectedError, match="both Krein signs"):
            prove_sector(name, 1, disc_of(centre, 0.5, PAIR))
    with pytest.raises(RejectedError, match="are not listed"):
        prove_sector("plane", 1, disc_of(-3, 1, (1,), LISTED))


def test_the_list_is_complete_up_to_the_nearest_disc_that_is_left_out(prove_sector):
    listed = [disc_of(2, 1, (1,), LISTED), disc_of(3j, 1, PAIR), disc_of(20, 1, (-1, -1), LISTED)]
    left_out = [disc_of(12, 1), disc_of(-9, 2, (-1, -1)), disc_of(30, 1)]
    found = prove_sector("vortex", 1, listed[0], *left_out, *listed[1:])
    assert found == ([(1, disc, 7) for disc in listed], 7)
    after_a_mirror_image = prove_sector("plane", 1, disc_of(-2, 1), listed[0], left_out[0])
    assert after_a_mirror_image == ([(1, listed[0], 7)], 11)


@pytest.mark.parametrize(
    ("name", "first", "angular"),
    [("plane", 3, 3), ("odd", 1, 1), ("vortex", 5, 3), ("antivortex", 5, 2), ("antivortex", 1, 0)],
)
def test_the_later_sectors_need_a_positive_floor_at_their_least_index(name, first, angular):
    operators = made_up(name)
    assert spectrum.later_sectors(operators, [Floor(angular, arb(HAIR))], first) == [([], HAIR)]
    for floor in (Floor(angular, arb(0)), Floor(angular, arb(-1)), Floor(angular + 1, arb(9))):
        with pytest.raises(RejectedError, match=f"from q = {first} on are not covered"):
            spectrum.later_sectors(operators, [floor], first)


@pytest.mark.parametrize(("name", "count"), [("even", 2), ("box", 1)])
def test_a_line_has_two_sectors_and_a_box_one(name, count):
    assert spectrum.later_sectors(made_up(name), [], count) == []
    with pytest.raises(RejectedError, match="more sectors than the problem has"):
        spectrum.later_sectors(made_up(name), [], count + 1)
