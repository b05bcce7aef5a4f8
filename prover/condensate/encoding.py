"""Witnesses → the msgpack tree of docs/condensate-format.md."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import CondensateProblem, TrapProblem
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems.digits import Eigenpair

from .functions.curve import Array
from .functions.refine import decimal
from .theorems.location import Location

Tree = dict[str, Any]
_ROUNDING = 0.03  # what the rounding of X may add to θ


def header(problem: CondensateProblem) -> Tree:
    given = {
        name: value for name in ("g", "mu", "mass") if (value := getattr(problem, name)) is not None
    }
    tree: Tree = {"mu": None, "mass": None, "nodes": problem.nodes}
    tree |= {name: exact_text(value) for name, value in given.items()}
    if isinstance(problem, TrapProblem):
        barriers = [{"height": exact_text(h), "width": exact_text(w)} for h, w in problem.barriers]
        kind, tree = (
            "trap",
            tree | {"dim": problem.dim, "charge": problem.charge, "barriers": barriers},
        )
    else:
        box = dict(zip(("low", "high"), map(exact_text, problem.box), strict=True))
        kind, tree = "potential", tree | {"potential": problem.potential, "box": box}
    return {"format": "nlsproof", "version": 2, "kind": kind, "problem": tree}


def profile(y: Piecewise) -> Tree:
    """Every piece has the same power of two for its denominator."""
    widths, pieces = zip(*(_packed(piece.numerators) for piece in y), strict=True)
    return {
        "exponent": 1 - y.pieces[0].denominator.bit_length(),
        "widths": widths,
        "pieces": pieces,
    }


def eigenpair(pair: Eigenpair) -> Tree:
    tree: Tree = {"real": exact_text(pair.real), "imag": exact_text(pair.imag)}
    for name, (_, real, imag) in zip("uv", pair.components, strict=True):
        tree |= {f"{name}_real": profile(real), f"{name}_imag": profile(imag)}
    return tree


def location(found: Location, eigenpairs: dict[int, list[Eigenpair]]) -> Tree:
    size = sum(found.counts)
    # An error in one column meets A·X, whose columns are about z/√ρ long.
    pull = math.hypot(
        *(
            (abs(d.centre) + found.reach + d.radius)
            * np.linalg.norm(d.columns)
            / math.sqrt(d.radius)
            for d in found.discs
        )
    )
    unit = _ROUNDING / (pull * math.sqrt(size))
    narrowest = min(disc.radius for disc in found.discs)
    listed = []
    for i, disc in enumerate(found.discs):
        fineness = 1e-4 * disc.radius / max(1, abs(disc.centre) / disc.radius) ** (not disc.inside)
        real, imag = (decimal(each, fineness) for each in (disc.centre.real, disc.centre.imag))
        radius = decimal(disc.radius, 1e-4 * disc.radius**2 / (disc.radius + found.reach))
        scale = radius if disc.inside else abs(complex(real, imag)) - _reach(found, narrowest)
        listed.append(
            {
                "real": exact_text(real),
                "imag": exact_text(imag),
                "radius": exact_text(radius) if disc.inside else None,
                "signs": disc.signs,
                "columns": [_column(each / math.sqrt(scale), unit) for each in disc.columns.T],
                "eigenpairs": [eigenpair(each) for each in eigenpairs.get(i, [])],
            }
        )
    return {"modes": found.counts, "reach": exact_text(_reach(found, narrowest)), "discs": listed}


def short(value: float) -> Fraction:
    return Fraction(f"{value:.1e}")


def _reach(found: Location, narrowest: float) -> Fraction:
    return decimal(found.reach, 1e-4 * narrowest)


def _column(values: Array, unit: float) -> Tree:
    exponent = math.floor(math.log2(unit))
    width, data = _packed([int(each) for each in np.rint(np.ldexp(values, -exponent)).tolist()])
    return {"exponent": exponent, "width": width, "values": data}


def _packed(values: list[int]) -> tuple[int, bytes]:
    width = max(map(abs, values), default=0).bit_length() // 8 + 1
    return width, b"".join([each.to_bytes(width, "little", signed=True) for each in values])
