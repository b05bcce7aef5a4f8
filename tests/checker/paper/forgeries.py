"""Well-formed certificates that must be rejected, each with the reason that must be given."""

from collections.abc import Callable
from copy import deepcopy
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from flint import arb

from checker.arithmetic.precision import working_precision

from . import editing
from .editing import (
    change_beta,
    change_inverse,
    change_run,
    eigenpairs_of,
    point,
    spectrum_of,
    state_of,
)


class Forgery(NamedTuple):
    name: str
    base: Callable[[], dict]
    edit: Callable[[dict], None]
    reason: str
    # True if only the `require` that gives this reason stands between the forgery and VERIFIED,
    # or the name of the one function that does.
    sole_obstacle: bool | str

    def tree(self):
        tree = self.base()
        self.edit(tree)
        return tree


FORGERIES = []


def forgery(base, reason, sole_obstacle=False):
    def register(edit):
        FORGERIES.append(Forgery(edit.__name__, base, edit, reason, sole_obstacle))
        return edit

    return register


STATE = partial(point, 1, "12", eigenvalues=0)
PARTIAL = partial(point, 1, "-5", eigenvalues=5)  # pins at the modes 2 to 6
COMPLETE = partial(point, 1, "12")
UNSTABLE = partial(point, 1, "-20", nodes=1)  # its first eigenvalue is complex
INTERVAL = partial(editing.interval, 1, "-5", "-3.5")

DISJOINT = "checker.paper.theorems.spectrum.confirm_disjoint"


def p_fails(subject, k=r"\d+"):
    return rf"{subject}: p_k\(r\) = \S+ is not negative at k = {k} "


# The state


@forgery(STATE, "b_1 is not provably positive", sole_obstacle=True)
def zero_state(tree):
    change_run(state_of(tree)["b"], np.zeros_like)
    editing.refit_state(tree, 1, 1)


@forgery(STATE, "b_1 is not provably positive", sole_obstacle=True)
def negated_state(tree):
    change_run(state_of(tree)["b"], np.negative)


@forgery(partial(point, 1, "-80", 2, 0), "b_1 is not provably positive", sole_obstacle=True)
def two_nodes_passed_off_as_none(tree):
    """The modes 3, 9, 15, … are odd, so this is a true solution in the ground state's class."""
    change_run(state_of(tree)["b"], lambda b: np.kron(b, [1, 0, 0]))
    tree["nodes"] = 0
    editing.refit_state(tree, 1, 8)


@forgery(STATE, "the state: mode 1 is not in class 2")
def no_node_passed_off_as_one(tree):
    tree["nodes"] = 1


@forgery(STATE, p_fails("the state"))
def state_of_the_other_sign(tree):
    tree["sigma"] = -1
    editing.refit_state(tree, 1, 8)


@forgery(STATE, p_fails("the state"))
def state_of_another_mu(tree):
    editing.set_mu(tree, "12.000001")


@forgery(STATE, "one starts at μ = 12, and should start at 11", sole_obstacle=True)
def true_segment_under_a_lower_mu(tree):
    tree["mu"]["low"] = "11"


@forgery(STATE, "the state: it must be real", sole_obstacle=True)
def slightly_complex_state(tree):
    change_run(state_of(tree)["b"], lambda b: b * (1 + 1e-15j))


@forgery(STATE, "the state: it must be real")
def imaginary_state_where_no_real_one_exists(tree):
    """iφ solves the equation of −σ and −μ exactly."""
    change_run(state_of(tree)["b"], lambda b: b * 1j)
    tree["sigma"] = -1
    editing.set_mu(tree, "-12")


@forgery(STATE, "the state: it must be real", sole_obstacle=True)
def complex_matrix_for_the_state(tree):
    change_inverse(state_of(tree)["window"], lambda a: a * (1 + 1e-9j), components=1)


@forgery(STATE, p_fails("the state", 1))
def zero_matrix_for_the_state(tree):
    """With A = 0 every point is a fixed point, and Y is zero on the window."""
    change_inverse(state_of(tree)["window"], np.zeros_like, components=1)


@forgery(STATE, "the state: the radius r must be positive")
def zero_radius_for_the_state(tree):
    state_of(tree)["radius"] = "0"


