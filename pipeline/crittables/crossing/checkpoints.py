"""A band for the first r of n ordered observations, and its steps, as both Fourier inversions need them."""

from typing import NamedTuple

import numpy as np
from flint import fmpq

from crittables.common.arrays import Floats, Integers

_LONGEST_STEP = 16  # in expected arrivals


class OrderBounds(NamedTuple):
    """lower[i − 1] ≤ U(i) ≤ upper[i − 1] for i = 1..r. Both lists rise, and 0 or 1 is no bound."""

    n: int
    lower: list[fmpq]
    upper: list[fmpq]

    @property
    def r(self) -> int:
        return len(self.lower)


def strip_bounds(n: int, r: int, c: fmpq, side: str = "two-sided") -> OrderBounds | None:
    """Fn keeps within c of the diagonal up to the r-th observation. None if that binds nothing."""
    ranks, zero, one = range(1, r + 1), fmpq(0), fmpq(1)
    lower = [zero if side == "less" else max(fmpq(i, n) - c, zero) for i in ranks]
    upper = [one if side == "greater" else min(fmpq(i - 1, n) + c, one) for i in ranks]
    return None if lower[-1] == 0 and upper[0] == 1 else OrderBounds(n, lower, upper)


def checkpoints_of(bounds: OrderBounds) -> tuple[list[fmpq], list[int], list[int]]:
    """The times from 0 on, and the least and the greatest count at each but the first."""
    n, r = bounds.n, bounds.r
    caps = [(u, False, i - 1) for i, u in enumerate(bounds.lower, 1) if u > 0]
    floors = [(v, True, i) for i, v in enumerate(bounds.upper, 1) if v < 1]
    times, least, most = [fmpq(0)], [], []
    floor, cap = 0, r - len(caps)  # a cap of r is none
    for time, is_floor, count in sorted(caps + floors):
        start, pieces = times[-1], max(int((n * (time - times[-1]) / _LONGEST_STEP).ceil()), 1)
        times += [start + (time - start) * piece / pieces for piece in range(1, pieces + 1)]
        least += [floor] * (pieces - 1) + [count if is_floor else floor]
        most += [cap] * pieces
        floor, cap = least[-1], cap + (not is_floor)
    return times, least, most


def taps_for(arrivals: Floats, tolerance: float) -> Integers:
    """The least J with arrivals^(J − 1) / (J − 1)! below half the tolerance."""
    taps, terms = np.ones(len(arrivals), np.int64), np.ones(len(arrivals))
    while (growing := terms > tolerance / 2).any():
        terms = np.where(growing, terms * arrivals / taps, 0)
        taps += growing
    return taps
