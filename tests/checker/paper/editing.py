"""Edit the tree of a certificate as a forger would, keeping the rest of it consistent.

Numbers pass through doubles, so these tools suit certificates of a few digits.
"""

from fractions import Fraction
from functools import reduce
from operator import getitem

import numpy as np

from tests.support import proved, proved_range, tree_of


def point(sigma, mu, nodes=0, eigenvalues="all"):
    return tree_of(proved(sigma, mu, nodes, eigenvalues, digits=4))


def interval(sigma, low, high):
    return tree_of(proved_range(sigma, low, high))


def state_of(tree):
    return tree["segments"][0]["state"]


def spectrum_of(tree):
    return tree["segments"][0]["spectrum"]


def eigenpairs_of(tree):
    return spectrum_of(tree)["eigenpairs"]


def paths(node, path=()):
    """The path to every value below a node."""
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield (*path, key)
            yield from paths(node[key], (*path, key))


def get(tree, path):
    return reduce(getitem, path, tree)


def put(tree, path, value):
    get(tree, path[:-1])[path[-1]] = value
    return tree


def set_mu(tree, low, high=None):
    for holder in (tree, tree["segments"][0]):
        holder["mu"] = {"low": str(low), "high": str(high or low)}


def decoded(numbers, size):
    """An array indexed by power of t and entry."""

    def entries(data):
        width = len(data) // size
        pieces = (data[i : i + width] for i in range(0, len(data), width))
        return [float(int.from_bytes(piece, "little", signed=True)) for piece in pieces]

    real, imag = (np.array(list(map(entries, numbers[part]))) for part in ("real", "imag"))
    return (real + 1j * imag if imag.size else real) * 2.0 ** numbers["exponent"]


def encoded(values):
    """The inverse of `decoded`, to 200 bits below the largest entry."""
    exponent = int(np.frexp(np.abs(values).max())[1]) - 200

    def powers(part):
        rows = np.ldexp(part, -exponent)
        return [b"".join(int(x).to_bytes(26, "little", signed=True) for x in row) for row in rows]

    imag = powers(values.imag) if np.iscomplexobj(values) else []
    return {"exponent": exponent, "real": powers(values.real), "imag": imag}


def change_run(run, change):
    values = change(decoded(run["values"], run["length"]))
    run.update(values=encoded(values), length=values.shape[1])


def change_beta(pair, change):
    pair["beta"] = encoded(change(decoded(pair["beta"], 1)))


def change_inverse(window, change, components=2):
    window["inverse"] = encoded(
        change(decoded(window["inverse"], (components * window["length"]) ** 2))
    )


def change_all_numbers(segment, change):
    change_run(segment["state"]["b"], change)
    change_inverse(segment["state"]["window"], change, components=1)
    for pair in segment["spectrum"]["eigenpairs"]:
        change_beta(pair, change)
        change_run(pair["c"], change)
        change_run(pair["d"], change)
        change_inverse(pair["window"], change)


def beta_of(pair):
    return decoded(pair["beta"], 1)[0, 0]


def rescale(tree, pair, factor):
    """The same eigenpair, with the same proof, for `factor` times the eigenvector."""
    for name in "cd":
        change_run(pair[name], lambda x: x * factor)
    pair["radius"] = str(Fraction(pair["radius"]) * Fraction(str(abs(factor))))
    pair["theta"] = str(Fraction(pair["theta"]) / Fraction(str(abs(factor))))
    refit(tree, pair)


def refit(tree, pair, first=None, length=None):
    """Give an eigenpair the best A^(m) for its present numbers, on the same window or another."""
    first, length = first or pair["window"]["first"], length or pair["window"]["length"]
    modes = _modes(tree, pair["class"], first, length)
    matrix = _shifted_operator(tree, modes, beta_of(pair))
    slot = modes.index(pair["pin"]["mode"]) + length * (pair["pin"]["component"] == "d")
    c, d = (_coefficients(tree, pair["class"], pair[name]) for name in "cd")
    matrix[:, slot] = [-c.get(k, 0) for k in modes] + [d.get(k, 0) for k in modes]
    pair["window"] = _window(modes, matrix)


def exclusion(tree, pair, residue, first, length):
    modes = _modes(tree, residue, first, length)
    return _window(modes, _shifted_operator(tree, modes, beta_of(pair)))


def refit_state(tree, first, length):
    modes = _modes(tree, tree["nodes"] + 1, first, length)
    matrix = _free(tree, modes) - 3 * _density(tree, modes)
    state_of(tree)["window"] = _window(modes, matrix)


def _modes(tree, residue, first, length):
    period = 2 * (tree["nodes"] + 1)
    candidates = range(first, first + length * period)
    return [k for k in candidates if residue in (k % period, -k % period)][:length]


def _coefficients(tree, residue, run):
    modes = _modes(tree, residue, run["first"], run["length"])
    return dict(zip(modes, decoded(run["values"], run["length"])[0], strict=True))


def _free(tree, modes):
    return np.diag(
        (np.pi * np.array(modes)) ** 2 + tree["sigma"] * float(Fraction(tree["mu"]["low"]))
    )


def _density(tree, modes):
    """Multiplication by σφ², by a quadrature that is exact for these sums of sines."""
    b = _coefficients(tree, tree["nodes"] + 1, state_of(tree)["b"])
    points = max(b) + max(modes) + 1
    x = np.arange(points) * np.pi / points
    phi = sum(8**0.5 * value * np.sin(k * x) for k, value in b.items())
    sines = np.sin(np.outer(modes, x))
    return tree["sigma"] * 2 / points * (sines * phi**2) @ sines.T


def _shifted_operator(tree, modes, beta):
    density, shift = _density(tree, modes), beta * np.eye(len(modes))
    diagonal = _free(tree, modes) - 2 * density
    return np.block([[diagonal - shift, density], [density, diagonal + shift]])


def _window(modes, matrix):
    inverse = encoded(np.linalg.inv(matrix).reshape(1, -1))
    return {"first": modes[0], "length": len(modes), "inverse": inverse}
