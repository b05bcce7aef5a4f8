"""Compare the checker's estimates with real costs:  python -m tests.fuzz.costs [FILE...]

Without files it measures hostile shapes. Their rejections are switched off, so each costs what
it would if a forger could make every bound hold.
"""

import resource
import sys
import time
from contextlib import ExitStack
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

import msgpack

import checker
from checker import reader
from checker.paper.format import limits as cost
from checker.paper.theorems import eigenpair, rows, segment, spectrum
from checker.reading import limits
from tests.checker.paper.format.shapes import Shape, certificate_tree

_HIGH = {"precision": 2048, "decay": "2.7182818"}
_JAGGED = {"width": 256, "jagged": True}
_DEGREE = {"b_terms": 25, "x_terms": 25, "beta_terms": 25}
SHAPES = {
    "segments": Shape(segments=1000),
    "segments, precise": Shape(segments=300, **_HIGH),
    "segments, long μ": Shape(segments=30, mu="1/" + "7" * 498),
    "segments, tiny μ": Shape(segments=30, mu="0." + "7" * 490 + "e-999"),
    "segments, degree": Shape(segments=10, b_terms=25, inverse_terms=25),
    "far b": Shape(b=(20000, 1)),
    "far b, precise": Shape(b=(2000, 1), **_HIGH),
    "far b, huge knee": Shape(b=(2000, 1), knee=200000, **_HIGH),
    "far b, nodes": Shape(nodes=200, b=(100, 1), width=256, precision=2048),
    "far b, degree": Shape(b=(300, 1), b_terms=25),
    "far b, degree, wide": Shape(b=(50, 1), b_terms=25, width=256, precision=2048),
    "long b": Shape(b=(0, 10000), width=8),
    "long b, wide": Shape(b=(0, 2000), width=256, precision=2048),
    "long b, wider than precise": Shape(b=(0, 2000), width=256),
    "long b, jagged": Shape(b=(0, 1000), **_JAGGED),
    "long b, jagged, precise": Shape(b=(0, 1000), precision=2048, **_JAGGED),
    "long b, jagged, middling": Shape(b=(0, 1000), precision=448, **_JAGGED),
    "long b, a little jagged": Shape(b=(0, 4000), width=36, jagged=True),
    "long b, jagged, nodes": Shape(nodes=20, b=(0, 300), **_JAGGED),
    "long b, jagged radii": Shape(b=(0, 5000), width=140, jagged=True, precision=896),
    "long b, degree": Shape(b=(0, 100), b_terms=25, width=8),
    "long b, degree, wide": Shape(b=(0, 100), b_terms=25, width=256, precision=2048),
    "far x, degree of b, wide": Shape(
        eigenpairs=1, x=(2000, 1), b_terms=25, width=256, precision=2048
    ),
    "far window": Shape(state_window=(50000, 1)),
    "far window, precise": Shape(state_window=(5000, 1), **_HIGH),
    "far window, degree": Shape(state_window=(10000, 1), b_terms=25),
    "far window, nodes": Shape(nodes=200, state_window=(490, 1), b_terms=10),
    "state matrix": Shape(b=(0, 300), state_window=(0, 300)),
    "state matrix, wide": Shape(b=(0, 100), state_window=(0, 100), width=256, precision=2048),
    "state matrix, precise": Shape(b=(0, 200), state_window=(0, 200), precision=2048),
    "state matrix, jagged": Shape(b=(0, 200), state_window=(0, 200), **_JAGGED),
    "state matrix, degree": Shape(b=(0, 30), state_window=(0, 30), b_terms=25, inverse_terms=10),
    "state matrix, degree of b": Shape(b=(0, 1), state_window=(0, 100), b_terms=25),
    "eigenpairs": Shape(eigenpairs=500),
    "eigenpairs, complex": Shape(eigenpairs=300, is_complex=True, **_HIGH),
    "eigenpairs, degree": Shape(eigenpairs=10, inverse_terms=25, is_complex=True, **_DEGREE),
    "eigenpairs, degree of β": Shape(eigenpairs=60, beta_terms=25, is_complex=True),
    "eigenpairs, long b": Shape(eigenpairs=50, b=(0, 2000), width=8),
    "far x": Shape(eigenpairs=1, x=(20000, 1)),
    "far x, precise": Shape(eigenpairs=2, x=(4000, 1), is_complex=True, width=256, **_HIGH),
    "far x, degree": Shape(eigenpairs=1, x=(200, 1), is_complex=True, **_DEGREE),
    "far x, narrow and precise": Shape(
        eigenpairs=1, x=(1000, 1), is_complex=True, beta_terms=9, x_terms=9, **_HIGH
    ),
    "many nodes, degree": Shape(
        nodes=99, eigenpairs=20, b=(0, 4), x=(0, 6), b_terms=5, x_terms=3, width=6
    ),
    "far x, nodes": Shape(eigenpairs=3, nodes=200, x=(400, 1)),
    "long x, wide": Shape(
        eigenpairs=1, b=(0, 500), x=(0, 2000), is_complex=True, width=256, **_HIGH
    ),
    "long x, jagged": Shape(eigenpairs=2, b=(0, 300), x=(0, 1000), is_complex=True, **_JAGGED),
    "long x, exponents": Shape(
        eigenpairs=2, b=(0, 1000), x=(0, 1000), jagged=True, exponents=(4096, -4096)
    ),
    "long x, exponents, precise": Shape(
        eigenpairs=1,
        b=(0, 500),
        x=(0, 500),
        width=250,
        jagged=True,
        exponents=(4096, -4096),
        **_HIGH,
    ),
    "long x, exponents, nodes": Shape(
        nodes=50, eigenpairs=1, b=(0, 100), x=(0, 200), jagged=True, exponents=(4096, -4096)
    ),
    "matrix": Shape(eigenpairs=1, b=(0, 100), window=(0, 150)),
    "matrix, complex": Shape(eigenpairs=1, b=(0, 100), window=(0, 150), is_complex=True, width=8),
    "matrix, wide": Shape(
        eigenpairs=1, b=(0, 50), window=(0, 50), is_complex=True, width=256, **_HIGH
    ),
    "matrix, jagged": Shape(eigenpairs=1, b=(0, 60), window=(0, 60), is_complex=True, **_JAGGED),
    "matrix, jagged, middling": Shape(
        eigenpairs=1, b=(0, 60), window=(0, 60), is_complex=True, precision=1024, **_JAGGED
    ),
    "matrix, degree": Shape(
        eigenpairs=1, window=(0, 20), inverse_terms=5, is_complex=True, **_DEGREE
    ),
    "exclusions": Shape(nodes=200, eigenpairs=10, exclusion=(0, 1)),
    "exclusions, degree": Shape(nodes=200, eigenpairs=1, exclusion=(0, 1), **_DEGREE),
    "exclusions, far": Shape(nodes=200, eigenpairs=1, exclusion=(100, 1)),
    "exclusions, far, precise": Shape(nodes=200, eigenpairs=1, exclusion=(20, 1), **_HIGH),
}


