"""Forgeries of single states with one axis.

trap has the frequencies 1.9 and 3.8 in sector 0, and 1 and 2.8 in sector 1. mass, in the plane,
has three sectors. vortex is unstable in sector 2, at 2 + 0.027i, and barrier in sector 1, at
0.055i. wells is unstable in its only sector, where its next two frequencies share a disc.
"""

from copy import deepcopy
from fractions import Fraction

import checker
from checker.arithmetic.precision import working_precision
from checker.condensate.theorems.segment import Setting
from tests.checker.condensate.samples import certificate

from .editing import (
    add_to_piece,
    diagonal_step,
    mirror_image,
    packed,
    scale_profile,
    sector,
    sectors,
    state,
    step_of,
    text,
)
from .registry import (
    END,
    KREIN,
    MALFORMED,
    NO_LATER,
    NO_STATE,
    PASSES,
    RADII,
    THETA,
    claim,
    forgery,
)

_ANALYTIC = "V is not provably analytic"

# Another problem.

claim("other_mu", "trap alone", {"mu": "1.001"}, f"the state: {RADII}", "mass")
claim("other_g", "trap alone", {"g": "1.001"}, f"the state: {RADII}", "mass")
claim("other_sign_of_g", "trap alone", {"g": "-1"}, NO_STATE)
claim("other_mass", "mass alone", {"mass": "1.001"}, "the mass is not provably between", "mu")
claim("fewer_nodes", "nodes", {"nodes": 0}, "has 1 zeros, and the claimed nodes need 0", "mass")
claim("more_nodes", "potential", {"nodes": 1}, "has 0 zeros, and the claimed nodes need 1", PASSES)
claim("other_parity", "nodes", {"nodes": 3}, NO_STATE)
claim("other_dimension", "mass alone", {"dim": 3}, NO_STATE)
claim("other_charge", "vortex", {"charge": 1}, NO_STATE)
claim("opposite_charge", "vortex", {"charge": -2}, f"sector 1: {THETA}")
claim("other_potential", "potential", {"potential": "50.001*x"}, f"the state: {RADII}")
claim("other_box", "potential", {"box": {"low": "0.0001", "high": "1.0001"}}, f"the state: {RADII}")
claim("barrier_left_out", "barrier", {"barriers": []}, NO_STATE)
claim(
    "barrier_added",
    "trap alone",
    {"barriers": [{"height": "1e-4", "width": "1e9"}]},
    f"the state: {RADII}",
    PASSES,
)

# The potential.

_NO_BOUND = {"guard": ("theorems.interpolation.interpolation_error", lambda *_: 0)}
claim("abs", "potential", {"potential": "50*abs(x)"}, "not in the language", **MALFORMED)
claim("root", "potential", {"potential": "50*sqrt(x^2)"}, "not provably analytic")
claim("half_power", "potential", {"potential": "50*(x^2)^0.5"}, "one whole number", **MALFORMED)
claim(
    "imaginary_unit",
    "potential",
    {"potential": "50*x + i*1e-30"},
    "not in the language",
    **MALFORMED,
)
for _name, _term in {
    "spike_between_the_points": "1e6*exp(-(1e4*(x-0.3))^2)",
    "pole_between_the_points": "1e-30/(x-0.3)",
    "pole_times_zero": "0*(1/(x-0.3))",
    "pole_inside_a_bounded_function": "1e-30*sin(1/(x-0.3))",
    "poles_inside_the_ellipse": "1e-30/((x-0.3)^2+1e-20)",
}.items():
    claim(_name, "potential", {"potential": f"50*x + {_term}"}, _ANALYTIC, PASSES, **_NO_BOUND)


@forgery("trap alone", _ANALYTIC)
def needle_of_a_barrier(tree):
    tree["problem"]["barriers"] = [{"height": "1", "width": "1e-200"}]


@forgery("potential", "V is too large")
def huge_potential(tree):
    tree["problem"]["potential"] = "1e70"
    tree["interpolation"] = [{"degree": 2, "ellipse": 2**60}] * len(tree["interpolation"])


# The mesh and the profiles. The changes are of one unit in the last place.


@forgery("trap alone", "the breakpoints must rise strictly from 0")
def mesh_that_leaves_out_the_centre(tree):
    tree["breakpoints"][0][0] = 1


