"""The exact value of a number, from text or from any library's type.

`str` is never asked: for numpy, mpmath and flint it depends on global settings.
"""

import numbers
import re
import sys
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat

import flint

from checker.arithmetic.decimals import exact_text

from ..errors import InputError

Number = str | SupportsFloat | flint.fmpq

MOST_DIGITS = 200
_MOST_JOBS = 10_000
_LONGEST = 120
_LARGEST_WHOLE = 10**9 - 1
_LOOKALIKES = str.maketrans("−–－＋．／０１２３４５６７８９", "---+./0123456789")
_TRUTHS = dict.fromkeys(("true", "yes", "y", "odd"), True)
_TRUTHS |= dict.fromkeys(("false", "no", "n", "even"), False)
_NUMBER = re.compile(r"[+-]?([0-9]+/[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][+-]?0*[0-9]{1,2})?)")


def parse_number(value: object, name: str) -> Fraction:
    """A float of any width means its shortest decimal form, and any other number its own value."""
    plain = _text_or_ratio(value, name)
    if isinstance(plain, str):
        return _from_text(plain, name)
    if max(abs(plain.numerator), plain.denominator) > 10**_LONGEST:
        raise _too_long(name)
    return plain


def parse_whole(
    value: object, name: str, least: int = 0, most: int = _LARGEST_WHOLE, alternative: str = ""
) -> int:
    """In any spelling: 2, 2.0, 2e0 or 4/2."""
    shown = repr(value.strip()[:40]) if isinstance(value, str) else f"this {type(value).__name__}"
    with suppress(InputError):
        number = parse_number(value, name)
        if number.denominator == 1 and least <= number <= most:
            return int(number)
        shown = exact_text(number)
    span = f"from {least} up" if (least, most) == (0, _LARGEST_WHOLE) else f"from {least} to {most}"
    raise InputError(f"{name} must be {alternative}a whole number {span}, not {shown}")


def parse_digits(value: object) -> int:
    return parse_whole(value, "digits", 1, MOST_DIGITS)


def parse_positive(value: object, name: str) -> Fraction:
    if (number := parse_number(value, name)) <= 0:
        raise InputError(f"{name} must be positive, not {exact_text(number)}")
    return number


def items_of(value: object, complaint: str, count: int | None = None) -> list[object]:
    """The items of a list, a tuple or an array. Text and unordered collections are mistakes."""
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | Set | Mapping):
        with suppress(TypeError):  # an array without axes
            items = list(value)
            if count in (None, len(items)):
                return items
    raise InputError(complaint)


def parse_jobs(value: object, name: str) -> int:
    return parse_whole(value, name, 1, _MOST_JOBS)


def parse_truth(value: object, name: str) -> bool:
    """A truth value of Python or numpy, 1 or 0, or a word that a table may hold."""
    if hasattr(value, "item") and getattr(value, "ndim", None) == 0:
        value = value.item()
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and (word := value.strip().lower()) in _TRUTHS:
        return _TRUTHS[word]
    return bool(parse_whole(value, name, 0, 1, "true, false, yes, no or "))


def with_plain_signs(text: str) -> str:
    """Word processors change the minus sign, and East Asian keyboards the digits too."""
    return text.translate(_LOOKALIKES)


def _text_or_ratio(value: Any, name: str) -> str | Fraction:
    if numpy := sys.modules.get("numpy"):  # otherwise the value is not one of its
        if type(value) is numpy.ndarray and value.ndim == 0:
            value = value[()]
        if isinstance(value, numpy.floating):
            return str(numpy.format_float_scientific(value, unique=True, trim="-"))
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, Decimal):
        return Decimal.__str__(value)  # every digit, whatever the context
    if isinstance(value, numbers.Rational | flint.fmpq) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, flint.fmpz):
        return Fraction(int(value))
    if isinstance(value, flint.arb) and not value.is_exact():
        raise InputError(f"{name} is a ball, not one number; give its .mid(), or text")
    if isinstance(value, flint.arb | flint.arf):
        if not value.is_finite():
            raise InputError(f"{name} is not a number, or is infinite")
        return _dyadic(*value.man_exp(), name)
    if hasattr(value, "_mpf_"):
        return _from_mpmath(value, name)
    raise InputError(f"{name} must be a number or its text, not {type(value).__name__}")


def _from_mpmath(value: Any, name: str) -> Fraction:
    if callable(value):
        raise InputError(f"{name} is a constant with no digits of its own; give them, as in +mp.pi")
    negative, mantissa, exponent, _ = value._mpf_
    if exponent and not mantissa:
        raise InputError(f"{name} is not a number, or is infinite")
    return _dyadic(-mantissa if negative else mantissa, exponent, name)


def _dyadic(mantissa: Any, exponent: Any, name: str) -> Fraction:
    if abs(exponent) > 4 * _LONGEST:
        raise _too_long(name)
    return int(mantissa) * Fraction(2) ** int(exponent)


def _from_text(given: str, name: str) -> Fraction:
    text = with_plain_signs(given.strip())
    if len(text) > _LONGEST:
        raise _too_long(name)
    if re.search("[0-9][,.' \xa0\u202f][0-9]{3}[,.' \xa0\u202f][0-9]", text):
        raise InputError(f"{name} = {text!r}: write it with a point, and no marks for thousands")
    if re.fullmatch("[+-]?[0-9]*,[0-9]+([eE][+-]?[0-9]+)?", text):
        raise InputError(
            f"{name} = {text!r} is ambiguous: a comma may mark decimals or thousands;"
            f" write {text.replace(',', '.')!r} or {text.replace(',', '')!r}"
        )
    if not _NUMBER.fullmatch(text):
        raise InputError(
            f"{name} = {text!r} is not a number like 43.273, 4.3273e1 (exponent up to 99) or -49/5"
        )
    try:
        return Fraction(text.lower().replace("d", "e"))  # Fortran writes 1.5D+01
    except ZeroDivisionError:
        raise InputError(f"{name} = {text!r} divides by zero") from None


def _too_long(name: str) -> InputError:
    return InputError(f"{name} has more than {_LONGEST} characters")
