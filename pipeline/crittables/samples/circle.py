"""Angles and times of day: their period, and the observations wrapped into one turn."""

import math
import re
from dataclasses import dataclass
from decimal import Context, Decimal
from typing import Any

import numpy as np

from crittables.common.arguments import Number
from crittables.common.arrays import Floats, mostly
from crittables.common.cautions import CircleWarning, warn
from crittables.common.formatting import format_float, format_quoted
from crittables.samples.clock import HOURS_IN_A_DAY
from crittables.samples.sequences import as_float

USUAL_TURNS = {"360": 360.0, "2pi": math.tau, "24": 24.0}
_DECIMALS = Context(400)


def read_period(period: Number) -> float:
    """A number, or a multiple of π such as "2pi"."""
    multiple = (
        re.fullmatch(r"\s*(\d*)\s*\*?\s*(pi|π)\s*", period, re.IGNORECASE)
        if isinstance(period, str)
        else None
    )
    length = int(multiple[1] or 1) * math.pi if multiple else as_float("period", period)
    if length <= 0:
        raise ValueError(f"period must be positive, such as 360, 24 or '2pi', not {format_quoted(period)}")
    return length


@dataclass(frozen=True)
class Turn:
    """From the cut once around. It is also the uniform law there."""

    start: float
    period: float

    def cdf(self, x: Any) -> Any:
        return np.clip((x - self.start) / self.period, 0, 1)

    def ppf(self, u: Any) -> Any:
        return self.start + u * self.period

    def wrapped(self, x: Floats) -> Floats:
        """In order. The work is in decimals, so that 370.1 ties with 10.1."""
        x, outside = x.copy(), (x < self.start) | (x >= self.start + self.period)
        strays, places = np.unique(x[outside], return_inverse=True)
        start, period = Decimal(repr(self.start)), Decimal(repr(self.period))

        def moved(stray: Decimal) -> float:
            turns = math.floor(_DECIMALS.divide(_DECIMALS.subtract(stray, start), period))
            return float(_DECIMALS.fma(-turns, period, stray))

        x[outside] = np.array([moved(Decimal(repr(stray))) for stray in strays.tolist()])[places]
        x[x >= self.start + self.period] = self.start
        return np.sort(x)


def warn_of_two_origins(x: Floats, y: Floats) -> None:
    """One sample of angles may be given within ± half a turn, and the other from 0 to a whole turn."""
    signed, unsigned = sorted((x, y), key=lambda each: each[0])
    for period in ("360", "2pi"):
        half = USUAL_TURNS[period] / 2
        if (
            mostly(np.abs(signed) <= half)
            and mostly((unsigned >= 0) & (unsigned <= 2 * half))
            and 2 * half - unsigned[unsigned <= 2 * half].max() < -signed[signed >= -half].min()
        ):
            warn(
                f"one sample goes down to {format_float(signed[0])} and the other up to "
                f"{format_float(unsigned[-1])}; "
                f"if they are angles, the verdict is invalid unless they are wrapped with --period {period}",
                CircleWarning,
            )


def check_period(period: float, x: Floats, are_times_of_day: bool) -> None:
    """Observations in another unit would wrap as well, and give nonsense."""
    if are_times_of_day and HOURS_IN_A_DAY % period:
        raise ValueError(
            f"times of day are hours, so the period must be 24 or a part of it, not {period:.8g}"
        )
    are_whole = mostly(x % 1 == 0)
    is_a_time = (x >= 0) & (x <= 2400) & (x % 100 < 60)
    if period == HOURS_IN_A_DAY and are_whole and len(x) >= 8 and mostly(is_a_time) and np.median(x) >= 100:
        impossible = f", and {format_float(x[~is_a_time][0])} is none at all" if not is_a_time.all() else ""
        raise ValueError(
            f"values such as {x[is_a_time].max():04.0f} look like times of day without a colon{impossible}; "
            "write them as in 7:05, or if they are hours, subtract the whole days"
        )
    may_be_dates = mostly((x > 30_000) & (x < 60_000)) and np.ptp(x) < 4000  # some years since 1982
    if period == HOURS_IN_A_DAY and may_be_dates and not are_whole:
        raise ValueError(
            f"values such as {format_float(x[0])} look like a spreadsheet's dates, which count days; for "
            "their times of day the period is 1, or if they are hours, subtract the whole days"
        )
    if period == 360 and not are_whole and np.ptp(x) > 1 and mostly(np.abs(x) <= math.tau):
        warn(
            "hardly any angle exceeds 2π, though the period is 360; if they are radians, the period is 2pi",
            CircleWarning,
        )


def warn_of_the_cut(start: float) -> None:
    warn(
        f"this statistic depends on where the circle is cut, which is at {start:.8g}; "
        "Kuiper's does not (--statistic kuiper)",
        CircleWarning,
    )