@forgery("potential", "the breakpoints must rise strictly from 0")
def piece_of_no_length(tree):
    tree["breakpoints"][0][1] = 0


@forgery("trap alone", "the breakpoints must rise strictly from 0")
def piece_of_negative_length(tree):
    points = tree["breakpoints"][0]
    points[1], points[2] = points[2], points[1]


def _raise_everywhere(profile):
    for piece in range(len(profile["pieces"])):
        add_to_piece(profile, piece, [1])


def _first_pair(tree):
    return step_of(tree, 0).listed()[0].eigenpairs[0]


_FAULTS = {
    "jump": (lambda y: add_to_piece(y, 0, [1]), "a profile has a jump"),
    "kink": (lambda y: add_to_piece(y, 0, [1, 0, -1]), "a profile has a kink"),
    "value_at_the_end": (_raise_everywhere, END),
    "slope_at_the_end": (lambda y: add_to_piece(y, -1, [-2, -1, 2, 1]), END),
}
for _name, _base, _profile in (
    ("state", "trap alone", lambda tree: state(tree)["profile"]),
    ("derivative_in_mu", "mass alone", lambda tree: state(tree)["mass"]["slope"]),
    ("u", "trap", lambda tree: _first_pair(tree)["u_real"]),
    ("imaginary_v", "vortex", lambda t: step_of(t, 2).listed()[-1].eigenpairs[0]["v_imag"]),
):
    for _fault, (_edit, _reason) in _FAULTS.items():
        forgery(_base, _reason, PASSES, name=f"{_fault}_of_{_name}")(
            lambda tree, edit=_edit, profile=_profile: edit(profile(tree))
        )


@forgery("potential", END, PASSES)
def value_at_the_left_wall(tree):
    add_to_piece(state(tree)["profile"], 0, [8, -9, 0, 1])


@forgery("potential", END, PASSES)
def value_at_the_right_wall(tree):
    add_to_piece(state(tree)["profile"], -1, [8, 9, 0, -1])


# Theorem B.


@forgery("trap alone", "the radius r must be positive")
def zero_radius(tree):
    state(tree)["radius"] = "0"


@forgery("trap alone", "the radius r must be positive", PASSES)
def negative_radius(tree):
    """Just below −2 sup|ψ̄|, p(r) is negative again, while ε is still small."""
    with working_precision(64):
        peak = float(Setting.of(certificate("trap")).candidate(*certificate("trap").segments).peak)
    state(tree)["radius"] = text(-2 * peak - 0.3 / (6 * peak))


@forgery("trap alone", f"the state: {RADII}", PASSES)
def radius_too_small(tree):
    state(tree)["radius"] = "1e-30"


@forgery("trap alone", f"the state: {RADII}", PASSES)
def radius_too_large_for_a_contraction(tree):
    state(tree)["radius"] = "0.04"


@forgery("trap alone", "the ball holds zero", "existence")
def zero_as_a_state_below_its_linear_level(tree):
    tree["problem"].update(mu="2", nodes=2)
    scale_profile(state(tree)["profile"], 0)
    levels = [2 * n - 1.5 for n in range(6)]
    state(tree)["inverse"][0] = diagonal_step(levels, 0)
    state(tree)["nodes"] = diagonal_step(levels, 1)


@forgery("trap alone", "no disc may lie inside the reach", PASSES)
def eigenvalue_of_l_plus_within_reach(tree):
    state(tree)["inverse"][0].set_reach(1.5)
    state(tree)["radius"] = "1e-5"


@forgery("nodes", "zero is not told apart", "mass")
def negative_eigenvalue_hidden_within_reach(tree):
    tree["problem"]["nodes"] = 0
    state(tree)["nodes"].set_reach(3)


@forgery("mass alone", "the interval of μ is reversed", PASSES)
def negative_half_width(tree):
    mass = state(tree)["mass"]
    mass["half_width"] = text(-Fraction(mass["half_width"]))


@forgery("mass alone", "the mass is not provably between", PASSES)
def interval_of_one_point(tree):
    state(tree)["mass"]["half_width"] = "0"


@forgery("mass alone", f"the state: {RADII}")
def interval_too_wide_for_the_ball(tree):
    state(tree)["mass"]["half_width"] = "1e-3"


@forgery("mass alone", f"the inverse of L₊: {THETA}")
def interval_that_reaches_the_linear_level(tree):
    state(tree)["mass"]["half_width"] = "0.6"


