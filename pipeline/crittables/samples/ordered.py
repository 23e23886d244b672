"""Two samples of which only the order matters: numbers, infinities among them, or dates, or durations."""

import datetime
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from crittables.common.formatting import format_quoted
from crittables.samples.sequences import (
    as_column,
    as_floats,
    kept_and_counted,
    uncensored,
)

_KINDS = {"f": "numbers", "M": "dates", "m": "durations"}


class Ordered(NamedTuple):
    values: NDArray[Any]  # rising
    kind: str


def ordered(
    name: str, sample: Iterable[Any], most: int, counts: Iterable[Any] | None, nan_policy: str
) -> Ordered:
    array, is_zoned = (
        as_column(name, uncensored(name, sample, "a test of several samples"), nan_policy),
        False,
    )
    first = next((x for x in array if x is not None and x == x), None) if array.dtype == object else None
    if isinstance(first, datetime.date | datetime.timedelta | np.datetime64 | np.timedelta64):
        is_zoned = getattr(first, "tzinfo", None) is not None
        array = _as_times(name, array, first)
    if array.dtype.kind not in "Mm":
        array = as_floats(name, array, allow_infinite=True)
    values = np.sort(kept_and_counted(name, array, range(1, most + 1), counts, nan_policy))
    return Ordered(values, "dates with a time zone" if is_zoned else _KINDS[values.dtype.kind])


def _as_times(name: str, array: NDArray[Any], first: object) -> NDArray[Any]:
    is_date = isinstance(first, datetime.date | np.datetime64)
    convert: Any
    convert, python_type = (np.datetime64, datetime.date) if is_date else (np.timedelta64, datetime.timedelta)
    is_zoned = getattr(first, "tzinfo", None) is not None

    def time(index: int, x: Any) -> Any:
        if x is None or x != x:
            return convert("NaT", "s")
        if not isinstance(x, python_type | convert) or is_zoned != (getattr(x, "tzinfo", None) is not None):
            raise ValueError(
                f"{name}[{index}] is {format_quoted(x)}, "
                f"which cannot be put in order with {format_quoted(first)}"
            )
        if hasattr(x, "to_numpy"):  # pandas has nanoseconds
            return x.to_numpy()
        if isinstance(x, datetime.datetime) and is_zoned:
            return convert(x.astimezone(datetime.UTC).replace(tzinfo=None))
        return convert(x)

    return np.array([time(index, x) for index, x in enumerate(array)])
