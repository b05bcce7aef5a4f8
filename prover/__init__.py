"""The untrusted half of nlsproof: a floating-point search that writes certificates."""

from .api import prove, prove_potential, prove_range, prove_trap
from .errors import InputError, ProofError

__all__ = ["InputError", "ProofError", "prove", "prove_potential", "prove_range", "prove_trap"]