@forgery(STATE, "the state: the radius r must be positive", sole_obstacle=True)
def negative_radius_where_no_state_exists(tree):
    """For r < 0 the inequality Y + Z(r) < r holds as soon as the map expands enough."""
    state_of(tree)["radius"] = "-1000"
    editing.set_mu(tree, "-11")


@forgery(STATE, "the decay s must exceed 2", sole_obstacle=True)
def decay_too_slow_for_the_slope(tree):
    state_of(tree)["decay"] = spectrum_of(tree)["decay"] = "1.9"


@forgery(STATE, "the state: the decay s must exceed 2")
def decay_of_exactly_two(tree):
    state_of(tree)["decay"] = spectrum_of(tree)["decay"] = "2"


@forgery(STATE, "the state: mode 2 is not in class 1")
def state_on_even_modes(tree):
    state_of(tree)["b"]["first"] = 2


@forgery(STATE, p_fails("the state", 1) + r"\(row of b")
def state_window_above_the_leading_mode(tree):
    editing.refit_state(tree, 3, 8)


# One eigenpair


@forgery(PARTIAL, "eigenpair 1: the pin is not provably different from zero")
def zero_pin(tree):
    change_run(eigenpairs_of(tree)[0]["c"], lambda c: c * (abs(c) < abs(c).max()))


@forgery(PARTIAL, "eigenpair 1: the pin is not provably different from zero")
def zero_eigenvector_for_any_beta(tree):
    pair = eigenpairs_of(tree)[0]
    change_beta(pair, lambda beta: beta + 1)
    change_run(pair["c"], np.zeros_like)
    change_run(pair["d"], np.zeros_like)


@forgery(PARTIAL, "eigenpair 1: the pin is outside the window")
def pin_outside_the_window(tree):
    pair = eigenpairs_of(tree)[0]
    pair["pin"]["mode"] = pair["window"]["first"] + 2 * pair["window"]["length"]


@forgery(PARTIAL, "eigenpair 1: the pin is not provably different from zero")
def pin_of_the_wrong_parity(tree):
    eigenpairs_of(tree)[0]["pin"]["mode"] += 1


@forgery(PARTIAL, p_fails("eigenpair 1", 2))
def zero_matrix_for_an_eigenpair(tree):
    change_inverse(eigenpairs_of(tree)[0]["window"], np.zeros_like)


@forgery(PARTIAL, "eigenpair 1: the radius r must be positive")
def zero_radius_for_an_eigenpair(tree):
    eigenpairs_of(tree)[0]["radius"] = "0"


@forgery(PARTIAL, "eigenpair 1: the radius r must be positive")
def negative_radius_for_an_eigenpair(tree):
    eigenpairs_of(tree)[0]["radius"] = "-1e-6"


@forgery(PARTIAL, "eigenpair 1: the weight θ must be positive")
def zero_theta(tree):
    eigenpairs_of(tree)[0]["theta"] = "0"


@forgery(PARTIAL, "eigenpair 1: the weight θ must be positive", sole_obstacle=True)
def negative_theta_for_a_false_beta(tree):
    pair = eigenpairs_of(tree)[0]
    change_beta(pair, lambda beta: beta + 1)
    pair["theta"] = "-1e30"


@forgery(PARTIAL, p_fails("eigenpair 1", 2) + r"\(row of β")
def beta_just_outside_its_enclosure(tree):
    pair = eigenpairs_of(tree)[0]
    change_beta(pair, lambda beta: beta + 1.05 * float(pair["radius"]) * float(pair["theta"]))


@forgery(PARTIAL, "eigenpair 1: mode 1 is not in class 0", sole_obstacle=True)
def coefficients_of_the_wrong_parity(tree):
    eigenpairs_of(tree)[0]["d"]["first"] = 1


@forgery(PARTIAL, "eigenpair 1: mode 1 is not in class 0", sole_obstacle=True)
def window_of_the_wrong_parity(tree):
    eigenpairs_of(tree)[0]["window"]["first"] = 1


@forgery(PARTIAL, "eigenpair 1: mode 2 is not in class 1")
def eigenpair_under_another_class(tree):
    eigenpairs_of(tree)[0]["class"] = 1


