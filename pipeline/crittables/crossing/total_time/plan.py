"""The steps of the band recursion at complex times, which are the same at every node of the integral."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from crittables.crossing.arithmetic import DOUBLES, FLOATS, Reals
from crittables.crossing.checkpoints import OrderBounds, checkpoints_of, taps_for


class Plan(NamedTuple):
    """Step j runs from checkpoint j to checkpoint j + 1. Checkpoint 0 is the start."""

    n: int
    r: int
    rests: Reals  # 1 − u at each checkpoint, as Doubles
    widths: Reals  # of each step in u, as floats
    least: NDArray[np.int64]  # the band allows the counts from least to most after each step
    most: NDArray[np.int64]
    likely_least: NDArray[np.int64]  # counts beyond these are too unlikely to follow
    likely_most: NDArray[np.int64]
    taps: NDArray[np.int64]  # as are so many arrivals in the step, or more
    settled: int  # the steps before this are summed up together at its start; from it on, exits one by one


def plan_of(bounds: OrderBounds, tolerance: float) -> tuple[Plan, list[fmpq]]:
    """Paths with a chance of (steps + 1)·tolerance at most are left out. Also returns the checkpoints."""
    n, r = bounds.n, bounds.r
    times, least, most = checkpoints_of(bounds)
    widths = FLOATS.array([later - earlier for earlier, later in pairwise(times)])
    expected = n * np.cumsum(widths)
    reach = math.sqrt(n * math.log(2 / tolerance) / 2) + 3  # Massart's inequality
    highest = n if r == n else r - 1  # of a censored test, the count r has left the recursion
    most_array = np.array(most, np.int64)
    plan = Plan(
        n,
        r,
        DOUBLES.array([1 - time for time in times]),
        widths,
        np.array(least, np.int64),
        most_array,
        np.clip(expected - reach, 0, r - 1).astype(np.int64),
        np.minimum(expected + reach + 1, highest).astype(np.int64),
        taps_for(n * widths, tolerance),
        settled=0 if r == n else int(np.count_nonzero(most_array < r)),
    )
    return plan, times
