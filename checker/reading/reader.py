"""Bytes → `Certificate`. The only way in; schemas/certificate.schema.json describes it."""

import gc
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeVar

from ..errors import MalformedError
from . import container, limits
from .certificate import (
    Certificate,
    EigenpairWitness,
    Numbers,
    Problem,
    Run,
    Segment,
    SpectrumWitness,
    StateWitness,
    Window,
)

FORMAT = "nlsproof"
VERSION = 1
CLAIMS = ("partial", "complete", "controllable")

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*|(\.[0-9]+)?(e-?[0-9]{1,3})?)")
_TYPE_NAMES = {dict: "a map", list: "an array", int: "an integer", str: "text", bytes: "binary"}
T = TypeVar("T")


@dataclass(slots=True)
class _Node:
    """A value of the tree, with its place for error messages."""

    value: Any
    path: str

    def error(self, problem: str) -> MalformedError:
        return MalformedError(f"{self.path}: {problem}")

    def typed(self, kind: type[T]) -> T:
        if type(self.value) is not kind:
            raise self.error(f"expected {_TYPE_NAMES[kind]}, found {type(self.value).__name__}")
        return self.value

    def fields(self, *names: str) -> list["_Node"]:
        mapping = self.typed(dict)
        for key in mapping:
            if key not in names:
                raise self.error(f"unknown field {key[:40]!a}")
        for name in names:
            if name not in mapping:
                raise self.error(f"missing field {name!a}")
        return [_Node(mapping[name], f"{self.path}.{name}") for name in names]

    def elements(self) -> list["_Node"]:
        return [_Node(each, f"{self.path}[{i}]") for i, each in enumerate(self.typed(list))]

    def one_of(self, *choices: T) -> T:
        if (value := self.typed(type(choices[0]))) not in choices:
            raise self.error(f"must be one of {', '.join(map(str, choices))}")
        return value

    def integer(self, low: int, limit: int, name: str) -> int:
        if not low <= (value := self.typed(int)) <= limit:
            raise self.error(f"outside the limit on {name}: {value} is not in {low}..{limit}")
        return value

    def rational(self, limit: int, name: str) -> Fraction:
        if not _RATIONAL.fullmatch(self.typed(str)):
            raise self.error("expected a decimal with at most three exponent digits, or p/q")
        value = Fraction(self.value)
        if abs(value.numerator) > limit * value.denominator:
            raise self.error(f"over the limit on {name}: more than {limit}")
        return value


def read(data: bytes) -> Certificate:
    # Reading makes no cycles, and looking for them would be a third of its time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        certificate = _certificate(container.unpack(data))
        limits.enforce_cost(certificate, len(data))
    finally:
        if collecting:
            gc.enable()
    return certificate


def _certificate(tree: dict[str, Any]) -> Certificate:
    if tree.get("format") != FORMAT:
        raise MalformedError(f'not a certificate: the field "format" is not "{FORMAT}"')
    if type(found := tree.get("version")) is int and found > VERSION:
        raise MalformedError(
            f"the file has format version {found}, and this checker reads up to version"
            f" {VERSION}: upgrade nlsproof"
        )
    _, version, sigma, nodes, mu, claim, segments = _Node(tree, "certificate").fields(
        "format", "version", "sigma", "nodes", "mu", "claim", "segments"
    )
    version.one_of(VERSION)
    problem = Problem(sigma.one_of(1, -1), nodes.integer(0, limits.NODES, "nodes"), *_range(mu))
    return Certificate(
        problem, claim.one_of(*CLAIMS), tuple(_segment(s, problem) for s in segments.elements())
    )


def _range(node: _Node) -> tuple[Fraction, Fraction]:
    low, high = node.fields("low", "high")
    return low.rational(limits.MU, "|μ|"), high.rational(limits.MU, "|μ|")


def _segment(node: _Node, whole: Problem) -> Segment:
    mu, state, spectrum = node.fields("mu", "state", "spectrum")
    return Segment(
        Problem(whole.sigma, whole.nodes, *_range(mu)),
        _state(state, whole.nodes),
        _spectrum(spectrum, whole.nodes),
    )


