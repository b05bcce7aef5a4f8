"""What the user asks about the paper's equation, as checked and exact values."""

import re
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from checker.arithmetic.decimals import endpoints, exact_text
from checker.arithmetic.precision import working_precision

from ..errors import InputError
from ..inputs.settings import DIGITS, EIGENVALUES, MU, NODES, Setting
from ..inputs.values import parse_digits, parse_number, parse_whole

DEFAULT_DIGITS = 20
DEFAULT_DECAY = 3
_DECAY_RANGE = (Fraction("2.000001"), Fraction(8))
_SIGN_WORD = re.compile("(de-?)?focuss?ing")

with working_precision(2000):
    PI_SQUARED = endpoints(arb.pi() ** 2)[0]

SETTINGS = (
    Setting(
        "sigma",
        "σ",
        "σ = {}",
        "whole",
        aliases="σ sign",
        hints="sigma focusing defocusing focussing defocussing",
        switches=(("--focusing --focussing", "+1"), ("--defocusing --defocussing", "−1")),
    ),
    MU,
    Setting("mass", "M", "∫φ², in place of μ", hints="mass norm", selects_state=True),
    Setting("mu_range", "LOW HIGH", "every μ in a closed interval", in_tables=False),
    NODES,
    EIGENVALUES._replace(metavar="all|COUNT", help="all n (default), or the lowest COUNT"),
    DIGITS._replace(help=f"{DIGITS.help} (default {DEFAULT_DIGITS}, at most 200)"),
    Setting(
        "decay",
        "S",
        f"the decay rate s > 2 of the norm (default {DEFAULT_DECAY})",
        aliases="s decayrate",
        hints="decay",
    ),
)


class Case(NamedTuple):
    """One value of μ. `eigenvalues` is None for all of them."""

    sigma: int
    mu: Fraction
    nodes: int = 0
    eigenvalues: int | None = None
    digits: int = DEFAULT_DIGITS
    decay: Fraction = Fraction(DEFAULT_DECAY)
    mass: Fraction | None = None  # if it is given, the search has found `mu` from it

    @property
    def family(self) -> tuple[int, int, Fraction]:
        """What the segments of a range share."""
        return self.sigma, self.nodes, self.decay

    @property
    def above_threshold(self) -> Fraction:
        return self.mu - threshold(self.sigma, self.nodes)


class MassCase(NamedTuple):
    """The state with ∫φ² = mass, at whichever μ that takes."""

    sigma: int
    mass: Fraction
    nodes: int
    eigenvalues: int | None
    digits: int
    decay: Fraction


def threshold(sigma: int, nodes: int) -> Fraction:
    """−σ(j + 1)²π², to 600 digits. A state with j nodes exists exactly above it."""
    return -sigma * (nodes + 1) ** 2 * PI_SQUARED


def sign_name(sigma: int) -> str:
    return "focusing" if sigma == 1 else "defocusing"


def make_case(
    sigma: object,
    mu: object = None,
    nodes: object = 0,
    eigenvalues: object = "all",
    digits: object = DEFAULT_DIGITS,
    decay: object = DEFAULT_DECAY,
    mass: object = None,
) -> Case | MassCase:
    if (mu is None) == (mass is None):
        raise InputError("give mu or mass" + ("" if mu is None else ", not both"))
    if mass is None:
        return _case_at_mu(sigma, mu, nodes, eigenvalues, digits, decay)
    case = MassCase(
        _sign(sigma), parse_number(mass, "mass"), *_wishes(nodes, eigenvalues, digits, decay)
    )
    if case.mass <= 0:
        raise InputError(f"mass must be positive; it is {exact_text(case.mass)}")
    return case


def _wishes(
    nodes: object, eigenvalues: object, digits: object, decay: object
) -> tuple[int, int | None, int, Fraction]:
    others = parse_whole(nodes, "nodes"), _count(eigenvalues), parse_digits(digits)
    rate = parse_number(decay, "decay")
    if rate <= 2:
        raise InputError(
            f"decay must exceed 2, or the series for Γ may diverge; it is {exact_text(rate)}"
        )
    if not _DECAY_RANGE[0] <= rate <= _DECAY_RANGE[1]:
        raise InputError("decay must be from {} to {}".format(*map(exact_text, _DECAY_RANGE)))
    return *others, rate


def _case_at_mu(
    sigma: object, mu: object, nodes: object, eigenvalues: object, digits: object, decay: object
) -> Case:
    case = Case(_sign(sigma), parse_number(mu, "mu"), *_wishes(nodes, eigenvalues, digits, decay))
    if case.above_threshold <= 0:
        multiple = "" if case.nodes == 0 else str((case.nodes + 1) ** 2)
        raise InputError(
            f"there is no {sign_name(case.sigma)} state with {case.nodes} node(s) at"
            f" μ = {exact_text(case.mu)}; there is one for every"
            f" μ > {'-' * (case.sigma == 1)}{multiple}π²"
            f" ≈ {float(threshold(case.sigma, case.nodes)):.12g}"
        )
    return case


def range_ends(
    sigma: object,
    mu_range: tuple[object, object],
    nodes: object = 0,
    eigenvalues: object = "all",
    digits: object = None,
    decay: object = DEFAULT_DECAY,
) -> tuple[Case, Case]:
    if digits is not None or _count(eigenvalues) is not None:
        raise InputError(
            "--mu-range proves all n and reports no digits: drop --digits, --eigenvalues"
        )
    first, last = (_case_at_mu(sigma, mu, nodes, "all", DEFAULT_DIGITS, decay) for mu in mu_range)
    if not first.mu < last.mu:
        raise InputError(
            f"a range of μ needs LOW < HIGH, not {exact_text(first.mu)} and {exact_text(last.mu)}"
        )
    return first, last


def name_parts(case: Case | MassCase) -> list[str]:
    name, given = ("mass", case.mass) if isinstance(case, MassCase) else ("mu", case.mu)
    parts = [sign_name(case.sigma), name + exact_text(given), f"nodes{case.nodes}"]
    if case.eigenvalues is not None:
        parts.append(f"eigenvalues{case.eigenvalues}")
    if case.digits != DEFAULT_DIGITS:
        parts.append(f"digits{case.digits}")
    if case.decay != DEFAULT_DECAY:
        parts.append(f"decay{exact_text(case.decay)}")
    return parts


def _sign(sigma: object) -> int:
    if isinstance(sigma, str) and (word := _SIGN_WORD.fullmatch(sigma.strip().lower())):
        return -1 if word[1] else 1
    with suppress(InputError):
        if abs(number := parse_number(sigma, "sigma")) == 1:
            return int(number)
    raise InputError(f"sigma must be 1, -1, focusing or defocusing, not {repr(sigma)[:40]}")


def _count(eigenvalues: object) -> int | None:
    if isinstance(eigenvalues, str) and eigenvalues.strip().lower() == "all":
        return None
    return parse_whole(eigenvalues, "eigenvalues", alternative="'all' or ")
