"""Files that are built to cost much for their size, or to be slow to refuse."""

from functools import partial

from checker.reading import limits
from tests.checker.condensate.format.shapes import Shape, certificate_tree, version_2_tree
from tests.checker.paper.format import shapes as paper_shapes
from tests.support import packed

_Paper = paper_shapes.Shape
_HIGH = {"precision": 2048, "decay": "2.7182818"}
_DEGREE = {"b_terms": 25, "x_terms": 25, "beta_terms": 25, "is_complex": True}
_PAPER = {
    "segments": _Paper(segments=1000),
    "far b": _Paper(b=(20000, 1)),
    "far b, precise": _Paper(b=(2000, 1), **_HIGH),
    "long b": _Paper(b=(0, 10000), width=8),
    "long b, degree": _Paper(b=(0, 100), b_terms=25, width=8),
    "far window, nodes": _Paper(nodes=200, state_window=(490, 1), b_terms=10),
    "eigenpairs": _Paper(eigenpairs=300, is_complex=True, b=(0, 300)),
    "eigenpairs, degree": _Paper(eigenpairs=10, inverse_terms=25, **_DEGREE),
    "far x": _Paper(eigenpairs=1, x=(20000, 1), is_complex=True),
    "unlike exponents": _Paper(eigenpairs=2, b=(0, 5000), x=(0, 5000), exponents=(4096, -4096)),
    "matrix": _Paper(eigenpairs=1, b=(0, 100), window=(0, 150), is_complex=True),
    "matrix, degree": _Paper(b=(0, 30), state_window=(0, 30), b_terms=25, inverse_terms=10),
    "exclusions": _Paper(nodes=200, eigenpairs=1, exclusion=(100, 1)),
    # Far modes put these over the limit on work, which is the last to be tested.
    "too many segments": _Paper(segments=2300, eigenpairs=2, b=(400, 1), mu="7e-999", **_HIGH),
    "too many exclusions": _Paper(nodes=200, eigenpairs=158, exclusion=(400, 1), **_HIGH),
}

