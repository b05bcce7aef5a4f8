"""States and frequencies of −½Δψ + Vψ + g|ψ|²ψ = μψ, by other means than the proofs use.

A function is its values on one global Gauss grid (a Lagrange mesh), in doubles. Grids grow until
two in a row agree. It imports neither half of nlsproof, and nothing here is rigorous.

    solution = trap(100, dim=2)
    solution = box(lambda x: x**2, (-8, 8), 2, mu=3, nodes=1)
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

QUANTITIES = ("mu", "mass", "energy", "kinetic", "potential", "interaction", "second_moment")

_SIZES = (32, 46, 64, 90, 128, 180, 256, 360, 512)
_USELESS = 1e-4  # an answer with a larger error is not given
_ROUNDING = 1e-10  # the least estimate: rounding alone can cost 2e-11, yet agree on two grids
_ON_AXIS = 1e-7  # a smaller real or imaginary part, relative to max(1, |ω|), is taken for zero

_gauss = cache(legendre.leggauss)


class NoStateError(Exception):
    """There is no such state, or none that the grids resolve."""


class Frequency(NamedTuple):
    omega: complex  # Re ω ≥ 0 and Im ω ≥ 0
    sector: int  # q: u has the angular index |charge + q|, and v has |charge − q|
    krein: int  # 0 if ω is not real


class Solution(NamedTuple):
    mu: float
    mass: float
    energy: float
    kinetic: float
    potential: float
    interaction: float
    second_moment: float
    psi: Callable  # of x or r, a number or an array; its first lobe in r > 0 or the box is positive
    frequencies: tuple[Frequency, ...]  # the lowest and all non-real ones, by increasing modulus
    error: float  # estimated, of all the above, relative to max(1, its size)

    @property
    def growth_rate(self):
        return max(frequency.omega.imag for frequency in self.frequencies)

    @property
    def stable(self):
        return self.growth_rate == 0


def trap(
    g, *, dim=1, mass=None, mu=None, nodes=0, charge=0, barriers=(), count=6, guess=None,
    tolerance=1e-9,
):  # fmt: skip
    """The first state on the branch from the linear limit, or the one near the function `guess`.

    `barriers` are pairs (height, width). The mass is 1 unless it or μ is given. With `count` 0
    no frequency is computed.
    """
    goal = _goal(g, mass, mu, nodes // 2 if dim == 1 else nodes, guess)
    barriers = [(float(height), float(width)) for height, width in barriers]
    ell = nodes % 2 if dim == 1 else abs(charge)
    if mu is None:  # Thomas and Fermi's μ
        mu = (max(goal.g * goal.mass, 0) / (1.88, np.pi, 4.73)[dim - 1]) ** (2 / (dim + 2))
    highest = max(float(mu), 0) + 4 * goal.zeros + 2 * ell + count + 2
    highest += max([width**2 for height, width in barriers if height > 0], default=0)

    def potential(r):
        return r**2 / 2 + sum(height * np.exp(-((r / width) ** 2)) for height, width in barriers)

    def grid(size):
        # The wall recedes as the grid grows, so that the error estimate includes its effect.
        wall = np.sqrt(2 * highest) + size**0.3
        broad = goal.g > 0 and goal.zeros == ell == 0  # any other state needs points at the centre
        core = min([wall if broad else 1.5, *(4 * width for _, width in barriers)])
        return _RadialGrid(size, potential, dim, ell, charge, wall, core)

    return _converged(grid, goal, count, tolerance)


def box(potential, walls, g, *, mass=None, mu=None, nodes=0, count=6, guess=None, tolerance=1e-9):
    """As `trap`, with ψ = 0 at the two walls. `potential` takes one float."""
    goal = _goal(g, mass, mu, nodes, guess)
    return _converged(lambda size: _BoxGrid(size, potential, walls), goal, count, tolerance)


class _Goal(NamedTuple):
    g: float
    mass: float | None
    mu: float | None
    zeros: int  # in r > 0, or in the box
    guess: Callable | None


def _goal(g, mass, mu, zeros, guess):
    if mu is None:
        return _Goal(float(g), 1.0 if mass is None else float(mass), None, zeros, guess)
    if mass is not None:
        raise ValueError("give the mass or μ, not both")
    return _Goal(float(g), None, float(mu), zeros, guess)


# The grids. A vector holds √weight·ψ at the points, so that every operator is a symmetric matrix.


def _polynomials(y, size):
    """The first Legendre polynomials at y, and their slopes."""
    values = legendre.legvander(y, size - 1)
    slopes = np.zeros_like(values)
    slopes[:, 1] = 1
    for k in range(2, size):
        slopes[:, k] = slopes[:, k - 2] + (2 * k - 1) * values[:, k - 1]
    return values, slopes


class _BoxGrid:
    """Functions (1 − t²)·polynomial(t), where t runs from −1 to 1 across the box."""

    own_ell = own_sector = charge = 0
    sectors = (0,)

    def __init__(self, size, potential, walls):
        left, right = (float(wall) for wall in walls)
        self.size, self.middle, self.half = size, (left + right) / 2, (right - left) / 2
        t, weights = _gauss(size)
        self.points, self.weights = self.middle + self.half * t, self.half * weights
        self.potential = np.array([float(potential(x)) for x in self.points.tolist()])
        self.symmetric = np.allclose(self.potential, self.potential[::-1], rtol=1e-12, atol=1e-12)
        self.to_series = np.linalg.inv(np.sqrt(self.weights)[:, None] * self._basis(t)[0])
        t, weights = _gauss(size + 2)
        slopes = np.sqrt(weights / self.half)[:, None] * self._basis(t)[1] @ self.to_series
        self._kinetic = slopes.T @ slopes / 2

    def _basis(self, t):
        values, slopes = _polynomials(t, self.size)
        t = t[:, None]
        return (1 - t**2) * values, (1 - t**2) * slopes - 2 * t * values

    def kinetic(self, ell):
        return self._kinetic

    def interpolate(self, vector, x):
        t = np.clip((x - self.middle) / self.half, -1, 1)
        return (1 - t**2) * legendre.legval(t, self.to_series @ vector)


class _RadialGrid:
    """Functions tᵖ(1 − t²)·polynomial(t²) of r = core·sinh(stretch·t), where t = 1 is a far wall.

    p is 0, 1 or 2: the least with the parity of ℓ that vanishes at the origin if ℓ > 0.
    """

    symmetric = False

    def __init__(self, size, potential, dim, ell, charge, wall, core):
        self.size, self.dim, self.own_ell, self.charge = size, dim, ell, charge
        self.own_sector = ell if dim == 1 else 0
        self.sectors = (0, 1) if dim == 1 else range(4 * size)
        self.core, self.stretch = core, np.arcsinh(wall / core)
        self.t, self.points, _, self.weights = self._quadrature(size)
        self.potential = potential(self.points)
        self._parts = {}

    def _quadrature(self, size):
        """t, r, dr/dt, and the weights of an integral over the whole space."""
        if self.dim == 2:
            y, weights = _gauss(size)
            t = np.sqrt((y + 1) / 2)
            weights = weights / (4 * t)
        else:
            t, weights = (half[size:] for half in _gauss(2 * size))
        r = self.core * np.sinh(self.stretch * t)
        speed = self.stretch * np.hypot(self.core, r)
        sphere = (2, 2 * np.pi, 4 * np.pi)[self.dim - 1]
        return t, r, speed, sphere * r ** (self.dim - 1) * speed * weights

    def _basis(self, t, p):
        values, slopes = _polynomials(2 * t**2 - 1, self.size)
        t = t[:, None]
        envelope = t**p * (1 - t**2)
        envelope_slope = p * t ** (p - 1) - (p + 2) * t ** (p + 1)
        return envelope * values, envelope_slope * values + 4 * t * envelope * slopes

    def _matrices(self, ell):
        """p, the map from a vector to its series, and the forms ∫u′² and ∫u²/r²."""
        p = min(ell, 2 - ell % 2)
        if p not in self._parts:
            to_series = np.linalg.inv(np.sqrt(self.weights)[:, None] * self._basis(self.t, p)[0])
            t, r, speed, weights = self._quadrature(self.size + 8)
            values, slopes = (part @ to_series for part in self._basis(t, p))
            radial = slopes.T * (weights / speed**2) @ slopes
            self._parts[p] = p, to_series, radial, values.T * (weights / r**2) @ values
        return self._parts[p]

    def kinetic(self, ell):
        _, _, radial, angular = self._matrices(ell)
        return (radial + ell * (ell + self.dim - 2) * angular) / 2

    def interpolate(self, vector, x):
        p, to_series, _, _ = self._matrices(self.own_ell)
        t = np.clip(np.arcsinh(x / self.core) / self.stretch, -1, 1)
        return t**p * (1 - t**2) * legendre.legval(2 * t**2 - 1, to_series @ vector)


# The state.

_MU, _GAMMA = -2, -1


class _Branch:
    """The solutions (φ, μ, γ) of Hφ + γφ³ = μφ with ‖φ‖ = 1. Then γ = g·mass and ψ = √mass·φ."""

    def __init__(self, linear, weights, goal):
        self.linear, self.weights, self.goal = linear, weights, goal
        self.axes = np.eye(len(weights) + 2)
        self.given = _GAMMA if goal.mu is None else _MU
        self.target = goal.g * goal.mass if goal.mu is None else goal.mu

    def solve(self, guess):
        levels, modes = np.linalg.eigh(self.linear)
        level = levels[self.goal.zeros]
        if self.goal.mu is not None and (self.goal.mu - level) * self.goal.g <= 0:
            raise NoStateError(f"μ is on the wrong side of the linear level {level:.6g}")
        if guess is not None:
            return self._finish(self._point(guess))
        if self.goal.g > 0 and self.goal.zeros == 0:
            return self._finish(self._from_above(level))
        origin = np.append(modes[:, self.goal.zeros], [level, 0])
        return self._follow(origin, gap=(levels[4] - levels[0]) / 8)

    def _operator(self, phi, gamma):
        return self.linear + np.diag(gamma * phi**2 / self.weights)

    def _point(self, psi):
        phi, gamma = psi / np.linalg.norm(psi), self.goal.g * psi @ psi
        return np.append(phi, [phi @ self._operator(phi, gamma) @ phi, gamma])

    def _jacobian(self, point, normal):
        phi, (mu, gamma) = point[:-2], point[-2:]
        shifted = self._operator(phi, 3 * gamma) - mu * self.axes[:-2, :-2]
        top = np.column_stack([shifted, -phi, phi**3 / self.weights])
        return np.vstack([top, np.append(phi, [0, 0]), normal])

    def _newton(self, point, normal, steps, accuracy):
        """The solution in the plane through `point` with this normal, or None."""
        for _ in range(steps):
            phi, (mu, gamma) = point[:-2], point[-2:]
            defect = np.append(
                self._operator(phi, gamma) @ phi - mu * phi, [(phi @ phi - 1) / 2, 0]
            )
            change = np.linalg.solve(self._jacobian(point, normal), defect)
            point = point - change
            if np.all(abs(change) < accuracy * np.maximum(1, abs(point))):
                return point
        return None

    def _has_its_zeros(self, point):
        """By Sturm, a state with k zeros is level k of its own mean field."""
        level = np.linalg.eigvalsh(self._operator(point[:-2], point[_GAMMA]))[self.goal.zeros]
        return abs(level - point[_MU]) < 1e-6 * max(1, abs(level))

    def _finish(self, near):
        start = near.copy()
        start[self.given] = self.target
        point = self._newton(start, self.axes[self.given], 40, 1e-9)
        if point is None or point[_GAMMA] * self.goal.g <= 0 or not self._has_its_zeros(point):
            raise NoStateError("Newton's method found no state with these nodes")
        return point

    def _follow(self, origin, gap):
        """Pseudo-arclength steps, up to the first crossing of the given μ or mass."""
        unit = gap / np.sum(origin[:-2] ** 4 / self.weights)  # the γ that moves μ by the gap
        point, step = origin, 0.05
        tangent = self._tangent(origin, np.sign(self.goal.g) * self.axes[_GAMMA])
        for _ in range(2000):
            if step < 1e-10 or np.max(point[:-2] ** 2) > 0.7:  # or it has shrunk to one point
                break
            scale = np.ones_like(point)
            scale[-2:] = gap + abs(point[_MU] - origin[_MU]), unit + abs(point[_GAMMA])
            tangent = tangent / np.linalg.norm(tangent / scale)
            ahead, normal = point + step * tangent, tangent / scale**2
            new = self._newton(ahead, normal, 5, 1e-6)
            if new is None or np.linalg.norm((new - ahead) / scale) > step / 10 + 1e-8:
                step /= 2
                continue
            onward = self._tangent(new, normal)
            turned = onward[self.given] * tangent[self.given] < 0
            if (turned and step > 1e-4) or not self._has_its_zeros(new):
                step /= 2  # the target may lie in the fold, or this is another branch
                continue
            before, after = point[self.given] - self.target, new[self.given] - self.target
            if before * after <= 0:
                return self._finish(point + (new - point) * before / (before - after))
            point, tangent, step = new, onward, min(1.5 * step, 0.25)
        raise NoStateError(f"the branch was lost at μ = {point[_MU]:.6g}")

    def _tangent(self, point, normal):
        return np.linalg.solve(self._jacobian(point, normal), self.axes[-1])

    def _from_above(self, level):
        """Near the one repulsive ground state. In a lattice its branch has corners too sharp to
        follow, but the mass grows with μ, and so bisection finds it.
        """
        if self.goal.mu is not None:
            return self._point(self._ground_state(self.goal.mu))
        low, high, excess = 0, np.inf, 1.0
        for _ in range(100):
            psi = self._ground_state(level + excess)
            if abs(psi @ psi / self.goal.mass - 1) < 0.01:
                break
            low, high = (excess, high) if psi @ psi < self.goal.mass else (low, excess)
            excess = min(excess * self.goal.mass / (psi @ psi), (low + high) / 2, 8 * excess)
            excess = excess if excess > low else (low + high) / 2
        return self._point(psi)

    def _ground_state(self, mu):
        """From a large constant, Newton's method falls to it, as ψ³ is convex."""
        g, shifted = self.goal.g, self.linear - mu * self.axes[:-2, :-2]
        psi = np.sqrt(self.weights * 100 * (1 + abs(mu)) / g)
        for _ in range(100):
            field = g * psi**2 / self.weights
            before, psi = psi, np.linalg.solve(shifted + np.diag(3 * field), 2 * field * psi)
            if np.linalg.norm(psi - before) < 1e-6 * np.linalg.norm(psi):
                break
        return abs(psi)


