"""What the user asks about a trap or a potential, as checked and exact values."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from fractions import Fraction

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import (
    Barrier,
    CondensateProblem,
    PotentialProblem,
    TrapProblem,
)

from ..errors import InputError
from ..inputs.settings import DIGITS, EIGENVALUES, MU, NODES, Setting
from ..inputs.values import parse_digits, parse_number, parse_whole
from .case import DEFAULT_DIGITS, DEFAULT_EIGENVALUES, CondensateCase

_LARGEST_CHARGE = 10**6

_G = Setting(
    "g",
    "G",
    "the interaction: g > 0 repels, and g < 0 attracts",
    aliases="coupling",
    hints="g interaction nonlinearity beta",
)
_COMMON = (
    Setting(
        "mass",
        "N",
        "∫|ψ|² (default 1, unless --mu is given)",
        hints="n m mass norm atoms particles power",
        selects_state=True,
    ),
    MU._replace(help="the chemical potential, in place of the mass"),
    NODES._replace(help="zeros of the state, counting only r > 0 in 2-D and 3-D (default 0)"),
    Setting(
        "guess",
        "FILE",
        "prove the state nearest to your own solution, and count its nodes: two columns,"
        " x or r and ψ, as text, CSV or .npy, on any grid and at any scale",
        "path",
        aliases="guessfile initialguess",
        hints="guess guesses initial init psi ψ wavefunction solution profile",
    ),
    EIGENVALUES._replace(
        help="list at least the lowest COUNT frequencies, and decide stability"
        f" (default {DEFAULT_EIGENVALUES}); 0 proves the state alone"
    ),
    DIGITS._replace(help=f"{DIGITS.help} (default {DEFAULT_DIGITS})"),
)
TRAP_SETTINGS = (
    _G,
    Setting(
        "dim",
        "1|2|3",
        "the dimension (default 1)",
        "whole",
        aliases="dims ndim dimension dimensions",
        hints="d dim dimension",
        selects_state=True,
    ),
    Setting(
        "charge",
        "M",
        "the winding number of a vortex in 2-D, of either sign (default 0)",
        "whole",
        aliases="winding windingnumber vorticity vortexcharge",
        hints="m l q s charge vortex winding",
        selects_state=True,
    ),
    Setting(
        "barrier",
        "HEIGHT WIDTH",
        "add HEIGHT·exp(−|x|²/WIDTH²) to V; may be repeated",
        aliases="barriers",
        hints="h w barrier dimple bump gaussian height width",
        parts=("height barrierheight", "width barrierwidth"),
        repeats=True,
    ),
    *_COMMON,
)
POTENTIAL_SETTINGS = (
    Setting(
        "expression",
        "EXPRESSION",
        "V(x), of exact numbers, x, pi, + - * /, whole powers with ^ or **, brackets,"
        " and exp sin cos sinh cosh tanh sech",
        "text",
        aliases="potential v vx expr",
        hints="expression potential formula",
        positional=True,
    ),
    Setting(
        "box",
        "A B",
        "the walls, where ψ = 0",
        hints="box wall walls domain interval length l",
        parts=(
            "a boxa xmin left boxleft boxmin",
            "b boxb xmax right boxright boxmax",
        ),
    ),
    _G,
    *_COMMON,
)


def make_trap(
    g: object,
    dim: object = 1,
    charge: object = 0,
    barrier: object = (),
    mass: object = None,
    mu: object = None,
    nodes: object = None,
    eigenvalues: object = DEFAULT_EIGENVALUES,
    digits: object = DEFAULT_DIGITS,
    guess: object = None,
) -> CondensateCase:
    problem = TrapProblem(
        *_shared(g, mu, mass, nodes),
        parse_whole(dim, "dim", 1, 3),
        parse_whole(charge, "charge", -_LARGEST_CHARGE, _LARGEST_CHARGE),
        tuple(map(_barrier, _items(barrier, "barriers must be a list of pairs (height, width)"))),
    )
    if problem.charge and problem.dim != 2:
        raise InputError(f"a charge needs dim 2, and dim is {problem.dim}")
    return _case(problem, nodes, eigenvalues, digits, guess)


def make_potential(
    expression: object,
    box: object,
    g: object,
    mass: object = None,
    mu: object = None,
    nodes: object = None,
    eigenvalues: object = DEFAULT_EIGENVALUES,
    digits: object = DEFAULT_DIGITS,
    guess: object = None,
) -> CondensateCase:
    problem = PotentialProblem(*_shared(g, mu, mass, nodes), _canonical(expression), _box(box))
    return _case(problem, nodes, eigenvalues, digits, guess)


def trap_name_parts(case: CondensateCase) -> list[str]:
    problem = case.problem
    if not isinstance(problem, TrapProblem):
        raise TypeError(problem)
    parts = ["trap", f"dim{problem.dim}", *_shared_name_parts(case)]
    if problem.charge:
        parts.append(f"charge{problem.charge}")
    return parts + ["barrier{}x{}".format(*map(exact_text, each)) for each in problem.barriers]


def potential_name_parts(case: CondensateCase) -> list[str]:
    """The letters of the expression help a reader, and its hash tells expressions apart."""
    problem = case.problem
    if not isinstance(problem, PotentialProblem):
        raise TypeError(problem)
    letters = "-".join(re.findall("[a-z0-9]+", problem.potential.replace("^", "")))[:24]
    digest = hashlib.sha256(problem.potential.encode()).hexdigest()[:16]
    box = "box{}to{}".format(*map(exact_text, problem.box))
    return ["potential", letters, digest, box, *_shared_name_parts(case)]


def _shared_name_parts(case: CondensateCase) -> list[str]:
    numbers = {"g": case.problem.g, "mass": case.problem.mass, "mu": case.problem.mu}
    parts = [name + exact_text(value) for name, value in numbers.items() if value is not None]
    if case.guess is None:
        parts.append(f"nodes{case.problem.nodes}")
    else:
        content = case.guess.x + case.guess.values + repr(case.guess.allowed).encode()
        parts.append("guess" + hashlib.sha256(content).hexdigest()[:16])
    if case.eigenvalues != DEFAULT_EIGENVALUES:
        parts.append(f"eigenvalues{case.eigenvalues}")
    if case.digits != DEFAULT_DIGITS:
        parts.append(f"digits{case.digits}")
    return parts


def _case(
    problem: CondensateProblem, nodes: object, eigenvalues: object, digits: object, guess: object
) -> CondensateCase:
    case = CondensateCase(problem, parse_whole(eigenvalues, "eigenvalues"), parse_digits(digits))
    if guess is None:
        return case
    from .guess import reading, shape  # they need numpy

    shaped = shape.shaped(reading.read(guess), problem, None if nodes is None else problem.nodes)
    return case._replace(problem=problem._replace(nodes=shaped.allowed[0]), guess=shaped)


def _shared(
    g: object, mu: object, mass: object, nodes: object
) -> tuple[Fraction, Fraction | None, Fraction | None, int]:
    """The fields with which every problem begins."""
    coupling, zeros = parse_number(g, "g"), parse_whole(0 if nodes is None else nodes, "nodes")
    if coupling == 0:
        raise InputError("g must not be 0, which makes the equation linear")
    if mu is None:
        return coupling, None, _positive(1 if mass is None else mass, "mass"), zeros
    if mass is not None:
        raise InputError("give mu or mass, not both: each determines the other")
    return coupling, parse_number(mu, "mu"), None, zeros


def _barrier(pair: object) -> Barrier:
    height, width = _items(pair, "each barrier must be a pair (height, width)", 2)
    return Barrier(
        parse_number(height, "a barrier's height"), _positive(width, "a barrier's width")
    )


def _box(pair: object) -> tuple[Fraction, Fraction]:
    low, high = (parse_number(end, "box") for end in _items(pair, "box must be a pair (A, B)", 2))
    if not low < high:
        raise InputError(f"a box needs A < B, not {exact_text(low)} and {exact_text(high)}")
    return low, high


def _canonical(expression: object) -> str:
    from checker.condensate.potential.expression import (  # only a potential needs it
        ExpressionError,
        parse,
    )

    if not isinstance(expression, str):
        raise InputError(f"the potential must be text, like 'x^2', not {type(expression).__name__}")
    try:
        return parse(expression).text()
    except ExpressionError as mistake:
        error = InputError(str(mistake))
        error.illustration = _pointer(mistake.text, mistake.position)
        raise error from None


def _pointer(text: str, position: int) -> tuple[str, str]:
    """A stretch of the text that fits on a line, and a caret under the position."""
    start = max(0, position - 60)
    shown = "".join(each if each.isprintable() else " " for each in text[start : start + 76])
    return shown, " " * (position - start) + "^"


def _positive(value: object, name: str) -> Fraction:
    if (number := parse_number(value, name)) <= 0:
        raise InputError(f"{name} must be positive, not {exact_text(number)}")
    return number


def _items(value: object, complaint: str, count: int | None = None) -> list[object]:
    """The items of a list, a tuple or an array. Text and unordered collections are mistakes."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Set | Mapping):
        with suppress(TypeError):  # an array without axes
            items = list(value)
            if count in (None, len(items)):
                return items
    raise InputError(complaint)
