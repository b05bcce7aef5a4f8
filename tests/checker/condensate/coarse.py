"""Problems, meshes and witnesses so rough that every term of every bound matters."""

from fractions import Fraction
from functools import cache, reduce
from operator import mul
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given, settings
from numpy.polynomial import chebyshev

from checker.condensate.format.problems import (
    Barrier,
    PotentialProblem,
    TrapProblem,
    TwoAxisProblem,
)
from checker.condensate.format.witnesses import (
    Centre,
    DiscWitness,
    Integers,
    Interpolation,
    LocationWitness,
    Sector,
)
from checker.condensate.functions.chebyshev import MU, Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry import function
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import interpolate
from checker.condensate.theorems.location import Disc, Location
from tests.checker.balls import generators
from tests.checker.condensate import dense

_BUMPS = (Barrier(Fraction(5, 2), Fraction(7, 4)), Barrier(Fraction(-3, 4), Fraction(5, 2)))
_WELL = (Barrier(Fraction(-3), Fraction(3, 2)),)
_G, _MU = Fraction(3, 2), Fraction(7, 2)
TRAPS = {
    "even": TrapProblem(_G, _MU, None, 4, 1, 0, _BUMPS),
    "odd": TrapProblem(-_G, -_MU, None, 3, 1, 0, _WELL),
    "plane": TrapProblem(_G, _MU, None, 1, 2, 0, ()),
    "vortex": TrapProblem(_G, _MU, None, 0, 2, 2, _BUMPS),
    "antivortex": TrapProblem(-_G, _MU, None, 0, 2, -3, ()),
    "space": TrapProblem(-_G, _MU, None, 0, 3, 0, _BUMPS),
}
BOXES = {
    "box": PotentialProblem(_G, _MU, None, 2, "3*sin(2*x) + x", (Fraction(-5, 2), Fraction(1, 2))),
    "shelf": PotentialProblem(-_G, -_MU, None, 0, "x^2", (Fraction(1, 4), Fraction(7, 4))),
}
TWO_AXES = {
    "ellipse": TwoAxisProblem(-_G, _MU, None, 2, 0, Fraction(3, 4), False),
    "cut line": TwoAxisProblem(_G, _MU, None, 3, -2, Fraction(5, 2), True),
}
PROBLEMS = TRAPS | BOXES | TWO_AXES
SHORT_MESH = (0, 3 << 14, 5 << 14, 9 << 14)  # it ends at r = 9/4, where U is far from zero
LONG_MESH = (0, 3 << 15, 3 << 16, 5 << 16, 63 << 13)
SECOND_MESH = (0, 1 << 15, 3 << 15)
BOX_MESH = (0, 3, 5, 8)


def some(*names):
    return {name: PROBLEMS[name] for name in names}


