"""The untrusted half of nlsproof: a floating-point search that writes certificates."""

from .api import prove, prove_range
from .errors import InputError, ProofError

__all__ = ["InputError", "ProofError", "prove", "prove_range"]
