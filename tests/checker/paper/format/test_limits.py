"""A file past a limit is refused, with the limit named, before any ball arithmetic begins."""

import re
from functools import reduce

import pytest

import checker
from checker import reader
from checker.paper.format import limits as own
from checker.reading import container, limits
from tests.checker.paper import editing
from tests.checker.paper.editing import put
from tests.confirmation import confirm_verdict
from tests.support import ROOT, packed, proved, proved_range

from .malformed import PAIR, SPECTRUM, STATE, B, edited
from .shapes import Shape, certificate_tree


@pytest.fixture
def no_arithmetic(monkeypatch):
    def reached(*_, **__):
        pytest.fail("the file got past the reader")

    monkeypatch.setattr("checker.paper.theorems.theorem.prove_segment", reached)


def field(path, convert=int):
    return lambda value: edited(path, convert(value))


def shaped(**sizes):
    return packed(certificate_tree(Shape(**sizes)))


def texts(characters):
    pieces = ["x" * 500] * (characters // 500) + ["x" * (characters % 500)]
    return packed({"a": pieces})


def items(count):
    """The map, its entry and the outer array are 3 items, and each inner array is 1000."""
    full, rest = divmod(count - 3, 1000)
    return packed({"a": [[0] * 998] * full + [0] * rest})


# The name in the message, the limit, and a file in which the quantity has a given value.
FIELD_LIMITS = [
    ("nodes", limits.NODES, field(("nodes",))),
    ("|μ|", own.MU, field(("mu", "high"), str)),
    ("|μ|", own.MU, field(("segments", 0, "mu", "low"), lambda size: f"-{size}")),
    ("precision", limits.PRECISION, field((*STATE, "precision"))),
    ("precision", limits.PRECISION, field((*SPECTRUM, "precision"))),
    ("the decay s", own.DECAY, field((*STATE, "decay"), str)),
    ("the decay s", own.DECAY, field((*SPECTRUM, "decay"), str)),
    ("radii", own.SCALE, field((*STATE, "radius"), str)),
    ("radii", own.SCALE, field((*PAIR, "radius"), str)),
    ("the weight θ", own.SCALE, field((*PAIR, "theta"), str)),
    ("mode numbers", own.MODE, field((*STATE, "knee"))),
    ("mode numbers", own.MODE, field((*SPECTRUM, "knee"))),
    ("mode numbers", own.MODE, field((*SPECTRUM, "tail_from"))),
    ("mode numbers", own.MODE, field((*PAIR, "pin", "mode"))),
    ("mode numbers", own.MODE, field((*PAIR, "c", "first"), lambda end: end - 2)),
    ("mode numbers", own.MODE, field((*STATE, "window", "first"), lambda end: end - 2)),
    ("matrix size", own.WINDOW_MODES, lambda modes: shaped(state_window=(0, modes))),
    ("mantissa length", limits.MANTISSA_BYTES, field((*B, "real", 0), bytes)),
    ("exponents", limits.EXPONENT, field((*B, "exponent"))),
    ("exponents", limits.EXPONENT, field((*B, "exponent"), lambda size: -size)),
    ("the degree in t", own.DEGREE, field((*B, "real"), lambda degree: [b"1"] * (degree + 1))),
]
CONTAINER_LIMITS = [
    ("file size", limits.FILE_BYTES, lambda size: packed({"a": bytes(size - 8)})),
    ("nesting", limits.NESTING, lambda n: packed(reduce(lambda x, _: {"a": x}, range(n), 0))),
    ("array length", limits.ARRAY_LENGTH, lambda n: packed({"a": [0] * n})),
    ("map length", limits.MAP_LENGTH, lambda n: packed({str(i): 0 for i in range(n)})),
    ("text length", limits.TEXT_LENGTH, lambda n: packed({"a": "x" * n})),
    ("total text", limits.TOTAL_TEXT, texts),
    ("the number of items", limits.ITEMS, items),
]


@pytest.mark.usefixtures("no_arithmetic")
@pytest.mark.parametrize(
    ("name", "limit", "file_with", "read"),
    [(*each, reader.read) for each in FIELD_LIMITS]
    + [(*each, container.unpack) for each in CONTAINER_LIMITS],
    ids=[each[0] for each in FIELD_LIMITS + CONTAINER_LIMITS],
)
def test_a_limit_is_exact_and_named(name, limit, file_with, read, monkeypatch):
    with pytest.raises(checker.MalformedError, match=re.escape(f"the limit on {name}")):
        checker.check(file_with(limit + 1))
    monkeypatch.setattr(own, "cost", lambda _: limits.Cost(0, 0))
    assert read(file_with(limit))


@pytest.mark.usefixtures("no_arithmetic")
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"\x81\xa1a" + b"\x91" * 100_000, "limit on nesting"),
        (b"\x81\xa1a\xdd\xff\xff\xff\xff", "limit on array length"),
        (b"\xdf\xff\xff\xff\xff", "limit on map length"),
        (b"\x81\xa1a\xc6\xff\xff\xff\xff", "truncated"),
        (edited((*STATE, "precision"), 2**64 - 1), "limit on precision"),
        (edited((*STATE, "precision"), 63), "limit on precision"),
        (edited((*B, "exponent"), 2**38), "limit on exponents"),
        (edited((*PAIR, "window", "length"), 10**5), "limit on matrix size"),
    ],
    ids=range(8),
)
def test_a_short_file_that_announces_a_huge_object_is_refused(data, reason):
    with pytest.raises(checker.MalformedError, match=reason):
        checker.check(data)


