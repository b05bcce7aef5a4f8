from fractions import Fraction

import pytest

from prover import InputError
from prover.jobs.cases import read_cases
from prover.request import Case

EXPECTED = [Case(1, Fraction("43.273")), Case(-1, Fraction("89.25"), 2)]
PLAIN = "sigma,mu,nodes\n1,43.273,0\n-1,89.25,2\n"


@pytest.fixture
def read(tmp_path):
    def call(content):
        path = tmp_path / "cases.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_cases(str(path))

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
        (b"PK\x03\x04", "save it as CSV"),
        (PLAIN.encode("utf-16")[:-1], "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)
