"""A small file is a short job, and what the provers write is far from that bound."""

import pytest

import checker
from checker import reader
from checker.condensate.format.cost import cost
from checker.reading import limits
from tests.support import DATA, ROOT, packed, proved_potential, proved_trap

from .shapes import Shape, certificate_tree, version_2_tree

_LONG, _UNEVEN = f"{3**500 + 1}/{3**500}", 2**19 - 1
_LISTED = {"sectors": 1, "listed": 1}
# Each is within every other limit, and would take far longer than its size allows.
COSTLY_POINTS = {
    "a long expression": Shape("*".join(80 * ["x^999"]), pieces=200, degrees=(200,)),
    "many barriers": Shape(barriers=16, pieces=500, degrees=(200,), precision=2048),
    "many degrees": Shape(pieces=500, degrees=tuple(range(190, 200))),
    "long walls": Shape("x", (f"1/{7**280}", _LONG), profile=(33, 1, 0), coarsening=(64, 9, 64)),
    "long fractions in integrals": Shape(pieces=500, spacing=_UNEVEN, profile=(201, 1, 0)),
    "a large exponent": Shape("sin(x)", pieces=200, profile=(201, 1, 4096), degrees=(100,)),
    "unlike exponents": Shape("x", pieces=50, u=(200, 1, 4096), v=(1, 1, -4096), **_LISTED),
    "a high power of s": Shape(sectors=200, listed=1, pieces=500, spacing=_UNEVEN),
    "a high charge": Shape(charge=32, sectors=33, listed=1, listing=33, pieces=500),
    "moments": Shape(pieces=500, spacing=_UNEVEN, profile=(33, 1, 0), coarsening=(64, 200, 64)),
    "precise moments": Shape(pieces=500, coarsening=(0, 9, 16384)),
    "precise phases": Shape("x", pieces=500, spacing=99, state_modes=50, coarsening=(0, 9, 16384)),
    "a gram matrix": Shape(pieces=300, cluster=32, **_LISTED),
    "a long state in every residual": Shape(
        "x", sectors=1, modes=100, listed=200, profile=(201, 256, 4096)
    ),
}
COSTLY = {
    "long vectors of moments": Shape(
        aspect="2", levels=25, sectors=1, floors=1, coarsening=(0, 20, 16384)
    ),
    "many cells": Shape(aspect="2", pieces=64, across=64, sectors=100),
    "a long state in every residual": Shape(
        aspect="2", profile=(60, 1, 0), rows=60, sectors=1, modes=50, listed=99
    ),
    "many layers": Shape(aspect="2", segments=1, profile=(10, 1, 4096), rows=10, layers=65),
    "a long state at every step": Shape(segments=1, steps=1999, profile=(201, 1, 0), layers=65),
    "moments at every step": Shape(
        segments=1, steps=999, pieces=300, degrees=(64,), coarsening=(64, 9, 64)
    ),
    "a long matrix at every step": Shape(
        segments=1, steps=97, sectors=1, modes=30, listed=30, layers=65
    ),
}


@pytest.mark.parametrize("build", [version_2_tree, certificate_tree])
@pytest.mark.parametrize("name", COSTLY_POINTS)
def test_a_small_file_cannot_buy_a_long_computation(name, build):
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        reader.read(packed(build(COSTLY_POINTS[name])))


@pytest.mark.parametrize("name", COSTLY)
def test_nor_can_it_with_two_axes_or_a_range(name):
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        reader.read(packed(certificate_tree(COSTLY[name])))


def test_small_cells_cost_little_and_hide_no_large_one():
    def memory(cells, large):
        tree = certificate_tree(Shape(aspect="2", pieces=cells, profile=(40, 1, 0), rows=40))
        profile = tree["segments"][0]["profile"]
        profile["pieces"][large:] = [b""] * (cells - large)
        return cost(reader.read(packed(tree))).memory

    assert 0.8 * memory(1, 1) < memory(16, 1) < memory(16, 16) / 8


def test_modes_cost_as_much_as_the_rectangle_around_them():
    tree = certificate_tree(Shape(aspect="2", state_modes=25, levels=24))
    assert reader.read(packed(tree))
    tree["segments"][0]["nodes"]["modes"] = [[301] + 299 * [1]]
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        reader.read(packed(tree))


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        (Shape(pieces=500, cluster=32, u=(4, 1, 4096), v=(4, 1, -4096), **_LISTED), "work: "),
        (Shape(aspect="2", segments=1, profile=(100, 1, 0), rows=100, layers=25), "memory"),
        (Shape("x", pieces=500, cluster=32, u=(201, 1, 0), precision=2048, **_LISTED), "memory"),
    ],
    ids=["work", "memory for one product", "memory for what is kept"],
)
def test_no_size_of_file_buys_unbounded_work_or_memory(shape, reason, monkeypatch):
    monkeypatch.setattr(limits, "WORK_FREE", 10**30)
    if reason == "memory":
        monkeypatch.setattr(limits, "WORK", 10**30)
    with pytest.raises(checker.MalformedError, match=reason):
        reader.read(packed(certificate_tree(shape)))


def confirm_margin(data):
    work, memory = cost(reader.read(data))
    assert 2 * work < limits.WORK_FREE + limits.WORK_PER_BYTE * len(data)
    assert 2 * memory < limits.MEMORY_BYTES


@pytest.mark.parametrize(
    "certificate",
    [
        lambda: proved_trap(10, dim=2, barriers=((-5, 8),), eigenvalues=0, digits=30),
        lambda: proved_trap(1, mu=100, eigenvalues=0, digits=1),
        lambda: proved_potential("100*exp(-1000*(x-0.3)^2)", (0, 1), 10, eigenvalues=1, digits=30),
    ],
    ids=["digits", "large μ", "spike"],
)
def test_the_prover_uses_less_than_half_of_what_is_allowed(certificate):
    confirm_margin(certificate())


def test_so_do_the_archive_and_the_frozen_samples():
    files = [
        *ROOT.glob("certificates/condensates/**/*.msgpack"),
        *DATA.glob("format-[23]/*.msgpack"),
    ]
    assert len(files) > 30
    for file in files:
        confirm_margin(file.read_bytes())
