from fractions import Fraction

import numpy as np
import pytest

from prover import InputError
from prover.jobs.cases import read_cases
from prover.kinds import KINDS, PAPER, POTENTIAL, TRAP
from prover.paper.request import Case

EXPECTED = [Case(1, Fraction("43.273")), Case(-1, Fraction("89.25"), 2)]
PLAIN = "sigma,mu,nodes\n1,43.273,0\n-1,89.25,2\n"


@pytest.fixture
def read(tmp_path):
    def call(content, kind=PAPER, **flags):
        path = tmp_path / "cases.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_cases(str(path), kind, flags, KINDS.values())

    return call


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-be"),
        PLAIN.encode("utf-32"),
        ("Fälle\n" + PLAIN).encode("cp1252"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", ";"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", "\t").replace(".", ","),
        'sigma,mu,nodes\n1,"43,273",0\n-1,"89,25",2\n',
        "sep=;\nMy cases, 2026\n\n Sigma ; M U ;NODES\n;;\nFocusing;43,273;\n\n−1;89,25;2,0\n",
        '"mu" , "σ", nodes\n# a remark\n"43.273" , +1\n8.925E+01, defocusing, 2.0',
        "sigma,mu,nodes\n1,43.273,0\nsigma,mu,nodes\n-1,89.25,2\n",
        PLAIN.replace(",", "  "),
        PLAIN.replace("nodes", "j"),
        PLAIN.replace("nodes", "nodes (j)") + "#why?\n",
        PLAIN.replace("nodes", "No. of nodes"),
        f"```csv\n{PLAIN}```\n",
        PLAIN.replace("sigma,mu,nodes", "Sign,µ,Number of nodes"),
        PLAIN.replace("\n1", "\nfocussing").replace(",2\n", ",2e0  # excited\n"),
        PLAIN + '#1,5,0\n# 1,5,0\n#focusing,5,0\n% 1,5,0\n#TODO, more\n###\n# a," b\n',
        "# sigma, mu, nodes, digits\nA scan of sigma and mu\n" + PLAIN,
        "| sigma | mu | nodes |\n|---|---|---|\n| 1 | 43.273 | 0 |\n| -1 | 89.25 | 2 |\n",
        ",sigma,mu,nodes\n0,1,43.273,0\n#1,1,5,0\n2,-1,89.25,2\n",
        "id,sigma,mu,nodes\n#1,1,43.273,0\n#2,-1,89.25,2\n",
        "name,sigma,mu,nodes\na,1,43.273,0\n#b,1,5,0\nc,-1,89.25,2\n",
    ],
)
def test_the_ways_people_save_a_file(read, content):
    assert [row.case for row in read(content).rows] == EXPECTED


