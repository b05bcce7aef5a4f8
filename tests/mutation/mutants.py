"""The mutants of one module, and how one is put into a running process."""

import ast
import difflib
from collections import Counter
from fractions import Fraction
from functools import cached_property
from inspect import isclass, isfunction, unwrap
from pathlib import Path
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from flint import arb

from .operators import OPERATORS


class Mutant(NamedTuple):
    name: str  # free of line numbers, so that it outlives edits elsewhere in the file
    scope: str  # the function that is changed
    source: str


def mutants_of(module):
    """In the order of the source, without repeats and without those that change no behaviour."""
    source = Path(module.__file__).read_text(encoding="utf-8")
    nodes, found = list(ast_nodes(get_ast(source))), []
    for operator in OPERATORS:
        places = [(at, node) for node in nodes for at, _ in operator.mutation_positions(node)]
        for occurrence, (at, node) in enumerate(places):
            found.append((at, _scope(node), mutate_code(source, operator, occurrence)))

    place = module.__name__.removeprefix("checker.").replace(".", "/")
    seen, names = {_behaviour(source)}, Counter()
    for _, scope, mutated in sorted(found):
        try:
            behaviour = _behaviour(mutated)
        except SyntaxError:  # cosmic-ray takes the * before keyword arguments for a product
            continue
        if behaviour not in seen:
            seen.add(behaviour)
            name = f"{place}.{scope}: {_change(source, mutated)}"
            names[name] += 1
            yield Mutant(name + f" ({names[name]})" * (names[name] > 1), scope, mutated)


def install(mutant, module):
    """Swap the code inside the module's functions, so that every importer sees the mutant."""
    namespace = {"__name__": module.__name__, "__package__": module.__package__}
    exec(compile(mutant.source, module.__file__, "exec"), namespace)
    _transplant(namespace, module, module.__name__)


def _transplant(namespace, owner, module_name):
    for name, new in namespace.items():
        old = vars(owner).get(name)
        if hasattr(old, "cache_clear"):  # it holds answers of the unchanged code
            old.cache_clear()
        if isinstance(old, property):
            old, new = old.fget, new.fget
        if isinstance(old, cached_property):
            old, new = old.func, new.func
        if isclass(old) and old.__module__ == module_name:
            _transplant(vars(new), old, module_name)
            for maker in {"__new__", "__init__"} & vars(old).keys() & vars(new).keys():
                getattr(old, maker).__defaults__ = getattr(new, maker).__defaults__  # of a record
        elif isfunction(old := unwrap(old)) and old.__module__ == module_name:
            if not _fits(unwrap(new), old):
                setattr(owner, name, new)
                continue
            for part in ("__code__", "__defaults__", "__kwdefaults__"):
                setattr(old, part, getattr(unwrap(new), part))
        elif isinstance(old, int | Fraction | tuple | dict | arb) and (
            name.isupper() or not name.startswith("_")
        ):
            setattr(owner, name, new)


def _fits(new, old):
    """A method that has lost its `super()` has another closure, and a dataclass may lose one."""
    return isfunction(new) and new.__code__.co_freevars == old.__code__.co_freevars


def _behaviour(source):
    """The syntax tree without annotations, and without the arithmetic inside messages."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        for field in ("annotation", "returns"):
            if hasattr(node, field):
                setattr(node, field, None)
        if isinstance(node, ast.JoinedStr):
            node.values = []
    return ast.dump(tree)


def _scope(node):
    while node is not None and node.type != "funcdef":
        node = node.parent
    return "constant" if node is None else node.name.value


def _change(source, mutated):
    lines = list(difflib.unified_diff(source.splitlines(), mutated.splitlines(), n=0))[2:]
    before, after = (
        " ".join(word for line in lines if line[0] == sign for word in line[1:].split())
        for sign in "-+"
    )
    return f"{before}  ⇒  {after}"
