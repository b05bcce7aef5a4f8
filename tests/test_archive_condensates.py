"""The archive's traps and potentials prove what its index and docs/published.md say."""

import json
import re
from fractions import Fraction

import pytest

import checker
from prover.jobs.cases import read_cases
from prover.kinds import POTENTIAL, TRAP
from tests.support import DATA, ROOT

FOLDER = ROOT / "certificates/condensates"
UNSTABLE = [
    "dim1_g1_mu6.89_nodes2_",
    "dim1_g1_mu10.2_nodes3_",
    "dim2_g1_mu3.5_",
    "dim3_g-1_mu0.33_",
]
PUBLISHED_FILES = {
    "potential x^2 --box -8 8 --g 2": "potential_x2_*",
    "trap --g 1": "trap_dim1_g1_mass1_*",
    "trap --g 10": "trap_dim1_g10_mass1_*",
    "trap --g -5": "trap_dim1_g-5_mass1_*",
}
CASES = {
    kind.file_name(row.case): row.case
    for kind, table in ((TRAP, "traps.csv"), (POTENTIAL, "potentials.csv"))
    for row in read_cases(str(FOLDER / table), kind, {"digits": 15}).rows
}


def test_the_files_are_those_of_the_tables():
    assert {path.name for path in FOLDER.glob("*.msgpack")} == set(CASES)
    assert all(sum(part in name for name in CASES) == 1 for part in UNSTABLE)


@pytest.mark.parametrize("name", CASES)
def test_each_file_proves_its_case_and_its_stability(name):
    verdict, unstable = checker.check(FOLDER / name), any(part in name for part in UNSTABLE)
    assert verdict.problem == CASES[name].problem
    assert (verdict.stable, verdict.unstable) == (not unstable, unstable)


@pytest.mark.parametrize("mu", [Fraction(quarters, 4) for quarters in range(13, 33)], ids=float)
def test_each_point_of_the_diagram(mu):
    (path,) = FOLDER.glob(f"diagram/*_mu{float(mu):g}_*")
    verdict, stable = checker.check(path), 4.75 <= mu <= 7.5
    assert (verdict.problem.mu, verdict.problem.charge, verdict.stable) == (mu, 2, stable)
    sectors = {each.sector for each in verdict.eigenvalues if not each.is_real}
    assert sectors == (set() if stable else {2})


@pytest.mark.parametrize("entry", json.loads((DATA / "published.json").read_text()))
def test_the_page_shows_each_printed_value_beside_its_enclosure(entry):
    (path,) = FOLDER.glob(PUBLISHED_FILES[entry["arguments"]])
    state = checker.check(path).to_json(digits=14)["state"]
    page = (ROOT / "docs/published.md").read_text("utf-8")
    for name, printed in entry["printed"].items():
        low, high = state[name]
        assert f"| {name} | {printed} | [{low}, {high}] |" in page
        assert round(Fraction(low), len(printed.partition(".")[2])) == Fraction(printed)


def thresholds_on_the_page():
    """For each file, its range and then its rows."""
    table, branches = (ROOT / "docs/published.md").read_text("utf-8").split("## Thresholds")[1], {}
    for line in re.findall(r"^\|(.*stable) \|$", table, re.MULTILINE):
        name, whole, *row = (cell.strip() for cell in line.split("|"))
        if name:
            rows = branches[name.split("`")[1]] = [whole]
        rows.append(row)
    return branches


def bracketed(ends):
    return "[{}, {}]".format(*ends)


def test_no_range_or_trap_with_two_axes_is_left_out():
    assert set(thresholds_on_the_page()) == {path.stem for path in FOLDER.glob("ranges/*")}
    assert set(TWO_AXES) == {path.stem for path in FOLDER.glob("two-axes/*")}


def slow_but(names, *quick):
    return [each if each in quick else pytest.param(each, marks=pytest.mark.slow) for each in names]


@pytest.mark.parametrize("name", slow_but(thresholds_on_the_page(), "double-well", "collapse"))
def test_each_range_has_just_the_thresholds_of_the_page(name):
    result = checker.check(FOLDER / f"ranges/{name}.msgpack").to_json()
    parts = result["parts"]
    rows = [
        [bracketed(gap["mu"]), bracketed(gap["mass"]), str(*gap["sectors"]), above["status"]]
        for gap, above in zip(parts[1::2], parts[2::2], strict=True)
    ]
    assert [bracketed(result["problem"]["mu_range"]), *rows] == thresholds_on_the_page()[name]
    assert parts[0]["status"] == "unstable"
    assert {each["status"] for each in parts[1::2]} == {"undecided"}


TWO_AXES = {  # g, charge, λ, odd; stable, minimizer
    "pancake": ((1088, 0, Fraction("2.8284"), False), (True, True)),
    "cigar": ((200, 0, Fraction(1, 4), False), (True, True)),
    "vortex-line": ((100, 1, Fraction(3, 2), False), (True, False)),
    "soliton-stable": ((20, 0, Fraction(1, 2), True), (True, False)),
    "soliton-unstable": ((60, 0, Fraction(1, 2), True), (False, False)),
}


@pytest.mark.parametrize("name", slow_but(TWO_AXES, "cigar"))
def test_each_trap_with_two_axes_proves_what_the_index_says(name):
    verdict = checker.check(FOLDER / f"two-axes/{name}.msgpack")
    (g, *shape), (stable, minimizer) = TWO_AXES[name]
    assert verdict.problem == checker.TwoAxisProblem(g, None, 1, 3, *shape)
    assert (verdict.stable, verdict.unstable, verdict.minimizer) == (stable, not stable, minimizer)
