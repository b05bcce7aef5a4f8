"""The oracle for traps and boxes, against reference values and exact identities.

data/condensates.json comes from a separate collocation in 170-bit arithmetic, whose two grids agree
to 1e-18; it is not rigorous. data/published.json has values printed by other people's solvers.
"""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from tests import condensate_oracle as oracle

DATA = Path(__file__).parent / "data"
REFERENCES = json.loads((DATA / "condensates.json").read_text(encoding="utf-8"))
PUBLISHED = json.loads((DATA / "published.json").read_text(encoding="utf-8"))

POTENTIALS = {
    "0": lambda x: 0,
    "x^2": lambda x: x**2,
    "50*x": lambda x: 50 * x,
    "(x^2-4)^2/4 + x/5": lambda x: (x**2 - 4) ** 2 / 4 + x / 5,
    "x^2/2 + 25*sin(pi*x/4)^2": lambda x: x**2 / 2 + 25 * np.sin(np.pi * x / 4) ** 2,
}


def solve(problem):
    options = {key: problem[key] for key in ("dim", "mu", "nodes", "charge") if key in problem}
    if problem["kind"] == "potential":
        return oracle.box(POTENTIALS[problem["potential"]], problem["box"], problem["g"], **options)
    barriers = [map(Fraction, barrier) for barrier in problem.get("barriers", [])]
    return oracle.trap(problem["g"], barriers=barriers, **options)


def worst_difference(solution, reference):
    """Infinite if a sector or a Krein sign differs."""
    names = ("mu", "mass", "energy", "second_moment")
    pairs = [(getattr(solution, name), float(reference[name])) for name in names]
    left = list(solution.frequencies)
    for entry in reference["eigenvalues"]:
        label = entry["sector"], entry["krein"]
        found = next((f for f in left if (f.sector, f.krein) == label), None)
        if found is None:
            return np.inf
        left.remove(found)
        pairs.append((found.omega, complex(float(entry["real"]), float(entry["imag"]))))
    return np.inf if left else max(abs(ours - true) / max(1, abs(true)) for ours, true in pairs)


def close(value):
    return pytest.approx(value, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("index", [0, 2, 6, 7, 11, 15, 17, 20, 21, 22, 23, 25, 26])
def test_it_agrees_with_the_reference_within_its_own_estimate(index):
    reference = REFERENCES[index]
    solution = solve(reference["problem"])
    assert worst_difference(solution, reference) <= solution.error < 1e-8
    assert solution.stable == reference["stable"]


@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["arguments"])
def test_it_agrees_with_the_published_digits(entry):
    match entry["arguments"].split():
        case ["trap", "--g", g]:
            solution = oracle.trap(g, count=0)
        case ["potential", text, "--box", left, right, "--g", g]:
            solution = oracle.box(POTENTIALS[text], (left, right), g, count=0)
    for name, printed in entry["printed"].items():
        last_place = 10.0 ** -len(printed.partition(".")[2])
        assert abs(getattr(solution, name) - float(printed)) < last_place + solution.error


@pytest.mark.parametrize(("dim", "g", "nodes"), [(1, -2, 3), (2, 7, 1), (3, 30, 1)])
def test_the_virial_identity_and_the_dipole_mode(dim, g, nodes):
    found = oracle.trap(g, dim=dim, nodes=nodes, mass=1.5)
    assert found.mass == close(1.5)
    assert 2 * found.kinetic + dim * found.interaction == close(2 * found.potential)
    assert found.energy + found.interaction == close(1.5 * found.mu)
    assert close(1) in [frequency.omega for frequency in found.frequencies]


def test_the_profile_near_the_linear_limit():
    x = np.linspace(-12, 12, 49)
    gaussian, r = np.exp(-(x**2) / 2), abs(x)
    odd = oracle.trap(1e-10, nodes=1, count=0)
    assert odd.psi(x) == close(x * gaussian * (4 / np.pi) ** 0.25)
    vortex = oracle.trap(-1e-10, dim=2, charge=3, count=0)
    assert vortex.psi(r) == close(r**3 * gaussian / np.sqrt(6 * np.pi))
    sine = oracle.box(lambda x: 0, (1, 3), 1e-10, nodes=1, count=0)
    assert sine.psi(1.25) == close(np.sin(np.pi / 4))


def test_the_opposite_charge_has_the_opposite_sectors():
    one, other = (oracle.trap(1, dim=2, mu=3, charge=m, count=1).frequencies for m in (1, -1))
    assert [(f.omega, -f.sector, f.krein) for f in one] == [
        (close(f.omega), f.sector, f.krein) for f in other
    ]


def test_a_guess_leads_to_the_state_that_breaks_the_symmetry():
    well = (lambda x: (x**2 - 4) ** 2 / 4, (-6, 6), -1)
    symmetric = oracle.box(*well)
    one_sided = oracle.box(*well, guess=lambda x: np.exp(-((x - 2) ** 2)))
    assert symmetric.psi(2) == close(symmetric.psi(-2))
    assert not symmetric.stable
    assert one_sided.psi(2) > 10 * one_sided.psi(-2) > 0
    assert one_sided.stable


def test_it_takes_the_first_state_just_before_a_fold():
    assert oracle.trap(-7.22, dim=3, count=1).stable


def test_it_says_when_there_is_no_state():
    with pytest.raises(oracle.NoStateError, match=r"linear level 0\.5"):
        oracle.trap(1, mu=0.4)
