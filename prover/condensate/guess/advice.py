"""What to type for the state of a guess that solves another problem than the one asked for."""

from fractions import Fraction

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import CondensateProblem, TrapProblem

from ...errors import InputError
from .explanation import Explanation, Reading, ratio


def require_our_problem(asked: CondensateProblem, fit: Explanation) -> None:
    """Raises unless the guess is a solution of the problem asked for, at some μ and mass."""
    reading, factor = fit.reading, fit.factor
    changed = zip(asked._fields, asked, fit.problem, strict=True)
    flags = " ".join(f"--{name} {theirs}" for name, ours, theirs in changed if ours != theirs)
    root, held = "r" if reading.radial == 1 else "√r", "seems to hold {} in place of ψ".format
    has_signs = fit.problem.nodes <= asked.nodes or flags != f"--nodes {fit.problem.nodes}"
    faults = [
        (reading.power == 2, held("the density |ψ|²"), "take its square root"),
        (reading.radial, held(f"{root}·ψ"), f"divide it by {root} (r > 0)"),
        (reading.centre, "is off centre", f"subtract {reading.centre:.6g} from its |x|"),
        (reading == Reading() and not has_signs, held("|ψ|"), ""),
        (flags and not reading.centre, f"solves the problem with {flags}", f"give {flags}"),
    ]
    causes = ", and ".join(cause for applies, cause, _ in faults if applies)
    is_rescaled = asked.mass and ratio(fit.mass, fit.own_mass) == 1
    if reading.strength != 1 or (factor and factor != 1 and not (causes or is_rescaled)):
        raise _other_convention(fit, flags)
    if causes:
        cures = " and ".join(cure for applies, _, cure in faults if applies and cure)
        found = f"to {fit.distance:.0e}, with {fit.numbers}"
        raise InputError(f"the guess {causes} ({found}). To prove its state, {cures}")


def _other_convention(fit: Explanation, flags: str) -> InputError:
    problem, strength, mass, factor = fit.problem, fit.reading.strength, fit.own_mass, fit.factor
    asked, factors = problem, {"the potential": strength}
    if factor is None:  # then its own mass is what fits
        factor = ratio(fit.mass, mass) or Fraction(1)
        asked = problem._replace(mu=None, mass=Fraction(f"{mass:.4g}"))
    if asked.mu is None:
        factors["g"] = factor
    else:  # g sets only the scale
        factors |= {"g": ratio(fit.mass, mass) or factor, "μ": factor}
        asked = asked._replace(mu=asked.mu * factor)
    words = f"{_instead(asked._replace(g=problem.g * factors['g']), strength)} {flags}".strip()
    if strength == 1 and asked.mass is not None:
        words += f", or keep g and give --mass {exact_text(asked.mass * factor)}"
    return InputError(
        f"the guess seems to follow another convention, by a factor of 2: to {fit.distance:.0e} it"
        f" solves the equation with {_named(factors)}. Ours is −½Δψ + Vψ + g|ψ|²ψ = μψ."
        f" To prove the guess's state, {words}"
    )


def _named(factors: dict[str, Fraction]) -> str:
    """As it stands, and multiplied through so that g is as given."""
    texts, words = [], {Fraction(2): "twice", Fraction(1, 2): "half"}
    for kinetic in dict.fromkeys([Fraction(1), 1 / factors["g"]]):
        terms = {"the kinetic term" + " (−Δψ)" * (kinetic == 2): Fraction(1)} | factors
        changed = {name: kinetic * f for name, f in terms.items() if kinetic * f != 1}
        texts.append(" and ".join(f"{words.get(f, f'{f} times')} {n}" for n, f in changed.items()))
    return ", or equally with ".join(texts)


def _instead(problem: CondensateProblem, strength: Fraction) -> str:
    """What to type for this problem with V times `strength`."""
    numbers = {"g": problem.g, "mass": problem.mass, "mu": problem.mu}
    given = {name: value for name, value in numbers.items() if value is not None}
    words = [f"--{name} {exact_text(value)}" for name, value in given.items()]
    if strength == 1:
        return f"give {' '.join(words)}"
    if not isinstance(problem, TrapProblem):
        return f"give '({problem.potential})*{float(strength):g}' {' '.join(words)}"
    stretch = float(strength) ** 0.25  # the trap is fixed, so the unit of length must change
    powers = {"g": problem.dim - 2, "mass": 0, "mu": -2}
    words = [f"--{name} {value * stretch ** powers[name]:.15g}" for name, value in given.items()]
    words += [f"--barrier {h * stretch**2:.15g} {w * stretch:.15g}" for h, w in problem.barriers]
    return f"multiply its first column by {stretch:.15g} and give {' '.join(words)}"
