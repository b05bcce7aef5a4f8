"""Typed access to a msgpack tree."""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from ..errors import MalformedError

_RATIONAL = re.compile(r"-?[0-9]+(/[1-9][0-9]*|(\.[0-9]+)?(e-?[0-9]{1,3})?)")
_TYPE_NAMES = {dict: "a map", list: "an array", int: "an integer", str: "text", bytes: "binary"}
T = TypeVar("T")


class Node:
    """A value of the tree, with its place for error messages."""

    __slots__ = ("path", "value")

    def __init__(self, value: Any, path: str) -> None:
        self.value, self.path = value, path

    def error(self, problem: str) -> MalformedError:
        return MalformedError(f"{self.path}: {problem}")

    def typed(self, kind: type[T]) -> T:
        if type(self.value) is not kind:
            raise self.error(f"expected {_TYPE_NAMES[kind]}, found {type(self.value).__name__}")
        return self.value

    def fields(self, *names: str) -> list["Node"]:
        mapping = self.typed(dict)
        for key in mapping:
            if key not in names:
                raise self.error(f"unknown field {key[:40]!a}")
        return [self.field(name) for name in names]

    def field(self, name: str) -> "Node":
        if name not in self.typed(dict):
            raise self.error(f"missing field {name!a}")
        return Node(self.value[name], f"{self.path}.{name}")

    def elements(self) -> list["Node"]:
        return [Node(each, f"{self.path}[{i}]") for i, each in enumerate(self.typed(list))]

    def optional(self, read: Callable[["Node"], T]) -> T | None:
        return None if self.value is None else read(self)

    def one_of(self, *choices: T) -> T:
        if (value := self.typed(type(choices[0]))) not in choices:
            raise self.error(f"must be one of {', '.join(map(str, choices))}")
        return value

    def integer(self, low: int, limit: int, name: str) -> int:
        if not low <= (value := self.typed(int)) <= limit:
            raise self.error(f"outside the limit on {name}: {value} is not in {low}..{limit}")
        return value

    def rational(self, limit: int, name: str) -> Fraction:
        if not _RATIONAL.fullmatch(self.typed(str)):
            raise self.error("expected a decimal with at most three exponent digits, or p/q")
        value = Fraction(self.value)
        if abs(value.numerator) > limit * value.denominator:
            raise self.error(f"over the limit on {name}: more than {limit}")
        return value
