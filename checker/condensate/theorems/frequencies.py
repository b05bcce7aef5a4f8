"""The eigenvalues of one disc as a verdict lists them: one of each mirror family."""

from flint import acb, arb

from ...arithmetic import balls
from ...arithmetic.decimals import endpoints
from ...errors import require
from ..format.witnesses import Sector
from ..geometry.function import ProvedFunction, proved_function
from ..verdict.records import Frequency
from . import digits
from .candidate import Candidate
from .location import Disc


def enclose_disc(candidate: Candidate, sector: Sector, disc: Disc, m: arb) -> list[Frequency]:
    """The disc is off the axis, or all its signs are equal."""
    pairs = [digits.read_eigenpair(candidate, sector, each) for each in disc.witness.eigenpairs]
    gram = [[digits.inner(candidate, one, other) for other in pairs] for one in pairs]
    lengths = [abs(row[i]).sqrt() for i, row in enumerate(gram)]
    deltas = [digits.residual_bound(candidate, *each) for each in zip(pairs, lengths, strict=True)]
    errors = digits.errors(disc, m, [pair.omega for pair in pairs], deltas, gram)
    return [
        _frequency(candidate, sector, disc, errors, *each)
        for each in zip(pairs, lengths, strict=True)
    ]


def eigenvalue(disc: Disc, centre: acb, error: arb, symmetric: bool) -> acb:
    if not disc.is_off_axis:
        return acb(centre.real + balls.plus_minus(error))
    omega = balls.disc(centre, error)
    # An eigenvalue that is alone in a disc around the imaginary axis is its own mirror image.
    imaginary = symmetric and disc.witness.centres[0].real == 0 and disc.multiplicity == 1
    return acb(0, omega.imag) if imaginary else omega


def _frequency(
    candidate: Candidate,
    sector: Sector,
    disc: Disc,
    errors: digits.Errors,
    pair: digits.Eigenpair,
    length: arb,
) -> Frequency:
    geometry = candidate.geometry
    symmetric, is_real = geometry.is_symmetric(sector), not disc.is_off_axis
    omega = eigenvalue(disc, pair.omega, errors.eigenvalue, symmetric)
    require(
        (abs(omega.real) > 0 or not symmetric) if is_real else omega.imag > 0,
        "an eigenvalue is not provably different from zero, or off the real axis",
    )
    mirrored = bool(omega.real < 0)
    require(not (mirrored and symmetric), "a listed eigenvalue is the mirror image of another")
    sign = -1 if mirrored else 1
    scale = endpoints(1 / length.upper())[0]  # finite and positive, however wide the ball
    error = digits.pointwise_error(candidate, pair.omega, errors) * balls.ball(scale)
    error += abs(balls.ball(scale) * length - 1)  # so the norm is within the error of 1

    def function(component: digits.Component) -> ProvedFunction:
        index, real, imag = component
        imaginary = None if is_real else imag.times(sign * scale)
        return proved_function(geometry, index, real.times(scale), imaginary, error)

    has_imaginary_part = any(each.imag.upper() for each in pair.components)
    require(not (is_real and has_imaginary_part), "a real eigenvalue needs a real eigenfunction")
    u, v = map(function, reversed(pair.components) if mirrored else pair.components)
    krein = sign * disc.witness.signs[0] if is_real else 0
    omega = acb(sign * omega.real, omega.imag)
    parity = sector.parity if len(geometry.axes) == 2 else None
    return Frequency(omega, is_real, sign * sector.q, krein, disc.multiplicity, u, v, parity)
