"""The words for ranges and for two axes claim what the record holds, and no more."""

import re
from fractions import Fraction

import pytest

from checker.arithmetic.precision import working_precision

from .samples import RANGES, TWO_AXES

VERDICTS = RANGES | TWO_AXES


def words(name):
    return " ".join(str(VERDICTS[name]).split())


def having(phrase):
    return {name for name in VERDICTS if phrase in words(name)}


@pytest.mark.parametrize("name", VERDICTS)
def test_no_mark_is_left_and_no_precision_matters(name):
    text = words(name)
    assert not {"$", "`"} & set(text)
    with working_precision(10):
        assert words(name) == text


def test_each_part_is_named_in_the_sentence_of_its_status():
    proved, left_open = words("window").split("Left open")
    stable = "[3.1, 3.5], in [3.5001, 4.0000001] and in [4.0010009, 4.5]"
    assert f"For μ in {stable}, every frequency, however large, is real" in proved
    assert "For μ in [4.0000009, 4.0010001], some frequency is not real" in proved
    assert "in [3.5, 3.5001], in [4.0000001, 4.0000009] and" in left_open
    changes = re.findall(r"changes at least once for μ in \[([\d.]+)", proved)
    assert changes == ["4.0000001", "4.0010001"]
    assert "For μ in [5.0000004, 6], ψ is a strict local minimizer" in words("fold")


def test_each_claim_follows_its_field():
    assert having("one continuous branch") == set(RANGES)
    assert having("real: ψ is spectrally stable") == VERDICTS.keys() - {"open"}
    assert having("spectrally unstable") == having("changes at least") == {"window", "fold"}
    assert having("local minimizer") == having("orbitally") == {"fold", "box", "pancake"}
    assert having("not nonlinear stability") == {"window", "vortex line", "stripe"}
    assert having("not decided whether") == {"window", "fold", "open"}
    assert having("PARTIAL") == {"open"}
    assert having("positive") == having("(2,0), (3,1)") == {"fold"}


def test_the_largest_mass_is_stated_at_a_fold():
    assert having("largest mass") == {"fold"}
    low, high = re.search(r"largest mass[^[]*\[(.*?), (.*?)\]", words("fold")).groups()
    assert Fraction(low) <= 10 <= Fraction(high) < Fraction(low) + Fraction(1, 10**7)


def test_the_form_and_the_sectors_of_two_axes():
    assert having("V = ½(x² + y² + λ²z²) with λ = 2.5") == having("counts twice")
    assert having("counts twice") == {"fold", "pancake"}
    assert having("ψ = f(ρ, z)e^{imϑ} of charge m = 1") == having("sector −q") == {"vortex line"}
    assert having("even in x and is odd in y") == having("∫y²|ψ|² [0.249") == {"stripe"}
    assert having("∫ρ²|ψ|² [0.749") == {"pancake", "vortex line"}


def test_the_json_of_a_range():
    result = RANGES["fold"].to_json()
    first, _, last = result["parts"]
    assert result["problem"]["mu_range"] == ["3", "6"]
    assert (first["mu"], first["growth_rate"]) == (["3", "4.9999996"], None)
    assert first["mass"] == ["5.9999", "10.0001"]
    assert RANGES["fold"].to_json(1)["parts"][0]["mass"] == ["5.9", "10.1"]
    assert (first["sectors"], first["parities"]) == ([2, 3], [0, 1])
    assert (last["status"], last["minimizer"], result["minimizer"]) == ("stable", True, False)
    assert "parities" not in RANGES["window"].to_json()["parts"][0]


@pytest.mark.parametrize("method", ["at", "mass_at", "growth_rate_at"])
@pytest.mark.parametrize("mu", ["2.9999999", 4.0000001])
def test_nothing_is_said_outside_the_range(method, mu):
    with pytest.raises(ValueError, match="between 3 and 4"):
        getattr(RANGES["box"], method)(mu)
