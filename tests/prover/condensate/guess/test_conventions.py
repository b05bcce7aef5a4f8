import re
import shlex

import numpy as np
import pytest

import prover
from prover import InputError
from prover.commands import arguments
from prover.condensate.attempt import SPACES, prove_case
from prover.condensate.guess import comparison
from prover.kinds import POTENTIAL, TRAP

from .solver import LINE, double_well, found, harmonic, solution

CONVENTIONS = {
    r"twice the kinetic term \(−Δψ\)\.": {"kinetic": 1},
    r"half the kinetic term\.": {"kinetic": 0.25},
    r"twice the potential\.": {"strength": 2},
    r"twice the kinetic term \(−Δψ\) and twice the potential": {"kinetic": 1, "strength": 2},
    r"twice the kinetic term \(−Δψ\) and half the potential": {"kinetic": 1, "strength": 0.5},
}


def refusal(case, cause):
    with pytest.raises(InputError, match=cause) as caught:
        found(case)
    return str(caught.value)


def advised(message, words, x, psi):
    """The case that the message tells the user to type."""
    stretch, typed = re.search(r"state, (?:.* by (\S+) and )?give ([^,]*)", message).groups()
    command = arguments.parse([*words, *shlex.split(typed)])
    return command.kind.make_case(**command.given, guess=(float(stretch or 1) * x, psi))


def proved_distance(case):
    return comparison.distances(
        SPACES[type(case.problem)](case.problem), case.guess, prove_case(case)[1]
    )[0]


@pytest.mark.parametrize("name", CONVENTIONS)
@pytest.mark.parametrize("given", ["mass", pytest.param("mu", marks=pytest.mark.slow)])
@pytest.mark.parametrize("dim", [0, 3], ids=["box", "trap"])
def test_a_factor_of_2_is_named_and_the_advice_proves_the_guess(name, given, dim):
    x, psi, mu = solution(harmonic if dim else double_well, 9, dim=dim or 1, **CONVENTIONS[name])
    options = {"guess": (x, psi), given: round(mu, 5) if given == "mu" else 1}
    if dim:
        case, words = TRAP.make_case(9, dim, **options), ["trap", "--dim", "3"]
    else:
        case = POTENTIAL.make_case("(x^2-4)^2/4", (-6, 6), 9, **options)
        words = ["potential", "--box", "-6", "6"]
    message = refusal(case, f"another convention.*{name}")
    words += ["(x^2-4)^2/4"] * (not dim and "give '" not in message)
    better = advised(message, [*words, "--eigenvalues", "0", "--digits", "2"], x, psi)
    assert proved_distance(better) < 1e-3


def test_twice_g_and_twice_mu():
    x, psi, mu = solution(harmonic, 10)
    refusal(TRAP.make_case(5, guess=(x, psi)), "with twice g.*give --g 10 --mass 1, or .* --mass 2")
    refusal(TRAP.make_case(10, mu=6.2, guess=(x, psi)), "with half μ.*give --g 10 --mu 3.1$")
    assert mu == pytest.approx(3.1, abs=0.01)


@pytest.mark.parametrize(
    ("g", "state", "change", "name"),
    [
        (10, {}, lambda _, psi: psi**2, r"the density \|ψ\|²"),
        (10, {"nodes": 3}, lambda _, psi: 7 * psi**2, r"the density \|ψ\|²"),
        (10, {"nodes": 3}, lambda _, psi: abs(psi), r"hold \|ψ\| in"),
        (50, {"dim": 3, "nodes": 1}, lambda r, psi: r * psi, "hold r·ψ"),
        (100, {"dim": 2, "charge": 2}, lambda r, psi: r**0.5 * psi, "hold √r·ψ"),
    ],
)
def test_another_function_in_place_of_psi(g, state, change, name):
    x, psi, _ = solution(harmonic, g, **state)
    geometry = {key: value for key, value in state.items() if key != "nodes"}
    refusal(TRAP.make_case(g, guess=(x, change(x, psi)), **geometry), name)


@pytest.mark.parametrize(
    ("g", "values"),
    [
        (0.01, np.exp(-(LINE**2))),  # the density of the linear state
        (0.01, np.exp(-(LINE**2) / 8**0.5)),  # the linear state for −Δ
        (1, np.exp(-(LINE**2) / 4)),
        (-2, 1 / np.cosh(2 * LINE)),  # the free soliton for twice g
        (20, np.sqrt(np.maximum(60 ** (2 / 3) - LINE**2, 0))),  # Thomas–Fermi for twice g
    ],
)
def test_a_rough_guess_is_no_other_convention(g, values):
    mu = solution(harmonic, g)[2]
    assert found(TRAP.make_case(g, guess=(LINE, values))) == (0, pytest.approx(mu, abs=1e-3))


def test_a_solution_of_another_mass_is_said_to_be_one():
    x, psi, mu = solution(harmonic, 5, mass=2)
    heard = []
    prover.prove_trap(5, guess=(x, psi), eigenvalues=0, digits=2, progress=heard.append)
    assert f"μ = {mu:.4g} and mass 2, but the proved state has μ = 2.011 and mass 1" in heard[-1]
    prover.prove_trap(10, mu=mu, guess=(x, psi), eigenvalues=0, digits=2, progress=heard.append)
    assert "the guess has mass 2; the proved state has 1" in heard[-2]
    assert "g differs from ours by a factor of 2" in heard[-1]
