"""What the search for a range asks of a geometry, in doubles.

A *vector* is a one-dimensional array that stands linearly for a profile, in any basis that its
`Solver` likes. That of a sector is u's followed by v's, and may be complex.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from checker.condensate.format.witnesses import Index, Interpolation
from checker.condensate.theorems.operators import Coupling

from ..functions.curve import Array
from ..theorems.bounds import Matrices, Modes


class Foothold(NamedTuple):
    """A rough state of the branch."""

    mu: float
    l_plus: Array  # the lowest eigenvalues in the state's class, in order, up to a positive one
    state: Any  # the geometry's own; it travels by pickle


class Linearization(Protocol):
    """L₊, or H in one sector, at one state."""

    def apply(self, x: Array) -> Array:
        """The operator, on a vector."""

    def solve(
        self, shift: complex, right: Array, columns: Sequence[Array], rows: Sequence[Array]
    ) -> tuple[Array, Array]:
        """y and β with (operator − shift·Σ)y − Σβ_i·columns[i] = right, and y ⟂ each of `rows`.

        A few digits will do, as long as they are relative to `right`. `rows` are real vectors.
        """


class Solver(Protocol):
    """The equation on a part of the range, on the mesh of the whole."""

    most_modes: int  # the largest `size`

    def state(self, mu: float) -> Array:
        """To all the digits that doubles allow. Raises SearchError if Newton's method fails."""

    def matrices(
        self, state: Array, coupling: Coupling, indices: Sequence[Index], size: int
    ) -> Matrices:
        """The component of the lowest level has about `size` modes."""

    def from_modes(self, index: Index, modes: Sequence[int], coefficients: Array) -> Array:
        """The vector of one component, from its rows of X."""

    def inner(self, index: Index, one: Array, other: Array) -> float:
        """Of two real vectors of one component."""

    def linearization(self, mu: float, state: Array, indices: Sequence[Index]) -> Linearization:
        """L₊ for one index, and H for two."""

    def exact(self, index: Index, vector: Array, tolerance: float) -> tuple[int, list[Array]]:
        """An exponent, and for each cell Python's integers by row and degree.

        The profile lies in the domain of H₀ exactly, and the rounding adds less than the tolerance
        to Lemma C's bound on a residual.
        """

    def from_cells(self, index: Index, cells: Sequence[Array]) -> Array:
        """The vector of a residual, from its coefficients on each cell by row and degree."""


class Branch(Protocol):
    """One mesh for the whole range, and footholds all along it. It travels by pickle."""

    @property
    def breakpoints(self) -> list[list[int]]: ...

    @property
    def interpolation(self) -> Sequence[Interpolation]: ...

    def solver(self, low: float, high: float, decades: float) -> Solver:
        """For residuals this many powers of ten below the state."""

    def moment_precision(self, modes: Modes, degree: int) -> int:
        """The bits that the checker's matrices lose, up to these modes and this coarse degree."""


class Tracker(Protocol):
    """Follows the branch. It is made from the equation alone."""

    level: float  # of the linear problem, from which the branch starts

    def require_within_reach(self, mu: float) -> None:
        """Raise `region.beyond` if this μ is plainly too far. It is cheap."""

    def start(self, mu: float) -> Foothold:
        """The state that a proof at this one μ would take."""

    def moved(self, foothold: Foothold, mu: float) -> Foothold | None:
        """One step of continuation. None if it fails, or may have left the branch."""

    def settle(self, footholds: Sequence[Foothold], decades: float) -> Branch:
        """With a mesh and an interpolant of U that allow this many decades at every foothold."""
