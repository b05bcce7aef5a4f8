"""V(x) as a tree: its value in ball arithmetic, and its one printed form.

An operation is finite only on a ball that meets none of its poles and branch cuts, and there it
takes real points to real values. A value is finite only if all the intermediate ones are. So a
finite value on a complex ball proves that V is analytic there, and real at its real points.
"""

import operator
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


class Expression:
    def value(self, x: acb) -> acb:
        """A ball that holds V on the ball x. Not finite if any intermediate value is not."""
        try:
            return _at(self, x)
        except _NotFiniteError:
            return acb(arb.nan(), arb.nan())

    def text(self) -> str:
        """The canonical form, which parses to this very tree."""
        return _text(self, gap=" " if self.binding == SUM else "")

    @property
    def binding(self) -> int:
        if isinstance(self, Chain):
            return SUM if self.steps[0].symbol in "+-" else PRODUCT
        return {Negation: _NEGATION, Power: _POWER}.get(type(self), _ATOM)


@dataclass(frozen=True)
class Number(Expression):
    spelling: str
    exact: Fraction


@dataclass(frozen=True)
class Name(Expression):
    spelling: str  # x or pi


@dataclass(frozen=True)
class Negation(Expression):
    inner: Expression


@dataclass(frozen=True)
class Call(Expression):
    inner: Expression
    name: str


@dataclass(frozen=True)
class Power(Expression):
    inner: Expression
    exponent: int


class Step(NamedTuple):
    symbol: str
    operand: Expression


@dataclass(frozen=True)
class Chain(Expression):
    """A sum (+ and -) or a product (* and /), taken from the left. It has at least one step."""

    first: Expression
    steps: tuple[Step, ...]


def _at(node: Expression, x: acb) -> acb:
    match node:
        case Number(_, exact):
            return _moderate(acb(fmpq(exact.numerator, exact.denominator)))
        case Name(spelling):
            return acb.pi() if spelling == "pi" else _moderate(x)
        case Negation(inner):
            return -_at(inner, x)
        case Call(inner, name):
            argument = _at(inner, x)
            if name in _CLEAR_OF_CUTS and not _CLEAR_OF_CUTS[name](argument):
                raise _NotFiniteError
            return _moderate(FUNCTIONS[name](argument))
        case Power(inner, exponent):
            return _power(_at(inner, x), exponent)
        case Chain(first, steps):
            result = _at(first, x)
            for symbol, operand in steps:
                result = _moderate(_OPERATORS[symbol](result, _at(operand, x)))
            return result
    raise TypeError(node)


def _power(base: acb, exponent: int) -> acb:
    if exponent < 0:
        base = _moderate(1 / base)  # first, as a power of a wide ball may reach zero
    power = acb(1)
    for bit in f"{abs(exponent):b}":
        power = power * power * base if bit == "1" else power * power
    # Each product of wide rectangles overestimates, and |zⁿ| = |z|ⁿ does not.
    size = (base.abs_upper() ** abs(exponent)).upper()
    real, imag = (arb(0, size) if p.rad() > size else p for p in (power.real, power.imag))
    return _moderate(acb(real, imag))


def _text(node: Expression, gap: str = "") -> str:
    def bound(part: Expression) -> str:
        return _text(part) if part.binding > node.binding else f"({_text(part)})"

    match node:
        case Number(spelling) | Name(spelling):
            return spelling
        case Negation(inner):
            return "-" + bound(inner)
        case Call(inner, name):
            return f"{name}({_text(inner)})"
        case Power(inner, exponent):
            return f"{bound(inner)}^({exponent})" if exponent < 0 else f"{bound(inner)}^{exponent}"
        case Chain(first, steps):
            text = bound(first)
            for symbol, operand in steps:
                right = bound(operand)
                text += gap + symbol + gap + (f"({right})" if right.startswith("-") else right)
            return text
    raise TypeError(node)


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
