"""Format version 2 for the paper's equation at a given mass. See schemas/mass.schema.json."""

from ...reading import limits
from ...reading.nodes import Node
from . import cost
from .certificate import Certificate
from .format1 import CLAIMS, read_segment


def read(root: Node, file_bytes: int) -> Certificate:
    _, _, _, sigma, nodes, mass, claim, segment = root.fields(
        "format", "version", "kind", "sigma", "nodes", "mass", "claim", "segment"
    )
    only = read_segment(segment, sigma.one_of(1, -1), nodes.integer(0, limits.NODES, "nodes"))
    certificate = Certificate(
        only.problem, claim.one_of(*CLAIMS), (only,), mass.rational(limits.MASS, "the mass")
    )
    cost.enforce_cost(certificate, file_bytes)
    return certificate
