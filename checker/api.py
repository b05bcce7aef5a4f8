"""Bytes → records → one theory → a verdict."""

import hashlib
import os
from collections.abc import Callable
from typing import Any

from . import reader
from .paper.format.certificate import Certificate
from .reading import container


def check(
    certificate: bytes | str | os.PathLike[str],
    *,
    jobs: int = 1,
    details: bool = False,
    progress: Callable[[int, int], object] | None = None,
) -> Any:
    """Prove every claim of a certificate, given as bytes or as a path, or raise `CheckError`.

    The result is a `Verdict` for the paper's equation, and otherwise a `CondensateVerdict`, or
    a `RangeVerdict` for a range of μ.
    `jobs` processes share the segments of an interval, and `progress(done, total)` hears of each.
    `details` adds each proof's margin, eigenfunction coefficients, and samples of an interval.
    """
    if isinstance(certificate, str | os.PathLike):
        data = container.read_file(certificate)
    else:
        data = memoryview(certificate).tobytes()
    parsed, sha256 = reader.read(data), hashlib.sha256(data).hexdigest()
    # A theory is imported only when it is needed, so a check starts quickly.
    if isinstance(parsed, Certificate):
        from .paper.theorems import theorem as paper

        return paper.prove(parsed, sha256, jobs, details, progress)
    if mu_range := getattr(parsed.problem, "mu_range", None):
        from .condensate.theorems import branch

        return branch.prove(parsed, mu_range, sha256, jobs, details, progress)
    from .condensate.theorems import theorem as condensate

    return condensate.prove(parsed, sha256, details, progress)
