"""The reader takes exactly the format for traps and potentials, within its limits."""

import re
from fractions import Fraction
from functools import reduce

import pytest

import checker
from checker import reader
from checker.condensate.format import limits as condensate_limits
from checker.condensate.format.cost import cost
from checker.reading import limits
from tests.checker.paper.editing import paths
from tests.support import ROOT, packed, proved_potential, proved_trap

from .malformed import COLUMN, DISC, MALFORMED, PROFILE, edited, small_box, small_trap
from .shapes import Shape, certificate_tree


@pytest.fixture
def no_arithmetic(monkeypatch):
    def reached(*_, **__):
        pytest.fail("the file got past the reader")

    monkeypatch.setattr("checker.condensate.theorems.theorem.prove", reached)


@pytest.fixture
def any_cost(monkeypatch):
    monkeypatch.setattr(condensate_limits, "enforce_cost", lambda *_: None)


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_file_is_refused_for_its_own_reason(name):
    build, reason = MALFORMED[name]
    with pytest.raises(checker.MalformedError, match=reason) as caught:
        checker.check(build())
    assert str(caught.value).isprintable()


@pytest.mark.parametrize("build", [small_trap, small_box])
@pytest.mark.parametrize("value", [1.0, True])
def test_no_field_takes_a_float_or_a_boolean(build, value):
    for path in paths(build()):
        with pytest.raises(
            checker.MalformedError, match=r"expected|\"format\" is not|exactly one|goes with"
        ):
            reader.read(edited(path, value, build))


def test_a_profile_is_little_endian_twos_complement():
    profile = {"exponent": -1, "widths": [2], "pieces": [b"\x01\x02\xff\xff"]}
    (piece,) = reader.read(edited(PROFILE, profile)).state.profile
    assert [each * Fraction(2) ** piece.exponent for each in piece.values()] == [256.5, -0.5]


def field(*path, convert=int):
    return lambda value: edited(path, convert(value))


def shaped(**sizes):
    return packed(certificate_tree(Shape(**sizes)))


def negative(size):
    return -size


_OWN = condensate_limits
# The name in the message, the limit, and a file in which the quantity has a given value.
LIMITS = [
    ("numbers", _OWN.NUMBER, field("problem", "g", convert=lambda size: f"-{size}")),
    (
        "denominators",
        _OWN.DENOMINATOR_BITS,
        field(*DISC, "real", convert=lambda n: f"1/{2**n - 1}"),
    ),
    ("nodes", limits.NODES, field("problem", "nodes")),
    ("the charge", _OWN.CHARGE, field("problem", "charge")),
    ("the charge", _OWN.CHARGE, field("problem", "charge", convert=negative)),
    ("barriers", _OWN.BARRIERS, lambda count: shaped(barriers=count)),
    ("precision", limits.PRECISION, field("precision")),
    ("breakpoints", _OWN.PIECES, lambda count: shaped(pieces=count)),
    ("breakpoints", _OWN.BREAKPOINT, field("breakpoints", 1)),
    ("degrees", _OWN.DEGREE, field("interpolation", 0, "degree")),
    ("degrees", _OWN.DEGREE, field(*PROFILE, "pieces", 0, convert=lambda n: bytes(n + 1))),
    ("ellipses", _OWN.ELLIPSE, field("interpolation", 0, "ellipse")),
    ("the coarse degree", _OWN.COARSE_DEGREE, field("coarsening", "degree")),
    ("the coarse bits", _OWN.COARSE_BITS, field("coarsening", "bits")),
    ("the precision of moments", _OWN.MOMENT_PRECISION, field("coarsening", "precision")),
    ("exponents", limits.EXPONENT, field(*PROFILE, "exponent")),
    ("exponents", limits.EXPONENT, field(*COLUMN, "exponent", convert=negative)),
    ("mantissa length", limits.MANTISSA_BYTES, lambda width: shaped(column_width=width)),
    ("mantissa length", limits.MANTISSA_BYTES, lambda width: shaped(profile=(1, width, 0))),
    ("modes", _OWN.MODES, lambda count: shaped(state_modes=count)),
    ("sectors", _OWN.SECTORS, lambda count: shaped(sectors=count)),
    ("sectors", _OWN.SECTORS, field("spectrum", "floors", 0, "angular")),
    ("floors", _OWN.FLOORS, lambda count: shaped(sectors=1, floors=count)),
    ("eigenpairs in a disc", _OWN.CLUSTER, lambda n: shaped(sectors=1, listed=1, cluster=n)),
]


