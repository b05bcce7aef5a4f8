"""From two columns to a guess: real, sorted, on the whole line or box, with its nodes counted."""

import numpy as np

from checker.arithmetic.precision import working_precision
from checker.condensate.format.problems import CondensateProblem, PotentialProblem, TrapProblem

from ...errors import InputError
from ..case import Guess
from ..functions.curve import Array
from ..geometry.box import Box
from .columns import Columns
from .samples import LARGE_LOBE, Samples

_FEWEST_POINTS, _MOST_POINTS = 5, 2000
_LOPSIDED = 0.2  # of the norm, in the other parity


def shaped(columns: Columns, problem: CondensateProblem, nodes: int | None) -> Guess:
    """`nodes` is what the user says, if anything."""
    with working_precision(128), np.errstate(all="ignore"):
        scale = float(max(abs(columns.values.real).max(), abs(columns.values.imag).max()))
        if scale == 0:
            raise InputError("the guess is zero everywhere")
        values = columns.values.real / scale + 1j * (columns.values.imag / scale)
        samples, notes = _merged(columns.x, _real(values)), list(columns.notes)
        if isinstance(problem, TrapProblem):
            samples = _in_trap(samples, problem, nodes, notes)
        else:
            samples = _in_box(samples, problem, nodes, notes)
        if nodes and _node_counts(samples, problem)[0] < nodes:
            samples = _with_signs(samples, problem, notes)
        counted = _node_counts(samples, problem)
    # More nodes than are seen may hide where the guess is faint, which the search will show.
    fewest = counted_part(samples, problem).sign_changes(LARGE_LOBE) * (1 + is_line(problem))
    if nodes is not None and (nodes < fewest or (is_line(problem) and (nodes - counted[0]) % 2)):
        raise conflict(counted[0], nodes)
    x, values = (each.astype("<f8").tobytes() for each in samples)
    allowed = tuple(counted) if nodes is None else (nodes,)
    return Guess(x, values, scale, counted[0], allowed, tuple(notes))


def is_line(problem: CondensateProblem) -> bool:
    return isinstance(problem, TrapProblem) and problem.dim == 1


def _node_counts(samples: Samples, problem: CondensateProblem) -> list[int]:
    counts = counted_part(samples, problem).possible_sign_changes()
    is_odd = is_line(problem) and _parity_of_whole(samples)[0] < 0
    return [2 * each + is_odd for each in counts] if is_line(problem) else counts


def counted_part(samples: Samples, problem: CondensateProblem) -> Samples:
    return samples.where(samples.x > 0) if isinstance(problem, TrapProblem) else samples


def conflict(counted: int, nodes: int) -> InputError:
    return InputError(f"the guess has {counted} node(s), but nodes is {nodes}; omit --nodes")


def _with_signs(samples: Samples, problem: CondensateProblem, notes: list[str]) -> Samples:
    """Read as |ψ|, if it has a dip for each of the problem's nodes."""
    part, nodes = counted_part(samples, problem), problem.nodes
    if len((samples if is_line(problem) else part).dips()) < nodes:
        return samples
    notes.append(f"The guess was read as |ψ|, and given {nodes} change(s) of sign.")
    if not isinstance(problem, TrapProblem):
        return part.signed(nodes)
    zeros, odd = divmod(nodes, 2) if problem.dim == 1 else (nodes, abs(problem.charge))
    return part.signed(zeros).mirrored((-1) ** odd)


def _real(values: Array) -> Array:
    """Without its constant phase."""
    turned = values * np.exp(-0.5j * np.angle(np.sum(values**2))) if values.imag.any() else values
    if np.linalg.norm(turned.imag) > 0.2 * np.linalg.norm(turned):
        raise InputError(
            "the guess's phase varies from point to point, so it is not stationary. Give a state"
            " that is real up to a constant phase, and for a vortex its radial profile"
        )
    return np.asarray(turned.real)


def _merged(x: Array, values: Array) -> Samples:
    """Sorted, with the mean at a repeated point, and thinned."""
    points, places, counts = np.unique(x + 0.0, return_inverse=True, return_counts=True)
    means = np.bincount(places, values) / counts
    if (spread := abs(values - means[places])).max() > 0.1:
        raise InputError(
            f"the guess has different values at x = {x[spread.argmax()]:g}; give one curve, with"
            " x or r in the first column: one time, and of a grid in 2-D or 3-D a radial cut"
        )
    if len(points) < _FEWEST_POINTS:
        raise InputError(f"the guess has {len(points)} point(s), and needs {_FEWEST_POINTS}")
    kept = np.linspace(0, len(points) - 1, min(len(points), _MOST_POINTS)).round().astype(int)
    return Samples(points, means).where(kept)


def _in_trap(
    samples: Samples, problem: TrapProblem, nodes: int | None, notes: list[str]
) -> Samples:
    """Along a whole line through the centre."""
    if -samples.x[0] > samples.x[-1]:
        samples = Samples(-samples.x[::-1], samples.values[::-1])
    parity = (-1) ** abs(problem.charge)
    _require_whole(half := samples.where(samples.x >= 0), 0, np.inf, "the centre of the trap")
    if np.count_nonzero(samples.x < 0) < 2:
        parity = _parity_of_half(half, nodes, notes) if problem.dim == 1 else parity
        return half.mirrored(parity)
    found, stray = _parity_of_whole(samples)
    if stray > _LOPSIDED:
        barriers = "".join(f" + ({h})*exp(-(x/({w}))^2)" for h, w in problem.barriers)
        box = f"for one without that symmetry use `prove potential 'x^2/2{barriers}' --box -8 8`"
        raise InputError(
            "the guess is lopsided or off centre, and a trap's state is even or odd about 0; "
            + (box if problem.dim == 1 else "give the radial profile, for r ≥ 0")
        )
    parity = found if problem.dim == 1 else parity
    samples = samples._replace(values=np.where(samples.x < 0, found * parity, 1) * samples.values)
    return samples.mirrored(parity)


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
    is_half = -1e-9 * (high - low) <= half.x[0] <= 1.01 * (half.x[1] - half.x[0])
    if is_half and Box(problem).is_even:
        whole = half.mirrored(_parity_of_half(half, nodes, notes))
        samples = whole._replace(x=np.clip(whole.x + centre, low, high))
        samples = samples.where(np.append(True, np.diff(samples.x) > 0))
    _require_whole(samples, low, high, "the wall")
    return samples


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
