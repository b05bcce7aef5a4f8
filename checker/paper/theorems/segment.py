"""Everything that one segment of μ proves, in the order of the mathematics."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb

from ...arithmetic import balls
from ...arithmetic.decimals import exact_text
from ...arithmetic.precision import working_precision
from ...errors import concerning, require
from ..format.certificate import Segment, SpectrumWitness
from ..verdict import ProofSummary, Snapshot
from . import spectrum
from .eigenpair import (
    Eigenpair,
    Operator,
    enclose_eigenpair,
    exclude_other_classes,
    prove_eigenpair,
)
from .rows import Margin
from .state import State, confirm_mass, enclose_state, peak_squared_bound, prove_state
from .weights import Weights

# Values of t at which a segment's enclosures are evaluated for a report.
_SAMPLES = tuple(Fraction(halves, 2) for halves in range(-2, 3))


class SegmentResult(NamedTuple):
    all_real: bool
    unstable: bool
    growth_rate: arb
    snapshots: list[Snapshot]
    proofs: list[ProofSummary]


def prove_segment(
    segment: Segment, counted: bool, details: bool, mass: Fraction | None = None
) -> SegmentResult:
    low, high = segment.problem.mu_low, segment.problem.mu_high
    one_state = low == high or mass is not None
    place = "" if one_state else f"μ in [{exact_text(low)}, {exact_text(high)}], "
    with working_precision(segment.state.precision), concerning(f"{place}the state"):
        state, margin = prove_state(segment.problem, segment.state)
        if mass is not None:
            confirm_mass(state, mass)
    with working_precision(segment.spectrum.precision):
        pairs, discs, margins = _prove_eigenpairs(state, segment.spectrum, counted, place)
        with concerning(f"{place}the spectrum"):
            n = segment.spectrum.tail_from
            _prove_spectrum(state, discs, n, counted)
        if one_state:
            # Which t has the mass is not known, so the enclosures hold for all.
            t = acb(0 if mass is None else arb(0, 1))
            snapshots = [_snapshot(state, pairs, n, (low + high) / 2, t, details)]
        else:
            snapshots = [_sample(state, pairs, n, each) for each in _SAMPLES if details]
        return SegmentResult(
            all_real=all(pair.is_real for pair in pairs),
            unstable=any(map(spectrum.is_off_real_axis, discs)),
            growth_rate=_growth_rate(pairs, discs),
            snapshots=snapshots,
            proofs=[_summary(place, each) for each in (margin, *margins) if details],
        )


def operator_at(state: State, witness: SpectrumWitness) -> Operator:
    """The bound |g − ḡ| ≤ εw carries over only to weights that are no smaller."""
    require(
        witness.decay <= state.weights.decay and witness.knee >= state.weights.knee,
        "its decay s must not exceed the state's, nor its knee be below the state's",
    )
    return Operator(state.problem, state.density.shortened(Weights(witness.decay, witness.knee)))


def _prove_eigenpairs(
    state: State, witness: SpectrumWitness, counted: bool, place: str
) -> tuple[list[Eigenpair], list[spectrum.Disc], list[Margin]]:
    with concerning(f"{place}the spectrum"):
        operator = operator_at(state, witness)
    pairs, discs, margins = [], [], []
    for number, each in enumerate(witness.eigenpairs, 1):
        name = f"eigenpair {number}"
        with concerning(place + name):
            pair, margin = prove_eigenpair(name, operator, each)
            pairs.append(pair)
            discs.append(spectrum.disc_of(name, pair))
            margins.append(margin)
            if counted:
                require(not each.exclusions, "the count leaves no use for exclusions")
            else:
                margins += exclude_other_classes(name, pair, each.exclusions)
    return pairs, discs, margins


def _prove_spectrum(state: State, discs: list[spectrum.Disc], n: int | None, counted: bool) -> None:
    images = [image for disc in discs for image in spectrum.with_mirror_images(disc)]
    spectrum.confirm_disjoint(images)
    require(counted == (n is not None), "a tail index N goes with a claim for all n, and only so")
    if n is not None:
        c = spectrum.perturbation_bound(peak_squared_bound(state))
        spectrum.confirm_gaps(state.problem, c, n)
        spectrum.confirm_tail_gamma(c, n)
        spectrum.confirm_count(images, spectrum.counting_radius(state.problem, c, n), n)


def _growth_rate(pairs: list[Eigenpair], discs: list[spectrum.Disc]) -> arb:
    """The largest |Im β| among the listed eigenvalues."""
    rate = arb(0)
    for pair, disc in zip(pairs, discs, strict=True):
        if not pair.is_real:
            rate = rate.max(abs(disc.hull().imag))
    return rate


def _sample(state: State, pairs: list[Eigenpair], n: int | None, t: Fraction) -> Snapshot:
    """A range has too many eigenfunctions to keep."""
    low, high = state.problem.mu_low, state.problem.mu_high
    mu = (low + high) / 2 + (high - low) / 2 * t
    whole = _snapshot(state, pairs, n, mu, acb(balls.ball(t)), with_coefficients=False)
    eigenvalues = tuple(replace(each, functions=None) for each in whole.eigenvalues)
    return replace(whole, eigenvalues=eigenvalues)


def _snapshot(
    state: State,
    pairs: list[Eigenpair],
    n: int | None,
    mu: Fraction,
    t: acb,
    with_coefficients: bool,
) -> Snapshot:
    eigenvalues = [enclose_eigenpair(pair, t, with_coefficients) for pair in pairs]
    circle = offset = None
    if n is not None:
        c = spectrum.perturbation_bound(peak_squared_bound(state))
        circle = spectrum.counting_radius(state.problem, c, n).at(t).real
        offset = spectrum.tail_offset(state.problem, c, t)
    return Snapshot(
        mu=mu,
        state=enclose_state(state, t),
        eigenvalues=tuple(sorted(eigenvalues, key=lambda each: abs(each.beta).mid())),
        counting_radius=circle,
        tail_offset=offset,
    )


def _summary(place: str, margin: Margin) -> ProofSummary:
    row = margin.row
    p = row.y + row.z - margin.radius
    return ProofSummary(place + margin.proof, row.unknown, row.mode, row.y, row.z, margin.radius, p)
