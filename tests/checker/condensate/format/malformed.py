"""Files for traps and potentials that the reader must refuse, each with its reason."""

from functools import partial

from tests.checker.paper.editing import get, put
from tests.support import packed, tree_of

from .shapes import Shape, certificate_tree, version_2_tree

SEGMENT = ("segments", 0)
PROFILE = (*SEGMENT, "profile")
INVERSE = (*SEGMENT, "inverse", 0)
FLOOR = (*SEGMENT, "spectrum", "floors", 0)
SECTOR = (*SEGMENT, "spectrum", "sectors", 0)
STEP = (*SECTOR, "steps", 0)
DISC = (*STEP, "inside", 0)
PAIR = (*SECTOR, "pairs", 0)
OLD_SECTOR = ("spectrum", "sectors", 0)
OLD_DISC = (*OLD_SECTOR, "discs", 0)

# Each gives a fresh tree. Between them, every field of each version occurs.
_TRAP, _BOX = Shape(barriers=1, mass=True, sectors=1, floors=1, listed=1), Shape("sin(x)")
_RANGE = Shape(aspect="2", segments=1, sectors=1, floors=1, listed=1)
small_trap, small_box, small_range = (
    partial(tree_of, packed(certificate_tree(each))) for each in (_TRAP, _BOX, _RANGE)
)
old_trap, old_box = (partial(tree_of, packed(version_2_tree(each))) for each in (_TRAP, _BOX))


def edited(path, value, build=small_trap):
    return packed(put(build(), path, value))


def _replaced(path, value, reason, build=small_trap):
    return partial(edited, path, value, build), reason


def _problem(reason, build=small_trap, **changes):
    return _replaced(("problem",), build()["problem"] | changes, reason, build)


def _twice(path, reason, build=small_trap):
    return _replaced(path, 2 * get(build(), path), reason, build)


def _shared(trap, box, state):
    """The rules of both versions. `state` is the path to the witnesses of Theorem B."""
    in_trap, in_box = partial(_replaced, build=trap), partial(_replaced, build=box)
    one_given, witness = "exactly one of mu", "goes with a problem whose mass is given"
    mesh = ("breakpoints", 0) if trap()["version"] == 3 else ("breakpoints",)
    return {
        "version_one": in_trap(("version",), 1, "unknown field 'kind'"),
        "unknown_kind": in_trap(("kind",), "lattice", "kind: must be one of"),
        "other_kind": in_trap(("kind",), "potential", "problem: unknown field 'dim'"),
        "claim": in_trap(("stable",), True, "certificate: unknown field 'stable'"),
        "bound": in_trap((*state, "nodes", "theta"), "0", "nodes: unknown field 'theta'"),
        "zero_g": _problem("g: must not be zero", trap, g="-0.0"),
        "mu_and_mass": _problem(one_given, trap, mu="1"),
        "neither_mu_nor_mass": _problem(one_given, trap, mass=None),
        "zero_mass": _problem("mass: must be positive", trap, mass="0"),
        "mass_without_witness": in_trap((*state, "mass"), None, witness),
        "witness_without_mass": in_box((*state, "mass"), get(trap(), state)["mass"], witness),
        "four_dimensions": _problem("dim: must be one of 1, 2, 3", trap, dim=4),
        "charge_on_the_line": _problem("has a charge", trap, dim=1, charge=1),
        "charge_in_space": _problem("has a charge", trap, dim=3, charge=1),
        "zero_width": in_trap(("problem", "barriers", 0, "width"), "0", "width: must be positive"),
        "empty_box": in_box(("problem", "box", "low"), "1", "low must be less"),
        "no_potential": _problem("the potential cannot be read", box, potential=""),
        "code": _problem("the potential cannot be read", box, potential="__import__('os')"),
        "escape": _problem("the potential cannot be read", box, potential="x\x1b[2J"),
        "one_breakpoint": in_trap(mesh, [0], "limit on breakpoints"),
        "negative_breakpoint": in_trap((*mesh, 0), -1, "limit on breakpoints"),
        "piece_without_interpolant": in_trap(mesh, [0, 1, 2], "limit on pieces"),
        "degree_zero": in_trap(("interpolation", 0, "degree"), 0, "limit on degrees"),
        "flat_ellipse": in_trap(("interpolation", 0, "ellipse"), 1, "limit on ellipses"),
        "surplus_piece": _twice((*state, "profile", "pieces"), "limit on pieces", trap),
        "surplus_width": _twice((*state, "profile", "widths"), "limit on pieces", trap),
        "ragged_integers": in_trap((*state, "profile", "widths", 0), 2, "1 bytes do not make"),
    }


