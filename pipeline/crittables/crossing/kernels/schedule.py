"""From a band's bounds to the steps of its recursion. No probability is computed here."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from crittables.compiling.arrays import integer_zeros, zeros
from crittables.compiling.helpers import inlined, subroutine
from crittables.crossing.arithmetic import Real, Reals
from crittables.crossing.kernels.reals import get, head, larger, like, put, shape_for, smaller

LONGEST_STEP = 32  # in expected arrivals

# A rank and its bounds: U(rank + j) ≥ times[j] for a lower fence, U(rank − j) ≤ v_j for an upper one.
Bounds: TypeAlias = tuple[int, Reals]


class Schedule(NamedTuple):
    """Each step has so many expected `arrivals`. After it the count must lie from `least` to `most`."""

    arrivals: Reals
    clock: Reals  # after the step: the time that is left if the total is fixed, otherwise the time passed
    least: NDArray[np.int64]
    most: NDArray[np.int64]


@subroutine
def _blank(example: Real, steps: int) -> Schedule:
    shape = shape_for(example, steps)
    return Schedule(zeros(shape), zeros(shape), integer_zeros(steps), integer_zeros(steps))


@inlined
def _set(schedule: Schedule, step: int, arrivals: Real, clock: Real, counts: tuple[int, int]) -> None:
    put(schedule.arrivals, step, arrivals)
    put(schedule.clock, step, clock)
    schedule.least[np.uint64(step)], schedule.most[np.uint64(step)] = counts


@inlined
def _gap(earlier: Real, earlier_from_end: bool, later: Real, later_from_end: bool) -> Real:
    """later − earlier within three roundings and with the right sign; each is measured from 0 or from 1."""
    if earlier_from_end == later_from_end:
        return earlier - later if later_from_end else later - earlier
    greater, lesser = larger(earlier, later), smaller(earlier, later)
    rest = 1.0 - greater
    between = rest - lesser
    if head(greater) < 0.5:  # otherwise `rest` is exact
        between = between + ((1.0 - rest) - greater)
    return between if later_from_end else -between


@subroutine
def between_fences(
    n: int, rate: Real, lower: Bounds, upper: Bounds, fixed_total: bool
) -> tuple[Schedule, int]:
    """The steps from bound to bound, and their number. With a `fixed_total`, upper times are 1 − v_j."""
    (first, lower_times), (last, upper_times) = lower, upper
    lowers, uppers = lower_times.shape[-1], upper_times.shape[-1]
    schedule = _blank(rate, lowers + uppers + int(head(rate)) // (LONGEST_STEP - 2) + 2)
    now, now_from_end, was_lower = like(rate, 0), False, False
    steps, next_lower, next_upper = 0, 0, uppers - 1

    while next_lower < lowers or next_upper >= 0:
        # A lower bound on U(i) limits the count from above, and an upper bound limits it from below.
        is_lower = next_upper < 0
        if next_lower < lowers and next_upper >= 0:
            lead = _gap(get(lower_times, next_lower), False, get(upper_times, next_upper), fixed_total)
            is_lower = head(lead) >= 0
        least, most = 0, min(first + next_lower - 1, n) if next_lower < lowers else n
        time = get(lower_times, next_lower) if is_lower else get(upper_times, next_upper)
        from_end = fixed_total and not is_lower
        arrivals = rate * _gap(now, now_from_end, time, from_end)
        if head(arrivals) > LONGEST_STEP:  # stop on the way
            stride = (LONGEST_STEP - 1) / rate
            time, from_end = now - stride if now_from_end else now + stride, now_from_end
            arrivals = rate * _gap(now, now_from_end, time, from_end)
        elif is_lower:
            next_lower += 1
        else:
            least = last - next_upper
            next_upper -= 1
        if steps and head(arrivals) == 0 and is_lower == was_lower:  # a tied bound needs no step of its own
            schedule.least[steps - 1] = least
            continue
        now, now_from_end, was_lower = time, from_end, is_lower
        _set(schedule, steps, arrivals, 1.0 - now if fixed_total and not from_end else now, (least, most))
        steps += 1
    return schedule, steps


@subroutine
def around_the_circle(n: int, whole: int, part: Real, rest: Real) -> Schedule:
    """For (j + 1)/n − c ≤ W(j) ≤ j/n and n − 1 points, where nc = whole + part and rest = 1 − part.

    The bounds alternate with only two gaps between them, so no time has to be rounded.
    """
    points, rate = n - 1, like(part, n - 1) / n
    schedule = _blank(part, 2 * points)
    for i in range(points):
        _set(schedule, 2 * i, rate * rest, (part + (points - i)) / n, (0, min(i + whole - 1, points)))
        _set(schedule, 2 * i + 1, rate * part, like(part, points - i) / n, (i + 1, points))
    return schedule
