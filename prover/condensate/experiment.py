"""From atoms, daltons, nanometres and hertz to g, and from a verdict back to them.

The unit of energy is h·f and that of length √(ħ/2πf·m), for the trap's frequency f across its
axis. None of this is rigorous, or part of a theorem: that is about the rounded g.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb, fmpq

from checker.arithmetic.decimals import exact_text
from checker.arithmetic.precision import working_precision

from ..errors import InputError
from ..inputs.values import items_of, parse_number, parse_positive

_DIGITS = 6
_LENGTH = re.compile(r"(.*?)\s*(nm|a_?0)", re.DOTALL | re.IGNORECASE)
_LIGHTEST = Fraction(1, 1000)  # in daltons: positronium is heavier
_CAVEAT = "In the experiment's units, by a conversion that is no part of the theorem:"


class Experiment(NamedTuple):
    g: Fraction
    aspect: Fraction | None
    atoms: Fraction  # in a state of mass 1
    hz: Fraction  # across the axis
    micrometres: float  # in the unit of length


def convert(atoms: object, atomic_mass: object, length: object, hz: object) -> Experiment:
    for name, value in {"atomic_mass": atomic_mass, "scattering_length": length, "hz": hz}.items():
        if value is None:
            raise InputError(
                f"{name} is missing: an experiment needs atoms, atomic_mass, scattering_length"
                " and hz"
            )
    count, daltons = parse_positive(atoms, "atoms"), parse_positive(atomic_mass, "atomic_mass")
    if daltons < _LIGHTEST:
        raise InputError("atomic_mass is in daltons, not kilograms: rubidium-87 has 86.909")
    size, unit = _length(length)
    across, *along = _frequencies(hz)
    from scipy import constants

    metres = float(size) * (constants.nano if unit == "nm" else constants.value("Bohr radius"))
    kilograms = float(daltons) * constants.atomic_mass
    oscillator = math.sqrt(constants.hbar / kilograms / (math.tau * across))
    g = 4 * math.pi * count * metres / oscillator
    if not 0 < abs(g) < math.inf:
        raise InputError("these numbers give a g that is far from any experiment's")
    aspect = along[0] / across if along else None
    rounded = Fraction(f"{g:.{_DIGITS}g}")
    return Experiment(rounded, aspect, count, across, oscillator / constants.micro)


def _length(value: object) -> tuple[Fraction, str]:
    text = unicodedata.normalize("NFKC", value).strip() if isinstance(value, str) else ""
    if not (match := _LENGTH.fullmatch(text)):
        raise InputError(
            "scattering_length is a number with its unit, nm or a0, as in 5.29nm or -27.4a0"
        )
    if (size := parse_number(match[1], "scattering_length")) == 0:
        raise InputError("scattering_length must not be 0, which makes the equation linear")
    return size, match[2].lower()


def _frequencies(hz: object) -> list[Fraction]:
    is_one = isinstance(hz, str) or not isinstance(hz, Iterable) or getattr(hz, "ndim", 1) == 0
    values = [hz] if is_one else items_of(hz, "hz must be a number or a pair")
    values = [re.sub("(?i)hz$", "", each) if isinstance(each, str) else each for each in values]
    values = [each for each in values if not isinstance(each, str) or each]
    if len(values) not in (1, 2):
        raise InputError(
            "hz takes one frequency, or the two across and along the trap's axis;"
            " nlsproof lacks three unequal axes"
        )
    return [parse_positive(each, "hz") for each in values]


def preface(experiment: Experiment) -> list[str]:
    shape = "" if experiment.aspect is None else f" and aspect {exact_text(experiment.aspect)}"
    return [
        f"Taking g = {exact_text(experiment.g)}{shape}, in 3-D. Mass 1 is"
        f" {exact_text(experiment.atoms)} atom(s), energy 1 is h·{exact_text(experiment.hz)} Hz,"
        f" and length 1 is {experiment.micrometres:.{_DIGITS}g} µm."
    ]


def about_state(experiment: Experiment, verdict: Any) -> list[str]:
    lines = [_CAVEAT, f"  {_place(experiment, verdict.state.mu, verdict.state.mass)}."]
    if listed := [_hertz(experiment, each.omega) for each in verdict.eigenvalues]:
        lines.append(f"  The frequencies ω/2π are {', '.join(listed)} Hz.")
    return lines


def about_range(experiment: Experiment, verdict: Any) -> list[str]:
    """The two ends, and each threshold or other undecided part."""

    def end(word: str, mu: Fraction) -> str:
        return f"  {word} {_place(experiment, _ball(mu, mu), verdict.mass_at(mu))}."

    low, high = verdict.problem.mu_range
    lines = [_CAVEAT, end("From", low)]
    for index, part in enumerate(parts := verdict.parts):
        if part.status == "undecided":
            name = "Undecided"
            if part in verdict.thresholds:
                name = f"A threshold, {parts[index - 1].status} to {parts[index + 1].status},"
            lines.append(f"  {name} at {_place(experiment, _ball(*part.mu), part.mass)}.")
    return [*lines, end("Up to", high)]


def _place(experiment: Experiment, mu: arb, mass: arb) -> str:
    return f"μ/h = {_scaled(mu, experiment.hz)} Hz, with {_scaled(mass, experiment.atoms)} atoms"


def _hertz(experiment: Experiment, omega: acb) -> str:
    real, imag = (_scaled(part, experiment.hz) for part in (omega.real, omega.imag))
    return real if imag == "0" else f"{imag}i" if real == "0" else f"{real} + {imag}i"


def _scaled(ball: arb, unit: Fraction) -> str:
    """With no more digits than the enclosure has."""
    if ball.contains(0):
        return "0"
    with working_precision(64):
        digits = max(1, min(_DIGITS, int(ball.rel_accuracy_bits() * math.log10(2))))
        return exact_text(Fraction(f"{float(ball) * unit:.{digits}g}"))


def _ball(low: Fraction, high: Fraction) -> arb:
    with working_precision(64):
        return arb(fmpq(*low.as_integer_ratio())).union(arb(fmpq(*high.as_integer_ratio())))
