"""Forgeries of ranges of μ.

fold has three segments and only floors. collision is unstable in sector 2 up to μ = 4.687, in the
first of that sector's two steps. breaking is unstable at its low end, and window around 15.34.
"""

from copy import deepcopy
from fractions import Fraction

import numpy as np

from checker import reader
from checker.arithmetic.precision import working_precision
from checker.condensate.geometry.geometry import Modes
from checker.condensate.theorems.operators import BOGOLIUBOV, Operators
from checker.condensate.theorems.segment import Setting

from .editing import (
    Disc,
    Step,
    add_to_piece,
    add_to_series,
    diagonal_step,
    doubles,
    interval,
    packed,
    scale_profile,
    sector,
    sectors,
    state,
    step_of,
)
from .registry import MALFORMED, PASSES, RADII, THETA, claim, forgery
from .version2 import raise_floor

_SEGMENTS, _STEPS = (f"the {each} leave a gap or overlap" for each in ("segments", "steps"))
_JOINT = "are not provably the same"
_IN_DISC = "the eigenvalues of a pair's matrix are not provably in its disc"
_INDEPENDENT = "a pair's functions are not provably independent"

# The branch.

claim(
    "range_across_the_linear_level",
    "fold",
    {"mu_range": interval("0.3", 2)},
    _SEGMENTS,
    "existence",
)
claim("range_that_starts_earlier", "breaking", {"mu_range": interval(1, "1.5")}, _SEGMENTS)
claim("other_g_of_a_range", "breaking", {"g": "-1.001"}, f"the state: {RADII}", "mass")
claim("other_nodes_of_a_range", "window", {"nodes": 1}, "the claimed nodes need 1", "mass")


@forgery("fold", f"{_SEGMENTS} at μ = 0.3", "stability")
def segment_with_the_threshold_left_out(tree):
    del tree["segments"][0]


@forgery("fold", f"{_SEGMENTS} at μ = 0.98")
def middle_segment_left_out(tree):
    del tree["segments"][1]


@forgery("fold", _JOINT, PASSES)
def jump_to_another_branch_and_back(tree):
    """−ψ is a branch of its own, with the same witnesses."""
    scale_profile(tree["segments"][1]["profile"], -1)


@forgery("fold", f"μ = 1.27 {_JOINT}", PASSES)
def jump_to_another_branch_at_the_last_joint(tree):
    scale_profile(tree["segments"][2]["profile"], -1)


@forgery("breaking", f"the state: {RADII}", "mass")
def profile_that_is_wrong_between_chebyshevs_points(tree):
    """T₄ − T₀ is 0 at both ends and in the middle, where a checker that sampled would look."""
    scale_profile(state(tree)["profile"], 1 - 1e-3, 0, 0, 0, 1e-3)


def _zero_as_a_branch(tree, low, high):
    """In space, with no nodes but those that its L₋ counts."""
    tree["problem"].update(mu_range=interval(low, high), nodes=1)
    segment, ends = state(tree), np.array([float(low), float(high)])
    scale_profile(segment["profile"], 0)
    levels, mu = 1.5 + 2 * np.arange(6), interval(low, high)
    floor = diagonal_step([each + 4 - ends for each in levels], 0, mu)
    segment.update(
        mu=mu,
        inverse=[diagonal_step([each - ends for each in levels], 0, mu)],
        nodes=diagonal_step(levels - ends.mean(), 0.75),
        spectrum={"sectors": [], "floors": [{"angular": [4], "level": "0", "steps": [floor]}]},
    )
    del tree["segments"][1:]


@forgery("fold", "the ball holds zero")
def zero_as_a_branch(tree):
    _zero_as_a_branch(tree, 3, "3.25")


@forgery("fold", "the inverse of L₊: .*a disc's radius is not positive")
def branch_through_a_point_where_l_plus_is_singular(tree):
    """L₊ is invertible at both ends, but one outside centre changes its sign."""
    _zero_as_a_branch(tree, 3, "3.75")


# The steps.


@forgery("fold", f"the inverse of L₊: {_STEPS}", PASSES)
def step_of_l_plus_left_out(tree):
    del state(tree)["inverse"][1]


@forgery("fold", f"the floor at ℓ = 1: {_STEPS}", PASSES)
def step_of_a_floor_left_out(tree):
    state(tree)["spectrum"]["floors"][0]["steps"].pop()


