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
    "paper/theorems/weights": ["paper/theorems/test_weights"],
    "paper/functions/polynomials": ["paper/functions/test_polynomials"],
    "paper/functions/series": ["paper/functions/test_series"],
    "paper/functions/convolution": ["paper/functions/test_convolution"],
    "paper/functions/exact": ["paper/functions/test_exact"],
    "paper/theorems/density": ["paper/theorems/test_density"],
    "paper/theorems/blocks": ["paper/theorems/test_rows"],
    "paper/theorems/rows": ["paper/theorems/test_rows"],
    "paper/theorems/function": ["paper/theorems/test_function"],
    "paper/theorems/state": ["paper/theorems/test_state", "paper/theorems/test_rows"],
    "paper/theorems/eigenpair": ["paper/theorems/test_eigenpair", "paper/theorems/test_rows"],
    "paper/theorems/spectrum": ["paper/theorems/test_spectrum"],
    "paper/theorems/segment": ["paper/theorems/test_segment"],
    "paper/theorems/theorem": ["paper/theorems/test_cover"],
    "condensate/potential/tree": [
        "condensate/potential/test_tree",
        "condensate/potential/test_expression",
    ],
    "condensate/geometry/axis": [
        "condensate/geometry/test_geometry",
        "condensate/geometry/test_box",
    ],
    **{
        f"condensate/{folder}/{name}": [f"condensate/{folder}/test_{name}"]
        for folder, names in {
            "functions": "chebyshev pieces curve",
            "geometry": "geometry oscillator trap box function",
            "theorems": "interpolation candidate operators location state digits frequencies"
            " spectrum segment theorem collision fold obstacles branch",
        }.items()
        for name in names.split()
    },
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
