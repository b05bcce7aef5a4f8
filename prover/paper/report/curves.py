"""Enclosures in doubles, for drawing. Nothing here is a bound."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from checker import EigenvalueEnclosure, Snapshot, StateEnclosure
from checker.arithmetic.decimals import endpoints

Curve = NDArray[np.complex128]
X = np.linspace(0, 1, 1201)


class Branch(NamedTuple):
    """One eigenvalue along μ. NaN where the certificate does not list it."""

    beta: Curve
    gamma_ends: NDArray[np.float64]  # the lower and the upper ends of |Γ|


def state(enclosure: StateEnclosure) -> NDArray[np.float64]:
    return 2 * _sine_series(enclosure.b).real


def eigenfunction(each: EigenvalueEnclosure) -> tuple[Curve, Curve]:
    """w and z. Without `details` a verdict has their values, and not their coefficients."""
    if not each.c and not each.d:
        w, z = np.array([list(map(complex, each.at(x))) for x in X]).T
        return w, z
    return _sine_series(each.c), _sine_series(each.d)


def _sine_series(coefficients: Mapping[int, arb | acb]) -> Curve:
    values = np.array([complex(each) for each in coefficients.values()])
    total: Curve = np.sqrt(2) * np.sin(np.pi * np.outer(X, list(coefficients))) @ values
    return total


def real_branches(snapshots: Sequence[Snapshot], most: int) -> list[Branch]:
    """Simple real eigenvalues never pass each other, so the n-th real one is one curve.

    The n-th by modulus is not: a complex eigenvalue may overtake it.
    """
    lists = [[each for each in snapshot.eigenvalues if each.is_real] for snapshot in snapshots]
    count = min(most, max(map(len, lists)))
    return [_branch([row[n] if n < len(row) else None for row in lists]) for n in range(count)]


def complex_branches(snapshots: Sequence[Snapshot], most: int) -> list[Branch]:
    """These have no order, so each is followed to its nearest neighbour at the next μ."""
    lists = [[each for each in snapshot.eigenvalues if not each.is_real] for snapshot in snapshots]
    return [_branch(_followed(start, lists)) for start in max(lists, key=len)[:most]]


def _followed(
    start: EigenvalueEnclosure, lists: list[list[EigenvalueEnclosure]]
) -> list[EigenvalueEnclosure | None]:
    path, last = [], complex(start.beta)
    for row in lists:
        closest = min(row, key=lambda each: abs(complex(each.beta) - last), default=None)
        last = last if closest is None else complex(closest.beta)
        path.append(closest)
    return path


def _branch(path: Sequence[EigenvalueEnclosure | None]) -> Branch:
    branch = Branch(np.full(len(path), complex(np.nan, np.nan)), np.full((2, len(path)), np.nan))
    for at, each in enumerate(path):
        if each is not None:
            branch.beta[at] = complex(each.beta)
            branch.gamma_ends[:, at] = [float(end) for end in endpoints(each.gamma_abs)]
    return branch
