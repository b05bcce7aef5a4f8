"""The flags and columns of `prove trap` and `prove potential`."""

from ..inputs.settings import DIGITS, EIGENVALUES, MU, NODES, Setting
from .case import DEFAULT_DIGITS, DEFAULT_EIGENVALUES

FEWER_DIGITS = 6  # the default for a range and for two axes, where each digit costs more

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
    Setting(
        "mu_range",
        "LOW HIGH",
        "every μ of a closed interval, with each threshold of stability enclosed",
        aliases="μrange",
        parts=("mu_min mulow mufrom mustart μlow μmin", "mu_max muhigh muto muend μhigh μmax"),
    ),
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
    DIGITS._replace(
        help=f"{DIGITS.help} (default {DEFAULT_DIGITS}; {FEWER_DIGITS} for a range or two axes)"
    ),
)
_EXPERIMENT = (
    Setting(
        "atoms",
        "N",
        "their number; with the next three, in place of --g, --dim 3 and --aspect",
        aliases="natoms numatoms atomnumber numberofatoms",
        hints="n atoms particles",
    ),
    Setting(
        "atomic_mass",
        "DALTONS",
        "the mass of one atom, such as 86.909",
        aliases="atommass daltons amu massu massda massamu"
        " atomicmassu atomicmassda atomicmassamu atomicmassdaltons",
    ),
    Setting(
        "scattering_length",
        "A",
        "with its unit, such as 5.29nm or -27.4a0",
        aliases="a as",
        units="nm a0",
    ),
    Setting(
        "hz",
        "F [FZ]",
        "the trap's frequency, or those across and along its axis",
        aliases="fhz frequencyhz trapfrequencyhz",
        parts=(
            "radial_hz hzradial hzacross acrosshz frhz fperphz",
            "axial_hz hzaxial hzalong alonghz fzhz",
        ),
        may_be_single=True,
    ),
)
TRAP_SETTINGS = (
    _G,
    *(each._replace(stands_for="g") for each in _EXPERIMENT),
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
        "aspect",
        "λ",
        "in 2-D or 3-D, the trap's frequency along the last axis: V = ½(ρ² + λ²z²)",
        aliases="aspectratio",
        hints="lambda λ aspect anisotropy ratio gamma γ omega ω axial wz fz",
    ),
    Setting(
        "charge",
        "M",
        "the winding number of a vortex in 2-D, or along the axis in 3-D (default 0)",
        "whole",
        aliases="winding windingnumber vorticity vortexcharge",
        hints="m l q s charge vortex winding",
        selects_state=True,
    ),
    Setting(
        "odd",
        "ODD",
        "the state that is odd along the last axis, a planar dark soliton",
        "text",
        hints="parity even soliton symmetry",
        switches=(("--odd", "yes"),),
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
        " and exp log sqrt sin cos tan atan sinh cosh tanh sech erf",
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
