"""Polynomials in the segment's parameter t, and their bounds on −1 ≤ t ≤ 1 (Lemma 5).

A single μ is the case of degree 0. Sums and products are never truncated in t.
"""

from collections.abc import Callable, Iterable
from functools import reduce
from operator import add
from typing import Any, Generic, TypeVar

from flint import acb, acb_mat, arb, arb_mat

T = TypeVar("T")
U = TypeVar("U")


class Polynomial(Generic[T]):
    """Σ terms[i]·tⁱ, whose coefficients are numbers, series or matrices."""

    def __init__(self, terms: Iterable[T]) -> None:
        self.terms = list(terms)

    def __add__(self, other: "Polynomial[T]") -> "Polynomial[T]":
        shared = list(map(add, self.terms, other.terms))
        return Polynomial(shared + self.terms[len(shared) :] + other.terms[len(shared) :])

    def __neg__(self) -> "Polynomial[T]":
        return self.times(-1)

    def __sub__(self, other: "Polynomial[T]") -> "Polynomial[T]":
        return self + -other

    def __mul__(self, other: "Polynomial[Any]") -> "Polynomial[T]":
        products: list[list[T]] = [[] for _ in self.terms[1:] + other.terms]
        for i, left in enumerate(self.terms):
            for j, right in enumerate(other.terms):
                products[i + j].append(left * right)
        return Polynomial(reduce(add, same_power) for same_power in products)

    def times(self, constant: Any) -> "Polynomial[T]":
        return Polynomial(term * constant for term in self.terms)

    def map(self, linear: Callable[[T], U]) -> "Polynomial[U]":
        """Apply a real-linear map, which commutes with evaluation at a real t."""
        return Polynomial(map(linear, self.terms))

    def at(self, t: acb) -> T:
        value: Any = self.terms[-1]
        for term in reversed(self.terms[:-1]):
            value = value * t + term
        return value  # type: ignore[no-any-return]


Scalar = Polynomial[acb]


def constant(value: arb) -> Scalar:
    return Polynomial([acb(value)])


def variation(p: Scalar) -> arb:
    """|p(t) − p(0)| ≤ variation(p)."""
    return sum(map(abs, p.terms[1:]), arb(0))


def upper(p: Scalar) -> arb:
    """|p(t)| ≤ upper(p)."""
    return abs(p.terms[0]) + variation(p)


def lower(p: Scalar) -> arb:
    """|p(t)| ≥ lower(p), which may be negative."""
    return abs(p.terms[0]) - variation(p)


def lower_real(p: Scalar) -> arb:
    """Re p(t) ≥ lower_real(p)."""
    return p.terms[0].real - variation(p)


def upper_matrix(p: Polynomial[acb_mat]) -> arb_mat:
    """`upper` of each entry of a matrix."""
    shape = p.terms[0].nrows(), p.terms[0].ncols()
    return reduce(add, (arb_mat(*shape, list(map(abs, term.entries()))) for term in p.terms))
