"""The paper's equation as a kind of problem."""

from ..inputs.kind import Kind, Search
from . import request


def _search() -> Search:
    from .attempt import prove_case, require_promises_kept

    return Search(lambda case, _: prove_case(case), require_promises_kept)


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
    load_search=_search,
    showcase=(("sigma", "focusing"), ("mu", "43.273")),
)
