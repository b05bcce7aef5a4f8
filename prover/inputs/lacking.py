"""Names of physics that the equations lack. A flag or a column for it is never passed over."""

from .settings import words_of

_NAMES = {
    "rotation": "rotation rotations rotating rotate rotational rot stirring angularvelocity",
    "dipolar forces": "dipole dipoles dipolar add edd εdd gdd cdd epsdd epsilondd",
    "a second component": "component components mixture secondspecies spin spinor rabi soc"
    " g11 g12 g21 g22 g2 gab a11 a12 a22 mu2 μ2 mass2",
    "another nonlinearity than the cubic": "quintic lhy g3 g5 threebody saturation saturable",
    "losses or a temperature": "loss losses damping dissipation temperature",
    "three unequal axes": "aspectx aspecty aspect2 lambdax lambday",
}


def physics_named(name: str) -> str | None:
    """What the name of a flag or of a column stands for, if it is such physics."""
    words = words_of(name)
    if words in (["omega"], ["ω"]):  # with an axis beside it, it is a frequency of the trap
        return "rotation"
    keys = {*words, "".join(words)}
    return next((each for each, names in _NAMES.items() if keys & set(names.split())), None)
