"""The paper's equation: format version 1, and version 2 at a given mass. See schemas/."""

from fractions import Fraction

from ...reading.limits import EXPONENT, MANTISSA_BYTES, NODES, PRECISION, enforce, enforce_cost
from ...reading.nodes import Node
from . import limits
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

CLAIMS = ("partial", "complete", "controllable")


def read(root: Node, file_bytes: int) -> Certificate:
    certificate = _at_mu(root) if root.field("version").value == 1 else _at_mass(root)
    enforce_cost(limits.cost(certificate), file_bytes)
    return certificate


def _at_mu(root: Node) -> Certificate:
    _, _, sigma, nodes, mu, claim, segments = root.fields(
        "format", "version", "sigma", "nodes", "mu", "claim", "segments"
    )
    problem = Problem(sigma.one_of(1, -1), nodes.integer(0, NODES, "nodes"), *_range(mu))
    listed = (_segment(each, problem.sigma, problem.nodes) for each in segments.elements())
    return Certificate(problem, claim.one_of(*CLAIMS), tuple(listed))


def _at_mass(root: Node) -> Certificate:
    _, _, _, sigma, nodes, mass, claim, segment = root.fields(
        "format", "version", "kind", "sigma", "nodes", "mass", "claim", "segment"
    )
    only = _segment(segment, sigma.one_of(1, -1), nodes.integer(0, NODES, "nodes"))
    return Certificate(
        only.problem, claim.one_of(*CLAIMS), (only,), mass.rational(limits.MASS, "the mass")
    )


def _range(node: Node) -> tuple[Fraction, Fraction]:
    low, high = node.fields("low", "high")
    return low.rational(limits.MU, "|μ|"), high.rational(limits.MU, "|μ|")


def _segment(node: Node, sigma: int, nodes: int) -> Segment:
    mu, state, spectrum = node.fields("mu", "state", "spectrum")
    return Segment(
        Problem(sigma, nodes, *_range(mu)), _state(state, nodes), _spectrum(spectrum, nodes)
    )


def _state(node: Node, nodes: int) -> StateWitness:
    precision, decay, knee, radius, b, window = node.fields(
        "precision", "decay", "knee", "radius", "b", "window"
    )
    return StateWitness(
        precision.integer(64, PRECISION, "precision"),
        decay.rational(limits.DECAY, "the decay s"),
        knee.integer(1, limits.MODE, "mode numbers"),
        radius.rational(limits.SCALE, "radii"),
        _run(b, nodes),
        _window(window, nodes, components=1),
    )


def _spectrum(node: Node, nodes: int) -> SpectrumWitness:
    precision, decay, knee, tail, eigenpairs = node.fields(
        "precision", "decay", "knee", "tail_from", "eigenpairs"
    )
    return SpectrumWitness(
        precision.integer(64, PRECISION, "precision"),
        decay.rational(limits.DECAY, "the decay s"),
        knee.integer(1, limits.MODE, "mode numbers"),
        None if tail.value is None else tail.integer(1, limits.MODE, "mode numbers"),
        tuple(_eigenpair(each, nodes) for each in eigenpairs.elements()),
    )


def _eigenpair(node: Node, nodes: int) -> EigenpairWitness:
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


def _modes(first: Node, length: Node, nodes: int) -> tuple[int, int]:
    start = first.integer(1, limits.MODE, "mode numbers")
    count = length.integer(1, limits.MODE, "mode numbers")
    enforce(start + 2 * (nodes + 1) * count, limits.MODE, "mode numbers")
    return start, count


def _run(node: Node, nodes: int) -> Run:
    first, length, values = node.fields("first", "length", "values")
    start, count = _modes(first, length, nodes)
    return Run(start, _numbers(values, count))


def _window(node: Node, nodes: int, components: int) -> Window:
    first, length, inverse = node.fields("first", "length", "inverse")
    length.integer(1, limits.WINDOW_MODES, "matrix size (modes in a window)")
    start, count = _modes(first, length, nodes)
    return Window(start, count, _numbers(inverse, (components * count) ** 2))


def _numbers(node: Node, size: int) -> Numbers:
    exponent, real, imag = node.fields("exponent", "real", "imag")
    numbers = Numbers(
        size,
        exponent.integer(-EXPONENT, EXPONENT, "exponents"),
        _powers(real, size),
        _powers(imag, size),
    )
    if not numbers.real or len(numbers.imag) not in (0, len(numbers.real)):
        raise node.error('"real" needs one power of t or more, and "imag" as many or none')
    return numbers


def _powers(node: Node, size: int) -> tuple[bytes, ...]:
    enforce(len(node.typed(list)) - 1, limits.DEGREE, "the degree in t")
    for power in node.elements():
        width, remainder = divmod(len(power.typed(bytes)), size)
        if remainder or not width:
            raise power.error(f"{len(power.value)} bytes do not make {size} integers of one width")
        enforce(width, MANTISSA_BYTES, "mantissa length in bytes")
    return tuple(node.value)