def _state(node: _Node, nodes: int) -> StateWitness:
    precision, decay, knee, radius, b, window = node.fields(
        "precision", "decay", "knee", "radius", "b", "window"
    )
    return StateWitness(
        precision.integer(64, limits.PRECISION, "precision"),
        decay.rational(limits.DECAY, "the decay s"),
        knee.integer(1, limits.MODE, "mode numbers"),
        radius.rational(limits.SCALE, "radii"),
        _run(b, nodes),
        _window(window, nodes, components=1),
    )


def _spectrum(node: _Node, nodes: int) -> SpectrumWitness:
    precision, decay, knee, tail, eigenpairs = node.fields(
        "precision", "decay", "knee", "tail_from", "eigenpairs"
    )
    return SpectrumWitness(
        precision.integer(64, limits.PRECISION, "precision"),
        decay.rational(limits.DECAY, "the decay s"),
        knee.integer(1, limits.MODE, "mode numbers"),
        None if tail.value is None else tail.integer(1, limits.MODE, "mode numbers"),
        tuple(_eigenpair(each, nodes) for each in eigenpairs.elements()),
    )


def _eigenpair(node: _Node, nodes: int) -> EigenpairWitness:
    residue, radius, theta, beta, c, d, pin, window, exclusions = node.fields(
        "class", "radius", "theta", "beta", "c", "d", "pin", "window", "exclusions"
    )
    pin_component, pin_mode = pin.fields("component", "mode")
    return EigenpairWitness(
        residue.integer(0, nodes + 1, "the class"),
        radius.rational(limits.SCALE, "radii"),
        theta.rational(limits.SCALE, "the weight θ"),
        _numbers(beta, 1),
        _run(c, nodes),
        _run(d, nodes),
        pin_component.one_of("c", "d"),
        pin_mode.integer(1, limits.MODE, "mode numbers"),
        _window(window, nodes, components=2),
        tuple(_window(each, nodes, components=2) for each in exclusions.elements()),
    )


def _modes(first: _Node, length: _Node, nodes: int) -> tuple[int, int]:
    start = first.integer(1, limits.MODE, "mode numbers")
    count = length.integer(1, limits.MODE, "mode numbers")
    limits.enforce(start + 2 * (nodes + 1) * count, limits.MODE, "mode numbers")
    return start, count


def _run(node: _Node, nodes: int) -> Run:
    first, length, values = node.fields("first", "length", "values")
    start, count = _modes(first, length, nodes)
    return Run(start, _numbers(values, count))


def _window(node: _Node, nodes: int, components: int) -> Window:
    first, length, inverse = node.fields("first", "length", "inverse")
    length.integer(1, limits.WINDOW_MODES, "matrix size (modes in a window)")
    start, count = _modes(first, length, nodes)
    return Window(start, count, _numbers(inverse, (components * count) ** 2))


def _numbers(node: _Node, size: int) -> Numbers:
    exponent, real, imag = node.fields("exponent", "real", "imag")
    numbers = Numbers(
        size,
        exponent.integer(-limits.EXPONENT, limits.EXPONENT, "exponents"),
        _powers(real, size),
        _powers(imag, size),
    )
    if not numbers.real or len(numbers.imag) not in (0, len(numbers.real)):
        raise node.error('"real" needs one power of t or more, and "imag" as many or none')
    return numbers


def _powers(node: _Node, size: int) -> tuple[bytes, ...]:
    limits.enforce(len(node.typed(list)) - 1, limits.DEGREE, "the degree in t")
    for power in node.elements():
        width, remainder = divmod(len(power.typed(bytes)), size)
        if remainder or not width:
            raise power.error(f"{len(power.value)} bytes do not make {size} integers of one width")
        limits.enforce(width, limits.MANTISSA_BYTES, "mantissa length in bytes")
    return tuple(node.value)
