"""Forgeries of states with two axes."""

import numpy as np

from .editing import add_to_piece, diagonal_step, sector, sectors, state, step_of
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

claim("other_aspect", "axes alone", {"aspect": "2.001"}, f"the state: {RADII}", "mass")
claim("other_aspect_of_a_range", "axes-range", {"aspect": "2.01"}, f"the state: {RADII}")
claim("aspect_of_a_round_trap", "soliton", {"aspect": "1"}, NO_STATE)
claim("other_parity_in_z", "axes alone", {"parity": 1}, NO_STATE)
claim("other_dimension_with_two_axes", "axes alone", {"dim": 3}, NO_STATE)
claim("nodes_with_two_axes", "axes alone", {"nodes": 2}, "neither nodes nor", **MALFORMED)

# On one cell. Each factor is 0 at one end with its slope, and the bump at both.
_BUMP = [3, 0, -4, 0, 1]  # 8(1 − t²)²
_JUMP, _KINK = [8, 9, 0, -1], [2, 1, -2, -1]  # 4(1 + t)²(2 − t) and 4(1 + t)²(1 − t)


for _axis, _turned in (("rho", np.transpose), ("z", np.array)):
    for _name, _cell, _series, _reason in (
        ("jump_along_part_of_an_edge", 0, _JUMP, "a profile has a jump"),
        ("kink_along_part_of_an_edge", 0, _KINK, "a profile has a kink"),
        ("value_on_part_of_the_rim", -1, _JUMP, END),
        ("slope_on_part_of_the_rim", -1, _KINK, END),
    ):
        _added = _turned(np.outer(_series, _BUMP)).tolist()
        forgery("axes alone", _reason, PASSES, name=f"{_name}_across_{_axis}")(
            lambda tree, cell=_cell, added=_added: add_to_piece(state(tree)["profile"], cell, added)
        )


@forgery("axes-range", "a profile has a kink", PASSES)
def kink_everywhere_but_in_the_middle_of_the_range(tree):
    kink = np.outer(_BUMP, _KINK)
    add_to_piece(state(tree)["profile"], 0, [(0 * kink).tolist(), kink.tolist()])


@forgery("soliton", "from q = 0 of parity 0 on are not covered", "stability", NO_LATER)
def parity_left_out(tree):
    """The soliton's floor 0 is odd, and its snake instability is even."""
    sectors(tree)[:] = [sector(tree, 0, 1)]


@forgery("soliton", f"sector 0 of parity 0: {THETA}")
def sector_of_the_other_parity(tree):
    sector(tree, 0)["steps"] = sector(tree, 0, 1)["steps"]


@forgery("soliton", f"sector 1 of parity 0: {KREIN}", "growth_rate")
def snake_instability_called_the_zero_of_a_rotation(tree):
    """At λ = 1 this disc would hold a Jordan block, which is not passed over either."""
    step_of(tree, 1).nearest(0).update(centres=0, radius=0.8, eigenpairs=[])


@forgery(
    "axes",
    "sector 1 of parity 0: τ is not positive",
    PASSES,
    ("geometry.geometry.Modes.first_left_out", lambda m: [(n, k) for k, n in enumerate(m.counts)]),
)
def modes_along_z_left_out_below_the_reach(tree):
    levels = [0.9 + 2 * n for n in range(4)]
    step = diagonal_step([*levels, *(-each for each in levels)], 5.8)
    step.modes = [[4], [4]]
    for disc in step.discs[4:]:
        disc.signs = [-1]
    sector(tree, 1)["steps"] = [step]
