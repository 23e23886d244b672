"""Observations that a caller gives as a sequence."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crittables.common.arguments import choice, exact
from crittables.common.arrays import Floats
from crittables.common.formatting import format_float, format_quoted

NAN_POLICIES = ("raise", "omit")


def sorted_observations(
    name: str,
    sample: Iterable[Any],
    least: int,
    most: int,
    counts: Iterable[Any] | None = None,
    nan_policy: str = "raise",
) -> Floats:
    """A sample as finite floats in increasing order."""
    values = as_floats(name, as_column(name, sample, nan_policy), allow_infinite=False)
    return np.sort(kept_and_counted(name, values, range(least, most + 1), counts, nan_policy))


def as_column(name: str, sample: Iterable[Any], nan_policy: str) -> NDArray[Any]:
    if isinstance(sample, str | bytes | Mapping) or not isinstance(sample, Iterable):
        raise ValueError(f"{name} must be a sequence of numbers, not {format_quoted(sample)}")
    if isinstance(sample, np.ma.MaskedArray) and sample.mask.any():
        if nan_policy != "omit":
            raise ValueError(f"{name} has masked values; pass {name}.compressed() to leave them out")
        sample = np.where(sample.mask, None, sample.data)  # type: ignore[call-overload]
    array = np.asarray(sample) if hasattr(sample, "__array__") else np.fromiter(sample, dtype=object)
    if array.ndim != 1 and array.shape[1:] != (1,):
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    return array.ravel()


def as_floats(name: str, array: NDArray[Any], allow_infinite: bool) -> Floats:
    """What is missing becomes NaN."""

    def number(index: int, x: Any) -> float:
        if isinstance(x, np.floating | Decimal) and not math.isfinite(x):
            return float(x)
        return math.nan if x is None or type(x).__name__ == "NAType" else as_float(f"{name}[{index}]", x)

    if array.dtype.kind in "iuf":
        values = array.astype(np.float64)
    else:
        values = np.fromiter(
            (x if type(x) is float else number(i, x) for i, x in enumerate(array)), np.float64
        )
    for index in () if allow_infinite else np.flatnonzero(np.isinf(values))[:1]:
        raise ValueError(f"{name}[{index}] must be a finite number, not {values[index]}")
    if array.dtype.kind != "f" and (np.abs(values) > 2**53).any():
        for place, whole in enumerate(array.tolist()):
            if isinstance(whole, int) and whole != float(whole):
                raise ValueError(f"{name}[{place}] has more digits than a float; subtract a common offset")
    return values


def kept_and_counted(
    name: str, values: NDArray[Any], sizes: range, counts: Iterable[Any] | None, nan_policy: str
) -> NDArray[Any]:
    """Each value as often as it is counted, less the missing ones if the policy allows that."""
    policy, missing = choice("nan_policy", nan_policy, NAN_POLICIES), np.isnan(values)
    for index in np.flatnonzero(missing)[:1] if policy == "raise" else ():
        wanted = "a finite number" if values.dtype.kind == "f" else "a time"
        raise ValueError(
            f"{name}[{index}] must be {wanted}, not {values[index]}; nan_policy='omit' leaves it out"
        )
    repeats = np.ones(len(values)) if counts is None else _counts(name, counts, len(values))
    total = int(repeats[~missing].sum())
    if total not in sizes:
        raise ValueError(f"{name} must hold from {sizes[0]} to {sizes[-1]:,} observations, not {total:,}")
    return np.repeat(values[~missing], repeats[~missing].astype(np.int64))


def _counts(name: str, counts: Iterable[Any], length: int) -> Floats:
    repeats = as_floats("counts", as_column("counts", counts, "raise"), allow_infinite=False)
    if len(repeats) != length:
        raise ValueError(
            f"counts must have one entry for each of the {length:,} values of {name}, not {len(repeats):,}"
        )
    for index in np.flatnonzero(~((repeats >= 0) & (repeats < 1e15) & (repeats % 1 == 0)))[:1]:
        raise ValueError(
            f"counts[{index}] must be a whole number, 0 or more, not {format_float(repeats[index])}"
        )
    return repeats


def is_censored_data(sample: object) -> bool:
    return type(sample).__name__ == "CensoredData"


def parts_of(censored_data: Any) -> tuple[Floats, Floats, Floats, Floats]:
    """Its exact, left-censored and right-censored values, and its intervals.

    SciPy has no public way to them.
    """
    parts = vars(censored_data)
    return parts["_uncensored"], parts["_left"], parts["_right"], parts["_interval"]


def uncensored(name: str, sample: Any, method: str) -> Any:
    """For a method that holds only for complete samples."""
    if not is_censored_data(sample):
        return sample
    if sample.num_censored():
        raise ValueError(f"{name} is censored, but {method} holds only for complete samples")
    return parts_of(sample)[0]


def as_float(name: str, value: object) -> float:
    if isinstance(value, np.timedelta64):  # it passes for an integer, whatever its unit
        raise ValueError(f"{name} must be a number, not the duration {format_quoted(value)}")
    try:
        return float(exact(name, value))
    except OverflowError:
        raise ValueError(f"{name} must be within ±1.8e308, not {format_quoted(value)}") from None
