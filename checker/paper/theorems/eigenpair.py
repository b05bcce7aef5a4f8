"""Theorems 3 and 4: one eigenpair of 𝒩, its Γ, and the absence of its β from other classes."""

from operator import mul
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic import balls
from ...errors import concerning, require
from ..format.certificate import EigenpairWitness, Problem, Window
from ..functions import exact
from ..functions.polynomials import Polynomial, Scalar, lower
from ..functions.series import ModeClass, Series
from ..verdict import EigenvalueEnclosure
from . import rows
from .density import Density, magnitudes, top_mode
from .function import ProvedFunction, proved_function


class Operator(NamedTuple):
    """𝒩 at a proved state. The density carries the weights that all eigenpairs share."""

    problem: Problem
    density: Density


class Eigenpair(NamedTuple):
    """The ball |c_k − c̄_k|, |d_k − d̄_k| ≤ radius·w_k and |β − β̄| ≤ radius·θ."""

    operator: Operator
    mode_class: ModeClass
    beta: Scalar
    c: Polynomial[Series]
    d: Polynomial[Series]
    pin: rows.Pin
    radius: arb
    is_real: bool

    @property
    def beta_error(self) -> arb:
        return self.radius * self.pin.theta

    @property
    def modes(self) -> list[int]:
        return self.mode_class.between(1, max(top_mode(self.c), top_mode(self.d)))

    @property
    def pin_value(self) -> Scalar:
        """Meaningful for a pin in the class. `rows.confirm` rejects one outside the window."""
        series = self.c if self.pin.component == "c" else self.d
        return series.map(lambda term: term.on([self.pin.mode])[0])


def prove_eigenpair(
    name: str, operator: Operator, witness: EigenpairWitness
) -> tuple[Eigenpair, rows.Margin]:
    """The ball holds one eigenpair, simple within its class, with β ≠ 0 and Γ ≠ 0."""
    pair = candidate_eigenpair(operator, witness)
    require(pair.pin.theta > 0, "the weight θ must be positive")
    require(lower(pair.pin_value) > 0, "the pin is not provably different from zero")
    require(lower(pair.beta) > pair.beta_error, "β is not provably different from zero")
    margin = rows.confirm(name, eigenpair_system(pair), witness.window, pair.radius)
    value, error = gamma(pair)
    require(lower(value) > error, "Γ is not provably different from zero")
    return pair, margin


def candidate_eigenpair(operator: Operator, witness: EigenpairWitness) -> Eigenpair:
    mode_class = ModeClass(witness.residue, operator.problem.nodes)
    numbers = (witness.beta, witness.c.values, witness.d.values, witness.window.inverse)
    return Eigenpair(
        operator,
        mode_class,
        beta=exact.scalar(witness.beta),
        c=exact.sine_series(witness.c, mode_class),
        d=exact.sine_series(witness.d, mode_class),
        pin=rows.Pin(witness.pin_component, witness.pin_mode, balls.ball(witness.theta)),
        radius=balls.ball(witness.radius),
        is_real=not any(each.imag for each in numbers),
    )


def eigenpair_system(pair: Eigenpair) -> rows.System:
    """f_c = (λ − β)c − σ g∗(2c − d) and f_d = (λ + β)d − σ g∗(2d − c)."""
    density, sigma = pair.operator.density, pair.operator.problem.sigma
    weights, signed_mu = density.weights, exact.signed_mu(pair.operator.problem)

    def component(
        name: str, sign: int, x: Polynomial[Series], other: Polynomial[Series]
    ) -> rows.Component:
        shift = signed_mu + pair.beta.times(sign)
        coupled = density.times(x.times(-2 * sigma) + other.times(sigma))
        residual = coupled + rows.diagonal_times(shift, x)
        return rows.Component(name, shift, x, residual, sign)

    c_norm, d_norm = (weights.norm(magnitudes(x)) for x in (pair.c, pair.d))
    return rows.System(
        pair.mode_class,
        [component("c", -1, pair.c, pair.d), component("d", 1, pair.d, pair.c)],
        coupling=_coupling(sigma),
        density=density,
        residual_error=2 * density.error * (c_norm + d_norm),
        derivative_error=3 * weights.alpha() * density.error + 2 * pair.beta_error,
        pin=pair.pin,
    )


