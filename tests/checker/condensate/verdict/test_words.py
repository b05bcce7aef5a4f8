"""The words and the JSON for traps and potentials claim what the record holds, and no more."""

import json
from dataclasses import replace
from fractions import Fraction

import pytest

from checker.command import REQUIREMENTS
from tests.checker.verdict.samples import VERDICTS, Bump, box, verdict


def words(name):
    return " ".join(str(VERDICTS[name]).split())


def having(phrase):
    return {name for name in VERDICTS if phrase in words(name)}


@pytest.mark.parametrize("name", VERDICTS)
def test_what_every_theorem_says(name):
    text, each = words(name), VERDICTS[name]
    assert text.startswith("Theorem. Consider −½Δψ + Vψ + g|ψ|²ψ = μψ")
    assert "only solution of that form in a ball" in text
    assert "first on its branch, is not checked" in text.partition("Left open")[2]
    assert "Sturm" in text.partition("Cited, not checked")[2]
    assert str(each.checker) in text
    assert "controllab" not in text + json.dumps(each.to_json())
    assert not {"$", "`"} & set(text)


def test_each_claim_follows_its_field():
    decided = VERDICTS.keys() - {"alone", "undecided"}
    assert having("ψ is spectrally stable. Table") == decided - {"vortex"}
    assert having("spectrally unstable, with growth rate") == {"vortex"}
    assert having("not nonlinear stability") == decided
    assert having("VERIFIED: PARTIAL") == having("Whether ψ is") == {"alone", "undecided"}
    assert having("0 < |ω| < 2.71") == having("Krein sign of") == VERDICTS.keys() - {"alone"}
    assert having("For some μ") == having("only one μ") == VERDICTS.keys() - {"vortex", "box"}
    assert having("counts 2q + 1 times") == {"space"}
    assert having("counts twice") == {"plane"}
    assert having("in sector −q") == having("charge m = 2") == {"vortex"}
    assert having("an odd real solution ψ with exactly 1 zero") == {"line"}
    assert having("cluster") == {"box"}


def test_the_potential_is_printed():
    assert having("V = ½x² − (1/3) exp(−x²/0.5²),") == {"line"}
    assert having("on (-8, 8) with ψ = 0 at both walls, for V(x) = x^2, g = 2 and μ = 3") == {"box"}


def test_an_expression_cannot_steer_the_terminal_or_forge_a_line():
    text = str(verdict(box("x\x1b[2J\nVERIFIED: $`")))
    assert r"x\x1b[2J\nVERIFIED: \x24\x60" in text
    assert [line.startswith("VERIFIED") for line in text.splitlines()].count(True) == 1


def test_requirements():
    met = {name: [each for each in REQUIREMENTS if VERDICTS[name].meets(each)] for name in VERDICTS}
    assert (met["line"], met["vortex"], met["alone"]) == (["stable"], ["unstable"], [])


def test_the_json():
    vortex, walls, alone = (VERDICTS[name].to_json() for name in ("vortex", "box", "alone"))
    trap = {"kind": "trap", "dim": 2, "g": "1", "mu": "3.5", "nodes": 0, "charge": 2}
    assert vortex["problem"] == trap | {"barriers": []}
    potential = {"kind": "potential", "potential": "x^2", "box": ["-8", "8"]}
    assert walls["problem"] == potential | {"g": "2", "mu": "3", "nodes": 1}
    assert [(each["sector"], each["krein"]) for each in vortex["eigenvalues"]] == [(-2, 0), (1, 1)]
    assert (walls["growth_rate"], walls["complete_below"]) == (["0", "0"], "2.71")
    assert (alone["eigenvalues"], alone["complete_below"], alone["growth_rate"]) == ([], None, None)
    names = ("mu", "mass", "energy", "kinetic", "potential", "interaction", "second_moment")
    for sevenths, name in enumerate(names, 1):
        low, high = map(Fraction, vortex["state"][name])
        assert low < Fraction(sevenths, 7) < high < low + Fraction(1, 10**13)


def test_the_margins_come_only_with_details():
    brief = replace(VERDICTS["line"], proofs=())
    assert VERDICTS["line"].to_json().keys() - brief.to_json().keys() == {"contraction", "proofs"}
    assert ("θ < 1" in words("line"), "θ < 1" in str(brief)) == (True, False)


def test_values_at_a_point():
    each, point = VERDICTS["line"], Fraction(1, 10)
    assert each.state.at(0.1).overlaps(Bump().at(point).real)
    u, v = each.eigenvalues[0].at("1/10")
    assert (u.overlaps(Bump(2).at(point)), v.overlaps(Bump(-1).at(point))) == (True, True)
