"""Warnings of values that may not be what they seem, and of samples that are too poor for a test."""

import numpy as np

from crittables.common.arrays import Floats
from crittables.common.cautions import DataWarning, PowerWarning, warn
from crittables.common.formatting import format_float
from crittables.distributions.two_sample import Pooled
from crittables.samples.designs import Design
from crittables.samples.grid import distinct

# With more distinct failures before its stop, the measured size of a test is near alpha.
_FEW_BEFORE_A_COUNT, _FEW_BEFORE_A_TIME = 4, 3
_FEW_FAILURES, _MORE_FOR_A_PARAMETER = 4, 3


def warn_if_few_values(design: Design, estimated: int, is_rejected: bool) -> None:
    count = len(distinct(design.failures)[0])
    if not design.is_complete and count <= (
        _FEW_BEFORE_A_COUNT if design.ends_at_a_failure else _FEW_BEFORE_A_TIME
    ):
        warn(
            f"the failures have only {count} distinct values, so this censored test may reject far "
            "more or less often than alpha says; record the times with more digits",
            PowerWarning,
        )
    elif not is_rejected and count == estimated + 1:
        warn(
            f"the sample has only {count} distinct values, too few to tell one distribution from "
            "another; record the values with more digits",
            PowerWarning,
        )


def warn_if_few_failures(design: Design, estimated: int, is_rejected: bool) -> None:
    count = len(design.failures)
    if design.is_resampled and not is_rejected and count < _FEW_FAILURES + _MORE_FOR_A_PARAMETER * estimated:
        warn(
            f"with only {count} of {design.n:,} units failed, there are too few failures for the test to "
            "detect anything but a gross misfit, so its verdict is no evidence for this distribution",
            PowerWarning,
        )


def warn_of_a_heap_at_the_end(x: Floats) -> None:
    values, counts = distinct(x)
    if len(values) >= 4 and counts[-1] >= 3 * counts[:-1].max():
        end = format_float(values[-1])
        warn(
            f"{counts[-1]:,} observations equal the largest, {end}; if they are units that had not failed "
            f"by then, write them as {end}+ in a file, or in Python leave them out and give n and stopped_at",
            DataWarning,
        )


def warn_of_outsiders(x: Floats, total: int) -> None:
    if len(x):
        warn(
            f"F is 0 or 1 at {len(x):,} of {total:,} observations (the first is {format_float(x[0])}): "
            "they are outside the support, on its edge or far in a tail; check the parameters and units",
            DataWarning,
        )


def warn_of_impossible(x: Floats, total: int) -> None:
    if len(x):
        warn(
            f"{len(x):,} of {total:,} observations (the first is {format_float(x[0])}) are values that "
            "the discrete hypothesis does not take, or far in its tail; "
            "that alone speaks against it, whatever the p-value",
            DataWarning,
        )


def warn_of_float32(x: Floats, y: Floats) -> None:
    """One sample has been through float32 and the other not, and that is what sets them apart."""
    with np.errstate(over="ignore"):
        short_x, short_y = (each.astype(np.float32).astype(np.float64) for each in (x, y))
    x_is_short, y_is_short = np.array_equal(x, short_x), np.array_equal(y, short_y)
    if x_is_short == y_is_short:
        return
    as_given, alike = (
        Pooled.of(*pair).deviations("two-sided").max() for pair in ((x, y), (short_x, short_y))
    )
    if abs(as_given - alike) > 0.02 * as_given:
        short, long = ("first", "second") if x_is_short else ("second", "first")
        warn(
            f"the {short} sample holds float32 values and the {long} does not, so values that should be "
            "equal differ, which changes the statistic; round both alike, as with astype('float32')",
            DataWarning,
        )
