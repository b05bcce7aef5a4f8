"""Designed forgeries of certificates for traps and potentials, and why each must be refused."""

from collections.abc import Callable
from copy import deepcopy
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import checker
from checker import reader
from checker.arithmetic.precision import working_precision
from checker.condensate.theorems.theorem import candidate_state
from tests.support import packed

from . import editing
from .editing import (
    add_to_piece,
    centre,
    listed,
    merge,
    move,
    nearest,
    scale_profile,
    sectors_of,
    set_reach,
    text,
)

# Frequencies 1.9 and 3.8 in sector 0, and 1 and 2.8 in sector 1.
GROUND = partial(editing.trap, 1, mu=1, eigenvalues=4)
GROUND_ALONE = partial(editing.trap, 1, mu=1, eigenvalues=0)
# Three sectors with the frequencies 2, 1 and 1.88, then a floor.
PLANE = partial(editing.trap, 2, dim=2, eigenvalues=3)
AT_MASS = partial(editing.trap, 2, dim=2, eigenvalues=0)
TWO_NODES = partial(editing.trap, 1, mu="2.7", nodes=2, eigenvalues=0)
# Unstable in sector 2, at 2 + 0.027i.
VORTEX = partial(editing.trap, 1, mu="3.1", dim=2, charge=2, eigenvalues=1)
# Unstable in sector 1, at 0.054i.
WELLS = partial(editing.trap, -1, mass="0.3", barriers=((6, 1),), eigenvalues=1)
TILT = partial(editing.potential, "50*x", (0, 1), -1, mu=15, eigenvalues=2)
# Unstable in its only sector. Its next two frequencies are close to each other.
BOXED_WELLS = partial(editing.potential, "3*cos(x)", (-6, 6), -1, mass="0.05", eigenvalues=3)

PASSES = "passes"


class Forgery(NamedTuple):
    """`unguarded` is what happens with the one guard removed: the forgery PASSES, or it passes and
    the oracle contradicts the statement of that name. It is None if more stands in its way."""

    name: str
    tree: Callable
    reason: str
    unguarded: str | None
    guard: tuple[str, Callable] | None  # what to replace, if not the `require` with this reason
    error: type


FORGERIES = []


def forgery(base, reason, unguarded=None, guard=None, error=checker.RejectedError, name=None):
    def register(edit):
        def tree():
            edit(changed := base())
            return changed

        FORGERIES.append(Forgery(name or edit.__name__, tree, reason, unguarded, guard, error))
        return edit

    return register


def claim(name, base, changes, reason, *rest, **options):
    """The same witnesses, for another problem."""
    forgery(base, reason, *rest, name=name, **options)(lambda tree: tree["problem"].update(changes))


_THETA, _RADII = "θ = .* is not below 1", r"p\(r\) = .* is not negative"
_NO_STATE = f"the inverse of L₊: {_THETA}|the state: {_RADII}"
_ANALYTIC = "V is not provably analytic"
_KREIN = "a disc holds eigenvalues of both Krein signs"

# Another problem.

claim("other_mu", GROUND_ALONE, {"mu": "1.001"}, f"the state: {_RADII}", "mass")
claim("other_g", GROUND_ALONE, {"g": "1.001"}, f"the state: {_RADII}", "mass")
claim("other_sign_of_g", GROUND_ALONE, {"g": "-1"}, _NO_STATE)
claim("other_mass", AT_MASS, {"mass": "1.001"}, "the mass is not provably between", "mu")
claim("fewer_nodes", TWO_NODES, {"nodes": 0}, "has 1 zeros, and the claimed nodes need 0", "mass")
claim("more_nodes", TILT, {"nodes": 1}, "has 0 zeros, and the claimed nodes need 1", PASSES)
claim("other_parity", TWO_NODES, {"nodes": 3}, _NO_STATE)
claim("other_dimension", AT_MASS, {"dim": 3}, _NO_STATE)
claim("other_charge", VORTEX, {"charge": 1}, _NO_STATE)
claim("opposite_charge", VORTEX, {"charge": -2}, f"sector 1: {_THETA}")
claim("other_potential", TILT, {"potential": "50.001*x"}, f"the state: {_RADII}")
claim("other_box", TILT, {"box": {"low": "0.0001", "high": "1.0001"}}, f"the state: {_RADII}")
claim("barrier_left_out", WELLS, {"barriers": []}, _NO_STATE)
claim(
    "barrier_added",
    GROUND_ALONE,
    {"barriers": [{"height": "1e-4", "width": "1e9"}]},
    f"the state: {_RADII}",
    PASSES,
)

