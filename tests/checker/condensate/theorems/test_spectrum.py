"""Theorems C and E: their bounds against dense matrices, and each hypothesis at its threshold."""

from fractions import Fraction

import numpy as np
import pytest
from flint import arb

from checker import RejectedError
from checker.condensate.format.witnesses import Coarsening, Sector
from checker.condensate.theorems import spectrum
from checker.condensate.theorems.operators import Operators
from checker.condensate.theorems.spectrum import Floor
from tests.checker.balls import assert_bounded, doubles
from tests.checker.condensate.coarse import (
    LONG_MESH,
    PROBLEMS,
    disc_of,
    for_each,
    geometry_of,
    location_of,
    made_up,
    on_the_edge,
    random_candidate,
    random_segment,
    some,
    space_of,
)

pytestmark = pytest.mark.usefixtures("precise")
HAIR = 2.0**-30
PAIR, LISTED = (1, -1), ("an eigenpair",)


def at(u, v=None, parity=None):
    """The indices of u and v."""
    rest = () if parity is None else (parity,)
    return (u, *rest), (u if v is None else v, *rest)


@pytest.mark.parametrize("make", [random_candidate, random_segment])
@for_each(some("odd", "vortex", "antivortex", "space", "box", "shelf", "ellipse"))
def test_theorem_c_bounds_h_from_below_and_every_eigenvalue_off_the_axis(make, problem, rng):
    candidate, space = make(rng, problem, radius=1e-3, half_width=1e-3)
    geometry, operators = candidate.geometry, Operators(candidate, Coarsening(12, 20, 64), ())
    psi, _, mu = next(on_the_edge(rng, candidate, space))
    for q in (0, 3, 30) if geometry.sector_count is None else range(geometry.sector_count):
        h, signs, _ = space.bogoliubov(psi, mu, sector := Sector(q, q % len(geometry.axes)), 8)
        indices, omegas = geometry.indices(sector), np.linalg.eigvals(signs[:, None] * h)
        if (floor := spectrum.floor_at(operators, [], indices)) is not None:
            assert_bounded(doubles(floor), np.linalg.eigvalsh(h))
        off_axis = abs(omegas) * (abs(omegas.imag) > 1e-7)
        assert_bounded(off_axis, doubles(spectrum.instability_bound(operators, indices)))
        assert_bounded(omegas.imag, doubles(candidate.coupling_bound()))


@pytest.mark.parametrize("charge", [0, 2, -1])
def test_h_is_not_negative_from_the_index_of_a_repulsive_state_without_zeros(charge):
    operators = made_up("plane", nodes=0, charge=charge)
    floors, m, geometry = spectrum.floors_of_the_state(operators), abs(charge), operators.geometry
    assert floors == [(at(m), 0)]
    space = space_of(geometry_of(geometry.problem, LONG_MESH))
    psi = space.solve(3 * space.lowest_mode((m,)), m + 2, (m,))
    for q in range(6):
        lowest = np.linalg.eigvalsh(space.bogoliubov(psi, m + 2, (q,), 30)[0])[0]
        floor = spectrum.floor_at(operators, floors, geometry.indices(Sector(q)))
        assert (lowest > -1e-6, abs(lowest) < 1e-6) == (floor is not None, q == 0)


def test_other_states_give_no_floor():
    assert spectrum.floors_of_the_state(made_up("plane", nodes=0, g=HAIR)) == [(at(0), 0)]
    assert spectrum.floors_of_the_state(made_up("odd", nodes=1, g=1)) == [(at(1), 0)]
    assert spectrum.floors_of_the_state(made_up("cut line")) == [(at(2, 2, 1), 0)]
    for operators in (made_up("plane", nodes=0, g=-HAIR), made_up("plane"), made_up("even")):
        assert spectrum.floors_of_the_state(operators) == []


def test_a_floor_needs_every_eigenvalue_above_the_reach_on_every_step():
    empty = location_of()
    for level, floors in [(2, [(at(3), 2)]), (0, [(at(3), 0)]), (-HAIR, []), (arb(1, 2), [])]:
        assert spectrum.floors_of_a_level((3,), arb(level), [empty, empty]) == floors
    for found in (location_of(disc_of(2, 1)), location_of(below=1)):
        with pytest.raises(RejectedError, match="not provably above its level"):
            spectrum.floors_of_a_level((3,), arb(2), [empty, found, empty])


def test_a_sector_is_a_floor_only_if_theorem_e_holds_with_no_inside_disc_on_every_step():
    steps = [location_of(reach=each) for each in (3, 2, 5)]
    assert spectrum.floors_of_a_sector(at(3, 1), steps) == [(at(3, 1), 2)]
    for other in (location_of(disc_of(2, 1)), location_of(has_index=False)):
        assert spectrum.floors_of_a_sector(at(3, 1), [*steps, other]) == []


