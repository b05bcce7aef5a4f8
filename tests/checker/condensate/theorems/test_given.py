"""The theory itself, and not only the reader, refuses a μ or a mass that it has not proved."""

from fractions import Fraction

import pytest

from checker import RejectedError, reader
from checker.condensate.theorems import theorem
from tests.support import DATA


@pytest.mark.parametrize(
    ("name", "mu", "mass"),
    [
        ("state", 4, 1),
        ("state", None, 1),
        ("state", None, None),
        ("mass", 4, 1),
        ("mass", 4, None),
        ("mass", None, None),
    ],
)
def test_there_is_either_mu_or_a_mass_with_its_witness(name, mu, mass):
    certificate = reader.read((DATA / f"format-2/{name}.msgpack").read_bytes())
    problem = certificate.problem._replace(mu=mu and Fraction(mu), mass=mass and Fraction(mass))
    with pytest.raises(RejectedError, match="either μ, or a mass with its witness"):
        theorem.candidate_state(certificate._replace(problem=problem))
