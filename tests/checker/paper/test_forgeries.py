"""Each designed forgery is rejected, and for its own reason."""

import json
import re
import sys

import numpy as np
import pytest

import checker
from checker.errors import require
from tests.confirmation import confirm_verdict
from tests.support import packed, run

from . import editing, forgeries
from .forgeries import FORGERIES
from .format.malformed import MALFORMED

BY_NAME = {each.name: each for each in FORGERIES}


def waive(monkeypatch, reason):
    """Make the checker forget the requirement that gives this reason, and no other."""

    def lenient(certain, failure):
        require(certain or bool(re.search(reason.rpartition(": ")[2], failure)), failure)

    for name, module in list(sys.modules.items()):
        if name.startswith("checker.") and getattr(module, "require", None) is require:
            monkeypatch.setattr(module, "require", lenient)


@pytest.mark.parametrize("name", BY_NAME)
def test_a_forgery_is_rejected_for_its_own_reason(name):
    forgery = BY_NAME[name]
    with pytest.raises(checker.RejectedError, match=forgery.reason):
        checker.check(packed(forgery.tree()))


@pytest.mark.parametrize("name", [each.name for each in FORGERIES if each.sole_obstacle])
def test_a_forgery_would_pass_without_that_one_check(name, monkeypatch):
    forgery = BY_NAME[name]
    data = packed(forgery.tree())
    if forgery.sole_obstacle is True:
        waive(monkeypatch, forgery.reason)
    else:
        monkeypatch.setattr(forgery.sole_obstacle, lambda *_: None)
    assert checker.check(data).to_json()["verified"]


@pytest.mark.parametrize(
    "name", ["eigenpair_replaced_by_a_mirror_image", "two_eigenpairs_replaced_by_a_conjugate"]
)
def test_a_mirror_image_is_a_true_eigenpair_that_the_count_would_catch_too(name, monkeypatch):
    data = packed(BY_NAME[name].tree())
    waive(monkeypatch, BY_NAME[name].reason)
    with pytest.raises(checker.RejectedError, match="eigenpair 1 and eigenpair 2 overlap"):
        checker.check(data)


@pytest.mark.parametrize("name", [name for name in BY_NAME if name.endswith("between_samples")])
def test_a_bent_polynomial_is_right_at_three_samples_and_wrong_between(name):
    def at(t):
        tree = BY_NAME[name].tree()
        segment = tree["segments"][0]
        low, high = (float(segment["mu"][end]) for end in ("low", "high"))
        editing.change_all_numbers(segment, lambda p: np.polyval(p[::-1], t)[None])
        tree["segments"] = [segment]
        editing.set_mu(tree, (low + high + t * (high - low)) / 2)
        return packed(tree)

    assert all(checker.check(at(t)).controllable for t in (-1, 0, 1))
    with pytest.raises(checker.RejectedError, match="is not negative"):
        checker.check(at(0.5))


@pytest.mark.parametrize("factor", [1e-30, -1e30, 2j])
def test_gamma_stays_true_at_any_scale_of_the_eigenvector(factor):
    tree = forgeries.COMPLETE()
    before = checker.check(packed(tree)).eigenvalues[0]
    pair = editing.eigenpairs_of(tree)[0]
    editing.change_beta(pair, lambda beta: beta + 0 * factor)  # complex, if the factor is
    editing.rescale(tree, pair, factor)
    verdict = checker.check(packed(tree))
    confirm_verdict(verdict)
    assert verdict.eigenvalues[0].gamma.overlaps(before.gamma)
    assert verdict.eigenvalues[0].gamma_abs.rad() < 2 * before.gamma_abs.rad()


def test_the_command_refuses_them_all_with_assertions_off(tmp_path):
    files = {each.name: (packed(each.tree()), each.reason) for each in FORGERIES}
    files |= {name: (build(), reason) for name, (build, reason) in MALFORMED.items()}
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data)
    for names, code in ((BY_NAME, 1), (MALFORMED, 2)):
        result = run("check", "--json", *names, cwd=tmp_path, python_flags=["-O"])
        assert result.returncode == code
        for name, line in zip(names, result.stdout.splitlines(), strict=True):
            printed = json.loads(line)
            assert printed["verified"] is False
            assert re.search(files[name][1], printed["error"]), printed
