"""How a proved state compares with the guess that led to it."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from checker.verdict.condensate import CondensateVerdict

from ...errors import SearchError
from ..case import Guess
from ..space import Space
from .conventions import accurate_fit, own_mass
from .equation import Equation, weights_of
from .nearest import FARTHEST
from .samples import Samples, distance


def distance_of(space: Space, guess: Guess, verdict: CondensateVerdict) -> float:
    """At the guess's own points."""
    samples, problem = Samples.of(guess), space.problem
    points, signs = list(map(Fraction, samples.x)), np.ones(len(samples.x))
    if box := getattr(problem, "box", None):  # a wall's double may lie just outside
        points = [min(max(x, box[0]), box[1]) for x in points]
    else:
        points, signs = list(map(abs, points)), np.sign(samples.x) ** space.facts.angular
    values = signs * [float(verdict.state.at(x)) for x in points]
    return distance(samples.values, values, weights_of(space, samples))


def require_near(space: Space, guess: Guess, verdict: CondensateVerdict) -> None:
    if not distance_of(space, guess, verdict) < 1.05 * FARTHEST:
        raise SearchError("the certificate's state is far from the guess")


def remarks(space: Space, guess: Guess, verdict: CondensateVerdict) -> list[str]:
    apart = distance_of(space, guess, verdict)
    lines = [
        *guess.notes,
        f"The proved state has {verdict.problem.nodes} node(s). Its relative L² distance from the"
        f" guess, after the best scale, is {apart:.2g}.",
    ]
    mu, mass, theirs = float(verdict.state.mu), float(verdict.state.mass), own_mass(space, guess)
    fit = None
    if apart > 1e-4:
        with suppress(SearchError):
            equation = Equation(space, Samples.of(guess), 32 + 4 * space.facts.zeros)
            equation.hold_the_guess()
            fit = accurate_fit(equation, apart)
    if fit is not None:
        lines.append(
            f"The guess itself solves the equation with μ = {fit.mu:.4g} and mass {fit.mass:.4g},"
            f" but the proved state has μ = {mu:.4g} and mass {mass:.4g}."
            " For the guess's own state, give --mu or --mass."
        )
    elif not abs(theirs / mass - 1) < 0.05:
        lines.append(
            f"At its own scale the guess has mass {theirs:.4g}; the proved state has {mass:.4g}."
        )
    return lines
