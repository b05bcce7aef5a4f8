import json
import os

import pytest

import checker
from prover import InputError, cli
from prover.commands import arguments
from prover.jobs import files
from tests.support import proved, run


def test_bare_prove_says_what_it_proves_and_check_accepts_it(tmp_path):
    result = run("prove", cwd=tmp_path)
    assert result.returncode == 0
    assert "paper's case: focusing, μ = 43.273, ground state" in result.stdout
    assert os.listdir(tmp_path) == ["cert.msgpack"]
    assert (tmp_path / "cert.msgpack").read_bytes() == proved(1, "43.273")
    assert run("check", "cert.msgpack", "--require", "controllable", cwd=tmp_path).returncode == 0


@pytest.mark.parametrize(
    ("words", "mu"),
    [("--mu -49/5", "-9.8"), ("--mu -1e-3", "-0.001"), ("--mu=−9.8", "-9.8"), ("--mu +1/3", "1/3")],
)
def test_signed_values_are_not_taken_for_flags(words, mu, tmp_path):
    assert cli.main(["--focusing", *words.split(), "-o", str(tmp_path / "c")]) == 0
    assert checker.check(tmp_path / "c").to_json()["problem"]["mu"] == mu


def test_a_negative_range_is_not_taken_for_flags(tmp_path):
    run("prove", "--mu-range", "-1/2", "-1e-3", "--focusing", cwd=tmp_path)
    result = json.loads(run("check", "cert.msgpack", "--json", cwd=tmp_path).stdout)
    assert result["problem"] == {"sigma": 1, "mu_range": ["-0.5", "-0.001"], "nodes": 0}
    assert not {"state", "eigenvalues", "tail_from"} & set(result)
    assert os.listdir(tmp_path) == ["cert.msgpack"]


