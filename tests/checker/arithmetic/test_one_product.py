"""The checker holds no polynomial or series of FLINT's, so it cannot reach their products."""

import ast
import subprocess
import sys

import flint
import pytest

from tests.support import DATA, ROOT, environment

SOURCES = sorted((ROOT / "checker").rglob("*.py"))
TRUSTED = {"acb", "acb_mat", "arb", "arb_mat", "ctx", "fmpq", "fmpz", "fmpz_mat"}
VERSIONS = {"__version__", "__FLINT_VERSION__"}
RETURN_POLYNOMIALS = {"charpoly", "minpoly"}

# FLINT's types are compiled and cannot be patched. So their constructors are taken away, and every
# value that a function of the checker holds or returns is inspected.
GUARDED_CHECK = """
import sys, flint

banned = {kind for name, kind in vars(flint).items() if name.endswith(("poly", "series"))}
for module in [each for name, each in sys.modules.items() if name.split(".")[0] == "flint"]:
    for name, value in list(vars(module).items()):
        if isinstance(value, type) and value in banned:
            delattr(module, name)

def guard(frame, event, result):
    if event == "return" and frame.f_globals.get("__name__", "").startswith("checker"):
        if banned & set(map(type, [result, *frame.f_locals.values()])):
            raise SystemExit(f"a polynomial of FLINT's in {frame.f_code.co_name}")

import checker
exec(sys.argv[1])
sys.setprofile(guard)
for file in sys.argv[2:]:
    checker.check(file)
    print("checked")
"""


def breaches(source):
    # The package itself may be named only to ask for its version.
    nodes = list(ast.walk(ast.parse(source)))
    versions = [each.value for each in nodes if getattr(each, "attr", None) in VERSIONS]
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (a.name for a in node.names if a.name.startswith("flint") and a.asname)
        elif isinstance(node, ast.Name) and node.id == "flint" and node not in versions:
            if isinstance(node.ctx, ast.Load):
                yield node.id
        elif isinstance(node, ast.ImportFrom) and (node.module or "").startswith("flint"):
            yield from {alias.name for alias in node.names} - TRUSTED
        elif isinstance(node, ast.Attribute) and node.attr in RETURN_POLYNOMIALS:
            yield node.attr


def guarded_check(files, sabotage=""):
    command = [sys.executable, "-c", GUARDED_CHECK, sabotage, *files]
    return subprocess.run(command, env=environment(), capture_output=True, text=True, check=False)


def smallest_samples():
    """A few of each format, which are enough under a guard that slows every call."""
    for folder in sorted(DATA.glob("format-*")):
        yield from sorted(folder.glob("*.msgpack"), key=lambda file: file.stat().st_size)[:6]


def test_the_checker_names_only_the_trusted_types():
    assert len(SOURCES) > 20
    found = {str(each): list(breaches(each.read_text(encoding="utf-8"))) for each in SOURCES}
    assert {name: each for name, each in found.items() if each} == {}


@pytest.mark.parametrize(
    "source",
    [
        "import flint\nflint.arb_poly([1])",
        "import flint as f",
        "def f():\n    from flint import arb, arb_series",
        "from flint.types.acb_poly import acb_poly as p",
        "from flint import *",
        "matrix.charpoly()",
    ],
)
def test_each_way_to_name_a_polynomial_is_found(source):
    assert list(breaches(source))


def test_the_auditing_page_lists_the_trusted_types():
    page = (ROOT / "docs/auditing.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in page and hasattr(flint, name) for name in TRUSTED)


def test_real_checks_meet_no_polynomial_of_flint():
    files = list(smallest_samples())
    result = guarded_check(files)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.count("checked") == len(files) > 0


def test_the_guard_sees_a_polynomial_that_no_import_names():
    sabotage = (
        "from checker.paper.theorems import state; own = state.state_class\n"
        "def state_class(nodes):\n"
        "    hidden = flint.arb_mat([[1]]).charpoly()\n"
        "    return own(nodes)\n"
        "state.state_class, __name__ = state_class, 'checker'"
    )
    result = guarded_check([next(smallest_samples())], sabotage)
    assert "a polynomial of FLINT's in state_class" in result.stderr