@forgery(PARTIAL, p_fails("eigenpair 1", r"4\d\d"))
def far_coefficient_that_moves_gamma(tree):
    change_run(eigenpairs_of(tree)[0]["d"], lambda d: np.c_[d, [[0] * 200 + [1e-4]]])


def _zero_mode(tree, beta):
    """(w, z) = (φ, φ) spans the kernel."""
    pair = eigenpairs_of(tree)[1]
    pair.update(c=deepcopy(state_of(tree)["b"]), d=deepcopy(state_of(tree)["b"]))
    pair["pin"]["mode"] = 1
    change_beta(pair, lambda old: 0 * old + beta)
    editing.refit(tree, pair, 1, 10)


@forgery(PARTIAL, "eigenpair 2: β is not provably different from zero")
def zero_eigenvalue(tree):
    _zero_mode(tree, 0)


@forgery(PARTIAL, p_fails("eigenpair 2"))
def zero_eigenvalue_offered_as_a_small_one(tree):
    pair = eigenpairs_of(tree)[1]
    _zero_mode(tree, 1.5 * float(pair["radius"]) * float(pair["theta"]))


@forgery(PARTIAL, "Γ is not provably different from zero", sole_obstacle=True)
def ball_in_which_gamma_may_vanish(tree):
    spectrum_of(tree)["knee"] = 20_000


@forgery(PARTIAL, "its decay s must not exceed the state's", sole_obstacle=True)
def faster_decay_than_the_state_has(tree):
    spectrum_of(tree)["decay"] = "3.01"


@forgery(PARTIAL, "nor its knee be below the state's", sole_obstacle=True)
def lower_knee_than_the_state_has(tree):
    spectrum_of(tree)["knee"] -= 1


@forgery(UNSTABLE, p_fails("eigenpair 1"))
def complex_eigenvalue_offered_as_real(tree):
    pair = eigenpairs_of(tree)[0]
    for numbers in (pair["beta"], pair["c"]["values"], pair["d"]["values"]):
        numbers["imag"] = []
    editing.refit(tree, pair)


# Resonances. The third eigenvalue is near λ_4, between the odd modes 3 and 5.


def _pinned_away_from_resonance(tree, mode):
    pair = eigenpairs_of(tree)[2]
    pair["pin"]["mode"] = mode
    editing.refit(tree, pair, mode, 1)


@forgery(PARTIAL, p_fails("eigenpair 3"))
def resonant_mode_above_the_window(tree):
    _pinned_away_from_resonance(tree, 2)


@forgery(PARTIAL, p_fails("eigenpair 3"))
def resonant_mode_below_the_window(tree):
    _pinned_away_from_resonance(tree, 6)


@forgery(PARTIAL, "eigenpair 3: the mode k = 4 of c resonates outside the window")
def vanishing_diagonal_below_the_window(tree):
    _pinned_away_from_resonance(tree, 6)
    with working_precision(400):
        units = int(((16 * arb.pi() ** 2 - 5) * 2**300).floor().unique_fmpz())
    eigenpairs_of(tree)[2]["beta"].update(exponent=-300, real=[units.to_bytes(40, "little")])


@forgery(PARTIAL, "a mode k ≥ 3 of c resonates outside the window", sole_obstacle=True)
def resonant_mode_in_the_tail_of_an_exclusion(tree):
    """Λ* < 0 makes the tail's Z negative."""
    pair = eigenpairs_of(tree)[2]
    pair["exclusions"] = [editing.exclusion(tree, pair, 1, first=1, length=1)]


@forgery(partial(point, 1, "12", eigenvalues=3), p_fails("against class 1", 3))
def resonant_mode_below_an_exclusion(tree):
    pair = eigenpairs_of(tree)[2]
    pair["exclusions"] = [editing.exclusion(tree, pair, 1, first=5, length=8)]


@forgery(PARTIAL, p_fails("eigenpair 1: not proved simple, against class 1"))
def zero_matrix_for_an_exclusion(tree):
    change_inverse(eigenpairs_of(tree)[0]["exclusions"][0], np.zeros_like)


@forgery(PARTIAL, "eigenpair 1: simplicity needs one exclusion for each other class")
def exclusion_left_out(tree):
    eigenpairs_of(tree)[0]["exclusions"] = []


