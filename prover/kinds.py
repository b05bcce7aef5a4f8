"""Every kind of problem, by its word after `prove`."""

from typing import Any

from .condensate.kind import POTENTIAL, TRAP
from .inputs.kind import Kind
from .paper.kind import PAPER

KINDS: dict[str, Kind[Any]] = {kind.word: kind for kind in (PAPER, TRAP, POTENTIAL)}
