"""Format version 2 for traps and potentials, read as a single state of version 3."""

from ...reading.nodes import Node
from . import fields, limits
from .fields import elements, exactly, number
from .problems import Equation
from .reader import HEADER, Reader
from .witnesses import (
    Centre,
    DiscWitness,
    FloorWitness,
    Integers,
    LocationWitness,
    Profile,
    Sector,
    SectorWitness,
    SegmentWitness,
    SpectrumWitness,
)


class Version2(Reader):
    def problem(self, node: Node, is_trap: bool) -> tuple[Equation, None]:
        node.fields(*(fields.TRAP if is_trap else fields.POTENTIAL))
        fields.confirm_one_of(node, "mu", "mass")
        return fields.trap(node, 1) if is_trap else fields.potential(node), None

    def breakpoints(self, node: Node) -> list[Node]:
        return [node]

    def segments(self) -> tuple[SegmentWitness, ...]:
        *_, state, spectrum = self.root.fields(*HEADER, "coarsening", "state", "spectrum")
        profile, radius, mass, inverse, nodes = state.fields(
            "profile", "radius", "mass", "inverse", "nodes"
        )
        ball = self.profile(profile), number(radius), self.mass(mass)
        locations = (self.location(inverse, 1),), self.location(nodes, 1)
        return (SegmentWitness(None, *ball, *locations, spectrum.optional(self.spectrum)),)

    def spectrum(self, node: Node) -> SpectrumWitness:
        sectors, floors = node.fields("sectors", "floors")
        listed = enumerate(elements(sectors, 1, limits.SECTORS, "sectors"))
        return SpectrumWitness(
            tuple(SectorWitness(Sector(q), (self.location(each, 2),)) for q, each in listed),
            tuple(map(self.floor, elements(floors, 0, limits.FLOORS, "floors"))),
        )

    def floor(self, node: Node) -> FloorWitness:
        angular, level, location = node.fields("angular", "level", "location")
        index = (angular.integer(0, limits.SECTORS, "sectors"),)
        return FloorWitness(index, number(level), (self.location(location, 1),))

    def location(self, node: Node, components: int) -> LocationWitness:
        modes, reach, discs = node.fields("modes", "reach", "discs")
        listed = exactly(modes, components, "components")
        counts = tuple((each.integer(1, limits.MODES, "modes"),) for each in listed)
        order = sum(map(sum, counts))
        read = [self.disc_and_columns(each, order) for each in elements(discs, 1, order, "discs")]
        witnesses = tuple(disc for disc, _ in read)
        x = tuple(column for _, columns in read for column in columns)
        if len(x) != order:
            raise discs.error(f"must have {order} columns in all, one for each mode")
        if any(each.eigenpairs and (components == 1 or each.radius is None) for each in witnesses):
            raise discs.error("only a sector's discs that have a radius may list eigenpairs")
        return LocationWitness(None, counts, number(reach), witnesses, x)

    def disc_and_columns(self, node: Node, order: int) -> tuple[DiscWitness, list[Integers]]:
        real, imag, radius, signs, columns, eigenpairs = node.fields(
            "real", "imag", "radius", "signs", "columns", "eigenpairs"
        )
        centre, listed = Centre(number(real), number(imag)), self.signs(signs)
        vectors = list(map(fields.integers, exactly(columns, len(listed), "columns")))
        if any(each.size != order for each in vectors):
            raise columns.error(f"each must have {order} entries, one for each mode")
        disc = DiscWitness((centre,), radius.optional(number), listed, self.eigenpairs(eigenpairs))
        return disc, vectors

    def profile(self, node: Node) -> Profile:
        node.fields("exponent", "widths", "pieces")
        return self.pieces(node, [(1, 1)] * self.cells)
