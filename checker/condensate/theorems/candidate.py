"""The approximate state, and what holds for every ψ in its ball and every μ in its interval."""

from fractions import Fraction
from functools import cached_property

from flint import arb

from ...arithmetic.balls import ball
from ..functions.pieces import Piecewise
from ..geometry.geometry import Geometry
from .interpolation import Potential


class Candidate:
    """The ball ‖ψ − ψ̄‖_* ≤ radius, for |μ − μ̄| ≤ half_width."""

    def __init__(
        self,
        geometry: Geometry,
        potential: Potential,
        profile: Piecewise,
        radius: Fraction,
        mu: Fraction,
        half_width: Fraction,
    ) -> None:
        self.geometry, self.potential, self.profile = geometry, potential, profile
        self.radius, self.mu, self.half_width = ball(radius), mu, ball(half_width)
        self.g, self.angular = geometry.problem.g, geometry.angular
        self.profile_squared = profile * profile
        self.density = geometry.power(self.angular) * self.profile_squared  # ψ̄²
        self.peak = ball(self.density.upper()).sqrt()  # ≥ sup|ψ̄|

    @cached_property
    def norm(self) -> arb:
        """‖ψ̄‖."""
        return self.geometry.integral(self.density).nonnegative_part().sqrt()

    def coupling_bound(self) -> arb:
        """|g|ψ² is at most this."""
        peak = self.peak + self.radius
        return ball(abs(self.g)) * peak * peak

    def density_drift(self) -> arb:
        """3|g|·|ψ² − ψ̄²| is at most this."""
        return 3 * ball(abs(self.g)) * (2 * self.peak + self.radius) * self.radius

    def fine_error(self) -> arb:
        """On the mesh, ‖W − W̄‖ is at most this, if W̄ has the interpolant, ψ̄ and μ̄."""
        return self.potential.error + self.density_drift() + self.half_width

    def potential_bound(self) -> arb:
        """|U| is at most this, everywhere."""
        on_mesh = ball(self.potential.polynomial.upper()) + self.potential.error
        beyond = self.geometry.potential_beyond()
        return on_mesh if beyond is None else on_mesh.max(beyond)

    def spread(self) -> arb:
        """‖W − 1‖ is at most this, for L₊ and for H."""
        constant = ball(abs(self.mu + 1)) + self.half_width
        return self.potential_bound() + 3 * self.coupling_bound() + constant

    def linear_part(self, y: Piecewise, angular: int, shift: Fraction) -> Piecewise:
        """(H₀ + Ū − shift)·y."""
        return self.geometry.h0(y, angular) + self.potential.polynomial * y - y.times(shift)

    def star_norm_bound(self, y: Piecewise) -> arb:
        """‖y‖_* is at most this."""
        return self.geometry.norm_bound(self.geometry.h0(y, self.angular) + y, self.angular)
