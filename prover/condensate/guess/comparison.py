"""How a proved state compares with the guess that led to it."""

from fractions import Fraction

import numpy as np

from checker import CondensateVerdict

from ...errors import SearchError
from ..case import Guess
from ..geometry.space import Space
from .equation import Equation, weights_of
from .explanation import ACCURATE, explain, ratio
from .nearest import FAR, FARTHEST
from .samples import Samples, distance


def distances(space: Space, guess: Guess, verdict: CondensateVerdict) -> tuple[float, float]:
    """At the guess's own points: with its noise, and without."""
    samples, problem = Samples.of(guess), space.problem
    points, signs = list(map(Fraction, samples.x)), np.ones(len(samples.x))
    if box := getattr(problem, "box", None):  # a wall's double may lie just outside
        points = [min(max(x, box[0]), box[1]) for x in points]
    else:
        points, signs = list(map(abs, points)), np.sign(samples.x) ** space.angular
    values = signs * [float(verdict.state.at(x)) for x in points]
    compared = samples.values, values, weights_of(space, samples)
    return distance(*compared), distance(*compared, smooth=True)


def require_near(space: Space, guess: Guess, verdict: CondensateVerdict) -> None:
    if not distances(space, guess, verdict)[0] < 1.02 * FARTHEST:
        raise SearchError("the certificate's state is far from the guess")


def remarks(space: Space, guess: Guess, verdict: CondensateVerdict) -> list[str]:
    samples, (apart, smooth) = Samples.of(guess), distances(space, guess, verdict)
    lines = [
        *guess.notes,
        f"The proved state has {verdict.problem.nodes} node(s). Its relative L² distance from the"
        f" guess, after the best scale, is {apart:.2g}.",
    ]
    mu, mass = float(verdict.state.mu), float(verdict.state.mass)
    fit = explain(Equation.holding(space, samples, space.facts.zeros), guess, smooth, others=False)
    if fit and fit.factor != 1:
        return [
            *lines,
            f"The guess was taken for an accurate solution with {fit.numbers}, but the proved state"
            f" has μ = {mu:.4g} and mass {mass:.4g}. For its own state, give --mu or --mass.",
        ]
    taken = "an accurate solution, of this state" if smooth < ACCURATE else "a sketch"
    far = " It is far from any solution found, so see that you mean this one." * (apart > FAR)
    lines.append(f"The guess was taken for {taken}.{far}")
    theirs = weights_of(space, samples) @ samples.values**2 * guess.scale * guess.scale
    if (factor := ratio(theirs, mass)) != 1:
        lines.append(
            f"At its own scale the guess has mass {theirs:.4g}; the proved state has {mass:.4g}."
        )
        if factor and apart < 0.01 and space.problem.mu is not None:
            lines.append("If that scale is meant, your g differs from ours by a factor of 2.")
    return lines
