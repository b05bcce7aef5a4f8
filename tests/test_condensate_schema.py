"""The schema for traps and potentials says what the reader accepts."""

import re
from functools import cache
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import checker
from checker import reader
from checker.condensate.format import limits as condensate_limits
from checker.reading import limits

from .checker.condensate import forgeries
from .checker.condensate.format.malformed import PROFILE, small_box, small_trap
from .checker.paper.editing import get, paths, put
from .checker.paper.mutations import mutated_tree
from .support import packed
from .test_schemas import broken_rules, json_view, rules, validator

SCHEMA = validator("condensate")

# What the reader refuses and the schema does not express, as docs/condensate-format.md lists it.
BEYOND_THE_SCHEMA = re.compile(
    r"over the limit on (numbers|denominators|degrees|total work|estimated memory)"
    r"|outside the limit on (pieces|components|columns|discs): [1-9]"
    r"|bytes do not make|one for each mode|may list eigenpairs|must be positive|must not be zero"
    r"|exactly one of mu and mass|whose mass is given|two dimensions has|low must be less"
)


def confirm_agreement(tree):
    """Return the schema's rules that the tree breaks."""
    errors = list(SCHEMA.iter_errors(json_view(tree)))
    try:
        reader.read(packed(tree))
    except checker.MalformedError as error:
        refusal = str(error)
    else:
        refusal = None
    if errors:
        assert refusal, errors[0]
    else:
        assert not refusal or BEYOND_THE_SCHEMA.search(refusal), refusal
    # A problem always breaks the rules of the other kind, which shows nothing.
    for error in (each for each in errors if each.context and type(tree) is dict):
        own = int(_is_box(tree))
        error.context[:] = [each for each in error.context if each.schema_path[0] == own]
    return broken_rules(errors)


def _is_box(tree):
    return (
        "box" in problem
        if type(problem := tree.get("problem")) is dict
        else tree.get("kind") == "potential"
    )


@cache
def ends_of(keyword):
    """Each value that the schema gives this keyword."""
    return {get(SCHEMA.schema, path) for path in paths(SCHEMA.schema) if path[-1] == keyword}


def replacements(value):
    """Values on both sides of each rule that may apply."""
    if type(value) is int:
        ends = [(low - 1, low) for low in ends_of("minimum")]
        ends += [(high, high + 1) for high in ends_of("maximum")]
        return [1.0, "1", *{each for pair in ends for each in pair}]
    if type(value) is list:
        return [{}, [], [None] * 1201]
    if type(value) is dict:
        return [[], value | {"surplus": 1}]
    return [1, b"", "", "1\n", "1/02", "-1/2", "1e-1000", "trap", "potential", "0" * 501]


def _field(path):
    return (*[key for key in path if type(key) is str][-2:], type(path[-1]))


def variants(build, wanted):
    """One of each field replaced, or removed."""
    fields = {_field(path): path for path in paths(build()) if wanted(path)}
    for path in fields.values():
        for other in [None, True, *replacements(get(build(), path))]:
            yield put(build(), path, other)
        del get(without := build(), path[:-1])[path[-1]]
        yield without


def test_the_schema_is_valid_and_refers_only_to_itself():
    Draft202012Validator.check_schema(SCHEMA.schema)
    assert ends_of("$ref") == {f"#/$defs/{name}" for name in SCHEMA.schema["$defs"]}


def test_each_rule_of_the_schema_refuses_something_and_the_reader_agrees():
    assert confirm_agreement(small_trap()) == confirm_agreement(small_box()) == set()
    trees = [[], small_trap() | {"surplus": 1}, *variants(small_trap, bool)]
    trees += variants(small_box, lambda path: path[0] in ("kind", "problem"))
    broken = set().union(*map(confirm_agreement, trees))
    # No file has these views, so only the schema can be asked about them.
    for view in ({}, {"bin": 1}, {"bin": "0"}, {"bin": "00", "surplus": 1}):
        tree = put(json_view(small_trap()), (*PROFILE, "pieces", 0), view)
        broken |= broken_rules(SCHEMA.iter_errors(tree))
    assert rules(SCHEMA.schema) - broken == set()


@pytest.mark.parametrize(
    ("path", "limit"),
    [
        ("properties.breakpoints", condensate_limits.PIECES + 1),
        ("properties.interpolation", condensate_limits.PIECES),
        ("$defs.profile.properties.widths", condensate_limits.PIECES),
        ("$defs.profile.properties.pieces", condensate_limits.PIECES),
        ("$defs.trap.properties.barriers", condensate_limits.BARRIERS),
        ("$defs.spectrum.properties.sectors", condensate_limits.SECTORS),
        ("$defs.spectrum.properties.floors", condensate_limits.FLOORS),
        ("$defs.location.properties.discs", 2 * condensate_limits.MODES),
        ("$defs.disc.properties.signs", 2 * condensate_limits.MODES),
        ("$defs.disc.properties.columns", 2 * condensate_limits.MODES),
        ("$defs.disc.properties.eigenpairs", condensate_limits.CLUSTER),
    ],
)
def test_an_array_may_be_as_long_as_the_reader_allows(path, limit):
    assert get(SCHEMA.schema, path.split("."))["maxItems"] == limit <= limits.ARRAY_LENGTH


@given(st.integers(0, 2**32))
def test_the_schema_and_the_reader_agree_on_random_changes(seed):
    random = Random(seed)
    for build in 2 * [small_trap, small_box]:
        confirm_agreement(mutated_tree(build(), random))


@pytest.mark.parametrize("build", [forgeries.PLANE, forgeries.TWO_NODES, forgeries.TILT])
def test_what_the_prover_writes_fits_the_schema(build):
    assert list(SCHEMA.iter_errors(json_view(build()))) == []
