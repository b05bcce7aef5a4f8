"""The rows of a CSV file as Python's own floats, integers, booleans and text."""

import math
from fractions import Fraction

from .document import Record

Row = dict[str, float | int | bool | str]

_TEXT = ("sha256", "kind", "barriers", "expression", "modes", "status", "sectors", "parities")
_WHOLE = ("n", "sigma", "dim", "nodes", "charge", "sector", "parity", "krein", "cluster")
_OF_EVERY_PART = ("growth_rate_low", "growth_rate_high", "sectors")
_FLAGS = {"true": True, "false": False}


def rows(records: list[Record]) -> list[Row]:
    """A column that is empty throughout is left out. Any other missing number is NaN."""
    kept = _OF_EVERY_PART if "status" in records[0] else ()
    used = [name for name in records[0] if name in kept or any(each[name] for each in records)]
    return [_row({name: record[name] for name in used}) for record in records]


def outward(low: Fraction, high: Fraction) -> tuple[float, float]:
    return _at_most(low), -_at_most(-high) + 0.0


def _row(record: Record) -> Row:
    """A part of a range has exact ends, and no midpoints: its values vary along it."""
    row = {name: _value(name, text) for name, text in record.items()}
    is_part = "status" in record
    for name in (each.removesuffix("_low") for each in record if each.endswith("_low")):
        low, high = f"{name}_low", f"{name}_high"
        if record[low] and name != "box" and not (is_part and name == "mu"):
            ends = Fraction(record[low]), Fraction(record[high])
            row[low], row[high] = outward(*ends)
            if not is_part:
                row[name] = float(Fraction(record.get(name) or sum(ends) / 2))
    return row


def _value(name: str, text: str) -> float | int | bool | str:
    if name in _TEXT:
        return text
    if text in _FLAGS:
        return _FLAGS[text]
    if not text:
        return math.nan
    return int(text) if name in _WHOLE else float(Fraction(text))


def _at_most(value: Fraction) -> float:
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)
