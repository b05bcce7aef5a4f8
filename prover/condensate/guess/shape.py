"""From two columns to a guess: real, sorted, on the whole line or box, with its nodes counted."""

from fractions import Fraction

import numpy as np
from flint import acb

from checker.arithmetic.balls import ball
from checker.condensate.format.problems import CondensateProblem, PotentialProblem, TrapProblem
from checker.condensate.potential.expression import parse

from ...errors import InputError
from ..case import Guess
from ..functions.curve import Array
from .reading import Columns
from .samples import LARGE_LOBE, Samples

_FEWEST_POINTS, _MOST_POINTS = 5, 2000
_LOPSIDED = 0.2  # of the norm, in the other parity
_FARTHEST = 1e6  # in a trap's units


def shaped(columns: Columns, problem: CondensateProblem, nodes: int | None) -> Guess:
    """`nodes` is what the user says, if anything."""
    with np.errstate(all="ignore"):
        scale = float(max(abs(columns.values.real).max(), abs(columns.values.imag).max()))
        if scale == 0:
            raise InputError("the guess is zero everywhere")
        values = columns.values.real / scale + 1j * (columns.values.imag / scale)
        samples, notes = _merged(columns.x, _real(values)), list(columns.notes)
        if isinstance(problem, TrapProblem):
            samples, parity = _in_trap(samples, problem, nodes, notes)
        else:
            samples, parity = _in_box(samples, problem, nodes, notes), 1
        counted = list(dict.fromkeys(node_counts(samples, problem, parity < 0)))
    if nodes is not None:
        _require_possible(samples, problem, nodes, counted[0])
    x, values = (each.astype("<f8").tobytes() for each in samples)
    allowed = tuple(counted) if nodes is None else (nodes,)
    return Guess(x, values, scale, counted[0], allowed, tuple(notes))


def node_counts(samples: Samples, problem: CondensateProblem, odd: bool) -> list[int]:
    counts = counted_part(samples, problem).possible_sign_changes()
    on_the_line = isinstance(problem, TrapProblem) and problem.dim == 1
    return [2 * each + odd for each in counts] if on_the_line else counts


def counted_part(samples: Samples, problem: CondensateProblem) -> Samples:
    return samples.where(samples.x > 0) if isinstance(problem, TrapProblem) else samples


def conflict(counted: int, nodes: int) -> InputError:
    return InputError(
        f"the guess has {counted} node(s), but nodes is {nodes}; omit it to have them counted"
    )


def _require_possible(samples: Samples, problem: CondensateProblem, nodes: int, seen: int) -> None:
    """More nodes than are seen may hide where the guess is faint, which the search will show."""
    fewest = counted_part(samples, problem).sign_changes(LARGE_LOBE)
    on_the_line = isinstance(problem, TrapProblem) and problem.dim == 1
    if nodes < fewest * (1 + on_the_line) or (on_the_line and (nodes - seen) % 2):
        raise conflict(seen, nodes)


def _real(values: Array) -> Array:
    """Without its constant phase."""
    turned = values * np.exp(-0.5j * np.angle(np.sum(values**2))) if values.imag.any() else values
    if np.linalg.norm(turned.imag) > 0.2 * np.linalg.norm(turned):
        raise InputError(
            "the guess's phase varies from point to point; give a stationary state, which is real"
            " up to a constant phase, and for a vortex its radial profile"
        )
    return np.asarray(turned.real)


def _merged(x: Array, values: Array) -> Samples:
    """Sorted, with the mean at a repeated point, and thinned."""
    points, places, counts = np.unique(x + 0.0, return_inverse=True, return_counts=True)
    means = np.bincount(places, values) / counts
    if (spread := abs(values - means[places])).max() > 0.1:
        raise InputError(
            f"the guess has different values at x = {x[spread.argmax()]:g}; give one curve, with"
            " x or r in the first column"
        )
    if len(points) < _FEWEST_POINTS:
        raise InputError(
            f"the guess has {len(points)} point(s), and needs {_FEWEST_POINTS} or more"
        )
    kept = np.linspace(0, len(points) - 1, min(len(points), _MOST_POINTS)).round().astype(int)
    return Samples(points, means).where(kept)


def _in_trap(
    samples: Samples, problem: TrapProblem, nodes: int | None, notes: list[str]
) -> tuple[Samples, int]:
    """Along a whole line through the centre, and the parity there."""
    low, high = samples.x[[0, -1]]
    if max(-low, high) > _FARTHEST or high - low < 1 / _FARTHEST:
        raise InputError(
            f"the guess's grid runs from {low:g} to {high:g}; give x in the oscillator's length,"
            " for which V = ½|x|²"
        )
    if -low > high:
        samples = Samples(-samples.x[::-1], samples.values[::-1])
    parity = (-1) ** abs(problem.charge)
    if np.count_nonzero(samples.x < 0) < 2:
        samples = samples.where(samples.x >= 0)
        _require_whole(samples, 0, np.inf, "the centre of the trap")
        if problem.dim == 1:
            parity = _parity_of_half(samples, nodes, notes)
        return _mirrored(samples, parity), parity
    found, stray = _parity_of_whole(samples)
    if stray > _LOPSIDED and problem.dim == 1:
        raise InputError(
            "the guess is lopsided, and a trap's state is even or odd about x = 0. For a state"
            " without that symmetry use `prove potential`, as in"
            f" `prove potential '{_expression(problem)}' --box -8 8`"
        )
    if stray > _LOPSIDED:
        raise InputError("the guess is lopsided about r = 0; give the radial profile, for r ≥ 0")
    if problem.dim == 1:
        parity = found
    samples = samples._replace(values=np.where(samples.x < 0, found * parity, 1) * samples.values)
    _require_whole(samples.where(samples.x >= 0), 0, np.inf, "the centre of the trap")
    return _mirrored(samples, parity), parity


