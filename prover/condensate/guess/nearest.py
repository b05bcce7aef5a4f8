"""The state nearest to a guess: the counterpart of following the branch."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from checker.condensate.format.problems import TrapProblem

from ...errors import InputError, ProofError
from ..case import Guess
from ..functions import branch
from ..functions.branch import MOST_MODES, Rough
from ..functions.curve import Array
from ..geometry.space import Space
from .conventions import Fit, require_our_convention
from .equation import WORST_TAIL, Equation
from .samples import LARGE_LOBE, PLAIN_LOBE, Samples
from .shape import conflict, counted_part

# Relative L² distances. A state in one of two wells is 1/√2 from those that fill both.
FARTHEST, FAR, _SURELY_NEAREST = 2 / 3, 1 / 3, 0.01

_Starts = Iterator[tuple[Equation, Array | None]]


class _Found(NamedTuple):
    distance: float
    nodes: int
    fits: bool  # its nodes are the guess's
    rough: Rough


def find(space: Space, guess: Guess) -> tuple[Space, Rough]:
    """The space has the state's nodes, which may include some that the guess only hints at."""
    equation = Equation.holding(space, Samples.of(guess), min(space.facts.zeros, guess.counted))
    if not equation.left_over < FARTHEST:
        raise InputError(
            f"the guess is near no solution: it is too narrow, wide or ragged for {MOST_MODES}"
            " modes. Is its first column x or r, in the equation's units?"
        )
    found, refusals = _solutions(equation, guess)
    best = next((each for each in found if each.fits), None)
    nearest = found[0].distance if found else 1
    own = require_our_convention(equation, guess, nearest)
    if best is None or best.distance > min(FARTHEST, max(FAR, 2 * nearest)):
        raise _near_nothing(space, guess, found, refusals, own)
    if best.nodes != space.problem.nodes:
        space = type(space)(space.problem._replace(nodes=best.nodes))
    return space, best.rough


def _solutions(equation: Equation, guess: Guess) -> tuple[list[_Found], list[Exception]]:
    """The nearest first; and why some ways led to none."""
    found: list[_Found] = []
    refusals: list[Exception] = []
    for way in (_directly, _along_its_branch, _by_relaxation, _from_the_linear_limit):
        try:
            for grown, start in way(equation.copy()):
                found += [] if start is None else _judged(grown, guess, start)
        except (InputError, ProofError) as error:
            refusals.append(error)
        except (np.linalg.LinAlgError, OverflowError):
            pass
        if any(each.fits and each.distance < _SURELY_NEAREST for each in found):
            break
    return sorted(found, key=lambda each: each.distance), refusals


def _directly(equation: Equation) -> _Starts:
    yield equation, equation.start(equation.target)


def _along_its_branch(equation: Equation) -> _Starts:
    point = equation.fitted(1)
    while point is not None and equation.enlarged_for(point):
        point = equation.fitted(1)
    if point is not None:
        for direction in (1, -1):
            grown = equation.copy()
            yield grown, grown.crossing(point, direction, FARTHEST)


def _by_relaxation(equation: Equation) -> _Starts:
    if equation.space.facts.zeros == 0:
        yield equation, equation.relaxed()


def _from_the_linear_limit(equation: Equation) -> _Starts:
    space = equation.space
    mu, coefficients = branch.follow(space, with_spectrum=False)
    norm = np.linalg.norm(coefficients)
    start = np.append(coefficients / norm, [mu, np.log(abs(space.g) * norm**2)])
    yield Equation(space, equation.samples, len(coefficients)), start


def _judged(equation: Equation, guess: Guess, start: Array) -> list[_Found]:
    """The solution to which Newton's method leads, if any."""
    point = equation.solved(start)
    if point is not None and equation.distance(point) < 1.2 * FARTHEST:
        point = equation.resolved(point)
        if point is not None and branch.tail(point) > WORST_TAIL:
            needs = f"the state near the guess needs over {MOST_MODES} modes"
            raise ProofError(". ".join(filter(None, [needs, equation.space.advice()])))
    if point is None:
        return []
    space, problem = equation.space, equation.space.problem
    counts = equation.places(point)
    if isinstance(problem, TrapProblem) and problem.dim == 1:
        counts = [2 * each + space.angular for each in counts]
    nodes = next((each for each in guess.allowed if each in counts), counts[0])
    theirs = counted_part(equation.samples, problem)
    ours = counted_part(Samples(equation.samples.x, equation.values(point)), problem)
    alike = any(ours.sign_changes(s) == theirs.sign_changes(s) for s in (PLAIN_LOBE, LARGE_LOBE))
    fits = nodes in guess.allowed and (alike or (nodes == guess.counted and len(counts) == 1))
    return [_Found(equation.distance(point), nodes, fits, equation.galerkin.rough(point))]


def _near_nothing(
    space: Space, guess: Guess, found: list[_Found], refusals: list[Exception], own: Fit | None
) -> Exception:
    problem, nodes = space.problem, space.problem.nodes
    if nodes != guess.counted:
        return conflict(guess.counted, nodes)
    asked = f"mass {float(problem.mass):g}" if problem.mass else f"μ = {float(problem.mu or 0):g}"
    parts = [f"the guess is near no solution that was found with {nodes} node(s) and {asked}"]
    if fitting := [each.distance for each in found if each.fits]:
        parts.append(f"The nearest lies at a relative L² distance of {min(fitting):.2f}")
    other = next((each for each in found if each.nodes > nodes), None)
    if other is not None and other.distance < FAR:
        parts.append(
            f"A state at a distance of {other.distance:.2g} has {other.nodes} node(s), some where"
            f" the guess is faint: give --nodes {other.nodes} for it"
        )
    if own is not None:
        parts.append(
            f"The guess itself solves the equation with μ = {own.mu:.4g} and mass {own.mass:.4g}:"
            " give one of them as --mu or --mass"
        )
    parts += [f"Without a guess: {each}" for each in refusals if isinstance(each, InputError)]
    beyond = [each for each in refusals if isinstance(each, ProofError) and "modes" in str(each)]
    return beyond[0] if beyond and own is None and not fitting else InputError(". ".join(parts))
