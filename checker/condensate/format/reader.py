"""Format version 2 for traps and potentials. schemas/condensate.schema.json describes it."""

from fractions import Fraction

from ...reading.limits import EXPONENT, MANTISSA_BYTES, NODES, PRECISION, enforce
from ...reading.nodes import Node
from . import limits
from .problems import Barrier, CondensateProblem, PotentialProblem, TrapProblem
from .witnesses import (
    Coarsening,
    CondensateCertificate,
    DiscWitness,
    EigenpairWitness,
    FloorWitness,
    Integers,
    Interpolation,
    LocationWitness,
    MassWitness,
    Profile,
    SpectrumWitness,
    StateWitness,
)


def read(root: Node, file_bytes: int) -> CondensateCertificate:
    _, _, kind, problem, precision, breakpoints, interpolation, coarsening, state, spectrum = (
        root.fields(
            *("format", "version", "kind", "problem", "precision", "breakpoints"),
            *("interpolation", "coarsening", "state", "spectrum"),
        )
    )
    parsed = _PROBLEMS[kind.one_of(*_PROBLEMS)](problem)
    points = _elements(breakpoints, 2, limits.PIECES + 1, "breakpoints")
    pieces = len(points) - 1
    certificate = CondensateCertificate(
        parsed,
        precision.integer(64, PRECISION, "precision"),
        tuple(each.integer(0, limits.BREAKPOINT, "breakpoints") for each in points),
        tuple(map(_interpolation, _elements(interpolation, pieces, pieces, "pieces"))),
        _coarsening(coarsening),
        _state(state, pieces, mass_given=parsed.mass is not None),
        spectrum.optional(lambda node: _spectrum(node, pieces)),
    )
    limits.enforce_cost(certificate, file_bytes)
    return certificate


def _trap(node: Node) -> CondensateProblem:
    *shared, dim, charge, barriers = node.fields(*_SHARED, "dim", "charge", "barriers")
    problem = TrapProblem(
        *_shared(*shared),
        dim.one_of(1, 2, 3),
        charge.integer(-limits.CHARGE, limits.CHARGE, "the charge"),
        tuple(map(_barrier, _elements(barriers, 0, limits.BARRIERS, "barriers"))),
    )
    if problem.charge and problem.dim != 2:
        raise charge.error("only a state in two dimensions has a charge")
    return problem


def _barrier(node: Node) -> Barrier:
    height, width = node.fields("height", "width")
    return Barrier(_number(height), _positive(width))


def _potential(node: Node) -> CondensateProblem:
    *shared, potential, box = node.fields(*_SHARED, "potential", "box")
    low, high = map(_number, box.fields("low", "high"))
    if not low < high:
        raise box.error("low must be less than high")
    return PotentialProblem(*_shared(*shared), potential.typed(str), (low, high))


_SHARED = ("g", "mu", "mass", "nodes")
_PROBLEMS = {"trap": _trap, "potential": _potential}


def _shared(*fields: Node) -> tuple[Fraction, Fraction | None, Fraction | None, int]:
    g, mu, mass, nodes = fields
    if (strength := _number(g)) == 0:
        raise g.error("must not be zero")
    if (mu.value is None) == (mass.value is None):
        raise mu.error("exactly one of mu and mass must be given")
    return (
        strength,
        mu.optional(_number),
        mass.optional(_positive),
        nodes.integer(0, NODES, "nodes"),
    )


def _interpolation(node: Node) -> Interpolation:
    degree, ellipse = node.fields("degree", "ellipse")
    return Interpolation(
        degree.integer(1, limits.DEGREE, "degrees"), ellipse.integer(2, limits.ELLIPSE, "ellipses")
    )


def _coarsening(node: Node) -> Coarsening:
    degree, bits, precision = node.fields("degree", "bits", "precision")
    return Coarsening(
        degree.integer(0, limits.COARSE_DEGREE, "the coarse degree"),
        bits.integer(0, limits.COARSE_BITS, "the coarse bits"),
        precision.integer(64, limits.MOMENT_PRECISION, "the precision of moments"),
    )


def _state(node: Node, pieces: int, mass_given: bool) -> StateWitness:
    profile, radius, mass, inverse, nodes = node.fields(
        "profile", "radius", "mass", "inverse", "nodes"
    )
    if mass_given != (mass.value is not None):
        raise mass.error("goes with a problem whose mass is given, and only so")
    return StateWitness(
        _profile(profile, pieces),
        _number(radius),
        mass.optional(lambda each: _mass(each, pieces)),
        _location(inverse, 1, pieces),
        _location(nodes, 1, pieces),
    )


