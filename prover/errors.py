"""The two ways in which `prove` ends without a certificate."""


class InputError(ValueError):
    """The request is malformed, or there is no such state."""


class ProofError(Exception):
    """The request makes sense, but no proof was found."""


class SearchError(Exception):
    """One attempt failed. Another, with more effort or a shorter segment, may succeed."""
