"""The probability itself: which method serves, and how much of it can be told."""

import math
from collections.abc import Iterator

from flint import arb, fmpq

from crittables.crossing.arithmetic import DOUBLES, FLOATS, Arithmetic, Real
from crittables.crossing.checkpoints import OrderBounds
from crittables.crossing.probability import BeyondReachError, Probability, outward
from crittables.crossing.tiers import Kernel, pays
from crittables.crossing.total_time import expansion
from crittables.crossing.total_time.inversion import Inversion

MOST_EXPANDED = 16  # failures; the expansion's terms grow exponentially in number
_LEAST_DIGITS = 6
_FINEST_BITS = 72  # of the inversion's tolerance


def finest_width(bounds: OrderBounds) -> float:
    """Of any enclosure, where there are too many failures for the expansion."""
    return 2 * Inversion(bounds, 2.0**-_FINEST_BITS).radius(DOUBLES)


class TotalTimeProbability(Probability):
    """Of keeping to the bounds, or with `outside` of not doing so. The inversion's error is absolute."""

    __slots__ = ("_bounds", "_outside")
    floor, kernel = 1e-12, Kernel("transform", "trapezoidal_sum", 3.5)

    def __init__(self, bounds: OrderBounds, outside: bool) -> None:
        self._bounds, self._outside = bounds, outside

    @property
    def extent(self) -> int:
        return self._bounds.n

    def ball_seconds(self) -> float:
        r = self._bounds.r
        return 0.05 * math.pow(3.1, r - 10) if r <= MOST_EXPANDED else math.inf

    def _is_inverted(self, arithmetic: Arithmetic) -> bool:
        """The integral is long if r is small, and the more so for a large n or a fine tolerance."""
        n, r = self._bounds.n, self._bounds.r
        seconds = 3e-4 * n * (1 + 4 * math.pow(3.5, 10 - r))
        return r > 8 and seconds * (25 if arithmetic.is_double else 1) < self.ball_seconds()

    def _inverted(self, arithmetic: Arithmetic, tolerance: float) -> tuple[fmpq, fmpq]:
        low, high = Inversion(self._bounds, tolerance).outside(arithmetic)
        if not self._outside:
            low, high = 1 - high, 1 - low
        return max(low, fmpq(0)), min(high, fmpq(1))

    def enclosures(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        if not self._is_inverted(arithmetic):
            return
        more, finest = (54, _FINEST_BITS) if arithmetic.is_double else (29, 46)
        for depth in sorted({min(bits + more, finest), finest}):
            ends = self._inverted(arithmetic, 2.0**-depth)
            yield ends if arithmetic.is_double else outward(*ends)

    def ball(self, precision: int) -> arb:
        if self._bounds.r > MOST_EXPANDED:
            raise BeyondReachError(
                f"with more than {MOST_EXPANDED} failures and an estimated mean, probabilities are proved to "
                "about 1e-18, which does not decide this; ask for fewer digits"
            )
        inside = expansion.inside_ball(self._bounds, precision)
        return 1 - inside if self._outside else inside

    def rational_value(self) -> None:
        return None

    def estimate(self) -> tuple[float, int]:
        """Six to ten digits, or five near the floor. Below that it is the floor, with no digits."""
        for low, high in self._ever_narrower():
            if high < self.floor:
                return self.floor, 0
            digits = sum((high - low) * 10**digits < 0.9 * low for digits in range(1, 11))
            if digits >= _LEAST_DIGITS:
                break
        middle = (low + high) / 2 if digits else high
        return (1.0 if 1 - middle < self.floor else max(middle, self.floor)), digits

    def _ever_narrower(self) -> Iterator[tuple[float, float]]:
        low = 0.0
        if self._is_inverted(FLOATS) and pays(self.kernel, False, self.ball_seconds()):
            low, high = outward(*self._inverted(FLOATS, 2.0**-44))
            yield low, high
        if self._is_inverted(DOUBLES) and pays(self.kernel, True, self.ball_seconds()):
            yield outward(*self._inverted(DOUBLES, max(low, self.floor) * 5e-8))
        else:
            yield outward(*self._ball_ends(90))
