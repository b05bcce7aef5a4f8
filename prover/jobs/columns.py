"""What the headers of a cases file mean."""

import difflib
import re
import unicodedata
from collections.abc import Collection
from typing import Any, NamedTuple

from ..errors import InputError
from ..inputs.kind import Kind
from ..inputs.settings import Setting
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


class Column(NamedTuple):
    setting: Setting
    part: int | None = None  # if it holds one of the setting's several numbers


def recognize(header: str, kind: Kind[Any]) -> Column | None:
    words = _words(header)
    each_word = {_named(word, kind) for word in words}  # they may agree, as in `nodes (j)`
    return _named("".join(words), kind) or (each_word.pop() if len(each_word) == 1 else None)


def _named(name: str, kind: Kind[Any]) -> Column | None:
    for setting in kind.settings:
        # The columns of a setting that repeats may be numbered.
        key = re.sub("[0-9]", "", name) if setting.repeats else name
        if setting.in_tables and key in (setting.name.replace("_", ""), *setting.aliases.split()):
            return Column(setting)
        for part, names in enumerate(setting.parts):
            if key in names.split():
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
    words = _words(header)
    name, shown = "".join(words), repr(header[:40])
    settings = (each.name.replace("_", "") for other in kinds for each in other.settings)
    if name in {"potential", *settings}:
        raise InputError(f"`{kind.command} --cases` takes no column {shown}")
    if not _NOTES.isdisjoint(words):
        return
    meant = [setting for setting in absent if _resembles(words, cells, setting)]
    if not meant and _LABELS.isdisjoint(words):
        meant = [each for each in absent if each.selects_state and _could_hold(each, cells)]
    if meant:
        raise InputError(
            f"unknown column {shown}; is it meant as {' or '.join(each.name for each in meant)}?"
            " Rename it so, or put the word 'note' in its name to have it ignored"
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


def _words(header: str) -> list[str]:
    """Without case, punctuation, or the difference between µ (micro) and μ."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header))
    return re.findall(r"[^\W_]+", spaced.casefold())
