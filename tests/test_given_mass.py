"""The paper's equation at a given mass, from the request to the report."""

import csv
import json
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import checker
import prover
from checker import reader
from checker.arithmetic.decimals import endpoints
from checker.paper.format import limits as paper_limits
from checker.reading import limits

from . import oracle
from .checker.paper import editing, samples
from .checker.paper.mutations import mutated_tree
from .confirmation import confirm_verdict
from .support import DATA, packed, proved, run, tree_of
from .test_schemas import CERTIFICATE, RESULT, json_view, validator, variants

SCHEMA = validator("mass")
FROZEN = DATA / "format-2-mass"


def intervals_in(node):
    if isinstance(node, list) and node and isinstance(node[0], str):
        yield [Fraction(end) for end in node]
    elif isinstance(node, dict | list):
        for each in node.values() if isinstance(node, dict) else node:
            yield from intervals_in(each)


@pytest.mark.parametrize(
    ("sigma", "mass", "options", "flags"),
    [
        (1, "1", {"digits": 60}, {"complete", "simple", "controllable", "stable"}),
        (-1, "100/3", {}, {"complete", "simple", "controllable", "stable"}),
        (1, "13", {"nodes": 1}, {"complete", "simple", "unstable"}),
        (-1, "1e-20", {"nodes": 2, "digits": 1}, {"complete", "simple", "stable"}),
        (-1, "50", {"nodes": 2, "eigenvalues": 2, "decay": "2.1"}, set()),
        (1, "150", {"eigenvalues": 0}, set()),
    ],
)
def test_a_verdict_agrees_with_the_oracle_to_the_digits_asked(sigma, mass, options, flags):
    data = proved(sigma, mass=mass, **options)
    verdict, nodes = checker.check(data), options.get("nodes", 0)
    confirm_verdict(verdict)
    result = verdict.to_json()
    assert {flag for flag in verdict.flags if result[flag]} == flags
    assert verdict.problem == checker.MassProblem(sigma, nodes, Fraction(mass))
    assert result["problem"].keys() == {"sigma", "mass", "nodes"}
    assert Fraction(result["problem"]["mass"]) == Fraction(mass)
    assert verdict.complete or len(verdict.eigenvalues) == options["eigenvalues"]
    widest = max(high - low for low, high in intervals_in(result))
    assert widest <= Fraction(1, 10 ** options.get("digits", 20))
    low, high = map(Fraction, result["state"]["mu"])
    problem = reader.read(data).problem
    assert low <= problem.mu_low < problem.mu_high <= high
    assert list(RESULT.iter_errors(result)) == []
    assert list(SCHEMA.iter_errors(json_view(tree_of(data)))) == []


def test_the_mass_of_a_given_mu_leads_back_to_it():
    mass = endpoints(checker.check(proved(1, "12.898")).state.mass)[0]
    low, high = endpoints(checker.check(proved(1, mass=mass, digits=8)).state.mu)
    assert low < Fraction("12.898") < high


def test_physical_constants_give_the_documented_mass():
    """Ψ solves the equation with ħ, m and κ, and has norm 1, if M = 2mκL/ħ²."""
    hbar, m, kappa, length, sigma = 1.5, 0.7, 3.0, 2.5, -1
    state = checker.check(proved(sigma, mass=2 * m * kappa * length / hbar**2, digits=10)).state
    x, step = np.linspace(0, 1, 401), length / 400
    psi = hbar / (np.sqrt(2 * kappa * m) * length) * np.array([float(state.at(y)) for y in x])
    assert step * psi @ psi == pytest.approx(1, rel=1e-9)
    unit = hbar**2 / (2 * m * length**2)
    kinetic = -(hbar**2) / (2 * m) * np.diff(psi, 2) / step**2
    applied = kinetic - sigma * kappa * psi[1:-1] ** 3
    assert applied == pytest.approx(-sigma * float(state.mu) * unit * psi[1:-1], rel=1e-4)
    energy = step * (psi[1:-1] @ kinetic - sigma * kappa / 2 * np.sum(psi**4))
    assert energy == pytest.approx(float(state.energy / state.mass) * unit, rel=1e-4)


def mu_ends(tree):
    return [Fraction(tree["segment"]["mu"][end]) for end in ("low", "high")]


def just_beyond_an_end(tree):
    mass = oracle.state(1, mu_ends(tree)[1]).mass + oracle.mp.mpf("1e-60")
    tree["mass"] = str(mass)


def state_that_does_not_move(tree):
    state = tree["segment"]["state"]
    del state["b"]["values"]["real"][1:]
    state["radius"] = str(100 * (mu_ends(tree)[1] - mu_ends(tree)[0]))


def with_mu(change):
    def forge(tree):
        ends = map(str, change(*mu_ends(tree)))
        tree["segment"]["mu"] = dict(zip(("low", "high"), ends, strict=True))

    return forge


def without_an_eigenpair(tree):
    tree["segment"]["spectrum"]["eigenpairs"].pop()


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda tree: tree.update(mass="2.5000000001"), "either side of the mass"),
        (lambda tree: tree.update(mass="0"), "either side of the mass"),
        (lambda tree: tree.update(mass="-2.5"), "either side of the mass"),
        (just_beyond_an_end, "either side of the mass"),
        (state_that_does_not_move, "either side of the mass"),
        (with_mu(lambda low, high: (high, low)), "empty or reversed"),
        (with_mu(lambda low, high: (low, low)), "the state: p_k"),
        (with_mu(lambda low, high: (high, 2 * high - low)), "the state: p_k"),
        (lambda tree: tree.update(sigma=-1), "the state: "),
        (lambda tree: tree.update(nodes=1), "claimed for an excited state"),
        (without_an_eigenpair, "the count fails"),
    ],
)
def test_a_forgery_fails_for_its_own_reason(forge, reason):
    tree = tree_of(samples.at_mass())
    forge(tree)
    with pytest.raises(checker.RejectedError, match=reason):
        checker.check(packed(tree))


