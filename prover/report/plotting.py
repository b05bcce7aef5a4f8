"""matplotlib, which is optional, and which we use without any of its displays."""

import os
import sys
from contextlib import suppress

from ..errors import InputError


def load_matplotlib() -> None:
    """Jupyter hands its MPLBACKEND down to other environments, where the import may fail on it."""
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib
    except ImportError:
        raise InputError("plots need matplotlib: pip install matplotlib") from None
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend
    if backend:
        with suppress(ValueError):  # the user's own plots keep a backend that exists
            matplotlib.rcParams["backend"] = backend
