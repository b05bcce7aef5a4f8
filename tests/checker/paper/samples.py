"""Small true certificates, as the checker's records."""

from checker import reader
from tests.support import proved, proved_range


def ground():
    return proved(-1, "60", digits=10)


def stable():
    return proved(1, "-35", nodes=1, digits=10)


def unstable():
    """One complex quadruple among real eigenvalues."""
    return proved(1, "-20", nodes=1, digits=10)


def partial():
    return proved(-1, "100", nodes=2, eigenvalues=3, digits=10)


def at_mass():
    return proved(1, mass="2.5", digits=10)


def ground_interval():
    return proved_range(1, "-7", "-5")


def unstable_interval():
    return proved_range(1, "-20", "-19.5", nodes=1)


def first_segment(sample):
    return reader.read(sample()).segments[0]
