"""V(x) as mathematics, from the tree that the checker evaluated."""

from contextlib import suppress
from typing import Any, NamedTuple

from checker.condensate.potential import tree
from checker.condensate.potential.expression import ExpressionError, parse
from checker.verdict.document import Theorem, verbatim

from ...report.formulas import BREAK

# How tightly a formula holds together. A reader may take a/bc either way, so it is never written.
_SUM, _NEGATION, _QUOTIENT, _PRODUCT, _POWER, _ATOM = range(6)
_WIDEST_UNBROKEN = 40  # characters of TeX over or under a bar, where no line can break
_OPERATORS = {"atan": r"\arctan", "sech": r"\operatorname{sech}", "erf": r"\operatorname{erf}"}
_POWER_BEFORE_ARGUMENT = ("sin", "cos", "tan", "sinh", "cosh", "tanh", "sech")


class _Formula(NamedTuple):
    tex: str
    binding: int

    def at_least(self, binding: int) -> str:
        return self.tex if self.binding >= binding else _bracketed(self.tex)


def typeset(theorem: Theorem, verdict: Any) -> Theorem:
    """The same theorem, with V as a formula wherever it stood as text."""
    text = getattr(verdict.problem, "potential", "")
    with suppress(ExpressionError):  # there is none
        typed, formula = f"$ {verbatim(text)}", f" {potential_tex(parse(text))}$"
        tables = [
            each._replace(caption=each.caption.replace(typed, formula)) for each in theorem.tables
        ]
        setting = [each.replace(typed, formula) for each in theorem.setting]
        return theorem._replace(setting=setting, tables=tables)
    return theorem


def potential_tex(expression: tree.Expression) -> str:
    return _formula(expression, stacks=True).tex


def _formula(node: tree.Expression, stacks: bool = False) -> _Formula:
    """Only an outermost fraction `stacks`: an inner one would be too small to read."""
    match node:
        case tree.Number(spelling):
            return _number(spelling)
        case tree.Name("pi"):
            return _Formula(r"\pi ", _ATOM)
        case tree.Name("x"):
            return _Formula("x", _ATOM)
        case tree.Negation(inner):
            return _negative(_formula(inner, stacks))
        case tree.Call(inner, "sqrt"):
            inside = _formula(inner)
            if len(inside.tex) > _WIDEST_UNBROKEN:
                return _Formula(_bracketed(inside.tex) + "^{1/2}", _POWER)
            return _Formula(rf"\sqrt{{{inside.tex}}}", _POWER)
        case tree.Call(inner, name):
            return _call(name, "", inner)
        case tree.Power(tree.Call(inner, name), n) if n > 0 and name in _POWER_BEFORE_ARGUMENT:
            return _call(name, f"^{{{n}}}", inner)
        case tree.Power(inner, n):
            return _Formula(f"{_formula(inner).at_least(_ATOM)}^{{{n}}}", _POWER)
        case tree.Chain(first, steps) if node.binding == tree.SUM:
            terms = (
                f" {sign} {_formula(term, stacks).at_least(_QUOTIENT)}" for sign, term in steps
            )
            return _Formula(_formula(first, stacks).tex + "".join(terms), _SUM)
        case tree.Chain(tree.Negation(inner), steps):
            return _negative(_product(inner, steps, stacks))
        case tree.Chain(first, steps):
            return _product(first, steps, stacks)
    raise TypeError(node)


def _number(spelling: str) -> _Formula:
    mantissa, _, decade = spelling.lower().partition("e")
    whole, _, places = mantissa.partition(".")
    digits = f"{int(whole or 0)}.{places}".removesuffix(".")
    if not int(decade or 0):
        return _Formula(digits, _ATOM)
    power = f"10^{{{int(decade)}}}"
    return _Formula(power, _POWER) if digits == "1" else _Formula(f"{digits} · {power}", _PRODUCT)


def _negative(formula: _Formula) -> _Formula:
    return _Formula(f"-{formula.at_least(_QUOTIENT)}", _NEGATION)


def _call(name: str, power: str, argument: tree.Expression) -> _Formula:
    operator = _OPERATORS.get(name, "\\" + name)
    return _Formula(operator + power + _bracketed(_formula(argument).tex), _POWER)


def _product(first: tree.Expression, steps: tuple[tree.Step, ...], stacks: bool) -> _Formula:
    left = _formula(first)
    for symbol, operand in steps:
        right = _formula(operand)
        if symbol == "*":
            before, after = left.at_least(_PRODUCT), right.at_least(_PRODUCT)
            gap = " · " if after[0].isdigit() else " " + _break(before)
            left = _Formula(before + gap + after, _PRODUCT)
        elif stacks and max(len(left.tex), len(right.tex)) <= _WIDEST_UNBROKEN:
            left, stacks = _Formula(rf"\frac{{{left.tex}}}{{{right.tex}}}", _PRODUCT), False
        else:
            slash = "/" + _break(left.tex)
            left = _Formula(left.at_least(_PRODUCT) + slash + right.at_least(_POWER), _QUOTIENT)
    return left


def _bracketed(tex: str) -> str:
    """Plain brackets, since a line cannot break between larger ones."""
    return f"({_break(tex)}{tex})"


def _break(beside: str) -> str:
    return BREAK if len(beside) > _WIDEST_UNBROKEN else ""
