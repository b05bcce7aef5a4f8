"""The reader takes exactly the formats for traps and potentials, within its limits."""

import re
from fractions import Fraction
from functools import partial, reduce

import pytest

import checker
from checker import reader
from checker.condensate.format import limits as own
from checker.reading import limits
from tests.checker.paper.editing import paths
from tests.support import ROOT, packed

from .malformed import (
    DISC,
    FLOOR,
    MALFORMED,
    OLD_DISC,
    PAIR,
    PROFILE,
    SECTOR,
    STEP,
    edited,
    old_box,
    old_trap,
    small_box,
    small_range,
    small_trap,
)
from .shapes import Shape, certificate_tree, version_2_tree


@pytest.fixture
def any_cost(monkeypatch):
    monkeypatch.setattr("checker.condensate.format.reader.enforce_cost", lambda *_: None)


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_file_is_refused_for_its_own_reason(name):
    build, reason = MALFORMED[name]
    with pytest.raises(checker.MalformedError, match=reason) as caught:
        checker.check(build())
    assert str(caught.value).isprintable()


@pytest.mark.parametrize("build", [small_trap, small_box, small_range, old_trap, old_box])
@pytest.mark.parametrize("value", [1.0, True])
def test_no_field_takes_a_float_or_a_boolean(build, value):
    for path in paths(build()):
        with pytest.raises(
            checker.MalformedError,
            match=r"expected|\"format\" is not|exactly one|goes with|must be nil",
        ):
            reader.read(edited(path, value, build))


def test_a_profile_is_little_endian_twos_complement():
    changes = {"exponent": -1, "widths": [2], "pieces": [b"\x01\x02\xff\xff"]}
    profile = small_trap()["segments"][0]["profile"] | changes
    (piece,) = reader.read(edited(PROFILE, profile)).segments[0].profile
    assert [each * Fraction(2) ** piece.exponent for each in piece.values()] == [256.5, -0.5]


@pytest.mark.parametrize("potential", [None, "x"])
def test_both_versions_give_the_same_records(potential):
    shape = Shape(potential, mass=True, pieces=2, sectors=2, modes=2, floors=1, listed=1)
    old, new = (reader.read(packed(each(shape))) for each in (version_2_tree, certificate_tree))

    def plain(value):
        """Version 2 holds X in columns, and version 3 in one piece."""
        if hasattr(value, "x"):
            value = value._replace(x=[n for block in value.x for n in block.values()])
        return list(map(plain, value)) if isinstance(value, tuple) else value

    assert plain(old) == plain(new)


def test_an_outside_column_has_the_sign_of_its_centre_only_in_a_sector():
    tree = certificate_tree(Shape(sectors=1, state_modes=2))
    (segment,) = tree["segments"]
    for step in segment["inverse"] + segment["spectrum"]["sectors"][0]["steps"]:
        step["outside"] = [{"exponent": -1, "width": 1, "values": b"\xfd\x05"}]
    _, inverse, sector = reader.read(packed(tree)).segments[0].locations()
    assert [disc.centres for disc in sector.discs] == [((-1.5, 0),), ((2.5, 0),)]
    assert [disc.signs for disc in inverse.discs + sector.discs] == [(1,), (1,), (-1,), (1,)]


def field(*path, convert=int, build=small_trap):
    return lambda value: edited(path, convert(value), build)


def shaped(build=certificate_tree, **sizes):
    return packed(build(Shape(**sizes)))


def negative(size):
    return -size


def fraction(bits):
    return f"1/{2**bits - 1}"


def two_axis_modes(count):
    tree = certificate_tree(Shape(aspect="2", state_modes=1))
    tree["segments"][0]["nodes"].update(
        modes=[[own.MODES, count - own.MODES]],
        outside=[{"exponent": 0, "width": 1, "values": bytes(count)}],
        x={"exponent": 0, "width": 1, "values": bytes(count**2)},
    )
    return packed(tree)