# The potential.

_UNREAD = {"error": checker.MalformedError}
_NO_BOUND = {
    "guard": ("checker.condensate.theorems.interpolation.interpolation_error", lambda *_: 0)
}
claim("abs", TILT, {"potential": "50*abs(x)"}, "not in the language", **_UNREAD)
claim("root", TILT, {"potential": "50*sqrt(x^2)"}, "not provably analytic")
claim("half_power", TILT, {"potential": "50*(x^2)^0.5"}, "one whole number", **_UNREAD)
claim("imaginary_unit", TILT, {"potential": "50*x + i*1e-30"}, "not in the language", **_UNREAD)
for _name, _term in {
    "spike_between_the_points": "1e6*exp(-(1e4*(x-0.3))^2)",
    "pole_between_the_points": "1e-30/(x-0.3)",
    "pole_times_zero": "0*(1/(x-0.3))",
    "pole_inside_a_bounded_function": "1e-30*sin(1/(x-0.3))",
    "poles_inside_the_ellipse": "1e-30/((x-0.3)^2+1e-20)",
}.items():
    claim(_name, TILT, {"potential": f"50*x + {_term}"}, _ANALYTIC, PASSES, **_NO_BOUND)


@forgery(GROUND_ALONE, _ANALYTIC)
def needle_of_a_barrier(tree):
    tree["problem"]["barriers"] = [{"height": "1", "width": "1e-200"}]


@forgery(TILT, "V is too large")
def huge_potential(tree):
    tree["problem"]["potential"] = "1e70"
    tree["interpolation"] = [{"degree": 2, "ellipse": 2**60}] * len(tree["interpolation"])


# The mesh and the profiles. The changes are of one unit in the last place.


@forgery(GROUND_ALONE, "the breakpoints must rise strictly from 0")
def mesh_that_leaves_out_the_centre(tree):
    tree["breakpoints"][0] = 1


@forgery(TILT, "the breakpoints must rise strictly from 0")
def piece_of_no_length(tree):
    tree["breakpoints"][1] = 0


@forgery(GROUND_ALONE, "the breakpoints must rise strictly from 0")
def piece_of_negative_length(tree):
    points = tree["breakpoints"]
    points[1], points[2] = points[2], points[1]


def _raise_everywhere(profile):
    for piece in range(len(profile["pieces"])):
        add_to_piece(profile, piece, [1])


def _first_pair(tree):
    return listed(sectors_of(tree)[0])[0]["eigenpairs"][0]


_END = "a profile does not vanish at its end"
_FAULTS = {
    "jump": (lambda y: add_to_piece(y, 0, [1]), "a profile has a jump"),
    "kink": (lambda y: add_to_piece(y, 0, [1, 0, -1]), "a profile has a kink"),
    "value_at_the_end": (_raise_everywhere, _END),
    "slope_at_the_end": (lambda y: add_to_piece(y, -1, [-2, -1, 2, 1]), _END),
}
for _name, _base, _profile in (
    ("state", GROUND_ALONE, lambda tree: tree["state"]["profile"]),
    ("derivative_in_mu", AT_MASS, lambda tree: tree["state"]["mass"]["slope"]),
    ("u", GROUND, lambda tree: _first_pair(tree)["u_real"]),
    ("imaginary_v", VORTEX, lambda t: listed(sectors_of(t)[2])[-1]["eigenpairs"][0]["v_imag"]),
):
    for _fault, (_edit, _reason) in _FAULTS.items():
        forgery(_base, _reason, PASSES, name=f"{_fault}_of_{_name}")(
            lambda tree, edit=_edit, profile=_profile: edit(profile(tree))
        )


@forgery(TILT, _END, PASSES)
def value_at_the_left_wall(tree):
    add_to_piece(tree["state"]["profile"], 0, [8, -9, 0, 1])


