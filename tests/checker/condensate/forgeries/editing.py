"""Edit the tree of a certificate of version 2 or 3, keeping the rest of it consistent."""

from copy import deepcopy
from dataclasses import dataclass, field
from fractions import Fraction

import msgpack
import numpy as np
from numpy.polynomial import chebyshev

from tests.checker.condensate.samples import FILES

_BITS = 50  # of X and of the outside centres


@dataclass(eq=False)
class Disc:
    centres: np.ndarray  # at each end of its step
    radius: Fraction | float | None  # None outside the reach
    signs: list
    vectors: np.ndarray  # its columns of X as rows, without their factor 1/√ρ
    eigenpairs: list = field(default_factory=list)
    pair: int | None = None

    def update(self, **changes):
        vars(self).update(changes)
        self.centres = np.ravel(self.centres) + 0j

    def rho(self, reach):
        return abs(float(abs(self.centres).min() - reach if self.radius is None else self.radius))


@dataclass(eq=False)
class Step:
    """One use of Theorem A, with its outside discs spelled out."""

    mu: dict | None
    modes: list
    reach: float
    discs: list

    def nearest(self, point):
        return min(self.discs, key=lambda disc: abs(disc.centres[0] - point))

    def listed(self):
        """The discs that have eigenpairs, by increasing modulus."""
        return sorted((d for d in self.discs if d.eigenpairs), key=lambda d: abs(d.centres[0]))

    def set_reach(self, reach):
        """Each disc goes inside or outside, as its centre now demands."""
        self.reach = reach
        for disc in self.discs:
            if abs(z := disc.centres).min() > reach:
                disc.update(radius=None, eigenpairs=[], pair=None)
            else:
                gap = min(abs(z - other.centres).min() for other in self.discs if other is not disc)
                room = min(reach - abs(z).max(), z.imag.min() or gap)
                disc.radius = min(0.49 * gap, 0.98 * room)

    def merge(self, one, other, **changes):
        """One disc in place of two."""
        one.signs, one.eigenpairs = one.signs + other.signs, one.eigenpairs + other.eigenpairs
        one.update(vectors=np.vstack([one.vectors, other.vectors]), **changes)
        self.discs.remove(other)

    def columns(self, disc):
        return disc.vectors / (disc.rho(self.reach) or 1) ** 0.5


def diagonal_step(levels, reach, mu=None):
    """For an operator whose eigenfunctions are the modes themselves."""
    rows = zip(levels, np.eye(len(levels)), strict=True)
    discs = [Disc(np.ravel(z) + 0j, None, [1], row[None]) for z, row in rows]
    step = Step(mu, [[len(discs)]], reach, discs)
    step.set_reach(reach)
    return step


def tree_of(name):
    """Of a sample, or of only its state if " alone" is added to the name."""
    tree = msgpack.unpackb(FILES[name.removesuffix(" alone")].read_bytes(), object_hook=_opened)
    if name.endswith(" alone"):
        state(tree)["spectrum"] = None
    return tree


def packed(tree):
    return msgpack.packb(tree, default=_version_3 if tree["version"] == 3 else _version_2)


def _opened(node):
    if "reach" not in node:
        return node
    reach, discs = float(Fraction(node["reach"])), []
    if "x" in node:
        order = sum(map(sum, node["modes"]))
        rows = iter(doubles(node["x"]).reshape(order, order))
        for each in node["inside"]:
            vectors = np.array([next(rows) for _ in each["signs"]])
            discs.append(_disc(each, each["centres"], vectors))
        for z, row in zip(np.transpose([*map(doubles, node["outside"])]), rows, strict=True):
            sign = -1 if z[0] < 0 and len(node["modes"]) == 2 else 1
            discs.append(Disc(z + 0j, None, [sign], row[None]))
    else:
        discs = [_disc(d, [d], np.array([*map(doubles, d["columns"])])) for d in node["discs"]]
    for disc in discs:
        disc.vectors = disc.vectors * disc.rho(reach) ** 0.5
    return Step(node.get("mu"), node["modes"], reach, discs)


def _disc(node, centres, vectors):
    z = np.array([complex(Fraction(each["real"]), Fraction(each["imag"])) for each in centres])
    radius = node["radius"] and Fraction(node["radius"])
    return Disc(z, radius, node["signs"], vectors, node["eigenpairs"], node.get("pair"))


def _centre(z):
    return {"real": text(z.real), "imag": text(z.imag)}


