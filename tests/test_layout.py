"""Imports run one way: shared code knows no problem, the problems are apart.

Imports inside functions and under TYPE_CHECKING count like any other.
"""

import ast
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

PAPER = ("checker.paper", "prover.paper")
CONDENSATE = ("checker.condensate", "prover.condensate")
# A folder may import those to its left, and none to its right.
LAYERS = {
    "checker": "arithmetic reading running verdict paper condensate reader api command cli",
    "checker.paper": "format functions verdict theorems",
    "checker.condensate": "format functions potential geometry verdict theorems",
    "prover": "inputs jobs report paper condensate kinds api commands notebook cli command",
}
# Nothing in the first folders may import the second, directly or through other modules.
RULES = {
    "the checker knows no prover": (("checker",), ("prover",)),
    "checker/paper knows no condensate": (("checker.paper",), CONDENSATE),
    "checker/condensate knows no paper": (("checker.condensate",), PAPER),
}
# A search calls `checker.check`, which leads to both problems, so only direct imports count here.
DIRECT_RULES = {
    "prover/paper knows no condensate": (("prover.paper",), CONDENSATE),
    "prover/condensate knows no paper": (("prover.condensate",), PAPER),
    "the prover's shared folders know no problem": (
        ("prover.inputs", "prover.jobs", "prover.report"),
        PAPER + CONDENSATE,
    ),
}
MOST_FILES = 15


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


@pytest.mark.parametrize("package", LAYERS)
def test_no_import_runs_upward(graph, package):
    layers = [f"{package}.{name}" for name in LAYERS[package].split()]
    # `python -m prover.report` is a command, whose place is part of the interface.
    graph = graph | {"prover.report.__main__": set()}
    for place, layer in enumerate(layers):
        assert list(forbidden_chains(graph, [layer], layers[place + 1 :], direct=True)) == []


def test_no_folder_is_crowded():
    files = [file for half in ("checker", "prover") for file in (ROOT / half).rglob("*.py")]
    folder, count = Counter(file.parent for file in files).most_common(1)[0]
    assert count <= MOST_FILES, folder


def test_no_imports_form_a_circle(graph):
    assert circle(graph) == []


@pytest.mark.parametrize(
    "statement",
    [
        "import checker.condensate.b",
        "from checker.condensate import b",
        "def f():\n    from .condensate.b import name",
        "if TYPE_CHECKING:\n    from .condensate import b as other",
    ],
)
def test_every_form_of_import_is_followed(tmp_path, statement):
    sources = {
        "paper/a.py": "from .. import shared",
        "shared.py": statement,
        "condensate/b.py": "from ..paper.a import name",
    }
    for name, source in sources.items():
        (tmp_path / "checker" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "checker" / name).write_text(source)
    found = import_graph(tmp_path)
    chain = ["checker.paper.a", "checker.shared", "checker.condensate.b"]
    assert list(forbidden_chains(found, PAPER, CONDENSATE)) == [" → ".join(chain)]
    assert list(forbidden_chains(found, PAPER, CONDENSATE, direct=True)) == []
    assert list(forbidden_chains(found, CONDENSATE, PAPER, direct=True))
    assert set(circle(found)) == set(chain)
