"""All that a verdict says differently for a box, a round trap and a trap with two axes."""

from fractions import Fraction
from typing import NamedTuple

from ...arithmetic.decimals import exact_text
from ...verdict.document import counted, verbatim
from ...verdict.presentation import Json
from ..format.problems import Barrier, Equation, PotentialProblem, TrapProblem, TwoAxisProblem

_SPACES = {1: "ℝ", 2: "ℝ²", 3: "ℝ³"}
_MIRROR_IMAGES = "$−ω$ and $±ω^*$"
_VORTEX_IMAGES = "$ω^*$ in its own sector $q$, and $−ω$ and $−ω^*$ in sector $−q$"
_PARITIES = "In sector $q = 0$ both $u$ and $v$ are even in $x$, and in sector $q = 1$ odd."


class Geometry(NamedTuple):
    kind: str
    parameters: Json  # those that the other kinds lack
    domain: str
    potential: str
    free_operator: str  # H₀
    form: str  # of the state
    admissible: str = "lie in $L²$"  # u and v
    sectors: str = ""  # their definition, if there is more than one
    mirror_images: str = _MIRROR_IMAGES
    axes: str = ""  # their letters, if there are two


def geometry_of(problem: Equation) -> Geometry:
    if isinstance(problem, TwoAxisProblem):
        return _two_axes(problem)
    return _trap(problem) if isinstance(problem, TrapProblem) else _box(problem)


def _box(problem: PotentialProblem) -> Geometry:
    left, right = map(exact_text, problem.box)
    return Geometry(
        kind="potential",
        parameters={"potential": problem.potential, "box": [left, right]},
        domain=f"on $({left}, {right})$ with $ψ = 0$ at both walls",
        potential=f"$V(x) =$ {verbatim(problem.potential)}",
        free_operator="−½Δ",
        form=f"a real solution $ψ$ with {counted(problem.nodes, 'interior zero')}",
        admissible="vanish at both walls",
    )


def _trap(problem: TrapProblem) -> Geometry:
    square = "x²" if problem.dim == 1 else "|x|²"
    barriers = [
        {"height": exact_text(each.height), "width": exact_text(each.width)}
        for each in problem.barriers
    ]
    terms = [f"$V = ½{square}$", *(_barrier(each, square) for each in problem.barriers)]
    form, sectors = _symmetry(problem)
    return Geometry(
        kind="trap",
        parameters={"dim": problem.dim, "charge": problem.charge, "barriers": barriers},
        domain=f"on ${_SPACES[problem.dim]}$",
        potential=" ".join(terms),
        free_operator=f"−½Δ + ½{square}",
        form=form,
        sectors=sectors,
        mirror_images=_VORTEX_IMAGES if problem.charge else _MIRROR_IMAGES,
    )


def _two_axes(problem: TwoAxisProblem) -> Geometry:
    aspect, parity = exact_text(problem.aspect), "odd" if problem.odd else "even"
    across, z, squares = ("x", "y", "x²") if problem.dim == 2 else ("ρ", "z", "x² + y²")
    if problem.dim == 2:
        form, sectors = "a real solution $ψ$ that is even in $x$ and", _PARITIES
    else:
        form, sectors = _axial(problem.charge, "ρ, z", "cylindrical")
    given = {"dim": problem.dim, "charge": problem.charge, "barriers": []}
    return Geometry(
        kind="trap",
        parameters=given | {"aspect": aspect, "odd": problem.odd},
        domain=f"on ${_SPACES[problem.dim]}$",
        potential=f"$V = ½({squares} + λ²{z}²)$ with $λ = {aspect}$",
        free_operator="−½Δ + V",
        form=f"{form} is {parity} in ${z}$, with no zero in ${across} > 0$, ${z} > 0$",
        sectors=f"{sectors} They have parity 0 if they are even in ${z}$, and 1 if they are odd.",
        mirror_images=_VORTEX_IMAGES if problem.charge else _MIRROR_IMAGES,
        axes=across + z,
    )


def _factor(value: Fraction) -> str:
    text = exact_text(value)
    return f"({text})" if "/" in text else text


def _barrier(barrier: Barrier, square: str) -> str:
    sign = "−" if barrier.height < 0 else "+"
    height = "" if abs(barrier.height) == 1 else f"{_factor(abs(barrier.height))} "
    return f"${sign} {height}exp(−{square}/{_factor(barrier.width)}²)$"


def _symmetry(problem: TrapProblem) -> tuple[str, str]:
    """The form of the state, and the sectors of its perturbations."""
    zeros = counted(problem.nodes, "zero")
    if problem.dim == 1:
        parity = "odd" if problem.nodes % 2 else "even"
        return f"an {parity} real solution $ψ$ with {zeros}", _PARITIES
    if problem.dim == 2:
        form, sectors = _axial(problem.charge, "r", "polar")
        return f"{form} has {zeros} in $r > 0$", sectors
    return f"a real solution $ψ$ that depends only on $r = |x|$, with {zeros} in $r > 0$", (
        "In sector $q ≥ 0$ both $u$ and $v$ are functions of $r$ times a spherical harmonic of"
        " degree $q$, so each frequency counts $2q + 1$ times."
    )


def _axial(charge: int, variables: str, system: str) -> tuple[str, str]:
    """The beginning of the form, and the sectors, where there is one angle."""
    profile = f"in {system} coordinates, whose real profile $f$"
    if charge:
        return f"a vortex $ψ = f({variables})e^{{imϑ}}$ of charge $m = {charge}$, {profile}", (
            f"In sector $q$, an integer, $u$ is a function of ${variables}$ times"
            " $e^{i(q + m)ϑ}$, and $v$ one times $e^{i(q − m)ϑ}$."
        )
    return f"a solution $ψ = f({variables})$, {profile}", (
        f"In sector $q ≥ 0$ both $u$ and $v$ are functions of ${variables}$ times $e^{{±iqϑ}}$,"
        " for the angle $ϑ$, so each frequency with $q > 0$ counts twice."
    )
