import numpy as np
import pytest
from numpy.polynomial import hermite

from prover import InputError
from prover.condensate.guess.samples import Samples, distance
from prover.kinds import POTENTIAL, TRAP

X = np.linspace(-7, 7, 141)
GAUSSIAN = np.exp(-X * X / 2)


def mode(n, x):
    values = hermite.hermval(x, [0] * n + [1]) * np.exp(-x * x / 2)
    return values / abs(values).max()


GRIDS = {
    "whole": X,
    "half": X[70:],
    "left half": X[:71],
    "staggered half": np.arange(0.125, 7, 0.25),
    "uneven ends": X[55:],
    "Chebyshev": 7 * np.cos(np.linspace(0, np.pi, 90)),
    "shuffled, with repeats": np.random.default_rng(1).choice(X, 900),
    "fine": np.linspace(-7, 7, 30001),
}


@pytest.mark.parametrize("grid", GRIDS)
@pytest.mark.parametrize("nodes", [0, 1, 2, 5])
@pytest.mark.parametrize(("factor", "noise"), [(-1e-200, 0), (3e200 * np.exp(2j), 0.02)])
def test_the_function_and_its_nodes_in_a_trap(grid, nodes, factor, noise):
    x = GRIDS[grid]
    values = mode(nodes, x) + noise * np.random.default_rng(2).uniform(-1, 1, len(x))
    case = TRAP.make_case(1, guess=(x, factor * values))
    assert case.problem.nodes == nodes
    assert distance(mode(nodes, X), Samples.of(case.guess).at(X), X**0) < 0.02 + 2 * noise


@pytest.mark.parametrize("nodes", [0, 1, 2])
def test_one_half_of_a_symmetric_box_is_mirrored(nodes):
    case = POTENTIAL.make_case("(x-1)^2", (-6, 8), 1, guess=(X[70:] + 1, mode(nodes, X[70:])))
    assert case.problem.nodes == nodes
    assert distance(mode(nodes, X), Samples.of(case.guess).at(X + 1), X**0) < 1e-9
    assert ("odd" if nodes % 2 else "even") in case.guess.notes[0]


@pytest.mark.parametrize("x", [X, X[70:]])
def test_a_vortex_has_no_node_at_its_centre(x):
    assert TRAP.make_case(1, 2, 1, guess=(x, mode(3, x))).problem.nodes == 1


def test_nodes_decide_the_parity_where_the_centre_is_faint():
    half = X[70:], np.exp(-4 * (X[70:] - 3) ** 2)
    assert [TRAP.make_case(1, nodes=n, guess=half).guess.counted for n in (0, 1)] == [0, 1]


@pytest.mark.parametrize(
    ("guess", "options", "cause"),
    [
        ((X, 0 * X), {}, "zero everywhere"),
        ((X[:4], GAUSSIAN[:4]), {}, "4 point"),
        ((X, GAUSSIAN * np.exp(1j * X)), {}, "phase varies"),
        ((np.r_[X, X], np.r_[GAUSSIAN, GAUSSIAN / 2]), {}, "different values at x = 0"),
        ((X + 1, GAUSSIAN), {"barrier": [(4, 0.5)]}, r"lopsided.*prove potential 'x\^2/2 \+ \(4\)"),
        ((X + 1, GAUSSIAN), {"dim": 3}, "radial profile"),
        ((X[63:78], GAUSSIAN[63:78]), {}, "stops at 0.7"),
        ((X[70:] + 2, GAUSSIAN[70:]), {"dim": 2}, "short of the centre"),
        ((X, GAUSSIAN), {"nodes": 1}, "has 0 node.s., but nodes is 1"),
        ((X[70:], GAUSSIAN[70:]), {"nodes": 1}, "has 0 node.s., but nodes is 1"),
        ((X, mode(2, X)), {"nodes": 0}, "has 2 node.s., but nodes is 0"),
    ],
)
def test_a_bad_guess_in_a_trap(guess, options, cause):
    with pytest.raises(InputError, match=cause):
        TRAP.make_case(1, guess=guess, **options)


@pytest.mark.parametrize(
    ("box", "part", "cause"),
    [
        ((10, 20), slice(None), "misses the box"),
        ((0, 7), slice(None), "misses the box.*5.% of its mass"),
        ((-7, 7), slice(70, None), "stops at 0, short of the wall"),
    ],
)
def test_a_grid_that_does_not_suit_the_box(box, part, cause):
    with pytest.raises(InputError, match=cause):
        POTENTIAL.make_case("x", box, 1, guess=(X[part], GAUSSIAN[part]))
