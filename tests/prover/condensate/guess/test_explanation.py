"""An accurate solution leads to its own state, or to a refusal that names the cause."""

import numpy as np
import pytest

import checker
import prover
from prover import InputError, cli
from prover.kinds import POTENTIAL, TRAP
from tests.support import run

from .solver import LINE, RADII, double_well, found, harmonic, solution

DIMPLE = [(-2, 0.5)]
CHEAP = ["--eigenvalues", "0", "--digits", "3"]
SPOILED = {
    "clean": lambda x, values: (x, values),
    "coarse": lambda x, values: (x[1::5], values[1::5]),
    "noisy": lambda x, values: (
        x,
        values + 0.005 * abs(values).max() * np.random.default_rng(0).normal(size=len(x)),
    ),
}


def dimple(x):
    return x * x / 2 - 2 * np.exp(-4 * x * x)


def hill(x):
    return x * x / 2 + 8 * np.exp(-4 * x * x)


def deep_well(x):
    return -100 / np.cosh(x) ** 2


def test_the_size_of_a_dark_soliton_leads_to_its_instability():
    x, psi, _ = solution(dimple, 50, nodes=1)
    options = {"barriers": DIMPLE, "guess": (x[x != 0], abs(psi[x != 0])), "digits": 3}
    with pytest.raises(InputError, match=r"\|ψ\| in place of ψ.*give --nodes 1$"):
        prover.prove_trap(50, **options)
    verdict = checker.check(prover.prove_trap(50, nodes=1, eigenvalues=2, **options))
    assert (verdict.problem.nodes, verdict.unstable) == (1, True)


@pytest.mark.parametrize("spoiled", SPOILED)
@pytest.mark.parametrize(
    ("potential", "barrier", "dim", "charge", "nodes"),
    [
        pytest.param(dimple, DIMPLE, 1, 0, 5, marks=pytest.mark.slow),
        (hill, [(8, 0.5)], 1, 0, 2),
        (harmonic, [], 2, 2, 1),
    ],
)
def test_signs_are_restored_between_samples(spoiled, potential, barrier, dim, charge, nodes):
    x, psi, mu = solution(potential, 50, dim=dim, charge=charge, nodes=nodes)
    problem = 50, dim, charge, barrier
    for values, name in ((abs(psi), r"hold \|ψ\| in"), (psi**2, "density")):
        with pytest.raises(InputError, match=f"{name}.*give --nodes {nodes}$"):
            found(TRAP.make_case(*problem, guess=SPOILED[spoiled](x, values)))
    case = TRAP.make_case(*problem, nodes=nodes, guess=SPOILED[spoiled](x, abs(psi)))
    assert found(case) == (nodes, pytest.approx(mu, rel=2e-3))


def test_signs_in_a_box_and_a_dip_that_is_no_node():
    wells = "(x^2-4)^2/4", (-6, 6), 9
    x, psi, mu = solution(double_well, 9, nodes=2)
    with pytest.raises(InputError, match=r"give --nodes 2$"):
        found(POTENTIAL.make_case(*wells, guess=(x, abs(psi))))
    case = POTENTIAL.make_case(*wells, nodes=2, guess=(x, abs(psi)))
    assert found(case) == (2, pytest.approx(mu, rel=2e-3))
    with pytest.raises(InputError, match=r"give --nodes 0$"):
        found(POTENTIAL.make_case(*wells, nodes=1, guess=solution(double_well, 9)[:2]))


@pytest.mark.parametrize("spoiled", SPOILED)
@pytest.mark.parametrize(
    ("g", "state", "asked", "flags"),
    [
        (160, {"dim": 2, "charge": 2}, {"dim": 2}, "--charge 2"),
        (160, {"dim": 2, "charge": 2}, {"dim": 2, "charge": -1}, "--charge 2"),
        (0.01, {"dim": 2, "charge": 1}, {"dim": 2}, "--charge 1"),
        (50, {"dim": 2, "charge": 1}, {}, "--dim 2 --charge 1"),
        (50, {"dim": 2}, {"dim": 2, "charge": 1}, "--charge 0"),
        (50, {"dim": 2}, {"dim": 3}, "--dim 2"),
        (50, {"dim": 3, "nodes": 1}, {}, "--dim 3"),
    ],
)
def test_another_charge_or_dimension(spoiled, g, state, asked, flags):
    guess = SPOILED[spoiled](*solution(harmonic, g, **state)[:2])
    with pytest.raises(InputError, match=f"solves the problem with .*{flags} "):
        found(TRAP.make_case(g, guess=guess, **asked))


@pytest.mark.parametrize("nodes", [0, 1])
def test_a_grid_that_starts_at_zero_and_not_at_the_centre(nodes):
    x, psi, _ = solution(harmonic, 10, nodes=nodes)
    with pytest.raises(InputError, match=r"off centre.*subtract 6 "):
        found(TRAP.make_case(10, guess=(x + 6, psi)))


def test_a_distant_mass():
    x, psi, mu = solution(harmonic, 5, mass=7)
    with pytest.raises(InputError, match=f"μ = {mu:.3g}.* and mass 7.*, far from any state"):
        found(TRAP.make_case(5, guess=(x, psi)))


def test_a_grid_in_the_plane():
    x, y = np.reshape(np.meshgrid(LINE[::20], LINE[::20]), (2, -1))
    with pytest.raises(InputError, match="radial cut"):
        TRAP.make_case(10, guess=np.rec.fromarrays([x, y, np.exp(-x * x - y * y)], names="x,y,psi"))


@pytest.mark.parametrize("g", [-1, 1, 50])
@pytest.mark.parametrize(("dim", "charge"), [(1, 0), (3, 0), (2, 1)])
def test_a_sketch_is_no_other_problem(g, dim, charge):
    mu = solution(harmonic, g, dim=dim, charge=charge)[2]
    for shape in (np.exp(-(RADII**2) / 4), 1 / np.cosh(RADII), np.maximum(9 - RADII**2, 0)):
        case = TRAP.make_case(g, dim, charge, guess=(RADII, np.tanh(2 * RADII) ** charge * shape))
        assert found(case) == (0, pytest.approx(mu, abs=5e-3))


def test_the_potential_beside_psi_needs_a_header(tmp_path, capsys):
    x, psi, _ = solution(deep_well, 20)
    words = ["potential", "-100*sech(x)^2", "--box", "-3", "3", "--g", "20", *CHEAP]
    words += ["--guess", str(tmp_path / "psi"), "-o", str(tmp_path / "c")]
    for header, code in (("", 2), ("x psi V", 0)):
        np.savetxt(tmp_path / "psi", np.c_[x, psi, deep_well(x)], header=header)
        assert cli.main(words) == code
    printed = capsys.readouterr()
    assert "needs a header" in printed.err
    assert printed.out.endswith("an accurate solution, of this state.\n")


def test_our_own_profile(tmp_path):
    (tmp_path / "c").write_bytes(prover.prove_trap(10, eigenvalues=0, digits=6))
    assert run("report", "c", "--profile", "psi.csv", cwd=tmp_path).returncode == 0
    heard = []
    prover.prove_trap(
        10, guess=tmp_path / "psi.csv", eigenvalues=0, digits=3, progress=heard.append
    )
    assert heard[-1] == "The guess was taken for an accurate solution, of this state."
