import hashlib
import json
import os

import pytest

import checker
from checker import cli
from tests.support import packed, proved, proved_range, run, tree_of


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


def test_balls_come_back_from_processes_no_smaller():
    certificate = proved_range(1, -20, -10, 1)
    alone, shared = (checker.check(certificate, jobs=n, details=True) for n in (1, 2))
    assert len(shared.snapshots) == 5 * shared.segments
    for one, other in zip(alone.snapshots, shared.snapshots, strict=True):
        assert other.eigenvalues[0].beta.contains(one.eigenvalues[0].beta)
        assert other.state.mass.rad() < 2 * one.state.mass.rad()


def test_an_accident_is_not_success(folder, check, monkeypatch):
    monkeypatch.setattr(cli, "check", lambda *_, **__: 1 / 0)
    code, output, error = check("ground.msgpack")
    assert (code, output, "internal error" in error) == (2, "", True)


def test_an_ascii_terminal_gets_a_verdict(folder):
    result = run("check", "ground.msgpack", cwd=folder, PYTHONIOENCODING="ascii")
    assert result.stdout.splitlines()[-1].startswith("VERIFIED")


def test_the_api_takes_bytes_or_a_path(folder):
    sources = (proved(1, "12.898"), "ground.msgpack", folder / "ground.msgpack")
    assert len({repr(checker.check(source)) for source in sources}) == 1
    with pytest.raises(TypeError):
        checker.check(os.getpid())
