"""Verdicts on real certificates for traps and potentials, through the API and the commands."""

import copy
import csv
import pickle
from fractions import Fraction

import numpy as np
import pytest

import checker
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from tests.support import proved, proved_potential, proved_trap, run

CERTIFICATES = {
    "vortex": lambda: proved_trap(1, dim=2, charge=2, mu="3.5"),
    "alone": lambda: proved_trap(3, eigenvalues=0),
    "box": lambda: proved_potential("x", (0, 1), 2),
}


@pytest.mark.parametrize("name", CERTIFICATES)
def test_a_verdict_is_a_value_whatever_the_precision(name):
    verdict = checker.check(CERTIFICATES[name]())
    value = endpoints(verdict.state.at("1/3"))
    with working_precision(10):
        others = [pickle.loads(pickle.dumps(verdict)), copy.deepcopy(verdict)]
        others.append(checker.check(CERTIFICATES[name]()))
        assert [endpoints(each.state.at(Fraction(1, 3))) for each in others] == 3 * [value]
    assert len({verdict, *others}) == 1
    assert isinstance(verdict, checker.CondensateVerdict)


@pytest.mark.parametrize("charge", [2, -2])
def test_the_functions_solve_the_equations_as_the_theorem_words_them(charge):
    verdict = checker.check(proved_trap(1, dim=2, charge=charge, mu="3.5"))
    r, step = Fraction(5, 4), Fraction(1, 1000)

    def apply(function, angular, density):
        before, here, after = (complex(function(r + n * step)) for n in (-1, 0, 1))
        laplacian = (before - 2 * here + after) / step**2 + (after - before) / (2 * step * r)
        return -laplacian / 2 + (angular**2 / (2 * r * r) + r * r / 2 - 3.5 + density) * here

    density = float(verdict.state.at(r)) ** 2
    assert abs(apply(verdict.state.at, charge, density)) < 1e-5 < density
    radii = np.arange(0.05, 8, 0.1)
    for each in verdict.eigenvalues:
        omega, (u, v) = complex(each.omega), map(complex, each.at(r))
        l_u = apply(lambda x, each=each: each.at(x)[0], each.sector + charge, 2 * density)
        l_v = apply(lambda x, each=each: each.at(x)[1], each.sector - charge, 2 * density)
        assert abs(l_u + density * v - omega * u) + abs(l_v + density * u + omega * v) < 1e-5
        values = np.array([[complex(part) for part in each.at(x)] for x in radii])
        of_u, of_v = 0.2 * np.pi * radii @ abs(values) ** 2
        assert of_u + of_v == pytest.approx(1, abs=0.01)
        assert np.sign(round(of_u - of_v, 2)) == each.krein


def test_a_point_outside_the_domain_is_refused():
    for name in ("vortex", "box"):
        with pytest.raises(ValueError, match=r"negative|box"):
            checker.check(CERTIFICATES[name]()).state.at(-0.5)


def test_a_folder_of_both_kinds(tmp_path):
    for name, certificate in (CERTIFICATES | {"paper": lambda: proved(1, "12.898")}).items():
        (tmp_path / f"{name}.msgpack").write_bytes(certificate())
    result = run("check", ".", "--summary", "--require", "stable", "--jobs", 2, cwd=tmp_path)
    verdicts = [line.split(": ")[1] for line in result.stdout.splitlines()[:-1]]
    assert (result.returncode, verdicts) == (1, ["REJECTED", "VERIFIED", "VERIFIED", "REJECTED"])
    result = run("report", ".", "--plot", "all.png", cwd=tmp_path)
    assert (result.returncode, result.stdout.count("Theorem.")) == (0, 4)


def test_the_profile_has_the_mass(tmp_path):
    (tmp_path / "box").write_bytes(CERTIFICATES["box"]())
    _, *rows = csv.reader(run("report", tmp_path / "box", "--profile", "-").stdout.splitlines())
    x, low, high = np.array(rows, float).T
    assert (x[0], x[-1], low[0] <= 0 <= high[0]) == (0, 1, True)
    assert (low**2).sum() * x[1] == pytest.approx(1, abs=1e-8)


def test_every_public_name_exists_and_no_other():
    assert all(hasattr(checker, name) for name in checker.__all__)
    assert not hasattr(checker, "Findings")


def test_a_range_is_a_value_and_its_report_agrees_with_its_states(tmp_path):
    certificate = proved_potential("log(2+x^2)", (-2, 2), 1, mu_range=(2, "2.5"), digits=4)
    verdict = checker.check(certificate)
    assert len({verdict, pickle.loads(pickle.dumps(verdict)), copy.deepcopy(verdict)}) == 1
    (tmp_path / "range").write_bytes(certificate)
    outputs = ("-o", "a.tex", "--plot", "a.svg", "--profile", "a.csv")
    assert run("report", "range", *outputs, cwd=tmp_path).returncode == 0
    assert r"$V(x) = \log(2 + x^{2})$" in (tmp_path / "a.tex").read_text()
    x, low, _, mu = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1).T
    masses = [(low[mu == each] ** 2).sum() * (x[1] - x[0]) for each in (2, 2.2, 2.5)]
    assert masses[1] == pytest.approx(float(verdict.mass_at(2.2)), abs=1e-3)
    (part,) = verdict.to_json()["parts"]
    assert list(map(float, part["mass"])) == pytest.approx(masses[::2], abs=1e-3)


@pytest.mark.slow
def test_the_grid_of_two_axes_has_the_mass_and_both_widths(tmp_path):
    certificate = proved_trap(3, dim=2, aspect=2, digits=3, eigenvalues=2)
    (tmp_path / "plane").write_bytes(certificate)
    result = run("report", "plane", "--plot", "a.png", "--profile", "-", cwd=tmp_path)
    x, y, low, _ = np.loadtxt(result.stdout.splitlines(), delimiter=",", skiprows=1).T
    weights = low**2 * np.ptp(np.unique(x)[:2]) * (y[1] - y[0])
    widths = map(float, checker.check(certificate).state.second_moments)
    assert [weights.sum(), weights @ x**2, weights @ y**2] == pytest.approx([1, *widths], abs=1e-3)
