"""The mathematics of a theorem's prose, as TeX."""

import re

_SYMBOLS = str.maketrans(
    {
        "β": r"\beta ",
        "Γ": r"\Gamma ",
        "μ": r"\mu ",
        "π": r"\pi ",
        "σ": r"\sigma ",
        "φ": r"\phi ",
        "ψ": r"\psi ",
        "λ": r"\lambda ",
        "ρ": r"\rho ",
        "ω": r"\omega ",
        "θ": r"\theta ",
        "ϑ": r"\vartheta ",
        "Δ": r"\Delta ",
        "∇": r"\nabla ",
        "∂": r"\partial ",
        "Σ": r"\sum ",
        "ℝ": r"\mathbb{R}",
        "½": r"\tfrac12 ",
        "‖": r"\|",
        "₀": "_0",
        "₁": "_1",
        "₂": "_2",
        "↦": r"\mapsto ",
        "⁴": "^4",
        "ℓ": r"\ell ",
        "𝒩": r"\mathcal{N}",
        "∫": r"\int ",
        "∈": r"\in ",
        "≠": r"\ne ",
        "≤": r"\le ",
        "≥": r"\ge ",
        "±": r"\pm ",
        "∓": r"\mp ",
        "·": r"\cdot ",
        "†": r"\dagger ",
        "−": "-",
        "²": "^2",
        "³": "^3",
    }
)
_NAMES = re.compile(r"(?<!\\)\b(max|min|Re|Im|exp|sin)\b")
# A number with this many digits may be broken across lines.
LONG_NUMBER = re.compile(r"[\d./]{15,}")
BREAK = r"\allowbreak{}"


def tex(formula: str) -> str:
    formula = re.sub(r"(?<=\d)e\+?(-?\d+)", r"{\\cdot}10^{\1}", formula)
    formula = LONG_NUMBER.sub(lambda match: breakable(list(match[0])), formula)
    formula = _NAMES.sub(r"\\operatorname{\1}", formula)
    formula = formula.replace("√2", r"\sqrt{2}")
    return formula.translate(_SYMBOLS)


def breakable(glyphs: list[str]) -> str:
    return BREAK.join("".join(glyphs[at : at + 8]) for at in range(0, len(glyphs), 8))
