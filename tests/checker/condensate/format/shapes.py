"""Certificates for condensates of a chosen shape: well formed, and proving nothing."""

import random
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple


class Shape(NamedTuple):
    potential: str | None = None  # None for a trap
    box: tuple[str, str] = ("0", "1")
    dim: int = 2
    charge: int = 0
    barriers: int = 0
    aspect: str | None = None
    number: str = "1"  # stands for g, μ, each ω and each barrier's height
    mass: bool = False
    precision: int = 64
    pieces: int = 1
    across: int = 1  # pieces of the second axis
    spacing: int = 2**15  # of the breakpoints; an odd one is also uneven
    degrees: tuple[int, ...] = (1,)  # of the interpolants, in turn
    coarsening: tuple[int, int, int] = (0, 20, 64)
    profile: tuple[int, int, int] = (1, 1, -8)  # terms, width and exponent; likewise the next two
    u: tuple[int, int, int] = (1, 1, -8)
    v: tuple[int, int, int] | None = None  # None for that of u
    rows: int = 1  # of every profile; likewise the next
    layers: int = 1
    is_complex: bool = False
    state_modes: int = 1
    sectors: int = 0
    first_sector: int = 0
    modes: int = 1
    levels: int = 1  # modes of the second axis
    floors: int = 0
    inside: bool = False  # whether every disc has a radius
    column_width: int = 1
    jagged: bool = False  # neighbours in X as unlike in size as can be
    listed: int = 0  # discs with eigenpairs or a pair, in each of the last `listing` sectors
    listing: int = 1
    cluster: int = 1
    segments: int = 0  # 0 for a point
    steps: int = 1


def certificate_tree(shape):
    return _Builder(shape).certificate()


def _interval(ends):
    return ends and {"low": str(ends[0]), "high": str(ends[1])}


class _Builder:
    def __init__(self, shape):
        self.shape, self.noise = shape, random.Random(0)
        self.axes = [shape.pieces] + [shape.across] * bool(shape.aspect)
        self.ends = 2 if shape.segments else 1

    def certificate(self):
        shape = self.shape
        degrees = (shape.degrees * shape.pieces)[: shape.pieces]
        segments = list(pairwise(range(shape.segments + 1))) or [None]
        return {
            "format": "nlsproof",
            "version": 3,
            "kind": "trap" if shape.potential is None else "potential",
            "problem": self.problem(),
            "precision": shape.precision,
            "breakpoints": list(map(self.breakpoints, self.axes)),
            "interpolation": [{"degree": degree, "ellipse": 2} for degree in degrees],
            "coarsening": dict(zip(("degree", "bits", "precision"), shape.coarsening, strict=True)),
            "segments": list(map(self.segment, segments)),
        }

    def problem(self):
        shape = self.shape
        problem = {"g": shape.number, "mu": None, "mass": None, "mu_range": None, "nodes": 0}
        if shape.segments:
            problem["mu_range"] = _interval((0, shape.segments))
        else:
            problem["mass" if shape.mass else "mu"] = shape.number
        if shape.potential is not None:
            return problem | {"potential": shape.potential, "box": _interval(shape.box)}
        barriers = [{"height": shape.number, "width": "300.7"}] * shape.barriers
        trap = {"dim": shape.dim, "charge": shape.charge, "barriers": barriers}
        return problem | trap | {"aspect": shape.aspect, "parity": 0}

    def breakpoints(self, pieces):
        spacing = self.shape.spacing
        unevenness = spacing % 2 * spacing // 3
        return [0, *(j * spacing - self.noise.randint(0, unevenness) for j in range(1, pieces + 1))]

    def segment(self, mu):
        shape = self.shape
        mass = {"mu": shape.number, "half_width": shape.number, "slope": self.profile(*shape.u)}
        floor = {"angular": [200, 1][: len(self.axes)], "level": "1"}
        spectrum = {
            "sectors": [self.sector(q, mu) for q in range(shape.sectors)],
            "floors": [
                floor | {"steps": self.steps(mu, [shape.modes])} for _ in range(shape.floors)
            ],
        }
        return {
            "mu": _interval(mu),
            "profile": self.profile(*shape.profile),
            "radius": "1e-9",
            "mass": mass if shape.mass else None,
            "inverse": self.steps(mu, [shape.state_modes]),
            "nodes": self.step(None, [shape.state_modes]),
            "spectrum": spectrum if shape.sectors or mu else None,
        }

    def sector(self, number, mu):
        shape = self.shape
        listed = shape.listed * (number >= shape.sectors - shape.listing)
        return {
            "q": shape.first_sector + number,
            "parity": 0,
            "steps": self.steps(mu, [shape.modes] * 2, listed),
            "pairs": [self.pair() for _ in range(listed if mu else 0)],
        }

    def steps(self, mu, modes, listed=0):
        if mu is None:
            return [self.step(None, modes, listed)]
        cuts = [mu[0] + Fraction(j, self.shape.steps) for j in range(self.shape.steps + 1)]
        return [self.step(each, modes, listed) for each in pairwise(cuts)]

    def step(self, mu, modes, listed=0):
        shape, order = self.shape, sum(modes) * self.shape.levels
        inside = [self.disc(i, mu, is_listed=True) for i in range(listed)]
        while shape.inside and sum(len(each["signs"]) for each in inside) < order:
            inside.append(self.disc(len(inside), mu, is_listed=False))
        centres = range(2 + sum(len(each["signs"]) for each in inside), 2 + order)
        values = b"".join(each.to_bytes(2, "little") for each in centres)
        return {
            "mu": _interval(mu),
            "modes": [[each] * shape.levels for each in modes],
            "reach": shape.number,
            "inside": inside,
            "outside": [{"exponent": 0, "width": 2, "values": values} for _ in mu or [None]],
            "x": self.matrix(order),
        }

    def disc(self, number, mu, is_listed):
        has_pair, count = bool(is_listed and mu), self.shape.cluster * (is_listed and not mu)
        return {
            "centres": [{"real": str(number + 2), "imag": "0"} for _ in mu or [None]],
            "radius": "0.25",
            "signs": [1, -1] if has_pair else [1],
            "eigenpairs": [self.eigenpair() for _ in range(count)],
            "pair": number if has_pair else None,
        }

    def matrix(self, order):
        width, noise = self.shape.column_width, self.noise
        if not self.shape.jagged:
            return {"exponent": -8, "width": width, "values": noise.randbytes(width * order**2)}
        entries = (noise.randbytes(noise.randint(1, width)) for _ in range(order**2))
        values = b"".join(each.ljust(width, b"\0") for each in entries)
        return {"exponent": -4096, "width": width, "values": values}

    def eigenpair(self):
        shape = self.shape
        tree = {"real": shape.number, "imag": shape.number if shape.is_complex else "0"}
        for name, (terms, *rest) in (("u", shape.u), ("v", shape.v or shape.u)):
            tree[f"{name}_real"] = self.profile(terms, *rest)
            tree[f"{name}_imag"] = self.profile(terms * shape.is_complex, *rest)
        return tree

    def pair(self):
        shape = self.shape
        _, width, exponent = shape.u
        entries = [self.noise.randbytes(width * shape.layers) for _ in range(4)]
        return {
            "matrix": [{"exponent": exponent, "width": width, "values": each} for each in entries],
            "u": [self.profile(*shape.u) for _ in range(2)],
            "v": [self.profile(*shape.v or shape.u) for _ in range(2)],
        }

    def profile(self, terms, width, exponent):
        shape = self.shape
        cells, size = shape.pieces * shape.across, terms * shape.rows * shape.layers * width
        return {
            "exponent": exponent,
            "widths": [width] * cells,
            "rows": [shape.rows] * cells,
            "layers": shape.layers,
            "pieces": [self.noise.randbytes(size) for _ in range(cells)],
        }


