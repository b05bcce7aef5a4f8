"""Approximations → the msgpack tree of docs/certificate-format.md."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import msgpack
import numpy as np

from checker.arithmetic.decimals import exact_text
from checker.reader import FORMAT, MASS_KIND

from ..errors import SearchError
from .functions.fixed_point import Fixed, bits_for
from .functions.linear import Array, upper
from .request import Case
from .theorems.weights import Weights
from .theorems.windows import Window

Tree = dict[str, Any]


def certificate(
    case: Case, low: Fraction, high: Fraction, count: int, segments: Iterable[bytes]
) -> bytes:
    """Join segments that are already packed, so that only one copy of each is ever held."""
    header = {
        "format": FORMAT,
        "version": 1,
        "sigma": case.sigma,
        "nodes": case.nodes,
        "mu": mu_range(low, high),
        "claim": _claim(case),
    }
    data = _opening(header, "segments") + msgpack.Packer().pack_array_header(count)
    for segment in segments:
        data += segment
    return bytes(data)


def mass_certificate(case: Case, mass: Fraction, segment: bytes) -> bytes:
    header = {
        "format": FORMAT,
        "version": 2,
        "kind": MASS_KIND,
        "sigma": case.sigma,
        "nodes": case.nodes,
        "mass": exact_text(mass),
        "claim": _claim(case),
    }
    return bytes(_opening(header, "segment") + segment)


def _claim(case: Case) -> str:
    if case.eigenvalues is not None:
        return "partial"
    return "controllable" if case.nodes == 0 else "complete"


def _opening(header: Tree, last_key: str) -> bytearray:
    """A map, up to its last value."""
    packer = msgpack.Packer()
    data = bytearray(packer.pack_map_header(len(header) + 1))
    for item in (*(each for pair in header.items() for each in pair), last_key):
        data += packer.pack(item)
    return data


def pack(tree: Tree) -> bytes:
    return msgpack.packb(tree)


def mu_range(low: Fraction, high: Fraction) -> Tree:
    return {"low": exact_text(low), "high": exact_text(high)}


def weights(chosen: Weights) -> Tree:
    return {"decay": exact_text(chosen.decay), "knee": chosen.knee}


def short_decimal(value: float) -> str:
    mantissa, exponent = f"{value:.1e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def window(chosen: Window) -> Tree:
    flat = chosen.inverse.reshape(len(chosen.inverse), -1)
    bits = bits_for(chosen.unit)
    parts = np.array([flat.real, flat.imag] if np.iscomplexobj(flat) else [flat])
    integers = np.frompyfunc(int, 1, 1)(np.rint(np.ldexp(parts, bits)))
    return {
        "first": chosen.first,
        "length": chosen.length,
        "inverse": numbers(Fixed(integers, bits)),
    }


def run(modes: Array, values: Fixed, w: Array, tolerance: float) -> Tree:
    """Coefficients by power and mode, without the modes and powers below tolerance·w_k."""
    sizes = np.abs(values.doubles()) / w
    terms = terms_needed(sizes.max(axis=1), tolerance)
    totals = upper(sizes)
    kept = np.flatnonzero(totals >= min(tolerance, totals.max()))
    first, last = int(kept[0]), int(kept[-1])
    cropped = Fixed(values.parts[:, :terms, first : last + 1], values.bits)
    return {
        "first": int(modes[first]),
        "length": last + 1 - first,
        "values": numbers(cropped.rounded(tolerance * w[last] / terms)),
    }


def scalar(value: Fixed, tolerance: float) -> Tree:
    terms = terms_needed(np.abs(value.doubles()), tolerance)
    return numbers(Fixed(value.parts[:, :terms, None], value.bits).rounded(tolerance / terms))


def terms_needed(sizes: Array, tolerance: float) -> int:
    """How many powers of t leave out less than the tolerance."""
    if len(sizes) == 1:
        return 1
    left_out = np.cumsum(sizes[::-1])[::-1]
    if not left_out[-1] < tolerance:
        raise SearchError("the Taylor series in t does not reach the accuracy that the proof needs")
    return max(1, int(np.argmax(left_out < tolerance)))


def numbers(values: Fixed) -> Tree:
    """`values.parts` is indexed by real or imaginary part, power of t, and entry."""
    real, *imag = ([_integers(power.tolist()) for power in part] for part in values.parts)
    return {"exponent": -values.bits, "real": real, "imag": imag[0] if imag else []}


def _integers(values: list[int]) -> bytes:
    width = math.ceil((max(max(values), -min(values)).bit_length() + 1) / 8)
    return b"".join([value.to_bytes(width, "little", signed=True) for value in values])