@pytest.mark.usefixtures("no_arithmetic", "any_cost")
@pytest.mark.parametrize(("name", "limit", "file_with"), LIMITS, ids=[each[0] for each in LIMITS])
def test_a_limit_is_exact_and_named(name, limit, file_with):
    with pytest.raises(checker.MalformedError, match=re.escape(f"the limit on {name}")):
        checker.check(file_with(limit + 1))
    assert reader.read(file_with(limit))


_LONG, _UNEVEN = f"{3**500 + 1}/{3**500}", 2**19 - 1
_PAIR = {"sectors": 1, "listed": 1}
# Each is within every other limit, and would take far longer than its size allows.
COSTLY = {
    "a long expression": Shape("*".join(80 * ["x^999"]), pieces=200, degrees=(200,)),
    "many barriers": Shape(barriers=16, pieces=500, degrees=(200,), precision=2048),
    "many degrees": Shape(pieces=500, degrees=tuple(range(190, 200))),
    "long walls": Shape("x", (f"1/{7**280}", _LONG), profile=(33, 1, 0), coarsening=(64, 9, 64)),
    "long fractions in integrals": Shape(pieces=500, spacing=_UNEVEN, profile=(201, 1, 0)),
    "a large exponent": Shape("sin(x)", pieces=200, profile=(201, 1, 4096), degrees=(100,)),
    "unlike exponents": Shape("x", pieces=50, u=(200, 1, 4096), v=(1, 1, -4096), **_PAIR),
    "a high power of s": Shape(sectors=200, listed=1, pieces=500, spacing=_UNEVEN),
    "a high charge": Shape(charge=32, sectors=33, listed=1, listing=33, pieces=500),
    "moments": Shape(pieces=200, spacing=_UNEVEN, profile=(33, 1, 0), coarsening=(64, 200, 64)),
    "precise moments": Shape(pieces=500, coarsening=(0, 9, 16384)),
    "precise phases": Shape("x", pieces=500, spacing=99, state_modes=50, coarsening=(0, 9, 16384)),
    "precise matrices": Shape(state_modes=300, coarsening=(0, 9, 16384)),
    "a gram matrix": Shape(pieces=300, cluster=32, **_PAIR),
    "a long state in every residual": Shape(
        "x", sectors=1, modes=100, listed=200, profile=(201, 256, 4096)
    ),
}


@pytest.mark.usefixtures("no_arithmetic")
@pytest.mark.parametrize("name", COSTLY)
def test_a_small_file_cannot_buy_a_long_computation(name):
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        checker.check(packed(certificate_tree(COSTLY[name])))


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        (
            Shape(
                pieces=500, cluster=32, u=(4, 1, 4096), v=(4, 1, -4096), is_complex=True, **_PAIR
            ),
            "limit on total work: ",
        ),
        (Shape("x", pieces=500, state_modes=300, coarsening=(0, 9, 16384)), "estimated memory"),
    ],
)
def test_no_size_of_file_buys_unbounded_work_or_memory(shape, reason):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(condensate_limits, "enforce_cost", lambda *_: None)
        certificate = reader.read(packed(certificate_tree(shape)))
    with pytest.raises(checker.MalformedError, match=reason):
        condensate_limits.enforce_cost(certificate, limits.FILE_BYTES)


@pytest.mark.parametrize(
    "certificate",
    [
        lambda: proved_trap(1, dim=2, charge=2, mu="3.5"),
        lambda: proved_trap(10, dim=2, barriers=((-5, 8),), eigenvalues=0, digits=30),
        lambda: proved_trap(1, mu=100, eigenvalues=0, digits=1),
        lambda: proved_potential("100*exp(-1000*(x-0.3)^2)", (0, 1), 10, eigenvalues=1, digits=30),
    ],
    ids=["vortex", "digits", "large μ", "spike"],
)
def test_the_prover_uses_less_than_half_of_what_is_allowed(certificate):
    data = certificate()
    work, memory = cost(reader.read(data))
    assert 2 * work < limits.WORK_FREE + limits.WORK_PER_BYTE * len(data)
    assert 2 * memory < limits.MEMORY_BYTES


def test_the_format_page_states_every_limit():
    page = (ROOT / "docs" / "condensate-format.md").read_text(encoding="utf-8")
    stated = dict(re.findall(r"^\| `([A-Z_]+)` \| ([0-9,^]+) \|", page, re.MULTILINE))
    values = {
        name: reduce(pow, map(int, text.replace(",", "").split("^")))
        for name, text in stated.items()
    }
    assert values == {name: value for name, value in vars(_OWN).items() if name.isupper()}