def exclude_other_classes(
    name: str, pair: Eigenpair, windows: tuple[Window, ...]
) -> list[rows.Margin]:
    """𝒩 − β is injective on every other class, so β is simple in the whole space."""
    nodes = pair.mode_class.nodes
    others = [ModeClass(m, nodes) for m in range(nodes + 2) if m != pair.mode_class.residue]
    require(len(windows) == len(others), "simplicity needs one exclusion for each other class")
    margins = []
    for other, window in zip(others, windows, strict=True):
        with concerning(f"not proved simple, against class {other.residue}"):
            proof = f"{name}, not in class {other.residue}"
            margins.append(rows.confirm(proof, exclusion_system(pair, other), window, arb(1)))
    return margins


def exclusion_system(pair: Eigenpair, other: ModeClass) -> rows.System:
    """The linear equation (𝒩 − β)x = 0 on another class, around x̄ = 0."""
    density, signed_mu = pair.operator.density, exact.signed_mu(pair.operator.problem)
    zero = Polynomial([Series({}, -1)])
    return rows.System(
        other,
        [
            rows.Component("c", signed_mu - pair.beta, zero, zero, beta_sign=0),
            rows.Component("d", signed_mu + pair.beta, zero, zero, beta_sign=0),
        ],
        coupling=_coupling(pair.operator.problem.sigma),
        density=density,
        residual_error=arb(0),
        derivative_error=3 * density.weights.alpha() * density.error + pair.beta_error,
    )


def gamma(pair: Eigenpair) -> tuple[Scalar, arb]:
    """Γ = Σ (−1)^k k (c_k − d_k) at the certificate's scale, and a bound on its error."""

    def moment(term: Series) -> acb:
        return sum(map(mul, term.values.values(), term.values), acb(0))

    total = pair.c.map(moment) - pair.d.map(moment)
    error = 2 * pair.radius * pair.operator.density.weights.sum_times_mode()
    return total.times((-1) ** pair.mode_class.residue), error


def length(pair: Eigenpair, t: acb) -> arb:
    """The ℓ² norm of the true eigenvector."""
    sizes = [abs(a) for x in (pair.c, pair.d) for a in x.at(t).values.values()]
    centre = sum(map(mul, sizes, sizes), arb(0)).nonnegative_part().sqrt()
    error = pair.radius * (2 * pair.operator.density.weights.sum_of_squares()).sqrt()
    return centre + balls.plus_minus(error)


def enclose_eigenpair(pair: Eigenpair, t: acb, with_coefficients: bool) -> EigenvalueEnclosure:
    """For every t in the ball, and the eigenfunction of unit ℓ² norm whose pin is positive."""
    # The pin is exact and not zero, so it bounds the norm from below however wide the ball is.
    norm = length(pair, t)
    shortest = norm.lower().max(lower(pair.pin_value).lower())
    reciprocal = (1 / shortest).union(1 / norm.upper())
    scale = pair.pin_value.at(t).sgn().conjugate() * reciprocal

    def enclose(centre: acb, error: arb) -> acb:
        return centre + balls.plus_minus(error) if pair.is_real else balls.disc(centre, error)

    def coefficients(x: Polynomial[Series]) -> dict[int, acb]:
        modes = pair.modes if with_coefficients else []
        centres = zip(modes, x.at(t).on(modes), strict=True)
        return {k: enclose(centre, pair.radius) * scale for k, centre in centres}

    def function(x: Polynomial[Series]) -> ProvedFunction:
        return proved_function(x.at(t), pair.radius, weights, scale, pair.is_real)

    value, error = gamma(pair)
    weights = pair.operator.density.weights
    return EigenvalueEnclosure(
        beta=enclose(pair.beta.at(t), pair.beta_error),
        is_real=pair.is_real,
        modes="odd" if pair.mode_class.residue % 2 else "even",
        pin=(pair.pin.component, pair.pin.mode),
        decay=weights.decay,
        radius=pair.radius * pair.pin.theta.max(weights.paper_factor() / shortest),
        gamma=enclose(value.at(t), error) * scale,
        gamma_abs=(abs(value.at(t)) + balls.plus_minus(error)) * reciprocal,
        c=coefficients(pair.c),
        d=coefficients(pair.d),
        functions=(function(pair.c), function(pair.d)),
    )


def _coupling(sigma: int) -> list[list[int]]:
    return [[-2 * sigma, sigma], [sigma, -2 * sigma]]
