"""Helpers that tests of every part share."""

import os
import subprocess
import sys
from functools import cache
from pathlib import Path

import msgpack

import prover

ROOT = Path(__file__).parent.parent
DATA = Path(__file__).parent / "data"
FROZEN_FILES = sorted(DATA.glob("format-*/*.msgpack"))
MODULES = {
    "prove": "prover",
    "check": "checker",
    "report": "prover.report",
    "nlsproof": "prover.command",
}

# Certificates are proved once in a test process.
proved = cache(prover.prove)
proved_range = cache(prover.prove_range)
proved_trap = cache(prover.prove_trap)
proved_potential = cache(prover.prove_potential)


def tree_of(certificate):
    return msgpack.unpackb(certificate)


def packed(tree):
    return msgpack.packb(tree)


def command_line(command, *arguments, python_flags=()):
    return [sys.executable, *python_flags, "-m", MODULES[command], *map(str, arguments)]


def environment(**changes):
    return os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"} | changes


def run(command, *arguments, cwd=None, python_flags=(), **variables):
    """Run `prove`, `check` or `report` as a user would. It must never show a traceback."""
    result = subprocess.run(
        command_line(command, *arguments, python_flags=python_flags),
        cwd=cwd,
        env=environment(**variables),
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert "Traceback" not in result.stderr, result.stderr
    assert "internal error" not in result.stderr, result.stderr
    return result
