"""Mutate a copy of the checker's mathematics, and compare the survivors with survivors.txt.

Run it as `python -m tests.mutation`. It needs cosmic-ray and a system with fork, and uses one core.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# A module of checker/ → the files of tests/checker by which alone its mutants must die.
TESTS = {
    "arithmetic/balls": ["arithmetic/test_balls"],
    "arithmetic/decimals": ["arithmetic/test_decimals"],
    "arithmetic/products": ["arithmetic/test_products"],
    "radii/weights": ["radii/test_weights"],
    "radii/polynomials": ["radii/test_polynomials"],
    "radii/series": ["radii/test_series"],
    "radii/convolution": ["radii/test_convolution"],
    "radii/exact": ["radii/test_exact"],
    "radii/density": ["radii/test_density"],
    "radii/blocks": ["radii/test_rows"],
    "radii/rows": ["radii/test_rows"],
    "radii/function": ["radii/test_function"],
    "radii/state": ["radii/test_state", "radii/test_rows"],
    "radii/eigenpair": ["radii/test_eigenpair", "radii/test_rows"],
    "radii/spectrum": ["radii/test_spectrum"],
    "radii/segment": ["radii/test_segment"],
    "radii/theorem": ["radii/test_cover"],
    "discs/chebyshev": ["discs/test_chebyshev"],
    "discs/pieces": ["discs/test_pieces"],
    "discs/tree": ["discs/test_tree", "discs/test_expression"],
    "discs/geometry": ["discs/test_geometry"],
    "discs/trap": ["discs/test_trap"],
    "discs/box": ["discs/test_box"],
    "discs/interpolation": ["discs/test_interpolation"],
    "discs/candidate": ["discs/test_candidate"],
    "discs/operators": ["discs/test_operators"],
    "discs/location": ["discs/test_location"],
    "discs/state": ["discs/test_state"],
    "discs/digits": ["discs/test_digits"],
    "discs/function": ["discs/test_function"],
    "discs/frequencies": ["discs/test_frequencies"],
    "discs/spectrum": ["discs/test_spectrum"],
    "discs/theorem": ["discs/test_theorem"],
}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.mutation", description=__doc__)
    parser.add_argument(
        "modules", nargs="*", metavar="MODULE", help=f"a folder, or one of: {', '.join(TESTS)}"
    )
    parser.add_argument(
        "--only", type=Path, metavar="FILE", help="try only the mutants named in it, one a line"
    )
    parser.add_argument("--in-copy", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := [each for each in options.modules if not modules_in(each)]:
        parser.error(f"no such module of the mathematics: {', '.join(sorted(unknown))}")
    modules = [name for each in options.modules for name in modules_in(each)] or list(TESTS)
    if options.in_copy:
        return mutate(modules, options.only and names_in(options.only))
    return run_in_a_copy(modules + (["--only", options.only.resolve()] if options.only else []))


def modules_in(place):
    return [name for name in TESTS if f"{name}/".startswith(f"{place.rstrip('/')}/")]


def run_in_a_copy(arguments):
    with tempfile.TemporaryDirectory() as copy:
        for folder in ("checker", "prover", "schemas", "tests"):
            skipped = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / folder, Path(copy, folder), ignore=skipped)
        shutil.copy(ROOT / "pyproject.toml", copy)
        command = [sys.executable, "-m", "tests.mutation", "--in-copy", *arguments]
        variables = os.environ | {"PYTHONPATH": copy, "OPENBLAS_NUM_THREADS": "1"}
        return subprocess.run(command, cwd=copy, env=variables, check=False).returncode


def mutate(modules, only):
    import pytest

    from .plugin import MutationRun

    os.nice(5)
    run = MutationRun({name: TESTS[name] for name in modules}, lambda m: only is None or m in only)
    files = sorted({f"tests/checker/{file}.py" for name in modules for file in TESTS[name]})
    flags = ["-qq", "-s", "--assert=plain", "-pno:cacheprovider", "-pno:hypothesispytest"]
    if status := pytest.main([*flags, "-pno:faulthandler", *files], plugins=[run]):
        return status

    survivors = {name for name, killed in run.killed.items() if not killed}
    explained = names_in(Path(__file__).with_name("survivors.txt"))
    due = {m for m in explained if m.partition(".")[0] in modules and (only is None or m in only)}
    for title, names in [
        ("Killed by a crash, or by the limit on time or memory", run.aborted),
        ("Survivors that survivors.txt does not explain", survivors - explained),
        ("In survivors.txt, but killed or gone", due - survivors),
    ]:
        if names:
            print(f"\n# {title}:", *sorted(names), sep="\n")
    total = len(run.killed)
    print(f"\n{total - len(survivors)} of {total} mutants killed, {len(survivors)} survived")
    return 0 if total and survivors == due else 1


def names_in(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    return {line for line in lines if line and not line.startswith("#")}


if __name__ == "__main__":
    sys.exit(main())