def test_a_floor_holds_from_its_angular_index_on_at_the_low_end_of_its_ball():
    floors = [Floor(at(2), arb(5, 1)), Floor(at(4), arb(1)), Floor(at(5), arb(9))]
    found = [spectrum.floor_at(made_up("plane"), floors, at(ell)) for ell in (2, 4, 5, 40)]
    assert doubles(found) == pytest.approx([4, 4, 9, 41 - 20])
    assert spectrum.floor_at(made_up("plane"), floors, at(1)) is None


def test_the_plain_floor_is_that_of_the_lower_index_and_counts_only_if_positive():
    for indices in (at(30, 40), at(40, 30)):
        assert spectrum.floor_at(made_up("space"), [], indices) == 31.5 - 30
    assert spectrum.floor_at(made_up("plane"), [], at(19)) is None
    assert spectrum.floor_at(made_up("plane", (HAIR - 20, 0, 0)), [], at(19)) == HAIR
    assert spectrum.floor_at(made_up("cut line"), [], at(20, 20, 1)) == 21 + 3.75 - 20


def test_a_floor_covers_only_sectors_in_which_both_indices_and_the_parity_are_as_high():
    operators, floors = (
        made_up("cut line"),
        [Floor(at(3, 1, 1), arb(2)), Floor(at(9, 9, 0), arb(1))],
    )
    covered = {at(3, 1, 1): 2, at(4, 2, 1): 2, at(9, 9, 0): 1, at(9, 9, 1): 2}
    for indices in (*covered, at(4, 0, 1), at(2, 2, 1), at(1, 3, 1), at(4, 2, 0)):
        assert spectrum.floor_at(operators, floors, indices) == covered.get(indices)


@pytest.mark.parametrize("bound", [spectrum.floor_at, spectrum.instability_bound])
def test_on_a_segment_w_min_is_that_of_the_whole_of_it(bound):
    asked = []
    for slope in (0, 2):
        operators = made_up("plane", slope=slope)
        operators.w_min = lambda _, ends: asked.append(ends) or arb(0)
        bound(operators, *[[]] * (bound is spectrum.floor_at), at(1))
    assert asked == [(5, 5), (3, 7)]


def test_the_bound_on_instabilities_is_lambda_plus_the_coupling():
    indices = [at(0), at(4, 8), at(8, 4), at(9), at(20)]
    found = [spectrum.instability_bound(made_up("plane"), each) for each in indices]
    assert found == [9 + 3, 5 + 3, 5 + 3, 3, 3]
    assert spectrum.instability_bound(made_up("cut line"), at(1, 1, 1)) == 10 - 2 - 3.75 + 3


def test_the_reach_must_exceed_every_instability_unless_theorem_e_holds():
    operators = made_up("plane")
    spectrum.confirm_reach(operators, at(1), location_of(reach=0))
    spectrum.confirm_reach(operators, at(1), location_of(reach=11 + HAIR, has_index=False))
    for reach in (11, 1):
        with pytest.raises(RejectedError, match="too small to find every instability"):
            spectrum.confirm_reach(operators, at(1), location_of(reach=reach, has_index=False))


def is_open(name, sector, disc):
    found = spectrum.open_discs(geometry_of(PROBLEMS[name]), Sector(*sector), location_of(disc))
    assert found in ([], [disc])
    return bool(found)


@pytest.mark.parametrize(
    ("name", "own", "other"),
    [
        ("even", (0,), (1,)),
        ("odd", (1,), (0,)),
        ("vortex", (0,), (1,)),
        ("cut line", (0, 1), (0, 0)),
    ],
)
def test_only_the_double_disc_at_zero_of_the_own_sector_is_passed_over(name, own, other):
    assert not is_open(name, own, disc_of(0, 1, PAIR))
    assert not is_open(name, own, disc_of((0, 0), 1, PAIR))
    assert is_open(name, other, disc_of(0, 1, PAIR))
    for signs in ((1,), (1, -1, 1), PAIR * 2):
        assert is_open(name, own, disc_of(0, 1, signs))
    for centres in (HAIR, -HAIR, (0, HAIR), (HAIR, 0)):
        assert is_open(name, own, disc_of(centres, 1, PAIR))
    assert is_open(name, own, disc_of(3j, 1, PAIR * 2))
    with pytest.raises(RejectedError, match="are not listed"):
        is_open(name, own, disc_of(0, 1, PAIR, LISTED))


