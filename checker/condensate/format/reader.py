"""Format version 3 for traps and potentials. docs/condensate-format.md describes it."""

from fractions import Fraction
from itertools import pairwise
from math import prod

from ...reading.limits import PRECISION, enforce, enforce_cost
from ...reading.nodes import Node
from . import fields, limits
from .cost import cost
from .fields import elements, exactly, number
from .problems import Equation, Interval, RangeProblem, TwoAxisProblem
from .witnesses import (
    Centre,
    CondensateCertificate,
    DiscWitness,
    EigenpairWitness,
    FloorWitness,
    Integers,
    LocationWitness,
    MassWitness,
    PairWitness,
    Profile,
    Sector,
    SectorWitness,
    SegmentWitness,
    SpectrumWitness,
    Steps,
)

HEADER = ("format", "version", "kind", "problem", "precision", "breakpoints", "interpolation")


class Reader:
    def __init__(self, root: Node) -> None:
        self.root, is_trap = root, root.field("kind").one_of("trap", "potential") == "trap"
        self.equation, self.mu_range = self.problem(root.field("problem"), is_trap)
        self.axes = 2 if isinstance(self.equation, TwoAxisProblem) else 1
        self.meshes = tuple(map(fields.mesh, self.breakpoints(root.field("breakpoints"))))
        self.cells = prod(len(mesh) - 1 for mesh in self.meshes)
        self.columns = 0  # of every X so far

    def read(self, file_bytes: int) -> CondensateCertificate:
        interpolants = exactly(self.root.field("interpolation"), len(self.meshes[0]) - 1, "pieces")
        certificate = CondensateCertificate(
            RangeProblem(self.equation, self.mu_range) if self.mu_range else self.equation,
            self.root.field("precision").integer(64, PRECISION, "precision"),
            self.meshes,
            tuple(map(fields.interpolation, interpolants)),
            fields.coarsening(self.root.field("coarsening")),
            self.segments(),
        )
        enforce_cost(cost(certificate), file_bytes)
        return certificate

    def problem(self, node: Node, is_trap: bool) -> tuple[Equation, Interval | None]:
        node.fields(
            "mu_range", *((*fields.TRAP, "aspect", "parity") if is_trap else fields.POTENTIAL)
        )
        fields.confirm_one_of(node, "mu", "mass", "mu_range")
        mu_range = node.field("mu_range").optional(fields.interval)
        if not is_trap:
            return fields.potential(node), mu_range
        aspect = node.field("aspect").optional(fields.positive)
        axes = 1 if aspect is None else 2
        trap, parity = fields.trap(node, axes), node.field("parity").one_of(*range(axes))
        if aspect is None:
            return trap, mu_range
        if trap.nodes or trap.barriers:
            raise node.error("a trap with an aspect has neither nodes nor barriers")
        shared = trap.g, trap.mu, trap.mass, trap.dim, trap.charge
        return TwoAxisProblem(*shared, aspect, bool(parity)), mu_range

    def breakpoints(self, node: Node) -> list[Node]:
        return exactly(node, self.axes, "axes")

    def segments(self) -> tuple[SegmentWitness, ...]:
        *_, segments = self.root.fields(*HEADER, "coarsening", "segments")
        most = limits.SEGMENTS if self.mu_range else 1
        return tuple(map(self.segment, elements(segments, 1, most, "segments")))

    def segment(self, node: Node) -> SegmentWitness:
        mu, profile, radius, mass, inverse, nodes, spectrum = node.fields(
            "mu", "profile", "radius", "mass", "inverse", "nodes", "spectrum"
        )
        return SegmentWitness(
            _interval(mu, self.mu_range is not None),
            self.profile(profile),
            number(radius),
            self.mass(mass),
            self.steps(inverse, 1),
            self.step(nodes, 1, False),
            self.spectrum(spectrum) if self.mu_range else spectrum.optional(self.spectrum),
        )

    def mass(self, node: Node) -> MassWitness | None:
        if (self.equation.mass is None) != (node.value is None):
            raise node.error("goes with a problem whose mass is given, and only so")
        if node.value is None:
            return None
        mu, half_width, slope = node.fields("mu", "half_width", "slope")
        return MassWitness(number(mu), number(half_width), self.profile(slope))

    def spectrum(self, node: Node) -> SpectrumWitness:
        sectors, floors = node.fields("sectors", "floors")
        listed = tuple(map(self.sector, elements(sectors, 0, limits.SECTORS, "sectors")))
        if not all(a.sector[::-1] < b.sector[::-1] for a, b in pairwise(listed)):
            raise sectors.error("must rise strictly by parity, and then by q")
        return SpectrumWitness(
            listed, tuple(map(self.floor, elements(floors, 0, limits.FLOORS, "floors")))
        )

    def sector(self, node: Node) -> SectorWitness:
        q, parity, steps, pairs = node.fields("q", "parity", "steps", "pairs")
        witness = SectorWitness(
            Sector(q.integer(0, limits.SECTORS, "sectors"), parity.one_of(*range(self.axes))),
            self.steps(steps, 2),
            tuple(
                map(self.pair, elements(pairs, 0, limits.PAIRS if self.mu_range else 0, "pairs"))
            ),
        )
        named = {disc.pair for step in witness.steps for disc in step.discs}
        if not named <= {None, *range(len(witness.pairs))}:
            raise steps.error("a disc names a pair that its sector lacks")
        return witness

    def floor(self, node: Node) -> FloorWitness:
        angular, level, steps = node.fields("angular", "level", "steps")
        first, *second = exactly(angular, self.axes, "axes")
        index = first.integer(0, limits.SECTORS, "sectors"), *(p.one_of(0, 1) for p in second)
        return FloorWitness(index, number(level), self.steps(steps, 1))

    def steps(self, node: Node, components: int) -> Steps:
        listed = elements(node, 1, limits.STEPS if self.mu_range else 1, "steps")
        return tuple(self.step(each, components, self.mu_range is not None) for each in listed)

    def step(self, node: Node, components: int, has_length: bool) -> LocationWitness:
        mu, modes, reach, inside, outside, x = node.fields(
            "mu", "modes", "reach", "inside", "outside", "x"
        )
        counts = tuple(map(self.counts, exactly(modes, components, "components")))
        order, ends, matrix = sum(map(sum, counts)), 2 if has_length else 1, fields.integers(x)
        if matrix.size != order**2:
            raise x.error(f"must have {order} columns of {order} entries, one for each mode")
        self.columns += order
        enforce(self.columns, limits.COLUMNS, "columns in all")
        discs = [self.disc(each, ends) for each in elements(inside, 0, order, "discs")]
        if components == 1 and any(each.eigenpairs or each.pair is not None for each in discs):
            raise inside.error("only a sector's discs may have eigenpairs or a pair")
        rest = order - sum(len(each.signs) for each in discs)
        lists = [_centres(each, rest) for each in exactly(outside, ends, "ends")]
        for centres in zip(*lists, strict=True):
            sign = -1 if components == 2 and centres[0].real < 0 else 1
            discs.append(DiscWitness(centres, None, (sign,)))
        interval = _interval(mu, has_length)
        return LocationWitness(interval, counts, number(reach), tuple(discs), (matrix,))

    def counts(self, node: Node) -> tuple[int, ...]:
        listed = elements(node, 1, limits.MODES if self.axes == 2 else 1, "modes of a second axis")
        counts = tuple(each.integer(1, limits.MODES, "modes") for each in listed)
        enforce(sum(counts), limits.MODES if self.axes == 1 else limits.TWO_AXIS_MODES, "modes")
        return counts

    def disc(self, node: Node, ends: int) -> DiscWitness:
        centres, radius, signs, eigenpairs, pair = node.fields(
            "centres", "radius", "signs", "eigenpairs", "pair"
        )
        points = (each.fields("real", "imag") for each in exactly(centres, ends, "ends"))
        return DiscWitness(
            tuple(Centre(number(real), number(imag)) for real, imag in points),
            number(radius),
            self.signs(signs),
            self.eigenpairs(eigenpairs),
            pair.optional(lambda each: each.typed(int)),
        )

    def signs(self, node: Node) -> tuple[int, ...]:
        return tuple(each.one_of(1, -1) for each in elements(node, 1, 2 * limits.MODES, "columns"))

    def eigenpairs(self, node: Node) -> tuple[EigenpairWitness, ...]:
        most = 0 if self.mu_range else limits.CLUSTER
        return tuple(map(self.eigenpair, elements(node, 0, most, "eigenpairs in a disc")))

    def eigenpair(self, node: Node) -> EigenpairWitness:
        real, imag, *parts = node.fields("real", "imag", "u_real", "u_imag", "v_real", "v_imag")
        u_real, u_imag, v_real, v_imag = map(self.profile, parts)
        return EigenpairWitness(number(real), number(imag), (u_real, u_imag), (v_real, v_imag))

    def pair(self, node: Node) -> PairWitness:
        matrix, *parts = node.fields("matrix", "u", "v")
        entries = tuple(map(fields.integers, exactly(matrix, 4, "entries")))
        enforce(max(each.size for each in entries) - 1, limits.MU_DEGREE, "degrees in μ")
        u, v = (map(self.profile, exactly(each, 2, "columns")) for each in parts)
        return PairWitness(entries, tuple(zip(u, v, strict=True)))

    def profile(self, node: Node) -> Profile:
        _, _, rows, layers, _ = node.fields("exponent", "widths", "rows", "layers", "pieces")
        most_rows = limits.DEGREE + 1 if self.axes == 2 else 1
        depth = layers.integer(1, limits.MU_DEGREE + 1 if self.mu_range else 1, "layers")
        heights = (
            each.integer(1, most_rows, "rows") for each in exactly(rows, self.cells, "pieces")
        )
        return self.pieces(node, [(height, depth) for height in heights])

    def pieces(self, node: Node, outer: list[tuple[int, int]]) -> Profile:
        widths, bins = (exactly(node.field(n), self.cells, "pieces") for n in ("widths", "pieces"))
        profile = []
        for width, data, shape in zip(widths, bins, outer, strict=True):
            piece = fields.packed(node.field("exponent"), width, data)
            terms, rest = divmod(piece.size, prod(shape))
            if rest:
                raise data.error(f"{piece.size} integers do not fill its rows and layers")
            enforce(terms - 1, limits.DEGREE, "degrees")
            profile.append(piece._replace(outer=shape) if terms else piece)
        return tuple(profile)


def _interval(node: Node, is_expected: bool) -> Interval | None:
    if not is_expected and node.value is not None:
        raise node.error("must be nil, since there is only one μ here")
    return fields.interval(node) if is_expected else None


def _centres(node: Node, count: int) -> list[Centre]:
    integers: Integers = fields.integers(node)
    if integers.size != count:
        raise node.error("must have one centre for each column that no inside disc has")
    enforce(8 * integers.width + abs(integers.exponent), limits.CENTRE_BITS, "bits of a centre")
    unit, zero = Fraction(2) ** integers.exponent, Fraction(0)
    return [Centre(unit * each, zero) for each in integers.values()]
