"""From a certificate for one state in a trap or a potential to a verdict."""

from collections.abc import Callable
from functools import reduce
from typing import NamedTuple

from flint import arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import endpoints, rounded_down
from ...arithmetic.precision import working_precision
from ...errors import concerning, require
from ..format.witnesses import CondensateCertificate, SpectrumWitness
from ..verdict.point import CondensateVerdict
from ..verdict.records import Frequency
from . import spectrum, state
from .frequencies import enclose_disc
from .segment import SegmentProof, Setting

_SHOWN_DIGITS = 6  # of `complete_below`


class _Spectrum(NamedTuple):
    frequencies: list[Frequency]
    complete_below: list[arb]  # the list is complete below the least of these
    minimizer: bool


def prove(
    certificate: CondensateCertificate,
    sha256: str,
    details: bool,
    progress: Callable[[int, int], object] | None,
) -> CondensateVerdict:
    (witness,) = certificate.segments
    total, decided = len(witness.locations()), witness.spectrum is not None
    report = None if progress is None else lambda done: progress(done, total)
    with working_precision(certificate.precision):
        proof = SegmentProof(Setting.of(certificate), witness, report)
        found = _spectrum(proof, witness.spectrum) if witness.spectrum else _Spectrum([], [], False)
        rates = [each.omega.imag for each in found.frequencies if not each.is_real]
        least = min((endpoints(each)[0] for each in found.complete_below), default=None)
        return CondensateVerdict(
            sha256=sha256,
            problem=proof.geometry.problem,
            state=state.enclose_state(proof.candidate, proof.uniqueness),
            eigenvalues=tuple(sorted(found.frequencies, key=lambda each: abs(each.omega).mid())),
            complete_below=None if least is None else rounded_down(least, _SHOWN_DIGITS),
            stable=decided and not rates,
            unstable=bool(rates),
            growth_rate=reduce(arb.max, rates, arb(0)) if decided else None,
            contraction=proof.contraction,
            proofs=tuple(proof.summaries) if details else (),
            minimizer=found.minimizer,
        )


def _spectrum(proof: SegmentProof, witness: SpectrumWitness) -> _Spectrum:
    """Every eigenvalue of every sector is real, or is listed up to its mirror images."""
    geometry, sectors = proof.geometry, proof.sectors(witness)
    uncovered = ", ".join(spectrum.named(geometry, each) for each in sectors.uncovered)
    require(not uncovered, f"the spectrum: {uncovered} is not covered")
    frequencies, bounds, minimizer = [], [*sectors.floors], True
    for sector, (location,) in sectors.listed.items():
        bounds.append(ball(location.witness.reach))
        with concerning(spectrum.named(geometry, sector)):
            discs = spectrum.open_discs(geometry, sector, location)
            for disc in discs:
                require(
                    disc.is_off_axis or disc.is_definite,
                    "a disc holds eigenvalues of both Krein signs, which may not be real",
                )
                if disc.witness.eigenpairs or disc.is_off_axis:
                    frequencies += enclose_disc(proof.candidate, sector, disc, location.resolvent)
                else:
                    bounds.append(abs(disc.centres[0]) - disc.radius)
        is_positive = location.has_index and all(map(spectrum.is_positive, discs))
        minimizer &= is_positive or sector in sectors.with_floor
    return _Spectrum(frequencies, bounds, minimizer)
