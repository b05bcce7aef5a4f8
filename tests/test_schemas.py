"""The schemas say what the reader accepts and what `check --json` prints."""

import json
import re
from copy import deepcopy
from dataclasses import replace
from functools import cache
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator
from referencing import Registry

import checker
from checker import reader
from checker.paper.format import limits as paper_limits
from checker.reading import limits

from .checker.paper import editing
from .checker.paper.editing import get, paths, put
from .checker.paper.format.malformed import SEGMENT, small_tree
from .checker.paper.mutations import mutated_tree
from .checker.verdict.samples import VERDICTS
from .support import DATA, ROOT, packed, proved_potential, proved_trap, run

ANNOTATIONS = {"$schema", "title", "description"}
APPLICATORS = {"$ref", "$defs", "properties", "items"}

# What the reader refuses and a schema cannot express, as docs/certificate-format.md lists it.
BEYOND_THE_SCHEMA = re.compile(
    r"over the limit on (\|μ\||the decay s|radii|the weight θ|mode numbers|mantissa|total work"
    r"|estimated memory)|outside the limit on the class: (\d\d?|1\d\d|20[01]) "
    r'|: [1-9]\d* bytes do not make|"imag" as many or none'
)


def validator(name):
    schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text(encoding="utf-8"))
    return Draft202012Validator(schema, registry=Registry())


CERTIFICATE, RESULT = validator("certificate"), validator("result")


def json_view(node):
    if isinstance(node, dict):
        return {key: json_view(value) for key, value in node.items()}
    if isinstance(node, list):
        return list(map(json_view, node))
    if isinstance(node, float):
        return object()  # it has no view, and fits no rule
    return {"bin": node.hex()} if isinstance(node, bytes) else node


def rules(schema):
    """Every keyword that can refuse something, with the identity of the schema it is in."""
    found = {(id(schema), keyword) for keyword in schema.keys() - ANNOTATIONS - APPLICATORS}
    inner = [*schema.get("properties", {}).values(), *schema.get("$defs", {}).values()]
    inner += schema.get("oneOf", []) + schema.get("anyOf", [])
    return found.union(*map(rules, inner + ([schema["items"]] if "items" in schema else [])))


def broken_rules(errors):
    errors = list(errors)
    found = {(id(error.schema), error.validator) for error in errors}
    return found.union(*(broken_rules(error.context) for error in errors))


def variants(tree, replacements):
    """The tree with each value replaced or removed, and each map given an unknown field."""
    yield []
    yield tree | {"surplus": 1}
    for path in paths(tree):
        value = get(tree, path)
        for other in [None, True, *replacements(value)]:
            yield put(deepcopy(tree), path, other)
        if isinstance(value, dict):
            yield put(deepcopy(tree), path, value | {"surplus": 1})
        without = deepcopy(tree)
        del get(without, path[:-1])[path[-1]]
        yield without


def confirm_agreement(tree):
    """Return the schema's rules that the tree breaks."""
    broken = broken_rules(CERTIFICATE.iter_errors(json_view(tree)))
    try:
        reader.read(packed(tree))
    except checker.MalformedError as error:
        refusal = str(error)
    else:
        refusal = None
    if broken:
        assert refusal, f"only the schema refuses {tree}"
    else:
        assert not refusal or BEYOND_THE_SCHEMA.search(refusal), refusal
    return broken


def edge_cases(value):
    if type(value) is int or value is None:
        tops = [
            limits.NODES + 1,
            paper_limits.WINDOW_MODES,
            limits.PRECISION,
            limits.EXPONENT,
            paper_limits.MODE,
        ]
        ends = [limits.NODES, *tops, *(top + 1 for top in tops)]
        return [1.0, "1", -limits.EXPONENT - 1, -limits.EXPONENT, -1, 0, 1, 63, *ends]
    if type(value) is str:
        return [1, "", "1\n", "+1", "1/02", "-1/2", "1e-1000", "0" * 500, "0" * 501]
    if type(value) is list and {*map(type, value)} <= {bytes}:
        return [[], *([b"1234"] * (paper_limits.DEGREE + extra) for extra in (1, 2))]
    if type(value) is list:
        return [[], [None] * (limits.ARRAY_LENGTH + 1)]
    return [b"", "00", {}]


@pytest.mark.parametrize("each", [CERTIFICATE, RESULT], ids=["certificate", "result"])
def test_a_schema_is_valid_and_refers_only_to_itself(each):
    Draft202012Validator.check_schema(each.schema)
    targets = {get(each.schema, path) for path in paths(each.schema) if path[-1] == "$ref"}
    assert targets == {f"#/$defs/{name}" for name in each.schema["$defs"]}


def test_each_rule_of_the_certificate_schema_refuses_something_and_the_reader_agrees():
    assert confirm_agreement(small_tree()) == set()
    broken = set().union(*map(confirm_agreement, variants(small_tree(), edge_cases)))
    # No file has these views, so only the schema can be asked about them.
    for view in ({"bin": 1}, {"bin": "00", "surplus": 1}):
        tree = put(json_view(small_tree()), (*SEGMENT, "state", "b", "values", "real", 0), view)
        broken |= broken_rules(CERTIFICATE.iter_errors(tree))
    assert broken == rules(CERTIFICATE.schema)


