"""Time `check` on the files that are slowest to refuse:  python -m tests.fuzz.refusals"""

import subprocess
import sys
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

from checker.reading import limits
from tests.checker.condensate.format import shapes as condensate_shapes
from tests.checker.paper.editing import eigenpairs_of, state_of
from tests.checker.paper.format.shapes import Shape, certificate_tree
from tests.support import packed

_FULL = limits.ARRAY_LENGTH
_PAIRS = limits.ITEMS // 221  # in each of four segments, just within the limit on items
_SEGMENTS = limits.ITEMS // 167  # with two eigenpairs each, likewise
_MEASURED = """
import resource, sys, time
from checker.cli import main
main(sys.argv[1:])
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
print(f"{time.process_time():.2f} s, {peak} MiB")
"""


def _shaped(**sizes):
    """The far mode of b puts the file over the limit on work, which is the last to be tested."""
    return certificate_tree(Shape(precision=2048, b=(400, 1), **sizes))


def _long_rationals(segments, eigenpairs, digits):
    long = "7" * digits + "e-999"
    tree = _shaped(segments=segments, eigenpairs=eigenpairs, mu=long, decay=long)
    state_of(tree)["radius"] = long
    for pair in eigenpairs_of(tree):
        pair["radius"] = pair["theta"] = long
    return packed(tree)


def _condensate(**sizes):
    """Precise moments on a long mesh put it over the limit on work, which is tested last."""
    sizes = {"pieces": 512, "coarsening": (64, 200, 16384), "profile": (33, 256, 4096)} | sizes
    return packed(condensate_shapes.certificate_tree(condensate_shapes.Shape(**sizes)))


def _open_arrays(element):
    """Arrays that never end are never counted."""
    return b"\x81\xa1a" + (b"\xdc\x10\x00" + element * (_FULL - 1)) * 1020


FILES = {
    "too large": lambda: b"\x80" * (limits.FILE_BYTES + 1),
    "empty maps": lambda: packed({"a": [[{}] * _FULL] * _FULL}),
    "empty arrays": lambda: packed({"a": [[[]] * _FULL] * _FULL}),
    "open arrays of text": lambda: _open_arrays(packed("μ" * 7)),
    "open arrays of floats": lambda: _open_arrays(packed(0.5)),
    "deep and full": lambda: packed({"a": [[[[[[[[[[0] * _FULL] * 95]]]]]]]], "b": [[0]]}),
    "segments": lambda: packed(_shaped(segments=_SEGMENTS, eigenpairs=2)),
    "eigenpairs": lambda: packed(_shaped(segments=4, eigenpairs=_PAIRS, nodes=100)),
    "long rationals": lambda: _long_rationals(4, _PAIRS, digits=56),
    "more rationals": lambda: _long_rationals(_SEGMENTS, 2, digits=40),
    "longest rationals": lambda: _long_rationals(_SEGMENTS, 2, digits=495),
    "exclusions": lambda: packed(_shaped(nodes=200, eigenpairs=158, exclusion=(0, 1))),
    "powers": lambda: packed(
        _shaped(eigenpairs=1580, is_complex=True, x_terms=25, beta_terms=25, inverse_terms=21)
    ),
    "wide matrices": lambda: packed(_shaped(segments=4, eigenpairs=1, window=(0, 400), width=24)),
    "discs": lambda: _condensate(sectors=200, modes=54, inside=True),
    "profiles": lambda: _condensate(sectors=1, modes=50, listed=95),
    "eigenfunctions": lambda: _condensate(
        pieces=1, charge=32, sectors=200, modes=14, listed=27, listing=200, number="7e-240"
    ),
    "long eigenfunctions": lambda: _condensate(
        sectors=1, listed=2, cluster=32, u=(201, 2, 0), is_complex=True
    ),
    "wide columns": lambda: _condensate(sectors=20, modes=600, column_width=2),
}


def _write(name, path):
    path.write_bytes(FILES[name]())


def main():
    with TemporaryDirectory() as folder:
        path = Path(folder, "file")
        for name in FILES:
            # In another process, since a child's peak memory starts at its parent's.
            writer = get_context("spawn").Process(target=_write, args=(name, path))
            writer.start()
            writer.join()
            command = [sys.executable, "-c", _MEASURED, path]
            output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
            reason, cost = output.splitlines()
            print(f"{name:22}{path.stat().st_size:9} bytes, {cost:16} {reason}", flush=True)


if __name__ == "__main__":
    main()