def test_a_huge_file_is_refused_by_its_size_alone(tmp_path):
    with open(tmp_path / "sparse", "wb") as file:
        file.truncate(2 * limits.FILE_BYTES)
    with pytest.raises(
        checker.MalformedError, match=f"file size in bytes: {2 * limits.FILE_BYTES}"
    ):
        checker.check(tmp_path / "sparse")


# Each is within every other limit, and would take far longer than its size allows.
COSTLY = {
    "high mode, precise": Shape(b=(90_000, 1), precision=2048, decay="2.7"),
    "high mode, many nodes": Shape(nodes=200, b=(490, 1), precision=2048, eigenpairs=50),
    "high mode, high degree": Shape(b=(10_000, 1), b_terms=25),
    "many segments": Shape(segments=40, b=(20_000, 1)),
    "many eigenvectors": Shape(eigenpairs=40, x=(20_000, 1)),
    "a long density": Shape(eigenpairs=200, b=(0, 20_000), width=8, precision=256),
    "far windows": Shape(segments=40, state_window=(90_000, 1)),
    "far exclusions": Shape(nodes=200, eigenpairs=2, exclusion=(490, 1), precision=1024),
    "matrix times high degree": Shape(state_window=(0, 400), b_terms=25, precision=2048),
    "many complex eigenvalues": Shape(eigenpairs=4096, is_complex=True),
}


@pytest.mark.usefixtures("no_arithmetic")
@pytest.mark.parametrize("name", COSTLY)
def test_a_small_file_cannot_buy_a_long_computation(name):
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        checker.check(packed(certificate_tree(COSTLY[name])))


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        (Shape(segments=4000, b=(50_000, 1)), "limit on total work: "),
        (Shape(eigenpairs=100, x=(99_000, 1)), "limit on estimated memory"),
    ],
)
def test_no_size_of_file_buys_unbounded_work_or_memory(shape, reason):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(own, "cost", lambda _: limits.Cost(0, 0))
        certificate = reader.read(packed(certificate_tree(shape)))
    with pytest.raises(checker.MalformedError, match=reason):
        limits.enforce_cost(own.cost(certificate), limits.FILE_BYTES)


@pytest.mark.parametrize(
    "certificate",
    [
        lambda: proved(1, "43.273"),
        lambda: proved(1, "-9", digits=200, decay="2.5"),
        lambda: proved(1, "-9.8", eigenvalues=60, digits=1),
        lambda: proved(1, "100", nodes=99, eigenvalues=1),
        lambda: proved_range(1, "-5", "-4.5"),
        lambda: proved_range(-1, "1199.5", "1200.5", 9),
    ],
    ids=["paper", "digits", "eigenvalues", "nodes", "interval", "excited interval"],
)
def test_the_prover_uses_less_than_half_of_what_is_allowed(certificate):
    data = certificate()
    work, memory = own.cost(reader.read(data))
    assert 2 * work < limits.WORK_PER_BYTE * len(data)  # so also for many such segments
    assert 2 * memory < limits.MEMORY_BYTES


def extremes(path, value):
    by_name = {
        "exponent": [-limits.EXPONENT, limits.EXPONENT],
        "precision": [64, limits.PRECISION],
        "knee": [1, own.MODE],
        "tail_from": [1, own.MODE],
        "mode": [1, own.MODE],
        "decay": [f"2.{'0' * 497}1", str(own.DECAY), "0", f"-{own.DECAY}"],
        "radius": [f"0.{'0' * 490}1e-999", str(own.SCALE)],
        "theta": [f"0.{'0' * 490}1e-999", str(own.SCALE)],
        "low": [f"-{own.MU}", "1e-999"],
        "high": [str(own.MU), f"1/{'3' * 498}"],
    }
    if type(value) is bytes:
        return [bytes(len(value)), b"\x80" * len(value), b"\x7f" * 32 * len(value)]
    return by_name.get(path[-1], [])


@pytest.mark.parametrize("eigenvalues", [1, "all"])
def test_values_at_the_limits_end_in_a_clean_refusal_or_a_true_verdict(eigenvalues):
    original, outcomes = editing.point(1, "-9", eigenvalues=eigenvalues), set()
    for path in editing.paths(original):
        for value in extremes(path, editing.get(original, path)):
            tree = put(editing.point(1, "-9", eigenvalues=eigenvalues), path, value)
            tree["mu"] = tree["segments"][0]["mu"]
            try:
                verdict = checker.check(packed(tree), details=True)
            except checker.CheckError as error:
                outcomes.add(type(error))
            else:
                outcomes.add(verdict.to_json()["verified"] and "VERIFIED" in str(verdict))
                confirm_verdict(verdict)
    assert outcomes - {checker.MalformedError} == {True, checker.RejectedError}


def test_the_format_page_states_every_limit():
    page = (ROOT / "docs" / "certificate-format.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `([A-Z_]+)` \| ([0-9,^]+) \|", page, re.MULTILINE))
    values = {
        name: reduce(pow, map(int, text.replace(",", "").split("^")))
        for name, text in stated.items()
    }
    assert values == {name: n for name, n in (vars(limits) | vars(own)).items() if name.isupper()}
