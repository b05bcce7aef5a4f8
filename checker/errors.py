"""The two ways a check can end without a theorem."""

from collections.abc import Iterator
from contextlib import contextmanager


class CheckError(Exception):
    """The certificate was not verified."""

    cause, label, exit_code = "malformed", "REJECTED", 2  # as the commands report it


class RejectedError(CheckError):
    """The certificate is well formed, but a bound or a claim fails."""

    cause, exit_code = "rejected", 1


class MalformedError(CheckError):
    """The input is unreadable, is not a certificate, or is over a limit."""


class UnreadableError(MalformedError):
    """There was nothing to check: the file is missing or cannot be opened."""

    cause, label = "unreadable", "NOT CHECKED"


def require(certain: bool, failure: str) -> None:
    """Go on only if a comparison holds. Balls that overlap, and NaN, compare as False."""
    if not certain:
        raise RejectedError(failure)


@contextmanager
def concerning(subject: str) -> Iterator[None]:
    """Put the name of a claim in front of any rejection raised inside."""
    try:
        yield
    except RejectedError as error:
        raise RejectedError(f"{subject}: {error}") from None
