from fractions import Fraction
from math import pi, sqrt
from types import SimpleNamespace

import numpy as np
import pytest
from flint import acb, arb

import checker
import prover
from prover import cli
from prover.condensate import experiment
from prover.kinds import TRAP

RUBIDIUM = {"atoms": 2000, "atomic_mass": 86.909, "scattering_length": "5.29nm", "hz": 100}
HBAR, DALTON, BOHR = 1.054571817e-34, 1.660539067e-27, 5.29177211e-11


def case_of(**changes):
    return TRAP.make_case(**RUBIDIUM | changes)


@pytest.mark.parametrize(
    ("length", "metres"),
    [("5.29nm", 5.29e-9), (" 5.29 nm", 5.29e-9), ("−27.4a0", -27.4 * BOHR), ("1e2a₀", 100 * BOHR)],
)
def test_g_is_that_of_the_textbook_to_six_digits(length, metres):
    g = 4 * pi * 2000 * metres / sqrt(HBAR / (86.909 * DALTON * 2 * pi * 100))
    assert case_of(scattering_length=length).problem == TRAP.make_case(f"{g:.6g}", 3).problem


def test_the_frequency_across_the_axis_sets_g_and_the_ratio_is_exact():
    problem = case_of(hz=np.array([100, 283]), charge=1, odd=True).problem
    assert (problem.g, problem.aspect) == (case_of().problem.g, Fraction(283, 100))
    assert (problem.dim, problem.mass, problem.charge, problem.odd) == (3, 1, 1, True)


def test_at_a_given_mu_the_mass_counts_atoms():
    assert case_of(atoms=None, mu=2).problem.g == case_of(atoms=1).problem.g


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"g": 1}, "give g or an experiment's numbers"),
        ({"aspect": 2}, "give aspect or"),
        ({"dim": 2}, "in 3-D"),
        ({"mass": 87}, "the mass of one is atomic_mass"),
        ({"mu": 3}, "mu or atoms, not both"),
        *[({name: None}, f"{name} is missing") for name in RUBIDIUM],
        ({"atoms": 0}, "atoms must be positive"),
        ({"atoms": "100,000"}, "ambiguous"),
        ({"atomic_mass": 1.44e-25}, "daltons, not kilograms"),
        *[({"scattering_length": each}, "with its unit") for each in (5.29e-9, "100", "5pm")],
        ({"scattering_length": "0nm"}, "must not be 0"),
        ({"hz": (100, 150, 283)}, "three unequal axes"),
        ({"hz": (100, -1)}, "hz must be positive"),
        (dict.fromkeys(RUBIDIUM), "give g, or atoms"),
    ],
)
def test_what_is_refused(changes, cause):
    with pytest.raises(prover.InputError, match=cause):
        prover.prove_trap(**RUBIDIUM | changes)


def test_the_command_and_python_say_g_and_then_hertz(tmp_path, capsys):
    words = "trap --atoms 2000 --atomic-mass 86.909 --scattering-length 5.29nm --hz 100 --digits 8"
    assert cli.main([*words.split(), "-o", str(tmp_path / "c")]) == 0
    taken, _, caveat, state, frequencies = capsys.readouterr().out.splitlines()
    verdict = checker.check(tmp_path / "c")
    assert verdict.problem.g == Fraction("123.283")
    assert "g = 123.283" in taken
    assert "no part of the theorem" in caveat
    assert f"μ/h = {100 * float(verdict.state.mu):.6g} Hz, with 2000 atoms" in state
    assert "are 100, 154.07, " in frequencies  # the cloud sloshes at the trap's own frequency
    heard = []
    data = prover.prove_trap(**RUBIDIUM, digits=8, progress=heard.append)
    assert data == (tmp_path / "c").read_bytes()
    assert [heard[0], *heard[-3:]] == [taken, caveat, state, frequencies]


def test_the_collapse_of_lithium_is_at_the_known_number_whatever_the_unit_of_mass():
    """N|a|/ℓ = 0.57497 in a round trap, for the oscillator length ℓ."""
    length = sqrt(HBAR / (7.016 * DALTON * 2 * pi * 145))
    lithium = {"atomic_mass": 7.016, "scattering_length": "-27.4a0", "hz": 145}
    for atoms in (None, 1000):
        heard = []
        prover.prove_trap(atoms=atoms, **lithium, mu_range=(0.3, 0.4), progress=heard.append)
        first, threshold, last = heard[-3:]
        assert ("μ/h = 43.5 Hz" in first, "μ/h = 58 Hz" in last) == (True, True)
        assert "A threshold, unstable to stable, at μ/h = 52.776" in threshold
        assert float(threshold.split()[-2]) == pytest.approx(0.57497 * length / 27.4 / BOHR, 2e-5)


def test_frequencies_that_are_not_real_and_digits_that_are_not_proved():
    omegas = [acb(0), acb(0, 0.25), acb(2, 0.125), acb(arb(1.2345678, 1e-3))]
    state = SimpleNamespace(mu=arb(-0.5), mass=arb(3))
    verdict = SimpleNamespace(state=state, eigenvalues=[SimpleNamespace(omega=w) for w in omegas])
    assert experiment.about_state(case_of().experiment, verdict)[1:] == [
        "  μ/h = -50 Hz, with 6000 atoms.",
        "  The frequencies ω/2π are 0, 25i, 200 + 12.5i, 120 Hz.",
    ]
