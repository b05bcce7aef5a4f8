"""The verdict on a range of μ: one branch of states, cut into parts by their stability."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import reduce
from typing import Protocol

from flint import arb

from ...arithmetic.decimals import exact_text, interval, shown
from ...arithmetic.precision import working_precision
from ...verdict.document import OUTWARD, Show, Table, Theorem, exact_interval, series
from ...verdict.position import exact_position
from ...verdict.presentation import Json
from ...verdict.values import Value
from ..format.problems import Interval, RangeProblem
from . import statement
from .records import CondensateState, Contraction, DiscSummary

_STATUSES = ("stable", "unstable", "undecided")
_PRECISION, _SHARP = 256, 12  # bits of the largest mass: computed, and worth stating


class Branch(Protocol):
    def at(self, mu: Fraction) -> CondensateState: ...
    def mass(self, mu: Interval) -> arb: ...
    def growth_rate(self, mu: Interval) -> arb | None: ...


@dataclass(frozen=True, eq=False)
class Part(Value):
    """A closed interval of μ, at every point of which the status holds."""

    mu: Interval
    status: str  # one of _STATUSES
    sectors: tuple[int, ...]  # those proved unstable somewhere on it, or else those left undecided
    growth_rate: arb | None  # the largest on it. None if only its sign is known.
    mass: arb  # it holds the mass at every μ of the part
    minimizer: bool
    parities: tuple[int, ...] | None  # of those sectors, with two axes


@dataclass(frozen=True, eq=False, repr=False)
class RangeVerdict(statement.Statement):
    """The flags hold for the whole range."""

    problem: RangeProblem
    parts: tuple[Part, ...]  # they tile the range, and neighbours differ in status
    stable: bool
    unstable: bool
    minimizer: bool
    segments: int
    contractions: tuple[Contraction, ...]  # one for each segment
    proofs: tuple[DiscSummary, ...]  # empty without `details`
    branch: Branch = field(repr=False)

    def at(self, mu: object) -> CondensateState:
        """The state at one μ of the range."""
        return self.branch.at(self._point(mu)[0])

    def mass_at(self, mu: object) -> arb:
        return self.branch.mass(self._point(mu))

    def growth_rate_at(self, mu: object) -> arb | None:
        return self.branch.growth_rate(self._point(mu))

    @property
    def thresholds(self) -> tuple[Part, ...]:
        """The undecided parts between a stable and an unstable one."""
        triples = zip(self.parts, self.parts[1:], self.parts[2:], strict=False)
        return tuple(b for a, b, c in triples if {a.status, c.status} == {"stable", "unstable"})

    @property
    def is_partial(self) -> bool:
        return all(each.status == "undecided" for each in self.parts)

    @property
    def headline(self) -> str:
        if self.stable or self.unstable:
            return f"one branch, spectrally {self.parts[0].status} on the whole range"
        if self.is_partial:
            return "PARTIAL, only the branch; stability is not decided"
        statuses = [each.status for each in self.parts]
        counts = [f"{statuses.count(each)} {each}" for each in sorted(set(statuses))]
        return f"one branch, whose {len(statuses)} parts are {series(counts)}"

    def theorem(self, show: Show) -> Theorem:
        minimizers = [each for each in self.parts if each.minimizer]
        stable, unstable, undecided = ([p for p in self.parts if p.status == s] for s in _STATUSES)
        proved = [
            f"For each such $μ$ there is {self._geometry.form}. These solutions form one"
            " continuous branch, whose masses and growth rates Table 1 encloses.",
            *_for(stable, "every frequency, however large, is real: $ψ$ is spectrally stable."),
            *_for(unstable, "some frequency is not real: $ψ$ is spectrally unstable."),
            *_for(minimizers, f"$ψ$ is {statement.MINIMIZER}."),
            *self._changes(show),
        ]
        left_open = [
            "Whether this is the only such branch is not checked.",
            *_for(undecided, "it is not decided whether $ψ$ is spectrally stable."),
            *[statement.NOT_NONLINEAR] * (len(stable) > len(minimizers)),
        ]
        cited = [statement.TEXTBOOK, *[statement.ORBITAL_STABILITY] * bool(minimizers)]
        return Theorem(self._setting(), proved, left_open, cited, [self._table(show)])

    def margins(self) -> list[Table]:
        return self._margins(*self.contractions)

    def results(self, digits: int | None) -> Json:
        result: Json = {
            "problem": self._problem_json(),
            "parts": [_part(each, digits) for each in self.parts],
            **{flag: self.meets(flag) for flag in self.flags},
            "segments": self.segments,
        }
        if self.proofs:
            result["contractions"] = list(map(statement.contraction_json, self.contractions))
            result["proofs"] = list(map(statement.discs_json, self.proofs))
        return result

    def _point(self, mu: object) -> Interval:
        (low, high), exact = self.problem.mu_range, exact_position(mu)
        if not low <= exact <= high:
            raise ValueError(f"μ must lie between {exact_text(low)} and {exact_text(high)}")
        return exact, exact

    def _changes(self, show: Show) -> Iterator[str]:
        for each in self.thresholds:
            yield (
                f"Stability changes at least once for $μ$ in {exact_interval(each.mu)}, where the"
                f" mass $∫|ψ|²$ lies in {show(each.mass)}."
            )
        with working_precision(_PRECISION):
            peak = reduce(arb.max, (each.mass for each in self.parts))
        if peak.rel_accuracy_bits() > _SHARP:  # as at a fold
            yield f"The largest mass on the whole range lies in {show(peak)}."

    def _table(self, show: Show) -> Table:
        caption = (
            f"The {self.subject}. A row encloses the mass at every $μ$ of its part, and the largest"
            " growth rate $max Im ω$ there. It lists the sectors"
            f"{', with their parities,' * bool(self._geometry.axes)} that leave it undecided, or"
            f" that are proved unstable somewhere on it: others may be unstable too. {OUTWARD}"
        )
        rows = [_row(each, show) for each in self.parts]
        return Table(caption, ["$μ$", "status", "sectors", "mass", "growth rate"], rows)


def _row(part: Part, show: Show) -> list[str]:
    pairs = [f"$({q},{p})$" for q, p in zip(part.sectors, part.parities or (), strict=False)]
    mass = show(part.mass) if part.status == "undecided" else "$[{}, {}]$".format(*_mass(part))
    rate = "positive" if part.growth_rate is None else show(part.growth_rate)
    sectors = ", ".join(pairs or map(str, part.sectors))
    return [exact_interval(part.mu), part.status, sectors, mass, rate]


def _mass(part: Part, most_places: int | None = None) -> list[str]:
    """Its ends are sharp even where it is wide, so they get at least six digits."""
    whole, _, proved = interval(part.mass)[1].partition(".")
    places = max(len(proved), 6 - len(whole.lstrip("0")))
    return list(interval(part.mass, places if most_places is None else min(places, most_places)))


def _for(parts: list[Part], claim: str) -> list[str]:
    """A sentence on all these parts, unless there is none."""
    places = (f"in {exact_interval(each.mu)}" for each in parts)
    return [f"For $μ$ {series(places)}, {claim}"] if parts else []


def _part(part: Part, digits: int | None) -> Json:
    return {
        "mu": list(map(exact_text, part.mu)),
        "status": part.status,
        "sectors": list(part.sectors),
        **({} if part.parities is None else {"parities": list(part.parities)}),
        "growth_rate": None if part.growth_rate is None else shown(part.growth_rate, digits),
        "mass": _mass(part, digits),
        "minimizer": part.minimizer,
    }
