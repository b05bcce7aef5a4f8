"""The oracle reproduces reference values that were computed independently of it."""

import json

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


@pytest.mark.parametrize(("sigma", "mu", "nodes"), [(1, "-9.87", 0), (-1, "39.47", 1)])
def test_the_oracle_knows_no_state_below_the_threshold(sigma, mu, nodes):
    with pytest.raises(ValueError, match="no state"):
        oracle.state(sigma, mu, nodes)
