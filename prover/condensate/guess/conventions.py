"""Recognize an accurate solution of another problem: another mass, or another convention."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import CondensateProblem, TrapProblem

from ...errors import InputError
from ..case import Guess
from ..functions.branch import tail
from ..functions.curve import Array
from ..geometry.space import Space
from .equation import LOG_KAPPA, MU, Equation, weights_of
from .samples import Samples, distance

_ACCURATE = 1e-2
_PLAINLY = 12  # times nearer than any other explanation
_SAME = 0.04
_FACTORS = (Fraction(1), Fraction(1, 2), Fraction(2))
_STRENGTHS = (Fraction(1, 2), Fraction(2), Fraction(1, 4))  # of V; the last for −Δ + r²/4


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

        def apart(equation: Equation, point: Array) -> float:
            return equation.distance(point) if measure is None else measure(equation.values(point))

        # A Gaussian or a sine fits every weak interaction, and so is evidence of none.
        overlap = abs(np.linalg.eigh(equation.galerkin.linear)[1].T @ point[:-2]).max()
        nonlinearity = math.sqrt(max(0, 1 - overlap**2))
        if not (miss := apart(equation, point)) < min(
            _ACCURATE, min(rival, nonlinearity) / _PLAINLY
        ):
            return None
        # Nor is a sech, which fits every weak potential, and no potential better still.
        free = Equation(equation.space, equation.samples, equation.galerkin.count, 0)
        if (soliton := free.fitted(0.2)) is None or miss < 2 * apart(free, soliton):
            return Fit(miss, point[MU], math.exp(point[LOG_KAPPA]) / abs(equation.space.g))
    return None


def require_our_convention(equation: Equation, guess: Guess, nearest: float) -> Fit | None:
    """`nearest` is the distance of the state asked for. Returns the fit at another μ or mass."""
    space, samples, count = equation.space, equation.samples, equation.galerkin.count
    if nearest < 1e-5:
        return None
    problem, mass = space.problem, own_mass(space, guess)
    if own := accurate_fit(equation.copy(), nearest):
        factor = _factor(problem, own)
        if factor and factor != 1 and not (problem.mass and same(own.mass, mass)):
            raise _other_equation(problem, own, Fraction(1), mass)
        nearest = own.distance
    for strength in _STRENGTHS:
        fit = accurate_fit(Equation(space, samples, count, float(strength)), nearest)
        if fit and (_factor(problem, fit) or _ratio(fit.mass, mass)):
            raise _other_equation(problem, fit, strength, mass)
    for reading in _readings(space, samples):
        if _is_meant(reading, equation, nearest, guess.scale):
            raise InputError(
                f"the guess seems to hold {reading.name} in place of ψ: {reading.cure}"
            )
    return own


def same(first: float, second: float) -> bool:
    return second != 0 and abs(first / second - 1) < _SAME


def _ratio(first: float, second: float) -> Fraction | None:
    return next((each for each in _FACTORS if same(first, each * second)), None)


def _factor(problem: CondensateProblem, fit: Fit) -> Fraction | None:
    """Between the fit and the μ or the mass asked for."""
    if problem.mu is None:
        return _ratio(fit.mass, float(problem.mass or 0))
    return _ratio(fit.mu, float(problem.mu))


def _other_equation(
    problem: CondensateProblem, fit: Fit, strength: Fraction, mass: float
) -> InputError:
    """The guess, whose own mass is `mass`, solves our equation with V times `strength`."""
    asked, factor = problem, _factor(problem, fit)
    factors = {"the potential": strength}
    if factor is None:  # then its own mass is what fits
        factor = _ratio(fit.mass, mass) or Fraction(1)
        asked = problem._replace(mu=None, mass=Fraction(f"{mass:.4g}"))
    if asked.mu is None:
        factors["g"] = factor
    else:  # g sets only the scale
        factors |= {"g": _ratio(fit.mass, mass) or factor, "μ": factor}
        asked = asked._replace(mu=asked.mu * factor)
    words = _instead(asked._replace(g=problem.g * factors["g"]), strength)
    if strength == 1 and asked.mass is not None:
        words += f", or keep g and give --mass {exact_text(asked.mass * factor)}"
    return InputError(
        f"the guess seems to follow another convention, by a factor of 2: to {fit.distance:.0e} it"
        f" solves the equation with {_named(factors)}. Ours is −½Δψ + Vψ + g|ψ|²ψ = μψ."
        f" To prove the guess's state, {words}"
    )


def _named(factors: dict[str, Fraction]) -> str:
    """As it stands, and multiplied through if that is as short."""
    names = []
    for kinetic in _FACTORS:
        terms = {"the kinetic term": kinetic} | {n: kinetic * f for n, f in factors.items()}
        changed = [(name, f) for name, f in terms.items() if f != 1]
        if all(f in _FACTORS for _, f in changed):
            names.append([f"{'twice' if f > 1 else 'half'} {name}" for name, f in changed])
    first, *others = sorted(names, key=len) or [[f"{f} times {n}" for n, f in factors.items()]]
    usual = [each for each in others if "twice the kinetic term" in each]
    text = ", or equally with ".join(" and ".join(each) for each in [first, *usual])
    return text.replace("twice the kinetic term", "twice the kinetic term (−Δψ)")


def _instead(problem: CondensateProblem, strength: Fraction) -> str:
    """What to type for this problem with V times `strength`."""
    numbers = {"g": problem.g, "mass": problem.mass, "mu": problem.mu}
    given = {name: value for name, value in numbers.items() if value is not None}
    if strength == 1 or not isinstance(problem, TrapProblem):
        words = [f"--{name} {exact_text(value)}" for name, value in given.items()]
        if strength != 1 and not isinstance(problem, TrapProblem):
            times = f"*{strength}" if strength > 1 else f"/{1 / strength}"
            words.insert(0, f"'({problem.potential}){times}'")
        return "give " + " ".join(words)
    # The trap is fixed, so the unit of length must change.
    stretch = float(strength) ** 0.25
    powers = {"g": problem.dim - 2, "mass": 0, "mu": -2}
    words = [f"--{name} {value * stretch ** powers[name]:.15g}" for name, value in given.items()]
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


def _is_meant(reading: _Reading, equation: Equation, nearest: float, scale: float) -> bool:
    space, psi = equation.space, reading.psi
    problem = space.problem
    if isinstance(problem, TrapProblem):
        if problem.dim == 1 and reading.odd is not None:
            space = type(space)(problem._replace(nodes=int(reading.odd)))
        mirror = (-1) ** space.angular * psi.at(-psi.x)
        psi = psi._replace(values=np.where(psi.x < 0, mirror, psi.values))
    given = equation.samples.values
    if reading.of_psi in (np.square, np.abs):
        given = abs(given)
    other = Equation(space, psi, equation.galerkin.count)
    fit = accurate_fit(other, nearest, lambda u: distance(given, reading.of_psi(u), other.weights))
    if fit is None:
        return False
    mass = other.weights @ psi.values**2 * (scale if reading.of_psi is np.square else scale * scale)
    return _factor(problem, fit) is not None or same(fit.mass, mass)
