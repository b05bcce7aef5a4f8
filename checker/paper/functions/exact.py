"""The exact numbers of a certificate → balls that contain them."""

from flint import acb, acb_mat, arb, fmpz_mat

from ...arithmetic.balls import ball
from ..format.certificate import Numbers, Problem, Run
from .polynomials import Polynomial, Scalar
from .series import ModeClass, Series


def signed_mu(problem: Problem) -> Scalar:
    """σμ(t), where μ(t) runs over the whole range as t runs over [−1, 1]."""
    centre = (problem.mu_high + problem.mu_low) / 2
    half_width = (problem.mu_high - problem.mu_low) / 2
    terms = [centre, half_width] if half_width else [centre]
    return Polynomial(acb(ball(problem.sigma * term)) for term in terms)


def matrix(numbers: Numbers, rows: int) -> Polynomial[acb_mat]:
    """Real numbers have no imaginary powers, and a polynomial without terms adds nothing."""

    def integers(data: bytes) -> acb_mat:
        width = len(data) // numbers.size
        values = [
            int.from_bytes(data[i : i + width], "little", signed=True)
            for i in range(0, len(data), width)
        ]
        return acb_mat(fmpz_mat(rows, numbers.size // rows, values))

    real, imag = Polynomial(numbers.real).map(integers), Polynomial(numbers.imag).map(integers)
    return (real + imag.times(acb(0, 1))).times(acb(arb((1, numbers.exponent))))


def scalar(numbers: Numbers) -> Scalar:
    return matrix(numbers, 1).map(lambda term: term[0, 0])


def sine_series(run: Run, mode_class: ModeClass) -> Polynomial[Series]:
    modes = mode_class.run(run.first, run.values.size)
    terms = matrix(run.values, 1).terms
    return Polynomial(Series(dict(zip(modes, term.entries(), strict=True)), -1) for term in terms)
