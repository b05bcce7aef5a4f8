"""The ways in which `prove` ends without a certificate."""


class InputError(ValueError):
    """The request is malformed, or there is no such state."""

    illustration: tuple[str, ...] = ()  # lines for a terminal, to go under the message
    correction: tuple[str, ...] = ()  # a flag, and values with which the command would work


class ProofError(Exception):
    """The request makes sense, but no proof was found."""


class SearchError(Exception):
    """One attempt failed. Another, with more effort or a shorter segment, may succeed."""


class ClusterError(ProofError):
    """The cluster is lost, or its results cannot be used. The same command resumes."""
