"""The approximate state, and what holds for every ψ in its ball and every μ of its segment."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from flint import arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import endpoints
from ..format.problems import Interval
from ..format.witnesses import Index
from ..functions.chebyshev import MU, Series
from ..functions.pieces import Piecewise
from ..geometry.geometry import Geometry
from .interpolation import Potential

_GUARD_BITS = 20


@dataclass
class Candidate:
    """The balls ‖ψ − ψ̄(t)‖_* ≤ radius, for μ within half_width of μ̄(t) = mu + mu_slope·t."""

    geometry: Geometry
    potential: Potential
    profile: Piecewise
    radius: Fraction
    mu: Fraction
    half_width: Fraction = Fraction(0)  # η, which only a given mass needs
    mu_slope: Fraction = Fraction(0)  # 0 for a single state

    def __post_init__(self) -> None:
        self.g, self.index, self.r = self.geometry.problem.g, self.geometry.index, ball(self.radius)

    @property
    def segment(self) -> Interval:
        return self.mu - self.mu_slope, self.mu + self.mu_slope

    def fixed(self, f: Piecewise, mu: Fraction) -> Piecewise:
        """f at one μ̄ of the segment."""
        return f.fixed(MU, (mu - self.mu) / self.mu_slope) if self.mu_slope else f

    def at(self, mu: Fraction) -> "Candidate":
        return replace(self, profile=self.fixed(self.profile, mu), mu=mu, mu_slope=Fraction(0))

    def per_mu(self, f: Piecewise) -> Piecewise:
        """∂f/∂μ, along a segment."""
        return f.map(lambda piece: piece.derivative(MU).times(1 / self.mu_slope))

    @cached_property
    def profile_squared(self) -> Piecewise:
        return self.profile * self.profile

    @cached_property
    def density(self) -> Piecewise:
        """ψ̄²."""
        return self.geometry.weighted(self.profile_squared, self.index)

    @cached_property
    def short_square(self) -> tuple[Piecewise, arb]:
        """y² without its digits far below r, and what that changes in ψ̄² at most (Lemma W)."""
        if not (scale := endpoints(self.peak)[1] * self.radius) > 0:
            return self.profile_squared, arb(0)
        pieces, cut = [], Fraction(0)
        for piece, power in zip(self.profile_squared, self.geometry.power(self.index), strict=True):
            bits = int(power.upper() / scale).bit_length() + _GUARD_BITS
            pieces.append(piece.coarsened(len(piece.numerators), bits))
            cut = max(cut, power.upper() * (piece - pieces[-1]).upper())
        return Piecewise(pieces), ball(cut)

    @cached_property
    def peak(self) -> arb:
        """sup|ψ̄| is at most this."""
        return ball(self.density.upper()).sqrt()

    @cached_property
    def norm_squared(self) -> arb:
        return self.geometry.integral(self.density)

    @property
    def norm(self) -> arb:
        """‖ψ̄‖."""
        return self.norm_squared.nonnegative_part().sqrt()

    @cached_property
    def residual(self) -> Piecewise:
        """f(ψ̄) with Ū and μ̄, exactly."""
        cube = self.density * self.profile
        return self.linear_part(self.profile, self.index) + cube.times(self.g)

    def coupling_bound(self) -> arb:
        """|g|ψ² is at most this."""
        peak = self.peak + self.r
        return ball(abs(self.g)) * peak * peak

    def density_drift(self) -> arb:
        """3|g|·|ψ² − ψ̄²| is at most this."""
        return 3 * ball(abs(self.g)) * (2 * self.peak + self.r) * self.r

    def fine_error(self) -> arb:
        """On the mesh, ‖W − W̄‖ is at most this, if W̄ has the interpolant, ψ̄ and μ̄."""
        return self.potential.error + self.density_drift() + ball(self.half_width)

    def potential_bound(self) -> arb:
        """|U| is at most this, everywhere."""
        on_mesh = ball(self.potential.polynomial.upper()) + self.potential.error
        beyond = self.geometry.potential_beyond()
        return on_mesh if beyond is None else on_mesh.max(beyond)

    def spread(self) -> arb:
        """‖W − 1‖ is at most this, for L₊ and for H."""
        constant = ball(abs(self.mu + 1) + self.mu_slope + self.half_width)
        return self.potential_bound() + 3 * self.coupling_bound() + constant

    def linear_part(self, y: Piecewise, index: Index) -> Piecewise:
        """(H₀ + Ū − μ̄)·y."""
        total = self.geometry.h0(y, index) + self.potential.polynomial * y + y.times(-self.mu)
        if self.mu_slope:
            total += y.map(Series.of(Fraction(0), -self.mu_slope, variable=MU).__mul__)
        return total

    def bogoliubov(self, indices: tuple[Index, Index], x: list[Piecewise]) -> list[Piecewise]:
        """H̄·x for a real x = (u, v), exactly."""
        rows, weighted = [], self.geometry.weighted
        for (own, other), (y, z) in ((indices, x), (indices[::-1], x[::-1])):
            # As profiles, 2ψ²y + ψ²z is ψ̄'s y² times 2s^ℓ·y + s^(ℓ + (ℓ_z − ℓ_y)/2)·z.
            exponents = (self.index[0] + (other[0] - own[0]) // 2, *self.index[1:])
            coupled = weighted(y, self.index).times(2) + weighted(z, exponents)
            rows.append(self.linear_part(y, own) + (self.short_square[0] * coupled).times(self.g))
        return rows

    def bogoliubov_error(self) -> arb:
        """On the mesh, ‖H − H̄‖ is at most this."""
        return self.fine_error() + 3 * ball(abs(self.g)) * self.short_square[1]

    def star_norm_bound(self, y: Piecewise) -> arb:
        """‖y‖_* is at most this."""
        return self.geometry.norm_bound(self.geometry.h0(y, self.index) + y, self.index)