@forgery(TILT, _END, PASSES)
def value_at_the_right_wall(tree):
    add_to_piece(tree["state"]["profile"], -1, [8, 9, 0, -1])


# Theorem B.


@forgery(GROUND_ALONE, "the radius r must be positive")
def zero_radius(tree):
    tree["state"]["radius"] = "0"


@forgery(GROUND_ALONE, "the radius r must be positive", PASSES)
def negative_radius(tree):
    """Just below −2 sup|ψ̄|, p(r) is negative again, while ε is still small."""
    with working_precision(64):
        peak = float(candidate_state(reader.read(packed(tree))).peak)
    tree["state"]["radius"] = text(-2 * peak - 0.1 / (6 * peak))


@forgery(GROUND_ALONE, f"the state: {_RADII}", PASSES)
def radius_too_small(tree):
    tree["state"]["radius"] = "1e-30"


@forgery(GROUND_ALONE, f"the state: {_RADII}", PASSES)
def radius_too_large_for_a_contraction(tree):
    tree["state"]["radius"] = "0.02"


@forgery(GROUND_ALONE, "the ball holds zero", "existence")
def zero_as_a_state_below_its_linear_level(tree):
    tree["problem"].update(mu="2", nodes=2)
    scale_profile(tree["state"]["profile"], 0)
    levels = [2 * n - 1.5 for n in range(6)]
    tree["state"]["inverse"] = editing.diagonal_location(levels, 0)
    tree["state"]["nodes"] = editing.diagonal_location(levels, 1)


@forgery(GROUND_ALONE, "no disc may lie inside the reach", PASSES)
def eigenvalue_of_l_plus_within_reach(tree):
    set_reach(tree["state"]["inverse"], 1.5)
    tree["state"]["radius"] = "1e-5"


@forgery(TWO_NODES, "zero is not told apart", "mass")
def negative_eigenvalue_hidden_within_reach(tree):
    tree["problem"]["nodes"] = 0
    set_reach(tree["state"]["nodes"], 3)


@forgery(TWO_NODES, "the signs of a self-adjoint operator must be", "mass")
def negative_eigenvalue_hidden_by_its_sign(tree):
    tree["problem"]["nodes"] = 0
    set_reach(location := tree["state"]["nodes"], 0.2)
    disc = nearest(location, -2)
    disc.update(real=text(-centre(disc).real), signs=[-1])


@forgery(TWO_NODES, "the signs of a self-adjoint operator must be")
def complex_centre_in_the_count_of_nodes(tree):
    location = tree["state"]["nodes"]
    merge(location, disc := nearest(location, -2), nearest(location, 2), real=0, imag=2)
    disc["signs"] = [1, -1]


@forgery(AT_MASS, "the interval of μ is reversed", PASSES)
def negative_half_width(tree):
    mass = tree["state"]["mass"]
    mass["half_width"] = text(-Fraction(mass["half_width"]))


@forgery(AT_MASS, "the mass is not provably between", PASSES)
def interval_of_one_point(tree):
    tree["state"]["mass"]["half_width"] = "0"


@forgery(AT_MASS, f"the state: {_RADII}")
def interval_too_wide_for_the_ball(tree):
    tree["state"]["mass"]["half_width"] = "1e-3"


@forgery(AT_MASS, f"the inverse of L₊: {_THETA}")
def interval_that_reaches_the_linear_level(tree):
    tree["state"]["mass"]["half_width"] = "0.4"


@forgery(AT_MASS, "the profiles at the ends of the interval of μ leave the ball")
def ends_outside_the_ball(tree):
    scale_profile(tree["state"]["mass"]["slope"], 2**20)


# Theorem A.


@forgery(GROUND_ALONE, "the reach R must not be negative", PASSES)
def negative_reach(tree):
    set_reach(tree["state"]["inverse"], -0.1)


@forgery(GROUND, "τ is not positive")
def reach_beyond_the_modes(tree):
    set_reach(sectors_of(tree)[1], 100)


@forgery(GROUND, f"sector 1: {_THETA}", "complete_below")
def singular_x(tree):
    """An outside disc is given twice, and the one with the frequency 1 not at all."""
    location = sectors_of(tree)[1]
    nearest(location, 1).update(deepcopy(nearest(location, 100)))


