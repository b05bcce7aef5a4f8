"""Near a true double eigenvalue: fine enclosures succeed, and coarse ones never say simple."""

from fractions import Fraction

import pytest

import checker
from tests import oracle
from tests.confirmation import confirm_verdict
from tests.support import packed, proved, tree_of

from . import editing

# With σ = −1 and two nodes, an odd-mode and an even-mode eigenvalue cross between these μ.
BELOW, ABOVE = "105.460720625", "105.460720635"
BETA = 73.697691
COARSE = Fraction(1, 10**6)  # as a radius for β, far more than the two are apart


def near_crossing(mu, eigenvalues):
    return proved(-1, mu, 2, eigenvalues)


def crossing_pairs(tree):
    pairs = [
        pair for pair in editing.eigenpairs_of(tree) if abs(editing.beta_of(pair) - BETA) < 1e-5
    ]
    assert len(pairs) == 2
    return pairs


def coarsen(pair, beta_radius):
    pair["radius"] = str(beta_radius / Fraction(pair["theta"]))


def test_the_two_eigenvalues_cross_within_1e_8():
    def gap(mu):
        odd, even = (oracle.state(-1, mu, 2).eigenvalue(modes, BETA) for modes in ("odd", "even"))
        return (odd.beta - even.beta).real

    assert gap(BELOW) * gap(ABOVE) < 0
    assert abs(gap(BELOW) - gap(ABOVE)) < float(COARSE) / 10


@pytest.mark.parametrize("mu", [BELOW, ABOVE])
@pytest.mark.parametrize("eigenvalues", ["all", 3])
def test_the_proof_succeeds_beside_the_crossing(mu, eigenvalues):
    verdict = checker.check(near_crossing(mu, eigenvalues))
    assert verdict.simple == (eigenvalues == "all")
    assert sum(abs(complex(each.beta) - BETA) < 1e-5 for each in verdict.eigenvalues) == 2
    confirm_verdict(verdict)


@pytest.mark.parametrize("which", [0, 1])
def test_one_coarse_enclosure_spoils_a_complete_proof(which, monkeypatch):
    tree = tree_of(near_crossing(BELOW, "all"))
    coarsen(crossing_pairs(tree)[which], COARSE)
    with pytest.raises(checker.RejectedError, match="overlap, so they are not proved distinct"):
        checker.check(packed(tree))
    monkeypatch.setattr("checker.paper.theorems.spectrum.confirm_disjoint", lambda discs: None)
    assert checker.check(packed(tree)).simple


@pytest.mark.parametrize("which", [0, 1])
def test_a_coarse_enclosure_is_not_simple_even_if_its_neighbour_is_left_out(which, monkeypatch):
    tree = tree_of(near_crossing(BELOW, 3))
    pairs = crossing_pairs(tree)
    neighbour, kept = pairs.pop(1 - which), pairs[0]
    editing.spectrum_of(tree)["eigenpairs"] = [kept]
    assert len(checker.check(packed(tree)).eigenvalues) == 1
    coarsen(kept, COARSE)
    with pytest.raises(
        checker.RejectedError, match=f"not proved simple, against class {neighbour['class']}"
    ):
        checker.check(packed(tree))
    monkeypatch.setattr("checker.paper.theorems.segment.exclude_other_classes", lambda *_: [])
    assert len(checker.check(packed(tree)).eigenvalues) == 1


def test_a_segment_across_the_crossing_is_not_simple(monkeypatch):
    """Every radii polynomial is negative, and the claim is false for one μ inside."""
    tree = tree_of(near_crossing(BELOW, "all"))
    editing.set_mu(tree, BELOW, ABOVE)
    editing.state_of(tree)["radius"] = "1e-8"
    for pair in editing.eigenpairs_of(tree):
        pair["radius"] = "1e-6"
    with pytest.raises(checker.RejectedError, match="overlap, so they are not proved distinct"):
        checker.check(packed(tree))
    monkeypatch.setattr("checker.paper.theorems.spectrum.confirm_disjoint", lambda discs: None)
    assert checker.check(packed(tree)).simple
