"""Random equations with coarse data and large radii, for the checker and as dense arrays.

The bounds Y and Z hold whether or not x̄ is near a solution. Far from one, and with r and ε of
order one, no term is too small to be missed.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from flint import arb

from checker.paper.format.certificate import EigenpairWitness, Problem, Run, StateWitness, Window
from checker.paper.functions.series import ModeClass
from checker.paper.theorems import eigenpair, rows, state
from checker.paper.theorems.density import Density
from checker.paper.theorems.weights import Weights
from tests.checker.balls import dyadic, even_series, numbers
from tests.checker.paper import dense

KINDS = ("state", "eigenpair", "exclusion")
MODES = 48  # of the dense truncation; x̄ and the window end within the first 9


@dataclass
class Equation:
    """Arrays are indexed by the power of t, then by component, then by place in `modes`."""

    kind: str
    sigma: int
    nodes: int
    residue: int
    mu: np.ndarray
    decay: Fraction
    knee: int
    radius: float
    x: np.ndarray
    supports: list[range]
    window: range
    inverse: np.ndarray
    beta: np.ndarray
    theta: float
    pin: tuple[int, int]
    g: np.ndarray  # on every p ≥ 0; not used for a state, which has its own
    epsilon: float  # likewise

    @property
    def period(self):
        return 2 * (self.nodes + 1)

    @property
    def modes(self):
        return dense.class_modes(self.residue, self.nodes, MODES * self.period)[:MODES]

    @property
    def components(self):
        return 1 if self.kind == "state" else 2

    @property
    def signs(self):
        """Of β in each component's diagonal."""
        return np.array([0] if self.kind == "state" else [-1, 1])

    @property
    def coupling(self):
        return self.sigma * np.array([[-3]] if self.kind == "state" else [[-2, 1], [1, -2]])

    @property
    def inside(self):
        """The window's places among the unknowns of all components."""
        return np.array([c * MODES + i for c in range(self.components) for i in self.window])

    @property
    def slot(self):
        return self.pin[0] * MODES + self.pin[1]

    @property
    def tail(self):
        """The place of the mode M."""
        supports = [] if self.kind == "exclusion" else self.supports
        return max(each.stop for each in (self.window, *supports))

    def w(self, k):
        return dense.weight(k, self.decay, self.knee)

    def unknown_weights(self):
        weights = np.tile(self.w(self.modes), self.components)
        if self.kind == "eigenpair":
            weights[self.slot] = self.theta
        return weights

    def diagonal(self, t):
        shift = self.sigma * dense.at(self.mu, t) + self.signs * dense.at(self.beta, t)
        return (np.pi**2 * self.modes**2 + shift[:, None]).ravel()

    def problem(self):
        middle, half_width = Fraction(self.mu[0]), Fraction(self.mu[1:].sum())
        return Problem(self.sigma, self.nodes, middle - half_width, middle + half_width)

    def checker_window(self):
        return Window(int(self.modes[self.window[0]]), len(self.window), numbers(self.inverse))

    def run(self, component):
        support = self.supports[component]
        powers = self.x[:, component, support]
        while len(powers) > 1 and not powers[-1].any():
            powers = powers[:-1]
        return Run(int(self.modes[support[0]]), numbers(powers))

    def state_witness(self):
        radius = Fraction(self.radius)
        return StateWitness(64, self.decay, self.knee, radius, self.run(0), self.checker_window())

    def state(self):
        return state.candidate_state(self.problem(), self.state_witness())

    def operator(self):
        g, weights = (
            even_series(self.g[:, :: self.period], self.period),
            Weights(self.decay, self.knee),
        )
        return eigenpair.Operator(
            self.problem(), Density(g, self.period, arb(self.epsilon), weights)
        )

    def eigenpair_witness(self):
        return EigenpairWitness(
            self.residue,
            Fraction(self.radius),
            Fraction(self.theta),
            numbers(self.beta),
            self.run(0),
            self.run(1),
            "cd"[self.pin[0]],
            int(self.modes[self.pin[1]]),
            self.checker_window(),
            (),
        )

    def eigenpair(self):
        return eigenpair.candidate_eigenpair(self.operator(), self.eigenpair_witness())

    def system(self):
        if self.kind == "state":
            return state.state_system(self.state())
        if self.kind == "eigenpair":
            return eigenpair.eigenpair_system(self.eigenpair())
        return eigenpair.exclusion_system(self.eigenpair(), ModeClass(self.residue, self.nodes))

    def rows(self):
        return list(rows.all_rows(self.system(), self.checker_window(), arb(self.radius)))


def random_equation(rng, kind, **changes):
    """One whose diagonal stays away from zero outside the window, for every t."""
    while True:
        equation = replace(_draw(rng, kind), **changes)
        drift = np.abs(equation.mu[1:]).sum() + np.abs(equation.beta[1:]).sum()
        diagonal = equation.diagonal(0)
        clear = np.delete(np.abs(diagonal), equation.inside).min() > drift + 0.5
        if clear and diagonal[equation.tail :: MODES].real.min() > drift + 0.5:
            return equation


def _draw(rng, kind):
    nodes = int(rng.integers(3))
    period, components = 2 * (nodes + 1), 1 if kind == "state" else 2
    is_complex = kind != "state" and rng.random() < 0.6
    degree = rng.choice([0, 1, 2, 3])

    def values(*shape, scale=1.0, real=not is_complex):
        """Each array has its own degree, as in a certificate."""
        size = (rng.integers(degree + 1) + 1, *shape)
        drawn = rng.normal(size=size) + (0 if real else 1j * rng.normal(size=size))
        drawn[1:] /= 3
        return dyadic(scale * drawn)

    def run():
        first = int(rng.choice([0, 0, 1, 2, 4]))
        return range(first, first + int(rng.integers(1, 6)))

    window, supports = run(), [run() for _ in range(components)]
    x = values(components, MODES)
    for component, support in enumerate(supports):
        x[:, component, np.setdiff1d(range(MODES), support)] = 0
    if components == 2:  # c̄ and d̄ need not have the same degree
        x[rng.integers(len(x)) + 1 :, rng.integers(2)] = 0
    g = values(period * int(rng.integers(5)) + 1, scale=5, real=True)
    g[:, np.arange(g.shape[1]) % period != 0] = 0
    half_width = [rng.uniform(0.1, 3)] if degree else []
    equation = Equation(
        kind,
        sigma=int(rng.choice([-1, 1])),
        nodes=nodes,
        residue=nodes + 1 if kind == "state" else int(rng.integers(nodes + 2)),
        mu=dyadic([rng.uniform(-100, 100), *half_width]),
        decay=rng.choice(dense.DECAYS),
        knee=int(rng.choice([1, 2, 5, 12, 40])),
        radius=float(dyadic(10 ** rng.uniform(-4, 0.5))),
        x=x,
        supports=supports,
        window=window,
        inverse=values(components * len(window), components * len(window), scale=0.002),
        beta=np.zeros(1) if kind == "state" else values(scale=30),
        theta=float(dyadic(10 ** rng.uniform(-1, 2))),
        pin=(int(rng.integers(components)), int(rng.choice(window))),
        g=g,
        epsilon=float(dyadic(10 ** rng.uniform(-5, 0))),
    )
    # Near the inverse of the diagonal, so that I − AJ depends on cancellation.
    equation.inverse[0] += dyadic(np.diag(1 / equation.diagonal(0)[equation.inside]))
    return equation