def in_both_versions(build):
    file = partial(shaped, build)
    edit = partial(field, build=partial(build, Shape(sectors=1, floors=1)))
    return [
        ("numbers", own.NUMBER, edit("problem", "g", convert=lambda size: f"-{size}")),
        ("denominators", own.DENOMINATOR_BITS, edit("problem", "g", convert=fraction)),
        ("nodes", limits.NODES, edit("problem", "nodes")),
        ("the charge", own.CHARGE, edit("problem", "charge")),
        ("the charge", own.CHARGE, edit("problem", "charge", convert=negative)),
        ("barriers", own.BARRIERS, lambda count: file(barriers=count)),
        ("precision", limits.PRECISION, edit("precision")),
        ("breakpoints", own.PIECES, lambda count: file(pieces=count)),
        ("degrees", own.DEGREE, edit("interpolation", 0, "degree")),
        ("degrees", own.DEGREE, lambda degree: file(profile=(degree + 1, 1, 0))),
        ("ellipses", own.ELLIPSE, edit("interpolation", 0, "ellipse")),
        ("the coarse degree", own.COARSE_DEGREE, edit("coarsening", "degree")),
        ("the coarse bits", own.COARSE_BITS, edit("coarsening", "bits")),
        ("the precision of moments", own.MOMENT_PRECISION, edit("coarsening", "precision")),
        ("exponents", limits.EXPONENT, lambda size: file(profile=(1, 1, size))),
        ("exponents", limits.EXPONENT, lambda size: file(profile=(1, 1, -size))),
        ("mantissa length", limits.MANTISSA_BYTES, lambda width: file(column_width=width)),
        ("mantissa length", limits.MANTISSA_BYTES, lambda width: file(profile=(1, width, 0))),
        ("modes", own.MODES, lambda count: file(state_modes=count)),
        ("sectors", own.SECTORS, lambda count: file(sectors=count)),
        ("floors", own.FLOORS, lambda count: file(sectors=1, floors=count)),
        ("eigenpairs in a disc", own.CLUSTER, lambda n: file(sectors=1, listed=1, cluster=n)),
    ]


old, in_range = partial(field, build=old_trap), partial(field, build=small_range)
# The name in the message, the limit, and a file in which the quantity has a given value.
LIMITS = [
    *in_both_versions(version_2_tree),
    ("breakpoints", own.BREAKPOINT, old("breakpoints", 1)),
    ("sectors", own.SECTORS, old("spectrum", "floors", 0, "angular")),
    ("denominators", own.DENOMINATOR_BITS, old(*OLD_DISC, "real", convert=fraction)),
    *in_both_versions(certificate_tree),
    ("breakpoints", own.BREAKPOINT, in_range("breakpoints", 1, 1)),
    ("sectors", own.SECTORS, field(*FLOOR, "angular", 0)),
    ("sectors", own.SECTORS, field(*SECTOR, "q")),
    ("denominators", own.DENOMINATOR_BITS, field(*DISC, "radius", convert=fraction)),
    ("bits of a centre", own.CENTRE_BITS - 16, field(*STEP, "outside", 0, "exponent")),
    (
        "bits of a centre",
        own.CENTRE_BITS - 16,
        field(*STEP, "outside", 0, "exponent", convert=negative),
    ),
    ("modes", own.TWO_AXIS_MODES, two_axis_modes),
    ("modes of a second axis", own.MODES, lambda count: shaped(aspect="2", levels=count)),
    ("rows", own.DEGREE + 1, lambda count: shaped(aspect="2", rows=count)),
    ("layers", own.MU_DEGREE + 1, lambda count: shaped(segments=1, layers=count)),
    ("degrees in μ", own.MU_DEGREE + 1, in_range(*PAIR, "matrix", 3, "values", convert=bytes)),
    ("segments", own.SEGMENTS, lambda count: shaped(segments=count)),
    ("steps", own.STEPS, lambda count: shaped(segments=1, steps=count)),
    ("pairs", own.PAIRS, lambda count: shaped(segments=1, sectors=1, modes=count, listed=count)),
]


@pytest.mark.usefixtures("any_cost")
@pytest.mark.parametrize(("name", "limit", "file_with"), LIMITS, ids=[each[0] for each in LIMITS])
def test_a_limit_is_exact_and_named(name, limit, file_with):
    with pytest.raises(checker.MalformedError, match=re.escape(f"the limit on {name}")):
        reader.read(file_with(limit + 1))
    assert reader.read(file_with(limit))


def test_the_columns_of_all_segments_steps_and_operators_count(monkeypatch):
    data = shaped(segments=2, steps=3, state_modes=5, sectors=1, floors=1, modes=7)
    count = 2 * (5 + 3 * (5 + 14 + 7))
    monkeypatch.setattr(own, "COLUMNS", count)
    assert reader.read(data)
    monkeypatch.setattr(own, "COLUMNS", count - 1)
    with pytest.raises(checker.MalformedError, match="the limit on columns in all"):
        reader.read(data)


def test_the_format_page_states_every_limit():
    page = (ROOT / "docs" / "condensate-format.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `([A-Z_]+)` \| ([0-9,^]+) \|", page, re.MULTILINE))
    values = {
        name: reduce(pow, map(int, text.replace(",", "").split("^")))
        for name, text in stated.items()
    }
    assert values == {name: value for name, value in vars(own).items() if name.isupper()}
