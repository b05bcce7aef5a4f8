import numpy as np
import pytest

import checker
import prover
from prover import InputError
from prover.kinds import POTENTIAL, TRAP

from .solver import LINE, RADII, found, harmonic, solution

WELLS = "(x^2-4)^2/4", (-6, 6)
ONE_SIDED = LINE, np.exp(-((LINE - 1.7) ** 2))


@pytest.mark.parametrize(
    ("g", "nodes", "geometry"),
    [(10, 3, {}), (-2, 0, {}), (100, 0, {"dim": 2, "charge": 2}), (50, 1, {"dim": 3})],
)
def test_a_rough_and_noisy_copy_leads_back(g, nodes, geometry):
    x, psi, mu = solution(harmonic, g, nodes=nodes, **geometry)
    noise = 0.02 * abs(psi).max() * np.random.default_rng(3).normal(size=len(x))
    case = TRAP.make_case(g, guess=(1.1 * x, psi + noise), **geometry)
    assert found(case) == (nodes, pytest.approx(mu, abs=3e-3))


def test_past_the_bifurcation_the_symmetric_state_is_unstable_and_the_broken_one_stable():
    heard = []
    symmetric = checker.check(prover.prove_potential(*WELLS, -1, eigenvalues=1, digits=6))
    broken = checker.check(
        prover.prove_potential(
            *WELLS, -1, eigenvalues=1, digits=6, guess=ONE_SIDED, progress=heard.append
        )
    )
    assert symmetric.unstable
    assert broken.stable
    assert broken.state.at(2) > 20 * broken.state.at(-2) > 0
    assert broken.state.energy < symmetric.state.energy
    psi, guess = np.array([float(broken.state.at(float(x))) for x in LINE]), ONE_SIDED[1]
    apart = np.sqrt(1 - (psi @ guess) ** 2 / (psi @ psi) / (guess @ guess))
    assert any(line.endswith(f"after the best scale, is {apart:.2g}.") for line in heard)
    assert "The guess was taken for a sketch." in heard


def test_the_narrow_state_beyond_the_fold():
    options = {"dim": 3, "mass": 1, "eigenvalues": 1, "digits": 4}
    wide, narrow = (
        checker.check(prover.prove_trap(-7, guess=(RADII, np.exp(-a * RADII**2)), **options))
        for a in (0.5, 2)
    )
    assert (wide.stable, narrow.unstable) == (True, True)
    assert narrow.state.second_moment < wide.state.second_moment


def test_a_state_that_needs_many_more_modes_than_its_guess():
    """Newton's method alone leads to the wide state, which has μ > 1."""
    assert found(TRAP.make_case(-5, 3, guess=(RADII, np.exp(-3 * RADII**2))))[1] < -1


@pytest.mark.parametrize("unit", [1000, 1e-9, 1e30])
def test_a_grid_in_other_units(unit):
    with pytest.raises(InputError, match="in the equation's units"):
        prover.prove_trap(1, guess=(unit * LINE, np.exp(-(LINE**2))))


def test_at_a_given_mu():
    x, psi, mu = solution(harmonic, -2)
    verdict = checker.check(prover.prove_trap(-2, mu=mu, guess=(x, psi), eigenvalues=0, digits=4))
    assert float(verdict.state.mass) == pytest.approx(1, abs=1e-3)


def test_wells_too_deep_to_tell_even_from_odd_by_their_levels():
    even = np.exp(-4 * (abs(LINE) - 3) ** 2)
    for nodes, values in enumerate([even, LINE * even]):
        assert found(POTENTIAL.make_case("(x^2-9)^2", (-6, 6), 1, guess=(LINE, values)))[0] == nodes


def test_a_faint_node_is_taken_only_if_the_guess_or_the_user_has_it():
    """A repulsive gas stays in one well only with a small lobe of the other sign in the other."""
    with pytest.raises(InputError, match=r"near no solution.*give --nodes 1"):
        found(POTENTIAL.make_case(*WELLS, 1, guess=ONE_SIDED))
    assert found(POTENTIAL.make_case(*WELLS, 1, nodes=1, guess=ONE_SIDED))[0] == 1
    hinted = LINE, ONE_SIDED[1] - 0.005 * ONE_SIDED[1][::-1]
    data = prover.prove_potential(*WELLS, 1, guess=hinted, eigenvalues=0, digits=4)
    assert checker.check(data).problem.nodes == 1


@pytest.mark.parametrize(
    ("g", "values", "options", "cause"),
    [
        (1, np.exp(-3 * (abs(LINE) - 4) ** 2), {}, "near no solution.*distance of 1.00"),
        (100, np.exp(-(LINE**2) / 2), {}, "near no solution.*distance of 0.7"),
        (1, np.exp(-(LINE**2)), {"mu": 0.2}, "near no solution.*above the linear level"),
        (1, np.exp(-(LINE**2)), {"nodes": 2}, "has 0 node.s., but nodes is 2"),
    ],
)
def test_a_guess_near_no_solution(g, values, options, cause):
    with pytest.raises(InputError, match=cause):
        prover.prove_trap(g, guess=(LINE, values), **options)


def test_a_wide_sketch_in_one_of_two_deep_wells_needs_imaginary_time():
    sketch = LINE, np.exp(-((LINE - 1.59) ** 2) / 1.4)
    case = POTENTIAL.make_case("(x^2-4)^2", (-6, 6), -0.4, guess=sketch)
    assert found(case) == (0, pytest.approx(2.387, abs=1e-3))
