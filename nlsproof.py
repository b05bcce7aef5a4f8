"""Everything public in one module: the names of `prover` and `checker`, and three for notebooks."""

import checker
import prover
from checker import *  # noqa: F403
from checker import __version__ as __version__
from prover import *  # noqa: F403
from prover import command, notebook
from prover.notebook import plot, records, sample

__all__ = ["plot", "records", "sample"]
__all__ += checker.__all__  # type: ignore[attr-defined]
__all__ += prover.__all__

notebook.show_verdicts_as_theorems()

if __name__ == "__main__":
    raise SystemExit(command.main())
