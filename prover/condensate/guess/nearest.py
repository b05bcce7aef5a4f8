"""The state nearest to a guess: the counterpart of following the branch."""

from collections.abc import Iterator
from copy import copy
from typing import NamedTuple

import numpy as np

from ...errors import InputError, ProofError
from ..case import Guess
from ..functions import branch
from ..functions.branch import MOST_MODES, Rough
from ..functions.curve import Array
from ..geometry.space import Space
from .advice import require_our_problem
from .equation import WORST_TAIL, Equation
from .explanation import explain
from .samples import LARGE_LOBE, PLAIN_LOBE, Samples
from .shape import conflict, counted_part

# Relative L² distances. A state in one of two wells is 1/√2 from those that fill both.
FARTHEST, FAR, _SURELY_NEAREST = 2 / 3, 1 / 3, 0.01
_NEIGHBOUR = 0.15  # how far an accurate solution may lead, to another μ or mass

_Starts = Iterator[tuple[Equation, Array | None]]
_Errors = list[Exception]


class _Found(NamedTuple):
    distance: float
    smooth: float  # the distance without the noise
    nodes: int
    fits: bool  # its nodes are the guess's
    rough: Rough


def find(space: Space, guess: Guess) -> tuple[Space, Rough]:
    """The space has the state's nodes, which may include some that the guess only hints at."""
    equation = Equation.holding(space, Samples.of(guess), min(space.facts.zeros, guess.counted))
    if not equation.distance() < FARTHEST:
        raise InputError(
            f"the guess is near no solution: it is too narrow, wide or ragged for {MOST_MODES}"
            " modes. Is its first column x or r, in the equation's units (for a trap, V = ½|x|²)?"
        )
    found, refusals = _solutions(equation, guess)
    best = next((each for each in found if each.fits), None)
    if own := explain(equation, guess, best.smooth if best else 1, others=True):
        require_our_problem(space.problem._replace(nodes=(best or space.problem).nodes), own)
        if best is None or best.distance > _NEIGHBOUR:
            raise InputError(
                f"the guess solves the equation with {own.numbers}, far from any state found with"
                " the μ or mass asked for. To prove its state, give one as --mu or --mass"
            )
    if best is None or best.distance > min(FARTHEST, max(FAR, 2 * found[0].distance)):
        raise _near_nothing(space, guess, found, refusals)
    return type(space)(space.problem._replace(nodes=best.nodes)), best.rough


def _solutions(equation: Equation, guess: Guess) -> tuple[list[_Found], _Errors]:
    """The nearest first; and why some ways led to none."""
    found: list[_Found] = []
    refusals: _Errors = []
    for way in (_directly, _along_its_branch, _from_the_linear_limit):
        try:
            for grown, start in way(copy(equation)):
                found += [] if start is None else _judged(grown, guess, start)
                found.sort(key=lambda each: each.distance)
                if any(each.fits and each.distance < _SURELY_NEAREST for each in found):
                    return found, refusals
        except (InputError, ProofError, np.linalg.LinAlgError, OverflowError) as error:
            refusals.append(error)
    return found, refusals


def _directly(equation: Equation) -> _Starts:
    yield copy(equation), equation.start(equation.target)
    yield equation, None if equation.space.facts.zeros else equation.relaxed()


def _along_its_branch(equation: Equation) -> _Starts:
    while (point := equation.fitted(1)) is not None and equation.enlarged_for(point):
        pass
    if point is not None:
        for direction in (1, -1):
            yield (grown := copy(equation)), grown.crossing(point, direction, FARTHEST)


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
        while point is not None and branch.tail(point) > 1e-5 and equation.enlarge():
            point = equation.solved(point)
        if point is not None and branch.tail(point) > WORST_TAIL:
            needs = f"the state near the guess needs over {MOST_MODES} modes"
            raise ProofError(". ".join(filter(None, [needs, equation.space.advice()])))
    if point is None:
        return []
    problem, (nodes, *others) = equation.space.problem, equation.node_counts(point, guess.allowed)
    theirs = counted_part(equation.samples, problem)
    ours = counted_part(Samples(equation.samples.x, equation.values(point)), problem)
    alike = any(ours.sign_changes(s) == theirs.sign_changes(s) for s in (PLAIN_LOBE, LARGE_LOBE))
    fits = nodes in guess.allowed and (alike or (nodes == guess.counted and not others))
    distances = equation.distance(point), equation.distance(point, smooth=True)
    return [_Found(*distances, nodes, fits, equation.galerkin.rough(point))]


def _near_nothing(space: Space, guess: Guess, found: list[_Found], refusals: _Errors) -> Exception:
    if (nodes := space.problem.nodes) != guess.counted:
        return conflict(guess.counted, nodes)
    parts = [f"the guess is near no solution found with {nodes} node(s) at this μ or mass"]
    if fitting := [each.distance for each in found if each.fits]:
        parts.append(f"The nearest lies at a relative L² distance of {min(fitting):.2f}")
    other = next((each for each in found if each.nodes > nodes), None)
    if other is not None and other.distance < FAR:
        parts.append(
            f"A state at a distance of {other.distance:.2g} has {other.nodes} node(s), some where"
            f" the guess is faint: give --nodes {other.nodes} for it"
        )
    parts += [f"Without a guess: {each}" for each in refusals if isinstance(each, InputError)]
    beyond = [each for each in refusals if isinstance(each, ProofError) and "modes" in str(each)]
    return beyond[0] if beyond and not fitting else InputError(". ".join(parts))
