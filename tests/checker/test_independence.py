"""The checker needs nothing but the standard library, python-flint and msgpack."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import flint
import msgpack
import pytest

from tests.support import ROOT, proved

SOURCES = sorted((ROOT / "checker").rglob("*.py"))


def test_it_verifies_with_nothing_else_installed(tmp_path):
    shutil.copytree(ROOT / "checker", tmp_path / "checker")
    for package in (flint, msgpack):
        folder = Path(package.__file__).parent
        (tmp_path / folder.name).symlink_to(folder)
    (tmp_path / "cert.msgpack").write_bytes(proved(1, "12.898"))

    def python(*arguments):
        command = [sys.executable, "-S", "-E", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)

    for absent in ("prover", "numpy", "mpmath"):
        assert b"ModuleNotFoundError" in python("-c", f"import {absent}").stderr
    assert python("-m", "checker", "cert.msgpack", "--require", "controllable").returncode == 0


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.name)
def test_no_foreign_import_no_assert_and_no_float(source):
    allowed = {*sys.stdlib_module_names, "flint", "msgpack"}
    for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
        assert not isinstance(node, ast.Assert)
        assert not (isinstance(node, ast.Name) and node.id in ("float", "complex"))
        assert not (isinstance(node, ast.Constant) and isinstance(node.value, float | complex))
        if isinstance(node, ast.Import):
            assert {alias.name.split(".")[0] for alias in node.names} <= allowed
        if isinstance(node, ast.ImportFrom) and node.level == 0:
            assert node.module.split(".")[0] in allowed
