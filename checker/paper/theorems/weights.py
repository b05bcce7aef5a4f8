"""The weights w_k = min(1, (K/|k|)^s), with Lemmas 1 and 2 and the sums of Lemma 6."""

from fractions import Fraction
from functools import cache
from operator import mul

from flint import arb

from ...arithmetic.balls import ball
from ...errors import require


class Weights:
    def __init__(self, decay: Fraction, knee: int) -> None:
        require(decay > 2, "the decay s must exceed 2")
        self.decay = decay
        self.knee = knee
        self.s = ball(decay)
        self.at = cache(self._at)
        self._growth = cache(lambda p: (1 + arb(p) / knee) ** self.s)

    def _at(self, k: int) -> arb:
        return arb(1) if k <= self.knee else (arb(self.knee) / k) ** self.s

    def sum(self) -> arb:
        """Σ_{k≥1} w_k is at most this."""
        return self.knee + self.knee / (self.s - 1)

    def sum_times_mode(self) -> arb:
        """Σ_{k≥1} k·w_k is at most this."""
        return self.knee * (self.knee + 1) // 2 + self.knee**2 / ball(self.decay - 2)

    def sum_of_squares(self) -> arb:
        """Σ_{k≥1} w_k² is at most this."""
        return self.knee + self.knee / (2 * self.s - 1)

    def alpha(self) -> arb:
        """Lemma 1: w∗w ≤ α·w."""
        return arb(2) ** (self.s + 1) * (1 + 2 * self.sum())

    def norm(self, magnitudes: dict[int, arb]) -> arb:
        """Lemma 2: |a|∗w ≤ ‖a‖·w, where |a_p| = |a_−p| ≤ magnitudes[p] for p ≥ 0."""
        one_side = sum(map(mul, magnitudes.values(), map(self._growth, magnitudes)), arb(0))
        return 2 * one_side - magnitudes.get(0, arb(0))

    def paper_factor(self) -> arb:
        """w_k ≤ K^s·k^−s, which turns a radius into one for the paper's norm."""
        return arb(self.knee) ** self.s