@forgery("collision", f"sector 2: {_STEPS}", "stability")
def unstable_step_left_out(tree):
    del sector(tree, 2)["steps"][0]


@forgery("collision", f"sector 2: {_STEPS}", "stability")
def stable_step_given_twice(tree):
    sector(tree, 2)["steps"][0] = sector(tree, 2)["steps"][1]


@forgery("collision", "expected a map", **MALFORMED)
def step_proved_at_one_mu_alone(tree):
    step_of(tree, 2).mu = None


@forgery(
    "breaking", f"L₊: .*({THETA}|τ is not)", PASSES, ("theorems.operators.Operators.curvature", 0)
)
def density_that_leaves_the_chord_between_the_ends(tree):
    """The ripple is so small that only Lemma W's bound on the sag notices it."""
    scale_profile(state(tree)["profile"], 1, *[0] * 49, 2e-6)
    state(tree)["radius"] = "1.5e-3"


@forgery("collision", "sector 3: .*a disc's radius is not positive")
def outside_disc_within_reach_at_one_end(tree):
    """Its centre goes from −0.036 to −0.124."""
    step_of(tree, 3).reach = 0.08
    step_of(tree, 3).nearest(0).radius = None


@forgery("collision", f"sector 1: .*{THETA}")
def mode_of_the_wrong_sign_beyond_the_reach_of_a_step(tree):
    step_of(tree, 1).set_reach(0.2)


@forgery("collision", "sector 2: .*a disc overlaps its conjugate")
def instability_carried_on_past_its_threshold(tree):
    disc = step_of(tree, 2).nearest(2.1)
    disc.update(centres=disc.centres + np.array([0.04j, 0]), radius=0.03, pair=None)


def _matrices(tree, step, modes):
    """A at the two ends of a step of sector 0, from the checker itself."""
    read, ends = reader.read(packed(tree)), tuple(Fraction(step[each]) for each in ("low", "high"))
    with working_precision(read.precision):
        candidate = Setting.of(read).candidate(*read.segments)
        operators, both = (
            Operators(candidate, read.coarsening, (2 * modes + 1,)),
            [Modes((0,), (modes,))] * 2,
        )
        found = operators.truncations(BOGOLIUBOV, both, ends, Fraction(0))
    return [
        np.array(each.w.tolist(), float) + np.diag(np.array(each.diagonal, float)) for each in found
    ]


def _columns(matrices, sigma):
    """Σ-orthonormal, for the middle of a step. Zero's two come first."""
    middle, change = sum(matrices) / 2, matrices[1] - matrices[0]
    omegas, vectors = np.linalg.eig(sigma[:, None] * middle)
    rest = np.argsort(abs(omegas))[2:]
    omegas, x = omegas[rest], np.where(omegas.imag < 0, vectors.imag, vectors.real)[:, rest]
    for side in (-1, 1):  # each colliding pair is split as it is far from the window
        z = x[:, pair := (omegas.imag != 0) & (side * omegas.real > 0)]
        x[:, pair] = z @ np.linalg.eig(np.linalg.solve(z.T * sigma @ z, z.T @ change @ z))[1]
    zero = np.linalg.svd(x.T * sigma)[2][-2:].T  # the Σ-orthogonal complement of all the others
    squares, turn = np.linalg.eigh(zero.T * sigma @ zero)
    zero = zero @ turn / abs(squares) ** 0.5
    boost = -np.sign(zero[:, 0] @ middle @ zero[:, 1])  # it shrinks the Jordan block's corner
    x = np.hstack([zero @ [[1.5, boost], [boost, 1.5]], x])
    return x / abs(sigma @ x**2) ** 0.5


