"""The density φ², with coefficients g = −2 b∗b: Lemmas 3 and 4."""

from flint import acb_mat, arb

from ..functions.convolution import Factor
from ..functions.polynomials import Polynomial
from ..functions.series import Series
from .weights import Weights


def magnitudes(series: Polynomial[Series]) -> dict[int, arb]:
    """A bound on |a_k(t)| at each mode where it may not be zero."""
    bounds = {k: abs(a) for k, a in series.terms[0].values.items()}
    for term in series.terms[1:]:
        bounds |= {k: bounds[k] + abs(a) if k in bounds else abs(a) for k, a in term.values.items()}
    return bounds


def top_mode(series: Polynomial[Series]) -> int:
    return max(term.top for term in series.terms)


def density_error(b_norm: arb, radius: arb, weights: Weights) -> arb:
    """Lemma 4: if |b − b̄| ≤ r·w then |g − ḡ| ≤ ε·w."""
    return 2 * (2 * radius * b_norm + weights.alpha() * radius * radius)


class Density:
    """An approximation ḡ, on multiples of `period`, with |g − ḡ| ≤ error·w."""

    def __init__(self, g: Polynomial[Series], period: int, error: arb, weights: Weights) -> None:
        self.g = g
        self.period = period
        self.error = error
        self.weights = weights
        self.magnitudes = magnitudes(g)
        self.norm = weights.norm(self.magnitudes)
        self._total = 2 * sum(self.magnitudes.values(), arb(0)) - self.magnitudes.get(0, arb(0))
        self.times = Factor(g, period).times  # x ↦ ḡ∗x

    def on_window(self, window: list[int]) -> Polynomial[acb_mat]:
        """Multiplication by the density as a matrix: F_kl = ḡ_(k−l) − ḡ_(k+l)."""

        def matrix(term: Series) -> acb_mat:
            g = term.on(range(0, 2 * window[-1] + 1, 2))
            return acb_mat([[g[abs(k - m) // 2] - g[(k + m) // 2] for m in window] for k in window])

        return self.g.map(matrix)

    def leak(self, window: list[int]) -> list[arb]:
        """Lemma 3: for k in the window, Σ |ḡ_(k−l)|·w_l over l ≠ 0 outside ±window is ≤ h_k."""
        left_out = [0, *window, *(-m for m in window)]
        zero = arb(0)
        return [
            self._total - sum((self.magnitudes.get(abs(k - m), zero) for m in left_out), zero)
            for k in window
        ]

    def shortened(self, weights: Weights) -> "Density":
        """Lemma 4: drop what is below the error, and double it. `weights` must be no smaller."""
        modes = sorted(self.magnitudes)
        negligible = [self.error * self.weights.at(p) / len(self.g.terms) for p in modes]

        def shorten(term: Series) -> Series:
            values = term.on(modes)
            while values and abs(values[-1]) < negligible[len(values) - 1]:
                values.pop()
            return Series(dict(zip(modes, values, strict=False)), 1)

        terms = [shorten(term) for term in self.g.terms]
        while len(terms) > 1 and not terms[-1].values:
            terms.pop()
        return Density(Polynomial(terms), self.period, 2 * self.error, weights)
