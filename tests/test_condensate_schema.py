"""The schemas for traps and potentials say what the reader accepts."""

import re
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from jsonschema.validators import extend
from referencing import Registry

import checker
from checker import reader
from checker.condensate.format import limits as own
from checker.reading import limits

from .checker.condensate.format import malformed
from .checker.paper.editing import get, paths, put
from .checker.paper.mutations import mutated_tree
from .support import DATA, packed, proved_potential, proved_trap, tree_of
from .test_schemas import broken_rules, json_view, rules, validator


def _items(validator, items, instance, schema):
    """Only a test of an array's length fills it with nil, and one error for those is enough."""
    is_filled = type(instance) is list and instance[:2] == [None, None]
    check = Draft202012Validator.VALIDATORS["items"]
    return check(validator, items, [None] if is_filled else instance, schema)


_Validator = extend(Draft202012Validator, {"items": _items})
SCHEMAS = {
    version: _Validator(validator(name).schema, registry=Registry())
    for version, name in ((2, "condensate"), (3, "condensate-3"))
}
# A trap, a box, and in version 3 a range with two axes.
BASES = {
    2: [malformed.old_trap, malformed.old_box],
    3: [malformed.small_trap, malformed.small_box, malformed.small_range],
}
both_versions = pytest.mark.parametrize("version", SCHEMAS)

# What the reader refuses and a schema does not express: values of rationals, cost, and the rules
# that tie one field to another.
_BEYOND_BOTH = (
    r"over the limit on (numbers|denominators|degrees|total work|estimated memory)"
    r"|outside the limit on (pieces|components|columns|discs): [1-9]"
    r"|bytes do not make|one for each mode|may list eigenpairs|must be positive|must not be zero"
    r"|exactly one of mu|whose mass is given|has a charge|low must be less"
)
_BEYOND_3 = (
    r"|outside the limit on (axes|ends|segments|steps|modes of a second axis): [12] "
    r"|outside the limit on (rows|layers|pairs|eigenpairs in a disc): \d+ is not in [01]..[01]$"
    r"|over the limit on (modes|bits of a centre|columns in all)|one centre for each|do not fill"
    r"|must be nil|(mu|spectrum): expected a map, found NoneType|must rise strictly|names a pair"
    r"|parity: must be one of 0$|dim: must be one of 2, 3|angular\[1\]: must be one of"
    r"|neither nodes nor|only a sector's discs"
)
BEYOND_THE_SCHEMA = {2: re.compile(_BEYOND_BOTH), 3: re.compile(_BEYOND_BOTH + _BEYOND_3)}


def confirm_agreement(version, tree):
    """Return the schema's rules that the tree breaks."""
    errors = list(SCHEMAS[version].iter_errors(json_view(tree)))
    try:
        reader.read(packed(tree))
    except checker.MalformedError as error:
        refusal = str(error)
    else:
        refusal = None
    if errors:
        assert refusal, errors[0]
    else:
        assert not refusal or BEYOND_THE_SCHEMA[version].search(refusal), refusal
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


def bounds(errors):
    """Both sides of each bound on a number that these errors name."""
    for error in errors:
        yield from bounds(error.context)
        if step := {"minimum": -1, "maximum": 1}.get(error.validator):
            yield from (error.validator_value, error.validator_value + step)


def replacements(version, tree, path):
    """Values on both sides of each rule that may apply."""
    value = get(tree, path)
    if type(value) is int:
        views = (put(json_view(tree), path, far) for far in (-(2**63), 2**63))
        ends = {each for view in views for each in bounds(SCHEMAS[version].iter_errors(view))}
        return [1.0, "1", *(ends or range(-2, 5))]
    if type(value) is list:
        return [{}, [], [None] * (limits.ARRAY_LENGTH + 1)]
    if type(value) is dict:
        return [[], value | {"surplus": 1}]
    return [1, b"", "", "1\n", "1/02", "-1/2", "1e-1000", "trap", "potential", "0" * 501]


