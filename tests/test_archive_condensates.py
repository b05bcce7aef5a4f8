"""The archive's traps and potentials prove what its index and docs/published.md say."""

import json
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
