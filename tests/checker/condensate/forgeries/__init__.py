"""Designed forgeries of certificates for traps and potentials, and why each must be refused."""

from . import axes, points, ranges, version2  # noqa: F401
from .registry import FORGERIES, forged


def forged_files():
    """(name, bytes) of each. No checker may verify any of them."""
    return [(name, forged(name)) for name in FORGERIES]