@forgery(partial(point, 1, "-30", 1, 1), "not proved simple, against class 2: mode . is not in")
def one_class_excluded_twice(tree):
    exclusions = eigenpairs_of(tree)[0]["exclusions"]
    exclusions[1] = exclusions[0]


@forgery(PARTIAL, "eigenpair 1 and eigenpair 2 overlap", DISJOINT)
def eigenvalue_listed_twice_in_a_partial_proof(tree):
    eigenpairs_of(tree)[1] = eigenpairs_of(tree)[0]


# The count and the tail


@forgery(COMPLETE, "the count fails", sole_obstacle=True)
def eigenpair_removed(tree):
    del eigenpairs_of(tree)[1]


@forgery(COMPLETE, "the count fails", sole_obstacle=True)
def every_eigenpair_removed(tree):
    eigenpairs_of(tree).clear()


@forgery(UNSTABLE, "the count fails", sole_obstacle=True)
def instability_hidden(tree):
    del eigenpairs_of(tree)[0]


@forgery(COMPLETE, "eigenpair 1 and eigenpair 2 overlap", DISJOINT)
def eigenpair_replaced_by_a_copy(tree):
    eigenpairs_of(tree)[1] = eigenpairs_of(tree)[0]


@forgery(COMPLETE, "eigenpair 1 and eigenpair 2 overlap", DISJOINT)
def eigenpair_replaced_by_a_rescaled_copy(tree):
    pairs = eigenpairs_of(tree)
    pairs[1] = deepcopy(pairs[0])
    editing.rescale(tree, pairs[1], -3)


@forgery(COMPLETE, "eigenpair 1 and eigenpair 2 overlap", DISJOINT)
def eigenpair_replaced_by_a_copy_with_another_centre(tree):
    pairs = eigenpairs_of(tree)
    pairs[1] = pair = deepcopy(pairs[0])
    change_beta(pair, lambda beta: beta + 2 * float(pair["radius"]) * float(pair["theta"]))
    pair["radius"] = str(100 * Fraction(pair["radius"]))


@forgery(COMPLETE, "eigenpair 2: β is a mirror image")
def eigenpair_replaced_by_a_mirror_image(tree):
    pairs = eigenpairs_of(tree)
    pairs[1] = pair = deepcopy(pairs[0])
    pair["c"], pair["d"], pair["pin"]["component"] = pair["d"], pair["c"], "d"
    change_beta(pair, np.negative)
    editing.refit(tree, pair)


@forgery(UNSTABLE, "eigenpair 2: β is a mirror image")
def two_eigenpairs_replaced_by_a_conjugate(tree):
    pairs = eigenpairs_of(tree)
    pairs[1:3] = [pair := deepcopy(pairs[0])]
    change_beta(pair, np.conj)
    change_run(pair["c"], np.conj)
    change_run(pair["d"], np.conj)
    change_inverse(pair["window"], np.conj)


def _claim_all(tree, tail_from):
    tree["claim"], spectrum_of(tree)["tail_from"] = "complete", tail_from
    for pair in eigenpairs_of(tree):
        pair["exclusions"] = []


@forgery(PARTIAL, "eigenpair 4 is not provably inside the counting circle", sole_obstacle=True)
def eigenpair_replaced_by_one_from_outside_the_circle(tree):
    _claim_all(tree, tail_from=6)
    del eigenpairs_of(tree)[0]


@forgery(PARTIAL, "a tail index N goes with a claim for all n", sole_obstacle=True)
def all_n_claimed_without_a_tail(tree):
    _claim_all(tree, tail_from=None)


@forgery(COMPLETE, "eigenpair 1: simplicity needs one exclusion")
def neither_count_nor_exclusions(tree):
    tree["claim"], spectrum_of(tree)["tail_from"] = "partial", None


def _lower_tail_index(tree, n):
    """The count stays right, so that only the tail conditions can object."""
    spectrum_of(tree)["tail_from"] = n
    del eigenpairs_of(tree)[n - 2 :]


@forgery(partial(point, 1, "30"), "the tail condition T1 fails at N = 10", sole_obstacle=True)
def tail_index_lowered_past_t1(tree):
    _lower_tail_index(tree, 10)


