"""The two checkers stop accepting at the same place, so neither drops a term that the other keeps.

Each case scales one quantity in a true certificate until a chosen term of a bound decides.
"""

from fractions import Fraction

import numpy as np
import pytest

import checker
from certificates import recheck
from tests.checker.paper import editing
from tests.checker.paper.editing import eigenpairs_of, spectrum_of, state_of
from tests.support import packed

CASES = {}


def case(sigma, mu, nodes=0, eigenvalues=0, passes=1e-9, fails=1e3, reach=1):
    """recheck.py goes `reach` times as far as `check`."""

    def register(edit):
        def certificate(x):
            tree = editing.point(sigma, mu, nodes, eigenvalues)
            edit(tree, x)
            return packed(tree)

        CASES[edit.__name__] = certificate, passes, fails, reach

    return register


def scale(holder, key, factor):
    holder[key] = str(Fraction(holder[key]) * Fraction(factor))


def roomy_pair(tree, factor=100):
    """The first eigenpair, with so large a radius that the state's error no longer counts."""
    pair = eigenpairs_of(tree)[0]
    scale(pair, "radius", factor)
    return pair


@case(1, "12", passes=1, fails=1e-9)
def least_radius_of_the_state(tree, x):
    scale(state_of(tree), "radius", x)


@case(1, "12", passes=1, fails=1e9)
def greatest_radius_of_the_state(tree, x):
    scale(state_of(tree), "radius", x)


@case(-1, "60")
def spoilt_matrix_of_the_state(tree, x):
    scale(state_of(tree), "radius", 10)
    editing.change_inverse(state_of(tree)["window"], lambda a: a * (1 + x), components=1)


@case(-1, "60", passes=1e-15)
def far_coefficient_of_the_state(tree, x):
    editing.change_run(state_of(tree)["b"], lambda b: np.c_[b, [[0] * 30 + [x]]])


@case(-1, "60", passes=1e-15)
def width_of_the_segment(tree, x):
    editing.set_mu(tree, 60 - Fraction(x), 60 + Fraction(x))


@case(1, "-20", 1, 1, passes=1e-15)
def displaced_complex_eigenvalue(tree, x):
    editing.change_beta(roomy_pair(tree), lambda beta: beta + x * (1 + 1j))


@case(1, "12", 0, 1, passes=1e-15)
def displaced_eigenvector(tree, x):
    editing.change_run(roomy_pair(tree)["d"], lambda d: d + x)


@case(1, "12", 0, 1)
def spoilt_matrix_of_an_eigenpair(tree, x):
    editing.change_inverse(roomy_pair(tree)["window"], lambda a: a * (1 + x))


@case(1, "12", 0, 1)
def spoilt_matrix_of_an_exclusion(tree, x):
    editing.change_inverse(eigenpairs_of(tree)[0]["exclusions"][0], lambda a: a * (1 + x))


@case(1, "12", 0, 1, passes=1, fails=1e9)
def greatest_theta(tree, x):
    scale(eigenpairs_of(tree)[0], "theta", x)


@case(1, "12", 0, 1, passes=1, fails=1e9)
def greatest_radius_of_an_eigenpair(tree, x):
    scale(eigenpairs_of(tree)[0], "radius", x)


@case(1, "12", 0, 1, passes=1, fails=1e9, reach=2)
def error_of_the_density(tree, x):
    """`check` shortens ḡ, and so doubles ε."""
    pair = roomy_pair(tree, 10_000)
    pair["exclusions"] = [editing.exclusion(tree, pair, 1, first=1, length=6)]
    scale(state_of(tree), "radius", x)


@case(1, "-5", 0, 1, passes=100, fails=100_000)
def knee_at_which_gamma_may_vanish(tree, x):
    spectrum_of(tree)["knee"] = round(x)


@pytest.mark.parametrize("name", CASES)
def test_both_checkers_have_the_same_threshold(name):
    certificate, passes, fails, reach = CASES[name]
    checker.check(certificate(passes))
    while max(passes / fails, fails / passes) > 1.001:
        middle = (passes * fails) ** 0.5
        try:
            checker.check(certificate(middle))
            passes = middle
        except checker.RejectedError:
            fails = middle
    margin = 1.01 if fails > passes else 0.99
    recheck.verify(certificate(reach * passes / margin))
    with pytest.raises(recheck.RejectedError):
        recheck.verify(certificate(reach * fails * margin))
