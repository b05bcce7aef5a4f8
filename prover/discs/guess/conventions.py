"""Recognize an accurate solution of another problem: another mass, or another convention."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from checker.arithmetic.decimals import exact_text
from checker.reading.problems import CondensateProblem, TrapProblem

from ...errors import InputError
from ..branch import tail
from ..case import Guess
from ..curve import Array
from ..space import Space
from .equation import LOG_KAPPA, MU, Equation, weights_of
from .samples import Samples, distance

_ACCURATE = 1e-2
_PLAINLY = 12  # times nearer than any other explanation
_SAME = 0.04  # of the logarithm of a ratio
_FACTORS = (Fraction(1), Fraction(1, 2), Fraction(2))


class Fit(NamedTuple):
    distance: float
    mu: float
    mass: float


def own_mass(space: Space, guess: Guess) -> float:
    """∫|ψ|² at the scale at which it was given."""
    samples = Samples.of(guess)
    return float(weights_of(space, samples) @ samples.values**2 * guess.scale * guess.scale)


def accurate_fit(
    equation: Equation, rival: float, measure: Callable[[Array], float] | None = None
) -> Fit | None:
    """The solution of any mass that the guess plainly is, if another lies `rival` away."""
    with suppress(np.linalg.LinAlgError, OverflowError):
        point = equation.fitted(0.2)
        while point is not None and tail(point) > 1e-4 and equation.distance(point) < 0.05:
            if not equation.enlarge():
                break
            point = equation.fitted(0.2)
        if point is None:
            return None
        apart = equation.distance(point) if measure is None else measure(equation.values(point))
        # A Gaussian or a sine fits every weak interaction, and so is evidence of none.
        overlap = abs(np.linalg.eigh(equation.galerkin.linear)[1].T @ point[:-2]).max()
        nonlinearity = math.sqrt(max(0, 1 - overlap**2))
        if apart < min(_ACCURATE, rival / _PLAINLY, nonlinearity / _PLAINLY):
            return Fit(apart, point[MU], math.exp(point[LOG_KAPPA]) / abs(equation.space.g))
    return None


def require_our_convention(equation: Equation, guess: Guess, nearest: float) -> Fit | None:
    """`nearest` is the distance of the state asked for. Returns the fit at another μ or mass."""
    space, samples, count = equation.space, equation.samples, equation.galerkin.count
    if nearest < 1e-5:
        return None
    mass = own_mass(space, guess)
    if own := accurate_fit(equation, nearest):
        factor = _factor(space.problem, own)
        if factor not in (None, 1) and not (space.problem.mass and _same(own.mass, mass)):
            raise _other_equation(space.problem, own, Fraction(1), factor or Fraction(1))
        nearest = own.distance
    for strength in _FACTORS[1:]:
        fit = accurate_fit(Equation(space, samples, count, float(strength)), nearest)
        if fit and (factor := _factor(space.problem, fit, mass)):
            raise _other_equation(space.problem, fit, strength, factor)
    for reading in _readings(space, samples):
        if _is_meant(reading, equation, nearest):
            raise InputError(
                f"the guess seems to hold {reading.name} in place of ψ: {reading.cure}"
            )
    return own


def _same(first: float, second: float) -> bool:
    return second != 0 and abs(first / second - 1) < _SAME


def _factor(problem: CondensateProblem, fit: Fit, mass: float = 0) -> Fraction | None:
    """Between the fit and the μ or the mass asked for, or else the guess's own mass."""
    pairs = [(fit.mu, float(problem.mu))] if problem.mu else [(fit.mass, float(problem.mass or 0))]
    pairs.append((fit.mass, mass))
    return next((f for found, asked in pairs for f in _FACTORS if _same(found, f * asked)), None)


def _other_equation(
    problem: CondensateProblem, fit: Fit, strength: Fraction, factor: Fraction
) -> InputError:
    """The guess solves our equation with V times `strength`, and g or μ times `factor`."""
    named = "g" if problem.mu is None else "μ"
    times = {Fraction(1, 2): "half", Fraction(2): "twice"}
    if strength == factor:
        kinetic = "−Δψ" if strength < 1 else "−¼Δψ"
        what = f"{kinetic} in place of −½Δψ, a factor of 2 in the kinetic term"
    else:
        pairs = ((strength, "the potential"), (factor, named))
        what = " and ".join(f"{times[f]} {name}" for f, name in pairs if f != 1) + ", a factor of 2"
        if strength == 1 and factor < 1:
            what += ", as −Δψ + 2Vψ in place of −½Δψ + Vψ gives"
    g = problem.g * (factor if problem.mu is None or strength == factor else 1)
    mu = None if problem.mu is None else problem.mu * factor
    return InputError(
        f"the guess seems to follow another convention: to {fit.distance:.0e} it solves the"
        f" equation with {what}. Ours is −½Δψ + Vψ + g|ψ|²ψ = μψ. To prove the guess's state,"
        f" {_instead(problem, strength, g, mu)}"
    )


