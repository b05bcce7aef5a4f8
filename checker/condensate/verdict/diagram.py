"""The verdict on a range of μ: one branch of states, cut into parts by their stability."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Protocol

from flint import arb

from ...arithmetic.decimals import exact_text, shown
from ...verdict.document import Show, Table, Theorem, series
from ...verdict.position import exact_position
from ...verdict.presentation import BaseVerdict, Json
from ...verdict.values import Value
from ..format.problems import Interval, RangeProblem
from . import json_form, sentences, tables
from .geometry import geometry_of
from .records import CondensateState, Contraction, DiscSummary


class Branch(Protocol):
    def at(self, mu: Fraction) -> CondensateState: ...
    def mass(self, mu: Interval) -> arb: ...
    def growth_rate(self, mu: Interval) -> arb | None: ...


@dataclass(frozen=True, eq=False)
class Part(Value):
    """A closed interval of μ, at every point of which the status holds."""

    mu: Interval
    status: str  # "stable", "unstable" or "undecided"
    sectors: tuple[int, ...]  # those that have this status somewhere on it, unless it is stable
    growth_rate: arb | None  # the largest on it. None if only its sign is known.
    mass: arb  # it holds the mass at every μ of the part
    minimizer: bool
    parities: tuple[int, ...] | None  # of those sectors, with two axes


@dataclass(frozen=True, eq=False, repr=False)
class RangeVerdict(BaseVerdict):
    """The flags hold for the whole range."""

    flags = ("stable", "unstable", "minimizer")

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
    def subject(self) -> str:
        equation = self.problem.equation
        return sentences.subject(equation, geometry_of(equation), self._range())

    @property
    def headline(self) -> str:
        if self.stable or self.unstable:
            return f"one branch, spectrally {self.parts[0].status} on the whole range"
        if self.is_partial:
            return "PARTIAL, only the branch; stability is not decided"
        statuses = [each.status for each in self.parts]
        counts = [f"{statuses.count(each)} {each}" for each in dict.fromkeys(sorted(statuses))]
        return f"one branch, whose {len(statuses)} parts are {series(counts)}"

    def theorem(self, show: Show) -> Theorem:
        equation, statuses = self.problem.equation, {each.status for each in self.parts}
        geometry, has_minimizer = geometry_of(equation), any(each.minimizer for each in self.parts)
        proved = {
            f"For each such $μ$ there is {geometry.form}. These solutions form one continuous"
            " branch. Table 1 cuts the range into closed parts, and encloses the mass at every $μ$"
            " of each.": True,
            "On each stable part every frequency, however large and in any sector, is real: $ψ$ is"
            " spectrally stable.": "stable" in statuses,
            "On each unstable part some frequency is not real: $ψ$ is spectrally unstable. The"
            " table encloses the largest growth rate $max Im ω$ on the part.": "unstable"
            in statuses,
            f"On each part marked so, $ψ$ is {sentences.MINIMIZER}.": has_minimizer,
        }
        changes = [
            f"Stability changes at least once for $μ$ in {_interval(each.mu)}, where the mass lies"
            f" in {show(each.mass)}."
            for each in self.thresholds
        ]
        left_open = {
            "Whether this is the only such branch is not checked.": True,
            "Whether $ψ$ is spectrally stable on an undecided part.": "undecided" in statuses,
            sentences.NOT_NONLINEAR: any(
                p.status == "stable" and not p.minimizer for p in self.parts
            ),
        }
        return Theorem(
            setting=[
                sentences.consider(equation, geometry, self._range()),
                sentences.what_a_frequency_is(geometry),
            ],
            proved=[*(each for each, holds in proved.items() if holds), *changes],
            left_open=[each for each, holds in left_open.items() if holds],
            cited=[sentences.TEXTBOOK, *[sentences.ORBITAL_STABILITY] * has_minimizer],
            tables=[self._table(show)],
        )

    def margins(self) -> list[Table]:
        return tables.margins(self.contractions, self.proofs)

    def results(self, digits: int | None) -> Json:
        equation, mu_range = self.problem
        problem = json_form.problem(equation, geometry_of(equation))
        result: Json = {
            "problem": problem | {"mu_range": list(map(exact_text, mu_range))},
            "parts": [_part(each, digits) for each in self.parts],
            **{flag: self.meets(flag) for flag in self.flags},
            "segments": self.segments,
        }
        if self.proofs:
            result["contractions"] = list(map(json_form.contraction, self.contractions))
            result["proofs"] = list(map(json_form.discs, self.proofs))
        return result

    def _point(self, mu: object) -> Interval:
        (low, high), exact = self.problem.mu_range, exact_position(mu)
        if not low <= exact <= high:
            raise ValueError(f"μ must lie between {exact_text(low)} and {exact_text(high)}")
        return exact, exact

    def _range(self) -> str:
        return f"every $μ$ in {_interval(self.problem.mu_range)}"

    def _table(self, show: Show) -> Table:
        rows = []
        for part in self.parts:
            names = zip(part.sectors, part.parities or part.sectors, strict=True)
            sectors = ", ".join(f"({q}, {p})" if part.parities else str(q) for q, p in names)
            rate = "positive" if part.growth_rate is None else show(part.growth_rate)
            status = "minimizer" if part.minimizer else part.status
            rows.append([_interval(part.mu), status, sectors, show(part.mass), rate])
        caption = f"The {self.subject}. A minimizer is stable too. {tables.OUTWARD}"
        return Table(caption, ["$μ$", "status", "sectors", "mass", "growth rate"], rows)


def _interval(mu: Interval) -> str:
    return "$[{}, {}]$".format(*map(exact_text, mu))


def _part(part: Part, digits: int | None) -> Json:
    return {
        "mu": list(map(exact_text, part.mu)),
        "status": part.status,
        "sectors": list(part.sectors),
        **({} if part.parities is None else {"parities": list(part.parities)}),
        "growth_rate": None if part.growth_rate is None else shown(part.growth_rate, digits),
        "mass": shown(part.mass, digits),
        "minimizer": part.minimizer,
    }
