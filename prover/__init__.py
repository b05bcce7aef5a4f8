"""The untrusted half of nlsproof: a floating-point search that writes certificates."""

from typing import TYPE_CHECKING

from .errors import InputError, ProofError

if TYPE_CHECKING:
    from .api import prove, prove_potential, prove_range, prove_trap

__all__ = ["InputError", "ProofError", "prove", "prove_potential", "prove_range", "prove_trap"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """The functions are imported on first use: `nlsproof check` needs none of them."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
