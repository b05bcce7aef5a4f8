"""Whole proofs for traps and boxes, against references, exact values, an oracle and each other."""

import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import arb

import checker
import prover
from checker.arithmetic.balls import ball
from checker.arithmetic.decimals import endpoints
from checker.arithmetic.precision import working_precision
from tests import condensate_oracle as oracle
from tests.benchmarks.condensate_sweep import random_box, random_trap
from tests.support import run
from tests.test_condensate_oracle import PUBLISHED, REFERENCES

QUANTITIES = ("mu", "mass", "energy", "kinetic", "potential", "interaction", "second_moment")


@pytest.fixture(autouse=True)
def _precise():
    with working_precision(200):
        yield


def verdict_of(kind=None, potential=None, **options):
    if potential is not None:
        options["expression"] = potential
    return checker.check(
        (prover.prove_potential if "box" in options else prover.prove_trap)(**options)
    )


def holds(enclosure, value, slack=0):
    low, high = endpoints(enclosure)
    return low - Fraction(slack) <= Fraction(value) <= high + Fraction(slack)


def has_frequency(verdict, real, imag, sector, krein, slack):
    return any(
        (each.sector, each.krein) == (sector, krein)
        and holds(each.omega.real, real, slack)
        and holds(each.omega.imag, imag, slack)
        for each in verdict.eigenvalues
    )


def name_of(reference):
    return " ".join(map(str, reference["problem"].values()))


def marked(reference):
    """The dearest are left to `pytest -m slow`. Each has a cheaper relative here."""
    problem = reference["problem"]
    is_dear = problem["g"] in ("250", "1254.8") or problem.get("mu") in ("20", "10.2", "10.3")
    return pytest.param(reference, marks=[pytest.mark.slow] * is_dear)


@pytest.mark.parametrize("reference", list(map(marked, REFERENCES)), ids=name_of)
def test_the_references_to_fifteen_digits(reference):
    verdict, slack = verdict_of(**reference["problem"], digits=15), "1e-18"  # the reference's own
    for name in ("mu", "mass", "energy", "second_moment"):
        assert holds(getattr(verdict.state, name), reference[name], slack), name
    for each in reference["eigenvalues"]:
        assert has_frequency(verdict, **each, slack=slack), each
    assert (verdict.stable, verdict.unstable) == (reference["stable"], not reference["stable"])
    widths = [each.omega.rad() for each in verdict.eigenvalues]
    assert all(2 * width < arb("1e-15") for width in [*widths, verdict.state.energy.rad()])
    assert abs(verdict.eigenvalues[5].omega) < ball(verdict.complete_below)


@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["arguments"])
def test_the_published_values_to_their_last_digit(entry, tmp_path):
    file = tmp_path / "cert.msgpack"
    assert run("prove", *entry["arguments"].split(), "--eigenvalues", 0, "-o", file).returncode == 0
    state = checker.check(file).state
    for name, printed in entry["printed"].items():
        assert holds(getattr(state, name), printed, Fraction(10) ** Decimal(printed).as_tuple()[2])


def test_two_nodes_become_stable_between_these_values():
    below, above = (verdict_of(g=1, mu=mu, nodes=2, digits=6) for mu in ("6.89", "6.90"))
    assert (below.unstable, below.stable, above.unstable, above.stable) == (
        True,
        False,
        False,
        True,
    )
    assert below.growth_rate > 0
    assert above.growth_rate.is_zero()


def random_case(seed):
    generator = random.Random(f"case {seed}")
    return (random_box if seed % 3 == 2 else random_trap)(generator)


@pytest.mark.parametrize("seed", range(9))
def test_random_cases_agree_with_the_oracle(seed):
    case = random_case(seed)
    verdict, options = verdict_of(**case, digits=10), dict(case)
    if "box" in case:
        names = {name: getattr(np, name) for name in ("sin", "cos", "exp", "tanh")}
        names["sech"] = lambda x: 1 / np.cosh(x)
        potential = eval("lambda x: " + options.pop("expression").replace("^", "**"), names)
        solution = oracle.box(potential, options.pop("box"), **options)
    else:
        options["barriers"] = [map(Fraction, each) for each in case.get("barriers", [])]
        solution = oracle.trap(**options)
    slack = 10 * solution.error
    for name in QUANTITIES:
        value = getattr(solution, name)
        assert holds(getattr(verdict.state, name), value, slack * max(1, abs(value))), name
    for each in solution.frequencies:
        omega = complex(each.omega)
        label = each.sector, each.krein, slack * max(1, abs(omega))
        assert has_frequency(verdict, omega.real, omega.imag, *label), each
    assert verdict.stable == solution.stable
    assert holds(abs(verdict.state.at("0.7")), abs(float(solution.psi(0.7))), 1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_the_exact_values_of_a_trap_without_barriers(seed):
    generator, dim = random.Random(seed), seed % 3 + 1
    charge = generator.choice((0, 1, -2)) if dim == 2 else 0
    nodes = generator.randrange(3) if dim == 1 else 0
    g = f"{generator.uniform(-3, 12):.3f}"
    verdict = verdict_of(g=g, dim=dim, nodes=nodes, charge=charge, eigenvalues=14, digits=9)
    assert any(each.omega.contains(1) for each in verdict.eigenvalues)
    if dim == 2:
        assert has_frequency(verdict, 2, 0, 0, 1, 0)
    state = verdict.state
    virial = 2 * state.kinetic - 2 * state.potential + dim * state.interaction
    assert virial.contains(0)
    assert virial.rad() < 1e-8


@pytest.mark.parametrize("seed", range(5))
def test_an_empty_box_is_the_papers_equation(seed):
    generator = random.Random(seed)
    sigma, nodes = generator.choice((1, -1)), seed % 3
    mu = Fraction(f"{-sigma * 9.87 * (nodes + 1) ** 2 + generator.uniform(1, 70):.2f}")
    paper = checker.check(prover.prove(sigma, mu, nodes))
    box = verdict_of(expression="0", box=(0, 1), g=-sigma, mu=-sigma * mu / 2, nodes=nodes)
    assert (2 * box.state.mass).overlaps(paper.state.mass)
    assert (box.stable, box.unstable) == (paper.stable, paper.unstable)
    assert (2 * box.growth_rate).overlaps(paper.growth_rate)
    shared = list(zip(box.eigenvalues[:6], paper.eigenvalues, strict=False))
    assert shared
    assert all((2 * ours.omega).overlaps(theirs.beta) for ours, theirs in shared)


@pytest.mark.parametrize(("g", "nodes"), [("2.5", 0), ("-1.5", 1), ("3", 2)])
def test_a_wide_box_is_the_trap(g, nodes):
    trap = verdict_of(g=g, nodes=nodes)
    box = verdict_of(expression="x^2/2", box=(-9, 9), g=g, nodes=nodes)
    walls = arb(0, 1e-13)  # these functions are below 1e-9 there, and energies feel the square
    for name in QUANTITIES:
        assert (getattr(box.state, name) + walls).overlaps(getattr(trap.state, name)), name
    assert (box.stable, box.unstable) == (trap.stable, trap.unstable)
    for ours, theirs in zip(box.eigenvalues[:6], trap.eigenvalues[:6], strict=True):
        assert (ours.omega + walls).overlaps(theirs.omega)
        assert ours.krein == theirs.krein
