"""Problems, meshes and witnesses so rough that every term of every bound matters."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import acb, arb
from hypothesis import given, settings
from numpy.polynomial import chebyshev

from checker.condensate.format.problems import Barrier, PotentialProblem, TrapProblem
from checker.condensate.format.witnesses import DiscWitness, Integers, Interpolation
from checker.condensate.functions.chebyshev import Series
from checker.condensate.functions.pieces import Piecewise
from checker.condensate.geometry.box import Box
from checker.condensate.geometry.trap import Trap
from checker.condensate.theorems.candidate import Candidate
from checker.condensate.theorems.interpolation import interpolate
from checker.condensate.theorems.location import Disc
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
PROBLEMS = TRAPS | BOXES
SHORT_MESH = (0, 3 << 14, 5 << 14, 9 << 14)  # it ends at r = 9/4, where U is far from zero
LONG_MESH = (0, 3 << 15, 3 << 16, 5 << 16, 63 << 13)
BOX_MESH = (0, 3, 5, 8)


def for_each(problems):
    """Run a test of (problem, rng) on every problem, with a twelfth of the usual examples."""
    few = settings(max_examples=settings().max_examples // 12)
    cases = pytest.mark.parametrize("problem", problems.values(), ids=problems)
    return lambda test: cases(few(given(rng=generators)(test)))


def geometry_of(problem, mesh=SHORT_MESH):
    return Trap(problem, mesh) if isinstance(problem, TrapProblem) else Box(problem, BOX_MESH)


def space_of(geometry):
    problem = geometry.problem
    if isinstance(problem, PotentialProblem):  # the geometry has printed the potential anew
        same = (
            text for text in dense.POTENTIALS if ("sin" in text) == ("sin" in problem.potential)
        )
        problem = problem._replace(potential=next(same))
    return _space(problem, geometry.breakpoints)


_space = cache(dense.Space)


def random_series(rng, length):
    return Series(rng.integers(-99, 100, length).tolist(), int(rng.integers(20, 60)))


def random_piecewise(rng, lengths=(4, 1, 6)):
    """It jumps at every breakpoint."""
    return Piecewise(random_series(rng, length) for length in lengths)


def smooth_profile(geometry, weights):
    """Σ weights[k]·T_k over the whole mesh, times what puts it in the domain of H₀."""
    first, last, one = geometry.ends[0], geometry.ends[-1], geometry.power(0)
    unit = Fraction(1, 2 ** int(last - first).bit_length())  # keeps every number dyadic
    t = (geometry.variable.times(2) - one.times(first + last)).times(unit)
    total, before, here = one.times(0), t, one
    for weight in weights:
        total += here.times(Fraction(float(weight)))
        before, here = here, (t * here).times(2) - before
    left = geometry.variable - one.times(last if isinstance(geometry, Trap) else first)
    return total * left * (geometry.variable - one.times(last))


def fitted_profile(geometry, values, angular, length):
    """A profile near these values, by least squares."""
    space, first, last = space_of(geometry), *map(float, geometry.ends[:: len(geometry.ends) - 1])
    s, root = space.s[space.on_mesh], np.sqrt(space.weights[space.on_mesh])
    envelope = (s - (last if space.is_trap else first)) * (s - last)
    t = (2 * s - first - last) / 2 ** int(last - first).bit_length()
    basis = chebyshev.chebvander(t, length - 1).T * envelope * space.x[space.on_mesh] ** angular
    weights = np.linalg.lstsq((basis * root).T, values[space.on_mesh] * root, rcond=None)[0]
    return smooth_profile(geometry, weights)


def random_profile(rng, geometry, angular):
    """Of height about 1, in the domain of H₀, and with a second derivative that jumps."""
    y = smooth_profile(geometry, rng.integers(1, 9, 2) * rng.choice([-1, 1], 2))
    height = abs(space_of(geometry).values(y, angular)).max()
    bump = Series([3, 0, -4, 0, 1], 512)  # (1 − t²)²/64
    bumps = Piecewise(bump.times(Fraction(int(rng.integers(1, 4)), 4**angular)) for _ in y)
    return y.times(Fraction(round(2**16 / height), 2**16)) + bumps


def candidate_of(geometry, profile, radius, half_width=0, mu=None, interpolation=(3, 3)):
    potential = interpolate(geometry, (Interpolation(*interpolation),) * len(geometry.middles))
    mu = geometry.problem.mu if mu is None else mu
    return Candidate(geometry, potential, profile, Fraction(radius), mu, Fraction(half_width))


def random_candidate(rng, problem, **changes):
    """A candidate that is nowhere near a state, and its space."""
    geometry = geometry_of(problem)
    profile = random_profile(rng, geometry, geometry.angular)
    sizes = {"radius": rng.uniform(0.1, 0.3), "half_width": rng.uniform(0.1, 0.3)}
    return candidate_of(geometry, profile, **sizes | changes), space_of(geometry)


def on_the_edge(rng, candidate):
    """Triples ψ, H₀ψ, μ on the edge of the candidate's ball and of its interval."""
    space, y, ell = space_of(candidate.geometry), candidate.profile, candidate.angular
    psi, h0_psi, r = space.values(y, ell), space.h0(y, ell), float(candidate.radius)
    along = np.array([psi, h0_psi]) / space.norm(psi + h0_psi)
    for e, h0_e in (along, space.step(rng, ell)):
        for sign in (-1, 1):
            mu = float(candidate.mu) + rng.choice([-1, 1]) * float(candidate.half_width)
            yield psi + sign * r * e, h0_psi + sign * r * h0_e, mu


def integers(values):
    """Dyadic numbers, as a certificate holds them."""
    exact = [Fraction(each) for each in values]
    unit = max((each.denominator for each in exact), default=1)
    whole = [int(each * unit) for each in exact]
    assert whole == [each * unit for each in exact]
    width = max(map(abs, whole), default=0).bit_length() // 8 + 1
    data = b"".join(each.to_bytes(width, "little", signed=True) for each in whole)
    return Integers(1 - unit.bit_length(), width, data)


def packed(y):
    return tuple(integers(Fraction(a, each.denominator) for a in each.numerators) for each in y)


def disc_of(centre, radius, signs=(1,), eigenpairs=()):
    """As Theorem A hands it on. The numbers are doubles."""
    centre = complex(centre)
    exact = map(Fraction, (centre.real, centre.imag, radius))
    return Disc(DiscWitness(*exact, signs, (), eigenpairs), acb(centre), arb(radius))
