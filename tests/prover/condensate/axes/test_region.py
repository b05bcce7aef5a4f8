"""What is refused with two axes, and in which words."""

import pytest

import prover


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"aspect": 21}, "--aspect must be from 1/20 to 20"),
        ({"aspect": "0.01", "mu_range": (2, 3)}, "--aspect must be from 1/20 to 20"),
        ({"charge": -5}, r"\|charge\| must be at most 4"),
        ({"digits": 13}, "--digits must be at most 12"),
        ({"eigenvalues": 31}, "--eigenvalues must be at most 30"),
        ({"g": "1e13"}, r"\|g\| must be from"),
        ({"g": "1e-9"}, "μ is within 1e-07 of the linear level 5"),
        ({"mu": "5.00000001"}, "μ is within 1e-07 of the linear level 5"),
        ({"mu": 80}, "within 64 of the linear level 5; --eigenvalues 0 proves the state alone"),
        ({"mu": 80, "odd": True}, "within 20 of the linear level 13$"),
        ({"g": -1, "mu": -12, "eigenvalues": 0}, "within 16 of the linear level 5$"),
    ],
)
def test_beyond_the_region(options, words):
    with pytest.raises(prover.ProofError, match=f"beyond the supported region: .*{words}"):
        prover.prove_trap(**{"dim": 3, "aspect": 8, "g": 1} | options)


@pytest.mark.parametrize(("g", "mu", "side"), [(1, "3.75", "above"), (-1, 4, "below")])
def test_a_mu_on_the_wrong_side_of_the_linear_level(g, mu, side):
    with pytest.raises(prover.InputError, match=f"μ must lie {side} the linear level 3.75"):
        prover.prove_trap(dim=3, aspect="1/2", g=g, mu=mu, charge=2, odd=True)


def test_a_soliton_in_a_round_trap_has_no_range():
    with pytest.raises(prover.ProofError, match="a soliton can be turned"):
        prover.prove_trap(dim=3, g=1, odd=True, mu_range=(3, 4))
