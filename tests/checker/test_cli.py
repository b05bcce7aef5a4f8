import hashlib
import json
import os
import re
import subprocess
from fractions import Fraction
from unittest.mock import Mock

import flint
import pytest

import checker
from checker import cli, command
from tests.support import (
    command_line,
    environment,
    packed,
    proved,
    proved_range,
    proved_trap,
    run,
    tree_of,
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ground.msgpack").write_bytes(proved(1, "12.898"))
    (tmp_path / "excited.msgpack").write_bytes(proved(1, "-20", 1))
    (tmp_path / "partial.msgpack").write_bytes(proved(1, "12.898", eigenvalues=2))
    return tmp_path


@pytest.fixture
def check(capsys):
    def call(*words):
        code = cli.main(words)
        return code, *capsys.readouterr()

    return call


def spoiled():
    tree = tree_of(proved(1, "12.898"))
    tree["segments"][0]["spectrum"]["eigenpairs"][2]["radius"] = "1e-60"
    return packed(tree)


@pytest.mark.parametrize(
    ("file", "codes"), [("ground", [0, 0, 0]), ("excited", [0, 0, 1]), ("partial", [1, 1, 1])]
)
def test_require(folder, check, file, codes):
    claims = ("complete", "simple", "controllable")
    results = [check(f"{file}.msgpack", "--require", claim) for claim in claims]
    assert [code for code, _, _ in results] == codes
    for code, output, _ in results:
        assert output.splitlines()[-1].startswith("REJECTED" if code else "VERIFIED")


def test_the_text_separates_proved_open_and_cited(folder, check):
    ground, excited, partial = (check(f"{f}.msgpack")[1] for f in ("ground", "excited", "partial"))
    assert "Beauchard" in ground.split("Cited, not checked:")[1]
    assert "spectrally stable" in ground
    assert "spectrally unstable, with growth rate" in excited
    assert "controllab" not in excited
    assert "Left open:" in partial
    assert partial.splitlines()[-1].startswith("VERIFIED: PARTIAL")
    assert "(A) Γ ≠ 0 for every" not in partial


def test_json_is_one_line_for_each_file_and_the_worst_code_wins(folder, check):
    assert check(".")[1].splitlines()[-1] == "VERIFIED: all 3 files, 1 of them PARTIAL"
    (folder / "spoiled.msgpack").write_bytes(spoiled())
    code, output, _ = check(".", "--json")
    results = [json.loads(line) for line in output.splitlines()]
    assert (code, [each["verified"] for each in results]) == (1, [True, True, True, False])
    assert results[1]["sha256"] == hashlib.sha256(proved(1, "12.898")).hexdigest()
    assert set(results[3]) == {"file", "verified", "error", "cause", "checker"}
    assert check(".", "missing")[0] == 2
    assert check(".")[1].splitlines()[-1] == "REJECTED: 1 of 4 files"


def test_a_failure_names_the_eigenpair_the_mode_and_the_polynomial():
    pattern = r"eigenpair 3: p_k\(r\) = [0-9.e-]+ is not negative at k = \d+"
    with pytest.raises(checker.RejectedError, match=pattern):
        checker.check(spoiled())


def test_verbose_shows_each_proof(folder, check):
    proofs = json.loads(check("partial.msgpack", "--json", "--verbose")[1])["proofs"]
    assert len(proofs) == 1 + 2 + 2
    assert all(float(each["p"]) < 0 < float(each["Z"]) < float(each["r"]) for each in proofs)
    assert "p_k(r)" in check("partial.msgpack", "--verbose")[1]


@pytest.mark.parametrize(
    ("path", "cause"),
    [("missing", "No such file"), ("empty", "no certificate"), ("cut", "truncated")],
)
def test_no_certificate_is_one_line_and_code_2(folder, check, path, cause):
    (folder / "empty").mkdir()
    (folder / "cut").write_bytes(proved(1, "12.898")[:-100])
    code, output, error = check(path)
    (line,) = error.splitlines()
    assert (code, cause in line, cause in output) == (2, True, False)
    assert output.startswith("REJECTED" if path == "cut" else "NOT CHECKED")


def test_a_file_name_cannot_steer_the_terminal(folder, check):
    (folder / "x\x1b[2J\nVERIFIED.msgpack").write_bytes(b"")
    _, output, error = check(".")
    assert "\x1b" not in output + error
    assert r"x\x1b[2J\nVERIFIED.msgpack" in output


def test_processes_give_the_same_verdicts(folder):
    (folder / "range.msgpack").write_bytes(proved_range(1, -20, -10, 1))
    for path in (".", "range.msgpack"):
        alone, shared = (run("check", path, "--json", "--jobs", n, cwd=folder) for n in (1, 2))
        assert (shared.returncode, shared.stdout) == (0, alone.stdout)


def test_segments_in_processes_give_the_same_verdict():
    certificate = proved_range(1, -20, -10, 1)
    alone, shared = (checker.check(certificate, jobs=n, details=True) for n in (1, 2))
    assert len(shared.snapshots) == 5 * shared.segments > 5
    assert shared == alone


def test_an_accident_is_not_success(folder, check, monkeypatch):
    monkeypatch.setattr(command, "check", lambda *_, **__: 1 / 0)
    code, output, error = check("ground.msgpack")
    assert (code, output, "internal error" in error) == (2, "", True)


@pytest.mark.parametrize(("accident", "code"), [(KeyboardInterrupt, 130), (MemoryError, 2)])
@pytest.mark.parametrize("flags", [[], ["--summary"]])
def test_a_run_cut_short_does_not_end_on_verified(
    folder, check, monkeypatch, accident, code, flags
):
    verdicts = Mock(side_effect=[checker.check("ground.msgpack"), accident])
    monkeypatch.setattr(command, "check", verdicts)
    found, output, _ = check("ground.msgpack", "excited.msgpack", "partial.msgpack", *flags)
    assert (found, output.splitlines()[-1]) == (code, "NOT CHECKED: stopped after 1 of 3 files")


def test_a_file_named_like_an_option_is_not_taken_for_one(folder):
    (folder / "--version").write_bytes(proved(1, "12.898"))
    result = run("check", "--version", "ground.msgpack", cwd=folder)
    assert (result.returncode, result.stdout, "put ./ before" in result.stderr) == (2, "", True)
    assert run("check", "--", "--version", cwd=folder).stdout.splitlines()[-1].startswith("VERIF")


def test_an_ascii_terminal_gets_a_verdict(folder):
    result = run("check", "ground.msgpack", cwd=folder, PYTHONIOENCODING="ascii")
    assert result.stdout.splitlines()[-1].startswith("VERIFIED")


def test_the_api_takes_bytes_or_a_path(folder):
    sources = (proved(1, "12.898"), "ground.msgpack", folder / "ground.msgpack")
    assert len({repr(checker.check(source)) for source in sources}) == 1
    with pytest.raises(TypeError):
        checker.check(os.getpid())


@pytest.mark.parametrize(
    ("file", "codes"), [("ground", [0, 1]), ("excited", [1, 0]), ("partial", [1, 1])]
)
def test_require_stability(folder, check, file, codes):
    assert [
        check(f"{file}.msgpack", "--require", each)[0] for each in ("stable", "unstable")
    ] == codes


@pytest.mark.parametrize(
    ("file", "requirement", "reason"),
    [
        ("excited", "stable", "proves the opposite, that the state is spectrally unstable"),
        ("ground", "unstable", "proves the opposite, that the state is spectrally stable"),
        ("partial", "stable", "does not prove that"),
        ("partial", "unstable", "does not prove that"),
        ("excited", "controllable", "does not prove that"),
        ("ground", "minimizer", "does not prove that"),
    ],
)
def test_an_unmet_requirement_says_what_is_proved(folder, check, file, requirement, reason):
    line = f"REJECTED: --require {requirement} is not met: the certificate {reason}\n"
    assert check(f"{file}.msgpack", "--require", requirement) == (1, line, "")


def test_a_minimizer_may_be_required(folder, check):
    (folder / "cloud").write_bytes(proved_trap(1, digits=3, eigenvalues=1))
    (folder / "soliton").write_bytes(proved_trap(1, nodes=1, digits=3, eigenvalues=1))
    assert (
        check("cloud", "--require", "minimizer")[0]
        == check("soliton", "--require", "stable")[0]
        == 0
    )
    code, output, _ = check("soliton", "--require", "minimizer")
    assert (code, output.endswith("the certificate does not prove that\n")) == (1, True)


def test_a_range_may_prove_the_opposite_on_a_part(folder, check):
    (folder / "range").write_bytes(
        proved_trap(1, dim=2, charge=2, mu_range=("4.6", "4.8"), digits=1)
    )
    unstable, _, stable = checker.check("range").to_json()["parts"]
    for requirement, part in (("stable", unstable), ("unstable", stable)):
        code, output, _ = check("range", "--require", requirement)
        ending = "the opposite, that the state is spectrally {}, on the part μ in [{}, {}]\n"
        assert (code, output.endswith(ending.format(part["status"], *part["mu"]))) == (1, True)
    assert check("range", "--require", "minimizer")[1].endswith("does not prove that\n")


def test_every_requirement_counts(folder, check):
    assert check("excited.msgpack", "--require", "stable", "--require", "simple")[0] == 1


def test_the_summary_is_one_line_for_each_file(folder, check):
    (folder / "spoiled.msgpack").write_bytes(spoiled())
    code, output, _ = check(".", "--summary")
    *lines, last = output.splitlines()
    assert (code, last) == (1, check(".")[1].splitlines()[-1])
    assert [line.split(": ")[1] for line in lines] == 3 * ["VERIFIED"] + ["REJECTED"]
    assert lines[0].endswith("complete, simple (1-node state for σ = +1 (focusing) and μ = -20)")
    alone = check("ground.msgpack", "--summary")[1].splitlines()
    assert alone[1:] == check("ground.msgpack")[1].splitlines()[-1:]


def test_a_missing_file_is_no_failed_proof(folder, check):
    (folder / "spoiled.msgpack").write_bytes(spoiled())
    (folder / "junk").write_text("junk")
    code, output, error = check("ground.msgpack", "missing")
    assert (code, output.splitlines()[-1]) == (2, "NOT CHECKED: 1 of 2 files")
    assert ("REJECTED" in output, (output + error).count("No such file")) == (False, 1)
    assert check(".", "missing")[1].endswith("REJECTED: 1 of 5 files, and 1 NOT CHECKED\n")
    lines = check("spoiled.msgpack", "junk", "missing", "--json")[1].splitlines()
    assert [json.loads(line)["cause"] for line in lines] == ["rejected", "malformed", "unreadable"]


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_digits_are_shown_up_to_what_was_proved(folder, check, flags):
    peak = checker.check("ground.msgpack").to_json()["state"]["peak"]
    for digits, places in (0, 0), (5, 5), (18, 18), (10**9, len(peak[0].partition(".")[2])):
        output = check("ground.msgpack", "--digits", str(digits), *flags)[1].replace('"', "")
        low, high = re.search(r"peak.*?\[(.*?), (.*?)\]", output).groups()
        assert Fraction(low) <= Fraction(peak[0]) < Fraction(peak[1]) <= Fraction(high)
        assert len(low.partition(".")[2]) == places


@pytest.mark.parametrize("command", ["check", "report"])
def test_standard_input(folder, command):
    data = proved(1, "12.898")
    words = command_line(command, "-", "partial.msgpack", *["--jobs", "2"] * (command == "check"))
    result = subprocess.run(words, input=data, env=environment(), capture_output=True, check=True)
    assert hashlib.sha256(data).hexdigest().encode() in result.stdout


@pytest.mark.parametrize("words", [["check"], ["report", "--format", "markdown"]])
def test_the_output_is_utf_8_whatever_the_code_page(folder, words):
    output = run(*words, "ground.msgpack", PYTHONIOENCODING="cp1252").stdout
    assert "−φ'' + σμφ − σφ³ = 0" in output


def test_the_versions_are_given(folder, check):
    versions = [checker.__version__, flint.__version__, flint.__FLINT_VERSION__]
    assert list(json.loads(check("ground.msgpack", "--json")[1])["checker"].values()) == versions
    assert (
        "nlsproof {}, python-flint {} and FLINT {}".format(*versions) in check("ground.msgpack")[1]
    )
