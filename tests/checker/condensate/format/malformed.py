"""Files for traps and potentials that the reader must refuse, each with its reason."""

from functools import partial

from tests.checker.paper.editing import put
from tests.support import packed, tree_of

from .shapes import Shape, certificate_tree

PROFILE = ("state", "profile")
INVERSE = ("state", "inverse")
SECTOR = ("spectrum", "sectors", 0)
DISC = (*SECTOR, "discs", 0)
COLUMN = (*DISC, "columns", 0)

_TRAP = packed(certificate_tree(Shape(barriers=1, mass=True, sectors=1, floors=1, listed=1)))
_BOX = packed(certificate_tree(Shape("sin(x)")))


def small_trap():
    """The least tree in which every field of a trap occurs."""
    return tree_of(_TRAP)


def small_box():
    return tree_of(_BOX)


def edited(path, value, build=small_trap):
    return packed(put(build(), path, value))


def _replaced(path, value, reason, build=small_trap):
    return partial(edited, path, value, build), reason


def _charge_on_the_line():
    tree = small_trap()
    tree["problem"].update(dim=1, charge=1)
    return packed(tree)


_PAIRS = small_trap()["spectrum"]["sectors"][0]["discs"][0]["eigenpairs"]
_INNER = small_trap()["state"]["inverse"]["discs"][0] | {"radius": "1", "eigenpairs": _PAIRS}
_ONE_GIVEN, _WITNESS = "exactly one of mu and mass", "goes with a problem whose mass is given"
MALFORMED = {
    "version_one": _replaced(("version",), 1, "unknown field 'kind'"),
    "unknown_kind": _replaced(("kind",), "lattice", "kind: must be one of"),
    "other_kind": _replaced(("kind",), "potential", "problem: unknown field 'dim'"),
    "claim": _replaced(("stable",), True, "certificate: unknown field 'stable'"),
    "bound": _replaced((*INVERSE, "theta"), "0", "inverse: unknown field 'theta'"),
    "zero_g": _replaced(("problem", "g"), "-0.0", "g: must not be zero"),
    "mu_and_mass": _replaced(("problem", "mu"), "1", _ONE_GIVEN),
    "neither_mu_nor_mass": _replaced(("problem", "mass"), None, _ONE_GIVEN),
    "zero_mass": _replaced(("problem", "mass"), "0", "mass: must be positive"),
    "mass_without_witness": _replaced(("state", "mass"), None, _WITNESS),
    "witness_without_mass": _replaced(
        ("state", "mass"), small_trap()["state"]["mass"], _WITNESS, small_box
    ),
    "four_dimensions": _replaced(("problem", "dim"), 4, "dim: must be one of 1, 2, 3"),
    "charge_on_the_line": (_charge_on_the_line, "only a state in two dimensions has a charge"),
    "zero_width": _replaced(("problem", "barriers", 0, "width"), "0", "width: must be positive"),
    "empty_box": _replaced(("problem", "box", "low"), "1", "low must be less", small_box),
    "no_potential": _replaced(("problem", "potential"), "", "it is empty", small_box),
    "code": _replaced(("problem", "potential"), "__import__('os')", "cannot be read", small_box),
    "escape": _replaced(("problem", "potential"), "x\x1b[2J", "U.001B", small_box),
    "one_breakpoint": _replaced(("breakpoints",), [0], "limit on breakpoints"),
    "negative_breakpoint": _replaced(("breakpoints", 0), -1, "limit on breakpoints"),
    "piece_without_interpolant": _replaced(("breakpoints",), [0, 1, 2], "limit on pieces"),
    "degree_zero": _replaced(("interpolation", 0, "degree"), 0, "limit on degrees"),
    "flat_ellipse": _replaced(("interpolation", 0, "ellipse"), 1, "limit on ellipses"),
    "surplus_piece": _replaced((*PROFILE, "pieces"), [b"", b""], "limit on pieces"),
    "ragged_integers": _replaced((*PROFILE, "widths", 0), 2, "1 bytes do not make integers of 2"),
    "no_sector": _replaced(SECTOR[:-1], [], "limit on sectors"),
    "sector_of_one_component": _replaced((*SECTOR, "modes"), [2], "limit on components"),
    "no_mode": _replaced((*SECTOR, "modes"), [2, 0], "limit on modes"),
    "no_disc": _replaced((*SECTOR, "discs"), [], "limit on discs"),
    "disc_without_columns": _replaced((*DISC, "signs"), [], "limit on columns"),
    "sign_without_column": _replaced((*DISC, "signs"), [1, 1], "limit on columns"),
    "sign_zero": _replaced((*DISC, "signs", 0), 0, "must be one of 1, -1"),
    "short_column": _replaced((*COLUMN, "values"), b"1", "each must have 2 entries"),
    "eigenpair_outside": _replaced((*DISC, "radius"), None, "may list eigenpairs"),
    "eigenpair_of_l_plus": _replaced((*INVERSE, "discs", 0), _INNER, "may list eigenpairs"),
}
