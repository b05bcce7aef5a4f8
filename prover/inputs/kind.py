"""A kind of problem. Its flags, help, tables and jobs follow from one such record."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from checker.verdict.presentation import BaseVerdict

from .settings import Given, Setting

CaseT = TypeVar("CaseT")
Progress = Callable[[str], object]

_LONGEST_NAME = 240  # file systems allow 255 bytes


class Search(NamedTuple):
    prove_case: Callable[[Any, Progress | None], tuple[bytes, BaseVerdict]]
    require_promises_kept: Callable[[Any, Any], None]  # of a case and a verdict of any kind
    remarks: Callable[[Any, Any], list[str]] = lambda case, verdict: []  # lines for the user


def _no_lines(case: object) -> list[str]:
    """Not a lambda, since a kind is pickled for workers."""
    return []


@dataclass(eq=False, repr=False)
class Kind(Generic[CaseT]):
    word: str  # after `prove`
    usage: str
    description: str
    examples: str
    settings: tuple[Setting, ...]
    required: tuple[str, ...]
    rivals: tuple[str, ...]  # at most one is given; only the first may have a default
    make_case: Callable[..., CaseT]  # takes the settings by name, and raises InputError
    name_parts: Callable[[CaseT], list[str]]
    load_search: Callable[[], Search]  # imports numpy, so it waits for a sound request
    showcase: tuple[tuple[str, str], ...] = ()  # stands in if no required setting is given
    preface: Callable[[CaseT], list[str]] = _no_lines  # for the user, before the search

    @property
    def command(self) -> str:
        return f"prove {self.word}".strip()

    def setting(self, name: str) -> Setting:
        return next(each for each in self.settings if each.name == name)

    def alternatives(self, name: str) -> tuple[str, ...]:
        return self.rivals if name in self.rivals else (name,)

    def stand_ins(self, name: str) -> list[str]:
        return [each.name for each in self.settings if each.stands_for == name]

    def missing(self, given: Given) -> list[str]:
        return [
            name
            for name in self.required
            if given.keys().isdisjoint([*self.alternatives(name), *self.stand_ins(name)])
        ]

    def file_name(self, case: CaseT) -> str:
        """Different cases have different names, and a case's name does not depend on its row."""
        name = "_".join(self.name_parts(case)).replace("/", "over")
        if len(name) > _LONGEST_NAME:
            name = f"{name[:160]}_{hashlib.sha256(name.encode()).hexdigest()[:32]}"
        return name + ".msgpack"
