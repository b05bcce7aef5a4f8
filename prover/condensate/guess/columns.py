"""Which columns of a table are x and ψ."""

import re
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..functions.curve import Array

TWO_COLUMNS = "it needs two columns, x or r and ψ"
_PSI, _LETTER = "(psi|ψ|wavefunction|wf)", "(phi|φ|u|f|y)"
_REAL = [f"(re|real)?{each}(re|real)?[xrz]?" for each in (_PSI, _LETTER)]
# For x, ψ and Im ψ, the likeliest names first. `low` is in the file of `report --profile`.
_NAMES = (
    ("x|r", "z|radius|position|grid", "rho|ρ"),
    (*_REAL, f"re|real(part)?|low|abs{_PSI}|[|]{_PSI}[xrz]?[|]"),
    (f"im(ag(inary)?)?(part|{_PSI}|{_LETTER})?[xrz]?|({_PSI}|{_LETTER})(i|im|imag)[xrz]?",),
)


class Columns(NamedTuple):
    x: Array
    values: Array  # complex
    notes: tuple[str, ...] = ()


def named(names: list[str]) -> list[int]:
    """The places of x, ψ and perhaps Im ψ; or none, unless the names tell."""
    keys = [re.sub(r"[\s_().\\$]|\[.*\]", "", name.casefold()) for name in names]
    x, real, imaginary = (_matches(keys, patterns) for patterns in _NAMES)
    return x + real + imaginary if len(x) == len(real) == 1 and len(imaginary) <= 1 else []


def _matches(keys: list[str], patterns: tuple[str, ...]) -> list[int]:
    found = ([i for i, key in enumerate(keys) if re.fullmatch(each, key)] for each in patterns)
    return next((each for each in found if each), [])


def chosen(table: Array, names: list[str], source: str) -> Columns:
    """By their names if those tell, and otherwise only if the numbers leave no doubt."""
    if kept := named(names):
        others = [name for i, name in enumerate(names) if name and i not in kept]
        notes = [f"The guess's column {name[:40]!r} was ignored." for name in others]
    else:
        kept = _unnamed(table, source)
        parts = zip(kept[1:], ("Re ψ", "Im ψ") if len(kept) > 2 else "ψ", strict=True)
        notes = [f"Column {i + 1} was read as {p}." for i, p in parts if table.shape[1] > 2]
    if table[:, kept[0]].imag.any():
        raise InputError(f"{source}: x is complex; the first column must be x or r")
    values = table[:, kept[1]] + 1j * table[:, kept[2:]].sum(axis=1)
    return Columns(table[:, kept[0]].real, values, tuple(notes))


@np.errstate(all="ignore")
def _unnamed(table: Array, source: str) -> list[int]:
    """Beside x there must be ψ, or its two parts, and nothing else but |ψ| and |ψ|²."""
    places, steps = list(range(table.shape[1])), np.diff(table.real, axis=0)
    if len(places) < 2 or not len(steps):
        raise InputError(f"{source} has one row or column, so x is missing; {TWO_COLUMNS}")
    monotone = np.all(steps > 0, axis=0) | np.all(steps < 0, axis=0)
    if len(places) > 2 and table[0, 0] in (0, 1) and np.all(steps[:50, 0] == 1) and monotone[1]:
        del places[0]  # the rows' numbers
    even = [i for i in places if monotone[i] and np.allclose(steps[:50, i], steps[0, i], 0.01, 0)]
    x = even[0] if even and not monotone[places[0]] else places[0]
    places.remove(x)
    for kept in [*combinations(places[:5], 2), *combinations(places[:5], 1)]:
        size = np.hypot.reduce(abs(table[:, kept]), axis=1)
        rest = table[:, [i for i in places if i not in kept]].T
        known = [abs(rest - each).max(axis=1) <= 2e-3 * each.max() for each in (size, size**2)]
        if np.all(known[0] | known[1]) and (len(kept) == 1 or _share_a_phase(table[:, kept])):
            return [x, *kept]
    repeats = all(3 * len(set(each)) <= len(table) for each in table.T[:2])
    if len(places) > 9 or (repeats and (table.real % 1).any()):
        raise InputError(f"{source} seems to hold a grid in 2-D or 3-D; give a radial cut: r and ψ")
    raise InputError(
        f"{source} has {table.shape[1]} columns, and needs a header that names x and psi. "
        "If two are Re ψ and Im ψ, the phase varies and the state is not stationary. "
        "If a decimal comma split a number, write it with a point"
    )


def _share_a_phase(parts: Array) -> bool:
    """Re ψ and Im ψ of a stationary state are proportional, unless one is mere noise."""
    if parts.imag.any() or not parts.any():
        return False
    small, large = sorted(parts.real.T / abs(parts).max(), key=lambda each: each @ each)
    rest = small - large * (small @ large) / (large @ large)
    is_noise = rest[1:] @ rest[:-1] < 0.5 * (rest @ rest)
    allowed = 0.04 * np.linalg.norm(large if is_noise else small) + 1e-5 * np.linalg.norm(large)
    return bool(np.linalg.norm(rest) <= allowed)
