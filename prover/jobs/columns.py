"""What the headers of a cases file mean."""

import difflib
import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from ..errors import InputError
from ..inputs.kind import Kind
from ..inputs.lacking import physics_named
from ..inputs.settings import Setting, words_of
from .tables import is_numeric

# A column with such a word is the user's own record, whatever else its name says.
_NOTES = {
    *("note", "notes", "remark", "remarks", "comment", "comments"),
    *("ref", "reference", "source", "expected", "result"),
}
# Numbers under such a word are no setting, unless the name also hints at one, as `node no` does.
_LABELS = {
    *("id", "no", "nr", "index", "idx", "row", "line", "case", "run", "label", "name", "unnamed"),
    *("table", "figure", "page", "date", "year", "time", "seconds"),
}
_AS_A_NOTE = "put the word 'note' in its name to have it ignored"


class Column(NamedTuple):
    setting: Setting
    part: int | None = None  # if it holds one of the setting's several numbers


def recognize(header: str, kind: Kind[Any]) -> Column | None:
    words = words_of(header)
    each_word = {_named(word, kind) for word in words}  # they may agree, as in `nodes (j)`
    bare = _named("".join(words[:-1]), kind)
    if bare is not None and unit_in(header, bare.setting):
        return bare
    return _named("".join(words), kind) or (each_word.pop() if len(each_word) == 1 else None)


def unit_in(header: str, setting: Setting) -> str:
    """The unit with which a header like `scattering length (nm)` ends, or nothing."""
    return "".join(word for word in words_of(header)[-1:] if word in setting.units.split())


def _named(name: str, kind: Kind[Any]) -> Column | None:
    for setting in kind.settings:
        # The columns of a setting that repeats may be numbered.
        key = re.sub("[0-9]", "", name) if setting.repeats else name
        if setting.in_tables and key in (setting.name.replace("_", ""), *setting.aliases.split()):
            return Column(setting)
        for part, names in enumerate(setting.parts):
            if key in names.replace("_", "").split():
                return Column(setting, part)
    return None


def require_distinct(columns: list[Column]) -> None:
    for setting, part in columns:
        if columns.count(Column(setting, part)) > 1 and not setting.repeats:
            raise InputError(f"the column {setting.name} appears twice, which is ambiguous")
        if part is not None and any(
            columns.count(Column(setting, other)) != columns.count(Column(setting, part))
            for other in range(len(setting.parts))
        ):
            names = " and ".join(names.split()[0] for names in setting.parts)
            raise InputError(f"{setting.name} needs both of the columns {names}")


def require_ignorable(
    header: str,
    cells: list[str],
    kind: Kind[Any],
    absent: Collection[Setting],
    kinds: list[Kind[Any]],
) -> None:
    """Refuse an unknown column if a default may be about to take its place."""
    words = words_of(header)
    name, shown = "".join(words), repr(header[:40])
    settings = (each for other in kinds for each in other.settings if not each.stands_for)
    if name in {"potential", *(each.name.replace("_", "") for each in settings)}:
        raise InputError(f"`{kind.command} --cases` takes no column {shown}")
    if not _NOTES.isdisjoint(words):
        return
    if physics := physics_named(header):
        if all(map(_switches_off, cells)):
            return
        raise InputError(
            f"the column {shown} seems to ask for {physics}, which nlsproof lacks; drop it,"
            f" or {_AS_A_NOTE}"
        )
    meant = [setting for setting in absent if _resembles(words, cells, setting)]
    if not meant and _LABELS.isdisjoint(words):
        meant = [each for each in absent if each.selects_state and _could_hold(each, cells)]
    if meant:
        raise InputError(
            f"unknown column {shown}; is it meant as {' or '.join(each.name for each in meant)}?"
            f" Rename it so, or {_AS_A_NOTE}"
        )


def require_no_effect(header: str, cells_by_case: Iterable[list[tuple[int, str]]]) -> None:
    """Refuse an ignored column if its numbers alone tell two rows apart: they were meant to count.

    Each list holds the lines and the cells of the rows that are one case.
    """
    words = words_of(header)
    if not _NOTES.isdisjoint(words):
        return
    is_label = not words or not _LABELS.isdisjoint(words)
    for (first_line, first), *others in cells_by_case:
        for line, cell in others:
            pair = [each for each in (first, cell) if each]
            numbered = is_label and all(map(str.isdigit, pair))
            if cell != first and not numbered and any(map(_begins_with_a_number, pair)):
                raise InputError(
                    f"lines {first_line} and {line} are one case: they differ in the column"
                    f" {header[:40]!r}, which is no setting. Rename it, drop it, or {_AS_A_NOTE}"
                )


def _begins_with_a_number(cell: str) -> bool:
    """A unit may follow."""
    return re.match(r"[+-]?[.,]?[0-9]", cell) is not None


def _switches_off(cell: str) -> bool:
    return (
        re.fullmatch(r"[+-]?[0.,]*([ed][+-]?[0-9]+)?|false|no|none|off", cell.lower()) is not None
    )


def _resembles(words: list[str], cells: list[str], setting: Setting) -> bool:
    if difflib.get_close_matches("".join(words), [setting.name], 1, 0.79):
        return True
    hinted = not {setting.name, *setting.hints.split()}.isdisjoint(words)
    return hinted and any(cells)


def _could_hold(setting: Setting, cells: list[str]) -> bool:
    """Most of its values have the setting's form."""
    values = list(filter(None, cells))
    fitting = list(filter(is_numeric, values))
    if setting.form == "whole":
        fitting = [each for each in fitting if _is_small_whole(each)]
    return 2 * len(fitting) > len(values)


def _is_small_whole(cell: str) -> bool:
    try:
        return float(cell.replace(",", ".")) in range(-99, 100)
    except ValueError:
        return False
