"""What the user asks about a trap or a potential, as checked and exact values."""

from fractions import Fraction

from checker.arithmetic.decimals import exact_text
from checker.condensate.format.problems import (
    Barrier,
    Equation,
    Interval,
    PotentialProblem,
    RangeProblem,
    TrapProblem,
    TwoAxisProblem,
)

from ..errors import InputError
from ..inputs.values import (
    items_of,
    parse_digits,
    parse_number,
    parse_positive,
    parse_truth,
    parse_whole,
)
from . import experiment
from .case import DEFAULT_DIGITS, DEFAULT_EIGENVALUES, CondensateCase
from .settings import FEWER_DIGITS

_LARGEST_CHARGE = 10**6


def make_trap(
    g: object = None,
    dim: object = None,
    charge: object = 0,
    barrier: object = (),
    mass: object = None,
    mu: object = None,
    nodes: object = None,
    eigenvalues: object = DEFAULT_EIGENVALUES,
    digits: object = None,
    guess: object = None,
    *,
    mu_range: object = None,
    aspect: object = None,
    odd: object = False,
    atoms: object = None,
    atomic_mass: object = None,
    scattering_length: object = None,
    hz: object = None,
) -> CondensateCase:
    laboratory = None
    if any(each is not None for each in (atoms, atomic_mass, scattering_length, hz)):
        _require_left_to_experiment(g, dim, aspect, mass)
        count = _atoms_in_unit_mass(atoms, mu, mu_range)
        laboratory = experiment.convert(count, atomic_mass, scattering_length, hz)
        g, dim, aspect = laboratory.g, 3, laboratory.aspect
    elif g is None:
        raise InputError("give g, or atoms, atomic_mass, scattering_length and hz")
    trap = TrapProblem(
        *_shared(g, mu, mass, mu_range, nodes),
        parse_whole(1 if dim is None else dim, "dim", 1, 3),
        parse_whole(charge, "charge", -_LARGEST_CHARGE, _LARGEST_CHARGE),
        tuple(map(_barrier, items_of(barrier, "barriers must be a list of pairs (height, width)"))),
    )
    if trap.charge and trap.dim == 1:
        raise InputError("a charge needs dim 2 or 3, and dim is 1")
    is_odd = parse_truth(odd, "odd")
    equation: Equation = trap
    if aspect is not None or is_odd or (trap.charge and trap.dim == 3):
        equation = _with_two_axes(trap, aspect, is_odd, guess is not None)
    case = _case(equation, mu_range, nodes, eigenvalues, digits, guess)
    return case._replace(experiment=laboratory)


def make_potential(
    expression: object,
    box: object,
    g: object,
    mass: object = None,
    mu: object = None,
    nodes: object = None,
    eigenvalues: object = DEFAULT_EIGENVALUES,
    digits: object = None,
    guess: object = None,
    *,
    mu_range: object = None,
) -> CondensateCase:
    from .potential import canonical  # only a potential needs the parser
    from .walls import walls

    shared = _shared(g, mu, mass, mu_range, nodes)
    equation = PotentialProblem(*shared, canonical(expression), walls(box))
    return _case(equation, mu_range, nodes, eigenvalues, digits, guess)


def equation_of(problem: Equation | RangeProblem) -> Equation:
    return problem.equation if isinstance(problem, RangeProblem) else problem


def default_digits(problem: Equation | RangeProblem) -> int:
    return FEWER_DIGITS if isinstance(problem, RangeProblem | TwoAxisProblem) else DEFAULT_DIGITS


def _require_left_to_experiment(g: object, dim: object, aspect: object, mass: object) -> None:
    if g is not None or aspect is not None:
        name = "aspect" if g is None else "g"
        raise InputError(f"give {name} or an experiment's numbers, not both: they determine it")
    if dim is not None and parse_whole(dim, "dim", 1, 3) != 3:
        raise InputError("an experiment's numbers describe a trap in 3-D: drop dim")
    if mass is not None:
        raise InputError(
            "an experiment has no mass ∫|ψ|²: the number of atoms is atoms,"
            " and the mass of one is atomic_mass"
        )


