"""Theorems 2 and 9: the bound state exists, is locally unique, and has its nodes and mass."""

from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic import balls
from ...errors import require
from ..format.certificate import Problem, StateWitness
from ..functions import exact
from ..functions.convolution import Factor
from ..functions.polynomials import Polynomial, Scalar, lower_real, upper
from ..functions.series import ModeClass, Series
from ..verdict import StateEnclosure
from . import rows
from .density import Density, density_error, magnitudes, top_mode
from .function import proved_function
from .weights import Weights


class State(NamedTuple):
    """The ball |b_k − b̄_k| ≤ radius·w_k, for each μ of `problem`."""

    problem: Problem
    b: Polynomial[Series]
    radius: arb
    density: Density

    @property
    def mode_class(self) -> ModeClass:
        return state_class(self.problem.nodes)

    @property
    def modes(self) -> list[int]:
        return self.mode_class.between(1, top_mode(self.b))

    @property
    def weights(self) -> Weights:
        return self.density.weights


def state_class(nodes: int) -> ModeClass:
    return ModeClass(nodes + 1, nodes)


def prove_state(problem: Problem, witness: StateWitness) -> tuple[State, rows.Margin]:
    require(not witness.b.values.imag and not witness.window.inverse.imag, "it must be real")
    state = candidate_state(problem, witness)
    margin = rows.confirm("state", state_system(state), witness.window, state.radius)
    confirm_nodes(state)
    return state, margin


def candidate_state(problem: Problem, witness: StateWitness) -> State:
    weights = Weights(witness.decay, witness.knee)
    mode_class = state_class(problem.nodes)
    b = exact.sine_series(witness.b, mode_class)
    radius = balls.ball(witness.radius)
    b_norm = weights.norm(magnitudes(b))
    error = density_error(b_norm, radius, weights)
    g = Factor(b, mode_class.period).times(b.times(-2))
    return State(problem, b, radius, Density(g, mode_class.period, error, weights))


def state_system(state: State) -> rows.System:
    """f(b) = λb − σ g∗b, with Df = λ − 3σ g∗."""
    sigma, shift, density = state.problem.sigma, exact.signed_mu(state.problem), state.density
    residual = density.times(state.b.times(-sigma)) + rows.diagonal_times(shift, state.b)
    return rows.System(
        state.mode_class,
        [rows.Component("b", shift, state.b, residual, beta_sign=0)],
        coupling=[[-3 * sigma]],
        density=density,
        residual_error=arb(0),
        derivative_error=3 * state.weights.alpha() * density.error,
    )


def confirm_nodes(state: State) -> None:
    """b_(j+1) > 0 leaves one possibility: exactly j nodes, and φ'(0) > 0."""
    first = state.problem.nodes + 1
    leading = state.b.map(lambda term: term.on([first])[0])
    require(
        lower_real(leading) > state.radius * state.weights.at(first),
        f"b_{first} is not provably positive, so the solution may be zero or have other nodes",
    )


def peak(state: State) -> tuple[Scalar, arb]:
    """max|φ| = φ(1/(2j + 2)), as an approximation and a bound on its error."""
    signs = [(-1) ** i for i in range(len(state.modes))]
    return _linear_form(state, signs, arb(8).sqrt(), state.weights.sum())


def slope(state: State) -> tuple[Scalar, arb]:
    """φ'(0), as an approximation and a bound on its error."""
    factor = arb(8).sqrt() * arb.pi()
    return _linear_form(state, state.modes, factor, state.weights.sum_times_mode())


def mass(state: State) -> tuple[Scalar, arb]:
    """∫φ² = g_0, as an approximation and a bound on its error."""
    return state.density.g.map(lambda term: term.on([0])[0]), state.density.error


def confirm_mass(state: State, wanted: Fraction) -> None:
    """The masses at the ends of the segment lie on either side of M, so some μ between has it."""
    value, error = mass(state)
    first, last = (value.at(acb(t)).real - balls.ball(wanted) for t in (-1, 1))
    require(
        first.min(last) < -error and first.max(last) > error,
        "the masses at the two ends of μ's interval are not provably on either side of the mass",
    )


def quartic(state: State, t: acb) -> tuple[arb, arb]:
    """∫φ⁴ = Σ g_p², as an approximation and a bound on its error."""
    density = state.density
    g = density.g.at(t).values
    value = sum((a * a * (2 if p else 1) for p, a in g.items()), acb(0)).real
    squares = 1 + 2 * state.weights.sum_of_squares()
    return value, density.error * (2 * density.norm + density.error * squares)


def peak_squared_bound(state: State) -> arb:
    """An exact number G with φ(x)² ≤ G for every x and t."""
    value, error = peak(state)
    bound = upper(value) + error
    return (bound * bound).upper()


def enclose_state(state: State, t: acb) -> StateEnclosure:
    """It holds for every t in the ball."""

    def enclose(value: Scalar, error: arb) -> arb:
        return value.at(t).real + balls.plus_minus(error)

    centre, sigma, squared = state.b.at(t), state.problem.sigma, enclose(*mass(state))
    centres = zip(state.modes, centre.on(state.modes), strict=True)
    mu = sigma * exact.signed_mu(state.problem).at(t).real
    fourth, fourth_error = quartic(state, t)
    return StateEnclosure(
        decay=state.weights.decay,
        radius=state.radius * state.weights.paper_factor(),
        peak=enclose(*peak(state)),
        slope=enclose(*slope(state)),
        mass=squared,
        b={k: b.real + balls.plus_minus(state.radius) for k, b in centres},
        mu=mu,
        energy=sigma * ((fourth + balls.plus_minus(fourth_error)) / 2 - mu * squared),
        profile=proved_function(centre, state.radius, state.weights, acb(2), is_real=True),
    )


def _linear_form(
    state: State, coefficients: list[int], factor: arb, weighted_sum: arb
) -> tuple[Scalar, arb]:
    def form(term: Series) -> acb:
        pairs = zip(term.on(state.modes), coefficients, strict=True)
        return sum((b * coefficient for b, coefficient in pairs), acb(0)) * factor

    return state.b.map(form), factor * state.radius * weighted_sum
