"""recheck.py refuses a hostile file in one clean line, and never works long on a small one."""

from functools import reduce
from itertools import count

import numpy as np
import pytest

from certificates import recheck
from tests.checker.paper import editing, forgeries
from tests.checker.paper.format.malformed import (
    MALFORMED,
    PAIR,
    SPECTRUM,
    STATE,
    B,
    edited,
    small_tree,
)
from tests.checker.paper.format.shapes import Shape, certificate_tree
from tests.support import packed


@pytest.fixture
def verdict(tmp_path, capsys):
    def exit_code_and_line(data, *options):
        (tmp_path / "file").write_bytes(data)
        code = recheck.main([str(tmp_path / "file"), *options])
        return code, capsys.readouterr().out.removesuffix("\n")

    return exit_code_and_line


def test_the_tree_that_is_edited_here_is_well_formed(verdict):
    assert verdict(packed(small_tree()))[0] == 1


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_file_is_refused(name, verdict):
    code, line = verdict(MALFORMED[name][0]())
    assert code == 2
    assert line.startswith("REJECTED: ")
    assert line.isprintable()


@pytest.mark.parametrize(
    ("path", "within", "past"),
    [
        (("nodes",), 200, 201),
        (("mu", "high"), "1e7", "10000001"),
        (("segments", 0, "mu", "low"), "-1e7", "-10000001"),
        ((*STATE, "precision"), 2048, 2049),
        ((*STATE, "decay"), "16", "16.1"),
        ((*SPECTRUM, "decay"), "-16", "-1e999"),
        ((*STATE, "radius"), "1e60", "1e61"),
        ((*STATE, "radius"), "1/" + "7" * 498, "1/" + "7" * 499),
        ((*PAIR, "radius"), "1e60", "1e61"),
        ((*PAIR, "theta"), "1e60", "1e61"),
        ((*STATE, "knee"), 200_000, 2**63),
        ((*PAIR, "c", "first"), 199_998, 199_999),
        ((*STATE, "window", "first"), 199_998, 199_999),
        ((*B, "real", 0), bytes(256), bytes(257)),
        ((*B, "real", 0), b"1", {"bin": "31"}),
        ((*B, "exponent"), 4096, 2**40),
        ((*B, "real"), [b"1"] * 25, [b"1"] * 26),
    ],
    ids=lambda value: str(value[-1]) if type(value) is tuple else "",
)
def test_a_limit_of_the_format_holds(path, within, past, verdict):
    assert [verdict(edited(path, value))[0] for value in (within, past)] == [1, 2]


def nested(levels):
    return edited(("a",), reduce(lambda inner, _: [inner], range(levels), 0))


def swelling():
    """Each byte of the matrix stands for an integer of 4,096 bits."""
    tree = certificate_tree(Shape(window=(0, 400), eigenpairs=1))
    editing.eigenpairs_of(tree)[0]["window"]["inverse"].update(exponent=4096)
    editing.eigenpairs_of(tree)[0]["window"]["inverse"]["real"] *= 25
    return packed(tree)


HUGE = {
    "file": (lambda: bytes(recheck.FILE_BYTES + 1), "over the limit of 67108864 bytes"),
    "promised array": (lambda: b"\x81\xa1a\xdd\xff\xff\xff\xff", "not msgpack within the limits"),
    "promised map": (lambda: b"\xdf\xff\xff\xff\xff", "not msgpack within the limits"),
    "promised bin": (lambda: b"\x81\xa1a\xc6\xff\xff\xff\xff", "not msgpack within the limits"),
    "endless nesting": (lambda: b"\x91" * 100_000, "not msgpack within the limits"),
    "nesting": (lambda: nested(400), "limit on nesting"),
    "items": (lambda: edited(("a",), [[0] * 4096] * 100), "limit on items"),
    "text": (lambda: edited(("a",), ["x" * 500] * 2001), "limit on characters"),
    "long message": (lambda: edited(("sigma",), ["x" * 500] * 1000), "does not fit the schema"),
    "memory": (swelling, "limit on bytes of memory"),
}


@pytest.mark.parametrize(("build", "reason"), HUGE.values(), ids=HUGE)
def test_a_huge_size_is_refused(build, reason, verdict):
    code, line = verdict(build())
    assert (code, reason in line, len(line) < 400) == (2, True, True), line[:400]


def test_a_tiny_file_with_100_000_true_rows_runs_out_of_time(verdict, monkeypatch):
    tree = editing.point(1, "-9.8", eigenvalues=1)
    pair = editing.eigenpairs_of(tree)[0]
    pair["exclusions"][0].update(first=199_991, length=1)
    diagonal = np.eye(2).reshape(1, 4) / (np.pi * 199_991) ** 2
    pair["exclusions"][0]["inverse"] = editing.encoded(diagonal)
    assert len(packed(tree)) < 1000
    monkeypatch.setattr(recheck.time, "process_time", count(step=0.002).__next__)
    code, line = verdict(packed(tree))
    assert (code, "too slow" in line) == (2, True)


def test_the_time_limit_can_be_lifted(verdict, monkeypatch):
    data = packed(forgeries.STATE())
    monkeypatch.setattr(recheck.time, "process_time", count(step=100).__next__)
    assert [verdict(data)[0], verdict(data, "--no-time-limit")[0]] == [2, 0]
