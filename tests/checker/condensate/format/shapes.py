"""Certificates for traps and potentials of a chosen shape: well formed, and proving nothing."""

import random
from typing import NamedTuple


class Shape(NamedTuple):
    potential: str | None = None  # None for a trap
    box: tuple[str, str] = ("0", "1")
    dim: int = 2
    charge: int = 0
    barriers: int = 0
    number: str = "1"  # stands for g, μ, each ω and each barrier's height
    mass: bool = False
    precision: int = 64
    pieces: int = 1
    spacing: int = 2**15  # of the breakpoints; an odd one is also uneven
    degrees: tuple[int, ...] = (1,)  # of the interpolants, in turn
    coarsening: tuple[int, int, int] = (0, 20, 64)
    profile: tuple[int, int, int] = (1, 1, -8)  # terms, width and exponent; likewise the next two
    u: tuple[int, int, int] = (1, 1, -8)
    v: tuple[int, int, int] | None = None  # None for that of u
    is_complex: bool = False
    state_modes: int = 1
    sectors: int = 0
    modes: int = 1
    floors: int = 0
    inside: bool = False  # whether every disc has a radius
    column_width: int = 1
    jagged: bool = False  # neighbours in X as unlike in size as can be
    listed: int = 0  # discs with eigenpairs, in each of the last `listing` sectors
    listing: int = 1
    cluster: int = 1


def certificate_tree(shape):
    noise = random.Random(0)

    def profile(terms, width, exponent):
        pieces = [noise.randbytes(terms * width) for _ in range(shape.pieces)]
        return {"exponent": exponent, "widths": [width] * shape.pieces, "pieces": pieces}

    def column(size):
        width, exponent = shape.column_width, noise.randint(-4096, 4096) if shape.jagged else -8
        lengths = [noise.randint(1, width) if shape.jagged else width for _ in range(size)]
        values = b"".join(noise.randbytes(length).ljust(width, b"\0") for length in lengths)
        return {"exponent": exponent, "width": width, "values": values}

    def eigenpair():
        tree = {"real": shape.number, "imag": shape.number if shape.is_complex else "0"}
        for name, (terms, *rest) in (("u", shape.u), ("v", shape.v or shape.u)):
            tree[f"{name}_real"] = profile(terms, *rest)
            tree[f"{name}_imag"] = profile(terms * shape.is_complex, *rest)
        return tree

    def location(modes, listed=0):
        discs = [
            {
                "real": str(i + 2),
                "imag": "0",
                "radius": "0.25" if shape.inside or i < listed else None,
                "signs": [1],
                "columns": [column(sum(modes))],
                "eigenpairs": [eigenpair() for _ in range(shape.cluster * (i < listed))],
            }
            for i in range(sum(modes))
        ]
        return {"modes": modes, "reach": shape.number, "discs": discs}

    problem = {"g": shape.number, "mu": shape.number, "mass": None, "nodes": 0}
    mass = None
    if shape.mass:
        problem |= {"mu": None, "mass": shape.number}
        mass = {"mu": shape.number, "half_width": shape.number, "slope": profile(*shape.u)}
    if shape.potential is None:
        barriers = [{"height": shape.number, "width": "300.7"}] * shape.barriers
        problem |= {"dim": shape.dim, "charge": shape.charge, "barriers": barriers}
    else:
        problem |= {
            "potential": shape.potential,
            "box": dict(zip(("low", "high"), shape.box, strict=True)),
        }
    unevenness = shape.spacing % 2 * shape.spacing // 3
    points = [j * shape.spacing - noise.randint(0, unevenness) for j in range(1, shape.pieces + 1)]
    degrees = (shape.degrees * shape.pieces)[: shape.pieces]
    spectrum = {
        "sectors": [
            location([shape.modes] * 2, shape.listed * (q >= shape.sectors - shape.listing))
            for q in range(shape.sectors)
        ],
        "floors": [
            {"angular": 200, "level": "1", "location": location([shape.modes])}
            for _ in range(shape.floors)
        ],
    }
    return {
        "format": "nlsproof",
        "version": 2,
        "kind": "trap" if shape.potential is None else "potential",
        "problem": problem,
        "precision": shape.precision,
        "breakpoints": [0, *points],
        "interpolation": [{"degree": degree, "ellipse": 2} for degree in degrees],
        "coarsening": dict(zip(("degree", "bits", "precision"), shape.coarsening, strict=True)),
        "state": {
            "profile": profile(*shape.profile),
            "radius": "1e-9",
            "mass": mass,
            "inverse": location([shape.state_modes]),
            "nodes": location([shape.state_modes]),
        },
        "spectrum": spectrum if shape.sectors else None,
    }
