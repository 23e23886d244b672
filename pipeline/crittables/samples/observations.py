"""Observations that a caller gives as a sequence, and the design that they come with."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from crittables.common.arguments import Number, exact, integer, shown, written
from crittables.distributions.parameters import LARGEST_SAMPLE

Floats: TypeAlias = NDArray[np.float64]


def sorted_observations(name: str, sample: Iterable[Any], least: int, most: int) -> Floats:
    """A sample as finite floats in increasing order."""
    if isinstance(sample, str | bytes | Mapping) or not isinstance(sample, Iterable):
        raise ValueError(f"{name} must be a sequence of numbers, not {shown(sample)}")
    if isinstance(sample, np.ma.MaskedArray) and sample.mask.any():
        raise ValueError(f"{name} has masked values; pass {name}.compressed() to leave them out")
    array = np.asarray(sample) if hasattr(sample, "__array__") else np.fromiter(sample, dtype=object)
    if array.ndim != 1 and array.shape[1:] != (1,):
        raise ValueError(f"{name} must have one dimension, not the shape {array.shape}")
    array = array.ravel()
    if not least <= len(array) <= most:
        raise ValueError(f"{name} must hold from {least} to {most:,} observations, not {len(array):,}")
    if array.dtype.kind in "iuf":
        values = array.astype(np.float64)
    else:
        numbers = (x if type(x) is float else as_float(f"{name}[{i}]", x) for i, x in enumerate(array))
        values = np.fromiter(numbers, dtype=np.float64)
    for index in np.flatnonzero(~np.isfinite(values))[:1]:
        raise ValueError(f"{name}[{index}] must be a finite number, not {values[index]}")
    if len(array) and np.abs(values).max() > 2**53 and array.dtype.kind != "f":
        for index, whole in enumerate(array.tolist()):
            if isinstance(whole, int) and whole != float(whole):
                raise ValueError(f"{name}[{index}] has more digits than a float; subtract a common offset")
    return np.sort(values)


def as_float(name: str, value: object) -> float:
    if isinstance(value, np.timedelta64):  # it passes for an integer, whatever its unit
        raise ValueError(f"{name} must be a number, not the duration {shown(value)}")
    try:
        return float(exact(name, value))
    except OverflowError:
        raise ValueError(f"{name} must be within ±1.8e308, not {shown(value)}") from None


def plain(x: float) -> str:
    """An observation as its owner typed it."""
    return f"{x:.15g}"


def checked_life_test(
    sample: Iterable[Number], n: Number | None, stopped_at: Number | None
) -> tuple[Floats, int, float | None]:
    """The failures in order, the number of units, and the time of the stop if one was fixed."""
    x = sorted_observations("sample", sample, 0, LARGEST_SAMPLE)
    if stopped_at is None and not len(x):
        raise ValueError(
            "sample is empty; only a test stopped at a time (stopped_at, with n) may have no failure"
        )
    if stopped_at is not None and n is None:
        raise ValueError("stopped_at needs n, the number of units put on test, survivors included")
    units = len(x) if n is None else integer("n", n, max(len(x), 1), LARGEST_SAMPLE)
    stop = None if stopped_at is None else as_float("stopped_at", stopped_at)
    if stop is not None and len(x) and x[-1] > stop:
        raise ValueError(
            f"sample must hold only the failures up to stopped_at = {plain(stop)}, but it has {plain(x[-1])}"
        )
    return x, units, stop


def design_in_words(failures: int, units: int, stop: float | None) -> str:
    if stop is not None:
        return f"stopped at a time, {plain(stop)}, when {failures:,} of {units:,} units had failed"
    if failures < units:
        return f"stopped at a failure count, {failures:,} of {units:,} units"
    return f"complete sample of {units:,}"


def poisson_design_in_words(count: int, mean: Fraction) -> str:
    return f"Poisson count, {count:,} observed where the mean is {written(mean)}"
