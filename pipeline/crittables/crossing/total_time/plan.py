"""The steps of the band recursion at complex times, which are the same at every node of the integral."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from crittables.crossing.arithmetic import DOUBLES, FLOATS, Reals
from crittables.crossing.total_time.bounds import FailureBounds

_LONGEST_STEP = 16  # in expected arrivals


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


def plan_of(bounds: FailureBounds, tolerance: float) -> tuple[Plan, list[fmpq]]:
    """Paths with a chance of (steps + 1)·tolerance at most are left out. Also returns the checkpoints."""
    n, r = bounds.n, bounds.r
    times, least, most = _checkpoints(bounds)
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
        _taps(n * widths, tolerance),
        settled=0 if r == n else int(np.count_nonzero(most_array < r)),
    )
    return plan, times


def _checkpoints(bounds: FailureBounds) -> tuple[list[fmpq], list[int], list[int]]:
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


def _taps(arrivals: Reals, tolerance: float) -> NDArray[np.int64]:
    """The least J with arrivals^(J − 1) / (J − 1)! below half the tolerance."""
    taps, terms = np.ones(len(arrivals), np.int64), np.ones(len(arrivals))
    while (growing := terms > tolerance / 2).any():
        terms = np.where(growing, terms * arrivals / taps, 0)
        taps += growing
    return taps
