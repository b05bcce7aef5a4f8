"""The kinds of problem. A new one is an entry here; flags, help, tables and jobs follow from it."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from checker.verdict.presentation import BaseVerdict

from . import request
from .discs import request as condensates
from .discs.case import CondensateCase
from .settings import Given, Setting

CaseT = TypeVar("CaseT")
Progress = Callable[[str], object]

_LONGEST_NAME = 240  # file systems allow 255 bytes


class Search(NamedTuple):
    prove_case: Callable[[Any, Progress | None], tuple[bytes, BaseVerdict]]
    require_promises_kept: Callable[[Any, Any], None]  # of a case and a verdict of any kind
    remarks: Callable[[Any, Any], list[str]] = lambda case, verdict: []  # lines for the user


@dataclass(eq=False, repr=False)
class Kind(Generic[CaseT]):
    word: str  # after `prove`
    usage: str
    description: str
    examples: str
    settings: tuple[Setting, ...]
    required: tuple[str, ...]
    rivals: tuple[str, ...]  # at most one is given; only the first may have a default
    make_case: Callable[..., CaseT]  # takes the settings by name, and raises InputError
    name_parts: Callable[[CaseT], list[str]]
    load_search: Callable[[], Search]  # imports numpy, so it waits for a sound request
    showcase: tuple[tuple[str, str], ...] = ()  # stands in if no required setting is given

    @property
    def command(self) -> str:
        return f"prove {self.word}".strip()

    def setting(self, name: str) -> Setting:
        return next(each for each in self.settings if each.name == name)

    def alternatives(self, name: str) -> tuple[str, ...]:
        return self.rivals if name in self.rivals else (name,)

    def missing(self, given: Given) -> list[str]:
        return [name for name in self.required if given.keys().isdisjoint(self.alternatives(name))]

    def file_name(self, case: CaseT) -> str:
        """Different cases have different names, and a case's name does not depend on its row."""
        name = "_".join(self.name_parts(case)).replace("/", "over")
        if len(name) > _LONGEST_NAME:
            name = f"{name[:160]}_{hashlib.sha256(name.encode()).hexdigest()[:32]}"
        return name + ".msgpack"


def _radii() -> Search:
    from .radii.attempt import prove_case, require_promises_kept

    return Search(lambda case, _: prove_case(case), require_promises_kept)


def _discs() -> Search:
    from .discs.attempt import prove_case, remarks, require_promises_kept

    return Search(prove_case, require_promises_kept, remarks)


PAPER: Kind[request.Case | request.MassCase] = Kind(
    word="",
    usage="[--focusing|--defocusing --mu MU|--mass M|--mu-range LOW HIGH]",
    description="""Prove a bound state and its whole spectrum, for the paper's equation

    −φ'' + σμφ − σφ³ = 0,   φ(0) = φ(1) = 0.

For −½Δψ + Vψ + g|ψ|²ψ = μψ, see `prove trap --help` and `prove potential --help`.""",
    examples="""\
  prove                                   the paper's case: focusing, μ = 43.273, ground state
  prove --defocusing --mu 254.916 --nodes 1 --digits 30 -o excited.msgpack
  prove --defocusing --mass 50            the state with ∫φ² = 50, at whichever μ that takes
  prove --focusing --mu-range -9.8 100 --jobs 2 -o range.msgpack
  prove --cases cases.csv -o proofs/""",
    settings=request.SETTINGS,
    required=("sigma", "mu"),
    rivals=("mu", "mass", "mu_range"),
    make_case=request.make_case,
    name_parts=request.name_parts,
    load_search=_radii,
    showcase=(("sigma", "focusing"), ("mu", "43.273")),
)
TRAP: Kind[CondensateCase] = Kind(
    word="trap",
    usage="--g G",
    description="""Prove a state, its frequencies and its stability, on the whole space, for

    −½Δψ + Vψ + g|ψ|²ψ = μψ,   V = ½|x|² + barriers,   mass = ∫|ψ|².""",
    examples="""\
  prove trap --g 10
  prove trap --dim 2 --g 100 --charge 2 -o vortex.msgpack
  prove trap --g -1 --mu -0.5 --barrier 4 1/2
  prove trap --dim 3 --cases cases.csv --jobs 2 -o proofs/""",
    settings=condensates.TRAP_SETTINGS,
    required=("g",),
    rivals=("mass", "mu"),
    make_case=condensates.make_trap,
    name_parts=condensates.trap_name_parts,
    load_search=_discs,
)
POTENTIAL: Kind[CondensateCase] = Kind(
    word="potential",
    usage="EXPRESSION --box A B --g G",
    description="""Prove a state, its frequencies and its stability, in a box, for

    −½ψ'' + V(x)ψ + g|ψ|²ψ = μψ,   ψ(A) = ψ(B) = 0,   mass = ∫|ψ|².""",
    examples="""\
  prove potential 'x^2/2 + x^4/4' --box -6 6 --g 10
  prove potential '-x^2 + x^4/4' --box -5 5 --g -1 --nodes 1 -o well.msgpack
  prove potential '(x^2-4)^2/4' --box -6 6 --g -1 --guess left.csv
  prove potential '5*sin(pi*x)^2' --box 0 4 --cases cases.csv -o proofs/""",
    settings=condensates.POTENTIAL_SETTINGS,
    required=("expression", "box", "g"),
    rivals=("mass", "mu"),
    make_case=condensates.make_potential,
    name_parts=condensates.potential_name_parts,
    load_search=_discs,
)
KINDS: dict[str, Kind[Any]] = {kind.word: kind for kind in (PAPER, TRAP, POTENTIAL)}
