"""Fences: rising lower bounds on consecutive order statistics, U(first + j) ≥ times[j].

Upper bounds are a fence on the mirrored sample 1 − U (Eicker's Lemma 1.1), so that a bound near 1 keeps
its relative accuracy.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import TypeAlias

import numpy as np
from flint import arb, ctx, fmpq
from numpy.typing import NDArray

from crittables.crossing import band_kernels
from crittables.crossing.probability import nearest_float

Time: TypeAlias = fmpq | arb
Ratio: TypeAlias = tuple[int, int]  # numerator and positive denominator; quicker than any rational type
Floats: TypeAlias = NDArray[np.float64]

START: Ratio = (0, 1)
END: Ratio = (1, 1)


class Fence(ABC):
    __slots__ = ("first",)
    first: int
    roundings = 2  # the relative error of floats() and complements(), in units of 2^-53

    @abstractmethod
    def times(self) -> Sequence[Time]:
        """Exact where rational, otherwise balls at Arb's working precision."""

    def floats(self) -> Floats:
        return np.maximum.accumulate(_accurately(self.times))

    def complements(self) -> Floats:
        """1 − times, each to full relative accuracy."""
        return np.minimum.accumulate(_accurately(lambda: [1 - time for time in self.times()]))

    def reaches_end(self) -> bool:
        """Whether the last bound is 1, which no observation meets."""
        return bool(self.times()[-1] == 1)


def _accurately(times: Callable[[], Sequence[Time]]) -> Floats:
    precision = 96
    while True:
        with ctx.workprec(precision):
            values = times()
            if all(isinstance(x, fmpq) or x.rel_accuracy_bits() > 60 or x.rad() < 2**-1074 for x in values):
                return np.array([nearest_float(x) if isinstance(x, fmpq) else _middle(x) for x in values])
        precision *= 4


def _middle(ball: arb) -> float:
    return nearest_float(ball.mid().fmpq()) if ball.mid() > 2**-1074 else 0.0


class Steps(Fence):
    """Bounds given one by one."""

    __slots__ = ("_times",)

    def __init__(self, first: int, times: Sequence[fmpq]) -> None:
        self.first, self._times = first, times

    def times(self) -> Sequence[Time]:
        return self._times

    def reaches_end(self) -> bool:
        return bool(self._times[-1] == 1)


BLOCKED = Steps(0, [fmpq(1)])  # even a count of 0 is too many


def fence_of(bounds: Sequence[fmpq]) -> Fence | None:
    """The fence U(i) ≥ bounds[i − 1], for any numbers; None if it binds nothing."""
    rising = [min(bound, fmpq(1)) for bound in accumulate(bounds, max) if bound > 0]
    first = len(bounds) - len(rising) + 1
    while len(rising) > 1 and rising[-1] == rising[-2]:
        rising.pop()
    return Steps(first, rising) if rising else None


class Line(Fence):
    """`count` bounds (start + j·step) / scale, then perhaps one more at a wall where the range ends."""

    __slots__ = ("count", "scale", "start", "step", "wall")
    roundings = 3

    def __init__(self, first: int, count: int, start: int, step: int, scale: int, wall: Ratio | None) -> None:
        self.first, self.count, self.wall = first, count, wall
        self.start, self.step, self.scale = start, step, scale

    def times(self) -> Sequence[Time]:
        ramp = [fmpq(self.start + j * self.step, self.scale) for j in range(self.count)]
        return [*ramp, fmpq(*self.wall)] if self.wall else ramp

    @property
    def margin(self) -> int:
        """(1 − the last bound before the wall) × scale"""
        return self.scale - self.start - (self.count - 1) * self.step

    def floats(self) -> Floats:
        return self._from(self.start, self.wall, falling=False)

    def complements(self) -> Floats:
        wall = self.wall
        return self._from(self.margin, wall and (wall[1] - wall[0], wall[1]), falling=True)

    def _from(self, least: int, wall: Ratio | None, falling: bool) -> Floats:
        count = self.count
        start, step = least / self.scale if count else 0.0, self.step / self.scale if count > 1 else 0.0
        times: Floats = band_kernels.line_times(
            start, step, count, wall[0] / wall[1] if wall else -1.0, falling
        )
        return times

    def reaches_end(self) -> bool:
        return self.wall == END


class Ramp:
    """The numbers (i·step + offset) / scale for whole i, with a positive step."""

    __slots__ = ("offset", "scale", "step")

    def __init__(self, step: int, offset: int, scale: int) -> None:
        self.step, self.offset, self.scale = step, offset, scale

    def first_past(self, x: Ratio, or_at: bool) -> int:
        """The least i whose number is above x, `or_at` it."""
        return (x[0] * self.scale - self.offset * x[1] - or_at) // (self.step * x[1]) + 1


def clipped(first: int, stop: int, highest: int, b: Ratio) -> tuple[int, Ratio | None]:
    """How many bounds from `first` lie before b, `stop` being the first that does not; and the wall."""
    if stop > highest:
        return highest + 1 - first, None
    return max(stop - first, 0), b


def line_fence(ramp: Ramp, first: int, highest: int, b: Ratio) -> Fence | None:
    """U(i) ≥ min(the ramp's number, b) for i = first..highest; the first bound is not negative."""
    if first > highest:
        return None
    if first <= 0:
        return BLOCKED
    count, wall = clipped(first, ramp.first_past(b, or_at=True), highest, b)
    return Line(first, count, first * ramp.step + ramp.offset, ramp.step, ramp.scale, wall)


class Ellipse(Fence):
    """`count` bounds u with (i/n − u)·|i/n − u| = (p/q)·u(1 − u), then perhaps a wall."""

    __slots__ = ("count", "n", "p", "q", "wall")
    roundings = 14

    def __init__(self, first: int, count: int, n: int, p: int, q: int, wall: Ratio | None) -> None:
        self.first, self.count, self.n, self.p, self.q, self.wall = first, count, n, p, q, wall

    def radicands(self) -> list[int]:
        """The integers whose square roots the bounds hold."""
        p, n = abs(self.p), self.n
        return [
            p * (p * n * n + 4 * self.q * i * (n - i)) for i in range(self.first, self.first + self.count)
        ]

    def times(self) -> Sequence[Time]:
        p, q, n = abs(self.p), self.q, self.n
        bounds: list[Time] = []
        for i, radicand in enumerate(self.radicands(), self.first):
            whole, remainder = fmpq(radicand).p.sqrtrem()
            total = 2 * i * q + p * n + (arb(radicand).sqrt() if remainder else fmpq(whole))
            bounds.append(total / (2 * n * (p + q)) if self.p < 0 else 2 * i * i * q / (n * total))
        return [*bounds, fmpq(*self.wall)] if self.wall else bounds

    def floats(self) -> Floats:
        p, wall = abs(self.p), self.wall[0] / self.wall[1] if self.wall else -1.0
        larger = max(p, self.q)
        times: Floats = band_kernels.ellipse_times(
            self.n, self.first, self.count, p / larger, self.q / larger, self.p < 0, wall
        )
        return times

    def reaches_end(self) -> bool:
        return self.wall == END


class Mapped(Fence):
    """A fence moved by a monotone function: the same test when the truth is f(F) (Steck 1971, 4.1)."""

    __slots__ = ("_fence", "_function")

    def __init__(self, fence: Fence, function: Callable[[Time], Time]) -> None:
        self.first, self._fence, self._function = fence.first, fence, function

    def times(self) -> Sequence[Time]:
        return [self._function(time) for time in self._fence.times()]

    def reaches_end(self) -> bool:
        return bool(self._function(self._fence.times()[-1]) == 1)
