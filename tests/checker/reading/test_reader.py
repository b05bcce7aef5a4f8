"""The reader takes exactly the format, and says what is wrong with anything else."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
from checker import reader
from checker.paper.functions import exact
from tests.checker.paper.editing import paths
from tests.checker.paper.format.malformed import MALFORMED, STATE, B, edited, small_tree
from tests.support import packed


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_file_is_refused_for_its_own_reason(name):
    build, reason = MALFORMED[name]
    with pytest.raises(checker.MalformedError, match=reason) as caught:
        checker.check(build())
    assert str(caught.value).isprintable()


def test_every_proper_prefix_is_called_truncated():
    data = packed(small_tree())
    assert len(reader.read(data).segments) == 1
    for length in range(1, len(data)):
        with pytest.raises(checker.MalformedError, match="the file is truncated"):
            reader.read(data[:length])


@pytest.mark.parametrize("value", [1.0, True, float("nan")])
def test_no_field_takes_a_float_or_a_boolean(value):
    for path in paths(small_tree()):
        with pytest.raises(checker.MalformedError, match=r"expected|\"format\" is not"):
            reader.read(edited(path, value))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("43.273", Fraction(43273, 1000)),
        ("-49/5", Fraction(-49, 5)),
        ("0.1", Fraction(1, 10)),
        ("2.5e-999", Fraction(25, 10**1000)),
        ("007e2", Fraction(700)),
    ],
)
def test_a_rational_is_read_exactly(text, value):
    assert reader.read(edited((*STATE, "radius"), text)).segments[0].state.radius == value


def test_integers_are_little_endian_twos_complement_with_a_width_for_each_power():
    values = {"exponent": -1, "real": [b"\x01\x02\xff\xff", b"\x80\x7f"], "imag": []}
    run = {"first": 1, "length": 2, "values": values}
    numbers = reader.read(edited(B[:-1], run)).segments[0].state.b.values
    powers = [list(map(complex, term.entries())) for term in exact.matrix(numbers, 1).terms]
    assert powers == [[256.5, -0.5], [-64, 63.5]]


def test_the_order_of_fields_is_free():
    tree = small_tree()
    assert reader.read(packed(dict(reversed(tree.items())))) == reader.read(packed(tree))


@given(st.binary(max_size=60))
def test_any_bytes_after_a_map_header_are_refused_in_one_printable_line(tail):
    with pytest.raises(checker.MalformedError) as caught:
        reader.read(b"\x82\xa6format\xa8nlsproof" + tail)
    assert str(caught.value).isprintable()
