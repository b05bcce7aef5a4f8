"""What a report consists of, before it is given a format. checker/verdict writes its sentences."""

from typing import NamedTuple

from checker.verdict.document import Table, Theorem
from checker.verdict.presentation import BaseVerdict

Record = dict[str, str]  # one row of a CSV file


class Verified(NamedTuple):
    file: str  # from outside: each format must escape it
    verdict: BaseVerdict


class Section(NamedTuple):
    file: str
    verdict: BaseVerdict
    theorem: Theorem


Block = Section | Table