def _atoms_in_unit_mass(atoms: object, mu: object, mu_range: object) -> object:
    """Where μ is given, the number of atoms is a result, and by default it is the mass itself."""
    if mu is not None and atoms is not None:
        raise InputError("give mu or atoms, not both: each determines the other")
    if mu is None and mu_range is None and atoms is None:
        raise InputError("atoms is missing: an experiment needs it, or mu or mu_range")
    return 1 if atoms is None else atoms


def _with_two_axes(trap: TrapProblem, aspect: object, odd: bool, guessed: bool) -> TwoAxisProblem:
    if trap.dim == 1:
        raise InputError(
            "odd needs dim 2 or 3, and dim is 1; on a line, the dark soliton has nodes 1"
            if aspect is None
            else "an aspect needs dim 2 or 3, and dim is 1"
        )
    if trap.dim == 2 and aspect is None:
        raise InputError("in the plane, odd needs an aspect; that of a round trap is 1")
    if trap.dim == 2 and trap.charge:
        raise InputError(
            "in the plane, a charge needs a round trap, with no aspect: with two axes the states"
            " are real, since an ellipse conserves no angular momentum"
        )
    reasons = {
        "nodes: only a state without zeros off the axis and the mid-plane can be proved;"
        " odd gives a planar dark soliton": trap.nodes,
        "barrier: V must be ½(ρ² + λ²z²)": trap.barriers,
        "guess: a guess is a function of one variable, and the search finds these states"
        " by itself": guessed,
    }
    cause = "an aspect" if aspect is not None else "odd" if odd else "a charge in 3-D"
    for reason, is_given in reasons.items():
        if is_given:
            raise InputError(f"with {cause} the trap has two axes, and takes no {reason}")
    ratio = parse_positive(1 if aspect is None else aspect, "aspect")
    return TwoAxisProblem(trap.g, trap.mu, trap.mass, trap.dim, trap.charge, ratio, odd)


def _case(
    equation: Equation,
    mu_range: object,
    nodes: object,
    eigenvalues: object,
    digits: object,
    guess: object,
) -> CondensateCase:
    count = parse_whole(eigenvalues, "eigenvalues")
    span = None if mu_range is None else _mu_range(mu_range)
    if span is not None and guess is not None:
        raise InputError(
            "a guess selects a single state, and a range of μ follows the branch that starts at"
            " the linear level: give one of them"
        )
    if span is not None and count != DEFAULT_EIGENVALUES:
        raise InputError(
            "a range of μ decides stability over the whole spectrum, and lists no frequencies:"
            " drop eigenvalues"
        )
    places = None if digits is None else parse_digits(digits)
    shaped = None
    if guess is not None and not isinstance(equation, TwoAxisProblem):
        from .guess import reading, shape  # they need numpy

        wanted = None if nodes is None else equation.nodes
        shaped = shape.shaped(reading.read(guess), equation, wanted)
        equation = equation._replace(nodes=shaped.allowed[0])
    problem = equation if span is None else RangeProblem(equation, span)
    return CondensateCase(problem, count, places or default_digits(problem), shaped)


def _shared(
    g: object, mu: object, mass: object, mu_range: object, nodes: object
) -> tuple[Fraction, Fraction | None, Fraction | None, int]:
    """The fields with which every problem begins."""
    coupling, zeros = parse_number(g, "g"), parse_whole(0 if nodes is None else nodes, "nodes")
    if coupling == 0:
        raise InputError("g must not be 0, which makes the equation linear")
    if mu_range is not None:
        if mu is not None or mass is not None:
            raise InputError("give mu_range without mu or mass: both vary along it")
        return coupling, None, None, zeros
    if mu is None:
        return coupling, None, parse_positive(1 if mass is None else mass, "mass"), zeros
    if mass is not None:
        raise InputError("give mu or mass, not both: each determines the other")
    return coupling, parse_number(mu, "mu"), None, zeros


def _barrier(pair: object) -> Barrier:
    height, width = items_of(pair, "each barrier must be a pair (height, width)", 2)
    return Barrier(
        parse_number(height, "a barrier's height"), parse_positive(width, "a barrier's width")
    )


def _mu_range(pair: object) -> Interval:
    ends = items_of(pair, "mu_range must be a pair (LOW, HIGH)", 2)
    low, high = (parse_number(end, "mu_range") for end in ends)
    if not low < high:
        raise InputError(
            f"a range of μ needs LOW < HIGH, not {exact_text(low)} and {exact_text(high)}"
        )
    return low, high
