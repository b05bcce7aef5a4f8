"""Each designed forgery is refused for its own reason, and every guard refuses at least one."""

import ast
import json
import re
from functools import cache
from pathlib import Path
from traceback import extract_tb

import pytest

import checker
from checker import condensate as discs
from checker.errors import require
from tests.checker.paper.test_forgeries import waive
from tests.support import packed, run

from . import editing, forgeries
from .forgeries import FORGERIES, PASSES
from .truth import untruths

BY_NAME = {each.name: each for each in FORGERIES}
BASES = [name for name, value in vars(forgeries).items() if name.isupper() and callable(value)]


@cache
def forged(name):
    return packed(BY_NAME[name].tree())


@cache
def refusal(name):
    with pytest.raises(checker.CheckError) as caught:
        checker.check(forged(name))
    return caught.value


@pytest.mark.parametrize("name", BASES)
def test_what_the_forger_starts_from_is_true(name):
    assert untruths(checker.check(packed(getattr(forgeries, name)()))) == []


@pytest.mark.parametrize("name", BY_NAME)
def test_a_forgery_is_refused_for_its_own_reason(name):
    assert type(refusal(name)) is BY_NAME[name].error
    assert re.search(BY_NAME[name].reason, str(refusal(name))), refusal(name)


@pytest.mark.parametrize("name", [each.name for each in FORGERIES if each.unguarded])
def test_a_forgery_would_pass_without_that_one_guard(name, monkeypatch):
    forgery, data = BY_NAME[name], forged(name)
    if forgery.guard:
        monkeypatch.setattr(*forgery.guard)
    else:
        waive(monkeypatch, forgery.reason)
    verdict = checker.check(data)
    assert verdict.to_json()["verified"]
    assert forgery.unguarded == PASSES or forgery.unguarded in untruths(verdict)


def test_every_guard_is_what_refuses_some_forgery():
    def place(error):
        while isinstance(error.__context__, checker.CheckError):
            error = error.__context__
        *_, caller, last = extract_tb(error.__traceback__)
        return (Path(caller.filename).name, caller.lineno) if last.name == require.__name__ else ()

    reached = {place(refusal(name)) for name in BY_NAME}
    guards = {
        (file.name, node.lineno)
        for file in Path(discs.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == require.__name__
    }
    assert len(guards) > 25
    assert guards - reached == set()


def test_a_frequency_dropped_from_the_middle_ends_the_complete_list():
    tree = forgeries.GROUND()
    editing.nearest(editing.sectors_of(tree)[0], 2)["eigenpairs"] = []
    verdict = checker.check(packed(tree))
    assert (len(verdict.eigenvalues), untruths(verdict)) == (3, [])
    assert verdict.complete_below < 1.9


def test_an_honest_cluster_passes():
    tree = forgeries.BOXED_WELLS()
    forgeries.cluster(tree)
    verdict = checker.check(packed(tree))
    assert ([each.cluster for each in verdict.eigenvalues], untruths(verdict)) == ([1, 2, 2], [])


def test_the_command_refuses_them_all_with_assertions_off(tmp_path):
    for name in BY_NAME:
        (tmp_path / name).write_bytes(forged(name))
    for error, code in ((checker.RejectedError, 1), (checker.MalformedError, 2)):
        names = [each.name for each in FORGERIES if each.error is error]
        result = run("check", "--json", *names, cwd=tmp_path, python_flags=["-O"])
        assert result.returncode == code
        for name, line in zip(names, result.stdout.splitlines(), strict=True):
            printed = json.loads(line)
            assert printed["verified"] is False
            assert re.search(BY_NAME[name].reason, printed["error"]), printed
