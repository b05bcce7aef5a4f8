"""Traps and potentials as kinds of problem."""

from ..inputs.kind import Kind, Search
from . import experiment, names, request, settings
from .case import CondensateCase


def _search() -> Search:
    from .dispatch import prove_case, remarks, require_promises_kept

    return Search(prove_case, require_promises_kept, remarks)


def _preface(case: CondensateCase) -> list[str]:
    return [] if case.experiment is None else experiment.preface(case.experiment)


TRAP: Kind[CondensateCase] = Kind(
    word="trap",
    usage="(--g G | --atoms N --atomic-mass DALTONS --scattering-length A --hz F)",
    description="""Prove a state, its frequencies and its stability, on the whole space, for

    −½Δψ + Vψ + g|ψ|²ψ = μψ,   V = ½|x|² + barriers,   mass = ∫|ψ|².""",
    examples="""\
  prove trap --g 10
  prove trap --atoms 2000 --atomic-mass 86.909 --scattering-length 5.29nm --hz 100 283
  prove trap --dim 2 --g 100 --charge 2 -o vortex.msgpack
  prove trap --dim 2 --g 1 --charge 2 --mu-range 3.1 6 --jobs 2 -o diagram.msgpack
  prove trap --dim 3 --aspect 1/2 --g 20 --odd -o soliton.msgpack
  prove trap --g -1 --mu -0.5 --barrier 4 1/2
  prove trap --dim 3 --cases cases.csv --jobs 2 -o proofs/""",
    settings=settings.TRAP_SETTINGS,
    required=("g",),
    rivals=("mass", "mu", "mu_range"),
    make_case=request.make_trap,
    preface=_preface,
    name_parts=names.name_parts,
    load_search=_search,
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
    settings=settings.POTENTIAL_SETTINGS,
    required=("expression", "box", "g"),
    rivals=("mass", "mu", "mu_range"),
    make_case=request.make_potential,
    name_parts=names.name_parts,
    load_search=_search,
)
