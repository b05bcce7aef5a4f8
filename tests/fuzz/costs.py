"""Time hostile files against the bound on work:  python -m tests.fuzz.costs [FILE or WORD...]

A word picks the shapes that have it in their name. One within the limits is checked with every
rejection switched off, so it costs what it would if a forger could make each bound hold. For one
past a limit, the time is that of the refusal.
"""

import resource
import sys
import time
from contextlib import ExitStack
from fractions import Fraction
from importlib import import_module
from itertools import combinations
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import checker
from checker import reader
from checker.arithmetic.decimals import endpoints
from checker.condensate.format.cost import cost as condensate_cost
from checker.paper.format.certificate import Certificate
from checker.paper.format.limits import cost as paper_cost
from checker.paper.theorems import eigenpair, rows, segment, spectrum
from checker.reading import limits

from .hostile import FILES


def measure(path, is_hostile):
    """One line of the table. The peak memory is the process's, so it needs a fresh one."""
    data, start = path.read_bytes(), time.process_time()
    with ExitStack() as stack:
        if is_hostile:
            _switch_off_rejections(stack)
        try:
            checker.check(data, details=True)
        except checker.MalformedError as error:
            return f"{_used(data, time.process_time() - start)}  {error}"
    used = _used(data, seconds := time.process_time() - start)
    parsed = reader.read(data)
    work, memory = (paper_cost if isinstance(parsed, Certificate) else condensate_cost)(parsed)
    allowed = limits.WORK_FREE + limits.WORK_PER_BYTE * len(data)
    return f"{used} {memory >> 20:10} {seconds * 1e6 / work:10.2f} {work / allowed:13.2f}"


def _used(data, seconds):
    return (
        f"{len(data):9} {seconds:8.2f} {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10:5}"
    )


def _switch_off_rejections(stack):
    def finite_endpoints(ball):
        return endpoints(ball) if ball.is_finite() else (Fraction(1), Fraction(1))

    def worst_row(proof, system, window, radius):
        every = list(rows.all_rows(system, window, radius))
        return rows.Margin(proof, radius, max(every, key=lambda row: (row.y + row.z).mid()))

    def exclude_if_given(name, pair, windows):
        return eigenpair.exclude_other_classes(name, pair, windows) if windows else []

    def compare_all(discs):
        return [spectrum.lower(a.centre - b.centre) > a.radius for a, b in combinations(discs, 2)]

    def off_resonance(system_of):
        return lambda pair, *rest: system_of(pair._replace(beta=pair.beta.times(0.25)), *rest)

    for name in (
        "paper.theorems.theorem",
        "condensate.theorems.theorem",
        "condensate.theorems.branch",
    ):
        import_module(f"checker.{name}")
    replacements = {"require": lambda *_: None, "endpoints": finite_endpoints}
    for name, module in sys.modules.items():
        if name.startswith(("checker.paper", "checker.condensate")):
            for key in replacements.keys() & vars(module).keys():
                stack.enter_context(patch.object(module, key, replacements[key]))
    stack.enter_context(patch.object(rows, "confirm", worst_row))
    stack.enter_context(patch.object(spectrum, "confirm_disjoint", compare_all))
    stack.enter_context(patch.object(segment, "exclude_other_classes", exclude_if_given))
    for name in ("eigenpair_system", "exclusion_system"):
        stack.enter_context(patch.object(eigenpair, name, off_resonance(getattr(eigenpair, name))))
    stack.enter_context(patch("checker.condensate.theorems.spectrum.later_floors", lambda *_: []))


def _write(name, path):
    path.write_bytes(FILES[name]())


def main(words):
    print(f"{'':36}    bytes  seconds   MiB  MiB bound  µs a unit  work/allowed")
    shapes = [name for name in FILES if not words or any(word in name for word in words)]
    # Even the writing is left to other processes, since a child's peak starts at its parent's.
    with get_context("spawn").Pool(1, maxtasksperchild=1) as pool, TemporaryDirectory() as folder:
        for file in filter(Path.is_file, map(Path, words)):
            print(f"{file.name[:36]:36}{pool.apply(measure, (file, False))}", flush=True)
        for name in shapes:
            pool.apply(_write, (name, file := Path(folder, "file")))
            print(f"{name:36}{pool.apply(measure, (file, True))}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