def for_each(problems):
    """Run a test of (problem, rng) on every problem, with a twelfth of the usual examples."""
    few = settings(max_examples=settings().max_examples // 12)
    cases = pytest.mark.parametrize("problem", problems.values(), ids=problems)
    return lambda test: cases(few(given(rng=generators)(test)))


def geometry_of(problem, mesh=SHORT_MESH):
    if isinstance(problem, PotentialProblem):
        return function.geometry_of(problem, (BOX_MESH,))
    return function.geometry_of(problem, (mesh, SECOND_MESH)[: 1 + hasattr(problem, "aspect")])


def space_of(geometry):
    problem = geometry.problem
    if isinstance(problem, PotentialProblem):  # the geometry has printed the potential anew
        same = (
            text for text in dense.POTENTIALS if ("sin" in text) == ("sin" in problem.potential)
        )
        problem = problem._replace(potential=next(same))
    return _space(problem, geometry.meshes)


_space = cache(dense.Space)


def random_series(rng, length, rows=1, layers=1):
    numerators = rng.integers(-99, 100, length * rows * layers).tolist()
    return Series(numerators, int(rng.integers(20, 60)), (rows, layers) if length else (1, 1))


def random_piecewise(rng, geometry, lengths=(4, 1, 6), layers=1):
    """It jumps at every edge, and its cells differ in shape."""
    rows = (2, 3, 1, 4) if len(geometry.axes) == 2 else (1,)
    shapes = ((lengths[i % 3], rows[i % len(rows)]) for i in range(len(geometry.cells)))
    return Piecewise(random_series(rng, *each, layers) for each in shapes)


def everywhere(geometry, series):
    return Piecewise(series for _ in geometry.cells)


def in_variable(variable, *coefficients):
    return Series.of(*map(Fraction, coefficients), variable=variable)


def smooth_profile(geometry, weights, i=0):
    """Σ weights[k]·T_k over the whole of one axis, times what puts it in the domain of H₀."""
    axis, s, one = geometry.axes[i], geometry.variables[i], everywhere(geometry, Series([1]))
    first, last = axis.ends[0], axis.ends[-1]
    unit = Fraction(1, 2 ** int(last - first).bit_length())  # keeps every number dyadic
    t = (s.times(2) - one.times(first + last)).times(unit)
    total, before, here = one.times(0), t, one
    for weight in weights:
        total += here.times(Fraction(float(weight)))
        before, here = here, (t * here).times(2) - before
    return total * (s - one.times(first if axis.has_walls else last)) * (s - one.times(last))


def fitted_profile(geometry, values, index, length):
    """With one axis, a profile near these values, by least squares."""
    space, ends = space_of(geometry), geometry.axes[0].ends
    first, last = float(ends[0]), float(ends[-1])
    s, root = space.s[space.on_mesh], np.sqrt(space.weights[space.on_mesh])
    envelope = (s - (last if space.is_trap else first)) * (s - last)
    t = (2 * s - first - last) / 2 ** int(last - first).bit_length()
    basis = chebyshev.chebvander(t, length - 1).T * envelope * space.x[space.on_mesh] ** index[0]
    weights = np.linalg.lstsq((basis * root).T, values[space.on_mesh] * root, rcond=None)[0]
    return smooth_profile(geometry, weights)


def random_profile(rng, geometry, index, layers=1):
    """Of height about 1, in the domain of H₀, and with second derivatives that jump."""
    axes = range(len(geometry.axes))
    weights = rng.integers(1, 9, (2, 2)) * rng.choice([-1, 1], (2, 2))
    y = reduce(mul, (smooth_profile(geometry, weights[i], i) for i in axes))
    height = abs(space_of(geometry).values(y, index)).max()
    bump = reduce(mul, (in_variable(i, 3, 0, -4, 0, 1).times(Fraction(1, 8)) for i in axes))
    bumps = Piecewise(bump.times(Fraction(int(rng.integers(1, 4)), 64 * 4 ** index[0])) for _ in y)
    y = y.times(Fraction(round(2**16 / height), 2**16)) + bumps
    if layers == 1:
        return y
    factor = in_variable(MU, *[0] * (layers - 1), Fraction(1, 4))
    return random_profile(rng, geometry, index, layers - 1) + y * everywhere(geometry, factor)


def candidate_of(geometry, profile, radius, half_width=0, mu=None, interpolation=(3, 3), slope=0):
    pieces = len(geometry.axes[0].middles)
    potential = interpolate(geometry, (Interpolation(*interpolation),) * pieces)
    numbers = radius, geometry.problem.mu if mu is None else mu, half_width, slope
    return Candidate(geometry, potential, profile, *map(Fraction, numbers))


def random_candidate(rng, problem, layers=1, **changes):
    """A candidate that is nowhere near a state, and its space."""
    geometry = geometry_of(problem)
    profile = random_profile(rng, geometry, geometry.index, layers)
    sizes = {"radius": rng.uniform(0.1, 0.3), "half_width": rng.uniform(0.1, 0.3)}
    return candidate_of(geometry, profile, **sizes | changes), space_of(geometry)


def random_segment(rng, problem, **changes):
    """The same on a segment, of degree 2 in μ. Its space is at some t, often an end."""
    on_a_segment = {"half_width": 0, "slope": Fraction(3, 8)} | changes
    candidate, space = random_candidate(rng, problem, 3, **on_a_segment)
    return candidate, space.at(np.clip(rng.integers(-12, 13) / 8, -1, 1))


def mu_at(candidate, space):
    return candidate.mu + candidate.mu_slope * Fraction(space.t)


def w_bar(candidate, space):
    """The bounded part of H̄, which has Ū, μ̄ and the shortened density."""
    short = candidate.geometry.weighted(candidate.short_square[0], candidate.index)
    u = space.values(candidate.potential.polynomial) - float(mu_at(candidate, space))
    outer = np.multiply.outer
    return outer(np.eye(2), u) + outer(dense.BOTH, float(candidate.g) * space.values(short))


def on_the_edge(rng, candidate, space):
    """Triples ψ, H₀ψ, μ on the edge of the candidate's ball and of its interval."""
    y, index, r = candidate.profile, candidate.index, float(candidate.radius)
    psi, h0_psi = space.values(y, index), space.h0(y, index)
    along = np.array([psi, h0_psi]) / space.norm(psi + h0_psi)
    for e, h0_e in (along, space.step(rng, index)):
        for sign in (-1, 1):
            mu = float(mu_at(candidate, space)) + rng.choice([-1, 1]) * float(candidate.half_width)
            yield psi + sign * r * e, h0_psi + sign * r * h0_e, mu


def some_sector(rng, geometry):
    choices = [1, 4] if geometry.sector_count is None else [geometry.sector_count - 1]
    return Sector(int(rng.choice(choices)), int(rng.integers(len(geometry.axes))))


def integers(values, outer=(1, 1)):
    """Dyadic numbers, as a certificate holds them."""
    exact = [Fraction(each) for each in values]
    unit = max((each.denominator for each in exact), default=1)
    whole = [int(each * unit) for each in exact]
    assert whole == [each * unit for each in exact]
    width = max(map(abs, whole), default=0).bit_length() // 8 + 1
    data = b"".join(each.to_bytes(width, "little", signed=True) for each in whole)
    return Integers(1 - unit.bit_length(), width, data, outer)


def packed(y):
    return tuple(integers((Fraction(a, f.denominator) for a in f.numerators), f.outer) for f in y)


def disc_witness(centres, radius, signs, eigenpairs=(), pair=None):
    """From doubles: one centre, or one for each end of a step."""
    exact = tuple(Centre(Fraction(z.real), Fraction(z.imag)) for z in np.ravel(centres) + 0j)
    return DiscWitness(exact, None if radius is None else Fraction(radius), signs, eigenpairs, pair)


def disc_of(centres, radius, signs=(1,), eigenpairs=(), pair=None):
    """As Theorem A hands it on."""
    witness = disc_witness(centres, radius, signs, eigenpairs, pair)
    return Disc(witness, [acb(complex(z)) for z in np.ravel(centres)], arb(radius))


def location_of(*inside, below=0, has_index=True, resolvent=7, reach=50, mu=None):
    """What Theorem A might have found."""
    witness = LocationWitness(mu and tuple(map(Fraction, mu)), (), Fraction(reach), (), ())
    return Location(witness, list(inside), below, has_index, arb(resolvent), arb(0))


def made_up(name, lowest=(-20, -10, -30), slope=0, **changes):
    """Operators around μ = 5, with these w_min(1), w_min(2) and w_min(3), and |g|G = 3."""
    geometry = geometry_of(PROBLEMS[name]._replace(**changes))
    g, segment = geometry.problem.g, (Fraction(5 - slope), Fraction(5 + slope))
    candidate = SimpleNamespace(g=g, mu_slope=slope, segment=segment, coupling_bound=lambda: arb(3))
    return SimpleNamespace(
        geometry=geometry,
        candidate=candidate,
        w_min=lambda multiple, ends: arb(lowest[multiple - 1]),
        softest=lambda: 1 if g > 0 else 3,
    )
