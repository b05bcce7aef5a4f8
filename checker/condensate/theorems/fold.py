"""Theorem F: for a profile without zeros, the sign of dN/dμ decides the state's own sector."""

from flint import arb

from ..format.problems import Interval
from ..functions.curve import Curve, signs
from .candidate import Candidate


def mass_slope(candidate: Candidate, resolvent: arb) -> Curve:
    """N′ = 2⟨L₊⁻¹ψ, ψ⟩. With χ = ∂ψ̄/∂μ, the residual's own slope is L̄₊χ − ψ̄."""
    geometry, index, r = candidate.geometry, candidate.index, candidate.r
    chi = geometry.norm_bound(candidate.per_mu(candidate.profile), index)
    defect = geometry.norm_bound(candidate.per_mu(candidate.residual), index)
    miss = resolvent * (defect + candidate.fine_error() * chi + r)  # ≥ ‖L₊⁻¹ψ − χ‖
    error = 2 * (miss * (candidate.norm + r) + chi * r)
    slope = geometry.integrals(candidate.per_mu(candidate.density))
    return Curve.enclosing(candidate.segment, slope, error)


def stability(candidate: Candidate, resolvent: arb, n_plus: int) -> list[tuple[Interval, int]]:
    """Tiles of the segment: +1 stable, −1 unstable, 0 undecided. L₊ has n₊ negative levels."""
    if n_plus != 1:
        return [(candidate.segment, 1 if n_plus == 0 else -1)]
    return signs(candidate.segment, mass_slope(candidate, resolvent).times(-1).on)
