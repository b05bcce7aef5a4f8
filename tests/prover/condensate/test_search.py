"""The search takes the branch that was asked for, and says why when it cannot."""

import re

import pytest

import checker
import prover
from prover import InputError, ProofError
from prover.condensate import attempt
from prover.errors import SearchError


def trap(g, **options):
    return checker.check(prover.prove_trap(g, **{"digits": 6} | options))


def box(expression, walls, g, **options):
    return checker.check(prover.prove_potential(expression, walls, g, **{"digits": 6} | options))


@pytest.mark.parametrize(
    ("g", "options", "reason"),
    [
        (1, {"mu": "0.5"}, "above the linear level 0.5"),
        (-1, {"mu": "2.6", "nodes": 2}, "below the linear level 2.5"),
        (1, {"mu": 4, "dim": 2, "charge": -2, "nodes": 1}, "above the linear level 5"),
    ],
)
def test_where_there_is_no_state(g, options, reason):
    with pytest.raises(InputError, match=f"there is no such state.*{reason}"):
        trap(g, **options)


@pytest.mark.parametrize(
    ("g", "options", "reason"),
    [
        (1, {"mu": "0.6", "barriers": [(1, 1)]}, "above the linear level ≈ 1.16612"),
        (-8, {"dim": 3}, r"turns back.*about 0.9031.*-7.225.*--guess.*--mu-range 0.16 0.56"),
        (-2, {"dim": 2, "mass": 3}, r"levels off.*about 2.92.*-5.85.*--guess.*--mu-range"),
        (-400, {"dim": 3, "barriers": [(20, 2), (-20, 1)]}, "first branch.*turns back.*--guess"),
    ],
)
def test_what_only_the_search_believes_is_called_an_estimate(g, options, reason):
    with pytest.raises(InputError, match=f"the search finds no such state.*{reason}") as refusal:
        trap(g, **options)
    assert "estimate" in str(refusal.value)
    assert "there is no" not in str(refusal.value)


@pytest.mark.parametrize(
    ("expression", "walls", "options"),
    [
        ("5*x^2+x^4", (-28, 28), {}),
        ("(x-3)^6", (-10, 30), {"mu": 20, "nodes": 1}),
        ("exp(x^2)", (-20, 20), {}),
        ("x^2", (-5000, 5000), {}),
    ],
)
def test_too_wide_a_box_is_answered_at_once_by_one_that_works(expression, walls, options):
    stages = []
    with pytest.raises(ProofError, match="such as --box") as refusal:
        box(expression, walls, 1, **options, progress=stages.append)
    assert stages == ["the branch"]
    narrower = re.search(r"--box (\S+) (\S+),", str(refusal.value)).groups()
    state = box(expression, narrower, 1, **options).state
    low, high = map(float, narrower)
    assert all(abs(state.at(f"{x:.3f}")) < 1e-4 for x in (low + 0.1, high - 0.1))


@pytest.mark.parametrize(
    ("g", "options", "reason"),
    [
        (1, {"mu": 1000}, "within 300 of the linear level 0.5$"),
        (-1, {"mu": -15, "dim": 2}, "--eigenvalues 0 proves the state alone"),
        (1, {"mu": "0.5000000000001"}, "within 1e-10 of the linear level"),
        (1, {"digits": 60}, "--digits must be from 1 to 50"),
        (1, {"barriers": [(1, "1e-9")]}, "width must be from 0.02"),
    ],
)
def test_beyond_the_supported_region(g, options, reason):
    with pytest.raises(ProofError, match=f"beyond the supported region.*{reason}"):
        trap(g, **options)


@pytest.mark.parametrize("expression", ["1/(x - 0.3)", "1/(x - 0.3)^2", "0*(1/(10*x - 3))"])
def test_a_pole_is_located(expression):
    with pytest.raises(ProofError, match=r"pole at or very near x = 0\.3\b"):
        box(expression, (0, 1), 1)


def test_of_two_states_with_one_mass_it_takes_the_first():
    verdict = trap("-7.2", dim=3, eigenvalues=1)
    assert verdict.stable
    assert verdict.state.mu > 0.4  # the fold is at μ ≈ 0.36


def test_a_collision_is_named_with_what_can_be_proved():
    """Beside the linear limit, a ring's dipole mode and one of the other sign all but coincide."""
    options = {"mu": "3.000001", "dim": 2, "nodes": 1}
    with pytest.raises(ProofError, match=r"near 1 seem to collide.*--eigenvalues 0"):
        trap(1, **options)
    assert trap(1, **options, eigenvalues=0).complete_below is None


@pytest.mark.parametrize(("mu", "nodes", "stable"), [("0.500001", 0, True), ("2.500001", 2, False)])
def test_beside_the_linear_level(mu, nodes, stable):
    verdict = trap(1, mu=mu, nodes=nodes)
    assert (verdict.stable, verdict.unstable) == (stable, not stable)


@pytest.mark.parametrize("g", [1, -1])
def test_a_deep_double_well_keeps_its_symmetry_and_its_pairs(g):
    verdict = box("(x^2-4)^2", (-4, 4), g, digits=12)
    assert verdict.state.at(2).overlaps(verdict.state.at(-2))
    assert (verdict.stable, verdict.unstable) == (g > 0, g < 0)
    first, second = (each for each in verdict.eigenvalues[1:3])
    assert (first.cluster, second.cluster) == (2, 2)
    assert 0 < second.omega.real - first.omega.real < 0.01


def test_a_failed_attempt_is_followed_by_a_harder_one(monkeypatch):
    search, efforts = attempt.search, []

    def failing_once(case, space, rough, effort, progress):
        efforts.append(effort)
        if effort < 2:
            raise SearchError("a designed failure")
        return search(case, space, rough, effort, progress)

    monkeypatch.setattr(attempt, "search", failing_once)
    stages = []
    assert checker.check(prover.prove_trap(1, digits=6, progress=stages.append)).stable
    assert efforts == [0, 1, 2]
    assert "again, since a designed failure" in stages


def test_the_same_request_gives_the_same_bytes():
    assert prover.prove_trap(2, eigenvalues=1) == prover.prove_trap(2, eigenvalues=1)


@pytest.mark.parametrize("nodes", [0, 1, 2])
def test_the_first_lobe_is_positive(nodes):
    box = prover.prove_potential("x^2", (-4, 4), 2, nodes=nodes, eigenvalues=0, digits=6)
    trap = prover.prove_trap(1, dim=3, nodes=nodes, eigenvalues=0, digits=6)
    assert checker.check(box).state.at(-2) > 0
    assert checker.check(trap).state.at(0) > 0
