import pytest

from checker.arithmetic.precision import working_precision
from checker.condensate.theorems import candidate, collision


@pytest.fixture
def precise():
    """So many bits that the radius of a ball shows a bound, and not its rounding."""
    with working_precision(160):
        yield


@pytest.fixture
def rough(monkeypatch):
    """Where the checker shortens a function to save time, it keeps so little that this matters."""
    monkeypatch.setattr(candidate, "_GUARD_BITS", 2)
    monkeypatch.setattr(collision, "_SHORT_BITS", 9)