_old = partial(_replaced, build=old_trap)
_OLD_INNER = get(old_trap(), OLD_DISC) | {"columns": [{"exponent": 0, "width": 1, "values": b"1"}]}
VERSION_2 = _shared(old_trap, old_box, ("state",)) | {
    "as_version_three": _old(("version",), 3, "missing field 'mu_range'"),
    "range": _problem("unknown field 'mu_range'", old_trap, mu_range=None),
    "aspect": _problem("unknown field 'aspect'", old_trap, aspect="2"),
    "layers": _old(("state", "profile", "layers"), 1, "unknown field 'layers'"),
    "no_sector": _old(OLD_SECTOR[:-1], [], "limit on sectors"),
    "sector_of_one_component": _old((*OLD_SECTOR, "modes"), [2], "limit on components"),
    "no_mode": _old((*OLD_SECTOR, "modes"), [2, 0], "limit on modes"),
    "no_disc": _old((*OLD_SECTOR, "discs"), [], "limit on discs"),
    "missing_column": _old((*OLD_SECTOR, "discs"), [get(old_trap(), OLD_DISC)], "2 columns in all"),
    "disc_without_columns": _old((*OLD_DISC, "signs"), [], "limit on columns"),
    "sign_without_column": _old((*OLD_DISC, "signs"), [1, 1], "limit on columns"),
    "sign_zero": _old((*OLD_DISC, "signs", 0), 0, "must be one of 1, -1"),
    "short_column": _old((*OLD_DISC, "columns", 0, "values"), b"1", "each must have 2 entries"),
    "eigenpair_outside": _old((*OLD_DISC, "radius"), None, "may list eigenpairs"),
    "eigenpair_of_l_plus": _old(("state", "inverse", "discs", 0), _OLD_INNER, "may list eigen"),
}