@forgery("mass alone", "the profiles at the ends of the interval of μ leave the ball")
def ends_outside_the_ball(tree):
    scale_profile(state(tree)["mass"]["slope"], 2**20)


# Theorem A.


@forgery("trap alone", "the reach R must not be negative", PASSES)
def negative_reach(tree):
    state(tree)["inverse"][0].set_reach(-0.1)


@forgery("trap", "τ is not positive")
def reach_beyond_the_modes(tree):
    step_of(tree, 1).set_reach(30)


@forgery("trap", f"sector 1: {THETA}", "complete_below")
def singular_x(tree):
    """An outside disc is given twice, and the one with the frequency 1 not at all."""
    step = step_of(tree, 1)
    step.nearest(1).update(**vars(deepcopy(step.nearest(100))))


@forgery("trap", f"sector 1: {THETA}")
def zero_column(tree):
    step_of(tree, 1).nearest(100).vectors *= 0


@forgery("trap", f"sector 1: {THETA}", "frequency")
def other_krein_sign(tree):
    step_of(tree, 1).nearest(1).signs = [-1]


@forgery("trap", "two discs overlap", PASSES)
def discs_that_touch(tree):
    step = step_of(tree, 1)
    one, other = step.nearest(-1), step.nearest(1)
    one.radius = Fraction(other.centres[0].real) - Fraction(one.centres[0].real) - other.radius
    step.nearest(-3).radius = 0.5


@forgery("trap", "a disc is neither inside nor outside", PASSES)
def disc_across_the_reach(tree):
    step_of(tree, 1).set_reach(3.3)
    step_of(tree, 1).nearest(-3).radius = 0.6


@forgery("trap", "a disc's radius is not positive")
def disc_of_no_radius(tree):
    step_of(tree, 1).nearest(1).radius = 0


@forgery("trap", f"sector 1: {THETA}", "complete_below")
def frequency_moved_outside(tree):
    step_of(tree, 1).nearest(1).update(centres=50, radius=None)


@forgery("trap", "must have 12 columns of 12 entries", **MALFORMED)
def frequency_dropped_with_its_disc(tree):
    step = step_of(tree, 0)
    step.discs.remove(step.nearest(2))


@forgery("vortex", "a disc overlaps its conjugate", PASSES)
def disc_across_the_real_axis(tree):
    disc = step_of(tree, 2).nearest(2)
    disc.radius = 2 * disc.centres[0].imag


@forgery("vortex", "a disc overlaps its conjugate")
def disc_below_the_real_axis(tree):
    disc = step_of(tree, 2).nearest(2)
    disc.centres = disc.centres.conjugate()


@forgery("trap", "the signs of a disc off the axis must be")
def real_frequency_given_a_growth_rate(tree):
    step_of(tree, 1).nearest(1).update(centres=1 + 0.01j, radius=0.005)


# Theorems C and E.


@forgery("vortex", KREIN, "stability")
def instability_inside_a_real_disc(tree):
    step_of(tree, 2).nearest(2).update(centres=2, radius=0.5, eigenpairs=[])


@forgery("barrier", f"sector 1: {KREIN}", "stability")
def instability_called_zero_in_another_sector(tree):
    step_of(tree, 1).nearest(0).update(centres=0, radius=0.8, eigenpairs=[])


@forgery("wells", f"sector 0: {KREIN}", "stability")
def instability_in_the_disc_of_zero(tree):
    step = step_of(tree, 0)
    step.merge(step.nearest(0), step.listed()[0], radius=0.5, eigenpairs=[])


@forgery("barrier", "the sectors from q = 1 on are not covered", "stability", NO_LATER)
def unstable_sector_left_out(tree):
    del sectors(tree)[1]


@forgery("vortex", "the sectors from q = 2 on are not covered", "stability", NO_LATER)
def sectors_end_before_the_unstable_one(tree):
    del sectors(tree)[2:]


@forgery("vortex", f"sector 2: {THETA}")
def sector_given_twice_in_place_of_the_unstable_one(tree):
    sector(tree, 2)["steps"] = sector(tree, 1)["steps"]


@forgery("potential", "there are more sectors than the problem has")
def sector_given_twice(tree):
    sectors(tree).append(sector(tree, 0) | {"q": 1})