@given(st.integers(0, 2**32))
def test_the_schema_and_the_reader_agree_on_random_changes(seed):
    random, tree = Random(seed), editing.point(1, "-30", 1, 1)
    for _ in range(8):
        confirm_agreement(mutated_tree(tree, random))


@cache
def certificates():
    return {
        "complete": editing.point(1, "-9"),
        "state": editing.point(-1, "100/3", eigenvalues=0),
        "partial": editing.point(1, "-20", 1, 1),
        "unstable": editing.point(1, "-20", 1),
        "interval": editing.interval(1, "-5", "-4.5"),
    }


def test_what_the_prover_writes_fits_the_certificate_schema():
    for tree in certificates().values():
        assert list(CERTIFICATE.iter_errors(json_view(tree))) == []


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    trees = certificates() | {"rejected": small_tree(), "malformed": {}}
    for name, tree in trees.items():
        (folder / name).write_bytes(packed(tree))
    names, printed = [*trees, "missing"], {}
    for flags in ((), ("--verbose",), ("--require", "controllable")):
        lines = run("check", "--json", *flags, *names, cwd=folder).stdout.splitlines()
        printed |= {
            (name, *flags): json.loads(line) for name, line in zip(names, lines, strict=True)
        }
    return printed


def test_every_kind_of_output_fits_the_result_schema(results):
    assert [key for key, result in results.items() if not RESULT.is_valid(result)] == []
    assert all(results[name, "--verbose"]["proofs"] for name in certificates())
    assert [name for name, each in VERDICTS.items() if not RESULT.is_valid(each.to_json())] == []
    assert not results["partial", "--require", "controllable"]["verified"]
    assert RESULT.is_valid(checker.check(packed(certificates()["complete"])).to_json())


@cache
def condensates():
    """Verdicts with details, between which every key occurs."""
    small = {"dim": 2, "aspect": 2, "digits": 1}
    certificates = {
        "vortex": proved_trap(1, dim=2, charge=2, mu="3.5"),
        "alone": proved_trap(3, eigenvalues=0),
        "box": proved_potential("x", (0, 1), 2),
        "two axes": proved_trap(1, mu="1.6", eigenvalues=1, **small),
        "range": proved_potential("x", (0, 1), 2, mu_range=(7, 8), digits=1),
    }
    return {name: checker.check(data, details=True) for name, data in certificates.items()}


def two_axis_range():
    """Made up, since a true one is dear."""
    point, verdict = condensates()["two axes"], condensates()["range"]
    part = replace(verdict.parts[0], status="unstable", sectors=(1,), parities=(0,))
    problem = verdict.problem._replace(equation=point.problem._replace(mu=None))
    return replace(verdict, problem=problem, parts=(part, replace(part, growth_rate=None)))


def test_real_traps_and_potentials_fit_the_result_schema():
    for verdict in (*condensates().values(), two_axis_range()):
        for each in (verdict, replace(verdict, proofs=())):
            assert list(RESULT.iter_errors(each.to_json())) == []


def test_what_earlier_releases_printed_fits_the_result_schema():
    lines = [
        line for file in DATA.glob("*/results.jsonl") for line in file.read_bytes().splitlines()
    ]
    assert lines
    assert [line for line in lines if not RESULT.is_valid(json.loads(line))] == []


def test_each_rule_of_the_result_schema_refuses_something(results):
    def wrong(value):
        return [-2, "?", False, *([[], 2 * value] if type(value) is list else [])]

    branches = {"complete": "point", "interval": "mu_interval", "rejected": "failure"}
    broken = broken_rules(RESULT.iter_errors([]))
    cases = [(results[name, "--verbose"], branch) for name, branch in branches.items()]
    cases += [({"file": "a"} | VERDICTS[name].to_json(), "condensate") for name in ("line", "box")]
    cases += [(condensates()["two axes"].to_json(), "condensate")]
    cases += [({"file": "a"} | two_axis_range().to_json(), "condensate_range")]
    # A state's problem is no range's, nor the reverse.
    (point, _), (span, _) = cases[-2:]
    for one, other in ((point, span), (span, point)):
        errors = list(RESULT.iter_errors(one | {"problem": other["problem"]}))
        assert errors
        broken |= {each for each in broken_rules(errors) if each[1] == "not"}
    for original, branch in cases:
        # Each against its own branch, since a result breaks the others anyway.
        own = RESULT.evolve(schema=RESULT.schema["$defs"][branch])
        result = deepcopy(original)
        del result.get("proofs", [])[1:]
        assert own.is_valid(result)
        for variant in variants(result, wrong):
            broken |= broken_rules(own.iter_errors(variant))
    assert broken == rules(RESULT.schema)
