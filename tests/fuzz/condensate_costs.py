"""As costs.py, for traps and potentials:  python -m tests.fuzz.condensate_costs [FILE or WORD...]

A word picks the hostile shapes that have it in their name.
"""

import resource
import sys
import time
from contextlib import ExitStack
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path
from unittest.mock import patch

import msgpack

import checker
from checker import reader
from checker.arithmetic.decimals import endpoints
from checker.condensate.format import cost as condensate_cost
from checker.condensate.format import limits as condensate_limits
from checker.reading import limits
from tests.checker.condensate.format.shapes import Shape, certificate_tree

_LONG = f"{3**500 + 1}/{3**500}"
_WALLS = (f"1/{7**280}", _LONG)
_ODD, _FAR = 4099, 2**26 - 5  # spacings that make long fractions
_WIDE, _HUGE, _TINY = (256, -2048), (256, 4096), (1, -4096)
_SINES = "+".join(5 * ["sin(" * 19 + "x" + ")" * 19])
_TANHS = "+".join(37 * ["tanh(x/3)"])
_POWERS = "*".join(80 * ["x^999"])
_WAVES = "+".join(20 * ["sin(1e-99^(-6)*x)"])
_PAIRS = {"sectors": 1, "listed": 1}
SHAPES = {
    "pieces": Shape(pieces=512, spacing=_ODD, sectors=1),
    "pieces, box": Shape("x", pieces=512, spacing=_ODD, sectors=1),
    "pieces, long walls": Shape("x", _WALLS, pieces=30, spacing=_ODD, sectors=1),
    "long numbers": Shape(number=_LONG, barriers=16, sectors=100, mass=True),
    "transforms": Shape(pieces=18, degrees=tuple(range(190, 199))),
    "transforms, precise": Shape(pieces=9, degrees=tuple(range(90, 99)), precision=2048),
    "barriers": Shape(pieces=30, degrees=(100,), barriers=16),
    "barriers, precise": Shape(pieces=8, degrees=(60,), barriers=16, number=_LONG, precision=2048),
    "sines": Shape(_SINES, pieces=6, degrees=(60,)),
    "sines, precise": Shape(_SINES, pieces=2, degrees=(40,), precision=2048),
    "tanh, precise": Shape(_TANHS, pieces=2, degrees=(40,), precision=2048),
    "powers": Shape(_POWERS, pieces=6, degrees=(40,)),
    "powers, precise": Shape(_POWERS, pieces=2, degrees=(40,), precision=2048),
    "large arguments": Shape(_WAVES, pieces=2, degrees=(60,), precision=2048),
    "sum": Shape("+".join(120 * "x"), pieces=10, degrees=(60,)),
    "profile": Shape(pieces=8, profile=(201, 1, -8)),
    "profile, box": Shape("x", pieces=60, profile=(201, 1, -8)),
    "profile, uneven": Shape(dim=3, pieces=2, spacing=_FAR, profile=(201, 1, -8)),
    "profile, uneven, short": Shape(dim=1, pieces=30, spacing=_ODD, profile=(40, 1, -8)),
    "profile, wide": Shape("x", pieces=3, profile=(201, *_WIDE), precision=2048),
    "profile, huge": Shape("sin(x)", pieces=2, profile=(100, *_HUGE), degrees=(100,)),
    "profile, tiny": Shape("sin(x)", pieces=4, profile=(100, *_TINY), degrees=(100,)),
    "profile, short and huge": Shape(pieces=100, profile=(2, *_HUGE), number=_LONG),
    "profile, charge": Shape(charge=32, pieces=4, spacing=_FAR, profile=(30, 8, -64)),
    "profile, long walls": Shape("x", _WALLS, pieces=6, profile=(100, 8, -64), number=_LONG),
    "slope": Shape("x", pieces=2, mass=True, profile=(60, *_TINY), u=(60, *_HUGE), number=_LONG),
    "moments": Shape(pieces=10, profile=(33, 8, -64), coarsening=(64, 60, 64), sectors=1),
    "moments, uneven": Shape(
        pieces=4, spacing=_FAR, profile=(33, 8, -64), coarsening=(64, 200, 64), sectors=1
    ),
    "moments, huge": Shape(profile=(33, *_HUGE), coarsening=(64, 200, 64), sectors=1),
    "moments, precise": Shape(
        dim=3, pieces=4, profile=(33, 8, -64), coarsening=(64, 60, 16384), state_modes=10
    ),
    "moments, box": Shape(
        "x", pieces=20, spacing=_ODD, profile=(33, 8, -64), coarsening=(64, 60, 64), sectors=1
    ),
    "moments, long walls": Shape("x", _WALLS, profile=(17, 8, -64), coarsening=(32, 60, 64)),
    "gamma": Shape(dim=1, pieces=40, spacing=2**18 + 1, coarsening=(0, 20, 16384)),
    "gamma, near": Shape(dim=3, pieces=40, spacing=2**15 + 1, coarsening=(0, 20, 16384)),
    "gamma, middling": Shape(dim=3, pieces=300, spacing=2**14 + 1, coarsening=(0, 20, 2048)),
    "gamma, far": Shape(dim=3, pieces=200, spacing=2**20 + 1, state_modes=100),
    "phases": Shape("x", pieces=400, spacing=_ODD, state_modes=100),
    "phases, precise": Shape(
        "x", pieces=20, spacing=_ODD, state_modes=20, coarsening=(1, 9, 16384)
    ),
    "matrix": Shape(state_modes=200),
    "matrix, precise": Shape(state_modes=50, coarsening=(1, 20, 16384)),
    "matrix, middling": Shape(state_modes=100, coarsening=(1, 20, 2048)),
    "matrix, vortex": Shape(charge=3, sectors=4, modes=50),
    "discs": Shape("x", sectors=1, modes=100, inside=True, precision=2048),
    "sectors": Shape(sectors=200, floors=4, modes=2),
    "sectors, precise": Shape(dim=3, sectors=100, modes=2, coarsening=(1, 20, 16384)),
    "sectors, pieces": Shape(sectors=100, pieces=200, spacing=_ODD),
    "eigenpairs": Shape(sectors=1, modes=60, listed=120, pieces=10),
    "eigenpairs, long state": Shape("x", sectors=1, modes=10, listed=20, profile=(201, *_WIDE)),
    "eigenpairs, long": Shape("x", pieces=20, u=(201, 8, -64), is_complex=True, **_PAIRS),
    "eigenpairs, exponents": Shape(
        "x", pieces=3, u=(100, *_HUGE), v=(100, *_TINY), is_complex=True, **_PAIRS
    ),
    "eigenpairs, high sector": Shape(charge=32, sectors=200, listed=1, spacing=_FAR),
    "eigenpairs, many sectors": Shape(sectors=100, listed=1, listing=100, pieces=3, spacing=_ODD),
    "cluster": Shape(pieces=10, cluster=32, **_PAIRS),
    "cluster, complex": Shape(pieces=2, cluster=16, u=(40, 16, -128), is_complex=True, **_PAIRS),
    "cluster, wide": Shape("x", cluster=8, u=(60, *_WIDE), precision=2048, **_PAIRS),
    "cluster, high sector": Shape(sectors=100, listed=1, cluster=8, u=(8, 1, -8), spacing=_FAR),
    # These are last, since a child's peak memory starts at its parent's.
    "matrix, box": Shape("x", sectors=1, modes=150, coarsening=(1, 200, 256), column_width=32),
    "matrix, jagged": Shape(
        "x", sectors=1, modes=100, coarsening=(1, 200, 256), column_width=256, jagged=True
    ),
    "matrix, jagged, coarse": Shape("x", sectors=1, modes=150, column_width=64, jagged=True),
}


