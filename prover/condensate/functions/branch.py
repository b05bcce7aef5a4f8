"""Follow the branch from the linear limit to the state that was asked for, on the modes of H₀.

The unknowns are the shape u of unit norm, μ, and t = log κ, where κ = |g|·mass.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from checker.arithmetic.decimals import exact_text

from ...errors import InputError, ProofError
from .. import region
from ..geometry.space import Progress, Space
from . import meshes
from .curve import Array
from .refine import decimal

MOST_MODES = 560
TAIL, _WORST_TAIL = 1e-5, 3e-3  # the share of u in the last modes
_LOG_WEIGHT = 0.2  # of t in the arc length; μ has none
_LONGEST_STEP, _SHORT_STEP, _SHORTEST_STEP = 0.25, 1e-4, 1e-9
_MOST_STEPS = 3000
_CLOSEST_TO_LEVEL = 1e-10


class Rough(NamedTuple):
    """A state as coefficients of the modes."""

    mu: float
    coefficients: Array


class Galerkin:
    """The equation on the first modes. With `parity`, on those of the state's parity alone."""

    def __init__(self, space: Space, count: int, parity: bool) -> None:
        self.space, self.count, self.parity = space, count, parity
        angular, self.place = space.angular, space.facts.zeros
        self.kept = slice(None)
        if parity:
            self.kept, self.place = slice(self.place % 2, None, 2), self.place // 2
        levels = space.levels(angular, count)
        mesh = space.covering(space.first_mesh, levels[-1], 0, 4)
        self.grid = space.grid(meshes.resolving_potential(space, mesh), angular, count)
        self.modes = np.ascontiguousarray(space.modes(angular, count, self.grid.x)[:, self.kept])
        potential = space.potential(space.variable(self.grid.x))
        self.linear = np.diag(levels[self.kept]) + self.matrix(potential)

    def matrix(self, values: Array) -> Array:
        # The grid reaches as far as the last mode, and a state fills only a part of it.
        live = np.flatnonzero(~(abs(values) <= 1e-18 * abs(values).max()))
        rows = slice(live.min(initial=len(values)), live.max(initial=0) + 1)
        return self.modes[rows].T @ (self.modes[rows] * (self.grid.weights * values)[rows, None])

    def nonlinear(self, point: Array) -> Array:
        """Multiplication by gψ²."""
        kappa = math.copysign(math.exp(point[-1]), self.space.g)
        return self.matrix(kappa * (self.modes @ point[:-2]) ** 2)

    def system(self, point: Array, last_row: Array) -> tuple[Array, Array]:
        """The residual, and the Jacobian with this row below it."""
        u, mu, nonlinear = point[:-2], point[-2], self.nonlinear(point)
        jacobian = np.zeros((len(point), len(point)))
        jacobian[:-2, :-2] = self.linear + 3 * nonlinear - mu * np.eye(len(u))
        jacobian[:-2, -2], jacobian[:-2, -1], jacobian[-2, :-2] = -u, nonlinear @ u, u
        jacobian[-1] = last_row
        return np.append((self.linear + nonlinear) @ u - mu * u, [(u @ u - 1) / 2, 0]), jacobian

    def corrected(self, point: Array, normal: Array) -> Array | None:
        """Newton's method in the plane through the point."""
        for _ in range(8):
            residual, jacobian = self.system(point, normal)
            step = np.linalg.solve(jacobian, residual)
            point, size = point - step, length(step)
            if size < 1e-6:
                return point
            if not size < 1:
                break
        return None

    def has_its_nodes(self, point: Array) -> bool:
        """By Sturm's theorem, μ must be the eigenvalue with this place."""
        eigenvalues = np.linalg.eigvalsh(self.linear + self.nonlinear(point))
        distances = abs(eigenvalues - point[-2])
        return bool(distances[self.place] <= distances.min() + 1e-12 * abs(eigenvalues).max())

    def larger(self) -> "Galerkin":
        return Galerkin(self.space, min(MOST_MODES, int(1.5 * self.count)), self.parity)

    def padded(self, point: Array) -> Array:
        return np.concatenate([point[:-2], np.zeros(len(self.linear) + 2 - len(point)), point[-2:]])

    def rough(self, point: Array) -> Rough:
        coefficients = np.zeros(self.count)
        coefficients[self.kept] = point[:-2] * math.sqrt(math.exp(point[-1]) / abs(self.space.g))
        return Rough(float(point[-2]), coefficients)