def test_a_wide_interval_proves_a_mass_too_with_wide_enclosures():
    tree = tree_of(samples.at_mass())
    tree["segment"] = editing.interval(1, "-5", "-4.5")["segments"][0]
    tree["mass"] = str(oracle.state(1, Fraction("-4.99")).mass)
    confirm_verdict(checker.check(packed(tree)))


@given(st.integers(0, 2**32))
def test_a_changed_certificate_is_refused_or_true(seed):
    random = Random(seed)
    for _ in range(5):
        tree = mutated_tree(tree_of(samples.at_mass()), random)
        try:
            verdict = checker.check(packed(tree))
        except checker.CheckError:
            continue
        assert SCHEMA.is_valid(json_view(tree))
        confirm_verdict(verdict)


def test_the_schema_shares_the_segment_of_format_1_and_agrees_with_the_reader():
    assert SCHEMA.schema["$defs"] == CERTIFICATE.schema["$defs"]
    tree = tree_of(samples.at_mass())
    segment = tree.pop("segment")
    others = ["1/0", "complete", "trap", "3", 3, -1, 0, 1, limits.NODES + 1]
    trees = [each | {"segment": segment} for each in variants(tree, lambda _: others) if each]
    for each in [tree, tree | {"segment": [segment]}, *trees]:
        try:
            accepted = reader.read(packed(each)).mass is not None
        except checker.MalformedError:
            accepted = False
        assert accepted == SCHEMA.is_valid(json_view(each)), each


def test_limits_hold_for_this_kind_too(monkeypatch):
    data = samples.at_mass()
    with pytest.raises(checker.MalformedError, match="over the limit on the mass"):
        reader.read(packed(tree_of(data) | {"mass": str(paper_limits.MASS + 1)}))
    monkeypatch.setattr(limits, "WORK", 10)
    with pytest.raises(checker.MalformedError, match="over the limit on total work"):
        reader.read(data)


@pytest.mark.parametrize(
    ("options", "error", "reason"),
    [
        ({}, prover.InputError, "give mu or mass$"),
        ({"mu": 1, "mass": 1}, prover.InputError, "not both"),
        ({"mass": 0}, prover.InputError, "mass must be positive"),
        ({"mass": "heavy"}, prover.InputError, "mass"),
        ({"mass": "1e-31"}, prover.ProofError, "it is below 1e-30"),
        ({"mass": "1e9"}, prover.ProofError, "even the state alone"),
        ({"mass": 1, "nodes": 100}, prover.ProofError, "at most 99 nodes"),
        ({"mass": 400}, prover.ProofError, r"mass 400 \(μ ≈ 10000\).*--eigenvalues 0"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(options, error, reason):
    with pytest.raises(error, match=reason):
        prover.prove(1, **options)


def test_the_command_takes_a_mass_but_not_with_mu(tmp_path):
    assert run("prove", "--focusing", "--mass", "5/2", "--digits", 10, cwd=tmp_path).returncode == 0
    assert (tmp_path / "cert.msgpack").read_bytes() == samples.at_mass()
    for words in (["--focusing", "--mu", 1], ["--focusing", "--mu-range", 1, 2], []):
        assert run("prove", "--mass", 1, *words, cwd=tmp_path).returncode == 2


def test_a_table_may_give_the_mass_in_some_rows_and_mu_in_others(tmp_path):
    (tmp_path / "cases.csv").write_text("sigma,mu,mass\n1,,2\n1,2,\n1,2,2\n")
    for again in (False, True):
        result = run("prove", "--cases", "cases.csv", "-o", "out", cwd=tmp_path)
        assert (result.returncode, result.stdout.count("already there")) == (2, 2 * again)
        assert "line 4: give mu or mass, not both" in result.stderr
    assert {path.stem: checker.check(path).problem for path in (tmp_path / "out").iterdir()} == {
        "focusing_mass2_nodes0": (1, 0, 2),
        "focusing_mu2_nodes0": (1, 0, 2, 2),
    }


def test_the_theorem_speaks_of_some_mu_and_never_of_every():
    text = " ".join(str(checker.check(FROZEN / "mass.msgpack")).split())
    assert "and mass ∫φ² = 1. " in text
    assert "For some μ in [-8.359859099887, -8.359859099886], there is" in text
    assert "every such" not in text
    assert "every μ" not in text


def test_a_report_gives_an_enclosure_of_mu_and_no_exact_value(tmp_path):
    files = [FROZEN / "mass.msgpack", DATA / "format-1/controllable.msgpack"]
    outputs = ["-o", "a.csv", "--profile", "b.csv", "--plot", "c.svg"]
    assert run("report", *files, *outputs, cwd=tmp_path).returncode == 0
    first, *_, last = csv.DictReader((tmp_path / "a.csv").read_text().splitlines())
    state = json.loads(run("check", files[0], "--json").stdout)["state"]
    assert (first["mu"], first["mass"], last["mass"], last["mu_low"]) == ("", "1", "", "")
    for name in ("mu", "energy"):
        assert [first[f"{name}_low"], first[f"{name}_high"]] == state[name]
    latex = run("report", files[0], "--format", "latex").stdout
    assert latex.isascii()
    assert "For some" in latex
