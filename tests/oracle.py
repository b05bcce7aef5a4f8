"""What is true, computed by other means than the proofs use. It imports neither half of nlsproof.

States come from the Jacobi closed form. Eigenvalues come from shooting on

    L₋u = βv,  L₊v = βu,   L₋ = −∂² + σμ − σφ²,  L₊ = −∂² + σμ − 3σφ²,

where u = w + z and v = w − z, with Taylor steps in fixed-point integers. A collocation matrix in
doubles says where to shoot. Nothing here is rigorous.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, cached_property
from operator import mul
from typing import NamedTuple

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 90

ACCURACY = mp.mpf("1e-30")  # of every result, relative to max(1, its size)

_BITS = 300
_ORDER = 56


class Eigenvalue(NamedTuple):
    beta: mpmath.mpc
    modes: str  # "odd" or "even": the parity of its sine modes
    gamma_abs: mpmath.mpf  # for the eigenfunction of unit ℓ² norm
    over_gamma: Callable  # x ↦ w(x)/Γ and z(x)/Γ, which depend on no scale


def number(value):
    """An mpf from a Fraction, an integer or a decimal string."""
    numerator, denominator = Fraction(value).as_integer_ratio()
    return mp.mpf(numerator) / denominator


def exists(sigma, mu, nodes):
    return number(mu) > -sigma * ((nodes + 1) * mp.pi) ** 2


@cache
def state(sigma, mu, nodes=0):
    return State(sigma, mu, nodes)


def state_at_mass(sigma, mass, nodes, near):
    """`near` is a guess at μ, which is sought by the logarithm of its distance to the threshold."""
    threshold = -sigma * ((nodes + 1) * mp.pi) ** 2

    def at(log_distance):
        return State(sigma, str(threshold + mp.exp(log_distance)), nodes)

    start = mp.log(number(near) - threshold)
    return state(sigma, str(at(_secant(lambda y: at(y).mass - number(mass), start)).mu), nodes)


class State:
    """φ = peak·cn(κx − K | m) if focusing, and peak·sn(κx | m) if not, with κ = 2(nodes + 1)K."""

    def __init__(self, sigma, mu, nodes):
        if not exists(sigma, mu, nodes):
            raise ValueError(f"no state with σ = {sigma} and {nodes} nodes exists at μ = {mu}")
        self.sigma, self.mu, self.nodes = sigma, number(mu), nodes
        m, complement, quarter_period = _parameter(sigma, self.mu / (2 * (nodes + 1)) ** 2)
        self.kappa = 2 * (nodes + 1) * quarter_period
        ratio = mp.ellipe(m) / quarter_period
        self.peak = mp.sqrt(2 * m) * self.kappa
        self.slope = self.peak * self.kappa * (mp.sqrt(complement) if sigma == 1 else 1)
        self.mass = 2 * self.kappa**2 * (ratio - complement if sigma == 1 else 1 - ratio)
        self._m, self._quarter_period = m, quarter_period
        self.eigenvalue = cache(self._eigenvalue)
        self.rough_spectrum = cache(self._rough_spectrum)
        self._potential = cache(self._potential_series)

    def at(self, x):
        if self.sigma == 1:
            return (
                self.peak * mp.ellipfun("cn", self.kappa * x - self._quarter_period, self._m).real
            )
        return self.peak * mp.ellipfun("sn", self.kappa * x, self._m).real

    @property
    def energy(self):
        """From ∫(φ'² + σμφ² − σφ⁴) = 0 and the constant φ'² − σμφ² + σφ⁴/2."""
        return (self.slope**2 - self.sigma * self.mu * self.mass) / 3

    def spectrum(self, below):
        """Every non-zero eigenvalue with |β| < below, Re β ≥ 0 and Im β ≥ 0, by modulus."""
        guesses = self.rough_spectrum(below)
        return [self.eigenvalue(modes, beta) for beta, modes in guesses]

    def _rough_spectrum(self, below):
        """`spectrum` in doubles, as pairs (β, parity of the modes)."""
        size = 64 * int(1 + (float(below) ** 0.5 + 12 * float(self.kappa)) / 150)
        k = np.arange(1, size)
        sines = np.sqrt(2 / size) * np.sin(np.pi * np.outer(k, k) / size)
        potential = self.sigma * (sines * self._squared_on_grid(k / size)) @ sines
        free = np.diag((np.pi * k) ** 2 + self.sigma * float(self.mu))
        found = []
        for modes, rows in (("odd", slice(0, None, 2)), ("even", slice(1, None, 2))):
            minus, plus = ((free - factor * potential)[rows, rows] for factor in (1, 3))
            values = sorted(
                np.linalg.eigvals(np.block([[0 * plus, plus], [minus, 0 * plus]])), key=abs
            )
            if (modes == "odd") == (self.nodes % 2 == 0):
                del values[:2]  # zero's Jordan block, which has the state's parity
            found += [(beta, modes) for beta in map(_on_an_axis_if_near, values)]
        quadrant = [(z, modes) for z, modes in found if min(z.real, z.imag) >= 0 and abs(z) < below]
        return sorted(quadrant, key=lambda each: abs(each[0]))

    def _eigenvalue(self, modes, near):
        """Shoot from x = 0 to ½, where odd modes have zero slope and even modes vanish."""
        start = mp.mpc(near) if near.imag else mp.mpf(near.real)
        steps = self._steps(abs(start))

        def shots(beta):
            paths = [self._shoot(beta, slopes, steps) for slopes in ((1, 0), (0, 1))]
            return paths, [_at_the_middle(path[-1], modes) for path in paths]

        def determinant(beta):
            (a, b), (c, d) = shots(beta)[1]
            return a * d - b * c

        beta = _secant(determinant, start)
        first, second = shots(beta)[1]
        row = max((0, 1), key=lambda i: abs(first[i]) + abs(second[i]))
        scale = max(abs(first[row]), abs(second[row]))
        u_slope, v_slope = second[row] / scale, -first[row] / scale
        path = self._shoot(beta, (u_slope, v_slope), steps)
        # |w|² + |z|² = (|u|² + |v|²)/2, and the two halves of [0, 1] contribute alike.
        squared_norm = sum(_mean_square(part) for step in path for part in step) / (2 * steps)
        # Γ = v'(1)/(√2 π), and |v'(1)| = |v'(0)|.
        gamma_abs = abs(v_slope) / mp.pi / mp.sqrt(2 * squared_norm)
        mirror = 1 if modes == "odd" else -1

        def over_gamma(x):
            u, v = _on_the_path(path, min(x, 1 - x))
            scale = (1 if x <= 0.5 else mirror) * mp.sqrt(2) * mp.pi / (-mirror * v_slope)
            return scale * (u + v) / 2, scale * (u - v) / 2

        return Eigenvalue(mp.mpc(beta), modes, gamma_abs, over_gamma)

    def _steps(self, size_of_beta):
        """Steps on [0, ½]: a fifth of the way to φ's poles, or half a wavelength, at most."""
        return int(2 + 1.6 * self.kappa + mp.sqrt(size_of_beta) / 20) // 2 * 2

    def _potential_series(self, steps):
        """For each step of length h, the Taylor series of σh²φ² in (x − x₀)/h."""
        h = mp.mpf(1) / (2 * steps)
        linear = _fixed(self.sigma * self.mu * h * h)
        scaled, series = [0, _fixed(self.slope * h * h)], []  # of hφ
        for _ in range(steps):
            squared = []
            for n in range(_ORDER):
                squared.append(self.sigma * _product_term(scaled, scaled, n) >> _BITS)
                second = linear * scaled[n] - _product_term(squared, scaled, n)
                scaled.append((second >> _BITS) // ((n + 1) * (n + 2)))
            series.append(squared)
            scaled = _value_and_slope(scaled)
        return series

    def _shoot(self, beta, slopes, steps):
        """For each step, the Taylor series of Re u and Re v, then of Im u and Im v if β has one."""
        h = mp.mpf(1) / (2 * steps)
        linear = _fixed(self.sigma * self.mu * h * h)
        real, imag = _fixed(beta.real * h * h), _fixed(beta.imag * h * h)
        parts = [[0, _fixed(mp.re(slope) * h)] for slope in slopes]
        parts += [[0, _fixed(mp.im(slope) * h)] for slope in slopes if imag]
        path = []
        for potential in self._potential(steps):
            for n in range(_ORDER):
                for i, part in enumerate(parts):
                    # parts[i ^ 1] is the other function, and parts[i ^ 3] that one's other part.
                    coupled = real * parts[i ^ 1][n]
                    if imag:
                        coupled += (imag if i > 1 else -imag) * parts[i ^ 3][n]
                    screened = (3 if i % 2 else 1) * _product_term(potential, part, n)
                    second = linear * part[n] - screened - coupled
                    part.append((second >> _BITS) // ((n + 1) * (n + 2)))
            path.append(parts)
            parts = list(map(_value_and_slope, parts))
        return path

    @cached_property
    def _potential_in_doubles(self):
        series = self._potential(self._steps(0))
        return np.array([[term / 2**_BITS for term in step] for step in series])

    def _squared_on_grid(self, x):
        series = self._potential_in_doubles
        steps = len(series)
        position = 2 * steps * np.minimum(x, 1 - x)
        index = np.minimum(position.astype(int), steps - 1)
        powers = (position - index)[:, None] ** np.arange(_ORDER)
        return self.sigma * (2 * steps) ** 2 * (series[index] * powers).sum(axis=1)


def _parameter(sigma, target):
    """m, 1 − m and K(m) with K²(2m − 1) = target if focusing, and K²(1 + m) = target if not."""

    def at(logit):  # m itself would round to 0 or 1 at the ends of the range
        m, complement = 1 / (1 + mp.exp(-logit)), 1 / (1 + mp.exp(logit))
        return m, complement, mp.pi / (2 * mp.agm(1, mp.sqrt(complement)))

    def excess(logit):
        m, _, quarter_period = at(logit)
        return quarter_period**2 * (2 * m - 1 if sigma == 1 else 1 + m) - target

    low, high = mp.mpf(-150), mp.mpf(5000)
    while high - low > 1e-3:
        middle = (low + high) / 2
        low, high = (low, middle) if excess(middle) > 0 else (middle, high)
    return at(_secant(excess, low))


def _secant(function, start):
    old, new = start, start + mp.mpf("1e-12") * max(1, abs(start))
    old_value = function(old)
    for _ in range(40):
        value = function(new)
        old, new, old_value = new, new - value * (new - old) / (value - old_value), value
        # The error after a step is about the step's size to the power 1.6.
        if abs(new - old) < mp.mpf("1e-28") * max(1, abs(new)):
            return new
    raise ArithmeticError(f"the secant method does not converge from {start}")


def _on_an_axis_if_near(z):
    return complex(*(part * (abs(part) > 1e-9 * abs(z)) for part in (z.real, z.imag)))


def _fixed(value):
    return int(mp.ldexp(value, _BITS))


def _product_term(a, b, n):
    return sum(map(mul, a, b[n::-1]))


def _value_and_slope(series):
    """At the end of a step, which is where the next step's series begins."""
    return [sum(series), sum(map(mul, series, range(len(series))))]


def _at_the_middle(parts, modes):
    """(u', v') for odd modes and (u, v) for even ones, at any common scale."""
    u, v, *imag = (mp.mpf(_value_and_slope(part)[modes == "odd"]) for part in parts)
    return (mp.mpc(u, imag[0]), mp.mpc(v, imag[1])) if imag else (u, v)


def _on_the_path(path, x):
    """u and v at 0 ≤ x ≤ ½."""
    position = 2 * len(path) * x
    step = min(int(position), len(path) - 1)
    powers = [(position - step) ** n for n in range(_ORDER + 2)]
    u, v, *imag = (mp.fdot(part, powers) / 2**_BITS for part in path[step])
    return (mp.mpc(u, imag[0]), mp.mpc(v, imag[1])) if imag else (u, v)


def _mean_square(series):
    total = sum(_product_term(series, series, n) // (n + 1) for n in range(len(series)))
    return mp.ldexp(total, -2 * _BITS)
