"""The prover's eigenfunctions obey an identity that neither it nor a checker uses.

The equation is integrable, and so with u = c + d and v = c − d,

    (u'(0)/v'(0))² − 1 = −2σφ'(0)²/β².

Written this way, agreement is measured against the small side, which is the harder test.
"""

import pytest

from certificates import recheck
from tests.oracle import mp
from tests.support import proved


def value(poly):
    return mp.mpc(poly.real[0], poly.imag[0] if poly.imag else 0) / poly.denominator


def slope(run, mode_class, nodes):
    """y'(0), for y = √2 Σ y_k sin(πkx)."""
    period = 2 * (nodes + 1)
    candidates = range(run.first, run.first + period * len(run.values))
    modes = (k for k in candidates if mode_class in (k % period, -k % period))
    return mp.sqrt(2) * mp.pi * sum(k * value(y) for k, y in zip(modes, run.values, strict=False))


@pytest.mark.parametrize(
    ("sigma", "mu", "nodes", "complex_count"),
    [
        (1, "-9", 0, 0),
        (1, "43.273", 0, 0),
        (1, "-20", 1, 1),
        (1, "12.898", 2, 2),
        (-1, "89.237", 0, 0),
        (-1, "89.237", 1, 0),
        (-1, "161.521", 2, 0),
    ],
)
def test_every_eigenfunction_obeys_the_identity(sigma, mu, nodes, complex_count):
    (segment,) = recheck.Reader(proved(sigma, mu, nodes, digits=20)).paper().segments
    phi = 2 * slope(segment.b, nodes + 1, nodes)
    assert len(segment.eigenpairs) == segment.tail_from - 2 - complex_count > 0
    for pair in segment.eigenpairs:
        c, d = (slope(run, pair.mode_class, nodes) for run in (pair.c, pair.d))
        expected = -2 * sigma * (phi / value(pair.beta)) ** 2
        assert abs((((c + d) / (c - d)) ** 2 - 1) / expected - 1) < 1e-15
