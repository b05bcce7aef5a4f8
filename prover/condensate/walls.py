"""The walls of a box, as the user types them."""

import re
from contextlib import suppress
from fractions import Fraction

from flint import acb, arb

from checker.arithmetic.decimals import exact_text
from checker.arithmetic.precision import working_precision
from checker.condensate.potential.expression import ExpressionError, parse

from ..errors import InputError
from ..inputs.values import items_of, parse_number, with_plain_signs


def walls(pair: object) -> tuple[Fraction, Fraction]:
    ends = items_of(pair, "box must be a pair (A, B)", 2)
    try:
        low, high = (parse_number(end, "box") for end in ends)
    except InputError:
        first, second = map(_in_digits, ends)
        if first is None or second is None:
            raise
        # To round ±π in silence would prove another problem than the one that was asked.
        error = InputError(f"walls are rational numbers, not formulas; give {first} and {second}")
        error.correction = ("--box", first, second)
        raise error from None
    if not low < high:
        raise InputError(f"a box needs A < B, not {exact_text(low)} and {exact_text(high)}")
    return low, high


def _in_digits(wall: object) -> str | None:
    """A number as it is, and the value of a formula without x to 15 digits."""
    with suppress(InputError):
        return exact_text(parse_number(wall, "box"))
    if not isinstance(wall, str):
        return None
    formula = re.sub("(?<=[0-9]) ?pi", "*pi", with_plain_signs(wall).lower().replace("π", "pi"))
    with suppress(ExpressionError), working_precision(128):
        value = parse(formula).value(acb(arb.nan()))  # with an x in it, it is not finite
        if value.is_finite():
            return f"{float(value.real):.15g}"
    return None
