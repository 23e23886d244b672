"""One sample as a caller gives it: failures, units with their events, or SciPy's `CensoredData`."""

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from crittables.common.arguments import Number, integer
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted
from crittables.distributions.parameters import LARGEST_SAMPLE
from crittables.samples.designs import design_of, design_shown_by
from crittables.samples.observations import Intervals, Observations, Recording
from crittables.samples.sequences import (
    as_column,
    as_float,
    as_floats,
    is_censored_data,
    kept_and_counted,
    parts_of,
    sorted_observations,
)

_SIZES = range(LARGEST_SAMPLE + 1)
_NONE = np.empty(0)


def observations_of(
    sample: Any,
    n: Number | None = None,
    stopped_at: Number | None = None,
    counts: Iterable[Number] | None = None,
    events: Iterable[Any] | None = None,
    nan_policy: str = "raise",
) -> Observations:
    """The command line gives `Observations`, which stay as they are."""
    if isinstance(sample, Observations):
        return sample
    stop = None if stopped_at is None else as_float("stopped_at", stopped_at)
    if is_censored_data(sample):
        if counts is not None or events is not None:
            raise ValueError(
                f"{'events' if counts is None else 'counts'} cannot be given with CensoredData, which keeps "
                "no order of rows; repeat its values"
            )
        exact, left, right, intervals = parts_of(sample)
        failures = sorted_observations("sample", exact, 0, LARGEST_SAMPLE, None, nan_policy)
        found = of_units(failures, right, stop, left, intervals)
    elif events is not None:
        found = of_units(*_split(sample, events, counts, nan_policy), stop)
    else:
        return _of_failures(
            sorted_observations("sample", sample, 0, LARGEST_SAMPLE, counts, nan_policy), n, stop
        )
    if n is not None and integer("n", n, 1, LARGEST_SAMPLE) != found.design.n:
        raise ValueError(f"n is {format_quoted(n)}, but sample lists {found.design.n:,} units")
    return found


def _of_failures(x: Floats, n: Number | None, stop: float | None) -> Observations:
    if stop is None and not len(x):
        raise ValueError(
            "sample is empty; only a test stopped at a time (stopped_at, with n) may have no failure"
        )
    if stop is not None and n is None:
        raise ValueError("stopped_at needs n, the number of units put on test, survivors included")
    if stop is not None and len(x) and x[-1] > stop:
        raise ValueError(
            f"sample must hold only the failures up to stopped_at = {format_float(stop)}, "
            f"but it has {format_float(x[-1])}"
        )
    units = len(x) if n is None else integer("n", n, max(len(x), 1), LARGEST_SAMPLE)
    return Observations(design_of(x, units, stop))


def _split(sample: Any, events: Any, counts: Any, nan_policy: str) -> tuple[Floats, Floats]:
    """The failures and the survivors."""
    times = as_floats("sample", as_column("sample", sample, nan_policy), allow_infinite=False)
    flags = as_column("events", events, nan_policy).tolist()
    if len(flags) != len(times):
        raise ValueError(
            f"events must have one entry for each of the {len(times):,} times, not {len(flags):,}"
        )
    for index, flag in enumerate(flags):
        if not (isinstance(flag, Real | np.bool_) and flag in (0, 1)) and not math.isnan(times[index]):
            raise ValueError(
                f"events[{index}] must be True or 1 for a failure, and False or 0 for a survivor, not "
                f"{format_quoted(flag)}"
            )
    failed = np.array([isinstance(flag, Real | np.bool_) and flag == 1 for flag in flags], bool)
    rows = np.where(np.isnan(times), math.nan, np.arange(len(times)))
    kept = kept_and_counted("sample", rows, _SIZES[1:], counts, nan_policy).astype(np.int64)
    return times[kept][failed[kept]], times[kept][~failed[kept]]


def of_units(
    failures: Floats, survivors: Floats, stop: float | None, below: Floats = _NONE, intervals: Floats = _NONE
) -> Observations:
    """`below` has the limit of each value that is known only to lie below it. `intervals` has two columns."""
    if len(failures) + len(survivors) + len(below) + len(intervals) not in _SIZES[1:]:
        raise ValueError(f"sample must hold from 1 to {LARGEST_SAMPLE:,} units")
    if (
        len(failures) > 1
        and len(survivors)
        and survivors.min() < failures.min() == failures.max() >= survivors.max()
    ):
        raise ValueError(
            f"every failure is at {format_float(failures[0])}, and no survivor later; the events seem "
            "reversed (--event reads 1 as failed, --censored as censored)"
        )
    if len(intervals):
        spans = np.vstack((np.column_stack((np.full(len(below), -math.inf), below)), intervals))
        recording, found = Recording(_inspections(spans, failures)), spans[:, 1]
        if stop is None and len(survivors) and survivors.min() == survivors.max() == found.max():
            stop = float(found.max())  # the last inspection, and not a failure, ended the test
    else:
        recording = Recording(limit=_one_limit(below, np.append(failures, survivors)))
        found = np.full(len(below), recording.undetected)
    return Observations(design_shown_by(np.append(failures, found), survivors, stop), recording)


def _one_limit(below: Floats, others: Floats) -> float:
    limit = float(below.max(initial=-math.inf))
    least = min(below.min(initial=limit), others.min(initial=limit))
    if least < limit:
        cause = (
            "there are several detection limits"
            if least in below
            else "a value lies below the detection limit"
        )
        raise ValueError(
            f"{cause}, {format_float(least)} and {format_float(limit)}, and the test allows for only one; "
            f"record every value under {format_float(limit)} as below that limit"
        )
    return limit


def _inspections(spans: Floats, exact: Floats) -> Intervals:
    """Where no failure was seen between two spans, one would have been found at the next inspection."""
    lows, highs = np.unique(spans, axis=0).T
    for place in np.flatnonzero(lows[1:] < highs[:-1])[:1]:
        one, other = (f"({format_float(lows[i])}, {format_float(highs[i])}]" for i in (place, place + 1))
        raise ValueError(
            f"the intervals {one} and {other} overlap; all units must have had the same inspections"
        )
    if not len(exact):
        ends = np.union1d(np.append(lows, highs), [-math.inf])
        lows, highs = ends[:-1], ends[1:]
    found = Intervals(highs, lows, highs, "found within intervals")
    for value in exact[np.isin(found.written(exact), highs) & ~np.isin(exact, np.setdiff1d(lows, highs))][:1]:
        raise ValueError(f"the exact value {format_float(value)} lies within another unit's interval")
    return found
