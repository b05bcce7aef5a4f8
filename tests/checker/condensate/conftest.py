import pytest

from checker.arithmetic.precision import working_precision


@pytest.fixture
def precise():
    """So many bits that the radius of a ball shows a bound, and not its rounding."""
    with working_precision(160):
        yield
