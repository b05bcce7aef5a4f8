"""Which equation a guess solves, among ours and those that are easily mistaken for it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np

from checker.condensate.format.problems import CondensateProblem, TrapProblem

from ..case import Guess
from ..functions.branch import tail
from ..functions.curve import Array
from ..geometry.space import Space
from .equation import LOG_KAPPA, MU, Equation
from .samples import Samples, distance

ACCURATE = 0.02  # a relative L² distance, without the noise
_PLAINLY = 6  # times nearer than the state asked for
_FACTORS = (Fraction(1), Fraction(1, 2), Fraction(2))
_GEOMETRIES = [(1, 0, 0), (3, 0, 0), *((2, charge, 0) for charge in range(9)), (1, 0, 1)]


class Reading(NamedTuple):
    """The samples hold r^radial·ψ^power about x = centre, for V times `strength`."""

    power: int = 1
    radial: float = 0
    centre: float = 0
    strength: Fraction = Fraction(1)


class Explanation(NamedTuple):
    problem: CondensateProblem  # the one asked for, with the guess's dim, charge and nodes
    reading: Reading
    distance: float
    mu: float
    mass: float
    own_mass: float  # at the scale at which it was given

    @property
    def numbers(self) -> str:
        return f"μ = {self.mu:.4g} and mass {self.mass:.4g}"

    @property
    def factor(self) -> Fraction | None:
        """Between it and the μ or the mass asked for."""
        if self.problem.mu is None:
            return ratio(self.mass, float(self.problem.mass or 0))
        return ratio(self.mu, float(self.problem.mu))


def ratio(first: float, second: float) -> Fraction | None:
    """If it is about 1, ½ or 2."""
    return next((f for f in _FACTORS if abs(first - f * second) < 0.04 * abs(f * second)), None)


def explain(equation: Equation, guess: Guess, nearest: float, others: bool) -> Explanation | None:
    """The solution that the guess plainly is, rather than the state that lies `nearest` away."""
    ranked, asked = [], equation.space
    count = 0 if nearest < 1e-5 else None if others else 1
    for space, reading, given, psi in islice(_trials(asked, equation.samples), count):
        with suppress(np.linalg.LinAlgError, OverflowError):
            trial = Equation(space, psi, equation.galerkin.count, float(reading.strength))
            for point in _fits(trial):
                fit = _described(trial, point, reading, given, guess)
                pairs = zip((*fit.problem, *reading), (*asked.problem, *Reading()), strict=True)
                changes = sum(ours != theirs for ours, theirs in pairs)
                doubt, bound = _doubt(trial, point, fit, asked)
                # Another equation must beat ours, even where ours is no evidence.
                if (is_evident := doubt < min(bound, nearest / _PLAINLY)) or not changes:
                    ranked.append((doubt * 2**changes, fit if is_evident else None))
    return min(ranked, key=lambda each: each[0], default=(0, None))[1]


def _trials(asked: Space, samples: Samples) -> Iterator[tuple[Space, Reading, Array, Samples]]:
    """Ours first. Each has the values to compare with, and the ψ that they stand for."""
    problem, usual = asked.problem, [Reading(), Reading(power=2)]
    strengths = [Reading(strength=f) for f in (*_FACTORS[1:], Fraction(1, 4))]  # ¼ for −Δ + r²/4
    trials = [(asked, each) for each in usual + strengths]
    if is_trap := isinstance(problem, TrapProblem):
        samples = samples.where(samples.x >= 0)
        is_hollow = abs(samples.values[0]) < 0.9 * abs(samples.values).max()
        centre = float(np.average(samples.x, weights=samples.widths * samples.values**2))
        trials += [(asked, Reading(radial=p)) for p in (1, 0.5)[: (0, 2, 1)[problem.dim - 1]]]
        for dim, charge, odd in _GEOMETRIES if is_hollow else _GEOMETRIES[:3]:
            other = type(asked)(problem._replace(dim=dim, charge=charge, nodes=odd))
            if (dim, other.angular) != (problem.dim, asked.angular):
                trials += [(other, each) for each in usual]
            if is_hollow and (dim, charge) == (problem.dim, abs(problem.charge)):
                trials.append((other, Reading(centre=centre)))
    for space, reading in trials:
        given = Samples(samples.x - reading.centre, samples.values)
        given = given.where(given.x > 0) if reading.centre or reading.radial else given
        for x, values in given.signings(reading.power) if len(given.x) > 2 else ():
            psi = np.sign(values) * abs(values) ** (1 / reading.power) / x**reading.radial
            both = [Samples(x, values), Samples(x, psi)]
            both = [each.mirrored((-1) ** space.angular) if is_trap else each for each in both]
            yield space, reading, both[0].values, both[1]


def _fits(trial: Equation) -> list[Array]:
    """The nearest solution of any mass, and the one beside it with the μ or mass asked for."""
    while (point := trial.fitted(0.3)) is not None and tail(point) > 1e-4:
        if not (trial.distance(point, smooth=True) < 0.05 and trial.enlarge()):
            break
    return [] if point is None else [p for p in (point, trial.solved(point)) if p is not None]


def _described(
    trial: Equation, point: Array, reading: Reading, given: Array, guess: Guess
) -> Explanation:
    problem = trial.space.problem._replace(nodes=trial.node_counts(point, guess.allowed)[0])
    u, mass = trial.values(point), math.exp(point[LOG_KAPPA]) / abs(trial.space.g)
    own_mass = trial.weights @ trial.samples.values**2 * np.power(guess.scale, 2 / reading.power)
    values = u * abs(u) ** (reading.power - 1) * abs(trial.samples.x) ** reading.radial
    is_covered = abs(trial.weights @ u**2 - 1) < 0.1
    apart = distance(given, values, trial.weights, smooth=True) if is_covered else 1
    return Explanation(problem, reading, apart, point[MU], mass, own_mass)


def _doubt(trial: Equation, point: Array, fit: Explanation, asked: Space) -> tuple[float, float]:
    """Its distance, enlarged the more easily a sketch could come as near; and a bound for that."""
    # With the very numbers asked for, no sketch of our state happens to fit one of another form.
    form = fit.problem.nodes, trial.space.angular, fit.reading.radial, fit.reading.centre
    is_unlike = form != (asked.problem.nodes, asked.angular, 0, 0)
    is_unlike |= trial.space is not asked and fit.reading.power == 1
    if is_unlike and fit.factor == fit.reading.strength == 1:
        return fit.distance, ACCURATE
    doubt = fit.distance * (2 if fit.factor or ratio(fit.mass, fit.own_mass) else 10)
    # A Gaussian or a sine fits every weak interaction, and so is evidence of none.
    overlap = abs(np.linalg.eigh(trial.galerkin.linear)[1].T @ point[:-2]).max()
    if doubt < (bound := min(ACCURATE, math.sqrt(max(0, 1 - overlap**2)) / _PLAINLY)):
        # Nor is a sech, which fits every weak potential, and no potential better still.
        free = Equation(trial.space, trial.samples, trial.galerkin.count, 0)
        if (soliton := free.fitted(0.2)) is not None:
            bound *= trial.distance(point) < 2 * free.distance(soliton)
    return doubt, bound
