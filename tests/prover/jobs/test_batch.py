import pytest

import prover
from prover.kinds import POTENTIAL
from tests.support import proved, run


@pytest.mark.parametrize("jobs", [1, 2])
def test_failing_rows_are_named_and_stop_no_other(tmp_path, jobs):
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,1/3\n1,x\n\n-1,9000\n-1,20\n-1,20.0\n")
    result = run("prove", "--cases", "cases.csv", "-o", "a/b", "--jobs", jobs, cwd=tmp_path)
    assert result.returncode == 2
    assert "Proved 3 of 5 cases." in result.stdout
    first, second = result.stderr.splitlines()
    assert "line 3: mu = 'x' is not a number" in first
    assert "line 5: μ = 9000 is beyond" in second
    assert {path.name: path.read_bytes() for path in (tmp_path / "a/b").iterdir()} == {
        "focusing_mu1over3_nodes0.msgpack": proved(1, "1/3"),
        "defocusing_mu20_nodes0.msgpack": proved(-1, 20),
    }


def test_an_unprovable_row_alone_is_code_1(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu\n-1,9000\n")
    assert run("prove", "--cases", "cases.csv", "-o", "out", cwd=tmp_path).returncode == 1


def test_a_second_run_keeps_good_certificates_and_replaces_the_others(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu\n1,1\n1,2\n1,3\n1,4\n")
    earlier = {
        1: proved(1, 1, digits=25),
        2: b"damaged",
        3: proved(1, 1),
        4: proved(1, 4, digits=5),
    }
    paths = {mu: tmp_path / f"focusing_mu{mu}_nodes0.msgpack" for mu in earlier}
    for mu, path in paths.items():
        path.write_bytes(earlier[mu])
    result = run("prove", "--cases", "cases.csv", "-o", ".", cwd=tmp_path)
    assert (result.returncode, result.stdout.count("already there")) == (0, 1)
    for mu, path in paths.items():
        assert path.read_bytes() == (earlier[1] if mu == 1 else proved(1, mu))


def test_traps_in_parallel_with_a_row_that_has_no_state(tmp_path):
    (tmp_path / "cases.csv").write_text("mu\n2\n0\n")
    words = ["trap", "--g", 1, "--eigenvalues", 0, "--cases", "cases.csv", "-o", "out"]
    result = run("prove", *words, "--jobs", 2, cwd=tmp_path)
    assert (result.returncode, "line 3: there is no" in result.stderr) == (2, True)
    (path,) = (tmp_path / "out").iterdir()
    assert path.name == "trap_dim1_g1_mu2_nodes0_eigenvalues0.msgpack"
    assert path.read_bytes() == prover.prove_trap(1, mu=2, eigenvalues=0)
    assert "already there" in run("prove", *words, cwd=tmp_path).stdout


def test_a_certificate_of_another_kind_is_replaced(tmp_path):
    (tmp_path / "cases.csv").write_text("V,g\n-x,1\n")
    path = tmp_path / POTENTIAL.file_name(POTENTIAL.make_case("-x", (0, 1), 1, eigenvalues=0))
    path.write_bytes(proved(1, 1))
    words = ["potential", "--box", 0, 1, "--eigenvalues", 0, "--cases", "cases.csv", "-o", "."]
    assert run("prove", *words, cwd=tmp_path).returncode == 0
    assert path.read_bytes() == prover.prove_potential("-x", (0, 1), 1, eigenvalues=0)