_in_range = partial(_replaced, build=small_range)
_UNIT, _NIL = {"low": "0", "high": "1"}, "must be nil"
_LISTING, _PAIRED = get(small_trap(), DISC), get(small_range(), DISC)
_SECTOR = get(small_range(), SECTOR)
VERSION_3 = _shared(small_trap, small_box, SEGMENT) | {
    "as_version_two": _replaced(("version",), 2, "unknown field 'mu_range'"),
    "range_and_mass": _problem("exactly one of mu", mu_range=_UNIT),
    "range_and_mu": _problem("exactly one of mu", small_range, mu="1"),
    "range_of_one_point": _in_range(("problem", "mu_range", "high"), "0", "low must be less"),
    "zero_aspect": _problem("aspect: must be positive", small_range, aspect="0"),
    "aspect_on_the_line": _problem("dim: must be one of 2, 3", small_range, dim=1),
    "aspect_and_nodes": _problem("neither nodes nor barriers", small_range, nodes=1),
    "aspect_and_barrier": _problem("neither nodes nor barriers", aspect="2"),
    "charge_in_an_ellipse": _problem("has a charge", small_range, charge=1),
    "odd_without_aspect": _problem("parity: must be one of 0$", parity=1),
    "parity_two": _problem("parity: must be one of 0, 1", small_range, parity=2),
    "surplus_axis": _twice(("breakpoints",), "limit on axes"),
    "missing_axis": _in_range(("breakpoints",), [[0, 1]], "limit on axes"),
    "cell_without_coefficients": _in_range(("breakpoints", 1), [0, 1, 2], "limit on pieces"),
    "no_segment": _in_range(("segments",), [], "limit on segments"),
    "two_segments_at_a_point": _twice(("segments",), "limit on segments"),
    "segment_with_length_at_a_point": _replaced((*SEGMENT, "mu"), _UNIT, _NIL),
    "segment_without_length": _in_range((*SEGMENT, "mu"), None, "mu: expected a map"),
    "reversed_segment": _in_range((*SEGMENT, "mu", "low"), "2", "low must be less"),
    "range_without_spectrum": _in_range((*SEGMENT, "spectrum"), None, "spectrum: expected a map"),
    "mass_in_a_range": _in_range((*SEGMENT, "mass"), {}, "whose mass is given"),
    "rows_with_one_axis": _replaced((*PROFILE, "rows", 0), 2, "limit on rows"),
    "layers_at_a_point": _replaced((*PROFILE, "layers"), 2, "limit on layers"),
    "no_row": _in_range((*PROFILE, "rows", 0), 0, "limit on rows"),
    "no_layer": _in_range((*PROFILE, "layers"), 0, "limit on layers"),
    "unfilled_row": _in_range((*PROFILE, "rows", 0), 2, "do not fill its rows and layers"),
    "unfilled_layer": _in_range((*PROFILE, "layers"), 2, "do not fill its rows and layers"),
    "repeated_sector": _twice(SECTOR[:-1], "must rise strictly"),
    "falling_q": _in_range(SECTOR[:-1], [_SECTOR | {"q": 1}, _SECTOR], "must rise strictly"),
    "falling_parity": _in_range(
        SECTOR[:-1], [_SECTOR | {"parity": 1}, _SECTOR | {"q": 1}], "must rise strictly"
    ),
    "negative_q": _replaced((*SECTOR, "q"), -1, "limit on sectors"),
    "odd_sector_with_one_axis": _replaced((*SECTOR, "parity"), 1, "parity: must be one of 0$"),
    "floor_of_one_axis": _in_range((*FLOOR, "angular"), [0], "limit on axes"),
    "floor_of_parity_two": _in_range((*FLOOR, "angular", 1), 2, "must be one of 0, 1"),
    "no_step": _in_range(STEP[:-1], [], "limit on steps"),
    "no_step_of_l_plus": _in_range(INVERSE[:-1], [], "limit on steps"),
    "no_step_of_a_floor": _in_range((*FLOOR, "steps"), [], "limit on steps"),
    "two_steps_at_a_point": _twice(STEP[:-1], "limit on steps"),
    "step_with_length_at_a_point": _replaced((*STEP, "mu"), _UNIT, _NIL),
    "step_without_length": _in_range((*STEP, "mu"), None, "mu: expected a map"),
    "reversed_step": _in_range((*STEP, "mu", "low"), "2", "low must be less"),
    "nodes_on_a_step": _in_range((*SEGMENT, "nodes", "mu"), _UNIT, _NIL),
    "sector_of_one_component": _replaced((*STEP, "modes"), [[2]], "limit on components"),
    "l_plus_of_two_components": _twice((*INVERSE, "modes"), "limit on components"),
    "no_mode": _replaced((*STEP, "modes"), [[2], [0]], "limit on modes"),
    "no_mode_of_the_second_axis": _in_range((*STEP, "modes"), [[2], []], "of a second axis"),
    "modes_of_a_second_axis": _twice((*STEP, "modes", 0), "of a second axis"),
    "oblong_x": _replaced((*STEP, "x", "values"), b"123456", "2 columns of 2 entries"),
    "missing_centre": _replaced((*STEP, "outside", 0, "values"), b"", "one centre for each"),
    "surplus_centre": _twice((*STEP, "outside", 0, "values"), "one centre for each"),
    "surplus_columns": _in_range((*DISC, "signs"), [1, 1, 1], "one centre for each"),
    "outside_at_two_ends_of_a_point": _twice((*STEP, "outside"), "limit on ends"),
    "centre_at_one_end": _in_range((*DISC, "centres"), _LISTING["centres"], "limit on ends"),
    "inside_without_radius": _replaced((*DISC, "radius"), None, "radius: expected text"),
    "disc_without_columns": _replaced((*DISC, "signs"), [], "limit on columns"),
    "sign_zero": _replaced((*DISC, "signs", 0), 0, "must be one of 1, -1"),
    "eigenpair_of_l_plus": _replaced((*INVERSE, "inside"), [_LISTING], "only a sector's discs"),
    "pair_of_l_plus": _in_range((*INVERSE, "inside"), [_PAIRED], "only a sector's discs"),
    "eigenpair_in_a_range": _in_range((*DISC, "eigenpairs"), [{}], "limit on eigenpairs"),
    "pair_at_a_point": _replaced(PAIR[:-1], [{}], "limit on pairs"),
    "unknown_pair": _in_range((*DISC, "pair"), 1, "names a pair that its sector lacks"),
    "negative_pair": _in_range((*DISC, "pair"), -1, "names a pair that its sector lacks"),
    "larger_matrix": _twice((*PAIR, "matrix"), "limit on entries", small_range),
    "four_columns_of_z": _twice((*PAIR, "v"), "limit on columns", small_range),
}
MALFORMED = {
    f"{name}, version {version}": case
    for version, cases in ((2, VERSION_2), (3, VERSION_3))
    for name, case in cases.items()
}