def _expression(problem: TrapProblem) -> str:
    return "x^2/2" + "".join(f" + ({h})*exp(-(x/({w}))^2)" for h, w in problem.barriers)


def _in_box(
    samples: Samples, problem: PotentialProblem, nodes: int | None, notes: list[str]
) -> Samples:
    low, high = map(float, problem.box)
    inside, squares = (low <= samples.x) & (samples.x <= high), samples.widths * samples.values**2
    outside = squares[~inside].sum() / squares.sum()
    if np.count_nonzero(inside) < _FEWEST_POINTS or not outside < 0.1:
        raise InputError(
            f"the guess misses the box: its grid runs from {samples.x[0]:g} to {samples.x[-1]:g},"
            f" with {np.count_nonzero(inside)} point(s) and {1 - outside:.0%} of its mass between"
            f" the walls at {low:g} and {high:g}"
        )
    if outside > 1e-4:
        notes.append(f"{outside:.2%} of the guess's mass lies outside the box, and was ignored.")
    samples, centre = samples.where(inside), (low + high) / 2
    side = 1 if samples.x[-1] - centre > centre - samples.x[0] else -1
    half = Samples(side * (samples.x - centre)[::side], samples.values[::side])
    if -1e-9 * (high - low) <= half.x[0] <= 1.01 * (half.x[1] - half.x[0]) and _is_even(problem):
        whole = _mirrored(half, _parity_of_half(half, nodes, notes))
        samples = whole._replace(x=np.clip(whole.x + centre, low, high))
        samples = samples.where(np.append(True, np.diff(samples.x) > 0))
    _require_whole(samples, low, high, "the wall")
    return samples


def _is_even(problem: PotentialProblem) -> bool:
    (low, high), value = problem.box, parse(problem.potential).value
    offsets = ((high - low) * Fraction(k, 67) for k in range(1, 34))
    return all(value(acb(ball(low + d))).overlaps(value(acb(ball(high - d)))) for d in offsets)


def _require_whole(samples: Samples, low: float, high: float, limit: str) -> None:
    """The grid may stop short only where the function has faded."""
    x, sizes = samples.x, abs(samples.values)
    if len(x) < 3 or not sizes.any():
        raise InputError("the guess has too few points where the state lives")
    reach = max(2 * np.diff(x).max(), (x[-1] - x[0]) / 10)
    for end, gap in ((0, x[0] - low), (-1, high - x[-1])):
        if gap > reach and sizes[end] > 0.5 * sizes.max():
            short = f", short of {limit}" if gap < np.inf else ""
            raise InputError(
                f"the guess's grid stops at {x[end]:g}{short}, where ψ is still"
                f" {sizes[end] / sizes.max():.0%} of its peak; give the whole state"
            )


def _parity_of_whole(samples: Samples) -> tuple[int, float]:
    """And the share of the norm that has the other parity, where both sides are known."""
    both = abs(samples.x) <= -samples.x[0]
    here, there, widths = samples.values[both], samples.at(-samples.x[both]), samples.widths
    even, odd = (widths[both] @ (here + sign * there) ** 2 / 4 for sign in (1, -1))
    return 1 if even >= odd else -1, float(np.sqrt(min(even, odd) / (widths @ samples.values**2)))


def _parity_of_half(half: Samples, nodes: int | None, notes: list[str]) -> int:
    """Whether even or odd powers fit the first points. If ψ is faint there, `nodes` decides."""
    sizes = abs(half.values) / abs(half.values).max()
    count = max(5, int(np.argmax(sizes > 0.5)) // 2)
    x, y = half.x[:count], half.values[:count]
    powers = (x / x[-1])[:, None] ** np.arange(6)
    even, odd = (
        np.linalg.norm(basis @ np.linalg.lstsq(basis, y, rcond=None)[0] - y)
        for basis in (powers[:, ::2], powers[:, 1::2])
    )
    at_centre = abs(y[0] - x[0] * (y[2] - y[0]) / (x[2] - x[0]))
    is_odd = at_centre < 0.3 * abs(y).max() and (odd < even or at_centre < 0.02 * abs(y).max())
    if nodes is not None and at_centre < 0.1 * abs(half.values).max():
        is_odd = nodes % 2 == 1
    notes.append(f"The guess was read as one half of an {'odd' if is_odd else 'even'} state.")
    return -1 if is_odd else 1


def _mirrored(samples: Samples, parity: int) -> Samples:
    """With the image of each point that lies beyond the other side's reach."""
    x, values = samples.where(samples.x > abs(min(samples.x[0], 0)) + 1e-9 * samples.x[-1])
    return Samples(np.append(-x[::-1], samples.x), np.append(parity * values[::-1], samples.values))
