"""V(x) as users type it, and the proofs for the functions that have poles and cuts."""

import mpmath
import numpy as np
import pytest
from flint import acb
from scipy.special import erf

import checker
import prover
from checker.condensate.potential.expression import parse
from prover.condensate.potential import _FORMULAS, canonical
from tests.support import packed, proved_potential, tree_of

ORDINARY = {
    "-1/sqrt(1+x^2)": (lambda x: -1 / np.sqrt(1 + x * x), 4),
    "exp(-x^2/2)/sqrt(2*pi)": (lambda x: np.exp(-x * x / 2) / np.sqrt(2 * np.pi), 3),
    "log(2+x^2)": (lambda x: np.log(2 + x * x), 3),
    "atan(x)": (np.arctan, 3),
    "tan(x)": (np.tan, 1.5),
    "erf(x)": (erf, 3),
    "0.5d0*x**2": (lambda x: x * x / 2, 3),
}


def proved(expression, wall):
    return proved_potential(expression, (-wall, wall), 1, eigenvalues=0)


@pytest.mark.parametrize("expression", ORDINARY)
def test_an_ordinary_potential_is_proved_and_is_the_one_meant(expression):
    function, wall = ORDINARY[expression]
    state = checker.check(proved(expression, wall)).state
    points, weights = (wall * each for each in np.polynomial.legendre.leggauss(120))
    density = np.array([float(state.at(x)) for x in points]) ** 2
    assert weights @ (function(points) * density) == pytest.approx(float(state.potential), abs=1e-8)


@pytest.mark.parametrize(
    "expression",
    ["sqrt(x)", "sqrt(x+3)", "log(x^2)", "sqrt(x^2)", "tan(x)", "sqrt(-1)^2", "0*log(x-4)"],
)
def test_a_pole_or_a_cut_in_the_box_is_refused_by_both_halves(expression):
    with pytest.raises(prover.ProofError, match="branch point or a pole"):
        proved(expression, 3)
    certificate = tree_of(proved("erf(x)", 3))
    certificate["problem"]["potential"] = f"erf(x) + 1e-60*({expression})"
    with pytest.raises(checker.RejectedError, match="not provably analytic"):
        checker.check(packed(certificate))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("0.5d0*x**2", "0.5*x^2"),
        ("1.D+00 + 2.5D-01*x", "1. + 2.5e-01*x"),
        ("1d05*x**2d0", "1e05*x^2"),
        ("１−x", "1 - x"),
    ],
)
def test_numbers_are_spelt_as_in_a_flag(typed, meant):
    assert canonical(typed) == meant


@pytest.mark.parametrize(("names", "formula"), _FORMULAS.items())
def test_an_advised_formula_is_the_function(names, formula):
    name = names.split()[0]
    x = 1.5 if name == "acosh" else 0.5
    expected = mpmath.log(x, 2) if name == "log2" else getattr(mpmath, name)(x)
    assert float(parse(formula).value(acb(x)).real) == pytest.approx(float(expected))


def test_an_empty_potential_gets_advice():
    with pytest.raises(prover.InputError, match="write 0 for no potential"):
        canonical(" ")


@pytest.mark.parametrize(
    ("text", "position", "advice"),
    [
        ("2x", 1, "2*x"),
        ("2 3", 2, "operation is missing"),
        ("x(x+1)", 1, "operation is missing"),
        ("x²", 1, "x^2"),
        ("1—x", 1, "written -"),
        ("π*x", 0, "written pi"),
        ("e^x", 0, "exp(x)"),
        ("2*np.sin(x)", 2, "written sin"),
        ("X^2", 0, "written x"),
        ("r^2", 0, "variable is x"),
        ("V(x)=x", 0, "right side"),
        ("omega*x", 0, "not known"),
        ("sin((x)", 3, "never closed"),
        ("x)", 1, "never opened"),
        ("sin()", 4, "missing"),
        ("x+", 2, "at the end"),
        ("--x", 1, "missing"),
        ("sin x", 4, "sin(x)"),
        ("sin^2(x)", 3, "sin(x)^2"),
        ("0,5*x", 1, "0.5"),
        ("x.^2", 1, "without a dot"),
        ("x^0.5", 2, "sqrt(a)"),
        ("x^(1/2)", 4, "sqrt(a)"),
        ("x^x", 2, "exp(b*log(a))"),
        ("x^(2+1)", 4, "one whole number"),
        ("x^2^3", 3, "ambiguous"),
        ("cot(x)", 0, "cos(x)/sin(x)"),
        *[(text, 0, "kink") for text in ("abs(x)", "|x|", "min(x,1)", "np.maximum(x,0)")],
        *[(text, 0, "jump") for text in ("sign(x)", "Heaviside(x)", "step(x)")],
        *[(text, 1, "jump") for text in ("x<1", "x>=1", "x==1")],
        *[(text, 0, "written log") for text in ("ln(x)", "dlog(x)", "Log[x]")],
        ("0.5d0*y", 6, "variable is x"),
        ("1d100", 0, "at most 99"),
        ("x\x1b[2J", 1, "U+001B"),
        ("٣", 0, "not allowed"),
        ("__import__('os')", 0, "not allowed"),
    ],
)
def test_a_mistake_is_pointed_at(text, position, advice):
    with pytest.raises(prover.InputError) as caught:
        canonical(text)
    shown, caret = caught.value.illustration
    assert (len(shown), caret.index("^")) == (len(text), position)
    assert advice in str(caught.value)
    assert (str(caught.value) + shown).isprintable()