def _state(grid, goal):
    """μ and the vector of ψ."""
    linear = grid.kinetic(grid.own_ell) + np.diag(grid.potential)
    if grid.symmetric and goal.guess is None:  # in half the box, so that no rounding tips it over
        half, parity = grid.size // 2, (-1) ** goal.zeros
        folded = linear[:half, :half] + parity * linear[:half, ::-1][:, :half]
        branch = _Branch(folded, 2 * grid.weights[:half], goal._replace(zeros=goal.zeros // 2))
        point = branch.solve(None)
        phi = np.append(point[:-2], parity * point[:-2][::-1]) / np.sqrt(2)
    else:
        guess = goal.guess and np.sqrt(grid.weights) * [goal.guess(x) for x in grid.points]
        point = _Branch(linear, grid.weights, goal).solve(guess)
        phi = point[:-2]
    first_lobe = phi[abs(phi) > 1e-4 * abs(phi).max()][0]
    return point[_MU], np.sign(first_lobe) * np.sqrt(point[_GAMMA] / goal.g) * phi


# Everything on one grid, and the comparison of two.


class _Approximation:
    def __init__(self, grid, goal, count):
        self.grid, self.count = grid, count
        self.mu, self.vector = _state(grid, goal)
        self.field = goal.g * self.vector**2 / grid.weights  # gψ²
        shares = self.vector**2
        kinetic = self.vector @ grid.kinetic(grid.own_ell) @ self.vector
        parts = kinetic, shares @ grid.potential, shares @ self.field / 2
        numbers = self.mu, shares.sum(), sum(parts), *parts, shares @ grid.points**2
        self.numbers = [float(number) for number in numbers]

    def psi(self, x):
        return self.grid.interpolate(self.vector, np.asarray(x, dtype=float))

    def _sector(self, q):
        """The frequencies of the sectors q and −q, one of each mirror family."""
        grid, size = self.grid, self.grid.size
        diagonal = np.diag(grid.potential - self.mu + 2 * self.field)
        upper, lower = (grid.kinetic(abs(grid.charge + s)) + diagonal for s in (q, -q))
        coupling = np.diag(self.field)
        matrix = np.block([[upper, coupling], [-coupling, -lower]])
        # The inverse has a small norm, so the low frequencies lose no digits to the highest.
        shift = 0.6180339 * (1 + abs(self.field).max()) ** 0.5
        inverses, vectors = np.linalg.eig(np.linalg.inv(matrix - shift * np.eye(2 * size)))
        omegas = shift + 1 / inverses.astype(complex)
        norms = np.sum(abs(vectors[:size]) ** 2 - abs(vectors[size:]) ** 2, axis=0)
        double_zero = 2 if q == grid.own_sector else 0
        found = []
        for index in np.argsort(abs(omegas))[double_zero:]:
            omega, sign = omegas[index], int(np.sign(norms[index]))
            noise = _ON_AXIS * max(1, abs(omega))
            real, imag = (float(p) if abs(p) > noise else 0.0 for p in (omega.real, omega.imag))
            if abs(norms[index]) > 1e-2:  # a non-real ω has ‖u‖ = ‖v‖
                real, imag = float(omega.real), 0.0
            krein = 0 if imag else sign
            if imag >= 0 and real >= 0:
                found.append(Frequency(complex(real, imag), q, krein))
            elif imag >= 0 and grid.charge and q:
                found.append(Frequency(complex(-real, imag), -q, -krein))
        return found

    @cached_property
    def spectrum(self):
        found = []
        for q in self.grid.sectors if self.count else ():
            new = self._sector(q)
            found = sorted(found + new, key=lambda frequency: abs(frequency.omega))
            # Past the charge the energy grows with q. Once it is positive, so does the lowest ω.
            positive = q > abs(self.grid.charge) and all(f.krein == 1 for f in new)
            if positive and min(abs(f.omega) for f in new) > abs(found[self.count - 1].omega):
                break
        return found

    @property
    def frequencies(self):
        return tuple(f for i, f in enumerate(self.spectrum) if i < self.count or f.omega.imag)


def _difference(one, other):
    return abs(one - other) / max(1, abs(one))


def _state_error(coarse, fine):
    values = fine.psi(fine.grid.points)
    profile = abs(values - coarse.psi(fine.grid.points)).max() / max(1, abs(values).max())
    return max(profile, *map(_difference, fine.numbers, coarse.numbers), _ROUNDING)


def _frequency_error(listed, spectrum):
    """How far a listed frequency can be from all of its sector and sign in the other spectrum."""

    def distance(one):
        alike = [f for f in spectrum if (f.sector, f.krein) == (one.sector, one.krein)]
        return min((_difference(one.omega, f.omega) for f in alike), default=np.inf)

    return max(map(distance, listed), default=0)


def _converged(grid, goal, count, tolerance):
    """The finer of the two successive grids that agree best, or first within the tolerance."""
    best, least, coarse = None, _USELESS, None
    failure = NoStateError("no two grids agree")
    for size in _SIZES:
        try:
            fine = _Approximation(grid(size), goal, count)
        except NoStateError as error:
            coarse, failure = None, error
            continue
        if coarse and (error := _state_error(coarse, fine)) < _USELESS:
            error = max(
                error,
                _frequency_error(fine.frequencies, coarse.spectrum),
                _frequency_error(coarse.frequencies, fine.spectrum),
            )
            if error < least:
                best, least = fine, error
            elif least < 100 * tolerance:  # rounding has taken over
                break
        if least < tolerance:
            break
        coarse = fine
    if best is None:
        raise failure
    return Solution(*best.numbers, best.psi, best.frequencies, float(least))