@pytest.mark.parametrize("imag", [0, 4j])
def test_a_disc_is_a_mirror_image_only_wholly_to_the_left_in_a_symmetric_sector(imag):
    for centres in (-0.5 - HAIR, (-3, -0.5 - HAIR)):
        assert not is_open("plane", (1,), disc_of(np.add(centres, imag), 0.5, PAIR))
    for centres in (-0.5, -0.25, 3, (-3, -0.5), (-0.5, -3)):
        assert is_open("plane", (1,), disc_of(np.add(centres, imag), 0.5, PAIR))
    assert is_open("vortex", (1,), disc_of(-3 + imag, 0.5, PAIR))
    with pytest.raises(RejectedError, match="are not listed"):
        is_open("plane", (1,), disc_of(-3 + imag, 1, (1,), LISTED))


def test_a_disc_is_positive_if_it_keeps_clear_of_zero_on_the_side_of_its_signs():
    for centres, signs in [(1 + HAIR, (1,)), (-2, (-1, -1)), ((3, 1 + HAIR), (1,))]:
        assert spectrum.is_positive(disc_of(centres, 1, signs))
    for centres, signs in [
        (1, (1,)),
        (0.5, (1,)),
        (2, (-1,)),
        (-2, (1,)),
        (2, PAIR),
        (2 + 2j, PAIR),
        ((3, 1), (1,)),
        ((3, -3), (1,)),
        ((-9, 2), (-1,)),
    ]:
        assert not spectrum.is_positive(disc_of(centres, 1, signs))


@pytest.mark.parametrize(
    ("name", "listed", "unlisted"),
    [
        ("plane", [], [(0, 0)]),
        ("odd", [], [(0, 0), (1, 0)]),
        ("odd", [(1, 0)], [(0, 0)]),
        ("vortex", [(1, 0), (3, 0)], [(0, 0), (2, 0)]),
        ("cut line", [], [(0, 1)]),
        ("cut line", [(2, 0), (1, 1)], [(0, 0), (1, 0), (0, 1)]),
    ],
)
def test_no_sector_is_lost_before_the_last_that_is_listed_or_the_own(name, listed, unlisted):
    geometry = geometry_of(PROBLEMS[name])
    assert spectrum.unlisted_sectors(geometry, [Sector(*each) for each in listed]) == unlisted


@pytest.mark.parametrize(
    ("name", "first", "u", "v"),
    [
        ("plane", 3, 3, 3),
        ("even", 1, 1, 1),
        ("vortex", 5, 7, 3),
        ("vortex", 1, 3, 0),
        ("antivortex", 5, 2, 8),
        ("antivortex", 1, 0, 4),
    ],
)
def test_the_later_sectors_need_a_positive_floor_at_their_least_indices(name, first, u, v):
    operators, listed = made_up(name), [Sector(first - 1)]
    assert spectrum.later_floors(operators, [Floor(at(u, v), arb(HAIR))], listed) == [HAIR]
    for floor in (
        Floor(at(u, v), arb(0)),
        Floor(at(u + 1, v), arb(9)),
        Floor(at(u, v + 1), arb(9)),
    ):
        with pytest.raises(RejectedError, match=f"from q = {first} on are not covered"):
            spectrum.later_floors(operators, [floor], listed)


def test_on_a_segment_the_later_floor_may_be_zero_but_not_missing():
    operators = made_up("plane", slope=Fraction(1))
    assert spectrum.later_floors(operators, [Floor(at(1), arb(0))], []) == [0]
    with pytest.raises(RejectedError, match="from q = 1 on are not covered"):
        spectrum.later_floors(operators, [], [])


def test_each_parity_needs_a_floor_for_its_later_sectors():
    operators, even, odd = made_up("cut line"), at(0, 2, 0), at(0, 3, 1)
    floors = [Floor(even, arb(1)), Floor(odd, arb(2))]
    assert spectrum.later_floors(operators, floors, []) == [1, 2]
    with pytest.raises(RejectedError, match="from q = 0 of parity 0 on are not covered"):
        spectrum.later_floors(operators, [Floor(at(0, 0, 1), arb(2))], [])
    with pytest.raises(RejectedError, match="from q = 1 of parity 1 on are not covered"):
        spectrum.later_floors(operators, [Floor(at(2, 6, 0), arb(2))], [Sector(3, 0)])


@pytest.mark.parametrize(("name", "count"), [("even", 2), ("box", 1)])
def test_a_line_has_two_sectors_and_a_box_one(name, count):
    assert spectrum.later_floors(made_up(name), [], [Sector(count - 1)]) == []
    with pytest.raises(RejectedError, match="more sectors than the problem has"):
        spectrum.later_floors(made_up(name), [], [Sector(count)])


def test_when_the_sectors_of_one_parity_end_those_of_the_other_are_still_due():
    with pytest.raises(RejectedError, match="from q = 0 of parity 1 on are not covered"):
        spectrum.later_floors(made_up("ellipse"), [], [Sector(1, 0)])
