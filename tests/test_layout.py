"""Imports run one way: shared code knows no theory, the theories are apart, and there is no circle.

Imports inside functions and under TYPE_CHECKING count like any other.
"""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

RADII = ("checker.radii", "prover.radii")
DISCS = ("checker.discs", "prover.discs")
# Nothing in the first folders may import the second, directly or through other modules.
RULES = {
    "arithmetic knows no theory": (("checker.arithmetic",), RADII + DISCS),
    "reading knows no theory": (("checker.reading",), RADII + DISCS),
    "the checker knows no prover": (("checker",), ("prover",)),
    "checker/radii knows no discs": (("checker.radii",), DISCS),
    "checker/discs knows no radii": (("checker.discs",), RADII),
}
# A search calls `checker.check`, which leads to both theories, so only direct imports count here.
DIRECT_RULES = {
    "prover/radii knows no discs": (("prover.radii",), DISCS),
    "prover/discs knows no radii": (("prover.discs",), RADII),
}


def import_graph(root):
    """Each module's name → the modules of the project that it imports."""
    files = {
        ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): file
        for half in ("checker", "prover")
        for file in (root / half).rglob("*.py")
    }
    return {name: set(imports_of(file, root, files)) & set(files) for name, file in files.items()}


def imports_of(file, root, modules):
    package = ".".join(file.parent.relative_to(root).parts)
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), package)
            for alias in node.names:
                yield f"{source}.{alias.name}" if f"{source}.{alias.name}" in modules else source


def is_in(module, folders):
    return any(f"{module}.".startswith(f"{folder}.") for folder in folders)


def forbidden_chains(graph, sources, targets, direct=False):
    chains = [[module] for module in graph if is_in(module, sources)]
    assert chains, f"there is no module in {sources}"
    seen = {module for (module,) in chains}
    for chain in chains:  # it grows as it is read
        for module in sorted(graph[chain[-1]]):
            if is_in(module, targets):
                yield " → ".join([*chain, module])
            elif module not in seen and not direct:
                seen.add(module)
                chains.append([*chain, module])


def circle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


@pytest.fixture(scope="module")
def graph():
    return import_graph(ROOT)


@pytest.mark.parametrize("rule", RULES | DIRECT_RULES)
def test_the_direction_of_imports(graph, rule):
    sources, targets = (RULES | DIRECT_RULES)[rule]
    assert list(forbidden_chains(graph, sources, targets, rule in DIRECT_RULES)) == []


def test_no_imports_form_a_circle(graph):
    assert circle(graph) == []


@pytest.mark.parametrize(
    "statement",
    [
        "import checker.discs.b",
        "from checker.discs import b",
        "def f():\n    from .discs.b import name",
        "if TYPE_CHECKING:\n    from .discs import b as other",
    ],
)
def test_every_form_of_import_is_followed(tmp_path, statement):
    sources = {
        "radii/a.py": "from .. import shared",
        "shared.py": statement,
        "discs/b.py": "from ..radii.a import name",
    }
    for name, source in sources.items():
        (tmp_path / "checker" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "checker" / name).write_text(source)
    found = import_graph(tmp_path)
    chain = ["checker.radii.a", "checker.shared", "checker.discs.b"]
    assert list(forbidden_chains(found, RADII, DISCS)) == [" → ".join(chain)]
    assert list(forbidden_chains(found, RADII, DISCS, direct=True)) == []
    assert list(forbidden_chains(found, DISCS, RADII, direct=True))
    assert set(circle(found)) == set(chain)