def _shared(disc):
    radius = None if disc.radius is None else text(disc.radius)
    return {"radius": radius, "signs": disc.signs, "eigenpairs": disc.eigenpairs}


def _version_3(step):
    """An outside disc loses its signs and its height: the format has no place for them."""
    inside = [each for each in step.discs if each.radius is not None]
    outside = [each for each in step.discs if each.radius is None]
    centres = [each.centres.real for each in outside for _ in each.signs]
    ends = len(step.discs[0].centres)
    return {
        "mu": step.mu,
        "modes": step.modes,
        "reach": text(step.reach),
        "inside": [
            _shared(d) | {"centres": [*map(_centre, d.centres)], "pair": d.pair} for d in inside
        ],
        "outside": [rounded(each) for each in np.reshape(centres, (-1, ends)).T],
        "x": rounded(np.vstack([*map(step.columns, inside + outside)]).ravel()),
    }


def _version_2(step):
    discs = [
        _shared(each) | _centre(*each.centres) | {"columns": [*map(rounded, step.columns(each))]}
        for each in step.discs
    ]
    return {"modes": step.modes, "reach": text(step.reach), "discs": discs}


def state(tree):
    return tree["segments"][0]


def sectors(tree):
    return state(tree)["spectrum"]["sectors"]


def sector(tree, q, parity=0):
    return next(each for each in sectors(tree) if (each["q"], each["parity"]) == (q, parity))


def step_of(tree, q, parity=0):
    """The first of that sector."""
    return sector(tree, q, parity)["steps"][0]


def interval(low, high):
    return {"low": text(low), "high": text(high)}


def text(number):
    return str(Fraction(number))


def integers(data, width):
    starts = range(0, len(data), width)
    return [int.from_bytes(data[i : i + width], "little", signed=True) for i in starts]


def to_bytes(values):
    width = max(map(abs, values), default=0).bit_length() // 8 + 1
    return width, b"".join(each.to_bytes(width, "little", signed=True) for each in values)


def doubles(node):
    return np.array(integers(node["values"], node["width"]), float) * 2.0 ** node["exponent"]


def rounded(values):
    width, data = to_bytes([round(float(each) * 2**_BITS) for each in values])
    return {"exponent": -_BITS, "width": width, "values": data}


def cells_of(profile):
    """Each cell's integers, by the degree in μ, along the second axis and along the first."""
    cells = map(integers, profile["pieces"], profile["widths"])
    shapes = ((profile["layers"], rows, -1) for rows in profile["rows"])
    return [
        np.array(c or [0] * s[0] * s[1], object).reshape(s)
        for c, s in zip(cells, shapes, strict=True)
    ]


def put_cells(profile, cells):
    widths, data = zip(*(to_bytes(each.ravel().tolist()) for each in cells), strict=True)
    rows = [each.shape[1] for each in cells]
    profile.update(widths=list(widths), pieces=list(data), rows=rows, layers=len(cells[0]))


def add_to_piece(profile, piece, coefficients):
    """Add Chebyshev coefficients, in the profile's own unit."""
    cells, added = cells_of(profile), np.array(coefficients, object, ndmin=3)
    total = np.zeros(np.maximum(cells[piece].shape, added.shape), object)
    for each in (cells[piece], added):
        total[tuple(map(slice, each.shape))] += each
    cells[piece] = total
    put_cells(profile, cells)


def scale_profile(profile, *factor):
    """Exactly, by a Chebyshev series in t whose coefficients are rounded to multiples of 2^-40."""
    cells, layers = [], profile["layers"]
    for cell in cells_of(profile):
        cells.append(np.zeros((layers + len(factor) - 1, *cell.shape[1:]), object))
        for (j, a), k in (
            (term, k) for term in enumerate(factor) if term[1] for k in range(layers)
        ):
            for place in (j + k, abs(j - k)):
                cells[-1][place] += round(Fraction(a) * 2**40) * cell[k]
    put_cells(profile, cells)
    profile["exponent"] -= 41


def add_to_series(node, coefficients):
    node.update(rounded(chebyshev.chebadd(doubles(node), coefficients)))


def mirror_image(pair):
    image = {
        f"{a}_{part}": pair[f"{b}_{part}"] for a, b in ("uv", "vu") for part in ("real", "imag")
    }
    return deepcopy(image) | {"real": str(-Fraction(pair["real"])), "imag": pair["imag"]}
