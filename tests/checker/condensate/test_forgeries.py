"""Each designed forgery is refused for its own reason, and every guard refuses at least one."""

import ast
import json
import re
from functools import cache
from pathlib import Path
from traceback import extract_tb

import pytest

import checker
from checker import condensate
from checker.condensate.theorems import spectrum
from checker.errors import require
from tests.checker.paper.test_forgeries import waive
from tests.support import run

from .forgeries import FORGERIES, forged, forged_files
from .forgeries.editing import packed, scale_profile, state, step_of, tree_of
from .forgeries.registry import PASSES
from .samples import FILES
from .truth import untruths

# The reader refuses a step that does not rise, so no file reaches this guard.
UNREACHABLE = "the {name} must rise"


@cache
def refusal(name):
    with pytest.raises(checker.CheckError) as caught:
        checker.check(forged(name))
    return caught.value


@pytest.mark.parametrize("name", FILES)
def test_what_the_forger_starts_from_is_true_and_outlives_the_editing(name):
    assert untruths(checker.check(packed(tree_of(name)))) == []


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refused_for_its_own_reason(name):
    assert type(refusal(name)) is FORGERIES[name].error
    assert re.search(FORGERIES[name].reason, str(refusal(name))), refusal(name)


@pytest.mark.parametrize("name", [name for name, each in FORGERIES.items() if each.unguarded])
def test_a_forgery_would_pass_without_that_one_guard(name, monkeypatch):
    forgery, data = FORGERIES[name], forged(name)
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

    reached = {place(refusal(name)) for name in FORGERIES}
    guards = {
        (file.name, node.lineno)
        for file in Path(condensate.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == require.__name__
        if UNREACHABLE not in ast.unparse(node)
    }
    assert len(guards) > 30
    assert guards - reached == set()


# These edits leave a true certificate, which must then say less.


def test_a_frequency_dropped_from_the_middle_ends_the_complete_list():
    step_of(tree := tree_of("trap"), 0).nearest(2).eigenpairs = []
    verdict = checker.check(packed(tree))
    assert (len(verdict.eigenvalues), untruths(verdict)) == (3, [])
    assert verdict.complete_below < 1.9


def test_an_honest_cluster_passes():
    assert [each.cluster for each in checker.check(FILES["wells"]).eigenvalues] == [1, 2, 2]


@pytest.mark.parametrize(("name", "q"), [("breaking", 1), ("window", 0)])
def test_a_disc_of_both_signs_without_its_pair_is_undecided_even_around_zero(name, q):
    for disc in step_of(tree := tree_of(name), q).discs:
        disc.pair = None
    verdict = checker.check(packed(tree))
    assert ([each.status for each in verdict.parts], verdict.thresholds) == (["undecided"], ())


def test_a_ripple_in_the_approximate_mass_only_widens_the_gap_at_the_fold():
    """Theorem F is about the true mass."""
    segment = state(tree := tree_of("fold"))
    tree["problem"]["mu_range"], tree["segments"] = segment["mu"], [segment]
    scale_profile(segment["profile"], 1, *[0] * 7, 1e-8)
    segment["radius"] = "1e-4"
    verdict, honest = checker.check(packed(tree)), checker.check(FILES["fold"])
    (low, high), true = (
        next(p.mu for p in verdict.parts if p.status == "undecided"),
        honest.parts[1].mu,
    )
    assert low < true[0] < true[1] < high
    assert untruths(verdict) == []


def test_a_mode_of_the_wrong_sign_beyond_a_large_reach_is_stable_but_no_minimizer():
    """Version 2 allows it, if R exceeds every instability. No inside disc is left to show it."""
    tree = tree_of("potential 2")
    tree["spectrum"]["sectors"][0].set_reach(9)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(spectrum, "instability_bound", lambda *_: 8)
        verdict = checker.check(packed(tree))
    assert (verdict.stable, verdict.minimizer, verdict.eigenvalues) == (True, False, ())


def test_the_command_refuses_them_all_with_assertions_off(tmp_path):
    for name, data in forged_files():
        (tmp_path / name).write_bytes(data)
    for error, code in ((checker.RejectedError, 1), (checker.MalformedError, 2)):
        names = [name for name, each in FORGERIES.items() if each.error is error]
        result = run("check", "--json", *names, cwd=tmp_path, python_flags=["-O"])
        assert result.returncode == code
        for name, line in zip(names, result.stdout.splitlines(), strict=True):
            printed = json.loads(line)
            assert printed["verified"] is False
            assert re.search(FORGERIES[name].reason, printed["error"]), printed
