"""From a certificate for a trap or a potential to a verdict, in the order of the mathematics."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import arb

from ...arithmetic.balls import ball
from ...arithmetic.decimals import endpoints
from ...arithmetic.precision import working_precision
from ...errors import RejectedError, concerning, require
from ..format.problems import CondensateProblem, PotentialProblem, TrapProblem
from ..format.witnesses import CondensateCertificate, LocationWitness, MassWitness, SpectrumWitness
from ..functions.pieces import Piecewise
from ..geometry.box import Box
from ..geometry.geometry import Geometry, Modes
from ..geometry.trap import Trap
from ..verdict import CondensateVerdict, Contraction, DiscSummary
from . import spectrum, state
from .candidate import Candidate
from .interpolation import interpolate
from .location import Location, locate
from .operators import BOGOLIUBOV, L_MINUS, L_PLUS, Coupling, Operators

GEOMETRIES: dict[type, Callable[[Any, tuple[int, ...]], Geometry]] = {
    TrapProblem: Trap,
    PotentialProblem: Box,
}
_SHOWN_DIGITS = 6  # of `complete_below`


def prove(
    certificate: CondensateCertificate,
    sha256: str,
    details: bool,
    progress: Callable[[int, int], object] | None,
) -> CondensateVerdict:
    with working_precision(certificate.precision):
        proof = _Proof(certificate, progress)
        contraction = proof.state()
        sectors = [] if certificate.spectrum is None else proof.spectrum(certificate.spectrum)
        frequencies = [each for sector in sectors for each in sector.frequencies]
        rates = [each.omega.imag for each in frequencies if not each.is_real]
        return CondensateVerdict(
            sha256=sha256,
            problem=proof.geometry.problem,
            state=state.enclose_state(proof.candidate),
            eigenvalues=tuple(sorted(frequencies, key=lambda each: abs(each.omega).mid())),
            complete_below=_complete_below(sectors) if sectors else None,
            stable=bool(sectors) and not rates,
            unstable=bool(rates),
            growth_rate=reduce(arb.max, rates, arb(0)) if sectors else None,
            contraction=contraction,
            proofs=tuple(proof.summaries) if details else (),
        )


def candidate_state(certificate: CondensateCertificate) -> Candidate:
    problem, witness = certificate.problem, certificate.state
    geometry = GEOMETRIES[type(problem)](problem, certificate.breakpoints)
    potential = interpolate(geometry, certificate.interpolation)
    profile = Piecewise.read(witness.profile)
    geometry.confirm_domain(profile)
    mu, half_width = _interval_of_mu(problem, witness.mass)
    require(witness.radius > 0, "the radius r must be positive")
    require(half_width >= 0, "the interval of μ is reversed")
    return Candidate(geometry, potential, profile, witness.radius, mu, half_width)


def _interval_of_mu(
    problem: CondensateProblem, witness: MassWitness | None
) -> tuple[Fraction, Fraction]:
    """μ̄ and η. The reader refuses any other case too, but a mass must never go unproved."""
    if problem.mu is not None and problem.mass is None and witness is None:
        return problem.mu, Fraction(0)
    if problem.mu is None and problem.mass is not None and witness is not None:
        return witness.mu, witness.half_width
    raise RejectedError("there must be either μ, or a mass with its witness")


class _Proof:
    def __init__(
        self, certificate: CondensateCertificate, progress: Callable[[int, int], object] | None
    ) -> None:
        self.certificate, self.progress = certificate, progress
        with concerning("the state"):
            self.candidate = candidate_state(certificate)
        self.geometry = self.candidate.geometry
        self.operators = Operators(self.candidate, certificate.coarsening, self._most_modes())
        self.summaries: list[DiscSummary] = []

    def state(self) -> Contraction:
        candidate, witness, own = self.candidate, self.certificate.state, [self.geometry.angular]
        with concerning("the inverse of L₊"):
            k = state.inverse_bound(candidate, self._locate("L₊", L_PLUS, own, witness.inverse))
        with concerning("the state"):
            contraction = state.confirm_contraction(candidate, k)
            if witness.mass is not None and (mass := self.geometry.problem.mass) is not None:
                state.confirm_mass(candidate, k, witness.mass, mass)
        with concerning("the nodes"):
            state.confirm_nodes(candidate, self._locate("L₋", L_MINUS, own, witness.nodes))
        return contraction

    def spectrum(self, witness: SpectrumWitness) -> list[spectrum.Sector]:
        operators = self.operators
        floors, softest = spectrum.floors_of_the_state(operators), ((operators.softest(),),)
        for angular, level, each in witness.floors:
            with concerning(name := f"the floor at ℓ = {angular}"):
                location = self._locate(name, softest, [angular], each, level)
                floors.append(spectrum.proved_floor(angular, ball(level), location))
        with concerning("the spectrum"):
            sectors = spectrum.later_sectors(operators, floors, len(witness.sectors))
        for q, each in enumerate(witness.sectors):
            with concerning(name := f"sector {q}"):
                location = self._locate(name, BOGOLIUBOV, self.geometry.angular_indices(q), each)
                reach = ball(each.reach)
                sectors.append(spectrum.prove_sector(operators, floors, q, reach, location))
        return sectors

    def _locate(
        self,
        name: str,
        coupling: Coupling,
        angular: Sequence[int],
        witness: LocationWitness,
        level: Fraction = Fraction(0),
    ) -> Location:
        truncation = self.operators.truncation(coupling, angular, witness.modes, level)
        location = locate(truncation, witness)
        self.summaries.append(DiscSummary(name, sum(witness.modes), witness.reach, location.theta))
        if self.progress is not None:
            self.progress(len(self.summaries), len(self.certificate.locations()))
        return location

    def _most_modes(self) -> Modes:
        sectors, floors = self.certificate.spectrum or ((), ())
        highest = max([self.geometry.angular + len(sectors), *(each.angular for each in floors)])
        return Modes(highest, max(max(each.modes) for each in self.certificate.locations()))


def _complete_below(sectors: list[spectrum.Sector]) -> Fraction:
    """The least of their bounds, rounded down to a short decimal."""
    least = max(Fraction(0), min(endpoints(each.complete_below)[0] for each in sectors))
    unit = Fraction(1)
    while 0 < least < unit * 10 ** (_SHOWN_DIGITS - 1):
        unit /= 10
    return least // unit * unit