@forgery(partial(point, 1, "-2"), "the tail condition T2 fails at N = 3", sole_obstacle=True)
def tail_index_lowered_past_t2(tree):
    _lower_tail_index(tree, 3)


@forgery(partial(point, -1, "21"), "the tail condition T3 fails at N = 3", sole_obstacle=True)
def tail_index_lowered_past_t3(tree):
    _lower_tail_index(tree, 3)


@forgery(partial(point, 1, "-9.8"), "N = 2 must be at least 3")
def empty_count(tree):
    _lower_tail_index(tree, 2)


@forgery(PARTIAL, "eigenpair 5 is not provably inside the counting circle")
def tail_index_lowered_below_the_list(tree):
    _claim_all(tree, tail_from=6)


@forgery(COMPLETE, "the count fails", sole_obstacle=True)
def tail_index_raised(tree):
    spectrum_of(tree)["tail_from"] += 1


@forgery(UNSTABLE, "controllability is claimed for an excited state", sole_obstacle=True)
def controllable_excited_state(tree):
    tree["claim"] = "controllable"


# An interval of μ


@forgery(INTERVAL, "there is no segment")
def no_segment(tree):
    tree["segments"], tree["mu"]["high"] = [], tree["mu"]["low"]


@forgery(INTERVAL, "do not cover the range: one starts at", sole_obstacle=True)
def segment_removed(tree):
    del tree["segments"][1]


@forgery(INTERVAL, "do not cover the range: one starts at", sole_obstacle=True)
def gap_too_small_for_doubles(tree):
    ends = tree["segments"][1]["mu"]
    ends["low"] = str(Fraction(ends["low"]) + Fraction(1, 10**100))


@forgery(INTERVAL, "do not cover the range: one starts at", sole_obstacle=True)
def overlap_of_segments(tree):
    ends = tree["segments"][1]["mu"]
    ends["low"] = str(Fraction(ends["low"]) - Fraction(1, 10**100))


@forgery(INTERVAL, "do not cover the range: one starts at", sole_obstacle=True)
def segment_replaced_by_its_neighbour(tree):
    tree["segments"][1] = tree["segments"][0]


@forgery(INTERVAL, "do not cover the range: they end at", sole_obstacle=True)
def last_segment_removed(tree):
    del tree["segments"][-1]


@forgery(INTERVAL, "is empty or reversed", sole_obstacle=True)
def reversed_segment(tree):
    segment = tree["segments"][0]
    segment["mu"] = {"low": segment["mu"]["high"], "high": segment["mu"]["low"]}
    editing.change_all_numbers(segment, lambda p: p * (-1) ** np.arange(len(p))[:, None])
    tree.update(mu=segment["mu"], segments=[segment])


@forgery(INTERVAL, p_fails(r"-3.5\], the state"))
def segment_stretched_over_the_next(tree):
    removed = tree["segments"].pop()
    tree["segments"][-1]["mu"]["high"] = removed["mu"]["high"]


@forgery(COMPLETE, p_fails("the state"))
def point_stretched_about_its_middle(tree):
    editing.set_mu(tree, "11.999", "12.001")


def _bent(values):
    """Add a multiple of t³ − t, which vanishes at t = −1, 0 and 1."""
    bent = np.pad(values, ((0, 3), (0, 0)))
    bent[[1, 3]] += np.outer([-1, 1], values[0] / 4)
    return bent


@forgery(INTERVAL, p_fails("the state"))
def state_wrong_between_samples(tree):
    change_run(state_of(tree)["b"], _bent)


@forgery(INTERVAL, p_fails("eigenpair 1"))
def eigenvalue_wrong_between_samples(tree):
    change_beta(eigenpairs_of(tree)[0], _bent)


@forgery(INTERVAL, p_fails("eigenpair 1"))
def eigenvector_wrong_between_samples(tree):
    change_run(eigenpairs_of(tree)[0]["d"], _bent)


@forgery(INTERVAL, "the count fails", sole_obstacle=True)
def eigenpair_removed_from_the_last_segment(tree):
    del tree["segments"][-1]["spectrum"]["eigenpairs"][0]