@pytest.mark.parametrize(
    ("words", "code", "cause"),
    [
        ("--defocusing --mu 5", 2, "there is one for every μ > π² ≈ 9.8696"),
        ("--focusing --mu-range -10 5", 2, "there is one for every μ > -π²"),
        ("--focusing --mu 43,273", 2, "ambiguous"),
        ("--focusing --mu x\x1b[2J", 2, r"'x\x1b[2J' is not a number"),
        ("--focusing --mu 5 --decay 2", 2, "decay must exceed 2"),
        ("--focusing --mu 5 -o missing/cert.msgpack", 2, "cannot write missing/cert.msgpack"),
        ("--focusing --mu 5 -o .", 2, "names a folder"),
        ("--focusing", 2, "together with --mu"),
        ("--mu 5", 2, "--focusing or --defocusing"),
        ("--focusing --defocusing --mu 5", 2, "not allowed with"),
        ("--focusing --mu-range 5 5", 2, "LOW < HIGH"),
        ("--focusing --mu-range 1 2 --digits 5", 2, "--digits"),
        ("--focusing --mu-range 1 2 --jobs 0", 2, "--jobs"),
        ("--focusing --mu 5 --scheduler x", 2, "--scheduler is for"),
        ("--cases missing.csv -o out", 2, "cannot read missing.csv"),
        ("--cases cases.csv", 2, "-o FOLDER"),
        ("--cases cases.csv -o -", 2, "-o FOLDER"),
        ("--cases cases.csv -o out --mu-range 1 2", 2, "not allowed with --cases"),
        ("--focusing --mu -pi^2+1", 2, "'-pi^2+1' is not a number"),
        ("--focusing --mu-range -inf -x", 2, "'-inf' is not a number"),
        ("--focusing --mu 5 --nodes -1e0", 2, "nodes must be a whole number"),
        ("--focusing --mu 5 --mu 6", 2, "--mu is given twice"),
        ("--focusing --mu 5 -o a -o b", 2, "-o is given twice"),
        ("--focusing --mu 5 --mu-range 1 2", 2, "not allowed with"),
        ("--focusing --mu-range 1 2 --digits=", 2, "--digits"),
        ("--focusing --mu-range 1 2 --jobs 1 --scheduler x", 2, "not allowed with"),
        ("--g 1", 2, "--g is for `prove trap` and `prove potential`"),
        ("--nodes 1 trap --g 1", 2, "trap must come first"),
        ("trap", 2, "give --g"),
        ("trap --g 0", 2, "g must not be 0"),
        ("trap --g 1 --mass 0", 2, "mass must be positive"),
        ("trap --g 1 --mass -1/2", 2, "mass must be positive"),
        ("trap --g 1 --mass 1 --mu 2", 2, "not allowed with"),
        ("trap --g 1 --charge -1", 2, "a charge needs dim 2"),
        ("trap --g 1 --aspect 2", 2, "an aspect needs dim 2 or 3"),
        ("trap --g 1 --odd", 2, "on a line, the dark soliton has nodes 1"),
        ("trap --g 1 --dim 2 --odd", 2, "odd needs an aspect"),
        ("trap --g 1 --dim 2 --aspect 2 --charge 1", 2, "a charge needs a round trap"),
        ("trap --g 1 --dim 3 --aspect 0", 2, "aspect must be positive"),
        ("trap --g 1 --dim 3 --aspect 2 --nodes 1", 2, "an aspect the trap has two axes, and"),
        ("trap --g 1 --dim 3 --odd --barrier 1 1", 2, "takes no barrier: V must be"),
        ("trap --g 1 --dim 3 --charge 1 --guess f", 2, "in 3-D the trap has two axes"),
        ("trap --g 1 --mu-range 2 -1", 2, "LOW < HIGH"),
        ("trap --g 1 --mu-range 1 2 --mass 1", 2, "not allowed with"),
        ("trap --g 1 --mu-range 1 2 --eigenvalues 0", 2, "drop eigenvalues"),
        ("trap --g 1 --mu-range 1 2 --guess f", 2, "a guess selects a single state"),
        ("trap --g 1 --mu-range 0.1 0.2", 2, "no such state in the range"),
        ("potential x --box 0 1 --g 1 --odd", 2, "--odd is for `prove trap`"),
        ("trap --g 1 --dim 4", 2, "from 1 to 3"),
        ("trap --g 1 --barrier -1 -1e-1", 2, "width must be positive, not -0.1"),
        ("trap --g 1 --barrier 1", 2, "expected 2 arguments"),
        ("trap --g 1 --eigenvalues all", 2, "eigenvalues must be a whole number"),
        ("trap --g 1 --focusing", 2, "--focusing is for `prove`"),
        ("trap --g 1 --dim 2 --rotation 0.3", 2, "ask for rotation, which nlsproof lacks"),
        ("trap --g 1 --Omega=0.3", 2, "ask for rotation"),
        ("trap --g 1 --eps-dd 0.5", 2, "ask for dipolar forces"),
        ("trap --g 1 --g12 0.5", 2, "ask for a second component"),
        ("trap --scattering-length 5 nm", 2, "no space before it"),
        ("potential x --g 1", 2, "--box"),
        ("potential --box 0 1 --g 1", 2, "EXPRESSION"),
        ("potential x --box -1/2 -1/2 --g 1", 2, "A < B"),
        ("potential x - 1 --box 0 1 --g 1", 2, "in quotes"),
        ("potential x --box 0 1 --g 1 --dim 2", 2, "--dim is for `prove trap`"),
        ("--defocusing --mu 1e4", 1, "--eigenvalues COUNT"),
        ("--defocusing --mu-range 10 1e4", 1, "shorter range"),
    ],
)
def test_a_failure_is_one_line_and_leaves_the_output_alone(
    words, code, cause, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cert.msgpack").write_bytes(b"earlier")
    assert cli.main(words.split()) == code
    output = capsys.readouterr()
    (line,) = output.err.splitlines()
    assert cause in line
    assert output.out == ""
    assert os.listdir(tmp_path) == ["cert.msgpack"]
    assert (tmp_path / "cert.msgpack").read_bytes() == b"earlier"


@pytest.mark.parametrize("accident", [KeyboardInterrupt(), OSError(28, "No space left")])
def test_an_accident_while_writing_leaves_the_old_file(accident, tmp_path, monkeypatch):
    def fail(_):
        raise accident

    monkeypatch.setattr(os, "fsync", fail)
    (tmp_path / "c").write_bytes(b"earlier")
    with pytest.raises((KeyboardInterrupt, InputError)):
        files.write_atomically(str(tmp_path / "c"), b"later")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"c": b"earlier"}


