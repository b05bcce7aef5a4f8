"""How a proved state compares with the guess that led to it."""

from fractions import Fraction

import numpy as np

from checker.condensate.verdict import CondensateVerdict

from ...errors import SearchError
from ..case import Guess
from ..geometry.space import Space
from .conventions import accurate_fit, own_mass, same
from .equation import Equation, weights_of
from .nearest import FAR, FARTHEST
from .samples import Samples, distance


def distance_of(space: Space, guess: Guess, verdict: CondensateVerdict) -> float:
    """At the guess's own points."""
    samples, problem = Samples.of(guess), space.problem
    points, signs = list(map(Fraction, samples.x)), np.ones(len(samples.x))
    if box := getattr(problem, "box", None):  # a wall's double may lie just outside
        points = [min(max(x, box[0]), box[1]) for x in points]
    else:
        points, signs = list(map(abs, points)), np.sign(samples.x) ** space.angular
    values = signs * [float(verdict.state.at(x)) for x in points]
    return distance(samples.values, values, weights_of(space, samples))


def require_near(space: Space, guess: Guess, verdict: CondensateVerdict) -> None:
    if not distance_of(space, guess, verdict) < 1.02 * FARTHEST:
        raise SearchError("the certificate's state is far from the guess")


def remarks(space: Space, guess: Guess, verdict: CondensateVerdict) -> list[str]:
    apart = distance_of(space, guess, verdict)
    lines = [
        *guess.notes,
        f"The proved state has {verdict.problem.nodes} node(s). Its relative L² distance from the"
        f" guess, after the best scale, is {apart:.2g}.",
    ]
    mu, mass, theirs = float(verdict.state.mu), float(verdict.state.mass), own_mass(space, guess)
    if apart > 1e-4:
        equation = Equation.holding(space, Samples.of(guess), space.facts.zeros)
        if (fit := accurate_fit(equation, apart)) and not (
            same(fit.mu, mu) and same(fit.mass, mass)
        ):
            return [
                *lines,
                f"The guess itself solves the equation with μ = {fit.mu:.4g} and mass"
                f" {fit.mass:.4g}, but the proved state has μ = {mu:.4g} and mass {mass:.4g}."
                " For the guess's own state, give one of its two as --mu or --mass.",
            ]
    if apart > FAR:
        lines.append("That is far: the guess is near no solution, so see that you mean this one.")
    if not same(theirs, mass):
        lines.append(
            f"At its own scale the guess has mass {theirs:.4g}; the proved state has {mass:.4g}."
        )
        doubled = same(theirs, 2 * mass) or same(2 * theirs, mass)
        if doubled and apart < 0.01 and space.problem.mu is not None:
            lines.append("If that scale is meant, your g differs from ours by a factor of 2.")
    return lines