def measure(data, hostile):
    """Estimated work and memory, then the real ones. It needs a fresh process."""
    with ExitStack() as stack:
        stack.enter_context(patch.object(condensate_limits, "enforce_cost"))
        estimate = condensate_cost.cost(reader.read(data))
        if hostile:
            _switch_off_rejections(stack)
        before, start = _peak(), time.process_time()
        verdict = checker.check(data, details=True)
        if not hostile:
            str(verdict), verdict.to_json()
        return *estimate, time.process_time() - start, _peak() - before


def _peak():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024


def _switch_off_rejections(stack):
    def finite_endpoints(ball):
        return endpoints(ball) if ball.is_finite() else (Fraction(1), Fraction(1))

    replacements = {"require": lambda *_: None, "endpoints": finite_endpoints}
    for name, module in sys.modules.items():
        if name.startswith("checker.condensate"):
            for key in replacements.keys() & vars(module).keys():
                stack.enter_context(patch.object(module, key, replacements[key]))


def _inputs(arguments):
    yield from (
        (each, Path(each).read_bytes(), False) for each in arguments if Path(each).is_file()
    )
    for name, shape in SHAPES.items():
        if not arguments or any(word in name for word in arguments):
            yield name, msgpack.packb(certificate_tree(shape)), True


def main(arguments):
    print(f"{'':30}    bytes  seconds estimate  ratio    MiB estimate  work/allowed")
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, data, hostile in _inputs(arguments):
            work, memory, seconds, peak = pool.apply(measure, (data, hostile))
            print(
                f"{name[-30:]:30}{len(data):9} {seconds:8.2f} {work / 1e6:8.2f}"
                f" {seconds * 1e6 / work:6.2f} {peak >> 20:6} {memory >> 20:8}"
                f" {work / (limits.WORK_FREE + limits.WORK_PER_BYTE * len(data)):13.2f}",
                flush=True,
            )


if __name__ == "__main__":
    main(sys.argv[1:])
