"""Theorems 5 and 6: the listed eigenvalues are distinct, none is missed, and the tail is good."""

from itertools import combinations
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic import balls
from ...errors import RejectedError, require
from ..format.certificate import Problem
from ..functions import exact
from ..functions.polynomials import Scalar, constant, lower, lower_real, upper, variation
from .eigenpair import Eigenpair


class Disc(NamedTuple):
    """For each t, an eigenvalue lies within `radius` of centre(t)."""

    name: str
    centre: Scalar
    radius: arb

    def hull(self) -> acb:
        return balls.disc(self.centre.terms[0], variation(self.centre) + self.radius)


def is_off_real_axis(disc: Disc) -> bool:
    return bool(lower(disc.centre.map(lambda term: acb(term.imag))) > disc.radius)


def is_off_imaginary_axis(disc: Disc) -> bool:
    return bool(lower(disc.centre.map(lambda term: acb(term.real))) > disc.radius)


def disc_of(name: str, pair: Eigenpair) -> Disc:
    """The enclosure of β, which stands for its family and so lies in the first quadrant."""
    middle = pair.beta.terms[0]
    require(
        middle.real >= 0 and middle.imag >= 0,
        "β is a mirror image: a certificate lists the one with Re β ≥ 0 and Im β ≥ 0",
    )
    return Disc(name, pair.beta, pair.beta_error)


def with_mirror_images(disc: Disc) -> list[Disc]:
    """±β, and ±conj(β) too where those are provably two more."""
    centres = [disc.centre]
    if is_off_real_axis(disc) and is_off_imaginary_axis(disc):
        centres.append(disc.centre.map(acb.conjugate))
    return [disc._replace(centre=image) for centre in centres for image in (centre, -centre)]


def confirm_disjoint(discs: list[Disc]) -> None:
    for (one, one_hull), (other, other_hull) in combinations([(d, d.hull()) for d in discs], 2):
        # `!=` holds only between boxes that share no point. It spares most pairs the finer test.
        if not (
            one_hull != other_hull or lower(one.centre - other.centre) > one.radius + other.radius
        ):
            raise RejectedError(
                f"the enclosures of {one.name} and {other.name} overlap,"
                " so they are not proved distinct or simple"
            )


def perturbation_bound(peak_squared: arb) -> arb:
    """C, where 𝒩 = diag(ν_k, −ν_k) + V with ‖V‖ ≤ C."""
    return 3 * peak_squared / 2


def nu_zero(problem: Problem, c: arb) -> Scalar:
    """ν_0 = σ(μ − C), so that ν_k = π²k² + ν_0."""
    return exact.signed_mu(problem) - constant(problem.sigma * c)


def confirm_gaps(problem: Problem, c: arb, n: int) -> None:
    """T1 and T2: from k = N on, the discs of radius C around ±ν_k stand alone."""
    pi_squared = arb.pi() ** 2
    require(n >= 3, f"the tail index N = {n} must be at least 3")
    require((2 * n - 1) * pi_squared > 2 * c, f"the tail condition T1 fails at N = {n}")
    require(
        pi_squared * n * n / 2 + 2 * lower_real(nu_zero(problem, c)) > c,
        f"the tail condition T2 fails at N = {n}",
    )


def confirm_tail_gamma(c: arb, n: int) -> None:
    """T3: from k = N on, the pin outweighs the rest of Γ. It presumes T1."""
    pi = arb.pi()
    eta = c / (4 * pi**2 * (n - 1))
    kappa = c / (4 * pi**2 * (n - 1) - c).min(pi**2 * n * n / 2)
    a = (pi / arb(12).sqrt() + 1 / arb(n).sqrt()) / (2 * pi**2 * (1 - eta))
    e_squared = 1 / (arb(2).sqrt() * pi**3 * n)
    require(
        eta < 1 and kappa < 1 and c * c * (a * a + e_squared) / (1 - kappa * kappa) < n * n,
        f"the tail condition T3 fails at N = {n}",
    )


def counting_radius(problem: Problem, c: arb, n: int) -> Scalar:
    """R = (ν_(N−1) + ν_N)/2."""
    return nu_zero(problem, c) + constant(arb.pi() ** 2 * ((n - 1) ** 2 + n**2) / 2)


def tail_offset(problem: Problem, c: arb, t: acb) -> arb:
    """The tail's eigenvalues are within C of ν_k, so this ball holds each β_k − π²k²."""
    return nu_zero(problem, c).at(t).real + balls.plus_minus(c)


def confirm_count(discs: list[Disc], circle: Scalar, n: int) -> None:
    """The circle holds 2(N − 1) eigenvalues, and zero takes at least two of them."""
    for disc in discs:
        require(
            upper(disc.centre) + disc.radius < lower_real(circle),
            f"{disc.name} is not provably inside the counting circle",
        )
    require(
        len(discs) == 2 * (n - 2),
        f"the count fails: N = {n} needs {2 * (n - 2)} non-zero eigenvalues inside the circle,"
        f" and the certificate encloses {len(discs)}",
    )
