"""How ranges and traps with two axes are tabulated and drawn, on made-up numbers."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import nlsproof
from tests.checker.condensate.verdict.samples import RANGES, TWO_AXES, two_axes, two_axis_verdict
from tests.checker.verdict.samples import VERDICTS

from .test_condensate import marks, rows_of
from .test_latex import needs_pdflatex, pages_of

RELEASED_COLUMNS = (
    "file,sha256,kind,dim,g,mu,mass,nodes,charge,barriers,expression,box_low,box_high,stable,"
    "unstable,growth_rate_low,growth_rate_high,complete_below,state_radius,mu_low,mu_high,mass_low,"
    "mass_high,energy_low,energy_high,kinetic_low,kinetic_high,potential_low,potential_high,"
    "interaction_low,interaction_high,second_moment_low,second_moment_high,n,real_low,real_high,"
    "imag_low,imag_high,sector,krein,cluster"
)


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "csv"])
def test_every_format_of_every_case(report, files, form):
    paths = files(*RANGES.values(), *TWO_AXES.values())
    code, out, _ = report(*paths, "--format", form)
    assert (code, all(path in out for path in paths)) == (0, True)
    assert out.isascii() or form != "latex"


@needs_pdflatex
def test_latex_fits_the_page(report, files, tmp_path):
    assert report(*files(*RANGES.values(), *TWO_AXES.values()), "-o", "all.tex").code == 0
    assert pages_of(tmp_path / "all.tex") > 1


def test_new_columns_come_last(report, files):
    out = report(*files(TWO_AXES["pancake"], VERDICTS["line"]), "--format", "csv").out
    assert out.startswith(RELEASED_COLUMNS + ",minimizer,uniqueness_radius,")
    rows = rows_of(out)
    assert [row["parity"] for row in rows] == ["0", "1", "1", "", ""]
    assert [rows[0][name] for name in ("aspect", "odd", "minimizer")] == ["2.5", "false", "true"]
    assert float(rows[0]["second_moment_along_low"]) == pytest.approx(0.25)


def test_a_range_has_a_row_for_each_part_with_its_own_flags(report, files):
    rows = rows_of(report(*files(RANGES["fold"]), "--format", "csv").out)
    for row, part in zip(rows, RANGES["fold"].to_json()["parts"], strict=True):
        assert [row["mu_low"], row["mu_high"]] == part["mu"]
        assert [row["mass_low"], row["mass_high"]] == part["mass"]
    names = ("status", "stable", "unstable", "minimizer", "sectors", "parities", "growth_rate_low")
    assert [rows[0][name] for name in names] == [
        "unstable",
        "false",
        "true",
        "false",
        "2 3",
        "0 1",
        "",
    ]
    assert [rows[2][name] for name in names] == ["stable", "true", "false", "true", "", "", "0"]


def test_the_records_of_a_range_tile_it():
    rows = nlsproof.records(RANGES["fold"])
    assert [(row["mu_low"], row["mu_high"]) for row in rows] == [
        *pairwise([3, 4.9999996, 5.0000004, 6])
    ]
    assert rows[0].keys() == rows[2].keys()
    assert (math.isnan(rows[0]["growth_rate_low"]), rows[2]["growth_rate_low"]) == (True, 0)
    assert nlsproof.records(RANGES["box"])[0]["sectors"] == ""


def test_the_stability_diagram(drawn, files):
    ((title, row),) = drawn(*files(RANGES["window"])).items()
    assert title == "Trap in 2-D, g = 1, nodes = 0, charge = 2"
    mu, mass = np.array(marks(row["Mass"])["proved mass"]).T
    assert row["Mass"].get_xlim() == (3.1, 4.5) == pytest.approx((mu[0], mu[-1]), abs=1e-3)
    assert mass == pytest.approx(10 - (mu - 5) ** 2)
    mu, rate = np.array(marks(row["Growth rate"])["proved growth rate"]).T
    assert set(rate[(mu > 4.0001) & (mu < 4.0009)]) == {0.25}
    assert not rate[mu > 4.002].any()
    labels = row["Growth rate"].texts
    assert [each.get_text() for each in labels] == ["μ ≈ 4.000000", "μ ≈ 4.001000"]
    assert labels[1].get_position()[0] - labels[0].get_position()[0] > 0.03
    colours = {}
    for band in row["Mass"].patches:
        left = band.get_patch_transform().transform(band.get_path().vertices)[:, 0].min()
        colours[round(left, 7)] = band.get_facecolor()
    pairs = {(each.status, colours[float(each.mu[0])]) for each in RANGES["window"].parts}
    assert len(pairs) == len(set(colours.values())) == 3


def test_no_rate_is_drawn_where_none_is_proved(drawn, files):
    (row,) = drawn(*files(RANGES["fold"])).values()
    mu, rate = np.array(marks(row["Growth rate"])["proved growth rate"]).T
    assert np.isnan(rate[mu < 5.0000004]).all()
    assert "unstable, rate not enclosed" in row["Growth rate"].get_legend_handles_labels()[1]
    assert [each.get_text() for each in row["Mass"].texts] == ["N ≈ 10.00000"]


def test_a_range_with_nothing_decided_has_a_mass_and_no_rate(drawn, files):
    (row,) = drawn(*files(RANGES["open"])).values()
    assert np.isnan(np.array(marks(row["Growth rate"])["proved growth rate"])[:, 1]).all()
    assert np.isfinite(marks(row["Mass"])["proved mass"]).all()


def test_two_axes_are_drawn_in_their_plane_and_by_parity(drawn, files):
    (row,) = drawn(*files(TWO_AXES["pancake"])).values()
    image = row["Density |ψ|²"].images[0]
    values, (left, right, bottom, top) = image.get_array(), image.get_extent()
    centres = (np.arange(len(values)) + 0.5) / len(values)
    rho, z = np.meshgrid(left + (right - left) * centres, bottom + (top - bottom) * centres)
    assert values.filled() == pytest.approx(np.exp(-(rho**2) - 4 * z**2))
    z, along = np.array(marks(row["Profile"])["along z, at ρ = 0"]).T
    assert along == pytest.approx(np.exp(-2 * z**2))
    lines = row["Frequencies"].lines
    colours = {each.get_label(): each.get_color() for each in lines}
    odd = [each for each in lines if each.get_color() == colours["odd in z"]]
    assert sorted(y for each in odd for y in each.get_ydata()) == [1.5, 2.5]


def test_traps_that_differ_in_their_aspect_are_drawn_against_it(drawn, files):
    along = [two_axis_verdict(two_axes(aspect=aspect)) for aspect in (2, 1)]
    (title, row), _ = drawn(*files(*along, two_axis_verdict(two_axes(odd=True)))).items()
    assert title == "Trap in 3-D, g = 1, mass = 1"
    assert row["Lowest frequencies"].get_xlabel() == "λ"
    assert {"q = 1, even", "q = 1, odd"} < marks(row["Lowest frequencies"]).keys()
    assert list(marks(row["Profile along z, near its peak"])) == ["λ = 1", "λ = 2"]


def test_the_profile_of_two_axes_is_a_grid(report, files):
    for _ in range(2):  # the second replaces the first
        assert report(*files(TWO_AXES["pancake"]), "--profile", "state.csv").code == 0
    assert Path("state.csv").read_text().startswith("rho,z,low,high\n0,-4,")
    rho, z, low, high = np.loadtxt("state.csv", delimiter=",", skiprows=1).T
    assert len(low) == len(set(rho)) * len(set(z)) > 1600
    assert (low < (true := np.exp(-(rho**2) / 2 - 2 * z**2))).all()
    assert (true < high).all()
    assert nlsproof.sample(TWO_AXES["pancake"], rho[:3, None], z[:2])[0].shape == (3, 2)


def test_the_profile_of_a_range_is_taken_at_its_ends_and_at_round_values(report, files):
    for _ in range(2):
        assert report(*files(RANGES["window"]), "--profile", "state.csv").code == 0
    centres = [row for row in rows_of(Path("state.csv").read_text()) if row["x"] == "0"]
    assert " ".join(row["mu"] for row in centres) == "3.1 3.2 3.4 3.6 3.8 4 4.2 4.4 4.5"
    assert all(float(row["low"]) < float(row["mu"]) < float(row["high"]) for row in centres)