def test_optional_columns_and_foreign_ones(read):
    table = read('sigma,mu,eigenvalues,digits,decay,remark\n1,5,3,9,2.5,"a\nb"\n1,6,ALL,,,\n')
    assert table.rows == [(2, Case(1, 5, 0, 3, 9, Fraction("2.5"))), (4, Case(1, 6))]
    assert table.ignored_columns == ["remark"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('sigma,mu\n1,"1,000"\n1,5\n', "ambiguous: a comma may mark decimals or thousands"),
        ("sigma\tmu\n1\t43,273\n1\t5\n", "ambiguous: a comma may mark decimals or thousands"),
        ("sigma;mu\n1;1.000\n1;5,5\n", "ambiguous: the file has both commas and points"),
        ("sigma,mu\n1,43,273\n1,5\n", "a value under no header"),
        ('sigma,mu\n1,"43\n1,5\n', "not valid CSV"),
        ("sigma,mu\n1,\n1,5\n", "mu is empty"),
        *[
            (f"sigma,mu\n{error},2\n1,3\n", "sigma must be")
            for error in ("#N/A", "#n/a", "#DIV/0!", "#NAME?", "#¡REF!", "#NV", "#YOK", "#####")
        ],
        ("sigma,mu\n#N/A,#N/A\n1,3\n", "sigma must be"),
        ("id,sigma,mu\n#1,1,2\nb,1,3\n", "may be a label"),
        ('sigma,mu,eigenvalues\n1,5,"1,000"\n1,5,"1,0"\n', "not '1,000'"),
        ("sigma mu nodes\n1    2\n1 3 0\n", "lacks a value"),
        ("Title\n1,2\nsigma,mu\n1,3\n", "above the header"),
        ("Title\nnodes = 2\nsigma,mu\n1,3\n", "above the header"),
        ("sigma,mu\n2,5\n1,5\n", "sigma must be"),
        ("sigma,mu\n-1,5\n1,5\n", "there is no defocusing state"),
    ],
)
def test_a_bad_row_has_its_line_and_cause_and_spares_the_next(read, content, cause):
    bad, good = read(content).rows
    assert bad.line == 2
    assert cause in bad.case
    assert isinstance(good.case, Case)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header row"),
        ("1,43.273\n", "no header row"),
        ("sigma,mu\n\n", "no cases"),
        ("sigma,mu,MU\n1,2,3\n", "appears twice"),
        ("sigma,mu,node\n1,2,3\n", "is it meant as nodes"),
        ("sigma,mu,n\n1,2,3\n", "is it meant as nodes or eigenvalues"),
        ("sigma,mu,Nullstellen\n1,2,3\n", "is it meant as nodes"),
        ("sigma,mu,node no\n1,2,3\n", "is it meant as nodes"),
        ("sigma,mu,state\n1,2,first excited\n", "is it meant as nodes"),
        ("sigma,mu,precision\n1,2,30\n", "is it meant as digits"),
        ("sigma,mu,j,nodes\n1,2,3,4\n", "appears twice"),
        ("sigma,mu,charge\n1,2,3\n", "takes no column 'charge'"),
        ("# sigma,mu\n1,2\n# mu,sigma\n1,-1\n", "line 3: a header with other columns"),
        (b"PK\x03\x04", "save it as CSV"),
        (PLAIN.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@pytest.mark.parametrize("delimiter", [",", " ", "\t"])
@pytest.mark.parametrize("header", ["sigma,mu,nodes", "sigma mu nodes"])
@pytest.mark.parametrize("mark", ["# ", ""])
def test_what_numpy_saves(tmp_path, delimiter, header, mark):
    rows = [[1, 12.5, 0], [-1, 90, 2]]
    np.savetxt(tmp_path / "f", rows, delimiter=delimiter, header=header, comments=mark)
    assert read_cases(str(tmp_path / "f"), PAPER).rows == [(2, Case(1, 12.5)), (3, Case(-1, 90, 2))]


def test_columns_that_cannot_be_settings_are_ignored(read):
    table = read("run,sigma,mu,peak,n note,author\n1,1,5,3.2,2,me\n")
    assert (table.rows, len(table.ignored_columns)) == ([(2, Case(1, 5))], 4)


def test_flags_fill_absent_columns_and_empty_cells(read):
    table = read("g,mu\n1,\n2,3\n", TRAP, dim="2", mass="5")
    expected = [TRAP.make_case(1, dim=2, mass=5), TRAP.make_case(2, dim=2, mu=3)]
    assert [row.case for row in table.rows] == expected
    assert read("mu\n5\n", sigma="+1").rows == [(2, Case(1, 5))]


@pytest.mark.parametrize("flag", ["g", "mass"])
def test_a_flag_that_no_row_takes_is_refused(read, flag):
    with pytest.raises(InputError, match=f"--{flag} would have no effect"):
        read("g,mu\n1,3\n", TRAP, **{flag: "5"})


@pytest.mark.parametrize(
    "content",
    [
        "g,barrier\n1,-5 0.5 2 1\n",
        'g,barriers\n1,"[(-5, 0.5), (2, 1)]"\n',
        "g;barrier;barrier\n1;-5 0,5;2 1\n",
        "g,height1,width1,height2,width2,height3,width3\n1,-5,0.5,2,1,,\n",
    ],
)
def test_barriers_in_a_table(read, content):
    assert read(content, TRAP).rows == [(2, TRAP.make_case(1, barrier=[(-5, 0.5), (2, 1)]))]


@pytest.mark.parametrize(
    "content",
    [
        "expression,box,g\n-x^2 + 1,-8 8.5,2\n",
        'V(x),box,g\n-x^2+1,"-8,8.5",2\n',
        "potential;A;B;g\n−x^2+1;-8;8,5;2\n",
        'potential box g\n"-x^2 + 1" "-8 8.5" 2\n',
    ],
)
def test_a_potential_in_a_table(read, content):
    assert read(content, POTENTIAL).rows == [(2, POTENTIAL.make_case("-x^2+1", (-8, 8.5), 2))]


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        (TRAP, "g,mu\n1,\n", "mu is empty"),
        (TRAP, "g,mu,mass\n1,2,3\n", "not both"),
        (TRAP, "g,barrier\n1,5 1 2\n", "needs 2 numbers"),
        (TRAP, "g,height,width\n1,5,\n", "needs 2 numbers"),
        (POTENTIAL, "potential,box,g\nx,0 1 2 3,1\n", "needs 2 numbers"),
        (POTENTIAL, "potential,box,g\n#NAME?,0 1,1\n", "of the potential"),
    ],
)
def test_a_bad_row_of_another_kind(read, kind, content, cause):
    assert cause in read(content, kind).rows[0].case


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("g,N\n1,2\n", "meant as mass or nodes"),
        ("g,Teilchen\n1,2.5\n", "meant as mass or mu"),
        ("g,height\n1,2\n", "both of the columns"),
        ("g,potential\n1,x^4\n", "takes no column"),
    ],
)
def test_no_default_takes_the_place_of_a_column_of_a_trap(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, TRAP)


