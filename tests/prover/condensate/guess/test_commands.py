import pickle

import numpy as np

import checker
import prover
from prover import cli
from prover.jobs import batch
from prover.jobs.cases import read_cases
from prover.kinds import POTENTIAL, TRAP
from tests.support import run

from .solver import LINE, harmonic, solution

WELLS = ["potential", "(x^2-4)^2/4", "--box", "-6", "6", "--g", "-1"]
CHEAP = ["--eigenvalues", "0", "--digits", "3"]


def test_a_file_and_arrays_give_one_certificate_and_the_distance_is_printed(tmp_path, capsys):
    x, psi, _ = solution(harmonic, 10, nodes=3)
    np.save(guess := tmp_path / "psi.npy", [x, psi])
    words = ["trap", "--g", "10", *CHEAP, "--guess", str(guess), "-o", str(tmp_path / "c")]
    assert cli.main(words) == 0
    _, line, taken = capsys.readouterr().out.splitlines()
    assert taken == "The guess was taken for an accurate solution, of this state."
    assert line.startswith("The proved state has 3 node(s). Its relative L² distance")
    assert 1e-4 < float(line.split()[-1].rstrip(".")) < 3e-3
    for source in (guess, (list(x), psi), np.c_[x, psi]):
        data = prover.prove_trap(10, guess=source, eigenvalues=0, digits=3)
        assert data == (tmp_path / "c").read_bytes()
    assert cli.main([*words, "--nodes", "1"]) == 2


def test_a_column_of_guesses(tmp_path):
    (tmp_path / "in").mkdir()
    for name, centre in (("left.txt", -2), ("right.txt", 2)):
        np.savetxt(tmp_path / "in" / name, np.c_[LINE, np.exp(-((LINE - centre) ** 2))])
    (tmp_path / "in/cases.csv").write_text("mass,guess\n1,left.txt\n1,right.txt\n1,\n1,no.txt\n")

    def prove():
        result = run("prove", *WELLS, *CHEAP, "--cases", "in/cases.csv", "-o", "out", cwd=tmp_path)
        assert (result.returncode, "line 5: cannot read in/no.txt" in result.stderr) == (2, True)
        assert result.stdout.count("distance from the guess") == 2
        lines = sorted(result.stdout.splitlines()[:3])  # they come as they are finished
        paths = [tmp_path / line.split()[2].rstrip(":") for line in lines]
        states = [checker.check(path.read_bytes()).state for path in paths]
        assert [round(float(each.at(2) - each.at(-2))) for each in states] == [-1, 1, 0]
        return paths, ["already there" in line for line in lines]

    (left, right, _), _ = prove()
    left.write_bytes(right.read_bytes())  # of the same problem, but not of this guess
    assert prove()[1] == [False, True, True]


def test_a_case_carries_its_samples(tmp_path):
    np.savetxt(guess := tmp_path / "psi.txt", np.c_[LINE, LINE * np.exp(-(LINE**2))])
    (tmp_path / "cases.csv").write_text("g,digits,eigenvalues\n1,3,0\n")
    (row,) = read_cases(str(tmp_path / "cases.csv"), TRAP, {"guess": str(guess)}).rows
    guess.unlink()
    outcome = batch._prove(TRAP, pickle.loads(pickle.dumps(row.case)))
    assert checker.check(outcome.certificate).problem.nodes == 1


def test_a_name_follows_the_samples_and_the_nodes():
    psi = np.exp(-((LINE - 2) ** 2))
    changes = [{}, {"guess": (LINE, psi)}, {"guess": (LINE, psi), "nodes": 1}]
    changes += [{"guess": (-LINE, psi)}, {"guess": (LINE, psi**1.01)}]
    names = {POTENTIAL.file_name(POTENTIAL.make_case("0", (-6, 6), 1, **each)) for each in changes}
    assert len(names) == len(changes)
