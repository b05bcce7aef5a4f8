"""Forgeries that only version 2 can write, as its outside discs have signs and heights."""

from fractions import Fraction

from .editing import text
from .registry import MALFORMED, PASSES, THETA, forgery

_REACH = "the reach R is too small to find every instability"
_SELF_ADJOINT = "the signs of a self-adjoint operator must be"
_FLOOR = "the operator is not provably above its level"


def sectors(tree):
    return tree["spectrum"]["sectors"]


@forgery("vortex 2", f"sector 2: {_REACH}", "stability")
def instability_beyond_a_small_reach(tree):
    sectors(tree)[2].set_reach(1)


@forgery("potential 2", f"sector 0: {_REACH}", PASSES)
def outside_disc_of_the_wrong_sign_with_a_small_reach(tree):
    sectors(tree)[0].set_reach(9)


@forgery("vortex 2", "only a sector's discs that have a radius", **MALFORMED)
def instability_read_from_an_outside_disc(tree):
    sectors(tree)[2].nearest(-2).radius = None


@forgery("state 2", _SELF_ADJOINT, "mass")
def negative_eigenvalue_hidden_by_its_sign(tree):
    tree["problem"]["nodes"] = 1
    (step := tree["state"]["nodes"]).set_reach(0.2)
    step.nearest(-2).update(centres=-step.nearest(-2).centres, signs=[-1])


@forgery("state 2", _SELF_ADJOINT)
def complex_centre_in_the_count_of_nodes(tree):
    step = tree["state"]["nodes"]
    step.merge(step.nearest(-2), step.nearest(2), centres=2j, signs=[1, -1])


@forgery("mass 2", "a disc's radius is not positive", "complete_below")
def frequency_called_outside(tree):
    """Its radius |z| − R is then negative, which the other sign makes up for."""
    sectors(tree)[1].nearest(1).update(radius=None, signs=[-1], eigenpairs=[])


@forgery("mass 2", f"sector 1: {THETA}")
def middle_sector_left_out(tree):
    del sectors(tree)[1]
    tree["spectrum"]["floors"] = []
    sectors(tree).extend(sectors(tree)[-1:] * 3)


@forgery("mass 2", "must have .* columns in all", **MALFORMED)
def frequency_dropped_with_its_columns(tree):
    sectors(tree)[1].discs.remove(sectors(tree)[1].nearest(1))


def raise_floor(floor, steps, rise):
    floor["level"] = text(Fraction(floor["level"]) + Fraction(rise))
    for disc in (disc for step in steps for disc in step.discs):
        disc.centres -= rise


@forgery("mass 2", _FLOOR, PASSES)
def floor_above_an_eigenvalue(tree):
    (floor,) = tree["spectrum"]["floors"]
    raise_floor(floor, [floor["location"]], 1.5)


@forgery("mass 2", _FLOOR, PASSES)
def floor_with_an_eigenvalue_within_reach(tree):
    (floor,) = tree["spectrum"]["floors"]
    raise_floor(floor, [floor["location"]], 0.75)
    floor["location"].set_reach(1)


@forgery("mass 2", f"the floor at ℓ = 1: {THETA}", "complete_below")
def floor_of_a_higher_sector(tree):
    del sectors(tree)[1:]
    tree["spectrum"]["floors"][-1]["angular"] = 1