@pytest.mark.parametrize(
    ("column", "physics"),
    [
        ("rotation", "rotation"),
        ("Ω", "rotation"),
        ("Angular velocity", "rotation"),
        ("eps_dd", "dipolar forces"),
        ("g_12", "a second component"),
        ("gLHY", "another nonlinearity"),
    ],
)
def test_a_column_for_physics_that_is_lacking(read, column, physics):
    with pytest.raises(InputError, match=f"{column!r} seems to ask for {physics}"):
        read(f"g,mass,{column}\n10,1,0.3\n20,1,0.6\n", TRAP, dim="2")
    assert read(f"g,mass,{column}\n10,1,0.0\n20,1,\n", TRAP).ignored_columns == [column]
    assert len(read(f"g,mass,{column} note\n10,1,0.3\n", TRAP).rows) == 1


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [("tilt", "0.3", "0.6"), ("tilt", "", "0.5"), ("tilt", "3 nm", "4 nm"), ("time", "0.1", "0.2")],
)
def test_rows_that_differ_only_in_an_ignored_number_are_refused(read, column, first, second):
    with pytest.raises(InputError, match=f"lines 2 and 4 are one case.* {column!r}"):
        read(f"g,mass,{column}\n10,1,{first}\n20,1,{first}\n1e1,1,{second}\n", TRAP)


def test_one_case_may_have_two_labels_or_notes(read):
    first, second = read(",run,g,mass,who,note\n0,7,10,1,a,0.3\n1,8,10,1,b,0.6\n", TRAP).rows
    assert first.case == second.case == TRAP.make_case(10)


def test_two_axes_in_a_table(read):
    table = read("g,Aspect ratio,odd\n1,2,TRUE\n1,1/2,no\n1,,1.0\n1,,False\n", TRAP, dim="3")
    shapes = [(2, True), (0.5, False), (1, True), (None, False)]
    expected = [TRAP.make_case(1, 3, aspect=aspect, odd=odd) for aspect, odd in shapes]
    assert [row.case for row in table.rows] == expected
    with pytest.raises(InputError, match="meant as aspect"):
        read("g,mass,lambda\n1,1,2.5\n", TRAP, dim="3")


@pytest.mark.parametrize(
    "content", ["g,mu_range\n1,1.5 2\n", 'g,mu range\n1,"[1.5, 2]"\n', "g;mu_min;mu_max\n1;1,5;2\n"]
)
def test_a_range_in_a_table(read, content):
    assert read(content, TRAP).rows == [(2, TRAP.make_case(1, mu_range=(1.5, 2)))]


@pytest.mark.parametrize(
    ("content", "hz"),
    [
        ("atoms,atomic_mass,scattering_length,hz\n2000,86.9,5.29nm,100 283\n", (100, 283)),
        ("atoms;atomic mass (u);a_s (nm);hz\n2000;86,9;5,29;100,5\n", 100.5),
        ("atoms,daltons,a [a0],radial Hz,axial Hz\n2e3,86.9,5.29 nm,100,283\n", (100, 283)),
        ("atoms,daltons,a (nm),Hz\n2e3,86.9,5.29,100 Hz\n", 100),
    ],
)
def test_an_experiment_in_a_table(read, content, hz):
    case = TRAP.make_case(atoms=2000, atomic_mass=86.9, scattering_length="5.29nm", hz=hz)
    assert read(content, TRAP).rows == [(2, case)]


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("hz", '"1,000"', "ambiguous"),
        *[("radial hz,axial hz", cells, "needs 2 numbers") for cells in (",283", "100,")],
    ],
)
def test_frequencies_that_could_be_misread(read, columns, cells, cause):
    flags = {"atomic_mass": "87", "scattering_length": "5nm"}
    assert cause in read(f"atoms,{columns}\n5,{cells}\n", TRAP, **flags).rows[0].case


def test_beside_g_an_experiments_numbers_are_the_users_record(read):
    table = read("a = 5.29\natoms,hz,g,mass\n2000,100,123.3,1\n", TRAP)
    assert (table.rows, table.ignored_columns) == ([(3, TRAP.make_case(123.3))], ["atoms", "hz"])
    assert read("sigma,mass,atoms\n1,5,2000\n").ignored_columns == ["atoms"]
