"""What every kind of verdict offers. `check` and `report` ask for nothing else in words."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, ClassVar

from ..version import Versions
from . import text
from .document import Show, Table, Theorem, to_places
from .values import Value

PLACES = 12
Json = dict[str, Any]


@dataclass(frozen=True, eq=False, repr=False)
class BaseVerdict(Value, ABC):
    sha256: str
    checker: Versions = field(default=Versions(), kw_only=True)
    flags: ClassVar[tuple[str, ...]]  # its fields that are True if proved

    @property
    @abstractmethod
    def is_partial(self) -> bool:
        """Whether the question about the whole spectrum is left open."""

    @property
    @abstractmethod
    def subject(self) -> str:
        """The problem, as one line of prose."""

    @property
    @abstractmethod
    def headline(self) -> str:
        """What is proved, in a few plain words."""

    @abstractmethod
    def theorem(self, show: Show) -> Theorem:
        """The one source of its sentences, for every format."""

    @abstractmethod
    def margins(self) -> list[Table]:
        """How near each proof came to failing. Empty unless it was checked with `details`."""

    @abstractmethod
    def results(self, digits: int | None) -> Json:
        """The keys of the JSON that belong to this kind."""

    def meets(self, requirement: str) -> bool:
        return requirement in self.flags and bool(getattr(self, requirement))

    def to_json(self, digits: int | None = None) -> Json:
        """What `check --json` prints, without the file's name. By default, every proved digit."""
        results = self.results(digits)
        versions = self.checker._asdict()
        return {"sha256": self.sha256, "verified": True, **results, "checker": versions}

    def to_text(self, digits: int | None = None) -> str:
        """What `check` prints."""
        theorem = self.theorem(to_places(PLACES if digits is None else digits))
        lines = [*text.statement(theorem), *text.tables(theorem.tables + self.margins())]
        for title, items in theorem.caveats():
            lines += text.listing(title, items)
        lines += ["", f"Checked by {self.checker}", f"SHA-256 {self.sha256}"]
        return "\n".join([*lines, f"VERIFIED: {self.headline}"])

    def __repr__(self) -> str:
        return self.to_text()
