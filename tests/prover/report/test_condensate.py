"""How traps and potentials are tabulated and drawn, on verdicts with made-up numbers."""

import csv
import io
import math
import re
from fractions import Fraction
from pathlib import Path

import pytest

from prover.commands import profile
from prover.condensate.report.sweeps import described, sweeps
from tests.checker.verdict.samples import VERDICTS, box, frequency, trap, verdict

from .test_latex import needs_pdflatex, pages_of

HOSTILE = "-x^2*a_b %$#{}&~^^5c \\undefined `<b>`|\x1b[2J\n=1;" + " + x" * 60


def marks(axes):
    return {each.get_label(): each.get_xydata().tolist() for each in axes.lines}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "csv"])
def test_every_format_of_every_case(report, files, form):
    paths = files(*VERDICTS.values(), verdict(box(HOSTILE)))
    code, out, _ = report(*paths, "--format", form)
    assert (code, all(path in out for path in paths)) == (0, True)
    assert "controllab" not in out
    assert out.replace("\n", "").isprintable()
    assert out.isascii() or form != "latex"


def test_an_expression_stays_text(report, files):
    (path,) = files(verdict(box(HOSTILE)))
    markdown, latex, table = (report(path, "--format", f).out for f in ("markdown", "latex", "csv"))
    assert "<b>" in markdown
    assert "<b>" not in re.sub("`[^`\n]*`", "", markdown)
    assert not re.search(r"\\undefined|\^\^|a_b", latex)
    assert rows_of(table)[0]["expression"].startswith("'-x^2")


@needs_pdflatex
@pytest.mark.parametrize("digits", [[], ["--digits", 30]])
def test_latex_fits_the_page(report, files, samples, tmp_path, digits):
    paths = files(*VERDICTS.values(), verdict(box(HOSTILE)))
    assert report(*paths, samples["excited"], *digits, "-o", "all.tex").code == 0
    assert pages_of(tmp_path / "all.tex") > 1


def test_csv_of_both_kinds_has_one_header_and_the_digits_of_the_json(report, files, samples):
    paths = files(VERDICTS["vortex"], VERDICTS["alone"])
    *vortex, alone, paper = rows_of(report(*paths, samples["state"], "--format", "csv").out)
    result = VERDICTS["vortex"].to_json()
    for row, each in zip(vortex, result["eigenvalues"], strict=True):
        assert [row["imag_low"], row["imag_high"]] == each["imag"]
        assert [row["energy_low"], row["energy_high"]] == result["state"]["energy"]
        assert (row["sector"], row["sigma"], row["unstable"]) == (str(each["sector"]), "", "true")
    assert (alone["n"], alone["g"], paper["g"], paper["sigma"]) == ("", "-1", "", "-1")


def test_the_profile_encloses_the_function(report, files):
    paths = files(VERDICTS["space"], VERDICTS["plane"])
    for _ in range(2):
        assert "VERIFIED" in report(paths[0], "--profile", "state.csv").out
    rows = rows_of(Path("state.csv").read_text())
    assert (list(rows[0]), rows[0]["x"], rows[-1]["x"]) == (["x", "low", "high"], "0", "4")
    for x, low, high in (map(float, row.values()) for row in rows):
        assert low < math.exp(-x * x / 2) < high < low + 1e-13
    both = rows_of(report(*paths, "--profile", "-", "--digits", 3).out)
    assert both[-1] == {"x": "4", "low": "0.00033", "high": "0.00034", "file": paths[1]}


@pytest.mark.parametrize("ends", [(0, 1), ("-1/3", "22/7"), ("1e-9", "3e-9"), (-4000, 9000)])
def test_a_grid_is_short_decimals_inside_the_span(ends):
    first, last = map(Fraction, ends)
    grid = profile.grid(first, last)
    step = grid[1] - grid[0]
    assert 200 <= len(grid) <= 501
    assert grid[0] - step < first <= grid[0] < grid[-1] <= last < grid[-1] + step
    assert (step * 10**12).denominator == 1


def test_one_state_is_drawn_by_sector_and_krein_sign(drawn, files, samples):
    rows = drawn(*files(VERDICTS["vortex"], VERDICTS["line"], VERDICTS["alone"]), samples["state"])
    paper, vortex, line, alone = rows.values()
    assert [list(each) for each in (paper, line, alone)] == [
        ["State"],
        ["Profile", "Frequencies"],
        ["Profile"],
    ]
    assert list(rows)[3].endswith("(PARTIAL)")
    density = vortex["Density |ψ|²"].images[0]
    x = density.get_extent()[1] * 50 / 150
    assert density.get_array()[150, 200] == pytest.approx(math.exp(-x * x), abs=1e-4)
    assert marks(vortex["Frequencies"])["not real"] == [[-2, 0.4]]
    assert marks(vortex["Frequencies with Re ω ≥ 0"])["not real"] == [[0.4, -0.1], [0.4, 0.1]]
    assert marks(line["Frequencies"])["Krein sign −1"] == [[0, 0.7]]


def test_a_folder_that_differs_in_one_parameter_is_drawn_against_it(drawn, files):
    along = [verdict(trap(mu=mu), frequency(mu / 4, imag=0.5 * (mu < 2))) for mu in (3, 1, 2)]
    ((title, row),) = drawn(*files(*along, verdict(trap(mu=4)))).items()
    assert title == "Trap in 1-D, g = 1, nodes = 0 (1 of 4 PARTIAL)"
    assert marks(row["Growth rate"]) == {
        "proved stable": [[2, 0], [3, 0]],
        "proved unstable": [[1, 0.5]],
    }
    points = sorted(point for each in marks(row["Lowest frequencies"]).values() for point in each)
    assert points == [[1, 0.25], [2, 0.5], [3, 0.75]]
    assert row["Growth rate"].get_xlabel() == "μ"


@pytest.mark.parametrize(
    ("problems", "expected"),
    [
        ([trap(g=2), trap(g=1), trap(g=1, dim=2)], [("g", [1, 2]), ("", [])]),
        ([trap(barriers=[(h, 1)]) for h in (-1, 5)], [("barrier height", [-1, 5])]),
        ([box("x^2 + 3*cos(x)"), box("x^2 + 10*cos(x)")], [("constant 2", [3, 10])]),
        ([trap(mu=1), trap(mass=2), box("x"), box("cos(x)")], 4 * [("", [])]),
        ([trap(1, 1), trap(2, 1), trap(2, 2), trap(2, 3)], [("μ", [1, 2, 3]), ("", [])]),
    ],
)
def test_which_parameter_varies(problems, expected):
    assert [each[:2] for each in sweeps(list(map(verdict, problems)))] == expected


def test_a_constant_that_varies_is_shown_in_its_place():
    title = described(box("x^2 + 3*cos(x)"), "constant 2", str)
    assert title == "V = x^2 + [constant 2]*cos(x) on (-8, 8), g = 2, μ = 3, nodes = 1"


def test_an_expression_is_no_markup_in_a_plot(report, files):
    assert report(*files(verdict(box(r"$\undefined$" + HOSTILE))), "--plot", "a.svg").code == 0
