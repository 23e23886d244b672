"""What the families share that test a law whose parameters are estimated from the same sample.

T is Kolmogorov–Smirnov's statistic against the fitted law, and its probabilities are Fourier inversions.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

from flint import fmpq

from crittables.common.arrays import Floats
from crittables.common.formatting import format_exact
from crittables.crossing.probability import fraction
from crittables.distributions.law import Event, Span, SupremumLaw
from crittables.distributions.suprema import Supremum, weighted_supremum

if TYPE_CHECKING:
    from crittables.limits import LimitLaw

_FAINTEST = 1e-11  # an unproved sum cannot tell a smaller probability from 0


class FittedLaw(SupremumLaw):
    """Over the first r of n ranks. Its `supremum` takes the values of the fitted distribution function."""

    tests_a_given_law = False
    largest_value = 1.0
    has_limited_reach = True
    trends: ClassVar[Mapping[str, int]] = {}  # r changes the estimate too

    n: int
    r: int
    side: str

    @abstractmethod
    def unproved_tail(self, c: fmpq, accuracy: float) -> float:
        """P(T > c), far more cheaply than its proof."""

    @abstractmethod
    def can_resolve(self, threshold: fmpq, radius: float) -> bool:
        """Whether the probability at this threshold can be enclosed so closely."""

    def check_probability(self, event: Event, threshold: fmpq, digits: int) -> None:
        """The error of an inversion is absolute, so a small probability has few digits."""
        if self.can_resolve(threshold, 0.0):
            return
        tail = self.unproved_tail(threshold, _FAINTEST / 100)
        size = tail if event.outside else 1 - tail
        counts = range(digits, 0, -1) if size > _FAINTEST else ()
        most = next((k for k in counts if self.can_resolve(threshold, size * 10.0**-k / 4)), 0)
        if most < digits:
            remedy = f"ask for {most} digits at most, or leave" if most else "leave"
            raise ValueError(
                f"P(T {event.value} {format_exact(fraction(threshold))}) cannot be proved to {digits} digits "
                f"for n = {self.n}, where it is {f'about {size:.1g}' if most else 'almost 0'}; "
                f"{remedy} out that threshold"
            )

    def supremum(self, sample: Floats) -> Supremum:
        return weighted_supremum(sample, Fraction(self.n), "one", self.side, *self.span)

    @property
    def span(self) -> Span:
        return Span("ranks", b=Fraction(self.r, self.n))

    def limit(self) -> "LimitLaw":
        raise ValueError(f"no limiting distribution is available for {self.title}: none has a known formula")

    @property
    def effective_size(self) -> float:
        return self.n

    def polished(self, guess: float, alpha: float, digits: int) -> float:
        """By the secant method on the log odds against log c."""
        c, slope, step, last = guess, 2.7 * math.log(alpha) - 3, math.inf, math.nan
        for _ in range(10):
            tail = self.unproved_tail(fmpq(*c.as_integer_ratio()), alpha * 1e-7 + 1e-10) if 0 < c < 1 else 0
            if not 1e-12 < tail < 1:
                return guess
            excess = math.log(tail / alpha * (1 - alpha) / (1 - tail))
            if (excess - last) / step < 0:
                slope = (excess - last) / step
            earlier_step, step, last = step, max(min(-excess / slope, 0.3), -0.3), excess
            c *= math.exp(step)
            if step == 0 or abs(step * earlier_step) < 10.0 ** -min(digits + 2, 10):
                break
        return c
