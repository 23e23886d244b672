"""One side of a Rényi-type statistic: the supremum of D(y, x) = (y − x) / weight, with y = Fn and x = F.

D falls in x and rises in y for every weight, so {sup D ≤ c} says U(i) ≥ u_i, where D(i/n, u_i) = c.
The side `less` is the same statistic of the mirrored sample.
"""

import math

from flint import fmpq

from crittables.crossing.fences import (
    BLOCKED,
    END,
    START,
    Ellipse,
    Fence,
    Ramp,
    Ratio,
    clipped,
    line_fence,
)

_MIRRORED = {"one": "one", "F": "1-F", "1-F": "F", "Fn": "1-Fn", "1-Fn": "Fn", "sd": "sd"}
# A bound of 1 or more says that the level passes c at every x.
_EVERY_LEVEL = Ramp(step=1, offset=1, scale=1)
_EVERY_LEVEL_ABOVE_ZERO = Ramp(step=1, offset=0, scale=1)


class Deviation:
    """Over the levels i/n, lowest ≤ i ≤ highest, and a ≤ x ≤ b. The threshold is p/q."""

    __slots__ = ("a", "b", "highest", "lowest", "n", "weight")

    def __init__(
        self, n: int, weight: str, lowest: int, highest: int, a: Ratio = START, b: Ratio = END
    ) -> None:
        self.n, self.weight, self.lowest, self.highest, self.a, self.b = n, weight, lowest, highest, a, b

    def mirrored(self) -> "Deviation":
        n, (a, a_scale), (b, b_scale) = self.n, self.a, self.b
        levels = n - self.highest, n - self.lowest
        return Deviation(n, _MIRRORED[self.weight], *levels, (b_scale - b, b_scale), (a_scale - a, a_scale))

    def same_as(self, other: "Deviation") -> bool:
        return all(getattr(self, name) == getattr(other, name) for name in self.__slots__)

    def fence(self, p: int, q: int, strict: bool) -> Fence | None:
        if self.weight == "sd":
            return self._ellipse(p, q, strict)
        line = self._line(p, q, strict)
        return None if line is None else line_fence(line, self._first(line, strict), self.highest, self.b)

    def fence_at_infinity(self, positive: bool) -> Fence | None:
        """For T < ∞ if `positive`, otherwise for T = −∞."""
        if positive:  # only the last level of 1 − Fn is infinite, and no other passes n
            return self.fence(self.n, 1, strict=False) if self.weight == "1-Fn" else None
        lowest = max(self.lowest, self.weight == "Fn")
        return line_fence(_EVERY_LEVEL, lowest, self.highest, self.b)

    def _line(self, p: int, q: int, strict: bool) -> Ramp | None:
        """The bounds u_i with D(i/n, u_i) = c, where c = p/q. None if no level passes c."""
        n, weight = self.n, self.weight
        if weight == "one":
            return Ramp(step=q, offset=-n * p, scale=n * q)
        if weight == "F":  # D ≥ −1, with equality on the level 0
            if p > -q:
                return Ramp(step=q, offset=0, scale=n * (q + p))
            return _EVERY_LEVEL if strict or p < -q else _EVERY_LEVEL_ABOVE_ZERO
        if weight == "1-F":  # D ≤ 1, with equality on the level 1
            if p < q:
                return Ramp(step=q, offset=-n * p, scale=n * (q - p))
            last_level_only = Ramp(step=2, offset=1 - 2 * n, scale=1)
            return last_level_only if strict and p == q else None
        if weight == "Fn":
            return Ramp(step=q - p, offset=0, scale=n * q) if p < q else None
        return Ramp(step=q + p, offset=-n * p, scale=n * q) if p > -q else _EVERY_LEVEL

    def _first(self, line: Ramp, strict: bool) -> int:
        """The lowest level that passes c somewhere in the range."""
        pinned = line.offset == 0 and self.weight in ("F", "Fn")  # u_0 = 0 whatever c is
        return max(line.first_past(self.a, or_at=strict), self.lowest, pinned)

    def _past_on_ellipse(self, p: int, q: int, x: Ratio, or_at: bool) -> int:
        """The least i with i/n − x above c·√(x(1 − x)), `or_at` it."""
        whole, remainder = divmod(abs(p) * self.n**2 * x[0] * (x[1] - x[0]), q)
        root = math.isqrt(whole)
        exact = not remainder and root * root == whole
        least = root + 1 - (exact and or_at) if p >= 0 else -root + (exact and not or_at)
        return -((-least - self.n * x[0]) // x[1])

    def _first_on_ellipse(self, p: int, q: int, strict: bool) -> int:
        if self.a == START:  # D tends to 0 on the level 0, and to infinity on the others
            return max(self.lowest, p > 0 or (p == 0 and not strict))
        return max(self.lowest, self._past_on_ellipse(p, q, self.a, strict))

    def _ellipse(self, p: int, q: int, strict: bool) -> Fence | None:
        first = self._first_on_ellipse(p, q, strict)
        if first > self.highest:
            return None
        if first == 0:
            return BLOCKED
        stop = self.n + (p > 0) if self.b == END else self._past_on_ellipse(p, q, self.b, or_at=True)
        count, wall = clipped(first, stop, self.highest, self.b)
        return Ellipse(first, count, self.n, p, q, wall)

    def atoms_around(self, p: int, q: int, strict: bool) -> tuple[fmpq | None, fmpq | None]:
        """The nearest thresholds D(i/n, a) on either side: the supremum can sit at the start of the range."""
        if self.a == START:
            return None, None
        if self.weight == "sd":
            first = self._first_on_ellipse(p, q, strict)
        else:
            line = self._line(p, q, strict)
            first = self._first(line, strict) if line else self.n + 1
        first = min(first, self.n + 1)
        return self._at_start(first - 1), self._at_start(first)

    def _at_start(self, i: int) -> fmpq | None:
        n, (a, scale) = self.n, self.a
        if not self.lowest <= i <= self.highest:
            return None
        difference = i * scale - n * a
        if self.weight == "sd":
            return fmpq(difference * abs(difference), n * n * a * (scale - a))
        weights = {
            "one": n * scale,
            "F": n * a,
            "1-F": n * (scale - a),
            "Fn": i * scale,
            "1-Fn": (n - i) * scale,
        }
        return fmpq(difference, weights[self.weight]) if weights[self.weight] else None
