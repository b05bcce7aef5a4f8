"""`nlsproof` is the three commands under one name."""

import pytest

import checker
from tests.support import DATA, run

STATE = DATA / "format-1" / "state.msgpack"


def test_prove_check_and_report(tmp_path):
    words = ("prove", "--focusing", "--mu", "-5", "--eigenvalues", "0")
    assert run("nlsproof", *words, cwd=tmp_path).returncode == 0
    for name, *flags in [("check", "--require", "stable"), ("report",)]:
        alone = run(name, "cert.msgpack", *flags, cwd=tmp_path)
        under = run("nlsproof", name, "cert.msgpack", *flags, cwd=tmp_path)
        assert (under.returncode, under.stdout) == (bool(flags), alone.stdout)


def test_help_and_version():
    assert all(name in run("nlsproof", "--help").stdout for name in ("prove", "check", "report"))
    assert run("nlsproof", "check", "--help").stdout.startswith("usage: nlsproof check")
    assert run("nlsproof", "--version").stdout == f"nlsproof {checker.__version__}\n"


@pytest.mark.parametrize("words", [[], ["cert.msgpack"], ["--", "check", STATE]])
def test_without_a_command_it_names_them(words):
    result = run("nlsproof", *words)
    assert (result.returncode, result.stdout, "COMMAND" in result.stderr) == (2, "", True)


def test_a_check_imports_nothing_of_the_search():
    imported = run("nlsproof", "check", STATE, python_flags=["-X", "importtime"]).stderr
    assert "checker.cli" in imported
    assert not any(name in imported for name in ("numpy", "prover.cli", "prover.report"))
