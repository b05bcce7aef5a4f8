"""recheck.py as a referee meets it: with its folder alone, and saying what `check` says."""

import ast
import re
import shutil
import subprocess
import sys

import pytest

from certificates import recheck
from tests.support import DATA, ROOT, environment, packed, run, tree_of

SAMPLES = sorted((DATA / "format-1").glob("*.msgpack"))
SCRIPT = ROOT / "certificates/recheck.py"


def sample(name):
    return tree_of((DATA / f"format-1/{name}.msgpack").read_bytes())


def last_lines(output):
    return re.findall(r"^(?:VERIFIED|REJECTED: \d+ of).*", output, re.MULTILINE)


def test_it_accepts_the_frozen_samples_with_the_last_lines_of_check(tmp_path, capsys):
    unclaimed, partial_range = sample("controllable") | {"claim": "complete"}, sample("range")
    partial_range["claim"] = "partial"
    for segment in partial_range["segments"]:
        segment["spectrum"].update(tail_from=None, eigenpairs=[])
    (tmp_path / "unclaimed").write_bytes(packed(unclaimed))
    (tmp_path / "partial_range").write_bytes(packed(partial_range))
    files = [*map(str, SAMPLES), *map(str, tmp_path.iterdir())]
    assert recheck.main(files) == 0
    ours = last_lines(capsys.readouterr().out)
    assert ours == last_lines(run("check", *files).stdout)
    assert ours[-1] == "VERIFIED: all 7 files, 3 of them PARTIAL"


@pytest.mark.parametrize(
    ("name", "said", "unsaid"),
    [
        ("range", ["σ = -1 and every μ in [15, 18]", "spectrally stable", "Cited"], ["unstable"]),
        ("unstable", ["σ = +1 and μ = -20", "1 node", "unstable"], [" stable", "Cited"]),
        ("partial", ["2 node", "Each listed eigenvalue"], ["Every", "stable"]),
        ("state", ["μ = 50", "locally unique"], ["eigenvalue"]),
    ],
)
def test_it_states_the_problem_and_what_is_proved(name, said, unsaid, capsys):
    assert recheck.main([str(DATA / f"format-1/{name}.msgpack")]) == 0
    output = capsys.readouterr().out
    assert [text for text in said + unsaid if text in output] == said
    assert output.splitlines()[-1].startswith("VERIFIED")


def test_the_exit_code_is_the_highest(tmp_path, capsys):
    false = tmp_path / "false\x1b[2J\nVERIFIED"
    false.write_bytes(packed(sample("state") | {"sigma": 1}))
    for others, code, last in (
        ([false], 1, "REJECTED: 1 of 2 files"),
        ([tmp_path / "missing", false], 2, "REJECTED: 1 of 3 files, and 1 NOT CHECKED"),
        ([tmp_path], 2, "NOT CHECKED: 1 of 2 files"),
    ):
        files = [*map(str, others), str(SAMPLES[0])]
        assert recheck.main(files) == code
        output = capsys.readouterr().out
        assert output.splitlines()[-1] == run("check", *files).stdout.splitlines()[-1] == last
        assert len(re.findall("^VERIFIED", output, re.MULTILINE)) == 1
        assert "\x1b" not in output


def test_a_missing_file_ends_as_it_does_in_check(tmp_path, capsys):
    assert recheck.main([str(tmp_path / "missing")]) == 2
    printed = capsys.readouterr()
    assert printed.out == run("check", tmp_path / "missing").stdout
    assert "missing" in printed.err


def test_a_newer_format_is_not_for_it(tmp_path, capsys):
    (tmp_path / "new").write_bytes(packed({"format": "nlsproof", "version": 4, "depth": 0.5}))
    assert recheck.main([str(tmp_path / "new")]) == 2
    assert "REJECTED: format version 4 is too new: upgrade nlsproof" in capsys.readouterr().out


def test_it_runs_from_anywhere_with_only_its_schema_and_without_flint(tmp_path):
    folder = tmp_path / "archive"
    folder.mkdir()
    shutil.copy(SCRIPT, folder)
    for name in ("flint", "numpy", "checker", "prover"):
        (folder / f"{name}.py").write_text("raise SystemExit(9)")

    def run_copy(file=SAMPLES[0]):
        command = [sys.executable, "-O", folder / "recheck.py", file]
        variables = environment(PYTHONPATH="", PYTHONIOENCODING="ascii")
        return subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)

    without_schema = run_copy()
    assert without_schema.returncode == 2
    assert "belongs beside recheck.py" in without_schema.stderr
    shutil.copy(recheck.SCHEMA, folder)
    result = run_copy()
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.endswith("VERIFIED: complete, simple, controllable\n")
    trap = DATA / "format-3/trap.msgpack"
    for name in ("condensate-3.schema.json", "recheck_condensate.py"):
        without = run_copy(trap)
        assert (without.returncode, f"{name}, which belongs beside" in without.stderr) == (2, True)
        shutil.copy(SCRIPT.with_name(name), folder)
    result = run_copy(trap)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.endswith("VERIFIED: the state and 4 frequencies, spectrally stable\n")


@pytest.mark.parametrize("name", ["certificate", "mass", "condensate", "condensate-3"])
def test_the_archive_holds_a_copy_of_the_schema(name):
    original = ROOT / f"schemas/{name}.schema.json"
    copy = SCRIPT.with_name(original.name)
    assert copy.read_bytes() == original.read_bytes(), f"copy {original} to the archive"


def test_a_given_mass_ends_as_it_does_in_check(capsys):
    files = list(map(str, (DATA / "format-2-mass").glob("*.msgpack")))
    assert recheck.main(files) == 0
    output = capsys.readouterr().out
    assert last_lines(output) == last_lines(run("check", *files).stdout)
    assert "at which ∫φ² = 13" in output


def test_the_summary_has_a_line_for_each_file(tmp_path, capsys):
    state, missing = DATA / "format-1/state.msgpack", tmp_path / "missing"
    assert recheck.main(["--summary", str(state), str(missing)]) == 2
    assert capsys.readouterr().out.splitlines() == [
        f"{state}: VERIFIED: PARTIAL, only the state; nothing for all n",
        f"{missing}: NOT CHECKED: nothing to read",
        "NOT CHECKED: 1 of 2 files",
    ]


def test_the_inline_metadata_names_what_it_imports():
    source = SCRIPT.read_text(encoding="utf-8")
    block = re.search(r"^# /// script\n(.*?)^# ///$", source, re.MULTILINE | re.DOTALL)[1]
    declared = ast.literal_eval(re.search(r"dependencies = (.*)", block)[1])
    source += SCRIPT.with_name("recheck_condensate.py").read_text(encoding="utf-8")
    imported = set(re.findall(r"^ *(?:import|from) (\w+)", source, re.MULTILINE)) - {"recheck"}
    assert {each.partition(">")[0] for each in declared} == imported - sys.stdlib_module_names
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    assert all(f'"{each}"' in project for each in declared)
