import re
from fractions import Fraction

import numpy as np
import pytest

import checker
import prover
from checker.condensate.format.problems import RangeProblem, TrapProblem, TwoAxisProblem
from prover import cli
from prover.kinds import POTENTIAL, TRAP


def test_the_defaults():
    problem = TrapProblem(Fraction(1, 3), None, 1, 0, 1, 0, ())
    assert TRAP.make_case("1/3") == (problem, 6, 12, None, None)


def test_each_value_reaches_its_field():
    problem = TRAP.make_case(-1, 2.0, "-3", np.array([[-4, 0.5]]), mu=0, nodes=5).problem
    assert problem == TrapProblem(
        g=-1, mu=0, mass=None, nodes=5, dim=2, charge=-3, barriers=((-4, 0.5),)
    )


@pytest.mark.parametrize(
    ("given", "fields"),
    [
        ({"dim": 3, "aspect": "2.5"}, (3, 0, 2.5, False)),
        ({"dim": 3, "aspect": 1, "nodes": 0}, (3, 0, 1, False)),
        ({"dim": 3, "charge": -2}, (3, -2, 1, False)),
        ({"dim": 3, "odd": np.True_}, (3, 0, 1, True)),
        ({"dim": 2, "odd": True, "aspect": 0.5}, (2, 0, 0.5, True)),
    ],
)
def test_what_has_two_axes_and_so_six_digits(given, fields):
    case = TRAP.make_case(7, **given)
    assert (case.problem, case.digits) == (TwoAxisProblem(7, None, 1, *fields), 6)


def test_a_range_has_neither_mu_nor_mass_and_six_digits():
    case = TRAP.make_case(1, nodes=2, mu_range=np.array([3.1, 4]))
    equation = TrapProblem(1, None, None, 2, 1, 0, ())
    assert (case.problem, case.digits) == (RangeProblem(equation, (Fraction("3.1"), 4)), 6)
    assert POTENTIAL.make_case("x", (0, 1), 1, digits=12, mu_range=(6, 7)).digits == 12


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"mass": 1, "mu": 2}, "not both"),
        ({"mass": 1, "mu_range": (1, 2)}, "without mu or mass"),
        ({"mu_range": 2}, "must be a pair"),
        ({"mu_range": (1, 2), "jobs": 0}, "jobs must be"),
        ({"dim": 3, "odd": 2}, "odd must be true, false"),
        ({"barriers": (1, 2)}, "each barrier must be a pair"),
        ({"barriers": ["12"]}, "each barrier must be a pair"),
        ({"barriers": 5}, "list of pairs"),
        ({"dim": 2, "charge": 0.5}, "charge must be a whole number"),
    ],
)
def test_a_bad_trap(changes, cause):
    with pytest.raises(prover.InputError, match=cause):
        prover.prove_trap(1, **changes)


@pytest.mark.parametrize(
    ("expression", "box", "cause"),
    [
        (abs, (0, 1), "must be text"),
        ("abs(x)", (0, 1), "character 1"),
        ("x", (0, "pi/2"), "rational numbers, not formulas; give 0 and 1.5707963267949$"),
        ("x", (0, "x"), "'x' is not a number"),
        ("x", "01", "must be a pair"),
        ("x", {0, 1}, "must be a pair"),
        ("x", (0, 1, 2), "must be a pair"),
    ],
)
def test_a_bad_potential(expression, box, cause):
    with pytest.raises(prover.InputError, match=cause):
        prover.prove_potential(expression, box, 1)


@pytest.mark.parametrize(
    ("typed", "digits"),
    [("-pi pi", "-3.14159265358979 3.14159265358979"), ("1/3 2π", "1/3 6.28318530717959")],
)
def test_walls_that_are_formulas_get_the_command_with_digits(typed, digits, capsys):
    assert cli.main(["potential", "cos(x)", "--box", *typed.split(), "--g", "1"]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "walls are rational" in line
    assert line.endswith(f": prove potential 'cos(x)' --box {digits} --g 1")


def test_spellings_of_one_potential_are_one_case():
    assert POTENTIAL.make_case("x**2", (0, 1), 1) == POTENTIAL.make_case(" x ^ 2", ["0", 1.0], 1)


def test_file_names_are_safe_and_distinct():
    expressions = ["x+1", "x-1", "x*1", "x/1", "-x+1", "x+" * 80 + "1", "x+" * 80 + "2"]
    names = [POTENTIAL.file_name(POTENTIAL.make_case(each, ("-1/3", 1), 1)) for each in expressions]
    many = [("1/3", "1/7")] * 40
    changes = [{}, {"mu": 1}, {"nodes": 1}, {"digits": 5}, {"eigenvalues": 0}, {"dim": 2}]
    changes += [{"dim": 2, "charge": charge} for charge in (1, -1)]
    changes += [{"barrier": [*many, (height, 1)]} for height in (1, 2)]
    changes += [{"dim": 3, **each} for each in ({}, {"aspect": 1}, {"aspect": 2}, {"odd": True})]
    changes += [{"dim": 3, "charge": 1, "odd": odd} for odd in (False, True)]
    changes += [{"mu_range": (1, high), "digits": d} for high in (2, 3) for d in (6, 12)]
    names += [TRAP.file_name(TRAP.make_case(1, **each)) for each in changes]
    assert len(set(names)) == len(names)
    assert all(re.fullmatch(r"[a-z][a-z0-9_.-]{,246}\.msgpack", name) for name in names)


def test_the_flags_and_the_function_prove_the_same_trap(tmp_path):
    words = "trap --dim 2 --g -1/2 --charge -1 --mass 2 --barrier -1 1 --eigenvalues 0 --digits 8"
    assert cli.main([*words.split(), "-o", str(tmp_path / "c")]) == 0
    stages = []
    problem = {"dim": 2, "charge": -1, "mass": 2, "barriers": ((-1, 1),)}
    data = prover.prove_trap(-0.5, **problem, eigenvalues=0, digits=8, progress=stages.append)
    assert (tmp_path / "c").read_bytes() == data
    assert checker.check(data).problem == TrapProblem(g=-0.5, mu=None, nodes=0, **problem)
    assert stages
