"""The search on one segment: the state → steps → pairs → tolerances → digits → a tree."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import msgpack
import numpy as np

from checker.arithmetic.precision import working_precision
from checker.condensate.format import limits
from checker.condensate.format.problems import Equation, Interval, RangeProblem
from checker.condensate.format.witnesses import Coarsening
from checker.condensate.geometry.function import geometry_of
from checker.condensate.theorems.interpolation import interpolate

from ... import blas
from ...errors import SearchError
from .. import encoding
from ..theorems.bounds import Modes
from . import budget, layers, sectors
from .budget import Diagram
from .layers import Span
from .medium import Medium
from .protocol import Branch
from .sectors import Plan
from .state import State
from .steps import Leg

_DOUBLES = 15  # decades
_COARSE, _DRIFT = 0.015, 0.004  # what the coarsening and the ball may add to θ


class Job(NamedTuple):
    """What all segments share."""

    equation: Equation
    branch: Branch
    digits: int
    effort: int = 0  # each step of it widens every safety margin

    @property
    def precision(self) -> int:
        return 64 * math.ceil(decades_for(self.digits) / 19 + 1)


class Segment(NamedTuple):
    """With what it needs of the coarsening, which is one for the whole range."""

    tree: encoding.Tree
    degree: int
    bits: int
    modes: Modes  # the most of any step


def decades_for(digits: int) -> int:
    """Between the state and its residual, at a delicate threshold."""
    return digits + 15


def search(job: Job, span: Span, with_rates: bool) -> bytes:
    """A packed `Segment`."""
    # FLINT's precision and the BLAS thread count are global, so threads take turns.
    with working_precision(job.precision), blas.one_thread(), np.errstate(all="ignore"):
        geometry = geometry_of(job.equation, tuple(map(tuple, job.branch.breakpoints)))
        potential = interpolate(geometry, tuple(job.branch.interpolation))
        solver = job.branch.solver(*span.ends, _DOUBLES + 3 * job.effort)
        state = State(geometry, potential, span, solver, 10.0 ** -(job.digits + 7))
        medium = Medium(state)
        plan = sectors.plan(medium, job.effort)
        diagram = Diagram(medium, plan, with_rates)
        _refine(job, medium, plan, diagram)
        return msgpack.packb(_encoded(medium, plan, diagram, job.effort))


def certificate(job: Job, span: Interval, packed: list[bytes]) -> bytes:
    """Of these segments, in order."""
    try:
        segments = [Segment(*msgpack.unpackb(each)) for each in packed]
    except (ValueError, TypeError):
        raise SearchError("it is not a segment") from None
    degree, bits = max(each.degree for each in segments), max(each.bits for each in segments)
    lost = max(job.branch.moment_precision(each.modes, degree) for each in segments)
    return encoding.certificate(
        RangeProblem(job.equation, span),
        job.precision,
        job.branch.breakpoints,
        job.branch.interpolation,
        Coarsening(degree, bits, bits + 64 + lost * (2 + job.effort) // 2),
        [each.tree for each in segments],
    )


def _refine(job: Job, medium: Medium, plan: Plan, diagram: Diagram) -> None:
    """Give the state its digits and its radius r, and the pairs theirs."""
    state, width, pairs = medium.state, 10.0 ** -(job.digits + job.effort), diagram.pairs()
    # The modes place a threshold only roughly, and cannot tell a crossing from a thin window.
    for pair in pairs:
        pair.solve(diagram.residual_of(pair, width) / 3)
    deltas = {pair: diagram.residual_of(pair, width) for pair in pairs}
    inverse = max(budget.resolvent(leg.bounds) for leg in plan.inverse)
    k = 1 + inverse * 1.02 * medium.spread
    norm = max(state.norm(state.at(t)) for t in (-1, 0, 1))
    drift = min(
        _DRIFT / _largest_size(plan), 0.01 / k, *(d / 2 / p.norm for p, d in deltas.items())
    )
    mass_error = width * norm**2
    if len(medium.geometry.axes) == 1:  # where digits are cheap, those after the point count
        mass_error = min(mass_error, width * max(1, 1 / abs(float(state.g))))
    radius = min(drift / medium.drift, mass_error / (3 * medium.spread * norm))
    if diagram.slope is not None:
        slope = 4 * max(state.norm(state.slope(t)) for t in (-1, 0, 1))
        steepness = len(state.layers) ** 2 * 2 / float(state.span.length)
        gain = 2 * norm * inverse * (steepness / k + medium.drift * slope + 1) + 2 * slope
        radius = min(radius, diagram.slope_error(width) / gain)
    tolerance = max(radius / (1.2 * k), norm * 10.0 ** -decades_for(job.digits + job.effort))

    count = state.count(tolerance, medium.spread)
    decades = math.log10(norm * medium.spread / tolerance) + 3 * (1 + job.effort)
    solver = job.branch.solver(*state.span.ends, max(decades, _DOUBLES + 3 * job.effort))
    residual = state.refine(solver, tolerance, count)
    radius = 1.15 * k * residual * 1.2**job.effort
    if not radius * medium.drift < min(3 * _DRIFT / _largest_size(plan), 0.05 / k):
        raise SearchError(f"the residual of the state stays at {residual:.1e}")
    state.candidate = replace(state.candidate, radius=encoding.short(radius))
    for pair, delta in deltas.items():
        pair.refine(solver, delta / 2)


def _largest_size(plan: Plan) -> float:
    """x²."""
    return max(each.bounds.size for each in plan.locations())


def _encoded(medium: Medium, plan: Plan, diagram: Diagram, effort: int) -> Segment:
    def steps(legs: list[Leg]) -> list[encoding.Tree]:
        return [encoding.step(leg.step, leg.mu) for leg in legs]

    listed = []
    for course, uses in zip(plan.courses, diagram.uses, strict=True):
        pairs, trees = list(dict.fromkeys(use.pair for use in uses)), []
        for leg in course.legs:
            places = {use.place: pairs.index(use.pair) for use in uses if use.leg is leg}
            trees.append(encoding.step(leg.step, leg.mu, pairs=places))
        listed.append(encoding.sector(*course.sector, trees, [each.encoded() for each in pairs]))
    floors = [
        encoding.floor(index, Fraction(0), steps(legs)) for index, legs in plan.floors.items()
    ]
    tree = encoding.segment(
        layers.encoded(medium.state.candidate.profile),
        medium.state.candidate.radius,
        steps(plan.inverse),
        encoding.step(plan.nodes.step),
        encoding.spectrum(listed, floors),
        medium.span,
    )
    tolerance = _COARSE / _largest_size(plan) / 10**effort
    degree = min(limits.COARSE_DEGREE, medium.coarse_degree(0.8 * tolerance))
    terms = (degree + 1) ** len(medium.geometry.axes)
    bits = max(0, math.ceil(math.log2(10 * terms / tolerance)))
    modes = max((each.step.modes for each in plan.locations()), key=lambda m: max(map(sum, m)))
    return Segment(tree, degree, bits, modes)