def measure(data, hostile):
    """Estimated work and memory, then the real ones. It needs a fresh process."""
    with patch("checker.paper.format.reader.enforce_cost"):
        certificate = reader.read(data)
    with ExitStack() as stack:
        stack.enter_context(patch("checker.paper.format.reader.enforce_cost"))
        if hostile:
            _switch_off_rejections(stack)
        start = time.process_time()
        verdict = checker.check(data, details=True)
        if not hostile:
            str(verdict), verdict.to_json()
        seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    return *cost.cost(certificate), seconds, peak


def _switch_off_rejections(stack):
    def worst_row(proof, system, window, radius):
        every = list(rows.all_rows(system, window, radius))
        return rows.Margin(proof, radius, max(every, key=lambda row: (row.y + row.z).mid()))

    def exclude_if_given(name, pair, windows):
        return eigenpair.exclude_other_classes(name, pair, windows) if windows else []

    for name, module in sys.modules.items():
        if name.startswith("checker.") and hasattr(module, "require"):
            stack.enter_context(patch.object(module, "require", lambda *_: None))
    stack.enter_context(patch.object(rows, "confirm", worst_row))
    stack.enter_context(patch.object(spectrum, "confirm_disjoint", _compare_all))
    stack.enter_context(patch.object(segment, "exclude_other_classes", exclude_if_given))
    for name in ("eigenpair_system", "exclusion_system"):
        stack.enter_context(patch.object(eigenpair, name, _off_resonance(getattr(eigenpair, name))))


def _off_resonance(system_of):
    return lambda pair, *rest: system_of(pair._replace(beta=pair.beta.times(0.25)), *rest)


def _compare_all(discs):
    hulls = [disc.hull() for disc in discs]
    for i, one in enumerate(discs):
        for other, hull in zip(discs[:i], hulls, strict=False):
            _ = (
                hulls[i] != hull,
                spectrum.lower(one.centre - other.centre) > one.radius + other.radius,
            )


def main(files):
    inputs = ((file, Path(file).read_bytes()) for file in files)
    shapes = ((name, msgpack.packb(certificate_tree(shape))) for name, shape in SHAPES.items())
    print(f"{'':30}    bytes  seconds estimate  ratio    MiB estimate  work/allowed")
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, data in inputs if files else shapes:
            work, memory, seconds, peak = pool.apply(measure, (data, not files))
            print(
                f"{name[-30:]:30}{len(data):9} {seconds:8.2f} {work / 1e6:8.2f}"
                f" {seconds * 1e6 / work:6.2f} {peak >> 20:6} {memory >> 20:8}"
                f" {work / (limits.WORK_FREE + limits.WORK_PER_BYTE * len(data)):13.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
