"""V(x) as a tree: its value in ball arithmetic, and its one printed form.

An operation is finite only on a ball that meets none of its poles and branch cuts, and there it
takes real points to real values. A value is finite only if all the intermediate ones are. So a
finite value on a complex ball proves that V is analytic there, and real at its real points.
"""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from flint import acb, arb, fmpq

SIZE_BITS = 4096  # an intermediate value beyond 2^SIZE_BITS counts as not finite
_HUGE = arb((1, SIZE_BITS))
_TINY = arb((1, -SIZE_BITS))

FUNCTIONS: dict[str, Callable[[acb], acb]] = {
    "exp": acb.exp,
    "sin": acb.sin,
    "cos": acb.cos,
    "sinh": acb.sinh,
    "cosh": acb.cosh,
    "tanh": acb.tanh,
    "sech": acb.sech,
    "tan": acb.tan,
    "erf": acb.erf,
    "sqrt": acb.sqrt,
    "log": acb.log,
    "atan": acb.atan,
}
# Arb may give a finite value across a branch cut, so these ask for a ball that is clear of it.
_CLEAR_OF_CUTS: dict[str, Callable[[acb], bool]] = {
    "sqrt": lambda z: z.real > 0,
    "log": lambda z: z.real > 0,
    "atan": lambda z: z.real > 0 or z.real < 0 or z.imag.abs_upper() < 1,
}
_OPERATORS: dict[str, Callable[[acb, acb], acb]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}

# How tightly each kind of node binds, for printing.
SUM, PRODUCT, _NEGATION, _POWER, _ATOM = range(5)


class _NotFiniteError(ArithmeticError):
    """Ends an evaluation, so that no later step can hide a pole or a cut."""


class Expression(ABC):
    def value(self, x: acb) -> acb:
        """A ball that holds V on the ball x. Not finite if any intermediate value is not."""
        try:
            return self._at(x)
        except _NotFiniteError:
            return acb(arb.nan(), arb.nan())

    def text(self) -> str:
        """The canonical form, which parses to this very tree."""
        return self._text()

    @property
    def degree(self) -> int:
        """The largest product of the sizes of exponents that lie inside one another."""
        return 1

    @property
    def binding(self) -> int:
        return _ATOM

    @abstractmethod
    def _at(self, x: acb) -> acb: ...

    @abstractmethod
    def _text(self) -> str: ...

    def _operand(self, binding: int) -> str:
        """The text, in brackets unless this node binds more tightly than `binding`."""
        return self._text() if self.binding > binding else f"({self._text()})"


@dataclass(frozen=True)
class Number(Expression):
    spelling: str
    exact: Fraction

    def _at(self, x: acb) -> acb:
        return _moderate(acb(fmpq(self.exact.numerator, self.exact.denominator)))

    def _text(self) -> str:
        return self.spelling


@dataclass(frozen=True)
class Pi(Expression):
    def _at(self, x: acb) -> acb:
        return acb.pi()

    def _text(self) -> str:
        return "pi"


@dataclass(frozen=True)
class Variable(Expression):
    def _at(self, x: acb) -> acb:
        return _moderate(x)

    def _text(self) -> str:
        return "x"


@dataclass(frozen=True)
class _Unary(Expression):
    inner: Expression

    @property
    def degree(self) -> int:
        return self.inner.degree


@dataclass(frozen=True)
class Negation(_Unary):
    binding = _NEGATION

    def _at(self, x: acb) -> acb:
        return -self.inner._at(x)

    def _text(self) -> str:
        return "-" + self.inner._operand(_NEGATION)


@dataclass(frozen=True)
class Call(_Unary):
    name: str

    def _at(self, x: acb) -> acb:
        argument = self.inner._at(x)
        if self.name in _CLEAR_OF_CUTS and not _CLEAR_OF_CUTS[self.name](argument):
            raise _NotFiniteError
        return _moderate(FUNCTIONS[self.name](argument))

    def _text(self) -> str:
        return f"{self.name}({self.inner._text()})"


@dataclass(frozen=True)
class Power(_Unary):
    exponent: int

    binding = _POWER

    @property
    def degree(self) -> int:
        return self.inner.degree * max(1, abs(self.exponent))

    def _at(self, x: acb) -> acb:
        base = self.inner._at(x)
        if self.exponent < 0:
            base = _moderate(1 / base)  # first, as a power of a wide ball may reach zero
        power = acb(1)
        for bit in f"{abs(self.exponent):b}":
            power = power * power * base if bit == "1" else power * power
        # Each product of wide rectangles overestimates, and |zⁿ| = |z|ⁿ does not.
        size = (base.abs_upper() ** abs(self.exponent)).upper()
        real, imag = (arb(0, size) if p.rad() > size else p for p in (power.real, power.imag))
        return _moderate(acb(real, imag))

    def _text(self) -> str:
        exponent = f"({self.exponent})" if self.exponent < 0 else str(self.exponent)
        return f"{self.inner._operand(_POWER)}^{exponent}"


class Step(NamedTuple):
    symbol: str
    operand: Expression


@dataclass(frozen=True)
class Chain(Expression):
    """A sum (+ and -) or a product (* and /), taken from the left. It has at least one step."""

    first: Expression
    steps: tuple[Step, ...]

    @property
    def binding(self) -> int:
        return SUM if self.steps[0].symbol in "+-" else PRODUCT

    @property
    def degree(self) -> int:
        return max(self.first.degree, *(step.operand.degree for step in self.steps))

    def text(self) -> str:
        return self._text(gap=" " if self.binding == SUM else "")

    def _at(self, x: acb) -> acb:
        result = self.first._at(x)
        for symbol, operand in self.steps:
            result = _moderate(_OPERATORS[symbol](result, operand._at(x)))
        return result

    def _text(self, gap: str = "") -> str:
        text = self.first._operand(self.binding)
        for symbol, operand in self.steps:
            right = operand._operand(self.binding)
            text += gap + symbol + gap + (f"({right})" if right.startswith("-") else right)
        return text


def _moderate(ball: acb) -> acb:
    """A ball that holds this one and has no exponent so large as to stall a later step."""
    if not (ball.is_finite() and ball.abs_upper() < _HUGE):
        raise _NotFiniteError
    return acb(_not_tiny(ball.real), _not_tiny(ball.imag))


def _not_tiny(part: arb) -> arb:
    middle, radius = part.mid(), part.rad()
    if not middle.is_zero() and abs(middle) < _TINY:
        return arb(0, radius + 2 * _TINY)
    if not radius.is_zero() and radius < _TINY:
        return part + arb(0, _TINY)
    return part
