"""Files that the reader must refuse, each with the reason that must be given."""

import json
import math
from functools import partial

import msgpack

from tests.checker.paper.editing import get, put
from tests.support import packed

from .shapes import Shape, certificate_tree

SEGMENT = ("segments", 0)
STATE = (*SEGMENT, "state")
SPECTRUM = (*SEGMENT, "spectrum")
PAIR = (*SPECTRUM, "eigenpairs", 0)
B = (*STATE, "b", "values")


def small_tree():
    """The least tree in which every field of the format occurs."""
    tree = certificate_tree(Shape(eigenpairs=1, exclusion=(0, 1), is_complex=True))
    return msgpack.unpackb(packed(tree))  # so that no part of it is shared


def edited(path, value):
    return packed(put(small_tree(), path, value))


def _without(path):
    tree = small_tree()
    del get(tree, path[:-1])[path[-1]]
    return packed(tree)


def _with_duplicate(path, key, value):
    """A second entry for a key: a lax reader would believe one, and a person the other."""
    stand_in = "#" * len(key)
    return edited((*path, stand_in), value).replace(packed(stand_in), packed(key))


def _replaced(path, value, reason):
    return partial(edited, path, value), reason


_NOT_RATIONAL = "radius: expected a decimal"
MALFORMED = {
    "empty": (bytes, "the file is empty"),
    "json": (lambda: json.dumps({"verified": True}).encode(), "this is a JSON file"),
    "json_with_mark": (lambda: b'\xef\xbb\xbf \n[{"a": 1}]', "this is a JSON file"),
    "lfs_pointer": (lambda: b"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"),
    "pdf": (lambda: b"%PDF-1.7\n", "does not begin with a msgpack map"),
    "array": (lambda: packed([small_tree()]), "does not begin with a msgpack map"),
    "empty_map": (lambda: packed({}), 'the field "format" is not "nlsproof"'),
    "truncated": (lambda: packed(small_tree())[:-1], "the file is truncated"),
    "trailing_byte": (lambda: packed(small_tree()) + b"\n", "trailing bytes"),
    "two_certificates": (lambda: packed(small_tree()) * 2, "trailing bytes"),
    "reserved_byte": (lambda: b"\x81\xa1a\xc1", "not valid msgpack"),
    "invalid_utf8": (lambda: b"\x81\xa1\xff\x01", "not valid msgpack"),
    "integer_key": (lambda: b"\x81\x01\x01", "not valid msgpack"),
    "array_key": (lambda: b"\x81\x90\x01", "not valid msgpack"),
    "duplicate_sigma": (partial(_with_duplicate, (), "sigma", -1), "duplicate key"),
    "duplicate_radius": (partial(_with_duplicate, PAIR, "radius", "1"), "duplicate key"),
    "missing_field": (partial(_without, (*PAIR, "theta")), "missing field 'theta'"),
    "unknown_field": _replaced(("verified",), True, "certificate: unknown field 'verified'"),
    "unknown_inner_field": _replaced((*STATE, "Y"), "0", "state: unknown field 'Y'"),
    "binary_key": _replaced((b"sigma",), 1, "unknown field b'sigma'"),
    "escape_in_key": _replaced(("\x1b[2J\nVERIFIED",), 1, r"unknown field '\\x1b\[2J\\nVERIFIED'"),
    "other_format": _replaced(("format",), "other", 'the field "format" is not'),
    "newer_version": (lambda: packed({"format": "nlsproof", "version": 4}), "upgrade nlsproof"),
    "version_zero": _replaced(("version",), 0, "version: must be one of 1"),
    "sigma_zero": _replaced(("sigma",), 0, "sigma: must be one of 1, -1"),
    "sigma_true": _replaced(("sigma",), True, "sigma: expected an integer, found bool"),
    "sigma_float": _replaced(("sigma",), 1.0, "sigma: expected an integer, found float"),
    "unknown_claim": _replaced(("claim",), "stable", "claim: must be one of"),
    "nan": _replaced((*STATE, "radius"), math.nan, "radius: expected text, found float"),
    "infinity": _replaced((*PAIR, "theta"), math.inf, "theta: expected text, found float"),
    "nan_exponent": _replaced((*B, "exponent"), math.nan, "exponent: expected an integer"),
    "infinite_coefficient": _replaced((*B, "real", 0), -math.inf, "expected binary, found float"),
    "nan_text": _replaced((*STATE, "radius"), "nan", _NOT_RATIONAL),
    "infinity_text": _replaced((*STATE, "radius"), "inf", _NOT_RATIONAL),
    "zero_denominator": _replaced((*STATE, "radius"), "1/0", _NOT_RATIONAL),
    "long_exponent": _replaced((*STATE, "radius"), "1e-999999999", _NOT_RATIONAL),
    "final_newline": _replaced((*STATE, "radius"), "1\n", _NOT_RATIONAL),
    "arabic_digit": _replaced((*STATE, "radius"), "\N{ARABIC-INDIC DIGIT ONE}", _NOT_RATIONAL),
    "underscore": _replaced((*STATE, "radius"), "1_0", _NOT_RATIONAL),
    "extension": _replaced((*B, "real", 0), msgpack.ExtType(1, b"x"), "extension type"),
    "empty_extension": _replaced((*B, "real", 0), msgpack.ExtType(1, b""), "extension type"),
    "timestamp": _replaced(("nodes",), msgpack.Timestamp(0), "extension type"),
    "mode_zero": _replaced((*PAIR, "c", "first"), 0, "first: outside the limit on mode numbers"),
    "negative_nodes": _replaced(("nodes",), -1, "outside the limit on nodes"),
    "no_such_class": _replaced((*PAIR, "class"), 2, "outside the limit on the class"),
    "empty_window": _replaced((*PAIR, "window", "length"), 0, "length: outside the limit"),
    "empty_run": _replaced((*STATE, "b", "length"), 0, "length: outside the limit"),
    "empty_integers": _replaced((*B, "real", 0), b"", "0 bytes do not make 1 integers"),
    "no_power": _replaced((*B, "real"), [], '"real" needs one power of t or more'),
    "more_imaginary_powers": _replaced((*B, "imag"), [b"1", b"1"], '"imag" as many or none'),
    "matrix_not_square": _replaced(
        (*PAIR, "window", "inverse", "real", 0), bytes(6), "6 bytes do not make 4 integers"
    ),
}