def length(step: Array) -> float:
    return math.sqrt(step @ metric(step))


def metric(step: Array) -> Array:
    return np.append(step[:-2], [0, _LOG_WEIGHT**2 * step[-1]])


def tail(point: Array) -> float:
    u = point[:-2]
    return float(np.linalg.norm(u[-max(4, len(u) // 6) :]))


def follow(space: Space, with_spectrum: bool) -> Rough:
    problem = space.problem
    galerkin, level = linear_limit(space)
    if problem.mass is None:
        mu = float(problem.mu or 0)
        require_within_reach(space, mu, level, with_spectrum)
        return _Path(galerkin, level, -2, mu).to_the_goal()
    rough = _Path(galerkin, level, -1, math.log(abs(problem.g) * problem.mass)).to_the_goal()
    require_within_reach(space, rough.mu, level, with_spectrum)
    return rough


def upright(space: Space, rough: Rough) -> Rough:
    """With the sign that makes the first lobe positive, from the left wall or from the centre."""
    angular, count = space.angular, len(rough.coefficients)
    mesh = space.covering(space.first_mesh, space.levels(angular, count)[-1], 0, 4)
    x = space.grid(mesh, angular, count).x
    values = space.modes(angular, count, x) @ rough.coefficients
    first = values[np.argmax(abs(values) > 0.05 * abs(values).max())]
    return rough._replace(coefficients=np.sign(first) * rough.coefficients)


def require_within_reach(space: Space, mu: float, level: float, with_spectrum: bool) -> None:
    distance, farthest = abs(mu - level), space.farthest(with_spectrum)
    if distance > farthest:
        alone = f"; {region.STATE_ALONE}" if distance <= space.farthest(False) else ""
        raise region.beyond(
            f"the search reaches μ = {mu:.6g}, and must stay within {farthest:g} of the"
            f" linear level {level:.6g}{alone}"
        )


def linear_limit(space: Space) -> tuple[Galerkin, float]:
    """Enough modes for the linear level, and that level. Raises if μ is on its wrong side."""
    galerkin = Galerkin(space, min(MOST_MODES, 24 + 4 * space.facts.zeros), space.is_even)
    mu, exact, before = space.problem.mu, space.exact_level(), math.inf
    while True:
        eigenvalues, vectors = np.linalg.eigh(galerkin.linear)
        level = float(eigenvalues[galerkin.place] if exact is None else exact)
        doubt = abs(level - before) if exact is None else 0
        resolved = tail(np.append(vectors[:, galerkin.place], [0, 0])) < TAIL
        if (resolved and (mu is None or doubt < 1e-3 * abs(mu - level))) or (
            galerkin.count == MOST_MODES
        ):
            break
        galerkin, before = galerkin.larger(), level
    if mu is not None:
        distance = float(mu - (level if exact is None else exact)) * math.copysign(1, space.g)
        closest = max(doubt, _CLOSEST_TO_LEVEL * max(1, abs(level)))
        if distance <= (-closest if exact is None else 0):
            raise _wrong_side(space, mu, level)
        if distance < closest:
            raise region.beyond(f"μ is within {closest:.0e} of the linear level {level:.12g}")
    return galerkin, level


def _wrong_side(space: Space, mu: Fraction, level: float) -> InputError:
    """gψ² moves each eigenvalue one way, so this is a theorem wherever the level is exact."""
    side = "g > 0, μ must lie above" if space.g > 0 else "g < 0, μ must lie below"
    reason = f"no such state at μ = {exact_text(mu)}: with {side} the linear level"
    if (exact := space.exact_level()) is not None:
        return InputError(f"there is {reason} {exact_text(exact)}")
    return InputError(f"the search finds {reason} ≈ {level:.9g}, which is an estimate")


class _Path:
    """Pseudo-arclength continuation, until the unknown number `slot` has the value `goal`."""

    def __init__(self, galerkin: Galerkin, level: float, slot: int, goal: float) -> None:
        self.galerkin, self.slot, self.goal = galerkin, slot, goal
        self.space, self.level = galerkin.space, level
        self.point = self._start()
        upward = np.eye(len(self.point))[-1]
        self.tangent, self.orientation = self._direction(self.point, upward)
        self.heaviest = self.point

    def to_the_goal(self) -> Rough:
        step = _LONGEST_STEP
        for _ in range(_MOST_STEPS):
            if step < _SHORTEST_STEP:
                break
            if (taken := self._step(step)) is None:
                step /= 2
            elif tail(taken[0]) > TAIL and self.galerkin.count < MOST_MODES:
                self._enlarge()
            elif (taken[0][self.slot] - self.goal) * (self.point[self.slot] - self.goal) <= 0:
                return self.galerkin.rough(self._crossing(step, taken[0]))
            else:
                self.point, self.tangent, self.orientation = taken
                self._require_hope()
                step = min(_LONGEST_STEP, 1.6 * step)
        raise self._lost("could not be followed beyond")

    def _start(self) -> Array:
        """So near the linear limit that first-order perturbation holds, and short of the goal."""
        galerkin = self.galerkin
        eigenvalues, vectors = np.linalg.eigh(galerkin.linear)
        level, u = eigenvalues[galerkin.place], vectors[:, galerkin.place]
        gap = abs(np.delete(eigenvalues, galerkin.place) - level).min()
        noise = 1e-9 * abs(eigenvalues).max()
        relax = gap < noise and self.space.g > 0 and self.space.facts.zeros == 0
        quartic = galerkin.grid.weights @ (galerkin.modes @ u) ** 4
        room = abs(self.goal - level) if self.slot == -2 else math.exp(self.goal) * quartic
        shift = min(100 * noise if relax else gap / 50, room / 4)
        point = np.append(
            u, [level + math.copysign(shift, self.space.g), math.log(shift / quartic)]
        )
        if relax:
            point = self._relaxed(point, level - shift / 10)
        if (start := galerkin.corrected(point, np.eye(len(point))[-1])) is None:
            raise ProofError(
                f"the linear level ≈ {level:.9g} is about {gap:.0e} from another, too close to tell"
                " their branches apart. --guess FILE proves a state that you supply"
            )
        return start

    def _relaxed(self, point: Array, below: float) -> Array:
        """A repulsive ground state is the energy's minimum, however close the lowest levels are."""
        galerkin = self.galerkin
        u = galerkin.modes.T @ galerkin.grid.weights
        for _ in range(200):
            point[:-2] = u / np.linalg.norm(u)
            operator = galerkin.linear + galerkin.nonlinear(point)
            point[-2] = point[:-2] @ operator @ point[:-2]
            u = np.linalg.solve(operator + (point[-2] - 2 * below) * np.eye(len(u)), point[:-2])
        return point

    def _direction(self, point: Array, normal: Array) -> tuple[Array, float]:
        jacobian = self.galerkin.system(point, normal)[1]
        tangent = np.linalg.solve(jacobian, np.eye(len(point))[-1])
        return tangent / length(tangent), float(np.linalg.slogdet(jacobian)[0])

    def _step(self, step: float) -> tuple[Array, Array, float] | None:
        """None if the step may have left the branch, or passed a fold."""
        predicted, normal = self.point + step * self.tangent, metric(self.tangent)
        point = self.galerkin.corrected(predicted, normal)
        if point is None or length(point - predicted) > 0.25 * step + 1e-6:
            return None
        tangent, orientation = self._direction(point, normal)
        turned = orientation != self.orientation or tangent[self.slot] * self.tangent[self.slot] < 0
        if (turned and step > _SHORT_STEP) or tangent @ normal < 0.85:
            return None
        return (point, tangent, orientation) if self.galerkin.has_its_nodes(point) else None

    def _enlarge(self) -> None:
        self.galerkin = self.galerkin.larger()
        normal = metric(self.galerkin.padded(self.tangent))
        if (point := self.galerkin.corrected(self.galerkin.padded(self.point), normal)) is None:
            raise self._lost("could not be followed beyond")
        before = self.point[self.slot] - self.goal
        self.point, (self.tangent, self.orientation) = point, self._direction(point, normal)
        if before * (point[self.slot] - self.goal) < 0:  # the better point is already past the goal
            self.tangent, self.orientation = -self.tangent, -self.orientation

    def _crossing(self, step: float, end: Array) -> Array:
        """The false position, with Illinois's halving."""
        (a, miss_a), (b, miss_b) = (
            (s, p[self.slot] - self.goal) for s, p in ((0.0, self.point), (step, end))
        )
        for _ in range(40):
            if abs(b - a) < 1e-9 or abs(miss_b) <= 1e-10 * abs(
                end[self.slot] - self.point[self.slot]
            ):
                break
            c = b - miss_b * (b - a) / (miss_b - miss_a)
            point = self.galerkin.corrected(self.point + c * self.tangent, metric(self.tangent))
            if point is None:
                raise self._lost("could not be followed beyond")
            end, miss = point, point[self.slot] - self.goal
            a, miss_a = (b, miss_b) if miss * miss_b < 0 else (a, miss_a / 2)
            b, miss_b = c, miss
        return end

    def _require_hope(self) -> None:
        if self.point[-1] > self.heaviest[-1]:
            self.heaviest = self.point
        kappa, largest = math.exp(self.point[-1]), math.exp(self.heaviest[-1])
        if self.slot == -1 and self.space.g < 0:
            slope = kappa * self.tangent[-1] / self.tangent[-2]
            limit = self.space.collapse(Progress(self.point[-2], kappa, slope, largest))
            turns = limit == largest
            if limit is not None and math.exp(self.goal) > limit * (1 if turns else 1.0005):
                raise self._collapse(limit, turns)
        require_within_reach(self.space, self.point[-2], self.level, with_spectrum=False)
        if tail(self.point) > _WORST_TAIL:
            raise self._lost(f"leaves the supported region, needing over {MOST_MODES} modes, at")

    def _collapse(self, kappa: float, turns: bool) -> InputError:
        places, fold = 6 if turns else 4, float(self.heaviest[-2])
        mass = f"{kappa / abs(self.space.g):.{places}g}, which is g·mass = {-kappa:.{places}g}"
        course, proof = "levels off", "--mu-range LOW HIGH proves the mass along this one"
        if turns:
            room = min(0.2, (self.level - fold) / 2)
            low, high = (decimal(fold + side * room, room / 4) for side in (-1, 1))
            course = f"turns back near μ = {fold:.3g}"
            proof = (
                f"--mu-range {exact_text(low)} {exact_text(high)} proves this one around its turn"
            )
        return InputError(
            f"the search finds no such state: the first branch, from the linear level, {course}"
            f" as the gas collapses, and its mass stays below about {mass}. That is an estimate,"
            " and another branch may have this mass. --guess FILE proves a state that you supply,"
            f" and in place of the mass, {proof}"
        )

    def _lost(self, what: str) -> ProofError:
        mass = math.exp(self.point[-1]) / abs(self.space.g)
        where = f"the first branch {what} μ ≈ {self.point[-2]:.6g}, mass ≈ {mass:.6g}"
        return ProofError(". ".join(filter(None, [where, self.space.advice()])))
