"""The small fields of a certificate, which all versions write alike."""

from fractions import Fraction

from ...reading.limits import EXPONENT, MANTISSA_BYTES, NODES
from ...reading.nodes import Node
from . import limits
from .problems import Barrier, Interval, PotentialProblem, TrapProblem
from .witnesses import Coarsening, Integers, Interpolation

TRAP = ("g", "mu", "mass", "nodes", "dim", "charge", "barriers")
POTENTIAL = ("g", "mu", "mass", "nodes", "potential", "box")


def trap(node: Node, axes: int) -> TrapProblem:
    problem = TrapProblem(
        *_shared(node),
        node.field("dim").one_of(*range(axes, 4)),
        node.field("charge").integer(-limits.CHARGE, limits.CHARGE, "the charge"),
        tuple(map(_barrier, elements(node.field("barriers"), 0, limits.BARRIERS, "barriers"))),
    )
    if problem.charge and problem.dim != 1 + axes:
        cause = "only a state in two dimensions, or in three with an aspect, has a charge"
        raise node.field("charge").error(cause)
    return problem


def potential(node: Node) -> PotentialProblem:
    text, box = node.field("potential").typed(str), interval(node.field("box"))
    return PotentialProblem(*_shared(node), text, box)


def confirm_one_of(node: Node, *names: str) -> None:
    if sum(node.field(name).value is not None for name in names) != 1:
        listed = f"{', '.join(names[:-1])} and {names[-1]}"
        raise node.field("mu").error(f"exactly one of {listed} must be given")


def _shared(node: Node) -> tuple[Fraction, Fraction | None, Fraction | None, int]:
    if (g := number(node.field("g"))) == 0:
        raise node.field("g").error("must not be zero")
    mu, mass = node.field("mu").optional(number), node.field("mass").optional(positive)
    return g, mu, mass, node.field("nodes").integer(0, NODES, "nodes")


def _barrier(node: Node) -> Barrier:
    height, width = node.fields("height", "width")
    return Barrier(number(height), positive(width))


def mesh(node: Node) -> tuple[int, ...]:
    points = elements(node, 2, limits.PIECES + 1, "breakpoints")
    return tuple(each.integer(0, limits.BREAKPOINT, "breakpoints") for each in points)


def interpolation(node: Node) -> Interpolation:
    degree, ellipse = node.fields("degree", "ellipse")
    return Interpolation(
        degree.integer(1, limits.DEGREE, "degrees"), ellipse.integer(2, limits.ELLIPSE, "ellipses")
    )


def coarsening(node: Node) -> Coarsening:
    degree, bits, precision = node.fields("degree", "bits", "precision")
    return Coarsening(
        degree.integer(0, limits.COARSE_DEGREE, "the coarse degree"),
        bits.integer(0, limits.COARSE_BITS, "the coarse bits"),
        precision.integer(64, limits.MOMENT_PRECISION, "the precision of moments"),
    )


def integers(node: Node) -> Integers:
    return packed(*node.fields("exponent", "width", "values"))


def packed(exponent: Node, width: Node, data: Node) -> Integers:
    result = Integers(
        exponent.integer(-EXPONENT, EXPONENT, "exponents"),
        width.integer(1, MANTISSA_BYTES, "mantissa length in bytes"),
        data.typed(bytes),
    )
    if len(result.data) % result.width:
        raise data.error(f"{len(result.data)} bytes do not make integers of {result.width}")
    return result


def elements(node: Node, least: int, most: int, name: str) -> list[Node]:
    if not least <= (length := len(node.typed(list))) <= most:
        raise node.error(f"outside the limit on {name}: {length} is not in {least}..{most}")
    return node.elements()


def exactly(node: Node, count: int, name: str) -> list[Node]:
    return elements(node, count, count, name)


def interval(node: Node) -> Interval:
    low, high = map(number, node.fields("low", "high"))
    if not low < high:
        raise node.error("low must be less than high")
    return low, high


def number(node: Node) -> Fraction:
    value = node.rational(limits.NUMBER, "numbers")
    if value.denominator.bit_length() > limits.DENOMINATOR_BITS:
        raise node.error(f"over the limit on denominators: {limits.DENOMINATOR_BITS} bits")
    return value


def positive(node: Node) -> Fraction:
    if not (value := number(node)) > 0:
        raise node.error("must be positive")
    return value
