"""Theorem E in the search: few sectors, a short reach, and `minimizer` wherever it holds."""

import msgpack
import numpy as np
import pytest

import checker
import prover
from prover.condensate.theorems import discs, sectors
from prover.condensate.theorems.bounds import Truncation, bounds

CHEAP = {"digits": 4, "eigenvalues": 2}
RING = {"dim": 2, "charge": 1, "barriers": [(10, 1)]}


def trap(g, **options):
    return checker.check(prover.prove_trap(g, **CHEAP | options))


@pytest.mark.parametrize(
    ("g", "options"),
    [
        pytest.param(10, {}, id="repulsive on the line"),
        pytest.param(100, {"dim": 3}, id="repulsive in space"),
        pytest.param(-3, {}, id="a bright soliton"),
        pytest.param(-1, {"dim": 3, "mu": "0.45"}, id="attractive before the fold"),
        pytest.param(50, RING, id="a current in a ring"),
        pytest.param(50, RING | {"charge": -1, "eigenvalues": 6}, id="the opposite current"),
    ],
)
def test_these_are_minimizers(g, options):
    verdict = trap(g, **options)
    assert verdict.minimizer
    assert verdict.stable


@pytest.mark.parametrize(
    ("g", "options", "stable"),
    [
        pytest.param(1, {"mu": 5, "nodes": 1}, True, id="a dark soliton"),
        pytest.param(1, {"mu": 6, "dim": 2, "charge": 1}, True, id="a vortex"),
        pytest.param(-1, {"dim": 3, "mu": "0.25"}, False, id="beyond the fold"),
        pytest.param(-1, {"mu": 1, "barriers": [(6, "1/2")]}, False, id="symmetry breaks"),
    ],
)
def test_these_are_not(g, options, stable):
    verdict = trap(g, **options)
    assert not verdict.minimizer
    assert (verdict.stable, verdict.unstable) == (stable, not stable)


@pytest.mark.parametrize(("nodes", "minimizer"), [(0, True), (1, False)])
def test_in_a_box_only_the_ground_state_is_one(nodes, minimizer):
    data = prover.prove_potential("x^2 + x", (-4, 4), -1, nodes=nodes, **CHEAP)
    assert checker.check(data).minimizer == minimizer


def test_an_instability_above_the_list_is_still_found():
    """Three nodes are unstable at a high frequency, and only the lowest is asked for."""
    verdict = trap(1, mu="3.7", nodes=3, eigenvalues=1)
    longer = trap(1, mu="3.7", nodes=3, eigenvalues=8)
    assert (verdict.stable, verdict.minimizer) == (longer.stable, False)
    assert verdict.growth_rate.overlaps(longer.growth_rate)
    assert verdict.growth_rate > 0


def test_one_empty_sector_ends_the_list_and_the_reach_holds_little_more_than_it():
    data = prover.prove_trap(1, mu=20, dim=3, digits=4, eigenvalues=3)
    assert [each.sector for each in checker.check(data).eigenvalues] == [1, 2, 3]
    listed = msgpack.unpackb(data)["segments"][0]["spectrum"]["sectors"]
    assert [each["q"] for each in listed] == [0, 1, 2, 3, 4]
    assert listed[-1]["steps"][0]["inside"] == []
    assert all(float(each["steps"][0]["reach"]) < 3 for each in listed)


def test_a_long_ladder_of_equal_gaps_is_arranged():
    levels = np.arange(1.0, 521)
    a, signs = np.diag(np.append(levels, levels)), np.repeat([1.0, -1.0], len(levels))
    truncation = Truncation(a, 0 * a, signs, [[len(levels)]] * 2, 521)
    step = discs.bogoliubov(truncation, None, symmetric=True, cutoff=2.1)
    assert sorted(each.centres[0].real for each in step.inside) == [-2, -1, 1, 2]
    assert bounds([truncation], step).theta < 1e-9


def test_the_bounds_in_doubles_foresee_the_checkers(monkeypatch):
    foreseen, locate = [], sectors.locate

    def recording(*arguments):
        found = locate(*arguments)
        foreseen.append(found.bounds.theta)
        return found

    monkeypatch.setattr(sectors, "locate", recording)
    data = prover.prove_trap(1, mu=12, nodes=1, **CHEAP)
    proved = [float(each.theta) for each in checker.check(data, details=True).proofs]
    assert max(foreseen) > 0.5
    assert proved == pytest.approx(foreseen, abs=0.04)