def _mass(node: Node, pieces: int) -> MassWitness:
    mu, half_width, slope = node.fields("mu", "half_width", "slope")
    return MassWitness(_number(mu), _number(half_width), _profile(slope, pieces))


def _spectrum(node: Node, pieces: int) -> SpectrumWitness:
    sectors, floors = node.fields("sectors", "floors")
    return SpectrumWitness(
        tuple(
            _location(each, 2, pieces) for each in _elements(sectors, 1, limits.SECTORS, "sectors")
        ),
        tuple(_floor(each, pieces) for each in _elements(floors, 0, limits.FLOORS, "floors")),
    )


def _floor(node: Node, pieces: int) -> FloorWitness:
    angular, level, location = node.fields("angular", "level", "location")
    return FloorWitness(
        angular.integer(0, limits.SECTORS, "sectors"),
        _number(level),
        _location(location, 1, pieces),
    )


def _location(node: Node, components: int, pieces: int) -> LocationWitness:
    modes, reach, discs = node.fields("modes", "reach", "discs")
    counts = _elements(modes, components, components, "components")
    sizes = tuple(each.integer(1, limits.MODES, "modes") for each in counts)
    listed = tuple(
        _disc(each, sum(sizes), pieces) for each in _elements(discs, 1, sum(sizes), "discs")
    )
    if sum(len(each.columns) for each in listed) != sum(sizes):
        raise discs.error(f"must have {sum(sizes)} columns in all, one for each mode")
    if any(each.eigenpairs and (components == 1 or each.radius is None) for each in listed):
        raise discs.error("only a sector's discs that have a radius may list eigenpairs")
    return LocationWitness(sizes, _number(reach), listed)


def _disc(node: Node, rows: int, pieces: int) -> DiscWitness:
    real, imag, radius, signs, columns, eigenpairs = node.fields(
        "real", "imag", "radius", "signs", "columns", "eigenpairs"
    )
    listed = tuple(each.one_of(1, -1) for each in _elements(signs, 1, rows, "columns"))
    vectors = tuple(map(_integers, _elements(columns, len(listed), len(listed), "columns")))
    if any(each.size != rows for each in vectors):
        raise columns.error(f"each must have {rows} entries, one for each mode")
    pairs = _elements(eigenpairs, 0, limits.CLUSTER, "eigenpairs in a disc")
    return DiscWitness(
        _number(real),
        _number(imag),
        radius.optional(_number),
        listed,
        vectors,
        tuple(_eigenpair(each, pieces) for each in pairs),
    )


def _eigenpair(node: Node, pieces: int) -> EigenpairWitness:
    real, imag, *parts = node.fields("real", "imag", "u_real", "u_imag", "v_real", "v_imag")
    u_real, u_imag, v_real, v_imag = (_profile(each, pieces) for each in parts)
    return EigenpairWitness(_number(real), _number(imag), (u_real, u_imag), (v_real, v_imag))


def _profile(node: Node, pieces: int) -> Profile:
    exponent, widths, data = node.fields("exponent", "widths", "pieces")
    arrays = (_elements(each, pieces, pieces, "pieces") for each in (widths, data))
    profile = tuple(_packed(exponent, *each) for each in zip(*arrays, strict=True))
    enforce(max(each.size for each in profile) - 1, limits.DEGREE, "degrees")
    return profile


def _integers(node: Node) -> Integers:
    return _packed(*node.fields("exponent", "width", "values"))


def _packed(exponent: Node, width: Node, data: Node) -> Integers:
    integers = Integers(
        exponent.integer(-EXPONENT, EXPONENT, "exponents"),
        width.integer(1, MANTISSA_BYTES, "mantissa length in bytes"),
        data.typed(bytes),
    )
    if len(integers.data) % integers.width:
        raise data.error(f"{len(integers.data)} bytes do not make integers of {integers.width}")
    return integers


def _elements(node: Node, least: int, most: int, name: str) -> list[Node]:
    if not least <= (length := len(node.typed(list))) <= most:
        raise node.error(f"outside the limit on {name}: {length} is not in {least}..{most}")
    return node.elements()


def _number(node: Node) -> Fraction:
    value = node.rational(limits.NUMBER, "numbers")
    if value.denominator.bit_length() > limits.DENOMINATOR_BITS:
        raise node.error(f"over the limit on denominators: {limits.DENOMINATOR_BITS} bits")
    return value


def _positive(node: Node) -> Fraction:
    if not (value := _number(node)) > 0:
        raise node.error("must be positive")
    return value