def test_writing_keeps_a_link_and_the_permissions(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.write_bytes(b"earlier")
    target.chmod(0o640)
    link.symlink_to(target)
    files.write_atomically(str(link), b"later")
    assert (link.is_symlink(), target.read_bytes()) == (True, b"later")
    assert target.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("command", ["prove", "check"])
def test_help_and_version(command):
    assert "examples:" in run(command, "--help", PYTHONIOENCODING="ascii").stdout
    assert run(command, "--version").stdout == f"nlsproof {checker.__version__}\n"


@pytest.mark.parametrize("name", ["paper.tex", "link.msgpack"])
def test_a_file_that_is_no_certificate_is_not_overwritten(name, tmp_path, capsys):
    (tmp_path / "paper.tex").write_text("format nlsproof")
    (tmp_path / "link.msgpack").symlink_to("paper.tex")
    assert cli.main(["--focusing", "--mu", "1", "-o", str(tmp_path / name)]) == 2
    assert "not a certificate" in capsys.readouterr().err
    assert (tmp_path / "paper.tex").read_text() == "format nlsproof"


@pytest.mark.parametrize("name", ["certificate", "empty", "damaged.msgpack"])
def test_what_is_replaced(name, tmp_path):
    earlier = {"certificate": proved(1, 2), "empty": b"", "damaged.msgpack": b"?"}
    (tmp_path / name).write_bytes(earlier[name])
    assert cli.main(["--focussing", "--mu", "1", "--mu", "1", "-o", str(tmp_path / name)]) == 0
    assert (tmp_path / name).read_bytes() == proved(1, 1)


@pytest.mark.parametrize("words", ["", "--focusing --mu-range 1 1.1"])
def test_standard_output_holds_the_certificate_alone(words, tmp_path, monkeypatch, capfdbinary):
    monkeypatch.chdir(tmp_path)
    assert cli.main([*words.split(), "-o", "-"]) == 0
    output = capfdbinary.readouterr()
    assert checker.check(output.out).controllable
    assert b"Wrote standard output" in output.err
    assert os.listdir(tmp_path) == []


def test_no_certificate_goes_to_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert cli.main(["-o", "-"]) == 2
    assert "binary" in capsys.readouterr().err


@pytest.mark.parametrize("expression", ["-x^2", "-pi*x", "-(x-1)^2", "-exp(-x^2) + 1", "-1"])
@pytest.mark.parametrize("place", [0, 3, 5, 7])
def test_an_expression_with_a_minus_sign_in_any_position(expression, place):
    words = ["--box", "-1e0", "-1/2", "--g", "-2", "-o", "-1.out"]
    words.insert(place, expression)
    command = arguments.parse(["potential", *words])
    assert command.given == {"expression": expression, "box": ["-1e0", "-1/2"], "g": "-2"}
    assert command.output == "-1.out"


def test_a_mistake_in_an_expression_is_pointed_at(capsys):
    assert cli.main(["potential", "x^2 + y", "--box", "0", "1", "--g", "1"]) == 2
    assert capsys.readouterr().err.splitlines()[1:] == ["  x^2 + y", "        ^"]


@pytest.mark.parametrize(
    ("words", "equation"),
    [([], "−φ'' + σμφ − σφ³ = 0"), (["trap"], "−½Δψ + Vψ"), (["potential"], "−½ψ'' + V(x)ψ")],
)
def test_the_help_prints_the_equation(words, equation, capsys):
    with pytest.raises(SystemExit):
        cli.main([*words, "--help"])
    assert equation in capsys.readouterr().out


@pytest.mark.parametrize("words", ["--focusing --mu x", "potential x --box 1 0 --g 1"])
def test_a_bad_request_never_waits_for_numpy(words):
    imports = run("prove", *words.split(), python_flags=["-X", "importtime"]).stderr
    assert "prover.kinds" in imports
    assert "numpy" not in imports