def _field(path):
    return (*[key for key in path if type(key) is str][-2:], type(path[-1]))


def variants(version):
    """One of each field replaced, or removed."""
    fields = {}
    for build in BASES[version]:
        tree = build()
        for path in paths(tree):
            kind = tree["kind"] if path[0] in ("kind", "problem") else None
            fields[_field(path), type(get(tree, path)), kind] = build, path
    for build, path in fields.values():
        for other in [None, True, *replacements(version, build(), path)]:
            yield put(build(), path, other)
        del get(without := build(), path[:-1])[path[-1]]
        yield without


@both_versions
def test_a_schema_is_valid_and_refers_only_to_itself(version):
    Draft202012Validator.check_schema(schema := SCHEMAS[version].schema)
    targets = {get(schema, path) for path in paths(schema) if path[-1] == "$ref"}
    assert targets == {f"#/$defs/{name}" for name in schema["$defs"]}


@both_versions
def test_each_rule_of_a_schema_refuses_something_and_the_reader_agrees(version):
    schema, trap = SCHEMAS[version], BASES[version][0]
    assert not any(confirm_agreement(version, build()) for build in BASES[version])
    trees = [[], trap() | {"surplus": 1}, *variants(version)]
    broken = set().union(*(confirm_agreement(version, tree) for tree in trees))
    # No file has these views, so only the schema can be asked about them.
    piece = next(path for path in paths(trap()) if type(get(trap(), path)) is bytes)
    for view in ({}, {"bin": 1}, {"bin": "0"}, {"bin": "00", "surplus": 1}):
        broken |= broken_rules(schema.iter_errors(put(json_view(trap()), piece, view)))
    assert rules(schema.schema) - broken == set()


_ARRAYS = {
    "interpolation": own.PIECES,
    "barriers": own.BARRIERS,
    "sectors": own.SECTORS,
    "floors": own.FLOORS,
    "signs": 2 * own.MODES,
    "eigenpairs": own.CLUSTER,
    "modes": 2,
}
LONGEST = {
    2: _ARRAYS
    | {"breakpoints": own.PIECES + 1}
    | dict.fromkeys(["widths", "pieces"], own.PIECES)
    | dict.fromkeys(["discs", "columns"], 2 * own.MODES),
    3: _ARRAYS
    | {"breakpoints items": own.PIECES + 1, "modes items": own.MODES, "matrix": 4}
    | {"segments": own.SEGMENTS, "steps": own.STEPS, "pairs": own.PAIRS}
    | {"inside": 2 * own.TWO_AXIS_MODES}
    | dict.fromkeys(["widths", "rows", "pieces"], limits.ARRAY_LENGTH)
    | dict.fromkeys(["breakpoints", "angular", "outside", "centres", "columns"], 2),
}


@both_versions
def test_an_array_may_be_as_long_as_the_reader_allows(version):
    schema = SCHEMAS[version].schema
    longest = {
        " ".join(path[-3:-1] if path[-2] == "items" else path[-2:-1]): get(schema, path)
        for path in paths(schema)
        if path[-1] == "maxItems"
    }
    assert longest == LONGEST[version]


@both_versions
@given(st.integers(0, 2**32))
def test_a_schema_and_the_reader_agree_on_random_changes(version, seed):
    random = Random(seed)
    for build in BASES[version]:
        confirm_agreement(version, mutated_tree(build(), random))


@both_versions
def test_what_the_prover_writes_fits_its_schema_alone(version):
    files = [each.read_bytes() for each in DATA.glob(f"format-{version}/*.msgpack")]
    if version == 3:
        files += [proved_trap(1, dim=2, charge=2, mu="3.5"), proved_potential("x", (0, 1), 2)]
    assert files
    for view in map(json_view, map(tree_of, files)):
        assert [each for each in SCHEMAS if SCHEMAS[each].is_valid(view)] == [version]
