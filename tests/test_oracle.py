"""The oracle reproduces reference values that were computed independently of it."""

import json

import numpy as np
import pytest

from . import oracle
from .oracle import mp
from .support import DATA

REFERENCE = json.loads((DATA / "reference-values.json").read_text(encoding="utf-8"))


def agrees(value, reference):
    return abs(value - reference) < oracle.ACCURACY * max(1, abs(reference))


@pytest.mark.parametrize("row", REFERENCE, ids="{0[sigma]},{0[mu]},{0[nodes]}".format)
def test_the_oracle_reproduces_the_reference_values(row):
    state = oracle.state(row["sigma"], row["mu"], row["nodes"])
    for name in ("peak", "slope", "mass"):
        assert agrees(getattr(state, name), mp.mpf(row[name])), name
    betas = [mp.mpc(each["real"], each["imag"]) for each in row["eigenvalues"]]
    spectrum = state.spectrum(below=abs(betas[-1]) + 0.01)
    for found, beta, expected in zip(spectrum, betas, row["eigenvalues"], strict=True):
        assert found.modes == expected["modes"]
        assert agrees(found.beta, beta)
        assert agrees(found.gamma_abs, mp.mpf(expected["gamma_abs"]))


@pytest.mark.parametrize(("sigma", "mu", "nodes"), [(1, "12.898", 1), (-1, "89.237", 0)])
def test_the_energy_and_the_mass_are_integrals_of_the_values(sigma, mu, nodes):
    state, points = oracle.state(sigma, mu, nodes), 128
    phi = np.array([float(state.at(mp.mpf(i) / points)) for i in range(2 * points)])
    slope = np.fft.irfft(1j * np.pi * np.arange(points + 1) * np.fft.rfft(phi))
    assert slope[0] == pytest.approx(float(state.slope), rel=1e-10)
    assert np.mean(phi**2) == pytest.approx(float(state.mass), rel=1e-10)
    assert np.mean(slope**2 - sigma * phi**4 / 2) == pytest.approx(float(state.energy), rel=1e-10)


@pytest.mark.parametrize(("sigma", "mu", "nodes"), [(1, "-9.87", 0), (-1, "39.47", 1)])
def test_the_oracle_knows_no_state_below_the_threshold(sigma, mu, nodes):
    with pytest.raises(ValueError, match="no state"):
        oracle.state(sigma, mu, nodes)