@forgery("vortex", "sector 2 is not covered", "stability")
def unstable_sector_between_others_left_out(tree):
    sectors(tree).remove(sector(tree, 2))


@forgery("vortex", "the sectors from q = 4 on are not covered")
def later_sectors_with_a_floor_of_just_zero(tree):
    sectors(tree).pop()


def _floor_by_u_alone(operators, floors, indices):
    return max(each.level for each in floors if each.indices[0] <= indices[0])


@forgery(
    "pinned",
    "the sectors from q = 2 on are not covered",
    "stability",
    ("theorems.spectrum.floor_at", _floor_by_u_alone),
)
def positive_sector_before_the_charge_settles_the_rest(tree):
    """A barrier pins this vortex of charge 2. H is positive in sector 1, but 2 is unstable."""
    step_of(tree, 1).set_reach(1 / 256)
    del sectors(tree)[2:]


@forgery("trap", "the operator is not provably above its level", PASSES)
def floor_of_zero_for_an_operator_with_a_kernel(tree):
    floor = {"angular": [0], "level": "0", "steps": [state(tree)["nodes"]]}
    state(tree)["spectrum"]["floors"].append(floor)


@forgery("vortex", f"sector 1: {THETA}", PASSES)
def mode_of_the_wrong_sign_beyond_the_reach(tree):
    """The format gives an outside column the sign of its centre, and this one has the other."""
    step_of(tree, 1).set_reach(0.5)


@forgery("vortex", f"sector 2: {THETA}", "stability")
def instability_beyond_the_reach(tree):
    step_of(tree, 2).set_reach(1)


@forgery("nodes", f"the nodes: {THETA}", "mass")
def negative_eigenvalue_moved_above_the_reach(tree):
    tree["problem"]["nodes"] = 0
    state(tree)["nodes"].nearest(-2).centres *= -1


@forgery("trap", "zero and mirror images are not listed", PASSES)
def eigenpair_listed_for_zero(tree):
    step_of(tree, 0).nearest(0).eigenpairs = [_first_pair(tree)]


# Theorem D.


@forgery("vortex", "a disc must list all its eigenvalues or none")
def instability_not_listed(tree):
    step_of(tree, 2).nearest(2).eigenpairs = []


def _cluster(tree):
    return step_of(tree, 0).listed()[1].eigenpairs


@forgery("wells", "a disc must list all its eigenvalues or none")
def half_of_a_cluster(tree):
    _cluster(tree).pop()


@forgery("wells", "the eigenfunctions are not provably independent")
def one_eigenpair_twice_in_a_cluster(tree):
    pairs = _cluster(tree)
    pairs[1] = pairs[0]


@forgery("trap", "the eigenfunctions are not provably independent and non-zero")
def zero_eigenfunction(tree):
    for name in ("u_real", "v_real"):
        scale_profile(_first_pair(tree)[name], 0)


@forgery("trap", "an eigenpair's ω lies outside its disc", "complete_below")
def eigenpair_of_another_disc(tree):
    low, high = step_of(tree, 1).listed()
    low.eigenpairs = high.eigenpairs


@forgery("trap", "a real eigenvalue needs a real eigenfunction", PASSES)
def complex_multiple_of_a_real_eigenfunction(tree):
    pair = _first_pair(tree)
    pair.update(u_imag=pair["u_real"], v_imag=pair["v_real"])


@forgery("trap", "a listed eigenvalue is the mirror image of another", "frequency")
def frequency_listed_again_as_its_mirror_image(tree):
    step = step_of(tree, 1)
    step.nearest(1).radius = step.nearest(-3).radius = 0.7
    step.nearest(-1).update(radius=1.01, eigenpairs=[mirror_image(*step.nearest(1).eigenpairs)])


@forgery("trap", "an eigenvalue is not provably different from zero", PASSES)
def enclosure_that_reaches_zero(tree):
    """Between a shift of ω̄ that passes and one that leaves no bound at all."""
    pair = step_of(tree, 1).nearest(1).eigenpairs[0]
    omega, low, high = Fraction(pair["real"]), Fraction(0), Fraction(1, 8)
    for _ in range(20):
        pair["real"] = text(omega + (shift := (low + high) / 2))
        try:
            checker.check(packed(tree))
            low = shift
        except checker.RejectedError as error:
            if "different from zero" in str(error):
                return
            high = shift
