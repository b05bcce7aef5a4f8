"""Witnesses → the msgpack tree of docs/condensate-format.md."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import msgpack
import numpy as np

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import (
    Equation,
    Interval,
    PotentialProblem,
    RangeProblem,
    TwoAxisProblem,
)
from checker.condensate.format.witnesses import Coarsening, Interpolation
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.theorems.digits import Eigenpair

from .functions.curve import Array
from .functions.refine import decimal
from .theorems.bounds import Step

Tree = dict[str, Any]


def certificate(
    problem: Equation | RangeProblem,
    precision: int,
    breakpoints: Sequence[Sequence[int]],
    interpolation: Sequence[Interpolation],
    coarsening: Coarsening,
    segments: Sequence[Tree],
) -> bytes:
    kind, stated = _problem(problem)
    return msgpack.packb(
        {
            "format": "nlsproof",
            "version": 3,
            "kind": kind,
            "problem": stated,
            "precision": precision,
            "breakpoints": [list(map(int, axis)) for axis in breakpoints],
            "interpolation": [each._asdict() for each in interpolation],
            "coarsening": coarsening._asdict(),
            "segments": list(segments),
        }
    )


def segment(
    profile: Tree,
    radius: Fraction,
    inverse: Sequence[Tree],
    nodes: Tree,
    spectrum: Tree | None = None,
    mu: Interval | None = None,
    mass: Tree | None = None,
) -> Tree:
    return {
        "mu": _interval(mu),
        "profile": profile,
        "radius": exact_text(radius),
        "mass": mass,
        "inverse": list(inverse),
        "nodes": nodes,
        "spectrum": spectrum,
    }


def mass(mu: Fraction, half_width: Fraction, slope: Tree) -> Tree:
    return {"mu": exact_text(mu), "half_width": exact_text(half_width), "slope": slope}


def spectrum(sectors: Iterable[Tree], floors: Iterable[Tree]) -> Tree:
    ordered = sorted(sectors, key=lambda each: (each["parity"], each["q"]))
    return {"sectors": ordered, "floors": list(floors)}


def sector(q: int, parity: int, steps: Iterable[Tree], pairs: Iterable[Tree] = ()) -> Tree:
    return {"q": q, "parity": parity, "steps": list(steps), "pairs": list(pairs)}


def floor(angular: Iterable[int], level: Fraction, steps: Iterable[Tree]) -> Tree:
    return {"angular": list(angular), "level": exact_text(level), "steps": list(steps)}


def step(
    found: Step,
    mu: Interval | None = None,
    eigenpairs: Mapping[int, Sequence[Tree]] | None = None,
    pairs: Mapping[int, int] | None = None,
    rounding: float = 0.02,
) -> Tree:
    """Rounded so that θ gains about `rounding` at most. The mappings go by inside disc."""
    radii, moduli = found.radii(), abs(found.centres())
    # An error in one column meets A·X, whose columns are about |z| times as long as those of X.
    pull = np.linalg.norm(found.x * (moduli + found.reach + radii))
    # An error in ρ changes the model's entries z/ρ and R/ρ.
    leeway = rounding / 200 * radii**2 / (moduli + found.reach + radii)
    outer = leeway[len(radii) - found.outside.shape[1] :].min(initial=1)
    discs = []
    for i, (centres, radius, signs) in enumerate(found.inside):
        fineness = rounding / 200 * radius
        discs.append(
            {
                "centres": [
                    {
                        "real": _decimal_text(z.real, fineness),
                        "imag": _decimal_text(z.imag, fineness),
                    }
                    for z in centres
                ],
                "radius": _decimal_text(radius, fineness * radius / (radius + found.reach)),
                "signs": list(map(int, signs)),
                "eigenpairs": list((eigenpairs or {}).get(i, ())),
                "pair": (pairs or {}).get(i),
            }
        )
    return {
        "mu": _interval(mu),
        "modes": [list(map(int, component)) for component in found.modes],
        "reach": _decimal_text(found.reach, min(outer, rounding / 200 * radii.min())),
        "inside": discs,
        "outside": [rounded(centres, outer) for centres in found.outside],
        "x": rounded(found.x.T, rounding / (pull * math.sqrt(len(radii)))),
    }


def eigenpair(exact: Eigenpair) -> Tree:
    parts = (profile(y) for each in exact.components for y in (each.real, each.imag))
    return eigenpair_of(exact.real, exact.imag, *parts)


def eigenpair_of(
    real: Fraction, imag: Fraction, u_real: Tree, u_imag: Tree, v_real: Tree, v_imag: Tree
) -> Tree:
    parts = {"u_real": u_real, "u_imag": u_imag, "v_real": v_real, "v_imag": v_imag}
    return {"real": exact_text(real), "imag": exact_text(imag)} | parts


def pair(matrix: Iterable[Tree], u: Iterable[Tree], v: Iterable[Tree]) -> Tree:
    return {"matrix": list(matrix), "u": list(u), "v": list(v)}


def profile(y: Piecewise) -> Tree:
    """Every cell has the same power of two for its denominator."""
    cells = [np.array(piece.numerators, object).reshape(piece.shape[::-1]) for piece in y]
    return profile_of(1 - y.pieces[0].denominator.bit_length(), cells)


def profile_of(exponent: int, cells: Sequence[Array]) -> Tree:
    """Whole numbers by layer, row and degree. The leading axes may be left out."""
    shapes = [(1, 1, *np.shape(cell))[-3:] for cell in cells]
    bins = [integers(exponent, cell) for cell in cells]
    return {
        "exponent": exponent,
        "widths": [each["width"] for each in bins],
        "rows": [max(1, rows) for _, rows, _ in shapes],
        "layers": max(layers for layers, _, _ in shapes),
        "pieces": [each["values"] for each in bins],
    }


def rounded(values: Array, unit: float) -> Tree:
    """To multiples of a power of two that is at most this unit."""
    exponent = math.floor(math.log2(unit))
    return integers(exponent, np.rint(np.ldexp(values, -exponent)))


def integers(exponent: int, values: Array) -> Tree:
    flat = np.ravel(values)
    width = int(abs(flat).max(initial=0)).bit_length() // 8 + 1
    if width <= 8:
        data = flat.astype("<i8").view(np.uint8).reshape(-1, 8)[:, :width].tobytes()
    else:
        data = b"".join(int(each).to_bytes(width, "little", signed=True) for each in flat)
    return {"exponent": exponent, "width": width, "values": data}


def short(value: float) -> Fraction:
    return Fraction(f"{value:.1e}")


def _problem(problem: Equation | RangeProblem) -> tuple[str, Tree]:
    equation, span = problem if isinstance(problem, RangeProblem) else (problem, None)
    tree: Tree = {
        "g": exact_text(equation.g),
        "mu": None if equation.mu is None else exact_text(equation.mu),
        "mass": None if equation.mass is None else exact_text(equation.mass),
        "mu_range": _interval(span),
        "nodes": equation.nodes,
    }
    if isinstance(equation, PotentialProblem):
        return "potential", tree | {"potential": equation.potential, "box": _interval(equation.box)}
    tree |= {"dim": equation.dim, "charge": equation.charge, "aspect": None, "parity": 0}
    tree["barriers"] = [
        {"height": exact_text(height), "width": exact_text(width)}
        for height, width in equation.barriers
    ]
    if isinstance(equation, TwoAxisProblem):
        tree |= {"aspect": exact_text(equation.aspect), "parity": int(equation.odd)}
    return "trap", tree


def _interval(ends: Interval | None) -> Tree | None:
    return None if ends is None else {"low": exact_text(ends[0]), "high": exact_text(ends[1])}


def _decimal_text(value: float, tolerance: float) -> str:
    return exact_text(decimal(float(value), tolerance))