@forgery(GROUND, f"sector 1: {_THETA}")
def zero_column(tree):
    editing.scale_columns(nearest(sectors_of(tree)[1], 100), 0)


@forgery(GROUND, f"sector 1: {_THETA}", "frequency")
def other_krein_sign(tree):
    nearest(sectors_of(tree)[1], 1)["signs"] = [-1]


@forgery(GROUND, "two discs overlap", PASSES)
def discs_that_touch(tree):
    location = sectors_of(tree)[1]
    one, other = nearest(location, -1), nearest(location, 1)
    gap = Fraction(other["real"]) - Fraction(one["real"])
    move(location, one, radius=gap - Fraction(other["radius"]))
    move(location, nearest(location, -3), radius=0.5)


@forgery(GROUND, "a disc is neither inside nor outside", PASSES)
def disc_across_the_reach(tree):
    location = sectors_of(tree)[1]
    set_reach(location, 3.3)
    move(location, nearest(location, -3), radius=0.6)


@forgery(GROUND, "a disc's radius is not positive", "complete_below")
def frequency_called_outside(tree):
    """Its radius |z| − R is then negative, which the other sign makes up for."""
    location = sectors_of(tree)[1]
    move(location, disc := nearest(location, 1), radius=None)
    disc.update(signs=[-1], eigenpairs=[])


@forgery(GROUND, "a disc's radius is not positive")
def disc_of_no_radius(tree):
    nearest(sectors_of(tree)[1], 1)["radius"] = "0"


@forgery(GROUND, f"sector 1: {_THETA}", "complete_below")
def frequency_moved_outside(tree):
    location = sectors_of(tree)[1]
    move(location, disc := nearest(location, 1), real=50, radius=None)
    disc["eigenpairs"] = []


@forgery(GROUND, "must have .* columns in all", error=checker.MalformedError)
def frequency_dropped_with_its_disc(tree):
    location = sectors_of(tree)[0]
    location["discs"].remove(nearest(location, 2))


@forgery(VORTEX, "only a sector's discs that have a radius", error=checker.MalformedError)
def instability_read_from_an_outside_disc(tree):
    nearest(sectors_of(tree)[2], 2)["radius"] = None


@forgery(VORTEX, "a disc overlaps its conjugate", PASSES)
def disc_across_the_real_axis(tree):
    location = sectors_of(tree)[2]
    move(location, disc := nearest(location, 2), radius=2 * centre(disc).imag)


@forgery(VORTEX, "a disc overlaps its conjugate")
def disc_below_the_real_axis(tree):
    disc = nearest(sectors_of(tree)[2], 2)
    disc["imag"] = text(-centre(disc).imag)


@forgery(GROUND, "the signs of a disc off the axis must be")
def real_frequency_given_a_growth_rate(tree):
    nearest(sectors_of(tree)[1], 1).update(imag="0.01", radius="0.005")


# Theorem C.


@forgery(VORTEX, "the reach R is too small to find every instability", "stability")
def instability_beyond_a_small_reach(tree):
    set_reach(sectors_of(tree)[2], 1)


@forgery(VORTEX, _KREIN, "stability")
def instability_inside_a_real_disc(tree):
    location = sectors_of(tree)[2]
    move(location, disc := nearest(location, 2), imag=0, radius=0.5)
    disc["eigenpairs"] = []


@forgery(WELLS, f"sector 1: {_KREIN}", "stability")
def instability_called_zero_in_another_sector(tree):
    location = sectors_of(tree)[1]
    move(location, disc := nearest(location, 0), imag=0, radius=0.8)
    disc["eigenpairs"] = []


@forgery(BOXED_WELLS, f"sector 0: {_KREIN}", "stability")
def instability_in_the_disc_of_zero(tree):
    location = sectors_of(tree)[0]
    merge(location, zero := nearest(location, 0), listed(location)[0], imag=0, radius=0.5)
    zero["eigenpairs"] = []


@forgery(WELLS, "the sectors from q = 1 on are not covered", "stability")
def unstable_sector_left_out(tree):
    del sectors_of(tree)[1]


@forgery(VORTEX, "the sectors from q = 2 on are not covered", "stability")
def sectors_end_before_the_unstable_one(tree):
    del sectors_of(tree)[2:]