@forgery("window", "two discs overlap", "stability")
def unstable_window_inside_one_step(tree):
    """Every frequency is real at both ends, and θ < 1 there. But two of them change places."""
    tree["coarsening"].update(degree=16, bits=20)
    honest, mu, modes = step_of(tree, 0), interval("15.25", "15.43"), 16
    matrices, sigma = _matrices(tree, mu, modes), np.repeat([1, -1], modes)
    x = _columns(matrices, sigma)
    signs = np.sign(sigma @ x**2).astype(int).tolist()
    centres = np.transpose([signs * (x * (a @ x)).sum(axis=0) for a in matrices]) + 0j
    discs = [Disc(np.zeros(2, complex), 1, signs[:2], x.T[:2])]
    discs += [Disc(centres[i], None, [signs[i]], x.T[i : i + 1]) for i in range(2, 2 * modes)]
    step = Step(mu, [[modes], [modes]], 0, discs)
    step.set_reach(15)
    images = [each for each in discs if abs(each.centres[0] + 9.5) < 1]
    step.merge(*images, centres=(-9.55, -9.55), radius=2)
    before, after = deepcopy(honest), deepcopy(honest)
    before.mu["high"], after.mu["low"] = mu["low"], mu["high"]
    sector(tree, 0)["steps"] = [before, step, after]


# The sectors, and Theorem F.


@forgery("collision", "sector 2 is not covered", "stability")
def unstable_sector_of_a_range_left_out(tree):
    sectors(tree).remove(sector(tree, 2))


@forgery("breaking", "the sectors from q = 1 on are not covered")
def symmetry_breaking_left_out(tree):
    sectors(tree).clear()


@forgery("window", "sector 0 is not covered")
def slope_of_the_mass_for_a_profile_with_zeros(tree):
    sectors(tree).clear()


@forgery("fold", f"the inverse of L₊: .*{THETA}")
def index_of_l_plus_taken_in_another_class(tree):
    """At ℓ = 1 it is 0, which would make the state stable beyond its fold."""
    state(tree)["inverse"] = state(tree)["spectrum"]["floors"][0]["steps"]


@forgery("fold", "the operator is not provably above its level", "stability")
def floor_of_the_own_sector_beyond_the_fold(tree):
    floor = {"angular": [0], "level": "0", "steps": state(tree)["inverse"]}
    state(tree)["spectrum"]["floors"].append(floor)


@forgery("fold", "the operator is not provably above its level", PASSES)
def floor_of_a_range_above_an_eigenvalue(tree):
    (floor,) = tree["segments"][-1]["spectrum"]["floors"]
    raise_floor(floor, floor["steps"], 1.9)


@forgery("breaking", "expected a map", **MALFORMED)
def range_without_a_spectrum(tree):
    state(tree)["spectrum"] = None


# Theorem G. The second step of collision's sector 2 is 0 ≤ t ≤ 1.


def _pair(tree, q=2):
    return sector(tree, q)["pairs"][0]


@forgery("collision", "unknown field|exactly the fields", **MALFORMED)
def pair_with_an_imaginary_part(tree):
    _pair(tree)["u_imag"] = _pair(tree)["u"]


@forgery("collision", "a profile has a kink", PASSES)
def kink_of_a_pair(tree):
    add_to_piece(_pair(tree)["v"][1], 0, [1, 0, -1])


@forgery("collision", _INDEPENDENT)
def one_function_twice_in_a_pair(tree):
    for name in "uv":
        _pair(tree)[name][1] = _pair(tree)[name][0]


@forgery("collision", _INDEPENDENT)
def pair_that_vanishes_inside_a_step(tree):
    """Times t − 1/2, it still solves ΣHZ = ZΛ."""
    for profile in _pair(tree)["u"] + _pair(tree)["v"]:
        scale_profile(profile, -0.5, 1)


@forgery("collision", _IN_DISC)
def matrix_that_leaves_its_disc_inside_a_step(tree):
    """T₄ − T₀ is 0 at the ends of both steps."""
    for place in (0, 3):
        add_to_series(_pair(tree)["matrix"][place], [-0.5, 0, 0, 0, 0.5])


@forgery("collision", _INDEPENDENT)
def matrix_without_its_coupling(tree):
    for place in (1, 2):
        _pair(tree)["matrix"][place].update(values=b"")


@forgery("window", _IN_DISC)
def pair_of_another_disc(tree):
    """The exact Z and Λ of the mirror image."""
    pair = _pair(tree, 0)
    pair.update(u=pair["v"], v=pair["u"])
    for entry in pair["matrix"]:
        add_to_series(entry, -2 * doubles(entry))


@forgery("window", "a pair needs a disc of two columns")
def pair_for_a_disc_of_three_columns(tree):
    step = step_of(tree, 0)
    step.nearest(0).radius = 2
    step.merge(step.nearest(9.5), step.nearest(5.4), centres=(7.5, 7.5), radius=5)
