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
