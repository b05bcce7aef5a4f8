"""First guesses at eigenpairs, from the truncated operator of each class."""

import math
from dataclasses import replace

import numpy as np

from ...errors import SearchError
from .approximate import Eigenpair, polish
from .linear import Array, Medium, class_modes

# An eigenvalue below this fraction of Σ|g| drowns in the rounding errors of β².
_TINY = 1e-4
# Above this fraction a guess is good enough to build a Jacobian from.
_ACCURATE = 1e-2


def lowest_eigenpairs(
    medium: Medium, top: int, radius: float, count: int | None
) -> list[Eigenpair]:
    """One of each mirror family with |β| < radius, or the `count` lowest, on modes up to `top`."""
    guesses = [
        guess for residue in range(medium.nodes + 2) for guess in _guesses(medium, residue, top)
    ]
    guesses.sort(key=lambda guess: abs(guess[0]))
    chosen = [guess for guess in guesses if abs(guess[0]) < radius**2][:count]
    return sorted((_settle(medium, *each) for each in chosen), key=lambda pair: abs(pair.beta[0]))


Guess = tuple[complex, int, Array, Array, Array]


def _guesses(medium: Medium, residue: int, top: int) -> list[Guess]:
    """β², the class, its modes, u and L₋u, from L₊L₋u = β²u: half the size of 𝒩."""
    modes = class_modes(residue, medium.nodes, top)
    f = medium.sigma * replace(medium, g=medium.g[:1]).matrix(modes)[0]
    l_minus = np.diag(medium.diagonal(modes)) - f
    # The QR algorithm keeps small eigenvalues accurate when the large entries come first.
    squares, vectors = np.linalg.eig(((l_minus - 2 * f) @ l_minus)[::-1, ::-1])
    vectors = vectors[::-1]
    images = l_minus @ vectors
    order = np.argsort(np.abs(squares))
    without_zero = order[1:] if residue == medium.nodes + 1 else order
    return [
        (complex(squares[i]), residue, modes, vectors[:, i], images[:, i])
        for i in without_zero
        if squares[i].imag >= 0
    ]


def _settle(
    medium: Medium, square: complex, residue: int, modes: Array, u: Array, image: Array
) -> Eigenpair:
    floor = _TINY * medium.strength
    if square.imag == 0:
        u, image = u.real, image.real
    starts: list[complex]
    if square.imag == 0 and abs(square) < floor**2:
        starts = [floor, 1j * floor]
    elif square.imag == 0:
        starts = [math.sqrt(square.real) if square.real > 0 else 1j * math.sqrt(-square.real)]
    else:
        starts = [square**0.5]
    for beta in starts:
        v = image / beta
        x = np.array([u + v, u - v])
        component, index = divmod(int(np.abs(x).argmax()), len(modes))
        x /= x[component, index]
        x[component, index] = 1
        try:
            pair = Eigenpair(residue, modes, np.array([beta]), x[None], (component, index))
            return pair if abs(beta) > _ACCURATE * medium.strength else polish(medium, pair)
        except SearchError:
            continue
    raise SearchError(
        f"an eigenvalue near |β| = {abs(square) ** 0.5:.6g} is multiple, or too nearly so"
    )
