"""Edit the tree of a certificate for a trap or a potential, keeping the rest of it consistent."""

import math
from copy import deepcopy
from fractions import Fraction

from tests.support import proved_potential, proved_trap, tree_of


def trap(g, **options):
    return tree_of(proved_trap(g, digits=3, **options))


def potential(text, box, g, **options):
    return tree_of(proved_potential(text, box, g, digits=3, **options))


def sectors_of(tree):
    return tree["spectrum"]["sectors"]


def integers(data, width):
    starts = range(0, len(data), width)
    return [int.from_bytes(data[i : i + width], "little", signed=True) for i in starts]


def to_bytes(values):
    width = max(map(abs, values), default=0).bit_length() // 8 + 1
    return width, b"".join(each.to_bytes(width, "little", signed=True) for each in values)


def add_to_piece(profile, piece, coefficients):
    """Add Chebyshev coefficients, in the profile's own unit."""
    values = integers(profile["pieces"][piece], profile["widths"][piece])
    values += [0] * (len(coefficients) - len(values))
    for k, each in enumerate(coefficients):
        values[k] += each
    profile["widths"][piece], profile["pieces"][piece] = to_bytes(values)


def scale_profile(profile, factor):
    """Exactly, by the nearest multiple of 2^-40."""
    top = round(Fraction(factor) * 2**40)
    pieces = map(integers, profile["pieces"], profile["widths"])
    widths, data = zip(*(to_bytes([top * each for each in row]) for row in pieces), strict=True)
    profile.update(exponent=profile["exponent"] - 40, widths=list(widths), pieces=list(data))


def scale_columns(disc, factor):
    for column in disc["columns"]:
        values = integers(column["values"], column["width"])
        width, data = to_bytes([round(each * factor * 2**20) for each in values])
        column.update(exponent=column["exponent"] - 20, width=width, values=data)


def centre(disc):
    return complex(Fraction(disc["real"]), Fraction(disc["imag"]))


def nearest(location, point):
    return min(location["discs"], key=lambda disc: abs(centre(disc) - point))


def listed(location):
    """The discs that have eigenpairs, by increasing modulus."""
    discs = [disc for disc in location["discs"] if disc["eigenpairs"]]
    return sorted(discs, key=lambda disc: abs(centre(disc)))


def radius_of(location, disc):
    if disc["radius"] is None:
        return abs(centre(disc)) - float(Fraction(location["reach"]))
    return float(Fraction(disc["radius"]))


def move(location, disc, **fields):
    """Change a disc, and keep the factor 1/√|ρ| in its columns."""
    before = radius_of(location, disc)
    disc.update({name: value if value is None else text(value) for name, value in fields.items()})
    scale_columns(disc, math.sqrt(abs(before / radius_of(location, disc))))


def set_reach(location, reach):
    """Each disc goes inside or outside, as its centre now demands."""
    discs = location["discs"]
    before = [radius_of(location, disc) for disc in discs]
    location["reach"] = text(reach)
    for disc, radius in zip(discs, before, strict=True):
        z = centre(disc)
        if abs(z) > reach:
            disc.update(radius=None, eigenpairs=[])
        else:
            gap = min(abs(z - centre(other)) for other in discs if other is not disc)
            disc["radius"] = text(min(0.49 * gap, 0.98 * (reach - abs(z)), 0.98 * z.imag or gap))
        scale_columns(disc, math.sqrt(radius / radius_of(location, disc)))


def merge(location, one, other, **fields):
    """One disc in place of two."""
    for disc in (one, other):
        move(location, disc, **fields)
    for name in ("signs", "columns", "eigenpairs"):
        one[name] += other[name]
    location["discs"] = [disc for disc in location["discs"] if disc is not other]


def mirror_image(pair):
    image = {
        f"{a}_{part}": pair[f"{b}_{part}"] for a, b in ("uv", "vu") for part in ("real", "imag")
    }
    return deepcopy(image) | {"real": str(-Fraction(pair["real"])), "imag": pair["imag"]}


def diagonal_location(eigenvalues, reach):
    """For an operator whose eigenfunctions are the modes themselves."""

    def disc(n, z):
        width, data = to_bytes([int(k == n) for k in range(len(eigenvalues))])
        column = {"exponent": 0, "width": width, "values": data}
        fields = {"real": text(z), "imag": "0", "radius": "1", "signs": [1]}
        return fields | {"columns": [column], "eigenpairs": []}

    discs = [disc(*each) for each in enumerate(eigenvalues)]
    location = {"modes": [len(discs)], "reach": "0", "discs": discs}
    set_reach(location, reach)
    return location


def text(number):
    return str(Fraction(number))