def version_2_tree(shape):
    """The same certificate in the older format, which has neither ranges nor two axes."""
    tree = certificate_tree(shape)
    (segment,), (breakpoints,) = tree.pop("segments"), tree["breakpoints"]
    state = {
        "profile": _old_profile(segment["profile"]),
        "radius": segment["radius"],
        "mass": (mass := segment["mass"]) and mass | {"slope": _old_profile(mass["slope"])},
        "inverse": _location(*segment["inverse"]),
        "nodes": _location(segment["nodes"]),
    }
    spectrum = segment["spectrum"] and {
        "sectors": [_location(*each["steps"]) for each in segment["spectrum"]["sectors"]],
        "floors": [
            {"angular": 200, "level": each["level"], "location": _location(*each["steps"])}
            for each in segment["spectrum"]["floors"]
        ],
    }
    problem = _without(tree["problem"], "mu_range", "aspect", "parity")
    older = {"version": 2, "problem": problem, "breakpoints": breakpoints}
    return tree | older | {"state": state, "spectrum": spectrum}


def _without(tree, *names):
    return {name: value for name, value in tree.items() if name not in names}


def _old_profile(profile):
    return _without(profile, "rows", "layers")


def _location(step):
    modes, x, discs = [count for (count,) in step["modes"]], step["x"], []
    length = sum(modes) * x["width"]
    for i in range(sum(modes)):
        inside = step["inside"][i] if i < len(step["inside"]) else {"radius": None}
        eigenpairs = [
            {name: _old_profile(part) if "_" in name else part for name, part in each.items()}
            for each in inside.get("eigenpairs", [])
        ]
        column = x | {"values": x["values"][i * length : (i + 1) * length]}
        disc = {"real": str(i + 2), "imag": "0", "radius": inside["radius"], "signs": [1]}
        discs.append(disc | {"columns": [column], "eigenpairs": eigenpairs})
    return {"modes": modes, "reach": step["reach"], "discs": discs}