def _instead(
    problem: CondensateProblem, strength: Fraction, g: Fraction, mu: Fraction | None
) -> str:
    if strength == 1 or not isinstance(problem, TrapProblem):
        words = [f"--g {exact_text(g)}"] + ([] if mu is None else [f"--mu {exact_text(mu)}"])
        if strength != 1 and not isinstance(problem, TrapProblem):
            words.insert(0, f"'({problem.potential}){'/2' if strength < 1 else '*2'}'")
        return "give " + " ".join(words)
    # The trap is fixed, so the unit of length must change.
    stretch = float(strength) ** 0.25
    words = [f"--g {g * stretch ** (problem.dim - 2):.15g}"]
    words += [] if mu is None else [f"--mu {mu / stretch**2:.15g}"]
    words += [f"--barrier {h * stretch**2:.15g} {w * stretch:.15g}" for h, w in problem.barriers]
    return f"multiply its first column by {stretch:.15g} and give {' '.join(words)}"


class _Reading(NamedTuple):
    """The guess may be some function of ψ."""

    name: str
    cure: str
    psi: Samples
    of_psi: Callable[[Array], Array]
    odd: bool | None = None  # if not as the guess


def _readings(space: Space, samples: Samples) -> Iterator[_Reading]:
    x, values = samples.x, samples.values * np.sign(samples.values[abs(samples.values).argmax()])
    if values.min() > -0.05:
        size, cure = np.maximum(values, 0), "give its square root, with ψ's sign between nodes"
        yield _Reading("the density |ψ|²", cure, Samples(x, np.sqrt(size)), np.square)
        if (signs := _signs(np.sqrt(size))).min() < 0:
            odd = bool(signs[-1] < 0)
            yield _Reading("the density |ψ|²", cure, Samples(x, signs * size**0.5), np.square, odd)
            cure = "give ψ with its sign between nodes"
            yield _Reading("|ψ|", cure, Samples(x, _signs(size) * size), np.abs, odd)
    if isinstance(space.problem, TrapProblem) and space.problem.dim > 1:
        r = abs(x)
        for name, factor in (("r", r), ("√r", np.sqrt(r)))[: 4 - space.problem.dim]:
            psi = Samples(x[r > 0], samples.values[r > 0] / factor[r > 0])
            cure = f"divide its second column by {name}, and leave out r = 0"
            yield _Reading(f"{name}·ψ", cure, Samples(x, psi.at(x)), factor.__mul__)


def _signs(size: Array) -> Array:
    """They change at each sharp dip to zero between large values."""
    before, here, after = size[:-2], size[1:-1], size[2:]
    large = size > 0.05 * size.max()
    between = (np.cumsum(large) * np.cumsum(large[::-1])[::-1])[1:-1] > 0
    dips = (here < before) & (here <= after) & (here < 0.4 * np.maximum(before, after)) & between
    flips = np.zeros(len(size))
    flips[np.flatnonzero(dips) + 1 + (after < before)[dips]] = 1
    return np.asarray((-1.0) ** np.cumsum(flips))


def _is_meant(reading: _Reading, equation: Equation, nearest: float) -> bool:
    space, psi = equation.space, reading.psi
    problem = space.problem
    if isinstance(problem, TrapProblem):
        if problem.dim == 1 and reading.odd is not None:
            space = type(space)(problem._replace(nodes=int(reading.odd)))
        mirror = (-1) ** space.facts.angular * psi.at(-psi.x)
        psi = psi._replace(values=np.where(psi.x < 0, mirror, psi.values))
    given = equation.samples.values
    if reading.of_psi in (np.square, np.abs):
        given = abs(given)
    other = Equation(space, psi, equation.galerkin.count)
    fit = accurate_fit(other, nearest, lambda u: distance(given, reading.of_psi(u), other.weights))
    return fit is not None and _factor(problem, fit) is not None