_LONG, _ODD, _FAR = f"{3**500 + 1}/{3**500}", 4099, 2**26 - 5  # all make long fractions
_WALLS, _HUGE, _TINY = (f"1/{7**280}", _LONG), (256, 4096), (1, -4096)
_FINE = {"profile": (33, 1, -8), "coarsening": (64, 60, 64)}
_LISTED = {"sectors": 1, "listed": 1}
_DEAR = {"coarsening": (64, 200, 16384), "profile": (33, 4, 4096)}
_CONDENSATES = {
    "pieces": Shape(pieces=512, spacing=_ODD, sectors=1),
    "pieces, long walls": Shape("x", _WALLS, pieces=30, spacing=_ODD, sectors=1),
    "transforms": Shape(pieces=18, degrees=tuple(range(190, 199))),
    "barriers": Shape(pieces=8, degrees=(60,), barriers=16, number=_LONG, precision=2048),
    "erf": Shape("+".join(40 * ["erf(x/3)"]), pieces=2, degrees=(40,), precision=2048),
    "powers": Shape("*".join(80 * ["x^999"]), pieces=6, degrees=(40,)),
    "profile": Shape(dim=3, pieces=2, spacing=_FAR, profile=(201, 1, -8)),
    "profile, box": Shape("x", pieces=60, profile=(201, 1, -8), mass=True),
    "profile, tiny": Shape("sin(x)", pieces=2, profile=(50, *_TINY), degrees=(100,)),
    "profile, charge": Shape(charge=32, pieces=4, spacing=_FAR, profile=(30, 8, -64)),
    "slope": Shape("x", mass=True, profile=(20, *_TINY), u=(20, *_HUGE), number=_LONG),
    "moments": Shape(pieces=10, spacing=_FAR // 3 | 1, sectors=1, **_FINE),
    "moments, box": Shape("x", pieces=20, spacing=_ODD, sectors=1, **_FINE),
    "moments, long walls": Shape("x", _WALLS, profile=(9, 8, -64), coarsening=(16, 60, 64)),
    "gamma": Shape(dim=3, pieces=10, spacing=2**15 + 1, coarsening=(0, 20, 16384)),
    "phases": Shape("x", pieces=400, spacing=_ODD, state_modes=100),
    "phases, precise": Shape("x", pieces=9, spacing=_ODD, state_modes=20, coarsening=(1, 9, 16384)),
    "matrix": Shape(state_modes=200),
    "matrix, precise": Shape(state_modes=25, coarsening=(1, 20, 16384)),
    "matrix, vortex": Shape(charge=3, barriers=1, sectors=4, modes=50),
    "matrix, jagged": Shape("x", sectors=1, modes=100, column_width=64, jagged=True),
    "discs": Shape("x", sectors=1, modes=100, inside=True, precision=2048),
    "sectors": Shape(sectors=100, floors=4, pieces=100, spacing=_ODD),
    "eigenpairs": Shape(sectors=1, modes=30, listed=60, pieces=10),
    "eigenpairs, long": Shape("x", pieces=20, u=(201, 1, -8), is_complex=True, **_LISTED),
    "eigenpairs, exponents": Shape("x", u=(50, *_HUGE), v=(50, *_TINY), is_complex=True, **_LISTED),
    "eigenpairs, high sector": Shape(charge=32, first_sector=200, spacing=_FAR, **_LISTED),
    "cluster": Shape(pieces=2, cluster=16, u=(40, 1, -8), is_complex=True, **_LISTED),
    "two axes, cells": Shape(aspect="2", pieces=30, across=30, spacing=_ODD, sectors=1),
    "two axes, profile": Shape(aspect=_LONG, profile=(50, 1, -8), rows=50, mass=True),
    "two axes, moments": Shape(aspect="2", pieces=2, across=2, rows=33, **_FINE),
    "two axes, eigenpair": Shape(aspect="2", u=(60, 1, -8), rows=30, is_complex=True, **_LISTED),
    "two axes, matrix": Shape(aspect="2", dim=3, charge=1, sectors=2, modes=10, levels=10),
    "range, segments": Shape(segments=200),
    "range, steps": Shape(segments=1, steps=300, sectors=1),
    "range, layers": Shape(segments=1, pieces=4, profile=(40, 1, -8), layers=65),
    "range, layers and steps": Shape(segments=1, steps=97, profile=(20, 1, -8), layers=30),
    "range, moments": Shape("x", segments=1, steps=5, pieces=3, spacing=_ODD, **_FINE),
    "range, pairs": Shape(segments=1, steps=3, modes=4, sectors=1, listed=4, layers=65),
    "range, two axes": Shape(aspect="2", segments=1, profile=(14, 1, -8), rows=14, layers=14),
    # Precise moments put these over the limit on work.
    "too many columns": Shape(segments=4, steps=2000, state_modes=6, **_DEAR),
    "too many steps": Shape(segments=4, steps=2000, **_DEAR),
    "too many segments, range": Shape(segments=1000, pieces=80, **_DEAR),
    "too many cells": Shape(
        aspect="2", pieces=64, across=64, modes=4, sectors=1, listed=7, **_DEAR
    ),
    "too many discs": Shape(pieces=512, sectors=200, modes=60, inside=True, **_DEAR),
    "too many eigenpairs": Shape(charge=32, sectors=200, modes=14, listed=27, listing=200, **_DEAR),
}


def _open_arrays(element):
    """Arrays that never end are never counted."""
    return b"\x81\xa1a" + (b"\xdc\x10\x00" + element * (limits.ARRAY_LENGTH - 1)) * 1020


def _file(build, shape):
    return packed(build(shape))


FILES = {
    **{f"paper: {k}": partial(_file, paper_shapes.certificate_tree, v) for k, v in _PAPER.items()},
    **{f"condensate: {k}": partial(_file, certificate_tree, v) for k, v in _CONDENSATES.items()},
    "version 2: too many discs": partial(
        _file, version_2_tree, Shape(pieces=512, sectors=200, modes=54, **_DEAR)
    ),
    "msgpack: too large": lambda: b"\x80" * (limits.FILE_BYTES + 1),
    "msgpack: too many maps": lambda: packed({"a": [[{}] * 4096] * 4096}),
    "msgpack: too many open arrays": lambda: _open_arrays(packed("μ" * 7)),
}