@forgery(PLANE, f"sector 1: {_THETA}")
def middle_sector_left_out(tree):
    del sectors_of(tree)[1]
    tree["spectrum"]["floors"] = []
    sectors_of(tree).extend(sectors_of(tree)[-1:] * 3)


@forgery(VORTEX, f"sector 2: {_THETA}")
def sector_given_twice_in_place_of_the_unstable_one(tree):
    sectors_of(tree)[2] = sectors_of(tree)[1]


@forgery(TILT, "there are more sectors than the problem has")
def sector_given_twice(tree):
    sectors_of(tree).extend(sectors_of(tree))


def _raise_floor(tree, rise):
    floor = tree["spectrum"]["floors"][-1]
    floor["level"] = text(Fraction(floor["level"]) + rise)
    for disc in floor["location"]["discs"]:
        move(floor["location"], disc, real=Fraction(disc["real"]) - rise)
    return floor["location"]


@forgery(PLANE, "the operator is not provably above its level", PASSES)
def floor_above_an_eigenvalue(tree):
    _raise_floor(tree, Fraction(3, 2))


@forgery(PLANE, "the operator is not provably above its level", PASSES)
def floor_with_an_eigenvalue_within_reach(tree):
    set_reach(_raise_floor(tree, 1), 1)


@forgery(PLANE, f"the floor at ℓ = 1: {_THETA}", "complete_below")
def floor_of_a_higher_sector(tree):
    del sectors_of(tree)[1:]
    tree["spectrum"]["floors"][-1]["angular"] = 1


@forgery(GROUND, "zero and mirror images are not listed", PASSES)
def eigenpair_listed_for_zero(tree):
    nearest(sectors_of(tree)[0], 0)["eigenpairs"] = [_first_pair(tree)]


# Theorem D.


@forgery(VORTEX, "a disc must list all its eigenvalues or none")
def instability_not_listed(tree):
    nearest(sectors_of(tree)[2], 2)["eigenpairs"] = []


def cluster(tree):
    """Two close frequencies of BOXED_WELLS in one disc."""
    location = sectors_of(tree)[0]
    discs = listed(location)[1:]
    if len(discs) == 2:
        merge(location, *discs, real=sum(map(centre, discs)).real / 2, radius=0.5)
    return discs[0]["eigenpairs"]


@forgery(BOXED_WELLS, "a disc must list all its eigenvalues or none")
def half_of_a_cluster(tree):
    cluster(tree).pop()


@forgery(BOXED_WELLS, "the eigenfunctions are not provably independent")
def one_eigenpair_twice_in_a_cluster(tree):
    pairs = cluster(tree)
    pairs[1] = pairs[0]


@forgery(GROUND, "the eigenfunctions are not provably independent and non-zero")
def zero_eigenfunction(tree):
    for name in ("u_real", "v_real"):
        scale_profile(_first_pair(tree)[name], 0)


@forgery(GROUND, "an eigenpair's ω lies outside its disc", "complete_below")
def eigenpair_of_another_disc(tree):
    low, high = listed(sectors_of(tree)[1])
    low["eigenpairs"] = high["eigenpairs"]


@forgery(GROUND, "a real eigenvalue needs a real eigenfunction", PASSES)
def complex_multiple_of_a_real_eigenfunction(tree):
    pair = _first_pair(tree)
    pair.update(u_imag=pair["u_real"], v_imag=pair["v_real"])


@forgery(GROUND, "a listed eigenvalue is the mirror image of another", "frequency")
def frequency_listed_again_as_its_mirror_image(tree):
    location = sectors_of(tree)[1]
    disc, image = nearest(location, 1), nearest(location, -1)
    move(location, image, radius=1.01)
    for each in (disc, nearest(location, -3)):
        move(location, each, radius=0.7)
    image["eigenpairs"] = [editing.mirror_image(disc["eigenpairs"][0])]


@forgery(GROUND, "an eigenvalue is not provably different from zero", PASSES)
def enclosure_that_reaches_zero(tree):
    """Between a shift of ω̄ that passes and one that leaves no bound at all."""
    pair = nearest(sectors_of(tree)[1], 1)["eigenpairs"][0]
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
