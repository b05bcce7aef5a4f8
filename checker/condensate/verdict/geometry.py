"""All that a verdict says differently for a trap and for a box."""

from fractions import Fraction
from typing import NamedTuple

from ...arithmetic.decimals import exact_text
from ...verdict.document import counted, verbatim
from ...verdict.presentation import Json
from ..format.problems import Barrier, Equation, PotentialProblem, TrapProblem, TwoAxisProblem


class Geometry(NamedTuple):
    kind: str
    parameters: Json  # those that the other kinds lack
    domain: str
    potential: str
    free_operator: str  # H₀
    form: str  # of the state
    admissible: str  # u and v
    sectors: str  # their definition, or "" if there is only one
    mirror_images: str
    is_radial: bool  # whether its functions take r rather than x


_MIRROR_IMAGES = "$−ω$ and $±ω^*$"
_VORTEX_IMAGES = "$ω^*$ in its own sector $q$, and $−ω$ and $−ω^*$ in sector $−q$"
_VORTEX_SECTORS = (
    "In sector $q$, an integer, $u$ is a function of {} times $e^{{i(q + m)ϑ}}$,"
    " and $v$ one times $e^{{i(q − m)ϑ}}$."
)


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
        sectors="",
        mirror_images=_MIRROR_IMAGES,
        is_radial=False,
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
        domain=f"on ${('ℝ', 'ℝ²', 'ℝ³')[problem.dim - 1]}$",
        potential=" ".join(terms),
        free_operator=f"−½Δ + ½{square}",
        form=form,
        admissible="lie in $L²$",
        sectors=sectors,
        mirror_images=_VORTEX_IMAGES if problem.charge else _MIRROR_IMAGES,
        is_radial=problem.dim > 1,
    )


def _two_axes(problem: TwoAxisProblem) -> Geometry:
    across, z = ("x", "y") if problem.dim == 2 else ("ρ", "z")
    potential = f"½({across}² + {_factor(problem.aspect)}²{z}²)"
    symmetry = f"is {'odd' if problem.odd else 'even'} in ${z}$"
    if problem.dim == 2:
        form = f"a real solution $ψ$ that is even in $x$, {symmetry},"
        sectors = "In sector $q = 0$ both $u$ and $v$ are even in $x$, and in sector $q = 1$ odd."
    else:
        form = (
            f"a solution $ψ = f(ρ, z)e^{{imϑ}}$ with $m = {problem.charge}$, in cylindrical"
            f" coordinates, whose real profile $f$ {symmetry}"
        )
        sectors = _VORTEX_SECTORS.format("$ρ$ and $z$")
    return Geometry(
        kind="trap",
        parameters={
            "dim": problem.dim,
            "charge": problem.charge,
            "barriers": [],
            "aspect": exact_text(problem.aspect),
            "odd": problem.odd,
        },
        domain=f"on ${('ℝ²', 'ℝ³')[problem.dim - 2]}$",
        potential=f"$V = {potential}$",
        free_operator=f"−½Δ + {potential}",
        form=f"{form} and has no zero in ${across} > 0$, ${z} > 0$",
        admissible="lie in $L²$",
        sectors=f"{sectors} Their parity in ${z}$ is 0 if they are even, and 1 if odd.",
        mirror_images=_VORTEX_IMAGES if problem.charge else _MIRROR_IMAGES,
        is_radial=problem.dim == 3,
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
        return (
            f"an {'odd' if problem.nodes % 2 else 'even'} real solution $ψ$ with {zeros}",
            "In sector $q = 0$ both $u$ and $v$ are even, and in sector $q = 1$ odd.",
        )
    if problem.charge:
        return (
            f"a vortex $ψ = f(r)e^{{imϑ}}$ of charge $m = {problem.charge}$, in polar coordinates,"
            f" whose real profile $f$ has {zeros} in $r > 0$",
            _VORTEX_SECTORS.format("$r$"),
        )
    radial = f"a real solution $ψ$ that depends only on $r = |x|$, with {zeros} in $r > 0$"
    if problem.dim == 2:
        return radial, (
            "In sector $q ≥ 0$ both $u$ and $v$ are functions of $r$ times $e^{±iqϑ}$, for the"
            " polar angle $ϑ$, so each frequency with $q > 0$ counts twice."
        )
    return radial, (
        "In sector $q ≥ 0$ both $u$ and $v$ are functions of $r$ times a spherical harmonic of"
        " degree $q$, so each frequency counts $2q + 1$ times."
    )
