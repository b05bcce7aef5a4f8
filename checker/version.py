"""The programs that give a verdict."""

from typing import NamedTuple

import flint

__version__ = "3.0.0"


class Versions(NamedTuple):
    nlsproof: str = __version__
    python_flint: str = flint.__version__
    flint: str = flint.__FLINT_VERSION__

    def __str__(self) -> str:
        return f"nlsproof {self.nlsproof}, python-flint {self.python_flint} and FLINT {self.flint}"
