"""The probability itself: which method serves, and how much of it can be told."""

import math
from collections.abc import Iterator

from flint import arb, fmpq

from crittables.crossing.arithmetic import DOUBLES, FLOATS, Arithmetic, Real, exactly
from crittables.crossing.probability import Probability, UndecidedError, nearest_float
from crittables.crossing.tiers import Kernel
from crittables.crossing.total_time import expansion, inversion
from crittables.crossing.total_time.bounds import FailureBounds

MOST_EXPANDED = 12  # failures; the expansion's terms grow exponentially in number
_LEAST_DIGITS = 6


class TotalTimeProbability(Probability):
    """Of keeping to the bounds, or with `outside` of not doing so. The inversion's error is absolute."""

    __slots__ = ("_bounds", "_outside")
    floor, kernel = 1e-12, Kernel("transform", "trapezoidal_sum", 3.5)

    def __init__(self, bounds: FailureBounds, outside: bool) -> None:
        self._bounds, self._outside = bounds, outside

    @property
    def extent(self) -> int:
        return self._bounds.n

    def ball_seconds(self) -> float:
        return math.inf

    def _is_inverted(self, arithmetic: Arithmetic) -> bool:
        """The integral is long if r is small, and the more so for a large n or a fine tolerance."""
        n, r = self._bounds.n, self._bounds.r
        if arithmetic.is_double:
            return r > 10
        return r > 9 or (r > 6 and n <= 10 * r)

    def _inverted(self, arithmetic: Arithmetic, bits: int) -> tuple[fmpq, fmpq]:
        low, high = inversion.outside_enclosure(self._bounds, arithmetic, 2.0**-bits)
        if not self._outside:
            low, high = 1 - high, 1 - low
        return max(low, fmpq(0)), min(high, fmpq(1))

    def enclosures(self, arithmetic: Arithmetic, bits: int) -> Iterator[tuple[Real, Real]]:
        if not self._is_inverted(arithmetic):
            return
        if arithmetic.is_double:
            for depth in sorted({min(bits + 54, 72), 72}):
                yield self._inverted(arithmetic, depth)
            return
        for depth in sorted({min(bits + 29, 46), 46}):
            low, high = map(nearest_float, self._inverted(arithmetic, depth))
            yield max(math.nextafter(low, -1), 0.0), math.nextafter(high, 2)

    def ball(self, precision: int) -> arb:
        if self._bounds.r > MOST_EXPANDED:
            raise UndecidedError(
                f"with more than {MOST_EXPANDED} failures and an estimated mean, probabilities are proved to "
                "about 1e-18, which does not decide this; ask for fewer digits"
            )
        inside = expansion.inside_ball(self._bounds, precision)
        return 1 - inside if self._outside else inside

    def rational_value(self) -> None:
        return None

    def estimate(self) -> tuple[float, int]:
        """Six to ten digits. A probability below the floor is given as the floor, with no digits."""
        for low, high in self._ever_narrower():
            if high < self.floor:
                return self.floor, 0
            digits = sum((high - low) * 10**digits < 0.9 * low for digits in range(1, 11))
            if digits >= _LEAST_DIGITS or high - low < 1e-17:
                middle = nearest_float((exactly(low) + exactly(high)) / 2)
                return (1.0 if 1 - middle < self.floor else max(middle, self.floor)), digits
        raise UndecidedError("a probability was not found to six digits")

    def _ever_narrower(self) -> Iterator[tuple[float, float]]:
        if self._is_inverted(FLOATS):
            low, high = self._inverted(FLOATS, 44)
            yield nearest_float(low), nearest_float(high)
        low, high = self._inverted(DOUBLES, 64) if self._is_inverted(DOUBLES) else self._ball_ends(90)
        yield nearest_float(low), nearest_float(high)
