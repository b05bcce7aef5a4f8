"""Certificates of a chosen shape, filled with noise: well formed, and proving nothing."""

import random
from typing import NamedTuple


class Shape(NamedTuple):
    nodes: int = 0
    segments: int = 1
    precision: int = 64
    decay: str = "3"
    knee: int = 1
    mu: str = "1"
    b: tuple[int, int] = (0, 1)  # periods skipped, and length; likewise the next four
    x: tuple[int, int] = (0, 1)
    state_window: tuple[int, int] = (0, 1)
    window: tuple[int, int] = (0, 1)
    exclusion: tuple[int, int] | None = None
    eigenpairs: int = 0
    b_terms: int = 1
    x_terms: int = 1
    beta_terms: int = 1
    inverse_terms: int = 1
    width: int = 1
    jagged: bool = False  # neighbours as unlike in size as can be, which defeats fast products
    exponents: tuple[int, int] = (0, 0)  # of c and of d
    is_complex: bool = False


def certificate_tree(shape):
    noise = random.Random(0)
    period = 2 * (shape.nodes + 1)

    def power(size, exponent):
        width = shape.width
        data = bytearray(noise.randbytes(size * width))
        if shape.jagged and exponent >= 0:  # a far smaller d fills the zeros of c
            for i in range(width, len(data), 2 * width):
                data[i : i + width] = (width > 1).to_bytes(width, "little")
        return bytes(data)

    def numbers(size, terms, is_complex, exponent=0):
        real, imag = (
            [power(size, exponent) for _ in range(count)] for count in (terms, terms * is_complex)
        )
        return {"exponent": exponent, "real": real, "imag": imag}

    def modes(residue, skipped, length):
        return {"first": (residue or period) + skipped * period, "length": length}

    def run(residue, place, *contents):
        return modes(residue, *place) | {"values": numbers(place[1], *contents)}

    def window(residue, place, components):
        is_complex = shape.is_complex and components == 2
        inverse = numbers((components * place[1]) ** 2, shape.inverse_terms, is_complex)
        return modes(residue, *place) | {"inverse": inverse}

    def eigenpair():
        others = [m for m in range(shape.nodes + 2) if m != 1] if shape.exclusion else []
        return {
            "class": 1,
            "radius": "1e-999",
            "theta": "1",
            "beta": numbers(1, shape.beta_terms, shape.is_complex, -8 * shape.width),
            "c": run(1, shape.x, shape.x_terms, shape.is_complex, shape.exponents[0]),
            "d": run(1, shape.x, shape.x_terms, shape.is_complex, shape.exponents[1]),
            "pin": {"component": "c", "mode": 1 + shape.window[0] * period},
            "window": window(1, shape.window, 2),
            "exclusions": [window(m, shape.exclusion, 2) for m in others],
        }

    mu = {"low": shape.mu, "high": shape.mu}
    weights = {"precision": shape.precision, "decay": shape.decay, "knee": shape.knee}
    state = {
        "radius": "1e-999",
        "b": run(shape.nodes + 1, shape.b, shape.b_terms, False),
        "window": window(shape.nodes + 1, shape.state_window, 1),
    }
    spectrum = {"tail_from": None, "eigenpairs": [eigenpair() for _ in range(shape.eigenpairs)]}
    segment = {"mu": mu, "state": weights | state, "spectrum": weights | spectrum}
    return {
        "format": "nlsproof",
        "version": 1,
        "sigma": 1,
        "nodes": shape.nodes,
        "mu": mu,
        "claim": "partial",
        "segments": [segment] * shape.segments,
    }
