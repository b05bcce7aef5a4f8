"""What a forgery is, and the reasons that many share."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import checker

from .editing import packed, tree_of

PASSES = "passes"
THETA, RADII = "θ = .* is not below 1", r"p\(r\) = .* is not negative"
NO_STATE = f"the inverse of L₊: .*{THETA}|the state: {RADII}"
KREIN = "a disc holds eigenvalues of both Krein signs"
END = "a profile does not vanish at its end"
NO_LATER = ("theorems.spectrum.later_floors", lambda *_: [])
MALFORMED = {"error": checker.MalformedError}


class Forgery(NamedTuple):
    """`unguarded` is what happens with the one guard removed: the forgery PASSES, or it passes and
    the oracle contradicts the statement of that name. It is None if more stands in its way."""

    original: str
    edit: Callable
    reason: str
    unguarded: str | None
    guard: tuple[str, object] | None  # what to replace, if not the `require` with this reason
    error: type


FORGERIES = {}


def forgery(original, reason, unguarded=None, guard=None, error=checker.RejectedError, name=None):
    def register(edit):
        assert (name or edit.__name__) not in FORGERIES
        inside = guard and (f"checker.condensate.{guard[0]}", guard[1])
        FORGERIES[name or edit.__name__] = Forgery(original, edit, reason, unguarded, inside, error)
        return edit

    return register


def claim(name, original, changes, reason, *rest, **options):
    """The same witnesses, for another problem."""
    register = forgery(original, reason, *rest, name=name, **options)
    register(lambda tree: tree["problem"].update(changes))


@cache
def forged(name):
    FORGERIES[name].edit(tree := tree_of(FORGERIES[name].original))
    return packed(tree)
